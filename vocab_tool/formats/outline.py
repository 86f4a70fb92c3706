"""Indented, bulleted or numbered text in, and a Markdown outline out."""

import re
from dataclasses import replace
from itertools import pairwise

from vocab_tool.errors import BadInput
from vocab_tool.formats import interface, outline_references, outline_tree, thesaurus_text
from vocab_tool.formats.outline_markers import (
    Line,
    above_the_codes,
    is_marked,
    take_markers,
    title_remark,
)
from vocab_tool.formats.sheets import cell_text, codes, proposing, table, text_tables
from vocab_tool.formats.sheets.entries import Listing
from vocab_tool.formats.sheets.shown import name_of
from vocab_tool.formats.sheets.table import MOST_ROWS, TAB, Row
from vocab_tool.model.hierarchy import walk
from vocab_tool.model.labels import notation
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.history import History

MARKDOWN_SUFFIXES = (".md", ".markdown")
SUFFIXES = (*MARKDOWN_SUFFIXES, ".txt", ".text", ".outline", "")
# The layouts that need only one column.
TEXT_LAYOUTS = ("outline", "path", "notation", "decimal", "list")
_INDENT = re.compile(r"(?:[\s│├└─]|[|`+]-- |[+\\]---(?=[^\s-])|\|   )*")
_NUMBERED_FIRST = re.compile(r"(0?1|I)\.?\s")
# The drive or folder that the `tree` of Windows names, below two lines about the volume.
_DRIVE = re.compile(r"[A-Z]:(\.|\\.*)")
_HEADING = re.compile(r"(#{1,6})\s+(.*)")
_RULE = re.compile(r"([-=*_])\1{2,}|```\w*")
_FRONT_MATTER = re.compile(r"---\r?\n(?:[\w-]+:.*\n)(?:[\w-]+:.*\n|[ \t].*\n){0,100}---")
_SENTENCE = re.compile(r"(?:\S+\s+){4}.*[.:!?]")
_LINK = re.compile(r"\[([^\]]+)\]\([^()\s]*\)")
_EMPHASIS = re.compile(r"(\*\*|__|\*|_)([^*_]+)\1")
_MARKUP = re.compile(r"[\\`*_\[\]<>&~|$]|^[-+#]")
_ESCAPED = re.compile(r"\\([^\w\s]|_)")


def sniff(incoming: interface.Incoming) -> bool:
    return incoming.source.suffix in SUFFIXES or incoming.options.layout in TEXT_LAYOUTS


def read(incoming: interface.Incoming) -> interface.Opened:
    source = incoming.source
    text = source.text(incoming.remarks)
    incoming.refuse_sheet_options("an outline", "layout", "header_row", "keep_apart")

    def propose(history: History, options: interface.ImportOptions) -> interface.Proposal:
        lang = options.lang or history.settings.language
        markdown = source.suffix in MARKDOWN_SUFFIXES
        listing = _listing(source.name, text, lang, options, markdown=markdown)
        return proposing.propose(listing, history, options)

    return interface.Opened(propose, stamp_of(text))


def stamp_of(text: str) -> interface.Stamp | None:
    found = re.search(r"<!--([^\n]{0,500})-->", text[:5000])
    return interface.stamp_in(found[1]) if found else None


def is_thesaurus(name: str, text: str) -> bool:
    return "\0" not in text and thesaurus_text.is_one(_lines(name, text))


def _listing(
    name: str, text: str, lang: str, options: interface.ImportOptions, *, markdown: bool
) -> Listing:
    stamp, front = stamp_of(text), _FRONT_MATTER.match(text)
    start = options.header_row or (front[0].count("\n") + 1 if front else 0)
    remarks: list[str] = []
    text = text if stamp else text_tables.without_page_numbers(text, remarks)
    lines = [line for line in _lines(name, text) if line.number > start]
    numbers = [line.number for line in lines]
    if not (stamp or options.layout) and thesaurus_text.is_one(lines):
        listing = thesaurus_text.read(name, _without_notes(lines, remarks), lang, options)
    else:
        if not stamp:
            lines = _without_notes(lines, remarks)
            titled = options.header_row is None
            lines = _without_asides(lines, remarks, markdown=markdown, titled=titled)
        elif lines and lines[0].heading == 1:
            del lines[0], numbers[0]
        take_markers(lines, ours=stamp is not None)
        lines = [line for line in lines if line.text]
        if not lines and not stamp:
            raise BadInput(f"{name} has no line with a label. Check that it is the right file.")
        if markdown or stamp:
            for line in lines:
                line.text = _without_markup(line.text)
        options = replace(options, layout="outline") if stamp else options
        lines, references = (lines, []) if stamp else outline_references.taken_out(lines, remarks)
        listing = outline_tree.read(name, lines, lang, options)
        listing.became |= dict.fromkeys(references)
    listing.stamp, listing.numbers = stamp, numbers
    listing.remarks += remarks
    return listing


def _lines(name: str, text: str) -> list[Line]:
    if "\0" in text:
        raise BadInput(f"{name} is not text. Save it as plain text, CSV, xlsx, ods or RDF.")
    written = re.split(r"\r\n|\r|\n", text, maxsplit=MOST_ROWS + 1)
    if len(written) > MOST_ROWS + 1:
        raise BadInput(f"{name} has more than the limit of {MOST_ROWS:,} lines. Split it.")
    lines: list[Line] = []
    for number, whole in enumerate(written, 1):
        lead = found[0] if (found := _INDENT.match(whole)) else ""
        rest = cell_text.tidy(re.sub("^o\t", "◦ ", whole[len(lead) :]), one_line=False)
        if _RULE.fullmatch(rest):
            if rest[0] == "=" and lines and lines[-1].number == number - 1:
                lines[-1].heading = 1
        elif heading := _HEADING.fullmatch(rest):
            lines.append(Line(number, 0, heading[2], heading=len(heading[1])))
        elif rest and not (rest.startswith("<!--") and rest.endswith("-->")):
            lines.append(Line(number, len(lead.expandtabs(TAB)), rest))
    return lines


def _without_notes(lines: list[Line], remarks: list[str]) -> list[Line]:
    """Without the notes at the end."""
    margin = min((line.indent for line in lines), default=0)
    starred = sum(line.text.startswith("*") for line in lines) > 2
    rows = [Row(line.number, (line.text,)) for line in lines]
    end = table.first_footnote(rows, starred=not starred)
    if not any(
        x.indent > margin or x.heading or (is_marked(x) and x.text[0] != "*") for x in lines[end:]
    ):
        remarks += table.footnote_remark(rows[end:], "line")
        return lines[:end]
    return lines


def _without_asides(
    lines: list[Line], remarks: list[str], *, markdown: bool, titled: bool
) -> list[Line]:
    """Without the title and, in Markdown, the paragraphs between lists."""
    margin = min((line.indent for line in lines), default=0)
    plain = [x for x in lines if not (x.heading or x.indent > margin or is_marked(x))]
    prose = {x.number: x.text for x in plain if _SENTENCE.fullmatch(x.text[-1000:])}
    if markdown and prose and any(map(is_marked, lines)):
        remarks.append(f"Sentences were left out: {listed(map(quoted, prose.values()), most=3)}.")
        lines = [line for line in lines if line.number not in prose]
    if (
        titled
        and lines
        and (n := _above_the_folders(lines) or above_the_codes(lines) or int(_has_title(lines)))
    ):
        remarks.append(title_remark(" ".join(line.text for line in lines[:n])))
        del lines[:n]
    return lines


def _above_the_folders(lines: list[Line]) -> int:
    n = next((at for at, line in enumerate(lines[:3], 1) if _DRIVE.fullmatch(line.text)), 0)
    return n if lines[n:] and all(line.indent for line in lines[n:]) else 0


def _has_title(lines: list[Line]) -> bool:
    """The one main heading, or a plain line that stands alone above a hierarchy."""
    if len(lines) < 2:
        return False
    first, second = lines[:2]
    if first.heading:
        return first.heading == 1 and all(line.heading != 1 for line in lines[1:])
    gaps = [b for a, b in pairwise(lines) if b.number > a.number + 1 and b.indent <= first.indent]
    nested = (
        any(line.indent > second.indent + 1 for line in lines)
        or all(code for code, _ in codes.split_off([line.text for line in lines[1:50]]))
        or any(" > " in line.text for line in lines)
        or _NUMBERED_FIRST.match(second.text) is not None
    )
    return gaps == [second] and nested and not is_marked(first)


def _without_markup(text: str) -> str:
    found = _LINK.fullmatch(text) or _EMPHASIS.fullmatch(text)
    return _ESCAPED.sub(r"\1", found[found.lastindex or 0] if found else text)


def write(outgoing: interface.Outgoing) -> bytes:
    """As in `tree`, the children of a concept with several parents are listed once."""
    snapshot, stamp, lang = outgoing.snapshot, outgoing.stamp, outgoing.lang
    lines = [f"# {_escaped(stamp.scheme)} {stamp.label}", "", f"<!-- Exported from {stamp} -->", ""]
    for branch in walk(snapshot, lang=lang):
        code = notation(snapshot, branch.iri) if snapshot.settings.order != "label" else ""
        code = cell_text.tidy(code, one_line=True)
        lead = f"`{code}` " if code and "`" not in code else ""
        lines.append(
            f"{'  ' * branch.depth}- {lead}{_escaped(name_of(snapshot, branch.iri, lang))}"
        )
    return "\n".join([*lines, ""]).encode()


def _escaped(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", text)
    return re.sub(r"^([0-9]+)([.)])(?= |$)", r"\1\\\2", text)
