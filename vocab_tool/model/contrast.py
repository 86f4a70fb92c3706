"""The values that a change took away and brought, worded so that no two of them look the same."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from vocab_tool.model.excerpts import excerpts, look
from vocab_tool.model.labels import shown
from vocab_tool.model.phrases import Slot, slot_of, value_text
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    Blank,
    Description,
    Items,
    Literal,
    Pair,
    Term,
    pair_key,
    sort_key,
)
from vocab_tool.model.wording import LONGEST_QUOTE, counted, listed, on_one_line

_ROOM = 400
_MOST_MATCHED = 100


class Wording(NamedTuple):
    """`text` takes the place of the value's usual one, and the `note` follows it in brackets."""

    text: str = ""
    note: str = ""


class _Value(NamedTuple):
    pair: Pair
    is_new: bool
    text: str

    @property
    def is_cut(self) -> bool:
        """Whether its usual wording leaves something out."""
        term = self.pair[1]
        return isinstance(term, Blank | Items) or (
            isinstance(term, Literal) and len(self.text) > LONGEST_QUOTE
        )


class Contrast:
    """With `everything`, no changed word and no value is left out."""

    def __init__(
        self,
        old: Snapshot,
        new: Snapshot,
        lost: Description,
        gained: Description,
        lang: str | None = None,
        *,
        everything: bool = False,
    ) -> None:
        self._old, self._new, self._lost = old, new, lost
        self._lang, self._everything = lang, everything
        self.wordings: dict[Pair, Wording] = {}
        if len(lost) + len(gained) > 1:
            pairs = sorted(lost | gained, key=pair_key)
            values = [_Value(pair, pair not in lost, self._in_full(pair)) for pair in pairs]
            for first, second in _counterparts(values):
                self._tell_apart(first, second)

    def text(self, predicate: str, terms: Iterable[Term]) -> str:
        """Some of the values, in a phrase."""
        texts = [self._text((predicate, term)) for term in sorted(terms, key=sort_key)]
        return listed(texts, most=len(texts) if self._everything else 3)

    def _text(self, pair: Pair) -> str:
        term, (text, note) = pair[1], self.wordings.get(pair, Wording())
        if isinstance(term, Literal) and (text or self._everything):
            text = f'"{text or on_one_line(term.text)}"'
        text = text or value_text(self._holder(pair), term, self._lang)
        return f"{text} ({note})" if note else text

    def _holder(self, pair: Pair) -> Snapshot:
        return self._old if pair in self._lost else self._new

    def _in_full(self, pair: Pair) -> str:
        snapshot, term = self._holder(pair), pair[1]
        if isinstance(term, str):
            return shown(snapshot, term, self._lang) if snapshot.is_concept(term) else term
        return term.text if isinstance(term, Literal) else _structure(snapshot, term)

    def _tell_apart(self, first: _Value, second: _Value) -> None:
        one, other = first.pair[1], second.pair[1]
        if isinstance(one, str) or isinstance(other, str) or first.text == second.text:
            wordings = [Wording(note=self._kind(each.pair)) for each in (first, second)]
            if wordings[0] == wordings[1]:
                return
        else:
            old, new, more = excerpts(first.text, second.text, None if self._everything else _ROOM)
            rest = f"and {counted(more, 'more change')}" if more else ""
            wordings = [Wording(old), Wording(new, rest)]
        for value, wording in zip((first, second), wordings, strict=True):
            self.wordings.setdefault(value.pair, wording)

    def _kind(self, pair: Pair) -> str:
        snapshot, term = self._holder(pair), pair[1]
        if isinstance(term, Literal):
            return snapshot.short(term.datatype) if term.datatype else term.lang or "plain text"
        return snapshot.short(term) if isinstance(term, str) else ""


def _counterparts(values: list[_Value]) -> Iterator[tuple[_Value, _Value]]:
    """Values that a reader could take for each other, the likeliest first."""
    alike = defaultdict(list)
    for value in values:
        alike[value.pair[0], look(value.text)].append(value)
    told = set()
    for group in alike.values():
        old, new = ([value for value in group if value.is_new is side] for side in (False, True))
        if old and new:
            yield from ((value, new[0]) for value in old)
            yield from ((old[0], value) for value in new)
            told.update(group)
    texts = [v for v in values if v not in told and not isinstance(v.pair[1], str)]
    if any(value.is_cut for value in texts):
        for first, second in _revisions(texts):
            yield first, second
            told |= {first, second}
    # What came or went together with a value that begins in the same way.
    begun: dict[tuple[Slot, bool, str], _Value] = {}
    for value in (each for each in texts if each not in told):
        key = slot_of(value.pair), value.is_new, look(value.text[: LONGEST_QUOTE - 1])
        if (earlier := begun.setdefault(key, value)) is not value:
            yield earlier, value


def _revisions(values: list[_Value]) -> Iterator[tuple[_Value, _Value]]:
    """Each long text that went, with the one that came in its place or shares most words."""
    values = sorted(values, key=lambda value: not value.is_cut)
    old, new = ([v for v in values if v.is_new is side][:_MOST_MATCHED] for side in (False, True))
    words = {value: set(value.text.split()) for value in (*old, *new)}
    scored = []
    for first, second in product(old, new):
        if first.text != second.text and (first.is_cut or second.is_cut):
            share = len(words[first] & words[second]) / (len(words[first] | words[second]) or 1)
            share += first.text[:LONGEST_QUOTE] == second.text[:LONGEST_QUOTE]
            in_place = slot_of(first.pair) == slot_of(second.pair)
            if in_place or share > 0.5:
                scored.append((share + in_place, first, second))
    taken: set[_Value] = set()
    for _, first, second in sorted(scored, key=lambda each: -each[0]):
        if taken.isdisjoint((first, second)):
            taken |= {first, second}
            yield first, second


def _structure(snapshot: Snapshot, term: Term) -> str:
    """All that a blank node or a list holds, much as in Turtle."""
    if isinstance(term, str):
        return snapshot.short(term)
    if isinstance(term, Literal):
        datatype = term.datatype and f"^^{snapshot.short(term.datatype)}"
        return f'"{term.text}"{term.lang and f"@{term.lang}"}{datatype}'
    if isinstance(term, Items):
        return f"( {' '.join(_structure(snapshot, item) for item in term.items)} )"
    said = sorted(f"{snapshot.short(p)} {_structure(snapshot, value)}" for p, value in term.pairs)
    return f"[ {' ; '.join(said)} ]"
