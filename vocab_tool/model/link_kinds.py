"""Sub-properties of broader, narrower and related, such as ISO 25964's broaderPartitive.

Such a link says more about a plain one. The plain one comes with it, and takes it along on going.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache

from vocab_tool.model import namespaces as ns
from vocab_tool.model import terms
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.snapshot import Snapshot, may_be_concept
from vocab_tool.model.terms import Description, Graph, Statement

_STANDARD = {
    **{
        f"{ns.ISOTHES}{ns.local_id(plain)}{kind}": plain
        for plain in (ns.BROADER, ns.NARROWER)
        for kind in ("Generic", "Partitive", "Instantial")
    },
    **dict.fromkeys((ns.XKOS + "specializes", ns.XKOS + "isPartOf"), ns.BROADER),
    **dict.fromkeys((ns.XKOS + "generalizes", ns.XKOS + "hasPart"), ns.NARROWER),
}


def kinds(descriptions: Iterable[tuple[str, Description]]) -> dict[str, str]:
    """Each sub-property that a standard or the file declares, with its plain one."""
    below: dict[object, list[str]] = {}
    for subject, pairs in descriptions:
        for predicate, value in pairs:
            if predicate == ns.SUBPROPERTY_OF and not _is_modelled(subject):
                below.setdefault(value, []).append(subject)
    known = _STANDARD | {plain: plain for plain in (ns.BROADER, ns.NARROWER, ns.RELATED)}
    return _STANDARD | {
        own: plain
        for name, plain in known.items()
        for own in reachable([name], lambda iri: below.get(iri, ()))
    }


def declared(snapshot: Snapshot) -> dict[str, str]:
    return kinds((subject, snapshot[subject]) for subject in snapshot.having(ns.SUBPROPERTY_OF))


def plain_link(subject: str, plain: str, target: str) -> Statement:
    return (target, ns.BROADER, subject) if plain == ns.NARROWER else (subject, plain, target)


def with_plain_links(graph: Graph, among: Mapping[str, Description] | None = None) -> Graph:
    """The graph with the plain link behind each of its special ones, or those `among` some."""
    known = kinds(graph.items())

    def is_concept(iri: str) -> bool:
        return may_be_concept(iri, graph.get(iri, terms.EMPTY))

    implied = terms.graph_of(
        plain_link(subject, known[predicate], target)
        for subject, predicate, target in terms.statements_of(graph if among is None else among)
        if predicate in known and isinstance(target, str)
        if is_concept(subject) and is_concept(target)
    )
    return terms.union(graph, implied) if implied else graph


def left_behind(snapshot: Snapshot, before: Mapping[str, Description]) -> list[Statement]:
    """The special links that have just lost their plain one. `before` has what changed."""
    known = cache(lambda: declared(snapshot))

    def was(iri: str) -> Description:
        return before.get(iri, snapshot[iri])

    def is_backed(link: Statement, state: Callable[[str], Description]) -> bool:
        low, plain, high = plain_link(link[0], known()[link[1]], str(link[2]))
        either_way = plain == ns.RELATED and (plain, low) in state(str(high))
        return (plain, high) in state(low) or either_way

    near = set(before)
    for subject, pairs in before.items():
        lost = pairs - snapshot[subject]
        near.update(terms.links(lost, ns.BROADER), terms.links(lost, ns.RELATED))
    special = (
        (subject, predicate, target)
        for subject in sorted(filter(snapshot.is_concept, near))
        for predicate, target in snapshot[subject]
        if isinstance(target, str) and not _is_modelled(predicate) and snapshot.is_concept(target)
        if predicate in known()
    )
    return [
        link
        for link in special
        if not is_backed(link, snapshot.__getitem__)
        and (link[1:] not in was(link[0]) or is_backed(link, was))
    ]


def _is_modelled(predicate: str) -> bool:
    return predicate.startswith((ns.SKOS, ns.ARDO))
