"""Plots of differential equations and their solutions."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache

from qlang.builtins.plotting.curves import SHOWN
from qlang.builtins.plotting.options import Request, colour_of, entries, interval_of
from qlang.builtins.plotting.surfaces import arrow_field
from qlang.display.plots.scene import PALETTE, Interval, Options, Point, Scene, Shape, extent, unbroken
from qlang.display.plots.values import Layer
from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.inspection import derivative_head
from qlang.symbolic.numerics.machine_functions import Numeric, real_number, sampled
from qlang.terms.arithmetic import subtract
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.traversal import subterms
from qlang.terms.values import FALSE, Function, Name, Symbol, Value, inert, items_of, names_of

QUATERNIONS = "carries"
_OPTIONS = "scene stepsize linecolor dirgrid dirfield obsrange method iterations arrowsize"


def _orbit(
    session: Session,
    slope: Callable[[float, list[float]], list[float]],
    start: Point,
    interval: Interval,
    count: int,
    is_seen: Callable[[Point], bool],
) -> list[Point]:
    """Both ways from the start, until the solution leaves the picture or is singular or too stiff to follow."""
    from qlang.display.plots.sampling import spaced
    from qlang.symbolic.odes.initial_values import state_at

    times, points = spaced(interval, count), [start] if interval[0] <= start[0] <= interval[1] else []
    for half in ([t for t in times if t > start[0]], [t for t in reversed(times) if t < start[0]]):
        point = start
        for t in half:
            try:
                state = state_at(slope, point[0], list(point[1:]), t, most_steps=2000 if point is start else 200)
            except QlangError as error:
                session.host.warn(f"a curve ends early: {error.message}", *error.values)
                break
            points.append(point := (t, *map(float, state)))
            if not is_seen(point):
                break
    return sorted(points)


@builtin(
    "plots:-odeplot(solution, [t, y(t)], a .. b, options)",
    {"plots:-odeplot(dsolve({diff(y(t), t) = -y(t), y(0) = 1}, numeric), [t, y(t)], 0 .. 1)": SHOWN},
)
def odeplot(session: Session, solution: Applicable, *rest: Value) -> Value:
    """Two or three expressions in a solution from dsolve with numeric, or a list of such curves, over a range."""
    from qlang.symbolic.odes.initial_values import Solution

    if not isinstance(solution, Solution):
        raise QlangError("expected a solution from dsolve with numeric, but received %1", solution)
    request = Request(session, rest, 2, "refine")
    request.refuse_rest(spans=1, data=1)
    interval = interval_of(session, request.spans[0].range) if request.spans else (-10, 10)
    count = request.count("numpoints", max(200, min(5000, int(10 * (interval[1] - interval[0])))))
    labels = solution.labels
    table = cache(lambda: _orbit(session, solution.slope, solution.start, interval, count, lambda point: True))
    wanted = request.data[0] if request.data else List(labels[:2])
    layers = []
    for position, item in enumerate(listed(wanted) if all(map(entries, listed(wanted))) else [wanted]):
        parts = [part for part in listed(item) if type(part) is not Equation]
        if len(parts) not in (2, 3) or (position and len(parts) != request.dimension):
            raise QlangError("expected a list of two or of three expressions, but received %1", item)
        request.dimension = len(parts)
        request.label(*parts)
        own = Request(session, [part for part in listed(item) if type(part) is Equation], 2).style()
        layers.append(
            _through(table, [Numeric(session, part, labels) for part in parts], {**request.style(position), **own})
        )
    return request.plot(layers)


def _through(table: Callable[[], list[Point]], functions: Sequence[Numeric], style: Options) -> Layer:
    return sampled(
        lambda: [Shape("curves", unbroken(tuple(f(*row) for f in functions) for row in table()), style)], *functions
    )


class _System:
    """Equations as a first-order system. A point of it is t followed by the state."""

    def __init__(self, session: Session, equations: Value, unknowns: Value, t: Value) -> None:
        self.session = session
        zeros = List(subtract(e.left, e.right) if type(e) is Equation else e for e in listed(equations))
        present = set(subterms(zeros))
        self.unknowns = [Function(y, (t,)) if isinstance(y, Name) else y for y in listed(unknowns)]
        self.labels: list[Value] = [t]
        self.places: dict[tuple[Value, int], int] = {}
        tops = []
        rewritten: dict[Value, Value] = {}
        for y in self.unknowns:
            if type(y) is not Function or y.arguments != (t,):
                raise QlangError("expected a function of %1, but received %2", t, y)
            forms = [part for part in present if type(part) is Function and part.arguments == (t,)]
            orders = {part: found[1] for part in forms if (found := derivative_head(part.head))[0] == y.head}
            chain = [y]
            while inert("diff", chain[-1], t) in present or len(chain) <= max(orders.values(), default=0):
                chain.append(inert("diff", chain[-1], t))
            if len(chain) == 1:
                raise QlangError("the equations have no derivative of %1", y)
            rewritten |= {part: chain[order] for part, order in orders.items()}
            self.places |= {(y.head, order): len(self.labels) + order for order in range(len(chain) - 1)}
            self.labels += chain[:-1]
            tops.append(chain[-1])
        names = {part: Symbol(f"y{n}") for n, part in enumerate([*self.labels[1:], *tops])}
        plain = substitute(zeros, {**names, **{part: names[same] for part, same in rewritten.items()}})
        wanted = [names[top] for top in tops]
        solutions = items_of(session.call_named("solve", Set(plain.items), Set(wanted)))
        rates = {e.left: e.right for e in solutions[0].items} if len(solutions) == 1 else {}
        if set(rates) != set(wanted) or names_of(tuple(rates.values())) & set(wanted):
            raise not_implemented("plotting equations that do not give one formula for each highest derivative")
        following = [names[inert("diff", label, t)] for label in self.labels[1:]]
        formulas = [rates.get(name, name) for name in following]
        self.is_autonomous = t not in names_of(tuple(formulas))
        self.rates = [Numeric(session, f, [t, *map(names.get, self.labels[1:])]) for f in formulas]

    def slope(self, t: float, state: Sequence[float]) -> list[float]:
        return [rate(t, *state) for rate in self.rates]

    def axis(self, value: Value) -> int:
        for position, label in enumerate(self.labels):
            if value == label or (label in self.unknowns and value == label.head):
                return position
        raise QlangError("%1 is not a variable of the equations", value)

    def start(self, conditions: Value) -> Point:
        """From [y(0) = 1, D(y)(0) = 2], or from the numbers [0, 1, 2]."""
        items, found = listed(conditions), {}
        for position, item in enumerate(items):
            call = item.left if type(item) is Equation else None
            if call is None:
                found[position] = real_number(self.session, item)
            elif type(call) is Function and len(call.arguments) == 1 and derivative_head(call.head) in self.places:
                found[self.places[derivative_head(call.head)]] = real_number(self.session, item.right)
                if found.setdefault(0, time := real_number(self.session, call.arguments[0])) != time:
                    raise QlangError("the initial values %1 are not at one point", conditions)
            else:
                raise QlangError("expected an initial value, such as y(0) = 1, but received %1", item)
        if len(found) != len(self.labels):
            raise QlangError("expected %1 initial values, but received %2", len(self.labels) - 1, conditions)
        return tuple(found[position] for position in range(len(found)))


@builtin(
    "DEtools:-DEplot(equations, functions, t = a .. b, initial values, y = c .. d, options)",
    {"DEtools:-DEplot(diff(y(t), t) = t - y(t), y(t), t = 0 .. 2, [[y(0) = 1]], y = 0 .. 2)": SHOWN},
    also="DEtools:-dfieldplot DEtools:-phaseportrait",
)
def deplot(session: Session, equations: Value, functions: Value, span: Value, *rest: Value) -> Value:
    """Solution curves, with the directions of one first-order equation or of an autonomous pair of them.

    scene = [x, y] chooses the axes, linecolor colours the curves and arrows = none leaves the directions out.
    """
    request = Request(session, rest, 2, _OPTIONS)
    request.refuse_rest(spans=len(request.spans), data=1)
    first = listed(functions)[0] if listed(functions) else None
    implied = first.arguments[0] if type(first) is Function and first.arguments else None
    t = span.left if type(span) is Equation else implied
    if not isinstance(t, Name):
        raise QlangError("expected a range, such as t = 0 .. 1, but received %1", span)
    system = _System(session, equations, functions, t)
    interval = interval_of(session, span.right if type(span) is Equation else span)
    shown = listed(
        request.given.get(
            "scene", List([t, *system.unknowns][-2:] if len(system.unknowns) < 3 else system.unknowns[:2])
        )
    )
    if len(axes := [system.axis(item) for item in shown]) != 2:
        raise QlangError("scene must be a list of two variables, but received %1", List(shown))
    limits = {
        system.axis(s.variable or y): interval_of(session, s.range)
        for s, y in zip(request.spans, system.labels[1:], strict=False)
    }
    request.label(*[system.labels[axis] for axis in axes])
    request.settings = {f"view{n}": limits[axis] for n, axis in enumerate(axes) if axis in limits} | request.settings
    given = listed(request.data[0]) if request.data else ()
    starts = [
        system.start(item)
        for item in ([List(given)] if len(given) == len(system.rates) > 1 and not entries(given[0]) else given)
    ]
    if not starts and set(axes) - {0, *limits}:
        raise QlangError("expected initial values, or a range for each function")
    step = real_number(session, request.given.get("stepsize", 0))
    count = max(
        request.count("numpoints", 200), min(5000, math.ceil((interval[1] - interval[0]) / (step if step > 0 else 0.1)))
    )
    colours = [colour_of(session, colour) for colour in listed(request.given.get("linecolor", PALETTE[0]))] or [None]
    has_field = sorted(axes) == [0, 1] and len(system.rates) == 1
    has_field = has_field or (sorted(axes) == [1, 2] and len(system.rates) == 2 and system.is_autonomous)
    has_field = has_field and (word_of(request.given.get("arrows")) or "").lower() != "none"
    stops = request.given.get("obsrange") is not FALSE
    style = request.style(thickness=2)
    grid = request.grid(20, name="dirgrid") if "dirgrid" in request.given else [20, 20]

    def is_seen(point: Point) -> bool:
        return not stops or all(low <= point[axis] <= high for axis, (low, high) in limits.items())

    def direction(*place: float) -> Point:
        point = dict(zip(axes, place, strict=True))
        rates = [1.0, *system.slope(point.pop(0, interval[0]), [point[axis] for axis in sorted(point)])]
        return tuple(rates[axis] for axis in axes)

    def make() -> list[Shape]:
        shapes = []
        for n, start in enumerate(starts):
            rows = unbroken(
                tuple(point[axis] for axis in axes)
                for point in _orbit(session, system.slope, start, interval, count, is_seen)
            )
            shapes.append(Shape("curves", rows, {**style, "color": colours[n % len(colours)]}))
        box = [
            {0: interval, **limits}.get(axis) or extent(Scene(2, shapes, {}), n) or (0, 0)
            for n, axis in enumerate(axes)
        ]
        box = [(low, high) if low < high else (low - 1, high + 1) for low, high in box]
        return [arrow_field(direction, box, grid, style, True), *shapes] if has_field else shapes

    return request.plot([sampled(make, *system.rates)])
