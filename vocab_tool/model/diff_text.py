"""A diff in a keeper's words. Bulk changes are summed up, so real ones stand out."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from vocab_tool.messages import Option
from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import DEPARTURES, LEVEL_CHANGES, Action
from vocab_tool.model.contrast import Contrast
from vocab_tool.model.diff import KINDS, Change, Diff
from vocab_tool.model.hierarchy import place
from vocab_tool.model.labels import named, shown
from vocab_tool.model.phrases import Slot, property_word, slot_word, slots, value_text
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import EMPTY, Description, Literal, links
from vocab_tool.model.wording import clipped, counted, listed

SIGNS = dict(zip(KINDS, "+->~^x*", strict=True))
# A delete and an insert that a keeper thinks of as one change.
_RENEWALS: dict[Action | None, str] = {
    **{action: DEPARTURES[action] for action in (Action.PROMOTE, Action.DEMOTE)},
    Action.READDRESS: "with a new IRI",
}
_LEFT_BY: dict[Action | None, str] = {Action.MERGE: "merged into", Action.SPLIT: "split into"}
_BULK = 10
_MOST_OF_A_KIND = 40
_MOST_FIELDS = 4
_Edit = tuple[Slot, str]


@dataclass(frozen=True)
class Line:
    """`kind` is empty on a line that sums up many changes."""

    kind: str
    what: str
    detail: str = ""
    concept: str = ""
    # Whether it stands for changes that only a full list shows.
    is_cut: bool = False

    @property
    def with_hint(self) -> str:
        """For the command line, and for what it writes into git."""
        return f"{self.what} (diff {Option('all')} lists them)" if self.is_cut else self.what


def lines(diff: Diff, *, everything: bool = False) -> list[Line]:
    changes = list(diff)
    found: list[Line] = []
    bulk: Counter[_Edit] = Counter()
    if not everything:
        changes = _without_readdressed(diff, changes, found)
        bulk = bulk_edits(changes)
    found += _gave_way_lines(diff, everything)
    successors = {s for c in changes if c.action in LEVEL_CHANGES for s in c.replaced_by}
    for kind in KINDS:
        chosen = [c for c in changes if c.kind == kind and (kind != "deleted" or not lives_on(c))]
        if kind == "added":
            chosen = [change for change in chosen if change.concept not in successors]
        elif kind == "level-changed":
            chosen += filter(lives_on, changes)
        if kind in ("relabelled", "edited"):
            chosen = [c for c in chosen if not bulk.keys() >= set(_edits(c.lost, c.gained))]
        most = len(chosen) if everything or len(chosen) <= _MOST_OF_A_KIND else _MOST_OF_A_KIND // 2
        found += (_line(diff, change, bulk, everything) for change in chosen[:most])
        if len(chosen) > most:
            found.append(Line("", f"and {len(chosen) - most:,} more {kind}", is_cut=True))
    found += (Line("", _bulk_text(diff, edit, number)) for edit, number in sorted(bulk.items()))
    return found + list(_resource_lines(diff, everything))


def counts(diff: Diff) -> dict[str, int]:
    """By kind. A concept that goes on under a new IRI is neither added nor deleted."""
    renewed = [c for c in diff if c.action in _RENEWALS and c.replaced_by]
    told = {iri for change in renewed for iri in (change.concept, change.replaced_by[0])}
    found = Counter(
        c.kind for c in diff if c.concept not in told or c.kind not in ("added", "deleted")
    )
    found.update(_RENEWALS[change.action] for change in renewed)
    return {word: found[word] for word in (*KINDS, *_RENEWALS.values()) if found[word]}


def summary(diff: Diff) -> str:
    """`2 added, 1 moved`."""
    text = ", ".join(f"{number:,} {word}" for word, number in counts(diff).items())
    return text or ("no concept changed" if diff.resources else "no change")


def title(diff: Diff) -> str:
    """`subjects 1.0 -> 1.1`."""
    span = f"{diff.from_version} -> " if diff.from_version else ""
    return f"{diff.new.settings.name} {span}{diff.to_version}"


def plain_text(diff: Diff) -> list[str]:
    return [
        f"{SIGNS.get(line.kind, ' ')} {line.with_hint}   {line.detail}".rstrip()
        for line in lines(diff)
    ]


def lives_on(change: Change) -> bool:
    return change.action in LEVEL_CHANGES and bool(change.replaced_by)


def _without_readdressed(diff: Diff, changes: list[Change], found: list[Line]) -> list[Change]:
    pairs = {
        c.concept: c.replaced_by[0]
        for c in changes
        if c.action == Action.READDRESS and c.replaced_by
    }
    if not pairs:
        return changes
    old, new = min(pairs.items())
    example = f"{old} is now {new}"
    found.append(
        Line("", f"{counted(len(pairs), 'concept')} got a new IRI, recorded as successor", example)
    )
    paired = {*pairs, *pairs.values()}

    def only_follows(change: Change) -> bool:
        return {
            (p, pairs.get(v, v) if isinstance(v, str) else v) for p, v in change.lost
        } == change.gained

    return [
        change
        for change in changes
        if not (
            change.concept in paired
            if change.kind in ("added", "deleted")
            else only_follows(change)
        )
    ]


def _edits(lost: Description, gained: Description) -> list[_Edit]:
    before, after = (slots(_without_label_resources(side)) for side in (lost, gained))
    found = [
        (slot, "added" if slot not in before else "removed" if slot not in after else "changed")
        for slot in sorted(before.keys() | after.keys())
    ]
    return [edit for edit in found if edit[0].predicate != ns.MODIFIED] or found


def bulk_edits(changes: Iterable[Change]) -> Counter[_Edit]:
    """A changed preferred label is news however many there are."""
    counts = Counter(
        (slot, verb)
        for change in changes
        if change.kind in ("relabelled", "edited")
        for slot, verb in _edits(change.lost, change.gained)
        if change.kind == "edited" or verb != "changed"
    )
    return Counter({edit: number for edit, number in counts.items() if number >= _BULK})


def _bulk_text(diff: Diff, edit: _Edit, number: int) -> str:
    slot, verb = edit
    word = property_word(diff.new, slot.predicate)
    language = f" in {slot.lang}" if slot.lang else ""
    if slot.predicate == ns.PREF_LABEL:
        return f"{counted(number, word)} {verb}{language}"
    return f"{word.removesuffix(' value')} {verb}{language} on {counted(number, 'concept')}"


def _line(diff: Diff, change: Change, bulk: Counter[_Edit], everything: bool) -> Line:
    old, new, iri, lang = diff.old, diff.new, change.concept, diff.lang
    kind = change.kind
    heirs = listed(named(new, successor, lang) for successor in change.replaced_by)
    if kind == "added":
        detail = place(new, iri, lang)
    elif lives_on(change):
        kind, successor = "level-changed", change.replaced_by[0]
        where = place(new, successor, lang)
        detail = f"{change.action}d to {new.noun(successor)}" + (f" under {where}" if where else "")
    elif kind == "deleted":
        verb = _LEFT_BY.get(change.action, "replaced by")
        detail = f"{verb} {heirs}" if heirs else place(old, iri, lang)
    elif kind == "moved":
        detail = _move_text(diff, change, everything)
    elif kind == "level-changed":
        detail = f"was a {old.noun(iri)}"
    elif kind == "deprecated":
        detail = f"retired, replaced by {heirs}" if heirs else "retired"
    else:
        detail = _edit_text(diff, change.lost, change.gained, bulk, everything)
    noun = (old if change.kind == "deleted" else new).noun(iri)
    return Line(kind, f"{noun} {clipped(change.label)}", detail, iri)


def _move_text(diff: Diff, change: Change, everything: bool) -> str:
    sides = change.lost, change.gained
    contrast = Contrast(diff.old, diff.new, *sides, diff.lang, everything=everything)
    left, joined = (contrast.text(ns.BROADER, links(side, ns.BROADER)) for side in sides)
    if not joined:
        return f"out of {left}" if diff.new.parents(change.concept) else f"from {left} to the top"
    if not left:
        return (
            f"also under {joined}"
            if diff.old.parents(change.concept)
            else f"from the top to {joined}"
        )
    return f"from {left} to {joined}"


def _edit_text(
    diff: Diff, lost: Description, gained: Description, bulk: Counter[_Edit], everything: bool
) -> str:
    lost, gained = _without_label_resources(lost), _without_label_resources(gained)
    before, after = slots(lost), slots(gained)
    contrast = Contrast(diff.old, diff.new, lost, gained, diff.lang, everything=everything)
    phrases = []
    for slot, verb in _edits(lost, gained):
        if (slot, verb) not in bulk:
            old, new = (contrast.text(slot.predicate, s.get(slot, ())) for s in (before, after))
            what = f"{old} -> {new}" if verb == "changed" else f"{old or new} {verb}"
            phrases.append(f"{slot_word(diff.new, slot)} {what}")
    if len(phrases) > _MOST_FIELDS and not everything:
        phrases[_MOST_FIELDS:] = [f"and {len(phrases) - _MOST_FIELDS} more"]
    return "; ".join(phrases)


def _without_label_resources(pairs: Description) -> Description:
    """A SKOS-XL label is told by its text, and once if a plain label has that text too."""
    told = {p for p, v in pairs if p.startswith(ns.SKOSXL) and isinstance(v, Literal)}
    return frozenset(
        (p, v)
        for p, v in pairs
        if p not in told or (isinstance(v, Literal) and (ns.PLAIN_OF_XL.get(p), v) not in pairs)
    )


def _under(iri: str, old_base: str, new_base: str) -> str:
    return new_base + iri.removeprefix(old_base) if iri.startswith(old_base) else iri


def other_resources(diff: Diff) -> tuple[list[str], dict[str, str]]:
    """What changed besides concepts, and the new IRIs of those that followed the base.

    Labels and notes that are resources of their own are told with their concepts.
    """
    old, new = diff.old, diff.new
    own = (ns.LITERAL_FORM, ns.VALUE)
    subjects = [s for s in diff.resources if not any(p in own for p, _ in old[s] | new[s])]
    subjects = [s for s in subjects if s != ns.UPSTREAM and not _order_only_follows(diff, s)]
    bases = old.settings.base, new.settings.base
    moved = {
        s: there
        for s in subjects
        if s not in new and (there := _under(s, *bases)) in new and there not in old
    }
    return subjects, moved


def _resource_lines(diff: Diff, everything: bool) -> Iterator[Line]:
    old, new, changes = diff.old, diff.new, diff.statements
    subjects, moved = other_resources(diff)
    most = len(subjects) if everything or len(subjects) <= _BULK else 0
    for subject in (s for s in subjects[:most] if s not in moved.values()):
        snapshot = new if subject in new else old
        noun = "scheme" if ns.CONCEPT_SCHEME in links(snapshot[subject], ns.TYPE) else "resource"
        is_collection = collections.is_collection(snapshot, subject)
        noun = collections.kind(snapshot, subject) if is_collection else noun
        what = f"{noun} {clipped(shown(snapshot, subject, diff.lang))}"
        if is_order := collections.is_sibling_order(snapshot, subject):
            above = (
                named(snapshot, x, diff.lang) for x in collections.superordinates(snapshot, subject)
            )
            what = f"order under {parent}" if (parent := listed(above)) else "order at the top"
        if subject in moved:
            yield Line("edited", what, "has a new IRI")
        elif is_order:
            now = _members_text(diff, new, collections.listed_members(new[subject]), everything)
            yield Line("edited", what, now or "no longer set by hand")
        elif is_collection:
            yield Line("edited", what, _collection_text(diff, subject, everything))
        elif subject in old and subject in new:
            lost, gained = changes.deleted.get(subject, EMPTY), changes.inserted.get(subject, EMPTY)
            yield Line("edited", what, _edit_text(diff, lost, gained, Counter(), everything))
        else:
            yield Line("edited", what, "added" if subject in new else "removed")
    if len(subjects) > most:
        yield Line(
            "", f"{counted(len(subjects), 'resource')} besides concepts changed", is_cut=True
        )


def _gave_way_lines(diff: Diff, everything: bool) -> Iterator[Line]:
    pairs = sorted(diff.gave_way.items())
    pairs = [(old, new) for old, new in pairs if new in diff.old]
    if everything or len(pairs) <= _BULK:
        for old, new in pairs:
            what = f"{diff.old.noun(new)} {clipped(shown(diff.old, new, diff.lang))}"
            yield Line("edited", what, f"is now {new}, and no longer {old}", new)
    else:
        yield Line("", f"{len(pairs):,} concepts gave way and got a new IRI", is_cut=True)


def _order_only_follows(diff: Diff, iri: str) -> bool:
    """An order loses the concepts that leave their parent, which have lines of their own."""
    if not collections.is_sibling_order(diff.old, iri):
        return False
    old, new = (collections.listed_members(side[iri]) for side in (diff.old, diff.new))
    return new == [
        x for x in old if diff.old.parents(x) == diff.new.parents(x) and diff.new.is_concept(x)
    ]


def _collection_text(diff: Diff, iri: str, everything: bool) -> str:
    old, new = diff.old, diff.new
    left, came = diff.membership(iri)
    gone, joined = (_members_text(diff, *each, everything) for each in ((old, left), (new, came)))
    if iri not in old:
        return f"added, with {joined}" if came else "added"
    if iri not in new:
        return f"removed; it held {gone}" if left else "removed"
    phrases = [
        f"{text} {verb}" for text, verb in ((joined, "included"), (gone, "excluded")) if text
    ]
    before, after = (collections.listed_members(side[iri]) for side in (old, new))
    if after and after != [*(x for x in before if x not in left), *came]:
        phrases.append(f"in the order {_members_text(diff, new, after, everything)}")
    told = (ns.MEMBER, ns.MEMBER_LIST, ns.SUB_GROUP, ns.MODIFIED) if phrases else ()
    lost, gained = (
        frozenset(pair for pair in one[iri] - other[iri] if pair[0] not in told)
        for one, other in ((old, new), (new, old))
    )
    return "; ".join(
        filter(None, [*phrases, _edit_text(diff, lost, gained, Counter(), everything)])
    )


def _members_text(diff: Diff, snapshot: Snapshot, iris: list[str], everything: bool) -> str:
    names = (value_text(snapshot, iri, diff.lang) for iri in iris)
    return listed(names, most=len(iris) if everything else 2 * _BULK)
