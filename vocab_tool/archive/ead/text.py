"""The text, names and dates in EAD's mixed content."""

import re
from collections.abc import Collection, Iterator

from vocab_tool.archive import eras
from vocab_tool.archive.addresses import authority, web_address
from vocab_tool.archive.dates import normalised
from vocab_tool.archive.records import NAME_KINDS, Date, Term
from vocab_tool.archive.safe_xml import Element, attributes, name

TERM_KINDS = {
    "subject": "subject",
    "geogname": "place",
    "persname": "person",
    "famname": "family",
    "corpname": "organisation",
    "name": "name",
    "genreform": "genre",
    "occupation": "occupation",
    "function": "function",
    "title": "title",
}
# No XML text can hold these two, so they can mark the end of a paragraph and of a line.
_PARAGRAPH, _LINE = "\x01", "\x02"
# Where a date begins or ends in a title. It becomes a space if words would run together.
_EDGE = "\x03"
_RUN_TOGETHER = re.compile(r"(?<=[\w,;:.)\]])\x03+(?=[\w(\[])(?!(?<=\d\x03)[a-z]{1,2}\b)")
# Their children stand side by side, with no running text between.
_ROWS = ("indexentry", "namegrp", "ptrgrp", "relation")
_BREAKS = {
    **dict.fromkeys(("indexentry", "relation"), _LINE),
    **dict.fromkeys(("p", "head", "list", "table", "blockquote", "chronlist", "note"), _PARAGRAPH),
    **dict.fromkeys(("lb", "row", "defitem", "chronitem", "addressline", "listhead"), _LINE),
    **dict.fromkeys(("entry", "label", "event", "part", "num", "quantity", "unittype"), " "),
    **dict.fromkeys(("extent", "dimensions", "physfacet", "head01", "head02", "language"), " "),
}
_CITATIONS = ("bibref", "archref", "ref")
_BEFORE_SIGN = re.compile(r" ([,.])(?= |$)")


def paragraphs(element: Element, without: Collection[str] = ()) -> str:
    """Paragraphs are parted by an empty line, and the items of a list by a line break."""
    if not len(element):
        return " ".join((element.text or "").split())
    parts = (
        "\n".join(filter(None, map(_tidy, paragraph.split(_LINE))))
        for paragraph in "".join(_pieces(element, without)).split(_PARAGRAPH)
    )
    return "\n\n".join(filter(None, parts))


def line(element: Element, without: Collection[str] = ()) -> str:
    return " ".join(paragraphs(element, without).split())


def has_prose(element: Element) -> bool:
    """Whether it says more than its headings and the names, subjects and languages in it."""
    if any(
        char.isalnum() for text in (element.text, *(e.tail for e in element)) for char in text or ""
    ):
        return True
    named = (*TERM_KINDS, "language", "script", "head", "listhead")
    return any(
        bool(line(child)) if name(child) in _CITATIONS else has_prose(child)
        for child in element
        if name(child) not in named
    )


def below(element: Element, *names: str) -> list[Element]:
    return [each for each in element.iterdescendants() if name(each) in names]


def first_line(element: Element, *names: str) -> str:
    return next(filter(None, map(line, below(element, *names))), "")


def link(element: Element) -> str:
    """The first web address in it."""
    return next(
        filter(None, (web_address(attributes(e).get("href", "")) for e in element.iter())), ""
    )


def terms(element: Element, role: str = "", *, inline: bool = False) -> Iterator[Term]:
    """The names and subjects in an element. In running text a title is a citation, and no term."""
    for child in element:
        kind = TERM_KINDS.get(name(child))
        if kind and not (inline and kind == "title"):
            if found := term(child, kind, role, inline):
                yield found
        elif len(child) and name(child) not in (*_CITATIONS, "head"):
            yield from terms(child, role, inline=inline)


def term(element: Element, kind: str, role: str = "", inline: bool = False) -> Term | None:
    about = attributes(element)
    parts = [child for child in element if name(child) == "part"]
    if len(parts) == 1:
        about = attributes(parts[0]) | about
    text = _joined(kind, [line(part) for part in parts]) if parts else line(element)
    source = about.get("source", "")
    identifier = about.get("identifier") or about.get("authfilenumber", "")
    if not (text := text or about.get("normal", identifier)):
        return None
    role = about.get("relator") or about.get("role", role)
    return Term(kind, text, role, source, identifier, authority(source, identifier), "", inline)


def dates(element: Element) -> Iterator[Date]:
    """Of a `unitdate`, or each single date and range of a `unitdatestructured`."""
    about = attributes(element)
    kind = "bulk" if about.get("unitdatetype", about.get("type")) == "bulk" else ""
    era = eras.stated(about.get("era", ""), about.get("calendar", ""))
    if name(element) == "unitdate":
        words, normal = line(element), about.get("normal", "")
        if text := words or normal:
            limits = normalised(words if era else text, normal, era)
            yield Date(eras.with_era(text, era), *limits, kind)
        return
    for each in below(element, "datesingle", "daterange"):
        ends = [below(each, end)[:1] for end in ("fromdate", "todate")]
        ends = ends if name(each) == "daterange" else [[each], [each]]
        start, end = (_point(found, era) for found in ends)
        if start.text or end.text:
            text = start.text if start == end else f"{start.text}-{end.text}"
            yield Date(eras.with_era(text, era), start.start, end.end, kind)


def _point(found: list[Element], era: str) -> Date:
    if not found:
        return Date("")
    about = attributes(found[0])
    text, normal = line(found[0]), about.get("standarddate", "")
    start, end = normalised(text, normal, era)
    return Date(text or normal, about.get("notbefore", start), about.get("notafter", end))


def _joined(kind: str, parts: list[str]) -> str:
    text = ""
    for part in filter(None, parts):
        if text and kind not in NAME_KINDS:
            text += " -- " + part
        elif text:
            text += (" " if text[-1] in ",.;:" or part[0] == "(" else ", ") + part
        else:
            text = part
    return text


def _pieces(element: Element, without: Collection[str]) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        tag = name(child)
        if tag not in without:
            mark = _BREAKS.get(tag, "")
            if tag in ("item", "bibref", "archref", "date") and not (element.text or "").strip():
                mark = {"defitem": " ", "chronitem": " ", "p": ""}.get(name(element), _LINE)
            if not mark and name(element) in _ROWS:
                mark = " "
            elif not mark and (tag == "unitdate" or (tag, name(element)) == ("date", "unittitle")):
                mark = _EDGE
            yield mark
            yield from _pieces(child, ())
            yield mark
        yield child.tail or ""


def _tidy(text: str) -> str:
    if _EDGE in text:
        text = _RUN_TOGETHER.sub(" ", text).replace(_EDGE, "")
    return _BEFORE_SIGN.sub(r"\1", " ".join(text.split()))
