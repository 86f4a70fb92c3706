"""The history as a graph whose size follows concepts plus changes.

A span is a run of versions in which a concept kept its level and its ancestors. Versions are
numbered from 1 (`sys:number`), and `sys:since` and `sys:until` are the first and last of a span.
A concept that only got a new IRI is one concept throughout, and goes by its latest IRI.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection
from typing import NamedTuple

from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action, Changeset
from vocab_tool.model.hierarchy import ancestors, reachable
from vocab_tool.model.labels import shown
from vocab_tool.model.snapshot import CONCEPT_TYPES, Snapshot
from vocab_tool.model.terms import EMPTY, Graph, Literal, Pair, integer, links, statements_of
from vocab_tool.storage.history import History


class _Standing(NamedTuple):
    levels: tuple[str, ...]
    below: frozenset[str]


class Timeline:
    """The spans of the versions `first` to `last`.

    To keep it small, `below` and `level` leave out the spans that a question cannot match. With
    `level`, only the concepts that have it in the last version count, under their last label. With
    `only_news`, only those that the last version can have changed.
    """

    def __init__(
        self,
        history: History,
        first: str,
        last: str,
        lang: str | None = None,
        below: Collection[str] | None = None,
        level: str | None = None,
        only_news: bool = False,
    ) -> None:
        self.graph: Graph = {}
        self._history, self._lang, self._below, self._level = history, lang, below, level
        self._open: dict[str, tuple[int, _Standing]] = {}
        self._labels: dict[str, list[tuple[int, str]]] = defaultdict(list)
        labels = history.span(history.before(first), last)
        traced = _trace(history, labels, self._is_of_level) if level else None
        self._final = history.at(last) if traced else None
        self._latest = _latest_iris(history, traced.labels if traced else labels)
        # The first version inserts everything, so a question on a few concepts walks back to it.
        from_nothing = not (history.position(first) or only_news or below)
        snapshot = history.at(None) if from_nothing else history.at(first).copy()
        for label in traced.labels if traced else labels:
            number = history.position(label) + 1
            levels = snapshot.settings.levels
            snapshot.settings = history.settings_at(label)
            if label != first or from_nothing:
                snapshot.apply(history.changes(label))
            if traced:
                affected = traced.concepts
            elif (
                label == first and only_news and len(labels) == 2 and _same_levels(history, *labels)
            ):
                affected = _affected(history.at(last), history.changes(last))
            elif label == first and below:
                tops = {*below, *(old for old, new in self._latest.items() if new in below)}
                affected = reachable(tops, snapshot.children)
            elif label == first or levels != snapshot.settings.levels:
                affected = {*snapshot.subjects(), *self._open}
            else:
                affected = _affected(snapshot, history.changes(label))
            # Of a concept's old and new IRI, the one that is in this version comes last and counts.
            present = sorted(affected, key=snapshot.__contains__)
            for iri in {self._latest.get(iri, iri): iri for iri in present}.values():
                self._update(snapshot, iri, number)
            self.graph[history.version(label).iri] = frozenset(
                [
                    (ns.TYPE, ns.SYSTEMATICS),
                    (ns.VERSION, Literal(label)),
                    (ns.SYS + "number", integer(number)),
                ]
            )
        for iri in list(self._open):
            self._close(iri, history.position(last) + 1)

    def label(self, iri: str, version: str) -> str:
        """What the concept was called in that version."""
        if self._final:
            return shown(self._final, iri, self._lang)
        known = self._labels[iri]
        position = bisect_right(
            known, self._history.position(version) + 1, key=lambda entry: entry[0]
        )
        return known[position - 1][1] if position else ns.local_id(iri)

    def _update(self, snapshot: Snapshot, iri: str, number: int) -> None:
        standing, latest = self._standing(snapshot, iri), self._latest.get(iri, iri)
        if latest in self._open and self._open[latest][1] != standing:
            self._close(latest, number - 1)
        if standing:
            self._open.setdefault(latest, (number, standing))
            self._labels[latest].append((number, shown(snapshot, iri, self._lang)))

    def _is_of_level(self, snapshot: Snapshot, iri: str) -> bool:
        return self._standing(snapshot, iri) is not None

    def _standing(self, snapshot: Snapshot, iri: str) -> _Standing | None:
        """In a free scheme every concept is a keyword, and a top concept is a category too."""
        if not snapshot.is_concept(iri):
            return None
        if level := snapshot.level(iri):
            levels: tuple[str, ...] = (level.value,)
        else:
            levels = (ns.KEYWORD,) if snapshot.parents(iri) else (ns.KEYWORD, ns.CATEGORY)
        if (self._level and self._level not in levels) or snapshot.is_retired(iri):
            return None
        if self._below is not None and not self._below:
            return _Standing(levels, frozenset())
        above = frozenset(self._latest.get(each, each) for each in ancestors(snapshot, iri) - {iri})
        if self._below is None:
            return _Standing(levels, above)
        asked = above.intersection(self._below)
        return _Standing(levels, asked) if asked else None

    def _close(self, iri: str, until: int) -> None:
        since, standing = self._open.pop(iri)
        pairs: list[Pair] = [
            (ns.SYS + "concept", iri),
            (ns.SYS + "since", integer(since)),
            (ns.SYS + "until", integer(until)),
            *((ns.SYS + "level", level) for level in standing.levels),
            *((ns.SYS + "below", ancestor) for ancestor in standing.below),
        ]
        self.graph[f"urn:systematics:span:{since}:{iri}"] = frozenset(pairs)


class _Trace(NamedTuple):
    concepts: set[str]
    labels: list[str]


def _trace(
    history: History, labels: list[str], wanted: Callable[[Snapshot, str], bool]
) -> _Trace | None:
    """The wanted concepts of the last version, and the versions that can have changed their level.

    None if one was ever without a class: that makes it a concept only while it has a child.
    """
    last = history.at(labels[-1])
    described = {iri: last[iri] for iri in last.subjects() if wanted(last, iri)}
    watched = set(described).union(*(links(pairs, ns.BROADER) for pairs in described.values()))
    found = []
    for earlier, label in reversed(list(zip([None, *labels], labels, strict=False))):
        same_rules = earlier and history.version(earlier).levels == history.version(label).levels
        if same_rules and watched.isdisjoint(history.changed_subjects(label)):
            continue
        if any(pairs and CONCEPT_TYPES.isdisjoint(pairs) for pairs in described.values()):
            return None
        found.append(label)
        changes = history.changes(label)
        for old, operation in changes.departures.items():
            if operation.action == Action.READDRESS and described.keys() & operation.replaced_by:
                described.setdefault(old, EMPTY)
        for iri, pairs in described.items():
            lost = changes.deleted.get(iri, EMPTY)
            described[iri] = pairs - changes.inserted.get(iri, EMPTY) | lost
            watched |= {iri, *links(lost, ns.BROADER)}
    return _Trace(set(described), found[::-1])


def _same_levels(history: History, one: str, other: str) -> bool:
    return history.settings_at(one).levels == history.settings_at(other).levels


def _latest_iris(history: History, labels: list[str]) -> dict[str, str]:
    latest: dict[str, str] = {}
    for label in reversed(labels[1:]):
        if history.version(label).departures:
            latest |= {
                iri: latest.get(operation.replaced_by[0], operation.replaced_by[0])
                for iri, operation in history.changes(label).departures.items()
                if operation.action == Action.READDRESS and operation.replaced_by
            }
    return latest


def _affected(snapshot: Snapshot, changes: Changeset) -> set[str]:
    """The changed subjects, their parents, and what is below one that moved, came or went."""
    moved, parents = set(), set()
    for side in (changes.inserted, changes.deleted):
        for subject, predicate, value in statements_of(side):
            if predicate in (ns.BROADER, ns.TYPE):
                moved.add(subject)
            if predicate == ns.BROADER and isinstance(value, str):
                parents.add(value)
            elif predicate == ns.LITERAL_FORM:
                parents.update(snapshot.referrers(subject))
    return changes.subjects | parents | reachable(moved, snapshot.children)
