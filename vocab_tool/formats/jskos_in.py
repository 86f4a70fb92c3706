"""JSKOS as statements: one object, a list of them, or one on each line."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from vocab_tool.errors import BadInput
from vocab_tool.formats import foreign, tally
from vocab_tool.formats import jskos_fields as fields
from vocab_tool.formats.jskos_fields import FIELDS, Shape
from vocab_tool.model import limits
from vocab_tool.model import namespaces as ns
from vocab_tool.model.blanks import fold
from vocab_tool.model.labels import caseless
from vocab_tool.model.terms import TRUE, Literal, Term, usual_case
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.turtle_reader import Raw, bracket_depth

# Where an object stands in the file, and the object.
Record = tuple[str, Any]

_CONTEXT = re.compile(r"https?://gbv\.github\.io/jskos/")
_BETWEEN = re.compile(r"[\s\x1e\ufeff]*")
_SIGNS = frozenset({"prefLabel", "topConcepts", "inScheme", "from"})
_LISTS = ("schemes", "concepts", "mappings")
_OF_CONCEPTS = frozenset({"broader", "narrower", "ancestors", "topConcepts", "concepts"})
_BUNDLES = ("memberSet", "memberList", "memberChoice")
_NO_CONCEPTS = frozenset({ns.CONCEPT_SCHEME, ns.COLLECTION, ns.ORDERED_COLLECTION})
_DATES = {
    "dateTime": r"-?\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?",
    "date": r"-?\d{4}-\d\d-\d\d(Z|[+-]\d\d:\d\d)?",
    "gYearMonth": r"-?\d{4}-\d\d",
    "gYear": r"-?\d{4}",
}
_SURROGATE = re.compile("[\ud800-\udfff]")


def records(name: str, text: str, *, has_context: bool = False) -> list[Record] | None:
    """None if it is JSON-LD. With a context of the user's, JSKOS that names one is that too."""
    limits.refuse_nesting(name, bracket_depth(text))
    values = list(_values(name, text))
    found: list[Record] = []
    for line, value in values:
        if isinstance(value, list):
            lead = f"line {line}, " if len(values) > 1 else ""
            found += ((f"{lead}record {n}", each) for n, each in enumerate(value, 1))
        else:
            found.append((f"line {line}", value))
    objects = [value for _, value in found if isinstance(value, dict)]
    linked = (each for each in objects if has_context or not _names_jskos(each))
    if any(key.startswith("@") for each in linked for key in each):
        if len(values) == 1:
            return None
    elif any(map(_is_jskos, objects)):
        return found
    raise foreign.other_json(name, objects[0] if objects else None)


def statements(name: str, found: list[Record], base: str, remarks: list[str]) -> Raw:
    reader = _Reader(name, found, base)
    for reader.place, value in found:
        reader.record(value)
    raw = {subject: list(dict.fromkeys(pairs)) for subject, pairs in reader.raw.items()}
    shared = reader.joined_by_notation()
    parts = [tally.outcome(fold(raw))]
    parts += (counted(number, noun) for noun, number in sorted(reader.others.items()))
    remarks.append(f"Read {name} as JSKOS. {counted(len(found), 'record')}: {', '.join(parts)}.")
    if reader.repeated:
        remarks.append(f"Records with one uri were joined: {tally.by_number(reader.repeated)}.")
    if shared:
        remarks.append(
            f"Notations that stand under several parents: {listed(map(quoted, shared))}. Each "
            'became one concept; a "uri" for each keeps them apart.'
        )
    if reader.left_out:
        remarks.append(f"Left out of {name}: {tally.by_number(reader.left_out)}.")
    return raw


def date_type(text: str) -> str:
    """Empty if the text is no date."""
    return next((ns.XSD + kind for kind, form in _DATES.items() if re.fullmatch(form, text)), "")


def _values(name: str, text: str) -> Iterator[tuple[int, Any]]:
    """Numbers stay as they are written: the notation 1.10 is not 1.1."""
    decoder = json.JSONDecoder(parse_float=_Number, parse_int=_Number, object_pairs_hook=_Object)
    at, line, counted_to = 0, 1, 0
    while (gap := _BETWEEN.match(text, at)) and gap.end() < len(text):
        line, counted_to = line + text.count("\n", counted_to, gap.end()), gap.end()
        try:
            value, at = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise foreign.unsound(name, error.lineno, "JSON", error.msg) from None
        yield line, value


class _Number(str):
    __slots__ = ()


class _Object(dict[str, Any]):
    """`twice` are keys that it has more than once, of which JSON keeps the last."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.twice = [key for key, value in pairs if self[key] is not value and self[key] != value]


def _names_jskos(value: dict[str, Any]) -> bool:
    context = value.get("@context")
    return isinstance(context, str) and _CONTEXT.match(context) is not None


def _is_jskos(value: dict[str, Any]) -> bool:
    if "id" in value and "uri" not in value and "notation" not in value:
        return False
    inner = (each for key in _LISTS for each in _members(value.get(key)))
    return (
        not _SIGNS.isdisjoint(value)
        or {"uri", "notation"} <= value.keys()
        or any(isinstance(each, dict) and _is_jskos(each) for each in inner)
    )


def _members(value: Any) -> list[Any]:
    """A null at the end of a list says that there are more."""
    return [each for each in (value if isinstance(value, list) else [value]) if each is not None]


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    """The record, and the concepts inside it."""
    for each in _members(value):
        if isinstance(each, dict):
            yield each
            for key in _OF_CONCEPTS.union(_LISTS).intersection(each):
                yield from _objects(each[key])


def _uri(value: Any) -> str:
    uri = value.get("uri") if isinstance(value, dict) else value
    return uri.strip() if isinstance(uri, str) else ""


def _notation(value: dict[str, Any]) -> str:
    return next((each for each in _members(value.get("notation")) if isinstance(each, str)), "")


def _with_numbers(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_numbers(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_with_numbers, value))
    if isinstance(value, _Number):
        return int(value) if re.fullmatch(r"-?\d{1,18}", value) else float(value)
    return value


class _Reader:
    def __init__(self, name: str, found: list[Record], base: str) -> None:
        self.name, self.base, self.place = name, base, ""
        self.raw: Raw = defaultdict(list)
        self.left_out: Counter[str] = Counter()
        self.others: Counter[str] = Counter()
        uris = Counter(_uri(value) for _, value in found)
        self.repeated = Counter({uri: n for uri, n in uris.items() if uri and n > 1})
        self._by_notation: dict[str, set[str]] = defaultdict(set)
        self._schemes: set[str] = set()
        # The concepts that only a notation names somewhere: that notation, and the last such place.
        self._coded: dict[str, tuple[str, str]] = {}
        for each in _objects([value for _, value in found]):
            if _uri(each):
                self._by_notation[_notation(each)].add(_uri(each))
            homes = (*_members(each.get("inScheme")), *_members(each.get("topConceptOf")))
            self._schemes.update(filter(None, map(_uri, homes)))

    def record(self, value: Any) -> None:
        if value is None:
            return
        if not isinstance(value, dict):
            raise self._bad("this is no object in braces, so it is no JSKOS record.")
        if "from" in value and "to" in value:
            self.others["mapping"] += self._mapping(value)
        elif not _uri(value) and not value.keys().isdisjoint((*_LISTS, "topConcepts")):
            for key, inner in value.items():
                if key in (*_LISTS, "topConcepts"):
                    for each in _members(inner):
                        self.record(each)
                else:
                    self._leave_out(key)
        elif self._is_scheme(value):
            self.others["scheme"] += 1
            self.raw[self._node(value)].append((ns.TYPE, ns.CONCEPT_SCHEME))
        elif _NO_CONCEPTS.isdisjoint(map(_uri, _members(value.get("type")))):
            self.raw[self._node(value, is_concept=True)].append((ns.TYPE, ns.CONCEPT))
        else:
            self.others["collection"] += 1
            self._node(value)

    def joined_by_notation(self) -> list[str]:
        """The notations that are nested in several concepts. One with two labels is refused."""
        for iri, (code, place) in self._coded.items():
            self.place = place
            first: dict[str, str] = {}
            for predicate, label in self.raw[iri]:
                if predicate == ns.PREF_LABEL and isinstance(label, Literal):
                    other = first.setdefault(label.lang, label.text)
                    if caseless(other) != caseless(label.text):
                        raise self._bad(
                            f"{quoted(other)} and {quoted(label.text)} share the notation "
                            f'{quoted(code)}. Each needs a "uri" or a notation of its own.'
                        )
        below = Counter(v for pairs in self.raw.values() for p, v in set(pairs) if p == ns.NARROWER)
        return [code for iri, (code, _) in self._coded.items() if below[iri] > 1]

    def _is_scheme(self, value: dict[str, Any]) -> bool:
        return (
            ns.CONCEPT_SCHEME in _members(value.get("type"))
            or _uri(value) in self._schemes
            or not value.keys().isdisjoint(("topConcepts", "concepts", "namespace", "uriPattern"))
        )

    def _node(self, value: dict[str, Any], *, is_concept: bool = False) -> str:
        subject = self._iri(_uri(value)) if _uri(value) else self._unnamed(value, is_concept)
        pairs = self.raw[subject]
        if twice := getattr(value, "twice", ()):
            raise self._bad(f"the field {quoted(twice[0])} is there twice.")
        for key, inner in value.items():
            if key in FIELDS:
                pairs += [(FIELDS[key][0], term) for term in self._terms(key, inner)]
            elif key == "concepts":
                for iri in self._terms_of_set(key, inner):
                    self.raw[iri].append((ns.IN_SCHEME, subject))
            elif key == "mappings":
                for each in _members(inner):
                    self._mapping(each, subject)
            elif key == "memberSet":
                pairs += [(ns.MEMBER, iri) for iri in self._terms_of_set(key, inner)]
            elif key != "uri":
                self._leave_out(key)
        if not _members(value.get("broader")):
            nearest = [v for p, v in pairs if p == ns.BROADER_TRANSITIVE][:1]
            pairs += [(ns.BROADER, parent) for parent in nearest if "ancestors" in value]
        return subject

    def _unnamed(self, value: dict[str, Any], is_concept: bool) -> str:
        if not is_concept:
            return f"_:n{len(self.raw)}"
        code = _notation(value)
        if not code:
            raise self._bad('a concept has no "uri" and no "notation", so nothing can name it.')
        known = self._by_notation[code] - self._schemes
        if len(known) > 1:
            raise self._bad(f'the notation {quoted(code)} fits several concepts, and has no "uri".')
        iri = self._iri(min(known, default=self.base + quote(code.encode(errors="replace"), "")))
        self._coded[iri] = code, self.place
        return iri

    def _terms(self, key: str, value: Any) -> Iterator[Term]:
        shape = FIELDS[key][1]
        if value is None:
            return
        if shape is Shape.SET:
            yield from self._terms_of_set(key, value)
        elif shape is Shape.JSON:
            text = json.dumps(_with_numbers(value), sort_keys=True, separators=(",", ":"))
            yield Literal(text, datatype=fields.JSON)
        elif shape is Shape.TRUTH:
            if str(value).lower() not in ("true", "false"):
                raise self._misshapen(key)
            yield from [TRUE] if str(value).lower() == "true" else []
        elif shape in (Shape.LABEL, Shape.TEXTS):
            if twice := getattr(value, "twice", ()):
                raise self._bad(f"{quoted(key)} has the language {quoted(twice[0])} twice.")
            languages = value if isinstance(value, dict) else {fields.NO_LANGUAGE: value}
            for tag, texts in languages.items():
                lang = "" if tag == fields.NO_LANGUAGE else usual_case(tag)
                # A range such as "en-" only says that there are more languages.
                if not tag.endswith("-"):
                    yield from (Literal(text, lang) for text in self._strings(key, texts))
        elif shape in (Shape.IRI, Shape.IRIS):
            for text in self._strings(key, value):
                yield ns.SKOS + text if text in ("Concept", "ConceptScheme") else self._iri(text)
        else:
            for text in self._strings(key, value):
                yield Literal(text, datatype=date_type(text) if shape is Shape.DATE else "")

    def _terms_of_set(self, key: str, value: Any) -> Iterator[str]:
        for each in _members(value):
            if isinstance(each, str) and each.strip():
                yield self._iri(each.strip())
            elif not isinstance(each, dict):
                raise self._bad(f"{quoted(key)} must be {Shape.SET.value}.")
            elif each:
                is_concept = key in _OF_CONCEPTS
                iri = self._node(each, is_concept=is_concept or key == "related")
                if is_concept and (each.get("prefLabel") or key == "concepts"):
                    self.raw[iri].append((ns.TYPE, ns.CONCEPT))
                yield iri

    def _strings(self, key: str, value: Any) -> Iterator[str]:
        for each in _members(value):
            if not isinstance(each, str):
                raise self._misshapen(key)
            if _SURROGATE.search(each):
                raise self._bad(f"{quoted(key)} has an escape that is half a character.")
            if each:
                yield str(each)

    def _iri(self, text: str) -> str:
        if not re.match(r"[A-Za-z][\w+.-]*:", text) or _SURROGATE.search(text):
            shown = _SURROGATE.sub("?", text)
            raise self._bad(f"{quoted(shown)} is no full address, like https://example.org/1.")
        return str(text)

    def _mapping(self, value: Any, subject: str = "") -> bool:
        """SKOS has no mapping to a combination of concepts, nor to none."""
        if not isinstance(value, dict):
            raise self._bad(f'"mappings" must be {Shape.SET.value}.')
        sources = self._side(value["from"]) if "from" in value else [subject]
        targets = self._side(value.get("to"))
        if not (sources and targets):
            self.left_out["mappings that are not between single concepts"] += 1
            return False
        kinds = [kind for kind in _members(value.get("type")) if kind in fields.MATCHES]
        for source in sources:
            self.raw[source] += [((kinds or fields.MATCHES[-1:])[0], iri) for iri in targets]
        for key in value.keys() - {"from", "to", "type", "fromScheme", "toScheme"}:
            self._leave_out(key, " of a mapping")
        return True

    def _side(self, bundle: Any) -> list[str]:
        if not isinstance(bundle, dict):
            return []
        for key in _BUNDLES:
            uris = list(map(_uri, _members(bundle.get(key))))
            if uris and all(uris) and (len(uris) == 1 or key == "memberChoice"):
                return list(map(self._iri, uris))
        return []

    def _leave_out(self, key: str, whose: str = "") -> None:
        if key not in ("@context", fields.STAMP):
            self.left_out[f"the field {quoted(_SURROGATE.sub('?', key))}{whose}"] += 1

    def _misshapen(self, key: str) -> BadInput:
        return self._bad(f"{quoted(key)} must be {FIELDS[key][1].value}.")

    def _bad(self, cause: str) -> BadInput:
        return BadInput(f"{self.name}, {self.place}: {cause} Mend it and try again.")
