"""Reading RDF as it is found in the wild. Nothing is ever fetched from the network."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

import pyoxigraph as ox

from vocab_tool.errors import BadInput
from vocab_tool.formats import ardo, foreign, jskos_in, json_ld, rdf_xml
from vocab_tool.formats.source import Source
from vocab_tool.model import limits
from vocab_tool.model.blanks import fold
from vocab_tool.model.terms import LANGUAGE_TAG, Graph, Literal, Pair, Term, usual_case
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.turtle_reader import Raw, bracket_depth, collect, comments, syntax_message
from vocab_tool.storage.turtle_writer import is_prefix_name

_JSON_SUFFIXES = (".jsonld", ".json", ".ndjson", ".jsonl")
SUFFIXES = frozenset(
    {".ttl", ".turtle", ".n3", ".nt", ".nq", ".trig", ".rdf", ".owl", ".xml", *_JSON_SUFFIXES}
)
_XML = re.compile(
    r"<(?:\?xml|!--|(?i:!DOCTYPE)|[\w.-]+(?::[\w.-]+)?\s+[\w:.-]+\s*=|[\w.-]*:?RDF>)"
    # A bare tag is also an IRI in Turtle, so it takes an attribute or an end tag further on.
    r"|(?:<[\w:.-]+>\s*){1,20}<(?:[\w:.-]+\s+[\w:.-]+\s*=|!--|([\w:.-]+)>[^<]*</\1>)"
)
_JSON = re.compile(r"\{\s*[\"}]|\[\s*\{")
_TURTLE = re.compile(
    r"(\s*+#[^\n]*+\n)*+\s*+(@prefix\b|@base\b|(?i:prefix\s+\S*:\s*<|base\s*<)|(<[^<>\n]*>|_:\S+)\s*(<|a\s))"
)
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`\x7f-\x9f]|%(?![0-9A-Fa-f]{2})')


@dataclass
class Parsed:
    """The statements of one or more files, as written."""

    raw: Raw = field(default_factory=dict)
    prefixes: dict[str, str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def graph(self) -> Graph:
        return fold(self.raw)


def syntax_of(text: str) -> str | None:
    """`xml`, `json` or `turtle`, going by how the text begins."""
    start = text[:100_000].lstrip()
    patterns = (("xml", _XML), ("json", _JSON), ("turtle", _TURTLE))
    return next((name for name, pattern in patterns if pattern.match(start)), None)


def is_rdf(source: Source) -> bool:
    """The content counts for more than the extension."""
    if source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return False
    return syntax_of(source.start().decode("latin-1")) is not None or source.suffix in SUFFIXES


def parse(sources: Sequence[Source], base: str, context: Source | None = None) -> Parsed:
    """Relative IRIs are resolved against `base`. `context` stands in for a remote JSON-LD one."""
    parsed = Parsed()
    for number, source in enumerate(sources):
        foreign.refuse_known(source)
        text = ardo.with_mended_namespaces(source.text(parsed.remarks))
        raw, prefixes = _parse_text(source.name, text, base, context, parsed)
        if _uses(raw, base) and not _mentions(text, base):
            parsed.remarks.append(f"{source.name} has relative IRIs. They were put under {base}.")
        for subject, pairs in _kept_apart(raw, number) if number else raw.items():
            parsed.raw.setdefault(subject, []).extend(pairs)
        for name, namespace in prefixes.items():
            if is_prefix_name(name) and _is_valid(namespace):
                parsed.prefixes.setdefault(name, namespace)
    return parsed


def _parse_text(
    name: str, text: str, base: str, context: Source | None, parsed: Parsed
) -> tuple[Raw, dict[str, str]]:
    syntax = syntax_of(text)
    prefixes: dict[str, str] = {}
    if syntax == "xml":
        text, prefixes = rdf_xml.checked(name, text)
        forms = [ox.RdfFormat.RDF_XML]
    elif syntax == "json" or (syntax is None and name.lower().endswith(_JSON_SUFFIXES)):
        if records := jskos_in.records(name, text, has_context=context is not None):
            raw = jskos_in.statements(name, records, base, parsed.remarks)
            return _repaired(name, raw, parsed.remarks), {}
        text = json_ld.checked(name, text, context)
        forms = [ox.RdfFormat.JSON_LD]
    else:
        text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
        parsed.comments += comments(text)
        limits.refuse_nesting(name, bracket_depth(text))
        forms = [ox.RdfFormat.TRIG, ox.RdfFormat.N_QUADS]
    try:
        exact = rdf_xml.with_literals_spelt_out(text) if syntax == "xml" else text
        raw, bound, tidy = _first_that_parses(exact, forms, base)
    except SyntaxError as error:
        if syntax != "xml":
            raise BadInput(f"{syntax_message(error, name, text)}\nMend it and try again.") from None
        raw, bound, tidy = rdf_xml.parse_forgivingly(name, text, base), {}, False
    except BadInput as error:
        raise BadInput(f"{name}: {error}") from None
    except MemoryError:
        raise BadInput(
            f"{name}: a single value is larger than the limit of 16 MB. Shorten it."
        ) from None
    return raw if tidy else _repaired(name, raw, parsed.remarks), prefixes | bound


def _first_that_parses(
    text: str, forms: Sequence[ox.RdfFormat], base: str
) -> tuple[Raw, dict[str, str], bool]:
    """Also says whether the strict parser took it. That one skips bad IRIs in JSON-LD silently."""
    data = text.encode(errors="replace")
    errors = []
    for form in forms:
        for lenient in (True,) if form == ox.RdfFormat.JSON_LD else (False, True):
            try:
                parser = ox.parse(data, form, base_iri=base, lenient=lenient)
                return collect(parser), parser.prefixes, not lenient
            except SyntaxError as error:
                errors.append(error)
    raise errors[min(1, len(errors) - 1)]


def _repaired(name: str, raw: Raw, remarks: list[str]) -> Raw:
    """Make valid what only a lenient parser takes: IRIs with spaces, tags such as en_US."""
    iris: dict[str, str] = {}
    tags: dict[str, str] = {}

    def iri(found: str) -> str:
        if found not in iris:
            iris[found] = found if found.startswith("_:") else _valid_iri(name, found)
        return iris[found]

    def term(value: Term) -> Term:
        if not isinstance(value, Literal):
            return iri(str(value))
        if value.lang not in tags:
            tags[value.lang] = usual_case(value.lang.strip().replace("_", "-"))
            if tags[value.lang] and not LANGUAGE_TAG.fullmatch(tags[value.lang]):
                raise BadInput(
                    f"{name}: {quoted(value.lang)}, on {quoted(value.text)}, is not a "
                    "language tag. "
                    "Write one like en or pt-BR."
                )
        return Literal(value.text, tags[value.lang], value.datatype and iri(value.datatype))

    mended: Raw = {}
    for subject, pairs in raw.items():
        mended.setdefault(iri(subject), []).extend((iri(p), term(value)) for p, value in pairs)
    for noun, table in (("IRI", iris), ("language tag", tags)):
        if changed := [f"{quoted(old)} is now {new}" for old, new in table.items() if old != new]:
            remarks.append(
                f"{name}: repaired {counted(len(changed), noun)}: {listed(changed, most=3)}."
            )
    return mended


def _valid_iri(name: str, found: str) -> str:
    if _is_valid(found):
        return found
    mended = _NOT_IN_IRI.sub(lambda match: quote(match[0], safe=""), found.strip())
    if not _is_valid(mended):
        head, mark, fragment = mended.replace("[", "%5B").replace("]", "%5D").partition("#")
        mended = head + mark + fragment.replace("#", "%23")
    if not _is_valid(mended):
        raise BadInput(f"{name}: {quoted(found)} is not an IRI. Mend it and try again.")
    return mended


def _is_valid(iri: str) -> bool:
    try:
        ox.NamedNode(iri)
    except ValueError:
        return False
    return True


def _uses(raw: Raw, base: str) -> bool:
    return any(subject.startswith(base) for subject in raw)


def _mentions(text: str, base: str) -> bool:
    """Whether the file spells out the base's host, so that its IRIs there need not be relative."""
    return "/".join(base.split("/")[:3]).rstrip("#") in text.replace("\\/", "/")


def _kept_apart(raw: Raw, number: int) -> Iterator[tuple[str, list[Pair]]]:
    """Two files may use one label for different blank nodes."""

    def own(iri: str) -> str:
        return f"{iri}-file{number}" if iri.startswith("_:") else iri

    for subject, pairs in raw.items():
        yield own(subject), [(p, own(v) if isinstance(v, str) else v) for p, v in pairs]
