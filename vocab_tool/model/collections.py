"""Collections, ISO 25964's groups and arrays, and the order of siblings that was set by hand.

That order is an ordered array without a label, so other tools can read it too.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from vocab_tool.errors import Ambiguous, NotFound
from vocab_tool.messages import Command
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import (
    caseless,
    notation,
    ordered,
    preferred_names,
    shown,
    shown_literal,
)
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Description, Items, links, values
from vocab_tool.model.wording import listed, quoted

_ARRAY = (ns.TYPE, ns.ARRAY)
_GROUP = (ns.TYPE, ns.CONCEPT_GROUP)
_ORDERED = (ns.TYPE, ns.ORDERED_COLLECTION)
_TYPES = frozenset({_ARRAY, _GROUP, _ORDERED, (ns.TYPE, ns.COLLECTION)})
_ALL = ""


@dataclass(frozen=True)
class Collection:
    """`kind` is collection, group or array. An array has the concepts that it stands `under`."""

    iri: str
    label: str
    kind: str
    ordered: bool
    members: tuple[str, ...]
    member_of: tuple[str, ...]
    under: tuple[str, ...]


def collection_of(snapshot: Snapshot, iri: str, lang: str | None = None) -> Collection:
    return Collection(
        iri,
        shown(snapshot, iri, lang),
        kind(snapshot, iri),
        is_ordered(snapshot, iri),
        tuple(members(snapshot, iri, lang)),
        tuple(ordered(snapshot, holding(snapshot, iri), lang)),
        tuple(superordinates(snapshot, iri)),
    )


def is_collection(snapshot: Snapshot, iri: str) -> bool:
    return _describes_one(snapshot[iri]) and not snapshot.is_concept(iri)


def is_ordered(snapshot: Snapshot, iri: str) -> bool:
    return _ORDERED in snapshot[iri] or bool(values(snapshot[iri], ns.MEMBER_LIST))


def is_sibling_order(snapshot: Snapshot, iri: str) -> bool:
    return {_ARRAY, _ORDERED} <= snapshot[iri] and not shown_literal(snapshot, iri)


def kind(snapshot: Snapshot, iri: str) -> str:
    pairs = snapshot[iri]
    return "array" if _ARRAY in pairs else "group" if _GROUP in pairs else "collection"


def every(snapshot: Snapshot) -> list[str]:
    return _proper(snapshot, snapshot.index(_member_keys).get(_ALL))


def holding(snapshot: Snapshot, iri: str) -> list[str]:
    """The collections that have a concept, or another collection, as a member."""
    found = snapshot.index(_member_keys).get(iri)
    return _proper(snapshot, {*found, *links(snapshot[iri], ns.SUPER_GROUP)})


def members(snapshot: Snapshot, iri: str, lang: str | None = None) -> list[str]:
    """In the collection's own order, if it has one."""
    pairs = snapshot[iri]
    below = snapshot.index(_member_keys).get(f"{ns.SUPER_GROUP} {iri}")
    others = {*links(pairs, ns.MEMBER), *links(pairs, ns.SUB_GROUP), *below}
    return list(dict.fromkeys([*listed_members(pairs), *ordered(snapshot, others, lang)]))


def listed_members(pairs: Description) -> list[str]:
    lists = sorted((x for x in values(pairs, ns.MEMBER_LIST) if isinstance(x, Items)), key=str)
    return list(dict.fromkeys(x for each in lists for x in each.items if isinstance(x, str)))


def arrays(snapshot: Snapshot) -> list[str]:
    return sorted(snapshot.index(_array_keys).get(ns.ARRAY))


def superordinates(snapshot: Snapshot, array: str) -> list[str]:
    if _ARRAY not in snapshot[array]:
        return []
    above = (x for x in snapshot.referrers(array) if (ns.SUBORDINATE_ARRAY, array) in snapshot[x])
    return sorted({*links(snapshot[array], ns.SUPERORDINATE), *above})


def arrays_under(snapshot: Snapshot, parent: str | None) -> list[str]:
    """None stands for the top. An order that was set by hand comes first."""
    found = set(snapshot.index(_array_keys).get(parent or _ALL))
    found.update(links(snapshot[parent], ns.SUBORDINATE_ARRAY) if parent else ())
    return sorted(found, key=lambda iri: (not is_sibling_order(snapshot, iri), iri))


def as_siblings(
    snapshot: Snapshot, parent: str | None, iris: Iterable[str], lang: str | None = None
) -> list[str]:
    """Those that an ordered array lists come first, and the others in the scheme's order."""
    found = ordered(snapshot, iris, lang)
    if len(found) < 2:
        return found
    first = [x for each in arrays_under(snapshot, parent) for x in listed_members(snapshot[each])]
    return list(dict.fromkeys([*filter(set(found).__contains__, first), *found]))


def candidates(snapshot: Snapshot, name: str) -> list[str]:
    """By IRI or prefixed name, else by label, else by notation or local id."""
    found, wanted = every(snapshot), caseless(name)
    for names in (
        lambda iri: (iri, f"<{iri}>", snapshot.short(iri)),
        lambda iri: (x.text for x in preferred_names(snapshot, iri)),
        lambda iri: (shown(snapshot, iri), notation(snapshot, iri), ns.local_id(iri)),
    ):
        if fitting := [iri for iri in found if wanted in map(caseless, filter(None, names(iri)))]:
            return fitting
    return []


def find(snapshot: Snapshot, name: str, lang: str | None = None) -> str:
    from difflib import get_close_matches

    found = candidates(snapshot, name)
    if len(found) == 1:
        return found[0]
    if found:
        ids = [snapshot.short(iri) for iri in found]
        raise Ambiguous(
            f"{quoted(name)} fits the collections {listed(ids)}. Name one by that id.",
            candidates=ids,
        )
    problem = f"{snapshot.settings.name} has no collection {quoted(name)}. "
    if near := get_close_matches(name[:200], [shown(snapshot, x, lang) for x in every(snapshot)]):
        raise NotFound(f"{problem}Did you mean {listed(map(quoted, near), 'or')}?", candidates=near)
    raise NotFound(f"{problem}For those that it has, see ", Command("collections list"), ".")


def _proper(snapshot: Snapshot, iris: Iterable[str]) -> list[str]:
    return sorted(
        iri for iri in iris if is_collection(snapshot, iri) and not is_sibling_order(snapshot, iri)
    )


def _describes_one(pairs: Description) -> bool:
    return not _TYPES.isdisjoint(pairs) or any(p in (ns.MEMBER, ns.MEMBER_LIST) for p, _ in pairs)


def _member_keys(_: str, pairs: Description) -> list[str]:
    if not _describes_one(pairs):
        return []
    above = [f"{ns.SUPER_GROUP} {iri}" for iri in links(pairs, ns.SUPER_GROUP)]
    below = [*links(pairs, ns.MEMBER), *links(pairs, ns.SUB_GROUP), *listed_members(pairs)]
    return [_ALL, *above, *below]


def _array_keys(_: str, pairs: Description) -> list[str]:
    if _ARRAY not in pairs:
        return []
    return [ns.ARRAY, *(links(pairs, ns.SUPERORDINATE) or [_ALL])]
