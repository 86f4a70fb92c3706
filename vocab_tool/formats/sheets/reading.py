"""From the tables of a file to its entries."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from vocab_tool.errors import BadInput
from vocab_tool.formats.interface import ImportOptions, Stamp, stamp_in
from vocab_tool.formats.sheets import cell_text, cells
from vocab_tool.formats.sheets.block import Block, Headers
from vocab_tool.formats.sheets.entries import Listing, SheetRow, refuse
from vocab_tool.formats.sheets.guessing import with_own_language
from vocab_tool.formats.sheets.header_rows import has_codes
from vocab_tool.formats.sheets.hierarchies import enter
from vocab_tool.formats.sheets.layout import LAYOUTS, best_reading, field_name
from vocab_tool.formats.sheets.rows import RowReader
from vocab_tool.formats.sheets.table import Row, Table, letters, numbered
from vocab_tool.messages import Fill, Message, Option
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.conventions import Conventions
from vocab_tool.model.fields import key
from vocab_tool.model.headers import Column, column_for, expanded, header_for
from vocab_tool.model.labels import caseless, labels
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal, Term, is_iri
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.turtle_writer import is_prefix_name

# The sheet of a review workbook that explains it.
GUIDE = "How to edit"
_LABEL_HEADER = re.compile(r"\s*(skos:)?(pref)?label(@\S+| \(\S+\))?\s*", re.IGNORECASE)
VOC4CAT, VOCEXCEL, SKOS_PLAY = "voc4cat", "VocExcel", "SKOS Play"
_COMPANIONS = {
    "mappings": ns.CONCEPT,
    "additionalconceptfeatures": ns.CONCEPT,
    "collections": ns.COLLECTION,
}
_SCHEME_IRI = ("vocabularyiri", "vocabularyuri")
_COLLECTION_IRI = ("collectioniri", "collectionuri")
_ABOUT_SCHEME = {
    "title": ns.PREF_LABEL,
    "description": ns.DEFINITION,
    "historynote": fields.HISTORY_NOTE,
    "version": ns.OWL + "versionInfo",
    "cataloguepid": ns.IDENTIFIER,
    "homepage": fields.PREFIXES["foaf"] + "homepage",
    "conformsto": ns.DCTERMS + "conformsTo",
    "createddate": ns.DCTERMS + "created",
    "modifieddate": ns.MODIFIED,
} | {
    name: ns.DCTERMS + name
    for name in ("created", "modified", "creator", "contributor", "publisher", "provenance")
}
_ONE_PER_LINE = ("creator", "contributor", "publisher")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")


def has_header(text: str) -> bool:
    """Whether text with no telling extension begins like a table that we can read."""
    delimiter = cells.delimiter_of(text)
    lines = [line for line in text.splitlines()[:60] if line.strip() and line[0] != "#"][:5]
    headers = Headers(ImportOptions(), fields.PREFIXES)
    if not delimiter:
        return any(map(_LABEL_HEADER.fullmatch, lines[:1]))
    rows = [Row(1, tuple(cell.strip(' "') for cell in line.split(delimiter))) for line in lines]
    return any(headers.score(row) > 1 or "subject_id" in row.cells for row in rows)


def stamp_of(tables: Sequence[Table]) -> Stamp | None:
    """The version that a review sheet came from."""
    for table in tables:
        for row in table.rows[:60]:
            names = [fields.key(text) for text in row.cells]
            if fields.key(fields.STAMP) in names:
                return _stamp_in_column(table, names.index(fields.key(fields.STAMP)))
    return None


def read(tables: Sequence[Table], options: ImportOptions, scheme: Snapshot) -> Listing:
    conventions = Conventions(scheme)
    lang = conventions.tag(options.lang or scheme.settings.language)
    prefixes = scheme.prefixes | prefixes_in(tables)
    headers = Headers(options, fields.PREFIXES | prefixes)
    table = chosen_table(tables, headers)

    def may_be_labels(texts: Sequence[str]) -> bool:
        """A sheet of ids and descriptions may be meant to add to a scheme, not to rename it."""
        known = {caseless(x.text) for iri in scheme.concepts() for x in labels(scheme, iri)}
        return not known or 2 * sum(caseless(text) in known for text in texts) >= len(texts)

    def listing_of(block: Block) -> Listing:
        return _listing(_in_usual_tags(block, conventions), tables, headers, lang, prefixes)

    listing = best_reading(table, headers, listing_of, may_be_labels)
    refuse(listing.problems)
    return listing


def _in_usual_tags(block: Block, conventions: Conventions) -> Block:
    """`Label (fr)` means fr-FR where the scheme writes it so, unless the sheet has both."""
    stated = {column.lang for column in block.columns if column.lang}
    usual = {lang: tag for lang in stated if (tag := conventions.tag(lang)) not in stated}
    columns = [replace(c, lang=usual.get(c.lang or "", c.lang)) for c in block.columns]
    return replace(block, columns=columns) if usual else block


def chosen_table(tables: Sequence[Table], headers: Headers) -> Table:
    sheet = headers.options.sheet
    return cells.named(tables, sheet) if sheet else _likeliest(tables, headers)


def _listing(
    block: Block, tables: Sequence[Table], headers: Headers, lang: str, prefixes: dict[str, str]
) -> Listing:
    table, options = block.table, headers.options
    listing = Listing(table.source, block.layout, prefixes=prefixes, stamp=stamp_of([table]))
    listing.unit = table.unit
    listing.through_csv = bool(listing.stamp) and all(other.name != GUIDE for other in tables)
    listing.numbers = [row.number for row in table.rows if row.number > block.header.number]
    template = template_of(block, tables)
    listing.remarks += _said_back(block, template, listing.stamp)
    if any(other.unsplit is table for other in tables):
        listing.remarks.append(
            Message(
                "Each line was read as one cell, with its commas and semicolons. If they part "
                "columns, say what those hold, like ",
                Option("column", "A=label"),
                " ",
                Option("column", "B=definition"),
                ".",
            )
        )
    if table.garbled:
        listing.remarks.append(
            "The sheet was once opened in the wrong encoding, so Ã¼ was read as ü, and so on. "
            "Some letters can get lost that way: check the cells that were edited."
        )
    if not (listing.stamp or options.lang):
        block = with_own_language(block, lang)
    for column in block.columns:
        name = field_name(column, block)
        is_named = column.field in fields.HEADERS and name.startswith(fields.IGNORED)
        listing.columns[letters(column.position)] = (
            header_for(column.field, column.lang) if is_named else name
        )
    blocks = blocks_of(block, tables, headers, template) if template else [block]
    for each in blocks:
        became = dict(listing.became)
        enter(RowReader(each, listing, lang, options.separator), options)
        if each.table is not table:
            listing.became = became
        if unused := listed(each.unused(), most=50):
            advice = Message(" ", Option("column", Fill("HEADER=FIELD")), " says what one holds.")
            listing.remarks.append(
                f"Columns not used: {unused}." + advice
                if each.table is table
                else f"Columns not used on the sheet {quoted(each.table.name)}: {unused}."
            )
    if not (listing.problems or any(entry.kind == ns.CONCEPT for entry in listing.entries)):
        raise BadInput(f"{table.title} has a header and no concept under it. Check the file.")
    if template:
        listing.entries.append(scheme_entry(block, tables, template, listing, lang))
    others = [
        quoted(other.name)
        for other in tables
        if all(each.table is not other and each.table is not other.unsplit for each in blocks)
        and not (other.hidden or other.name == GUIDE or options.sheet)
        and (template in (None, SKOS_PLAY) or _score(other, headers) > 2)
    ]
    if others:
        listing.remarks.append(
            Message(f"Sheets not read: {listed(others, most=12)}. ", Option("sheet"), " picks one.")
        )
    return listing


def prefixes_in(tables: Sequence[Table]) -> dict[str, str]:
    """From a sheet of prefixes, or from rows that begin with PREFIX."""
    found = {}
    for table in tables:
        listing = key(table.name).startswith("prefix")
        for row in table.rows if listing else table.rows[:200]:
            declared = key(row.cell(0)) == "prefix" and bool(row.cell(2))
            name, namespace = row.cell(declared).rstrip(":"), row.cell(declared + 1).strip("<>")
            if (listing or declared) and is_prefix_name(name) and is_iri(namespace):
                found[name] = namespace
    return found


def template_of(block: Block, tables: Sequence[Table]) -> str | None:
    names = {key(text) for text in block.header.cells}
    if {"concepturi", "conceptiri"} & names and _scheme_rows(block, tables):
        return VOC4CAT if "parentiris" in names else VOCEXCEL
    above = _above(block)
    has_properties = any(":" in text for text in block.header.cells)
    return SKOS_PLAY if has_properties and above and ":" in above[0].cell(1) else None


def blocks_of(
    block: Block, tables: Sequence[Table], headers: Headers, template: str
) -> list[Block]:
    """The concepts, then the tables of mappings and collections that go with them."""
    if template == SKOS_PLAY:
        return [block]
    blocks = [block]
    for at, row in enumerate(block.rows):
        if key(row.cell(0)) in _COLLECTION_IRI:
            rest = Block(block.table, row, block.rows[at + 1 :], headers.columns(row))
            blocks = [replace(block, rows=block.rows[:at]), replace(rest, kind=ns.COLLECTION)]
            break
    for table in tables:
        kind = _COMPANIONS.get(key(table.name))
        header = (
            max(table.rows[:10], key=lambda row: (len(headers.columns(row)), row.number))
            if kind
            else None
        )
        if kind and header and table is not block.table:
            rows = [row for row in table.rows if row.number > header.number]
            columns = headers.columns(header)
            # On the sheet of mappings, a note is about the mapping.
            columns = [c for c in columns if kind != ns.CONCEPT or c.field not in ns.NOTES]
            blocks.append(Block(table, header, rows, columns, kind=kind))
    return [_with_commas(each) for each in blocks] if template == VOCEXCEL else blocks


def scheme_entry(
    block: Block, tables: Sequence[Table], template: str, listing: Listing, lang: str
) -> SheetRow:
    """The concept scheme, from the rows that each hold a name and a value."""
    rows = _above(block) if template == SKOS_PLAY else _scheme_rows(block, tables)
    prefixes = fields.PREFIXES | listing.prefixes
    entry = SheetRow(listing.name, "the concept scheme", ns.CONCEPT_SCHEME, rows[0].cell(1))
    unused = []
    for row in rows[1:]:
        name, cell = key(row.cell(0)), row.cell(1)
        if not cell or name == "prefix" or (template == SKOS_PLAY and row.cell(2)):
            continue
        column = column_for(row.cell(0), prefixes) if ":" in row.cell(0).rstrip(":") else None
        column = column or (Column(_ABOUT_SCHEME[name]) if name in _ABOUT_SCHEME else None)
        if column is None or ":" not in column.field:
            unused.append(quoted(row.cell(0)))
            continue
        for text in filter(str.strip, cell.splitlines()) if name in _ONE_PER_LINE else [cell]:
            value = _value(column, cell_text.tidy(text, one_line=False), lang, prefixes)
            entry.add(column.field, value)
            entry.slots |= {(column.field, value.lang if isinstance(value, Literal) else None)}
    if unused:
        listing.remarks.append(f"Not used from the scheme's details: {listed(unused, most=20)}.")
    return entry


def _stamp_in_column(table: Table, at: int) -> Stamp | None:
    # Dragging a cell down counts up the digits at its end, so the commonest id is the true one.
    texts = Counter(row.cell(at) for row in table.rows).most_common()
    stamps = [stamp for text, _ in texts if (stamp := stamp_in(text))]
    if any(stamp.id[:8] != stamps[0].id[:8] for stamp in stamps):
        versions = listed(dict.fromkeys(f"{stamp.scheme} {stamp.label}" for stamp in stamps))
        raise BadInput(
            f"{table.title} mixes rows exported from {versions}. "
            f'Keep the rows of one export, or empty "{fields.HEADERS[fields.STAMP]}" in the others.'
        )
    return stamps[0] if stamps else None


def _score(table: Table, headers: Headers) -> int:
    header = headers.find(table)
    return headers.score(header) if header else 0


def _likeliest(tables: Sequence[Table], headers: Headers) -> Table:
    def merit(table: Table) -> tuple[bool, bool, float, int]:
        score = _score(table, headers)
        is_named = bool(score) and fields.key(table.name) == "concepts"
        if score > 1:
            return not table.hidden, is_named, 2, 0
        return not table.hidden, is_named, 1.5 if has_codes(table) else score, len(table.rows)

    return max(tables, key=merit) if len(tables) > 1 else tables[0]


def _said_back(block: Block, template: str | None, stamp: Stamp | None) -> list[str]:
    table, header = block.table, block.header
    if stamp:
        return [f"Read {table.source} as a review of {stamp.scheme} {stamp.label}."]
    kind = f"the {template} template" if template else "a table"
    where = f"the header is {table.unit} {header.number}" if header.cells else "no header"
    said = [
        f"Read {table.title}{',' if table.name else ''} as {kind} with "
        f"{LAYOUTS[block.layout].words}; {where}."
    ]
    start = header.number if header.cells else header.number + 1
    if not template and (above := [row.number for row in table.rows if row.number < start]):
        said.append(f"Taken for a title or a part of the header: {numbered(above, table.unit)}.")
    guessed = [c for c in block.guessed() if c.field != fields.IGNORED]
    if guessed and block.layout != "relations":
        names = (f"{letters(c.position)} as {field_name(c, block)}" for c in guessed)
        said.append(f"Columns taken by what they hold: {listed(names, most=30)}.")
    return said if template else said + _on_notes(block)


def _on_notes(block: Block) -> list[str]:
    """Under Comment or Description there may be what only the staff should read."""
    names = []
    for column in block.columns:
        header = block.header.cell(column.position)
        if column.field not in ns.NOTES or column.position in block.chosen:
            continue
        is_exact = column.field != ns.NOTE and key(fields.HEADERS[column.field]) in key(header)
        if not (is_exact or "skos:" in header) and block.cells(column):
            names.append((header, letters(column.position)))
    if not names:
        return []
    columns = listed((f"{quoted(header)} ({letter})" for header, letter in names), most=12)
    leaving = Option("column", f"{names[0][1]}={fields.IGNORED}")
    return [Message(f"Columns read as public notes: {columns}. ", leaving, " leaves one out.")]


def _value(column: Column, text: str, lang: str, prefixes: Mapping[str, str]) -> Term:
    if column.datatype:
        return Literal(text, datatype=column.datatype)
    if column.lang is not None or column.field in fields.WORDED:
        return Literal(text, lang if column.lang is None else column.lang)
    date = ns.XSD + "date" if _DATE.fullmatch(text) else ""
    return expanded(text, prefixes) or Literal(text, datatype=date)


def _above(block: Block) -> list[Row]:
    return [row for row in block.table.rows if row.number < block.header.number]


def _scheme_rows(block: Block, tables: Sequence[Table]) -> list[Row]:
    """From the row with the scheme's IRI on."""
    sheets = (table.rows for table in tables if key(table.name) == "conceptscheme")
    for rows in (_above(block), *sheets):
        for at, row in enumerate(rows):
            if key(row.cell(0)) in _SCHEME_IRI:
                return rows[at:]
    return []


def _with_commas(block: Block) -> Block:
    columns = [replace(c, separator=",") if c.field in fields.LISTED else c for c in block.columns]
    return replace(block, columns=columns)
