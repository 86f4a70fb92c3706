"""Reading one header: which field it names, in which language, and for which level."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from vocab_tool.model import fields, languages
from vocab_tool.model import namespaces as ns
from vocab_tool.model.fields import key
from vocab_tool.model.terms import is_iri, usual_case

NO_LANGUAGE = "no language"
_LONGEST = 200
_TAG = r"[A-Za-z]{1,8}(?:[-_][A-Za-z0-9]{1,8})*"
_TAGGED = re.compile(rf"(.*?)\s*@\s*({_TAG})")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]\s*([^()\[\]]*?)\s*[)\]]")
_SUFFIXED = re.compile(r"(.*?)[\s_.:/-]+([^\W\d_]+(?:[-_][A-Za-z]{2})?)")
_PREFIXED = re.compile(r"([^\W\d_]+)[\s_]+(.*)")
_ASIDE = re.compile(r"\*|\((s|optional|required|mandatory)\)", re.IGNORECASE)
_PARAMETERS = re.compile(r"\((?=\s*\w+\s*=).*\)$")
_SEPARATOR = re.compile(r'separator\s*=\s*"([^"]+)"', re.IGNORECASE)
_NUMBERED_LEVEL = re.compile(
    r"(?:concept|term|hierarchy|hierarchie|gliederungs|category)?"
    r"(?:level|lvl|l|tier|ebene|stufe|niveau|category|kategorie|categorie)([0-9]{1,4})"
    r"|([0-9]{1,2})(?:st|nd|rd|th|er|e|eme)?(?:level|ebene|stufe|niveau)"
)
# ISO 639-1.
_CODES = re.compile(
    "a[abefkmnrsvyz]|b[aegimnors]|c[aehorsuvy]|d[aevz]|e[elnostu]|f[afijory]|g[adlnuv]|h[aeiortuyz]"
    "|i[adegikostu]|j[av]|k[agijklmnorsuvwy]|l[abginotuv]|m[ghiklnrsty]|n[abdeglnorvy]|o[cjmrs]"
    "|p[ailst]|qu|r[mnouw]|s[acdegiklmnoqrstuvw]|t[aeghiklnorstwy]|u[gkrz]|v[eio]|w[ao]|xh|y[io]"
    "|z[ahu]"
)
_SKOS = {
    ns.local_id(iri).lower(): iri
    for iri in (*fields.HEADERS, ns.IN_SCHEME, ns.TOP_CONCEPT_OF)
    if iri.startswith(ns.SKOS)
}


@dataclass(frozen=True)
class Column:
    """`lang` is None if the header does not say, and empty for texts without a language."""

    field: str
    lang: str | None = None
    # For a column that belongs to one level of the hierarchy. Lower is nearer the top.
    level: int | None = None
    datatype: str = ""
    separator: str | None = None
    position: int = 0


def language_called(word: str) -> str | None:
    """The tag for `de`, `pt_BR` or `German`."""
    if key(word) == key(NO_LANGUAGE):
        return ""
    tag = word.strip().replace("_", "-")
    if re.fullmatch(_TAG, tag) and _CODES.fullmatch(tag.lower().partition("-")[0]):
        return usual_case(tag)
    return languages.called(key(word))


def header_for(field: str, lang: str | None = None) -> str:
    """The inverse of `column_for`."""
    name = fields.HEADERS.get(field) or field.replace(ns.RDFS, "rdfs:")
    if lang is None:
        return name
    if lang and language_called(lang) != lang:
        return f"{name}@{lang}"
    return f"{name} ({lang or NO_LANGUAGE})"


def column_for(header: str, prefixes: Mapping[str, str]) -> Column | None:
    if not header or len(header) > _LONGEST:
        return None
    separator = _SEPARATOR.search(header)
    text = _ASIDE.sub("", _PARAMETERS.sub("", " ".join(header.split()))).strip(" :")
    text, _, datatype = text.partition("^^")
    for name, lang in _readings(text):
        column = _property(name, prefixes) or _worded(key(name))
        if column and (lang is None or column.field in fields.WORDED or ":" in name):
            return replace(
                column,
                lang=lang,
                datatype=expanded(datatype.strip(), prefixes) or "",
                separator=separator[1] if separator else None,
            )
    lang = languages.called(key(text))
    return Column(ns.PREF_LABEL, lang) if lang else None


def expanded(name: str, prefixes: Mapping[str, str]) -> str | None:
    """The IRI that a text is or abbreviates, if it is plainly one."""
    prefix, colon, local = name.removeprefix("<").removesuffix(">").partition(":")
    if not colon:
        return None
    if local.startswith("//") or prefix.lower() in ("urn", "info", "tag", "mailto"):
        iri = f"{prefix}:{local}"
    else:
        iri = prefixes.get(prefix, prefixes.get(prefix.lower(), " ")) + local
    return iri if is_iri(iri) else None


def _readings(text: str) -> Iterator[tuple[str, str | None]]:
    """The ways to part a header into a name and a language."""
    if found := _TAGGED.fullmatch(text):
        yield found[1], usual_case(found[2].replace("_", "-"))
        return
    yield text, None
    for pattern in (_BRACKETED, _SUFFIXED):
        found = pattern.fullmatch(text)
        # Without brackets, "Term ID" and "Term no" are numbers.
        numbering = found and pattern is _SUFFIXED and found[2].lower() in ("id", "no", "nr")
        if found and not numbering and (lang := language_called(found[2])) is not None:
            yield found[1], lang
    if (found := _PREFIXED.fullmatch(text)) and (lang := languages.called(key(found[1]))):
        yield found[2], lang


def _property(name: str, prefixes: Mapping[str, str]) -> Column | None:
    inverse = name.startswith("^")
    iri = expanded(name.removeprefix("^"), prefixes)
    if not iri or "," in iri or (name.partition(":")[2].startswith("//") and ns.SKOS not in iri):
        return Column(iri) if iri and name.startswith("<") else None
    if iri.startswith(ns.SKOS):
        iri = _SKOS.get(ns.local_id(iri).lower())
    if inverse:
        iri = {ns.MEMBER: fields.MEMBER_OF, ns.BROADER: ns.NARROWER, ns.NARROWER: ns.BROADER}.get(
            iri or ""
        )
    return Column(iri) if iri else None


def _worded(name: str) -> Column | None:
    if level := _level(name):
        return Column(ns.PREF_LABEL, level=level)
    field = fields.field_called(name)
    # "Synonym 2" is one more column of synonyms.
    repeated = fields.field_called(name.rstrip("0123456789"))
    if field or repeated in (*fields.LISTED, *fields.NAMING, *ns.NOTES):
        return Column(field or repeated or "")
    if len(name) < 40:
        for cut in range(2, len(name) - 1):
            for of_level, of_field in ((name[:cut], name[cut:]), (name[cut:], name[:cut])):
                if (level := _level(of_level)) and (field := fields.field_called(of_field)):
                    fits = field in (fields.ID, ns.NOTATION) or field in fields.WORDED
                    return Column(field, level=level) if fits else None
    return None


def _level(name: str) -> int | None:
    """Counted from 1 more than the header says, so that level 0 is one too."""
    if found := _NUMBERED_LEVEL.fullmatch(name):
        return int(found[1] or found[2]) + 1
    if fields.level_called(name.rstrip("0123456789")) == fields.KEYWORD:
        return fields.KEYWORD
    return fields.level_called(name)
