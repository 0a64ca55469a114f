"""The Moore-Penrose inverse, and the equation A . X . B = C."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.matrices.pseudoinverse import (
    METHODS,
    RationalMatrix,
    generalized_characteristic_polynomial,
    pseudoinverse,
    scaled,
)
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.linear import leverrier
from qlang.symbolic.linear.entries import is_numerical
from qlang.symbolic.linear.rational_matrices import read_rational, write_rational
from qlang.symbolic.rings.elements import Rings, refuse_modulus
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms import arithmetic
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.matrices import as_matrix
from qlang.terms.arithmetic.rational_functions import rational_function
from qlang.terms.containers import Matrix, Vector
from qlang.terms.traversal import subterms
from qlang.terms.values import Name, Value

if TYPE_CHECKING:
    from qlang.algebra.matrices.linear_equation import GeneralSolution

QUATERNIONS = "computes"


def _read(a: Matrix, x: Value) -> tuple[RationalMatrix, Value] | None:
    """The matrix and its variable, or None if it has irrational numbers or several names."""
    try:
        (given,), variable = read_rational([a], x)
    except UnsupportedError:
        others = [entry for entry in a.data if not leverrier.is_rational_in_real_names(entry)]
        if not others:
            return None
        # The entry that failed may be one that term arithmetic could take. Report one that it cannot.
        smallest_ring(others[:1], Rings.QUATERNION)
        raise
    return given, variable


@builtin(
    "pinv(A, x, method = leverrier)",
    {
        "pinv(Matrix([[1, j], [i, k]]))": "Matrix([[1/4, -i/4], [-j/4, -k/4]])",
        "pinv(Matrix([[x - j, 1]]), method = interpolation)": "Matrix([[(x + j)/(x^2 + 2)], [1/(x^2 + 2)]])",
    },
    protected=False,
)
def pinv(
    session: Session, a: Matrix | Vector, x: Name | None = None, *, method: Value = None, modulus: Value = None
) -> Value:
    """The exact Moore-Penrose inverse of a matrix of any rank, whose entries are rational functions of real names.

    The methods are leverrier, interpolation from real points, and modular, from points modulo primes. The last two
    need rational coefficients and one name. By default the size decides between leverrier and modular.
    Entries that are not polynomials have real denominators; at a zero of one, or where the rank of A drops, the
    inverse of A's value is not the value of this inverse. Constants with a float among them are inverted by their
    singular values, of which those below the last digit of the largest count as 0.
    """
    refuse_modulus(modulus)
    chosen = choice("method", method, METHODS)
    if is_numerical(a):
        from qlang.symbolic.linear import floating

        if method is not None:
            raise QlangError("the method %1 needs exact entries", method, hint="use convert(A, rational)")
        return floating.pseudoinverse(session, as_matrix(a))
    if (read := _read(as_matrix(a), x)) is None:
        if chosen in ("interpolation", "modular"):
            name = "the modular method" if chosen == "modular" else chosen
            raise not_implemented(f"{name} with irrational numbers or several names", hint="use leverrier")
        return leverrier.symbolic_pseudoinverse(as_matrix(a))
    given, variable = read
    numerator, denominator = pseudoinverse(given.numerator, chosen)
    return write_rational(RationalMatrix(scaled(numerator, given.denominator), denominator), variable)


@builtin(
    "HasPolynomialPinv(A, x)",
    {"HasPolynomialPinv(<1, j*x; 0, 1>), HasPolynomialPinv(Matrix([[x, j]]))": "true, false"},
    protected=False,
)
def has_polynomial_pinv(a: Matrix | Vector, x: Name | None = None, *, modulus: Value = None) -> bool:
    """Whether the Moore-Penrose inverse of a polynomial matrix is a polynomial matrix too.

    It is just when A = U . <R, 0> for a constant unitary U and rows R with R . HermitianTranspose(R) unimodular.
    """
    refuse_modulus(modulus)
    matrix = as_matrix(a)
    return pseudoinverse(smallest_ring(matrix, Rings.QUATERNION, x).matrix(matrix)).denominator.degree() == 0


@builtin(
    "GeneralizedCharacteristicPolynomial(A, lambda)",
    {"GeneralizedCharacteristicPolynomial(<1, j; i, k>, t)": "t^2 - 4*t"},
    protected=False,
)
def generalized_characteristic(a: Matrix | Vector, name: Name, *, modulus: Value = None) -> Value:
    """The real monic polynomial whose zeros are the eigenvalues of A . HermitianTranspose(A), one for each row.

    Its square is the characteristic polynomial of that product's complex adjoint. Names in A are real.
    """
    refuse_modulus(modulus)
    matrix = as_matrix(a)
    if not is_real(name) or any(name in subterms(entry) for entry in matrix.data):
        raise QlangError("%1 must be a real name that is not in the matrix", name)
    if (read := _read(matrix, None)) is None:
        _, coefficients = leverrier.leverrier(matrix)
    else:
        given, variable = read
        coefficients = [
            rational_function(QuaternionPolynomial(coefficient), given.denominator ** (2 * n), variable)
            for n, coefficient in enumerate(generalized_characteristic_polynomial(given.numerator))
        ]
    return arithmetic.add_all(
        [arithmetic.multiply(c, arithmetic.power(name, matrix.row_count - n)) for n, c in enumerate(coefficients)]
    )


def _solve(matrices: list[Matrix | Vector], x: Value, domain: Value) -> tuple[GeneralSolution, Value]:
    from qlang.algebra.matrices.linear_equation import solve_two_sided

    polynomial = choice("domain", domain, ["rational", "polynomial"]) == "polynomial"
    (a, b, c), variable = read_rational([as_matrix(matrix) for matrix in matrices], x)
    left, right = scaled(a.numerator, c.denominator), scaled(c.numerator, a.denominator * b.denominator)
    return solve_two_sided(left, b.numerator, right, polynomial), variable


@builtin(
    "SolveAXB(A, B, C, x, domain = rational, output = ['X', 'P', 'R'])",
    {
        "SolveAXB(<<i>>, <<j>>, <<x>>)": "Matrix([[k*x]])",
        "SolveAXB(<x | 1>, <<1>>, <<j>>, domain = polynomial)": "Matrix([[0], [j]])",
    },
    protected=False,
)
def solve_axb(
    a: Matrix | Vector,
    b: Matrix | Vector,
    c: Matrix | Vector,
    x: Name | None = None,
    *,
    domain: Value = None,
    output: Value = None,
    modulus: Value = None,
) -> Value:
    """A solution X of A . X . B = C. All the solutions are X + Y - P . Y . R, where Y is arbitrary.

    With domain = rational the entries of X and Y are rational functions, and X is pinv(A) . C . pinv(B).
    With domain = polynomial they are polynomials, as are those of P and R. It is an error if no solution exists.
    """
    refuse_modulus(modulus)
    wanted = requested_outputs(output, ["X", "P", "R"])
    solution, variable = _solve([a, b, c], x, domain)
    return tuple(write_rational(solution["XPR".index(name)], variable) for name in wanted)


@builtin(
    "IsSolvableAXB(A, B, C, x, domain = rational)",
    {"IsSolvableAXB(<<x>>, <<j>>, <<1>>), IsSolvableAXB(<<x>>, <<j>>, <<1>>, domain = polynomial)": "true, false"},
    protected=False,
)
def is_solvable_axb(
    a: Matrix | Vector,
    b: Matrix | Vector,
    c: Matrix | Vector,
    x: Name | None = None,
    *,
    domain: Value = None,
    modulus: Value = None,
) -> bool:
    """Whether A . X . B = C has a solution in rational functions or, with domain = polynomial, in polynomials."""
    refuse_modulus(modulus)
    try:
        _solve([a, b, c], x, domain)
    except NoAnswerError:
        return False
    return True
