"""The involutions of the quaternions, the adjoints that they define, and hermitian Matrices as sums of squares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qlang.builtins.linear_algebra.entries import agree, components_of, has_floats, rationalized, require_scalars
from qlang.runtime.matrix_commands import own_command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.numeric import floats
from qlang.terms.values import BASIS, I, Value


class Involution:
    """Conjugation, or with an axis u the nonstandard map q -> u^(-1)*conjugate(q)*u. Names are real."""

    def __init__(self, axis: Value = None) -> None:
        self.axis = axis
        if axis is not None:
            real, *vector = components_of(rationalized(Matrix([[axis]])))[0][0]
            if not is_zero_value(real) or all(map(is_zero_value, vector)):
                raise QlangError("the axis of an involution is a nonzero quaternion with real part 0, not %1", axis)
            self.axis = components.quaternion([0, *vector])
            self._inverse = arithmetic.power(self.axis, -1)

    def __call__(self, q: Value) -> Value:
        conjugate = components.conjugate(q)
        if self.axis is None:
            return conjugate
        return matrices.tidy(arithmetic.multiply_all([self._inverse, conjugate, self.axis]))

    def adjoint(self, a: Matrix) -> Matrix:
        require_scalars(a)
        return a.transpose().map(self)


def squares(a: Matrix, phi: Involution, order: Iterable[int]) -> Iterator[tuple[Value, list[Value]]]:
    """As many pairs d, w as the rank, where the phi-hermitian A is the sum of the adjoint(w) . d^(-1) . w.

    Each d is adjoint(x) . A . x for what is left of A, and the columns x make a Matrix of determinant 1.
    """
    rows, live, scalars = a.rows, list(order), elimination.Scalars()
    while live:
        if (r := next((n for n in live if not is_zero_value(rows[n][n])), None)) is not None:
            value, line = rows[r][r], rows[r].copy()
        elif pair := next(((m, n) for m in live for n in live if not is_zero_value(rows[m][n])), None):
            # The diagonal is zero, so x = e[r] + e[c]/A[r, c] has the value 2.
            r, c = pair
            value, line = 2, rows[r].copy()
            scalars.subtract_multiple(line, arithmetic.negate(scalars.inverse(rows[c][r])), rows[c])
        else:
            return
        yield value, line
        live.remove(r)
        inverse = scalars.inverse(value)
        for n in live:
            scalars.subtract_multiple(rows[n], scalars.simplified(arithmetic.multiply(phi(line[n]), inverse)), line)


@own_command("Involution(q, u)", {"Involution(1 + i + j + k, j)": "1 + i - j + k"})
def involution(q: Matrix | Vector | Scalar, u: Scalar = I) -> Value:
    """The nonstandard involution phi that negates the pure quaternion u, and fixes 1 and all that is orthogonal to u.

    It reverses products. The axis u is i unless given. A Matrix or Vector is mapped entry by entry.
    """
    if not isinstance(q, Matrix | Vector):
        return Involution(u)(q)
    require_scalars(q)
    return q.map(Involution(u))


@own_command("PhiAdjoint(A, u)", {"PhiAdjoint(<i | j>)": "Vector([-i, j])"})
def phi_adjoint(a: Matrix | Vector, u: Scalar = I) -> Value:
    """The transpose of Involution(A, u). Like the conjugate transpose, it reverses products and keeps the rank."""
    return involution(a.transpose(), u)


def _fixed_root(session: Session, value: Value, phi: Involution) -> Value:
    """A square root that phi fixes, of a value that phi fixes."""

    def root(square: Value) -> Value:
        return session.call_named("sqrt", elimination.simplified(square))

    real, *vector = components.components(value)
    if not all(map(is_zero_value, vector)):
        length = root(components.squared_norm(value))
        return arithmetic.divide(arithmetic.add(length, value), root(arithmetic.scale(2, arithmetic.add(length, real))))
    if floats.real_sign(real) == 1:
        return root(real)
    crosses = (components.vector_part(arithmetic.multiply(unit, phi.axis)) for unit in reversed(BASIS[1:]))
    across = next(cross for cross in crosses if not is_zero_value(cross))
    # Whatever the sign of the value, one of these two is 0.
    length = session.call_named("abs", real)
    positive, negative = (arithmetic.divide(arithmetic.add(length, arithmetic.scale(s, real)), 2) for s in (1, -1))
    size = root(arithmetic.divide(negative, components.squared_norm(across)))
    return arithmetic.add(root(positive), arithmetic.multiply(size, across))


@own_command(
    "PhiHermitianFactor(A, u, triangular = upper)",
    {"PhiHermitianFactor(<1, j; j, -5>)": "Matrix([[1, j], [0, 2*j]])"},
)
def phi_hermitian_factor(session: Session, a: Matrix, u: Scalar = I, *, triangular: Value = None) -> Matrix:
    """For an exact A that equals PhiAdjoint(A, u), a B with A = PhiAdjoint(B, u) . B and as many rows as the rank.

    B is upper triangular if the leading blocks of A up to that size are invertible. With triangular = lower the
    same holds from the other corner, for the trailing blocks.
    """
    size, phi = require_square(a), Involution(u)
    step = 1 if choice("triangular", triangular, ["upper", "lower"]) == "upper" else -1
    if has_floats(a):
        raise QlangError("this factorisation is exact, but an entry has a float", hint="use convert(A, rational)")
    if not agree(a, phi.adjoint(a)):
        raise QlangError("the Matrix is not phi-hermitian: it differs from its PhiAdjoint for the axis %1", u)
    rows = []
    for value, line in squares(a, phi, range(size)[::step]):
        root, inverse = _fixed_root(session, value, phi), arithmetic.power(value, -1)
        rows.append([arithmetic.multiply(root, elimination.simplified(arithmetic.multiply(inverse, e))) for e in line])
    return Matrix(rows[::step], size)
