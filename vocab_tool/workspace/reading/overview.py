"""A whole scheme with its past: what happened to each concept, how it grew, its releases."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from vocab_tool.model import derived, details
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset
from vocab_tool.model.diff import Change, Diff
from vocab_tool.model.edit import departed_snapshot
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import TRUE, Graph, Pair, leaves, links
from vocab_tool.model.versions import Departed, Version
from vocab_tool.storage.concept_history import successor_map
from vocab_tool.storage.history import History
from vocab_tool.workspace.reading import versions
from vocab_tool.workspace.reading.versions import LogEntry
from vocab_tool.workspace.view import Scope

_GONE: frozenset[Pair] = frozenset({(ns.TYPE, ns.CONCEPT), (ns.DEPRECATED, TRUE)})


@dataclass(frozen=True)
class Event:
    version: Version
    change: Change


@dataclass
class Chronicle:
    # Oldest first, and the concepts in the order in which they first appeared.
    events: dict[str, list[Event]] = field(default_factory=lambda: defaultdict(list))
    # Version label to the number of concepts in use.
    sizes: dict[str, int] = field(default_factory=dict)
    last: Version | None = None
    in_use: set[str] = field(default_factory=set)


def chronicle(history: History, earlier: Chronicle | None = None) -> Chronicle:
    """An `earlier` one is taken over and brought up to date, if the history goes on from it."""
    is_begun = earlier and earlier.last and history.leads_on_from(earlier.last)
    found = earlier if earlier and is_begun else Chronicle()
    since, in_use = found.last.label if found.last else None, found.in_use
    old = history.at(since).copy()
    for version, new in history.steps(since):
        changes = history.changes(version.label)
        touched = _touched(changes, new)
        step = Diff(old, new, (None, version.label), changes.departures, only=touched)
        for change in sorted(step, key=lambda change: change.concept):
            found.events[change.concept].append(Event(version, change))
        in_use -= touched
        in_use.update(iri for iri in touched if new.is_concept(iri) and not new.is_retired(iri))
        found.sizes[version.label] = len(in_use)
        old.apply(changes)
        old.settings, found.last = new.settings, version
    return found


def _touched(changes: Changeset, new: Snapshot) -> set[str]:
    """With the parents, which may be concepts by their children alone, and owners of labels."""
    touched = changes.subjects
    for side in (changes.inserted, changes.deleted):
        for subject, pairs in side.items():
            touched.update(links(pairs, ns.BROADER))
            if any(predicate in (ns.LITERAL_FORM, ns.VALUE) for predicate, _ in pairs):
                touched.update(new.referrers(subject))
    return touched


@dataclass(frozen=True)
class Milestone:
    """A release, or the current version while it is none. `since` is what it is compared with."""

    label: str
    since: str | None
    date: date
    tag: str
    notes: str = ""


class Overview:
    """All that is shown of a scheme, each part worked out when it is first needed."""

    def __init__(self, scope: Scope) -> None:
        self._history = scope.history()
        self._earlier: Chronicle | None = None
        self.name = self._history.name
        self.scope = replace(scope, scheme=self.name)
        self.snapshot = self._history.current
        self.version = self._history.version(self._history.labels[-1])

    def take_over(self, earlier: "Overview") -> None:
        """From one that is no longer used."""
        self._earlier = vars(earlier).get("chronicle") or earlier._earlier

    @cached_property
    def chronicle(self) -> Chronicle:
        earlier, self._earlier = self._earlier, None
        return chronicle(self._history, earlier)

    @cached_property
    def deleted(self) -> dict[str, Departed]:
        moved_house = not self.snapshot.settings.base.startswith(PLACEHOLDER)
        return {
            iri: gone
            for iri, gone in self._history.past().items()
            if not self.snapshot.is_concept(iri)
            and not (moved_house and iri.startswith(PLACEHOLDER))
        }

    @cached_property
    def departed(self) -> Snapshot:
        """The deleted concepts, each as it last was."""
        return departed_snapshot(self.snapshot, self.deleted)

    def snapshot_with(self, iri: str) -> Snapshot:
        """The current version, or `departed` for a concept that is deleted."""
        return self.departed if iri in self.deleted else self.snapshot

    @cached_property
    def successors(self) -> dict[str, tuple[str, ...]]:
        """Has a key for every concept that is retired or deleted."""
        return successor_map(self.snapshot, self.deleted)

    @cached_property
    def skos(self) -> Graph:
        """What `export` writes."""
        return derived.skos_graph(self.snapshot, self.version, self._history.past())

    def statements_on(
        self, iri: str, stands_alone: Callable[[str], bool], more: Iterable[Pair] = ()
    ) -> Graph:
        """What `export` says of it and `more`, with the labels and notes that are resources of
        their own. A note that `stands_alone` is only linked to."""
        whole = self.skos
        graph, waiting = {iri: (whole.get(iri) or _GONE).union(more)}, [iri]
        for subject in waiting:
            for predicate, value in graph[subject]:
                is_text = predicate in ns.NOTES or predicate in ns.PLAIN_OF_XL
                for part in leaves(value):
                    if not isinstance(part, str) or part in graph or part not in whole:
                        continue
                    if part.startswith("_:") or (is_text and not stands_alone(part)):
                        graph[part] = whole[part]
                        waiting.append(part)
        return graph

    @cached_property
    def resource(self) -> str:
        """The concept scheme whose title and description are those of the whole."""
        return details.main_scheme(self.snapshot) or self.snapshot.settings.base

    @cached_property
    def milestones(self) -> list[Milestone]:
        """Oldest first. Before the first release, the current version shows its own changes."""
        history = self._history
        labels = {version.id: version.label for version in history.versions()}
        released = {labels[each.id]: each for each in history.releases if each.id in labels}
        found: list[Milestone] = []
        for label in sorted(released, key=history.position):
            since = found[-1].label if found else None
            release = released[label]
            found.append(Milestone(label, since, release.date, release.tag, release.notes))
        if (head := self.version).label not in released:
            since = found[-1].label if found else history.before(head.label)
            found.append(Milestone(head.label, since, head.date.date(), ""))
        return found

    def labels_in(self, milestone: Milestone) -> list[str]:
        return self._history.span(milestone.since, milestone.label)

    @cached_property
    def log(self) -> dict[str, LogEntry]:
        return {entry.version.label: entry for entry in versions.log(self.scope)}
