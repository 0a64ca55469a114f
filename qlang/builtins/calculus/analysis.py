"""sum, product, limit and residue, and what int shares with them."""

from __future__ import annotations

from qlang.runtime.callables import Held
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at, warn_outside_real_domain
from qlang.symbolic.floats import Approximation
from qlang.symbolic.inspection import coefficients_in, depends_on, has_unknown_function, highest_power
from qlang.symbolic.integrate.operands import by_components, variable_and_place
from qlang.symbolic.integrate.sums import sum_or_product
from qlang.terms.arithmetic import expansion
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import INFINITY, Value, inert, names_of

QUATERNIONS = "computes"


@builtin("sum(f, k = a .. b)", {"sum(k, k = 1 .. 100)": "5050", "sum(1/n^2, n = 1 .. infinity)": "Pi^2/6"})
def summation(session: Session, f: Held, k: Held) -> Value:
    """The sum in closed form; the bounds may be symbolic or infinite. sum(f, k) is an antidifference.

    A power series is given the value that it has where it converges. Names in a bound such as 2*n + 1 are integers.
    """
    return sum_or_product(session, "sum", f.value(), k.value())


@builtin("product(f, k = a .. b)", {"product(n + j, n = 1 .. 2)": "1 + 3*j", "product(m, m = 1 .. n)": "n!"})
def product(session: Session, f: Held, k: Held) -> Value:
    """The product, with its factors in order; the bounds may be symbolic or infinite."""
    return sum_or_product(session, "product", f.value(), k.value())


def _point(given: Value) -> tuple[Value, Value]:
    x, point = variable_and_place(given, ranged=False)
    if point is None:
        raise QlangError("invalid input: expected %1 = a point, but received %1", x)
    return x, point


@builtin("limit(f, x = a, side)", {"limit(sin(x)/x, x = 0)": "1", "limit(1/x, x = 0, left)": "-infinity"})
def limit(session: Session, f: Value, x: Value, side: Value = None) -> Value:
    """The limit along the real line, from the left, from the right or from both sides, where it may be undefined.

    For a bounded oscillation the result is a range that the values stay in, though they may not fill it.
    """
    if len(listed(x)) > 1:
        raise not_implemented("a limit in several variables")
    name, point = _point(x := next(iter(listed(x)), x))
    sides = "+-" if side is None else {"left": "-", "right": "+", "real": "+-"}.get(word_of(side) or "")
    if sides is None:
        raise QlangError("limit does not understand the direction %1", side, hint="it may be left, right or real")
    rest = () if side is None else (side,)

    def on_scalar(value: Value) -> Value:
        if has_unknown_function(value, name):
            return inert("limit", value, x, *rest)
        if not depends_on(value, name):
            return value
        if INFINITY not in names_of(point) and coefficients_in(value, name) is not None:
            try:
                return evaluate_at(session, value, {name: point})
            except QlangError:
                # A difference quotient is a polynomial only once it is multiplied out.
                return evaluate_at(session, expansion.multiply_out(value), {name: point})
        from qlang.symbolic.series.limits import laurent_limit

        if (found := laurent_limit(session, value, name, point, sides)) is not None:
            return found
        from qlang.symbolic.sympy import limits

        try:
            return limits.limit(session, value, name, point, sides)
        except UnsupportedError:
            if session.state(Approximation).active:
                return inert("Limit", value, x, *rest)
            raise

    found = by_components(session, f, point, on_scalar, [name])
    warn_outside_real_domain(session, {name: point})
    return found


@builtin("residue(f, x = a)", {"residue(exp(x)/x^3, x = 0)": "1/2"})
def residue(session: Session, f: Value, x: Equation) -> Value:
    """The coefficient of 1/(x - a) in the Laurent series of f.

    At an essential singularity, it is found only where f has no other singularity but a pole at infinity.
    """
    from qlang.symbolic.sympy import limits

    name, point = _point(x)
    if has_unknown_function(f, name):
        raise not_implemented("the residue of an unknown function")
    check_size("degree", highest_power(f, name))
    return by_components(session, f, point, lambda part: limits.residue(session, part, name, point))
