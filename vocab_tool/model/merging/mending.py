"""Mending what two sound sides break together: links to what is gone, cycles and rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from vocab_tool.errors import Clash
from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import cycles
from vocab_tool.model.merging.state import Side, State
from vocab_tool.model.phrases import slot_word, slots
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    Items,
    Pair,
    leaves,
    links,
    list_of,
)
from vocab_tool.model.wording import listed

# What is wrong with a merged scheme: the concepts concerned, and a sentence.
Violations = Callable[[Snapshot], Iterable[tuple[Sequence[str], str]]]


class Mending:
    """Each mend may cause another fault, so they run in turn until none is left."""

    def __init__(self, state: State, touched: Sequence[str]) -> None:
        self.state = state
        self.touched = list(touched)
        self._reset: set[tuple[str, str]] = set()

    def run(self, violations: Violations) -> None:
        state = self.state
        self._mend_reliances()
        while self._mend_links() or self._mend_cycles():
            pass
        broken = [] if state.clashes else list(violations(state.result))
        for concepts, message in broken:
            winner = state.decide(self._broken_rule(concepts, message))
            self._take(winner, concepts, "rule", lambda _: True)
            while self._mend_links() or self._mend_cycles():
                pass
        if broken and not state.clashes:
            state.clashes += (
                self._broken_rule(
                    concepts, f"{message}, and choosing a side cannot mend it; undo yours"
                )
                for concepts, message in violations(state.result)
            )

    def _broken_rule(self, concepts: Sequence[str], message: str) -> Clash:
        ours, theirs = (
            self._edits(side, concepts) for side in (self.state.ours, self.state.theirs)
        )
        return Clash(tuple(concepts), f"together the changes break a rule: {message}", ours, theirs)

    def _mend_reliances(self) -> None:
        """What one side retired gets no child and succeeds nothing, nor does what it deleted."""
        state = self.state
        for side in (state.ours, state.theirs):
            other = state.other(side)
            for subject, target, verb in list(_reliances(state, side, self.touched)):
                if state.result.is_retired(target) and not side.snapshot.is_retired(target):
                    word, theirs = "retired", f"retired {state.named(target)}"
                elif subject in state.gone and state.gone.get(target) is other:
                    if state.successors(other, target) or not other.snapshot.is_concept(subject):
                        continue
                    word, theirs = "removed", state.departure_text(other, target)
                else:
                    continue
                did = {side: f"{verb} {state.named(target)}", other: theirs}
                problem = f"one {did[side]}, which the other {word}"
                clash = Clash((subject, target), problem, did[state.ours], did[state.theirs])
                winner = state.decided.get(target) or state.decide(clash)
                self._undo_reliance(winner, winner is side, subject, target)

    def _undo_reliance(self, winner: Side, relies: bool, subject: str, target: str) -> None:
        state, iri = self.state, target if relies else subject
        if iri in state.gone:
            state.revive(iri, winner)
            self.touched.append(iri)
        elif not relies and target in state.result.parents(iri):
            if not (iri in winner.snapshot and self._take(winner, [iri], "link")):
                state.drop(iri, winner)
        else:
            self._take(winner, [iri], "retired", (ns.DEPRECATED, ns.IS_REPLACED_BY).__contains__)

    def _mend_links(self) -> bool:
        state = self.state
        for subject in self.touched:
            for pair in sorted(state.result[subject], key=str):
                for target in leaves(pair[1]):
                    if (
                        isinstance(target, str)
                        and target in state.gone
                        and self._is_new(subject, pair, target)
                    ):
                        self._mend_link(subject, pair, target)
                        return True
        return False

    def _is_new(self, subject: str, pair: Pair, target: str) -> bool:
        """An import may leave a link to what it deleted. That is no doing of the merge."""
        remover = self.state.gone[target].snapshot
        return pair not in remover[subject]

    def _mend_link(self, subject: str, pair: Pair, target: str) -> None:
        state = self.state
        remover = state.gone[target]
        linker = state.other(remover)
        winner = state.decided.get(target) or state.decided.get(subject)
        if collections.is_sibling_order(state.result, subject):
            winner = remover
        if winner is None:
            name, gone = state.named(subject), state.named(target)
            if pair[0] != ns.BROADER:
                verb = f"linked {name} to"
            else:
                verb = f"{'moved' if subject in state.base else 'added'} {name} under"
            did = {linker: f"{verb} {gone}", remover: state.departure_text(remover, target)}
            problem = f"one {verb} {gone}, which the other removed"
            clash = Clash((subject, target), problem, did[state.ours], did[state.theirs])
            winner = state.decide(clash)
        if winner is linker and linker.snapshot.is_concept(target) and target not in state.decided:
            state.revive(target, linker)
            self.touched.append(target)
            return
        state.result.put(subject, state.result[subject] - {pair})
        if isinstance(pair[1], Items):
            rest = list_of(item for item in pair[1].items if target not in leaves(item))
            state.result.put(subject, state.result[subject] | {(pair[0], rest)})
        elif pair[0] == ns.SUPERORDINATE and collections.is_sibling_order(state.result, subject):
            state.result.put(subject, frozenset())
        if pair[0] != ns.BROADER or state.result.parents(subject):
            return
        if not (subject in remover.snapshot and self._take(remover, [subject], "link")):
            state.drop(subject, remover)

    def _mend_cycles(self) -> bool:
        state = self.state
        starts = filter(state.result.is_concept, self.touched)
        for cycle in cycles(starts, state.result.parents):
            sides = state.ours, state.theirs
            links_in_cycle = [(c, p) for c in cycle for p in state.result.parents(c) if p in cycle]
            if any(
                all(p in links(s.snapshot[c], ns.BROADER) for c, p in links_in_cycle) for s in sides
            ):
                continue  # one side had this cycle all by itself
            # What was merged into a concept of the cycle, and so passed its children on to it.
            absorbed = sorted(iri for iri, heir in state.heirs.items() if heir in cycle)
            problem = f"the moves of {listed(map(state.named, cycle))} together make a cycle"
            ours, theirs = (self._moves(side, cycle, absorbed) for side in sides)
            winner = state.decide(Clash(tuple(cycle), problem, ours, theirs))
            revived = list(filter(winner.snapshot.is_concept, absorbed))
            for iri in revived:
                state.revive(iri, winner)
            self.touched += revived
            if self._take(winner, cycle, "cycle") or revived:
                return True
        return False

    def _moves(self, side: Side, cycle: Sequence[str], absorbed: Sequence[str]) -> str:
        state = self.state
        done = [
            f"put {state.named(child)} under {state.named(parent)}"
            for child in cycle
            for parent in side.snapshot.parents(child)
            if parent in (*cycle, *absorbed) and parent not in state.base.parents(child)
        ]
        done += (state.departure_text(side, iri) for iri in absorbed if state.gone[iri] is side)
        return listed(done) or "changed the concepts around them"

    def _take(
        self,
        side: Side,
        concepts: Iterable[str],
        reason: str,
        chosen: Callable[[str], bool] = (ns.BROADER, ns.TOP_CONCEPT_OF).__contains__,
    ) -> bool:
        """Make the chosen properties what one side has. Once for each reason, so that it ends."""
        state = self.state
        fresh = [iri for iri in concepts if (iri, reason) not in self._reset and state.result[iri]]
        for iri in fresh:
            self._reset.add((iri, reason))
            self.touched.append(iri)
            if iri in side.snapshot:
                kept = {pair for pair in state.result[iri] if not chosen(pair[0])}
                taken = {p for p in state.followed(iri, side.snapshot[iri]) if chosen(p[0])}
                state.result.put(iri, frozenset(kept | taken))
                state.decided[iri] = side
            elif reason == "rule":
                state.drop(iri, side)
        return bool(fresh)

    def _edits(self, side: Side, concepts: Iterable[str]) -> str:
        state = self.state
        done = []
        for iri in concepts:
            if changed := slots(side.snapshot[iri] ^ state.base[iri]):
                words = listed(sorted({slot_word(state.base, slot) for slot in changed}))
                verb = f"changed the {words} of" if iri in state.base else "added"
                done.append(f"{verb} {state.named(iri)}")
        return listed(done) or "changed the concepts around it"


def _reliances(state: State, side: Side, touched: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    """The concepts that a side gave a parent or a successor, that one, and the words for it."""
    for iri in touched:
        if state.gone.get(iri) is side:
            for heir in state.successors(side, iri):
                yield iri, heir, f"replaced {state.named(iri)} by"
        elif side.snapshot.is_concept(iri) and iri not in state.gone:
            new = side.snapshot[iri] - state.base[iri]
            for heir in links(new, ns.IS_REPLACED_BY):
                yield iri, heir, f"replaced {state.named(iri)} by"
            if not state.result.is_retired(iri):
                for parent in links(new, ns.BROADER):
                    yield iri, parent, f"put {state.named(iri)} under"
