"""Results for a pipe or a file. Nothing is left out, and only a result with a matrix in it takes several lines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.display.linear import Printer
from qlang.runtime.indexing import table_entry
from qlang.syntax import ranks
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector, all_indices, sizes_of
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.values import NULL, Indexed, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


Block = list[str]


def shown(session: Session, value: Value, assigned_to: Value = None) -> str:
    """The text of a result, after `name := ` if it was assigned."""
    printer = _ResultPrinter(session, indent=True)
    prefix = [] if assigned_to is None else [[printer.text(assigned_to) + " := "]]
    block = printer.block(value)
    if not printer.has_grid(value):
        return "".join(piece[0] for piece in prefix) + "\n".join(block)
    return "\n".join(line.rstrip() for line in printer.beside([*prefix, block]))


def looks_like_list(value: Value) -> bool:
    """Whether it is a one-dimensional Array that starts at 1, which is shown as a list is."""
    return type(value) is Array and len(value.bounds) == 1 and value.bounds[0][0] == 1


class _ResultPrinter(Printer):
    def _rtable(self, table: RTable) -> str:
        return f"[{self.listed(table.data)}]" if looks_like_list(table) else super()._rtable(table)

    def has_grid(self, value: Value) -> bool:
        if isinstance(value, Collection | Equation):
            return any(map(self.has_grid, value.children()))
        if type(value) is tuple:
            return any(map(self.has_grid, value))
        return not looks_like_list(value) and grid_rows(value) is not None

    def block(self, value: Value) -> Block:
        if not self.has_grid(value):
            return ["" if value == NULL else self.text(value)]
        if isinstance(value, Equation):
            return self.beside([self.block(value.left), [" = "], self.block(value.right)])
        if isinstance(value, Collection):
            opening, closing = "[]" if isinstance(value, List) else "{}"
            return self.beside([[opening + " "], self.block(value.items), [" " + closing]])
        if type(value) is tuple:
            return self.beside([piece for item in value for piece in ([", "], self.block(item))][1:])
        return self._grid(grid_rows(value) or [])

    def _grid(self, rows: Sequence[Sequence[Value]]) -> Block:
        cells = [[" ".join(self.text(entry, ranks.ITEM).split("\n")) for entry in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return ["[" + "   ".join(map(str.rjust, row, widths)) + "]" for row in cells]

    def beside(self, blocks: Sequence[Block]) -> Block:
        """Centred on one line."""
        widths = [max(map(len, block)) for block in blocks]
        height = max(map(len, blocks))
        columns = []
        for block, width in zip(blocks, widths, strict=True):
            above = (height - 1) // 2 - (len(block) - 1) // 2
            columns.append([line.ljust(width) for line in [""] * above + block + [""] * (height - above - len(block))])
        return ["".join(row) for row in zip(*columns, strict=True)]


def grid_rows(value: Value) -> list[list[Value]] | None:
    """The rows of a value that is drawn as a matrix, or None. An unassigned entry of an array is `?[index]`."""
    if isinstance(value, Table) and value.bounds is not None:
        entries = [table_entry(value, index) for index in all_indices(value.bounds)]
        gaps = (Indexed(symbol("?"), index) for index in all_indices(value.bounds))
        value = Array(value.bounds, [gap if entry is None else entry for entry, gap in zip(entries, gaps, strict=True)])
    if not isinstance(value, RTable) or not value.data:
        return None
    if isinstance(value, Matrix | Vector):
        return (value.as_matrix() if isinstance(value, Vector) else value).rows
    if len(value.bounds) > 2 or any(low != 1 for low, _ in value.bounds):
        return None
    width = sizes_of(value.bounds)[-1]
    return [value.data[start : start + width] for start in range(0, len(value.data), width)]
