"""Errors for files that are not read: a sound one in another format is named as what it is."""

import re
from collections.abc import Mapping
from typing import Any

from vocab_tool.errors import BadInput
from vocab_tool.formats.source import Source
from vocab_tool.messages import Command, Message
from vocab_tool.model.wording import listed, quoted

_AS_RDF = "Save the vocabulary as RDF/XML or Turtle."
_AS_SHEET = "Save its table as xlsx, ods or CSV."
_AS_TEXT = "Save its list of terms as plain text, or its table as xlsx or CSV."
_AS_ANY = "Export the vocabulary as SKOS, or as a sheet."
_AS_OWL = "Save it as Turtle or RDF/XML, in Protégé for one."
_AS_MARCXML = "Convert it to MARCXML, with MarcEdit or yaz-marcdump for one."
_UNPACK = "Unpack it, and import the file inside."
_ZIP = rb"PK\x03\x04"
_OPEN_DOCUMENT = _ZIP + rb".{26}mimetypeapplication/vnd\.oasis\.opendocument\."
_COMPOUND = rb"\xd0\xcf\x11\xe0"

# How the bytes begin, what that is, and what to do.
_BINARY = (
    (rb"%PDF-", "a PDF document", _AS_TEXT),
    (rb"\{\\rtf", "an RTF document", _AS_TEXT),
    (_OPEN_DOCUMENT + rb"text", "an OpenDocument text", _AS_TEXT),
    (_OPEN_DOCUMENT + rb"presentation", "a presentation", _AS_TEXT),
    (rb"SQLite format 3\0", "an SQLite database", _AS_SHEET),
    (rb"\0\x01\0\0Standard (Jet|ACE) DB", "an Access database", _AS_SHEET),
    (rb"PAR1\x15", "a Parquet table", _AS_SHEET),
    (rb"\$HDT", "RDF in the binary form HDT", _AS_RDF),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "an image", "Type its terms into a sheet."),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"BZh[1-9]1AY", "packed with bzip2", _UNPACK),
    (rb"\xfd7zXZ", "packed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "packed with Zstandard", _UNPACK),
    (rb".{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
    (rb"\d{5}[a-z]{2}.{3}22\d{5}.{3}45..\d{12}", "binary MARC (ISO 2709)", _AS_MARCXML),
)
# Containers: how they begin, the name of a part, and the name of a part that a workbook has.
_PACKED = (
    (_ZIP, b"word/document.xml", b"xl/workbook", "a Word document", _AS_TEXT),
    (_ZIP, b"ppt/presentation.xml", b"xl/workbook", "a presentation", _AS_TEXT),
    (_ZIP, b"Index/Document.iwa", b"xl/workbook", "a Numbers or Pages document", _AS_SHEET),
    (
        _COMPOUND,
        "WordDocument".encode("utf-16-le"),
        "Workbook\0".encode("utf-16-le"),
        "a Word document",
        _AS_TEXT,
    ),
)
# Empty lines, comments, and the settings at the top of an SQL dump.
_PREAMBLE = r"(?:\s++|(?:#|!|-- |--(?=\r?\n)|/\*|SET |DROP |BEGIN|PRAGMA )[^\n]*+)*+"
# How a text goes on after that.
_TEXT = (
    (r"format-version: *1\.\d|\[Term\]\s+id: ", "an ontology in OBO format", _AS_OWL),
    (r"Prefix\( *[\w-]*: *= *<|Ontology\( *<", "OWL in functional syntax", _AS_OWL),
    (r"Prefix: +[\w-]*: +<|Ontology: +<", "OWL in Manchester syntax", _AS_OWL),
    (r"=LDR  \d{5}", "MARC as text", _AS_MARCXML),
    (r"\*NEWRECORD\s+RECTYPE", "MeSH in its text form", _AS_ANY),
    (r"CREATE TABLE \S[^(]{0,200}\(|INSERT INTO \S.{0,500}VALUES", "an SQL dump", _AS_SHEET),
)
_YAML = (".yaml", ".yml")
_AGENTS = Message(Command("agents import"), " reads authority records in EAC-CPF.")
_RECORDS = Message(Command("records import"), " reads finding aids.")
# By the root element, in lower case, and a piece of its namespace.
_XML = {
    ("ead", ""): ("a finding aid in EAD", _RECORDS),
    ("eac-cpf", ""): ("an authority record in EAC-CPF", _AGENTS),
    ("eac", ""): ("an authority record in EAC-CPF", _AGENTS),
    ("ontology", "/owl"): ("an ontology in OWL/XML", _AS_OWL),
    ("trix", ""): ("RDF in TriX", _AS_RDF),
    ("sparql", ""): ("the result of a SPARQL query", _AS_SHEET),
    ("zthes", ""): ("a thesaurus in Zthes", _AS_ANY),
    ("vdex", ""): ("a vocabulary in VDEX", _AS_ANY),
    ("claml", ""): ("a classification in ClaML", _AS_ANY),
    ("codelist", "genericode"): ("a code list in Genericode", _AS_ANY),
    ("descriptorrecordset", ""): ("MeSH in its own XML", _AS_ANY),
    ("topicmap", ""): ("a topic map", _AS_ANY),
    ("martif", ""): ("a terminology in TBX", _AS_ANY),
    ("tbx", ""): ("a terminology in TBX", _AS_ANY),
    ("mads", ""): ("an authority record in MADS", _AS_MARCXML),
    ("madscollection", ""): ("a file of authority records in MADS", _AS_MARCXML),
    ("mods", ""): ("a catalogue record in MODS", _AS_ANY),
    ("modscollection", ""): ("a file of catalogue records in MODS", _AS_ANY),
    ("mets", ""): ("a METS document", _AS_ANY),
    ("tei", ""): ("a TEI document", _AS_ANY),
    ("oai-pmh", ""): ("an OAI-PMH response", _AS_ANY),
    ("schema", "XMLSchema"): ("an XML Schema", _AS_ANY),
    ("opml", ""): ("an outline in OPML", _AS_TEXT),
    ("workbook", "spreadsheet"): ("a workbook in Excel 2003 XML", _AS_SHEET),
    ("document", "opendocument"): ("a flat OpenDocument file", _AS_SHEET),
    ("record", "MARC21"): ("MARCXML", Message(Command("import"), " reads it.")),
    ("collection", "MARC21"): ("MARCXML", Message(Command("import"), " reads it.")),
}
# By keys of the first object.
_JSON = (
    ({"head", "results"}, "the result of a SPARQL query", _AS_SHEET),
    ({"leader", "fields"}, "MARC in JSON", _AS_MARCXML),
    ({"graphs"}, "an ontology in OBO Graphs JSON", _AS_OWL),
    ({"type", "features"}, "GeoJSON", _AS_SHEET),
    ({"$schema", "properties"}, "a JSON Schema", _AS_ANY),
)


def refuse_known(source: Source, *, text_too: bool = True) -> None:
    """All but XML and JSON, which have to be parsed before they can be named."""
    data = source.data
    for start, kind, advice in _BINARY:
        if re.match(start, data[:1000], re.DOTALL):
            raise _not_read(source.name, kind, advice)
    for start, part, of_workbook, kind, advice in _PACKED:
        if re.match(start, data) and part in data and of_workbook not in data:
            raise _not_read(source.name, kind, advice)
    if not text_too or re.match(_ZIP + b"|" + _COMPOUND, data):
        return
    top = source.start(4000).decode("latin-1")
    for line, kind, advice in _TEXT:
        if re.match(f"{_PREAMBLE}(?:{line})", top):
            raise _not_read(source.name, kind, advice)
    if source.suffix in _YAML:
        raise _not_read(source.name, "YAML", _AS_ANY)


def known_xml(name: str, namespace: str, root: str) -> BadInput | None:
    if root.lower() == "html":
        return web_page(name)
    for (element, piece), (kind, advice) in _XML.items():
        if root.lower() == element and piece in namespace:
            return BadInput(f"{name} is {kind}, not RDF/XML. ", advice)
    return None


def other_xml(name: str, root: str) -> BadInput:
    return BadInput(f"{name} is XML (<{root}>), but not RDF/XML or MARCXML. {_AS_RDF}")


def other_json(name: str, first: Any) -> BadInput:
    """`first` is its first object."""
    keys = list(first) if isinstance(first, Mapping) else []
    for telling, kind, advice in _JSON:
        if telling.issubset(keys):
            return _not_read(name, kind, advice)
    if keys and all("://" in key for key in keys):
        return _not_read(name, "RDF/JSON", _AS_RDF)
    has = f" (with {listed(map(quoted, keys), most=4)})" if keys else ""
    return BadInput(f"{name} is JSON{has}, but not JSKOS or one JSON-LD document. {_AS_ANY}")


def unsound(name: str, line: int, syntax: str, cause: str) -> BadInput:
    return BadInput(
        f"{name}, line {line}: this is not sound {syntax}: {cause}. Mend it and try again."
    )


def web_page(name: str) -> BadInput:
    return BadInput(
        f"{name} is a web page, not a vocabulary. Download the file itself; on GitHub that is "
        "the Raw button."
    )


def _not_read(name: str, kind: str, advice: str) -> BadInput:
    return BadInput(f"{name} is {kind}, which systematics does not read. {advice}")
