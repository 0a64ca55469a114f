"""Matrices of rational functions in one real variable, as polynomial matrices over real denominators."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq_poly

from qlang.algebra.matrices.pseudoinverse import RationalMatrix, in_lowest_terms
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS
from qlang.runtime.simple_types import is_algebraic
from qlang.symbolic.rings.elements import Rings, entry_names
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.rational_functions import rational_function
from qlang.terms.containers import Matrix
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.traversal import contains_float
from qlang.terms.values import PolynomialSum, Value


def write_rational(matrix: RationalMatrix, variable: Value) -> Matrix:
    """Each entry is written in lowest terms."""
    numerator, denominator = matrix
    rows = [[rational_function(entry, denominator, variable) for entry in row] for row in numerator.rows]
    return Matrix(rows, numerator.shape[1])


def _as_fraction(entry: Value) -> tuple[Value, Value]:
    """A value that is not an exact quotient is left whole, for `smallest_ring` to take or refuse."""
    if type(entry) is PolynomialSum or not is_algebraic(entry) or contains_float(entry):
        return entry, 1
    if not expansion.has_denominator(entry) and not expansion.divides_by_sum(entry):
        return entry, 1
    return expansion.numerator_and_denominator(components.with_real_names(entry))


def _over_quaternions(matrix: Matrix, entries: Sequence[QuaternionPolynomial]) -> RingMatrix[QuaternionPolynomial]:
    return RingMatrix(QUATERNION_POLYNOMIALS, matrix.with_data(entries).rows, matrix.column_count)


def read_rational(matrices: Sequence[Matrix], x: Value) -> tuple[list[RationalMatrix], Value]:
    """The matrices, and the variable that they share."""
    results = []
    for n, matrix in enumerate(matrices, 1):
        result, x = _read_matrix(matrix, x, f" of matrix {n}" if len(matrices) > 1 else "")
        results.append(result)
    return results, x


def _read_matrix(matrix: Matrix, x: Value, which: str) -> tuple[RationalMatrix, Value]:
    # Expanded polynomials, the usual input, need no search for denominators.
    if (entries := (reader := PolynomialReader(x)).read_all(matrix.data)) is not None:
        return RationalMatrix(_over_quaternions(matrix, entries), fmpq_poly(1)), reader.variable
    halves = [half for entry in matrix.data for half in _as_fraction(entry)]
    given = smallest_ring(halves, Rings.QUATERNION, x, place=lambda n: entry_names(matrix)(n // 2) + which)
    fractions = [
        (top, bottom.parts[0]) if bottom.is_real() else (top * bottom.conjugate(), bottom.norm())
        for top, bottom in zip(given.entries[::2], given.entries[1::2], strict=True)
    ]
    common = reduce(lambda a, b: a * b // a.gcd(b), [bottom for _, bottom in fractions], fmpq_poly(1))
    numerator = _over_quaternions(matrix, [top * (common // bottom) for top, bottom in fractions])
    return in_lowest_terms(numerator, common), given.variable
