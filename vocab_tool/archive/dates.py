"""Dates as archivists write them, and periods whose ends are known to the year, month or day."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from vocab_tool.archive import eras
from vocab_tool.errors import BadInput
from vocab_tool.model.dating import days_in
from vocab_tool.model.labels import plain
from vocab_tool.model.namespaces import XSD
from vocab_tool.model.terms import Literal
from vocab_tool.model.wording import quoted

# English, German, French, Portuguese, Spanish, Italian and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier janeiro enero gennaio januari jan janv",
    "february februar fevrier fevereiro febrero febbraio februari feb febr fev fevr",
    "march marz mars marco marzo maart mar mrz",
    "april avril abril aprile apr avr abr",
    "may mai maio mayo maggio mei",
    "june juni juin junho junio giugno jun",
    "july juli juillet julho julio luglio jul juil",
    "august aout agosto augustus aug",
    "september septembre setembro septiembre settembre sep sept",
    "october oktober octobre outubro octubre ottobre oct okt",
    "november novembre novembro noviembre nov",
    "december dezember decembre dezembro diciembre dicembre dec dez",
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}
_ISO = re.compile(
    r"(-?\d{4})(?:-?(\d\d)(?:-?(\d\d))?)?(?:T[\d:.]+)?(?:Z|[+-]\d\d:?\d\d)?", re.ASCII
)
_IN_FIGURES = re.compile(r"([0-9]{1,4})[./-] ?([0-9]{1,2})[./-] ?([0-9]{1,4})")
_TOKEN = re.compile(
    r"(?<!\d)(?:(?P<iso>[12]\d{3}[-/.][01]?\d[-/.][0-3]?\d|[12]\d{3}-(?:0[1-9]|1[0-2]))"
    r"|(?P<slashed>[0-3]?\d[/-][0-3]?\d[/-][12]\d{3})"
    r"|(?P<dotted>(?:[0-3]?\d\. ?)?[01]?\d\. ?[12]\d{3})|(?P<decade>[12]\d\d0)(?:'?s\b|er\b)"
    r"|(?P<years>[12]\d{3} ?[-/] ?\d\d)(?! ?[a-z\d.])"
    r"|(?P<year>[12]\d{3}|[5-9]\d\d(?=\W*$| ?- ?\d{3,4}\W*$))"
    r"|(?P<day>[0-3]?\d))(?!\d)|(?P<word>[a-z]+)",
    re.ASCII,
)
_ORDINAL = r"([12]?\d|[xvi]{1,5})(?:st|nd|rd|th|\.|e|eme|er)? ?"
_CENTURY = re.compile(
    rf"\b(?:{_ORDINAL}(?:[-/]|to|and|bis|und|et) ?)?{_ORDINAL}(?:centur|jh\b|jahrh|siecle|eeuw)"
)
_MONTH = rf"(?:{'|'.join(_MONTHS)})\b\.?"
_DAY = r"\b[0-3]?\d(?:st|nd|rd|th|er|\.)?"
_DAY_OF_MONTH = re.compile(rf"{_DAY} ?(?:de )?{_MONTH}|\b{_MONTH} {_DAY},")
# Cataloguers write a decade as [192-], and a century as [19--].
_BLANKED = re.compile(r"\b([12]\d)(\d[-?]|--|\?\?)(?![\d-])")
_NO_START = re.compile(r"\W*(?:before|until|vor|bis|avant|jusqu)|\[?- ?\d")
_NO_END = re.compile(r"\W*(?:after|since|nach|ab|seit|apres|depuis)\b|.*\d{4} ?-\W*$")
# Without its era, a number as short as this would not be taken for a year.
_EARLY = re.compile(r"\D*\d{1,3}(?![\d./]|st|nd|rd|th|e)(?!-\d\d?-)")
Point = tuple[int, ...]
Token = tuple[str, int]
_TYPES = ("gYear", "gYearMonth", "date")


@lru_cache(maxsize=4096)
def normalised(text: str, normal: str = "", era: str = "") -> tuple[str, str]:
    """Start and end in ISO 8601, or empty. `normal` is the source's own ISO form, and comes first.

    Of a date like 01/02/1920, whose order is in doubt, only the year is taken. `era` is what
    `eras.stated` gives.
    """
    ends = [part.strip() for part in normal.split("/")]
    # 0000 and 9999 stand for an open end.
    stated = [() if end[:4] in ("0000", "9999") else _sound(*_iso_numbers(end)) for end in ends]
    words = plain(text[:500]).replace("–", "-").strip()
    era = era or eras.named_in(words)
    if len(ends) <= 2 and any(stated):
        if _is_converted([point[0] for point in stated if point], words, era):
            return _iso(stated[0]), _iso(stated[-1])
        words = words or " ".join(str(point[0]) for point in stated if point)
    elif normal:
        words = f"{plain(normal[:500])} {words}".strip()
    if era and (era != "CE" or _EARLY.match(_DAY_OF_MONTH.sub("", words))):
        first, last = eras.years(_DAY_OF_MONTH.sub(" ", words), era)
        points: list[Point] = [(year,) for year in {first, last} if year is not None]
    else:
        points = [*_points(words), *_rounded(words)]
    if not points:
        return "", ""
    start, end = _iso(min(points)), _iso(max(points, key=lambda point: (*point, 99)))
    if len(points) == 1 and _NO_START.match(words):
        return "", end
    return start, "" if len(points) == 1 and _NO_END.match(words) else end


def _is_converted(years: list[int], words: str, era: str) -> bool:
    """Whether an ISO form is what it should be, and not the years of another era copied."""
    if era in ("", "CE"):
        return True
    if era == "BCE":
        return years[0] < 0
    numbers = [int(digits) for digits in re.findall("[0-9]+", words)]
    return bool(words) and numbers[:1] != years[:1]


@dataclass(frozen=True, order=True)
class Period:
    """`begin` and `end` are ISO dates, empty when open or unknown. `text` is the source's words."""

    begin: str = ""
    end: str = ""
    text: str = ""

    def __bool__(self) -> bool:
        return bool(self.begin or self.end or self.text)

    def __str__(self) -> str:
        if self.begin == self.end:
            return self.begin or self.text
        if self.begin and self.end:
            return f"{self.begin} to {self.end}"
        return f"from {self.begin}" if self.begin else f"until {self.end}"

    @property
    def is_dated(self) -> bool:
        return bool(self.begin or self.end)


UNDATED = Period()


def iso_date(text: str) -> str:
    """The year, month or day that the text is in ISO 8601, or the empty string."""
    return _exactly(*_iso_numbers(text.strip()))


def exact_date(text: str, order: str = "", months: Sequence[str] = ()) -> str:
    """The one certain year, month or day that the whole text names, or the empty string.

    `order` settles figures like 01/02/1920, and `months` are twelve names in the text's language.
    """
    if figures := _IN_FIGURES.fullmatch(text):
        first, second, third = map(int, figures.groups())
        if len(figures[1]) == 4:
            return _exactly(first, second, third)
        readings = {"day-month-year": (second, first), "month-day-year": (first, second)}
        chosen = [readings[order]] if order else readings.values()
        possible = {_exactly(third, *each) for each in chosen if len(figures[3]) == 4} - {""}
        return possible.pop() if len(possible) == 1 else ""
    if ("-" in text or len(text) == 4) and (found := iso_date(text)):
        return found
    # Any longer word besides the month's may change the meaning.
    words = [word for word in re.findall(r"[^\W\d]+", plain(text)) if len(word) > 2]
    named = [n for word in words for n, month in enumerate(months, 1) if month.startswith(word)]
    year, *days = sorted(re.findall("[0-9]+", text), key=len, reverse=True) or [""]
    if "?" in text or len(words) != 1 or len(named) != 1 or len(year) != 4 or len(days) > 1:
        return ""
    return _exactly(int(year), named[0], *map(int, days))


def typed_date(typed: str) -> str:
    """A date that a person typed."""
    text = typed.strip()
    padded = text.zfill(4) if text.isdigit() else text
    if (found := iso_date(padded)) and found == padded:
        return found
    raise BadInput(f"{quoted(typed)} is not a date. Write it like 1874, 1874-08 or 1874-08-07.")


def typed_period(begin: str | None, end: str | None) -> Period:
    period = Period(typed_date(begin) if begin else "", typed_date(end) if end else "")
    if period.begin and period.end and day_number(period.begin) > day_number(period.end, last=True):
        raise BadInput(f"{period.end} lies before {period.begin}. Exchange the two dates.")
    return period


def first_day(date: str) -> str:
    return date + "-01" * (3 - len(_parts(date)))


def last_day(date: str) -> str:
    year, month, day = (*_parts(date), 0, 0)[:3]
    if day:
        return date
    return f"{date}-{days_in(year, month)}" if month else f"{date}-12-31"


def day_number(date: str, *, last: bool = False) -> int:
    """The first or last day as a number that sorts, before the common era too: 18740807."""
    year, month, day = _parts(last_day(date) if last else first_day(date))
    return year * 10_000 + month * 100 + day


def date_literal(date: str) -> Literal:
    """Typed by its precision."""
    return Literal(date, datatype=XSD + _TYPES[len(_parts(date)) - 1])


def envelope(periods: Iterable[Period]) -> Period:
    """From the first beginning to the last end."""
    found = list(periods)
    begins, ends = [p.begin for p in found if p.begin], [p.end for p in found if p.end]
    is_open = any(period.begin and not period.end for period in found)
    return Period(
        min(begins, key=day_number, default=""),
        "" if is_open else max(ends, key=lambda end: day_number(end, last=True), default=""),
        "; ".join(period.text for period in found if period.text),
    )


def _rounded(text: str) -> Iterator[Point]:
    """The first and last year of each century or blanked decade."""
    for match in _BLANKED.finditer(text):
        known = match[1] + match[2].strip("-?")
        yield from ((int(known.ljust(4, digit)),) for digit in "09")
    for match in _CENTURY.finditer(text):
        for name in filter(None, match.groups()):
            number = int(name) if name.isdigit() else eras.roman(name)
            if 1 < number <= 21:
                yield from ((number * 100 - 100,), (number * 100 - 1,))


def _points(text: str) -> list[Point]:
    points: list[Point] = []
    loose: list[Token] = []
    for match in _TOKEN.finditer(text):
        numbers = [int(digits) for digits in re.findall(r"[0-9]+", match[0])]
        if match["iso"] or match["dotted"]:
            points.append(_sound(*(numbers if match["iso"] else reversed(numbers))))
        elif match["slashed"]:
            month, day = sorted(numbers[:2])
            points.append(_sound(numbers[2], month if day > 12 or day == month else 0, day))
        elif match["decade"]:
            points += [(numbers[0],), (numbers[0] + 9,)]
        elif match["years"]:
            first, last = numbers[0], numbers[0] // 100 * 100 + numbers[1]
            points += [(first,), (last if last >= first else last + 100,)]
        elif match["year"] or match["day"]:
            loose.append(("year" if match["year"] else "day", numbers[0]))
        elif match["word"] in _MONTHS:
            loose.append(("month", _MONTHS[match["word"]]))
    for year, tokens in _by_year(loose):
        points += _within(year, tokens)
    return points


def _by_year(tokens: list[Token]) -> list[tuple[int, list[Token]]]:
    """Days and months belong to the year after them, unless the text puts its years first."""
    years_first = bool(tokens) and tokens[0][0] == "year" and tokens[-1][0] != "year"
    groups: list[tuple[int, list[Token]]] = []
    for token in tokens if years_first else reversed(tokens):
        if token[0] == "year":
            groups.append((token[1], []))
        elif groups:
            groups[-1][1].insert(len(tokens) if years_first else 0, token)
    return groups


def _within(year: int, tokens: list[Token]) -> list[Point]:
    days_first = bool(tokens) and tokens[-1][0] == "month"
    months: list[tuple[int, list[int]]] = []
    for kind, number in reversed(tokens) if days_first else tokens:
        if kind == "month":
            months.append((number, []))
        elif months:
            months[-1][1].append(number)
    points = [_sound(year, month, day) for month, days in months for day in days or [0]]
    return points or [(year,)]


def _iso(point: Point) -> str:
    if not point:
        return ""
    year, *rest = point
    return "-".join([f"{year:05}" if year < 0 else f"{year:04}", *(f"{n:02}" for n in rest)])


def _iso_numbers(text: str) -> Point:
    found = _ISO.fullmatch(text)
    return tuple(int(part) for part in found.groups() if part) if found else ()


def _sound(year: int = 0, month: int = 0, day: int = 0) -> Point:
    """As much of it as the calendar has."""
    if not 1 <= month <= 12:
        return (year,) if year else ()
    return (year, month, day) if 1 <= day <= days_in(year, month) else (year, month)


def _exactly(year: int = 0, month: int = 0, day: int = 0) -> str:
    """Empty unless the calendar has all of it."""
    point = _sound(year, month, day)
    return _iso(point) if year and (*point, 0, 0)[:3] == (year, month, day) else ""


def _parts(date: str) -> list[int]:
    return [int(part) for part in re.split(r"(?<=[0-9])-", date)]
