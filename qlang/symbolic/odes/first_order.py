"""Nonlinear equations of the first order: from a first integral to the solutions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on
from qlang.symbolic.odes import linear
from qlang.symbolic.odes.first_integrals import FirstOrder
from qlang.symbolic.odes.integrating import Integrator, exponential, without_empty_integrals
from qlang.symbolic.odes.jets import Jets
from qlang.symbolic.solve.equations import Solver
from qlang.terms.arithmetic import add, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.expansion import multiply_out, normal, numerator_and_denominator
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numbers import fraction
from qlang.terms.values import RATIONALS, Value, is_call, names_of, symbol


class FirstOrderSolver:
    """The solutions are equations in x and the name y. They hold the constant, unless y(origin) = start is given."""

    def __init__(self, integral: Integrator, jets: Jets, constant: Value, start: Value) -> None:
        self.integral, self.session, self.jets = integral, integral.session, jets
        self.x, self.y = jets.x, jets.names[0][0]
        self.constant, self.start = constant, start

    def solutions(self, implicit: bool) -> list[Equation] | None:
        line = coefficients_in(self.jets.zeros[0], self.jets.names[0][1])
        if not line or max(line) != 1 or 0 not in line:
            return None
        equation = FirstOrder(self.integral, self.y, line[0], line[1])
        if self.start is not None and not depends_on(self.start, self.x) and self._holds(self.start):
            return [Equation(self.y, self.start)]
        if (invariant := equation.first_integral()) is None:
            return self._explicit(list(self._riccati(equation)))
        forms = [invariant] if implicit else [self._without_logarithms(invariant), invariant]
        try:
            zeros = [subtract(f, self.constant if self.start is None else self._at_start(f)) for f in forms]
        except QlangError:
            return None
        return (None if implicit else self._explicit(self._isolated(zeros[0]))) or [Equation(zeros[-1], 0)]

    def _at_start(self, value: Value) -> Value:
        point = {self.x: self.integral.origin, self.y: self.start}
        return without_empty_integrals(evaluate_at(self.session, value, point))

    def _without_logarithms(self, invariant: Value) -> Value:
        """Its exponential, if y stands only in logarithms."""
        weights = []
        for monomial, coefficient in terms_of(multiply_out(invariant)).items():
            inner = [power(*item) for item in factors_of(monomial).items() if depends_on(item[0], self.y)]
            if inner and not is_call(multiply_all(inner), "ln"):
                return invariant
            weights += [divide(multiply(coefficient, monomial), logarithm) for logarithm in inner]
        if any(type(normal(divide(weight, weights[0]))) not in RATIONALS for weight in weights):
            return invariant
        scale = 1
        for weight in weights:
            scale *= int(multiply(scale, normal(divide(weight, weights[0]))).denominator)
        unit = divide(scale, weights[0])
        return invariant if depends_on(unit, self.x) else exponential(self.session, multiply(unit, invariant))

    def _isolated(self, zero: Value) -> list[Value]:
        """The values of y, where their formulas are short."""
        numerator = numerator_and_denominator(zero)[0]
        kernels = [kernel for kernel in Kernels([numerator]).kernels if depends_on(kernel, self.y)]
        degrees = coefficients_in(numerator, self.y) or {0: 1}
        if len(kernels) == 1 and (max(degrees) <= 2 or len(degrees) == 2):
            with suppress(QlangError):
                values = Solver(self.session).values(zero, self.y)
                return [] if any(symbol("RootOf") in names_of(value) for value in values) else values
        return []

    def _riccati(self, equation: FirstOrder) -> Iterator[Value]:
        """y = -u'/(c*u) turns y' = a + b*y + c*y^2 into a linear equation for u."""
        if not (powers := equation.powers_of_y()) or powers.keys() | {1} != {0, 1, 2}:
            return
        a, b, c = (powers.get(n, 0) for n in range(3))
        damping = normal(negate(add(b, divide(self.session.call_named("diff", c, self.x), c))))
        operator = {n: k for n, k in enumerate((multiply(a, c), damping, 1)) if k != 0}
        if (functions := linear.basis(self.integral, operator)) is None:
            return
        tops = [negate(divide(self.session.call_named("diff", u, self.x), c)) for u in functions]
        weights = [self.constant, 1]
        with suppress(QlangError):
            if self.start is not None:
                gaps = [self._at_start(subtract(t, multiply(self.y, u))) for t, u in zip(tops, functions, strict=True)]
                weights = [gaps[1], negate(gaps[0])]
            yield divide(add(*map(multiply, weights, tops)), add(*map(multiply, weights, functions)))

    def _holds(self, formula: Value) -> bool:
        try:
            return self.jets.hold_for(self.session, [formula])
        except QlangError:
            return False

    def _solves_initial_value_problem(self, formula: Value) -> bool:
        """With roots in it, a formula may hold only around its initial point."""
        try:
            if not is_zero_value(subtract(self._at_start(formula), self.start)):
                return False
            residual = evaluate_at(self.session, self.jets.zeros[0], self.jets.derivatives(self.session, [formula]))
            nearby = [add(self.integral.origin, fraction(1, n)) for n in (1009, -1013)]
            return self._holds(formula) or all(
                is_zero_value(evaluate_at(self.session, residual, {self.x: point})) for point in nearby
            )
        except QlangError:
            return False

    def _explicit(self, formulas: list[Value]) -> list[Equation] | None:
        is_solution = self._holds if self.start is None else self._solves_initial_value_problem
        return [Equation(self.y, formula) for formula in formulas if is_solution(formula)] or None
