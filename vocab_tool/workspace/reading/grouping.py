"""Looking at collections."""

from typing import NamedTuple

from vocab_tool.model import collections, lookup
from vocab_tool.model.collections import Collection, collection_of
from vocab_tool.model.labels import ordered
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.workspace.view import Scope


class Shown(NamedTuple):
    collection: Collection
    snapshot: Snapshot
    version: str
    lang: str | None


def show(scope: Scope, name: str) -> Shown:
    history = scope.history(name)
    version = history.resolve(scope.at)
    snapshot = history.at(version)
    iri = collections.find(snapshot, name, scope.lang)
    return Shown(collection_of(snapshot, iri, scope.lang), snapshot, version, scope.lang)


def is_meant(scope: Scope, name: str) -> bool:
    """Whether a collection has that name, and no concept."""
    return lookup.means_collection(scope.snapshot(name), name)


def nested(scope: Scope) -> list[tuple[Collection, int]]:
    return nested_in(scope.snapshot(), scope.lang)


def nested_in(snapshot: Snapshot, lang: str | None) -> list[tuple[Collection, int]]:
    """Each once with its depth, after the first that holds it."""
    every = ordered(snapshot, collections.every(snapshot), lang)
    left = {iri: collection_of(snapshot, iri, lang) for iri in every}
    waiting = [(iri, 0) for iri in sorted(every, key=lambda iri: bool(left[iri].member_of))][::-1]
    found = []
    while waiting:
        iri, depth = waiting.pop()
        if each := left.pop(iri, None):
            found.append((each, depth))
            waiting += ((member, depth + 1) for member in reversed(each.members))
    return found
