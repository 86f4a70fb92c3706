"""How values stand in a cell, and what a spreadsheet program does to them."""

import re
from collections.abc import Iterable

from vocab_tool.model.labels import caseless

LONGEST = 32_767
_UNPRINTABLE = re.compile("[\x00-\x09\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = re.compile(r"[;|]|\\(?=[;|\\]|$)")
_ESCAPED = re.compile(r"\\([;|\\])")
_PIECE = r"(?:\\[;|\\]|[^{}])+"
_BAR = re.compile(r"(?<!\\)\|")
ANY_SEPARATOR = ";|\n"
# What people type into a cell to say that it is empty.
DASHES = ("-", "–", "—")
_NO_PARENT = re.compile(r"[-–—]|0|-1|none|null|n/?a|root|top|keine|aucun", re.IGNORECASE)
_TYPEWRITTEN = str.maketrans("’‘ʼ´`“”„‐‑–—", "'''''\"\"\"----")
# A byte-order mark of UTF-8, read as a Western code page.
GARBLED_MARK = "ï»¿"
_BYTES = {bytes([n]).decode("cp1252", "ignore") or chr(n): n for n in range(128, 256)}
_BYTES |= {chr(n): n for n in range(128, 160)}
_FOLLOWING = "[" + "".join(char for char, n in _BYTES.items() if n < 0xC0) + "]"
_GARBLED = re.compile(f"[Â-ß]{_FOLLOWING}|[à-ï]{_FOLLOWING}{{2}}|[ð-ô]{_FOLLOWING}{{3}}")
_NUMBER = re.compile(r"[0-9][0-9.,]{0,40}([eE][-+]?[0-9]{1,3})?")
_LIKE_A_DATE = re.compile(r"[0-9]{1,4}([-./][0-9]{1,4}){1,2}\.?")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d|\d\d?[-./]\d\d?[-./]\d{4}|\d\d/\d\d/\d\d"
    r"|\d\d?[-. ]+[^\W\d]{3,5}\.?|[^\W\d]{3,5}[-. ]+\d\d"
)


def tidy(text: str, *, one_line: bool) -> str:
    """The text as a cell can hold it and gives it back."""
    if not text.isprintable():
        text = _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n"))
        text = re.sub(r"^[\s\u200b\ufeff]+", "", text)
        text = re.sub(r"^[\s\u200b\ufeff]+", "", text[::-1])[::-1]
    return " ".join(text.split()) if one_line else text.strip()


def comparable(name: str) -> str:
    """Without the differences that a reader does not see, or that autocorrection makes."""
    return caseless(name).translate(_TYPEWRITTEN)


def means_no_parent(name: str) -> bool:
    """Whether it is what people write for the parent of a top concept."""
    return _NO_PARENT.fullmatch(name) is not None


def joined(values: Iterable[str]) -> list[str]:
    """As many cells as the values need, which is nearly always one."""
    cells: list[str] = []
    for value in values:
        text = _SPECIAL.sub(r"\\\g<0>", value)
        if cells and len(cells[-1]) + len(text) + 3 < LONGEST:
            cells[-1] += "; " + text
        else:
            cells.append(text)
    return cells


def usual_separator(cells: Iterable[str]) -> str:
    """In a column that uses bars, a semicolon is text."""
    return "|\n" if any(map(_BAR.search, cells)) else ANY_SEPARATOR


def split(cell: str, separator: str) -> list[str]:
    """A backslash keeps one of the usual separators as text."""
    if separator in (ANY_SEPARATOR, "|\n"):
        pieces = [_ESCAPED.sub(r"\1", x) for x in re.findall(_PIECE.format(separator), cell)]
    else:
        pieces = cell.split(separator)
    return [piece for piece in map(str.strip, pieces) if piece]


def ungarbled(text: str) -> str:
    """BÃ¼hne as Bühne. What was typed in afterwards is sound, and stays."""
    return _GARBLED.sub(_decoded, text)


def is_spoilt(old: str, new: str) -> bool:
    """Whether the program may have made the one of the other: 7 of 007, or ?ód? of Łódź."""
    if old == new:
        return False
    if _NUMBER.fullmatch(old) and _NUMBER.fullmatch(new) and _values(old) & _values(new):
        return True
    if _LIKE_A_DATE.fullmatch(old) and _DATE.fullmatch(new):
        # The name of a month stands for one of the numbers.
        named = 1 if any(map(str.isalpha, new)) else 0
        return len(_parts(old) - _parts(new)) <= named
    if old.lower() in ("true", "false"):
        return new == old.upper()
    return not old.isascii() and (_has_question_marks(old, new) or _has_lost_bytes(old, new))


def _decoded(found: re.Match[str]) -> str:
    try:
        return bytes(_BYTES[char] for char in found[0]).decode()
    except UnicodeDecodeError:
        return found[0]


def _has_question_marks(old: str, new: str) -> bool:
    if len(old) != len(new) or new.count("?") <= old.count("?"):
        return False
    return all(a == b or not a.isascii() for a, b in zip(old, new, strict=True))


def _has_lost_bytes(old: str, new: str) -> bool:
    """The Western code page has no letter for five bytes, so garbling can drop them."""
    left = ungarbled(old.encode(errors="replace").decode("cp1252", "ignore"))
    return left != old and _visible(left) == _visible(new)


def _visible(text: str) -> str:
    return "".join(char for char in text if char.isprintable() and char != " ")


def _values(number: str) -> set[str]:
    """With a decimal point or a decimal comma, to the 15 digits that programs keep."""
    values = set()
    for point, grouping in (".,", ",."):
        grouped = re.match(rf"[1-9]\d{{0,2}}(\{grouping}\d{{3}})+(?![\d{grouping}])", number)
        try:
            value = float((number.replace(grouping, "") if grouped else number).replace(point, "."))
        except ValueError:
            continue
        values.add(f"{value:.15g}")
    return values


def _parts(date: str) -> set[int]:
    return {int(digits) % 100 for digits in re.findall(r"\d+", date)}
