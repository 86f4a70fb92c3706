"""A working copy of a scheme, which operations change and which ends as one changeset."""

import unicodedata
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from vocab_tool.errors import BadInput, NotFound
from vocab_tool.messages import Command
from vocab_tool.model import lookup, upkeep
from vocab_tool.model import namespaces as ns
from vocab_tool.model.blanks import has_labelled_blanks, refold
from vocab_tool.model.changeset import (
    DEPARTURES,
    RENEWALS,
    Action,
    Changeset,
    Intent,
    between,
    departures,
)
from vocab_tool.model.conventions import Conventions
from vocab_tool.model.dating import dated
from vocab_tool.model.labels import named
from vocab_tool.model.minting import Mint
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Description, Literal, Pair, Term, literals
from vocab_tool.model.versions import Departed, final_successors, label_key
from vocab_tool.model.wording import code_point, quoted

if TYPE_CHECKING:
    from vocab_tool.model.neighbours import Neighbour


class Edit:
    """`start` is the version being edited and `snapshot` the working copy.

    `past` gives the concepts that left in earlier versions; it is called only when needed.
    """

    def __init__(
        self,
        start: Snapshot,
        now: datetime,
        past: Callable[[], Mapping[str, Departed]] = dict,
        lang: str | None = None,
    ) -> None:
        self.start = start
        self.snapshot = start.copy()
        self.now = now
        self.past = past
        self.lang = lang
        # The other schemes of the workspace, loaded when an operation asks for them.
        self.neighbours: Callable[[], Sequence[Neighbour]] = tuple
        self.intents: list[Intent] = []
        self.remarks: list[str] = []
        self.created: list[str] = []
        self.mint = Mint(self.snapshot, past)
        self.conventions = Conventions(start)
        # Whether an earlier version described an IRI. It reads the whole history.
        self.was_used: Callable[[str], bool] = lambda _: False
        self._undo: dict[str, Description] = {}
        self._dated: set[str] = set()
        self._subject_name: str | None = None
        # What `become` changed in this operation. Nobody edited those, so they keep their dates.
        self._taken_on: set[str] = set()

    @contextmanager
    def operation(self, subject_name: str | None = None) -> Iterator[None]:
        """One operation by a person: all or nothing, and the concepts it touches get its date.

        `subject_name` is what they called the concept that it changes.
        """
        self._undo, self._taken_on, self._subject_name = {}, set(), subject_name
        kept = len(self.intents), len(self.remarks)
        try:
            yield
            upkeep.tidy(self, {s: x for s, x in self._undo.items() if s not in self._taken_on})
        except BaseException:
            for subject, pairs in self._undo.items():
                self.snapshot.put(subject, pairs)
            del self.intents[kept[0] :], self.remarks[kept[1] :]
            raise
        changed = {
            subject for subject, pairs in self._undo.items() if pairs != self.snapshot[subject]
        }
        if not changed:
            del self.intents[kept[0] :]
        self._dated |= changed - self._taken_on
        for subject, pairs in list(self._undo.items()):
            # A concept without a type is one only by its place, which it may just have lost.
            for iri in (subject, *(v for p, v in pairs if p == ns.BROADER and isinstance(v, str))):
                lost = self.snapshot[iri] and not self.snapshot.is_concept(iri)
                if lost and self.start.is_concept(iri):
                    self.add(iri, ns.TYPE, ns.CONCEPT)

    def put(self, subject: str, pairs: Iterable[Pair]) -> None:
        self._undo.setdefault(subject, self.snapshot[subject])
        self.snapshot.put(subject, frozenset(pairs))

    def add(self, subject: str, predicate: str, value: Term) -> None:
        self.put(subject, self.snapshot[subject] | {(predicate, value)})

    def remove(self, subject: str, predicate: str, value: Term) -> None:
        self.put(subject, self.snapshot[subject] - {(predicate, value)})

    def become(self, target: Snapshot) -> None:
        """Take on another state whole, as an import, a hand edit or a merge does."""
        changes = self.snapshot.changes_to(target)
        self._taken_on |= changes.subjects
        self._undo = {subject: self.snapshot[subject] for subject in changes.subjects} | self._undo
        self.snapshot.apply(changes)
        self.snapshot.settings = target.settings

    def record(
        self, action: Action, concept: str = "", summary: str = "", replaced_by: Iterable[str] = ()
    ) -> None:
        self.intents.append(Intent(action, concept, tuple(replaced_by), summary))
        if action in DEPARTURES:
            self.mint.reserve([concept])

    def find(self, name: str, levels: Collection[Level | None] = ()) -> str:
        wanted = [level for level in levels if level]
        try:
            iri = lookup.find(self.snapshot, name, wanted, self.lang)
        except NotFound:
            gone = self.departed()
            found = lookup.candidates(gone, name, wanted)
            if not found or lookup.candidates(self.snapshot, name):
                raise
            last = max(found, key=lambda each: label_key(self.past()[each].version))
            raise NotFound(
                f"{named(gone, last, self.lang)} left {self.start.settings.name} in "
                f"version {self.past()[last].version}. ",
                Command("restore", name),
                " brings it back.",
            ) from None
        label = name if lookup.called(self.snapshot, name) else name.rpartition(">")[2].strip()
        if lookup.is_synonym(self.snapshot, iri, label):
            if name == self._subject_name:
                self._refuse_former_name(label, iri)
            remark = f"{quoted(label)} is an alternative label of {self.named(iri)}."
            if remark not in self.remarks:
                self.remarks.append(remark)
        return iri

    def _refuse_former_name(self, label: str, found: str) -> None:
        """A merge leaves the label with the survivor, which must not be changed by mistake."""
        how = {iri: gone.action for iri, gone in self.past().items()}
        how |= {iri: intent.action for iri, intent in departures(self.intents).items()}
        for place in (self.snapshot, self.start, self.departed()):
            for iri in lookup.owners(place, label):
                if self.snapshot.is_retired(iri):
                    fate = "is retired"
                elif self.snapshot.is_concept(iri) or how.get(iri, Action.READDRESS) in RENEWALS:
                    continue
                else:
                    when = f" in version {self.past()[iri].version}" if iri in self.past() else ""
                    fate = f"was {DEPARTURES[how[iri]]}{when}"
                raise NotFound(
                    f"{quoted(label)} {fate}, and is now only an alternative label of "
                    f"{self.named(found)}. If you mean that concept, use its own name. ",
                    Command("restore", place.short(iri)),
                    " brings the other back.",
                    candidates=[self.snapshot.short(found)],
                )

    def departed(self) -> Snapshot:
        """The concepts that are gone, as they last were, for looking them up."""
        return departed_snapshot(self.snapshot, self.past())

    def named(self, iri: str) -> str:
        return named(self.snapshot if iri in self.snapshot else self.start, iri, self.lang)

    def literal(self, text: str, lang: str | None = None) -> Literal:
        """A note in the given language, else in that of the edit or the scheme."""
        return Literal(checked_text(text), self.language(lang))

    def language(self, lang: str | None = None) -> str:
        return self.conventions.tag(lang or self.lang or self.snapshot.settings.language)

    def label(self, text: str, lang: str | None = None) -> Literal:
        return self.literal(" ".join(text.split()), lang)

    def finish(self) -> Changeset:
        """The net changes. Every concept that left has exactly one operation that says how."""
        snapshot = self.snapshot
        edited = {iri for iri in self._dated if snapshot[iri] and snapshot[iri] != self.start[iri]}
        parts = (i for i in edited if any(p in (ns.LITERAL_FORM, ns.VALUE) for p, _ in snapshot[i]))
        for iri in edited.union(*map(snapshot.referrers, parts)):
            self._stamp(iri)
        changes = self.start.changes_to(snapshot)
        if has_labelled_blanks(changes.inserted) or has_labelled_blanks(changes.deleted):
            snapshot.apply(between(snapshot.graph, refold(snapshot.graph)))
            changes = self.start.changes_to(snapshot)
        left = {
            i for i in changes.deleted if self.start.is_concept(i) and not snapshot.is_concept(i)
        }
        meant = departures(self.intents)
        replaced_by = {i: op.replaced_by for i, op in meant.items() if not snapshot.is_concept(i)}
        operations = []
        for op in self.intents:
            if op.action not in DEPARTURES:
                operations.append(op)
            elif op.concept in left and meant[op.concept] is op:
                operations.append(
                    replace(op, replaced_by=final_successors(op.concept, replaced_by))
                )
        operations += map(self._untold_departure, sorted(left - meant.keys()))
        return replace(changes, intents=tuple(operations))

    def _untold_departure(self, iri: str) -> Intent:
        """A merge carries a concept along when the other side moves the scheme to another base."""
        old, new = self.start.settings.base, self.snapshot.settings.base
        moved = new + iri.removeprefix(old)
        if iri.startswith(old) and self.snapshot.is_concept(moved):
            return Intent(Action.READDRESS, iri, (moved,))
        return Intent(Action.DELETE, iri)

    def _stamp(self, iri: str) -> None:
        """A date that the edit itself has set or removed stays so."""
        present = literals(self.snapshot[iri], ns.MODIFIED)
        if present != literals(self.start[iri], ns.MODIFIED):
            return
        if not present and self.start.is_concept(iri):
            usual = self.conventions.date(self.conventions.sample, ns.MODIFIED)
            present = [usual] if usual else []
        for old in present:
            self.remove(iri, ns.MODIFIED, old)
            self.add(iri, ns.MODIFIED, dated(old, self.now))


def departed_snapshot(current: Snapshot, past: Mapping[str, Departed]) -> Snapshot:
    graph = {}
    for iri, gone in past.items():
        if not current.is_concept(iri):
            graph[iri] = gone.description | {(ns.TYPE, ns.CONCEPT)}
            for name, value in gone.description:
                if name == ns.XL_PREF_LABEL and isinstance(value, str):
                    graph[value] = gone.changes.deleted.get(value) or current[value]
    return Snapshot(
        current.settings, {s: pairs for s, pairs in graph.items() if pairs}, current.prefixes
    )


def find_departed(
    current: Snapshot, past: Mapping[str, Departed], name: str, lang: str | None = None
) -> Departed | None:
    for gone in departed_snapshots(current, past):
        if lookup.candidates(gone, name):
            return past[lookup.find(gone, name, lang=lang)]
    return None


def departed_snapshots(current: Snapshot, past: Mapping[str, Departed]) -> Iterator[Snapshot]:
    """Where to look for a name, in turn. What only got a new IRI has left a namesake behind."""
    left = {iri: gone for iri, gone in past.items() if gone.action != Action.READDRESS}
    yield departed_snapshot(current, left)
    if len(left) < len(past):
        yield departed_snapshot(current, past)


def checked_text(typed: str) -> str:
    text = typed.replace("\r\n", "\n").strip()
    if not text:
        raise BadInput("a label or note cannot be empty.")
    if text.isprintable():
        return text
    for char in text:
        if unicodedata.category(char) in ("Cc", "Cs") and char not in "\n\t":
            raise BadInput(
                f"{quoted(ascii(text)[1:-1])} holds the unprintable character {code_point(char)}. "
                "Type the text again without it."
            )
    return text
