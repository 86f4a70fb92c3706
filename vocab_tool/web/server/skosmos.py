"""Skosmos's REST API. Each scheme of the workspace is a vocabulary, with its name as the id."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response

from vocab_tool.errors import BadInput, NotFound
from vocab_tool.model import collections
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.concept import related
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import listed, quoted
from vocab_tool.web.server import skosmos_json
from vocab_tool.web.server.live import RDF_SUFFIXES, LiveWorkspace, Served, negotiated
from vocab_tool.web.server.skosmos_json import Json, document, expanded, short
from vocab_tool.workspace.exchange import exporting
from vocab_tool.workspace.reading.vocabulary import Named, Vocabulary

PATH = "/rest/v1"
router = APIRouter(prefix=PATH, include_in_schema=False)
Count = Annotated[int, Query(ge=0)]
_KINDS = (*ns.LABELS, ns.NOTATION)


def _language(lang: str = "") -> str | None:
    return language_tag(lang) if lang.strip() else None


Lang = Annotated[str | None, Depends(_language)]


@dataclass
class _Search:
    """Clients send the filters that they do not use as empty texts."""

    query: Annotated[str, Query(max_length=1000)]
    labellang: str = ""
    vocab: str = ""
    type: str = ""
    parent: str = ""
    group: str = ""
    scheme: str = ""
    fields: str = ""
    unique: str = ""
    maxhits: Count = 0
    offset: Count = 0

    def allows(self, vocabulary: Vocabulary, iri: str) -> bool:
        snapshot = vocabulary.snapshot
        filters: list[tuple[str, Callable[[], list[str] | set[str]]]] = [
            (self.type, lambda: vocabulary.types_of(iri)),
            (self.scheme, lambda: vocabulary.schemes_of(iri)),
            (self.group, lambda: collections.holding(snapshot, iri)),
            (self.parent, lambda: ancestors(snapshot, iri)),
        ]
        return all(
            not given.strip() or not set(map(expanded, given.split())).isdisjoint(has())
            for given, has in filters
        )


@router.get("/vocabularies")
def vocabularies(live: LiveWorkspace, lang: Lang) -> Json:
    with live.site() as site:
        found = [
            {"uri": name, "id": name, "title": edition.title(lang).text}
            for name, edition in site.editions.items()
        ]
        return document(lang, uri="", vocabularies=found)


@router.get("/search")
@router.get("/{vocid}/search")
def search(
    live: LiveWorkspace, lang: Lang, asked: Annotated[_Search, Depends()], vocid: str = ""
) -> Json:
    if not asked.query.strip():
        raise BadInput("the parameter `query` is empty. Give a label, with * for any text.")
    shown_in = _language(asked.labellang) or lang
    with live.site() as site:
        found = [
            (vocabulary, hit)
            for vocabulary in _chosen(site, vocid or asked.vocab)
            for hit in vocabulary.named(asked.query, lang)
            if asked.allows(vocabulary, hit.iri)
        ]
        if asked.unique.lower() in ("1", "true", "yes", "on"):
            found.sort(key=lambda each: _rank(each[0], each[1], shown_in), reverse=True)
            found = list({hit.iri: (vocabulary, hit) for vocabulary, hit in found}.values())
        in_alphabet = rule.alphabetical(lang or site.first.snapshot.settings.language)
        found.sort(key=lambda each: (in_alphabet(each[1].name.text), each[1]))
        page = found[asked.offset :][: asked.maxhits or None]
        results = [
            _result(*each, shown_in, asked.fields.replace(",", " ").split()) for each in page
        ]
        return document(shown_in, uri="", results=results)


@router.get("/{vocid}/lookup")
def lookup(live: LiveWorkspace, vocid: str, label: str, lang: Lang) -> Json:
    """Those that fit best: a preferred label before another, its own spelling before another."""

    def closeness(hit: Named) -> tuple[int, bool, bool]:
        is_alike = rule.caseless(hit.name.text) == rule.caseless(label)
        return _KINDS.index(hit.kind), not is_alike, hit.name.text != label

    with live.site() as site:
        vocabulary = _one(site, vocid)
        hits = sorted(vocabulary.named(label, lang), key=closeness) if label.strip() else []
        if not hits:
            raise NotFound(f"{vocabulary.name} has no concept with the label {quoted(label)}.")
        best = {hit.iri: hit for hit in hits if closeness(hit) == closeness(hits[0])}
        return document(lang, result=[_result(vocabulary, x, lang, []) for x in best.values()])


@router.get("/data")
@router.get("/{vocid}/data")
def data(
    request: Request, live: LiveWorkspace, vocid: str = "", uri: str = "", format: str = ""
) -> Response:
    # A plus sign that was not escaped arrives as a space.
    kind = format.replace(" ", "+") or negotiated(request, ["application/rdf+xml", *RDF_SUFFIXES])
    if kind not in RDF_SUFFIXES:
        raise HTTPException(406, f"this is available as {listed(RDF_SUFFIXES, 'or', 9)}.")
    if not (uri or vocid):
        raise BadInput("give the concept's IRI as the parameter `uri`.")
    with live.site() as site:
        vocabulary = _home(site, vocid, uri) if uri else _one(site, vocid)
        graph = vocabulary.around(uri) if uri else vocabulary.overview.skos
        if RDF_SUFFIXES[kind] == ".jsonld":
            body = skosmos_json.of_graph(graph)
        else:
            prefixes = ns.STANDARD_PREFIXES | vocabulary.snapshot.prefixes
            body = exporting.rdf_bytes(graph, prefixes, RDF_SUFFIXES[kind])
    return Response(body, headers={"Vary": "Accept"}, media_type=kind)


@router.get("/types")
@router.get("/{vocid}/types")
def types(live: LiveWorkspace, lang: Lang, vocid: str = "") -> Json:
    with live.site() as site:
        chosen, found = _chosen(site, vocid), {}
        for vocabulary in chosen:
            for iri in vocabulary.types:
                name = rule.shown_literal(vocabulary.snapshot, iri, lang)
                found[iri] = {"uri": iri, "label": name.text if name else ns.local_id(iri)}
                found[iri] |= {} if iri == ns.CONCEPT else {"superclass": ns.CONCEPT}
        return document(lang or chosen[0].snapshot.settings.language, types=[*found.values()])


@router.get("/label")
@router.get("/{vocid}/label")
def label(live: LiveWorkspace, uri: str, lang: Lang, vocid: str = "") -> Json:
    with live.site() as site:
        vocabulary = _home(site, vocid, uri)
        shown = vocabulary.label(uri, lang)
        found: Json = {"uri": uri, "prefLabel": shown.text}
        for kind in ns.LABELS[1:]:
            if texts := [x.text for x in vocabulary.names(uri, kind) if x.lang == shown.lang]:
                found[ns.local_id(kind)] = texts
        return document(shown.lang, **found)


@router.get("/{vocid}")
@router.get("/{vocid}/")
def about(live: LiveWorkspace, vocid: str, lang: Lang) -> Json:
    with live.site() as site:
        vocabulary = _one(site, vocid)
        edition = site.editions[vocabulary.name]
        schemes = [
            {"uri": iri, "type": "skos:ConceptScheme"}
            | dict.fromkeys(("prefLabel", "label", "title"), vocabulary.label(iri, lang).text)
            for iri in vocabulary.schemes
        ]
        return document(
            lang,
            uri="",
            id=vocabulary.name,
            title=edition.title(lang).text,
            defaultLanguage=edition.languages[0],
            languages=edition.languages,
            conceptschemes=schemes,
        )


@router.get("/{vocid}/topConcepts")
def top_concepts(live: LiveWorkspace, vocid: str, lang: Lang, scheme: str = "") -> Json:
    with live.site() as site:
        vocabulary = _one(site, vocid)
        if (scheme := scheme or vocabulary.schemes[0]) not in vocabulary.schemes:
            raise NotFound(f"{vocabulary.name} has no concept scheme {quoted(scheme)}.")
        nodes = (_node(vocabulary, iri, lang) for iri in vocabulary.tops(scheme, lang))
        found = [{"label": node.pop("prefLabel"), "topConceptOf": scheme} | node for node in nodes]
        return document(lang, uri=scheme, topconcepts=found)


@router.get("/{vocid}/groups")
def groups(live: LiveWorkspace, vocid: str, lang: Lang) -> Json:
    with live.site() as site:
        vocabulary = _one(site, vocid)
        snapshot, found = vocabulary.snapshot, []
        for iri in rule.ordered(snapshot, collections.every(snapshot), lang):
            members = _members(vocabulary, iri, lang)
            inner = [each for each in members if collections.is_collection(snapshot, each)]
            group = _node(vocabulary, iri, lang) | {"hasMembers": bool(members)}
            found.append(group | ({"childGroups": inner} if inner else {}))
        return document(lang, uri="", groups=found)


@router.get("/{vocid}/{relation}")
def relatives(
    live: LiveWorkspace, vocid: str, relation: str, lang: Lang, uri: str = "", limit: Count = 0
) -> Json:
    step = _STEPS.get(relation.removesuffix("Transitive") if relation in _TRANSITIVE else relation)
    if not step:
        raise NotFound(f"this server does not have Skosmos's route {quoted(relation)}.")
    if not uri:
        raise BadInput("give the concept's IRI as the parameter `uri`.")
    with live.site() as site:
        vocabulary = _home(site, vocid, uri)
        if relation not in _TRANSITIVE:
            near = [_node(vocabulary, iri, lang) for iri in step(vocabulary, uri, lang)]
            return document(lang, uri=uri, **{_KEYS.get(relation, relation): near[: limit or None]})
        found: Json = {}
        waiting = [uri]
        for iri in waiting:
            if iri not in found and not 0 < limit <= len(found):
                onward = step(vocabulary, iri, lang)
                links = {relation.removesuffix("Transitive"): onward} if onward else {}
                found[iri] = _node(vocabulary, iri, lang) | links
                waiting += onward
        return document(lang, uri=uri, **{relation: found})


def _related(vocabulary: Vocabulary, iri: str, lang: str | None) -> list[str]:
    return _live(vocabulary, related(vocabulary.snapshot, iri, lang))


def _members(vocabulary: Vocabulary, iri: str, lang: str | None) -> list[str]:
    return _live(vocabulary, collections.members(vocabulary.snapshot, iri, lang))


def _live(vocabulary: Vocabulary, iris: Iterable[str]) -> list[str]:
    return [iri for iri in iris if iri not in vocabulary.overview.successors]


_STEPS: dict[str, Callable[[Vocabulary, str, str | None], list[str]]] = {
    "broader": Vocabulary.parents,
    "narrower": Vocabulary.children,
    "children": Vocabulary.children,
    "related": _related,
    "groupMembers": _members,
}
_TRANSITIVE = ("broaderTransitive", "narrowerTransitive")
_KEYS = {"children": "narrower", "groupMembers": "members"}


def _one(site: Served, vocid: str) -> Vocabulary:
    return site.vocabularies[site.view.scheme_name(vocid)]


def _chosen(site: Served, vocids: str) -> list[Vocabulary]:
    named = dict.fromkeys(_one(site, each) for each in vocids.split())
    return list(named or site.vocabularies.values())


def _home(site: Served, vocid: str, iri: str) -> Vocabulary:
    """One that has it as a concept comes before one that only says something about it."""
    found = [each for each in _chosen(site, vocid) if each.has(iri)]
    if not found:
        raise NotFound(f"there is no concept {quoted(iri)}.")
    return max(found, key=lambda each: each.snapshot.is_concept(iri))


def _node(vocabulary: Vocabulary, iri: str, lang: str | None) -> Json:
    node: Json = {"uri": iri, "prefLabel": vocabulary.label(iri, lang).text}
    if notation := rule.notation(vocabulary.snapshot, iri):
        node["notation"] = notation
    if vocabulary.snapshot.is_concept(iri):
        node["hasChildren"] = vocabulary.has_children(iri)
    if iri in vocabulary.overview.successors:
        node["deprecated"] = True
    return node


def _rank(vocabulary: Vocabulary, hit: Named, lang: str | None) -> tuple[int, int, str]:
    usual = vocabulary.snapshot.settings.language
    nearness = rule.language_rank(hit.name.lang, lang or usual, usual)
    return _KINDS.index(hit.kind), nearness, hit.name.text


def _result(vocabulary: Vocabulary, hit: Named, lang: str | None, more: list[str]) -> Json:
    shown = vocabulary.label(hit.iri, lang or hit.name.lang)
    found = _node(vocabulary, hit.iri, lang or hit.name.lang) | {
        "type": list(map(short, vocabulary.types_of(hit.iri))),
        "localname": ns.local_id(hit.iri),
        "lang": hit.name.lang or shown.lang or vocabulary.snapshot.settings.language,
        "vocab": vocabulary.name,
    }
    if hit.kind in ns.LABELS[1:]:
        found[ns.local_id(hit.kind)] = hit.name.text
    elif hit.kind == ns.PREF_LABEL and hit.name.text.strip() != shown.text:
        found["matchedPrefLabel"] = hit.name.text
    return found | dict(_fields(vocabulary, hit.iri, lang or hit.name.lang, more))


def _fields(
    vocabulary: Vocabulary, iri: str, lang: str | None, names: list[str]
) -> Iterator[tuple[str, list[Json]]]:
    for name in names:
        if name in ("broader", "narrower", "related"):
            yield name, [_node(vocabulary, x, lang) for x in _STEPS[name](vocabulary, iri, lang)]
