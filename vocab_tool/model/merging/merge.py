"""Joining two lines of work that started from one version."""

from collections.abc import Collection
from dataclasses import replace

from vocab_tool.errors import Clash
from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import LEVEL_CHANGES, Action, between
from vocab_tool.model.contrast import Contrast
from vocab_tool.model.derived import one_hierarchy
from vocab_tool.model.merging import identity, members
from vocab_tool.model.merging.mending import Mending, Violations
from vocab_tool.model.merging.state import Merged, Preference, Side, State
from vocab_tool.model.phrases import Slot, slot_word, slots
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    Description,
    Literal,
    Term,
    sort_key,
)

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
    moved = identity.change_of_base(base, theirs.snapshot, ours.snapshot)
    moving = identity.change_of_base(base, ours.snapshot, theirs.snapshot)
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
