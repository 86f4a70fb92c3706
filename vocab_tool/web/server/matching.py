"""Which concepts a name from someone's spreadsheet may mean."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.terms import literals
from vocab_tool.model.versions import final_successors
from vocab_tool.web.rendering import LONGEST_LABEL
from vocab_tool.web.site.edition import Edition

# The score of a name that fits exactly. One that only resembles scores at most `_ALIKE`.
_PREFERRED, _OTHER, _FORMER, _NO_HEIR, _ALIKE = 100, 95, 90, 40, 80
_LEAST_LIKENESS = 0.6
_MOST_COMPARED = 60
# A full stop inside a word stays, since 4.2 is another notation than 4-2.
_PUNCTUATION = re.compile(r"[-‐–—_,;:()\[\]/'\"“”„«»。]|\.(?!\w)")


class Candidate(NamedTuple):
    """`former` is the name that fitted, if it is an old label or that of a predecessor."""

    iri: str
    score: float
    former: str = ""

    @property
    def is_exact(self) -> bool:
        return self.score > _ALIKE


class _Name(NamedTuple):
    iri: str
    weight: int
    text: str


class Matcher:
    def __init__(self, editions: Sequence[Edition]) -> None:
        self._names: dict[str, list[_Name]] = defaultdict(list)
        for edition in editions:
            for iri in edition.stems:
                for name in _names(edition, iri):
                    self._names[_key(name.text)].append(name)
        self._names.pop("", None)
        self._by_piece: dict[str, list[str]] = defaultdict(list)
        for key in self._names:
            if "://" not in key:
                for piece in _pieces(key):
                    self._by_piece[piece].append(key)

    def candidates(self, typed: str, fits: Callable[[str], bool]) -> list[Candidate]:
        """The best first. A difference in accents or punctuation costs two points."""
        wanted, pieces = _key(typed), _pieces(_key(typed))
        exact = rule.caseless(typed)
        found = [
            _candidate(name, name.weight - (0 if rule.caseless(name.text) == exact else 2))
            for name in self._names.get(wanted, ())
            if fits(name.iri)
        ]
        shared = Counter(key for piece in pieces for key in self._by_piece.get(piece, ()))
        compared = 0
        for key in sorted(shared, key=lambda key: (-shared[key], len(key), key)):
            if compared == _MOST_COMPARED:
                break
            if key != wanted and (names := [n for n in self._names[key] if fits(n.iri)]):
                compared += 1
                if (likeness := _likeness(wanted, key)) >= _LEAST_LIKENESS:
                    found += (_candidate(n, likeness * n.weight * _ALIKE / 100) for n in names)
        return _best(found)

    def completions(self, typed: str) -> list[Candidate]:
        """The concepts with a name that begins so, then those with a word that does."""
        wanted = _key(typed)
        return _best(
            [
                _candidate(name, name.weight * (2 if key.startswith(wanted) else 1) - len(key) / 2)
                for key, names in self._names.items()
                if wanted and f" {wanted}" in f" {key}"
                for name in names
            ]
        )


def _names(edition: Edition, iri: str) -> Iterator[_Name]:
    """The names of a concept that is out of use go to its successors."""
    snapshot = edition.snapshot_with(iri)
    preferred = rule.preferred_names(snapshot, iri)
    others = [x for kind in ns.LABELS[1:] for x in rule.labels(snapshot, iri, kind)]
    others += literals(snapshot[iri], ns.NOTATION)
    former = [
        label
        for event in edition.chronicle.events.get(iri, ())
        for predicate in (ns.PREF_LABEL, ns.XL_PREF_LABEL)
        for label in literals(event.change.lost, predicate)
    ]
    weights = {x.text: _FORMER for x in former} | {x.text: _OTHER for x in others}
    weights |= {label.text: _PREFERRED for label in preferred} | {iri: _PREFERRED}
    heirs = [each for each in final_successors(iri, edition.successors) if each in edition.stems]
    for text, weight in weights.items():
        if iri not in edition.successors:
            yield _Name(iri, weight, text)
        elif heirs:
            yield from (_Name(heir, _FORMER, text) for heir in heirs)
        else:
            yield _Name(iri, _NO_HEIR, text)


def _candidate(name: _Name, score: float) -> Candidate:
    return Candidate(name.iri, round(score, 1), name.text if name.weight == _FORMER else "")


def _best(found: list[Candidate]) -> list[Candidate]:
    best: dict[str, Candidate] = {}
    for candidate in sorted(found, key=lambda each: (-each.score, each.iri)):
        best.setdefault(candidate.iri, candidate)
    return list(best.values())


def _key(text: str) -> str:
    if "://" in text and " " not in text.strip():
        return text.strip()
    return " ".join(_PUNCTUATION.sub(" ", rule.plain(text[:LONGEST_LABEL])).split())


def _pieces(key: str) -> set[str]:
    """The start and the end of each word. A slip of the pen rarely spoils both."""
    return {piece for word in key.split() for piece in (word[:3], f"{word[-3:]} ")}


def _likeness(wanted: str, key: str) -> float:
    """From 0 to 1, whatever the order of the words."""
    ours, theirs = wanted.split(), key.split()
    ratio = max(
        SequenceMatcher(None, wanted, key).ratio(),
        SequenceMatcher(None, " ".join(sorted(ours)), " ".join(sorted(theirs))).ratio(),
    )
    return max(ratio, _LEAST_LIKENESS) if set(ours) <= set(theirs) else ratio
