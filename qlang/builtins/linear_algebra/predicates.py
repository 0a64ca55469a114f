"""Tests for definite, hermitian, unitary and normal Matrices. Names count as real."""

from __future__ import annotations

from functools import partial, reduce
from itertools import combinations

from qlang.runtime import logic
from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.linear.determinants import determinant_of
from qlang.symbolic.linear.entries import agree, components_of, has_quaternions, rationalized, require_scalars
from qlang.symbolic.linear.involutions import Involution, squares
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, require_square
from qlang.terms.nonalgebraic import Less, LessEqual
from qlang.terms.numeric import floats
from qlang.terms.values import FALSE, TRUE, Value

_QUERIES = ("positive_definite", "positive_semidefinite", "negative_definite", "negative_semidefinite", "indefinite")


def _is_positive(a: Matrix, strict: bool) -> bool:
    """For a constant hermitian Matrix."""
    rank = 0
    for value, _ in squares(a, Involution(), range(a.row_count)):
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
    values = [components_of(Matrix([[value]]))[0][0][0] for value, _ in squares(a, Involution(), range(a.row_count))]
    return elimination.simplified(arithmetic.multiply_all(values)) if len(values) == a.row_count else 0


def _conditions(session: Session, a: Matrix, strict: bool) -> Value:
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


@command(
    "IsDefinite(A, query = positive_definite)",
    {"IsDefinite(<2, 1; 1, 2>), IsDefinite(<1, 2; 2, 1>, query = indefinite)": "true, true"},
    everywhere=True,
    student=True,
)
def is_definite(session: Session, a: Matrix, *, query: Value = None) -> Value:
    """Whether the hermitian part of A is positive or negative, definite or semidefinite, or else indefinite.

    For entries with names, which count as real, the result is the condition on them.
    A Matrix with a j or k part is none of these unless it is hermitian itself.
    """
    require_scalars(a)
    require_square(a)
    kind, exact = choice("query", query, _QUERIES), rationalized(a)
    if has_quaternions(a) and not is_hermitian(a):
        return FALSE
    doubled = arithmetic.add(exact, matrices.hermitian_transpose(exact, real_names=True))
    part = arithmetic.multiply(arithmetic.HALF, doubled)
    constant = all(map(floats.is_constant, a.data))

    def holds(sign: int, strict: bool) -> Value:
        signed = arithmetic.multiply(sign, part)
        if constant:
            return TRUE if _is_positive(signed, strict) else FALSE
        return _conditions(session, signed, strict)

    if kind == "indefinite":
        return logic.negation(logic.connect("or", holds(1, False), holds(-1, False)))
    return holds(1 if kind.startswith("positive") else -1, "semi" not in kind)


def _are_inverses(a: Matrix, b: Matrix) -> bool:
    require_scalars(a)
    return a.row_count == a.column_count and agree(Matrix.identity(a.row_count), matrices.matrix_product(a, b))


@command("IsOrthogonal(A)", {"IsOrthogonal(<3, -4; 4, 3>/5)": "true"}, student=True)
def is_orthogonal(a: Matrix) -> bool:
    """Whether the transpose of A is its inverse; for floats, up to round-off."""
    return _are_inverses(a, a.transpose())


@command("IsUnitary(A, involution = u)", {"IsUnitary(<0, I; 1, 0>)": "true"}, everywhere=True, student=True)
def is_unitary(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether the conjugate transpose of A, or PhiAdjoint(A, u), is its inverse; for floats, up to round-off."""
    return _are_inverses(a, Involution(involution).adjoint(a))


@own_command(
    "IsHermitian(A, involution = u)",
    {"A := <1, j; j, 2>: IsHermitian(A), IsHermitian(A, involution = i)": "false, true"},
)
def is_hermitian(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether A equals its conjugate transpose, or PhiAdjoint(A, u); for floats, up to round-off."""
    return agree(a, Involution(involution).adjoint(a))


@own_command("IsSkewHermitian(A, involution = u)", {"IsSkewHermitian(<i, j; j, 0>)": "true"})
def is_skew_hermitian(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether -A equals the conjugate transpose of A, or PhiAdjoint(A, u); for floats, up to round-off."""
    return agree(a, Involution(involution).adjoint(a).map(arithmetic.negate))


@own_command("IsNormal(A, involution = u)", {"IsNormal(<i, 0; 0, 1 + j>), IsNormal(<i, 1; 0, j>)": "true, false"})
def is_normal(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether A commutes with its conjugate transpose, or with PhiAdjoint(A, u); for floats, up to round-off."""
    adjoint = Involution(involution).adjoint(a)
    return agree(matrices.matrix_product(a, adjoint), matrices.matrix_product(adjoint, a))
