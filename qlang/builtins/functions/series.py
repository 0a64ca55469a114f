"""series, taylor and their relatives."""

from __future__ import annotations

from math import inf

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.runtime.types import SIMPLE_TYPES
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at, warn_outside_real_domain
from qlang.symbolic.functions.derivative_forms import is_variable
from qlang.symbolic.series.expansions import require_real_near, series_at, wanted_order
from qlang.symbolic.series.truncated import Order
from qlang.terms.arithmetic import add, add_all, expansion, multiply, power, subtract
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import occurs_free
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    INFINITY,
    Function,
    Name,
    Power,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    names_of,
)

QUATERNIONS = "computes"


def _place(where: Value) -> tuple[Value, Value]:
    variable, point = (where.left, where.right) if type(where) is Equation else (where, 0)
    if not is_variable(variable) or occurs_free(point, variable):
        raise QlangError("invalid input: expected x or x = a for a name x, but received %1", where)
    if has_j_or_k((variable, point)):
        raise QlangError("the variable and the point of a series must commute, but received %1", where)
    return variable, point


def _has_whole_powers(value: Value, least: Order) -> bool:
    return type(value) is Series and all(
        type(n) is int and n >= least and not occurs_free(c, value.variable) for n, c in value.terms.items()
    )


@builtin(
    "series(e, x = a, n)",
    {"series(1/sin(x), x, 3)": "1/x + x/6 + O(x^3)", "series(ln(x), x = 1, 3)": "(x - 1) - (x - 1)^2/2 + O((x - 1)^3)"},
)
def series(session: Session, e: Value, where: Value, n: Value = None) -> Value:
    """The terms of e below the order n, or Order, at x = a, or at 0. convert(s, polynom) drops the O term.

    Exponents may be negative or fractions, and coefficients may hold ln(x - a); roots and logarithms that are
    singular at a are expanded from the right. series(leadterm(e), x) gives the first term alone.
    """
    variable, point = _place(where)
    if type(e) is Equation:
        return Equation(series(session, e.left, where, n), series(session, e.right, where, n))
    found = series_at(session, e, variable, point, n)
    warn_outside_real_domain(session, {variable: point})
    return found


@builtin("taylor(e, x = a, n)", {"taylor(exp(x), x, 3)": "1 + x + x^2/2 + O(x^3)"})
def taylor(session: Session, e: Value, where: Value, n: Value = None) -> Value:
    """Like series, but it is an error unless the result is a Taylor series."""
    result = series(session, e, where, n)
    sides = result.children() if type(result) is Equation else (result,)
    if not all(is_zero(side) or _has_whole_powers(side, 0) for side in sides):
        raise QlangError("does not have a taylor expansion, try series()")
    return result


@builtin("asympt(e, x, n)", {"asympt(x/(x - 1), x, 2)": "1 + 1/x + O(1/x^2)"})
def asympt(session: Session, e: Scalar, x: Name, n: Value = None) -> Value:
    """The expansion of e in powers of 1/x as x tends to infinity, as a sum. Exponential factors stand apart."""
    from qlang.symbolic.series.asymptotics import asymptotic_expansion

    if (order := wanted_order(session, n)) == inf:
        raise QlangError("the order of an asymptotic expansion must be finite")
    return asymptotic_expansion(session, e, x, int(order))


@builtin("mtaylor(e, [x = a, ...], n, weights)", {"mtaylor(exp(x)*cos(y), [x, y], 2)": "x + 1"})
def mtaylor(session: Session, e: Scalar, where: Value, n: Value = None, weights: List | None = None) -> Value:
    """The Taylor polynomial in several variables, with the terms of total degree below n."""
    places = [_place(item) for item in listed(where)]
    degrees = (1,) * len(places) if weights is None else weights.items
    if len(degrees) != len(places) or not all(type(degree) is int and degree > 0 for degree in degrees):
        raise QlangError("expected one positive integer weight for each variable")
    require_real_near(session, e, dict(places))
    t, steps = Symbol("t"), [Symbol(f"h{n}") for n in range(len(places))]
    ray = {x: add(a, multiply(h, power(t, d))) for (x, a), h, d in zip(places, steps, degrees, strict=True)}
    along = taylor(session, evaluate_at(session, e, ray), t, n)
    if is_zero(along):
        return 0
    polynomial = add_all([expansion.multiply_out(c) for c in along.terms.values()])
    for part in subterms(polynomial):
        is_polynomial_power = type(part) is Power and type(part.exponent) is int and part.exponent > 0
        if isinstance(part, Power | Function) and not is_polynomial_power and names_of(part) & set(steps):
            raise QlangError("does not have a taylor expansion")
    return substitute(polynomial, {h: subtract(x, a) for (x, a), h in zip(places, steps, strict=True)})


@builtin("coeftayl(e, x = a, n)", {"coeftayl(exp(x*y), [x, y] = [0, 0], [2, 2])": "1/2"})
def coeftayl(session: Session, e: Scalar, where: Equation, n: int | List) -> Value:
    """The coefficient of (x - a)^n in the series of e. x, a and n may be lists."""
    variables, points, degrees = listed(where.left), listed(where.right), listed(n)
    if not len(variables) == len(points) == len(degrees) or not all(type(degree) is int for degree in degrees):
        raise QlangError("expected as many points and integer exponents as variables")
    for variable, point, degree in zip(variables, points, degrees, strict=True):
        local = series(session, e, Equation(variable, point), max(degree + 1, 0))
        if type(local) is Series and local.order is not None and local.order <= degree:
            raise QlangError("the series is known only below the order %1", local.order)
        e = 0 if is_zero(local) else local.terms.get(degree, 0)
    return e


@builtin("order(s)", {"order(series(exp(x), x, 4))": "4"}, quaternions="carries")
def order_of(s: Value) -> Value:
    """The exponent of the O term of a series, or infinity if it has none."""
    if type(s) is not Series:
        raise QlangError("expected a series, but received %1", s)
    return INFINITY if s.order is None else s.order


@builtin("O(e)", {"series(1/(1 + x + O(x^2)), x)": "1 - x + O(x^2)"}, protected=False, quaternions="carries")
def order_term(e: Scalar) -> Value:
    """A remainder that is no larger than a constant times e."""
    return 0 if is_zero(e) else inert("O", e)


SIMPLE_TYPES["series"] = lambda session, value: type(value) is Series
SIMPLE_TYPES["taylor"] = lambda session, value: _has_whole_powers(value, 0)
SIMPLE_TYPES["laurent"] = lambda session, value: _has_whole_powers(value, -inf)
