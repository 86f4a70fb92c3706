"""Dates that are not counted from the year 1 of the Gregorian calendar.

Years come out as ISO 8601 counts them: 1 BC is the year 0, and 300 BC is -299.
"""

import re
from collections.abc import Callable
from datetime import date

from vocab_tool.model.labels import plain
from vocab_tool.model.notations import ROMAN

# The first and the last year. Either is None where it is not known.
Years = tuple[int | None, int | None]
UNKNOWN: Years = None, None

_BEFORE = (
    r"b\.? ?c\.?(?: ?e\.?)?|before christ|v(?:\.|or|oor)? ?chr(?:\.|istus|isti)?|v\. ?[ud]\. ?z\.?"
    r"|av(?:\.|ant)? ?(?:j\.?[- ]?c\.?|jesus[- ]christ|notre ere|n\. ?e\.?)"
    r"|a(?:\. ?(?:de )?)?c\.?|a(?:ntes de|vanti) cristo|[fe]\.? ?kr\.?|p\.? ?n\. ?e\.?"
    r"|before (?:the )?(?:common|current|christian) era|vor (?:unserer|der) zeit\w*|v\. ?c\.?"
    r"|a\.? ?e\.? ?c\.?|a\. ?n\. ?e\.?|pr\. ?(?:n\. ?[le]|kr)\.?|eaa\.?|i\. ?hr\.?|π\. ?χ\.?"
    r"|до н\. ?[эе]\.?|kr\. ?e\.|^m\.?o\.?(?= ?\d{3})|[紀纪]元前|公元前|기원전"
)
_COMMON = (
    r"a\.? ?d\.?|c\.? ?e\.?|n(?:\.|ach|a)? ?chr(?:\.|istus)?|d\. ?(?:de )?c\.?"
    r"|ap(?:r\.?|\.|res)? ?j\.?[- ]?c\.?"
)
_HIJRI = (
    r"a\.? ?h\.?|d\. ?h\.|(?:(?<=\d{3})|(?<=\d{3} ))h(?:\.|$)|hi[jgc]ri|hijra"
    r"|(?:de l'|de la )?hegir[ae]|هـ?|هجري"
)
# Buddhist, before present, from the founding of Rome, solar Hijri, Ottoman, Indian and Ethiopian.
_OTHER = (
    r"b\.e\.?|be$|^be|พ\.ศ\.|b\.? ?p\.?|a\.? ?u\.? ?c\.?|s\.? ?h\.?|h\.? ?s\.?|ش|rumi"
    r"|(?:vikram )?samvat|v\.s\.?|vs$|saka|e\.c\."
)
_CALENDAR = re.compile(
    r"\b((?:islam|hijr|hebr|jewish|judisch|persi|iran|ethiop|athiop|copt|kopt|buddh|ottoman)\w*)"
    r" (?:calendar|kalender|era)\b"
)
_CENTURY = r"cent(?:ur\w+)?|c\b|jh|jahrh\w*|siecles?|s\b|sec(?:ol[oi]|ulos?)?|siglos?|eeuw"
_MILLENNIUM = r"millenn?\w+|jt|jahrtausend\w*"
_UNIT = re.compile(rf"(?<![a-z])(?:({_MILLENNIUM})|{_CENTURY})(?![a-z])")
_YEAR = r"(?:(?:[rг]|гг)\. ?)?"
_ORDINAL = r"(?:st|nd|rd|th|eme|er|e|o|'?s)?"
_NUMBER = re.compile(rf"(?<![a-z\d])(?:(\d+(?:,\d{{3}})*)|([xvi]{{1,5}})){_ORDINAL}(?![a-z\d])")
_ROMAN = {numeral.lower(): number for number, numeral in enumerate(ROMAN[:29], start=1)}
_OURS = re.compile(
    r"|.*(?:gregor|julia|julie|giulia|iso|western|christ|standard|civil|(?:old|new) style).*|ce|ad"
)
_IN_FIGURES = re.compile(r"\b\d\d?[./]\d\d?[./](?=\d)|(?<=\d{4})(?:-\d\d){2}\b")
# 1290-79 BC ends in 1279.
_CUT_SHORT = re.compile(r"\b(\d\d)(\d\d)-(\d\d)(?![\d-])")
_LAST_YEAR = 2100
_HIJRA = date(622, 7, 19).toordinal()


def _beside_a_number(words: str) -> re.Pattern[str]:
    """The BC of "Victoria, BC, 1920" stands after no number, and so is no era."""
    after = (
        rf"(?:\d{_ORDINAL}|\b(?:{_CENTURY}|{_MILLENNIUM})|\b[xvi]{{1,5}}e?)[.?\])]* ?{_YEAR}[(\[]?"
    )
    return re.compile(rf"{after}(?P<era>{words})(?!\w)|^\W*(?P<first>{words}) ?(?=\d[\d\W年년]*$)")


_MARKS = {
    name: _beside_a_number(words)
    for name, words in (("BCE", _BEFORE), ("CE", _COMMON), ("AH", _HIJRI), ("other", _OTHER))
}


def _hijri(year: int) -> tuple[int, int]:
    """By the tabular calendar, which is within two days of any that was observed."""
    first, following = (_HIJRA + (y - 1) * 354 + (3 + 11 * y) // 30 for y in (year, year + 1))
    return date.fromordinal(first).year, date.fromordinal(following - 1).year


def _hebrew(year: int) -> tuple[int, int]:
    return year - 3761, year - 3760


_CALENDARS: dict[str, Callable[[int], tuple[int, int]]] = {"AH": _hijri, "AM": _hebrew}


def roman(numeral: str) -> int:
    """Up to 29, in lower case. 0 if it is none."""
    return _ROMAN.get(numeral, 0)


def stated(era: str, calendar: str) -> str:
    """What a source's era and calendar amount to: BCE, AH, AM, another's name, or nothing."""
    said, system = plain(era).strip(), plain(calendar).strip()
    if re.fullmatch(_BEFORE, said):
        return "BCE"
    is_solar = re.search("solar|shamsi|persian|iran", system)
    if not is_solar and (re.fullmatch(_HIJRI, said) or re.search("islam|hi[jg]r|hegir", system)):
        return "AH"
    if re.fullmatch(r"a\.? ?m\.?", said) or re.search("hebr|jewish|judisch", system):
        return "AM"
    if not _OURS.fullmatch(system):
        return f"({' '.join(calendar.split())})"
    return era.strip().upper() if re.fullmatch(_OTHER, said) else ""


def is_era(word: str) -> bool:
    return bool(stated(word, "") or re.fullmatch(_COMMON, plain(word).strip()))


def named_in(words: str) -> str:
    """The era that plain words name: BCE, CE, AH, AM, another, or nothing."""
    if (named := _CALENDAR.search(words)) and (era := stated("", named[1])):
        return era
    found = [name for name, mark in _MARKS.items() if mark.search(words)]
    return min(found, key=lambda name: name == "CE", default="")


def with_era(text: str, era: str) -> str:
    """The words of a date, with an era that only the source's markup gave."""
    is_told = named_in(plain(text)) in (era, "BCE") or plain(era).strip("()") in plain(text).split()
    return f"{text} {era}" if era and not is_told else text


def years(words: str, era: str) -> Years:
    """Of plain words with no day of a month in them."""
    words = _CUT_SHORT.sub(r"\1\2-\1\3", _IN_FIGURES.sub("", words))
    if era in _CALENDARS:
        found = _converted(_counted(words), _CALENDARS[era])
    elif era == "BCE":
        marks = [mark for mark in _MARKS[era].finditer(words) if mark["era"]]
        start, end = marks[-1].span("era") if marks else (len(words), len(words))
        # Only what is marked as such after the last BC is of the common era.
        later = _counted(words[end:]) if _MARKS["CE"].search(words[end:].lstrip(" -")) else []
        found = [*(1 - year for year in _counted(_unmarked(words[:start]))), *later]
    else:
        found = _counted(_unmarked(words)) if era == "CE" else []
    if not found or min(found) < -9999 or max(found) > _LAST_YEAR:
        return UNKNOWN
    return min(found), max(found)


def _unmarked(words: str) -> str:
    """The c of BC and the v of v. Chr. are neither a century nor a numeral."""
    return re.sub(rf"(?<![a-z])(?:{_BEFORE}|{_COMMON})(?!\w)", " ", words)


def _counted(words: str) -> list[int]:
    """Its years, with the first and the last of each century or millennium."""
    numbers = list(_NUMBER.finditer(words))
    units = list(_UNIT.finditer(words))
    found = []
    for match in numbers:
        number = int(match[1].replace(",", "")) if match[1] else roman(match[2])
        # "c. 20" is about the year 20, and "20th c." a century.
        unit = next((each for each in units if each.start() >= match.end()), None)
        unit = unit or next((each for each in units if match[2] or len(each[0]) > 2), None)
        if unit and 0 < number < 40:
            length = 1000 if unit[1] else 100
            found += [(number - 1) * length + 1, number * length]
        elif match[1] and number:
            found += [number, number + 9] if re.search("0'?s$", match[0]) else [number]
    return found


def _converted(numbers: list[int], convert: Callable[[int], tuple[int, int]]) -> list[int]:
    """Cataloguers often add the Gregorian year, as in "1325 AH (1907)". Then that one counts."""
    spans = {number: convert(number) for number in numbers if number < 9000}
    given = [n for n in numbers if any(a - 1 <= n <= b + 1 for a, b in spans.values())]
    if given:
        return given
    found = [year for number in numbers for year in spans.get(number, (0,))]
    # A small number beside a large one is a day, or a year that was cut short.
    is_sound = found and min(found) > 0 and min(numbers) * 10 > max(numbers)
    return found if is_sound else []
