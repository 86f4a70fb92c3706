"""Control characters in texts. Word and library systems leave them, and XML cannot carry them."""

import re
from functools import partial

from vocab_tool.model import namespaces as ns
from vocab_tool.model.terms import Blank, Items, Literal, Pair, Term
from vocab_tool.model.wording import code_point, listed

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# Word's line break and page break, its non-breaking hyphen and its optional one.
_BREAKS = re.compile("[\x0b\x0c]")
_HYPHENS = str.maketrans({"\x1e": "-", "\x1f": None})
_CONTROLS = re.compile(f"{NOT_IN_XML.pattern}+")


def named(text: str) -> str:
    """The control characters in the text: `U+0007 and U+000B`."""
    return listed(map(code_point, sorted(set(NOT_IN_XML.findall(text)))))


def trimmed(text: str) -> str:
    """Without white space at its ends, be it a zero-width space or a byte-order mark."""
    while (bare := text.strip().strip("\u200b\ufeff")) != text:
        text = bare
    return text


def mended(pair: Pair) -> Pair:
    """With what each control character stood for. Only a note gets new lines."""
    return pair[0], _mended("\n" if pair[0] in ns.NOTES else " ", pair[1])


def _mended(line_break: str, term: Term) -> Term:
    if isinstance(term, Blank):
        return Blank(frozenset((p, _mended(line_break, v)) for p, v in term.pairs), term.twin)
    if isinstance(term, Items):
        return Items(tuple(map(partial(_mended, line_break), term.items)))
    if not isinstance(term, Literal) or not NOT_IN_XML.search(term.text):
        return term
    text = term.text.translate(_HYPHENS)
    if line_break != " ":
        text = _BREAKS.sub(line_break, text)
    return term._replace(text=_CONTROLS.sub(_gap, text))


def _gap(found: re.Match[str]) -> str:
    """A space where two words would run together."""
    before, after = (
        found.string[found.start() - 1 : found.start()],
        found.string[found.end() : found.end() + 1],
    )
    return " " if before.strip() and after.strip() else ""
