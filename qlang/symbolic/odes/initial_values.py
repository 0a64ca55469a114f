"""Differential equations in floating point: the extrapolated midpoint rule (Bulirsch and Stoer), and shooting."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import pairwise
from typing import Any

from qlang.runtime.objects.constructions import with_construction
from qlang.runtime.objects.native import procedure_of
from qlang.runtime.registry import Builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.odes.problems import Problem, calls_of
from qlang.symbolic.sympy.bridge import Bridge, NoAnswer, attempting
from qlang.symbolic.sympy.first_order_systems import Conditions, first_order_system
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.numeric import floats
from qlang.terms.values import Float, Function, Value, symbol

State = list[float]
Slope = Callable[[float, State], State]

_TOLERANCE = 1e-12
_MOST_STEPS = 20_000
# Options that only tune the accuracy of Maple's adaptive methods. They are accepted and ignored.
_TUNING = ("range", "abserr", "relerr", "maxfun", "stiff")
_CHOICES = {
    "method": ("rkf45", "ck45", "dverk78", "rosenbrock", "lsode", "gear", "taylorseries"),
    "output": ("procedurelist", "listprocedure"),
}


def _moved(y: State, h: float, slope: State) -> State:
    return [a + h * b for a, b in zip(y, slope, strict=True)]


def _step(slope: Slope, x: float, y: State, width: float) -> State | None:
    """None unless the extrapolation settles."""
    previous: list[State] = []
    for level in range(1, 8):
        h = width / (2 * level)
        before, now = y, _moved(y, h, slope(x, y))
        for n in range(1, 2 * level):
            before, now = now, _moved(before, 2 * h, slope(x + n * h, now))
        row = [[(a + b) / 2 for a, b in zip(before, _moved(now, h, slope(x + width, now)), strict=True)]]
        for n, older in enumerate(previous, start=1):
            ratio = (level / (level - n)) ** 2 - 1
            row.append([a + (a - b) / ratio for a, b in zip(row[-1], older, strict=True)])
        if level > 2 and math.dist(row[-1], row[-2]) <= _TOLERANCE * math.hypot(*row[-1]) + 1e-30 < math.inf:
            return row[-1]
        previous = row
    return None


def state_at(slope: Slope, x: float, y: State, end: float, most_steps: int = _MOST_STEPS) -> State:
    """The state at `end`, from the state y at x, by steps of adaptive width."""
    width = math.copysign(0.1, end - x)
    for _ in range(most_steps):
        if x == end:
            return y
        is_last = abs(width) >= abs(end - x)
        width = end - x if is_last else width
        try:
            following = _step(slope, x, y, width)
        except (ArithmeticError, ValueError, TypeError):
            following = None
        if following is not None:
            x, y, width = end if is_last else x + width, following, width * 1.5
        elif abs(width := width / 3) < 1e-13 * (1 + abs(x)):
            break
    raise QlangError("cannot continue the solution beyond %1: it may be singular or stiff there", _float(x))


def _float(number: float) -> Float:
    return Float(+Decimal(repr(number)))


def _real(value: Value) -> float:
    if type(number := floats.try_float(value)) is not Float:
        raise QlangError("expected a real number, but received %1", value)
    return float(number.value)


def _points(problem: Problem) -> list[Value]:
    calls = calls_of(List(problem.conditions), [unknown.head for unknown in problem.unknowns])
    if not calls:
        raise NoAnswer
    return sorted({call.arguments[0] for call in calls}, key=_real)


def _shot(slope: Slope, points: Sequence[float], misses: Callable[[State], State], size: int) -> State:
    """The state at the first point that meets conditions on the states at all points, by Newton's method."""
    import numpy

    def missed(start: Any) -> Any:
        states = [list(map(float, start))]
        for here, there in pairwise(points):
            states.append(state_at(slope, here, states[-1], there))
        return numpy.array(misses([value for state in states for value in state]), dtype=float)

    for guess in (0.0, 1.0, -1.0):
        start = numpy.full(size, guess)
        with suppress(QlangError, ArithmeticError, ValueError):
            for _ in range(30):
                h = 1e-5 * (1 + abs(start).max())
                jacobian = numpy.array([missed(start + e) - missed(start - e) for e in h * numpy.eye(size)]).T / (2 * h)
                # Near this, the conditions do not fix one solution, or rounding spoils the digits that are promised.
                if not numpy.linalg.cond(jacobian) < 1e6:
                    break
                start = start - (step := numpy.linalg.solve(jacobian, missed(start)))
                if abs(step).max() <= 1e-11 * abs(start).max() + 1e-30:
                    return list(map(float, start))
    raise NoAnswer


class Solution(Builtin):
    """`start` and `labels` hold the variable and then the state."""

    def __init__(self, problem: Problem, slope: Slope, start: tuple[float, ...], labels: Sequence[Value]) -> None:
        super().__init__(self.at, "numeric_solution(x)", {}, protected=False)
        self.slope = slope
        self.start = start
        self.labels = labels
        # All the digits of the start are kept, so that a boundary value problem need not be solved again.
        parts = problem.zeros, problem.unknowns, labels, [Float(Decimal(repr(number))) for number in start]
        with_construction(self, "numerical solution", *map(List, parts))

    def at(self, point: Value) -> Value:
        """The variable, the functions and their lower derivatives at a point."""
        end = _real(point)
        values = map(_float, (end, *map(float, state_at(self.slope, self.start[0], list(self.start[1:]), end))))
        return List(map(Equation, self.labels, values))


def restored_solution(session: Session, problem: Problem, labels: List, start: List) -> Solution:
    """Builds a saved numerical solution again, from its problem and its starting values."""
    with attempting("solving this problem numerically"):
        slope, state = first_order_system(Bridge(session), problem.x, problem.zeros, problem.unknowns)
    if not len(state) + 1 == len(labels.items) == len(start.items):
        raise QlangError("the values %1 do not fit the equations", start)
    return Solution(problem, slope, tuple(float(number.value) for number in start.items), labels.items)


def _procedure(session: Session, problem: Problem) -> Solution:
    bridge = Bridge(session)
    hint = "it needs conditions that fix one solution, no parameters, and one formula for each highest derivative"
    with attempting("solving this problem numerically", hint=hint):
        points = [bridge.expr(point) for point in _points(problem)]
        slope, state = first_order_system(bridge, problem.x, problem.zeros, problem.unknowns)
        conditions = Conditions(bridge, problem.x, problem.conditions, points, state)
        if len(points) == 1:
            start = conditions.only_state()
        else:
            start = _shot(slope, list(map(float, points)), conditions.misses(), len(state))
        labels, first = [bridge.term(part) for part in state], float(points[0])
    return Solution(problem, slope, (first, *start), (problem.x, *labels))


def component_procedure(whole: Solution, position: int) -> Value:
    """The procedure for one entry of the solution, as output = listprocedure gives it."""
    if position >= len(whole.labels):
        raise QlangError("the solution has no component %1", position)

    def at(point: Value) -> Value:
        """One function of a numerical solution at a point."""
        return whole.at(point).items[position].right if floats.is_constant(point) else Function(made, (point,))

    made = procedure_of("numeric_solution", at)
    return with_construction(made, "component of a numerical solution", whole, position)


def numerical_solution(session: Session, problem: Problem, settings: Mapping[str, Value]) -> Value:
    """What dsolve returns with the option numeric: one procedure, or a list of them."""
    for name, setting in settings.items():
        if name not in _TUNING and word_of(setting) not in _CHOICES.get(name, ()):
            raise not_implemented("the option %1 of dsolve", Equation(symbol(name), setting))
    whole = _procedure(session, problem)
    if word_of(settings.get("output")) != "listprocedure":
        return whole
    return List(Equation(label, component_procedure(whole, position)) for position, label in enumerate(whole.labels))
