"""Delimited text, as spreadsheets save it, to rows of values and back."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from qlang.display.linear import Printer
from qlang.storage.delimited_cells import CellReader, NotAnEntry, decimal_marks, is_variable, without_text_marks
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.syntax.files import with_plain_line_ends
from qlang.syntax.spelling import quote_string
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.values import Symbol, Value, names_of

csv.field_size_limit(2**31 - 1)


@dataclass
class Layout:
    """What the user said about a file. None leaves it to the file."""

    name: str
    units: Mapping[str, Value]
    delimiter: str | None = None
    decimal: str | None = None
    skiplines: int = 0
    header: bool | None = None
    fill: Value = None
    strings: bool = False
    only_strings: bool = False

    def error(self, line: int, problem: str, *values: Value, hint: str) -> QlangError:
        return QlangError(f"%{len(values) + 1}, line {line}: {problem}", *values, self.name, hint=hint)


class _Row(NamedTuple):
    line: int
    cells: list[str]


def _quoted(cell: str) -> str:
    return quote_string(cell if len(cell) <= 60 else cell[:57] + "...")


def read_rows(text: str, layout: Layout) -> list[list[Value]]:
    """Rows of one length. Where the layout would be a guess, a QlangError names the line and the option to give."""
    delimiter, rows = _split(text, layout)
    del rows[: bool(layout.header)]
    if not rows:
        raise QlangError("%1 has no entries", layout.name)
    width = max(len(row.cells) for row in rows)
    check_size("entries", width * len(rows))
    if layout.only_strings:
        return [[*row.cells, *[layout.fill or ""] * (width - len(row.cells))] for row in rows]
    has_heading = layout.header is None and _starts_with_heading(rows, layout)
    if has_heading and not layout.strings:
        last = list(takewhile(lambda row: _is_heading(row, layout), rows[:-1]))[-1].line
        hint = f"skiplines = {last} leaves it out; if it is a row of the Matrix, give header = false"
        shown = _quoted(delimiter.join(rows[0].cells))
        raise layout.error(rows[0].line, "%1 looks like a title or a header", shown, hint=hint)
    decimal = layout.decimal or _decimal_mark(rows, delimiter, layout)
    reader = CellReader(layout.units, decimal, allows_groups=layout.decimal is not None)
    values = [[*row.cells] if has_heading and row is rows[0] else _values(row, reader, layout) for row in rows]
    if layout.fill is None:
        for row in rows:
            if len(row.cells) != len(rows[0].cells):
                problem = f"this row has length {len(row.cells)}, but line {rows[0].line} has {len(rows[0].cells)}"
                hint = "fill = 0 completes short rows; a number with a comma in it needs quotes or another delimiter"
                raise layout.error(row.line, problem, hint=hint)
    return [row + [layout.fill] * (width - len(row)) for row in values]


def _split(text: str, layout: Layout) -> tuple[str, list[_Row]]:
    """The delimiter, and the rows without the empty ones and the empty columns around them."""
    lines = with_plain_line_ends(text).removesuffix("\x1a").split("\n")
    declared = re.fullmatch(r'(?i)"?sep=(.)"?[,; ]*', lines[0])
    skipped = min(max(layout.skiplines, bool(declared)), len(lines))
    lines[:skipped] = [""] * skipped
    delimiter = layout.delimiter or (declared[1] if declared else _delimiter(lines, layout))
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows: list[_Row] = []
    start = 1
    for record in reader:
        cells = [without_text_marks(cell) for cell in record]
        if any(cells) or (rows and len(cells) > 1 and layout.fill is not None):
            rows.append(_Row(start, cells))
        start = reader.line_num + 1
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
    while rows and not rows[-1].cells:
        rows.pop()
    while rows and layout.fill is None and not any(row.cells[0] for row in rows):
        for row in rows:
            del row.cells[0]
    return delimiter, rows


def _delimiter(lines: Sequence[str], layout: Layout) -> str:
    # Tabs beside another delimiter only line the columns up.
    bare = [re.sub(r"\s*([,;|])\s*", r"\1", re.sub(r'"[^"]*"', "0", line)).strip() for line in lines]
    for delimiter in "\t;|" + "," * (layout.decimal != ","):
        if any(delimiter in line for line in bare):
            if delimiter == ";" and layout.decimal is None and not any(";" in line.rstrip(";") for line in bare):
                for number, line in enumerate(bare, 1):
                    if "," in line:
                        hint = 'for one number give decimal = ","; for several entries remove the semicolons'
                        raise layout.error(number, "%1 may be one number or several", _quoted(line), hint=hint)
            return delimiter
    for number, line in enumerate(bare, 1):
        if re.search(r"[\w.)]\s+[-+−]?[0-9.]|[\w.)]\s+[-+−]\w", line) and not re.search(r"[^\W\d]{2}", line):
            hint = 'give delimiter = " " if spaces separate the entries, and delimiter = ";" if this is one entry'
            raise layout.error(number, "%1 may be one entry or several", _quoted(line), hint=hint)
    return ";" if layout.decimal == "," else ","


def _is_text(cell: str, layout: Layout) -> bool:
    try:
        CellReader(layout.units).value(cell)
    except NotAnEntry:
        return re.match(r"\W*[^\W\d]{2}", cell) is not None
    return False


def _is_heading(row: _Row, layout: Layout) -> bool:
    cells = [cell for cell in row.cells if cell]
    are_words = all(cell.isidentifier() or _is_text(cell, layout) for cell in cells)
    return are_words and any(cell not in layout.units for cell in cells)


def _starts_with_heading(rows: Sequence[_Row], layout: Layout) -> bool:
    """A row of variables is data if the other rows use one of them, or consist of variables too."""
    if len(rows) < 2 or not _is_heading(rows[0], layout):
        return False
    names = {cell for cell in rows[0].cells if cell and cell not in layout.units}
    if not all(map(is_variable, names)):
        return True
    later = {word for row in rows[1:] for cell in row.cells for word in re.findall(r"[^\W\d]\w*", cell)}
    return not (names <= later or all(_is_heading(row, layout) for row in rows))


def _decimal_mark(rows: Sequence[_Row], delimiter: str, layout: Layout) -> str:
    marks = [(*mark, row.line, cell) for row in rows for cell in row.cells for mark in decimal_marks(cell)]
    for mark, may_group, _, _ in marks:
        if not may_group:
            return mark
    for mark, _, line, cell in marks:
        if (mark == "," or delimiter == ";") and re.fullmatch(r"\W?[0-9]+[.,][0-9]+", cell):
            hint = f'give decimal = "{mark}" for a decimal, or decimal = "{".,"[mark == "."]}" for thousands'
            raise layout.error(line, "%1 may have a decimal mark or a thousands separator", _quoted(cell), hint=hint)
    return "."


def _values(row: _Row, reader: CellReader, layout: Layout) -> list[Value]:
    values = []
    for column, cell in enumerate(row.cells, 1):
        if not cell and layout.fill is None and not layout.strings:
            raise layout.error(row.line, f"entry {column} is empty", hint="fill = 0 reads empty cells as 0")
        try:
            values.append(reader.value(cell) if cell else "" if layout.fill is None else layout.fill)
        except NotAnEntry as refusal:
            if not layout.strings:
                problem = f"entry {column}, %1, %2"
                raise layout.error(row.line, problem, _quoted(cell), refusal.reason, hint=refusal.fix) from None
            values.append(cell)
    return values


class _CellPrinter(Printer):
    def __init__(self, units: Mapping[str, Value]) -> None:
        super().__init__()
        self.unit_spellings, self._reader = set(units), CellReader(units)

    def cell(self, value: Value) -> str | None:
        """None unless the text reads back as the value."""
        if type(value) is str:
            is_plain = (
                value == without_text_marks(value) and re.match(r"[^\W\d]{2}", value) and self._read(value) is None
            )
            return value if is_plain and value.isprintable() else quote_string(value)
        text = self.text(value)
        if long := {name.name for name in names_of(value) if isinstance(name, Symbol) and not is_variable(name.name)}:
            text = re.sub(r"`[^`]*`|\w+", lambda word: f"`{word[0]}`" if word[0] in long else word[0], text)
        found = self._read(text)
        return text if found is not None and (found == value or multiply_out(found) == multiply_out(value)) else None

    def _read(self, text: str) -> Value:
        try:
            return self._reader.value(text)
        except NotAnEntry:
            return None


def delimited_text(rows: Sequence[Sequence[Value]], layout: Layout) -> str:
    """The text of the file. Raises QlangError for an entry that `read_rows` would not read back the same."""
    printer, table = _CellPrinter(layout.units), []
    for number, row in enumerate(rows, 1):
        cells = []
        for column, value in enumerate(row, 1):
            if (cell := printer.cell(value)) is None:
                hint = "the file can hold numbers, quaternions, polynomials and strings; save writes other values"
                raise QlangError(f"entry [{number}, {column}], %1, would not read back the same", value, hint=hint)
            if type(value) is not str:
                # 1.234e0 cannot be taken for thousands.
                may_group = layout.delimiter == ";" or layout.decimal == ","
                cell += "e0" * (may_group and any(grouped for _, grouped in decimal_marks(cell)))
                cell = re.sub(r"(`[^`]*`)|\.([0-9]?)", lambda m: m[1] or _marked(m[2], layout), cell)
            cells.append(cell)
        table.append(_Row(number, cells))
    if all(type(value) is not str for value in rows[0]) and _starts_with_heading(table, layout):
        table[0].cells[0] = f"1*{table[0].cells[0]}"
    output = io.StringIO()
    # In a single column no delimiter shows, so quotes must tell that a decimal comma is none.
    is_lone = len(rows[0]) == 1 and (layout.decimal == "," or any("," in row.cells[0] for row in table))
    needs_quotes = is_lone or any(re.search(r"[;|]", cell) for row in table for cell in row.cells)
    writer = csv.writer(
        output,
        delimiter=layout.delimiter or ",",
        lineterminator="\n",
        quoting=csv.QUOTE_ALL if needs_quotes else csv.QUOTE_MINIMAL,
    )
    writer.writerows(row.cells for row in table)
    return output.getvalue()


def _marked(digit: str, layout: Layout) -> str:
    return f",{digit or 0}" if layout.decimal == "," else f".{digit}"
