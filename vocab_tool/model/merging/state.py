"""A merge in progress: both sides, the result so far, and the clashes met on the way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from vocab_tool.errors import Clash
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import DEPARTURES, LEVEL_CHANGES, Action, Intent
from vocab_tool.model.labels import named
from vocab_tool.model.phrases import value_text
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Description, Term, rewritten, sort_key
from vocab_tool.model.versions import final_successors
from vocab_tool.model.wording import listed

# Given the concepts of a clash: "ours", "theirs", or None to leave it to a person.
Preference: TypeAlias = Callable[[Sequence[str]], str | None]


@dataclass(frozen=True, eq=False)
class Side:
    """One line of work: where it has got to, and how concepts left on the way."""

    snapshot: Snapshot
    departures: Mapping[str, Intent] = field(default_factory=dict)


@dataclass(frozen=True)
class Merged:
    """With clashes, `snapshot` is only a stand-in and must not be stored."""

    snapshot: Snapshot
    clashes: list[Clash] = field(default_factory=list)
    settled: list[Clash] = field(default_factory=list)
    # Our IRIs that had to give way, and what they are now.
    new_iris: Mapping[str, str] = field(default_factory=dict)


class State:
    def __init__(self, base: Snapshot, ours: Side, theirs: Side, prefer: Preference) -> None:
        self.base, self.ours, self.theirs = base, ours, theirs
        self.result = theirs.snapshot.copy()
        self.clashes: list[Clash] = []
        self.settled: list[Clash] = []
        self._told: set[Clash] = set()
        self._prefer = prefer
        # Each concept that is out of the result, and the side that took it out.
        self.gone: dict[str, Side] = {
            iri: side
            for side in (ours, theirs)
            for iri in base.graph.keys() - side.snapshot.graph.keys()
            if base.is_concept(iri)
        }
        # Where a choice was made already, and its consequences need no second one.
        self.decided: dict[str, Side] = {}
        replaced_by = {iri: self.successors(side, iri) for iri, side in self.gone.items()}
        final = {iri: final_successors(iri, replaced_by) for iri in self.gone}
        self.heirs = {iri: found[0] for iri, found in final.items() if len(found) == 1}

    def other(self, side: Side) -> Side:
        return self.theirs if side is self.ours else self.ours

    def action(self, side: Side, iri: str) -> Action:
        return side.departures[iri].action if iri in side.departures else Action.DELETE

    def successors(self, side: Side, iri: str) -> tuple[str, ...]:
        if iri not in side.departures:
            return ()
        found = side.departures[iri].replaced_by
        if all(map(side.snapshot.is_concept, found)):
            return found
        gone = {i: op.replaced_by for i, op in side.departures.items() if i not in side.snapshot}
        return tuple(filter(side.snapshot.is_concept, final_successors(iri, gone)))

    def followed(self, subject: str, pairs: Description) -> Description:
        """A description whose links lead to the successors of what is gone."""
        if not self.heirs:
            return pairs
        found = set()
        for predicate, value in pairs:
            new = rewritten(value, lambda iri: self.heirs.get(iri, iri))
            if new != value and predicate == ns.BROADER and not self._takes_children(str(value)):
                new = value
            if new == value or new != subject:
                found.add((predicate, new))
        return frozenset(found)

    def _takes_children(self, iri: str) -> bool:
        heir = self.heirs[iri]
        same_level = self._knowing(heir).level(heir) == self.base.level(iri)
        return same_level and self.action(self.gone[iri], iri) != Action.DELETE

    def decide(self, clash: Clash) -> Side:
        """Who wins. Where nobody has said, theirs stands in so that further clashes are found."""
        choice = self._prefer(clash.concepts)
        if clash not in self._told:  # that of a SKOS-XL label repeats that of its plain twin
            self._told.add(clash)
            (self.settled if choice else self.clashes).append(clash)
        return self.ours if choice == "ours" else self.theirs

    def owner(self, subject: str, predicate: str) -> tuple[str, str]:
        """The text of a label or note that is a resource of its own is a field of its concept."""
        if predicate in (ns.LITERAL_FORM, ns.VALUE):
            for iri in sorted(filter(self.base.is_concept, self.base.referrers(subject))):
                link = min((p for p, v in self.base[iri] if v == subject), default=predicate)
                return iri, ns.PLAIN_OF_XL.get(link, link)
        return subject, predicate

    def revive(self, iri: str, keeper: Side) -> None:
        """Put a concept back as the side that kept it has it, with its own labels and notes."""
        self.heirs.pop(iri, None)
        del self.gone[iri]
        self.decided[iri] = keeper
        self.result.put(iri, self.followed(iri, keeper.snapshot[iri]))
        for _, value in keeper.snapshot[iri]:
            if isinstance(value, str) and not keeper.snapshot.is_concept(value):
                self.result.put(value, self.result[value] or keeper.snapshot[value])

    def drop(self, iri: str, winner: Side) -> None:
        self.gone[iri] = self.decided[iri] = winner
        self.result.put(iri, frozenset())

    def _knowing(self, iri: str) -> Snapshot:
        known = (self.base, self.ours.snapshot, self.theirs.snapshot)
        return next((snapshot for snapshot in known if iri in snapshot), self.base)

    def named(self, iri: str) -> str:
        return named(self._knowing(iri), iri)

    def values_text(self, found: Iterable[Term]) -> str:
        return listed(
            value_text(self._knowing(value) if isinstance(value, str) else self.base, value)
            for value in sorted(found, key=sort_key)
        )

    def departure_text(self, side: Side, iri: str) -> str:
        action, heirs = self.action(side, iri), self.values_text(self.successors(side, iri))
        name = self.named(iri)
        if action in LEVEL_CHANGES:
            return f"{DEPARTURES[action]} {name}"
        if not heirs:
            return f"deleted {name}"
        if action in (Action.MERGE, Action.SPLIT):
            return f"{DEPARTURES[action]} {name} into {heirs}"
        return f"replaced {name} by {heirs}"
