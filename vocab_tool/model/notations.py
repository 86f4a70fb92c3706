"""How the notations of siblings count, and so which one comes next."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

_COUNTED = re.compile(r"(.*?)([0-9]{1,12}|[A-Z]+|[a-z])([\W_]*)")
_ROUND = re.compile(r"[125]0*")
_UNITS = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
# I to XXXIX.
ROMAN = ["X" * (number // 10) + _UNITS[number % 10] for number in range(1, 40)]
_ALPHABETS = {
    "I": ["", *ROMAN],
    "A": ["", *"ABCDEFGHIJKLMNOPQRSTUVWXYZ"],
    "a": ["", *"abcdefghijklmnopqrstuvwxyz"],
}


class Style(NamedTuple):
    """After the parent's notation come `lead`, a count and `tail`. `alphabet` is 1, A, a or I."""

    lead: str = ""
    alphabet: str = "1"
    width: int = 1
    tail: str = ""
    first: int = 1
    step: int = 1

    def code(self, stem: str, number: int) -> str | None:
        """None past the end of the alphabet."""
        count = str(number).zfill(self.width)
        if self.alphabet in _ALPHABETS:
            count = "".join(_ALPHABETS[self.alphabet][number : number + 1])
        return f"{stem}{self.lead}{count}{self.tail}" if count else None

    def overflows(self, stem: str, number: int) -> bool:
        """With nothing between them, 1 and 10 would read as 11 and 0."""
        return (stem + self.lead)[-1:].isdigit() and len(str(number)) > self.width


def extends(code: str, stem: str) -> bool:
    return code.startswith(stem) and code != stem


def counting(stem: str, codes: Sequence[str]) -> tuple[Style, list[int]] | None:
    """The style of most of the notations under a stem, and their numbers."""
    groups: dict[tuple[str, str, str], list[str]] = {}
    for code in sorted(set(codes)):
        if extends(code, stem) and (found := _COUNTED.fullmatch(code[len(stem) :])):
            alphabet = "1" if found[2].isdigit() else "A" if found[2].isupper() else "a"
            groups.setdefault((found[1], alphabet, found[3]), []).append(found[2])
    if not groups:
        return None
    (lead, alphabet, tail), counts = max(groups.items(), key=lambda group: len(group[1]))
    alphabet = "I" if set(counts) <= set(ROMAN) else alphabet
    known = _ALPHABETS.get(alphabet)
    if known and not set(counts) <= set(known):
        return None
    numbers = sorted(set(map(known.index if known else int, counts)))
    gaps = Counter(later - earlier for earlier, later in pairwise(numbers))
    step = min(gaps, key=lambda gap: (-gaps[gap], gap), default=1 if numbers[0] % 10 else 10)
    step = step if numbers[-1] and not known else 1
    if not _ROUND.fullmatch(str(step)) or any((x - numbers[0]) % step for x in numbers[:-1]):
        step = 1
    first = step if 0 < numbers[0] <= 3 * step else numbers[0]
    return Style(lead, alphabet, min(map(len, counts)), tail, first, step), numbers


def following(stem: str, codes: Sequence[str]) -> str | None:
    """The notation after those of the siblings. `stem` is that of their parent, if it has one."""
    is_below = sum(extends(code, stem) for code in codes) * 2 > len(codes)
    start = stem if is_below else ""
    found = counting(start, codes)
    if not found or len(found[1]) * 2 <= len(codes):
        return None
    style, numbers = found
    # A last class like 9 or 99 is for "other", and new ones go before it.
    if len(numbers) > 1 and re.fullmatch("9+0*", str(numbers[-1])):
        numbers = numbers[:-1] if numbers[-1] - numbers[-2] > style.step else numbers
    steady = sum(b - a == style.step for a, b in pairwise(numbers)) * 2 >= len(numbers) - 1
    # Codes that owe nothing to a parent may be names, like those of countries.
    if not start and not (steady and (len(numbers) > 1 or numbers[0] <= style.step)):
        return None
    number = numbers[-1] + style.step
    code = None if style.overflows(start, number) else style.code(start, number)
    alike = takewhile(lambda chars: len(set(chars)) == 1, zip(stem, *codes, strict=False))
    shared = "".join(chars[0] for chars in alike)
    return code if code and (is_below or code.startswith(shared)) else None
