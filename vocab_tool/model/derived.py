"""Statements that are added on writing and dropped on reading, and never stored."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

from vocab_tool.model import details, link_kinds, terms
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset, between
from vocab_tool.model.hierarchy import depths
from vocab_tool.model.labels import notes, preferred_names
from vocab_tool.model.settings import PLACEHOLDER, Level
from vocab_tool.model.snapshot import (
    ANY_LEVEL,
    LEVEL_TYPES,
    Snapshot,
    may_be_concept,
    stored_level,
)
from vocab_tool.model.versions import Departed, Version, final_successors

POINTER: terms.Pair = (ns.COMMENT, terms.Literal("current version", "en"))
ARDO_PARENT = {Level.KEYWORD: ns.IS_KEYWORD_OF, Level.SUBCATEGORY: ns.IS_SUBCATEGORY_OF}
ARDO_LINKS = frozenset(ARDO_PARENT.values())
_DOWNWARD = frozenset({ns.NARROWER, ns.HAS_KEYWORD, ns.HAS_SUBCATEGORY})
_RESPELT = ARDO_LINKS | _DOWNWARD | {ns.HAS_TOP_CONCEPT}
INVERSE_OF = {ns.NARROWER: ns.BROADER, ns.HAS_TOP_CONCEPT: ns.TOP_CONCEPT_OF}
_SPELLINGS = {*INVERSE_OF, *INVERSE_OF.values(), *ARDO_LINKS}
# What the VocPub profile asks of a concept besides its label: a definition, a scheme and an origin.
_HOMES = (ns.IN_SCHEME, ns.RDFS + "isDefinedBy")
_STUB_NOTES = (ns.DEFINITION, ns.SKOS + "historyNote")
_ORIGINS = (
    ns.IDENTIFIER,
    ns.DCTERMS + "source",
    ns.DCTERMS + "provenance",
    ns.PROV + "wasDerivedFrom",
    "https://schema.org/citation",
)
STUB_DETAILS = frozenset({*_HOMES, *_STUB_NOTES, *_ORIGINS})


def version_node(version: Version) -> set[terms.Pair]:
    pairs: set[terms.Pair] = {
        (ns.VERSION, terms.Literal(version.label)),
        (ns.IDENTIFIER, terms.Literal(version.id)),
    }
    if version.previous_iri:
        pairs.add((ns.PREVIOUS_VERSION, version.previous_iri))
    return pairs


def in_snapshot(snapshot: Snapshot, subject: str, version: Version) -> terms.Description:
    """What current.ttl says about a subject."""
    pairs = snapshot[subject]
    if not snapshot.is_concept(subject):
        return pairs
    return pairs.union([(ns.HAS_VERSION, version.iri)], ardo_links(snapshot, subject))


def ardo_links(snapshot: Snapshot, iri: str) -> list[terms.Pair]:
    level = stored_level(snapshot[iri])
    if level not in ARDO_PARENT:
        return []
    return [(ARDO_PARENT[level], parent) for parent in snapshot.parents(iri)]


def snapshot_graph(snapshot: Snapshot, version: Version) -> terms.Graph:
    """Every statement of current.ttl, as if this version were the current one."""
    graph = {subject: in_snapshot(snapshot, subject, version) for subject in snapshot.graph}
    return graph | {version.iri: current_version_node(version)}


def current_version_node(version: Version) -> terms.Description:
    return frozenset({*version_node(version), (ns.TYPE, ns.SYSTEMATICS), POINTER})


def inverses(snapshot: Snapshot) -> terms.Graph:
    def statements() -> Iterator[terms.Statement]:
        for iri in snapshot.concepts():
            for predicate, value in snapshot[iri]:
                if predicate == ns.TOP_CONCEPT_OF and isinstance(value, str):
                    yield value, ns.HAS_TOP_CONCEPT, iri
                elif (
                    predicate == ns.BROADER
                    and isinstance(value, str)
                    and snapshot.is_concept(value)
                ):
                    yield value, ns.NARROWER, iri

    return terms.graph_of(statements())


def inverses_of(snapshot: Snapshot, iri: str) -> set[terms.Pair]:
    """What `inverses` says about one subject."""
    below = snapshot.children(iri) if snapshot.is_concept(iri) else []
    near = snapshot.referrers(iri)
    near = near & snapshot.having(ns.TOP_CONCEPT_OF) if len(near) > 100 else near
    tops = (x for x in near if (ns.TOP_CONCEPT_OF, iri) in snapshot[x] and snapshot.is_concept(x))
    return {*((ns.NARROWER, x) for x in below), *((ns.HAS_TOP_CONCEPT, x) for x in tops)}


def skos_graph(snapshot: Snapshot, version: Version, past: Mapping[str, Departed]) -> terms.Graph:
    """Plain SKOS, as browsers such as Skosmos and SkoHub need it."""
    whole = Snapshot(
        snapshot.settings, terms.union(without_levels(snapshot.graph), _entry_points(snapshot))
    )
    whole.put(ns.UPSTREAM, terms.EMPTY)
    node = {version.iri: frozenset(version_node(version))}
    return terms.union(whole.graph, inverses(whole), stubs(snapshot, past), node)


def stubs(snapshot: Snapshot, past: Mapping[str, Departed]) -> terms.Graph:
    """What keeps the address of a deleted concept working."""
    gone = {iri: departed for iri, departed in past.items() if iri not in snapshot}
    replaced_by = {iri: departed.replaced_by for iri, departed in gone.items()}
    graph: terms.Graph = {}
    main = details.main_scheme(snapshot) if gone else None
    for iri, departed in gone.items():
        if iri.startswith(PLACEHOLDER):
            continue
        last = Snapshot(snapshot.settings, departed.changes.deleted)
        names = preferred_names(last, iri)
        successors = [s for s in departed.replaced_by if not s.startswith(PLACEHOLDER)]
        pairs: list[terms.Pair] = [(ns.TYPE, ns.CONCEPT), (ns.DEPRECATED, terms.TRUE)]
        pairs += [(ns.PREF_LABEL, label) for label in {x.lang: x for x in names}.values()]
        pairs += [(ns.IS_REPLACED_BY, s) for s in successors or final_successors(iri, replaced_by)]
        graph[iri] = frozenset([*pairs, *_stub_details(last, iri, snapshot, main)])
    return graph


def _stub_details(
    last: Snapshot, iri: str, now: Snapshot, main: str | None
) -> Iterator[terms.Pair]:
    homes = terms.links(last[iri], ns.IN_SCHEME)
    for kind in _STUB_NOTES:
        yield from ((kind, note) for note in notes(last, iri, kind))
    for kind, value in last[iri]:
        if isinstance(value, terms.Blank | terms.Items) or terms.is_blank_label(value):
            continue
        if kind in _HOMES and isinstance(value, str):
            # The scheme may have moved house since.
            yield kind, main if main and value not in now and value in homes else value
        elif kind in _ORIGINS:
            yield kind, value


def is_stub(pairs: terms.Description, stub: terms.Description) -> bool:
    """Whether a file says what our stub does. One from an earlier export lacks its details."""
    return (
        (ns.DEPRECATED, terms.TRUE) in stub
        and all(kind in _HOMES for kind, _ in pairs - stub)
        and all(kind in STUB_DETAILS for kind, _ in stub - pairs)
    )


def version_nodes(graph: terms.Graph) -> list[str]:
    """The version nodes that we wrote into a file."""
    return sorted(
        subject
        for subject, pairs in graph.items()
        if "version/" in subject
        and subject.endswith(f"version/{terms.text(pairs, ns.VERSION)}")
        and len(terms.text(pairs, ns.IDENTIFIER)) == 36
    )


def without_versions(graph: terms.Graph, nodes: Collection[str]) -> terms.Graph:
    """The graph without these version nodes and the links to them."""
    if not nodes:
        return graph
    marks = frozenset((ns.HAS_VERSION, node) for node in nodes)
    kept = ((s, pairs - marks) for s, pairs in graph.items() if s not in nodes)
    return {subject: pairs for subject, pairs in kept if pairs}


def one_hierarchy(graph: terms.Graph) -> terms.Graph:
    """Spell every link between two concepts as skos:broader, and top concepts as topConceptOf."""
    respelt = [
        (subject, predicate, value)
        for subject, pairs in graph.items()
        for predicate, value in pairs
        if predicate in _RESPELT and isinstance(value, str)
    ]
    if not respelt:
        return graph

    def is_concept(iri: str) -> bool:
        return may_be_concept(iri, graph.get(iri, terms.EMPTY))

    lost: dict[str, set[terms.Pair]] = defaultdict(set)
    gained: dict[str, set[terms.Pair]] = defaultdict(set)
    for subject, predicate, value in respelt:
        if not is_concept(value) or subject.startswith("_:"):
            continue
        if predicate == ns.HAS_TOP_CONCEPT:
            gained[value].add((ns.TOP_CONCEPT_OF, subject))
        elif not is_concept(subject):
            continue
        elif predicate in ARDO_LINKS:
            gained[subject].add((ns.BROADER, value))
        else:
            gained[value].add((ns.BROADER, subject))
        lost[subject].add((predicate, value))
    result = dict(graph)
    for subject in lost.keys() | gained.keys():
        result[subject] = graph[subject] - lost[subject] | gained[subject]
        if not result[subject]:
            del result[subject]
    return result


def without_levels(graph: terms.Graph) -> terms.Graph:
    typed = frozenset({(ns.TYPE, ns.CONCEPT)})
    return {
        subject: pairs if ANY_LEVEL.isdisjoint(pairs) else pairs - ANY_LEVEL | typed
        for subject, pairs in graph.items()
    }


def level_by_depth(snapshot: Snapshot, iri: str) -> Level:
    """Anything below the second level is a keyword."""
    parents = snapshot.parents(iri)
    if not parents:
        return Level.CATEGORY
    return Level.KEYWORD if all(map(snapshot.parents, parents)) else Level.SUBCATEGORY


def with_levels(snapshot: Snapshot, known: Snapshot) -> terms.Graph:
    """Give each concept without a class the one it has in `known`, or else that of its depth."""
    graph = dict(snapshot.graph)
    missing = [iri for iri in snapshot.concepts() if not stored_level(graph[iri])]
    for iri in missing:
        level = stored_level(known[iri])
        if level or snapshot.parents(iri) or not snapshot.is_retired(iri):
            graph[iri] |= {
                LEVEL_TYPES[level or level_by_depth(snapshot, iri)],
                (ns.TYPE, ns.CONCEPT),
            }
    return graph


def fits_three_levels(snapshot: Snapshot) -> bool:
    """Whether the hierarchy could be strict as it is."""
    depth = depths(snapshot)
    return (
        len(depth) == len(snapshot.concepts())
        and max(depth.values(), default=0) == 2
        and all(depth[p] == depth[iri] - 1 for iri in depth for p in snapshot.parents(iri))
    )


def with_edits(stored: Snapshot, written: terms.Graph, returned: terms.Graph) -> Snapshot:
    """The stored version with the edits that turned `written` into `returned`.

    What we derived and nobody touched is no edit. A link that the file spells twice is removed if
    either spelling went, unless a tool has dropped that spelling throughout.
    """
    returned = returned | {
        iri: stub
        for iri, stub in written.items()
        if iri not in stored and is_stub(returned.get(iri, terms.EMPTY), stub)
    }
    edits = between(written, returned)
    removed = list(terms.statements_of(edits.deleted))
    before = Counter(p for _, p, _ in removed if p in _SPELLINGS)
    still_used = {p for _, p, _ in terms.statements_of(returned)} if before else set()
    dropped = {p for p, n in before.items() if n > 1 and p not in still_used}
    gone: list[terms.Statement] = []
    for subject, predicate, value in removed:
        if predicate in dropped and still_used & _spellings_of(predicate):
            continue
        gone.append((subject, predicate, value))
        if predicate in ARDO_LINKS:
            gone.append((subject, ns.BROADER, value))
        elif predicate in INVERSE_OF and isinstance(value, str):
            gone.append((value, INVERSE_OF[predicate], subject))
    result = stored.copy()
    result.apply(Changeset(edits.inserted, terms.graph_of(gone)))
    for subject in edits.subjects:
        if subject not in returned or subject not in stored:
            result.put(subject, returned.get(subject, frozenset()))
    graph = link_kinds.with_plain_links(one_hierarchy(result.graph), edits.inserted)
    result = Snapshot(stored.settings, graph, stored.prefixes)
    before_edits = {subject: stored[subject] for subject in stored.changes_to(result).subjects}
    result.apply(Changeset(deleted=terms.graph_of(link_kinds.left_behind(result, before_edits))))
    if stored.settings.strict:
        return Snapshot(stored.settings, with_levels(result, stored), stored.prefixes)
    return result


def _entry_points(snapshot: Snapshot) -> terms.Graph:
    """A concept scheme where there is none, and top concepts for one that states none."""
    live = snapshot.live()
    stated = {iri: terms.links(snapshot[iri], ns.IN_SCHEME) for iri in live}
    topped = {
        home for iri in snapshot.graph for home in terms.links(snapshot[iri], ns.TOP_CONCEPT_OF)
    }
    schemes = snapshot.concept_schemes()
    added: list[terms.Statement] = []
    if live and not schemes:
        schemes = sorted(topped) or sorted({home for homes in stated.values() for home in homes})
        # Collections, too, are sometimes named with skos:inScheme.
        schemes = [home for home in schemes if not terms.links(snapshot[home], ns.TYPE)]
        if not schemes and snapshot.settings.base not in snapshot:
            schemes = [snapshot.settings.base]
            added += ((iri, ns.IN_SCHEME, schemes[0]) for iri in live)
        title = terms.Literal(snapshot.settings.name, snapshot.settings.language)
        added += ((home, ns.TYPE, ns.CONCEPT_SCHEME) for home in schemes)
        added += ((home, ns.PREF_LABEL, title) for home in schemes if not snapshot[home])
    for home in set(schemes) - topped:
        members = [iri for iri in live if len(schemes) == 1 or home in stated[iri]]
        added += ((iri, ns.TOP_CONCEPT_OF, home) for iri in members if not snapshot.parents(iri))
    return terms.graph_of(added)


def _spellings_of(predicate: str) -> set[str]:
    if predicate in (ns.HAS_TOP_CONCEPT, ns.TOP_CONCEPT_OF):
        return {ns.HAS_TOP_CONCEPT, ns.TOP_CONCEPT_OF}
    return {ns.BROADER, ns.NARROWER, *ARDO_LINKS}
