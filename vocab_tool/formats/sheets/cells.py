"""Any spreadsheet as tables of text: CSV, TSV, xlsx, ods and the older Excel formats."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, time
from itertools import islice

from vocab_tool.errors import BadInput
from vocab_tool.formats.sheets import codes, text_tables
from vocab_tool.formats.sheets.table import Table
from vocab_tool.formats.source import Source
from vocab_tool.messages import Option
from vocab_tool.model import limits
from vocab_tool.model.labels import caseless
from vocab_tool.model.wording import listed, quoted

TEXT_SUFFIXES = (".csv", ".tsv", ".tab")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xlsb", ".xls", ".ods")
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
DELIMITERS = ("\t", ";", ",", "|")
# Stands for "none", in a file of one column.
_NO_DELIMITER = "\x1f"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(\r\n|\r|\n)', re.IGNORECASE)
_PADDED_QUOTE = re.compile(r'" +(?=[,;|\t\r\n]|\Z)')
# How publishers keep a spreadsheet program from making 1 of 01.
_AS_TEXT = re.compile(r'^="([^"]*)"$')
_SAMPLE_SIZE = 200_000
_SAMPLE_ROWS = 300


def is_workbook(source: Source) -> bool:
    """By the content, because an extension may lie."""
    return source.data.startswith((_ZIP, _COMPOUND_FILE))


def read(source: Source, remarks: list[str] | None = None) -> list[Table]:
    """Every sheet that is not empty, in the order of the file. There is at least one."""
    tables = _workbook(source) if is_workbook(source) else [_delimited(source, remarks)]
    if not any(table.rows for table in tables):
        raise BadInput(f"{source.name} has no cell with text. Check that it is the right file.")
    return [table for table in tables if table.rows]


def named(tables: Sequence[Table], name: str) -> Table:
    """The sheet that `--sheet` asks for, by its name or its number from 1."""
    for table in tables:
        if caseless(table.name) == caseless(name):
            return table
    if name.isdecimal() and len(name) < 6 and 0 < int(name) <= len(tables):
        return tables[int(name) - 1]
    if not tables[0].name:
        raise BadInput(
            f"{tables[0].source} is one table and has no sheets. Leave out ", Option("sheet"), "."
        )
    raise BadInput(
        f"{tables[0].source} has no sheet {quoted(name)} with anything in it. "
        f"Choose {listed((quoted(table.name) for table in tables), 'or', 12)}."
    )


def split(name: str, text: str, delimiter: str | None) -> Table:
    table = Table(name)
    delimiter = delimiter or _NO_DELIMITER
    _require_closed_quotes(table, text, delimiter)
    for number, cells in enumerate(_records(text, delimiter), 1):
        table.add(number, [_AS_TEXT.sub(r"\1", x) if x[:1] == "=" else x for x in cells])
    return table


def delimiter_of(text: str, suffix: str = "") -> str | None:
    """The one that gives most rows the same number of cells. None for a single column."""
    usual = {".tsv": "\t", ".tab": "\t"}.get(suffix)
    sample, scores = text[:_SAMPLE_SIZE], {}
    for delimiter in DELIMITERS:
        records = islice(_records(sample, delimiter), _SAMPLE_ROWS)
        rows = [row for row in records if "".join(row).strip()]
        rows = [row for row in rows if not row[0].startswith("#")] or rows
        widths = [len(row) for row in rows]
        several = Counter(width for width in widths if width > 1)
        # A header is near the top. Without one there, the mark is part of the labels.
        if not several or (widths[0] == 1 and several.total() < 0.5 * len(widths)):
            continue
        width, even = several.most_common(1)[0]
        is_punctuation = sample.count(delimiter) == sample.count(delimiter + " ")
        if widths[0] == 1 and is_punctuation and even < len(widths) - 3:
            continue
        stray_quotes = sum(any(_is_torn(cell, sample) for cell in row) for row in rows)
        fit = even + several.total() - stray_quotes + (widths[0] == width) / 2
        scores[delimiter] = (fit, delimiter == usual, delimiter == "\t", width)
    return max(scores, key=scores.__getitem__, default=None)


def _workbook(source: Source) -> list[Table]:
    if source.data.startswith(_COMPOUND_FILE):
        return _binary(source)
    from vocab_tool.formats.sheets import ods, package, xlsx

    with package.opened(source) as parts:
        if "xl/workbook.xml" in parts:
            return xlsx.read(parts)
        if "content.xml" in parts:
            return ods.read(parts)
        if "xl/workbook.bin" in parts:
            return _binary(source)
    raise BadInput(
        f"{source.name} is a zip file, but no workbook. Unpack it, or save it as xlsx, ods or CSV."
    )


def _binary(source: Source) -> list[Table]:
    """xls and xlsb. Their numbers come as stored, whatever format they are shown in."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    tables = []
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        for about in workbook.sheets_metadata:
            sheet = workbook.get_sheet_by_name(about.name)
            table = Table(source.name, about.name, about.visible != SheetVisibleEnum.Visible)
            for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
                dates = (at for at, value in enumerate(values) if isinstance(value, date | time))
                table.dates.update((number, at) for at in dates)
                table.add(number, [f"{v:.15g}" if type(v) is float else str(v) for v in values])
            merged = sheet.merged_cell_ranges or ()
            table.fill_merged([(left, top + 1, end + 1) for (top, left), (end, _) in merged])
            tables.append(table)
    except CalamineError:
        raise BadInput(
            f"{source.name} is protected by a password, damaged, or no workbook. "
            "Open it, and save it as xlsx without a password."
        ) from None
    return tables


def _delimited(source: Source, remarks: list[str] | None = None) -> Table:
    text = source.text(remarks)
    if "\0" in text:
        raise BadInput(f"{source.name} is not text. Save it as CSV, xlsx or ods.")
    if text.startswith("```"):  # copied out of a Markdown page
        text = re.sub(r"(?m)^```\w*", "", text)
    if declared := _DECLARED.match(text):
        return split(source.name, text[declared.end() :], declared[1])
    if source.suffix not in TEXT_SUFFIXES:
        text = text_tables.without_page_numbers(text, remarks)
        if table := text_tables.read(source.name, text):
            return table
    delimiter = delimiter_of(text, source.suffix)
    table = split(source.name, text, delimiter)
    if delimiter in (",", ";"):
        table.unsplit = _unsplit(table, text, delimiter)
    return table


def _unsplit(table: Table, text: str, mark: str) -> Table | None:
    """Where most marks have a space after them, as in `Ebert, Friedrich`, and follow no code."""
    # A spreadsheet program that has taken the marks for columns pads the shorter rows.
    lines = re.sub(rf"(?m)(?<!{mark}){mark}++(?=\r|$)", "", text)
    sample, rows = lines[:_SAMPLE_SIZE], table.rows[:_SAMPLE_ROWS]
    spaced = len(re.findall(rf'(?<!"){mark} (?!")', sample))
    if not spaced or spaced < 0.7 * sample.count(mark):
        return None
    if 2 * sum(not row.cell(0) or codes.is_code(row.cell(0)) for row in rows) > len(rows):
        return None
    try:
        return split(table.source, lines, None)
    except BadInput:  # its quotation marks pair up only where it has columns
        return None


def _is_torn(cell: str, text: str) -> bool:
    """Whether this is one half of a quoted cell, cut by the wrong delimiter."""
    return cell.count('"') == 1 and '"' + cell.replace('"', '""') + '"' not in text


def _records(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_SIZE))
    # Spaces at the start of a cell may be an indent, so they stay unless a quote follows.
    padded = f'{delimiter} "' in text and text.count(f'{delimiter} "') > text.count(
        f'{delimiter} ""'
    )
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=padded, strict=strict)


def _require_closed_quotes(table: Table, text: str, delimiter: str) -> None:
    """A quote that is never closed would swallow the rows after it."""
    if '"' not in text:
        return
    text = _PADDED_QUOTE.sub('"', text)
    strict = _records(text, delimiter, strict=True)
    for number, cells in enumerate(_records(text, delimiter), 1):
        try:
            next(strict, None)
        except csv.Error as error:
            if "end of data" in str(error) or any("\n" in cell or "\r" in cell for cell in cells):
                raise BadInput(
                    f"{table.address(number)}: a quotation mark opens a cell and none closes it. "
                    "Add the closing mark; inside a cell, a quotation mark is written twice."
                ) from None
