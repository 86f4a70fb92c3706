"""Which row belongs to which: by a column of parents, or by one of depths."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from vocab_tool.archive.accounts import rows_named
from vocab_tool.archive.records import FindingAid, Record
from vocab_tool.archive.sheets.columns import Columns
from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets.nesting import parents_by_depth
from vocab_tool.formats.sheets.table import Row, Table
from vocab_tool.model.labels import caseless, plain
from vocab_tool.model.wording import listed, quoted

# Programs save a column of numbers with gaps in it as 1.0, 2.0.
_DEPTH = re.compile(r"([0-9]{1,3})(?:[.,]0)?")


class Hierarchy:
    """A parent is the number of a row, as text, or the IRI of a record of another finding aid."""

    def __init__(
        self,
        table: Table,
        columns: Columns,
        rows: Sequence[Row],
        records_called: Callable[[str], list[str]],
        remarks: list[str],
    ) -> None:
        self._table, self._columns, self._rows = table, columns, rows
        self._records_called, self._remarks = records_called, remarks
        self._outside: dict[int, str] = {}

    def parents(self) -> dict[int, tuple[str, ...]]:
        """By the number of the row."""
        if name := self._column_of_depths():
            return self._by_depth(name)
        names, slugs = self._names(), self._slugs()
        found = {
            row.number: tuple(dict.fromkeys(self._named(row, names))) or self._by_slug(row, slugs)
            for row in self._rows
        }
        if outside := {n: name for n, name in self._outside.items() if not found[n]}:
            missing = listed(map(quoted, dict.fromkeys(outside.values())), "or")
            self._remarks.append(
                f"{self._table.title}: no row is {missing}, so what belongs to it is on top: "
                f"{rows_named(outside)}."
            )
        return found

    def refuse_circles(self, records: Sequence[Record]) -> None:
        aid = FindingAid("", "", tuple(records))
        waiting = {r.iri: sum(parent in aid.by_iri for parent in r.parents) for r in records}
        placed = [iri for iri, parents in waiting.items() if not parents]
        for iri in placed:
            for child in aid.children.get(iri, ()):
                waiting[child.iri] -= 1
                if not waiting[child.iri]:
                    placed.append(child.iri)
        iri, seen = next((iri for iri in waiting if waiting[iri]), ""), set()
        while iri and iri not in seen:
            seen.add(iri)
            iri = next(parent for parent in aid.by_iri[iri].parents if waiting.get(parent))
        if iri:
            column = next(iter(self._columns.at.get("parent", ())), None)
            raise BadInput(
                f"{self._table.address(int(iri), column)}: "
                f"{quoted(aid.by_iri[iri].shown)} would belong to itself. Give it another parent."
            )

    def _column_of_depths(self) -> str:
        """A column `level` is one if its numbers go down a step at a time."""
        text = self._columns.text
        if any(text(row, "parent") for row in self._rows):
            return ""
        if "depth" in self._columns.at:
            return "depth"
        found = [_DEPTH.fullmatch(text(row, "level")) for row in self._rows]
        depths = [int(match[1]) for match in found if match]
        is_depth = len(depths) == len(found) and depths[0] == min(depths) <= 1
        return "level" if is_depth and all(b <= a + 1 for a, b in pairwise(depths)) else ""

    def _by_depth(self, name: str) -> dict[int, tuple[str, ...]]:
        found: dict[int, tuple[str, ...]] = {}
        depths, skipping = [self._depth(row, name) for row in self._rows], []
        for row, depth, above in zip(self._rows, depths, parents_by_depth(depths), strict=True):
            found[row.number] = () if above is None else (str(self._rows[above].number),)
            if above is not None and depth > depths[above] + 1:
                skipping.append(row.number)
        if skipping:
            self._remarks.append(
                f"{self._table.title}: the depth skips a level in {rows_named(skipping)}. "
                "The parent is the nearest row above that is less deep."
            )
        return found

    def _depth(self, row: Row, name: str) -> int:
        text = self._columns.text(row, name)
        if not (match := _DEPTH.fullmatch(text)):
            cause = f"{quoted(text)} is no depth" if text else "the row has no depth"
            raise BadInput(
                f"{self._address(row, name)}: {cause}. "
                "Write 1 for a record on top, 2 for one of its parts, and so on."
            )
        return int(match[1])

    def _names(self) -> dict[str, list[int]]:
        """A parent is named by its id. Outside AtoM, its signature or title will do too."""
        names: dict[str, list[int]] = {}
        is_by_id = self._columns.is_atom and any(self._columns.text(r, "id") for r in self._rows)
        for name in ("id",) if is_by_id else ("title", "signature", "id"):
            found: dict[str, list[int]] = {}
            for row in self._rows:
                if text := self._columns.text(row, name):
                    found.setdefault(caseless(text), []).append(row.number)
            names |= found
        return names

    def _named(self, row: Row, names: dict[str, list[int]]) -> Iterator[str]:
        cells = self._columns.cells(row, "parent")
        is_one = len(cells) == 1 and caseless(cells[0]) in names
        for name in cells if is_one else self._columns.values(row, "parent"):
            spellings = caseless(name), name.removesuffix(".0"), f"{name}.0"
            rows = next(filter(None, map(names.get, spellings)), None)
            found = [*map(str, rows or ())] or self._records_called(name)
            if not found and name in ("-", "–", "0"):
                continue
            if not found and self._columns.is_atom:
                # The export of a series still names its fonds.
                self._outside[row.number] = name
                continue
            if len(found) != 1:
                cause = f"{len(found)} records are" if found else "no record is"
                raise BadInput(
                    f"{self._address(row, 'parent')}: {cause} called {quoted(name)}. "
                    "Write the id of another row, and ; between several."
                )
            yield found[0]

    def _slugs(self) -> dict[str, list[int]]:
        """AtoM makes the last part of a record's address of its title, unless it is told one."""
        found: dict[str, list[int]] = {}
        text = self._columns.text
        if "qubit parent slug" in self._columns.at:
            for row in self._rows:
                slug = text(row, "slug") or text(row, "title").replace("'", "")
                found.setdefault(_slug(slug), []).append(row.number)
        return found

    def _by_slug(self, row: Row, slugs: dict[str, list[int]]) -> tuple[str, ...]:
        slug = self._columns.text(row, "qubit parent slug")
        if not slug or row.number in self._outside:
            return ()
        found = slugs.get(_slug(slug), [])
        if len(found) == 1 and found != [row.number]:
            return (str(found[0]),)
        self._outside[row.number] = slug
        return ()

    def _address(self, row: Row, name: str) -> str:
        return self._table.address(row.number, self._columns.at[name][0])


def _slug(text: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", plain(text)))
