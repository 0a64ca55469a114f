"""Differential equations as a first-order system of machine functions, for numerical integration."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from qlang.symbolic.sympy.bridge import Bridge, NoAnswer
from qlang.terms.values import Value


def _only(solutions: Sequence[dict[Value, Value]], unknowns: Sequence[Value]) -> list[Value]:
    if len(solutions) != 1 or any(unknown not in solutions[0] for unknown in unknowns):
        raise NoAnswer
    return [solutions[0][unknown] for unknown in unknowns]


def first_order_system(
    bridge: Bridge, variable: Value, zeros: Sequence[Value], unknowns: Sequence[Value]
) -> tuple[Any, list[Any]]:
    """The slope of the state, and the functions and lower derivatives that the state consists of."""
    x, equations = bridge.expr(variable), [bridge.expr(zero) for zero in zeros]
    functions = [bridge.expr(unknown) for unknown in unknowns]
    orders = [max(sympy.ode_order(equation, f) for equation in equations) for f in functions]
    state = [f.diff(x, n) for f, order in zip(functions, orders, strict=True) for n in range(order)]
    highest = [f.diff(x, order) for f, order in zip(functions, orders, strict=True)]
    names = {part: sympy.Dummy() for part in (*state, *highest)}
    tops = [names[part] for part in highest]
    formulas = _only(sympy.solve([e.xreplace(names) for e in equations], tops, dict=True), tops)
    rates = sympy.Tuple(*[names[part.diff(x)] for part in state]).xreplace(dict(zip(tops, formulas, strict=True)))
    variables = [names[part] for part in state]
    if rates.free_symbols - {x, *variables} or rates.has(AppliedUndef, sympy.DiracDelta, sympy.Derivative):
        raise NoAnswer
    # math.factorial takes only integers.
    rates = rates.replace(sympy.factorial, lambda z: sympy.gamma(z + 1))
    return sympy.lambdify([x, variables], list(rates), ["math", "mpmath"]), state


class Conditions:
    """Initial or boundary conditions, as equations in the values of the state at each of the points."""

    def __init__(self, bridge: Bridge, x: Value, zeros: Sequence[Value], points: list[Any], state: list[Any]) -> None:
        values = {part.subs(bridge.expr(x), point): sympy.Dummy() for point in points for part in state}
        self._zeros, self._unknowns = [bridge.expr(zero).xreplace(values) for zero in zeros], list(values.values())
        self._order = len(state)

    def only_state(self) -> list[float]:
        """The state that conditions at one point fix."""
        return [float(value) for value in _only(sympy.solve(self._zeros, self._unknowns, dict=True), self._unknowns)]

    def misses(self) -> Any:
        """A function from the states at all points to the errors in the conditions."""
        others = sympy.Tuple(*self._zeros).atoms(sympy.Symbol, AppliedUndef) - set(self._unknowns)
        if others or len(self._zeros) != self._order:
            raise NoAnswer
        return sympy.lambdify([self._unknowns], self._zeros, ["math", "mpmath"])
