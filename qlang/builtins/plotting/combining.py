"""Plots of given points, and plots made of plots."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.builtins.plotting.curves import SHOWN
from qlang.builtins.plotting.options import Defaults, Request, entries, is_option, point_of, points_of, text_of
from qlang.builtins.plotting.surfaces import SHOWN_3D
from qlang.display.plots.scene import Shape, unbroken
from qlang.display.plots.values import SHAPES, Plot, fixed_layer, mapped_layer, plot_from_structures
from qlang.runtime.options import listed
from qlang.runtime.registry import GLOBAL_COMMANDS, builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.symbolic.numerics.machine_functions import real_number
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.values import FALSE, Value, is_call

QUATERNIONS = "carries"
_FIRST_FRAME = "plots are not animated: only the first frame is kept"


def plots_in(session: Session, value: Value) -> list[Plot]:
    if type(value) is Plot:
        return [value]
    if is_call(value, *SHAPES):
        return [plot_from_structures(None, [value])]
    table = session.resolve(value)
    if (items := list(table.entries.values()) if isinstance(table, Table) else entries(value)) is None:
        raise QlangError("expected a plot, but received %1", value)
    return [found for item in items for found in plots_in(session, item)]


@builtin(
    "plots:-display(p, ..., options)",
    {'plots:-display(plot(sin), plot(cos), title = "waves")': SHOWN},
    also="plots:-display3d",
)
def display(session: Session, *arguments: Value) -> Value:
    """The plots, or lists, sets and Arrays of them, on common axes. Styles apply to the parts that have none."""
    plots = [p for argument in arguments if not is_option(argument) for p in plots_in(session, argument)]
    if len(dimensions := {p.dimension for p in plots if p.layers}) > 1:
        raise QlangError("cannot display 2-D and 3-D plots together")
    options = filter(is_option, arguments)
    request = Request(session, options, max(dimensions, default=2), "insequence", uses_defaults=False)
    request.refuse_rest()
    if request.given.get("insequence", FALSE) is not FALSE and plots[1:]:
        session.host.warn(_FIRST_FRAME)
        del plots[1:]
    settings = {name: value for p in reversed(plots) for name, value in p.settings.items()}
    for name in ("view0", "view1", "view2"):
        if views := [p.settings[name] for p in plots if name in p.settings]:
            settings[name] = min(view[0] for view in views), max(view[1] for view in views)
    layers = [layer for p in plots for layer in p.layers]
    if style := request.style():
        layers = [mapped_layer(layer, lambda shape: shape._replace(style={**style, **shape.style})) for layer in layers]
    return Plot(request.dimension, layers, settings | request.settings)


@builtin(
    "plots:-animate(command, [arguments], t = a .. b)", {"plots:-animate(plot, [t*x, x = 0 .. 1], t = 1 .. 2)": SHOWN}
)
def animate(session: Session, command: Value, arguments: Value, parameter: Equation, *options: Value) -> Value:
    """The first frame, with a warning: qlang has no moving pictures. animate(f, x = a .. b, t = c .. d) works too."""
    values = parameter.right.children() if type(parameter.right) is Range else listed(parameter.right)
    if not values:
        raise QlangError("expected a range or a list of values, but received %1", parameter.right)
    if type(arguments) is not List:
        command, arguments = GLOBAL_COMMANDS["plot"], List([command, arguments])
    ignored = ("frames", "paraminfo", "trace", "digits")
    kept = [o for o in options if type(o) is not Equation or word_of(o.left) not in ignored]
    frame = session.call(command, *session.evaluate(substitute(arguments, {parameter.left: values[0]})).items, *kept)
    session.host.warn(_FIRST_FRAME)
    backgrounds = [o.right for o in options if type(o) is Equation and word_of(o.left) == "background"]
    return display(session, frame, *[b for b in backgrounds if type(b) is Plot])


def _points(session: Session, arguments: Sequence[Value], dimension: int) -> Plot:
    request = Request(session, arguments, dimension, "connect")
    request.refuse_rest(data=dimension)
    rows = unbroken(points_of(session, request.data, dimension))
    is_joined = request.given.get("connect", FALSE) is not FALSE
    if type(colours := request.given.get("color")) is List and len(colours.items) == sum(map(len, rows)) > 3:
        points = enumerate(point for row in rows for point in row)
        return request.plot([fixed_layer(*[Shape("points", [[point]], request.style(n)) for n, point in points])])
    return request.plot([fixed_layer(Shape("curves" if is_joined else "points", rows, request.style()))])


@builtin("plots:-pointplot(points, options)", {"plots:-pointplot([[0, 1], [2, 3]], symbol = box)": SHOWN})
def pointplot(session: Session, points: Value, *rest: Value) -> Value:
    """Points from a list, a set, the rows of a Matrix, or two lists of coordinates. connect = true joins them."""
    return _points(session, [points, *rest], 2)


@builtin("plots:-pointplot3d(points, options)", {"plots:-pointplot3d([[0, 1, 2], [2, 3, 4]])": SHOWN_3D})
def pointplot3d(session: Session, points: Value, *rest: Value) -> Value:
    """pointplot in space."""
    return _points(session, [points, *rest], 3)


@builtin("plots:-listplot(values, options)", {"plots:-listplot([1, 4, 9])": SHOWN})
def listplot(session: Session, values: Value, *rest: Value) -> Value:
    """The line through the points [n, values[n]], or through a list of points."""
    if (items := entries(values)) is None:
        raise QlangError("expected a list, but received %1", values)
    request = Request(session, rest, 2, "connect")
    request.refuse_rest()
    points = [
        point_of(session, v, [2]) if entries(v) else (n + 1.0, real_number(session, v)) for n, v in enumerate(items)
    ]
    is_joined = request.given.get("connect") is not FALSE
    return request.plot([fixed_layer(Shape("curves" if is_joined else "points", unbroken(points), request.style()))])


@builtin(
    "plots:-polygonplot(vertices, options)",
    {"plots:-polygonplot([[0, 0], [1, 0], [0, 1]], color = green)": SHOWN},
    also="plots:-polygonplot3d plottools:-polygon",
)
def polygonplot(session: Session, vertices: Value, *rest: Value) -> Value:
    """A filled polygon, or a list of them, in the plane or in space."""
    items = entries(vertices) or ()
    are_several = bool(items) and any(entries(part) for part in entries(items[0]) or ())
    rows = [points_of(session, [item]) for item in (items if are_several else [vertices])]
    if len(dimensions := {len(point) for row in rows for point in row}) > 1:
        raise QlangError("cannot display 2-D and 3-D plots together")
    request = Request(session, rest, max(dimensions, default=2))
    request.refuse_rest()
    return request.plot(
        [fixed_layer(*[Shape("polygons", unbroken(row), request.style(n)) for n, row in enumerate(rows)])]
    )


@builtin(
    "plots:-textplot([x, y, text], options)",
    {'plots:-textplot([1, 2, "top"], align = {above, right})': SHOWN},
    also="plots:-textplot3d",
)
def textplot(session: Session, texts: Value, *rest: Value) -> Value:
    """A text at a point of the plane or of space, or a list of them. align may hold above, below, left and right."""
    shapes, request = [], Request(session, rest, 2)
    for item in listed(texts) if all(type(item) is List for item in listed(texts)) else [texts]:
        parts = listed(item)
        end = next(
            (n for n in range(3, len(parts)) if type(parts[n]) is Equation and word_of(parts[n].left)), len(parts)
        )
        point = point_of(session, List(parts[: end - 1]))
        request = Request(session, [*rest, *parts[end:]], len(point))
        request.refuse_rest()
        shapes.append(Shape("text", [[point]], request.style(text=text_of(session, parts[end - 1]))))
    if len({len(shape.rows[0][0]) for shape in shapes}) > 1:
        raise QlangError("cannot display 2-D and 3-D plots together")
    return request.plot([fixed_layer(*shapes)])


def _set_options(session: Session, options: Sequence[Value], dimension: int) -> Value:
    stored = session.state(Defaults).options[dimension]
    if len(options) == 1 and (name := word_of(options[0])):
        return stored.get(name)
    request = Request(session, options, dimension, "grid adaptive coords", uses_defaults=False)
    request.refuse_rest()
    request.style()
    stored |= request.given
    return None


@builtin("plots:-setoptions(options)", {"plots:-setoptions(axes = boxed): plots:-setoptions(axes)": "boxed"})
def setoptions(session: Session, *options: Value) -> Value:
    """Sets defaults for later plots in the plane. A name alone gives its setting."""
    return _set_options(session, options, 2)


@builtin("plots:-setoptions3d(options)", {"plots:-setoptions3d(axes = none): plots:-setoptions3d(axes)": "none"})
def setoptions3d(session: Session, *options: Value) -> Value:
    """Sets defaults for later plots in space. A name alone gives its setting."""
    return _set_options(session, options, 3)


@builtin("PLOT(CURVES(points, ...), ...)", {"op(PLOT(POINTS([1, 2])))": "POINTS([1.0, 2.0])"})
def plot_structure(*parts: Value) -> Value:
    """A plot from the structures CURVES, POINTS, POLYGONS and TEXT, as op and lprint give them."""
    return plot_from_structures(2, parts)


@builtin("PLOT3D(MESH(rows), ...)", {"PLOT3D(CURVES([[0, 0, 0], [1, 2, 3]]))": "PLOT3D(...)"})
def space_structure(*parts: Value) -> Value:
    """A plot in space from the structures MESH, CURVES, POINTS, POLYGONS and TEXT."""
    return plot_from_structures(3, parts)
