"""Walks over the hierarchy. None recurses, and each ends on a hierarchy with cycles."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from vocab_tool.model.collections import as_siblings
from vocab_tool.model.labels import ordered, shown
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.wording import clipped

Neighbours = Callable[[str], Iterable[str]]


class Branch(NamedTuple):
    """One line of a tree. A `repeat` has children that were drawn under another parent."""

    iri: str
    depth: int
    last: bool
    repeat: bool


def reachable(starts: Iterable[str], neighbours: Neighbours) -> set[str]:
    """Everything one or more steps away from a start."""
    found: set[str] = set()
    waiting = list(starts)
    while waiting:
        for node in neighbours(waiting.pop()):
            if node not in found:
                found.add(node)
                waiting.append(node)
    return found


def inverted(links: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    """From each node with its parents, each parent's children in the order in which they came."""
    found: dict[str, list[str]] = {}
    for node, targets in links:
        for target in targets:
            found.setdefault(target, []).append(node)
    return found


def nearest_first(start: str, neighbours: Neighbours) -> list[str]:
    """Everything else that can be reached from it, breadth first."""
    found, seen = [start], {start}
    for node in found:
        for onward in neighbours(node):
            if onward not in seen:
                seen.add(onward)
                found.append(onward)
    return found[1:]


def ancestors(snapshot: Snapshot, iri: str) -> set[str]:
    return reachable([iri], snapshot.parents)


def descendants(snapshot: Snapshot, iri: str) -> set[str]:
    return reachable([iri], snapshot.children)


def cycles(starts: Iterable[str], neighbours: Neighbours) -> list[list[str]]:
    """The strongly connected components that hold a cycle and can be reached from a start."""
    number: dict[str, int] = {}
    lowest: dict[str, int] = {}  # only for nodes whose component is still open
    open_nodes: list[str] = []
    found = []
    for start in starts:
        if start in number:
            continue
        number[start] = lowest[start] = len(number)
        open_nodes.append(start)
        trail = [(start, iter(neighbours(start)))]
        while trail:
            node, onward = trail[-1]
            for step in onward:
                if step not in number:
                    number[step] = lowest[step] = len(number)
                    open_nodes.append(step)
                    trail.append((step, iter(neighbours(step))))
                    break
                if step in lowest:
                    lowest[node] = min(lowest[node], number[step])
            else:
                trail.pop()
                if lowest[node] < number[node]:
                    lowest[trail[-1][0]] = min(lowest[trail[-1][0]], lowest[node])
                    continue
                component = []
                while node in lowest:
                    component.append(open_nodes.pop())
                    del lowest[component[-1]]
                if len(component) > 1 or node in neighbours(node):
                    found.append(sorted(component))
    return sorted(found)


def depths(snapshot: Snapshot) -> dict[str, int]:
    """The shortest way from each concept to a top concept, which has depth 0."""
    found = {iri: 0 for iri in snapshot.concepts() if not snapshot.parents(iri)}
    waiting = list(found)
    for iri in waiting:
        for child in snapshot.children(iri):
            if child not in found:
                found[child] = found[iri] + 1
                waiting.append(child)
    return found


def paths(snapshot: Snapshot, iri: str, lang: str | None = None, most: int = 20) -> list[list[str]]:
    """Up to `most` ways from the top down to the concept's parent, in the scheme's order."""
    found: list[list[str]] = []
    waiting = [[iri]]
    while waiting and len(found) < most:
        trail = waiting.pop()
        parents = [parent for parent in snapshot.parents(trail[-1]) if parent not in trail]
        if not parents:
            found.append(trail[:0:-1])
        waiting += ([*trail, parent] for parent in reversed(ordered(snapshot, parents, lang)))
    if len(found) > 1:
        steps = ordered(snapshot, {step for path in found for step in path}, lang)
        rank = {step: position for position, step in enumerate(steps)}
        found.sort(key=lambda path: [rank[step] for step in path])
    return found


def place(snapshot: Snapshot, iri: str, lang: str | None = None) -> str:
    """Where a concept stands, in a line: `Justice > police`. Empty for a top concept."""
    found = paths(snapshot, iri, lang, most=4)
    lines = [path_text([shown(snapshot, step, lang) for step in path]) for path in found[:3]]
    return "; ".join([*lines, "…"] if len(found) > 3 else lines)


def path_text(steps: list[str]) -> str:
    if len(steps) > 8:
        steps = [*steps[:3], "…", *steps[-4:]]
    return " > ".join(map(clipped, steps))


def visible(snapshot: Snapshot, *, retired: bool) -> set[str]:
    """What a tree shows. A retired concept stays while it is the only way to a live one."""
    concepts = set(snapshot.concepts())
    if retired:
        return concepts
    gone = set(snapshot.retired())
    live = concepts - gone
    stranded = {
        child
        for iri in gone
        for child in snapshot.children(iri)
        if child in live and live.isdisjoint(snapshot.parents(child))
    }
    return live | reachable(stranded, lambda iri: gone.intersection(snapshot.parents(iri)))


def walk(
    snapshot: Snapshot,
    start: str | None = None,
    lang: str | None = None,
    *,
    retired: bool = False,
    levels: int | None = None,
) -> Iterator[Branch]:
    """The tree, line by line. The children of a concept are listed once, so it stays linear."""
    shown_concepts = visible(snapshot, retired=retired)
    tops = [start] if start else _entrances(snapshot, shown_concepts)
    tops = as_siblings(snapshot, None, tops, lang)
    waiting = [(iri, 0, iri == tops[-1]) for iri in reversed(tops)]
    drawn: set[str] = set()
    while waiting:
        iri, depth, last = waiting.pop()
        children = [child for child in snapshot.naming_as_parent(iri) if child in shown_concepts]
        yield Branch(iri, depth, last, bool(children) and iri in drawn)
        if children and iri not in drawn and (levels is None or depth + 1 < levels):
            drawn.add(iri)
            children = as_siblings(snapshot, iri, children, lang)
            waiting += ((child, depth + 1, child == children[-1]) for child in reversed(children))


def tops(snapshot: Snapshot) -> list[str]:
    """Where the tree with the retired concepts begins, in no order."""
    return _entrances(snapshot, set(snapshot.concepts()))


def _entrances(snapshot: Snapshot, concepts: set[str]) -> list[str]:
    """The top concepts, and one concept of each cycle that no top concept reaches."""
    parents = concepts.intersection(snapshot.named_as_parents())
    below = defaultdict(set, {iri: concepts & snapshot.naming_as_parent(iri) for iri in parents})
    tops = concepts.difference(*below.values())
    unreached = concepts - tops - reachable(tops, lambda iri: below.get(iri, ()))
    for cycle in cycles(unreached, lambda iri: below[iri] & unreached):
        above = {parent for iri in cycle for parent in snapshot.parents(iri)} & concepts
        if above <= set(cycle):
            tops.add(cycle[0])
    return list(tops)
