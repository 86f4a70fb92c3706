"""Joining two lines of work that started from one version."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from vocab_tool.errors import Clash
from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import LEVEL_CHANGES, Action, between
from vocab_tool.model.contrast import Contrast
from vocab_tool.model.derived import one_hierarchy
from vocab_tool.model.hierarchy import cycles
from vocab_tool.model.merging import identity, members
from vocab_tool.model.merging.state import Merged, Preference, Side, State
from vocab_tool.model.phrases import Slot, slot_word, slots
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    Description,
    Items,
    Literal,
    Pair,
    Term,
    leaves,
    links,
    list_of,
    sort_key,
)
from vocab_tool.model.wording import listed

# What is wrong with a merged scheme: the concepts concerned, and a sentence.
Violations = Callable[[Snapshot], Iterable[tuple[Sequence[str], str]]]
_ONE_VALUE = frozenset({ns.PREF_LABEL, ns.DEFINITION, ns.SCOPE_NOTE, ns.NOTATION, ns.UPSTREAM})
_JUST_A_SET = frozenset(
    {
        *ns.MATCHES.values(),
        ns.ALT_LABEL,
        ns.HIDDEN_LABEL,
        ns.XL_ALT_LABEL,
        ns.RELATED,
        ns.MEMBER,
        ns.BROADER_TRANSITIVE,
        ns.NARROWER_TRANSITIVE,
    }
)
_NONE: frozenset[Term] = frozenset()


def merge(
    base: Snapshot,
    ours: Side,
    theirs: Side,
    prefer: Preference = lambda _: None,
    violations: Violations = lambda _: (),
    spoken_for: Collection[str] = (),
) -> Merged:
    """Put our changes since `base` on top of theirs.

    Their IRIs stay. Ours give way if need be, to new ones that are not `spoken_for`.
    """
    settings = theirs.snapshot.settings
    for name in ("base", "levels"):
        if getattr(ours.snapshot.settings, name) != getattr(base.settings, name):
            settings = replace(settings, **{name: getattr(ours.snapshot.settings, name)})
    prefixes = theirs.snapshot.prefixes | dict(
        ours.snapshot.prefixes.items() - base.prefixes.items()
    )
    is_taken = any(i in ours.snapshot and i not in base for i in theirs.departures)
    if base.graph == theirs.snapshot.graph and not is_taken:
        return Merged(Snapshot(settings, dict(ours.snapshot.graph), prefixes))
    moved = identity.house_move(base, theirs.snapshot, ours.snapshot)
    moving = identity.house_move(base, ours.snapshot, theirs.snapshot)
    base = base.readdressed(moved | moving)
    ours = identity.readdressed_side(ours, moved)
    theirs = identity.readdressed_side(theirs, moving)
    new_iris = identity.new_concept_iris(base, ours, theirs, spoken_for)
    ours = identity.readdressed_side(ours, new_iris)

    state = State(base, ours, theirs, prefer)
    touched = sorted(
        between(base.graph, ours.snapshot.graph).subjects
        | between(base.graph, theirs.snapshot.graph).subjects
    )
    for subject in touched:
        if subject not in state.gone:
            _join(state, subject)
    for subject in sorted(state.gone):
        _settle_departure(state, subject)
    Mending(state, touched).run(violations)
    members.drop_strays(state)
    new_iris = {old: new_iris.get(new, new) for old, new in moved.items()} | new_iris
    snapshot = Snapshot(settings, one_hierarchy(state.result.graph), prefixes)
    return Merged(snapshot, state.clashes, state.settled, new_iris)


class Mending:
    """Each mend may cause another fault, so they run in turn until none is left."""

    def __init__(self, state: State, touched: Sequence[str]) -> None:
        self.state = state
        self.touched = list(touched)
        self._reset: set[tuple[str, str]] = set()

    def run(self, violations: Callable[..., Iterable[tuple[Sequence[str], str]]]) -> None:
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


def _join(state: State, subject: str) -> None:
    """Merge what both sides say about something that neither deleted."""
    base, ours, theirs = (
        state.followed(subject, snapshot[subject])
        for snapshot in (state.base, state.ours.snapshot, state.theirs.snapshot)
    )
    if collections.is_collection(state.base, subject) and bool(ours) != bool(theirs):
        state.result.put(subject, members.of_deleted_collection(state, subject))
    else:
        state.result.put(subject, _joined(state, subject, base, ours, theirs))


def _joined(
    state: State, subject: str, base: Description, ours: Description, theirs: Description
) -> Description:
    if ours in (base, theirs):
        return theirs
    if theirs == base:
        return ours
    dates = {ns.CREATED, ns.MODIFIED} & {predicate for predicate, _ in theirs}
    if not base and all(predicate in dates for predicate, _ in ours - theirs):
        return theirs  # made once more, on another day
    before, mine, other = slots(base), slots(ours), slots(theirs)
    pairs = set()
    for slot in sorted(mine.keys() | other.keys()):
        found = (each.get(slot, _NONE) for each in (before, mine, other))
        pairs |= {(slot.predicate, value) for value in _slot(state, subject, slot, *found)}
    if any(predicate == ns.BROADER for predicate, _ in pairs):
        pairs -= {pair for pair in (ours | theirs) - base if pair[0] == ns.TOP_CONCEPT_OF}
    return frozenset(pairs)


def _slot(
    state: State,
    subject: str,
    slot: Slot,
    base: frozenset[Term],
    ours: frozenset[Term],
    theirs: frozenset[Term],
) -> frozenset[Term]:
    joined = (ours & theirs) | (ours - base) | (theirs - base)
    if base in (ours, theirs) or ours == theirs or slot.predicate in _JUST_A_SET:
        return joined
    if slot.predicate == ns.MODIFIED and all(isinstance(value, Literal) for value in joined):
        return frozenset(sorted(joined, key=sort_key)[-1:])
    if slot.predicate == ns.CREATED and not base:
        return frozenset(sorted(joined, key=sort_key)[:1])
    if slot.predicate == ns.MEMBER_LIST:
        return frozenset([members.joined_list(state, subject)])
    both_replaced = bool(base - ours - theirs) and ours - base != theirs - base
    orphaned = slot.predicate == ns.BROADER and not joined
    if not (both_replaced or orphaned or slot.predicate in _ONE_VALUE):
        return joined
    subject, predicate = state.owner(subject, slot.predicate)
    name = state.named(subject)
    verb = {ns.PREF_LABEL: "renamed", ns.BROADER: "moved"}.get(predicate)
    word = slot_word(state.base, slot._replace(predicate=predicate))
    problem = f"both {verb} {name}" if verb else f"both changed the {word} of {name}"

    own = (frozenset((slot.predicate, v) for v in side) for side in (ours - theirs, theirs - ours))
    contrast = Contrast(state.ours.snapshot, state.theirs.snapshot, next(own), next(own))

    def did(found: frozenset[Term]) -> str:
        is_contrasted = any((slot.predicate, value) in contrast.wordings for value in found)
        text = contrast.text(slot.predicate, found) if is_contrasted else state.values_text(found)
        if slot.predicate == ns.BROADER:
            return f"put it under {text}" if found else "made it a top concept"
        return f"set the {word} to {text}" if found else f"removed the {word}"

    winner = state.decide(Clash((subject,), problem, did(ours), did(theirs)))
    return ours if winner is state.ours else theirs


def _settle_departure(state: State, iri: str) -> None:
    """One side or both took a concept out. What the other did to it follows it, or clashes."""
    state.result.put(iri, frozenset())
    keepers = [side for side in (state.ours, state.theirs) if side.snapshot.is_concept(iri)]
    if not keepers:
        _settle_double_departure(state, iri)
        return
    keeper, remover = keepers[0], state.other(keepers[0])
    base, edited = (state.followed(iri, s[iri]) for s in (state.base, keeper.snapshot))
    gained = {pair for pair in edited - base if pair[0] != ns.MODIFIED}
    heir = state.heirs.get(iri)
    if heir and base != edited and _can_follow(state, iri, remover, (base ^ edited)):
        present = state.result[heir]
        mine = present - (base - edited) | {pair for pair in gained if pair[1] != heir}
        if state.action(remover, iri) != Action.MERGE:
            sides = (edited, present) if keeper is state.ours else (present, edited)
            mine = _joined(state, heir, base, *sides)
        state.result.put(heir, mine)
    elif gained:
        changed = ", ".join(sorted({slot_word(state.base, slot) for slot in slots(gained)}))
        problem = f"one changed {state.named(iri)}, which the other removed"
        did = {keeper: f"changed its {changed}", remover: state.departure_text(remover, iri)}
        if state.decide(Clash((iri,), problem, did[state.ours], did[state.theirs])) is keeper:
            state.revive(iri, keeper)


def _can_follow(state: State, iri: str, remover: Side, changed: Description) -> bool:
    """A new name or place for a merged concept says nothing sure about the survivor's."""
    predicates = {predicate for predicate, _ in changed}
    action = state.action(remover, iri)
    if action == Action.READDRESS:
        return True
    if action in LEVEL_CHANGES:
        return ns.BROADER not in predicates
    return action == Action.MERGE and predicates.isdisjoint(
        _ONE_VALUE | {ns.BROADER, ns.DEPRECATED}
    )


def _settle_double_departure(state: State, iri: str) -> None:
    heirs = {side: set(state.successors(side, iri)) for side in (state.ours, state.theirs)}
    if heirs[state.ours] == heirs[state.theirs]:
        return
    problem = f"both removed {state.named(iri)}, in different ways"
    ours, theirs = (state.departure_text(side, iri) for side in heirs)
    winner = state.decide(Clash((iri,), problem, ours, theirs))
    loser, own = state.other(winner), {value for _, value in state.base[iri]}
    for heir in sorted(heirs[loser] - heirs[winner]):
        if heir not in state.base and heir not in winner.snapshot:
            state.drop(heir, winner)
        elif heir in state.base:
            gained = loser.snapshot[heir] - state.base[heir] - winner.snapshot[heir]
            inherited = {(p, v) for p, v in gained if v in own and p not in (ns.BROADER, ns.TYPE)}
            state.result.put(heir, state.result[heir] - inherited)
