"""The real representation of matrices over Q, Q(i) and H, or over polynomials with such coefficients.

An entry has 1, 2 or 4 real components, and becomes the block of that size which multiplies by it on the left. The
block's first column holds the components. This keeps sums and products, multiplies the rank by the size of a block, and
turns the conjugate transpose into the transpose. It also keeps the reduced echelon form, since 1 becomes an identity.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from flint import fmpq_mat

from qlang.algebra.real.subspaces import columns_at
from qlang.algebra.rings.hamilton import UNIT_SIGNS
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

_Part = TypeVar("_Part", bound=Any)

BLOCK_SIGNS = tuple(tuple(UNIT_SIGNS[r ^ c][c] for c in range(4)) for r in range(4))
"""Entry (r, c) of the block of q is component r of q times unit c: BLOCK_SIGNS[r][c] times component r ^ c of q."""
# Row r of an expansion holds the components of unit r times q.
_EXPANSION_SIGNS = tuple(tuple(UNIT_SIGNS[r][r ^ c] for c in range(4)) for r in range(4))


def _blocks(rows: Iterable[list[_Part]], size: int, signs: Sequence[Sequence[int]]) -> list[list[_Part]]:
    """Replace each `size` components by the block that has signs[r][c] times component r ^ c at (r, c)."""
    if size == 1:
        return list(rows)
    lines = []
    for row in rows:
        parts = [row[n::size] for n in range(size)]
        # The real component stands on the diagonal, where no sign is negative.
        negated = [[], *([-a for a in part] for part in parts[1:])]
        for r in range(size):
            line = row.copy()
            for c in range(size):
                line[c::size] = (parts if signs[r][c] > 0 else negated)[r ^ c]
            lines.append(line)
    return lines


def block_rows(rows: Iterable[Iterable[Sequence[_Part]]], size: int) -> list[list[_Part]]:
    """The rows of the representation, which is the map v -> A*v on columns. Each entry is given by its components."""
    return _blocks(([part for entry in row for part in entry[:size]] for row in rows), size, BLOCK_SIGNS)


def expansion(rows: Iterable[list[_Part]], size: int) -> list[list[_Part]]:
    """The rows of the map w -> w*A on rows: each unit times each row, whose components are given in one flat list."""
    return _blocks(rows, size, _EXPANSION_SIGNS)


def represented(rows: Sequence[Sequence[Quaternion]], column_count: int, width: int) -> fmpq_mat:
    """The representation of a constant matrix, which may be empty, in blocks of size `width`."""
    if not rows or not column_count:
        return fmpq_mat(len(rows) * width, column_count * width)
    return fmpq_mat(block_rows([[entry.parts for entry in row] for row in rows], width))


def vectors_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """Each rational column, as the vector that has those components."""
    columns = matrix.transpose().tolist()
    return [[Quaternion(*column[n : n + width]) for n in range(0, len(column), width)] for column in columns]


def columns_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """The columns of the matrix that the blocks stand for."""
    return vectors_of(columns_at(matrix, range(0, matrix.ncols(), width)), width)


def rows_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """The rows of the matrix that the blocks stand for."""
    return [[entry.conjugate() for entry in row] for row in columns_of(matrix.transpose(), width)]


def right_multiplication(scalar: Quaternion, size: int, width: int) -> fmpq_mat:
    """The map v -> v*scalar on rational columns of this size. It commutes with every matrix of blocks."""
    result = fmpq_mat(size, size)
    for c, column in enumerate(expansion([list(scalar.parts[:width])], width)):
        for r, part in enumerate(column):
            for corner in range(0, size, width):
                result[corner + r, corner + c] = part
    return result


def polynomial_action(polynomial: QuaternionPolynomial, a: fmpq_mat, width: int) -> fmpq_mat:
    """The map from v to the sum of A^n*v*c[n], over the coefficients c[n]."""
    size = a.nrows()
    total = fmpq_mat(size, size)
    for n in range(polynomial.degree(), -1, -1):
        total = a * total + right_multiplication(polynomial.coefficient(n), size, width)
    return total
