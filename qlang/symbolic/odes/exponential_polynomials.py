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


class Wave(NamedTuple):
    growth: Value = 0
    angle: Value = 0
    degree: int = 0


Waves = dict[Wave, Value]
# The nonzero coefficient of each derivative, by order.
Operator = dict[int, Value]


def reduced(value: Value) -> Value:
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


def gathered(terms: Iterable[tuple[Wave, Value]]) -> Waves:
    groups: dict[Wave, list[Value]] = {}
    for wave, coefficient in terms:
        groups.setdefault(wave, []).append(coefficient)
    return {wave: total for wave, group in groups.items() if (total := add_all(group)) != 0}


def _product(a: Waves, b: Waves) -> Waves:
    return gathered(
        (Wave(add(u.growth, v.growth), add(u.angle, v.angle), u.degree + v.degree), multiply(c, d))
        for u, c in a.items()
        for v, d in b.items()
    )


class WaveAlgebra:
    def __init__(self, session: Session, x: Value) -> None:
        self.session = session
        self.x = x

    def read(self, value: Value) -> Waves | None:
        terms: list[tuple[Wave, Value]] = []
        for monomial, coefficient in terms_of(value).items():
            parts: list[Waves] = [{Wave(): coefficient}]
            for base, exponent in factors_of(monomial).items():
                if (part := self._read_power(base, exponent)) is None:
                    return None
                parts.append(part)
            terms += reduce(_product, parts).items()
        return gathered(terms)

    def _read_power(self, base: Value, exponent: Value) -> Waves | None:
        if not depends_on(base, self.x):
            return {Wave(): factor(base, exponent)}
        if (waves := self._read_base(base)) is None:
            return None
        if type(exponent) is not int:
            return None
        if len(waves) == 1:
            ((wave, c),) = waves.items()
            if exponent > 0 or not wave.degree:
                growth, angle = multiply(exponent, wave.growth), multiply(exponent, wave.angle)
                return {Wave(growth, angle, exponent * wave.degree): power(c, exponent)}
        return reduce(_product, [waves] * exponent) if exponent > 0 else None

    def _read_base(self, base: Value) -> Waves | None:
        if base == self.x:
            return {Wave(degree=1): 1}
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
            return {Wave(inside): 1}
        up, down = (Wave(side) if name.endswith("h") else Wave(0, side) for side in (inside, negate(inside)))
        weight = divide(HALF, I) if name == "sin" else HALF
        return {up: weight, down: negate(weight) if name.startswith("sin") else weight}

    def rate(self, wave: Wave) -> Value:
        exponent = add(wave.growth, multiply(I, wave.angle))
        return (coefficients_in(exponent, self.x) or {}).get(1, 0)

    def derivative(self, waves: Waves) -> Waves:
        terms = [(wave, multiply(self.rate(wave), c)) for wave, c in waves.items()]
        terms += [(w._replace(degree=w.degree - 1), multiply(w.degree, c)) for w, c in waves.items() if w.degree]
        return {wave: reduced(c) for wave, c in gathered(terms).items()}

    def applied(self, operator: Mapping[int, Value], waves: Waves) -> Waves:
        terms: list[tuple[Wave, Value]] = []
        for order in range(max(operator, default=-1) + 1):
            waves = self.derivative(waves) if order else waves
            terms += [(wave, multiply(operator.get(order, 0), c)) for wave, c in waves.items()]
        return gathered(terms)

    def write(self, waves: Waves, constants: Iterable[Value] = ()) -> Value:
        """Each of the constants, in which the coefficients are linear, stands in terms of its own."""
        call, terms, constants = self.session.call_named, [], list(constants)
        upright = [w._replace(angle=negate(w.angle)) if floats.looks_negative(w.angle) else w for w in waves]
        for wave in dict.fromkeys(upright):
            up, down = waves.get(wave, 0), waves.get(wave._replace(angle=negate(wave.angle)), 0)
            common = multiply(power(self.x, wave.degree), self._exponential(wave.growth))
            angle = self._shortest(wave.angle)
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
    if divides_by_sum(coefficient := reduced(coefficient)):
        return [*parts, min(coefficient, factored(coefficient), key=size_of)]
    return parts + [multiply(c, monomial) for monomial, c in terms_of(multiply_out(coefficient)).items()]
