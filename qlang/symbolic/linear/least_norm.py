"""Least-squares solutions of least norm for real linear systems."""

from __future__ import annotations

from flint import fmpq

from qlang.symbolic.linear.entries import is_numerical, rationalized
from qlang.symbolic.rings.term_quaternions import tidy
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix
from qlang.terms.numbers import current_digits, rational
from qlang.terms.numeric import floats
from qlang.terms.values import Value


def least_squares(augmented: Matrix) -> list[Value]:
    """The shortest x that minimises |A.x - b|, for the real Matrix <A | b>.

    It is the x in the row space of A whose residual is orthogonal to the independent columns.
    """
    width = augmented.column_count - 1
    columns = rationalized(augmented).columns
    coefficients = Matrix([row[:width] for row in augmented.rows], width)
    if is_numerical(coefficients):
        pivots, row_space = _numerical_row_space(rationalized(coefficients.map(floats.try_float)))
    else:
        pivots = elimination.reduce_rows(reduced := rationalized(coefficients).rows, width)
        row_space = Matrix(reduced[: len(pivots)], width)
    equations = []
    for pivot in pivots:
        *normal, right = (matrices.inner_product(columns[pivot], column) for column in columns)
        equations.append([*(matrices.inner_product(normal, row) for row in row_space.rows), right])
    elimination.reduce_rows(equations, len(pivots) + 1)
    weights = [row[-1] for row in equations]
    return [tidy(matrices.inner_product(weights, column)) for column in row_space.columns]


def _numerical_row_space(coefficients: Matrix) -> tuple[list[int], Matrix]:
    """Independent columns and the row space, by Cholesky's method with pivoting, in exact arithmetic.

    A column is dependent once what remains of it is round-off beside the longest column of the same unknown.
    """
    columns = coefficients.columns
    gram = [[fmpq(matrices.inner_product(left, right)) for right in columns] for left in columns]
    places = range(len(columns))
    scales = [max(gram[m][m] for m in places if m // 4 == n // 4) or fmpq(1) for n in places]
    tolerance = fmpq(1, 100 ** max(current_digits() - 2, 1))
    pivots: list[int] = []
    rows: list[list[Value]] = []
    while True:
        pivot = max(places, key=lambda n: gram[n][n] / scales[n])
        if gram[pivot][pivot] <= tolerance * scales[pivot]:
            return pivots, Matrix(rows, len(columns))
        row = [entry / gram[pivot][pivot] for entry in gram[pivot]]
        gram = [[entry - old[pivot] * step for entry, step in zip(old, row, strict=True)] for old in gram]
        pivots.append(pivot)
        rows.append(list(map(rational, row)))
