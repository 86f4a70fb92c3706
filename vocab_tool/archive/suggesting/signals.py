"""What speaks for and against each concept as a tag of one record."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import chain
from math import log, sqrt
from operator import itemgetter
from typing import NamedTuple

from vocab_tool.archive.suggesting.corpus import ANCESTOR, DESCRIPTION, PARENT, TITLE
from vocab_tool.archive.suggesting.experience import Experience, Query
from vocab_tool.archive.suggesting.matching import Fit, Label, Match
from vocab_tool.archive.suggesting.vocabulary import Vocabulary

# Each signal's weight in the log of the odds, until a workspace's own tags refit it.
# `python -m benchmarks.suggest_quality FOLDER --weights` makes them. Those marked "set" are set by
# judgement, since its records are bare titles.
WEIGHTS = {
    "base": -5.13,
    # A label stands in the text.
    "named": 1.62,
    "named in several words": 0.96,
    "named late": -0.21,
    "named by a much used word": 0.27,
    "named again": 0.71,
    "outdone": 0.23,
    "derived": 0.84,
    "first part": 0.68,
    "later part": 0.93,
    "scattered": 2.00,
    # A label's letters stand in the title.
    "alike": 1.33,
    "alike late": -0.55,
    "alike but for its beginning": -1.06,
    "alike in whole words": 0.63,
    "alike in many letters": 0.62,
    "alike to much of the title": 2.13,
    "alike to a preferred label": 0.35,
    "alike to a qualified label": -0.80,
    "alike to a much used word": -0.95,
    # Or the label is elsewhere, where no likeness is measured.
    DESCRIPTION: 1.6,  # set
    PARENT: 1.4,  # set
    ANCESTOR: 0.9,  # set
    # Its place in the scheme, and beside a concept that is named.
    "reach": 0.38,
    "broader": 0.84,
    "narrower": 1.37,
    "related": 2.00,
    # What people have tagged.
    "experience": -1.18,
    "experience, if named": 0.95,
    "uses": 0.85,
    "uses, if named": -0.33,
    "share of uses": 1.18,
    "votes": 2.67,
    "votes, if named": -2.17,
    "votes of the nearest": 1.09,
    "nearest": 1.59,
    "association": 1.80,
    "association, if named": -0.83,
    "companion": 0.73,
    "label's outcomes": 1.09,
    "likeness's outcomes": 0.62,
    "declined": -2.0,  # set
    "declined nearby": -2.5,  # set
}
# How a sum of them becomes a probability: see `regression.calibrated`.
CALIBRATION = [0.22, 1.06, -0.44]
LINKS = "broader", "narrower", "related"
_WHOLE = Fit.EXACT, Fit.INFLECTED
_HOW = {Fit.OUTDONE: "inside", Fit.DERIVED: "like", Fit.FIRST_PART: "part", Fit.LATER_PART: "part"}
_LONGEST_TITLE = 600
# From this nearness on, a label speaks for the concepts that its own is linked to or used with.
_NEAR = 0.5


class Reason(NamedTuple):
    """The words that speak for a concept.

    `how` is `label`, `part` of a compound, `inside` a better label, `like` a label, or one of
    `LINKS` from the concept that the words are `about`.
    """

    words: str = ""
    field: str = ""
    how: str = ""
    about: str = ""


class Signals:
    """`values` leads from a signal to its concepts. Where one is missing, it is zero."""

    def __init__(
        self,
        texts: Iterable[tuple[str, str]],
        vocabulary: Vocabulary,
        experience: Experience,
        query: Query,
    ) -> None:
        self.vocabulary, self._experience, self.query = vocabulary, experience, query
        self.values = defaultdict[str, dict[str, float]](dict)
        self.reasons: dict[str, Reason] = {}
        # For the concepts with a label in the text: that label, and how nearly it stands there.
        self._labels: dict[str, tuple[Label, float]] = {}
        self.neighbours = experience.neighbours(query)
        texts = list(texts)
        self._add_labels(texts)
        self.named = {concept for concept, reason in self.reasons.items() if reason.how == "label"}
        self._add_likeness(next(text for field, text in texts if field == TITLE))
        for concept, (_, field, _, _) in self.reasons.items():
            if field != TITLE and concept not in self.values["alike"]:
                self.values[field][concept] = 1
        self._add_links()
        if experience.lessons:
            self._add_votes()
            self._add_associations()
            self._add_outcomes()
        learnt = (self.values[name] for name in ("votes", "association", "companion"))
        # In the same order on every run. Some may not be in use.
        self.concepts = list(
            dict.fromkeys(chain(self.reasons, *learnt, experience.most_used(query)))
        )
        for concept, share, nearest in experience.declined(query, self.concepts):
            self.values["declined"][concept] = share
            self.values["declined nearby"][concept] = nearest

    def _add_labels(self, texts: Iterable[tuple[str, str]]) -> None:
        """One match of a concept counts: a whole label before a part, then the first field's."""
        found = defaultdict[str, list[tuple[Match, str]]](list)
        for field, text in texts:
            for match in self.vocabulary.matcher.matches(text):
                found[match.label.concept].append((match, field))
        for concept, matches in found.items():
            whole = [each for each in matches if each[0].fit in _WHOLE]
            (label, fit, words, position), field = (
                whole or sorted(matches, key=lambda x: x[0].fit in _HOW)
            )[0]
            self.reasons[concept] = Reason(words, field, _HOW.get(fit, "label"))
            self._labels[concept] = label, 1 if whole else 0.5
            own = {"named" if whole else fit.value: 1.0}
            if whole:
                own["named in several words"] = len(label.forms) > 1
                own["named late"] = position
                own["named by a much used word"] = log(label.namesakes) / 3
                own["named again"] = log(len({(x.position, field) for x, field in whole}))
            for name, value in own.items():
                self.values[name][concept] = value

    def _add_likeness(self, title: str) -> None:
        values, own_terms = self.values, set(self.query.terms)
        found = self.vocabulary.matcher.alike(title[:_LONGEST_TITLE])
        for label, share, of_text, words, position, begins_alike in found:
            if (concept := label.concept) not in values["alike"]:
                letters = log(1 + share * label.weight / 1000)
                values["alike"][concept] = share
                values["alike late"][concept] = share * position
                values["alike in many letters"][concept] = share * letters
                values["alike to much of the title"][concept] = of_text
                values["alike to a much used word"][concept] = share * log(label.namesakes) / 3
                if not begins_alike:
                    values["alike but for its beginning"][concept] = share
                if label.is_qualified:
                    values["alike to a qualified label"][concept] = share
                if concept not in self.reasons:
                    self.reasons[concept] = Reason(words, TITLE, "like")
                if concept not in values["named"]:
                    self._labels[concept] = label, share * share
                    if len(label.terms) > 1 and own_terms.issuperset(label.terms):
                        values["alike in whole words"][concept] = 1
            if label.is_preferred:
                values["alike to a preferred label"].setdefault(concept, share)

    def _add_links(self) -> None:
        for concept, nearness in self._in_title.items():
            known, words = self.vocabulary.concept(concept), self.reasons[concept].words
            for name, linked in zip(LINKS, known.links if known else (), strict=False):
                if linked:
                    reason, own = Reason(words, TITLE, name, concept), self.values[name]
                    value = nearness / sqrt(len(linked))
                    own |= {other: value for other in linked if own.get(other, 0) < value}
                    self.reasons |= {x: reason for x in linked if x not in self.reasons}

    def _add_votes(self) -> None:
        votes, close = self.values["votes"], self.values["votes of the nearest"]
        nearest = self.values["nearest"]
        total = sum(similarity**2 for similarity, _ in self.neighbours) + 0.05
        close_total = sum(similarity**6 for similarity, _ in self.neighbours) + 0.001
        for similarity, number in self.neighbours:
            vote, close_vote = similarity**2 / total, similarity**6 / close_total
            for concept, share in self._experience.lessons[number].tags.items():
                if concept in votes:
                    votes[concept] += vote * share
                    close[concept] += close_vote * share
                else:
                    votes[concept], close[concept] = vote * share, close_vote * share
                    nearest[concept] = similarity * share

    def _add_associations(self) -> None:
        experience, query = self._experience, self.query
        self.values["association"] = experience.associations(query)
        found = [
            (concept, nearness * share)
            for named, nearness in self._in_title.items()
            for concept, share in experience.companions(query, named)
        ]
        self.values["companion"] = dict(sorted(found, key=itemgetter(1)))

    def _add_outcomes(self) -> None:
        """A label that is in the text leaves less for the other signals to say."""
        values, experience, query = self.values, self._experience, self.query
        amount, votes, associations = _amount(experience), values["votes"], values["association"]
        for concept, (label, nearness) in self._labels.items():
            if nearness > 0.3:
                hits, misses = experience.outcomes(query, concept, label.terms)
                name = "label's outcomes" if concept in values["named"] else "likeness's outcomes"
                values[name][concept] = nearness * log((hits / 0.7 + 1) / (misses / 1.3 + 1)) / 2
            values["experience, if named"][concept] = nearness * amount
            if uses := experience.uses.get(concept, 0) - query.own_tags.get(concept, 0):
                values["uses, if named"][concept] = nearness * log(1 + uses) / 2
                values["votes, if named"][concept] = nearness * sqrt(votes.get(concept, 0))
                values["association, if named"][concept] = nearness * associations.get(concept, 0)

    @cached_property
    def _in_title(self) -> dict[str, float]:
        return {
            concept: nearness
            for concept, (_, nearness) in self._labels.items()
            if nearness >= _NEAR and self.reasons[concept].field == TITLE
        }


def standing(
    concept: str, vocabulary: Vocabulary, experience: Experience, own_share: float
) -> dict[str, float]:
    """The signals that do not depend on a record's text. `own_share` is what its own tag adds."""
    known, uses = vocabulary.concept(concept), max(experience.uses.get(concept, 0) - own_share, 0)
    return {
        "base": 1,
        "reach": known.reach if known else 0,
        "experience": _amount(experience),
        "uses": log(1 + uses) / 2,
        "share of uses": sqrt(uses / (experience.size + 10)),
    }


def _amount(experience: Experience) -> float:
    return log(1 + experience.size / 50) / 3
