"""For M + N*y' = 0, a function of x and y that is constant along each solution."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from qlang.support.errors import UnsupportedError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import depends_on
from qlang.symbolic.odes.integrating import Integrator, exponential
from qlang.symbolic.odes.jets import vanishes
from qlang.symbolic.rings.tidying import factor_pairs
from qlang.symbolic.simplify.simplification import simplified
from qlang.terms.arithmetic import add, add_all, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import multiply_out, normal, numerator_and_denominator
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import Symbol, Value


class FirstOrder:
    """The equation m + n*y' = 0, with the methods that look for a first integral of it."""

    def __init__(self, integral: Integrator, y: Value, m: Value, n: Value) -> None:
        self.integral, self.session, self.x, self.y = integral, integral.session, integral.x, y
        self.m, self.n = m, n
        self.slope = normal(negate(divide(m, n)))

    def _diff(self, f: Value, by: Value) -> Value:
        return self.session.call_named("diff", f, by)

    def powers_of_y(self) -> dict[Value, Value] | None:
        """The slope's coefficient of each power of y, if it is a sum of such."""
        found: dict[Value, Value] = {}
        for monomial, coefficient in terms_of(multiply_out(self.slope)).items():
            degree = factors_of(monomial).get(self.y, 0)
            if depends_on(rest := divide(multiply(coefficient, monomial), power(self.y, degree)), self.y):
                return None
            found[degree] = add(found.get(degree, 0), rest)
        return found

    def _bernoulli(self) -> Value | None:
        if not (powers := self.powers_of_y()) or len(degrees := powers.keys() - {1}) != 1:
            return None
        lowered = subtract(1, degree := degrees.pop())
        factor = exponential(self.session, multiply(negate(lowered), self.integral(powers.get(1, 0))))
        source = self.integral(multiply_all([lowered, powers[degree], factor]))
        return subtract(multiply(power(self.y, lowered), factor), source)

    def _separable(self) -> Value | None:
        for slope in (self.slope, self.session.call_named("expand", self.slope)):
            factors = [power(*item) for item in factor_pairs(slope)]
            if not depends_on(of_y := multiply_all([f for f in factors if depends_on(f, self.y)]), self.x):
                of_x = multiply_all([f for f in factors if not depends_on(f, self.y)])
                return subtract(self.integral(power(of_y, -1), self.y), self.integral(of_x))
        return None

    def _potential(self, m: Value, n: Value) -> Value | None:
        along_y = self.integral(n, self.y)
        rest = simplified(self.session, subtract(m, self._diff(along_y, self.x)))
        return None if depends_on(rest, self.y) else add(along_y, self.integral(rest))

    def _exact(self) -> Value | None:
        """As it is written or without denominators, perhaps with an integrating factor in one variable."""
        top, bottom = numerator_and_denominator(self.slope)
        for m, n in ((self.m, self.n), (negate(top), bottom)):
            curl = subtract(self._diff(m, self.y), self._diff(n, self.x))
            for part, own, other in ((n, self.x, self.y), (negate(m), self.y, self.x)):
                if not depends_on(rate := normal(divide(curl, part)), other):
                    factor = exponential(self.session, self.integral(rate, own))
                    return self._potential(multiply(factor, m), multiply(factor, n))
        return None

    def _homogeneous(self) -> Value | None:
        v = Symbol("v")
        slope = normal(evaluate_at(self.session, self.slope, {self.y: multiply(v, self.x)}))
        if depends_on(slope, self.x):
            return None
        inner = self.integral(power(subtract(slope, v), -1), v)
        inner = evaluate_at(self.session, inner, {v: divide(self.y, self.x)})
        return subtract(inner, self.session.call_named("ln", self.x))

    def _of_linear_combination(self) -> Value | None:
        """y' = f(y + k*x)."""
        k = normal(divide(self._diff(self.slope, self.x), self._diff(self.slope, self.y)))
        if depends_on(k, self.x, self.y):
            return None
        shift = multiply(k, self.x)
        slope = normal(evaluate_at(self.session, self.slope, {self.y: subtract(self.y, shift)}))
        inner = self.integral(power(add(slope, k), -1), self.y)
        return subtract(evaluate_at(self.session, inner, {self.y: add(self.y, shift)}), self.x)

    def first_integral(self) -> Value | None:
        """Checked by differentiation."""
        methods: list[Callable[[], Value | None]] = [
            self._bernoulli,
            self._separable,
            self._exact,
            self._homogeneous,
            self._of_linear_combination,
        ]
        for method in methods:
            with suppress(UnsupportedError):
                if (found := method()) is not None and depends_on(found, self.y):
                    change = add_all([self._diff(found, self.x), multiply(self._diff(found, self.y), self.slope)])
                    if vanishes(self.session, change, self.x):
                        return found
        return None
