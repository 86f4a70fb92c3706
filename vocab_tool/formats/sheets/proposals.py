"""What each layout with one concept to a row makes of a block, and on what evidence."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from vocab_tool.formats.sheets import cell_text, codes, guessing, tags
from vocab_tool.formats.sheets.block import Block, Proposed
from vocab_tool.formats.sheets.choosing import Evidence
from vocab_tool.formats.sheets.nesting import path_separator, steps
from vocab_tool.formats.sheets.profiles import Kind, Profile, is_header_word
from vocab_tool.formats.sheets.table import TAB
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import Column
from vocab_tool.model.labels import caseless
from vocab_tool.model.wording import quoted

_NUMBER = re.compile(r"[^\d.-]{0,12}(\d{1,9})([.,]0*)?([eE]\+?0+)?")
_DASHES = re.compile(r"(?:[-–—.] *)*(?:[-–—.] +|[-–.]{2})(?=[^-–—. ])")
_NAMED_DEPTHS = {fields.CATEGORY: 0, fields.SUBCATEGORY: 1, fields.KEYWORD: 2}


def flat(block: Block) -> Iterator[Proposed]:
    yield Proposed(block, Evidence.POSSIBLE if block.has_one_label else Evidence.NONE)


def by_children(block: Block) -> Iterator[Proposed]:
    if not block.holding(ns.BROADER) or not _is_filled(block, ns.BROADER):
        yield from _linked(block, ns.NARROWER)
    elif block.holding(ns.NARROWER):
        yield Proposed(block, Evidence.NONE)


def by_parent(block: Block) -> Iterator[Proposed]:
    """A column names other rows: by its header, or as its values are those of another column."""
    keys = [x for x in block.profiles() if x.is_unique and x.kind is not Kind.PROSE]
    keys.sort(key=lambda key: key.counts_rows and not key.hint)
    if named := block.holding(ns.BROADER):
        above = block.profile(named[0].position)
        pointed = [key for key in keys if key is not above and _points_at(above, key)]
        yield from _linked(_with_key(block, pointed), ns.BROADER)
        return
    for above in block.free(Kind.CODE, Kind.KEY, Kind.LABEL):
        pointed = [key for key in keys if key is not above and _points_at(above, key)]
        if block.has_one_label and pointed and (evidence := _as_parents(above, pointed[0])):
            parent = Column(ns.BROADER, position=above.position)
            yield Proposed(_with_key(block.having(parent), pointed), evidence)


def _is_filled(block: Block, field: str) -> bool:
    return any(row.cell(c.position) for c in block.holding(field) for row in block.rows)


def _linked(block: Block, field: str) -> Iterator[Proposed]:
    if block.holding(field):
        is_sure = block.has_one_label or any(c.level is None for c in block.holding(ns.PREF_LABEL))
        evidence = Evidence.LINKED if _is_filled(block, field) else Evidence.POSSIBLE
        yield Proposed(block, evidence if is_sure else Evidence.NONE)


def _points_at(above: Profile, key: Profile) -> bool:
    names = set(key.filled)
    cells = [cell for cell in above.filled if cell in names or not cell_text.means_no_parent(cell)]
    return bool(cells) and sum(cell in names for cell in cells) >= 0.9 * len(cells)


def _with_key(block: Block, pointed: Sequence[Profile]) -> Block:
    free = block.free(*Kind)
    if not pointed or any(key not in free for key in pointed):
        return block
    return block.having(Column(guessing.key_field(pointed[0]), position=pointed[0].position))


def _as_parents(above: Profile, key: Profile) -> Evidence:
    """Small numbers are some row's number by chance, and a name may as well be a see-also."""
    place = {cell: at for at, cell in enumerate(key.cells) if cell}
    parents = [place.get(cell) for cell in above.cells]
    links = [parent for parent in parents if parent is not None]
    if above.hint == ns.BROADER and links:
        return Evidence.STATED
    if 3 * len(links) < len(parents) or _has_cycle(parents):
        return Evidence.NONE
    trail: list[int] = []
    follow = True
    for at, parent in enumerate(parents):
        while trail and trail[-1] != parent:
            trail.pop()
        follow &= parent is None or bool(trail)
        trail.append(at)
    is_counted = all(cell.isdecimal() and int(cell[:9]) <= len(parents) for cell in key.filled)
    is_chance = is_counted and all(len(cell) < 3 for cell in above.filled)
    if len(set(links)) == len(links) or (is_chance and not follow):
        return Evidence.POSSIBLE
    return Evidence.SHOWN if is_chance else Evidence.STATED


def _has_cycle(parents: codes.Parents) -> bool:
    reached_from: dict[int, int] = {}
    for start in range(len(parents)):
        at: int | None = start
        while at is not None and at not in reached_from:
            reached_from[at], at = start, parents[at]
        if at is not None and reached_from[at] == start:
            return True
    return False


def by_depth(block: Block) -> Iterator[Proposed]:
    """A column of depths begins at the top, and goes down one step at a time."""
    if named := block.holding(fields.DEPTH):
        yield _by_named_depth(block, block.profile(named[0].position))
        return
    label = min((column.position for column in block.holding(ns.PREF_LABEL)), default=0)
    if not block.has_one_label:
        return
    for profile in block.free(Kind.CODE, Kind.LABEL):
        depths = _depths(profile) if 1 < profile.distinct < min(len(block.rows), 15) else [None]
        known = [depth for depth in depths if depth is not None]
        if len(known) < len(depths) or _skips(known) or _is_sorted(known):
            continue
        is_worded = profile.kind is Kind.LABEL
        # Numbers that count the rows of each group never stay the same.
        stays = sum(a == b > 0 for a, b in pairwise(known))
        if profile.hint == fields.DEPTH or all(map(is_header_word, set(profile.cells))):
            evidence = Evidence.STATED
        elif not is_worded and set(profile.cells).isdisjoint("01") and profile.cells[0].isdigit():
            evidence = Evidence.POSSIBLE if profile.position < label else Evidence.NONE
        elif profile.distinct > 2 and stays > 2 and len(known) > (30 if is_worded else 12):
            evidence = Evidence.SHOWN
        else:
            is_possible = profile.position < label and not is_worded
            evidence = Evidence.POSSIBLE if is_possible else Evidence.NONE
        column = Column(fields.DEPTH, position=profile.position)
        yield Proposed(guessing.with_keys(block.having(column)).nested(known), evidence)


def _by_named_depth(block: Block, profile: Profile) -> Proposed:
    depths, at = _depths(profile), profile.position
    problems = [
        f"{block.table.address(row.number, at)}: {quoted(row.cell(at))} is no depth. "
        "Write a whole number."
        for row, depth in zip(block.rows, depths, strict=True)
        if depth is None
    ]
    known = [depth or 0 for depth in depths]
    skips = [] if problems else _skips(known)
    rows = [block.rows[skip] for skip in skips]
    said = [f"{block.table.address(r.number, at)}: depth {r.cell(at)} skips a level" for r in rows]
    labels = [caseless(x) for c in block.holding(ns.PREF_LABEL)[:1] for x in block.cells(c)]
    is_mixed = bool(skips) and (
        not skips[0] or 4 * len(skips) > len(known) or (labels[9:] and labels == sorted(labels))
    )
    if is_mixed:
        problems.append(
            f"{said[0]}, so the row has no parent. Each row must follow its parent; "
            "was the sheet sorted?"
        )
    remarks = [f"{each}. The row was put under the nearest one above it." for each in said[:10]]
    block = replace(
        block.nested(known),
        problems=problems,
        remarks=[*block.remarks, *remarks],
        strict=any(_named_depth(cell) is not None for cell in set(profile.cells)),
    )
    if not profile.filled or len(block.levels) > 1 or (profile.distinct == 1 and not problems):
        return Proposed(block, Evidence.NONE)
    if _is_sorted(known):
        lower = [row for row, depth in enumerate(known) if depth]
        return Proposed(block, Evidence.POSSIBLE, [block.rows[row].number for row in lower])
    return Proposed(block, Evidence.STATED, fit=0.35 if problems else 1)


def _named_depth(cell: str) -> int | None:
    return _NAMED_DEPTHS.get(fields.level_called(fields.key(cell)) or 0)


def _depths(profile: Profile) -> list[int | None]:
    """From 0 on. Words, such as Section and Division, count in the order in which they come."""
    values: dict[str, int | None] = {}
    for cell in dict.fromkeys(profile.filled):
        number = _NUMBER.fullmatch(cell)
        values[cell] = int(number[1]) if number else _named_depth(cell)
    if None in values.values() and not any(map(_NUMBER.fullmatch, values)) and len(values) < 15:
        values = {cell: at for at, cell in enumerate(values)}
    rank = {x: at for at, x in enumerate(sorted({x for x in values.values() if x is not None}))}
    return [None if (x := values.get(cell)) is None else rank[x] for cell in profile.cells]


def _skips(depths: Sequence[int]) -> list[int]:
    return [at for at, (a, b) in enumerate(pairwise([-1, *depths])) if b > a + 1]


def _is_sorted(depths: Sequence[int]) -> bool:
    """Level by level, so that all rows of one would fall under the last of the one before."""
    upper = Counter(depth for depth in depths if depth < depths[-1])
    return list(depths) == sorted(depths) and max(upper.values(), default=0) > 1


def by_indent(block: Block) -> Iterator[Proposed]:
    at, known = [c.position for c in block.holding(ns.PREF_LABEL)], block.table.indents
    indents = [max((known.get((row.number, c), 0) for c in at), default=0) for row in block.rows]
    leads = [_DASHES.match(row.cell(at[0])) if at else None for row in block.rows]
    if 4 * sum(map(bool, leads)) > max(len(leads), 4) and not leads[0]:
        # Tariffs and statistics indent with dashes or dots.
        indents = [TAB * len(lead[0].replace(" ", "")) if lead else 0 for lead in leads]
        pairs = zip(block.rows, leads, strict=True)
        rows = [row.having(at[0], x.string[x.end() :]) if x else row for row, x in pairs]
        block = replace(block, rows=rows)
    least = min(indents, default=0)
    # One space, or one row, is a slip.
    is_indented = sum(x > least + 1 for x in indents) > 1 and indents[0] <= least + 1
    evidence = Evidence.STATED if is_indented and block.has_one_label else Evidence.NONE
    yield Proposed(block.nested(steps(indents)), evidence)


def by_path(block: Block) -> Iterator[Proposed]:
    """Steps that recur, or have rows of their own, tell a path from a label with a slash."""
    labels = block.holding(ns.PREF_LABEL)
    if named := block.holding(fields.PATH):
        is_meant = not labels or path_separator([x for c in named for x in block.cells(c)])
        yield Proposed(block, Evidence.STATED if is_meant else Evidence.NONE)
        return
    texts = [*(block.profile(c.position) for c in labels[:1]), *block.free(Kind.LABEL, Kind.PROSE)]
    if not block.has_one_label:
        return
    for profile in texts:
        split = codes.split_off(profile.cells) if path_separator(profile.filled[:1000]) else []
        has_ids = bool(split) and all(code for code, _ in split) and not block.holding(ns.NOTATION)
        paths = [path for _, path in split] if has_ids else profile.cells
        if not split or not (mark := path_separator(paths)):
            continue
        above = Counter(path.rpartition(mark)[0].strip() for path in set(paths) if mark in path)
        known = set(paths)
        with_row = sum(n for start, n in above.items() if start in known)
        recurring = sum(n for start, n in above.items() if start in known or n > 1)
        is_common, is_arrow = 2 * above.total() >= len(known), bool(set(mark) & set(">→»›"))
        if is_arrow and is_common and 2 * recurring > above.total():
            evidence = Evidence.STATED
        elif (is_arrow and is_common) or (with_row == above.total() and (is_arrow or is_common)):
            evidence = Evidence.SHOWN
        else:
            is_likely = is_common and 2 * recurring > above.total()
            evidence = Evidence.POSSIBLE if is_likely else Evidence.NONE
        if mark == " -- ":  # it also joins the parts of a subject heading
            evidence = Evidence.POSSIBLE if evidence > Evidence.POSSIBLE else Evidence.NONE
        found = block.having(Column(fields.PATH, position=profile.position))
        yield Proposed(found.split(profile.position, split) if has_ids else found, evidence)


def by_notation(block: Block) -> Iterator[Proposed]:
    for coded, found, strays in _nestings(block):
        nesting = found.plain
        if nesting.links:
            evidence = _of_codes(coded, nesting)
            yield Proposed.leaving(coded.placed(nesting.parents), evidence, nesting.strays + strays)
        else:
            yield Proposed(coded.placed(found.decimal.parents), Evidence.NONE)


def by_decimals(block: Block) -> Iterator[Proposed]:
    for coded, found, strays in _nestings(block):
        nesting = found.decimal
        evidence = _of_codes(coded, found.plain) if found.plain.links else Evidence.POSSIBLE
        evidence = evidence if found.in_doubt else Evidence.NONE
        yield Proposed.leaving(coded.placed(nesting.parents), evidence, nesting.strays + strays)


def _of_codes(block: Block, nesting: codes.Nesting) -> Evidence:
    """A few codes such as 12a may have been put in later."""
    if not block.has_one_label:
        return Evidence.NONE
    return Evidence.SHOWN if 7 * nesting.links > len(block.rows) else Evidence.POSSIBLE


def _nestings(block: Block) -> Iterator[tuple[Block, codes.Nestings, list[int]]]:
    """For each place where codes may stand: how they nest, and the rows whose code is taken."""
    used = [column.position for column in block.columns]
    if block.has_names and (kept := [row for row in block.rows if any(map(row.cell, used))]):
        block = replace(block, rows=kept) if len(kept) < len(block.rows) else block
    for coded, cells in _places_of_codes(block):
        if (
            cells[2:]
            and not cells[0]
            and all(cells[1:])
            and not (block.keeps_first_row or block.headings)
        ):
            remark = f"Row {coded.rows[0].number} alone has no code, and was taken for a title."
            coded = replace(coded, rows=coded.rows[1:], remarks=[*coded.remarks, remark])
            cells = cells[1:]
        found = block.nestings_of(cells)
        yield coded, found, _taken_twice(coded, cells, found.plain.parents)


def _taken_twice(block: Block, cells: Sequence[str], parents: codes.Parents) -> list[int]:
    """The positions of the rows whose code a sibling with another label has."""
    labels = block.holding(ns.PREF_LABEL)
    if not labels or block.holding(fields.LANGUAGE):
        return []
    first: dict[tuple[str, int | None], str] = {}
    rows = enumerate(zip(cells, parents, block.profile(labels[0].position).cells, strict=True))
    return [at for at, (code, up, x) in rows if code and first.setdefault((code, up), x) != x]


def _places_of_codes(block: Block) -> Iterator[tuple[Block, Sequence[str]]]:
    if named := [column for column in block.holding(ns.NOTATION) if column.level is None]:
        yield block, block.profile(named[0].position).cells
        if block.profile(named[0].position).is_unique:
            return
    for profile in block.free(Kind.CODE):
        if profile.distinct >= 0.5 * len(block.rows) and len(profile.filled) > 0.6 * len(
            block.rows
        ):
            yield block.having(Column(ns.NOTATION, position=profile.position)), profile.cells
    for column in (*block.holding(fields.ID), *block.holding(fields.PATH)):
        # Ids that are mere numbers nest only by chance.
        profile = block.profile(column.position)
        if profile.kind is Kind.CODE and profile.cells[2:] and not "".join(profile.cells).isdigit():
            yield block, profile.cells
    if named:
        return
    for column in block.holding(ns.PREF_LABEL)[:1]:
        split = codes.split_off(block.profile(column.position).cells)
        if sum(bool(code) for code, _ in split) >= 0.7 * len(split):
            yield block.split(column.position, split), [code for code, _ in split]


def by_relations(block: Block) -> Iterator[Proposed]:
    """A column of tags such as BT stands between the terms and what they relate to."""
    profiles = block.profiles()
    for middle in profiles:
        if middle.distinct >= 40:
            continue
        field_of = {tag: tags.field_of(tag) for tag in set(middle.filled)}
        known = Counter(field_of[tag] for tag in middle.filled)
        is_linking = any(known[field] for field in (*fields.NAMING, fields.USE))
        if not is_linking or 2 * known[""] >= known.total():
            continue
        texts = [x for x in profiles if x is not middle and x.kind in (Kind.LABEL, Kind.PROSE)]
        left = [x for x in texts if x.position < middle.position]
        right = [x for x in texts if x.position > middle.position]
        ends = [left[-1], right[0]] if left and right else left[-2:] or right[:2]
        if len(ends) == 2:
            if [c.position for c in block.holding(ns.RELATED)] == [ends[0].position]:
                ends.reverse()
            roles = ((ns.PREF_LABEL, ends[0]), (fields.IGNORED, middle), (ns.RELATED, ends[1]))
            columns = [Column(field, position=profile.position) for field, profile in roles]
            # Where the tag comes last, it may say what the first term is to the second.
            evidence = Evidence.LINKED if left and right else Evidence.STATED
            yield Proposed(replace(block, columns=columns), evidence, fit=2)
