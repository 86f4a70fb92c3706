"""Turn MARC authority records into statements, with the headings that name other records."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from datetime import date

from pymarc import Field

from vocab_tool.errors import BadInput
from vocab_tool.formats import marc_records as marc
from vocab_tool.formats import tally
from vocab_tool.formats.interface import ImportOptions
from vocab_tool.formats.marc_records import Authority, heading, texts
from vocab_tool.messages import Message, Option
from vocab_tool.model import namespaces as ns
from vocab_tool.model.blanks import fold
from vocab_tool.model.labels import caseless, preferred_names
from vocab_tool.model.minting import Mint
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import TRUE, Description, Literal, literals
from vocab_tool.model.wording import counted, listed, plural, quoted
from vocab_tool.storage.history import History
from vocab_tool.storage.turtle_reader import Raw

_NOTES = {
    **dict.fromkeys(("260", "360", "663", "664", "665", "666", "678"), ns.NOTE),
    "667": ns.SKOS + "editorialNote",
    "670": ns.DCTERMS + "source",
    "677": ns.DEFINITION,
    "679": ns.DEFINITION,  # where the GND had it before there was a 677
    "680": ns.SCOPE_NOTE,
    "681": ns.SKOS + "example",
    "682": ns.SKOS + "changeNote",
    "688": ns.SKOS + "historyNote",
}
# They identify or describe the record itself, and are read by `Authority`.
_OF_THE_RECORD = frozenset({"001", "003", "005", "008", "010", "016", "024", "035", "040"})
# The first letter of $w.
_RELATIONS = {"g": ns.BROADER, "t": ns.BROADER, "h": ns.NARROWER}
# What $4 or $i may say instead: the GND's codes, a property, or words.
_NAMED_RELATIONS = {
    ns.BROADER: re.compile(r"ob(al|ge|in|pa)$|adue$|bt[gip]?$|.*\bbroader|oberbegriff"),
    ns.NARROWER: re.compile(r"nt[gip]?$|.*\bnarrower|unterbegriff"),
    ns.RELATED: re.compile(r"vbal$|rt$|.*\brelated|verwandter begriff"),
}
# $4 of a link to another vocabulary, as in ISO 25964.
_MATCHES = {
    "=EQ": ns.EXACT_MATCH,
    "EQ": ns.EXACT_MATCH,
    "~EQ": ns.CLOSE_MATCH,
    "BM": ns.BROAD_MATCH,
    "NM": ns.NARROW_MATCH,
    "RM": ns.RELATED_MATCH,
    **{match: match for match in ns.MATCHES.values()},
}


def statements(
    name: str, records: Sequence[Authority], history: History, options: ImportOptions
) -> tuple[Raw, list[str]]:
    """With the remarks that account for every record and field."""
    kept, skipped = _usable(name, records)
    builder = _Builder(kept, history, options)
    for record in kept:
        builder.describe(record)
    raw = {subject: pairs for subject, pairs in builder.raw.items() if pairs}
    read = f"{counted(len(records), 'record')}: {tally.outcome(fold(raw))}"
    remarks = [f"Read {name} as MARC authority records. {read}."]
    remarks += (
        f"Left out {counted(len(places), kind)}: {listed(places, most=3)}."
        for kind, places in skipped.items()
    )
    return raw, remarks + builder.remarks()


def _usable(
    name: str, records: Sequence[Authority]
) -> tuple[list[Authority], dict[str, list[str]]]:
    """Of records with one number, the newest counts."""
    skipped: dict[str, list[str]] = defaultdict(list)
    kept: dict[object, Authority] = {}
    for record in records:
        if record.other_kind or not record.headings:
            skipped[record.other_kind or "headless record"].append(record.place)
        elif record.is_reference:
            skipped["reference record"].append(record.place)
        elif rival := kept.get(record.number):
            older, kept[record.number] = sorted((rival, record), key=lambda x: x.control("005"))
            skipped["repeated record"].append(older.place)
        else:
            kept[record.number or record] = record
    if not kept:
        kinds = listed(counted(len(places), kind) for kind, places in skipped.items())
        raise BadInput(
            f"{name} holds {kinds or 'no record'}. Only MARC 21 authority records with a heading "
            "(field 1XX) are read; export those, or the vocabulary as SKOS."
        )
    return list(kept.values()), skipped


def _key(text: str) -> str:
    """Cataloguing rules end a heading with a full stop in some fields and not in others."""
    return caseless(text).rstrip(". ")


def _cited(number: str) -> str:
    return "".join(number.split()).casefold().replace("https://", "http://")


def _by_identifier(_: str, pairs: Description) -> list[str]:
    return [each.text for each in literals(pairs, ns.IDENTIFIER)]


def _relation(field: Field) -> str | None:
    """None for one that SKOS has no word for, such as a place of birth."""
    control = "".join(texts(field, "w"))[:1].lower()
    if control in _RELATIONS:
        return _RELATIONS[control]
    named = texts(field, "4i") + [x[2:] for x in texts(field, "9") if x.startswith("4:")]
    for predicate, pattern in _NAMED_RELATIONS.items():
        if any(pattern.match(each.lower()) for each in named):
            return predicate
    return None if named and control in ("r", "") else ns.RELATED


class _Builder:
    def __init__(self, records: list[Authority], history: History, options: ImportOptions) -> None:
        self.raw: Raw = defaultdict(list)
        self._options, self._current = options, history.current
        self._language = options.lang or history.settings.language
        self._mint = Mint(Snapshot(history.settings, self._current.statements()), history.past)
        # Without numbers a heading is all that identifies a concept, so naming one makes it.
        self._is_numbered = any(record.number for record in records)
        self._left_out: Counter[str] = Counter()
        self._unrecorded: dict[str, str] = {}
        self._joined: list[str] = []
        self._assumes_language = False
        self._by_label: dict[str, list[str]] = defaultdict(list)
        for iri, pairs in self._current.descriptions():
            for label in preferred_names(self._current, iri):
                if self._current.is_concept(iri) or len(pairs) == 1:
                    self._by_label[_key(label.text)].append(iri)
        self._iris = self._identified(records)
        self._claimed = set(self._iris.values())
        self._by_number: dict[str, list[Authority]] = defaultdict(list)
        self._by_heading: dict[str, list[Authority]] = defaultdict(list)
        for record in records:
            self._by_heading[_key(heading(record.headings[0]))].append(record)
            names = (record.iri, record.number, record.control("001"), *record.other_numbers)
            for number in set(map(_cited, names)) - {""}:
                self._by_number[number].append(record)

    def _identified(self, records: list[Authority]) -> dict[Authority, str]:
        """A record keeps the concept that it had: by its address, its number or its heading."""
        known = self._current.index(_by_identifier)
        iris = {r: r.iri or min(known.get(r.number), default="") for r in records}
        taken = set(iris.values())
        self._mint.reserve(taken)
        unnumbered: dict[tuple[str, str], str] = {}
        for record in (each for each in records if not iris[each]):
            field = record.headings[0]
            sign = field.tag, _key(heading(field))
            if not record.number and sign in unnumbered:
                self._joined.append(f"{quoted(heading(field))} ({record.place})")
                iris[record] = unnumbered[sign]
                continue
            free = (iri for iri in sorted(self._by_label[sign[1]]) if iri not in taken)
            same = (i for i in free if not (record.number and _by_identifier(i, self._current[i])))
            name = record.control("001").strip() or heading(field)
            iris[record] = next(same, None) or self._mint.iri(name, None)
            taken.add(iris[record])
            if not record.number:
                unnumbered[sign] = iris[record]
        return iris

    def describe(self, record: Authority) -> None:
        iri = self._iris[record]
        pairs = self.raw[iri]
        pairs.append((ns.TYPE, ns.CONCEPT))
        numbers = (record.number, *record.other_numbers)
        pairs += [(ns.IDENTIFIER, Literal(each)) for each in numbers if each not in ("", iri)]
        if day := _day(record.control("005")):
            pairs.append((ns.MODIFIED, Literal(day, datatype=ns.XSD + "date")))
        if record.is_deleted:
            pairs.append((ns.DEPRECATED, TRUE))
        for field in record.headings:
            self._label(iri, ns.PREF_LABEL, self._text(record, field, heading))
        for field in record.record.fields:
            if field.tag not in _OF_THE_RECORD and not self._take(record, iri, field):
                self._left_out[field.tag] += 1

    def _take(self, record: Authority, iri: str, field: Field) -> bool:
        """Whether the field became a statement."""
        if not re.fullmatch(r"\d{3}", field.tag) or field.control_field:
            return False
        group = field.tag[0]
        if field.tag in _NOTES and marc.note(field):
            self.raw[iri].append((_NOTES[field.tag], self._text(record, field, marc.note)))
        elif group == "1":
            return bool(heading(field))
        elif group == "4" and heading(field):
            is_hidden = "".join(texts(field, "w"))[3:4] == "a"
            kind = ns.HIDDEN_LABEL if is_hidden else ns.ALT_LABEL
            self._label(iri, kind, self._text(record, field, heading))
        elif group == "5":
            return self._link(record, iri, field)
        else:
            return group == "7" and self._equivalent(iri, field)
        return True

    def _text(self, record: Authority, field: Field, read: Callable[[Field], str]) -> Literal:
        lang = marc.language(field) or self._options.lang or record.language
        self._assumes_language |= not lang
        return Literal(read(field), lang or self._language)

    def _label(self, iri: str, kind: str, label: Literal) -> None:
        pairs = self.raw[iri]
        if any((each, label) in pairs for each in ns.LABELS):
            return
        spoken = {each.lang for each in literals(pairs, ns.PREF_LABEL)}
        pairs.append(
            (ns.ALT_LABEL if kind == ns.PREF_LABEL and label.lang in spoken else kind, label)
        )

    def _link(self, record: Authority, iri: str, field: Field) -> bool:
        predicate, addresses = _relation(field), marc.addresses(texts(field, "0"))
        if predicate is None:
            stated = marc.addresses(texts(field, "4"))
            if not (stated and addresses):
                return False
            predicate = stated[0]
        target = self._recorded(record, field, addresses)
        if not target and heading(field):
            target = self._named_only(record, field, predicate, addresses)
        if target := target or next(iter(addresses), ""):
            self.raw[iri].append((predicate, target))
        return bool(target)

    def _recorded(self, record: Authority, field: Field, addresses: list[str]) -> str:
        """The concept of the record that a field means, by its number or else by its heading."""
        for number in texts(field, "0"):
            cited = _cited(number.removeprefix("(uri)"))
            if len(found := self._by_number.get(cited, [])) == 1:
                return self._iris[found[0]]
        found = [
            each
            for each in self._by_heading.get(_key(heading(field)), ())
            if self._iris[each] != self._iris[record] and not _cites_another(field, each, addresses)
        ]
        found = _narrowed(found, lambda each: each.headings[0].tag[1:] == field.tag[1:])
        found = _narrowed(found, lambda each: not each.is_deleted)
        found = _narrowed(found, lambda each: heading(each.headings[0]) == heading(field))
        if len({self._iris[each] for each in found}) > 1:
            raise BadInput(
                f"{record.place}: field {field.tag} names {quoted(heading(field))}, the heading of "
                f"several records ({listed(each.place for each in found)}). "
                "Give it the number of the one that is meant, in subfield 0."
            )
        return self._iris[found[0]] if found else ""

    def _named_only(
        self, record: Authority, field: Field, predicate: str, addresses: list[str]
    ) -> str:
        """A heading with no record in the file. The scheme may have it from an earlier one."""
        label = self._text(record, field, heading)
        key = addresses[0] if addresses else _key(label.text)
        if key not in self._unrecorded:
            known = self._current.index(_by_identifier)
            earlier = [
                *addresses,
                *(iri for number in texts(field, "0") for iri in sorted(known.get(number))),
                *(iri for iri in sorted(self._by_label[key]) if iri not in self._claimed),
            ]
            self._unrecorded[key] = earlier[0] if earlier else self._mint.iri(label.text, None)
        iri = self._unrecorded[key]
        pairs = self.raw[iri]
        if predicate in (ns.BROADER, ns.NARROWER) and not (self._is_numbered or addresses):
            if (ns.TYPE, ns.CONCEPT) not in pairs:
                pairs[:] = [(ns.TYPE, ns.CONCEPT), (ns.PREF_LABEL, label)]
        elif not pairs and not (self._options.add_only and self._current.is_concept(iri)):
            pairs.append((ns.LABEL, label))
        return iri

    def _equivalent(self, iri: str, field: Field) -> bool:
        """A heading of another vocabulary is a mapping, and one of another language a label."""
        targets = [each for each in marc.addresses(texts(field, "0")) if each != iri]
        match = next((_MATCHES[x] for x in texts(field, "4") if x in _MATCHES), ns.CLOSE_MATCH)
        self.raw[iri] += [(match, target) for target in targets]
        if not targets and heading(field) and (lang := marc.language(field)):
            self._label(iri, ns.PREF_LABEL, Literal(heading(field), lang))
            return True
        return bool(targets)

    def remarks(self) -> list[str]:
        remarks: list[str] = []
        if self._joined:
            remarks.append(f"Records with one heading were joined: {listed(self._joined, most=3)}.")
        fates = {
            ns.PREF_LABEL: "became concepts",
            ns.LABEL: "are kept as links to the outside, and are not in the tree",
        }
        for predicate, fate in fates.items():
            found = (x for i in self._unrecorded.values() for x in literals(self.raw[i], predicate))
            if names := sorted(quoted(label.text) for label in found):
                remarks.append(
                    f"Headings with no record of their own {fate} ({len(names):,}): "
                    f"{listed(names, most=3)}."
                )
        if self._left_out:
            noun = "field" if len(self._left_out) == 1 else plural("field")
            remarks.append(f"Left out the {noun} {tally.by_number(self._left_out)}.")
        if self._assumes_language:
            remarks.append(
                Message(
                    f"Records that name no language in field 040 were taken as {self._language}. ",
                    Option("lang"),
                    " names another.",
                )
            )
        return remarks


def _cites_another(field: Field, namesake: Authority, addresses: list[str]) -> bool:
    """Whether the field has an address, or a number of the same agency, of another record."""
    agency = re.match(r"\(.+?\)", namesake.number)
    has_number = agency and any(number.startswith(agency[0]) for number in texts(field, "0"))
    return bool(has_number or (addresses and namesake.iri))


def _narrowed(records: Iterable[Authority], fits: Callable[[Authority], bool]) -> list[Authority]:
    found = list(records)
    return list(filter(fits, found)) or found


def _day(stamp: str) -> str:
    try:
        return date.fromisoformat(stamp.strip()[:8]).isoformat()
    except ValueError:
        return ""
