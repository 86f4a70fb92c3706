"""Long lists cut into pages, and trees of a size that a browser draws at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from vocab_tool.model.hierarchy import cycles, reachable
from vocab_tool.web.rendering import Link

PAGE_SIZE = 1000
Item = TypeVar("Item")
DEEPEST = 16


@dataclass(frozen=True)
class Sheet(Generic[Item]):
    """One page of a list. The pager has the first, the last and the nearest pages."""

    stem: str
    items: Sequence[Item]
    pager: list[Link]


def sheet_stem(stem: str, position: int, size: int = PAGE_SIZE) -> str:
    """The page that holds the item at a position."""
    return f"{stem}-{position // size + 1}" if position >= size else stem


def sheets(
    stem: str,
    items: Sequence[Item],
    path: Callable[[str], str],
    size: int = PAGE_SIZE,
    later: str = "",
) -> Iterator[Sheet[Item]]:
    """`later` names the pages after the first, where the names beside that one are not free."""

    def name(page: int) -> str:
        return sheet_stem(later or stem, page * size, size) if page else stem

    last = max(len(items) - 1, 0) // size
    for page in range(last + 1):
        near = sorted({0, last, *range(max(page - 2, 0), min(page + 3, last))}) if last else []
        pager = []
        for before, each in zip([-1, *near], near, strict=False):
            if each - before > 1:
                pager.append(Link("…"))
            pager.append(Link(str(each + 1), page=path(name(each))))
        yield Sheet(name(page), items[page * size : (page + 1) * size], pager)


class Hierarchy(Protocol):
    @property
    def tops(self) -> list[str]: ...

    def children(self, iri: str) -> list[str]: ...

    def link(self, iri: str) -> Link: ...


@dataclass
class Node:
    """`below` counts the children, of which `children` may hold none."""

    iri: str
    link: Link
    below: int
    children: list[Node] = field(default_factory=list)


@dataclass(frozen=True)
class Tree:
    tops: list[Node]
    # How many at the top were left out, and whether everything else is drawn.
    more: int
    whole: bool


def entrances(iris: Sequence[str], children: Callable[[str], list[str]]) -> list[str]:
    """Those that lie below no other, and one of each cycle that these do not lead to."""
    tops = set(iris) - reachable(iris, children)
    unreached = set(iris) - tops - reachable(tops, children)
    for cycle in cycles(sorted(unreached), children):
        others = unreached - reachable(cycle, children)
        if cycle[0] not in reachable(others, children):
            tops.update(sorted(unreached.intersection(cycle))[:1])
    return [iri for iri in iris if iri in tops]


def tree(view: Hierarchy, lines: int) -> Tree:
    """Level by level, as far as the lines last. Siblings are drawn all or none."""

    def nodes(iris: list[str]) -> list[Node]:
        return [Node(iri, view.link(iri), len(view.children(iri))) for iri in iris]

    tops = nodes(view.tops[:lines])
    lines -= len(tops)
    level, repeats = tops, list[Node]()
    drawn: set[str] = set()
    parents: set[str] = set()
    for _ in range(DEEPEST):
        following = []
        parents.update(node.iri for node in level if node.below)
        for node in level:
            if node.iri in drawn:
                repeats.append(node)
            elif 0 < node.below <= lines:
                drawn.add(node.iri)
                node.children = nodes(view.children(node.iri))
                lines -= node.below
                following += node.children
        level = following
    # A concept with several parents shows its children under each, if there is room.
    for node in repeats:
        if node.below <= lines:
            node.children = nodes(view.children(node.iri))
            lines -= node.below
    more = len(view.tops) - len(tops)
    return Tree(tops, more, not more and not level and parents == drawn)
