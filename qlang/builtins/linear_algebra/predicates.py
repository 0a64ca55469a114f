"""Involutions, and tests for definite, hermitian, unitary and normal Matrices. Names count as real."""

from __future__ import annotations

from qlang.runtime import logic
from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import (
    has_floats,
    has_quaternions,
    nearly_equal,
    rationalized,
    require_scalars,
)
from qlang.symbolic.linear.involutions import (
    Involution,
    fixed_square_root,
    is_positive,
    positivity_conditions,
    sum_of_squares,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.numeric import floats
from qlang.terms.values import FALSE, TRUE, I, Value

QUATERNIONS = "computes"
_QUERIES = ("positive_definite", "positive_semidefinite", "negative_definite", "negative_semidefinite", "indefinite")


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
            return TRUE if is_positive(signed, strict) else FALSE
        return positivity_conditions(session, signed, strict)

    if kind == "indefinite":
        return logic.negation(logic.connect("or", holds(1, False), holds(-1, False)))
    return holds(1 if kind.startswith("positive") else -1, "semi" not in kind)


def _are_inverses(a: Matrix, b: Matrix) -> bool:
    require_scalars(a)
    return a.row_count == a.column_count and nearly_equal(Matrix.identity(a.row_count), matrices.matrix_product(a, b))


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
    return nearly_equal(a, Involution(involution).adjoint(a))


@own_command("IsSkewHermitian(A, involution = u)", {"IsSkewHermitian(<i, j; j, 0>)": "true"})
def is_skew_hermitian(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether -A equals the conjugate transpose of A, or PhiAdjoint(A, u); for floats, up to round-off."""
    return nearly_equal(a, Involution(involution).adjoint(a).map(arithmetic.negate))


@own_command("IsNormal(A, involution = u)", {"IsNormal(<i, 0; 0, 1 + j>), IsNormal(<i, 1; 0, j>)": "true, false"})
def is_normal(a: Matrix, *, involution: Scalar | None = None) -> bool:
    """Whether A commutes with its conjugate transpose, or with PhiAdjoint(A, u); for floats, up to round-off."""
    adjoint = Involution(involution).adjoint(a)
    return nearly_equal(matrices.matrix_product(a, adjoint), matrices.matrix_product(adjoint, a))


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
    if not nearly_equal(a, phi.adjoint(a)):
        raise QlangError("the Matrix is not phi-hermitian: it differs from its PhiAdjoint for the axis %1", u)
    rows = []
    for value, line in sum_of_squares(a, phi, range(size)[::step]):
        root, inverse = fixed_square_root(session, value, phi), arithmetic.power(value, -1)
        rows.append([arithmetic.multiply(root, elimination.simplified(arithmetic.multiply(inverse, e))) for e in line])
    return Matrix(rows[::step], size)
