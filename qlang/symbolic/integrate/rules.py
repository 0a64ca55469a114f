"""Antiderivatives as in a first course: a table, partial fractions, substitution and parts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flint import fmpz

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.functions.table import call
from qlang.symbolic.inspection import coefficients_in, depends_on, is_rational_in, size_of, unknowns_of
from qlang.symbolic.integrate.antiderivatives import by_varying_part, powers_in
from qlang.symbolic.integrate.exponential_polynomials import as_linear, exponential_antiderivative
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    divide,
    multiply,
    multiply_all,
    negate,
    power,
    square_root,
    subtract,
)
from qlang.terms.arithmetic.expansion import multiply_out, normal
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numbers import fraction
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    PI,
    RATIONALS,
    REAL,
    Function,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    inert,
    is_call,
    symbol,
    visible_field_of,
)

_DEPTH = 6
_LARGEST = 120
_RECIPROCALS = {"cos": "sec", "sin": "csc", "tan": "cot", "cosh": "sech", "sinh": "csch", "tanh": "coth"}
# By the function and its exponent.
_TABLE: dict[tuple[str, int], Callable[[Value], Value]] = {
    ("tan", 1): lambda u: negate(call("ln", call("cos", u))),
    ("cot", 1): lambda u: call("ln", call("sin", u)),
    ("tanh", 1): lambda u: call("ln", call("cosh", u)),
    ("coth", 1): lambda u: call("ln", call("sinh", u)),
    ("sec", 1): lambda u: call("ln", add(call("sec", u), call("tan", u))),
    ("csc", 1): lambda u: call("ln", subtract(call("csc", u), call("cot", u))),
    ("sech", 1): lambda u: call("arctan", call("sinh", u)),
    ("tan", 2): lambda u: subtract(call("tan", u), u),
    ("sec", 2): partial(call, "tan"),
    ("csc", 2): lambda u: negate(call("cot", u)),
    ("sech", 2): partial(call, "tanh"),
    ("csch", 2): lambda u: negate(call("coth", u)),
}


def _some_root(value: Value) -> Value:
    """Either square root, where the sign does not matter: a for a^2."""
    if len(terms := terms_of(value)) != 1:
        return square_root(value)
    ((monomial, coefficient),) = terms.items()
    even = {base: n // 2 for base, n in factors_of(monomial).items() if type(n) is int and n % 2 == 0}
    root = multiply_all([power(base, n) for base, n in even.items()])
    return multiply_all([root, square_root(coefficient), square_root(divide(monomial, power(root, 2)))])


def _quadratic(value: Value, x: Value) -> tuple[Value, Value, Value] | None:
    """The a, the shifted x and the d of a*(x + h)^2 + d."""
    if (c := coefficients_in(value, x)) is None or max(c, default=0) != 2:
        return None
    shift = divide(c.get(1, 0), multiply(2, c[2]))
    return c[2], add(x, shift), normal(subtract(c.get(0, 0), multiply(c[2], power(shift, 2))))


def _quadratic_power(base: Value, n: Value, x: Value) -> Value | None:
    """For whole and half exponents, which a recurrence takes to -1 or -1/2."""
    if type(twice := multiply(2, n)) is not int or abs(twice) > 20 or not (found := _quadratic(base, x)):
        return None
    a, t, d = found
    if is_zero_value(d):
        return None
    if twice == -2:
        is_open = floats.looks_negative(ratio := normal(divide(d, a)))
        root = _some_root(negate(ratio) if is_open else ratio)
        angle = call("arctanh" if is_open else "arctan", multiply_out(divide(t, root)))
        return divide(negate(angle) if is_open else angle, multiply(a, root))
    if twice == -1:
        root = _some_root(negate(a) if floats.looks_negative(a) else a)
        if floats.looks_negative(a) and floats.real_sign(d) != 1:
            return divide(call("arctan", divide(multiply(root, t), square_root(base))), root)
        if floats.real_sign(d) == 1:
            name = "arcsin" if floats.looks_negative(a) else "arcsinh"
            return divide(call(name, divide(multiply(root, t), square_root(d))), root)
        return divide(call("ln", add(multiply(root, t), square_root(base))), root)
    if twice > 0:
        rest = _quadratic_power(base, subtract(n, 1), x) if twice > 2 or twice == 1 else x
        return divide(add(multiply(t, power(base, n)), multiply_all([twice, d, rest])), twice + 1)
    rest = multiply(twice + 3, _quadratic_power(base, add(n, 1), x))
    return divide(subtract(rest, multiply(t, power(base, add(n, 1)))), multiply(twice + 2, d))


def _gaussian(exponent: Value, x: Value) -> Value | None:
    if not (found := _quadratic(exponent, x)):
        return None
    a, t, d = found
    name, root = ("erf", _some_root(negate(a))) if floats.looks_negative(a) else ("erfi", _some_root(a))
    return multiply_all([HALF, square_root(PI), call("exp", d), call(name, multiply(root, t)), power(root, -1)])


def _by_table(f: Value, x: Value) -> Value | None:
    _, exponents = powers_in(f, x)
    if len(exponents) == 2 and exponents.get(x) == -1:
        ((base, n),) = ((base, n) for base, n in exponents.items() if base != x)
        if n != 1 or not is_call(base, "exp", "sin", "cos") or depends_on(divide(u := base.arguments[0], x), x):
            return None
        if base.name == "exp":
            return negate(call("Ei", 1, negate(u)))
        return call("Si" if base.name == "sin" else "Ci", u)
    if len(exponents) != 1:
        return None
    ((base, n),) = exponents.items()
    if depends_on(n, x):
        return None
    if line := as_linear(base, x):
        found = call("ln", base) if n == -1 else divide(power(base, add(n, 1)), add(n, 1))
        return divide(found, line.slope)
    if type(base) is not Function or len(base.arguments) != 1 or type(n) is not int:
        return _quadratic_power(base, n, x)
    if base.name == "exp":
        return _gaussian(multiply(n, base.arguments[0]), x)
    rule = _TABLE.get((base.name, n) if n > 0 else (_RECIPROCALS.get(base.name, ""), -n))
    return divide(rule(base.arguments[0]), line.slope) if rule and (line := as_linear(base.arguments[0], x)) else None


def _in_terms_of(f: Value, inner: Power, x: Value, u: Value) -> Value:
    """Without x if it can be, where u is a root of a linear function or a whole power of x."""
    if type(n := inner.exponent) not in RATIONALS or not (line := as_linear(inner.base, x)):
        return f
    if n.numerator == 1:
        return substitute(f, {x: divide(subtract(power(u, int(n.denominator)), line.offset), line.slope)})
    if inner.base != x or type(n) is not int or n < 2:
        return f
    found = substitute(f, {x: power(u, fraction(1, n))})
    exponents = (factors_of(part).get(u, 0) for part in subterms(found) if isinstance(part, Power | Product))
    return found if all(type(exponent) is int for exponent in exponents) else f


class _Search:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.tried: dict[tuple[Value, Value], Value | None] = {}

    def of(self, f: Value, x: Value, depth: int) -> Value | None:
        if depth < 0 or size_of(f) > _LARGEST:
            return None
        if not depends_on(f, x):
            return multiply(f, x)
        if not isinstance(f, Sum) and (found := self._of_product(f, x, depth)) is not None:
            return found
        if not isinstance(f, Sum) and multiply_out(f) == f:
            return None
        terms = []
        groups = terms_of(f) if isinstance(f, Sum) else by_varying_part(f, x)
        for varying, constant in groups.items():
            if (found := self.of(varying, x, depth)) is None:
                return None
            terms.append(multiply(constant, found))
        return add_all(terms)

    def _of_product(self, f: Value, x: Value, depth: int) -> Value | None:
        constant, _ = powers_in(f, x)
        if (key := (varying := divide(f, constant), x)) not in self.tried:
            self.tried[key] = None
            rules = (self._known, self._by_substitution, self._by_fractions, self._by_parts)
            self.tried[key] = next((r for rule in rules if (r := rule(varying, x, depth - 1)) is not None), None)
        return None if (found := self.tried[key]) is None else multiply(constant, found)

    def _known(self, f: Value, x: Value, depth: int) -> Value | None:
        return found if (found := _by_table(f, x)) is not None else exponential_antiderivative(f, x)

    def _by_substitution(self, f: Value, x: Value, depth: int) -> Value | None:
        """Where f is a function of an inner part, times that part's derivative."""
        u = Symbol("u")
        parts = {p for p in subterms(f) if isinstance(p, Sum | Function | Power) and p != f and depends_on(p, x)}
        if any(type(part) is Power and part.base == x and part.exponent in (4, 6) for part in parts):
            parts |= {power(x, 2), power(x, 3)}
        for inner in sorted(parts, key=lambda part: (-size_of(part), sort_key(part))):
            if (slope := derivative(self.session, inner, x)) == 0:
                continue
            rest = substitute(divide(f, slope), {inner: u})
            if depends_on(rest, x) and not is_rational_in(f, x) and (line := as_linear(inner, x)):
                rest = multiply_out(substitute(rest, {x: divide(subtract(u, line.offset), line.slope)}))
            if depends_on(rest, x) and type(inner) is Power:
                rest = _in_terms_of(rest, inner, x, u)
            if depends_on(rest, x) and is_rational_in(slope, x):
                rest = normal(rest)
            if not depends_on(rest, x) and (found := self.of(rest, u, depth)) is not None:
                return evaluate_at(self.session, found, {u: inner})
        return None

    def _by_fractions(self, f: Value, x: Value, depth: int) -> Value | None:
        if not is_rational_in(f, x):
            return None
        terms = []
        fractions = self.session.call_named("convert", f, symbol("parfrac"), x)
        for varying, constant in by_varying_part(fractions, x).items():
            exponents = powers_in(varying, x)[1]
            found = x if varying == 1 else _by_table(varying, x)
            if found is None and len(exponents) == 2 and exponents.pop(x, 0) == 1:
                ((base, n),) = exponents.items()
                if (square := _quadratic(base, x)) and (rest := _quadratic_power(base, n, x)) is not None:
                    outer = call("ln", base) if n == -1 else divide(power(base, n + 1), n + 1)
                    found = add(divide(outer, multiply(2, square[0])), multiply(subtract(x, square[1]), rest))
            if found is None:
                return None
            terms.append(multiply(constant, found))
        return add_all(terms)

    def _by_parts(self, f: Value, x: Value, depth: int) -> Value | None:
        """A power of x times a power of a logarithm or of an inverse function."""
        exponents = powers_in(f, x)[1]
        degree = add(exponents.pop(x, 0), 1)
        if degree == 0 or depends_on(degree, x) or len(exponents) != 1:
            return None
        ((base, n),) = exponents.items()
        if not has_trait(base, "integrated_by_parts") or type(n) is not int or n < 1:
            return None
        outer, other = divide(power(x, degree), degree), power(base, n)
        rest = self.of(multiply(outer, derivative(self.session, other, x)), x, depth)
        return None if rest is None else subtract(multiply(outer, other), rest)


def elementary_antiderivative(session: Session, f: Value, x: Value) -> Value | None:
    """An antiderivative that differentiation confirms, or None."""
    if any(is_call(part, "piecewise", "abs", "signum", "Heaviside", "Dirac", "floor", "ceil") for part in subterms(f)):
        return None
    try:
        found = _Search(session).of(f, x, _DEPTH)
        return found if found is not None and is_zero_value(subtract(derivative(session, found, x), f)) else None
    except QlangError:
        return None


def _by_primes(logarithm: Function) -> Value:
    """So that ln(6) - ln(2) becomes ln(3)."""
    if type(n := logarithm.arguments[0]) not in RATIONALS or not 0 < n.numerator * n.denominator < 10**12:
        return logarithm
    sides = ((n.numerator, 1), (n.denominator, -1))
    return add_all([multiply(sign * m, call("ln", int(p))) for side, sign in sides for p, m in fmpz(side).factor()])


def elementary_definite_integral(session: Session, f: Value, x: Value, span: Range) -> Value | None:
    """The difference of an antiderivative at two real numbers, if quadrature shows that no pole or jump spoils it."""
    if set(unknowns_of(f)) - {x} or not all(floats.is_real_constant(end) for end in span.children()):
        return None
    if (primitive := elementary_antiderivative(session, f, x)) is None:
        return None
    try:
        found = multiply_out(subtract(*(evaluate_at(session, primitive, {x: e}) for e in (span.right, span.left))))
        logarithms = {part: _by_primes(part) for part in subterms(found) if is_call(part, "ln")}
        found = multiply_out(substitute(found, logarithms))
        calls = [part for part in subterms(found) if type(part) is Function]
        if visible_field_of(found) != REAL or not all(map(floats.is_real_constant, (found, *calls))):
            return None
        number = session.call_named("evalf", inert("Int", f, Equation(x, span)), 10)
        error = subtract(session.call_named("evalf", found, 15), number)
        is_close = floats.real_sign(subtract(power(number, 2), power(multiply(10**8, error), 2))) == 1
        return found if is_close else None
    except QlangError:
        return None
