"""The polynomial determinant, and the stability of linear systems."""

from __future__ import annotations

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.linear.determinants import study_determinant_of
from qlang.symbolic.linear.polynomial_operands import matrix_of, read_operands, require_constant_square
from qlang.symbolic.rings.elements import refuse_modulus
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import Name, Value

QUATERNIONS = "computes"


@builtin(
    "PolynomialDeterminant(R, x)",
    {"PolynomialDeterminant(<x, i; j, x>)": "x^4 + 1", "PolynomialDeterminant(x + 1 - j)": "x^2 + 2*x + 2"},
    protected=False,
)
def pdet(session: Session, r: Matrix | Scalar, x: Name | None = None, *, modulus: Value = None) -> Value:
    """Pdet, the determinant of the complex adjoint of a square matrix of quaternion polynomials. It is real.

    It is multiplicative, and for a triangular matrix the product of t*conjugate(t) over the diagonal. For a real
    matrix it is the square of the determinant. Other names are real parameters.
    """
    from qlang.algebra.matrices.polynomial_determinant import polynomial_determinant

    refuse_modulus(modulus)
    try:
        (matrix,), given = read_operands([r], x)
    except UnsupportedError:
        return study_determinant_of(session, matrix_of(r))
    return given.write(QuaternionPolynomial(polynomial_determinant(matrix)))


def _verdict(r: Value, x: Value, discrete: bool, statespace: bool) -> str:
    from qlang.algebra.matrices.stability import stability

    (matrix,), given = read_operands([r], x)
    if statespace:
        require_constant_square(matrix, given.variable, "the state matrix")
        shift = QuaternionPolynomial([0, 1])
        rows = ([shift - a if m == n else -a for n, a in enumerate(row)] for m, row in enumerate(matrix.rows))
        matrix = RingMatrix(matrix.ring, rows, matrix.shape[1])
    elif given.variable is None:
        # As an R, every invertible state matrix would pass for stable.
        hint = "add the option statespace for x' = A . x, or name the variable for the equation R . w = 0"
        raise QlangError("the input is constant, so it could be a state matrix A or an operator R", hint=hint)
    return stability(matrix, discrete).value


@builtin(
    "Stability(R, s, discrete, statespace)",
    {
        "Stability(s + 1 - j), Stability(s^2 + 1), Stability((s - i)*(s - j))": '"asymptotic", "marginal", "unstable"',
        "Stability(<j, 1; 0, k/2>, statespace, discrete)": '"marginal"',
    },
    protected=False,
)
def stability_of(
    r: Matrix | Vector | Scalar,
    s: Name | None = None,
    *,
    discrete: bool = False,
    statespace: bool = False,
    modulus: Value = None,
) -> str:
    """How the solutions of R(d/dt) w = 0 behave as t grows, decided exactly, for a polynomial matrix of any shape.

    The result is "asymptotic" if all tend to 0, else "marginal" if all are bounded, else "unstable". With discrete,
    s is the shift from w(t) to w(t + 1). With statespace, the argument is a constant A, and R is s - A.
    """
    refuse_modulus(modulus)
    return _verdict(r, s, discrete, statespace)


@builtin(
    "IsStable(R, s, discrete, statespace, marginal)",
    {"IsStable(s - j), IsStable(s - j, marginal), IsStable(2z - j, discrete)": "false, true, true"},
    protected=False,
)
def is_stable(
    r: Matrix | Vector | Scalar,
    s: Name | None = None,
    *,
    discrete: bool = False,
    statespace: bool = False,
    marginal: bool = False,
    modulus: Value = None,
) -> bool:
    """Whether every solution of R(d/dt) w = 0 tends to 0 or, with marginal, stays bounded. See Stability."""
    refuse_modulus(modulus)
    verdict = _verdict(r, s, discrete, statespace)
    return verdict == "asymptotic" or (marginal and verdict == "marginal")
