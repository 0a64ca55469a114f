"""Functions of a Matrix, from their values and derivatives at its eigenvalues."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import like_input, rationalized, require_commuting, require_scalars
from qlang.symbolic.linear.matrix_functions import exponential_of, spectral_sum
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import floats
from qlang.terms.values import Name, Value


@command(
    "MatrixFunction(A, f, x)",
    {"MatrixFunction(<2, 1; 0, 2>, 1/x, x)": "Matrix([[1/2, -1/4], [0, 1/2]])"},
    quaternions="computes",
)
def matrix_function(session: Session, a: Matrix, f: Scalar, x: Name) -> Matrix:
    """The expression f in x at the Matrix A. It must be smooth enough at each eigenvalue."""

    def derivative(value: Value, order: int) -> Value:
        return session.call_named(
            "eval", session.call_named("diff", f, *[x] * order) if order else f, Equation(x, value)
        )

    return spectral_sum(session, a, derivative)


@command(
    "MatrixExponential(A, t)",
    {
        "MatrixExponential(<0, 1; -1, 0>, t)": "Matrix([[cos(t), sin(t)], [-sin(t), cos(t)]])",
        "MatrixExponential(Matrix([[j]]), t)": "Matrix([[cos(t) + sin(t)*j]])",
    },
    everywhere=True,
    quaternions="computes",
)
def matrix_exponential(session: Session, a: Matrix, t: Scalar = 1) -> Matrix:
    """exp(A*t). For a real or quaternion A, complex eigenvalues show as sines and cosines."""
    require_scalars(a)
    return exponential_of(session, a, t)


@command(
    "MatrixPower(A, n)",
    {"MatrixPower(<1, 1; 0, 1>, n)": "Matrix([[1, n], [0, 1]])", "MatrixPower(<4, 0; 0, 9>, 1/2)[2, 2]": "3"},
    quaternions="computes",
)
def matrix_power(session: Session, a: Matrix, n: Scalar) -> Value:
    """A^n for any exponent. With a symbolic n and a singular A, the formula holds for large n."""
    if type(n) is int:
        return matrices.matrix_power(a, n)
    require_commuting(exponent := Matrix([[n]]))
    (n,) = rationalized(exponent).data

    def derivative(value: Value, order: int) -> Value:
        if value == 0 and not floats.is_constant(n):
            return 0
        if value == 0 and floats.real_sign(arithmetic.subtract(n, order)) != 1:
            raise QlangError("the power %1 is not defined at the eigenvalue 0 of this Matrix", n)
        falling = [arithmetic.subtract(n, step) for step in range(order)]
        return arithmetic.multiply_all([*falling, arithmetic.power(value, arithmetic.subtract(n, order))])

    result = spectral_sum(session, a, derivative)
    return like_input(session, exponent, result)
