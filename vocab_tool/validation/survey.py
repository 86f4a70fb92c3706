"""One pass over the statements under test, which all the checks share."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from vocab_tool.model import namespaces as ns
from vocab_tool.model import terms
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.labels import behind
from vocab_tool.model.languages import primary
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.validation.ancestry import Ancestry, Upward

ASSOCIATIVE = (ns.RELATED, ns.RELATED_MATCH)
GROUPINGS = {
    ns.CONCEPT_SCHEME: "concept scheme",
    ns.COLLECTION: "collection",
    ns.ORDERED_COLLECTION: "collection",
}
NONE: frozenset[str] = frozenset()
# The base for a file that is checked on its own. Its path would mean nothing on another machine.
NO_BASE = "file://relative/"


class Relation(NamedTuple):
    """The two spellings of a link in the hierarchy."""

    up: str
    down: str


DIRECT = Relation(ns.BROADER, ns.NARROWER)
TRANSITIVE = Relation(ns.BROADER_TRANSITIVE, ns.NARROWER_TRANSITIVE)
MAPPED = Relation(ns.BROAD_MATCH, ns.NARROW_MATCH)
HIERARCHY = (DIRECT, TRANSITIVE, MAPPED)
HIERARCHICAL = (*DIRECT, *TRANSITIVE, *MAPPED)
MAPPINGS = (ns.EXACT_MATCH, ns.CLOSE_MATCH, ns.RELATED_MATCH, *MAPPED, ns.SKOS + "mappingRelation")
SEMANTIC = (*DIRECT, *TRANSITIVE, ns.RELATED, ns.SKOS + "semanticRelation", *MAPPINGS)


class Survey:
    """With `infers`, top concepts and both ends of a SKOS relation count as concepts too."""

    def __init__(self, snapshot: Snapshot, subjects: Sequence[str], *, infers: bool) -> None:
        self.snapshot = snapshot
        self._subjects = subjects
        self._infers = infers
        self._upward: dict[tuple[Relation, ...], Upward] = {}
        self._ancestries: dict[tuple[Relation, ...], Ancestry] = {}
        table: dict[str, list[tuple[str, terms.Term]]] = defaultdict(list)
        for subject in subjects:
            for predicate, value in snapshot[subject]:
                table[predicate].append((subject, value))
        self.table = dict(table)

    def links(self, *predicates: str) -> Iterator[tuple[str, str, str]]:
        for predicate in predicates:
            for subject, value in self.table.get(predicate, ()):
                if isinstance(value, str):
                    yield subject, predicate, value

    def texts(self, *predicates: str) -> Iterator[tuple[str, str, terms.Literal]]:
        for predicate in predicates:
            for subject, value in self.table.get(predicate, ()):
                if isinstance(value, terms.Literal):
                    yield subject, predicate, value

    def pairs(self, *predicates: str) -> set[tuple[str, str]]:
        """The different resources that these properties join, in either direction."""
        return {(s, v) if s < v else (v, s) for s, _, v in self.links(*predicates) if s != v}

    @cached_property
    def nested(self) -> list[terms.Statement]:
        """The statements inside blank nodes and lists, each under the subject that holds it."""
        waiting: list[terms.Statement] = [
            (subject, predicate, value)
            for predicate, rows in self.table.items()
            for subject, value in rows
            if isinstance(value, terms.Blank | terms.Items)
        ]
        outermost = len(waiting)
        for subject, predicate, value in waiting:
            if isinstance(value, terms.Blank):
                waiting += ((subject, name, inner) for name, inner in value.pairs)
            elif isinstance(value, terms.Items):
                waiting += ((subject, predicate, item) for item in value.items)
        return waiting[outermost:]

    @cached_property
    def labels(self) -> Mapping[str, Set[tuple[str, terms.Literal]]]:
        """Each subject's labels, with their kinds. SKOS-XL labels count as plain ones."""
        found = defaultdict(set)
        for kind, extended in ns.XL_LABELS.items():
            for subject, _, label in self.texts(kind):
                found[subject].add((kind, label))
            for subject, resource in self.table.get(extended, ()):
                for label in terms.literals(behind(self.snapshot, resource), ns.LITERAL_FORM):
                    found[subject].add((kind, label))
        return dict(found)

    def every_label(self) -> Iterator[tuple[str, str, terms.Literal]]:
        return ((s, kind, label) for s, found in self.labels.items() for kind, label in found)

    @cached_property
    def languages(self) -> Mapping[str, Set[str]]:
        """Of each concept in use that has tagged text. en-GB counts as English."""
        found = {}
        of_tags: dict[frozenset[str], frozenset[str]] = {}
        for iri in filter(self.live.__contains__, self._subjects):
            stated = chain(self.snapshot[iri], self.labels.get(iri, ()))
            tags = frozenset(value.lang for _, value in stated if isinstance(value, terms.Literal))
            if tags not in of_tags:
                of_tags[tags] = frozenset(primary(tag) for tag in tags if tag)
            if of_tags[tags]:
                found[iri] = of_tags[tags]
        return found

    @cached_property
    def described(self) -> set[str]:
        """The concepts that an import would take for such."""
        return set(filter(self.snapshot.is_concept, self._subjects))

    @cached_property
    def concepts(self) -> set[str]:
        """The scheme's own concepts, without those of other vocabularies that it links to."""
        return self.described.union(filter(self.is_own, self._inferred))

    @cached_property
    def retired(self) -> set[str]:
        return {s for s, _, _ in self.texts(ns.DEPRECATED) if self.snapshot.is_retired(s)}

    @cached_property
    def live(self) -> set[str]:
        return self.concepts - self.retired

    @cached_property
    def groupings(self) -> dict[str, str]:
        """Concept schemes and collections, each with the word for it."""
        typed = sorted((s, v) for s, _, v in self.links(ns.TYPE) if v in GROUPINGS)
        return {subject: GROUPINGS[kind] for subject, kind in typed}

    @cached_property
    def _inferred(self) -> set[str]:
        if not self._infers:
            return set()
        ends = {end for s, _, v in self.links(*SEMANTIC) for end in (s, v)}.union(self.tops)
        return {
            e for e in ends - self.described - self.groupings.keys() if not terms.is_blank_label(e)
        }

    @cached_property
    def _namespaces(self) -> set[str]:
        found = {ns.split(iri)[0] for iri in self.described}
        if not found:
            counts = Counter(sorted(ns.split(iri)[0] for iri in self._inferred))
            found = {namespace for namespace, _ in counts.most_common(1)}
        return {namespace for namespace in found if not namespace.endswith("//")}

    def is_own(self, iri: str) -> bool:
        """Whether the address lies at or below one under which the scheme has concepts."""
        namespaces = self._namespaces
        if iri + "/" in namespaces or iri + "#" in namespaces:
            return True
        while iri not in namespaces:
            above = ns.split(iri)[0]
            if len(above) >= len(iri):
                return False
            iri = above
        return True

    def is_missing(self, iri: str) -> bool:
        """Whether the address is the scheme's own, and nothing is said about it."""
        return iri not in self.snapshot and self.is_own(iri)

    @cached_property
    def tops(self) -> Mapping[str, Set[str]]:
        """Each top concept's concept schemes."""
        found = defaultdict(set)
        for subject, predicate, value in self.links(ns.TOP_CONCEPT_OF, ns.HAS_TOP_CONCEPT):
            top, home = (subject, value) if predicate == ns.TOP_CONCEPT_OF else (value, subject)
            found[top].add(home)
        return dict(found)

    @cached_property
    def homes(self) -> Mapping[str, Set[str]]:
        """The concept schemes that each resource is in."""
        found = defaultdict(set, {top: set(homes) for top, homes in self.tops.items()})
        for subject, _, home in self.links(ns.IN_SCHEME):
            found[subject].add(home)
        return dict(found)

    @cached_property
    def schemes(self) -> set[str]:
        """The concept schemes: typed as such, or the scheme's own and used as such."""
        typed = {subject for subject, _, kind in self.links(ns.TYPE) if kind == ns.CONCEPT_SCHEME}
        used = NONE.union(*self.homes.values()) - self.groupings.keys() - self.described
        return typed | {home for home in used if home in self.snapshot or self.is_own(home)}

    @cached_property
    def linked(self) -> set[str]:
        """Everything at either end of a semantic relation."""
        return {end for subject, _, value in self.links(*SEMANTIC) for end in (subject, value)}

    def share_a_scheme(self, one: str, other: str) -> bool:
        """What names no concept scheme is taken to be in any."""
        ours, theirs = self.homes.get(one), self.homes.get(other)
        return not ours or not theirs or not ours.isdisjoint(theirs)

    def upward(self, *relations: Relation) -> Upward:
        """Each resource's parents by these relations, however the link is spelt."""
        relations = self._in_use(relations)
        if relations not in self._upward:
            found = defaultdict(set)
            for relation in relations:
                for child, _, parent in self.links(relation.up):
                    found[child].add(parent)
                for parent, _, child in self.links(relation.down):
                    found[child].add(parent)
            self._upward[relations] = dict(found)
        return self._upward[relations]

    def ancestry(self, *relations: Relation) -> Ancestry:
        relations = self._in_use(relations)
        if relations not in self._ancestries:
            self._ancestries[relations] = Ancestry(self.upward(*relations))
        return self._ancestries[relations]

    def _in_use(self, relations: Sequence[Relation]) -> tuple[Relation, ...]:
        return tuple(r for r in relations if r.up in self.table or r.down in self.table)


def with_inferences(graph: terms.Graph) -> terms.Graph:
    """The graph, and each statement that uses a term of its own again in the term of SKOS."""
    narrower_terms: dict[str, list[str]] = defaultdict(list)
    for subject, predicate, value in terms.statements_of(graph):
        # A copy of SKOS itself in the file would make every parent a transitive one as well.
        declares = predicate in (ns.SUBCLASS_OF, ns.SUBPROPERTY_OF) and not _is_known(subject)
        if declares and isinstance(value, str):
            narrower_terms[value].append(subject)
    meanings: dict[object, list[str]] = defaultdict(list)
    for term in filter(_is_known, narrower_terms):
        for own in reachable([term], lambda iri: narrower_terms.get(iri, ())):
            meanings[own].append(term)
    inferred: list[terms.Statement] = []
    if meanings:
        for subject, predicate, value in terms.statements_of(graph):
            if predicate == ns.TYPE:
                inferred += ((subject, predicate, term) for term in meanings.get(value, ()))
            elif predicate in meanings:
                inferred += ((subject, term, value) for term in meanings[predicate])
    return terms.union(graph, terms.graph_of(inferred)) if inferred else graph


def _is_known(term: str) -> bool:
    return term.startswith((ns.SKOS, ns.SKOSXL, ns.ARDO))
