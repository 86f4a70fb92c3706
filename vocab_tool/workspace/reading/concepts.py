"""Looking at concepts: one, all, the tree, and search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from vocab_tool.model import collation, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.concept import Concept, concept_of
from vocab_tool.model.edit import find_departed
from vocab_tool.model.hierarchy import place, walk
from vocab_tool.model.labels import notation, ordered, shown
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import links
from vocab_tool.model.versions import final_successors
from vocab_tool.storage.concept_history import refuse_departed, successor_map
from vocab_tool.workspace.view import Scope


class Seen(NamedTuple):
    """A concept of a version in one language. Each fact is worked out only when it is asked for."""

    snapshot: Snapshot
    iri: str
    lang: str | None

    @property
    def label(self) -> str:
        return shown(self.snapshot, self.iri, self.lang)

    @property
    def notation(self) -> str:
        return notation(self.snapshot, self.iri)

    @property
    def is_retired(self) -> bool:
        return self.snapshot.is_retired(self.iri)

    @property
    def place(self) -> str:
        return place(self.snapshot, self.iri, self.lang)

    def concept(self) -> Concept:
        return concept_of(self.snapshot, self.iri, self.lang)


class TreeLine(NamedTuple):
    """A `repeat` has children that were listed under another parent."""

    seen: Seen
    depth: int
    parent: str | None
    last: bool
    repeat: bool


class Match(NamedTuple):
    """`field` says where the words were found, and `text` is what stands there."""

    seen: Seen
    field: str
    text: str


@dataclass(frozen=True)
class Matches:
    """`left_out` counts the retired concepts that match and were not asked for."""

    found: Sequence[Match]
    left_out: int


@dataclass(frozen=True)
class Profile:
    """A concept in the last version that has it, and what became of it by the version asked for."""

    seen: Seen
    version: str
    latest: Snapshot
    deleted_in: str | None
    replaced_by: tuple[str, ...]
    # Its successors' successors, as far as the line goes.
    use_instead: tuple[str, ...]


def show(scope: Scope, name: str) -> Profile:
    """A deleted concept is given as it last was."""
    history, lang = scope.history(name), scope.lang
    at = history.resolve(scope.at)
    latest = history.at(at)
    is_there = lookup.candidates(latest, name)
    gone = None if is_there else find_departed(latest, history.past(at), name, lang)
    iri = gone.iri if gone else lookup.find(latest, name, lang=lang)
    version = (history.before(gone.version) if gone else None) or at
    direct = gone.replaced_by if gone else tuple(links(latest[iri], ns.IS_REPLACED_BY))
    final = final_successors(iri, successor_map(latest, history.past(at))) if direct else ()
    snapshot = history.at(version).readdressed(history.gave_way(version, at)) if gone else latest
    return Profile(
        Seen(snapshot, iri, lang), version, latest, gone.version if gone else None, direct, final
    )


def present(scope: Scope, name: str) -> Seen:
    """Only a concept that the version has."""
    snapshot = scope.snapshot(name)
    return Seen(snapshot, lookup.find(snapshot, name, lang=scope.lang), scope.lang)


def every(scope: Scope) -> list[Seen]:
    """Retired ones too, in the scheme's order."""
    snapshot, lang = scope.snapshot(), scope.lang
    return [Seen(snapshot, iri, lang) for iri in ordered(snapshot, snapshot.concepts(), lang)]


def tree(
    scope: Scope, under: str | None = None, *, levels: int | None = None, retired: bool = False
) -> Iterator[TreeLine]:
    """`levels` counts that of `under`. Of namesakes, the one that has children is meant."""
    history = scope.history(under)
    snapshot, start = history.at(history.resolve(scope.at)), None
    if under:
        refuse_departed(history, under, scope.at, scope.lang)
        parents = list(filter(snapshot.children, lookup.candidates(snapshot, under)))
        start = parents[0] if len(parents) == 1 else lookup.find(snapshot, under, lang=scope.lang)
    if caveat := collation.caveat(scope.lang or snapshot.settings.language):
        scope.workspace.remark_once(caveat)
    return tree_of(snapshot, scope.lang, start, levels=levels, retired=retired)


def tree_of(
    snapshot: Snapshot,
    lang: str | None,
    start: str | None = None,
    *,
    levels: int | None = None,
    retired: bool = False,
) -> Iterator[TreeLine]:
    trail: list[str] = []
    for iri, depth, last, repeat in walk(snapshot, start, lang, retired=retired, levels=levels):
        trail[depth:] = [iri]
        yield TreeLine(Seen(snapshot, iri, lang), depth, trail[-2] if depth else None, last, repeat)


def search(scope: Scope, text: str, *, retired: bool = False) -> Matches:
    """The best first. Without a scheme or a version, in one scheme after the other."""
    names = [scope.scheme] if scope.scheme or scope.at else [*scope.workspace.scheme_names()]
    found = [
        Match(Seen(snapshot, hit.iri, scope.lang), hit.field, hit.text)
        for snapshot in (replace(scope, scheme=name).snapshot() for name in names)
        for hit in lookup.search(snapshot, text, scope.lang)
    ]
    kept = [match for match in found if retired or not match.seen.is_retired]
    return Matches(kept, len(found) - len(kept))
