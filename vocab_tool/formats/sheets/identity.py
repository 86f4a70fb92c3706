"""Which concept each entry is: by its id, its notation, its path or its label."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from urllib.parse import quote

from vocab_tool.formats.sheets.codes import is_code
from vocab_tool.formats.sheets.entries import SheetRow, refuse
from vocab_tool.formats.sheets.shown import name_of
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import expanded
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.labels import caseless, labels, notation
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.wording import listed, quoted

# Stands in for the IRI of a new concept until its level is known.
UNMINTED = "unminted:"
_WITH_LABEL = re.compile(r"(\S+:\S+) +\((?!.*\)\s*[;|,]\s*\S+:).*\)")
_NOT_IN_ID = re.compile(r"[^\w.~-]|^\.+$")


def without_label(text: str) -> str:
    """voc4cat writes `ex:12 (label)` for `ex:12`."""
    found = _WITH_LABEL.fullmatch(text) if len(text) < 2000 else None
    return found[1] if found else text


def local_name(identifier: str) -> str:
    text = "_".join(identifier.split())
    return _NOT_IN_ID.sub(lambda found: quote(found[0], safe="").replace(".", "%2E"), text)


def by_id(entries: Sequence[SheetRow], scheme: Snapshot, prefixes: Mapping[str, str]) -> None:
    """An id is an IRI, a prefixed name, or a name under the scheme's base."""
    local: dict[str, list[str]] = defaultdict(list)
    for iri in scheme.concepts():
        local[ns.local_id(iri)].append(iri)
    problems, prefixes = [], fields.PREFIXES | dict(prefixes)
    for entry in (entry for entry in entries if entry.id):
        text = without_label(entry.id)
        entry.iri = text if text in scheme else expanded(text, prefixes) or ""
        if not entry.iri and "://" in text:
            problems.append(
                f"{entry.address}: {quoted(text)} is no valid IRI. Write a space as %20."
            )
        elif not entry.iri:
            name = local_name(text)
            entry.iri = local[name][0] if len(local[name]) == 1 else scheme.settings.base + name
    refuse(problems)


def notations_are_ids(entries: Sequence[SheetRow]) -> bool:
    """A few may be there twice, by a slip or under different parents."""
    first: dict[str, SheetRow] = {}
    coded = [entry for entry in entries if entry.notation]
    twice = sum(bool(e.contradiction(first.setdefault(e.notation, e))) for e in coded)
    return 10 * twice < len(coded)


class Matching:
    """Gives entries without an id the IRIs of the concepts that a scheme has for them."""

    def __init__(self, entries: Sequence[SheetRow], scheme: Snapshot, *, keep_apart: bool) -> None:
        self.entries, self.scheme, self.keep_apart = entries, scheme, keep_apart
        self.claimed = {entry.iri for entry in entries if entry.iri}
        self.by_label: dict[str, list[str]] = defaultdict(list)
        self.by_place: dict[tuple[str, str], list[str]] = defaultdict(list)
        self.by_notation: dict[str, list[str]] = defaultdict(list)
        if not self._open():
            return
        for iri in sorted(scheme.concepts()):
            self.by_notation[notation(scheme, iri)].append(iri)
            above = {name for parent in scheme.parents(iri) for name in self._aliases(parent)}
            for name in self._names(iri):
                self.by_label[name].append(iri)
                for parent in above or [""]:
                    self.by_place[parent, name].append(iri)

    def by_path(self) -> None:
        for entry in self._open():
            self._take(entry, self._at_same_place(entry))

    def by_every_sign(self, *, coded: bool, partial: bool) -> None:
        """A label counts for more than a notation, so that renumbering renames nothing.

        In a `partial` file, a concept that stands elsewhere has not moved, but gains a parent.
        """
        if coded:
            for entry in self._open():
                same = self.by_notation[entry.notation] if entry.notation else []
                self._take(
                    entry, [iri for iri in same if caseless(entry.label) in self._names(iri)]
                )
        self.by_path()
        for entry in self._open():
            self._take(entry, self._at_same_place(entry))
            if not entry.iri:
                self._take(entry, self._elsewhere(entry, partial=partial))
        if coded:
            for entry in self._open():
                self._take(
                    entry,
                    self._only_free(self.by_notation[entry.notation]) if entry.notation else [],
                )
        self.by_path()

    def refuse_doubts(self) -> None:
        """In a part, a row without a place cannot tell namesakes apart."""
        refuse(
            [
                f"{entry.address}: {quoted(entry.label)} could mean "
                f"{listed(map(self.scheme.short, found), 'or')}. Give the row its id or its parent."
                for entry in self._open()
                if not _above(entry) and len(found := self.by_label[caseless(entry.label)]) > 1
            ]
        )

    def _open(self) -> list[SheetRow]:
        return [entry for entry in self.entries if not entry.iri]

    def _names(self, iri: str) -> set[str]:
        texts = [name_of(self.scheme, iri), *(label.text for label in labels(self.scheme, iri))]
        return set(map(caseless, texts))

    def _aliases(self, iri: str) -> set[str]:
        others = {caseless(ns.local_id(iri)), caseless(notation(self.scheme, iri))}
        return {iri, *self._names(iri), *others} - {""}

    def _elsewhere(self, entry: SheetRow, *, partial: bool) -> list[str]:
        """The one free concept with the label; in a strict scheme, first on the entry's level."""
        named = (self.by_label.get(caseless(x.text)) for x in entry.texts(ns.PREF_LABEL))
        found: list[str] = next(filter(None, named), [])
        above = self.scheme.level(entry.parent.iri) if entry.parent else None
        level = above.below if above else list(Level)[min(entry.depth, 2)]
        peers = self._only_free(iri for iri in found if self.scheme.level(iri) in (None, level))
        if partial and _above(entry):
            return [] if self.keep_apart else peers
        return peers or self._only_free(found)

    def _at_same_place(self, entry: SheetRow) -> list[str]:
        named = [caseless(r.cell) for r in entry.references if r.field == ns.BROADER]
        if entry.parent and not entry.parent.iri:
            return []
        parent = entry.parent.iri if entry.parent else named[0] if named else ""
        keys = ((parent, caseless(label.text)) for label in entry.texts(ns.PREF_LABEL))
        found = next(filter(None, map(self.by_place.get, keys)), [])
        free = [iri for iri in found if iri not in self.claimed]
        if free or self.keep_apart:
            return free
        return [iri for iri in found if entry.notation in ("", notation(self.scheme, iri))]

    def _only_free(self, iris: Iterable[str]) -> list[str]:
        free = [iri for iri in iris if iri not in self.claimed]
        return free if len(free) == 1 else []

    def _take(self, entry: SheetRow, iris: Sequence[str]) -> None:
        if iris:
            entry.iri = iris[0]
            self.claimed.add(entry.iri)


def join_the_rest(
    entries: Sequence[SheetRow], *, coded: bool, strict: bool, keep_apart: bool
) -> list[SheetRow]:
    """Entries that are still open become new concepts, one for each notation or label.

    Returns those that gave a concept a further parent.
    """
    peers: dict[object, list[SheetRow]] = defaultdict(list)
    parents: dict[str, set[str]] = defaultdict(set)

    def sign(entry: SheetRow) -> object:
        if coded and entry.notation:
            return entry.notation
        above = _above(entry)
        # A top concept, or one under its own label, is not the concept of that label elsewhere.
        apart = keep_apart or above in ("", caseless(entry.label))
        return caseless(entry.label), above if apart else None, entry.depth if strict else None

    def fits(entry: SheetRow, peer: SheetRow) -> bool:
        line = {entry.parent.iri} if entry.parent else set()
        line |= reachable(line, parents.__getitem__)
        codes = {entry.notation, peer.notation} - {""}
        return not (peer.iri in line or len(codes) > 1 or entry.contradiction(peer))

    def note(entry: SheetRow) -> None:
        found = peers[sign(entry)]
        if not entry.id and all(peer.iri != entry.iri for peer in found[-9:]):
            found.append(entry)
        if entry.parent:
            parents[entry.iri].add(entry.parent.iri)

    waiting = [entry for entry in entries if not entry.iri]
    if waiting:
        for entry in entries:
            if entry.iri:
                note(entry)
    joined = []
    for number, entry in enumerate(waiting):
        found = peers[sign(entry)]
        # Where a scheme keeps this label apart already, one more stays apart too.
        kept_apart = len(found) > 1 and not found[1].iri.startswith(UNMINTED)
        peer = None if kept_apart else next((p for p in found[:9] if fits(entry, p)), None)
        entry.iri = peer.iri if peer else f"{UNMINTED}{number}"
        if peer and _above(peer) != _above(entry) and not (coded and entry.notation):
            joined.append(entry)
        note(entry)
    return joined


def _above(entry: SheetRow) -> str:
    if entry.parent:
        return entry.parent.iri or entry.parent.place
    return " ".join(caseless(r.cell) for r in entry.references if r.field == ns.BROADER)


def refuse_contradictions(entries: Iterable[SheetRow], scheme: Snapshot) -> None:
    first: dict[str, SheetRow] = {}
    labelled = {entry.iri for entry in entries if entry.label}
    problems = []
    for entry in entries:
        other = first.setdefault(entry.iri, entry)
        if other is not entry and entry.id and (both := entry.contradiction(other)):
            problems.append(
                f"{entry.address}: the id {quoted(entry.id)} has the label {both}. "
                "For a new concept, give it another id or none."
            )
        elif entry.kind == ns.CONCEPT and entry.iri not in labelled and not scheme[entry.iri]:
            problem = f"{entry.address} has no label. Give it one, or delete the row."
            if entry.notation and not is_code(entry.notation):
                problem += f" If {quoted(entry.notation)} is a heading, move it to the labels."
            problems.append(problem)
    refuse(problems)
