"""The integrals that need no search: sums of known kinds of terms, exact derivatives and Euler's integrals."""

from __future__ import annotations

from math import comb

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.functions.table import call, sign_of
from qlang.symbolic.inspection import coefficients_in, depends_on, has_unknown_function, size_of, unknowns_of
from qlang.symbolic.integrate.exponential_polynomials import as_linear, decays, exponential_antiderivative
from qlang.terms.arithmetic import (
    add,
    add_all,
    divide,
    make_product,
    multiply,
    multiply_all,
    negate,
    power,
    square_root,
    subtract,
)
from qlang.terms.arithmetic.assumptions import possible_signs
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Range
from qlang.terms.numbers import fraction
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, PI, Power, Symbol, Value, is_call, names_of, symbol

_DIRECTIONS = {INFINITY: 1, negate(INFINITY): -1}
_MOST_STEPS = 30


def split_constant(monomial: Value, x: Value) -> tuple[Value, Value]:
    """The factors without x, and those with it."""
    factors = factors_of(monomial)
    varying = {base: count for base, count in factors.items() if depends_on(base, x)}
    return make_product(1, {b: n for b, n in factors.items() if b not in varying}), make_product(1, varying)


def by_varying_part(f: Value, x: Value) -> dict[Value, Value]:
    """f multiplied out, as the constant that goes with each product of functions of x."""
    groups: dict[Value, list[Value]] = {}
    for monomial, coefficient in terms_of(multiply_out(f)).items():
        constant, varying = split_constant(monomial, x)
        groups.setdefault(varying, []).append(multiply(coefficient, constant))
    return {varying: add_all(constants) for varying, constants in groups.items()}


def exponential_polynomial_integral(session: Session, f: Value, x: Value, span: Range | None) -> Value | None:
    """The integral of an exponential polynomial. It is entire, so a definite integral is a difference of two values."""
    terms = []
    for varying, constant in by_varying_part(f, x).items():
        if (found := x if varying == 1 else exponential_antiderivative(varying, x)) is None:
            return None
        if span is not None:
            values = []
            for end in (span.right, span.left):
                if INFINITY not in names_of(end):
                    values.append(evaluate_at(session, found, {x: end}))
                elif end in _DIRECTIONS and decays(varying, x, _DIRECTIONS[end]):
                    values.append(0)
                else:
                    return None
            found = subtract(*values)
        terms.append(multiply_out(multiply(constant, found)))
    return add_all(terms)


def _order_of(value: Value, x: Value) -> tuple[int, Value]:
    """How often a diff is taken by x, and the same with one time fewer."""
    if not is_call(value, "diff"):
        return 0, value
    order, lower = _order_of(value.arguments[0], x)
    if value.arguments[1] == x:
        return order + 1, value.arguments[0]
    return order, type(value)(value.head, (lower, value.arguments[1]))


def antiderivative_of_total_derivative(session: Session, f: Value, x: Value) -> Value | None:
    """For an integrand with unknown functions. A derivative is linear in its highest diff, which is peeled off."""
    if symbol("D") in names_of(f):
        f = session.call_named("convert", f, symbol("diff"))
    found: Value = 0
    for _ in range(_MOST_STEPS):
        if not has_unknown_function(f := multiply_out(f), x):
            return add(found, session.call_named("int", f, x))
        bases = {base for monomial in terms_of(f) for base in factors_of(monomial)}
        top = max(bases, key=lambda base: (_order_of(base, x)[0], size_of(base), sort_key(base)))
        order, lower = _order_of(top, x)
        high, low = Symbol("v"), Symbol("u")
        if not order or (line := as_linear(substitute(f, {top: high}), high)) is None:
            return None
        slope = substitute(line.slope, {lower: low})
        if any(is_call(part, "diff") and depends_on(part, low) for part in subterms(slope)):
            return None
        if is_call(step := session.call_named("int", slope, low), "int"):
            return None
        step = evaluate_at(session, step, {low: lower})
        found, f = add(found, step), subtract(f, derivative(session, step, x))
        if top in subterms(multiply_out(f)):
            return None
    return None


def powers_in(f: Value, x: Value) -> tuple[Value, dict[Value, Value]]:
    """The constant factor of a product, and the exponent of each other base."""
    if len(terms := terms_of(f)) != 1:
        return 1, {f: 1}
    ((monomial, coefficient),) = terms.items()
    constant, varying = split_constant(monomial, x)
    exponents: dict[Value, Value] = {}
    for base, count in factors_of(varying).items():
        if type(base) is Power and type(count) is int:
            base, count = base.base, multiply(count, base.exponent)
        exponents[base] = add(exponents.get(base, 0), count)
    return multiply(coefficient, constant), exponents


def _may_converge(order: Value) -> bool:
    """As in Maple, an exponent about which nothing is known is taken to be large enough."""
    return 1 in (possible_signs(order) or {1}) if unknowns_of(order) else sign_of(order) == 1


def _over_the_line(base: Value, count: Value, x: Value) -> Value | None:
    """Of a Gaussian, or of an even power of sech."""
    if type(count) is not int or not is_call(base, "exp", "cosh", "sech"):
        return None
    if not (c := coefficients_in(base.arguments[0], x)):
        return None
    if base.name == "exp":
        square, linear, constant = (multiply(count, c.get(n, 0)) for n in (2, 1, 0))
        if max(c) != 2 or sign_of(square) != -1:
            return None
        peak = subtract(constant, divide(power(linear, 2), multiply(4, square)))
        return multiply(divide(square_root(PI), square_root(negate(square))), call("exp", peak))
    half, odd = divmod(count if base.name == "sech" else -count, 2)
    if odd or half < 1 or max(c) != 1 or not (sign := sign_of(c[1])):
        return None
    return divide(fraction(sign * 4**half, half * comb(2 * half, half)), c[1])


def euler_integral(f: Value, x: Value, span: Range) -> Value | None:
    """x^(p - 1)*exp(-c*x^n) from 0 to infinity, and x^(p - 1)*(1 - x)^(q - 1) from 0 to 1; and their kin."""
    constant, exponents = powers_in(f, x)
    if (span.left, span.right) == (negate(INFINITY), INFINITY):
        found = _over_the_line(*next(iter(exponents.items())), x) if len(exponents) == 1 else None
        return None if found is None else multiply(constant, found)
    p = add(exponents.pop(x, 0), 1)
    if not exponents and span.right is INFINITY and type(p) is type(span.left) is int and p < 0 < span.left:
        return multiply_all([constant, power(span.left, p), fraction(-1, p)])
    if len(exponents) == 1 and span.right is INFINITY and type(p) is int and p <= 0 and sign_of(span.left) == 1:
        ((base, count),) = exponents.items()
        line = (
            as_linear(multiply(-count, base.arguments[0]), x) if is_call(base, "exp") and type(count) is int else None
        )
        if line and sign_of(line.slope) == 1:
            tail = call("Ei", 1 - p, multiply(line.slope, span.left))
            return multiply_all([constant, call("exp", negate(line.offset)), power(span.left, p), tail])
    if span.left != 0 or len(exponents) != 1 or depends_on((p, *exponents.values()), x) or not _may_converge(p):
        return None
    ((base, count),) = exponents.items()
    if span.right == 1 and base == subtract(1, x) and _may_converge(q := add(count, 1)):
        return multiply_all([constant, call("GAMMA", p), call("GAMMA", q), power(call("GAMMA", add(p, q)), -1)])
    if span.right is INFINITY and is_call(base, "exp") and type(count) is int:
        rate, inner = powers_in(multiply(-count, base.arguments[0]), x)
        if list(inner) == [x] and sign_of(rate) == 1 and not depends_on(n := inner[x], x) and sign_of(n) == 1:
            order = divide(p, n)
            return multiply_all([constant, call("GAMMA", order), power(rate, negate(order)), power(n, -1)])
    return None
