"""The involutions of the quaternions, and hermitian Matrices as sums of squares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial, reduce
from itertools import combinations

from qlang.runtime import logic
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.linear.determinants import determinant_of
from qlang.symbolic.linear.entries import components_of, has_quaternions, rationalized, require_scalars
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import Less, LessEqual
from qlang.terms.numeric import floats
from qlang.terms.values import BASIS, TRUE, Value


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


def sum_of_squares(a: Matrix, phi: Involution, order: Iterable[int]) -> Iterator[tuple[Value, list[Value]]]:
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


def fixed_square_root(session: Session, value: Value, phi: Involution) -> Value:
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


def is_positive(a: Matrix, strict: bool) -> bool:
    """Whether a constant hermitian Matrix is positive definite, or semidefinite unless `strict`."""
    rank = 0
    for value, _ in sum_of_squares(a, Involution(), range(a.row_count)):
        if (sign := floats.real_sign(components.components(value)[0])) is None:
            raise UnsupportedError("cannot find the sign of %1", value)
        if sign < 0:
            return False
        rank += 1
    return not strict or rank == a.row_count


def _hermitian_determinant(a: Matrix) -> Value:
    """The product of the eigenvalues, which over the quaternions is Moore's determinant."""
    if not has_quaternions(a):
        return determinant_of(a)
    values = [
        components_of(Matrix([[value]]))[0][0][0] for value, _ in sum_of_squares(a, Involution(), range(a.row_count))
    ]
    return elimination.simplified(arithmetic.multiply_all(values)) if len(values) == a.row_count else 0


def positivity_conditions(session: Session, a: Matrix, strict: bool) -> Value:
    """Sylvester's criterion: leading minors for a definite Matrix, and all principal minors for a semidefinite one."""
    size, rows = a.row_count, a.rows
    check_size("terms", size if strict else 2**size)
    chosen = [
        lines
        for count in range(1, size + 1)
        for lines in ([tuple(range(count))] if strict else combinations(range(size), count))
    ]
    minors = [_hermitian_determinant(Matrix([[rows[r][c] for c in lines] for r in lines])) for lines in chosen]
    conditions = [logic.evalb(session, (Less if strict else LessEqual)(0, minor)) for minor in minors]
    return reduce(partial(logic.connect, "and"), conditions, TRUE)
