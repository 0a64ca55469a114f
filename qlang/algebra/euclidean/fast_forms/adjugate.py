"""The Hermite form over Q[x] from one column of the adjugate, when only its last pivot is not 1.

Let A*c = det(A)*b. The map w -> w*c modulo det(A) sends the rows of A to zero. If the last entry of c is coprime to
det(A) the map is onto, so by dimension its kernel is exactly the span of those rows.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat

from qlang.algebra.euclidean.fast_forms.coordinates import Row, over_one_denominator
from qlang.algebra.progress import counted


def cyclic_hermite(rows: Sequence[Row]) -> list[Row] | None:
    """The Hermite form of a nonsingular matrix. None if det(A) is constant or not coprime to the last entry of c."""
    determinant, column = _adjugate_column(rows)
    if not determinant.gcd(column[-1]).is_one() or determinant.degree() == 0:
        return None
    _, inverse, _ = column[-1].xgcd(determinant)
    last = [-(entry * inverse % determinant) for entry in counted("Hermite row", column[:-1])]
    last.append(determinant / determinant.leading_coefficient())
    return [[*(fmpq_poly(int(m == n)) for m in range(len(rows) - 1)), entry] for n, entry in enumerate(last)]


def _adjugate_column(rows: Sequence[Row]) -> tuple[fmpq_poly, Row]:
    """det(A) and c, from one value of x: a power of two so large that the coefficients are the results' digits."""
    integral = [over_one_denominator(row)[0] for row in rows]
    weights = range(1, len(rows) + 1)
    # No coefficient of a minor of [A | b] exceeds the product of the rows' sums of absolute values.
    sums = (sum(abs(int(c)) for entry in row for c in entry.coeffs()) for row in integral)
    bits = prod(total + weight for total, weight in zip(sums, weights, strict=True)).bit_length() + 1
    values = fmpz_mat([[entry(fmpz(1 << bits)) for entry in row] for row in integral])
    determinant = values.det()
    solution = fmpq_mat(values).solve(fmpq_mat([[weight] for weight in weights])) * determinant
    return _from_digits(int(determinant), bits), [_from_digits(int(value.p), bits) for value in solution.entries()]


def _from_digits(value: int, bits: int) -> fmpq_poly:
    half, digits = 1 << (bits - 1), []
    while value:
        digits.append(((value + half) & (2 * half - 1)) - half)
        value = (value - digits[-1]) >> bits
    return fmpq_poly(digits)
