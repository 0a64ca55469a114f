"""Hermite and Smith forms over Z by FLINT, with transforms that are kept short."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from qlang.algebra.growth import expect_minors


def integer_hermite_rows(rows: list[list[Any]], width: int) -> list[list[Any]]:
    """Bring the first `width` columns to row Hermite form; the other columns follow along.

    The Hermite form of [A | I] holds a transform whose entries are bounded by minors.
    """
    if not rows or not width:
        return rows
    height, matrix = len(rows), fmpz_mat(rows)
    expect_minors(matrix, height * max(matrix.ncols() - height, 1))
    if matrix.ncols() == width:
        return _listed(matrix.hnf())
    bordered = [[*row[:width], *(int(m == n) for m in range(height))] for n, row in enumerate(rows)]
    form = _listed(fmpz_mat(bordered).hnf())
    transform = shortened([row[width:] for row in form], sum(any(row[:width]) for row in form))
    return _listed(fmpz_mat(transform) * matrix)


def shortened(transform: Sequence[Sequence[Any]], rank: int) -> list[list[Any]]:
    """The rows after the first `rank` span a kernel: reduce them by LLL, and the others by them (Babai's rounding)."""
    rows = [list(row) for row in transform]
    if rank == len(rows):
        return rows
    kernel = fmpz_mat(rows[rank:]).lll()
    if not rank:
        return _listed(kernel)
    upper = fmpz_mat(rows[:rank])
    coordinates = _quotient(upper * kernel.transpose(), kernel * kernel.transpose())
    nearest = fmpz_mat([[(c + fmpq(1, 2)).floor() for c in row] for row in coordinates.tolist()])
    return _listed(upper - nearest * kernel) + _listed(kernel)


def nonsingular_smith(rows: Sequence[Sequence[Any]], transforms: bool) -> list[list[list[Any]]]:
    """S, and on request U and V with S = U*A*V, whose entries are about as long as the determinant.

    Small multiples of later columns are added to each column until its gcd is that of the whole block that remains.
    The Hermite form is then S*T with T unit triangular, so that no transforms are multiplied up step by step.
    """
    size, matrix = len(rows), fmpz_mat([list(row) for row in rows])
    expect_minors(matrix, size * size if transforms else size)
    form = _listed(matrix.hnf())
    mixing = [[int(m == n) for n in range(size)] for m in range(size)]
    for n in range(size):
        for later in range(n + 1, size):
            wanted = gcd(*(row[column] for row in form[n:] for column in (n, later)))
            while gcd(*(row[n] for row in form[n:])) != wanted:
                for row in (*form, *mixing):
                    row[n] += row[later]
        if any(row[n] for row in form[n + 1 :]):
            form = _listed(fmpz_mat(form).hnf())
    diagonal = [[form[n][n] * (m == n) for n in range(size)] for m in range(size)]
    if not transforms:
        return [diagonal]
    triangle = fmpz_mat([[entry // row[n] for entry in row] for n, row in enumerate(form)])
    left = _quotient(fmpz_mat(form), matrix * fmpz_mat(mixing))
    right = _quotient(fmpz_mat(mixing), triangle)
    return [diagonal, _listed(left.numer_denom()[0]), _listed(right.numer_denom()[0])]


def _quotient(a: fmpz_mat, b: fmpz_mat) -> fmpq_mat:
    """A times the inverse of B."""
    return fmpq_mat(b.transpose()).solve(fmpq_mat(a.transpose())).transpose()


def _listed(matrix: fmpz_mat) -> list[list[int]]:
    return [[int(entry) for entry in row] for row in matrix.tolist()]
