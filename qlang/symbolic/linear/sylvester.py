"""The Sylvester equation."""

from __future__ import annotations

from functools import partial
from itertools import product

from qlang.algebra.real import constant_matrices
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.determinants import characteristic_of, complex_adjoint
from qlang.symbolic.linear.entries import components_of, dense_coefficients, from_columns, shifted, tabulated
from qlang.symbolic.linear.systems import try_solve
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, Vector, entry_count
from qlang.terms.convert import number_matrices
from qlang.terms.numbers import rational
from qlang.terms.values import BASIS, Value, symbol

_VARIABLE = symbol("the variable of a characteristic polynomial")


def _annihilator(session: Session, b: Matrix, quaternions: bool) -> list[Value]:
    """The coefficients, lowest first, of a monic p with p(B) = 0. They commute with every entry."""
    if quaternions and (size := number_matrices.block_size(b)):
        return list(map(rational, constant_matrices.blocks(number_matrices.read(b), size).minpoly().coeffs()))
    return dense_coefficients(
        session, characteristic_of(complex_adjoint(b) if quaternions else b, _VARIABLE), _VARIABLE
    )


def unique_solution(session: Session, a: Matrix, b: Matrix, c: Matrix, quaternions: bool) -> Matrix | None:
    """For A . X - X . B = C. None if A and B share an eigenvalue, which makes p(A) singular.

    Horner's rule for P = p(A) keeps P . X - X . p(B) = T at every step, and ends with p(B) = 0.
    """
    value, total = Matrix.identity(a.row_count), c.map(lambda _: 0)
    for coefficient in _annihilator(session, b, quaternions)[-2::-1]:
        total = arithmetic.add(matrices.matrix_product(total, b), matrices.matrix_product(value, c))
        value = shifted(matrices.matrix_product(a, value), arithmetic.negate(coefficient))
    inverse = elimination.try_inverse(value.map(elimination.simplified))
    return None if inverse is None else matrices.matrix_product(inverse, total)


def _coordinates(m: Matrix, quaternions: bool) -> list[Value]:
    return [part for row in components_of(m) for parts in row for part in parts] if quaternions else m.data


def from_coordinates(model: Matrix, parts: list[Value], quaternions: bool) -> Matrix:
    """The Matrix of the model's shape that has these entries, or these real components of its entries."""
    step = 4 if quaternions else 1
    return model.with_data(components.quaternion(parts[n : n + step]) for n in range(0, len(parts), step))


def sylvester_map(a: Matrix, b: Matrix, quaternions: bool, negated: bool = False) -> Matrix:
    """The Matrix of X -> A . X - X . B, or its negative, on the entries of X or on their real components."""
    units, height, width, left, right = BASIS if quaternions else BASIS[:1], a.row_count, b.row_count, a.columns, b.rows
    count = height * width * len(units)
    entry_count(((1, count), (1, count)))

    def entry(row: int, column: int, unit: Value, m: int, n: int) -> Value:
        """Of the image of the X whose only nonzero entry is this unit."""
        first = arithmetic.multiply(left[row][m], unit) if n == column else 0
        second = arithmetic.multiply(unit, right[column][n]) if m == row else 0
        return arithmetic.subtract(second, first) if negated else arithmetic.subtract(first, second)

    images = [tabulated(height, width, partial(entry, *place)) for place in product(range(height), range(width), units)]
    return from_columns([_coordinates(m, quaternions) for m in images], count)


def general_solution(session: Session, a: Matrix, b: Matrix, c: Matrix, quaternions: bool, free: Value) -> Matrix:
    """All X with A . X - X . B = C, in free parameters. An error if there is none."""
    system = sylvester_map(a, b, quaternions), Vector(_coordinates(c, quaternions))
    if (found := try_solve(session, *system, free, None)) is None:
        hint = None if quaternions else "over = quaternions lets X have j and k parts"
        raise QlangError("inconsistent system: the Sylvester equation has no solution", hint=hint)
    return from_coordinates(c, found.data, quaternions)
