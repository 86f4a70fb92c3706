"""A date from the cells that hold its words, its start and its end."""

import re
from typing import NamedTuple

from vocab_tool.archive import eras
from vocab_tool.archive.dates import Period, normalised
from vocab_tool.archive.records import Date

_ISO = re.compile(r"-?\d{4}(?:-\d\d){0,2}|[12]\d{7}")
# A spreadsheet counts days from 1900, and shows that count where a cell has lost its format.
_DAY_NUMBER = re.compile(r"(?:2[1-9]\d\d|[3-9]\d{3}|\d{5})(?:[.,]\d+)?")
_AS_NUMBER = re.compile(r"(\d\d?)[,.'\s]?(\d{3})(?:[.,]0+)?")
_EITHER_ORDER = re.compile(r"\d\d?[/-]\d\d?[/-]\d{2,4}")


class UnclearDate(NamedTuple):
    """A cell whose day cannot be told, and the start and end that its record gets all the same."""

    text: str
    stored: Period


def date_of(
    words: str, first: str, last: str, *, kind: str = "", era: str = "", unclear: list[UnclearDate]
) -> Date | None:
    """Adds to `unclear` the cells whose day cannot be told."""
    words, first, last = map(_ungrouped, (words, first, last))
    # AtoM writes a year as 2016-00-00.
    first, last = (re.sub(r"(?:-00)+$", "", end) for end in (first, last))
    text = words or " - ".join(dict.fromkeys([first, last])).strip()
    if not text:
        return None
    # 9999 is an open end.
    cells = [cell for cell in (words, first, last) if cell != "9999"]
    counts = [] if era else [cell for cell in cells if _DAY_NUMBER.fullmatch(cell)]
    doubts = counts + [c for c in cells if _EITHER_ORDER.fullmatch(c) and len(normalised(c)[0]) < 5]
    start, end = normalised(words, "", era)
    if first not in counts and last not in counts and not _is_other_era(text, era, first, last):
        start, end = _limits(first, era)[0] or start, _limits(last, era)[1] or end
    elif not counts:
        start, end = normalised(text, "", era)
    if _is_backwards(start, end):
        doubts.append(text)
        start = end = ""
    unclear += (UnclearDate(cell, Period(start, end)) for cell in doubts)
    return Date(eras.with_era(text, era), start, end, kind)


def _is_backwards(start: str, end: str) -> bool:
    """A slip of the pen, or years before Christ that nothing marks as such."""
    return start[:1].isdigit() and end[:1].isdigit() and start[: len(end)] > end


def _ungrouped(cell: str) -> str:
    """A year in a cell that is formatted as a number may read 1,890 or 1890.0."""
    found = _AS_NUMBER.fullmatch(cell)
    return found[1] + found[2] if found else cell


def _is_other_era(text: str, era: str, *ends: str) -> bool:
    """Beside "300-250 BC", a start of 0300 is not the year that ISO 8601 means by it."""
    start = normalised(text, "", era)[0]
    return start.startswith("-") and not any(end.startswith("-") for end in ends)


def _limits(text: str, era: str) -> tuple[str, str]:
    return normalised("", text, era) if _ISO.fullmatch(text) else normalised(text, "", era)
