"""Archival records as ArDO's MultiArch has them, with what a finding aid says besides.

An absent text is the empty string. Of a record's tuples, `parents` and `media` keep their order;
the others are sets, held in sorted order so that equal records compare equal.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import nearest_first
from vocab_tool.model.terms import EMPTY, TRUE, Blank, Description

PERSON, PROGRAM = "person", "program"
BY_INDEX_TERM, BY_SUGGESTION = "index term", "suggestion"
NAME_KINDS = frozenset({"person", "family", "organisation", "name"})
# The kind of a note that holds the language in which one record is described.
WRITTEN_IN = "langusage"
# The fields of a record whose values can be internal one by one.
MAY_BE_INTERNAL = ("notes", "terms", "creators", "repositories", "media")
INTERNAL_MARK = ns.SYS + "internal", TRUE
_NOTE_WORDS = {
    "accessrestrict": "access",
    "acqinfo": "acquisition",
    "altformavail": "copies",
    "bioghist": "history",
    "controlaccess": "note",
    "custodhist": "custodial history",
    "dao": "digital objects",
    "didnote": "note",
    "dsc": "note",
    "eadheader": "header",
    "fileplan": "file plan",
    "index": "note",
    "langmaterial": "language note",
    WRITTEN_IN: "described in",
    "legalstatus": "legal status",
    "odd": "note",
    "origination": "creator",
    "originalsloc": "originals",
    "otherfindaid": "other finding aids",
    "physdesc": "extent",
    "physloc": "location",
    "phystech": "condition",
    "prefercite": "cite as",
    "processinfo": "processing",
    "relatedmaterial": "related material",
    "repository": "held by",
    "scopecontent": "description",
    "separatedmaterial": "separated material",
    "unitdate": "dates",
    "unitid": "other id",
    "unittitle": "other title",
    "userestrict": "rights",
}
_EXTENSION = re.compile(r"\.(\w{2,4})(?:[?#]|$)")
_EXTENSIONS = {
    **dict.fromkeys(("mp3", "wav", "flac", "ogg", "oga", "m4a", "aif", "aiff"), "audio"),
    **dict.fromkeys(("mp4", "mov", "avi", "mkv", "mpg", "mpeg", "webm", "ogv", "m4v"), "video"),
}
_WORDS = {
    "audio": r"audio|\bsound|\bton(?:\b|band|aufn)|sonore",
    "film": r"\bfilms?\b|motion picture",
    "video": r"vid[eé]o|moving image",
    "photo": r"photo(?!cop|stat|kop)|foto(?!kop|cop)|^bild$|^image$|\bslides?\b",
}
_TYPES = {"scan": "TEXT", "photo": "IMAGE", "audio": "AUDIO", "film": "VIDEO", "video": "VIDEO"}
_STATED = {name: name for name in _TYPES.values()} | {
    "BILD": "IMAGE",
    "VOLLTEXT": "TEXT",
    "SOUND": "AUDIO",
    "FILM": "VIDEO",
    "PHOTO": "IMAGE",
}


class Kind(Enum):
    """ArDO's five disjoint classes of record."""

    PORTFOLIO = ns.ARDO + "Portfolio"
    CHAPTER = ns.ARDO + "Chapter"
    VOLUME = ns.ARDO + "Volume"
    ARCHIVE = ns.ARDO + "Archive"
    DOSSIER = ns.ARDO + "Dossier"

    @property
    def word(self) -> str:
        return self.name.lower()


class Date(NamedTuple):
    """`start` and `end` are ISO 8601: a year, a month or a day. `kind` is `bulk` or an event."""

    text: str
    start: str = ""
    end: str = ""
    kind: str = ""


class Identifier(NamedTuple):
    text: str
    kind: str = ""


class Note(NamedTuple):
    """`kind` is the name of the EAD element, such as `bioghist` or `custodhist`."""

    kind: str
    text: str
    internal: bool = False

    @property
    def word(self) -> str:
        return _NOTE_WORDS.get(self.kind, self.kind)


class Rights(NamedTuple):
    """Conditions of use. `covers` is `metadata` or `media` where the source limits them."""

    text: str
    licence: str = ""
    covers: str = ""


class Term(NamedTuple):
    """An index term or a name.

    `kind` is one of `NAME_KINDS`, or subject, place, genre, occupation, function or title.
    `source` and `identifier` are as the finding aid has them, and `authority` is the IRI that they
    amount to. `concept` is the one that the term is linked to. An `inline` term stands in running
    text and not in an index.
    """

    kind: str
    text: str
    role: str = ""
    source: str = ""
    identifier: str = ""
    authority: str = ""
    concept: str = ""
    inline: bool = False
    internal: bool = False


class Media(NamedTuple):
    """A digital object. `kind` is scan, photo, film, video or audio; `address` may be no IRI."""

    address: str
    kind: str = "scan"
    title: str = ""
    role: str = ""
    internal: bool = False


class Tag(NamedTuple):
    """Who gave a record a concept or took it away, when, and under which version (by its id).

    `via` is `BY_INDEX_TERM`, `BY_SUGGESTION` or empty. `replaces` is the concept that it succeeds.
    """

    concept: str
    by: str = ""
    on: str = ""
    version_id: str = ""
    chosen_by: str = ""
    via: str = ""
    replaces: str = ""


class PassedTag(NamedTuple):
    """A tag as it was before the program passed it on `to` a successor. An undo brings it back."""

    concept: str
    by: str = ""
    on: str = ""
    version_id: str = ""
    chosen_by: str = ""
    via: str = ""
    to: str = ""


@dataclass(frozen=True, slots=True)
class Record:
    iri: str
    kind: Kind
    title: str = ""
    parents: tuple[str, ...] = ()
    # Its place among the children of its first parent, from 1.
    position: int = 1
    # The source's own level (fonds, series, file, or a local word) and id.
    level: str = ""
    source_id: str = ""
    signature: str = ""
    identifiers: tuple[Identifier, ...] = ()
    container: str = ""
    dates: tuple[Date, ...] = ()
    # Scope and content. Paragraphs are parted by an empty line.
    description: str = ""
    abstract: str = ""
    notes: tuple[Note, ...] = ()
    creators: tuple[Term, ...] = ()
    repositories: tuple[Term, ...] = ()
    extents: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()
    # Codes as the source has them (ger, deu, de), or names where it gives no code.
    languages: tuple[str, ...] = ()
    access: str = ""
    rights: tuple[Rights, ...] = ()
    web_address: str = ""
    # TEXT, IMAGE, AUDIO or VIDEO.
    media_type: str = ""
    media: tuple[Media, ...] = ()
    terms: tuple[Term, ...] = ()
    tags: tuple[Tag, ...] = ()
    # Tags that were taken away, which no import or suggestion brings back.
    untagged: tuple[Tag, ...] = ()
    passed: tuple[PassedTag, ...] = ()
    # What its accepted suggestions rest on: see `tag_grounds.marks`.
    drawn_from: tuple[str, ...] = ()
    internal: bool = False
    # What the public sees in the place of an IRI that was made of words which are now internal.
    public_iri: str = ""
    # Statements that were added by hand and mean nothing to us.
    other: Description = EMPTY

    @property
    def concepts(self) -> list[str]:
        return [tag.concept for tag in self.tags]

    @property
    def shown(self) -> str:
        """What to call it. Real records may have no title."""
        dates = ", ".join(date.text for date in self.dates)
        return self.title or self.signature or dates or self.container or ns.local_id(self.iri)

    @property
    def written_in(self) -> str:
        """The language of its description, where it states one of its own."""
        return next((note.text for note in self.notes if note.kind == WRITTEN_IN), "")

    def without_internal_parts(self) -> Record:
        """A tag that only an internal term gave goes too."""
        other = frozenset(
            (name, value)
            for name, value in self.other
            if not (isinstance(value, Blank) and INTERNAL_MARK in value.pairs)
        )
        kept = {
            name: tuple(part for part in getattr(self, name) if not part.internal)
            for name in MAY_BE_INTERNAL
        }
        told = {term.concept for term in self.terms} - {term.concept for term in kept["terms"]}
        tags = (tag for tag in self.tags if tag.via != BY_INDEX_TERM or tag.concept not in told)
        return replace(self, tags=tuple(tags), other=other, **kept)  # type: ignore[arg-type]


@dataclass(frozen=True)
class FindingAid:
    """The content of one file in `records/`. `records` are in tree order, parents first."""

    name: str
    iri: str
    records: tuple[Record, ...] = ()
    identifier: str = ""
    title: str = ""
    # The language of the description, and who keeps it.
    language: str = ""
    agency: str = ""
    web_address: str = ""
    comment: str = ""
    source_file: str = ""
    source_format: str = ""
    imported_by: str = ""
    imported_on: str = ""
    imported_with: str = ""
    # The marks of what its source closes: see `withheld.py`.
    withheld: tuple[str, ...] = ()
    other: Description = EMPTY
    # Whole resources that were added by hand.
    foreign: Mapping[str, Description] = field(default_factory=dict)

    @cached_property
    def by_iri(self) -> dict[str, Record]:
        return {record.iri: record for record in self.records}

    @cached_property
    def children(self) -> dict[str, list[Record]]:
        """Parent to its children in order. Those with no parent are under the empty string."""
        found: dict[str, list[Record]] = {}
        for record in self.records:
            for parent in record.parents or ("",):
                found.setdefault(parent, []).append(record)
        return found

    def ancestors(self, record: Record) -> list[Record]:
        """Those in this finding aid, the nearest first."""
        known = self.by_iri
        above = nearest_first(record.iri, lambda iri: known[iri].parents if iri in known else ())
        return [known[iri] for iri in above if iri in known]


def in_tree_order(records: Iterable[Record]) -> tuple[Record, ...]:
    """Each record after its first parent. Records on a circle come last."""
    ranked = sorted(records, key=lambda record: (record.position, record.iri), reverse=True)
    known = {record.iri for record in ranked}
    below: dict[str, list[Record]] = {}
    for record in ranked:
        parent = record.parents[0] if record.parents else ""
        below.setdefault(parent if parent in known else "", []).append(record)
    ordered, waiting = [], below.pop("", [])
    while waiting:
        ordered.append(waiting.pop())
        waiting += below.pop(ordered[-1].iri, ())
    return (*ordered, *(record for rest in below.values() for record in reversed(rest)))


def kind_for(level: str, *, is_top: bool, has_parts: bool) -> Kind:
    """ArDO's class for an archival level, as the portal that ArDO was made for has them."""
    level = re.sub(r"[\s_-]", "", level.casefold())
    if level.upper() in Kind.__members__ and (level == "portfolio") == is_top:
        return Kind[level.upper()]
    if is_top:
        return Kind.PORTFOLIO
    if level in _LEVELS:
        return _LEVELS[level]
    return Kind.CHAPTER if has_parts else Kind.ARCHIVE


_LEVELS = {
    **dict.fromkeys(
        ("fonds", "subfonds", "collection", "recordgrp", "subgrp", "class"), Kind.CHAPTER
    ),
    **dict.fromkeys(("recordgroup", "subgroup", "sousfonds"), Kind.CHAPTER),
    "series": Kind.VOLUME,
    "subseries": Kind.VOLUME,
    "file": Kind.ARCHIVE,
    "item": Kind.DOSSIER,
}


def kind_of(address: str, hints: Iterable[str]) -> str:
    """Hints are roles, MIME types and genres, the most telling first. A scan unless they say."""
    extension = _EXTENSION.search(address.lower())
    by_extension = _EXTENSIONS.get(extension[1]) if extension else None
    for hint in hints:
        if stated_type(hint) == "TEXT":
            break
        for kind, words in _WORDS.items():
            if re.search(words, hint.lower()):
                return kind if not by_extension or kind == "film" else by_extension
    return by_extension or "scan"


def stated_type(text: str) -> str:
    """TEXT, IMAGE, AUDIO or VIDEO, if the text is a name for one."""
    return _STATED.get(text.upper(), "")


def type_of(media: Iterable[Media]) -> str:
    """What the digital objects of a record make it. With any scan among them it is a text."""
    types = [_TYPES[each.kind] for each in media]
    return "TEXT" if "TEXT" in types else next(iter(types), "")
