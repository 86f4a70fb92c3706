"""UTF-8 that was read in a code page and saved again, as the `>` of an older PowerShell does."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice

# Those of consoles, then those of editors. Of two that fit equally well, the first is taken.
CODE_PAGES = (
    *("cp850", "cp437", "cp852", "cp866", "cp857", "cp737", "cp775", "cp862"),
    *("cp1252", "latin-1", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "mac-roman"),
)
_SAMPLE_SIZE = 5000
_RUN = re.compile(r"[^\x00-\x7f]+")
_LETTERS_BEFORE, _LETTERS_AFTER = re.compile(r"[A-Za-z]*\Z"), re.compile("[A-Za-z]{0,20}")
_AFTER_A_WORD = "’”“‘»›…–—®™°²³¹·\xa0\xad"
# What sound text spells by chance is mostly outside these: everyday letters, signs and emoji.
_EVERYDAY = re.compile(
    "[\xa0-\u017f\u01a0-\u01b0\u0218-\u021b\u02b9-\u02bf\u0300-\u0328\u0386-\u03ce\u0400-\u0491"
    "\u0531-\u0587\u05b0-\u05ea\u060c-\u0669\u0900-\u0e5b\u10d0-\u10fa\u1e00-\u2027\u202f-\u22ff"
    "\u2500-\u27bf\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\ufeff-\uff5e\U0001f300-\U0001faff]+"
)


@dataclass(frozen=True)
class Garbling:
    """`word` is the first that shows it. `is_throughout` says that most letters are affected."""

    code_page: str
    line: int
    word: str
    meant: str
    is_throughout: bool


def find(text: str, pages: Sequence[str] = CODE_PAGES) -> Garbling | None:
    """Text is garbled if it spells UTF-8 in a code page, and makes no sense as it stands."""
    runs = [] if text.isascii() else list(islice(_RUN.finditer(text), _SAMPLE_SIZE))
    longer = [run for run in runs if len(run[0]) > 1]
    if not longer:
        return None
    best, found = (0, 0), None
    for page in pages:
        spelling = [run for run in longer if any(_signs(run, page))]
        telling = [run for run in spelling if all(_signs(run, page))]
        if telling and (score := (len(spelling), len(telling))) > best:
            before, after = _around(first := telling[0])
            best, found = (
                score,
                Garbling(
                    page,
                    text.count("\n", 0, first.start()) + 1,
                    before + first[0] + after,
                    before + _restored(first[0], page) + after,
                    2 * len(spelling) >= len(runs),
                ),
            )
    return found


def mended(text: str, page: str) -> str:
    """What was typed into the file afterwards stays as it is, and so does a sound file."""
    garbling = find(text, [page])
    if not garbling:
        return text

    suffice = any if garbling.is_throughout else all

    def mend(run: re.Match[str]) -> str:
        return _restored(run[0], page) if suffice(_signs(run, page)) else run[0]

    return _RUN.sub(mend, text).lstrip("\ufeff")


def _restored(run: str, page: str) -> str:
    """Empty unless the characters are the bytes of UTF-8."""
    table = _bytes_of(page)
    if run[0] not in table:
        return ""
    try:
        return bytes(table[char] for char in run).decode()
    except (KeyError, UnicodeDecodeError):
        return ""


@cache
def _bytes_of(page: str) -> dict[str, int]:
    """Windows reads a byte that the page lacks as the character with that number."""
    return {bytes([n]).decode(page, "ignore") or chr(n): n for n in range(0x80, 0x100)}


def _signs(run: re.Match[str], page: str) -> tuple[bool, bool]:
    """Whether it spells everyday characters, and whether it is no word as it stands."""
    restored = _restored(run[0], page)
    return bool(_EVERYDAY.fullmatch(restored)), bool(restored) and not _is_a_word(run)


def _is_a_word(run: re.Match[str]) -> bool:
    """Whether it could be meant as it stands, as `CAFÉ®` or `чай` could."""
    before, after = _around(run)
    # These two begin every garbled letter and sign of western Europe.
    if (run[0][0] in "ÃÂ" and not before) or (run[0][0] == "Ã" and run[0][1].isalpha()):
        return False
    parts = re.split(f"[{_AFTER_A_WORD}]+", before + run[0] + after)
    return bool(parts[0]) and all(
        part.isalpha() and (part.islower() or part.replace("ß", "").isupper() or part.istitle())
        for part in filter(None, parts)
    )


def _around(run: re.Match[str]) -> tuple[str, str]:
    before = _LETTERS_BEFORE.search(run.string[max(run.start() - 20, 0) : run.start()])
    after = _LETTERS_AFTER.match(run.string, run.end())
    assert before and after
    return before[0], after[0]
