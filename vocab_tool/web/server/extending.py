"""Reconciliation's data extension: the facts of a match that OpenRefine can add as columns."""

from collections.abc import Iterator
from itertools import islice

from pydantic import BaseModel

from vocab_tool.errors import BadInput
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.concept import concept_of
from vocab_tool.model.hierarchy import paths
from vocab_tool.model.languages import primary
from vocab_tool.model.terms import Literal, language_tag, links, literals
from vocab_tool.model.versions import final_successors
from vocab_tool.model.wording import listed, quoted
from vocab_tool.web.server.live import Served
from vocab_tool.web.site.edition import Edition

Cell = dict[str, str]
_MOST_PATHS = 20
_TEXTS = {
    "prefLabel": "preferred label",
    "altLabel": "alternative labels",
    "definition": "definition",
    "scopeNote": "scope note",
}
_CONCEPTS = {
    "broader": "broader concept",
    "narrower": "narrower concepts",
    "related": "related concepts",
    "replacedBy": "replaced by",
}
_MATCHES = {ns.local_id(predicate): kind for kind, predicate in ns.MATCHES.items()}
NAMES = {
    **_CONCEPTS,
    "notation": "notation",
    **_TEXTS,
    "path": "place in the hierarchy",
    "iri": "IRI",
    "mappings": "all mappings",
    **{key: f"{kind} match" for key, kind in _MATCHES.items()},
    "sameAs": "same as",
}
SETTINGS = [
    {
        "name": "lang",
        "label": "Language",
        "type": "text",
        "default": "",
        "help_text": "A tag such as de. Leave it empty for the scheme's own language.",
    }
]


class _Settings(BaseModel):
    lang: str = ""


class _Column(BaseModel):
    id: str
    settings: _Settings | None = None

    @property
    def key(self) -> str:
        return self.id.partition("@")[0]

    @property
    def lang(self) -> str | None:
        tag = (self.settings.lang.strip() if self.settings else "") or self.id.partition("@")[2]
        return language_tag(tag) if tag else None


class Extension(BaseModel):
    ids: list[str]
    properties: list[_Column]


def offered(site: Served) -> list[Cell]:
    """OpenRefine cannot add one property twice, so each language's label is one of its own."""
    tags = dict.fromkeys(tag for edition in site.editions.values() for tag in edition.languages)
    names = NAMES | {f"prefLabel@{tag}": f"{NAMES['prefLabel']} ({tag})" for tag in tags}
    return [{"id": key, "name": name} for key, name in names.items()]


def extended(site: Served, asked: Extension) -> dict[str, object]:
    """An id that is no concept gets empty cells, so that it does not spoil its batch."""
    meta = []
    for column in asked.properties:
        if column.key not in NAMES:
            known = listed(NAMES, "or", len(NAMES))
            raise BadInput(f"there is no property {quoted(column.id)}. Choose {known}.")
        name = NAMES[column.key] + (f" ({column.lang})" if column.lang else "")
        kind = {"type": {"id": ns.CONCEPT, "name": "Concept"}} if column.key in _CONCEPTS else {}
        meta.append({"id": column.id, "name": name, **kind})
    rows = {}
    for iri in asked.ids:
        edition = site.edition_of(iri)
        rows[iri] = {
            column.id: cells(edition, iri, column.key, column.lang) if edition else []
            for column in asked.properties
        }
    return {"meta": meta, "rows": rows}


def cells(edition: Edition, iri: str, key: str, lang: str | None) -> list[Cell]:
    """A deleted concept has the values that it last had."""
    if key in _CONCEPTS:
        found = _relatives(edition, iri, key, lang)
        return [{"id": each, "name": _label(edition, each, lang)} for each in found]
    return [{"str": text} for text in _texts(edition, iri, key, lang)]


def _label(edition: Edition, iri: str, lang: str | None) -> str:
    return rule.shown(edition.snapshot_with(iri), iri, lang)


def _relatives(edition: Edition, iri: str, key: str, lang: str | None) -> tuple[str, ...]:
    if key == "replacedBy":
        return final_successors(iri, edition.successors)
    snapshot = edition.snapshot_with(iri)
    concept = concept_of(snapshot, iri, lang)
    if key == "broader":
        return concept.parents
    found = concept.children if key == "narrower" else concept.related
    return tuple(each for each in found if each not in edition.successors)


def _trails(edition: Edition, iri: str, lang: str | None) -> Iterator[list[str]]:
    """From the top down to the concept. A deleted one hangs from the parents that it last had."""
    waiting = [[iri]]
    while waiting:
        trail = waiting.pop()
        if trail[0] not in edition.deleted:
            yield from ([*way, *trail] for way in paths(edition.snapshot, trail[0], lang))
        elif above := [x for x in _relatives(edition, trail[0], "broader", lang) if x not in trail]:
            waiting += ([parent, *trail] for parent in reversed(above))
        else:
            yield trail


def _texts(edition: Edition, iri: str, key: str, lang: str | None) -> list[str]:
    snapshot = edition.snapshot_with(iri)
    if key == "iri":
        return [iri]
    if key == "notation":
        return [each.text for each in literals(snapshot[iri], ns.NOTATION)]
    if key == "path":
        ways = islice(_trails(edition, iri, lang), _MOST_PATHS)
        return [" > ".join(_label(edition, step, lang) for step in way) for way in ways]
    if key not in _TEXTS:
        kinds = ns.MATCHES if key == "mappings" else [_MATCHES[key]]
        targets = (each for kind in kinds for each in links(snapshot[iri], ns.MATCHES[kind]))
        return list(dict.fromkeys(targets))
    if key == "prefLabel" and not lang:
        return [_label(edition, iri, None)]
    read = rule.labels if ns.SKOS + key in ns.LABELS else rule.notes
    found: list[Literal] = read(snapshot, iri, ns.SKOS + key)
    if lang:  # a column for one language must not be filled from another
        found = [each for each in found if primary(each.lang) in (primary(lang), "")]
    return [each.text for each in rule.in_best_language(snapshot, found, lang)]
