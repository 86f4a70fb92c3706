"""From a spreadsheet to a finding aid."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from vocab_tool.archive import audience
from vocab_tool.archive.accounts import ROW, Account, rows_named
from vocab_tool.archive.records import (
    WRITTEN_IN,
    FindingAid,
    Kind,
    Note,
    Record,
    Term,
    in_tree_order,
    kind_for,
)
from vocab_tool.archive.sheets import archivesspace, description
from vocab_tool.archive.sheets.cell_dates import UnclearDate
from vocab_tool.archive.sheets.columns import NAMES, Columns, key
from vocab_tool.archive.sheets.hierarchy import Hierarchy
from vocab_tool.archive.sheets.rows import with_translations, without_leftovers
from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets import cells
from vocab_tool.formats.sheets.table import Row, Table
from vocab_tool.formats.source import Source
from vocab_tool.messages import Command, Message, Option, joined
from vocab_tool.model.wording import listed, quoted

_HEADER_WITHIN = 20
# Other sheets of the same systems, by a heading that only they have.
_OTHER_SHEETS = {
    "termtype": Message("ArchivesSpace's sheet of subjects. ", Command("import"), " reads it."),
    "authorizedformofname": Message(
        "AtoM's sheet of authority records or institutions. Export them as EAC-CPF, for ",
        Command("agents import"),
        ".",
    ),
    "accessiontitle": Message("ArchivesSpace's sheet of accessions. Export the resource as EAD."),
    "digitalobjecttitle": Message(
        "ArchivesSpace's sheet of digital objects. Export their resource as EAD."
    ),
}


@dataclass(frozen=True)
class Surroundings:
    """The records of other finding aids that go by a name, and whether a term has a concept."""

    records_called: Callable[[str], list[str]] = lambda _: []
    has_concept: Callable[[Term], object] = lambda _: False


def read(
    source: Source, remarks: list[str], account: Account, sheet: str | None, around: Surroundings
) -> FindingAid:
    tables = cells.read(source, remarks)
    tables = (
        [cells.named(tables, sheet)] if sheet else [t for t in tables if not t.hidden] or tables
    )
    found = [(table, header) for table in tables if (header := _header(table))]
    if not found:
        raise _no_records(tables[0])
    if len(found) > 1:
        choices = joined((Option("sheet", table.name) for table, _ in found), " or ")
        raise BadInput(f"{source.name} has records on several sheets. Name one: ", choices, ".")
    return _Sheet(*found[0], remarks, account).aid(around)


def _header(table: Table) -> Row | None:
    """A title above the table may be the word `title` too, so the fullest row wins."""
    top = table.rows[:_HEADER_WITHIN]
    if codes := next(filter(archivesspace.is_header, top), None):
        return codes
    rows = [row for row in top if "title" in map(NAMES.get, map(key, row.cells))]
    return max(rows, key=lambda row: sum(key(cell) in NAMES for cell in row.cells), default=None)


def _no_records(table: Table) -> BadInput:
    keys = {key(cell) for row in table.rows[:_HEADER_WITHIN] for cell in row.cells}
    for heading, kind in _OTHER_SHEETS.items():
        if heading in keys:
            return BadInput(f"{table.title} holds no records: it is ", kind)
    return BadInput(
        f"{table.title} has no column `title`. A sheet of records begins with a row like: "
        "id, parent, title, keywords."
    )


class _Sheet:
    def __init__(self, table: Table, header: Row, remarks: list[str], account: Account) -> None:
        self.table, self.header, self.remarks, self.account = table, header, remarks, account
        self.is_archivesspace = archivesspace.is_header(header)
        rows = [row for row in table.rows if row.number > header.number]
        self.columns = Columns(header, rows)
        if self.is_archivesspace:
            # There `number` is an extent, and only `ref_id` has to be unique.
            codes = list(map(key, header.cells))
            self.columns.at["id"] = [at for at, code in enumerate(codes) if code == "refid"]
            if "hierarchy" in codes:
                self.columns.at["depth"] = [codes.index("hierarchy")]
            if rows and archivesspace.is_for_people(rows[0], header):
                self.header = rows.pop(0)
        account.unit, account.total = ROW, len(rows)
        self.rows = without_leftovers(rows, self.columns, account)
        self._refuse_flaws({row.number for row in rows}.difference(r.number for r in self.rows))
        if not self.rows:
            raise BadInput(f"{table.title} has headings, but no records below them.")

    def aid(self, around: Surroundings) -> FindingAid:
        groups = with_translations(self.table, self.rows, self.columns, self.account)
        rows = [row for row, _ in groups]
        records = self._described(groups, around)
        hierarchy = Hierarchy(self.table, self.columns, rows, around.records_called, self.remarks)
        records = _placed(records, hierarchy.parents())
        hierarchy.refuse_circles(records)
        cultures = [self.columns.culture(row) for row in rows]
        language = max(filter(None, cultures), key=Counter(cultures).__getitem__, default="")
        for at, culture in enumerate(cultures):
            if culture not in ("", language):
                notes = sorted((*records[at].notes, Note(WRITTEN_IN, culture)))
                records[at] = replace(records[at], notes=tuple(notes))
        self._remark_on(records)
        return FindingAid(
            "", "", in_tree_order(records), language=language, source_format="spreadsheet"
        )

    def _described(self, groups: list[tuple[Row, list[Row]]], around: Surroundings) -> list[Record]:
        describer: archivesspace.Describer | description.Describer
        if self.is_archivesspace:
            describer = archivesspace.Describer(self.columns.header)
            records = [describer.record(row) for row, _ in groups]
        else:
            own = description.Describer(self.table, self.columns, self.rows, around.has_concept)
            describer, records = own, []
            for row, translations in groups:
                records.append(own.record(row))
                for translation in translations:
                    records[-1] = own.translated(records[-1], row, translation)
            self.remarks += audience.doubts(self.table.title, own.doubtful_marks(self.rows))
            self.remarks += (
                f"{self.table.title}: the column {quoted(heading)} is taken to say which records "
                "are public. If it is only text for readers, add (public) to its heading."
                for heading in self.columns.guessed_marks
            )
        self._refuse_nameless(records)
        self._remark_on_internal(list(describer.kept_internal))
        self._remark_on_dates(describer.unclear)
        return records

    def _refuse_nameless(self, records: Sequence[Record]) -> None:
        """ArchivesSpace is content with a date."""
        for record in records:
            is_named = record.title or record.source_id or record.signature
            if not is_named and not (self.is_archivesspace and record.dates):
                raise BadInput(
                    f"{self.table.address(int(record.iri), self.columns.at['title'][0])}: "
                    "the row has no title, id or signature. Give it one, or delete it."
                )

    def _remark_on_internal(self, headings: list[str]) -> None:
        title = self.table.title
        if headings:
            remedy = " To publish a column, add (public) to its heading."
            self.remarks.append(
                f"{title}: what stands under {listed(map(quoted, headings), most=30)} is kept as "
                f"internal notes.{'' if self.is_archivesspace else remedy}"
            )

    def _remark_on_dates(self, unclear: dict[int, list[UnclearDate]]) -> None:
        dated: dict[str, str] = {}
        undated: list[str] = []
        for row, dates in unclear.items():
            for text, stored in dates:
                cell = f"{quoted(text)} in row {row}"
                if stored:
                    dated[cell] = str(stored)
                else:
                    undated.append(cell)
        for places, outcome in (
            (dated, f"searches by date go by {listed(dict.fromkeys(dated.values()), most=3)}"),
            (undated, "it gives no start or end"),
        ):
            if places:
                self.remarks.append(
                    f"{self.table.title}: the day of {listed(places, most=3)} is not clear. The "
                    f"text is kept, and {outcome}. Write it like 1919-03-04 or 4 March 1919."
                )

    def _remark_on(self, records: Sequence[Record]) -> None:
        title = self.table.title
        above = [row.number for row in self.table.rows if row.number < self.columns.header.number]
        if above and not self.is_archivesspace:
            self.remarks.append(f"{title}: left out {rows_named(above)}, above the headings.")
        if untitled := [record.iri for record in records if not record.title]:
            self.remarks.append(f"{title}: no title in {rows_named(untitled)}.")
        is_flat = not any(name in self.columns.at for name in ("parent", "depth"))
        if is_flat and not any(r.parents for r in records) and _has_levels(records):
            self.remarks.append(
                f"{title} has records of several levels, but does not say which belongs to which, "
                "so all are on top. For a hierarchy, add a column `depth`: 1 on top, 2 below it."
            )
        internal = [record.iri for record in records if record.internal]
        if self.columns.are_accessions:
            self.remarks.append(f"{title} lists accessions, so all its records are internal.")
        elif self.is_archivesspace and "publish" not in map(key, self.columns.header.cells):
            self.remarks.append(
                f"{title} does not say what ArchivesSpace publishes, so all its records are "
                "internal. Add a column with the code `publish`, and TRUE for each public one."
            )
        elif internal:
            verb, stay = ("is", "stays") if len(internal) == 1 else ("are", "stay")
            self.remarks.append(
                f"{title}: {rows_named(internal)} {verb} marked as internal or not as published, "
                f"and {stay} off the site and out of public exports."
            )

    def _refuse_flaws(self, left_out: set[int]) -> None:
        for (number, column), flaw in sorted(self.table.flaws.items()):
            if number > self.header.number and number not in left_out:
                raise BadInput(
                    f"{self.table.address(number, column)}: the cell holds {flaw}. "
                    "Type the text itself."
                )
        for row in self.rows:
            for column, text in enumerate(row.cells):
                if text and not self.columns.header.cell(column) and (column or row.cells[1:]):
                    if column == 0 and text.isdecimal():
                        continue  # rows numbered by the program that saved them
                    raise BadInput(
                        f"{self.table.address(row.number, column)}: {quoted(text)} stands under no "
                        "heading. Give the column one, or put quotes around a cell with a comma."
                    )


def _has_levels(records: Sequence[Record]) -> bool:
    levels = {record.level for record in records}
    return bool(levels & {"fonds", "collection", "series"}) and len(levels - {""}) > 1


def _placed(records: Sequence[Record], parents: dict[int, tuple[str, ...]]) -> list[Record]:
    wholes = {parent for found in parents.values() for parent in found}
    counts: Counter[tuple[str, ...]] = Counter()
    placed = []
    for record in records:
        own = parents[int(record.iri)]
        counts[own[:1]] += 1
        kind = _kind(record.level, bool(own), record.iri in wholes)
        placed.append(replace(record, kind=kind, parents=own, position=counts[own[:1]]))
    return placed


def _kind(level: str, has_parent: bool, has_parts: bool) -> Kind:
    """A row with no parent and no parts is a loose record, not a portfolio."""
    is_top = not has_parent and (has_parts or level in ("portfolio", "fonds", "collection"))
    return kind_for(level, is_top=is_top, has_parts=has_parts)
