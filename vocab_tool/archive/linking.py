"""From index terms to concepts, where that is certain: by IRI, by mapping, then by label."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from typing import NamedTuple

from vocab_tool.archive.addresses import comparable
from vocab_tool.archive.records import NAME_KINDS, Record, Term
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.labels import caseless, labels, plain, preferred_names
from vocab_tool.model.languages import comparable_code
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.history import History

# The kinds of term that are the name of somebody, or of a work.
PROPER_NAMES = NAME_KINDS | {"title"}
_SAME = {ns.SAME_AS: 1, ns.EXACT_MATCH: 1, ns.CLOSE_MATCH: 2}
_SUBDIVISION = re.compile(r"\s*--\s*")
# A full stop that closes a heading, and not one that marks an abbreviation.
_FINAL_STOP = re.compile(r"(?<=[^\s.]{4})\.$")
_HEADING_OF_NAMES = re.compile(r"(?:\w+ )?names|(?:personen|eigen)?namen|noms(?: .+)?")
_SCHEME_OF_NAMES = re.compile(
    r"\b(?:names|persons|people|families|agents|organi[sz]ations|bodies"
    r"|namen|personen|koe?rperschaften|noms|personnes)\b"
)
# What makes terms one in a list: the words, being a place, being a name, and the language.
_Key = tuple[str, bool, bool, str]


class Unmatched(NamedTuple):
    """`language` is that of a record that has it, if known."""

    text: str
    kind: str
    records: int
    authority: str = ""
    language: str = ""


class LabelLink(NamedTuple):
    text: str
    concept: str
    records: int


class Linker:
    """A `language` is that of the record. Where it is not known, all languages have to agree."""

    def __init__(self, schemes: Schemes) -> None:
        self.schemes = schemes
        # The same terms stand on many records.
        self.by_iri = cache(self._find_by_iri)
        self._by_label = cache(self._find_by_label)

    def concept(self, term: Term, language: str = "") -> str:
        """The one concept that the term stands for, or the empty string."""
        return self.by_iri(term) or _only(self._by_label(term, language))

    def may_fit(self, term: Term) -> bool:
        """Whether it could have a concept in some language."""
        return bool(self.by_iri(term) or self._by_label(term, ""))

    def language_of(self, record: Record, of_aid: str) -> str:
        """One that the user asked for overrules what the source says."""
        return comparable_code(self.schemes.lang or record.written_in or of_aid)

    def _find_by_iri(self, term: Term) -> str:
        written = (lookup.expanded(h.current, term.text) for h in self.schemes.histories)
        for iri in dict.fromkeys(filter(None, (term.authority, term.text, *written))):
            if ":" not in iri and "/" not in iri:
                continue
            if found := self._addresses.get(comparable(iri)):
                closest = {concept for rank, concept in found if rank == min(found)[0]}
                if len(closest) == 1:
                    return closest.pop()
            elif fate := self.schemes.fates.get(iri):
                return fate.successor or iri
        return ""

    def _find_by_label(self, term: Term, language: str) -> list[str]:
        for history in self._schemes_for(term.kind):
            snapshot = history.current
            found = called(snapshot, term.text, language)
            if not found and history in self.schemes.of_places:
                # Most towns have one name, whatever language it is filed under.
                anywhere = called(snapshot, term.text)
                found = [iri for iri in anywhere if not _has_label_in(snapshot, iri, language)]
            if term.kind in PROPER_NAMES:
                found = [iri for iri in found if is_name(snapshot, iri)]
            if found := [iri for iri in found if not is_another(snapshot, iri, term.authority)]:
                return found
        return []

    def _schemes_for(self, kind: str) -> list[History]:
        """The town of Essen is not the keyword for food, nor is Mr Weimar a town."""
        places = self.schemes.of_places
        others = [history for history in self.schemes.histories if history not in places]
        if kind == "place":
            return places or others
        return others + places if kind == "subject" else others

    @cached_property
    def _addresses(self) -> dict[str, list[tuple[int, str]]]:
        """A concept's own IRI and those that it is mapped to, each with how close it is."""
        found: dict[str, list[tuple[int, str]]] = {}
        for history in self.schemes.histories:
            snapshot = history.current
            for iri in snapshot.concepts():
                if not snapshot.is_retired(iri):
                    mapped = ((_SAME[p], v) for p, v in snapshot[iri] if p in _SAME)
                    for rank, target in [(0, iri), *mapped]:
                        if isinstance(target, str):
                            found.setdefault(comparable(target), []).append((rank, iri))
        return found


def called(snapshot: Snapshot, text: str, language: str = "") -> list[str]:
    """The live concepts that have a heading as a label. A notation or an id is no label."""
    forms = (text, text.rstrip("."), heading(text) + ".")
    spellings = dict.fromkeys(
        (*forms, *(_SUBDIVISION.sub(dash, form) for form in forms for dash in ("--", " -- ")))
    )
    for spelling in spellings:
        if found := _best(snapshot, lookup.called(snapshot, spelling), spelling, language):
            return found
    if ">" in text:
        label = text.rpartition(">")[2].strip()
        return _best(snapshot, lookup.candidates(snapshot, text), label, language)
    return []


def is_name(snapshot: Snapshot, iri: str) -> bool:
    """Whether a concept is known to be a name: by its scheme, or by a heading above it."""
    if _SCHEME_OF_NAMES.search(plain(snapshot.settings.name).replace("_", " ")):
        return True
    above = (x for each in ancestors(snapshot, iri) for x in labels(snapshot, each))
    return any(_HEADING_OF_NAMES.fullmatch(plain(label.text)) for label in above)


def is_another(snapshot: Snapshot, iri: str, authority: str) -> bool:
    """Whether a concept has another number than a term in the same authority file, as Paris in
    France and Paris in Texas have."""
    own = comparable(authority)
    if "/" not in own:
        return False
    mapped = {comparable(v) for p, v in snapshot[iri] if p in _SAME and isinstance(v, str)}
    return own not in mapped and own.rpartition("/")[0] in {m.rpartition("/")[0] for m in mapped}


def _best(snapshot: Snapshot, iris: Iterable[str], text: str, language: str) -> list[str]:
    """In each language a keyword wins over a subcategory, then a preferred label over another,
    and then the very spelling over one in other case."""
    fits = [
        (
            comparable_code(label.lang),
            (_is_heading(snapshot, iri), rank, label.text.strip() != text),
            iri,
        )
        for iri in iris
        if not snapshot.is_retired(iri)
        for rank, label in _labels(snapshot, iri)
        if caseless(label.text) == caseless(text)
    ]
    found = set()
    for wanted in [language] if language else {code for code, _, _ in fits}:
        ranked = [(rank, iri) for code, rank, iri in fits if code in (wanted, "")]
        found |= {iri for rank, iri in ranked if rank == min(ranked)[0]}
    return sorted(found)


def _labels(snapshot: Snapshot, iri: str) -> list[tuple[int, Literal]]:
    preferred = preferred_names(snapshot, iri)
    kinds = preferred, labels(snapshot, iri, ns.ALT_LABEL), labels(snapshot, iri, ns.HIDDEN_LABEL)
    return [(rank, label) for rank, found in enumerate(kinds) for label in found]


def _has_label_in(snapshot: Snapshot, iri: str, language: str) -> bool:
    return any(comparable_code(label.lang) == language for label in labels(snapshot, iri))


def _is_heading(snapshot: Snapshot, iri: str) -> bool:
    return snapshot.settings.strict and snapshot.level(iri) != Level.KEYWORD


def _only(found: list[str]) -> str:
    return found[0] if len(found) == 1 else ""


def label_links(pairs: Iterable[tuple[Record, Record]], linker: Linker) -> list[LabelLink]:
    """The links that a label alone gave, between records before and after linking."""
    counts = Counter(
        link
        for before, after in pairs
        if after is not before
        for link in {
            (term.text, term.concept)
            for term in set(after.terms).difference(before.terms)
            if not linker.by_iri(term)
        }
    )
    links = [LabelLink(*link, number) for link, number in counts.items()]
    return sorted(links, key=lambda link: (plain(link.text), link))


def heading(text: str) -> str:
    return _FINAL_STOP.sub("", text)


def is_linkable(term: Term) -> bool:
    """A word that is only marked in running text is linked if it is a subject or a place."""
    return not term.inline or term.kind in ("subject", "place") or bool(term.authority)


def unmatched(records: Iterable[tuple[Record, str]], *, names: bool = False) -> list[Unmatched]:
    """The terms that are linked to no concept, those on most records first. Each record comes
    with its language."""
    counts: Counter[_Key] = Counter()
    examples: dict[_Key, Term] = {}
    for record, language in records:
        found = {
            (*_identity(term), language): term
            for term in record.terms
            if not term.concept and is_linkable(term)
            if names or term.kind not in PROPER_NAMES
        }
        counts.update(found.keys())
        for key, term in found.items():
            if key not in examples or (term.authority and not examples[key].authority):
                examples[key] = term
    return [
        Unmatched(heading(term.text), term.kind, counts[key], term.authority, key[-1])
        for key, term in sorted(examples.items(), key=lambda item: (-counts[item[0]], item[0]))
    ]


def _identity(term: Term) -> tuple[str, bool, bool]:
    text = caseless(_SUBDIVISION.sub("--", term.text).rstrip("."))
    return text, term.kind == "place", term.kind in PROPER_NAMES
