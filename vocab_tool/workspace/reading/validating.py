"""Checking a version of a scheme, its hand-edited file, or files that are in no workspace."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from vocab_tool.errors import BadInput, Refused
from vocab_tool.formats import ardo, rdf_in
from vocab_tool.formats.interface import suggested_settings
from vocab_tool.formats.source import read as read_file
from vocab_tool.messages import Command, Fill, Message, parts_of
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.neighbours import Neighbour
from vocab_tool.model.settings import Settings
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.wording import counted, listed
from vocab_tool.storage.files import FOLDER
from vocab_tool.validation import house_rules, runner
from vocab_tool.validation.checks import CHECKS, targets
from vocab_tool.validation.findings import (
    BY_HAND,
    SEVERITIES,
    VIOLATION,
    WARNING,
    Fault,
    Finding,
    View,
)
from vocab_tool.validation.shacl import SH, Shapes
from vocab_tool.validation.survey import NO_BASE, with_inferences
from vocab_tool.workspace import extensions
from vocab_tool.workspace.reading import hand_edits
from vocab_tool.workspace.rules import house_shapes, shapes_in
from vocab_tool.workspace.view import Remark, Scope

NO_CONCEPT = "no-concept"


@dataclass(frozen=True)
class Report:
    """`subject` says what was checked: a scheme and its version, or a file."""

    subject: str
    snapshot: Snapshot
    concepts: int
    findings: Sequence[Finding]
    strict: bool = False
    lang: str | None = None

    @property
    def conforms(self) -> bool:
        failing = (VIOLATION, WARNING) if self.strict else (VIOLATION,)
        return not any(finding.severity in failing for finding in self.findings)


@dataclass(frozen=True)
class Checking:
    """`shapes` are files of further shapes, and `only` the ids of checks.

    `targets` are files with releases of the vocabularies that mappings point into.
    """

    notes: bool = True
    strict: bool = False
    only: Sequence[str] = ()
    shapes: Sequence[str | Path] = ()
    lang: str | None = None
    targets: Sequence[str | Path] = ()


def check_scheme(scope: Scope, job: Checking) -> Report:
    """Without a version named, hand edits that are not a version yet are checked too."""
    store, history, at = scope.workspace, scope.history(quiet=True), scope.at
    job = replace(job, lang=scope.lang)
    edits = hand_edits.pending(history) if at is None and not history.is_untouched else None
    if edits:
        path = f"{FOLDER}/{history.snapshot_path}"
        store.remark(f"{path} has hand edits that are not a version yet. They are checked too.")
        view = View(edits.merged.snapshot, history.head, job.lang)
        subject = f"{history.name} with hand edits"
    elif at is None and not history.labels:
        view, subject = View(history.current, None, job.lang), history.name
    else:
        label = history.resolve(at)
        view = View(history.at(label), history.version(label), job.lang)
        subject = f"{history.name} {label}"
    # The records are as they are now, so they say nothing about an older version.
    faults: dict[str, Iterable[Fault]] = {}
    if view.version == history.head:
        for find in extensions.FAULTS:
            faults |= find(store, history.name, job.lang)
    schemes = store.neighbours(history.name) if targets.in_use(view) else []
    faults[targets.STALE_MAPPING] = _stale_mappings(view, job, schemes, store.remark)
    report = _report(subject, view, house_shapes(store.files), job, store.remark, faults)
    if history.name == store.config().default:
        return report
    return replace(report, findings=[_naming_scheme(f, history.name) for f in report.findings])


def check_files(
    files: Sequence[str],
    job: Checking,
    remark: Remark,
    *,
    encoding: str | None = None,
    context: Path | None = None,
    rules_of: Scope | None = None,
) -> Report:
    """The statements as written. `rules_of` lends a scheme's severities and house rules."""
    sources = [read_file(file, encoding) for file in files]
    for source in sources:
        if not rdf_in.is_rdf(source) and source.data.strip():
            raise BadInput(
                f"{source.name} is not Turtle, RDF/XML, N-Triples or JSON-LD. To check a sheet "
                "or an outline, run ",
                Command("import", source.name),
                " first.",
            )
    parsed = rdf_in.parse(sources, NO_BASE, read_file(context, screened=False) if context else None)
    for text in parsed.remarks:
        if not text.endswith(f"{NO_BASE}."):  # non-http-iri says it better
            remark(text)
    written = parsed.graph()
    graph = derived.one_hierarchy(ardo.as_skos(with_inferences(written)))
    snapshot = Snapshot(Settings("", NO_BASE, levels="free"), graph, parsed.prefixes)
    snapshot.prefixes = ns.STANDARD_PREFIXES | {"": NO_BASE} | snapshot.prefixes
    snapshot.settings = suggested_settings(snapshot)
    shapes = []
    if rules_of:
        checks = rules_of.history(quiet=True).settings.checks
        snapshot.settings = replace(snapshot.settings, checks=checks)
        shapes = house_shapes(rules_of.workspace.files)
    view = View(snapshot, None, job.lang, written)
    faults = {targets.STALE_MAPPING: _stale_mappings(view, job, [], remark)}
    report = _report(listed(source.name for source in sources), view, shapes, job, remark, faults)
    return replace(report, findings=list(map(_for_a_file, report.findings)))


def _report(
    subject: str,
    view: View,
    shapes: Sequence[Shapes],
    job: Checking,
    remark: Remark,
    faults: Mapping[str, Iterable[Fault]],
) -> Report:
    for check in job.only:
        runner.require_known(check, "--only")
        severity = view.snapshot.settings.checks.get(check, CHECKS[check].severity)
        if severity == runner.OFF:
            raise Refused(f"{FOLDER}/config.toml turns the check `{check}` off.")
    shapes = [*shapes, *map(_given_shapes, job.shapes)]
    severities = SEVERITIES if job.notes or job.only else (VIOLATION, WARNING)
    findings = runner.validate(view, shapes, severities, only=job.only, faults=faults)
    concepts = len(view.survey.concepts)
    if not concepts:
        findings.insert(0, _no_concept(subject, view))
    else:
        for each in shapes:
            if not house_rules.has_targets(view, each):
                remark(f"No shape of {each.source} applies to anything here. Check its targets.")
    return Report(subject, view.snapshot, concepts, findings, job.strict, job.lang)


def _stale_mappings(
    view: View, job: Checking, schemes: Sequence[Neighbour], remark: Remark
) -> list[Fault]:
    releases = [_release(path) for path in job.targets]
    mapped = [target for _, _, target in targets.in_use(view)] if releases else []
    for release in releases:
        if not any(release.knows(iri) or release.covers(iri) for iri in mapped):
            example = min(release.snapshot.concepts() or release.snapshot.subjects())
            remark(f"No mapping points into {release.name}, whose IRIs are like {example}.")
    return list(targets.stale_mappings(view, releases, schemes))


def _release(path: str | Path) -> Neighbour:
    source = read_file(path, screened=False)
    if not rdf_in.is_rdf(source):
        raise BadInput(f"{source.name} is not RDF or JSKOS. Give the release in one of these.")
    graph = derived.one_hierarchy(rdf_in.parse([source], NO_BASE).graph())
    snapshot = Snapshot(Settings("", NO_BASE, levels="free"), graph)
    if not snapshot.concepts() and not any(map(snapshot.is_retired, graph)):
        raise BadInput(f"{source.name} holds no concept. Check that it is the right file.")
    return Neighbour(source.name, snapshot)


def _given_shapes(path: str | Path) -> Shapes:
    shapes = shapes_in(source := read_file(path, screened=False))
    if not any(p.startswith(SH) for pairs in shapes.flat.values() for p, _ in pairs):
        raise BadInput(f"{source.name} holds no SHACL shape. Check that it is the right file.")
    return shapes


def _no_concept(subject: str, view: View) -> Finding:
    """A run that checked nothing must not pass."""
    remedy = "check that it is the right file"
    if view.written is None:
        cause, remedy = "it is empty", Message(Command("add-category", Fill("LABEL")))
    elif not view.written:
        cause = "it has no statement"
    else:
        counts = Counter(sorted(kind for _, _, kind in view.survey.links(ns.TYPE)))
        kinds = [f"{view.snapshot.short(k)} ({n:,})" for k, n in counts.most_common()]
        size = counted(sum(map(len, view.written.values())), "statement")
        cause = f"nothing in its {size} is a skos:Concept, a top concept or in a SKOS relation"
        cause += f". Its classes are {listed(kinds, most=3)}" if kinds else ""
    return Finding(NO_CONCEPT, VIOLATION, "", f"{subject} has no concept to check: {cause}", remedy)


def _for_a_file(finding: Finding) -> Finding:
    if not finding.remedy.endswith(BY_HAND):
        return finding
    return replace(finding, remedy=finding.remedy.removesuffix(BY_HAND) + "in the file")


def _naming_scheme(finding: Finding, name: str) -> Finding:
    """A command without a concept would go to the default scheme, as one with a namesake would."""
    match parts_of(finding.remedy):
        case [Command(verb="fix" | "set-base" | "map" | "unmap") as command]:
            named = Command(command.verb, *command.arguments, **command.options, scheme=name)
            return replace(finding, remedy=Message(named))
    return finding
