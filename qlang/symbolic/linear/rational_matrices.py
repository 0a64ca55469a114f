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
from qlang.symbolic.rings.polynomial_input import read_polynomials
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.rational_functions import rational_function
from qlang.terms.containers import Matrix
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.traversal import contains_float
from qlang.terms.values import PolynomialSum, Value


def write_rational(matrix: RationalMatrix, variable: Value) -> Matrix:
    numerator, denominator = matrix
    rows = [[rational_function(entry, denominator, variable) for entry in row] for row in numerator.rows]
    return Matrix(rows, numerator.shape[1])


def _as_fraction(entry: Value) -> tuple[Value, Value]:
    """What is no exact quotient is left whole, for the reader of polynomials to take or refuse."""
    if type(entry) is PolynomialSum or not is_algebraic(entry) or contains_float(entry):
        return entry, 1
    if not expansion.has_denominator(entry) and not expansion.divides_by_sum(entry):
        return entry, 1
    return expansion.numerator_and_denominator(components.with_real_names(entry))


def _over_quaternions(matrix: Matrix, entries: Sequence[QuaternionPolynomial]) -> RingMatrix[QuaternionPolynomial]:
    return RingMatrix(QUATERNION_POLYNOMIALS, matrix.with_data(entries).rows, matrix.column_count)


def read_rational(matrices: Sequence[Matrix], variable: Value) -> tuple[list[RationalMatrix], Value]:
    """The matrices, and the variable that they share."""
    reader = PolynomialReader(variable)
    read = [reader.read_all(matrix.data) for matrix in matrices]
    if None not in read:
        whole = [_over_quaternions(matrix, entries or ()) for matrix, entries in zip(matrices, read, strict=True)]
        return [RationalMatrix(matrix, fmpq_poly(1)) for matrix in whole], reader.variable
    places = [
        f"entry [{row + 1}, {column + 1}]" + (f" of matrix {n + 1}" if len(matrices) > 1 else "")
        for n, matrix in enumerate(matrices)
        for row in range(matrix.row_count)
        for column in range(matrix.column_count)
    ]
    halves = [half for matrix in matrices for entry in matrix.data for half in _as_fraction(entry)]
    polynomials, reader = read_polynomials(halves, variable, lambda position: places[position // 2])
    fractions = [
        (top, bottom.parts[0]) if bottom.is_real() else (top * bottom.conjugate(), bottom.norm())
        for top, bottom in zip(polynomials[::2], polynomials[1::2], strict=True)
    ]
    results = []
    for matrix in matrices:
        own, fractions = fractions[: len(matrix.data)], fractions[len(matrix.data) :]
        common = reduce(lambda a, b: a * b // a.gcd(b), [bottom for _, bottom in own], fmpq_poly(1))
        numerator = _over_quaternions(matrix, [top * (common // bottom) for top, bottom in own])
        results.append(in_lowest_terms(numerator, common))
    return results, reader.variable
