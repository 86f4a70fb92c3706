"""Suggestions for records, each with its probability and its reasons."""

import json
from collections.abc import Iterator, Sequence
from functools import cached_property
from random import Random
from typing import NamedTuple

from vocab_tool.archive.suggesting import regression
from vocab_tool.archive.suggesting.corpus import Corpus, Document
from vocab_tool.archive.suggesting.experience import Experience, Lesson, lessons_of
from vocab_tool.archive.suggesting.languages import Languages
from vocab_tool.archive.suggesting.signals import CALIBRATION, WEIGHTS, Reason, Signals, standing
from vocab_tool.archive.suggesting.vocabulary import state_of
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.index import KeptTable
from vocab_tool.storage.snapshot_file import digest

# A record gets its ten best from `_FAINT` on, and beyond these any that is named or `_FAIR`.
_MOST, _FAINT, _FAIR = 10, 0.005, 0.1
WORTH_A_LOOK, LIKELY = 0.05, 0.5
_MOST_SIMILAR = 3
# The weights are refitted on this many records, and this firmly held to the usual ones.
_FITTED, _STIFFNESS = 700, 3.0
# Of the wrong candidates below this probability, only one in so many is fitted.
_UNLIKELY, _ONE_IN = 0.02, 8
_NUMBERS = {name: number for number, name in enumerate(WEIGHTS)}


class Suggestion(NamedTuple):
    """`similar` are the records whose tags speak for it. With neither them nor `reason.words`, it
    rests on `others`: records that have the tag and nothing in common with this one."""

    record: str
    title: str
    concept: str
    score: float
    reason: Reason
    similar: Sequence[Document]
    others: Sequence[Document]
    # Whether a person has taken its concept off some record.
    was_declined: bool

    @property
    def is_named(self) -> bool:
        return self.reason.how == "label"

    @property
    def is_worth_a_look(self) -> bool:
        return self.is_named or self.score >= WORTH_A_LOOK

    @property
    def is_usually_accepted(self) -> bool:
        """Where no score is given. Scripts count on every label in the text being among them."""
        if self.is_named:
            return self.score >= _FAIR or not self.was_declined
        return self.score >= (_FAIR if self.reason.how == "part" else LIKELY)


class Suggester:
    """`lang` overrules the languages that records state."""

    def __init__(self, corpus: Corpus, schemes: Schemes, lang: str | None = None) -> None:
        self.corpus, self._schemes = corpus, schemes
        self.languages = Languages(corpus, schemes, lang)
        self._experience = Experience(lessons_of(corpus.teaching, schemes.fates), corpus.stop_words)
        # The weighted sum of each concept's `standing`, or None if it is not in use.
        self._bases: dict[str, float | None] = {}

    def suggestions(self, document: Document, scheme: str | None = None) -> list[Suggestion]:
        """The best first, and new ones only: not what it has, nor what a person took off it."""
        experience, found = self._experience, list[Suggestion]()
        signals = self._signals(document, experience)
        near = [number for _, number in signals.neighbours]
        totals = self._totals(document, signals)
        named = totals.keys() & signals.named
        for concept in sorted(totals, key=totals.__getitem__, reverse=True):
            score = min(round(regression.calibrated(totals[concept], self._fit[1]), 3), 0.999)
            is_listed = concept in named or score >= (_FAINT if len(found) < _MOST else _FAIR)
            if not (is_listed or named):
                break
            named.discard(concept)
            if is_listed and scheme in (None, signals.vocabulary.scheme_of(concept)):
                reason = signals.reasons.get(concept, Reason())
                similar = experience.witnesses(signals.query, concept, near)
                others = [] if similar or reason.how else experience.tagged(signals.query, concept)
                declined = concept in signals.values["declined"]
                evidence = reason, similar[:_MOST_SIMILAR], others[:_MOST_SIMILAR], declined
                found.append(Suggestion(document.iri, document.shown, concept, score, *evidence))
        return found

    def rows(self, lessons: Sequence[Lesson], most: int) -> Iterator[regression.Row]:
        """The candidates of some lessons to fit weights to, each left out of its own evidence.

        A record says nothing of a scheme that it has no tag from, nor of the parts of a split tag.
        """
        experience = Experience(lessons, self.corpus.stop_words)
        # One that only declines would add wrong candidates and no right ones.
        tagged, chance, usual = [x for x in lessons if x.tags], Random(0), list(WEIGHTS.values())
        for document, tags, declined in chance.sample(tagged, min(most, len(tagged))):
            signals = self._signals(document, experience)
            vocabulary = signals.vocabulary
            schemes = set(map(vocabulary.scheme_of, tags)) - {""}
            own = {
                concept: standing(concept, vocabulary, experience, tags.get(concept, 0))
                for concept in signals.concepts
                if concept in declined or vocabulary.scheme_of(concept) in schemes
                if tags.get(concept, 1) == 1
            }
            for name, values in signals.values.items():
                for concept in own.keys() & values.keys():
                    own[concept][name] = values[concept]
            for concept, found in own.items():
                pairs = sorted([(_NUMBERS[name], value) for name, value in found.items() if value])
                expected = regression.probability(regression.weighted_sum(pairs, usual))
                if concept in tags or expected >= _UNLIKELY:
                    yield regression.Row(pairs, concept in tags)
                elif chance.random() * _ONE_IN < 1:
                    yield regression.Row(pairs, False, _ONE_IN)

    def _signals(self, document: Document, experience: Experience) -> Signals:
        vocabulary = self.languages.vocabulary_for(document)
        return Signals(
            self.corpus.texts(document), vocabulary, experience, experience.query(document)
        )

    def _totals(self, document: Document, signals: Signals) -> dict[str, float]:
        """The weighted sum of the signals, for each candidate that is in use and not settled."""
        (weights, _), bases, fates = self._fit, self._bases, self._schemes.fates
        totals = dict.fromkeys(signals.concepts, 0.0)
        for name, values in signals.values.items():
            weight = weights[name]
            for concept, value in values.items():
                totals[concept] += weight * value
        for concept in document.settled:
            totals.pop(fates[concept].successor if concept in fates else concept, None)
        for concept in (each for each in totals if each not in bases):
            own = standing(concept, signals.vocabulary, self._experience, 0)
            is_in_use = signals.vocabulary.scheme_of(concept)
            bases[concept] = sum(weights[name] * own[name] for name in own) if is_in_use else None
        return {x: total + base for x, total in totals.items() if (base := bases[x]) is not None}

    @cached_property
    def _fit(self) -> tuple[dict[str, float], list[float]]:
        documents = _steady(self.corpus.teaching)
        if not documents:
            return WEIGHTS, CALIBRATION

        def fitted() -> dict[str, list[str]]:
            rows = list(self.rows(lessons_of(documents, self._schemes.fates), _FITTED))
            weights = regression.fit(rows, [*WEIGHTS.values()], _STIFFNESS)
            calibration = regression.calibration_for(rows, weights, CALIBRATION, 10 * _STIFFNESS)
            return {"fit": [json.dumps([weights, calibration])]}

        table = KeptTable(self.corpus.index, "weights", self._state(documents), fitted)
        weights, calibration = json.loads(table.get("fit")[0])
        return dict(zip(WEIGHTS, weights, strict=True)), calibration

    def _state(self, documents: Sequence[Document]) -> str:
        """A digest of all that a fit reads."""
        corpus = self.corpus
        settings = WEIGHTS, CALIBRATION, state_of(self._schemes), self.languages.asked
        texts = [sorted(corpus.stop_words), *(x.text_digest for x in corpus.documents.values())]
        decisions = [(each.text_digest, [*each.tags], [*each.declined]) for each in documents]
        return digest(json.dumps([settings, corpus.languages, texts, decisions]).encode())


def _steady(documents: Sequence[Document]) -> list[Document]:
    """Without the latest decisions until they are a tenth of all, so that few need a new fit."""
    moments = sorted([on for x in documents for on in (*x.tags.values(), *x.declined.values())])
    count = 0
    while (more := count + 1 + count // 10) <= len(moments):
        count = more
    earlier = (each.as_of(moments[count - 1]) for each in documents)
    return [each for each in earlier if each.tags or each.declined]
