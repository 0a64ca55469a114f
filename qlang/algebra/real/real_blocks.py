"""Constant matrices over Q, Q(i) and H as rational matrices of blocks, whose size `width` is 1, 2 or 4.

An entry becomes the block of multiplication by it on the left, so the transpose stands for the conjugate transpose.
The reduced echelon form of a matrix of blocks is one again. Therefore so is every result here, if the arguments are.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq_mat, nmod_mat

from qlang.algebra.real import quaternion_matrices
from qlang.algebra.rings.quaternion import Quaternion
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

_PRIME = 2**61 - 1
UNITS = (Quaternion(1), Quaternion(0, 1), Quaternion(0, 0, 1), Quaternion(0, 0, 0, 1))


def represented(rows: Sequence[Sequence[Quaternion]], column_count: int, width: int) -> fmpq_mat:
    if not rows or not column_count:
        return fmpq_mat(len(rows) * width, column_count * width)
    return quaternion_matrices.blocks([[entry.parts for entry in row] for row in rows], width)


def vectors_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """Each rational column, as the vector that has those components."""
    columns = matrix.transpose().tolist()
    return [[Quaternion(*column[n : n + width]) for n in range(0, len(column), width)] for column in columns]


def columns_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    """The columns of the matrix that the blocks stand for."""
    return vectors_of(columns_at(matrix, range(0, matrix.ncols(), width)), width)


def rows_of(matrix: fmpq_mat, width: int) -> list[list[Quaternion]]:
    return [[entry.conjugate() for entry in row] for row in columns_of(matrix.transpose(), width)]


def identity(size: int) -> fmpq_mat:
    return fmpq_mat(size, size, [int(r == c) for r in range(size) for c in range(size)])


def right_multiplication(scalar: Quaternion, size: int, width: int) -> fmpq_mat:
    """The map v -> v*scalar on rational columns of this size. It commutes with every matrix of blocks."""
    result = fmpq_mat(size, size)
    for c, unit in enumerate(UNITS[:width]):
        for r, part in enumerate((unit * scalar).parts[:width]):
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


def stacked(*blocks: fmpq_mat) -> fmpq_mat:
    numbers = [number for block in blocks for number in block.entries()]
    return fmpq_mat(sum(block.nrows() for block in blocks), blocks[0].ncols(), numbers)


def beside(*blocks: fmpq_mat) -> fmpq_mat:
    return stacked(*(block.transpose() for block in blocks)).transpose()


def rows_at(matrix: fmpq_mat, rows: Iterable[int]) -> fmpq_mat:
    chosen, count = list(rows), matrix.ncols()
    return fmpq_mat(len(chosen), count, [matrix[r, c] for r in chosen for c in range(count)])


def columns_at(matrix: fmpq_mat, columns: Iterable[int]) -> fmpq_mat:
    return rows_at(matrix.transpose(), columns).transpose()


def cut_rows(matrix: fmpq_mat, counts: Iterable[int]) -> list[fmpq_mat]:
    """Consecutive bands of rows, of these heights."""
    bands, top = [], 0
    for count in counts:
        bands.append(rows_at(matrix, range(top, top + count)))
        top += count
    return bands


def _echelon(matrix: fmpq_mat) -> tuple[fmpq_mat, list[int]]:
    reduced, rank = matrix.rref()
    return reduced, [next(c for c in range(r, matrix.ncols()) if reduced[r, c]) for r in range(rank)]


def kernel(matrix: fmpq_mat) -> fmpq_mat:
    """Its columns are a basis of the null space."""
    reduced, pivots = _echelon(matrix)
    free = [c for c in range(matrix.ncols()) if c not in pivots]
    basis = fmpq_mat(matrix.ncols(), len(free))
    for n, column in enumerate(free):
        basis[column, n] = 1
        for row, pivot in enumerate(pivots):
            basis[pivot, n] = -reduced[row, column]
    return basis


def preimage(matrix: fmpq_mat, spanning: fmpq_mat) -> fmpq_mat:
    """A basis of the vectors that the matrix sends into the span of these columns."""
    return kernel(kernel(spanning.transpose()).transpose() * matrix)


def new_columns(known: fmpq_mat, candidates: fmpq_mat) -> fmpq_mat:
    """The candidates that are independent of the known columns and of the candidates before them."""
    both, size = beside(known, candidates), known.nrows()
    # Usually the leading columns are a basis, and one prime proves that far faster than elimination.
    if both.ncols() >= size and nmod_mat(columns_at(both, range(size)).numer_denom()[0], _PRIME).rank() == size:
        return columns_at(candidates, range(size - known.ncols()))
    pivots = _echelon(both)[1]
    return columns_at(candidates, [pivot - known.ncols() for pivot in pivots if pivot >= known.ncols()])


def solution(matrix: fmpq_mat, target: fmpq_mat) -> fmpq_mat:
    """An X with matrix*X = target, for a system that is known to have one."""
    reduced, pivots = _echelon(beside(matrix, target))
    result = fmpq_mat(matrix.ncols(), target.ncols())
    for row, pivot in enumerate(pivots):
        for column in range(target.ncols()):
            result[pivot, column] = reduced[row, matrix.ncols() + column]
    return result
