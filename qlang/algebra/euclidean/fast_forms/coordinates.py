"""Rows over Q[x], Q(i)[x] and H[x] as rows over Q[x], with 1, 2 or 4 coordinates for each entry.

The left multiples of a row are the combinations, over Q[x], of its products by the units 1, i, j and k. So w*A is
the row of w times the expansion of A, which lists those products for every row of A.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from qlang.algebra.real.representation import expansion
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import Ring
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

Row = list[fmpq_poly]


class UnluckyError(Exception):
    """A prime or an evaluation point misled a guess, and the exact check noticed."""


def part_count(ring: Ring[Any]) -> int:
    """The number of coordinates of an entry. Only a ring that declares one reaches the fast forms."""
    assert ring.component_count is not None
    return ring.component_count


def component_rows(matrix: RingMatrix[Any]) -> list[Row]:
    """Each row as a row over Q[x], with the 1, 2 or 4 components of each entry side by side."""
    parts = part_count(matrix.ring)
    if parts == 1:
        return [list(row) for row in matrix.rows]
    return [[part for entry in row for part in entry.parts[:parts]] for row in matrix.rows]


def ring_matrix(ring: Ring[Any], rows: Sequence[Row], width: int) -> RingMatrix[Any]:
    """The inverse of `component_rows`."""
    parts = part_count(ring)
    if parts == 1:
        return RingMatrix(ring, rows, width)
    starts = range(0, parts * width, parts)
    return RingMatrix(ring, ([QuaternionPolynomial(*row[n : n + parts]) for n in starts] for row in rows), width)


def over_one_denominator(polynomials: Sequence[fmpq_poly]) -> tuple[list[fmpz_poly], fmpz]:
    """Integer numerators of the polynomials, and their least common denominator."""
    common, denominators = fmpz(1), [polynomial.denom() for polynomial in polynomials]
    for denominator in denominators:
        if denominator != common and common % denominator:
            common = common.lcm(denominator)
    pairs = zip(polynomials, denominators, strict=True)
    return [a.numer() if below == common else a.numer() * (common // below) for a, below in pairs], common


def row_products(rows: Sequence[Row], right: Sequence[Row], parts: int) -> list[Row]:
    """Each row times the matrix `right`. Sums are taken over the integers, so an entry costs one gcd."""
    if all(entry.degree() <= 0 for row in rows for entry in row):
        return _constant_products(rows, right, parts)
    columns = [over_one_denominator(column) for column in zip(*expansion(right, parts), strict=True)]
    products = []
    for row in rows:
        numerators, denominator = over_one_denominator(row)
        terms = [(n, a) for n, a in enumerate(numerators) if a]
        products.append(
            [
                fmpq_poly(sum((a * column[n] for n, a in terms if column[n]), fmpz_poly()), denominator * scale)
                for column, scale in columns
            ]
        )
    return products


def _constant_products(rows: Sequence[Row], right: Sequence[Row], parts: int) -> list[Row]:
    """One product of matrices, with the powers of x side by side."""
    length, width = max(1, *(entry.length() for row in right for entry in row)), len(right[0])
    layers = ([entry[power] for power in range(length) for entry in row] for row in right)
    found = fmpq_mat([[entry[0] for entry in row] for row in rows]) * fmpq_mat(expansion(layers, parts))
    return [[fmpq_poly(row[n::width]) for n in range(width)] for row in found.tolist()]


def product(left: RingMatrix[Any], right: RingMatrix[Any]) -> RingMatrix[Any]:
    """left @ right, faster where coefficients are long. The inner dimension is not 0."""
    rows = row_products(component_rows(left), component_rows(right), part_count(left.ring))
    return ring_matrix(left.ring, rows, right.shape[1])


def independent_columns(matrix: fmpz_mat, parts: int, prime: int) -> list[int]:
    """The first groups of `parts` columns that are independent modulo the prime, and so over Q too."""
    echelon, rank = nmod_mat(matrix, prime).rref()
    pivots: list[int] = []
    for column in range(matrix.ncols()):
        if len(pivots) < rank and echelon[len(pivots), column]:
            pivots.append(column)
    groups = sorted({pivot // parts for pivot in pivots})
    if len(groups) * parts != rank:
        raise UnluckyError  # Modulo a prime the quaternions have zero divisors.
    return groups
