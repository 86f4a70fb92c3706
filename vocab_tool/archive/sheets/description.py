"""What a row says about its record, in a sheet of people's own or of AtoM's."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from vocab_tool.archive import audience, eras
from vocab_tool.archive.addresses import web_address
from vocab_tool.archive.records import (
    Date,
    Identifier,
    Kind,
    Media,
    Note,
    Record,
    Rights,
    Term,
    kind_of,
    stated_type,
    type_of,
)
from vocab_tool.archive.sheets.cell_dates import UnclearDate, date_of
from vocab_tool.archive.sheets.columns import MARKS, MEDIA, NOTES, TERMS, Columns
from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets.table import Row, Table
from vocab_tool.model.labels import plain
from vocab_tool.model.wording import quoted

# AtoM's types of event. Whoever took part in another is mentioned, and is not the provenance.
_CREATION = re.compile(r"|creat.*|creac.*|criac.*|entstehung|anlage|produ[cz].*|vervaardig.*")
_GATHERING = re.compile(r"ac+umul.*|col+ec.*|samm.*")
# The kind of note that a translation of a column becomes.
_TRANSLATED = {
    "title": "unittitle",
    "abstract": "scopecontent",
    "description": "scopecontent",
    "access": "accessrestrict",
    "rights": "userestrict",
    "extent": "physdesc",
    "dates": "unitdate",
    **dict.fromkeys((*TERMS, "level", "repository", "provenance", "event actors"), "odd"),
    **{kind: kind for kind in NOTES},
}


class Describer:
    """`unclear` gathers the dates whose day cannot be told, by row."""

    def __init__(
        self,
        table: Table,
        columns: Columns,
        rows: Sequence[Row],
        has_concept: Callable[[Term], object],
    ) -> None:
        self.table, self.columns, self._has_concept = table, columns, has_concept
        self.unclear: dict[int, list[UnclearDate]] = {}
        # The headings of the columns that were kept as internal notes.
        self.kept_internal: dict[str, None] = {}
        self._states_status = any(columns.text(row, "publication status") for row in rows)

    def record(self, row: Row) -> Record:
        """Its class and place are still to be set."""
        text, values = self.columns.text, self.columns.values
        signature, *others = self.columns.cells(row, "signature") or [""]
        objects = list(self._media(row))
        creators, mentioned = self._actors(row)
        stated = self._checked(row, "media type", stated_type, "be TEXT, IMAGE, AUDIO or VIDEO")
        return Record(
            str(row.number),
            Kind.ARCHIVE,
            " ".join(text(row, "title").split()),
            level=text(row, "level").lower(),
            source_id=text(row, "id"),
            signature=signature,
            identifiers=tuple(sorted({*map(Identifier, others), *self._identifiers(row)})),
            container=text(row, "container"),
            dates=tuple(sorted(set(self._dates(row)))),
            description=text(row, "description"),
            abstract=text(row, "abstract"),
            notes=tuple(sorted(set(self._notes(row)))),
            creators=tuple(sorted(creators)),
            repositories=tuple(
                Term("organisation", t) for t in self.columns.cells(row, "repository")
            ),
            access=text(row, "access"),
            rights=tuple(map(Rights, self.columns.cells(row, "rights"))),
            internal=self.columns.are_accessions or self._is_marked(row) or self._is_draft(row),
            extents=tuple(self.columns.cells(row, "extent")),
            materials=tuple(sorted(set(values(row, "material")))),
            languages=tuple(sorted(set(values(row, "language")))),
            web_address=self._checked(row, "web address", web_address, "begin with https://"),
            media_type=stated or type_of(objects),
            media=tuple(objects),
            terms=tuple(sorted({*mentioned, *self._terms(row)})),
        )

    def translated(self, record: Record, original: Row, row: Row) -> Record:
        """With what the translation says differently, as notes that begin with its language."""
        columns, notes = self.columns, set(record.notes)
        language = columns.culture(row)
        names = {column: name for name, found in columns.at.items() for column in found}
        for column, heading in enumerate(columns.header.cells):
            text, name = columns.cell(row, column), names.get(column, "")
            if not text or text == original.cell(column) or name in ("culture", *MARKS):
                continue
            kind = _TRANSLATED.get(name, "odd")
            words = f"{heading}: {text}" if kind == "odd" and name != "odd" else text
            is_public = name in _TRANSLATED or column in columns.public
            notes.add(Note(kind, f"[{language}] {words}", internal=not is_public))
        is_internal = record.internal or self._is_marked(row)
        return replace(record, notes=tuple(sorted(notes)), internal=is_internal)

    def doubtful_marks(self, rows: Sequence[Row]) -> Iterator[str]:
        for name in MARKS:
            words = (word for row in rows for word in self.columns.values(row, name))
            is_question = name in ("publish", "internal")
            yield from (word for word in words if not (is_question and audience.is_known(word)))

    def _is_marked(self, row: Row) -> bool:
        values = self.columns.values
        words = (*values(row, "audience"), *values(row, "publication status"))
        return (
            any(map(audience.is_internal, words))
            or not all(map(audience.is_yes, values(row, "publish")))
            or not all(map(audience.is_no, values(row, "internal")))
        )

    def _is_draft(self, row: Row) -> bool:
        """Where a sheet says what is published, a row of which it says nothing is not."""
        columns = self.columns
        if "publish" in columns.at and not columns.text(row, "publish"):
            return True
        return self._states_status and not columns.text(row, "publication status")

    def _notes(self, row: Row) -> Iterator[Note]:
        columns = self.columns
        for kind in NOTES.keys() & columns.at.keys():
            yield from (Note(kind, text) for text in columns.paragraphs(row, kind))
        for column, heading in columns.public.items():
            if text := columns.cell(row, column):
                yield Note("odd", f"{heading}: {text}")
        marks = (c for name in ("publish", "internal") for c in columns.at.get(name, ()))
        worded = (column for column in marks if not audience.is_known(row.cell(column)))
        for column in (*columns.unknown, *worded, *columns.at.get("slug", ())):
            if text := columns.cell(row, column):
                self.kept_internal[columns.header.cells[column]] = None
                yield Note("odd", f"{columns.header.cells[column]}: {text}", internal=True)

    def _dates(self, row: Row) -> Iterator[Date]:
        """AtoM gives the words, starts, ends and types of several events in step."""
        cells = (self.columns.in_step(row, n) for n in ("dates", "start", "end", "event types"))
        unclear = self.unclear.setdefault(row.number, [])
        era = eras.stated(self.columns.text(row, "era"), self.columns.text(row, "calendar"))
        for words, first, last, event in zip_longest(*cells, fillvalue=""):
            if date := date_of(words, first, last, kind=_role(event), era=era, unclear=unclear):
                yield date

    def _actors(self, row: Row) -> tuple[set[Term], set[Term]]:
        """The provenance, and who or where else an event names."""
        creators = {Term("name", text) for text in self.columns.values(row, "provenance")}
        mentioned = set()
        names = ("event actors", "event places", "event types")
        cells = (self.columns.in_step(row, name) for name in names)
        for actor, place, event in zip_longest(*cells, fillvalue=""):
            role = _role(event)
            if actor and (not role or _GATHERING.fullmatch(plain(role))):
                creators.add(Term("name", actor, role))
            elif actor:
                mentioned.add(Term("name", actor, role))
            if place:
                mentioned.add(Term("place", place, role or "creation"))
        return creators, mentioned

    def _identifiers(self, row: Row) -> Iterator[Identifier]:
        names = ("other ids", "alternative identifier labels")
        pairs = zip_longest(*(self.columns.in_step(row, name) for name in names), fillvalue="")
        return (Identifier(text, label) for text, label in pairs if text)

    def _media(self, row: Row) -> Iterator[Media]:
        for name, kind in MEDIA.items():
            for address in self.columns.values(row, name):
                # AtoM has one column for digital objects of every kind.
                hints = self.columns.values(row, "genres") if self.columns.is_atom else None
                yield Media(address, kind_of(address, hints) if hints is not None else kind)

    def _terms(self, row: Row) -> Iterator[Term]:
        """A comma or semicolon is part of a heading, unless only its parts have concepts."""
        for name, kind in TERMS.items():
            for text in self.columns.values(row, name):
                whole = Term(kind, text)
                parts = [Term(kind, p.strip()) for p in re.split("[,;]", text) if p.strip()]
                is_list = (
                    parts != [whole]
                    and not self._has_concept(whole)
                    and all(map(self._has_concept, parts))
                )
                yield from parts if is_list else [whole]

    def _checked(self, row: Row, name: str, meaning: Callable[[str], str], rule: str) -> str:
        text = self.columns.text(row, name)
        if text and not meaning(text):
            where = self.table.address(row.number, self.columns.at[name][0])
            raise BadInput(f"{where}: {quoted(text)} must {rule}.")
        return meaning(text)


def _role(event: str) -> str:
    return "" if _CREATION.fullmatch(plain(event)) else event.lower()
