"""Finding labels in a text: word for word, inside a compound, or by letters in common."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum
from functools import cache, lru_cache
from itertools import repeat
from math import log
from operator import itemgetter
from sys import intern
from typing import NamedTuple

from vocab_tool.archive.suggesting.words import (
    WITH_COMPOUNDS,
    Word,
    forms,
    grams,
    is_derived,
    normal,
    parts,
    terms,
    without_ending,
    words,
)
from vocab_tool.model.labels import plain

_QUALIFIER = re.compile(r"\s*[(<][^()<>]*[)>]")
# Where a heading has its parts in another order than running text: "Ebert, Friedrich".
_INVERTED = re.compile(r",|--")
_LIFE_DATES = re.compile(r",? *\b\d{4}-(\d{4})?\.?$")
_LONGEST_LABEL = 300
# The keys of a matcher's table begin with these.
_LABEL, _WORD, _GRAM, _USED = "label ", "word ", "gram ", "used "
# Letters that more labels than this have lead to none of them. They still count once one is found.
_COMMON = 300
_LEAST_SHARE_OF_WORD, _LEAST_SHARE = 0.2, 0.35
_MOST_FOR_WORD, _MOST_ALIKE = 25, 40


class Sought(NamedTuple):
    """A label to look for."""

    concept: str
    text: str
    is_preferred: bool = True
    is_place: bool = False


class Label(NamedTuple):
    concept: str
    is_preferred: bool
    is_qualified: bool
    is_inverted: bool
    # The town of Essen has a capital even where the verb has none.
    needs_capital: bool
    spelling: list[str]
    forms: list[frozenset[str]]
    grams: frozenset[str]
    terms: tuple[str, ...]
    # The rarity of its grams in all, and how many labels have its rarest word.
    weight: float
    namesakes: int


class Fit(Enum):
    EXACT = "exact"
    INFLECTED = "inflected"
    # Another label has these words too, and is longer or has the very spelling.
    OUTDONE = "outdone"
    DERIVED = "derived"
    FIRST_PART = "first part"
    LATER_PART = "later part"
    SCATTERED = "scattered"


class Match(NamedTuple):
    """`position` runs from 0 at the beginning of the text to 1."""

    label: Label
    fit: Fit
    words: str
    position: float = 0


class Likeness(NamedTuple):
    """How much of a label's letters a text has, as a share of the label and of the text."""

    label: Label
    share: float
    share_of_text: float
    words: str
    position: float
    # Whether a word of the text begins as the label does.
    begins_alike: bool


def table_of(labels: Iterable[Sought], language: str) -> dict[str, list[str]]:
    """What a `Matcher` looks things up in. A label is found by its rarest word."""
    usable = [(each, found) for each in sorted(set(labels)) if (found := heading_words(each.text))]
    own_grams = [{gram for word in found for gram in grams(plain(word))} for _, found in usable]
    having, users = defaultdict[str, list[str]](list), defaultdict[str, int](int)
    for number, (_, found) in enumerate(usable):
        for gram in own_grams[number]:
            having[gram].append(str(number))
        for word in found:
            users[plain(word)] += 1
    rarity = {
        gram: round(log(1 + len(usable) / len(found)) * 100) for gram, found in having.items()
    }
    weights = [sum(map(rarity.__getitem__, each)) for each in own_grams]
    table = defaultdict(list, {_USED + word: [str(count)] for word, count in users.items()})
    for gram, numbers in having.items():
        leads = (f" {x} {weights[int(x)]}" for x in numbers if len(numbers) <= _COMMON)
        table[_GRAM + gram].append(str(rarity[gram]) + "".join(leads))
    for number, (each, found) in enumerate(usable):
        namesakes, rarest = min((users[plain(word)], word) for word in found)
        table[f"{_LABEL}{number}"].append(json.dumps([*each, weights[number], namesakes]))
        for form in forms(rarest, "" if each.is_place else language):
            table[_WORD + form].append(str(number))
    return dict(table)


def heading_words(label: str) -> list[str]:
    return _heading(label)[1]


def _heading(label: str) -> tuple[str, list[str]]:
    """What is left of a label without qualifiers and dates, and its words if they are of use."""
    label = normal(label[:_LONGEST_LABEL])
    text = _LIFE_DATES.sub("", _QUALIFIER.sub("", label)) or label
    found = [word.text for word in words(text)]
    is_letter = len(found) == 1 and found[0].isascii() and len(found[0]) < 2
    return text, [] if is_letter else found


class Matcher:
    """`look_up` gives the values of a key in `table_of`."""

    def __init__(self, look_up: Callable[[str], Sequence[str]], language: str) -> None:
        self._look_up, self._language = look_up, language
        self._label = cache(self._read_label)
        self._gram, self._word = cache(self._read_gram), cache(self._read_word)
        self._leads = cache(self._read_leads)
        self.matches = lru_cache(maxsize=4096)(self._matches)

    @classmethod
    def of(cls, labels: Iterable[Sought], language: str) -> "Matcher":
        table = table_of(labels, language)
        return cls(lambda key: table.get(key, ()), language)

    def knows(self, word: str) -> bool:
        """Whether some label has this plain word."""
        return bool(self._look_up(_USED + word))

    def _matches(self, text: str) -> list[Match]:
        text = normal(text)
        found = words(text)
        known = [self._word(word.text) for word in found]
        shapes = [shape for shape, _, _ in known]
        spans, matches = dict[tuple[int, int], list[tuple[Label, bool]]](), list[Match]()
        for at, (_, labels, inside) in enumerate(known):
            for label, fit in inside:
                matches.append(Match(label, fit, found[at].text, at / len(found)))
            for label, offset in labels:
                first, end = at - offset, at - offset + len(label.forms)
                if first >= 0 and end <= len(found) and _fits(label, found, shapes, first):
                    spelt = [plain(word.text) for word in found[first:end]]
                    if any(map(is_derived, spelt, label.spelling, repeat(self._language))):
                        said = text[found[first].start : found[end - 1].end]
                        matches.append(Match(label, Fit.DERIVED, said))
                    else:
                        spans.setdefault((first, end), []).append((label, spelt == label.spelling))
                elif label.is_inverted:
                    matches += _scattered(label, found, shapes)
        return [*matches, *_whole_matches(spans, text, found)]

    def alike(self, text: str) -> list[Likeness]:
        """The labels with most of their letters in a short text, the most alike first."""
        found = list(dict.fromkeys(word.text for word in words(normal(text))))
        shares, rarities, leads = dict[int, float](), dict[str, int](), list[Mapping[int, float]]()
        for own, led_to in map(self._leads, found):
            rarities |= own
            leads.append(led_to)
            shares |= led_to | {x: shares[x] + led_to[x] for x in led_to.keys() & shares.keys()}
        alike, present, total = [], frozenset(rarities), sum(rarities.values())
        for number in sorted(shares, key=shares.__getitem__, reverse=True)[:_MOST_ALIKE]:
            label = self._label(number)
            shared = sum(map(rarities.__getitem__, label.grams & present))
            if (share := shared / label.weight) >= _LEAST_SHARE:
                said = [word for word, led_to in zip(found, leads, strict=True) if number in led_to]
                position = found.index(said[0]) / len(found)
                begins = f" {label.spelling[0]} "[:4] in present
                alike.append(
                    Likeness(label, share, shared / total, " … ".join(said), position, begins)
                )
        return sorted(alike, key=itemgetter(1), reverse=True)

    def _read_label(self, number: int) -> Label:
        (row,) = self._look_up(f"{_LABEL}{number}")
        concept, whole, is_preferred, is_place, weight, namesakes = json.loads(row)
        text, found = _heading(whole)
        spelling = [plain(word) for word in found]
        return Label(
            intern(concept),
            is_preferred,
            len(text) < len(normal(whole)),
            bool(_INVERTED.search(text)),
            (is_place and found[0][0].isupper()) or (len(text) < 5 and text.isupper()),
            spelling,
            [forms(word, "" if is_place else self._language) for word in found],
            frozenset(intern(gram) for word in spelling for gram in grams(word)),
            tuple(terms(text)),
            weight,
            namesakes,
        )

    def _read_word(
        self, word: str
    ) -> tuple[frozenset[str], Sequence[tuple[Label, int]], Sequence[tuple[Label, Fit]]]:
        """Its forms, the labels that go by it with its place in each, and the labels inside it."""
        shape = forms(word, self._language)
        numbers = [number for form in shape for number in self._look_up(_WORD + form)]
        if not (numbers or self._language in WITH_COMPOUNDS):
            return shape, (), ()
        whole = [
            (label, at)
            for label in map(self._label, sorted(set(map(int, numbers))))
            for at, own in enumerate(label.forms)
            if not shape.isdisjoint(own)
        ]
        inside = [
            (label, start, end)
            for part, start, end in sorted(parts(word, self._language))
            for label in map(self._label, map(int, sorted(self._look_up(_WORD + part))))
            if len(label.forms) == 1 and not (label.needs_capital and start)
            # A stem is not enough: an Einführung has no Führer.
            if plain(word).startswith(without_ending(label.spelling[0]), start)
        ]
        longest = [
            (label, Fit.LATER_PART if start else Fit.FIRST_PART)
            for label, start, end in inside
            if not any(a <= start and end <= b and b - a > end - start + 2 for _, a, b in inside)
        ]
        return shape, whole, longest

    def _read_gram(self, gram: str) -> tuple[int, Sequence[tuple[int, float]]]:
        """Its rarity, and the labels that it leads to with the share that it has of each."""
        rarity, *rest = map(int, "".join(self._look_up(_GRAM + gram)).split() or ["0"])
        return rarity, [
            (x, rarity / weight) for x, weight in zip(rest[::2], rest[1::2], strict=True)
        ]

    def _read_leads(self, word: str) -> tuple[dict[str, int], dict[int, float]]:
        """The rarity of its grams, and the labels that have most of their own among them."""
        rarities, shares = dict[str, int](), defaultdict[int, float](float)
        for gram in dict.fromkeys(grams(plain(word))):
            rarities[intern(gram)], leads = self._gram(gram)
            for number, share in leads:
                shares[number] += share
        found = [(share, x) for x, share in shares.items() if share >= _LEAST_SHARE_OF_WORD]
        return rarities, {x: share for share, x in sorted(found, reverse=True)[:_MOST_FOR_WORD]}


def _whole_matches(
    spans: Mapping[tuple[int, int], Sequence[tuple[Label, bool]]], text: str, found: Sequence[Word]
) -> Iterator[Match]:
    """`spans` are runs of words, with the labels that fit each and whether they do so exactly."""
    inner = {
        (i, j)
        for first, end in spans
        for i in range(first, end)
        for j in range(i + 1, end + 1)
        if (i, j) != (first, end)
    }
    for (first, end), fitting in spans.items():
        said = text[found[first].start : found[end - 1].end]
        has_exact = any(is_exact for _, is_exact in fitting)
        for label, is_exact in fitting:
            is_outdone = (first, end) in inner or has_exact != is_exact
            fit = Fit.OUTDONE if is_outdone else Fit.EXACT if is_exact else Fit.INFLECTED
            yield Match(label, fit, said, first / len(found))


def _fits(label: Label, found: Sequence[Word], shapes: Sequence[frozenset[str]], at: int) -> bool:
    if label.needs_capital and found[at].text[0].islower():
        return False
    return not any(map(frozenset.isdisjoint, label.forms, shapes[at : at + len(label.forms)]))


def _scattered(
    label: Label, found: Sequence[Word], shapes: Sequence[frozenset[str]]
) -> Iterator[Match]:
    """An inverted or subdivided heading, with all its words somewhere in the text."""
    met = []
    for own in label.forms:
        at = next((at for at, shape in enumerate(shapes) if not own.isdisjoint(shape)), None)
        if at is None:
            return
        met.append(found[at].text)
    yield Match(label, Fit.SCATTERED, " … ".join(met))
