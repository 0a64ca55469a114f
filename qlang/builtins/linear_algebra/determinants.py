"""Determinants, and what is defined by them."""

from __future__ import annotations

from qlang.builtins.linear_algebra.structure import delete_column, delete_row
from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Refuses, Scalar
from qlang.symbolic.linear.determinants import (
    adjugate_of,
    characteristic_of,
    determinant_of,
    permanent_of,
    study_determinant_of,
)
from qlang.symbolic.linear.entries import (
    is_numerical,
    like_input,
    rationalized,
    require_scalars,
    shifted,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.containers import Matrix, require_square
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import Indexed, Name, Value, names_of, symbol

QUATERNIONS = Refuses("a Matrix with a j or k part has no determinant: use StudyDeterminant")
_METHODS = ("fracfree", "algnum", "float", "integer", "minor", "multivar", "rational", "unifloat", "univar")


@command("Determinant(A)", {"Determinant(<a, b; c, d>)": "a*d - b*c"}, everywhere=True, student=True)
def determinant(session: Session, a: Matrix, *, method: Value = None) -> Value:
    """The determinant of a square Matrix with commuting entries.

    Maple's methods are accepted, and all give this value; method = modular[p] reduces it modulo p.
    """
    require_scalars(a)
    require_square(a)
    if type(method) is Indexed and len(method.indices) == 1:
        choice("an indexed method", method.base, ["modular"])
        return session.call_named("modp", determinant_of(a), *method.indices)
    choice("method", method, _METHODS)
    if is_numerical(a):
        from qlang.symbolic.linear import float_systems

        if (quick := float_systems.try_determinant(a)) is not None:
            return quick
    return like_input(session, a, determinant_of(rationalized(a)))


@own_command("StudyDeterminant(A)", {"StudyDeterminant(<1, i; j, k>)": "4"}, quaternions="computes")
def study_determinant(session: Session, a: Matrix) -> Value:
    """The determinant of the complex adjoint of a quaternion Matrix, in which names are real.

    It is real and multiplicative, and 0 exactly when A has no inverse.
    """
    return study_determinant_of(session, a)


@command("Permanent(A)", {"Permanent(<a, b; c, d>)": "a*d + b*c"})
def permanent(a: Matrix) -> Value:
    """The determinant's sum without its signs."""
    require_scalars(a)
    require_square(a)
    return permanent_of(a)


@command(
    "Minor(A, row, column, output = determinant)",
    {"Minor(<1, 2; 3, 4>, 1, 2)": "3"},
    student=True,
    quaternions="computes",
)
def minor(
    session: Session, a: Matrix, row: Positive, column: Positive, *, output: Value = None, method: Value = None
) -> Value:
    """The determinant of A without one row and column. output = matrix gives that Matrix."""
    rest = delete_column(delete_row(a, row), column)
    wanted = requested_outputs(output, ["determinant", "matrix"])
    options = [] if method is None else [Equation(symbol("method"), method)]
    return tuple(rest if name == "matrix" else session.call_named("Determinant", rest, *options) for name in wanted)


@command("Adjoint(A)", {"Adjoint(<a, b; c, d>)": "Matrix([[d, -b], [-c, a]])"}, student=True)
def adjoint(session: Session, a: Matrix) -> Value:
    """The transposed Matrix of cofactors, whose product with A is the determinant times the identity."""
    require_scalars(a)
    require_square(a)
    return like_input(session, a, adjugate_of(rationalized(a)))


@command(
    "CharacteristicMatrix(A, x)",
    {"CharacteristicMatrix(<1, 2; 3, 4>, x)[1, 2]": "-2"},
    student=True,
    quaternions="computes",
)
def characteristic_matrix(a: Matrix, x: Scalar) -> Matrix:
    """x times the identity, minus A."""
    require_square(a)
    return shifted(a, x).map(arithmetic.negate)


@command("CharacteristicPolynomial(A, x)", {"CharacteristicPolynomial(<1, 2; 3, 4>, x)": "x^2 - 5*x - 2"}, student=True)
def characteristic_polynomial(session: Session, a: Matrix, x: Scalar) -> Value:
    """The determinant of x times the identity minus A, collected in x."""
    require_scalars(a, Matrix([[x]]))
    require_square(a)
    polynomial = characteristic_of(rationalized(a), x)
    if isinstance(x, Name) and names_of(tuple(a.data)):
        polynomial = session.call_named("collect", expansion.multiply_out(polynomial), x)
    return like_input(session, a, polynomial)
