"""Making polynomials: at random, through points, and from coefficients; and their norms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import comb

from qlang.runtime.options import choice, listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Refuses, Scalar
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.rings.coefficients import (
    by_powers,
    coefficient_list,
    divided_differences,
    from_coefficients,
    indeterminates,
    monomial_of,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import add, divide, expansion, multiply, power, subtract
from qlang.terms.containers import Array, Matrix, RTable, Vector
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.values import INFINITY, Name, Value

QUATERNIONS = "computes"
_LARGEST_RANDOM_COEFFICIENT = 99


def _exponents(count: int, total: int) -> Iterator[tuple[int, ...]]:
    if count == 1:
        yield (total,)
        return
    for first in range(total, -1, -1):
        yield from ((first, *rest) for rest in _exponents(count - 1, total - first))


@builtin(
    "randpoly(x, degree = 5, terms = 6)",
    {"randpoly([x, y], degree = 1, dense, coeffs = (() -> 2))": "2*x + 2*y + 2"},
    quaternions=Refuses(),
)
def randpoly(
    session: Session,
    x: Value,
    *,
    degree: Natural = 5,
    terms: Natural = 6,
    mindegree: Natural = 0,
    coeffs: Value = None,
    expons: Value = None,
    dense: bool = False,
    sparse: bool = False,
    homogeneous: bool = False,
) -> Value:
    """A random polynomial in a name or a list of names, with every term if it is `dense`.

    The procedures coeffs and expons draw the coefficients, by default from -99 .. 99, and the exponents.
    """
    if not (variables := indeterminates(0, x)) or (dense and sparse):
        raise QlangError("randpoly needs at least one variable, and cannot be both dense and sparse")
    state, size = session.state(RandomState), _LARGEST_RANDOM_COEFFICIENT
    if expons is not None and not dense:
        chosen = [tuple(session.call(expons) for _ in variables) for _ in range(terms)]
    else:
        check_size("terms", comb(degree + len(variables), degree))
        totals = [degree] if homogeneous else range(degree, mindegree - 1, -1)
        chosen = [exponents for total in totals for exponents in _exponents(len(variables), total)]
        if not dense and terms < len(chosen):
            chosen = state.generator.sample(chosen, terms)
        else:
            # Maple's order of drawing, so that one seed gives one polynomial in both.
            chosen.sort(reverse=True)
    numbers = [state.between(-size, size) if coeffs is None else session.call(coeffs) for _ in chosen]
    return arithmetic.add_all([multiply(c, monomial_of(variables, n)) for c, n in zip(numbers, chosen, strict=True)])


def _entries(values: List | RTable) -> Sequence[Value]:
    return values.items if isinstance(values, List) else values.data


@builtin("interp(points, values, x)", {"interp([0, 1, 2], [1, 2, 5], x)": "x^2 + 1"})
def interp(points: List | RTable, values: List | RTable, x: Scalar) -> Value:
    """The polynomial of least degree that takes these values at these points."""
    nodes = _entries(points)
    coefficients: list[Value] = []
    for node, difference in reversed(list(zip(nodes, divided_differences(nodes, _entries(values)), strict=True))):
        pairs = zip([difference, *coefficients], [*coefficients, 0], strict=True)
        coefficients = [expansion.normal(subtract(low, multiply(node, high))) for low, high in pairs]
    return from_coefficients(coefficients, x)


@builtin(
    "CurveFitting:-PolynomialInterpolation(points, values, x, form = monomial)",
    {"CurveFitting:-PolynomialInterpolation([[0, 1], [1, 2], [2, 5]], x)": "x^2 + 1"},
)
def polynomial_interpolation(
    data: List | RTable, second: Value, x: Scalar | None = None, *, form: Value = None
) -> Value:
    """Like interp. The data may also be pairs, or a Matrix of two columns. Other forms are Lagrange and Newton."""
    if x is None:
        rows = data.rows if isinstance(data, Matrix) else [listed(row) for row in _entries(data)]
        if any(len(row) != 2 for row in rows):
            raise QlangError("expected pairs of a point and a value, but received %1", data)
        data, second, x = List(row[0] for row in rows), List(row[1] for row in rows), second
    if not isinstance(second, List | RTable):
        raise QlangError("expected a list of values, but received %1", second)
    shape = choice("form", form, ["monomial", "power", "Lagrange", "Newton"])
    if shape in ("monomial", "power"):
        return interp(data, second, x)
    nodes, values = _entries(data), _entries(second)
    differences = divided_differences(nodes, values)
    total: Value = 0
    for node, value, difference in reversed(list(zip(nodes, values, differences, strict=True))):
        if shape == "Newton":
            total = add(multiply(total, subtract(x, node)), difference)
        else:
            others = [other for other in nodes if other != node]
            below = arithmetic.multiply_all([subtract(node, other) for other in others])
            total = add(
                arithmetic.multiply_all([divide(value, below), *[subtract(x, other) for other in others]]), total
            )
    return total


def _in_term_order(coefficients: Sequence[Value], order: Value) -> Sequence[Value]:
    return coefficients[:: -1 if choice("termorder", order, ["forward", "reverse"]) == "reverse" else 1]


@builtin("PolynomialTools:-CoefficientList(p, x)", {"PolynomialTools:-CoefficientList(j*x^2 + 3, x)": "[3, 0, j]"})
def coefficients_as_list(p: Scalar, x: Name, *, termorder: Value = None) -> Value:
    """The coefficients by rising degree, or by falling degree with termorder = reverse."""
    return List(_in_term_order(coefficient_list(p, x), termorder))


@builtin("PolynomialTools:-CoefficientVector(p, x)", {"PolynomialTools:-CoefficientVector(2*x + 3, x)[2]": "2"})
def coefficients_as_vector(p: Scalar, x: Name, *, termorder: Value = None, orientation: Value = None) -> Value:
    """CoefficientList as a Vector."""
    is_row = choice("orientation", orientation, ["column", "row"]) == "row"
    return Vector(_in_term_order(coefficient_list(p, x), termorder), is_row)


@builtin(
    "PolynomialTools:-FromCoefficientList(L, x)",
    {"PolynomialTools:-FromCoefficientList([3, 0, 1], x)": "x^2 + 3"},
    also="PolynomialTools:-FromCoefficientVector",
)
def from_coefficient_list(coefficients: List | Vector | Array, x: Scalar, *, termorder: Value = None) -> Value:
    """The polynomial with these coefficients, which go by rising degree unless termorder = reverse."""
    return from_coefficients(_in_term_order(_entries(coefficients), termorder), x)


@builtin("norm(p, n, x)", {"norm(3*x - 4, 2), norm(x - 3*y, 1), norm(x - 3*y, infinity)": "5, 4, 3"})
def norm(session: Session, p: Scalar, n: Scalar, x: Value = None) -> Value:
    """The n-norm of the coefficients of a polynomial in the names x; n is at least 1, or infinity."""
    sizes = [session.call_named("abs", c) for c in by_powers(expansion.multiply_out(p), indeterminates(p, x)).values()]
    if n is INFINITY:
        return session.call_named("max", *sizes) if sizes else 0
    if floats.real_sign(subtract(n, 1)) not in (0, 1):
        raise QlangError("the order of a norm must be at least 1, but is %1", n)
    return power(arithmetic.add_all([power(size, n) for size in sizes]), divide(1, n))


@builtin("maxnorm(p)", {"maxnorm((x - 3)^2)": "9"})
def maxnorm(session: Session, p: Scalar) -> Value:
    """The largest absolute value of a coefficient."""
    return norm(session, p, INFINITY)
