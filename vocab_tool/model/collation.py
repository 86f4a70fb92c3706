"""Each language's alphabet, from CLDR. This is the one module that calls ICU, which is an extra.

Only views may depend on it: the files of a workspace are the same with and without.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, cast

from vocab_tool.model.languages import own_name, primary

# Languages that file a letter with an accent under the bare letter, and have no letter of two
# signs. For them the order without ICU is right.
PLAIN_ALPHABETS = frozenset(
    {"af", "ca", "de", "en", "fr", "ga", "id", "it", "la", "lb", "ms", "nl", "pt", "rm", "sw"}
)


def key(lang: str) -> Callable[[str], bytes] | None:
    """What sorts texts as the language does. None without ICU."""
    if _icu() is None:
        return None
    return cast(Callable[[str], bytes], _collator(lang).getSortKey)


def letter(text: str, lang: str) -> str | None:
    """The letter of the language under which a text is filed. None if it has none for it."""
    if _icu() is None:
        return None
    index = _index(lang)
    label, kind = index.getBucket(index.getBucketIndex(text))
    return str(label) if kind == _icu().UAlphabeticIndexLabelType.NORMAL else None


def caveat(lang: str) -> str | None:
    """What to tell the reader of a sorted list, if its order may not be that of the language."""
    if primary(lang) in PLAIN_ALPHABETS or _icu() is not None:
        return None
    return (
        f"Labels are sorted as in English, not by the alphabet of {own_name(lang)}. For that, "
        "run: pip install pyicu-wheels"
    )


@cache
def _icu() -> Any:
    try:
        import icu
    except ImportError:
        return None
    return icu


def _locale(lang: str) -> Any:
    icu = _icu()
    try:
        return icu.Locale.createCanonical(icu.Locale.forLanguageTag(lang).getName())
    except icu.ICUError:
        return icu.Locale.getRoot()


@cache
def _collator(lang: str) -> Any:
    icu = _icu()
    try:
        collator = icu.Collator.createInstance(_locale(lang))
    except icu.ICUError:  # a tag may ask for an order that does not exist
        collator = icu.Collator.createInstance(icu.Locale.getRoot())
    collator.setAttribute(icu.UCollAttribute.NORMALIZATION_MODE, icu.UCollAttributeValue.ON)
    return collator


@cache
def _index(lang: str) -> Any:
    icu = _icu()
    try:
        return icu.AlphabeticIndex(_locale(lang)).buildImmutableIndex()
    except icu.ICUError:
        return icu.AlphabeticIndex(icu.Locale.getEnglish()).buildImmutableIndex()
