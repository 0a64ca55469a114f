"""Products, ranks and inverses of constant matrices over Q(i) and H, by FLINT on their real representations.

An entry is the list of its first `size` components: 2 for a complex number and 4 for a quaternion.
"""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from qlang.algebra.growth import expect_echelon_form, expect_minors
from qlang.algebra.real.representation import block_rows
from qlang.algebra.rings.quaternion import Rational

Parts = Sequence[Rational]
Rows = Sequence[Sequence[Parts]]


def blocks(rows: Rows, size: int) -> fmpq_mat:
    """The real representation of a matrix that is not empty."""
    return fmpq_mat(block_rows(rows, size))


def _first_columns(rows: Rows, size: int) -> fmpq_mat:
    return fmpq_mat([[entry[n] for entry in row] for row in rows for n in range(size)])


def _entries(first_columns: list[list[fmpq]], size: int) -> Rows:
    return [list(zip(*first_columns[top : top + size], strict=True)) for top in range(0, len(first_columns), size)]


def product(a: Rows, b: Rows, size: int) -> Rows:
    """The entries of A*B, in that order."""
    return _entries((blocks(a, size) * _first_columns(b, size)).tolist(), size)


def rank(rows: Rows, size: int) -> int:
    """The rank over Q(i) or H, with scalars on the left of rows and on the right of columns."""
    return int(blocks(rows, size).rank()) // size


def reduced_echelon_form(rows: Rows, size: int) -> Rows:
    """The reduced row echelon form, reached by multiplying rows on the left."""
    expect_echelon_form(matrix := blocks(rows, size))
    reduced, _ = matrix.rref()
    columns = range(0, reduced.ncols(), size)
    return _entries([[reduced[r, c] for c in columns] for r in range(reduced.nrows())], size)


def try_inverse(rows: Rows, size: int) -> Rows | None:
    """The inverse of a square matrix. None if it is singular."""
    count = len(rows)
    expect_minors(matrix := blocks(rows, size), count * count * size)
    identity = fmpq_mat([[int(r == c * size) for c in range(count)] for r in range(count * size)])
    try:
        return _entries(matrix.solve(identity).tolist(), size)
    except ZeroDivisionError:
        return None
