"""Determinants, minors and ranks of matrices of polynomials in several variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations
from operator import mul

from qlang.algebra.errors import AlgebraError, NoAnswerError
from qlang.algebra.growth import expect
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of
from qlang.algebra.sparse_growth import expect_held

Rows = Sequence[Sequence[Polynomial]]
Multiply = Callable[[Polynomial, Polynomial], Polynomial]
"""The product of two polynomials. A caller may supply one that checks sizes."""

_TERMS_PER_CHECK = 200_000


def _bareiss(given: Rows, multiply: Multiply) -> Iterator[Polynomial | None]:
    """Fraction-free elimination. Each column gives its pivot, signed by the row exchanges so far, or None."""
    rows, previous, sign = list(given), 1, 1
    while rows and rows[0]:
        if not (candidates := [n for n, row in enumerate(rows) if row[0]]):
            yield None
            rows = [row[1:] for row in rows]
            continue
        chosen = min(candidates, key=lambda n: len(rows[n][0]))
        (pivot, *top), sign = rows.pop(chosen), sign * (-1) ** chosen
        for n, (first, *rest) in enumerate(rows):
            rows[n] = [(multiply(pivot, a) - multiply(first, b)) / previous for a, b in zip(rest, top, strict=True)]
            expect_held(rows[n][:1], len(rows) * len(top))
        previous = pivot
        yield pivot if sign > 0 else -pivot


def determinant_by_elimination(rows: Rows, multiply: Multiply = mul) -> Polynomial:
    """Bareiss's last pivot, for a square matrix with at least one row."""
    for pivot in _bareiss(rows, multiply):
        if pivot is None:
            return rows[0][0] * 0
    return pivot


def _nonzero(row: Sequence[Polynomial]) -> dict[int, Polynomial]:
    return {1 << n: entry for n, entry in enumerate(row) if entry}


def _laplace(
    row: dict[int, Polynomial], columns: int, smaller: Callable[[int], Polynomial | None], sign: int, multiply: Multiply
) -> Polynomial | None:
    """A minor by expansion along its last row, or None if every term is zero.

    A set of columns is a bit mask, and `smaller` gives the minors of the rows above.
    """
    total = None
    for bit, entry in row.items():
        if columns & bit and (minor := smaller(columns ^ bit)):
            term = multiply(-entry if sign < 0 and (columns // bit >> 1).bit_count() % 2 else entry, minor)
            total = term if total is None else total + term
            if len(total) > _TERMS_PER_CHECK:
                expect_held([total])
    return total


def expansion_by_minors(rows: Rows, sign: int, multiply: Multiply = mul) -> Polynomial:
    """The determinant for the sign -1, and the permanent for 1. Only minors of two orders are held at a time."""
    expect("terms", 2 ** len(rows))
    found, terms = {0: rows[0][0].context().constant(1)}, 0
    for row in map(_nonzero, rows):
        smaller, found = found, {}
        for columns in {used | bit for used in smaller for bit in row if not used & bit}:
            if minor := _laplace(row, columns, smaller.get, sign, multiply):
                found[columns], terms = minor, terms + len(minor)
            if terms > _TERMS_PER_CHECK:
                terms = 0
                expect_held(found.values())
        expect_held(found.values())
    return next(iter(found.values()), rows[0][0] * 0)


def rank(matrix: PolynomialMatrix) -> int:
    """The rank over the field of fractions."""
    return sum(pivot is not None for pivot in _bareiss(matrix.rows, mul))


def determinant(matrix: PolynomialMatrix) -> Polynomial:
    """By elimination. That of the empty matrix is 1."""
    if matrix.shape[0] != matrix.shape[1]:
        raise AlgebraError("only a square matrix has a determinant")
    return determinant_by_elimination(matrix.rows) if matrix.rows else matrix.ring.one


def minors(matrix: PolynomialMatrix, order: int) -> Iterator[Polynomial]:
    """Lazily, by sets of rows and then by sets of columns, each in lexicographic order."""
    nonzero = list(map(_nonzero, matrix.rows))

    @cache
    def minor(rows: tuple[int, ...], columns: int) -> Polynomial:
        if not rows:
            return matrix.ring.one
        return _laplace(nonzero[rows[-1]], columns, partial(minor, rows[:-1]), -1, mul) or matrix.ring.zero

    for rows in combinations(range(matrix.shape[0]), order):
        for columns in combinations(range(matrix.shape[1]), order):
            # Expansion shares the smaller minors, but has exponentially many of them.
            yield (
                minor(rows, sum(1 << n for n in columns)) if order < 7 else determinant(matrix.submatrix(rows, columns))
            )


def adjugate(matrix: PolynomialMatrix) -> PolynomialMatrix:
    """The transposed matrix of cofactors."""
    size = matrix.shape[0]
    if size != matrix.shape[1]:
        raise AlgebraError("only a square matrix has an adjugate")
    found = list(minors(matrix, size - 1))[::-1] if size else []
    rows = ([found[c * size + r] * (-1) ** (r + c) for c in range(size)] for r in range(size))
    return ring_of(matrix).matrix(rows, size)


def inverse(matrix: PolynomialMatrix) -> PolynomialMatrix:
    """The inverse of a unimodular matrix."""
    ring = ring_of(matrix)
    if not ring.is_unit(unit := determinant(matrix)):
        raise NoAnswerError("the matrix is not unimodular, so it has no polynomial inverse")
    return ring.matrix(([entry / unit for entry in row] for row in adjugate(matrix).rows), matrix.shape[1])
