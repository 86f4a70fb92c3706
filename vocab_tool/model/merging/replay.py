"""Putting a line of versions on top of another, one version at a time."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from vocab_tool.errors import Clash
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import RENEWALS, Action, Changeset, Intent, departures, gave_way
from vocab_tool.model.edit import Edit
from vocab_tool.model.labels import named, shown
from vocab_tool.model.merging import identity, upstream
from vocab_tool.model.merging.merge import merge
from vocab_tool.model.merging.state import Preference, Side
from vocab_tool.model.minting import Mint
from vocab_tool.model.pairing import readdressed
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.versions import Version


@dataclass(frozen=True)
class Step:
    """One version of our line: the scheme before and after it, and what was meant."""

    version: Version
    before: Snapshot
    after: Snapshot
    intents: Sequence[Intent]


# Given our step, the scheme it is put on and the outcome: what that outcome breaks and the step did
# not, each with the concepts concerned.
NewViolations = Callable[[Step, Snapshot, Snapshot], Iterable[tuple[Sequence[str], str]]]


class Replay:
    """`snapshot` begins as their latest version, and takes on each step that is played.

    `common` is the last version that both lines have, and `spoken_for` every IRI that either has
    ever used. `gave_way` are the concepts that have left their IRIs to upstream's on their side.
    """

    def __init__(
        self,
        common: Snapshot,
        theirs: Side,
        spoken_for: Collection[str],
        prefer: Preference,
        violations: NewViolations,
        gave_way: Mapping[str, str],
    ) -> None:
        self.snapshot = theirs.snapshot
        # Our IRIs that have given way, and what they are now.
        self.new_iris = {old: new for old, new in gave_way.items() if old in common}
        # Their concepts that have left their IRIs to those of an upstream release of ours.
        self.gave_way: dict[str, str] = {}
        self.clashes: list[Clash] = []
        self.settled: list[Clash] = []
        # The concepts that each side added by itself, and that count once.
        self._twins: set[str] = set()
        self._common, self._departures = common, theirs.departures
        self._spoken_for, self._prefer, self._violations = spoken_for, prefer, violations

    def recognise(self, step: Step, theirs: Snapshot) -> None:
        """They have this step already, maybe with other IRIs. `theirs` is their scheme with it."""
        step, _ = self._past_give_ways(step)
        mine = self._in_their_terms(step)
        self._note(identity.change_of_base(mine.before, theirs, mine.after))
        mine = self._in_their_terms(step)
        self._note(
            identity.new_concept_iris(mine.before, Side(mine.after), Side(theirs), self._spoken_for)
        )

    def play(self, step: Step) -> Changeset:
        """What the step changes on top of the versions so far."""
        step, moved = self._past_give_ways(step)
        mine = self._sparing_twins(self._in_their_terms(step))
        if mine.before[ns.UPSTREAM] != mine.after[ns.UPSTREAM]:
            others = self.snapshot.readdressed(moved)
            moved |= upstream.making_room(mine.before, others, mine.after, self._spoken_for)
        start = self.snapshot.readdressed(moved)
        self.gave_way |= moved
        self._departures = {
            moved.get(iri, iri): each.readdressed(moved) for iri, each in self._departures.items()
        }
        # A concept that we bring back is no stranger with the IRI of one that they deleted.
        gone = {
            iri: operation
            for iri, operation in self._departures.items()
            if iri in mine.before or iri not in self._common
        }
        merged = merge(
            mine.before,
            Side(mine.after, departures(mine.intents)),
            Side(start, gone),
            self._prefer,
            lambda result: self._violations(mine, start, result),
            self._spoken_for,
        )
        self._note(merged.new_iris)
        renewed = {iri for o in mine.intents if o.action in RENEWALS for iri in o.replaced_by}
        added = filter(mine.after.is_concept, mine.after.graph.keys() - mine.before.graph.keys())
        self._twins.update(
            filter(start.is_concept, (merged.new_iris.get(i, i) for i in added if i not in renewed))
        )
        self.clashes += (clash for clash in merged.clashes if clash not in self.clashes)
        self.settled += (clash for clash in merged.settled if clash not in self.settled)
        edit = Edit(self.snapshot, step.version.date)
        edit.become(merged.snapshot)
        for old, new in sorted(moved.items()):
            edit.record(Action.GIVE_WAY, old, replaced_by=[new])
        edit.intents += (o.readdressed(merged.new_iris) for o in mine.intents)
        if mine.before.settings.base != mine.after.settings.base:
            told = departures(edit.intents)
            for old, new in sorted(readdressed(start, edit.snapshot).items()):
                if old not in told:
                    edit.record(Action.READDRESS, old, replaced_by=[new])
        changes = edit.finish()
        if changes:
            self.snapshot = edit.snapshot
        return changes

    def _past_give_ways(self, step: Step) -> tuple[Step, dict[str, str]]:
        """The step as if its concepts had left their IRIs before it, and those that their side
        has yet to leave."""
        own = gave_way(step.intents)
        waiting = {old: new for old, new in own.items() if old not in self.new_iris}
        renamed = ((own.get(old, old), new) for old, new in self.new_iris.items())
        self.new_iris = {old: new for old, new in renamed if old != new}
        intents = [each for each in step.intents if each.action != Action.GIVE_WAY]
        return replace(step, before=step.before.readdressed(own), intents=intents), waiting

    def _sparing_twins(self, step: Step) -> Step:
        """Taking back our own concept says nothing sure about theirs."""
        for iri, intent in departures(step.intents).items():
            if iri not in self._twins or intent.action in RENEWALS:
                continue
            name, choice = named(step.before, iri), self._prefer([iri])
            problem = f"both added {name}, and one removed it again"
            clash = Clash((iri,), problem, f"added {name} and removed it", f"added {name}")
            (self.settled if choice else self.clashes).append(clash)
            if choice != "ours":
                before = step.before.copy()
                before.put(iri, frozenset())
                intents = [each for each in step.intents if each is not intent]
                step = replace(step, before=before, intents=intents)
        return step

    def _note(self, new_iris: Mapping[str, str]) -> None:
        taken = set(self.new_iris.values())
        self.new_iris = {old: new_iris.get(new, new) for old, new in self.new_iris.items()} | {
            old: new
            for old, new in new_iris.items()
            if old not in taken and old not in self.new_iris
        }

    def _in_their_terms(self, step: Step) -> Step:
        if not self.new_iris:
            return step
        self._extend(step)
        new_iris = self.new_iris
        return replace(
            step,
            before=step.before.readdressed(new_iris),
            after=step.after.readdressed(new_iris),
            intents=[o.readdressed(new_iris) for o in step.intents],
        )

    def _extend(self, step: Step) -> None:
        """Give the IRIs that a step brings their place among those that have given way."""
        new_iris, old, new = self.new_iris, step.before.settings.base, step.after.settings.base
        if old != new:

            def moved(iri: str) -> str:
                return new + iri[len(old) :] if iri.startswith(old) else iri

            new_iris |= {moved(ours): moved(theirs) for ours, theirs in new_iris.items()}
        taken = set(new_iris.values())
        mint = Mint(self.snapshot)
        mint.reserve([*self._spoken_for, *taken])
        for iri in sorted(step.after.graph.keys() - step.before.graph.keys() - new_iris.keys()):
            wanted = (
                new_iris[new] + iri[len(new) :] if new in new_iris and iri.startswith(new) else iri
            )
            if wanted in taken and step.after.is_concept(iri):
                wanted = mint.iri(shown(step.after, iri), step.after.level(iri))
            if wanted != iri:
                new_iris[iri] = wanted
