"""The bullets and numbers before the labels of an outline, and the depths that they give."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from vocab_tool.formats.sheets import codes
from vocab_tool.formats.sheets.nesting import steps
from vocab_tool.messages import Message, Option
from vocab_tool.model.notations import ROMAN
from vocab_tool.model.wording import quoted

_BULLET = re.compile(r"([-*+–—]+|\.+(?: \.)*)(?:\s+|$)|[•◦▪▫■□●○‣⁃·§\uf0a7\uf0b7]\s*")
_TIGHT_BULLET = re.compile(r"([-*]+)(?=[^\s*-])")
_COUNTER = re.compile(r"(\(?)([0-9]{1,4}|([a-zA-Z])\3?|[ivx]{1,6}|[IVX]{1,6})([.)])\s+")
_NUMBERED = re.compile(r"([A-Z]?[0-9]+(?:\.[0-9]+)*|[A-Z](?:\.[0-9]+)*)\.?\s+(\S.*)")
_CODE = re.compile(r"`([^`]+)` +(.*)")


@dataclass
class Line:
    number: int
    indent: int
    text: str
    # How many marks the bullet has, as in `--` or `***`.
    bullets: int = 0
    heading: int = 0
    code: str = ""
    # The kind of its bullet or counter, such as `•`, `1.` or `a)`.
    style: str = ""
    # The labels that it refers to.
    see: tuple[str, ...] = ()
    see_also: tuple[str, ...] = ()


def is_marked(line: Line) -> bool:
    return any(pattern.match(line.text) for pattern in (_BULLET, _COUNTER, _NUMBERED))


def above_the_codes(lines: Sequence[Line]) -> int:
    """How many lines at the top have no code, if those below all have one."""
    sample = [x for x in lines[:200] if x.indent <= lines[0].indent and not x.text[0].islower()]
    found = [code for code, _ in codes.split_off([line.text for line in sample])]
    n = next((at for at, code in enumerate(found[:5]) if code), 0)
    is_plain = sample[: n + 1] == lines[: n + 1] and not any(map(is_marked, lines[:n]))
    is_plain &= not any(line.heading > 1 for line in lines[:n])
    if not (n and is_plain and all(found[n:])):
        return 0
    below = [code for code, _ in codes.split_off([line.text for line in lines[n:200]])]
    return n if codes.nestings(below).plain.links else 0


def title_remark(title: str) -> str:
    opening = f"{quoted(title)} was taken for its title. If it is a concept, add "
    return Message(opening, Option("header_row", "0"), ".")


def take_markers(lines: Sequence[Line], *, ours: bool) -> None:
    """Part bullets and numbers from the labels. One "-isms" or "19. Jahrhundert" is a label."""
    tight = sum(bool(_TIGHT_BULLET.match(x.text)) and x.text[-1] != "*" for x in lines)
    dotted = sum(line.text.startswith(". ") for line in lines)
    for line in lines:
        bullet = _BULLET.match(line.text) or (
            2 * tight > len(lines) and _TIGHT_BULLET.match(line.text)
        )
        if bullet and (dotted or line.text[0] != "."):
            line.style = "" if bullet[1] else line.text[0]
            line.bullets = len((bullet[1] or "-").replace(" ", ""))
            line.text = line.text[bullet.end() :]
    if not ours:
        _take_codes(lines)
    _take_counters([line for line in lines if not (line.bullets or line.code)])
    for line in lines:
        if coded := _CODE.fullmatch(line.text):
            line.code, line.text = coded[1], coded[2]


def _take_codes(lines: Sequence[Line]) -> None:
    """Codes are taken where they nest, or where each line of an indented text has its own."""
    split = codes.split_off([line.text for line in lines])
    pairs = zip(lines, split, strict=True)
    coded = [(line, code, rest) for line, (code, rest) in pairs if code and code[-1] != ")"]
    found = [code for _, code, _ in coded]
    counters = sum(bool(_COUNTER.match(line.text)) for line, _, _ in coded)
    margin = max((line.indent for line, _, _ in coded), default=0)
    # What is indented further, or has a counter, belongs to the line above it.
    peers = sum(x.indent <= margin and not _COUNTER.match(x.text) for x in lines) + counters
    if len(coded) < 0.7 * peers or counters > 0.9 * len(coded):
        return
    nestings = codes.nestings(found)
    is_indented = len(set(found)) == len(lines) and len({x.indent for x in lines}) > 1
    if nestings.plain.links or (nestings.in_doubt and nestings.decimal.links) or is_indented:
        is_flush_right = len({line.indent + len(code) for line, code, _ in coded}) == 1
        for line, code, rest in coded:
            line.code, line.text = code, rest
            line.indent = 0 if is_flush_right else line.indent


def _take_counters(lines: Sequence[Line]) -> None:
    """A counter begins a series or goes on with one. That tells the numeral I. from the letter."""
    series: dict[str, int] = {}
    counted = []
    for line in lines:
        if not (found := _COUNTER.match(line.text)):
            continue
        readings = {f"{found[1]}{first}{found[4]}": n for first, n in _readings(found[2]).items()}
        following = [
            style for style in reversed(series) if readings.get(style, 0) == series[style] + 1
        ]
        beginning = [style for style, n in readings.items() if n == 1]
        # Lines get deleted, and not every list is renumbered.
        later = [style for style in reversed(series) if style in readings and style != "A."]
        if style := next(iter(following + beginning + later), ""):
            series.pop(style, None)
            series[style] = readings[style]
            counted.append((line, style, found.end()))
    if len(counted) < 2:
        return
    for line, style, end in counted:
        line.text, line.bullets, line.style = line.text[end:], 1, style


def _readings(counter: str) -> dict[str, int]:
    """Its number in each series that it can belong to, by the first counter of that series."""
    if counter.isdigit():
        return {"1": int(counter)}
    lower, found = counter.lower(), {}
    if counter.upper() in ROMAN:
        found["i"] = ROMAN.index(counter.upper()) + 1
    if len(set(lower)) == 1:
        found["a" * len(lower)] = ord(lower[0]) - ord("a") + 1
    return {first.upper() if counter.isupper() else first: n for first, n in found.items()}


def depths_of(lines: Sequence[Line]) -> list[int]:
    """Headings come above all else, and a bullet is under the plain line that it follows."""
    body = [line for line in lines if not line.heading]
    depth = dict(zip((x.number for x in body), steps([x.indent for x in body]), strict=True))
    if not any(depth.values()):
        depth = _by_style(lines)
    widest = max((line.bullets for line in lines), default=0) + 1
    return [x.heading or 10 + depth[x.number] * widest + x.bullets for x in lines]


def _by_style(lines: Sequence[Line]) -> dict[int, int]:
    """Text from a word processor loses its indents, but each level has its own kind of marker."""
    trail: list[str] = []
    depths = {}
    for line in lines:
        if line.heading or not line.bullets:
            trail = []
        else:
            trail = [*takewhile(line.style.__ne__, trail), line.style]
        depths[line.number] = len(trail)
    return depths
