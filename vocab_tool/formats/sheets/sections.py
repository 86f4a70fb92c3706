"""Headings that stand alone in the column of codes, as a cell merged across the sheet does."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from vocab_tool.formats.sheets import codes
from vocab_tool.formats.sheets.block import Block
from vocab_tool.formats.sheets.profiles import Kind
from vocab_tool.formats.sheets.table import Row, numbered
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.notations import ROMAN


def with_headings_moved(block: Block) -> Block:
    """Each heading becomes a label, with its own code if it begins with one."""
    labels = [c.position for c in block.holding(ns.PREF_LABEL)]

    def is_bare(row: Row) -> bool:
        return not any(map(row.cell, labels)) if labels else row.width == 1

    body = replace(block, rows=[row for row in block.rows if not is_bare(row)])
    if len(body.rows) in (0, len(block.rows)) or block.levels or block.holding(fields.STAMP):
        return block
    named = [c.position for c in block.holding(ns.NOTATION)]
    coded = named or [x.position for x in body.free(Kind.CODE) if all(x.cells)]
    texts = labels or [x.position for x in body.profiles() if x.kind is Kind.LABEL]
    if not (coded and texts and (coded[0] < texts[0] or (named and labels))):
        return block
    at, label = coded[0], texts[0]
    known = body.profile(at)
    lone = [row for row in block.rows if is_bare(row) and _is_heading(row.cell(at), known.filled)]
    split = codes.split_off([row.cell(at) for row in lone])
    if not all(code for code, _ in split):  # the IT of IT SERVICES is no code
        split = [("", row.cell(at)) for row in lone]
    moved = {
        row.number: row.having(at, code).having(label, text)
        for row, (code, text) in zip(lone, split, strict=True)
    }
    if not moved or known.kind is not Kind.CODE or block.rows[0].number not in moved:
        return block
    rows = [moved.get(row.number, row) for row in block.rows]
    # Of two headings in a run, the first may be above the second, or be an empty section.
    if any(a.number in moved and b.number in moved and not b.cell(at) for a, b in pairwise(rows)):
        return block
    remark = f"Taken for headings of sections: {numbered(moved, block.table.unit)}."
    return replace(block, rows=rows, headings=moved.keys(), remarks=[*block.remarks, remark])


def _is_heading(cell: str, others: Sequence[str]) -> bool:
    """LEGAL could be a code, but not among numbered ones that begin otherwise."""
    if not codes.is_code(cell):
        return any(map(str.isalpha, cell))
    is_word = any(len(x) > 3 and x.isalpha() and x not in ROMAN for x in cell.split())
    return is_word and not any(x.startswith(cell) or x.isalpha() for x in others[:1000])


def under_headings(block: Block) -> Mapping[int, int]:
    """The parents that the layout gives, and for the other rows the heading above them."""
    parents = dict(block.parents or {})
    heading: Row | None = None
    for row in block.rows:
        if row.number in block.headings:
            heading = row
        elif heading:
            parents.setdefault(row.number, heading.number)
    return parents
