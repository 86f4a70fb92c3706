"""The table of layouts. Each proposes readings of a table, and the best of them is taken."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from vocab_tool.errors import BadInput
from vocab_tool.formats.interface import ImportOptions
from vocab_tool.formats.sheets import (
    choosing,
    guessing,
    header_rows,
    level_columns,
    level_headers,
    proposals,
    sections,
)
from vocab_tool.formats.sheets.block import Block, Headers, Proposed, headers_of
from vocab_tool.formats.sheets.choosing import Reading
from vocab_tool.formats.sheets.entries import Listing
from vocab_tool.formats.sheets.table import Row, Table, first_footnote, footnote_remark, letters
from vocab_tool.messages import Option
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import Column
from vocab_tool.model.labels import caseless
from vocab_tool.model.wording import quoted


@dataclass(frozen=True)
class Layout:
    """One way to write a hierarchy in a table. It alone reads the columns of its `own` fields."""

    words: str
    propose: Callable[[Block], Iterable[Proposed]]
    own: Sequence[str] = ()


_LINKS = (ns.BROADER, ns.NARROWER)
# Of two that give the same tree on the same evidence, the first is taken.
LAYOUTS = {
    "levels": Layout("a column per level", level_columns.by_columns),
    "parent": Layout("a parent column", proposals.by_parent, _LINKS),
    "children": Layout("a children column", proposals.by_children, _LINKS),
    "relations": Layout("a row per relation", proposals.by_relations),
    "depth": Layout("a depth number", proposals.by_depth, [fields.DEPTH]),
    "path": Layout("a path in each row", proposals.by_path, [fields.PATH]),
    "notation": Layout("the hierarchy in its notations", proposals.by_notation),
    "decimal": Layout("notations in which each digit is a level", proposals.by_decimals),
    "outline": Layout("indented labels", proposals.by_indent),
    "list": Layout("no hierarchy", proposals.flat),
}
# Those that need several columns.
_OF_COLUMNS = ("levels", "parent", "children", "relations", "depth")
_NEEDS = {"decimal": "notation", "relations": "label"}
_FIELD_NAMES = {
    ns.PREF_LABEL: "label",
    ns.NOTATION: "notation",
    ns.BROADER: "parent",
    **{field: field for field in (fields.ID, fields.DEPTH, fields.PATH)},
}


def best_reading(
    table: Table,
    headers: Headers,
    read: Callable[[Block], Listing],
    may_be_labels: Callable[[Sequence[str]], bool],
) -> Listing:
    """`read` gives the entries of a block. `may_be_labels` judges cells that stand beside ids."""
    options = headers.options

    def readings(table: Table, header: Row, *, in_doubt: bool) -> tuple[list[Reading], bool]:
        """With whether a column of labels was found."""
        block = level_headers.settled(_below(header, table, headers))
        if not block.rows:
            raise BadInput(f"{table.title} has a header and no concept under it. Check the file.")
        labelled = guessing.with_label(sections.with_headings_moved(block), may_be_labels)
        where = [Option("header_row", str(header.number))] if in_doubt else []
        return readings_of(labelled, options, read, where), labelled.has_names

    table, parted = _parted_or_not(table, headers)
    candidates = header_rows.candidates(table, headers)
    tried = [readings(table, header, in_doubt=bool(candidates[1:])) for header in candidates]
    found = [each for each, _ in tried]
    if parted:
        others = header_rows.candidates(parted, headers)
        if any(rivals := [readings(parted, x, in_doubt=True)[0] for x in others]):
            raise _doubtful_commas(table, found, rivals)
    if not (any(found) or (options.layout and any(is_named for _, is_named in tried))):
        raise _no_label(table, candidates[0] if candidates[0].cells else table.rows[0])
    ranked = [x for each in found if (x := choosing.ranking(each, options.layout))]
    if not ranked:
        raise BadInput(
            f"{table.title} has no {options.layout} column. Name it with ",
            Option("column", f"HEADER={_NEEDS.get(options.layout or '', options.layout)}"),
            ".",
        )
    if candidates[1:]:
        raise choosing.undecided(
            f"{table.title}: no header names a column of labels, so row {candidates[0].number} "
            f"({headers_of(candidates[0])}) may be a header or not.",
            [reading for each in ranked for reading in choosing.rivals(each)],
        )
    return choosing.chosen(found[0], table.title, options.layout).listing


def _parted_or_not(table: Table, headers: Headers) -> tuple[Table, Table | None]:
    """The table to read where commas may be punctuation, and its rival if nothing settles that."""
    whole, options = table.unsplit, headers.options
    if not whole or options.layout in _OF_COLUMNS:
        return table, None
    single = headers.find(whole)
    if single and (not single.cells or single not in table.rows):
        single = None
    if options.columns:
        only = {"a", caseless(single.cell(0))} if single else {"a"}
        return whole if headers.chosen.keys() <= only else table, None
    if _names_several(table, headers, 2 if single else 1):
        return table, None
    return whole, None if options.layout or single else table


def _names_several(table: Table, headers: Headers, needed: int) -> bool:
    """Whether a row near the top is a header of columns. `Poets, English` is none."""
    number = headers.options.header_row
    wide = (row for row in table.rows if row.width > 1 and number in (None, row.number))
    for at, row in enumerate(islice(wide, 5)):
        columns = headers.columns(row)
        plain = sum(not column.lang for column in columns)
        is_enough = plain > 1 if at else len(columns) > 1 or plain >= needed
        if is_enough and headers.score(row):
            return True
    return False


def _doubtful_commas(
    table: Table, whole: Iterable[list[Reading]], parted: Iterable[list[Reading]]
) -> BadInput:
    """The best reading for each header, with options that say whether the commas part columns."""
    single = ([x for x in each if x.layout not in _OF_COLUMNS] for each in whole)
    shown = [choosing.ranking(each, None)[0] for each in single if each]
    for best in (choosing.ranking(each, None)[0] for each in parted if each):
        if best.layout not in _OF_COLUMNS:
            second = Option("column", f"B={best.listing.columns.get('B', fields.IGNORED)}")
            best.options = list(dict.fromkeys([*best.options, second]))
        shown.append(best)
    example = next(row.cell(0) for row in table.rows if {*",;"} & {*row.cell(0)})
    opening = f"{table.title}: {quoted(example)} may be one label, or several columns."
    return choosing.undecided(opening, shown)


def readings_of(
    block: Block,
    options: ImportOptions,
    read: Callable[[Block], Listing],
    where: Sequence[Option] = (),
) -> list[Reading]:
    """What each layout proposes. `where` are options that all of them need."""
    found = []
    for name, layout in LAYOUTS.items():
        if options.layout not in (None, name) or not _is_open_to(block, name, options):
            continue
        proposed = [x for x in layout.propose(block) if x.evidence or options.layout]
        proposed = [each for each in proposed if each.block.has_names]
        for each in proposed:
            picks = [*where, Option("layout", name), *_telling_apart(each, proposed)]
            make = partial(_read, read, each.block, name, options)
            lost = each.block.lost_rows() if name in ("levels", "list") else []
            fit = each.fit * (1 - len(lost) / (len(block.rows) + 1))
            unexplained = [*each.unexplained, *lost]
            found.append(Reading(name, layout.words, each.evidence, make, picks, unexplained, fit))
    return found


def _is_open_to(block: Block, layout: str, options: ImportOptions) -> bool:
    """In our own review sheet, nothing is guessed while it has its parent column."""
    is_review = block.holding(fields.STAMP) and block.holding(ns.BROADER)
    return layout == "parent" or bool(options.layout) or not is_review


def _read(
    read: Callable[[Block], Listing], block: Block, layout: str, options: ImportOptions
) -> Listing:
    if layout == "levels":
        block = level_headers.with_a_row_per_keyword(block, options.separator)
    if layout != "relations" and not block.holding(fields.STAMP):
        is_unknown = any(c.field == ns.PREF_LABEL for c in block.guessed())
        block = guessing.with_keys(block, by_content=is_unknown)
    if block.headings and layout in ("notation", "decimal", "list") and options.layout != "list":
        block = replace(block, parents=sections.under_headings(block))
        layout = "outline" if layout == "list" else layout
    return read(replace(block, layout=layout, columns=_needed(block, layout)))


def _telling_apart(proposed: Proposed, rivals: Sequence[Proposed]) -> Iterator[Option]:
    """Where one layout has several readings, the columns in which they differ are named."""
    names = [
        {c.position: field_name(c, x.block) for c in x.block.columns} for x in (proposed, *rivals)
    ]
    differing = {at for one in names for at in one if len({each.get(at) for each in names}) > 1}
    levels = {at for at, name in names[0].items() if name.startswith("level")}
    # A numbered level has no place among Category and Keyword, so all get their numbers.
    for at in sorted(differing | levels if differing & levels else differing):
        yield Option("column", f"{letters(at)}={names[0].get(at) or fields.IGNORED}")


def field_name(column: Column, block: Block) -> str:
    """As `--column` takes it."""
    name = _FIELD_NAMES.get(column.field, fields.IGNORED)
    if column.level in block.levels:
        level = f"level{block.levels.index(column.level or 0) + 1}"
        name = level if column.field == ns.PREF_LABEL else f"{level}_{name}"
    return f"{name}@{column.lang}" if column.lang else name


def _below(header: Row, table: Table, headers: Headers) -> Block:
    rows = [row for row in table.rows if row.number > header.number and row.cells != header.cells]
    if rows[1:] and header_rows.numbers_the_columns(rows[0]):
        del rows[0]
    columns = headers.with_letters(table, header)
    is_review = any(column.field == fields.STAMP for column in columns)
    if is_review:
        columns = [c for c in columns if not _is_for_comments(c, header, headers)]
    end = len(rows) if is_review else first_footnote(rows)
    return Block(
        table,
        header,
        rows[:end],
        columns,
        named=columns,
        chosen={c.position for c in columns if headers.is_chosen(header, c.position)},
        keeps_first_row=headers.options.header_row is not None,
        remarks=footnote_remark(rows[end:], "row"),
    )


def _needed(block: Block, layout: str) -> list[Column]:
    """The columns that the layout reads. A second label in one language is not among them."""
    columns = [column for column in block.columns if column.level in (None, *block.levels)]
    if layout != "levels" or block.parents is not None:
        plain = any(column.level is None for column in block.holding(ns.PREF_LABEL))
        own = None if plain else max(block.levels, default=None)
        columns = [replace(c, level=None) for c in columns if c.level in (None, own)]
    foreign = {field for each in LAYOUTS.values() for field in each.own} - {*LAYOUTS[layout].own}
    columns = [c for c in columns if c.field not in foreign]
    columns = [
        c
        for c in columns
        if c.field != fields.USE or (layout != "levels" and _names_rows(block, c))
    ]
    first: dict[tuple[str | None, int | None], str] = {}
    return [
        c
        for c in columns
        if c.field != ns.PREF_LABEL
        or first.setdefault((c.lang, c.level), name := block.header.cell(c.position)) == name
    ]


def _names_rows(block: Block, column: Column) -> bool:
    """Under Use or See there may as well be advice."""
    labels = {caseless(cell) for c in block.holding(ns.PREF_LABEL) for cell in block.cells(c)}
    cells = block.cells(column)
    named = sum(caseless(cell) in labels for cell in cells)
    return 2 * named >= len(cells)


def _is_for_comments(column: Column, header: Row, headers: Headers) -> bool:
    """What a reviewer writes under Comment is meant for the keeper, not for the vocabulary."""
    name, chosen = (
        caseless(header.cell(column.position)),
        headers.is_chosen(header, column.position),
    )
    return column.field == ns.NOTE and "note" not in name and not chosen


def _no_label(table: Table, row: Row) -> BadInput:
    example = f"{next(filter(None, row.cells), 'A')[:40]}=label"
    return BadInput(
        f"{table.title}: no header names a column of labels, such as Label, prefLabel@en, "
        f"Category or Level 1. Row {row.number} has {headers_of(row)}.\n"
        "If that is the header, say what the columns hold, like ",
        Option("column", example),
        ", or ",
        Option("column", "B=level1"),
        " ",
        Option("column", "C=level2"),
        ".\nIf the sheet has no header, add ",
        Option("header_row", "0"),
        " and name the columns by their letters.",
    )
