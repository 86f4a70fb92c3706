"""Where the header of a table is: by the words that we know, or by how it differs from the rest."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets import codes
from vocab_tool.formats.sheets.block import NO_HEADER, Headers
from vocab_tool.formats.sheets.profiles import (
    Kind,
    Profile,
    content,
    hint_in,
    is_header_word,
    words_in,
)
from vocab_tool.formats.sheets.table import Row, Table
from vocab_tool.messages import Option
from vocab_tool.model.notations import ROMAN

_ROWS_SAMPLED = 300
_MOST_ABOVE = 20


def candidates(table: Table, headers: Headers) -> list[Row]:
    """One row, or two where it is in doubt. A row without cells says: no header, begin below."""
    worded = headers.find(table)
    if (number := headers.options.header_row) is not None:
        if worded is None:
            raise BadInput(f"{table.address(number)} is empty. Check ", Option("header_row"), ".")
        return [worded]
    rows = table.rows[:_ROWS_SAMPLED]
    coded = _code_columns(rows)
    above = _above_the_codes(rows, coded)
    is_among_codes = bool(worded and coded and worded.number > rows[len(above)].number)
    if worded and (headers.score(worded) > 2 or not (is_among_codes or _is_title(worded, above))):
        return [_merged([worded, *_further(worded, rows, coded, headers)], headers)]
    if start := _above_the_steps(rows):
        return [start]
    if numbering := next((at for at, row in enumerate(rows[:9]) if numbers_the_columns(row)), 0):
        return [rows[numbering - 1]]
    if not coded:
        return _without_codes(rows)
    wide = [row for row in above if row.width > 1]
    if wide:
        return [_merged([row for row in wide if 2 * row.width > wide[-1].width], headers)]
    return [Row(above[-1].number, ()) if above else NO_HEADER]


def has_codes(table: Table) -> bool:
    rows = table.rows[:_ROWS_SAMPLED]
    return len(rows) > 2 and bool(_code_columns(rows)) and rows[len(rows) // 2].width > 1


def numbers_the_columns(row: Row) -> bool:
    cells = list(filter(None, row.cells))
    counted = [str(number + 1) for number in range(len(cells))]
    return len(cells) > 2 and cells in (counted, ROMAN[: len(cells)])


def _above_the_steps(rows: Sequence[Row]) -> Row | None:
    """Where code and label move to the right together, no column has a header."""
    steps = [row for row in rows if row.width == 2 and codes.is_code(row.cells[-2])]
    if len({len(row.cells) for row in steps}) < 2 or len(steps) < 0.8 * len(rows):
        return None
    return Row(steps[0].number - 1, ())


def _is_title(worded: Row, above: Sequence[Row]) -> bool:
    return worded.width == 1 and any(row.width > 1 for row in above)


def _code_columns(rows: Sequence[Row]) -> list[int]:
    """Judged by the lower half, where no title or header is."""
    body = rows[min(len(rows) // 2, _MOST_ABOVE) :]
    width = min(max(len(row.cells) for row in body), 100)
    profiles = [Profile(at, "", [content(row.cell(at)) for row in body]) for at in range(width)]
    if not any(profile.kind in (Kind.LABEL, Kind.PROSE) for profile in profiles):
        return []
    return [profile.position for profile in profiles if profile.kind is Kind.CODE]


def _is_foreign(row: Row, rows: Sequence[Row], coded: Sequence[int]) -> bool:
    """Whether it has words where the rows below have codes."""

    def is_word(at: int) -> bool:
        cell = content(row.cell(at))
        if not codes.is_code(cell):
            return bool(cell)
        start = cell[:2]
        alike = sum(other.cell(at)[:2].isalpha() for other in rows if other.number > row.number)
        is_worded = len(start) > 1 and start.isalpha() and cell not in ROMAN
        return is_worded and bool(hint_in(cell) or not alike)

    verdicts = [is_word(at) for at in coded if content(row.cell(at))]
    return 2 * sum(verdicts) >= len(verdicts) > 0


def _above_the_codes(rows: Sequence[Row], coded: Sequence[int]) -> list[Row]:
    """The rows up to the last foreign one before the codes begin."""
    found: list[Row] = []
    for at, row in enumerate(rows[: min(len(rows) - 1, _MOST_ABOVE)]):
        if _is_foreign(row, rows, coded):
            found = list(rows[: at + 1])
        elif row.width > 1 and any(row.cell(column) for column in coded):
            break
    return found


def _further(header: Row, rows: Sequence[Row], coded: Sequence[int], headers: Headers) -> list[Row]:
    """The rows right below that explain the header, or repeat it in other words."""
    below = [row for row in rows if row.number > header.number]
    named = {(c.position, c.field) for c in headers.columns(header)}
    # Where codes such as "Part A" occur further down, too, they are no sign of a header.
    pure = [at for at in coded if all(codes.is_code(r.cell(at) or "0") for r in below[3:])]

    def goes_on(row: Row) -> bool:
        again = named & {(c.position, c.field) for c in headers.columns(row)}
        words = [
            at for at in pure if row.cell(at) and not codes.is_code(content(row.cell(at)) or "0")
        ]
        explains = any(" " in row.cell(at) or hint_in(row.cell(at)) for at in words)
        return len(again) > 1 or (explains and row.width > 1)

    return list(takewhile(goes_on, below[:-1][:3]))


def _merged(rows: Sequence[Row], headers: Headers) -> Row:
    """Several header rows as one: for each column the cell that says most, or else the last."""
    known = {c.position: row.cells[c.position] for row in rows[::-1] for c in headers.columns(row)}
    last = {at: cell for row in rows for at, cell in enumerate(row.cells) if cell}
    cells = last | known
    return Row(rows[-1].number, tuple(cells.get(at, "") for at in range(max(cells) + 1)))


def _without_codes(rows: Sequence[Row]) -> list[Row]:
    """Among labels, a header stands out only by its words or by its shape."""
    start = _titles(rows)
    first, *body = rows[start:]
    none = Row(rows[start - 1].number, ()) if start else NO_HEADER
    is_stepped = bool(body) and all(row.width == 1 for row in body)
    is_wide = max((len(row.cells) for row in body), default=1) > 1
    repeats = any(
        row.cell(at) == cell for at, cell in enumerate(first.cells) if cell for row in body
    )
    if first.width == 1 and is_wide:
        return [none]
    if first.width > 1 and (is_stepped or 2 * sum(map(is_header_word, first.cells)) >= first.width):
        return [first]
    if not is_wide and len(words := words_in(first.cell(0))) < 4 and hint_in("".join(words[-1:])):
        return [first]
    if repeats:
        return [none]
    tops = {row.cell(0) for row in body}
    if len(tops) > 1 < first.width and tops == {row.cell(0) for row in body if row.width == 1}:
        return [first]  # every top concept has a row of its own, and this has none
    stems = Counter(cell.rstrip("0123456789") for cell in first.cells if cell[-1:].isdigit())
    return [first] if max(stems.values(), default=0) > 1 else [first, none][: 2 if body else 1]


def _titles(rows: Sequence[Row]) -> int:
    """How many rows at the top have one cell each, and are no top concepts."""
    narrow = len(list(takewhile(lambda row: row.width == 1, rows[:-1][:_MOST_ABOVE])))
    gaps = [at for at in range(1, len(rows)) if rows[at].number > rows[at - 1].number + 1]
    early = [at for at in gaps if at <= min(narrow, 4)]
    # Notes may stand apart at the end.
    if early and all(at in early or at >= len(rows) - 2 for at in gaps):
        return early[-1]
    if not narrow or narrow > 4 or rows[narrow].width == 1:
        return 0
    # A top concept is repeated below, or left empty there.
    return narrow if rows[narrow].cell(0) not in ("", rows[narrow - 1].cell(0)) else 0
