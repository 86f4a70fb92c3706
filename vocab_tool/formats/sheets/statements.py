"""Turn a sheet's rows into statements, with the cells that name other rows."""

import difflib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets import cell_text
from vocab_tool.formats.sheets.applying import Wanted
from vocab_tool.formats.sheets.cell_text import comparable, is_spoilt
from vocab_tool.formats.sheets.entries import Listing, Reference, SheetRow, Slot, refuse
from vocab_tool.formats.sheets.identity import UNMINTED, without_label
from vocab_tool.formats.sheets.shown import links_of, name_of
from vocab_tool.messages import Message, Option
from vocab_tool.model import fields, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import expanded
from vocab_tool.model.labels import caseless, labels, named
from vocab_tool.model.minting import Mint, slug
from vocab_tool.model.operations.mappings import outside_iri
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import links, rewritten
from vocab_tool.model.wording import counted, listed, quoted

_INVERSES = {ns.NARROWER: ns.BROADER, fields.MEMBER_OF: ns.MEMBER}
_ENOUGH_PROBLEMS = 100
_OTHER_KINDS = (ns.COLLECTION, ns.ORDERED_COLLECTION, ns.CONCEPT_SCHEME)
_BETWEEN_IRIS = re.compile(r",\s*(?=https?://)|,? *\n")
_MOST_HINTS = 10


def wanted_by(listing: Listing, scheme: Snapshot, *, add_only: bool) -> dict[str, Wanted]:
    wanted: dict[str, Wanted] = {}
    for entry in listing.entries:
        _take_values(wanted.setdefault(entry.iri, Wanted(entry.kind)), entry, listing)
    references = References(listing, scheme)
    for entry in listing.entries:
        for field, target, address in _links(entry, references):
            if field == fields.MEMBER_OF and target not in wanted and not scheme[target]:
                references.problems.append(f"{address}: no row has {target}. Add the collection.")
            elif field != ns.NARROWER or add_only or target in wanted or not scheme[target]:
                _take_link(wanted, entry.iri, field, target, scheme)
        if len(references.problems) > _ENOUGH_PROBLEMS:
            break
    refuse(references.problems or ([] if add_only else _orphans(listing, wanted, scheme)))
    listing.remarks += _links_to_the_outside(wanted, scheme)
    return wanted


def left_out(listing: Listing, wanted: Mapping[str, Wanted], scheme: Snapshot) -> list[str]:
    """What the scheme has and the sheet would list, if it were still meant."""
    slots = {slot for slots in {entry.slots for entry in listing.entries} for slot in slots}
    every = (ns.DEPRECATED, "") in slots
    gone = [i for i in scheme.concepts() if i not in wanted and (every or not scheme.is_retired(i))]
    if any(entry.kind == ns.COLLECTION for entry in listing.entries):
        typed = (ns.TYPE, ns.COLLECTION)
        gone += (
            iri for iri, pairs in scheme.descriptions() if typed in pairs and iri not in wanted
        )
    return sorted(gone)


def minted(
    listing: Listing, wanted: dict[str, Wanted], scheme: Snapshot, mint: Mint
) -> dict[str, Wanted]:
    """The same, with real IRIs for the new concepts. The entries get theirs too."""

    def parents(iri: str) -> list[str]:
        stated = links(wanted[iri].pairs, ns.BROADER) if iri in wanted else []
        return stated or scheme.parents(iri)

    def level(iri: str) -> Level | None:
        if not scheme.settings.strict or wanted[iri].kind != ns.CONCEPT:
            return None
        if not parents(iri):
            return Level.CATEGORY
        return Level.KEYWORD if all(map(parents, parents(iri))) else Level.SUBCATEGORY

    mint.reserve(wanted)
    labels = {entry.iri: entry.label for entry in listing.entries}
    iris: dict[str, str] = {}
    used: set[tuple[str, Level | None]] = set()
    for entry in listing.entries:
        if entry.iri.startswith(UNMINTED) and entry.iri not in iris:
            # Among equal labels, other-courts says more than other-17.
            sign = (slug(entry.label), level(entry.iri))
            above = [labels.get(iri, "") for iri in parents(entry.iri)[:1] if sign in used]
            iris[entry.iri] = mint.iri(" ".join([entry.label, *above]), sign[1])
            used.add(sign)
        entry.iri = iris.get(entry.iri, entry.iri)

    def real(iri: str) -> str:
        return iris.get(iri, iri)

    return {
        real(iri): replace(each, pairs={(p, rewritten(v, real)): None for p, v in each.pairs})
        for iri, each in wanted.items()
    }


class References:
    """`problems` gathers the cells that name nothing, or more than one row."""

    def __init__(self, listing: Listing, scheme: Snapshot) -> None:
        self.listing, self.scheme = listing, scheme
        self.prefixes = fields.PREFIXES | listing.prefixes
        self.entries = {entry.iri: entry for entry in reversed(listing.entries)}
        self.problems: list[str] = []

    @cached_property
    def _indexes(self) -> list[dict[str, dict[str, None]]]:
        """Name to IRIs, the surest kind of name first."""
        indexes: list[dict[str, dict[str, None]]] = [defaultdict(dict) for _ in range(5)]
        for entry in self.listing.entries:
            codes = [x.text for x in (*entry.texts(ns.NOTATION), *entry.texts(ns.IDENTIFIER))]
            local = [] if entry.iri.startswith(UNMINTED) else [ns.local_id(entry.iri)]
            named = [label.text for label in entry.texts(ns.PREF_LABEL)]
            kinds = ([entry.id], codes, named, named, [entry.id, *codes, *local])
            for at, names in enumerate(kinds):
                for name in filter(None, names):
                    indexes[at][name if at < 3 else comparable(name)][entry.iri] = None
        return indexes

    def targets(self, entry: SheetRow, reference: Reference, sure: Sequence[str]) -> list[str]:
        """`sure` are the targets that another cell of the row has settled."""
        ways = list(self._ways(reference))
        for pieces in ways:
            found = [self._candidates(entry, reference.field, piece) for piece in pieces]
            if all(found):
                break
        else:
            pieces = cell_text.split(reference.cell, reference.separator or cell_text.ANY_SEPARATOR)
            found = [self._candidates(entry, reference.field, piece) for piece in pieces]
        targets = []
        for piece, iris in zip(pieces, found, strict=True):
            iris = [iri for iri in iris if iri in sure] or iris
            if len(iris) == 1:
                targets += iris
            elif iris or not cell_text.means_no_parent(piece):
                self.problems.append(
                    f"{reference.address}: {self._problem_with(reference, piece, iris)}"
                )
        return targets

    def _ways(self, reference: Reference) -> Iterator[list[str]]:
        """The ways to part a cell. The first in which every piece names something is taken."""
        cell, separator = reference.cell, reference.separator
        if separator:
            yield [x for line in cell.split("\n") for x in cell_text.split(line, separator)]
            yield [cell]
            return
        usual = cell_text.split(cell, cell_text.ANY_SEPARATOR)
        if self.listing.stamp:
            yield usual
        lines = [line.strip() for line in _BETWEEN_IRIS.split(cell) if line.strip()]
        # A run of IRIs would itself pass for one.
        if not re.search(r"[;,]\w+:", cell):
            yield [cell.rstrip(",;") if "://" in cell else cell]
        if not re.search(r";\w+:", cell):
            yield [line.rstrip(",;") if "://" in line else line for line in lines]
        yield usual
        if all(parts := [part.strip() for piece in usual for part in piece.split(",")]):
            yield parts

    def _candidates(self, entry: SheetRow, field: str, name: str) -> list[str]:
        if before := self._as_before(entry, field, name):
            return before
        if field not in fields.LINKING and (rows := self._rows(entry, field, name)):
            return rows
        text = without_label(name)
        if not re.search(r",\w+:", text) and (iri := expanded(text, self.prefixes)):
            return [iri]
        if field in fields.LINKING:
            try:
                return [outside_iri(self.scheme, text)]
            except BadInput:
                return []
        return self._likeliest(entry, field, sorted(lookup.candidates(self.scheme, name)))

    def _as_before(self, entry: SheetRow, field: str, name: str) -> list[str]:
        """A review sheet names a link as it was exported, even if its target is renamed."""
        if not self.listing.stamp:
            return []
        linked = [value for p, value in links_of(self.scheme, entry.iri) if p == field]
        if name in linked:
            return [name]
        names = {iri: self._old_names(iri) for iri in linked if self.scheme.is_concept(iri)}
        found = [iri for iri in names if caseless(name) in names[iri]]
        if found or not self.listing.through_csv:
            return found
        return [iri for iri in names if any(is_spoilt(old, caseless(name)) for old in names[iri])]

    def _old_names(self, iri: str) -> set[str]:
        names = {name_of(self.scheme, iri), *(x.text for x in labels(self.scheme, iri))}
        tails = ("", f" <{ns.local_id(iri)}>", f" <{iri}>")
        return {caseless(name + tail) for name in names for tail in tails}

    def _rows(self, entry: SheetRow, field: str, name: str) -> list[str]:
        if name in self.entries:
            return [name]
        keys = [name, name, " ".join(name.split()), comparable(name), comparable(name)]
        kinds = list(zip(self._indexes, keys, strict=True))
        if self.listing.stamp:
            kinds = [*kinds[2:4], *kinds[:2], kinds[4]]
        itself = []
        for index, key in kinds:
            found = list(index.get(key, ()))
            if others := [iri for iri in found if iri != entry.iri]:
                return self._likeliest(entry, field, others)
            itself += found
        if name.endswith(">") and (tail := name[:-1].rpartition("<")[2].strip()) and "<" in name:
            iri = expanded(tail, self.prefixes)
            return [iri] if iri else list(self._indexes[4].get(comparable(tail), ()))
        # A program that holds a column as numbers writes the id 12 as 12.0.
        whole = re.fullmatch(r"([0-9]+)[.,]0+", name)
        return itself[:1] or (self._rows(entry, field, whole[1]) if whole else [])

    def _likeliest(self, entry: SheetRow, field: str, iris: list[str]) -> list[str]:
        """A collection, a keyword or the concept's own child is no parent, if there is another."""

        def may_be_parent(iri: str) -> bool:
            other = self.entries.get(iri)
            if other and other.kind != ns.CONCEPT:
                return False
            named = [r.cell for r in other.references if r.field == field] if other else []
            below = caseless(entry.label) in map(caseless, named)
            return not below and self.scheme.level(iri) is not Level.KEYWORD

        if len(iris) > 1 and field == ns.BROADER:
            return list(filter(may_be_parent, iris)) or iris
        return iris

    def _problem_with(self, reference: Reference, name: str, iris: Sequence[str]) -> str:
        if iris:
            places = listed(self.entries[i].place if i in self.entries else i for i in iris)
            return f"{quoted(name)} could mean {places}. Name the one you mean by its id or IRI."
        if reference.field in fields.LINKING:
            return f"{quoted(name)} is not an IRI. Write it in full, or like wd:Q35535."
        known = self._indexes[0] | self._indexes[2] if len(self.problems) < _MOST_HINTS else {}
        near = difflib.get_close_matches(name[:200], known, n=1, cutoff=0.8)
        remedy = f"Did you mean {quoted(near[0])}?" if near else "Correct it, or add a row for it."
        return f"no row has the id, notation or label {quoted(name)}. {remedy}"


def _take_link(
    wanted: dict[str, Wanted], iri: str, field: str, target: str, scheme: Snapshot
) -> None:
    if field == ns.TYPE and target in _OTHER_KINDS:
        wanted[iri].kind = target
    elif field in _INVERSES and (target in wanted or scheme[target]):
        wanted.setdefault(target, Wanted("")).pairs[_INVERSES[field], iri] = None
    elif field != ns.BROADER or target not in wanted or wanted[target].kind != ns.CONCEPT_SCHEME:
        wanted[iri].pairs[field, target] = None


def _links_to_the_outside(wanted: Mapping[str, Wanted], scheme: Snapshot) -> list[str]:
    outside = [
        target
        for iri, each in wanted.items()
        for field in (ns.BROADER, ns.NARROWER)
        for target in links(each.pairs, field)
        if target not in wanted and not scheme[target] and (field, target) not in scheme[iri]
    ]
    if not outside:
        return []
    return [
        f"No row has {listed(dict.fromkeys(outside), most=3)}, so the hierarchy has "
        f"{counted(len(outside), 'link')} to the outside."
    ]


def _take_values(wanted: Wanted, entry: SheetRow, listing: Listing) -> None:
    """A label that a later row spells in another case is not a second one."""
    labels = entry.texts(ns.PREF_LABEL)
    repeated = {(ns.PREF_LABEL, label) for label in labels if label.lang in wanted.spoken}
    wanted.pairs.update((pair, None) for pair in entry.pairs() if pair not in repeated)
    wanted.spoken.update(label.lang for label in labels)
    if entry.parent:
        wanted.pairs[ns.BROADER, entry.parent.iri] = None
    implied: set[Slot] = set()
    if entry.kind == ns.CONCEPT and listing.layout not in ("list", "parent", "relations"):
        implied = {(ns.BROADER, None)}
    elif entry.kind == ns.COLLECTION:
        implied = {(ns.MEMBER, None)}
    wanted.slots = (wanted.slots | entry.slots | implied) - {(ns.TYPE, None)}


def _links(entry: SheetRow, references: References) -> list[tuple[str, str, str]]:
    found: list[tuple[str, str, str]] = []
    for reference in entry.references:
        sure = [target for field, target, _ in found if field == reference.field]
        targets = references.targets(entry, reference, sure)
        if reference.field == ns.BROADER and not references.listing.stamp:
            # Some databases make a top concept its own parent.
            targets = [target for target in targets if target != entry.iri]
        found += ((reference.field, target, reference.address) for target in targets)
    return found


def _orphans(listing: Listing, wanted: Mapping[str, Wanted], scheme: Snapshot) -> list[str]:
    """Rows whose only parents are concepts that the sheet would delete."""
    leaving = set(left_out(listing, wanted, scheme))
    problems: list[str] = []
    for entry in {entry.iri: entry for entry in listing.entries if leaving}.values():
        parents = links(wanted[entry.iri].pairs, ns.BROADER)
        if parents and leaving.issuperset(parents):
            problems.append(
                Message(
                    f"{entry.address}: its parent {named(scheme, parents[0])} has no row, "
                    "and would be deleted. Give it another parent, delete it too, or import "
                    "with ",
                    Option("partial"),
                    ".",
                )
            )
    return problems
