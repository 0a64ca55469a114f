"""plot, and the commands that are plot with other axes or coordinates."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from qlang.builtins.plotting.options import Request, Span, entries, interval_of, points_of
from qlang.display.plots.scene import Interval, Options, Point, Shape, unbroken
from qlang.display.plots.values import Layer, Plot, fixed_layer
from qlang.runtime.callables import Applicable
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.numerics.machine_functions import Numeric, real_number, sampled
from qlang.terms import arithmetic
from qlang.terms.binders import free_names
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, Equation, List, Range, Set
from qlang.terms.traversal import subterms
from qlang.terms.values import FALSE, PI, Name, Value, is_call

QUATERNIONS = "carries"
SHOWN = "PLOT(...)"
CURVE_OPTIONS = "adaptive coords sample"
_TURN = arithmetic.multiply(2, PI)


def _same(x: float) -> float:
    return x


def _polar(point: Point) -> Point:
    radius, angle = point
    return (radius * math.cos(angle), radius * math.sin(angle)) if math.isfinite(angle) else point


def traced(
    request: Request, path: Callable[[float], Point], interval: Interval, style: Options, *functions: Numeric
) -> Layer:
    """The curve of a path that depends on the functions."""
    count, adaptive = request.count("numpoints", 200), request.given.get("adaptive") is not FALSE
    times = sorted(real_number(request.session, t) for t in entries(request.given.get("sample")) or ())

    def make() -> list[Shape]:
        from qlang.display.plots.sampling import curve

        if times and not adaptive:
            return [Shape("curves", unbroken(map(path, times)), style)]
        return [curve(path, interval, count, adaptive, style, times)]

    return sampled(make, *functions)


def _span_in(value: Value) -> Span | None:
    """The range that ends a parametric curve."""
    last = value.items[-1] if type(value) is List and value.items else None
    if type(last) is Equation and type(last.right) is Range:
        return Span(last.left, last.right)
    return Span(None, last) if type(last) is Range else None


def _is_number(session: Session, value: Value) -> bool:
    return entries(value) is None and not free_names(value) and not isinstance(session.resolve(value), Applicable)


def _is_point_list(session: Session, value: Value) -> bool:
    if isinstance(value, RTable):
        return len(value.bounds) == 2
    items = value.items if isinstance(value, Collection) else ()
    return bool(items) and all(
        len(pair := entries(item) or ()) == 2 and all(_is_number(session, part) for part in pair) for item in items
    )


def _subjects(session: Session, value: Value) -> list[Value]:
    if _span_in(value) or _is_point_list(session, value) or (items := entries(value)) is None:
        return [value]
    return [subject for item in items for subject in _subjects(session, item)]


def _domain(request: Request, graphs: Sequence[Value], is_polar: bool) -> Span:
    """Maple's default: the only name, over -10 .. 10, or over two periods for a trigonometric function."""
    session = request.session
    if request.spans and not request.data:
        return request.spans[0]
    names = {name for name in free_names(List(graphs)) if not isinstance(session.resolve(name), Applicable)}
    if request.data:
        names = {request.data[0]}
        if not isinstance(request.data[0], Name):
            raise QlangError("expected a range, such as x = 0 .. 1, but received %1", request.data[0])
    if len(names) > 1:
        raise QlangError("cannot tell which of %1 is the variable", tuple(sorted(names, key=repr)), hint="give a range")
    is_periodic = any(is_call(part, "sin", "cos", "tan", "cot", "sec", "csc") for part in subterms(List(graphs)))
    end = _TURN if is_periodic or is_polar else 10
    request.spans.insert(0, Span(names.pop() if names else None, Range(0 if is_polar else arithmetic.negate(end), end)))
    return request.spans[0]


def _graph(request: Request, f: Numeric, interval: Interval, style: Options) -> Layer:
    """Sampled in the coordinates that the axes show."""
    low, high = interval
    to_x: Callable[[float], float] = _same
    if math.isinf(high - low):
        centre = next((end for end in interval if math.isfinite(end)), 0.0)
        request.settings["infinite"] = (centre, low, high)
        low, high = (math.atan(end - centre) * (1 - 1e-4) for end in interval)
        to_x = lambda u: centre + math.tan(u)  # noqa: E731
    elif request.settings.get("log0"):
        if high <= 0:
            raise QlangError("a logarithmic axis needs a range with positive numbers")
        low, high, to_x = math.log(low if low > 0 else high / 1000), math.log(high), math.exp
    is_log = bool(request.settings.get("log1"))
    to_y = math.exp if is_log else _same

    def path(u: float) -> Point:
        y = f(to_x(u))
        return u, y if not is_log else math.log(y) if y > 0 else math.nan

    def restored(shape: Shape) -> Shape:
        rows = [[(to_x(u), to_y(v)) for u, v in row] for row in shape.rows]
        focus = {1: (to_y(shape.focus[1][0]), to_y(shape.focus[1][1]))} if shape.focus and 1 in shape.focus else {}
        return shape._replace(rows=rows, focus={0: (to_x(low), to_x(high)), **focus})

    if "sample" in request.given and to_x is not _same:
        raise QlangError("sample needs a finite range and a linear axis")
    layer = traced(request, path, (low, high), style, f)
    return sampled(lambda: [restored(shape) for shape in layer()])


def _plot(session: Session, subject: Value, rest: Sequence[Value], polar: bool = False, logs: str = "") -> Plot:
    request = Request(session, rest, 2, CURVE_OPTIONS)
    request.settings |= {f"log{axis}": True for axis in logs}
    polar = choice("coords", request.given.get("coords"), ["cartesian", "polar"]) == "polar" or polar
    if request.data and entries(request.data[0]) is not None:
        subject = List(map(List, zip(*_columns(subject, request.data.pop(0)), strict=True)))
    subjects = _subjects(session, subject)
    graphs = [item for item in subjects if entries(item) is None]
    domain = _domain(request, graphs, polar) if graphs else None
    request.refuse_rest(spans=2, data=int(bool(graphs)))
    if not (polar and graphs):
        request.label(*[span.variable for span in request.spans])
        for axis, span in enumerate(request.spans):
            if axis or not graphs:
                request.view(axis, span.range)
    place = _polar if polar else tuple

    def layer(item: Value, style: Options) -> Layer:
        if span := _span_in(item):
            if len(item.items) != 3:
                raise QlangError("a parametric curve is [x(t), y(t), t = a .. b], but received %1", item)
            x, y = (Numeric(session, part, span.variable and [span.variable]) for part in item.items[:2])
            return traced(request, lambda t: place((x(t), y(t))), interval_of(session, span.range), style, x, y)
        if entries(item) is not None:
            return fixed_layer(Shape("curves", unbroken(map(place, points_of(session, [item], 2))), style))
        assert domain is not None
        f = Numeric(session, item, _variables(session, item, domain))
        if polar:
            return traced(request, lambda t: _polar((f(t), t)), interval_of(session, domain.range), style, f)
        return _graph(request, f, interval_of(session, domain.range, infinite=True), style)

    return request.plot([layer(item, request.style(position)) for position, item in enumerate(subjects)])


def _variables(session: Session, subject: Value, span: Span) -> list[Value] | None:
    if span.variable is not None:
        return [span.variable]
    unknown = [name for name in free_names(subject) if not isinstance(session.resolve(name), Applicable)]
    if unknown:
        hint = "an expression needs its variable in the range, as in x = 0 .. 1"
        raise QlangError("expected a procedure, but received %1", subject, hint=hint)
    return None


def _columns(xs: Value, ys: Value) -> list[Sequence[Value]]:
    columns = [entries(xs) or (), entries(ys) or ()]
    if len(columns[0]) != len(columns[1]):
        raise QlangError("the lists of coordinates must have the same length")
    return columns


@builtin("plot(f, x = a .. b, options)", {"plot([sin(x), tan(x)], x = 0 .. Pi, color = [red, blue])": SHOWN})
def plot(session: Session, f: Value, *rest: Value) -> Value:
    """The graph of an expression, or over a .. b of a procedure. A second range limits the vertical axis.

    f may also be a parametric curve [x(t), y(t), t = a .. b], a list of points, or a list or set of any of these.
    A range may be infinite. The curve is broken at poles and jumps. With coords = polar, f is the radius.
    """
    return _plot(session, f, rest)


@builtin("plots:-polarplot(r, t = a .. b, options)", {"plots:-polarplot(1 + cos(t), t = 0 .. 2*Pi)": SHOWN})
def polarplot(session: Session, r: Value, *rest: Value) -> Value:
    """plot in polar coordinates, with the same scale on both axes."""
    result = _plot(session, r, rest, polar=True)
    return Plot(2, result.layers, {"scaling": "constrained", **result.settings})


@builtin("plots:-logplot(f, x = a .. b, options)", {"plots:-logplot(exp(x), x = 0 .. 9)": SHOWN})
def logplot(session: Session, f: Value, *rest: Value) -> Value:
    """plot with a logarithmic vertical axis."""
    return _plot(session, f, rest, logs="1")


@builtin("plots:-semilogplot(f, x = a .. b, options)", {"plots:-semilogplot(ln(x), x = 1 .. 1000)": SHOWN})
def semilogplot(session: Session, f: Value, *rest: Value) -> Value:
    """plot with a logarithmic horizontal axis."""
    return _plot(session, f, rest, logs="0")


@builtin("plots:-loglogplot(f, x = a .. b, options)", {"plots:-loglogplot(x^3, x = 1 .. 1000)": SHOWN})
def loglogplot(session: Session, f: Value, *rest: Value) -> Value:
    """plot with two logarithmic axes."""
    return _plot(session, f, rest, logs="01")


@builtin("plots:-complexplot(f, t = a .. b, options)", {"plots:-complexplot(exp(I*t), t = 0 .. Pi)": SHOWN})
def complexplot(session: Session, f: Value, *rest: Value) -> Value:
    """The path of f in the complex plane, or the line through a list of complex numbers."""
    request = Request(session, rest, 2, "adaptive sample")
    items = [f] if (found := entries(f)) is None else found
    if all(_is_number(session, item) for item in items):
        request.refuse_rest(spans=2)
        for axis, span in enumerate(request.spans):
            request.view(axis, span.range)
        numbers = [Numeric(session, item, ()).complex_value() for item in items]
        return request.plot(
            [fixed_layer(Shape("curves", unbroken((z.real, z.imag) for z in numbers), request.style()))]
        )
    variables, (interval,) = request.box(1)

    def layer(g: Numeric, style: Options) -> Layer:
        return traced(request, lambda t: ((z := g.complex_value(t)).real, z.imag), interval, style, g)

    return request.plot([layer(Numeric(session, g, variables), request.style(n)) for n, g in enumerate(items)])


@builtin(
    "plots:-spacecurve([x, y, z], t = a .. b, options)",
    {"plots:-spacecurve([cos(t), sin(t), t], t = 0 .. 9)": "PLOT3D(...)"},
)
def spacecurve(session: Session, curves: Value, *rest: Value) -> Value:
    """A curve in space, a set of them, or the line through a list of points. A curve may hold its own range."""

    def layer(curve: Value, position: int) -> Layer:
        parts = entries(curve) or ()
        request = Request(session, [*rest, *parts[3:]] if parts and entries(parts[0]) is None else rest, 3)
        if parts and entries(parts[0]) is not None:
            return fixed_layer(Shape("curves", unbroken(points_of(session, [curve], 3)), request.style(position)))
        if len(parts) < 3:
            raise QlangError("a curve in space has three components, but received %1", curve)
        del request.spans[:-1]
        variables, (interval,) = request.box(1)
        functions = [Numeric(session, part, variables) for part in parts[:3]]
        return traced(request, lambda t: tuple(f(t) for f in functions), interval, request.style(position), *functions)

    items = entries(curves) or ()
    are_points = all(_is_number(session, part) for item in items for part in entries(item) or ())
    several = items if type(curves) is Set or not are_points else [curves]
    return Request(session, rest, 3).plot([layer(curve, position) for position, curve in enumerate(several)])
