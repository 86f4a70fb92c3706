"""Codes such as 1.2, 012, A00-B99 or 03110000-5: what is one, and which lies under which."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from vocab_tool.formats.sheets import padding
from vocab_tool.model.notations import ROMAN

_LONGEST = 60
# A part of a code is a run of digits or of letters.
_PART = re.compile(r"[0-9]+|[^\W\d_]+")
# A word or a prefix that may stand before a code.
_RANK = re.compile(
    r"(?i:(?:sub|unter|haupt|sous-)?(?:se[ckz]+t?i[oó]ne?|divisi[oó]ne?|gr[ou]+p+[eo]?|[ck]las+e?"
    r"|cha?pi?t[er]+|[ck]ap[ií]t[eou]lo?|part[ie]*|teil|abschnitt|abteilung)) (?=[0-9A-Z.]+\b)"
    r"|[a-z]{2,12}:(?=[0-9])"
)
_ENCLOSED = re.compile(r"(?P<label>.*\S) [(\[](?P<code>[^()\[\]]{1,30})[)\]]")
_WORD = re.compile(r"[^\W\d_]+")
_BRACKETED = re.compile(r"(?<=\w)\([^()]*\)")
_ORDINAL = re.compile(r"[0-9](st|nd|rd|th|er|ème)\b")
_MARKED_OFF = re.compile(r"(.{1,60}?)(?:\s?[|\t\n=;]\s*|\s[-–—:]\s+|:\s+|\s{2,})(\S.*)", re.DOTALL)
_RANGE = re.compile(r"{0} ?[-–/] ?{0}".format(r"((?:[A-Z]|[A-Z]{1,3} )?[0-9][0-9A-Z.]*)"))
_CHECK_DIGIT = re.compile(r"[0-9]{6,}-[0-9]")
_FILLER = re.compile(r"(?<=[0-9A-W])[-.]?(xx+|XX+)$")
_ZERO_PARTS = re.compile(r"([-. /]0+){1,9}$")
# For each code, the position of its parent.
Parents = list[int | None]


class Nesting(NamedTuple):
    """`strays` are the positions of codes that should have a parent or children, and have none."""

    parents: Parents
    strays: list[int]

    @property
    def links(self) -> int:
        return sum(parent is not None for parent in self.parents)


class Nestings(NamedTuple):
    """1.11 is the eleventh under 1, or the first under 1.1. `decimal` leans to the latter."""

    plain: Nesting
    decimal: Nesting
    in_doubt: bool


def is_code(text: str) -> bool:
    if not text or len(text) > _LONGEST or _ORDINAL.search(text):
        return False
    bare = _BRACKETED.sub("", _without_rank(text))
    words = _WORD.findall(bare)
    if any(map(str.isdigit, bare)):
        return all(len(w) <= (6 if w.isupper() else 3 if w.isascii() else 1) for w in words)
    short = (w in ROMAN or len(w) <= (5 if w.isupper() else 2 if w.isascii() else 0) for w in words)
    return bool(words) and " " not in bare and all(short)


def _without_rank(code: str) -> str:
    return code[found.end() :] if (found := _RANK.match(code)) else code


def split_off(texts: Sequence[str]) -> list[tuple[str, str]]:
    """Each text as its code, which may be empty, and the rest."""
    ends = [x for text in texts if (x := _ENCLOSED.fullmatch(text[:500])) and is_code(x["code"])]
    if len(ends) == len(texts):
        return [(end["code"], end["label"]) for end in ends]
    bare = [_without_rank(text) for text in texts]
    pairs = zip(texts, bare, _leading(bare), strict=True)
    return [
        (text.removesuffix(rest) + code, label) if code else ("", text)
        for text, rest, (code, label) in pairs
    ]


def _leading(texts: Sequence[str]) -> list[tuple[str, str]]:
    words = [text.split(maxsplit=12)[:-1] for text in texts]
    # A short word such as Bio is part of the codes where it stands before many numbers.
    before = Counter(x[0] for x in words if x[1:] and len(x[0]) < 4 and x[1][0].isdigit())

    def may_lead(word: str) -> bool:
        is_plain = word.isupper() or not word.isalpha() or len(word) == 1
        return before[word] > 2 or (is_plain and is_code(word))

    leads = [list(takewhile(may_lead, each)) for each in words]
    leads = [[word.rstrip(":") for word in lead] for lead in leads]
    shared = Counter(tuple(lead[:n]) for lead in leads for n in range(1, len(lead) + 1))
    least = min((len(lead) for lead in leads if lead), default=1)
    found = []
    for text, lead in zip(texts, leads, strict=True):
        # A further word is part of the code only while the code is not yet unique.
        unique = (n for n in range(least, len(lead)) if shared[tuple(lead[:n])] == 1)
        n = next(unique, len(lead))
        code, rest = " ".join(lead[:n]), text.split(maxsplit=n)[-1] if n else text
        marked = _MARKED_OFF.fullmatch(text)
        if marked and is_code(marked[1].strip()) and len(marked[1].split()) <= max(n, 1):
            code, rest = marked[1].strip(), marked[2]
        found.append((code.rstrip(".:"), rest))
    return found


def nestings(codes: Sequence[str]) -> Nestings:
    """A parent's code begins its children's, or is a range around them, or heads them."""
    keys = _keys(codes)
    ranges = _ranges(keys)
    verdicts = _verdicts([key for key in keys if key not in ranges], ranges)
    in_doubt = None in verdicts.values()
    plain = _nested(keys, ranges, lambda part: bool(verdicts.get(part)))
    decimal = _nested(keys, ranges, lambda part: not in_doubt or verdicts.get(part) is not False)
    short = [_ZERO_PARTS.sub("", key) for key in keys]
    if not ranges and not plain.links and short != keys and padding.unpadded(keys)[1] is not True:
        return nestings(short)
    if not (ranges or in_doubt):
        padded, verdict = _by_padding(keys, plain)
        if padded.links > plain.links and (verdict is not False or not plain.links):
            plain, decimal, in_doubt = padded if verdict else plain, padded, verdict is None
    return Nestings(_headed(keys, plain), _headed(keys, decimal), in_doubt)


def _keys(codes: Sequence[str]) -> list[str]:
    keys = [" ".join(code[:2000].split()).rstrip(".") for code in codes]
    bare = [_without_rank(key) for key in keys]
    # Part 1 and Chapter 1 are told apart by their words.
    keys = bare if len(set(bare)) == len(set(keys)) else keys
    if all(_CHECK_DIGIT.fullmatch(key) for key in keys if key):
        return [key[:-2] for key in keys]
    return [_FILLER.sub("", key) for key in keys]


def _ranges(keys: Sequence[str]) -> dict[str, tuple[str, str]]:
    """01-09 is a range, unless it follows 01, or other dashes part what is no range."""
    found, seen = {}, set()
    for key in keys:
        if (ends := _RANGE.fullmatch(key)) and key not in seen:
            low, high = ends[1], ends[2]
            if len(low) != len(high) or low > high or low in seen:
                return {}
            found[key] = low, high
        seen.add(key)
    others = [key for key in keys if key not in found]
    useful = len(found) < 2000 and any(_around(key, found) for key in others)
    return found if useful else {}


def _around(key: str, ranges: dict[str, tuple[str, str]]) -> str:
    """The narrowest range that holds a code or another range."""
    first, last = ranges.get(key, (key, key))
    holding = [
        name
        for name, (low, high) in ranges.items()
        if name != key and len(first) >= len(low) and low <= first and last[: len(high)] <= high
    ]
    holding.sort(key=lambda name: ranges[name][1])
    return max(holding, key=lambda name: ranges[name][0], default="")


def _verdicts(keys: Sequence[str], ranges: dict[str, tuple[str, str]]) -> dict[int, bool | None]:
    """For the first, second, … part of the codes: whether each of its signs is a level."""
    groups: dict[int, dict[tuple[str, bool], list[str]]] = defaultdict(lambda: defaultdict(list))
    for key in dict.fromkeys(keys):
        if parts := list(_PART.finditer(key)):
            last = parts[-1]
            groups[len(parts) - 1][key[: last.start()], last[0].isdigit()].append(last[0])
    return {
        part: _is_decimal(list(found.values()), first=not part, lenient=bool(ranges))
        for part, found in groups.items()
    }


def _is_decimal(groups: Sequence[Sequence[str]], *, first: bool, lenient: bool) -> bool | None:
    """Each group holds the endings of codes that are the same up to there. None is doubt."""
    eldest: list[tuple[str, str, Collection[str]]] = []
    longer = nested = 0
    groups = [g for g in groups if not set(g) <= set(ROMAN) and max(map(len, g)) < _LONGEST]
    for group in groups:
        known, shortest, children = set(group), min(map(len, group)), {}
        for value in sorted((v for v in group if len(v) > shortest), reverse=True):
            starts = (value[:cut] for cut in range(len(value) - 1, 0, -1))
            longer += 1
            if parent := next((start for start in starts if start in known), ""):
                children[parent] = value
                nested += 1
        eldest += ((parent, child, known) for parent, child in children.items())
    if not nested or (nested < 0.6 * longer and not lenient):
        return False
    pairs = [pair for group in groups for pair in pairwise(group)]
    follow = sum(a > b for a, b in pairs) <= len(pairs) // 20
    if not any(child.isdecimal() for _, child, _ in eldest):
        return True if follow or nested == longer > 2 else None
    eldest = [each for each in eldest if each[1].isdecimal()]
    if any(child[0] == "0" for _, child, _ in eldest):
        return True
    # Where the numbers simply count, 9 comes before 10, and 19 before 20.
    counting = sum(str(int(child) - 1) in known for _, child, known in eldest) / len(eldest)
    several = len(eldest) > 1
    ones = 2 * sum(child[-1] == "1" for _, child, _ in eldest) > len(eldest)
    if follow and any(len(a) > len(b) for a, b in pairs):
        if counting == 1:
            return None if first else False
        return True if first or ones or not counting or (several and counting < 0.5) else None
    if counting >= 0.5:
        return False
    wide = all(len(child) > len(parent) + 1 for parent, child, _ in eldest)
    if nested == longer and ((ones and (follow or several)) or (wide and several)):
        return True
    is_round = all(child[-1] == "0" for _, child, _ in eldest)
    return None if ones or several or (follow and (first or not is_round)) else False


def _nested(
    keys: Sequence[str], ranges: dict[str, tuple[str, str]], is_decimal: Callable[[int], bool]
) -> Nesting:
    # Where a code is there twice, the one above is meant.
    place = {key: at for at, key in reversed(list(enumerate(keys))) if key}
    parents: Parents = []
    sizes = {}
    for at, key in enumerate(keys):
        # A range such as AA 100 - AA 199 lies under its letters.
        letters = ranges[key][0].rpartition(" ")[0] + " " if key in ranges else key
        cuts = _cuts(letters, is_decimal)
        start = next((key[:cut] for cut in reversed(cuts) if key[:cut] in place), "")
        around = _around(key, ranges)
        if not start or (around and len(ranges[around][0]) > len(start)):
            start = around
        parents.append(place[start] if start else None)
        place[key] = at
        if key and not start and key not in ranges:
            sizes[at] = _kind(key), len(cuts)
    least = dict(sorted(sizes.values(), reverse=True))
    return Nesting(parents, [at for at, (kind, size) in sizes.items() if size > least[kind]])


def _cuts(key: str, is_decimal: Callable[[int], bool]) -> list[int]:
    """The lengths that the code of a parent can have."""
    inside = {
        cut
        for number, part in enumerate(_PART.finditer(key))
        if not is_decimal(number)
        for cut in range(part.start() + 1, part.end())
    }
    return [cut for cut in range(1, len(key)) if cut not in inside]


def _by_padding(keys: Sequence[str], nesting: Nesting) -> tuple[Nesting, bool | None]:
    """The codes on top may nest in turn, as 510 lies under 500, with 510.1 under it."""
    tops = [at for at, parent in enumerate(nesting.parents) if parent is None]
    unpadded, verdict = padding.unpadded([keys[at] for at in tops])
    parents = list(nesting.parents)
    for at, above in zip(tops, _nested(unpadded, {}, lambda _: True).parents, strict=True):
        parents[at] = None if above is None else tops[above]
    if 4 * nesting.links > len(keys) and verdict is not False:
        # Where longer codes already show the levels, 10 and 11 are most likely siblings.
        steps = {sum(map(str.isdigit, key)) for key in unpadded} - {0}
        verdict = verdict if len(steps) > 2 else None if max(steps, default=0) > 2 else False
    return Nesting(parents, []), verdict


def _kind(key: str) -> str:
    """What a code begins with: a number, a capital, a small letter, or a word as in Part 1."""
    if word := re.match(r"[^\W\d_]{4,} ", key):
        return word[0]
    start = re.match(r"([^\W\d_]*)([0-9]?)", key.lstrip("("))
    letters, digit = start.groups() if start else ("", "")
    return ("A" if letters[:1].isupper() else "a" if letters else "") + ("9" if digit else "")


def _headed(keys: Sequence[str], nesting: Nesting) -> Nesting:
    """Codes of another kind, such as the letters over 01, 02, …, head the rows that follow them."""
    tops = [at for at, parent in enumerate(nesting.parents) if parent is None]
    kinds = {at: _kind(keys[at]) for at in tops}
    numerals = iter(ROMAN if "II" in keys else ())
    numeral = next(numerals, None)
    for at in tops:
        if keys[at] == numeral:
            kinds[at], numeral = "I", next(numerals, None)
    # Rows without a code head the others only if the first row is one of them.
    uncoded = [at for at in tops if not keys[at] and keys[0]]
    tops = [at for at in tops if keys[at] or not keys[0]]
    order = list(dict.fromkeys(kinds[at] for at in tops))
    nesting = nesting._replace(strays=nesting.strays + uncoded)
    if len(order) < 2:
        return nesting
    parents, trail = list(nesting.parents), list[int]()
    is_regular = True
    for at in tops:
        depth = order.index(kinds[at])
        is_regular &= depth <= len(trail)
        trail[depth:] = [at]
        parents[at] = trail[-2] if len(trail) > 1 else None
    had_children, has_children = set(nesting.parents), set(parents)
    heads = [at for at in tops if kinds[at] != order[-1]]
    first = [keys[at] for at in heads if kinds[at] == order[0] and keys[at]]
    idle = [at for at in heads if at not in has_children]
    if (
        is_regular
        and 5 * len(had_children.intersection(heads)) < len(heads)
        and len(set(first)) == len(first)
        and (nesting.links or len(heads) - len(idle) > 1)
    ):
        return Nesting(parents, nesting.strays + (idle if 2 * len(idle) >= len(heads) else []))
    every = Counter(kinds[at] for at in tops)
    busy = Counter(kinds[at] for at in tops if at in had_children)
    unplaced = [at for at in tops if 10 * busy[kinds[at]] < every[kinds[at]]]
    return Nesting(nesting.parents, sorted({*nesting.strays, *unplaced}))
