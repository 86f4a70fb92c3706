"""A tree that is opened a level at a time, with the changes of a diff drawn into it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from vocab_tool.model import hierarchy
from vocab_tool.model.collections import as_siblings
from vocab_tool.model.diff import Diff
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.workspace.reading.concepts import Seen

PAGE = 200


@dataclass(frozen=True)
class Row:
    """`position` counts from 0 among `siblings`. With no `seen`, it stands for the rest of them."""

    seen: Seen | None
    parent: str | None
    depth: int
    position: int
    siblings: int
    children: int = 0
    is_open: bool = False
    # The kinds of change to it, and `left` where it has been moved away from here.
    changes: tuple[str, ...] = ()
    has_changes_below: bool = False


class Browser:
    """It remembers the order of what it has listed, so keep it while the version is looked at."""

    def __init__(self, snapshot: Snapshot, lang: str | None, diff: Diff | None = None) -> None:
        self.snapshot, self.lang, self.diff = snapshot, lang, diff
        self._levels: dict[str | None, list[str]] = {}

    def rows(
        self,
        parent: str | None = None,
        *,
        depth: int = 0,
        start: int = 0,
        opened: Collection[str] = (),
        shown: Mapping[str | None, int] | None = None,
        revealed: str | None = None,
    ) -> Iterator[Row]:
        """A page of each level, or as many as `shown` says. `revealed` is always in it."""
        ways = hierarchy.paths(self.snapshot, revealed, self.lang, most=1) if revealed else []
        wanted = {revealed, *ways[0]} if ways else set()
        unopened = {*opened, *(ways[0] if ways else ())}

        def page(above: str | None, level: int, first: int) -> list[tuple[str | None, Row]]:
            iris = self.level(above)
            end = max(first + PAGE, (shown or {}).get(above, 0))
            later = [at for at in range(end, len(iris)) if iris[at] in wanted] if wanted else []
            found: list[tuple[str | None, Row]] = [
                (iris[at], Row(None, above, level, at, len(iris)))
                for at in (*range(first, min(end, len(iris))), *later)
            ]
            rest = [(None, Row(None, above, level, end, len(iris)))] if end < len(iris) else []
            return [*found, *rest][::-1]

        waiting = page(parent, depth, start)
        while waiting:
            iri, place = waiting.pop()
            row = self._row(iri, place, iri in unopened) if iri else place
            yield row
            if iri and row.is_open:
                unopened.remove(iri)  # once, so that a ladder of diamonds stays short
                waiting += page(iri, row.depth + 1, 0)

    def level(self, parent: str | None) -> list[str]:
        """Retired concepts too. What has left the parent follows what is under it."""
        if parent not in self._levels:
            snapshot = self.snapshot
            found = snapshot.children(parent) if parent else hierarchy.tops(snapshot)
            found = as_siblings(snapshot, parent, found, self.lang)
            found.sort(key=snapshot.is_retired)
            self._levels[parent] = [*found, *self._gone.get(parent, ())]
        return self._levels[parent]

    def above_changes(self, most: int) -> set[str]:
        """What has to be open for the first changes to show."""
        return self._above(list(self._kinds)[:most])

    def _row(self, iri: str, place: Row, is_wanted: bool) -> Row:
        snapshot, changes = self.snapshot, self._kinds.get(iri, ())
        children = len(snapshot.naming_as_parent(iri)) + len(self._gone.get(iri, ()))
        if self.diff is not None and iri in self._gone.get(place.parent, ()):
            if snapshot.is_concept(iri):
                changes, children = ("left",), 0
            else:
                snapshot = self.diff.old
        return Row(
            Seen(snapshot, iri, self.lang),
            place.parent,
            place.depth,
            place.position,
            place.siblings,
            children,
            is_wanted and children > 0,
            changes,
            iri in self._with_changes_below,
        )

    @cached_property
    def _kinds(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        if self.diff is not None:
            for change in self.diff:
                found[change.concept] = (*found.get(change.concept, ()), change.kind)
        return found

    @cached_property
    def _gone(self) -> dict[str | None, list[str]]:
        """By the parent that they had."""
        found: dict[str | None, list[str]] = defaultdict(list)
        for iri, kinds in self._kinds.items():
            if self.diff is not None and {"deleted", "moved"}.intersection(kinds):
                now = _places(self.snapshot, iri) if "moved" in kinds else set()
                for parent in _places(self.diff.old, iri) - now:
                    found[parent].append(iri)
        return found

    @cached_property
    def _with_changes_below(self) -> set[str]:
        return self._above(self._kinds)

    def _above(self, iris: Collection[str]) -> set[str]:
        old = self.snapshot if self.diff is None else self.diff.old
        return hierarchy.reachable(
            iris, lambda iri: {*self.snapshot.parents(iri), *old.parents(iri)}
        )


def _places(snapshot: Snapshot, iri: str) -> set[str | None]:
    """None is the top."""
    return {*snapshot.parents(iri)} or {None}
