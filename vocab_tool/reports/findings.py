"""The findings of `validate` as lines of text, JSON, Markdown and a SHACL report."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import shown
from vocab_tool.model.terms import Blank, Literal, Pair, is_blank_label
from vocab_tool.model.wording import clipped, counted, listed
from vocab_tool.reports.diffs import escaped
from vocab_tool.storage import turtle_writer
from vocab_tool.validation.checks import CHECKS
from vocab_tool.validation.findings import INFO, VIOLATION, WARNING, Finding
from vocab_tool.validation.shacl import SH
from vocab_tool.workspace.reading.validating import NO_CONCEPT, Report

WORDS = {VIOLATION: "violation", WARNING: "warning", INFO: "note"}
_CHECK = "urn:systematics:checks#"
_MOST_IN_TEXT, _MOST_IN_MARKDOWN = 5, 20


def summary(report: Report) -> str:
    counts = Counter(finding.severity for finding in report.findings)
    found = listed(counted(counts[key], word) for key, word in WORDS.items() if counts[key])
    if not counts[VIOLATION]:
        found = f"no violations, {found}" if found else "nothing to report"
    return f"{report.subject}: {counted(report.concepts, 'concept')}, {found}."


class Group(NamedTuple):
    """The findings of one check and severity. `remedy` is the one that they share, if any."""

    check: str
    severity: str
    title: str
    size: int
    shown: list[Finding]
    remedy: str

    @property
    def rest(self) -> str:
        left = self.size - len(self.shown)
        return f"and {left:,} more" if left else ""

    @property
    def options(self) -> str:
        """Those that list the whole group."""
        return f"--only {self.check}"


def groups(report: Report, most: int | None = _MOST_IN_TEXT) -> Iterator[Group]:
    for (severity, check), each in groupby(report.findings, lambda f: (f.severity, f.check)):
        found = list(each)
        # "and 1 more" takes as much room as that one.
        first = found if most is None or len(found) <= most + 1 else found[:most]
        remedies = {finding.remedy for finding in first}
        title = "Nothing to check" if check == NO_CONCEPT else CHECKS[check].title
        shared = min(remedies) if len(remedies) == 1 else ""
        yield Group(check, severity, title, len(found), first, shared)


def address(report: Report, finding: Finding) -> str:
    """The concept's IRI in short, unless the message has it."""
    iri = finding.concept
    short = report.snapshot.short(iri)
    said = is_blank_label(iri) or iri in finding.message or short in finding.message
    return "" if said else clipped(short, 200)


def as_json(report: Report) -> dict[str, Any]:
    names = {iri: shown(report.snapshot, iri, report.lang) for iri in _concepts(report)}
    return {
        "conforms": report.conforms,
        "checked": report.subject,
        "concepts": report.concepts,
        "findings": [
            {
                "check": finding.check,
                "severity": finding.severity,
                "concept": finding.concept or None,
                "label": clipped(names.get(finding.concept, ""), 1000) or None,
                "message": finding.message,
                "remedy": finding.remedy or None,
                "others": list(finding.others),
            }
            for finding in report.findings
        ],
    }


def _concepts(report: Report) -> set[str]:
    return {finding.concept for finding in report.findings} - {""}


def markdown(report: Report, *, everything: bool = False) -> str:
    lines = [f"## Checks of {escaped(report.subject)}", "", escaped(summary(report))]
    for group in groups(report, None if everything else _MOST_IN_MARKDOWN):
        count = counted(group.size, WORDS[group.severity])
        lines += ["", f"### {group.title}: {count} (`{group.check}`)", ""]
        for finding in group.shown:
            where = address(report, finding)
            lines.append(f"- {escaped(finding.message)}" + (f" ({_code(where)})" if where else ""))
            if finding.remedy and not group.remedy:
                lines.append(f"  - {_advice(finding.remedy)}")
        if group.rest:
            lines.append(f"- {group.rest} (`{group.options}` lists them)")
        if group.remedy:
            lines += ["", f"To mend: {_advice(group.remedy)}"]
    return "\n".join(lines) + "\n"


def _advice(remedy: str) -> str:
    if remedy.startswith("systematics "):
        return _code(remedy)
    return escaped(remedy).replace("\\`systematics commit\\`", "`systematics commit`")


def _code(text: str) -> str:
    return "`" + " ".join(text.replace("`", "'").split()) + "`"


def shacl_turtle(report: Report) -> str:
    """A check that no shape makes is its own constraint component."""
    verdict = Literal(str(report.conforms).lower(), datatype=ns.XSD + "boolean")
    pairs: set[Pair] = {(ns.TYPE, SH + "ValidationReport"), (SH + "conforms", verdict)}
    pairs.update(
        (SH + "result", Blank(frozenset(_result(finding)), twin))
        for twin, finding in enumerate(report.findings)
    )
    prefixes = ns.STANDARD_PREFIXES | report.snapshot.prefixes | {"sh": SH, "check": _CHECK}
    return turtle_writer.write({"_:report": frozenset(pairs)}, prefixes)


def _result(finding: Finding) -> Iterator[Pair]:
    constraint = finding.constraint
    yield ns.TYPE, SH + "ValidationResult"
    yield SH + "focusNode", finding.concept or Blank(frozenset())
    yield SH + "resultSeverity", SH + finding.severity.title()
    yield SH + "resultMessage", Literal(finding.message)
    yield ns.SYS + "check", Literal(finding.check)
    if constraint is None:
        yield SH + "sourceConstraintComponent", _CHECK + finding.check
        return
    yield SH + "sourceConstraintComponent", constraint.component
    yield SH + "sourceShape", constraint.shape
    if constraint.path is not None:
        yield SH + "resultPath", constraint.path
    if constraint.value is not None:
        yield SH + "value", constraint.value
