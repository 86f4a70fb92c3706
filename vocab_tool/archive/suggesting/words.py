"""The words of a text, and the forms by which they are compared."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from threading import Lock
from typing import NamedTuple

from vocab_tool.model.labels import plain

# Thai, Lao, Tibetan, Myanmar, Khmer, kana and Han, which put no spaces between words.
_UNSPACED = "\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff"
# Vowel signs and accents, which Unicode does not count as letters.
_MARKS = "\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u064b-\u065f\u0900-\u0963\u0966-\u0dff"
_WORD = re.compile(f"[{_UNSPACED}]|(?:[^\\W_{_UNSPACED}]+|[{_MARKS}])+")
# Languages that Snowball has no stemmer for, and a close one that it has.
_STEMMED_AS = {"nb": "no", "nn": "no", "bs": "sr", "hr": "sr", "sk": "cs", "gl": "pt", "ms": "id"}
WITH_COMPOUNDS = frozenset({"de", "nl", "sv", "da", "nb", "nn", "is", "fi", "et", "hu"})
# Endings that are also words: a Landschaft is no shaft, and no compound of Land.
_SUFFIXES = frozenset({"schaft", "schaften", "bar", "los", "lose", "losen", "sam", "tum"})
_ENDING = re.compile("[eisy]*(?:ed|ings?)?$")
_SHORTEST_PART, _SHORTEST_MIDDLE, _SHORTEST_REST = 4, 6, 3
_LONGEST_WORD = 60
_TERM_LENGTH = 6
_GRAM_LENGTH = 4


class Word(NamedTuple):
    text: str
    start: int
    end: int


def normal(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def words(text: str) -> list[Word]:
    """In a script without spaces each character is a word, so a label matches anywhere."""
    return [Word(match[0], *match.span()) for match in _WORD.finditer(text)]


def plain_words(text: str) -> list[str]:
    return _WORD.findall(plain(text))


def terms(text: str) -> list[str]:
    """The beginnings of its words, each once. They compare records as well as stems do, and need
    no language."""
    return list(dict.fromkeys([word[:_TERM_LENGTH] for word in plain_words(text)]))


def grams(word: str) -> list[str]:
    """Its runs of four letters, with a space before and after it."""
    padded = f" {word} "
    starts = range(max(len(padded) - _GRAM_LENGTH + 1, 1))
    return [padded[start : start + _GRAM_LENGTH] for start in starts]


@lru_cache(maxsize=300_000)
def forms(word: str, language: str) -> frozenset[str]:
    """The word and its stem, without case and accents."""
    spelt = plain(word)
    if not 2 < len(word) <= _LONGEST_WORD:
        return frozenset([spelt])
    small = word.lower()
    stem = _stemmer(language)(_as_man(small) if language == "en" else small)
    return frozenset([spelt] if stem == small else [spelt, plain(stem)])


def is_derived(word: str, other: str, language: str) -> bool:
    """Of two plain words with one stem, whether they are two words, as office and officer are.
    Only the English stemmer cuts that deep as a rule."""
    if language != "en":
        return False
    return len({_ENDING.sub("", _as_man(each)) for each in (word, other)}) > 1


def parts(word: str, language: str) -> Iterator[tuple[str, int, int]]:
    """What may be a word inside a compound, with where it starts and ends. There is no dictionary
    to ask, so short ones count only at either end."""
    if language not in WITH_COMPOUNDS or len(word) > _LONGEST_WORD or not word.isalpha():
        return
    whole, stem = plain(word), min(forms(word, language), key=len)
    cuts = range(_SHORTEST_REST, len(stem) - _SHORTEST_REST + 1)
    for cut in (cut for cut in cuts if whole[cut:] not in _SUFFIXES):
        if cut >= _SHORTEST_PART:
            yield whole[:cut], 0, cut
        tails = {whole[cut:], stem[cut:]}
        yield from ((tail, cut, len(whole)) for tail in tails if len(tail) >= _SHORTEST_PART)
        yield from ((whole[cut:end], cut, end) for end in cuts if end - cut >= _SHORTEST_MIDDLE)


def without_ending(word: str) -> str:
    """What a plain word keeps inside a compound."""
    return word.removesuffix("en") if word.endswith("en") else word[:-1]


def stemmer_version() -> str:
    import Stemmer

    return str(Stemmer.version())


def _as_man(word: str) -> str:
    return f"{word[:-2]}an" if word.endswith("men") else word


@cache
def _stemmer(language: str) -> Callable[[str], str]:
    import Stemmer

    try:
        stemmer, lock = Stemmer.Stemmer(_STEMMED_AS.get(language, language), 0), Lock()
    except KeyError:
        return str

    def stem(word: str) -> str:
        with lock:  # a stemmer has state, and the editor has threads
            return str(stemmer.stemWord(word))

    return stem
