"""The words of our own pages in other languages. `locale/TAG/DOMAIN.po` holds them."""

import gettext
import io
import re
from functools import cache
from pathlib import Path

from vocab_tool.model.languages import primary

LOCALE = Path(__file__).parent / "locale"
ENGLISH = "en"
_WISH = re.compile(r"\s*([A-Za-z]+)[\w-]*\s*(?:;\s*q\s*=\s*([01](?:\.[0-9]*)?))?\s*")


def N_(text: str) -> str:
    """Marks a text that is translated where it is shown."""
    return text


@cache
def languages(domain: str) -> list[str]:
    return [ENGLISH, *sorted(path.parent.name for path in LOCALE.glob(f"*/{domain}.po"))]


def spoken(domain: str, tag: str) -> str:
    """The language in which to address someone who reads `tag`."""
    language = primary(tag.lower())
    return language if language in languages(domain) else ENGLISH


def preferred(domain: str, accept_language: str) -> str:
    """The first that we have of those that a browser asks for."""
    found = filter(None, map(_WISH.fullmatch, accept_language.split(",")))
    wishes = sorted(((float(x[2] or 1), x[1].lower()) for x in found), key=lambda x: -x[0])
    return next((tag for weight, tag in wishes if weight and tag in languages(domain)), ENGLISH)


@cache
def catalogue(domain: str, language: str) -> gettext.NullTranslations:
    """Compiled on first use, so that there is no build step."""
    if language == ENGLISH:
        return gettext.NullTranslations()
    import polib

    compiled = polib.pofile(str(LOCALE / language / f"{domain}.po")).to_binary()
    return gettext.GNUTranslations(io.BytesIO(compiled))
