"""How far a house rule can see, so that an edit runs it on its neighbourhood alone.

The paths of core SHACL show which links a rule follows, and how many in a row. Anything else, such
as a SPARQL constraint, may look anywhere, and gets the whole scheme.
"""

from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    EMPTY,
    Blank,
    Description,
    Graph,
    Items,
    Term,
    is_blank_label,
    leaves,
    statements_of,
)
from vocab_tool.validation.findings import View
from vocab_tool.validation.shacl import SH, Shapes, items, whole

# A change to one of these can bear on any subject.
GLOBAL = frozenset({ns.SUBCLASS_OF})


def _terms(names: str) -> frozenset[str]:
    return frozenset(SH + name for name in names.split())


_NESTING = _terms("property node not qualifiedValueShape")
_LISTING = _terms("and or xone")
_UNDERSTOOD = (
    _NESTING
    | _LISTING
    | _terms(
        "targetClass targetSubjectsOf path inversePath alternativePath zeroOrMorePath "
        "oneOrMorePath zeroOrOnePath class datatype nodeKind minCount maxCount minExclusive "
        "minInclusive maxExclusive maxInclusive minLength maxLength pattern flags languageIn "
        "uniqueLang equals disjoint lessThan lessThanOrEquals qualifiedMinCount qualifiedMaxCount "
        "closed ignoredProperties hasValue in severity message name description order group "
        "defaultValue deactivated"
    )
)
# Shapes that are nested more deeply than this may see any distance.
_DEEPEST = 7


class Neighbourhood(NamedTuple):
    """The rule's verdicts on `data` hold for the `affected` subjects, and no other has changed."""

    affected: Set[str]
    data: Graph


@dataclass
class _Reach:
    forward: set[str] = field(default_factory=set)
    inverse: set[str] = field(default_factory=set)
    steps: float = 0


def link_ends(changes: Changeset, rules: Sequence[Shapes]) -> set[str]:
    """The targets of the changed links that the files, or a rule, also read backwards."""
    backwards = {*derived.INVERSE_OF.values()}
    backwards.update(*(found.inverse for found in map(_reach_of, rules) if found))
    return {
        value
        for side in (changes.inserted, changes.deleted)
        for _, predicate, value in statements_of(side)
        if predicate in backwards and isinstance(value, str)
    }


def neighbourhood(view: View, shapes: Shapes) -> Neighbourhood | None:
    """None if the rule needs the whole scheme."""
    reach, snapshot, version = _reach_of(shapes), view.snapshot, view.version
    if reach is None or view.changed is None or version is None:
        return None
    graph: Graph = {}

    def written(subject: str) -> Description:
        if subject not in graph:
            stated = derived.in_snapshot(snapshot, subject, version)
            own = derived.current_version_node(version) if subject == version.iri else stated
            graph[subject] = own | derived.inverses_of(snapshot, subject)
        return graph[subject]

    def onward(subject: str) -> Iterable[str]:
        yield from _followed(written(subject), reach)
        if reach.inverse:
            yield from (x for x in _around(snapshot, subject) if _links(written(x), subject, reach))

    def back(subject: str) -> Iterable[str]:
        yield from (
            x for x in _around(snapshot, subject) if subject in _followed(written(x), reach)
        )
        yield from (v for p, v in written(subject) if p in reach.inverse and isinstance(v, str))

    affected = _within(view.changed, back, reach.steps)
    needed = _within(affected, onward, reach.steps) | snapshot.having(ns.SUBCLASS_OF)
    data = {subject: written(subject) for subject in needed if written(subject)}
    # Who owns a blank node that has a label depends on all that use it.
    found = (leaf for _, _, value in statements_of(data) for leaf in leaves(value))
    return None if any(map(is_blank_label, (*data, *found))) else Neighbourhood(affected, data)


def _around(snapshot: Snapshot, subject: str) -> set[str]:
    """Whatever may link to it in the files."""
    above = (
        v for p, v in snapshot[subject] if p in derived.INVERSE_OF.values() and isinstance(v, str)
    )
    return {*snapshot.referrers(subject), *above}


def _followed(pairs: Description, reach: _Reach) -> set[str]:
    """A blank node may be a target by itself, so all its links count."""
    near = (v for p, v in pairs if p in reach.forward or isinstance(v, Blank | Items))
    return {leaf for value in near for leaf in leaves(value) if isinstance(leaf, str)}


def _links(pairs: Description, target: str, reach: _Reach) -> bool:
    return any(target in leaves(v) for p, v in pairs if p in reach.inverse or v != target)


def _within(starts: Iterable[str], step: Callable[[str], Iterable[str]], most: float) -> set[str]:
    found = last = set(starts)
    while last and most > 0:
        last = {each for node in last for each in step(node)} - found
        found, most = found | last, most - 1
    return found


def _reach_of(shapes: Shapes) -> _Reach | None:
    flat, reach = shapes.flat, _Reach()
    used = {predicate for _, predicate, _ in statements_of(flat) if predicate.startswith(SH)}
    if not used <= _UNDERSTOOD:
        return None
    known: dict[Term, float] = {}

    def steps(shape: Term, depth: int) -> float:
        if shape not in known:
            known[shape] = inf  # a shape that leads back to itself
            pairs = flat.get(shape, EMPTY) if isinstance(shape, str) else EMPTY
            own = sum(_length(whole(flat, v, 50), reach) for p, v in pairs if p == SH + "path")
            inner = [v for p, v in pairs if p in _NESTING]
            inner += (each for p, v in pairs if p in _LISTING for each in items(flat, v))
            further = (steps(each, depth + 1) if depth < _DEEPEST else inf for each in inner)
            known[shape] = own + max(further, default=0)
        return known[shape]

    reach.steps = max((steps(shape, 0) for shape in flat), default=0)
    # Going back from a text, or along a link that is not stored, may lead anywhere.
    is_derived = reach.inverse & {ns.HAS_VERSION, *derived.ARDO_LINKS, *derived.INVERSE_OF}
    is_unbounded = reach.inverse and (reach.steps > 1 or is_derived)
    return None if is_unbounded or (ns.HAS_VERSION in reach.forward and reach.steps > 1) else reach


def _length(path: Term, reach: _Reach, *, inverted: bool = False) -> float:
    """The most links that a path follows in a row. It notes their properties."""
    if isinstance(path, str):
        (reach.inverse if inverted else reach.forward).add(path)
        return 1
    if isinstance(path, Items):
        return sum(_length(each, reach, inverted=inverted) for each in path.items)
    lengths = [0.0]
    if isinstance(path, Blank):
        for name, inner in path.pairs:
            if name == SH + "alternativePath" and isinstance(inner, Items):
                lengths += (_length(each, reach, inverted=inverted) for each in inner.items)
            elif name.startswith(SH):
                length = _length(inner, reach, inverted=inverted != (name == SH + "inversePath"))
                lengths.append(inf if name.endswith("MorePath") else length)
    return max(lengths)
