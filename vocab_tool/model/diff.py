"""What changed between two versions, in concepts rather than triples."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from functools import cached_property

from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action, Changeset, Intent, between
from vocab_tool.model.labels import alphabetical, labels, shown
from vocab_tool.model.snapshot import ANY_LEVEL, Snapshot
from vocab_tool.model.terms import EMPTY, Description, Pair, links
from vocab_tool.model.versions import final_successors

KINDS = ("added", "deleted", "moved", "relabelled", "level-changed", "deprecated", "edited")


@dataclass(frozen=True)
class Change:
    """One kind of change to one concept."""

    kind: str
    concept: str
    label: str
    replaced_by: tuple[str, ...] = ()
    # How a deleted concept left: one of `changeset.DEPARTURES`.
    action: Action | None = field(default=None, repr=False)
    lost: Description = field(default=EMPTY, repr=False)
    gained: Description = field(default=EMPTY, repr=False)


class Diff:
    """The changes from one version to another. Iterate over it for the `Change`s."""

    def __init__(
        self,
        old: Snapshot,
        new: Snapshot,
        versions: tuple[str | None, str | None],
        departures: Mapping[str, Intent],
        lang: str | None = None,
        only: Set[str] | None = None,
        gave_way: Mapping[str, str] | None = None,
    ) -> None:
        # Concepts whose IRIs came to mean others. `old` has them under their new ones.
        self.gave_way = dict(gave_way or {})
        self.old, self.new = old.readdressed(self.gave_way), new
        self.from_version, self.to_version = versions
        self.lang = lang
        self._departures = departures
        self._only = only

    def __iter__(self) -> Iterator[Change]:
        return iter(self.changes)

    def __len__(self) -> int:
        return len(self.changes)

    @cached_property
    def statements(self) -> Changeset:
        if self._only is None:
            return replace(self.old.changes_to(self.new), prefixes_added={}, prefixes_removed={})
        return between(*({i: s[i] for i in self._only if s[i]} for s in (self.old, self.new)))

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        touched = self.statements.subjects
        for side in (self.statements.inserted, self.statements.deleted):
            # A concept without a type comes and goes with its only child.
            touched |= {parent for pairs in side.values() for parent in links(pairs, ns.BROADER)}
        touched |= {owner for subject in self.resources for owner in self._owners(subject)}
        found = [change for iri in self._only or touched for change in self._changes_of(iri)]
        if len(found) > 1:
            key = alphabetical(self.lang or self.new.settings.language)
            found.sort(key=lambda c: (KINDS.index(c.kind), key(c.label), c.concept))
        return tuple(found)

    @cached_property
    def resources(self) -> list[str]:
        """What changed and is no concept: the scheme's own description, collections, labels."""
        return sorted(
            subject
            for subject in self.statements.subjects
            if not self.old.is_concept(subject) and not self.new.is_concept(subject)
        )

    def membership(self, collection: str) -> tuple[list[str], list[str]]:
        """The members that left, and those that came."""
        old, new = (
            collections.members(side, collection, self.lang) if collection in side else []
            for side in (self.old, self.new)
        )
        staying = set(old) & set(new)
        return [x for x in old if x not in staying], [x for x in new if x not in staying]

    def _owners(self, subject: str) -> list[str]:
        """The concepts whose label or note a resource is."""
        if not any(p in (ns.LITERAL_FORM, ns.VALUE) for p, _ in self.new[subject]):
            return []
        return list(self.new.referrers(subject)) if subject in self.old else []

    @cached_property
    def _replaced_by(self) -> dict[str, tuple[str, ...]]:
        return {
            i: op.replaced_by for i, op in self._departures.items() if not self.new.is_concept(i)
        }

    def _changes_of(self, iri: str) -> list[Change]:
        old, new = self.old, self.new
        if not old.is_concept(iri):
            return [Change("added", iri, shown(new, iri, self.lang))] if new.is_concept(iri) else []
        if not new.is_concept(iri):
            action = self._departures[iri].action if iri in self._departures else Action.DELETE
            successors = final_successors(iri, self._replaced_by)
            return [Change("deleted", iri, shown(old, iri, self.lang), successors, action)]
        before, after = _spelt_out(old, iri), _spelt_out(new, iri)
        parts = self._sorted_by_kind(iri, before ^ after)
        if not parts:
            return []
        label = shown(new, iri, self.lang)
        successors = tuple(links(after, ns.IS_REPLACED_BY))
        return [
            Change(
                kind,
                iri,
                label,
                successors if kind == "deprecated" else (),
                None,
                pairs & before,
                pairs & after,
            )
            for kind, pairs in parts.items()
        ]

    def _sorted_by_kind(self, iri: str, pairs: Description) -> dict[str, Description]:
        """A statement that follows from a change, such as its date, goes with that change."""
        old, new = self.old, self.new
        kinds: dict[str, str] = {}
        if links(pairs, ns.BROADER):
            kinds |= dict.fromkeys((ns.BROADER, ns.TOP_CONCEPT_OF, ns.BROADER_TRANSITIVE), "moved")
        if labels(old, iri) != labels(new, iri):
            kinds |= dict.fromkeys((ns.PREF_LABEL, ns.XL_PREF_LABEL), "relabelled")
        if new.is_retired(iri) and not old.is_retired(iri):
            kinds |= dict.fromkeys((ns.DEPRECATED, ns.IS_REPLACED_BY), "deprecated")
        levelled = old.level(iri) and new.level(iri)
        if kinds:
            kinds[ns.MODIFIED] = next(iter(kinds.values()))
        parts: dict[str, set[Pair]] = {}
        for pair in pairs:
            kind = (
                "level-changed" if levelled and pair in ANY_LEVEL else kinds.get(pair[0], "edited")
            )
            parts.setdefault(kind, set()).add(pair)
        return {kind: frozenset(found) for kind, found in parts.items()}


def _spelt_out(snapshot: Snapshot, iri: str) -> Description:
    """The description, plus the texts of the labels and notes that are resources of their own."""
    pairs = snapshot[iri]
    texts = [
        (predicate, inner)
        for predicate, value in pairs
        if isinstance(value, str) and (predicate.startswith(ns.SKOSXL) or predicate in ns.NOTES)
        for name, inner in snapshot[value]
        if name in (ns.LITERAL_FORM, ns.VALUE)
    ]
    return pairs.union(texts) if texts else pairs
