"""The first pass over an XML vocabulary: whether it is sound, and what kind it is."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from vocab_tool.errors import BadInput
from vocab_tool.formats import foreign
from vocab_tool.model import limits
from vocab_tool.model.wording import quoted

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")


@dataclass
class Document:
    """`text` is ready to parse as UTF-8. `root` is a namespace and a local name."""

    text: str
    root: tuple[str, str] = ("", "")
    prefixes: dict[str, str] = field(default_factory=dict)
    # Those that an element or an attribute is in. A file may declare more.
    namespaces: set[str] = field(default_factory=set)


def without_declaration(text: str) -> str:
    """It may name an encoding that the text no longer has. The lines keep their numbers."""
    if declaration := _DECLARATION.match(text):
        return "\n" * declaration[0].count("\n") + text[declaration.end() :]
    return text


def checked(name: str, text: str) -> Document:
    """Expat gives the line of an error, and stops entities that multiply."""
    document = Document(without_declaration(text).replace("\r\n", "\n").replace("\r", "\n"))
    open_elements: list[str] = []
    names: set[str] = set()

    def start(element: str, attributes: dict[str, str]) -> None:
        if not open_elements:
            namespace, _, local = element.rpartition(" ")
            document.root = namespace, local
        names.add(element)
        names.update(attributes)
        open_elements.append(element)
        limits.refuse_nesting(name, len(open_elements))

    def declare(entity: str, _: object, value: str | None, *rest: object) -> None:
        if value is None:
            raise BadInput(
                f"{name}, line {parser.CurrentLineNumber}: the entity {quoted(entity)} stands for "
                "another file, and none is ever fetched. Write its text into this file."
            )

    parser = expat.ParserCreate("utf-8", " ")
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.EntityDeclHandler = declare
    parser.StartNamespaceDeclHandler = lambda prefix, iri: document.prefixes.setdefault(
        prefix or "", iri or ""
    )
    try:
        parser.Parse(document.text.encode(errors="replace"), True)
    except expat.ExpatError as error:
        if re.search("<!doctype html|<html", text[:1000], re.IGNORECASE):
            raise foreign.web_page(name) from None
        raise foreign.unsound(name, error.lineno, "XML", expat.ErrorString(error.code)) from None
    document.namespaces = {each.rpartition(" ")[0] for each in names}
    return document
