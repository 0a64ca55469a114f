"""Block diagonal Matrices, Jordan blocks, and the coefficients of a companion Matrix."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.linear.entries import tabulated
from qlang.terms.arithmetic import expansion
from qlang.terms.containers import Matrix
from qlang.terms.values import Value


def block_diagonal(blocks: Sequence[Matrix], m: int | None = None, n: int | None = None) -> Matrix:
    cells: dict[tuple[int, int], Value] = {}
    top = left = 0
    for block in blocks:
        cells |= {(top + r - 1, left + c - 1): e for (r, c), e in zip(block.indices(), block.data, strict=True)}
        top, left = top + block.row_count, left + block.column_count
    height, width = (top, left) if m is None else (m, m if n is None else n)
    if height < top or width < left:
        raise QlangError(f"the blocks need a {top} x {left} Matrix, and do not fit in {height} x {width}")
    return tabulated(height, width, lambda r, c: cells.get((r, c), 0))


def coefficients(session: Session, polynomial: Value, x: Value) -> list[Value]:
    """From the constant term up."""
    expanded = expansion.multiply_out(polynomial)
    degree = 0 if expanded == 0 else session.call_named("degree", expanded, x)
    if type(degree) is not int or (expanded != 0 and session.call_named("ldegree", expanded, x) < 0):
        raise QlangError("expected a polynomial in %1, but received %2", x, polynomial)
    check_size("entries in a matrix", degree * degree)
    return [session.call_named("coeff", expanded, x, n) for n in range(degree + 1)]


def jordan_block(value: Value, size: int) -> Matrix:
    return tabulated(size, size, lambda r, c: value if r == c else int(c == r + 1))
