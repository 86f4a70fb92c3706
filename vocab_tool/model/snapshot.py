"""A scheme at one version: its statements, and the questions that everything else asks of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from typing import Protocol

from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset, between
from vocab_tool.model.indexes import Index, IndexKeys, Postings, postings_of
from vocab_tool.model.settings import Level, Settings
from vocab_tool.model.terms import EMPTY, Description, Graph, Literal, leaves, links, renamed

CONCEPT_TYPES = frozenset((ns.TYPE, c) for c in (ns.CONCEPT, *(level.value for level in Level)))
_CONCEPT = (ns.TYPE, ns.CONCEPT)
LEVEL_TYPES = {level: (ns.TYPE, level.value) for level in Level}
ANY_LEVEL = frozenset(LEVEL_TYPES.values())
_OTHER_TYPES = frozenset(
    (ns.TYPE, c) for c in (ns.CONCEPT_SCHEME, ns.COLLECTION, ns.ORDERED_COLLECTION)
)
_PREFERRED = (ns.PREF_LABEL, ns.XL_PREF_LABEL)
# The properties that `having` can be asked for.
_WATCHED = frozenset(
    {
        ns.BROADER,
        ns.TOP_CONCEPT_OF,
        ns.DEPRECATED,
        ns.SUBPROPERTY_OF,
        ns.SUBCLASS_OF,
        ns.WGS84 + "lat",
    }
)
_ANY, _TYPED, _UNTYPED = "any", "typed", "untyped"


class Stored(Protocol):
    """The statements of a version, each read when it is asked for."""

    def description(self, subject: str) -> Description: ...

    def whole(self) -> Graph: ...

    def postings(self, keys: IndexKeys) -> Postings: ...


class _Layered:
    """Stands in for a graph: the stored statements, and over them those that were put."""

    def __init__(self, stored: Stored, changed: Graph) -> None:
        self._stored, self._changed = stored, changed

    def get(self, subject: str, _: Description) -> Description:
        changed = self._changed.get(subject)
        return self._stored.description(subject) if changed is None else changed

    def whole(self) -> Graph:
        graph = self._stored.whole() | self._changed
        for subject, pairs in self._changed.items():
            if not pairs:
                del graph[subject]
        return graph


class Snapshot:
    """The stored statements of a scheme, with indexes that are built on first use.

    Descriptions are immutable and shared between copies, so `copy` is cheap. Change a snapshot
    only through `put` and `apply`, which keep the indexes true.

    One that is `stored` reads only what it is asked about, until something needs all statements.
    """

    def __init__(
        self, settings: Settings, graph: Graph, prefixes: Mapping[str, str] | None = None
    ) -> None:
        self.settings = settings
        self._graph: Graph | _Layered = graph
        self.prefixes = dict(prefixes or {})
        self._indexes: dict[IndexKeys, Index] = {}
        self._stored: Stored | None = None
        # What differs from `_stored`. An empty description stands for one that has gone.
        self._changed: Graph = {}

    @classmethod
    def stored(cls, settings: Settings, stored: Stored, prefixes: Mapping[str, str]) -> Snapshot:
        snapshot = cls(settings, {}, prefixes)
        snapshot._stored, snapshot._graph = stored, _Layered(stored, snapshot._changed)
        return snapshot

    def copy(self) -> Snapshot:
        if self._stored and isinstance(self._graph, _Layered):
            twin = Snapshot.stored(self.settings, self._stored, self.prefixes)
        else:
            twin = Snapshot(self.settings, dict(self.graph), self.prefixes)
            twin._stored = self._stored
        twin._changed.update(self._changed)
        twin._indexes = {keys: index.copy() for keys, index in self._indexes.items()}
        return twin

    def readdressed(self, new_iris: Mapping[str, str]) -> Snapshot:
        if not new_iris:
            return self
        return Snapshot(self.settings, renamed(self.graph, new_iris), self.prefixes)

    def __getitem__(self, subject: str) -> Description:
        return self._graph.get(subject, EMPTY)

    def __contains__(self, subject: object) -> bool:
        return isinstance(subject, str) and bool(self._graph.get(subject, EMPTY))

    @property
    def graph(self) -> Graph:
        """All statements, in memory. Only `model` and `storage` may rely on that."""
        if isinstance(self._graph, _Layered):
            self._graph = self._graph.whole()
        return self._graph

    def subjects(self) -> Set[str]:
        return self.graph.keys() if self.is_in_memory else self._kinds(_ANY)

    def descriptions(self) -> Iterable[tuple[str, Description]]:
        return self.graph.items()

    def statements(self) -> Graph:
        """All of them, as a graph that is the caller's own."""
        return dict(self.graph)

    def put(self, subject: str, pairs: Description) -> None:
        before = self[subject]
        if self._stored:
            self._changed[subject] = pairs
        if isinstance(self._graph, dict) and pairs:
            self._graph[subject] = pairs
        elif isinstance(self._graph, dict):
            self._graph.pop(subject, None)
        for index in self._indexes.values():
            index.update(subject, before, pairs)

    def apply(self, changes: Changeset) -> None:
        for subject in changes.subjects:
            kept = self[subject] - changes.deleted.get(subject, EMPTY)
            gained = changes.inserted.get(subject, EMPTY)
            self.put(subject, kept | gained if kept else gained)
        for name in changes.prefixes_removed:
            self.prefixes.pop(name, None)
        self.prefixes.update(changes.prefixes_added)

    def changes_to(self, other: Snapshot) -> Changeset:
        if self._stored and self._stored is other._stored:
            near = self._changed.keys() | other._changed.keys()
            old, new = ({s: each[s] for s in sorted(near) if each[s]} for each in (self, other))
        else:
            old, new = self.graph, other.graph
        return replace(
            between(old, new),
            prefixes_added=dict(other.prefixes.items() - self.prefixes.items()),
            prefixes_removed=dict(self.prefixes.items() - other.prefixes.items()),
        )

    def index(self, keys: IndexKeys) -> Index:
        """From a key to the subjects for which `keys` gives it."""
        if keys in self._indexes:
            return self._indexes[keys]
        if self._stored:
            index = Index(keys, {}, self._stored.postings(keys))
            for subject, pairs in self._changed.items():
                index.update(subject, self._stored.description(subject), pairs)
        else:
            index = Index(keys, postings_of(keys, self.descriptions()))
        self._indexes[keys] = index
        return index

    @property
    def is_in_memory(self) -> bool:
        return isinstance(self._graph, dict)

    def _kinds(self, key: str) -> Set[str]:
        return self.index(_kind_keys).get(key)

    def typed(self, kind: str) -> Set[str]:
        """The subjects of a class."""
        if not self.is_in_memory:
            return self._kinds(f"a {kind}")
        return {subject for subject, pairs in self.descriptions() if (ns.TYPE, kind) in pairs}

    def having(self, predicate: str) -> Set[str]:
        """The subjects that have one of the few properties which are watched."""
        assert predicate in _WATCHED
        if not self.is_in_memory:
            return self._kinds(predicate)
        return {s for s, pairs in self.descriptions() for p, _ in pairs if p == predicate}

    def is_concept(self, iri: str) -> bool:
        pairs = self._graph.get(iri, EMPTY)
        if _CONCEPT in pairs and iri[0] != "_":
            return True
        return describes_concept(iri, pairs, self._has_children)

    def _has_children(self, iri: str) -> bool:
        return bool(self.index(_parent_keys).get(iri))

    def concepts(self) -> list[str]:
        """In no order."""
        if not self.is_in_memory:
            return [*self._kinds(_TYPED), *filter(self.is_concept, self._kinds(_UNTYPED))]
        return [iri for iri in self.graph if self.is_concept(iri)]

    def live(self) -> list[str]:
        """The concepts that are not retired, in no order."""
        return [iri for iri in self.concepts() if not self.is_retired(iri)]

    def retired(self) -> list[str]:
        found = filter(self.is_retired, self.having(ns.DEPRECATED))
        return sorted(filter(self.is_concept, found))

    def concept_schemes(self) -> list[str]:
        return sorted(self.typed(ns.CONCEPT_SCHEME))

    def level(self, iri: str) -> Level | None:
        """The stored level. A free scheme has none."""
        if self.settings.strict:
            return stored_level(self[iri])
        return None

    def noun(self, iri: str) -> str:
        level = self.level(iri)
        return level.word if level else "concept"

    def is_retired(self, iri: str) -> bool:
        for predicate, value in self._graph.get(iri, EMPTY):
            stated = predicate == ns.DEPRECATED and isinstance(value, Literal) and value.text
            if stated and stated.strip().lower() in ("true", "1"):
                return True
        return False

    def parents(self, iri: str) -> list[str]:
        """The parents that are concepts of this scheme."""
        return [parent for parent in links(self[iri], ns.BROADER) if self.is_concept(parent)]

    def children(self, iri: str) -> list[str]:
        found = self.index(_parent_keys).get(iri)
        return list(filter(self.is_concept, found)) if found else []

    def named_as_parents(self) -> list[str]:
        return self.index(_parent_keys).starting("")

    def naming_as_parent(self, iri: str) -> Set[str]:
        """Like `children`, without reading them to see whether they are concepts."""
        return self.index(_parent_keys).get(iri)

    def referrers(self, iri: str) -> Set[str]:
        """The subjects that mention an IRI in any value."""
        return self.index(_mentioned_keys).get(iri)

    def mentioned(self, start: str) -> list[str]:
        """The IRIs that begin so and stand in some value."""
        return self.index(_mentioned_keys).starting(start)

    def short(self, iri: str) -> str:
        """A prefixed name where one fits, else the IRI."""
        fitting = [
            (len(iri) - len(namespace), not name, name)
            for name, namespace in self.prefixes.items()
            if iri.startswith(namespace) and iri != namespace
        ]
        if not fitting:
            return iri
        length, _, name = min(fitting)
        return f"{name}:{iri[-length:]}"


def describes_concept(iri: str, pairs: Description, is_placed: Callable[[str], bool]) -> bool:
    """A concept is typed as one, or has both a preferred label and a place in the hierarchy.

    `is_placed` says whether a statement about something else gives it that place.
    """
    if not CONCEPT_TYPES.isdisjoint(pairs):
        return not iri.startswith("_:")
    predicates = {predicate for predicate, _ in pairs}
    if predicates.isdisjoint(_PREFERRED) or pairs & _OTHER_TYPES or iri.startswith("_:"):
        return False
    return not predicates.isdisjoint((ns.BROADER, ns.NARROWER, ns.TOP_CONCEPT_OF)) or is_placed(iri)


def may_be_concept(iri: str, pairs: Description) -> bool:
    """Whether it is one, or would be if something named it as a parent."""
    return describes_concept(iri, pairs, lambda _: True)


def stored_level(pairs: Description) -> Level | None:
    for level, typed in LEVEL_TYPES.items():
        if typed in pairs:
            return level
    return None


def _kind_keys(subject: str, pairs: Description) -> Iterable[str]:
    keys = [
        f"a {v}" if p == ns.TYPE else p
        for p, v in pairs
        if p in _WATCHED or (p == ns.TYPE and isinstance(v, str))
    ]
    if may_be_concept(subject, pairs):
        keys.append(_UNTYPED if CONCEPT_TYPES.isdisjoint(pairs) else _TYPED)
    return [*keys, _ANY]


def _parent_keys(_: str, pairs: Description) -> Iterable[str]:
    return [value for name, value in pairs if name == ns.BROADER and isinstance(value, str)]


def _mentioned_keys(_: str, pairs: Description) -> Iterable[str]:
    found = []
    for _, value in pairs:
        if isinstance(value, str):
            found.append(value)
        elif not isinstance(value, Literal):
            found.extend(leaf for leaf in leaves(value) if isinstance(leaf, str))
    return found
