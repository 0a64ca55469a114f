"""Sums of c * x^n * exp(growth) * exp(I*angle), where growth and angle are linear in x.

Sines and cosines go into the angle and exponentials into the growth, so each comes back in the form that it had.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import NamedTuple

from qlang.runtime.session import Session
from qlang.symbolic.inspection import coefficients_in, depends_on, size_of, unknowns_of
from qlang.symbolic.rings.tidying import factored
from qlang.symbolic.simplify.simplification import simplified
from qlang.terms.arithmetic import HALF, add, add_all, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import divides_by_sum, multiply_out, normal, numerator_and_denominator
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factor, factors_of, terms_of
from qlang.terms.numeric import floats
from qlang.terms.values import RATIONALS, I, Power, Sum, Value, is_call, names_of, symbol


class Monomial(NamedTuple):
    """x^degree * exp(growth) * exp(I*angle)."""

    growth: Value = 0
    angle: Value = 0
    degree: int = 0


ExponentialPolynomial = dict[Monomial, Value]
# The nonzero coefficient of each derivative, by order.
Operator = dict[int, Value]


def rationalized(value: Value) -> Value:
    """The normal form, with I and square roots of numbers cleared from a constant denominator."""
    value = normal(value)
    if not divides_by_sum(value):
        return value
    top, bottom = numerator_and_denominator(value)
    for root in [] if unknowns_of(bottom) else _square_roots(bottom):
        conjugate = substitute(bottom, {root: negate(root)})
        if isinstance(bottom, Sum) and not is_zero_value(conjugate):
            top, bottom = multiply_out(multiply(top, conjugate)), multiply_out(multiply(bottom, conjugate))
    return normal(divide(top, bottom))


def without_wronskian(session: Session, constant: Value) -> Value:
    """A fitted constant, with sin(a)^2 + cos(a)^2 and the like gone from its denominator."""
    is_hidden = divides_by_sum(constant) and symbol("sin") in names_of(numerator_and_denominator(constant)[1])
    return simplified(session, constant) if is_hidden else constant


def _square_roots(value: Value) -> list[Value]:
    pairs = [pair for monomial in terms_of(value) for pair in factors_of(monomial).items()]
    return list(dict.fromkeys(factor(b, n) for b, n in pairs if b is I or (type(b) in RATIONALS and n == HALF)))


def collect_terms(terms: Iterable[tuple[Monomial, Value]]) -> ExponentialPolynomial:
    """The sum of the terms, with like terms collected and zeros dropped."""
    groups: dict[Monomial, list[Value]] = {}
    for key, coefficient in terms:
        groups.setdefault(key, []).append(coefficient)
    return {key: total for key, group in groups.items() if (total := add_all(group)) != 0}


def _product(a: ExponentialPolynomial, b: ExponentialPolynomial) -> ExponentialPolynomial:
    return collect_terms(
        (Monomial(add(u.growth, v.growth), add(u.angle, v.angle), u.degree + v.degree), multiply(c, d))
        for u, c in a.items()
        for v, d in b.items()
    )


class ExponentialAlgebra:
    """Reads terms as exponential polynomials in x, differentiates those, and writes them back as terms."""

    def __init__(self, session: Session, x: Value) -> None:
        self.session = session
        self.x = x

    def read(self, value: Value) -> ExponentialPolynomial | None:
        terms: list[tuple[Monomial, Value]] = []
        for monomial, coefficient in terms_of(value).items():
            parts: list[ExponentialPolynomial] = [{Monomial(): coefficient}]
            for base, exponent in factors_of(monomial).items():
                if (part := self._read_power(base, exponent)) is None:
                    return None
                parts.append(part)
            terms += reduce(_product, parts).items()
        return collect_terms(terms)

    def _read_power(self, base: Value, exponent: Value) -> ExponentialPolynomial | None:
        if not depends_on(base, self.x):
            return {Monomial(): factor(base, exponent)}
        if (polynomial := self._read_base(base)) is None:
            return None
        if type(exponent) is not int:
            return None
        if len(polynomial) == 1:
            ((key, c),) = polynomial.items()
            if exponent > 0 or not key.degree:
                growth, angle = multiply(exponent, key.growth), multiply(exponent, key.angle)
                return {Monomial(growth, angle, exponent * key.degree): power(c, exponent)}
        return reduce(_product, [polynomial] * exponent) if exponent > 0 else None

    def _read_base(self, base: Value) -> ExponentialPolynomial | None:
        if base == self.x:
            return {Monomial(degree=1): 1}
        if isinstance(base, Sum):
            return self.read(base)
        if type(base) is Power and not depends_on(base.base, self.x):
            name, inside = "exp", multiply(base.exponent, self.session.call_named("ln", base.base))
        elif is_call(base, "exp", "sin", "cos", "sinh", "cosh"):
            name, inside = base.name, base.arguments[0]
        else:
            return None
        if max(coefficients_in(inside := multiply_out(inside), self.x) or [0]) != 1:
            return None
        if name == "exp":
            return {Monomial(inside): 1}
        up, down = (Monomial(side) if name.endswith("h") else Monomial(0, side) for side in (inside, negate(inside)))
        weight = divide(HALF, I) if name == "sin" else HALF
        return {up: weight, down: negate(weight) if name.startswith("sin") else weight}

    def rate(self, key: Monomial) -> Value:
        exponent = add(key.growth, multiply(I, key.angle))
        return (coefficients_in(exponent, self.x) or {}).get(1, 0)

    def derivative(self, polynomial: ExponentialPolynomial) -> ExponentialPolynomial:
        terms = [(key, multiply(self.rate(key), c)) for key, c in polynomial.items()]
        terms += [(w._replace(degree=w.degree - 1), multiply(w.degree, c)) for w, c in polynomial.items() if w.degree]
        return {key: rationalized(c) for key, c in collect_terms(terms).items()}

    def applied(self, operator: Mapping[int, Value], polynomial: ExponentialPolynomial) -> ExponentialPolynomial:
        terms: list[tuple[Monomial, Value]] = []
        for order in range(max(operator, default=-1) + 1):
            polynomial = self.derivative(polynomial) if order else polynomial
            terms += [(key, multiply(operator.get(order, 0), c)) for key, c in polynomial.items()]
        return collect_terms(terms)

    def write(self, polynomial: ExponentialPolynomial, constants: Iterable[Value] = ()) -> Value:
        """As a term. The coefficients are linear in the constants, and each constant gets terms of its own."""
        call, terms, constants = self.session.call_named, [], list(constants)
        upright = [w._replace(angle=negate(w.angle)) if floats.looks_negative(w.angle) else w for w in polynomial]
        for key in dict.fromkeys(upright):
            up, down = polynomial.get(key, 0), polynomial.get(key._replace(angle=negate(key.angle)), 0)
            common = multiply(power(self.x, key.degree), self._exponential(key.growth))
            angle = self._shortest(key.angle)
            pairs = [(multiply(I, subtract(up, down)), call("sin", angle)), (add(up, down), call("cos", angle))]
            for coefficient, shape in pairs if angle != 0 else [(up, 1)]:
                for part in _apart(coefficient, constants):
                    terms.append(multiply_all([part, common, shape]))
        return add_all(terms)

    def _exponential(self, growth: Value) -> Value:
        """b^x comes back as it was read."""
        if is_call(rate := divide(growth, self.x), "ln"):
            return power(rate.arguments[0], self.x)
        return self.session.call_named("exp", self._shortest(growth))

    def _shortest(self, exponent: Value) -> Value:
        line = coefficients_in(exponent, self.x) or {}
        return add(multiply(normal(line.get(1, 0)), self.x), line.get(0, 0))


def _apart(coefficient: Value, constants: list[Value]) -> list[Value]:
    parts = []
    for constant in constants:
        if depends_on(coefficient, constant):
            line = coefficients_in(coefficient, constant) or {}
            parts += [multiply(part, constant) for part in _apart(line.get(1, 0), [])]
            coefficient = line.get(0, 0)
    if divides_by_sum(coefficient := rationalized(coefficient)):
        return [*parts, min(coefficient, factored(coefficient), key=size_of)]
    return parts + [multiply(c, monomial) for monomial, c in terms_of(multiply_out(coefficient)).items()]
