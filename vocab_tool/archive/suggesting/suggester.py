"""Suggestions for records, each with its probability and its reasons."""

import json
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial
from math import inf
from random import Random
from typing import NamedTuple

from vocab_tool.archive.suggesting import regression
from vocab_tool.archive.suggesting.corpus import Corpus, Document
from vocab_tool.archive.suggesting.experience import Experience, Lesson, Query, lessons_of
from vocab_tool.archive.suggesting.signals import CALIBRATION, WEIGHTS, Reason, Signals, standing
from vocab_tool.archive.suggesting.vocabulary import Vocabulary, state_of
from vocab_tool.archive.suggesting.words import language_of, normal, words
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
# How many titles are read to tell whether they are in the language of their material.
_SAMPLE = 40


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
        return self.score >= LIKELY


class Suggester:
    """`lang` overrules the languages that records state."""

    def __init__(self, corpus: Corpus, schemes: Schemes, lang: str | None = None) -> None:
        self.corpus, self._schemes = corpus, schemes
        self._asked = language_of(lang or "")
        self.usual_language = language_of(
            next((h.settings.language for h in schemes.histories), "")
        )
        self.vocabulary = cache(lambda language: Vocabulary(schemes, language))
        self._bases = cache(lambda language: cache(partial(self._base, language)))
        self._of_material = cache(self._read_of_material)

    def suggestions(self, document: Document, scheme: str | None = None) -> list[Suggestion]:
        """The best first, and new ones only: not what it has, nor what a person took off it."""
        language, experience = self.language(document), self._experience
        (query, signals), (weights, calibration) = self._signals(document, experience), self._fit
        settled = {*document.settled, *(self._successor(x) for x in document.settled)}
        odds = dict(
            zip(signals.concepts, map(self._bases(language), signals.concepts), strict=True)
        )
        for name, values in signals.values.items():
            weight = weights[name]
            for concept, value in values.items():
                odds[concept] += weight * value
        for concept in settled:
            odds.pop(concept, None)
        found, near = list[Suggestion](), [number for _, number in signals.neighbours]
        named = odds.keys() & signals.named
        for concept in sorted(odds, key=odds.__getitem__, reverse=True):
            score, reason = (
                regression.calibrated(odds[concept], calibration),
                signals.reasons.get(concept),
            )
            if concept in named:
                named.remove(concept)
            elif score < (_FAINT if len(found) < _MOST else _FAIR):
                if not named:
                    break
                continue
            if scheme is None or scheme == self._scheme_of(concept, language):
                similar = experience.witnesses(query, concept, near)[:_MOST_SIMILAR]
                others = [] if similar or reason else experience.tagged(query, concept)
                found.append(
                    Suggestion(
                        document.iri,
                        document.shown,
                        concept,
                        min(round(score, 3), 0.999),
                        reason or Reason(),
                        similar,
                        others[:_MOST_SIMILAR],
                        concept in signals.values["declined"],
                    )
                )
        return found

    def language(self, document: Document) -> str:
        return self.stated_language(document) or self.usual_language

    def stated_language(self, document: Document) -> str:
        """The record's, else its finding aid's."""
        own, of_aid = self._asked or document.written_in, self.corpus.languages[document.aid]
        if own or not document.languages:
            return own or of_aid
        usual = of_aid or self.usual_language
        if usual in document.languages:
            return usual
        return self._of_material(document.aid, document.languages[0], usual)

    def rows(self, lessons: Sequence[Lesson], most: int) -> Iterator[regression.Row]:
        """The candidates of some lessons to fit weights to, each left out of its own evidence.

        A record says nothing of a scheme that it has no tag from, nor of the parts of a split tag.
        """
        experience, chance = Experience(lessons), Random(0)
        usual = list(WEIGHTS.values())
        for document, tags, declined in chance.sample(lessons, min(most, len(lessons))):
            language, (_, signals) = self.language(document), self._signals(document, experience)
            schemes = {self._scheme_of(concept, language) for concept in tags} - {""}
            own = {
                concept: standing(
                    concept, self.vocabulary(language), experience, tags.get(concept, 0)
                )
                for concept in signals.concepts
                if concept in declined or self._scheme_of(concept, language) in schemes
                if tags.get(concept, 1) == 1
            }
            for name, values in signals.values.items():
                for concept in own.keys() & values.keys():
                    own[concept][name] = values[concept]
            for concept, found in own.items():
                pairs = sorted([(_NUMBERS[name], value) for name, value in found.items() if value])
                expected = regression.probability(sum([usual[i] * value for i, value in pairs]))
                if concept in tags or expected >= _UNLIKELY:
                    yield regression.Row(pairs, concept in tags)
                elif chance.random() * _ONE_IN < 1:
                    yield regression.Row(pairs, False, _ONE_IN)

    def _signals(self, document: Document, experience: Experience) -> tuple[Query, Signals]:
        query, vocabulary = experience.query(document), self.vocabulary(self.language(document))
        return query, Signals(self.corpus.texts(document), vocabulary, experience, query)

    @cached_property
    def _experience(self) -> Experience:
        return Experience(lessons_of(self.corpus.teaching, self._schemes.fates))

    @cached_property
    def _fit(self) -> tuple[dict[str, float], list[float]]:
        """The latest lessons wait until they are a tenth, so that few new tags need a new fit."""
        lessons, steady = self._experience.lessons, 0
        while (more := steady + 1 + steady // 10) <= len(lessons):
            steady = more
        if not steady:
            return WEIGHTS, CALIBRATION

        def fitted() -> dict[str, list[str]]:
            rows = list(self.rows(lessons[:steady], _FITTED))
            weights = regression.fit(rows, [*WEIGHTS.values()], _STIFFNESS)
            calibration = regression.calibration_for(rows, weights, CALIBRATION, 10 * _STIFFNESS)
            return {"fit": [json.dumps([weights, calibration])]}

        table = KeptTable(self.corpus.index, "weights", self._state(lessons[:steady]), fitted)
        weights, calibration = json.loads(table.get("fit")[0])
        return dict(zip(WEIGHTS, weights, strict=True)), calibration

    def _state(self, lessons: Sequence[Lesson]) -> str:
        """A digest of all that a fit reads."""
        settings = [
            WEIGHTS,
            CALIBRATION,
            state_of(self._schemes),
            self._asked,
            self.corpus.languages,
        ]
        outline = [(x.iri, x.title, x.parents, x.languages) for x in self.corpus.documents.values()]
        return digest(
            json.dumps([settings, outline, [x.document.digest for x in lessons]]).encode()
        )

    def _base(self, language: str, concept: str) -> float:
        if not self.vocabulary(language).concept(concept):
            return -inf
        values = standing(concept, self.vocabulary(language), self._experience, 0)
        return sum(self._fit[0][name] * value for name, value in values.items())

    def _read_of_material(self, aid: str, own: str, usual: str) -> str:
        """A record's language is often that of its material, and its title in the archive's. That
        shows when the labels in that language know far more of such records' words."""
        documents = (x for x in self.corpus.documents.values() if x.aid == aid)
        titles = [x.title for x in documents if x.languages[:1] == [own]][:_SAMPLE]
        found = {word.text for title in titles for word in words(normal(title))}
        known = [sum(map(self.vocabulary(each).matcher.knows, found)) for each in (own, usual)]
        return usual if known[1] > 2 * known[0] + 2 else own

    def _successor(self, concept: str) -> str:
        fate = self._schemes.fates.get(concept)
        return fate.successor if fate else concept

    def _scheme_of(self, concept: str, language: str) -> str:
        known = self.vocabulary(language).concept(concept)
        return known.scheme if known else ""
