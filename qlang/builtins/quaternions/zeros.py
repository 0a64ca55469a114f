"""The zeros of a quaternion polynomial, and the commands that rest on them."""

from __future__ import annotations

from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.floats import floated
from qlang.symbolic.qsolve.zero_input import characteristic_polynomial
from qlang.symbolic.rings.algebraic_terms import algebraic_term
from qlang.symbolic.rings.elements import refuse_modulus
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.containers import Matrix
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Name, Value, has_j_or_k, inert, is_call

QUATERNIONS = "computes"


@builtin(
    "Quaternions:-roots(p, x, side = left, method = exact, multiplicities)",
    {
        "roots(x^2 + j*x + 1 - k)": "[-i - j, -i]",
        "roots((x^2 + 4)*(x - 1 - j))": "[1 + j, Sphere(0, 2)]",
        "roots((x - i)*(x - j)*(x - 2), multiplicities)": "[[j, 2], [2, 1]]",
        "evalf(roots(x^3 + j*x + i)[1], 5)": "0.88084 - 0.41302*i - 0.46533*j - 0.21819*k",
    },
)
def roots(
    session: Session,
    p: Scalar,
    x: Name | None = None,
    *,
    side: Value = None,
    method: Value = None,
    multiplicities: bool = False,
    modulus: Value = None,
) -> Value:
    """The list of all zeros of p, each once. The coefficients stand on the left, or with side = right on the right.

    A sphere of zeros is Sphere(centre, radius). A zero is rational or in radicals where it can be, and
    otherwise RootOf(f, index = n): the n-th isolated zero of f, which evalf refines to any Digits.

    With multiplicities the items are [zero, m], and the m add up to the degree if a sphere counts twice.

    The methods are exact, niven, and companion, which is numerical and the default for floats. For floats the
    last two decide what is a sphere, real or multiple with the relative tolerance 10^(1 - Digits).
    """
    from qlang.symbolic.qsolve import zero_terms
    from qlang.symbolic.qsolve.zero_input import read_over_real_field

    refuse_modulus(modulus)
    given, mirrored = read_over_real_field(session, p, x), _is_right(side)
    chosen = zero_terms.chosen_method(given, method)
    found = []
    for zero, count in zero_terms.counted_zeros(given.conjugate() if mirrored else given, chosen, multiplicities):
        if mirrored and not is_call(zero, "Sphere"):
            zero = components.conjugate(zero)
        if given.rounded and chosen == "exact":
            zero = floated(session, zero)
        found.append(List([zero, count]) if multiplicities else zero)
    return List(found)


def _is_right(side: Value) -> bool:
    return choice("side", side, ["left", "right"]) == "right"


@builtin(
    "LinearFactors(p, x, method = exact)",
    {"LinearFactors(2*(x - i)*(x - j))": "2, [i, j]", "LinearFactors(x^2 + 4)": "1, [2*i, -2*i]"},
    protected=False,
)
def linear_factors(session: Session, p: Scalar, x: Name | None = None, *, method: Value = None) -> Value:
    """c and [q1, ..., qn] with p = c*(x - q1)*...*(x - qn), in this order. A sphere gives a conjugate pair.

    Only qn need be a zero of p. The methods are those of roots; method = companion gives floats where a factor
    does not split exactly.
    """
    from qlang.symbolic.qsolve import zero_terms
    from qlang.symbolic.qsolve.zero_input import read_over_real_field

    given = read_over_real_field(session, p, x)
    leading, *factors = zero_terms.factor_terms(given, zero_terms.chosen_method(given, method))
    return floated(session, (leading, List(factors))) if given.rounded else (leading, List(factors))


@builtin("Companion(p, x)", {"Companion(x^2 + j*x + 1 - k)": "Matrix([[-j, -1 + k], [1, 0]])"}, protected=False)
def companion(session: Session, p: Scalar, x: Name | None = None) -> Matrix:
    """The companion matrix of a quaternion polynomial with its coefficients on the left.

    The first row holds the negated coefficients of the monic polynomial, highest first, and ones stand under
    the diagonal. For each zero q, the column v of q^(n-1), ..., q, 1 satisfies C . v = v*q.
    """
    from qlang.algebra.roots.field_zeros import point
    from qlang.symbolic.qsolve.zero_input import read_over_real_field

    field, polynomial, rounded = read_over_real_field(session, p, x)
    if (size := len(polynomial) - 1) < 1:
        raise QlangError("expected a polynomial of degree 1 or more, but received %1", p)
    first = [algebraic_term(point(field, -c)) for c in field.monic(polynomial)[-2::-1]]
    first = [floated(session, entry) for entry in first] if rounded else first
    return Matrix([first, *([int(c == r) for c in range(size)] for r in range(size - 1))])


@builtin(
    "ExponentialSolutions(equation, y(t))",
    {
        "ExponentialSolutions(diff(y(t), t) = j*y(t), y(t))": "[cos(t) + sin(t)*j]",
        "ExponentialSolutions((x - 2)^2, t)": "[exp(2*t), t*exp(2*t)]",
    },
    protected=False,
)
def exponential_solutions(
    session: Session, equation: Value, unknown: Function | Name, *, side: Value = None, method: Value = None
) -> Value:
    """A basis of the solutions of a homogeneous linear differential equation with constant quaternion coefficients.

    Give the equation and y(t), or its polynomial and t. The coefficients stand on the left of y, and every
    solution is a sum of the basis times constants on the right; side = right exchanges the two. A zero q of the
    polynomial gives exp(q*t), a sphere gives two exponentials, and a multiple zero brings in powers of t.
    """
    from qlang.symbolic.qsolve import zero_terms
    from qlang.symbolic.qsolve.zero_input import read_over_real_field

    mirrored = _is_right(side)
    p = arithmetic.subtract(equation.left, equation.right) if type(equation) is Equation else equation
    if not is_scalar(p) or isinstance(p, Collection):
        raise QlangError("expected one equation or polynomial, but received %1", equation)
    if isinstance(unknown, Function):
        if len(unknown.arguments) != 1 or not isinstance(t := unknown.arguments[0], Name):
            raise QlangError("expected a function of one name, such as y(t), but received %1", unknown)
        p = characteristic_polynomial(session, p, unknown, mirrored)
    elif any(is_call(part, "diff") for part in subterms(p)):
        raise QlangError("an equation with diff needs its unknown function, such as y(%1)", unknown)
    else:
        t = unknown
    if has_j_or_k(t):
        raise QlangError("the independent variable must be real, but %1 is a quaternion", t)
    given = read_over_real_field(session, p, None)
    chosen = zero_terms.chosen_method(given, method)
    basis = []
    for factor, q in zero_terms.solution_terms(given.conjugate() if mirrored else given, chosen, t):
        if given.rounded and chosen == "exact":
            factor, q = floated(session, factor) if factor != 1 else 1, floated(session, q)
        exponential = session.call_named("exp", arithmetic.multiply(components.conjugate(q) if mirrored else q, t))
        ordered = [exponential, components.conjugate(factor)] if mirrored else [factor, exponential]
        basis.append(arithmetic.multiply_all(ordered))
    return List(basis)


@builtin("Sphere(centre, radius)", {"op(roots(x^2 - 4*x + 13)[1])": "2, 3"}, protected=False, quaternions="carries")
def sphere(centre: Scalar, radius: Scalar) -> Value:
    """The quaternions with real part `centre` whose vector part has length `radius`.

    The centre may be any quaternion: the sphere is then the centre plus every pure vector of that length.
    """
    if floats.real_sign(radius) == -1:
        raise QlangError("the radius of a sphere cannot be negative, but is %1", radius)
    return inert("Sphere", centre, radius)
