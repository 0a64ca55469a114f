"""Spans, kernels and slices of rational matrices, with subspaces given by the columns that span them.

The reduced echelon form of a real representation is one again. So is every result here, if the arguments are.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq_mat, nmod_mat

_PRIME = 2**61 - 1


def identity(size: int) -> fmpq_mat:
    """The identity matrix, whose columns span the whole space. The size may be 0."""
    return fmpq_mat(size, size, [int(r == c) for r in range(size) for c in range(size)])


def stacked(*blocks: fmpq_mat) -> fmpq_mat:
    """The matrices one above another. They must have the same number of columns."""
    numbers = [number for block in blocks for number in block.entries()]
    return fmpq_mat(sum(block.nrows() for block in blocks), blocks[0].ncols(), numbers)


def beside(*blocks: fmpq_mat) -> fmpq_mat:
    """The matrices side by side, whose columns span the sum of their spans."""
    return stacked(*(block.transpose() for block in blocks)).transpose()


def rows_at(matrix: fmpq_mat, rows: Iterable[int]) -> fmpq_mat:
    """The rows at these positions, counted from 0, in the order given."""
    chosen, count = list(rows), matrix.ncols()
    return fmpq_mat(len(chosen), count, [matrix[r, c] for r in chosen for c in range(count)])


def columns_at(matrix: fmpq_mat, columns: Iterable[int]) -> fmpq_mat:
    """The columns at these positions, counted from 0, in the order given."""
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
    """A matrix whose columns are a basis of the null space."""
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
