"""Plots of functions of two or three variables."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import product

from qlang.builtins.plotting.curves import SHOWN
from qlang.builtins.plotting.options import Request, Span, entries, interval_of
from qlang.display.plots.scene import Interval, Options, Point, Shape, is_finite
from qlang.display.plots.values import Layer, Plot
from qlang.runtime.callables import Applicable
from qlang.runtime.options import choice, listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.numerics.machine_functions import Numeric, real_number, sampled
from qlang.terms.arithmetic import subtract
from qlang.terms.binders import free_names
from qlang.terms.containers import Vector
from qlang.terms.nonalgebraic import List, Range, Relation
from qlang.terms.values import FALSE, Value

QUATERNIONS = "carries"

SHOWN_3D = "PLOT3D(...)"

_COORDINATES: dict[str, Callable[[float, float, float], Point]] = {
    "cartesian": lambda x, y, z: (x, y, z),
    "cylindrical": lambda r, angle, z: (r * math.cos(angle), r * math.sin(angle), z),
    "spherical": lambda r, t, p: (r * math.cos(t) * math.sin(p), r * math.sin(t) * math.sin(p), r * math.cos(p)),
}


def _default_spans(request: Request, subject: Value, count: int) -> None:
    """Without ranges, the names in alphabetical order over -10 .. 10."""
    if not request.spans:
        names = [n for n in free_names(subject) if not isinstance(request.session.resolve(n), Applicable)]
        if len(names) == count:
            request.spans = [Span(name, Range(-10, 10)) for name in sorted(names, key=repr)]


def _region(request: Request) -> tuple[Callable[[float, float], Point], list[Numeric]]:
    """A map from the unit square. The ends of one range may depend on the other variable."""
    request.refuse_rest(2)
    if len(request.spans) < 2:
        raise QlangError("expected 2 ranges, such as x = -1 .. 1")
    swapped = request.spans[1].variable in free_names(request.spans[0].range)
    outer, inner = request.spans[::-1] if swapped else request.spans
    first, last = interval_of(request.session, outer.range)
    if outer.variable not in free_names(inner.range):
        interval_of(request.session, inner.range)
    low, high = (Numeric(request.session, end, outer.variable and [outer.variable]) for end in inner.range.children())
    ends: dict[float, Interval] = {}

    def place(u: float, v: float) -> Point:
        s = first + u * (last - first)
        a, b = ends.get(s) or ends.setdefault(s, (low(s), high(s)))
        return (a + v * (b - a), s) if swapped else (s, a + v * (b - a))

    return place, [low, high]


@builtin("plot3d(f, x = a .. b, y = c .. d, options)", {"plot3d(x*y, x = -1 .. 1, y = -1 .. x)": SHOWN_3D})
def plot3d(session: Session, f: Value, *rest: Value) -> Value:
    """The surface of an expression or a procedure, or of a set of them. A list of three is a parametric surface.

    grid = [m, n] sets the number of points, and coords may be cylindrical or spherical.
    """
    request = Request(session, rest, 3, "grid coords plotlist")
    _default_spans(request, f, 2)
    (place, ends), variables, grid = _region(request), request.variables(2), request.grid(49)
    system = choice("coords", request.given.get("coords"), list(_COORDINATES))

    def is_parametric(item: Value) -> bool:
        parts = entries(item) if type(item) in (List, Vector) else None
        return parts is not None and len(parts) == 3 and all(entries(part) is None for part in parts)

    def layer(item: Value, style: Options) -> Layer:
        parts = (entries(item) or ()) if is_parametric(item) else [item]
        functions = [Numeric(session, part, variables, 2) for part in parts]

        def patch(u: float, v: float) -> Point:
            at = place(u, v)
            values = tuple(function(*at) for function in functions)
            return _COORDINATES[system](
                *(values if values[1:] else at + values if system == "cartesian" else values + at)
            )

        def make() -> list[Shape]:
            from qlang.display.plots.sampling import surface

            return [surface(patch, grid, style)]

        return sampled(make, *functions, *ends)

    items = [f] if is_parametric(f) and request.given.get("plotlist", FALSE) is FALSE else listed(f)
    if system == "cartesian" and not any(map(is_parametric, items)):
        request.label(*variables or ())
    return request.plot([layer(item, request.style(position)) for position, item in enumerate(items)])


def _implicit(session: Session, equations: Value, rest: Sequence[Value], dimension: int) -> Plot:
    request = Request(session, rest, dimension, "grid coords" if dimension == 2 else "grid")
    _default_spans(request, equations, dimension)
    variables, box = request.box(dimension)
    is_polar = choice("coords", request.given.get("coords"), ["cartesian", "polar"]) == "polar"
    request.label(*(variables or ()) if not is_polar else ())

    def layer(equation: Value, style: Options) -> Layer:
        zero = subtract(equation.left, equation.right) if isinstance(equation, Relation) else equation
        f = Numeric(session, zero, variables, dimension)
        grid = request.grid(20 if dimension == 3 else 101 if f.is_lazy else 51, dimension)

        def make() -> list[Shape]:
            from qlang.display.plots.level_sets import Grid

            rows = Grid(f, box, grid).level_set(0)
            if is_polar:
                rows = [[(r * math.cos(angle), r * math.sin(angle)) for r, angle in row] for row in rows]
            return [Shape("curves" if dimension == 2 else "polygons", rows, style)]

        return sampled(make, f)

    return request.plot([layer(item, request.style(position)) for position, item in enumerate(listed(equations))])


@builtin(
    "plots:-implicitplot(equation, x = a .. b, y = c .. d, options)",
    {"plots:-implicitplot(x^2 + y^2 = 1, x = -2 .. 2, y = -2 .. 2)": SHOWN},
)
def implicitplot(session: Session, equation: Value, *rest: Value) -> Value:
    """The curve where the two sides cross, for one equation or several. An inequality gives its boundary.

    It is found from changes of sign on a grid = [m, n], so a curve where the sides only touch is missed.
    """
    return _implicit(session, equation, rest, 2)


@builtin(
    "plots:-implicitplot3d(equation, x = a .. b, y = c .. d, z = e .. f, options)",
    {"plots:-implicitplot3d(x^2 + y^2 = z, x = -1 .. 1, y = -1 .. 1, z = 0 .. 1)": SHOWN_3D},
)
def implicitplot3d(session: Session, equation: Value, *rest: Value) -> Value:
    """The surface where the two sides cross, found from changes of sign on a grid = [l, m, n]."""
    return _implicit(session, equation, rest, 3)


@builtin(
    "plots:-contourplot(f, x = a .. b, y = c .. d, options)",
    {"plots:-contourplot(x*y, x = -1 .. 1, y = -1 .. 1, contours = [0.1, 0.5])": SHOWN},
)
def contourplot(session: Session, f: Value, *rest: Value) -> Value:
    """Level curves, from blue for the lowest to red. contours is their number, 8 by default, or a list of levels."""
    request = Request(session, rest, 2, "grid contours")
    (variables, box), grid, contours = request.box(2), request.grid(61), request.given.get("contours", 8)
    request.label(*variables or ())
    given = None if type(contours) is int else sorted(real_number(session, level) for level in listed(contours))

    def layer(function: Numeric, style: Options) -> Layer:
        def make() -> list[Shape]:
            from qlang.display.plots.level_sets import Grid

            table = Grid(function, box, grid)
            values = [value for value in table.values.values() if math.isfinite(value)] or [0.0]
            low, high = min(values), max(values)
            levels = (
                given if given is not None else [low + (high - low) * (n + 1) / (contours + 1) for n in range(contours)]
            )
            shades = [n / max(len(levels) - 1, 1) for n in range(len(levels))]
            return [
                Shape("curves", table.level_set(level), {"color": (0.1 + 0.7 * t, 0.2, 0.8 - 0.7 * t), **style})
                for level, t in zip(levels, shades, strict=True)
            ]

        return sampled(make, function)

    return request.plot([layer(Numeric(session, g, variables, 2), request.style(n)) for n, g in enumerate(listed(f))])


def arrow_field(
    field: Callable[[float, float], Point], box: Sequence[Interval], grid: Sequence[int], style: Options, equal: bool
) -> Shape:
    """Arrows that fit the cells of the grid: all of one length if `equal`, and otherwise in proportion."""
    from qlang.display.plots.sampling import spaced

    cell = [(high - low) / (count - 1) for (low, high), count in zip(box, grid, strict=True)]
    vectors = {point: field(*point) for point in product(*map(spaced, box, grid))}
    sizes = {p: math.hypot(v[0] / cell[0], v[1] / cell[1]) for p, v in vectors.items() if is_finite(v) and any(v)}
    longest = max(sizes.values(), default=1)
    rows = []
    for (x, y), size in sizes.items():
        dx, dy = (0.42 * part / (size if equal else longest) for part in vectors[x, y])
        rows.append([(x - dx, y - dy), (x + dx, y + dy)])
    return Shape("arrows", rows, style)


@builtin(
    "plots:-fieldplot([f, g], x = a .. b, y = c .. d, options)",
    {"plots:-fieldplot([-y, x], x = -1 .. 1, y = -1 .. 1)": SHOWN},
)
def fieldplot(session: Session, field: Value, *rest: Value) -> Value:
    """The arrows of a vector field on a grid = [m, n], with lengths in proportion."""
    request = Request(session, rest, 2, "grid")
    (variables, box), grid, style = request.box(2), request.grid(20), request.style()
    if len(parts := entries(field) or ()) != 2:
        raise QlangError("expected a field with two components, but received %1", field)
    f, g = (Numeric(session, part, variables, 2) for part in parts)
    request.label(*variables or ())
    return request.plot([sampled(lambda: [arrow_field(lambda *p: (f(*p), g(*p)), box, grid, style, False)], f, g)])
