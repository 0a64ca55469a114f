"""Quaternions as rotations of space."""

from __future__ import annotations

from qlang.runtime.matrix_commands import own_command
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.determinants import determinant_of
from qlang.symbolic.linear.entries import (
    components_of,
    from_columns,
    is_numerical,
    like_input,
    nearly_equal,
    rationalized,
    require_scalars,
    shifted,
    tabulated,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.numbers import to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import BASIS, Value


@own_command(
    "RotationMatrix(q)", {"RotationMatrix(1 + k)": "Matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]])"}, quaternions="computes"
)
def rotation_matrix(session: Session, q: Scalar) -> Value:
    """The 3 x 3 Matrix of v -> q*v/q on the span of i, j and k. The length of q does not matter.

    For a unit vector u, cos(t/2) + sin(t/2)*u turns by the angle t about u, by the right-hand rule.
    """
    given = Matrix([[q]])
    exact = components.quaternion(components_of(rationalized(given))[0][0])
    if is_zero_value(exact):
        raise QlangError("the quaternion 0 is no rotation")
    images = [arithmetic.multiply_all([exact, unit, components.conjugate(exact)]) for unit in BASIS[1:]]
    turned, norm = from_columns([components.components(v)[1:] for v in images], 3), components.squared_norm(exact)
    scale = 1 if is_zero_value(arithmetic.subtract(norm, 1)) else arithmetic.power(norm, -1)
    # Around the identity, a norm such as cos(t)^2 + sin(t)^2 stays out of the result.
    change = shifted(turned, norm).map(lambda entry: arithmetic.multiply(scale, entry))
    return like_input(session, given, shifted(change, -1).map(elimination.simplified))


def _require_rotation(r: Matrix) -> None:
    require_scalars(r)
    if r.sizes != (3, 3) or not all(map(is_real, r.data)):
        raise QlangError("a rotation is a 3 x 3 Matrix with real entries")
    if not nearly_equal(matrices.matrix_product(r, r.transpose()), Matrix.identity(3)):
        raise QlangError("the Matrix is no rotation: it is not orthogonal")
    determinant = determinant_of(rationalized(r))
    if floats.real_sign(determinant) != 1 and not is_zero_value(arithmetic.subtract(determinant, 1)):
        raise QlangError("the Matrix is no rotation: its determinant is not 1")


def _component_products(r: Matrix) -> Matrix:
    """Four times the products of two components of the unit quaternion."""
    rows = r.rows
    trace = arithmetic.add_all([rows[n][n] for n in range(3)])

    def entry(m: int, n: int) -> Value:
        if m and n:
            return arithmetic.add_all(
                [rows[m - 1][n - 1], rows[n - 1][m - 1], arithmetic.subtract(1, trace) if m == n else 0]
            )
        after, before = (m + n) % 3, (m + n + 1) % 3
        return arithmetic.subtract(rows[before][after], rows[after][before]) if m + n else arithmetic.add(1, trace)

    return tabulated(4, 4, entry).map(elimination.simplified)


@own_command("RotationQuaternion(R)", {"RotationQuaternion(<0, 0, 1; 1, 0, 0; 0, 1, 0>)": "1/2 + i/2 + j/2 + k/2"})
def rotation_quaternion(session: Session, r: Matrix) -> Value:
    """The unit quaternion q with RotationMatrix(q) = R whose first nonzero component is positive. The other is -q."""
    _require_rotation(r)
    products = _component_products(rationalized(r)).rows
    if is_numerical(r):
        # Round-off is smallest beside the largest component.
        parts = products[max(range(4), key=lambda n: to_decimal(floats.try_float(products[n][n]) or 0))]
        leading = next(part for part in parts if not is_zero_value(part))
        line = arithmetic.scale(floats.real_sign(leading) or 1, components.quaternion(parts))
        square = components.squared_norm(line)
    else:
        n = next(n for n in range(4) if not is_zero_value(products[n][n]))
        line, square = components.quaternion(products[n]), arithmetic.scale(4, products[n][n])
    return like_input(session, r, arithmetic.divide(line, session.call_named("sqrt", square)))
