"""MARC 21 authority records out of MARCXML, and what their fields say. pymarc does the parsing."""

import io
import re
from dataclasses import dataclass
from typing import Any
from xml.sax import SAXException

from pymarc import Field, Record
from pymarc.marcxml import MARC_XML_NS, XmlHandler, parse_xml

from vocab_tool.errors import BadInput
from vocab_tool.formats import xml_text
from vocab_tool.formats.source import Source
from vocab_tool.model.languages import shortest_code
from vocab_tool.model.terms import is_iri

_LEADER_LENGTH = 24
# By position 6 of the leader. The others are bibliographic.
_KINDS = {
    "z": "",
    "w": "MARC classification record",
    "q": "MARC community information record",
    **dict.fromkeys("uv", "MARC holdings record"),
    **dict.fromkeys("xy", "MARC holdings or UNIMARC authority record"),
}
_BIBLIOGRAPHIC = "MARC bibliographic record"
_SUBDIVISIONS = "vxyz"
# Marks around an article that does not count in sorting.
_NON_SORTING = re.compile("[\x88\x89\x98\x9c]|<<(?=[^<>]*>>)|(?<=[^<>])>>")
_LANGUAGE = re.compile(r"(?:L:|language=|\(dpeloe\))([A-Za-z]{2,3})")


@dataclass(frozen=True, eq=False)
class Authority:
    """`place` is the file and the line."""

    place: str
    record: Record

    @property
    def other_kind(self) -> str:
        """What it is, if it is no authority record."""
        stated = str(self.record.leader)[6]
        if stated.isalpha():
            return _KINDS.get(stated.lower(), _BIBLIOGRAPHIC)
        if self.record.get_fields("245"):
            return _BIBLIOGRAPHIC
        return _KINDS["w"] if self.record.get_fields("153") else ""

    @property
    def headings(self) -> list[Field]:
        return [f for f in self.record.fields if re.fullmatch(r"1\d\d", f.tag) and heading(f)]

    @property
    def is_deleted(self) -> bool:
        return str(self.record.leader)[5] in "dosx"

    @property
    def is_reference(self) -> bool:
        """Its heading is not in use, and only leads to others."""
        return self.control("008")[9:10] in ("b", "c")

    @property
    def number(self) -> str:
        """With its agency, as other records cite it."""
        number, agency = self.control("001").strip(), self.control("003").strip()
        if number:
            return f"({agency}){number}" if agency else number
        return next(iter(self.other_numbers), "")

    @property
    def other_numbers(self) -> list[str]:
        return [x for tag in ("010", "016", "024", "035") for x in self.subfields(tag, "a")]

    @property
    def iri(self) -> str:
        stated = (x for f in self.record.get_fields("024") for x in _own_addresses(f))
        return next(stated, "") or next(iter(addresses([self.control("001").strip()])), "")

    @property
    def language(self) -> str:
        return next(map(shortest_code, self.subfields("040", "b")), "")

    def control(self, tag: str) -> str:
        return next((field.data or "" for field in self.record.get_fields(tag)), "")

    def subfields(self, tag: str, code: str) -> list[str]:
        return [text for field in self.record.get_fields(tag) for text in texts(field, code)]


def read(source: Source, remarks: list[str]) -> list[Authority]:
    """Records may stand inside other XML, such as the answer of an OAI-PMH or SRU server."""
    document = xml_text.checked(source.name, source.text(remarks))
    handler = _Handler(source.name, strict=MARC_XML_NS in document.namespaces)
    try:
        parse_xml(io.BytesIO(document.text.encode(errors="replace")), handler)
    except (KeyError, ValueError, SAXException):
        raise BadInput(
            f"{handler.place}: a field has no tag, or a subfield no code. Mend it and try again."
        ) from None
    return handler.found


def texts(field: Field, codes: str) -> list[str]:
    found = (_tidy(each.value) for each in field.subfields if each.code in codes)
    return list(filter(None, found))


def heading(field: Field) -> str:
    """As a catalogue shows it: `Canals--History`."""
    kind = field.tag[1:]
    # The relator of a name is no part of it.
    skipped = "iw" + {"00": "e", "10": "e", "11": "j"}.get(kind, "ej")
    text = ""
    for code, value in field.subfields:
        part = _tidy(value)
        if not part or not code.islower() or code in skipped:
            continue
        if text and code in _SUBDIVISIONS:
            text += f"--{part}"
        elif text and code == "g" and not part.startswith("("):
            text += f" ({part})"
        else:
            text = f"{text} {part}".lstrip()
    return text.rstrip(",")


def note(field: Field) -> str:
    return " ".join(texts(field, "abcdefghijklmnopqrstuvxyz"))


def language(field: Field) -> str:
    """That of this field alone, in the ways that the GND, Alma, Finto and MARC itself have."""
    stated = [found[1] for x in texts(field, "79") if (found := _LANGUAGE.fullmatch(x))]
    stated += [x.partition("/")[2] for x in texts(field, "2")]
    return next(filter(None, map(shortest_code, stated)), "")


def addresses(candidates: list[str]) -> list[str]:
    bare = (each.removeprefix("(uri)").strip() for each in candidates)
    return [each for each in bare if each.startswith(("http://", "https://")) and is_iri(each)]


def _own_addresses(field: Field) -> list[str]:
    """Field 024 also lists the addresses that other files have for the same thing."""
    source = "".join(texts(field, "2")).lower()
    return addresses(texts(field, "a0")) if source in ("", "uri", "gnd") else []


def _tidy(text: str) -> str:
    return " ".join(_NON_SORTING.sub("", text).split())


class _Handler(XmlHandler):
    def __init__(self, name: str, *, strict: bool) -> None:
        super().__init__(strict, "NFC")
        self.name = name
        self.found: list[Authority] = []
        self._start = name

    @property
    def place(self) -> str:
        return f"{self.name}, line {self._locator.getLineNumber()}"

    def setDocumentLocator(self, locator: Any) -> None:
        self._locator = locator

    def startElementNS(self, name: Any, qname: Any, attrs: Any) -> None:
        if name[1] == "record":
            self._start = self.place
        super().startElementNS(name, qname, attrs)

    def endElementNS(self, name: Any, qname: Any) -> None:
        if name[1] == "leader":
            # Editors trim and squeeze its blanks, and pymarc takes only the full length.
            leader = "".join(self._text).strip("\n\t")
            leader = leader if len(leader) == _LEADER_LENGTH else leader.strip()
            leader = leader if re.match(r"[\d ]{5}[a-z]|.{24}$", leader) else " " * 5 + leader
            self._text = [leader.ljust(_LEADER_LENGTH)[:_LEADER_LENGTH]]
        super().endElementNS(name, qname)

    def process_record(self, record: Record) -> None:
        self.found.append(Authority(self._start, record))
