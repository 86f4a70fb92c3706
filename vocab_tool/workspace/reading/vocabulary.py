"""A scheme as another program browses it: a level at a time, and by patterns of labels."""

import fnmatch
import glob
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from vocab_tool.model import collections, hierarchy
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.concept import related
from vocab_tool.model.languages import primary
from vocab_tool.model.terms import EMPTY, Graph, Literal, Pair, links, literals
from vocab_tool.workspace.reading import concepts
from vocab_tool.workspace.reading.overview import Overview

_NAMES = (*ns.LABELS, ns.NOTATION)
_NEAR = (ns.BROADER, ns.NARROWER, ns.RELATED, ns.IS_REPLACED_BY, ns.MEMBER, ns.HAS_TOP_CONCEPT)
_HOMES = (ns.IN_SCHEME, ns.TOP_CONCEPT_OF)


class Named(NamedTuple):
    """`kind` is the property by which the concept has the `name`."""

    iri: str
    kind: str
    name: Literal


class Vocabulary:
    def __init__(self, overview: Overview) -> None:
        self.overview, self.name, self.snapshot = overview, overview.name, overview.snapshot

    def has(self, iri: str) -> bool:
        return iri in self.snapshot or iri in self.overview.deleted or iri in self.schemes

    def label(self, iri: str, lang: str | None) -> Literal:
        snapshot = self.overview.snapshot_with(iri)
        found = rule.shown_literal(snapshot, iri, lang)
        if not found and iri == self.overview.resource:
            return Literal(self.name)
        return Literal(rule.shown(snapshot, iri, lang), found.lang if found else "")

    @cached_property
    def schemes(self) -> list[str]:
        """The concept schemes, the main one first."""
        found = (
            s for s, pairs in self.overview.skos.items() if (ns.TYPE, ns.CONCEPT_SCHEME) in pairs
        )
        main = self.overview.resource
        return sorted(found, key=lambda iri: (iri != main, iri)) or [main]

    def schemes_of(self, iri: str) -> set[str]:
        stated = {home for kind in _HOMES for home in links(self.snapshot[iri], kind)}
        return stated.intersection(self.schemes) or {self.schemes[0]}

    def types_of(self, iri: str) -> list[str]:
        own = [ns.CONCEPT] if self.snapshot.is_concept(iri) else []
        return list(dict.fromkeys([*own, *links(self.snapshot[iri], ns.TYPE)]))

    @cached_property
    def types(self) -> list[str]:
        return sorted({ns.CONCEPT}.union(*map(self.types_of, self._visible)))

    @cached_property
    def _visible(self) -> set[str]:
        return hierarchy.visible(self.snapshot, retired=False)

    def tops(self, scheme: str, lang: str | None) -> list[str]:
        """Those that the scheme states, and any other of it that no parent leads to."""
        stated = links(self.overview.skos.get(scheme, EMPTY), ns.HAS_TOP_CONCEPT)
        found = self._visible.intersection(stated)
        found.update(iri for iri in self._entrances if scheme in self.schemes_of(iri))
        return collections.as_siblings(self.snapshot, None, found, lang)

    @cached_property
    def _entrances(self) -> list[str]:
        return [line.iri for line in hierarchy.walk(self.snapshot, levels=1)]

    def has_children(self, iri: str) -> bool:
        return not self._visible.isdisjoint(self.snapshot.naming_as_parent(iri))

    def children(self, iri: str, lang: str | None = None) -> list[str]:
        found = self._visible.intersection(self.snapshot.naming_as_parent(iri))
        return collections.as_siblings(self.snapshot, iri, found, lang)

    def parents(self, iri: str, lang: str | None = None) -> list[str]:
        return rule.ordered(self.snapshot, self.snapshot.parents(iri), lang)

    def named(self, pattern: str, lang: str | None) -> Iterator[Named]:
        """The names of live concepts that fit, blind to case and accents. `*` is any text.

        With `lang`, only names in a form of that language, or in none.
        """
        pieces = _folded(pattern).split("*")
        wanted = "*".join(map(glob.escape, pieces))
        scope = replace(self.overview.scope, lang=None)
        if words := " ".join(pieces).strip():
            near = [match.seen.iri for match in concepts.search(scope, words).found]
        else:
            near = [iri for iri in self._visible if not self.snapshot.is_retired(iri)]
        for iri in near:
            for kind in _NAMES:
                for name in self.names(iri, kind):
                    is_asked = not (lang and name.lang) or primary(name.lang) == primary(lang or "")
                    if is_asked and fnmatch.fnmatchcase(_folded(name.text), wanted):
                        yield Named(iri, kind, name)

    def names(self, iri: str, kind: str) -> list[Literal]:
        if kind == ns.NOTATION:
            return literals(self.snapshot[iri], kind)
        if kind == ns.PREF_LABEL:
            return rule.preferred_names(self.snapshot, iri)
        return rule.labels(self.snapshot, iri, kind)

    def around(self, iri: str) -> Graph:
        """All about one resource, and the names of its neighbours and schemes."""
        whole = self.overview.skos
        own: set[Pair] = {(kind, name) for kind in ns.LABELS for name in self.names(iri, kind)}
        own.update((ns.TYPE, each) for each in self.types_of(iri))
        if self.snapshot.is_concept(iri):
            own.update((ns.RELATED, each) for each in related(self.snapshot, iri))
            own.update((ns.IN_SCHEME, each) for each in self.schemes_of(iri))
        graph = self.overview.statements_on(iri, self.snapshot.is_concept, own)
        near = {each for kind in (*_NEAR, *_HOMES) for each in links(graph[iri], kind)}
        return {each: self._in_short(each) for each in near if each in whole} | graph

    def _in_short(self, iri: str) -> frozenset[Pair]:
        kept = (ns.TYPE, ns.PREF_LABEL, ns.NOTATION, ns.DEPRECATED, ns.TITLE, ns.LABEL)
        pairs = {pair for pair in self.overview.skos[iri] if pair[0] in kept}
        pairs.update((ns.PREF_LABEL, name) for name in self.names(iri, ns.PREF_LABEL))
        if iri in self.schemes and not literals(pairs, ns.PREF_LABEL):
            pairs.add((ns.PREF_LABEL, self.label(iri, None)))
        return frozenset(pairs)


def _folded(text: str) -> str:
    return " ".join(rule.plain(text).split())
