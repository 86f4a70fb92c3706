"""The records that people have tagged, and what they say about another one."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence, Set
from functools import cache
from heapq import nlargest
from itertools import chain
from math import log, sqrt
from operator import itemgetter
from sys import intern
from typing import NamedTuple

from vocab_tool.archive.suggesting.corpus import Document, terms_of
from vocab_tool.queries.schemes import Fate

_NEIGHBOURS = 15
# Limits on the work for one record: how many of its terms are used, the rarest first, and from
# how many records on a term finds no more neighbours.
_MOST_TERMS, _COMMON, _MOST_DECLINERS = 25, 100, 30
# A term or a concept points to what at least this share of its records have.
_LEAST_SHARE = 0.12
_MOST_USED = 5

# Concept to the share of a tag that it has: 1, or less after a split.
Shares = Mapping[str, float]


class Lesson(NamedTuple):
    """A record's tags and what was taken off it, in today's concepts."""

    document: Document
    tags: Shares
    declined: Shares


class Query(NamedTuple):
    """A record to compare. `own` is its number among the lessons, which is no evidence for it."""

    terms: Sequence[str]
    # Of those that other records have, the rarest first.
    weights: Mapping[str, float]
    length: float
    own: int | None
    own_tags: Shares


def lessons_of(documents: Iterable[Document], fates: Mapping[str, Fate]) -> list[Lesson]:
    def today(concepts: Collection[str]) -> Shares:
        if fates.keys().isdisjoint(concepts):
            return dict.fromkeys(map(intern, concepts), 1.0)
        found: dict[str, float] = {}
        for concept in concepts:
            successors = fates[concept].replaced_by if concept in fates else (concept,)
            for each in successors:
                found[each] = max(found.get(each, 0), 1 / len(successors))
        return found

    found = []
    for document in documents:
        tags, declined = today(document.tags), today(document.declined)
        declined = {concept: share for concept, share in declined.items() if concept not in tags}
        if tags or declined:
            found.append(Lesson(document, tags, declined))
    return found


class Experience:
    """A lesson is known by its number. One that only declines says nothing of other concepts."""

    def __init__(self, lessons: Sequence[Lesson], stop_words: Set[str]) -> None:
        self.lessons, self._stop_words = lessons, stop_words
        self._numbers = {lesson.document.iri: number for number, lesson in enumerate(lessons)}
        self._with_term = defaultdict[str, list[int]](list)
        self._with_tag = defaultdict[str, list[int]](list)
        self._declining = defaultdict[str, list[int]](list)
        self.uses = defaultdict[str, float](float)
        for number, (document, tags, declined) in enumerate(lessons):
            if tags:
                for term in document.terms.split():
                    self._with_term[term].append(number)
            for concept, share in tags.items():
                self._with_tag[concept].append(number)
                self.uses[concept] += share
            for concept in declined:
                self._declining[concept].append(number)
        self.size = sum(1 for lesson in lessons if lesson.tags)
        self._most_used = nlargest(_MOST_USED * 2, sorted(self.uses), key=self.uses.__getitem__)
        # The square of a term's inverse document frequency, by the number of records that have it.
        self._weights = [
            (log((self.size + 1) / (n + 0.5)) + 0.1) ** 2 for n in range(self.size + 2)
        ]
        self._length = cache(lambda x: self._length_of(lessons[x].document.terms.split()))
        self._outcomes = cache(self._read_outcomes)
        self._of_term = cache(lambda term: _Group([lessons[x] for x in self._with_term[term]]))
        self._of_tag = cache(lambda tag: _Group([lessons[x] for x in self._with_tag[tag]], tag))

    def query(self, document: Document) -> Query:
        own = self._numbers.get(document.iri)
        own_tags = {} if own is None else self.lessons[own].tags
        terms = terms_of(document).split()
        counts = {x: len(self._with_term.get(x, ())) for x in terms if x not in self._stop_words}
        known = sorted(
            (term for term in counts if counts[term] > bool(own_tags)), key=counts.__getitem__
        )
        return Query(
            terms,
            {x: self._weights[counts[x]] for x in known[:_MOST_TERMS]},
            self._length_of(terms),
            own,
            own_tags,
        )

    def neighbours(self, query: Query) -> list[tuple[float, int]]:
        """The most similar lessons by the cosine of TF-IDF, each after its similarity."""
        products = defaultdict[int, float](float)
        for term, weight in query.weights.items():
            if len(numbers := self._with_term[term]) <= _COMMON or not products:
                for number in numbers[-_COMMON:]:
                    products[number] += weight
        products.pop(-1 if query.own is None else query.own, None)
        likely = sorted(products, key=products.__getitem__, reverse=True)[: _NEIGHBOURS * 4]
        found = [(products[x] / query.length / self._length(x), x) for x in likely]
        return sorted(found, reverse=True)[:_NEIGHBOURS]

    def most_used(self, query: Query) -> list[str]:
        uses = {x: self.uses[x] - query.own_tags.get(x, 0) for x in self._most_used}
        return sorted(filter(uses.get, sorted(uses)), key=lambda x: -uses[x])[:_MOST_USED]

    def associations(self, query: Query) -> dict[str, float]:
        """Each concept's highest share among the records that have one of its terms."""
        found = (self._of_term(term).without(query.own_tags) for term in query.weights)
        return dict(sorted(chain.from_iterable(found), key=itemgetter(1)))

    def companions(self, query: Query, concept: str) -> list[tuple[str, float]]:
        """Each concept's share among the records that have this one."""
        own = query.own_tags if concept in query.own_tags else {}
        return self._of_tag(concept).without(own) if concept in self._with_tag else []

    def outcomes(self, query: Query, concept: str, terms: tuple[str, ...]) -> tuple[int, int]:
        """Of the records with all the terms of a label, how many have its concept, how many not."""
        hits, misses = self._outcomes(concept, terms)
        return len(hits) - (query.own in hits), len(misses) - (query.own in misses)

    def declined(self, query: Query, concepts: Iterable[str]) -> Iterable[tuple[str, float, float]]:
        """Those that were taken off: how often beside their uses, and off how similar a record."""
        for concept in filter(self._declining.__contains__, concepts):
            if numbers := [x for x in self._declining[concept] if x != query.own]:
                times = sum(self.lessons[x].declined[concept] for x in numbers)
                nearest = max(self._similarity(query, x) for x in numbers[-_MOST_DECLINERS:])
                yield concept, times / (times + self.uses.get(concept, 0) + 2), nearest

    def witnesses(self, query: Query, concept: str, near: Iterable[int]) -> list[Document]:
        """Records with that tag: those that are near, or else that share its rarest term."""
        found = [number for number in near if concept in self.lessons[number].tags]
        if not found and concept in self._with_tag:
            tagged = set(self._with_tag[concept]) - {query.own}
            sharing = (tagged.intersection(self._with_term[term]) for term in query.weights)
            found = sorted(x for x in next(filter(None, sharing), ()) if x is not None)
        return [self.lessons[number].document for number in found]

    def tagged(self, query: Query, concept: str) -> list[Document]:
        numbers = self._with_tag.get(concept, [])[-4:]
        return [self.lessons[number].document for number in numbers if number != query.own]

    def _similarity(self, query: Query, number: int) -> float:
        product = sum(sorted(self._weights_of(self._terms(number).intersection(query.terms))))
        return product / query.length / self._length(number)

    def _terms(self, number: int) -> set[str]:
        return set(self.lessons[number].document.terms.split())

    def _weights_of(self, terms: Iterable[str]) -> list[float]:
        weights, having, stops = self._weights, self._with_term, self._stop_words
        return [weights[len(having.get(x, ())) or 1] for x in terms if x not in stops]

    def _length_of(self, terms: Iterable[str]) -> float:
        return sqrt(sum(self._weights_of(terms))) or 1

    def _read_outcomes(self, concept: str, terms: tuple[str, ...]) -> tuple[set[int], set[int]]:
        lists = sorted((self._with_term.get(term, ()) for term in terms), key=len)
        seen = set(lists[0]).intersection(*lists[1:]) if lists else set()
        hits = seen.intersection(self._with_tag.get(concept, ()))
        declining = {
            x for x in self._declining.get(concept, ()) if self._terms(x).issuperset(terms)
        }
        return hits, (seen - hits) | declining


class _Group:
    """The tags that are frequent in some lessons, `apart` from one."""

    def __init__(self, lessons: Sequence[Lesson], apart: str = "") -> None:
        counts = defaultdict[str, float](float)
        for concept, share in chain.from_iterable(lesson.tags.items() for lesson in lessons):
            counts[concept] += share
        # Two more, so that a share among few records is drawn towards zero.
        self._total = len(lessons) + 2
        least = _LEAST_SHARE * (self._total - 1)
        self._counts = [(x, count) for x, count in counts.items() if count >= least and x != apart]
        self._shares = self._less({}, self._total)

    def without(self, own: Shares) -> list[tuple[str, float]]:
        """Their shares, without the tags of one of the lessons."""
        return self._less(own, self._total - 1) if own else self._shares

    def _less(self, own: Shares, total: int) -> list[tuple[str, float]]:
        shares = [
            (concept, (count - own.get(concept, 0)) / total) for concept, count in self._counts
        ]
        return [each for each in shares if each[1] >= _LEAST_SHARE]
