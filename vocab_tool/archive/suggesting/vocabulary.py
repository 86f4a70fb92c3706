"""The labels and links of the schemes, in one language, as suggestions look them up."""

import json
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from math import log
from sys import intern
from typing import NamedTuple

from vocab_tool.archive.suggesting.matching import Matcher, Sought, table_of
from vocab_tool.archive.suggesting.words import stemmer_version
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import labels
from vocab_tool.model.languages import comparable_code
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal, links, literals
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage import stored_version
from vocab_tool.storage.index import KeptTable
from vocab_tool.storage.snapshot_file import digest

_CONCEPT, _LANGUAGES = "concept ", "languages"
# A scheme with labels for fewer of its concepts than this is not kept in that language.
_LEAST_TRANSLATED = 0.1
# A concept with more links of one kind says too little about each.
_MOST_LINKS = 12


class Concept(NamedTuple):
    """`links` are its broader, narrower and related keywords, and `reach` grows with them."""

    scheme: str
    reach: float
    links: list[list[str]]


class Vocabulary:
    """Labels are sought for keywords, and for any concept of a scheme of places."""

    def __init__(self, schemes: Schemes, language: str) -> None:
        size = sum(len(history.snapshot_data) for history in schemes.histories)
        index = schemes.histories[0].files.index if size and size >= stored_version.SMALL else None
        self._schemes, self._language = schemes, language
        self._table = KeptTable(index, f"labels.{language}", state_of(schemes), self._entries)
        self.matcher = Matcher(self._table.get, language)
        self.concept = cache(self._concept)

    @property
    def languages(self) -> list[str]:
        """Those that some scheme of subjects is kept in."""
        return sorted(self._table.get(_LANGUAGES))

    def scheme_of(self, iri: str) -> str:
        """Empty for a concept that is not in use."""
        known = self.concept(iri)
        return known.scheme if known else ""

    def _concept(self, iri: str) -> Concept | None:
        """None for one that is not in use."""
        for scheme, reach, linked in map(json.loads, self._table.get(_CONCEPT + iri)):
            return Concept(scheme, reach, [list(map(intern, each)) for each in linked])
        return None

    def _entries(self) -> dict[str, list[str]]:
        sought, concepts, languages = list[Sought](), dict[str, list[str]](), set[str]()
        for history in reversed(self._schemes.histories):
            snapshot, is_place = history.current, history in self._schemes.of_places
            subjects = (iri for iri, _ in snapshot.descriptions())
            live = [
                iri for iri in subjects if snapshot.is_concept(iri) and not snapshot.is_retired(iri)
            ]
            wanted = {
                iri: list(sought_labels(snapshot, iri))
                for iri in live
                if is_place or snapshot.level(iri) in (None, Level.KEYWORD)
            }
            kept_in = _languages(wanted)
            if not is_place:
                languages |= kept_in
            # Most towns have one name, whatever language it is filed under.
            falls_back = is_place or self._language not in kept_in
            own = comparable_code(snapshot.settings.language)
            for iri, found in wanted.items():
                chosen = _in_language(found, self._language, own if falls_back else None)
                sought += (Sought(iri, label.text, best, is_place) for label, best in chosen)
            for iri, linked in _links(snapshot, live).items():
                reach = log(1 + len(linked[1]) + len(linked[2])) / 2
                few = [sorted(x & wanted.keys()) if len(x) <= _MOST_LINKS else [] for x in linked]
                concepts[_CONCEPT + iri] = [json.dumps([history.name, reach, few])]
        return table_of(sought, self._language) | concepts | {_LANGUAGES: sorted(languages)}


def state_of(schemes: Schemes) -> str:
    """Changes whenever a table that was made from the schemes may."""
    states = [(history.head, history.settings) for history in schemes.histories]
    return digest(repr([stemmer_version(), states]).encode())


def sought_labels(snapshot: Snapshot, iri: str) -> Iterator[tuple[Literal, bool]]:
    """Each with whether it is a preferred one."""
    found = [(x, kind == ns.PREF_LABEL) for kind in ns.LABELS for x in labels(snapshot, iri, kind)]
    yield from found or ((label, True) for label in literals(snapshot[iri], ns.LABEL))


def _languages(concepts: dict[str, list[tuple[Literal, bool]]]) -> set[str]:
    counts = defaultdict[str, int](int)
    for found in concepts.values():
        for language in {comparable_code(label.lang) for label, _ in found} - {""}:
            counts[language] += 1
    return {name for name, count in counts.items() if count >= _LEAST_TRANSLATED * len(concepts)}


def _in_language(
    found: list[tuple[Literal, bool]], language: str, fallback: str | None
) -> list[tuple[Literal, bool]]:
    """A label with no language is in every one."""
    own = [each for each in found if comparable_code(each[0].lang) in (language, "")]
    if own or fallback is None:
        return own
    return [each for each in found if comparable_code(each[0].lang) == fallback] or found


def _links(snapshot: Snapshot, live: list[str]) -> dict[str, tuple[set[str], set[str], set[str]]]:
    found: dict[str, tuple[set[str], set[str], set[str]]] = {
        iri: (set(), set(), set()) for iri in live
    }
    for iri in live:
        for predicate, there, back in ((ns.BROADER, 0, 1), (ns.RELATED, 2, 2)):
            for other in found.keys() & links(snapshot[iri], predicate):
                found[iri][there].add(other)
                found[other][back].add(iri)
    return found
