"""The alphabetical listing as text, out and in again. Its first line says that it is ours."""

import re

from vocab_tool.errors import BadInput
from vocab_tool.formats import interface
from vocab_tool.formats.sheets import proposing
from vocab_tool.formats.sheets.entries import refuse
from vocab_tool.formats.thesaurus import edits
from vocab_tool.formats.thesaurus.edits import Line, Term
from vocab_tool.formats.thesaurus.entries import NAMING, WORDED, Thesaurus, one_line
from vocab_tool.model import collation
from vocab_tool.model.terms import usual_case
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.history import History

_TITLE = re.compile(r"Thesaurus \(([A-Za-z0-9-]{1,100})\), exported from (.*)")
_TAGS = (*WORDED, *NAMING)
_TAGGED = re.compile(rf"({'|'.join(_TAGS)})(?::? (.*))?")
_NOTES = ("SN", "DEF")


def write(outgoing: interface.Outgoing) -> bytes:
    lang = outgoing.lang or outgoing.snapshot.settings.language
    thesaurus = Thesaurus(outgoing.snapshot, lang)
    if caveat := collation.caveat(lang):
        outgoing.remark(caveat)
    if others := sum(not thesaurus.is_translated(iri) for iri in thesaurus.labels):
        outgoing.remark(
            f"Listed in another language, for want of a label in {lang}: "
            f"{counted(others, 'concept')}."
        )
    if retired := len(outgoing.snapshot.concepts()) - len(thesaurus.labels):
        outgoing.remark(f"Left out {counted(retired, 'retired concept')}.")
    if outgoing.suffix != ".txt":
        from vocab_tool.formats.thesaurus import page

        return page.html(thesaurus, outgoing).encode()
    lines = [f"# Thesaurus ({lang}), exported from {outgoing.stamp}"]
    for section in thesaurus.sections().values():
        for entry in section:
            lines += ["", thesaurus.name(entry.iri) if entry.iri else entry.label]
            for tag, values in entry.values.items():
                lines += (f"  {tag:3} {thesaurus.name(x) if tag in NAMING else x}" for x in values)
    return "\n".join([*lines, ""]).encode()


def sniff(incoming: interface.Incoming) -> bool:
    start = incoming.source.start(4000)
    return _title(start.decode(errors="replace").splitlines()) is not None


def read(incoming: interface.Incoming) -> interface.Opened:
    incoming.refuse_sheet_options("a thesaurus that systematics wrote")
    name = incoming.source.name
    lines = re.split(r"\r\n|\r|\n", incoming.source.text(incoming.remarks))
    title = _title(lines)
    if title is None:
        raise BadInput(f"{name} has a title that cannot be read. Save it as UTF-8.")
    number, lang, stamp = title
    terms = _terms(name, lines, number)
    incoming.remarks.append(f"Read {name} as a thesaurus with {counted(len(terms), 'term')}.")
    if above := [quoted(one_line(line)) for line in lines[: number - 1] if one_line(line)]:
        incoming.remarks.append(f"Left out what stands above its title: {listed(above, most=3)}.")

    def propose(history: History, options: interface.ImportOptions) -> interface.Proposal:
        rows = edits.rows(name, terms, lang, stamp, history, options)
        return proposing.propose(rows, history, options)

    return interface.Opened(propose, stamp)


def _title(lines: list[str]) -> tuple[int, str, interface.Stamp] | None:
    """The number of its line, the language and the version."""
    for number, line in enumerate(lines[:20], 1):
        found = _TITLE.search(one_line(line))
        if found and (stamp := interface.stamp_in(found[2])):
            return number, usual_case(found[1]), stamp
    return None


def _terms(name: str, lines: list[str], start: int) -> list[Term]:
    """Only the indent tells a term from a tag, so that "BT Group" can be a term."""
    terms: list[Term] = []
    problems = []
    margin, tag_indent, follows = _indent(lines[start - 1]), 0, False
    for number, line in enumerate(lines[start:], start + 1):
        text, indent = one_line(line), _indent(line)
        tagged, last = _TAGGED.fullmatch(text), terms[-1].lines[-1:] if terms else []
        where = f"{name}, line {number}: {quoted(text)}"
        if not text:
            pass
        elif indent <= margin and tagged and follows:
            problems.append(
                f"{where} could be a term or a tag. Indent a tag; put an empty line above a term."
            )
        elif indent <= margin:
            terms.append(Term(number, text, []))
        elif last and last[0].tag in _NOTES and indent > tag_indent + 1 and not tagged:
            terms[-1].lines[-1] = last[0]._replace(text=f"{last[0].text} {text}")
        elif tagged and tagged[2] and terms:
            terms[-1].lines.append(Line(number, tagged[1], tagged[2]))
            tag_indent = indent
        else:
            problems.append(
                f"{where} is indented, so it must follow a term and have one of the tags "
                f"{listed(_TAGS, 'or', len(_TAGS))} and a text."
            )
        follows = bool(text)
    refuse(problems)
    return terms


def _indent(line: str) -> int:
    return len(line.expandtabs()) - len(line.expandtabs().lstrip())
