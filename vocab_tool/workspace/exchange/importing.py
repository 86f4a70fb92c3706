"""Making a version out of the difference between a file and the scheme."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath

from vocab_tool.errors import BadInput, Refused
from vocab_tool.formats import registry, source
from vocab_tool.formats.interface import ImportOptions, Opened, Proposal
from vocab_tool.formats.sheets.layout import LAYOUTS
from vocab_tool.formats.source import Upload
from vocab_tool.messages import Command, Fill, Message, Option, joined
from vocab_tool.model import derived, limits, minting
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action, Intent
from vocab_tool.model.edit import Edit
from vocab_tool.model.labels import named
from vocab_tool.model.pairing import readdressed
from vocab_tool.model.settings import CHOICES, Settings
from vocab_tool.model.snapshot import ANY_LEVEL, Snapshot, stored_level
from vocab_tool.model.terms import Literal, union
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage import config as config_file
from vocab_tool.storage.history import History
from vocab_tool.storage.staging import completed_prefixes
from vocab_tool.workspace.conflicts import conflict, on_top_of_current, preference
from vocab_tool.workspace.exchange import upstream
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing import creating, relinking
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions, Writing, begin

__all__ = ["LAYOUTS", "ImportOptions", "Upload"]


@dataclass(frozen=True)
class Import:
    files: Sequence[str | Path | Upload]
    reading: ImportOptions = field(default_factory=ImportOptions)
    prefer: Sequence[str] = ()
    encoding: str | None = None
    # A local copy of a remote JSON-LD context.
    context: str | None = None
    upstream: bool = False
    # Without it, a file that takes the place of the scheme is refused if it lacks a concept.
    may_delete: bool = True
    # Its user stands in a subfolder, and may not know of the workspace around it.
    from_subfolder: bool = False

    @property
    def names(self) -> str:
        """Without folders: they mean nothing on a colleague's machine."""
        return listed(PurePath(source.name_of(file)).name for file in self.files)


def import_into(store: Store, scheme: str | None, job: Import, options: WriteOptions) -> Outcome:
    """A scheme, or a workspace, that does not exist yet comes with its first version."""
    if job.reading.levels not in (None, *CHOICES["levels"]):
        raise BadInput(f"levels are strict or free, not {quoted(job.reading.levels or '')}.")
    ways = {
        "add_only": job.reading.add_only,
        "partial": job.reading.partial,
        "upstream": job.upstream,
    }
    if len(given := [Option(name) for name in ways if ways[name]]) > 1:
        raise BadInput(joined(given, " and "), " are different ways to import. Choose one.")
    context = source.read(job.context, screened=False) if job.context else None
    reading = replace(job.reading, lang=options.lang, context=context)
    opened = registry.opened([source.read(file, job.encoding) for file in job.files], reading)
    with store.writing(dry_run=options.dry_run):
        config, name, files = creating.declared(store, scheme or _home(store, opened))
        history = History(store.files, config.schemes[name]) if files else store.history(name)
        work = begin(store, history, options)
        work.refuses_violations = False
        work.config_text = config.text
        stated = config.stated[name]

        if "levels" in stated and not history.labels:
            reading = replace(reading, levels=reading.levels or history.settings.levels)
        if reading.partial and not history.labels:
            raise BadInput(
                f"{name} has no version yet, so it has no parts. Leave out ", Option("partial"), "."
            )
        proposal, last = opened.propose(history, reading), None
        if job.upstream and history.labels:
            _require_release(proposal, job)
            last = upstream.last_release(history, proposal.snapshot)
            if not proposal.is_whole:
                proposal = opened.propose(history, replace(reading, onto=last))
        if not proposal.based_on:
            limits.refuse_deep_hierarchy(proposal.snapshot, job.names)
        for remark in proposal.remarks:
            store.remark(remark)
        if last is not None:
            files |= _stage_release(work, job, proposal, last)
        elif history.labels:
            _stage_next(work, job, proposal)
        else:
            kept = {key: getattr(history.settings, key) for key in stated - {"checks", "levels"}}
            kept |= {"language": options.lang} if options.lang else {}
            _stage_first(work, job, proposal, replace(proposal.snapshot.settings, **kept))
        files.pop(config_file.NAME, None)
        return replace(work.finish(files), account=proposal.account, columns=proposal.columns)


def first_rows(job: Import) -> list[tuple[int, dict[str, str]]]:
    """What a person needs to see of a sheet to say what its columns hold."""
    reading = replace(job.reading, columns=())
    return registry.first_rows(source.read(job.files[0], job.encoding), reading, 6)


def _home(store: Store, opened: Opened) -> str | None:
    """A file that we exported goes back to its scheme, not to the default one."""
    schemes = store.config().schemes if creating.exists(store) else {}
    ids = {opened.stamp.id} if opened.stamp else opened.version_ids
    for name in schemes if ids and len(schemes) > 1 else ():
        if any(version.id in ids for version in store.history(name).versions()):
            return name
    return opened.stamp.scheme if opened.stamp and opened.stamp.scheme in schemes else None


def _require_release(proposal: Proposal, job: Import) -> None:
    if proposal.based_on or proposal.is_part:
        what = "came from this workspace" if proposal.based_on else "holds only a part of a scheme"
        raise BadInput(
            f"{job.names} {what}, and is no release of another's vocabulary. Leave out ",
            Option("upstream"),
            ".",
        )


def _stage_first(work: Writing, job: Import, proposal: Proposal, settings: Settings) -> None:
    final = Snapshot(settings, proposal.snapshot.statements())
    prefixes = completed_prefixes(final, proposal.snapshot.prefixes)
    for stage in proposal.stages:
        work.edit.become(Snapshot(settings, stage.graph, prefixes))
        work.edit.record(Action.IMPORT, summary=f"Import version {stage.label} from {job.names}")
        for iri, successors in stage.replaced_by.items():
            work.edit.record(Action.DELETE, iri, replaced_by=successors)
        label = work.options.set_version if stage is proposal.stages[-1] else None
        work.stage(label=label or stage.label, even_if_empty=True)
    if not proposal.stages:
        work.edit.become(Snapshot(settings, final.statements(), prefixes))
        work.edit.record(Action.IMPORT, summary=f"Import {job.names}")
        work.stage()
    work.edit.remarks.append(
        f"{settings.name} is a {settings.levels} scheme in {settings.language}, with "
        "new IRIs under "
        f"{settings.base}. systematics/config.toml has these settings."
    )


def _stage_release(
    work: Writing, job: Import, proposal: Proposal, last: Snapshot
) -> Mapping[str, bytes]:
    """Returns the other files that change with it."""
    history, edit = work.history, work.edit
    followed = upstream.follow(history, last, proposal.snapshot, job.names, job.prefer)
    moved = any(each.action == Action.READDRESS for each in followed.intents)
    edit.become(_settled(history.current, followed.snapshot, job, proposal, moved=moved))
    edit.record(Action.IMPORT, summary=f"Merge the upstream release {job.names}")
    edit.intents += followed.intents
    edit.remarks += followed.remarks
    version, files = work.stage(), dict(followed.files or {})
    if version and followed.gave_way:
        files |= relinking.following(work.store, history.name, followed.gave_way, version.author)
    return files


def _settled(
    current: Snapshot, merged: Snapshot, job: Import, proposal: Proposal, *, moved: bool
) -> Snapshot:
    """With the settings, levels and prefixes that fit. `moved` if concepts have other IRIs."""
    settings = replace(current.settings, levels=job.reading.levels or current.settings.levels)
    concepts = (proposal.snapshot if job.upstream else merged).concepts()
    if moved and not any(iri.startswith(settings.base) for iri in concepts):
        settings = replace(settings, base=minting.usual_base(concepts) or settings.base)
    result = Snapshot(settings, merged.statements())
    if settings.levels != current.settings.levels:
        graph = derived.without_levels(result.statements())
        if settings.strict:
            graph = derived.with_levels(result, current)
        result = Snapshot(settings, graph)
    result.prefixes = completed_prefixes(result, current.prefixes | proposal.snapshot.prefixes)
    return result


def _stage_next(work: Writing, job: Import, proposal: Proposal) -> None:
    history, edit = work.history, work.edit
    current, ours = history.current, proposal.snapshot
    base = history.at(proposal.based_on) if proposal.based_on else current
    if job.reading.add_only:
        ours = _only_additions(base, ours)
    pairs = readdressed(base, ours)
    departures = {old: Intent(Action.READDRESS, old, (new,)) for old, new in sorted(pairs.items())}
    known = [current, ours, base]
    merged = on_top_of_current(
        history, proposal.based_on, ours, preference(job.prefer, known), departures
    )
    if merged.clashes:
        raise conflict(
            merged.clashes,
            known,
            (job.names, f"the versions since {proposal.based_on}"),
            proposal.places,
        )
    result = _settled(current, merged.snapshot, job, proposal, moved=bool(pairs))
    if not (proposal.based_on or proposal.is_part or job.reading.add_only):
        insists = "ours" in job.prefer
        edit.remarks += upstream.guard_own_work(
            history,
            result.readdressed({new: old for old, new in pairs.items()}),
            job.names,
            insists=insists,
        )
    if not proposal.has_dates:
        said = len(edit.remarks)
        with edit.operation():
            for iri in filter(current.is_concept, result.concepts()):
                edit.put(iri, result[iri])
        del edit.remarks[said:]  # the reader has made them
    edit.become(result)
    edit.record(Action.IMPORT, summary=f"Import {job.names}")
    edit.intents += departures.values()
    lost = [x for x in current.concepts() if not edit.snapshot.is_concept(x) and x not in pairs]
    if job.from_subfolder and len(lost) * 2 > len(current.concepts()):
        raise Refused(
            f"this folder lies in the workspace {work.store.root}, where the import would delete "
            f"{counted(len(lost), 'concept')} of {history.name}. For a vocabulary of its own here, "
            "first run ",
            Command("init", "."),
            f". To replace {history.name}, import the file from the workspace's own folder.",
        )
    if lost and not job.may_delete:
        raise _loss_refused(current, lost, proposal)
    _remark_on_losses(edit, history, len(lost), work.options.dry_run)
    if work.stage() is None and proposal.based_on not in (None, history.labels[-1]):
        edit.remarks.append(
            Message(
                f"{job.names} came from version {proposal.based_on} and brings nothing new. "
                "To go back to that version, run ",
                Command("revert", to=proposal.based_on),
                ".",
            )
        )


def _only_additions(base: Snapshot, ours: Snapshot) -> Snapshot:
    """Everything stays. A second preferred label in a language is added as an alternative one."""
    added = {}
    for subject, pairs in ours.descriptions():
        taken = {v.lang for p, v in base[subject] if p == ns.PREF_LABEL and isinstance(v, Literal)}
        names = {v for p, v in base[subject] if p in ns.LABELS}
        levels = ANY_LEVEL if stored_level(base[subject]) else frozenset()
        added[subject] = frozenset(
            (
                ns.ALT_LABEL
                if p == ns.PREF_LABEL and isinstance(v, Literal) and v.lang in taken
                else p,
                v,
            )
            for p, v in pairs - base[subject] - levels
            if p not in ns.LABELS or v not in names
        )
    graph = union(base.statements(), {subject: pairs for subject, pairs in added.items() if pairs})
    return Snapshot(ours.settings, graph, ours.prefixes)


def _loss_refused(current: Snapshot, lost: Sequence[str], proposal: Proposal) -> Refused:
    ways = ["may_delete", "add_only", "partial"]
    if not (proposal.based_on or proposal.is_part):
        ways.append("upstream")
    names = listed(sorted(named(current, iri) for iri in lost))
    return Refused(
        f"the scheme {current.settings.name} would lose {counted(len(lost), 'concept')}: {names}. "
        "Choose one:\n",
        joined(map(Option, ways)),
        "\nIf the file is another vocabulary, give it a name of its own: ",
        Option("scheme"),
    )


def _remark_on_losses(edit: Edit, history: History, lost: int, dry_run: bool) -> None:
    before = history.current.concepts()
    if lost * 10 > len(before):
        undo = Message(Command("revert", scheme=history.name), " undoes it; ")
        another = Message(
            " To keep another vocabulary beside this one, import it with ",
            Option("scheme", Fill("NAME")),
            ".",
        )
        edit.remarks.append(
            Message(
                f"This import {'would delete' if dry_run else 'deleted'} {lost:,} of the "
                f"{counted(len(before), 'concept')} of {history.name}. ",
                "" if dry_run else undo,
                Option("partial"),
                " changes only the concepts that the file has, and ",
                Option("add_only"),
                " only adds.",
                another if lost == len(before) else "",
            )
        )
