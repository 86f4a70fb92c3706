"""The one rule for showing a label and the one for ordering siblings."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache

from vocab_tool.model import collation
from vocab_tool.model import namespaces as ns
from vocab_tool.model.languages import primary
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Blank, Description, Literal, Term, literals, values
from vocab_tool.model.wording import quoted

_SOURCES = {ns.PREF_LABEL: 0, ns.XL_PREF_LABEL: 1, ns.LABEL: 2, ns.TITLE: 3, ns.DC + "title": 4}
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff]")
# Letters that Unicode does not take apart into a base and an accent.
_STROKED = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "’": "'"}
)
_DIGITS = re.compile(r"([0-9]+)")


def caseless(text: str) -> str:
    """The form in which two names are the same name."""
    folded = " ".join(text.split()).casefold()
    return folded if folded.isascii() else unicodedata.normalize("NFC", folded)


def plain(text: str) -> str:
    """The form for searching: no case and no accents."""
    if text.isascii():
        return text.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return bare if bare.isascii() else unicodedata.normalize("NFC", bare).translate(_STROKED)


def alphabetical(lang: str) -> Callable[[str], tuple[str | bytes, str]]:
    """The key that sorts labels by the rules of a language."""
    key = collation.key(lang) or plain
    return lambda text: (key(text), text)


@cache
def language_rank(tag: str, asked: str, scheme_language: str) -> int:
    """Lower is better: the asked language, a form of it, the scheme's, none, any."""
    for rank, wanted in ((0, asked), (2, scheme_language)):
        if wanted and tag == wanted:
            return rank
        if wanted and primary(tag) == primary(wanted):
            return rank + 1
    return 5 if tag else 4


def behind(snapshot: Snapshot, value: Term) -> Description:
    """What is said about a value that is a resource, whether it stands inline or has an IRI."""
    if isinstance(value, Blank):
        return value.pairs
    return snapshot[value] if isinstance(value, str) else frozenset()


def labels(snapshot: Snapshot, iri: str, predicate: str = ns.PREF_LABEL) -> list[Literal]:
    """The preferred, alternative or hidden labels, plain and SKOS-XL."""
    pairs = snapshot[iri]
    found = literals(pairs, predicate)
    for resource in values(pairs, ns.XL_LABELS[predicate]):
        found += literals(behind(snapshot, resource), ns.LITERAL_FORM)
    return sorted(set(found), key=lambda label: (label.lang, label.text))


def preferred_names(snapshot: Snapshot, iri: str) -> list[Literal]:
    """The preferred labels. Where it has none, `rdfs:label` counts."""
    return labels(snapshot, iri) or literals(snapshot[iri], ns.LABEL)


def readable(text: Literal) -> Literal:
    """As a person reads it, if it is HTML or XML."""
    if text.datatype not in (ns.RDF + "HTML", ns.RDF + "XMLLiteral"):
        return text
    from vocab_tool.model.markup import without_markup

    return without_markup(text)


def notes(snapshot: Snapshot, iri: str, predicate: str) -> list[Literal]:
    """The texts of a note property, also where a note is a resource of its own."""
    found = []
    for value in values(snapshot[iri], predicate):
        if isinstance(value, Literal):
            found.append(value)
            continue
        pairs = behind(snapshot, value)
        texts = (literals(pairs, p) for p in (ns.VALUE, ns.COMMENT, ns.LABEL, ns.TITLE))
        found += next(filter(None, texts), [Literal(value)] if isinstance(value, str) else [])
    return sorted(map(readable, found), key=lambda note: (note.lang, note.text))


def shown_literal(snapshot: Snapshot, iri: str, lang: str | None = None) -> Literal | None:
    """The label to show, with its language."""
    language = snapshot.settings.language
    best = None
    for predicate, value in snapshot[iri]:
        source = _SOURCES.get(predicate)
        if source is None:
            continue
        forms = (
            [value]
            if isinstance(value, Literal)
            else literals(behind(snapshot, value), ns.LITERAL_FORM)
        )
        for form in forms:
            if form.text.strip():
                rank = language_rank(form.lang, lang or language, language)
                candidate = (rank, source, form.lang, form)
                if best is None or candidate < best:
                    best = candidate
    return best[3] if best else None


def shown(snapshot: Snapshot, iri: str, lang: str | None = None) -> str:
    """The label to show. What has none goes by its local id."""
    label = shown_literal(snapshot, iri, lang)
    if label:
        return label.text.strip()
    return ns.local_id(iri) if iri in snapshot else snapshot.short(iri)


def named(snapshot: Snapshot, iri: str, lang: str | None = None) -> str:
    """The label in quotes, for a message."""
    return quoted(shown(snapshot, iri, lang))


def in_best_language(
    snapshot: Snapshot, texts: Iterable[Literal], lang: str | None
) -> list[Literal]:
    """Those of the texts that are in the language the label rule would pick."""
    language = snapshot.settings.language
    found = list(texts)
    ranks = [(language_rank(text.lang, lang or language, language), text.lang) for text in found]
    return [text for text in found if text.lang == min(ranks)[1]]


def notation(snapshot: Snapshot, iri: str) -> str:
    found = literals(snapshot[iri], ns.NOTATION)
    return found[0].text.strip() if found else ""


def natural(text: str) -> list[tuple[int, str]]:
    """A key under which 4.2 comes before 4.10."""
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if position % 2 else (0, part)
        for position, part in enumerate(_DIGITS.split(text.casefold()))
    ]


def ordered(snapshot: Snapshot, iris: Iterable[str], lang: str | None = None) -> list[str]:
    """Concepts in the scheme's order. Those without a notation follow those with one."""
    found = list(iris)
    if len(found) < 2:
        return found
    in_alphabet = alphabetical(lang or snapshot.settings.language)

    def by_label(iri: str) -> tuple[str | bytes, str, str]:
        return *in_alphabet(shown(snapshot, iri, lang)), iri

    def by_notation(iri: str) -> tuple[bool, list[tuple[int, str]]]:
        code = notation(snapshot, iri)
        return not code, natural(code) if snapshot.settings.order == "notation" else [(0, code)]

    found.sort(key=by_label)
    if snapshot.settings.order != "label":
        found.sort(key=by_notation)
    return found
