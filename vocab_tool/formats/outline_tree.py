"""The tree of an outline: from its indents and bullets, or else from its codes or paths."""

from collections.abc import Sequence
from dataclasses import replace

from vocab_tool.formats.interface import ImportOptions
from vocab_tool.formats.outline_markers import Line, depths_of, is_marked
from vocab_tool.formats.sheets import choosing, codes, hierarchies
from vocab_tool.formats.sheets.block import NO_HEADER, Block
from vocab_tool.formats.sheets.entries import Listing
from vocab_tool.formats.sheets.layout import LAYOUTS, readings_of
from vocab_tool.formats.sheets.nesting import parents_by_depth
from vocab_tool.formats.sheets.rows import RowReader
from vocab_tool.formats.sheets.table import Row, Table, numbered
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import Column


def read(name: str, lines: Sequence[Line], lang: str, options: ImportOptions) -> Listing:
    """The lines are read as a sheet with a column of labels, and one of codes if they have any."""
    lines, joined = _unwrapped(lines)
    layout, parents = options.layout, parents_by_depth(depths_of(lines))
    rows = [Row(x.number, (x.text, x.code, "\n".join(x.see), "\n".join(x.see_also))) for x in lines]
    table = Table(name, rows=rows, unit="line")
    columns = [Column(ns.PREF_LABEL)]
    if any(line.code for line in lines):
        columns.append(Column(ns.NOTATION, position=1))
    if any(line.see for line in lines):
        columns.append(Column(fields.USE, position=2))
    if any(line.see_also for line in lines):
        columns.append(Column(ns.RELATED, position=3))
    block = Block(table, NO_HEADER, table.rows, columns, settled=columns, keeps_first_row=True)
    indented = replace(block.placed(parents), layout="outline")
    if layout == "outline" or (not layout and _indents_decide(lines, parents)):
        listing = _listing(indented, lang, options)
    else:
        # Lines without a code stay under the line that they are indented under.
        below = {x.number for x, at in zip(lines, parents, strict=True) if at is not None}
        below -= {line.number for line in lines if line.code}
        upper = replace(block, rows=[row for row in table.rows if row.number not in below])

        def with_lines_below(block: Block) -> Listing:
            kept = {n: parent for n, parent in (indented.parents or {}).items() if n in below}
            block = replace(block, rows=table.rows, parents={**(block.parents or {}), **kept})
            return _listing(block, lang, options)

        readings = readings_of(upper, options, with_lines_below)
        readings = readings or readings_of(upper, ImportOptions(layout="list"), with_lines_below)
        listing = choosing.chosen(readings, name, layout and readings[0].layout).listing
    if joined:
        listing.became |= dict.fromkeys(joined)
        listing.remarks.append(f"Taken as the rest of the label above: {numbered(joined, 'line')}.")
    return listing


def _listing(block: Block, lang: str, options: ImportOptions) -> Listing:
    # Unlike a sheet without a hierarchy, a flat outline says that its lines have no parent.
    block = replace(block, layout="outline") if block.layout == "list" else block
    name = block.table.source
    listing = Listing(name, block.layout, unit="line", numbers=[row.number for row in block.rows])
    how = "" if block.layout == "outline" else f" with {LAYOUTS[block.layout].words}"
    listing.remarks.append(f"Read {name} as an outline{how}.")
    hierarchies.enter(RowReader(block, listing, lang, None), options)
    for entry in listing.entries:
        # A line without a code does not say that the concept has none.
        entry.slots -= {(ns.NOTATION, "")}
    return listing


def _unwrapped(lines: Sequence[Line]) -> tuple[list[Line], list[int]]:
    """Among lines with codes and capitals, one with neither goes on with the line above."""
    kept: list[Line] = []
    joined = []
    is_coded = 2 * sum(bool(x.code) and x.text[0].isupper() for x in lines) > len(lines)
    for line in lines:
        is_bare = not (line.code or line.bullets or line.heading or is_marked(line))
        if is_coded and is_bare and line.text[0].islower() and kept and kept[-1].code:
            kept[-1] = replace(kept[-1], text=f"{kept[-1].text} {line.text}")
            joined.append(line.number)
        else:
            kept.append(line)
    return kept, joined


def _indents_decide(lines: Sequence[Line], parents: codes.Parents) -> bool:
    """They do, unless there are none, or the codes give the same tree with more levels."""
    coded = [at for at, line in enumerate(lines) if line.code]
    if all(parents[at] is None for at in coded or range(len(lines))):
        return False
    if not coded:
        return True
    by_code = codes.nestings([line.code for line in lines]).plain.parents

    def is_above(upper: int | None, at: int | None) -> bool:
        for _ in range(50):
            at = None if at is None else by_code[at]
            if at == upper:
                return True
        return False

    is_finer = any(by_code[at] != parents[at] for at in coded)
    return not (is_finer and all(is_above(parents[at], at) for at in coded))
