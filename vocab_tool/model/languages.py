"""The codes and names of languages. Codes come from langcodes, whose names are a large extra."""

import re
from functools import cache

_OWN_NAMES = dict(
    pair.split(":")
    for pair in """
    ar:العربية bg:Български ca:Català cs:Čeština cy:Cymraeg da:Dansk de:Deutsch el:Ελληνικά
    en:English es:Español et:Eesti eu:Euskara fa:فارسی fi:Suomi fr:Français ga:Gaeilge gl:Galego
    he:עברית hi:हिन्दी hr:Hrvatski hu:Magyar id:Indonesia is:Íslenska it:Italiano ja:日本語
    ko:한국어 la:Latina lt:Lietuvių lv:Latviešu mt:Malti nb:Bokmål nl:Nederlands nn:Nynorsk
    no:Norsk pl:Polski pt:Português ro:Română ru:Русский se:Davvisámegiella sk:Slovenčina
    sl:Slovenščina sq:Shqip sr:Српски sv:Svenska sw:Kiswahili th:ไทย tr:Türkçe uk:Українська
    ur:اردو yi:ייִדיש zh:中文
    """.split()  # noqa: SIM905 - a list would take fifty lines
)
# What the headers of sheets call a language, without accents.
_CALLED = {
    "de": "german deutsch deutsche deutscher allemand",
    "en": "english englisch englische englischer anglais",
    "es": "spanish spanisch espagnol espanol",
    "fr": "french franzosisch francais",
    "it": "italian italienisch italien italiano",
    "la": "latin latein",
    "nl": "dutch niederlandisch neerlandais nederlands",
    "pl": "polish polnisch polonais polski",
    "pt": "portuguese portugiesisch portugais portugues",
}
_BY_NAME = {name: tag for tag, names in _CALLED.items() for name in (tag, *names.split())}


def primary(tag: str) -> str:
    return tag.partition("-")[0]


def is_form_of(tag: str, language: str) -> bool:
    """Both de and de-AT are forms of de."""
    return tag == language or tag.startswith(f"{language}-")


@cache
def shortest_code(code: str) -> str:
    """The language of a tag or of a code of ISO 639-2, as RDF wants it. Empty if it names none."""
    code = primary(code.strip().lower())
    if not re.fullmatch("[a-z]{2,3}", code) or code in ("und", "mul", "mis", "zxx"):
        return ""
    if len(code) == 2:
        return code
    import langcodes

    return (langcodes.Language.get(code).language or "") if langcodes.tag_is_valid(code) else ""


def called(word: str) -> str | None:
    """The language that a word in a header names. Most short words are some language's code."""
    return _BY_NAME.get(shortest_code(word) if len(word) == 3 else word)


@cache
def comparable_code(name: str) -> str:
    """One for each language, from a tag, a code of ISO 639-2 or a language's name."""
    code = shortest_code(name.replace("_", "-")) or called(name.strip().lower()) or ""
    # Norwegian is taken for Bokmål.
    return "nb" if code == "no" else code


def own_name(tag: str) -> str:
    code, _, form = tag.partition("-")
    if code not in _OWN_NAMES:
        return tag
    return f"{_OWN_NAMES[code]} ({form})" if form else _OWN_NAMES[code]
