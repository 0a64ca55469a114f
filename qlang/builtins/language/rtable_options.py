"""The options `shape` and `scan` of Matrix, Vector and Array."""

from __future__ import annotations

import math
from collections.abc import Sequence

from qlang.runtime.options import choice, listed
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.containers import RTable, Vector
from qlang.terms.values import NULL, Indexed, Value, sequence, symbol

# Entries by their positions, counted from 1.
Cells = dict[tuple[int, ...], Value]

_MIRRORED = ("symmetric", "antisymmetric", "skewsymmetric", "hermitian", "antihermitian", "skewhermitian")
_BANDED = ("rectangular", "diagonal", "triangular", "Hessenberg", "band")
_FIXED = ("identity", "zero", "scalar", "constant")
_UNIT = symbol("unit")


def _split(form: Value) -> tuple[Value, tuple[Value, ...]]:
    return (form.base, form.indices) if type(form) is Indexed else (form, NULL)


def is_square_shape(shape: Value) -> bool:
    """Whether the option `shape` asks for a symmetry, which only a square Matrix can have."""
    return any(word_of(item) in _MIRRORED for item in listed(shape))


def _band(name: str, indices: tuple[Value, ...]) -> tuple[float, float]:
    """How many diagonals below and above the main one may have entries."""
    if name == "band":
        if len(indices) not in (1, 2) or any(type(count) is not int or count < 0 for count in indices):
            raise QlangError("expected band[n] or band[below, above]")
        return indices[0], indices[-1]
    if name in ("triangular", "Hessenberg"):
        side = choice(
            f"the index of {name}", sequence(i for i in indices if i is not _UNIT) or None, ["upper", "lower"]
        )
        beyond = int(name == "Hessenberg")
        return (beyond, math.inf) if side == "upper" else (math.inf, beyond)
    return (0, 0) if name == "diagonal" else (math.inf, math.inf)


def scanned_cells(lines: Sequence[Sequence[Value]], scan: Value) -> Cells:
    """Where the entries of nested lists go. Each list is a row, a column or a diagonal of a structure."""
    structure, indices, order = "rectangular", NULL, None
    for item in NULL if scan is None else listed(scan):
        word = choice("scan", _split(item)[0], [*_BANDED, "rows", "columns", "diagonals"])
        if word in _BANDED:
            structure, indices = word, _split(item)[1]
        else:
            order = word
    below, above = _band(structure, indices)
    order = order or ("diagonals" if structure in ("band", "diagonal") else "rows")
    if order == "diagonals" and below == math.inf:
        raise not_implemented("scan = %1", scan)
    cells: Cells = {}
    for n, line in enumerate(lines, 1):
        for step, entry in enumerate(line):
            if order == "diagonals":
                offset = n - 1 - int(below)
                cells[step + 1 + max(-offset, 0), step + 1 + max(offset, 0)] = entry
            elif order == "rows":
                cells[n, int(max(1, n - below)) + step] = entry
            else:
                cells[int(max(1, n - above)) + step, n] = entry
    return cells


def apply_shape(table: RTable, shape: Value, cells: Cells | None) -> None:
    """`cells` are the entries that were given explicitly."""
    shapes = [item for item in listed(shape) if item is not symbol("rectangular")]
    if not shapes:
        return
    base, indices = _split(shapes[0])
    if len(shapes) == 1 and isinstance(table, Vector):
        _shape_vector(table, choice("shape", base, ["zero", "constant", "unit", "scalar"]), indices)
        return
    if len(shapes) > 1 or len(table.bounds) != 2:
        raise not_implemented("the shape %1", shape)
    name = choice("shape", base, [*_BANDED, *_MIRRORED, *_FIXED]).replace("skew", "anti")
    if name in _MIRRORED:
        _mirror(table, name, cells)
    elif name in _FIXED:
        value = _parameters(name, indices, 1)[0] if name in ("scalar", "constant") else int(name == "identity")
        table.data = [value if row == column or name == "constant" else 0 for row, column in table.indices()]
    else:
        below, above = _band(name, indices)
        table.data = [
            1 if row == column and _UNIT in indices else entry if -below <= column - row <= above else 0
            for (row, column), entry in zip(table.indices(), table.data, strict=True)
        ]
        if name in ("band", "Hessenberg"):
            return
        name = name if name == "diagonal" else "upper" if below == 0 else "lower"
    table.shape = name


def _parameters(name: str, indices: tuple[Value, ...], count: int) -> tuple[Value, ...]:
    if len(indices) != count:
        raise QlangError(f"the shape {name} takes {count} {'index' if count == 1 else 'indices'}")
    return indices


def _shape_vector(vector: Vector, name: str, indices: tuple[Value, ...]) -> None:
    given = _parameters(name, indices, {"zero": 0, "scalar": 2}.get(name, 1))
    if name in ("zero", "constant"):
        vector.data = [given[0] if given else 0] * len(vector.data)
    else:
        vector.data = [(*given, 1)[1] if index == given[:1] else 0 for index in vector.indices()]


def _mirror(table: RTable, name: str, cells: Cells | None) -> None:
    if table.bounds[0] != table.bounds[1]:
        raise QlangError(f"a {table.describe()} cannot be {name}: it is not square")
    old = dict(zip(table.indices(), table.data, strict=True))

    def entry(row: int, column: int) -> Value:
        above, below = (min(row, column), max(row, column)), (max(row, column), min(row, column))
        source = below if cells is not None and above not in cells else above
        if source == (row, column):
            return 0 if row == column and name == "antisymmetric" else old[source]
        image = components.conjugate(old[source], real_names=False) if "hermitian" in name else old[source]
        return arithmetic.negate(image) if name.startswith("anti") else image

    table.data = [entry(*index) for index in table.indices()]
