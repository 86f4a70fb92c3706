"""Users' XML, read with no DTD, entity or address fetched."""

import re
from collections.abc import Iterator
from functools import cache
from html.entities import html5
from typing import Any, TypeAlias

from lxml import etree

from vocab_tool.errors import BadInput
from vocab_tool.formats.foreign import unsound
from vocab_tool.formats.source import Source
from vocab_tool.formats.xml_text import without_declaration
from vocab_tool.model import limits
from vocab_tool.model.wording import listed

Element: TypeAlias = etree._Element

_CHUNK = 1 << 16
_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_DTD = re.compile(
    r"(?:\s|<\?(?s:.*?)\?>|<!--(?s:.*?)-->)*+<!DOCTYPE\s+[^\s\[>]+"
    rf"(\s+(?:SYSTEM|PUBLIC)(?:\s*{_QUOTED}){{1,2}})"
)
_EAD = re.compile(r"<ead(?=[\s>])")
_ENTITY = re.compile(r"<!ENTITY\s+([\w.-]+)\s+(?:(SYSTEM|PUBLIC)\b)?")
_PARAMETER = re.compile(r"<!ENTITY\s+%\s+([\w.-]+)\s+(?:SYSTEM|PUBLIC)\b")
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([A-Za-z_][\w.-]{0,80});")
_VERBATIM = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z)|<!--.*?(?:-->|\Z))", re.DOTALL)
_PLACE = re.compile(r"(, line \d+, column \d+)?( \(.*line \d+\))?$")


def events(source: Source, remarks: list[str] | None = None) -> Iterator[tuple[str, Element]]:
    """`start` and `end` of each element, while the file is parsed. Comments are dropped."""
    text = _with_entities_settled(source.name, source.text(remarks), remarks)
    text = _without_dtd(without_declaration(text))
    if not text.strip():
        raise BadInput(f"{source.name} is empty. Check that it is the right file.")
    parser = etree.XMLPullParser(
        ("start", "end"),
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    parser.resolvers.add(_Nothing())
    depth = 0
    try:
        for start in range(0, len(text), _CHUNK):
            parser.feed(text[start : start + _CHUNK].encode(errors="replace"))
            if start + _CHUNK >= len(text):
                parser.close()
            for event, element in parser.read_events():
                depth += 1 if event == "start" else -1
                if depth > limits.NESTING:
                    raise _too_deep(source.name)
                assert isinstance(element, etree._Element)
                yield event, element
    except etree.XMLSyntaxError as error:
        raise _unsound(source.name, error) from None


def tree(source: Source, remarks: list[str] | None = None) -> Element:
    """The root element of the whole document."""
    *_, (_, root) = events(source, remarks)
    return root


def name(element: Element) -> str:
    """Without its namespace, in lower case."""
    return _local(str(element.tag))


def attributes(element: Element) -> dict[str, str]:
    """By local name, so that `href` and `xlink:href` are one. Empty ones are left out."""
    return {_local(key): text for key, value in element.items() if (text := value.strip())}


@cache
def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()


class _Nothing(etree.Resolver):
    """Whatever the parser asks for is empty. With `collect_ids` off it asks despite `load_dtd`."""

    def resolve(self, url: str | None, public_id: str | None, context: object) -> Any:
        return self.resolve_string(" ", context, base_url=None)


def _without_dtd(text: str) -> str:
    """The address of a DTD need not even be sound. EAD's would declare the prefix `xlink`."""
    if found := _DTD.match(text):
        text = text[: found.start(1)] + "\n" * found[1].count("\n") + text[found.end(1) :]
        if "xlink:" in text and "xmlns:xlink" not in text:
            text = _EAD.sub('<ead xmlns:xlink="http://www.w3.org/1999/xlink"', text)
    return text


def _with_entities_settled(where: str, text: str, remarks: list[str] | None) -> str:
    """Letters like &eacute; need no DTD. What only another file could supply is left out."""
    for parameter in set(_PARAMETER.findall(text)):
        text = text.replace(f"%{parameter};", "")
    if not _REFERENCE.search(text):
        return text
    declared = dict(_ENTITY.findall(text))
    missing: set[str] = set()

    def settled(match: re.Match[str]) -> str:
        if declared.get(match[1]) == "":
            return match[0]
        if match[1] not in declared and (letters := html5.get(match[1] + ";")):
            return "".join(f"&#{ord(letter)};" for letter in letters)
        missing.add(match[0])
        return "" if match[1] in declared else "&amp;" + match[0][1:]

    parts = _VERBATIM.split(text)
    parts[::2] = [_REFERENCE.sub(settled, part) for part in parts[::2]]
    if missing and remarks is not None:
        remarks.append(
            f"{where}: the text of {listed(sorted(missing))} is in another file, and none is ever "
            "fetched. Write it into this file if you need it."
        )
    return "".join(parts)


def _unsound(where: str, error: etree.XMLSyntaxError) -> BadInput:
    cause = _PLACE.sub("", " ".join(str(error.msg).split()))
    if "Excessive depth" in cause:
        return _too_deep(where)
    if "amplification" in cause or "entity reference loop" in cause:
        cause = "its entities multiply beyond measure"
    elif "EntityRef" in cause:
        cause = "an & must be written &amp;"
    return unsound(where, error.lineno or 1, "XML", cause)


def _too_deep(where: str) -> BadInput:
    return BadInput(
        f"{where} is nested deeper than the limit of {limits.NESTING} levels. "
        "Check that each element is closed before the next of its level begins."
    )
