"""The package plottools: simple shapes, and maps of whole plots."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from qlang.builtins.plotting.curves import SHOWN
from qlang.builtins.plotting.options import Request, colour_of, entries, point_of, points_of
from qlang.builtins.plotting.surfaces import SHOWN_3D
from qlang.display.plots.scene import Kind, Point, Shape, is_finite, unbroken
from qlang.display.plots.values import Plot, fixed_layer, mapped_layer
from qlang.runtime.objects.constructions import maker, with_construction
from qlang.runtime.objects.native import procedure_of
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.numerics.machine_functions import real_number
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.numbers import float_term
from qlang.terms.values import FALSE, Value, inert, sequence, symbol

QUATERNIONS = "carries"
_STEPS = 120


def _shape(request: Request, kind: Kind, rows: Sequence[Sequence[Point]]) -> Plot:
    return Plot(len(rows[0][0]), [fixed_layer(Shape(kind, rows, request.style()))], request.settings)


def _request(session: Session, arguments: Sequence[Value], data: int = 0, spans: int = 0, takes: str = "") -> Request:
    request = Request(session, arguments, 2, takes, uses_defaults=False)
    request.refuse_rest(spans, data)
    return request


def _centre_and_sizes(request: Request, dimension: int, count: int) -> tuple[Point, list[float]]:
    """The origin and 1 unless they are given."""
    session, data = request.session, list(request.data)
    centre = point_of(session, data.pop(0), [dimension]) if data and entries(data[0]) else (0.0,) * dimension
    if len(data) > count:
        raise QlangError("expected a point as the centre, but received %1", data[0])
    return centre, [*(real_number(session, size) for size in data), *[1.0] * (count - len(data))]


def _arc(request: Request, radii: int = 1) -> list[Point]:
    (x, y), sizes = _centre_and_sizes(request, 2, radii)
    ends = (request.spans[0].range if request.spans else Range(0, float_term(math.tau))).children()
    first, last = (real_number(request.session, end) for end in ends)
    angles = [first + (last - first) * n / _STEPS for n in range(_STEPS + 1)]
    turn = real_number(request.session, request.given.get("rotation", 0))
    return [_moved(_turned((sizes[0] * math.cos(t), sizes[-1] * math.sin(t)), turn, 0, 1), (x, y)) for t in angles]


def _moved(point: Point, by: Point, sign: int = 1) -> Point:
    return tuple(a + sign * b for a, b in zip(point, by, strict=True))


def _turned(point: Point, angle: float, first: int, second: int) -> Point:
    result, cos, sin = list(point), math.cos(angle), math.sin(angle)
    result[first], result[second] = cos * point[first] - sin * point[second], sin * point[first] + cos * point[second]
    return tuple(result)


def sphere_rows(centre: Point, radius: float) -> list[list[Point]]:
    """The mesh of a sphere, as meridians ten degrees apart."""
    meridian = [(radius * math.sin(n * math.pi / 18), 0.0, radius * math.cos(n * math.pi / 18)) for n in range(19)]
    return [[_moved(_turned(point, n * math.pi / 18, 0, 1), centre) for point in meridian] for n in range(37)]


@builtin("plottools:-point(p, options)", {"op(plottools:-point([1, 2]))": "POINTS([1.0, 2.0])"})
def point(session: Session, p: Value, *options: Value) -> Value:
    """A point, or a list of points."""
    return _shape(_request(session, options), "points", [points_of(session, [p]) or [point_of(session, p)]])


@builtin("plottools:-line(a, b, options)", {"op(plottools:-line([0, 0], [1, 2]))": "CURVES([[0., 0.], [1.0, 2.0]])"})
def line(session: Session, a: Value, b: Value, *options: Value) -> Value:
    """The segment from a to b."""
    return _shape(_request(session, options), "curves", [points_of(session, [List([a, b])])])


@builtin("plottools:-curve(points, options)", {"plottools:-curve([[0, 0], [1, 2], [2, 0]])": SHOWN})
def curve(session: Session, points: Value, *options: Value) -> Value:
    """The line through the points."""
    rows = unbroken(points_of(session, [points]))
    return _shape(_request(session, options), "curves", rows) if rows else Plot(2, [], {})


@builtin("plottools:-rectangle(a, b, options)", {"plottools:-rectangle([0, 1], [2, 0])": SHOWN})
def rectangle(session: Session, a: Value, b: Value, *options: Value) -> Value:
    """The filled rectangle with these opposite corners."""
    (left, top), (right, bottom) = points_of(session, [List([a, b])], 2)
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return _shape(_request(session, options), "polygons", [corners])


@builtin("plottools:-cuboid(a, b, options)", {"plottools:-cuboid([0, 0, 0], [1, 2, 3])": SHOWN_3D})
def cuboid(session: Session, a: Value, b: Value, *options: Value) -> Value:
    """The box with these opposite corners."""
    corners = points_of(session, [List([a, b])], 3)
    square = [(0, 0), (0, 1), (1, 1), (1, 0)]
    faces = [[(*ends[:axis], side, *ends[axis:]) for ends in square] for axis in range(3) for side in (0, 1)]
    rows = [[tuple(corners[end][axis] for axis, end in enumerate(vertex)) for vertex in face] for face in faces]
    return _shape(_request(session, options), "polygons", rows)


@builtin("plottools:-circle(centre, radius, options)", {"plottools:-circle([1, 1], 2)": SHOWN})
def circle(session: Session, *arguments: Value) -> Value:
    """A circle, by default the unit circle."""
    return _shape(request := _request(session, arguments, 2), "curves", [_arc(request)])


@builtin("plottools:-disk(centre, radius, options)", {"plottools:-disk([1, 1], 2, color = red)": SHOWN})
def disk(session: Session, *arguments: Value) -> Value:
    """A filled circle."""
    return _shape(request := _request(session, arguments, 2), "polygons", [_arc(request)])


@builtin("plottools:-arc(centre, radius, a .. b, options)", {"plottools:-arc([0, 0], 1, 0 .. Pi)": SHOWN})
def arc(session: Session, *arguments: Value) -> Value:
    """The part of a circle between two angles."""
    return _shape(request := _request(session, arguments, 2, 1), "curves", [_arc(request)])


@builtin("plottools:-pieslice(centre, radius, a .. b, options)", {"plottools:-pieslice([0, 0], 1, 0 .. 1)": SHOWN})
def pieslice(session: Session, *arguments: Value) -> Value:
    """The part of a disk between two angles."""
    request = _request(session, arguments, 2, 1)
    return _shape(request, "polygons", [[_centre_and_sizes(request, 2, 1)[0], *_arc(request)]])


@builtin("plottools:-ellipse(centre, a, b, options)", {"plottools:-ellipse([0, 0], 2, 1, filled)": SHOWN})
def ellipse(session: Session, *arguments: Value) -> Value:
    """The ellipse with the half axes a and b, turned by the option rotation."""
    request = _request(session, arguments, 3, takes="rotation")
    return _shape(request, "curves" if request.given.get("filled", FALSE) is FALSE else "polygons", [_arc(request, 2)])


@builtin("plottools:-sphere(centre, radius, options)", {"plottools:-sphere([0, 0, 1], 2)": SHOWN_3D})
def sphere(session: Session, *arguments: Value) -> Value:
    """A sphere, by default the unit sphere."""
    request = _request(session, arguments, 2, takes="grid")
    centre, (radius,) = _centre_and_sizes(request, 3, 1)
    return _shape(request, "mesh", sphere_rows(centre, radius))


@builtin("plottools:-arrow(base, tip, options)", {"plottools:-arrow([0, 0], [1, 1], 0.1, 0.2, 0.1)": SHOWN})
def arrow(session: Session, base: Value, tip: Value, *rest: Value) -> Value:
    """An arrow to the point tip, or along it if it is a Vector. Maple's widths may follow, and have no effect."""
    tail, head = points_of(session, [List([base, tip])])
    return _shape(_request(session, rest, 5), "arrows", [[tail, head if type(tip) is List else _moved(tail, head)]])


@builtin("plots:-arrow(base, v, options)", {"plots:-arrow([1, 1], <1, 2>, color = red)": SHOWN})
def vector_arrow(session: Session, v: Value, *rest: Value) -> Value:
    """The vector v, or a list of them, from base or from the origin. With difference, v is the tip."""
    looks = "shape width head_width head_length border fringe plane"
    request = _request(session, [a for a in rest if a is not symbol("difference")], 1, takes=f"{looks} difference")
    heads = points_of(session, request.data or [v]) or [point_of(session, v)]
    tail = point_of(session, v, [len(heads[0])]) if request.data else (0.0,) * len(heads[0])
    to_tip = symbol("difference") in rest or request.given.get("difference", FALSE) is not FALSE
    return _shape(request, "arrows", [[tail, head if to_tip else _moved(tail, head)] for head in heads])


def _mapped(p: Plot, move: Callable[[Point], Point], dimension: int | None = None) -> Plot:
    def change(shape: Shape) -> Shape:
        nothing = (math.nan,) * (dimension or p.dimension)
        rows = [[move(point) if is_finite(point) else nothing for point in row] for row in shape.rows]
        kept = rows if shape.kind == "mesh" else [run for row in rows for run in unbroken(row)]
        return Shape(shape.kind, kept, shape.style)

    settings = {name: value for name, value in p.settings.items() if not name.startswith(("view", "infinite"))}
    return Plot(dimension or p.dimension, [mapped_layer(layer, change) for layer in p.layers], settings)


def _plot_and_numbers(
    session: Session, p: Value, numbers: Sequence[Value], counts: dict[int, int]
) -> tuple[Plot, Point]:
    if type(p) is not Plot:
        raise QlangError("expected a plot, but received %1", p)
    if len(numbers) != counts[p.dimension]:
        raise QlangError("expected %1 numbers after the plot, but received %2", counts[p.dimension], List(numbers))
    return p, tuple(real_number(session, number) for number in numbers)


def _about(session: Session, p: Plot, centre: Sequence[Value], move: Callable[[Point], Point]) -> Plot:
    origin = point_of(session, centre[0], [p.dimension]) if centre else (0.0,) * p.dimension
    return _mapped(p, lambda point: _moved(move(_moved(point, origin, -1)), origin))


def _split_centre(arguments: Sequence[Value]) -> tuple[Sequence[Value], Sequence[Value]]:
    return (arguments[:-1], arguments[-1:]) if arguments and type(arguments[-1]) is List else (arguments, ())


@builtin(
    "plottools:-translate(p, dx, dy)", {"op(plottools:-translate(PLOT(POINTS([1, 2])), 1, 1))": "POINTS([2.0, 3.0])"}
)
def translate(session: Session, p: Value, *steps: Value) -> Value:
    """The plot moved by one number for each axis."""
    plot, by = _plot_and_numbers(session, p, steps, {2: 2, 3: 3})
    return _mapped(plot, lambda point: _moved(point, by))


@builtin(
    "plottools:-scale(p, a, b, centre)", {"op(plottools:-scale(PLOT(POINTS([1, 2])), 2, 3))": "POINTS([2.0, 6.0])"}
)
def scale(session: Session, p: Value, *arguments: Value) -> Value:
    """The plot stretched by one factor for each axis, about the centre or the origin."""
    numbers, centre = _split_centre(arguments)
    plot, by = _plot_and_numbers(session, p, numbers, {2: 2, 3: 3})
    return _about(session, plot, centre, lambda point: tuple(a * b for a, b in zip(point, by, strict=True)))


@builtin("plottools:-rotate(p, angle, centre)", {"plottools:-rotate(plot(sin), Pi/4)": SHOWN})
def rotate(session: Session, p: Value, *arguments: Value) -> Value:
    """A plot in the plane, turned anticlockwise about the centre or the origin."""
    if type(p) is Plot and p.dimension == 3:
        raise not_implemented("rotating a 3-D plot", hint="plottools:-transform applies any map")
    numbers, centre = _split_centre(arguments)
    plot, (angle,) = _plot_and_numbers(session, p, numbers, {2: 1})
    return _about(session, plot, centre, lambda point: _turned(point, angle, 0, 1))


@maker("plottools:-transform")
@builtin(
    "plottools:-transform(f)",
    {"op(plottools:-transform((x, y) -> [y, x, 5])(PLOT(POINTS([1, 2]))))": "POINTS([2.0, 1.0, 5.0])"},
)
def transform(session: Session, f: Value) -> Value:
    """The procedure that maps each point of a plot by f, which returns a list of two or three coordinates."""

    def transformed(p: Value) -> Value:
        plot, _ = _plot_and_numbers(session, p, (), {2: 0, 3: 0})
        points = {point for shape in plot.shapes() for row in shape.rows for point in row if is_finite(point)}
        images = {point: point_of(session, session.call(f, *map(float_term, point))) for point in sorted(points)}
        if len(dimensions := set(map(len, images.values()))) > 1:
            raise QlangError("%1 must always return the same number of coordinates", f)
        return _mapped(plot, images.__getitem__, max(dimensions, default=None))

    return with_construction(procedure_of("transformation", transformed), "plottools:-transform", f)


@builtin("plottools:-getdata(p)", {"plottools:-getdata(plot([[0, 1], [2, 3]]))[3]": "Matrix([[0., 1.0], [2.0, 3.0]])"})
def getdata(session: Session, p: Value) -> Value:
    """For each unbroken curve, polygon or run of points: its kind, its ranges, and a Matrix with a row a point."""
    names = {"curves": "curve", "points": "points", "polygons": "polygon"}
    found = []
    for shape in _plot_and_numbers(session, p, (), {2: 0, 3: 0})[0].shapes():
        if shape.kind == "mesh":
            raise not_implemented("getdata of a surface", hint="op(p) has its points")
        for row in shape.rows if shape.kind in names else ():
            ranges = List(Range(float_term(min(axis)), float_term(max(axis))) for axis in zip(*row, strict=True))
            found.append(List([names[shape.kind], ranges, Matrix([list(map(float_term, point)) for point in row])]))
    return sequence(found)


@builtin("ColorTools:-Color(space, [r, g, b])", {'ColorTools:-Color("RGB", [1, 0, 0.5])': "COLOR(RGB, 1.0, 0., 0.5)"})
def colour(session: Session, first: Value, channels: List | None = None) -> Value:
    """A colour for the option color, from a name or from three channels in the space "RGB" or "HSV"."""
    if channels is not None and first not in ("RGB", "HSV"):
        raise not_implemented("the colour space %1", first)
    found: Any = colour_of(session, first if channels is None else inert("COLOR", first, *channels.items))
    if found is None:
        raise QlangError("expected a name or three numbers, but received %1", channels or first)
    return found if type(found) is str else inert("COLOR", symbol("RGB"), *map(float_term, found))
