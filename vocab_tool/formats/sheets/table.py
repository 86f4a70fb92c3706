"""A sheet as rows of text, and the addresses by which messages name its cells."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets import cell_text
from vocab_tool.model.controls import trimmed
from vocab_tool.model.wording import listed, quoted

MOST_ROWS = 1_048_576
MOST_COLUMNS = 16_384
MOST_CELLS = 20_000_000
# How many spaces a tab, or one step of a cell's indent, counts for.
TAB = 4
# The row's number, from 1, and the column's position, from 0.
Position = tuple[int, int]
_BEFORE_DATE = (
    r"version|(?:last )?(?:updated?|modified|revised)|as of|stand|letzte änderung|erstellt(?: am)?"
    r"|(?:compiled|created|prepared|exported|printed)(?: on)?|(?:dernière )?mise? à jour(?: le)?"
)
_BEFORE_COLON = (
    rf"{_BEFORE_DATE}|notes?|n\.?b\.?|sources?|l[eé]gende?|date|datum|author|auteur|contact"
    r"|licen[cs]e|\w+ed by|erstellt von|quellen?|hinweise?|anmerkung(?:en)?|bearbeiter|remarques?"
)
_SUM = r"(?:(?:grand )?total|sum|summe|gesamt|insgesamt|anzahl)[\s:]+[\d\s.,]+$"
# What a database's console prints below a table: the number of rows, and its prompt.
_CONSOLE = r"\(\d+(?: [^\W\d]+){1,2}\)$|\d+ rows? (?:in set|selected)|(?:\w+=[#>]|\w*sql\w*>)$"
# Wherever it stands at the end, this is no label.
_PLAIN = re.compile(rf"(?:{_BEFORE_COLON}) ?:\s*\S|{_SUM}|{_CONSOLE}|©|copyright ©", re.IGNORECASE)
# After an empty row, neither is a footnote, a date or a sentence.
_LIKELY = re.compile(
    rf"(?:{_BEFORE_COLON}) ?:|(?:{_BEFORE_DATE}) +(?:\w+ )?\d|[*†¹²³]"
    r"|(?:\S+\s+){5}.*[a-zé]{3}[.!]$",
    re.IGNORECASE,
)
_MOST = 12


class Row(NamedTuple):
    """`number` is the one that a spreadsheet program shows. The last cell is never empty."""

    number: int
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def having(self, column: int, text: str) -> Row:
        """The same, with another text in one cell."""
        padded = self.cells + ("",) * (column - len(self.cells))
        return Row(self.number, (*padded[:column], text, *padded[column + 1 :]))

    @property
    def width(self) -> int:
        """How many cells have text."""
        return sum(map(bool, self.cells))


@dataclass
class Table:
    """Cells are trimmed and empty rows left out. `name` is empty for a file that is one table."""

    source: str
    name: str = ""
    hidden: bool = False
    rows: list[Row] = field(default_factory=list)
    # Cells with nothing to read, which are empty in `rows`, and what they hold instead.
    flaws: dict[Position, str] = field(default_factory=dict)
    # Cells that the program holds as dates. A whole date reads 2024-03-01.
    dates: set[Position] = field(default_factory=set)
    # How far the text of a cell is set in, by spaces or by the cell's format.
    indents: dict[Position, int] = field(default_factory=dict)
    # Cells that are struck through, wholly or in part, and the rows that are out of sight.
    struck: set[Position] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    # Whether it was once a UTF-8 file that a program opened in another encoding.
    garbled: bool = False
    # What messages call a row.
    unit: str = "row"
    # The same file as one column, if the commas that parted it may as well be punctuation.
    unsplit: Table | None = None
    _size: int = 0

    @property
    def title(self) -> str:
        return f"{self.source}, sheet {quoted(self.name)}" if self.name else self.source

    def address(self, row: int, column: int | None = None) -> str:
        """For the start of a message: `terms.csv, row 4, column D`."""
        cell = "" if column is None else f", column {letters(column)}"
        return f"{self.title}, {self.unit} {row}{cell}"

    def add(self, number: int, texts: Sequence[str]) -> None:
        """Take in a row as the file has it."""
        self.count(len(texts))
        if number == 1 and texts and texts[0].startswith((cell_text.GARBLED_MARK, "\ufeff")):
            # The program took the mark for text, and so the quotes after it too.
            self.garbled = texts[0].startswith(cell_text.GARBLED_MARK)
            texts = [texts[0].removeprefix(cell_text.GARBLED_MARK).strip('\ufeff"'), *texts[1:]]
        if self.garbled:
            texts = list(map(cell_text.ungarbled, texts))
        cells = [text and _trimmed(text) for text in texts]
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            return
        self.require_within(number, len(cells) - 1)
        for column, text in enumerate(texts):
            if text[:1] in (" ", "\t", "\xa0") and column < len(cells) and cells[column]:
                self.indents[number, column] = len(text[: -len(text.lstrip())].expandtabs(TAB))
        self.rows.append(Row(number, tuple(cells)))

    def add_sparse(self, number: int, texts: Mapping[int, str]) -> None:
        if texts:
            self.require_within(number, max(texts))
            self.add(number, [texts.get(column, "") for column in range(max(texts) + 1)])

    def fill_merged(self, ranges: Sequence[tuple[int, int, int]]) -> None:
        """Repeat a merged cell in each row that it spans. A range is (column, first, last row)."""
        numbers = [row.number for row in self.rows]
        for column, first, last in ranges:
            start, end = bisect_left(numbers, first), bisect_right(numbers, last)
            text = self.rows[start].cell(column) if start < end and numbers[start] == first else ""
            if not text:
                continue
            for at in range(start + 1, end):
                self.count(max(len(self.rows[at].cells), column + 1))
                self.rows[at] = self.rows[at].having(column, text)

    def require_within(self, number: int, column: int) -> None:
        if number > MOST_ROWS:
            raise self._too_large(f"{MOST_ROWS:,} rows")
        if column >= MOST_COLUMNS:
            raise self._too_large(f"{MOST_COLUMNS:,} columns")

    def count(self, cells: int) -> None:
        self._size += cells
        if self._size > MOST_CELLS:
            raise self._too_large(f"{MOST_CELLS:,} cells")

    def _too_large(self, limit: str) -> BadInput:
        return BadInput(
            f"{self.title} has more than the limit of {limit}. "
            "Delete what does not belong in it, or split it."
        )


def letters(column: int) -> str:
    """The name of a column: A for 0, AA for 26."""
    name = ""
    while column >= 0:
        column, rest = divmod(column, 26)
        name = chr(ord("A") + rest) + name
        column -= 1
    return name


def numbered(numbers: Iterable[int], unit: str) -> str:
    """`rows 4, 7 to 9 and 12`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    names = [x for run in runs for x in ([f"{run[0]} to {run[-1]}"] if run[2:] else map(str, run))]
    plural = "s" if sum(map(len, runs)) > 1 else ""
    return f"{unit}{plural} {listed(names, most=_MOST)}"


def position_of(name: str) -> int:
    """The inverse of `letters`."""
    column = 0
    for letter in name.upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1


def first_footnote(rows: Sequence[Row], *, starred: bool = True) -> int:
    """Where the notes begin: `len(rows)` if there are none. `starred`: a * is no bullet."""
    first = len(rows)
    for at in range(len(rows) - 1, max(len(rows) - _MOST, 0), -1):
        text = _text(rows[at])[:1000]
        apart = rows[at].number > rows[at - 1].number + 1
        alone = rows[at].width == 1
        plain = _PLAIN.match(text) and (alone or apart or re.match(_SUM, text, re.IGNORECASE))
        likely = alone and _LIKELY.match(text) and (starred or text[0] != "*")
        if (plain and first == at + 1) or (apart and (plain or likely)):
            first = at
        elif not alone or apart:
            break
    return first


def footnote_remark(notes: Sequence[Row], unit: str) -> list[str]:
    """`unit` is row or line."""
    if not notes:
        return []
    texts = listed((quoted(_text(row)) for row in notes), most=3)
    return [
        f"What stands from {unit} {notes[0].number} on was taken for notes, and left out: {texts}. "
        "If a concept is among them, move it further up."
    ]


def _trimmed(text: str) -> str:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.strip() if text.isascii() else trimmed(text)


def _text(row: Row) -> str:
    return " ".join(filter(None, row.cells))
