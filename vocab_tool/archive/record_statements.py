"""Records as statements, and back. Everything about a record is in its own description."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from vocab_tool.archive.records import (
    Date,
    FindingAid,
    Identifier,
    Kind,
    Media,
    Note,
    PassedTag,
    Record,
    Rights,
    Tag,
    Term,
    in_tree_order,
)
from vocab_tool.model import namespaces as ns
from vocab_tool.model.namespaces import ARDO, DC, DCTERMS, PAV, SYS, XSD
from vocab_tool.model.terms import TRUE, Blank, Description, Graph, Literal, Pair, integer, sort_key
from vocab_tool.model.terms import Term as Value

PREFIXES = {
    "ardo": ARDO,
    "dc": DC,
    "dcterms": DCTERMS,
    "foaf": ns.FOAF,
    "pav": PAV,
    "rdfs": ns.RDFS,
    "sys": SYS,
    "xsd": XSD,
}
FINDING_AID = SYS + "FindingAid"
BELONGS_TO = ARDO + "belongs_to"
TAGGED_WITH = ARDO + "tagged_with"
MEDIA_CLASSES = {
    "scan": ARDO + "Scan",
    "photo": ARDO + "Archival_Photo",
    "film": ARDO + "Film",
    "video": ARDO + "Video",
    "audio": ARDO + "Audio",
}
_FIRST_PARENT = SYS + "firstParent"
_POSITION = SYS + "position"
_WITHHELD = SYS + "withheld"
_LOCATED_IN = ARDO + "located_in"
_MULTIMEDIA = ARDO + "provides_multimedia"
_MENTIONS = ARDO + "mentions"
_SIGNATURE: Pair = (ns.TYPE, ARDO + "Signature")
_PERSON: Pair = (ns.TYPE, ns.FOAF + "Person")
_KINDS = {kind.value: kind for kind in Kind}
_MEDIA_KINDS = {iri: kind for kind, iri in MEDIA_CLASSES.items()}
# The form of a field that is no plain text: an IRI, or a literal with this datatype.
_IRI, _FLAG, _MOMENT = "IRI", XSD + "boolean", XSD + "dateTime"


@dataclass
class _Fields:
    """Fields that hold one value each, with their properties."""

    properties: Mapping[str, str]
    forms: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._named = {p: (name, self.forms.get(name, "")) for name, p in self.properties.items()}

    def pairs(self, source: object) -> list[Pair]:
        return [
            (p, TRUE if form == _FLAG else value if form == _IRI else Literal(value, "", form))
            for p, (name, form) in self._named.items()
            if (value := getattr(source, name))
        ]

    def read(self, pairs: Iterable[Pair]) -> tuple[dict[str, Any], list[Pair]]:
        """The fields, and the pairs that are none of them. Of two values the first counts."""
        taken: dict[str, Any] = {}
        rest: list[Pair] = []
        for pair in pairs:
            name, form = self._named.get(pair[0], ("", ""))
            if not name or not _has_form(pair[1], form):
                rest.append(pair)
            elif name in taken:
                taken[name], second = sorted([taken[name], pair[1]], key=sort_key)
                rest.append((pair[0], second))
            else:
                taken[name] = pair[1]
        return {n: v if type(v) is str else v == TRUE or v.text for n, v in taken.items()}, rest


def _has_form(value: Value, form: str) -> bool:
    if form == _IRI:
        return isinstance(value, str) and not value.startswith("_:")
    if form == _FLAG:
        return value == TRUE
    return isinstance(value, Literal) and value.datatype == form and not value.lang


_TEXT_AND_KIND = {"text": ns.LABEL, "kind": SYS + "kind"}
_INTERNAL = {"internal": SYS + "internal"}
_STAMP = {
    "concept": SYS + "concept",
    "by": SYS + "by",
    "on": PAV + "createdOn",
    "version_id": SYS + "versionId",
    "chosen_by": SYS + "chosenBy",
    "via": SYS + "via",
}
_NODES: dict[type, _Fields] = {
    Date: _Fields({**_TEXT_AND_KIND, "start": SYS + "start", "end": SYS + "end"}),
    Identifier: _Fields(_TEXT_AND_KIND),
    Note: _Fields({**_TEXT_AND_KIND, **_INTERNAL}, {"internal": _FLAG}),
    Rights: _Fields(
        {"text": ns.LABEL, "licence": DCTERMS + "license", "covers": SYS + "covers"},
        {"licence": _IRI},
    ),
    Term: _Fields(
        {
            **_TEXT_AND_KIND,
            "identifier": ns.IDENTIFIER,
            **{name: SYS + name for name in ("role", "source", "authority", "concept", "inline")},
            **_INTERNAL,
        },
        {"authority": _IRI, "concept": _IRI, "inline": _FLAG, "internal": _FLAG},
    ),
    Media: _Fields(
        {"address": SYS + "address", "title": DC + "title", "role": SYS + "role", **_INTERNAL},
        {"internal": _FLAG},
    ),
    Tag: _Fields(
        {**_STAMP, "replaces": DCTERMS + "replaces"},
        {"concept": _IRI, "on": _MOMENT, "replaces": _IRI},
    ),
    PassedTag: _Fields(
        {**_STAMP, "to": SYS + "passedTo"}, {"concept": _IRI, "on": _MOMENT, "to": _IRI}
    ),
}
_RECORD = _Fields(
    {
        "title": DC + "title",
        "level": SYS + "level",
        "source_id": SYS + "sourceId",
        "container": SYS + "container",
        "description": DC + "description",
        "abstract": DCTERMS + "abstract",
        "access": DCTERMS + "accessRights",
        "web_address": ARDO + "findsystem",
        "media_type": ARDO + "type_of_media",
        "public_iri": SYS + "publicIri",
        **_INTERNAL,
    },
    {"web_address": _IRI, "public_iri": _IRI, "internal": _FLAG},
)
# Fields that hold several values: the property, and the class of a value.
_SETS: dict[str, tuple[str, type]] = {
    "identifiers": (SYS + "identifier", Identifier),
    "dates": (SYS + "date", Date),
    "notes": (SYS + "note", Note),
    "creators": (ARDO + "has_record_provenance", Term),
    "repositories": (SYS + "repository", Term),
    "extents": (DCTERMS + "extent", str),
    "materials": (DCTERMS + "medium", str),
    "languages": (DC + "language", str),
    "rights": (SYS + "rights", Rights),
    "terms": (SYS + "term", Term),
    "tags": (SYS + "tag", Tag),
    "untagged": (SYS + "untagged", Tag),
    "passed": (SYS + "formerTag", PassedTag),
    "drawn_from": (SYS + "drawnFrom", str),
}
_SET_OF = {p: (name, node) for name, (p, node) in _SETS.items()} | {_MENTIONS: ("terms", Term)}
_AID = _Fields(
    {
        "identifier": ns.IDENTIFIER,
        "title": ns.TITLE,
        "language": DC + "language",
        "agency": DC + "publisher",
        "web_address": ns.FOAF + "page",
        "comment": ns.COMMENT,
        "source_file": SYS + "sourceFile",
        "source_format": SYS + "sourceFormat",
        "imported_by": SYS + "by",
        "imported_on": PAV + "importedOn",
        "imported_with": SYS + "software",
    },
    {"imported_on": _MOMENT, "web_address": _IRI},
)


def described(record: Record) -> Description:
    pairs = _RECORD.pairs(record)
    pairs += [(ns.TYPE, record.kind.value), (_POSITION, integer(record.position))]
    pairs += [(BELONGS_TO, parent) for parent in record.parents]
    pairs += [(TAGGED_WITH, tag.concept) for tag in record.tags]
    if len(record.parents) > 1:
        pairs.append((_FIRST_PARENT, record.parents[0]))
    if record.signature:
        label = (ns.LABEL, Literal(record.signature))
        pairs.append((_LOCATED_IN, Blank(frozenset([_SIGNATURE, label]))))
    for position, media in enumerate(record.media, start=1):
        placed = (ns.TYPE, MEDIA_CLASSES[media.kind]), (_POSITION, integer(position))
        pairs.append((_MULTIMEDIA, _node(media, *placed)))
    for name, (predicate, node) in _SETS.items():
        for value in getattr(record, name):
            if node is str:
                pairs.append((predicate, Literal(value)))
            elif name == "terms" and value.kind == "person":
                pairs.append((_MENTIONS, _node(value, _PERSON)))
            else:
                pairs.append((predicate, _node(value)))
    return record.other.union(pairs)


def record_of(iri: str, pairs: Description) -> Record | None:
    """None for what has none of ArDO's classes of record."""
    kinds = sorted(v for p, v in pairs if p == ns.TYPE and isinstance(v, str) and v in _KINDS)
    if not kinds:
        return None
    fields, rest = _RECORD.read(pairs - {(ns.TYPE, kinds[0])})
    sets: dict[str, list[Any]] = {}
    other = frozenset(pair for pair in rest if not _take(*pair, fields, sets))
    first = sets.pop(_FIRST_PARENT, ())
    fields["parents"] = tuple(sorted(sets.pop(BELONGS_TO, ()), key=lambda p: (p not in first, p)))
    fields["media"] = tuple(media for _, media in sorted(sets.pop(_MULTIMEDIA, ())))
    # `tagged_with` decides, so that a tag can be added or removed by hand in one line.
    stamped = {tag.concept: tag for tag in sorted(sets.get("tags", ()))}
    sets["tags"] = [stamped.get(concept) or Tag(concept) for concept in sets.pop(TAGGED_WITH, ())]
    fields |= {name: tuple(sorted(found)) for name, found in sets.items()}
    return Record(iri, _KINDS[kinds[0]], other=other, **fields)


def header(aid: FindingAid) -> Description:
    marks = ((_WITHHELD, Literal(mark)) for mark in aid.withheld)
    return aid.other.union([(ns.TYPE, FINDING_AID), *_AID.pairs(aid), *marks])


def graph_of_aid(aid: FindingAid) -> Graph:
    """In the order of the file: the finding aid, its records, anything else."""
    records = {record.iri: described(record) for record in aid.records}
    return {aid.iri: header(aid), **records, **dict(sorted(aid.foreign.items()))}


def aid_of(name: str, graph: Mapping[str, Description]) -> FindingAid:
    typed: Pair = (ns.TYPE, FINDING_AID)
    iri = min((s for s in graph if typed in graph[s]), default=f"urn:systematics:records:{name}")
    fields, rest = _AID.read(graph.get(iri, frozenset()) - {typed})
    marks = {v.text: (p, v) for p, v in rest if p == _WITHHELD and isinstance(v, Literal)}
    fields |= {"withheld": tuple(sorted(marks)), "other": frozenset(rest) - set(marks.values())}
    found = {s: None if s[:2] == "_:" else record_of(s, graph[s]) for s in graph if s != iri}
    records = in_tree_order(filter(None, found.values()))
    foreign = {subject: graph[subject] for subject, record in found.items() if not record}
    return FindingAid(name, iri, records, foreign=foreign, **fields)


@lru_cache(maxsize=4096, typed=True)
def _node(value: tuple[object, ...], *more: Pair) -> Blank:
    return Blank(frozenset([*_NODES[type(value)].pairs(value), *more]))


@lru_cache(maxsize=4096)
def _from_node(node: type, pairs: Description) -> Any:
    """None if the node says more or less than we would, so that it is kept as it is."""
    fields, rest = _NODES[node].read(pairs)
    try:
        return None if rest else node(**fields)
    except TypeError:
        return None


def _take(predicate: str, value: Value, fields: dict[str, Any], sets: dict[str, list[Any]]) -> bool:
    """Put a statement where it belongs, if we know it."""
    key = predicate
    found: object = None
    if predicate in _SET_OF:
        key, node = _SET_OF[predicate]
        if node is str:
            found = value.text if isinstance(value, Literal) and _has_form(value, "") else None
        elif isinstance(value, Blank):
            found = _from_node(node, value.pairs - {_PERSON})
    elif predicate in (BELONGS_TO, TAGGED_WITH, _FIRST_PARENT) and _has_form(value, _IRI):
        found = value
    elif predicate == _MULTIMEDIA and isinstance(value, Blank):
        found = _media(value.pairs)
    elif predicate == _POSITION and (number := _number(value)) is not None:
        fields["position"] = min(number, fields.get("position", number))
        return True
    elif predicate == _LOCATED_IN and isinstance(value, Blank) and "signature" not in fields:
        match list(value.pairs - {_SIGNATURE}):
            case [(ns.LABEL, Literal(text, "", ""))]:
                fields["signature"] = text
                return True
    if found is not None:
        sets.setdefault(key, []).append(found)
    return found is not None


def _media(pairs: Description) -> tuple[int, Media] | None:
    kinds = [_MEDIA_KINDS.get(str(value)) for p, value in pairs if p == ns.TYPE]
    positions = [_number(value) or 0 for p, value in pairs if p == _POSITION]
    media = _from_node(Media, frozenset(p for p in pairs if p[0] not in (ns.TYPE, _POSITION)))
    if media and len(kinds) == 1 and kinds[0]:
        return min(positions, default=0), media._replace(kind=kinds[0])
    return None


def _number(value: Value) -> int | None:
    is_number = isinstance(value, Literal) and value.text.isdecimal() and len(value.text) < 19
    return int(value.text) if isinstance(value, Literal) and is_number else None
