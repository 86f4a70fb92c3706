"""The rows under one header, with what their columns hold."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from vocab_tool.errors import BadInput
from vocab_tool.formats.interface import ImportOptions
from vocab_tool.formats.sheets.choosing import Evidence
from vocab_tool.formats.sheets.codes import Nestings, nestings
from vocab_tool.formats.sheets.nesting import parents_by_depth
from vocab_tool.formats.sheets.profiles import Kind, Profile, content
from vocab_tool.formats.sheets.table import Position, Row, Table, letters, position_of
from vocab_tool.messages import Option
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import Column, column_for
from vocab_tool.model.labels import caseless
from vocab_tool.model.wording import listed, quoted

NO_HEADER = Row(0, ())
_ROWS_SEARCHED = 60
_COLUMNS_PROFILED = 60


@dataclass(frozen=True)
class Block:
    """`kind` is the class of what the rows describe."""

    table: Table
    header: Row
    rows: Sequence[Row]
    columns: Sequence[Column]
    layout: str = "list"
    kind: str = ns.CONCEPT
    # The columns as their headers name them, and as they were before any was guessed.
    named: Sequence[Column] = ()
    settled: Sequence[Column] = ()
    # The positions of the columns that `--column` names.
    chosen: Set[int] = frozenset()
    keeps_first_row: bool = False
    # Where the layout gives each row its parent: the one's number for the other's.
    parents: Mapping[int, int] | None = None
    # The code that goes with a cell, and the cell without it.
    codes: Mapping[Position, tuple[str, str]] = field(default_factory=dict)
    # The numbers of the rows that head a section.
    headings: Set[int] = frozenset()
    strict: bool = False
    remarks: Sequence[str] = ()
    problems: Sequence[str] = ()
    # Blocks that are made from this one share these.
    _profiles: dict[tuple[int, int], tuple[Sequence[Row], Profile]] = field(default_factory=dict)
    _nestings: dict[tuple[str, ...], Nestings] = field(default_factory=dict)

    def holding(self, field: str) -> list[Column]:
        return [column for column in self.columns if column.field == field]

    def cells(self, column: Column) -> list[str]:
        """Those with something in them."""
        return [cell for row in self.rows if (cell := row.cell(column.position))]

    @property
    def levels(self) -> list[int]:
        return sorted({c.level for c in self.holding(ns.PREF_LABEL) if c.level is not None})

    @property
    def has_names(self) -> bool:
        """Whether it can say which concept a row is about."""
        is_keyed = self.holding(fields.ID) and len(self.columns) > 1
        return bool(self.holding(ns.PREF_LABEL) or self.holding(fields.PATH) or is_keyed)

    @property
    def has_one_label(self) -> bool:
        return self.has_names and len({c.level for c in self.holding(ns.PREF_LABEL)}) < 2

    def profile(self, at: int) -> Profile:
        key = id(self.rows), at
        if key not in self._profiles:
            cells = [content(row.cell(at)) for row in self.rows]
            self._profiles[key] = self.rows, Profile(at, self.header.cell(at), cells)
        return self._profiles[key][1]

    def profiles(self) -> list[Profile]:
        """Of the first columns that have something in them."""
        width = min(max((len(row.cells) for row in self.rows), default=0), _COLUMNS_PROFILED)
        return [profile for at in range(width) if (profile := self.profile(at)).filled]

    def nestings_of(self, cells: Sequence[str]) -> Nestings:
        """Several layouts ask about the same codes."""
        key = tuple(cells)
        if key not in self._nestings:
            self._nestings[key] = nestings(cells)
        return self._nestings[key]

    def free(self, *kinds: Kind) -> list[Profile]:
        """Those of the kinds that no field has taken."""
        used = {column.position for column in self.columns}
        return [x for x in self.profiles() if x.position not in used and x.kind in kinds]

    def guessed(self) -> list[Column]:
        known = {(column.position, column.field) for column in self.settled}
        return [c for c in self.columns if (c.position, c.field) not in known]

    def having(self, *columns: Column) -> Block:
        found = {column.position: column for column in (*self.columns, *columns)}
        return replace(self, columns=[found[at] for at in sorted(found)])

    def without(self, columns: Iterable[Column]) -> Block:
        gone = {column.position for column in columns}
        return replace(self, columns=[c for c in self.columns if c.position not in gone])

    def lost_rows(self) -> list[int]:
        """The numbers of the rows that differ from an earlier one only in labels that go unread."""
        used = [c.position for c in self.columns]
        unread = [profile.position for profile in self.free(Kind.LABEL)]
        if self.chosen or not unread:
            return []
        first: dict[tuple[object, ...], list[str]] = {}
        lost = []
        for row in self.rows:
            key = (self.parents or {}).get(row.number), *map(row.cell, used)
            rest = list(map(row.cell, unread))
            if any(key[1:]) and first.setdefault(key, rest) != rest:
                lost.append(row.number)
        return lost

    def placed(self, parents: Sequence[int | None]) -> Block:
        """With the parent of each row, by its position among the rows."""
        pairs = zip(self.rows, parents, strict=True)
        numbers = {row.number: self.rows[at].number for row, at in pairs if at is not None}
        return replace(self, parents=numbers)

    def nested(self, depths: Iterable[int]) -> Block:
        return self.placed(parents_by_depth(depths))

    def split(self, column: int, cells: Sequence[tuple[str, str]]) -> Block:
        pairs = zip(self.rows, cells, strict=True)
        found = {(row.number, column): cell for row, cell in pairs if cell[0]}
        return replace(self, codes={**self.codes, **found})

    def unused(self) -> list[str]:
        """The columns with something in them that nothing reads."""
        used = {column.position for column in self.columns}
        filled = {at for row in self.rows for at, text in enumerate(row.cells) if text}
        return [
            f"{quoted(self.header.cell(at))} ({letters(at)})"
            if self.header.cell(at)
            else letters(at)
            for at in sorted(filled - used)
        ]


class Proposed(NamedTuple):
    """A block as one layout reads it. `unexplained` are numbers of rows."""

    block: Block
    evidence: Evidence
    unexplained: Sequence[int] = ()
    fit: float = 1

    @classmethod
    def leaving(cls, block: Block, evidence: Evidence, strays: Sequence[int]) -> Proposed:
        """It fits as far as the links that it finds outweigh the rows that it cannot place."""
        links, numbers = len(block.parents or ()), {block.rows[at].number for at in strays}
        return cls(block, evidence, sorted(numbers), links / (links + len(numbers) or 1))


class Headers:
    """Reads header rows, with what `--column` says taking precedence."""

    def __init__(self, options: ImportOptions, prefixes: Mapping[str, str]) -> None:
        self.options, self.prefixes = options, prefixes
        self.chosen = dict(self._choice(text) for text in options.columns)

    def _choice(self, text: str) -> tuple[str, Column]:
        header, _, name = text.rpartition("=")
        ignored = caseless(name) == fields.IGNORED
        column = Column(fields.IGNORED) if ignored else column_for(name, self.prefixes)
        if not header.strip() or not column:
            raise BadInput(
                Option("column"),
                f" takes HEADER=FIELD, and {quoted(text)} is not that. Fields are id, label, "
                "label@de, alt, notation, definition, note, parent, children, related, depth, "
                "path, level1, level2 and so on, a property such as dct:source, or ignore.",
            )
        return caseless(header), column

    def is_chosen(self, header: Row, at: int) -> bool:
        return not self.chosen.keys().isdisjoint(map(caseless, (header.cell(at), letters(at))))

    def columns(self, row: Row) -> list[Column]:
        found = (
            (at, self.chosen.get(caseless(text)) or column_for(text, self.prefixes))
            for at, text in enumerate(row.cells)
        )
        return [replace(column, position=at) for at, column in found if column]

    def score(self, row: Row) -> int:
        """How many different things the row names, if a label is among them."""
        named = {(c.field, c.lang, c.level) for c in self.columns(row)}
        held = {field for field, _, _ in named}
        by_letter = any(column.field == ns.PREF_LABEL for column in self.chosen.values())
        labelled = by_letter or held & {ns.PREF_LABEL, fields.PATH}
        keyed = len(named) > 2 and fields.ID in held
        return len(named) if labelled or keyed or held >= {ns.BROADER, ns.NARROWER} else 0

    def find(self, table: Table) -> Row | None:
        """The last row of the header, which some templates spread over several."""
        number = self.options.header_row
        if number is not None:
            return next((row for row in (NO_HEADER, *table.rows) if row.number == number), None)
        rows = table.rows[:_ROWS_SEARCHED]
        scores = [self.score(row) for row in rows]
        # Later rows hold labels and prefixed names, and some of those pass for headers.
        enough = min(max(scores), max(2, 0.6 * max(scores)))
        at = next(n for n, score in enumerate(scores) if score >= enough)
        if scores[:2] == [1, 1] and not at and rows[0].width == 1 and _stands_apart(rows, 1):
            at = 1  # the title, too, is a word that we know
        if scores[at] < 2 and at:
            # One known word may as well be a label. Then only a title can stand above it.
            titles = all(row.width == 1 for row in rows[:at]) and at < 4
            return rows[at] if titles and _stands_apart(rows, at) else None
        following = [row for row in rows[at + 1 : at + 3] if self._is_machine_header(row)]
        return [rows[at], *following][-1] if scores[at] else None

    def _is_machine_header(self, row: Row) -> bool:
        first = fields.key(row.cell(0))
        return first in ("uri", "iri", "concepturi", "conceptiri") and self.score(row) > 1

    def with_letters(self, table: Table, header: Row) -> list[Column]:
        """The columns of the header, and those that `--column` names by their letter."""
        columns = {column.position: column for column in self.columns(header)}
        names = {caseless(text) for text in header.cells}
        width = max(len(row.cells) for row in table.rows)
        for name in (name for name in self.chosen if name not in names):
            at = position_of(name) if name.isascii() and name.isalpha() and len(name) < 4 else width
            if at >= width:
                raise BadInput(
                    f"{table.title} has no column {quoted(name)}. Name one by its letter or by "
                    f"its header: {headers_of(header) or 'it has none'}."
                )
            columns[at] = replace(self.chosen[name], position=at)
        return [columns[at] for at in sorted(columns)]


def headers_of(row: Row) -> str:
    return listed((quoted(text) for text in row.cells if text), most=8)


def _stands_apart(rows: Sequence[Row], at: int) -> bool:
    return rows[at].width > 1 or rows[at].number > rows[at - 1].number + 1
