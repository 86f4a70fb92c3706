"""A thesaurus that comes back, as the rows of a sheet. They say only what was changed in it."""

from collections import defaultdict
from collections.abc import Sequence, Set
from typing import NamedTuple

from vocab_tool.formats.interface import ImportOptions, Stamp
from vocab_tool.formats.sheets.entries import Listing, SheetRow, refuse
from vocab_tool.formats.sheets.identity import UNMINTED
from vocab_tool.formats.sheets.shown import links_of, texts_of
from vocab_tool.formats.thesaurus.entries import WITH_ID, WORDED, Thesaurus, one_line
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import caseless
from vocab_tool.model.terms import Literal
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.history import History

_LINKS = {"BT": ns.BROADER, "RT": ns.RELATED}


class Line(NamedTuple):
    number: int
    tag: str
    text: str


class Term(NamedTuple):
    """An entry as it stands in the file."""

    number: int
    name: str
    lines: list[Line]


class Said(NamedTuple):
    """One line of an entry. A concept is its IRI, and a term that is not preferred its text."""

    subject: str
    tag: str
    value: str

    def fact(self) -> "Said":
        """The same for the two lines that say one thing, such as a BT and its NT."""
        inverse = {"NT": "BT", "USE": "UF"}.get(self.tag)
        if inverse or (self.tag == "RT" and self.value < self.subject):
            return Said(self.value, inverse or "RT", self.subject)
        return self


def rows(
    name: str,
    terms: Sequence[Term],
    lang: str,
    stamp: Stamp,
    history: History,
    options: ImportOptions,
) -> Listing:
    """It is compared with the version that it came from, or else with the current one."""
    origin = history.with_id(stamp.id)
    old = Thesaurus(history.at(origin) if origin else history.current, lang)
    file = _File(name, old, add_only=options.add_only)
    file.identify(terms, Thesaurus(history.current, lang), has_ids=origin is not None)
    now = file.said(terms)
    before = {
        Said(entry.iri or entry.label, tag, value)
        for entry in old.entries()
        for tag, values in entry.values.items()
        for value in values
    }
    facts = {each.fact() for each in now}
    removed = {each.fact() for each in before - now if not options.add_only}
    if not origin:
        # Nothing shows that the file ever had both lines of a pair.
        removed -= facts
    added = facts - {each.fact() for each in before}

    listing = Listing(name, "parent", list(file.rows.values()), stamp=stamp)
    changes: dict[tuple[str, str], dict[str, bool]] = defaultdict(dict)
    for fact in sorted(added | removed):
        changes[fact.subject, fact.tag][fact.value] = fact in added
        if fact.tag == "RT":
            changes[fact.value, fact.tag][fact.subject] = fact in added
    for iri, row in file.rows.items():
        own = old.language(iri) if iri in old.labels and old.is_translated(iri) else lang
        if file.labels[iri] != old.labels.get(iri):
            row.add(ns.PREF_LABEL, Literal(file.labels[iri], options.lang or own))
            row.slots |= {(ns.PREF_LABEL, options.lang or own)}
        for tag in _LINKS:
            _set_links(row, old, tag, changes[iri, tag])
        for tag in (tag for tag in WORDED if changes[iri, tag]):
            _set_texts(row, old, tag, changes[iri, tag], options.lang or own)
    listing.remarks += file.remarks(removed & facts)
    return listing


def _set_links(row: SheetRow, old: Thesaurus, tag: str, changes: dict[str, bool]) -> None:
    had = [value for p, value in links_of(old.snapshot, row.iri) if p == _LINKS[tag]]
    row.add(_LINKS[tag], *(iri for iri in (*had, *changes) if changes.get(iri, True)))
    row.slots |= {(_LINKS[tag], None)}


def _set_texts(
    row: SheetRow, old: Thesaurus, tag: str, changes: dict[str, bool], lang: str
) -> None:
    """Texts that the thesaurus does not show stay."""
    shown = old.texts(row.iri)
    for text in texts_of(old.snapshot, row.iri):
        if text.field == WORDED[tag]:
            row.slots |= {(text.field, text.lang)}
            if text not in shown or changes.get(one_line(text.cell), True):
                row.add(text.field, Literal(text.cell, text.lang))
    row.add(WORDED[tag], *(Literal(text, lang) for text, is_new in changes.items() if is_new))


def _is_preferred(term: Term) -> bool:
    return all(line.tag != "USE" for line in term.lines)


def _parted(name: str) -> tuple[str, str]:
    """The label, and the id if there is one."""
    found = WITH_ID.fullmatch(name)
    return (found[1], found[2]) if found else (name, "")


def _most_alike(terms: Sequence[Term], thesaurus: Thesaurus, free: Set[str]) -> dict[int, str]:
    """Line number to concept: of those with the term's label, the one with most of its lines."""
    namesakes: dict[str, dict[str, set[tuple[str, str]]]] = defaultdict(dict)
    if terms and free:
        for entry in thesaurus.entries():
            if entry.iri in free:
                namesakes[caseless(entry.label)][entry.iri] = {
                    (tag, value if tag in WORDED else thesaurus.labels[value])
                    for tag, values in entry.values.items()
                    for value in values
                }
    pairs: list[tuple[int, int, str]] = []
    for term in terms:
        own = {(x.tag, x.text if x.tag in WORDED else _parted(x.text)[0]) for x in term.lines}
        rivals = namesakes[caseless(_parted(term.name)[0])]
        pairs += (
            (len(own ^ lines), term.number, iri)
            for iri, lines in rivals.items()
            if own & lines or own == lines or len(rivals) == 1
        )
    found: dict[int, str] = {}
    taken: set[str] = set()
    for _, number, iri in sorted(pairs):
        if number not in found and iri not in taken:
            found[number] = iri
            taken.add(iri)
    return found


class _File:
    """The concepts that the entries are, by IRI. `old` is what the file is compared with."""

    def __init__(self, name: str, old: Thesaurus, *, add_only: bool) -> None:
        self.name, self.old, self.add_only = name, old, add_only
        self.rows: dict[str, SheetRow] = {}
        self.labels: dict[str, str] = {}
        self._old_names = {caseless(old.name(iri)): iri for iri in old.labels}
        self._names: dict[str, str] = {}
        self._by_label: dict[str, list[str]] = defaultdict(list)
        self._problems: list[str] = []

    def identify(self, terms: Sequence[Term], current: Thesaurus, *, has_ids: bool) -> None:
        """`has_ids`: the file came from this scheme, so that an id in it is one of ours."""
        ids = {key: iri for iri, local in self.old.ids.items() if has_ids for key in (local, iri)}
        preferred = list(filter(_is_preferred, terms))
        known: dict[int, str] = {}
        for term in preferred:
            local = _parted(term.name)[1]
            if iri := ids.get(local, "") if local else self._old_names.get(caseless(term.name)):
                known[term.number] = iri
        # Where a part of the listing has an id of its own, it means a further concept.
        free = set() if has_ids and self.add_only else self.old.labels.keys() - set(known.values())
        known |= _most_alike([t for t in preferred if t.number not in known], self.old, free)
        # Its new terms may have been imported once already.
        since = {iri for iri in current.labels if not self.old.snapshot[iri]}
        known |= _most_alike([t for t in preferred if t.number not in known], current, since)
        for term in preferred:
            key, label = caseless(term.name), _parted(term.name)[0]
            iri = self._names.get(key) or known.get(term.number) or f"{UNMINTED}{term.number}"
            if iri in self.rows:
                self._problems.append(
                    f"{self.name}, line {term.number}: {quoted(term.name)} has an entry in "
                    f"{self.rows[iri].place} too. Join them; if they are two concepts, write the "
                    f"new one as {quoted(f'{label} <#new>')}."
                )
                continue
            self.rows[iri] = SheetRow(self.name, f"line {term.number}", iri=iri)
            self.labels[iri], self._names[key] = label, iri
            self._by_label[caseless(label)].append(term.name)
        refuse(self._problems)

    def said(self, terms: Sequence[Term]) -> set[Said]:
        found = set()
        for term in terms:
            is_preferred = _is_preferred(term)
            subject = self._names[caseless(term.name)] if is_preferred else term.name
            for number, tag, text in term.lines:
                where = f"{self.name}, line {number}"
                if not is_preferred and tag != "USE":
                    self._problems.append(
                        f"{where}: {quoted(term.name)} has a USE, so it takes no {tag}. Move this "
                        "line to the preferred term, or delete it."
                    )
                found.add(Said(subject, tag, text if tag in WORDED else self._named(where, text)))
        refuse(self._problems)
        return found

    def _named(self, where: str, name: str) -> str:
        key = caseless(name)
        if iri := self._names.get(key):
            return iri
        # A term that was renamed, or that a part of the file leaves out, goes by its old name.
        if (iri := self._old_names.get(key)) and (iri in self.rows or self.add_only):
            if iri not in self.rows:
                self.rows[iri] = SheetRow(self.name, where.rpartition(", ")[2], iri=iri)
                self.labels[iri] = self.old.labels[iri]
            return iri
        fitting = self._by_label.get(key, [])
        if len(fitting) == 1:
            return self._names[caseless(fitting[0])]
        self._problems.append(
            f"{where}: {quoted(name)} could mean {listed(map(quoted, fitting), 'or')}. Write one "
            "of these."
            if fitting
            else f"{where}: {quoted(name)} is no preferred term of the file. Correct or delete "
            "this line, or give the term an entry."
        )
        return ""

    def remarks(self, half_removed: set[Said]) -> list[str]:
        remarks = []
        if half_removed:
            names = self.old.labels
            lines = sorted(
                quoted(f"{names[iri]} {tag} {names[value] if tag in _LINKS else value}")
                for iri, tag, value in half_removed
            )
            remarks.append(
                "Removed, though one of the two entries still says it "
                f"({len(lines):,}): {listed(lines, most=3)}."
            )
        gone = sorted(self.old.labels.keys() - self.rows.keys())
        if gone and not self.add_only and any(iri.startswith(UNMINTED) for iri in self.rows):
            remarks.append(
                f"{quoted(self.old.labels[gone[0]])} has no entry any more, and counts as deleted. "
                f"To rename it, head its entry {quoted(f'NEW NAME <#{self.old.ids[gone[0]]}>')}."
            )
        return remarks
