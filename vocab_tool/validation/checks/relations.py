"""Checks of related concepts, of mappings, and of how the concepts hang together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from vocab_tool.messages import Command, Fill, Part
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.snapshot import stored_level
from vocab_tool.model.terms import statements_of
from vocab_tool.model.wording import counted
from vocab_tool.validation.checks.hierarchy import unbacked
from vocab_tool.validation.findings import Fault, View, by_hand
from vocab_tool.validation.survey import (
    ASSOCIATIVE,
    DIRECT,
    HIERARCHICAL,
    HIERARCHY,
    MAPPED,
    MAPPINGS,
    NONE,
    SEMANTIC,
    TRANSITIVE,
    Survey,
)

_OPPOSITES = (*HIERARCHY, (ns.TOP_CONCEPT_OF, ns.HAS_TOP_CONCEPT))
_INVERSE = {
    **{one: other for pair in _OPPOSITES for one, other in (pair, pair[::-1])},
    **{symmetric: symmetric for symmetric in (*ASSOCIATIVE, ns.EXACT_MATCH, ns.CLOSE_MATCH)},
}
# Stored one way, and written both ways by every export.
_DERIVED = frozenset({*DIRECT, ns.TOP_CONCEPT_OF, ns.HAS_TOP_CONCEPT})


def clashing(survey: Survey) -> Iterator[tuple[str, str]]:
    """The related pairs of which one is below the other, lower one first."""
    for one, other in survey.pairs(*ASSOCIATIVE):
        if survey.ancestry(*HIERARCHY).is_above(other, one):
            yield one, other
        elif survey.ancestry(*HIERARCHY).is_above(one, other):
            yield other, one


def relation_clashes(view: View) -> Iterator[Fault]:
    for lower, upper in clashing(view.survey):
        yield Fault(
            lower,
            f"{view.name(lower)} is both below {view.name(upper)} and related to it",
            Command("fix", only="clashing-links"),
            [upper],
            [(lower, upper), (upper, lower)],
        )


def mapping_clashes(view: View) -> Iterator[Fault]:
    survey = view.survey
    groups = _clusters(survey.pairs(ns.EXACT_MATCH))
    group_of = {iri: number for number, group in enumerate(groups) for iri in group}
    seen = set()
    for subject, predicate, value in sorted(survey.links(*MAPPED, ns.RELATED_MATCH)):
        same = subject != value and group_of.get(subject, -1) == group_of.get(value)
        if same and (subject, value) not in seen:
            both = [(subject, value), (value, subject)]
            seen.update(both)
            stated = any((ns.EXACT_MATCH, v) in view.snapshot[s] for s, v in both)
            kind = ns.local_id(predicate).removesuffix("Match")
            ends = view.short(subject), view.short(value)
            yield Fault(
                subject,
                f"{view.name(subject)} has {view.name(value)} as a {kind} match, and "
                f"{'also' if stated else 'through other exact matches'} as an exact one",
                Command("map", *ends, match="exact") if stated else Command("unmap", *ends),
                [value],
                both,
            )


def mapping_misuse(view: View) -> Iterator[Fault]:
    survey = view.survey
    for subject, predicate, value in survey.links(*MAPPINGS):
        if {subject, value} <= survey.concepts and survey.share_a_scheme(subject, value):
            yield Fault(
                subject,
                f"{view.name(subject)} has a skos:{ns.local_id(predicate)} to {view.name(value)}, "
                "which is in no other concept scheme",
                Command("unmap", view.short(subject), view.short(value)),
                [value],
                [(subject, predicate, value)],
                mild=not survey.retired.isdisjoint((subject, value)),
            )


def self_related(view: View) -> Iterator[Fault]:
    loops = defaultdict(set)
    for subject, predicate, value in view.survey.links(*SEMANTIC):
        if subject == value:
            loops[subject].add(predicate)
    for iri, predicates in loops.items():
        # A loop in the hierarchy is a cycle, and has been reported as one.
        others = predicates.difference(HIERARCHICAL)
        predicate = min(others or predicates)
        remedy = Command("fix", only="clashing-links" if others else "cycles")
        if predicate in MAPPINGS:
            remedy = Command("unmap", view.short(iri), view.short(iri))
        message = f"{view.name(iri)} has a skos:{ns.local_id(predicate)} link to itself"
        yield Fault(iri, message, remedy, mild=not others)


def one_way(view: View) -> Iterator[Fault]:
    survey, graph = view.survey, view.written or view.snapshot.statements()
    own = survey.concepts | survey.schemes
    lacking: dict[tuple[str, str], tuple[str, str, str]] = {}
    for subject, predicate, value in statements_of(graph):
        if predicate not in _INVERSE or (predicate in _DERIVED and not view.written):
            continue
        if not (isinstance(value, str) and subject in own and value in own):
            continue
        if (_INVERSE[predicate], subject) not in graph.get(value, ()):
            pair, link = (min(subject, value), max(subject, value)), (subject, predicate, value)
            lacking[pair] = min(link, lacking.get(pair, link))
    for subject, predicate, value in lacking.values():
        remedy: Part = by_hand("add the link back")
        if predicate in _DERIVED:
            remedy = Command("export")
        elif predicate == ns.RELATED:
            remedy = Command("edit", view.short(value), related=view.short(subject))
        yield Fault(
            subject,
            f"{view.name(subject)} has a skos:{ns.local_id(predicate)} link to {view.name(value)}, "
            f"which has no skos:{ns.local_id(_INVERSE[predicate])} link back",
            remedy,
            [value],
        )


def related_siblings(view: View) -> Iterator[Fault]:
    survey = view.survey
    pairs = survey.pairs(*ASSOCIATIVE)
    if not pairs:
        return
    parents, children = defaultdict(set), defaultdict(set)
    stated = ((c, p) for c, above in survey.upward(DIRECT, MAPPED).items() for p in above)
    for child, parent in (*stated, *unbacked(survey)):
        parents[child].add(parent)
        children[parent].add(child)
    for one, other in pairs:
        for word, relatives in (("parent", parents), ("child", children)):
            if shared := relatives[one] & relatives[other]:
                yield Fault(
                    one,
                    f"{view.name(one)} and {view.name(other)} are related, and already share the "
                    f"{word} {view.name(min(shared))}",
                    Command("edit", view.short(one), remove_related=view.short(other)),
                    [other],
                )
                break


def dangling_links(view: View) -> Iterator[Fault]:
    for subject, predicate, value in view.survey.links(
        ns.NARROWER, *TRANSITIVE, ns.RELATED, ns.HAS_TOP_CONCEPT, ns.MEMBER
    ):
        if view.survey.is_missing(value):
            yield Fault(
                subject,
                f"{view.name(subject)} has a skos:{ns.local_id(predicate)} link to "
                f"{view.snapshot.short(value)}, which does not exist",
                by_hand("correct or remove the link"),
                [value],
            )


def missing_successors(view: View) -> Iterator[Fault]:
    survey = view.survey
    successors, predecessors = defaultdict(list), defaultdict(list)
    for old, _, new in sorted(survey.links(ns.IS_REPLACED_BY)):
        successors[old].append(new)
        predecessors[new].append(old)
    ends = [iri for iri in predecessors if iri not in survey.retired]
    leading_on = reachable(ends, lambda iri: predecessors.get(iri, ()))
    for iri in survey.concepts & (survey.retired | successors.keys()):
        remedy = Command("deprecate", view.short(iri), replaced_by=Fill("CONCEPT"))
        name, heirs = view.name(iri), successors.get(iri, [])
        for heir in filter(survey.is_missing, heirs):
            message = f"{name} is replaced by {view.snapshot.short(heir)}, which does not exist"
            yield Fault(iri, message, remedy, [heir])
        if not heirs:
            yield Fault(iri, f"{name} is retired, and names no successor", remedy, mild=True)
        elif iri not in leading_on:
            message = f"{name} is replaced by {view.names(heirs)}, but by nothing that is in use"
            yield Fault(iri, message, remedy)


def orphans(view: View) -> Iterator[Fault]:
    survey = view.survey
    is_flat = not survey.upward(DIRECT)
    for iri in survey.live - survey.linked:
        yield Fault(
            iri,
            f"{view.name(iri)} has no parent, child, related concept or mapping",
            Command("add-parent", view.short(iri), Fill("PARENT")),
            mild=is_flat or iri in survey.tops or bool(stored_level(view.snapshot[iri])),
        )


def disconnected(view: View) -> Iterator[Fault]:
    survey = view.survey
    parents = survey.upward(DIRECT, TRANSITIVE)
    clusters = [own for c in _clusters(survey.pairs(*SEMANTIC)) if (own := c & survey.concepts)]
    if len(clusters) <= 1:
        return
    for cluster in clusters:
        top = min(cluster, key=lambda iri: (not cluster.isdisjoint(parents.get(iri, NONE)), iri))
        yield Fault(
            top,
            f"no link leads from the {counted(len(cluster), 'concept')} around {view.name(top)} "
            "to the rest",
            Command("edit", view.short(top), related=Fill("CONCEPT")),
        )


def _clusters(pairs: Iterable[tuple[str, str]]) -> list[set[str]]:
    neighbours = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    clusters: list[set[str]] = []
    seen: set[str] = set()
    for iri in neighbours:
        if iri not in seen:
            clusters.append(reachable([iri], neighbours.__getitem__))
            seen |= clusters[-1]
    return clusters
