"""A plot as a value, and as the data that `op`, `lprint` and `save` see: Maple's PLOT(CURVES(...), ...)."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import count
from typing import Any

from qlang.display.linear import Printer
from qlang.display.plots.scene import Kind, Options, Point, Scene, Shape, unbroken
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.syntax import ranks
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.numbers import float_term
from qlang.terms.numeric import floats
from qlang.terms.printing import Piece
from qlang.terms.values import FALSE, TRUE, Compound, Float, Function, Value, inert, is_call

# Computes its shapes at the first call. They do not depend on anything that the session can change later.
Layer = Callable[[], Sequence[Shape]]


_SERIALS = count()

SHAPES: dict[str, Kind] = {"CURVES": "curves", "POINTS": "points", "POLYGONS": "polygons", "MESH": "mesh"}
SHAPES |= {"TEXT": "text", "ARROWS": "arrows"}
_HEADS = {kind: head for head, kind in SHAPES.items()}
_MAPLE_NAMES = {"colour": "color", "axesstyle": "axes"}


class Plot(Compound):
    """A plot in 2 or 3 dimensions. Its layers are sampled only when their shapes are needed."""

    def __init__(self, dimension: int, layers: Iterable[Layer], settings: Options) -> None:
        self.dimension = dimension
        self.layers = tuple(layers)
        self.settings = settings
        # Plots are told apart, and stand in a set, by the order in which they were made.
        self.sort_key = (98, "Plot", next(_SERIALS))

    @property
    def name(self) -> str:
        return "PLOT" if self.dimension == 2 else "PLOT3D"

    def shapes(self) -> list[Shape]:
        return [shape for layer in self.layers for shape in layer()]

    def scene(self) -> Scene:
        return Scene(self.dimension, self.shapes(), self.settings)

    def children(self) -> Sequence[Value]:
        return ()

    def with_children(self, children: Sequence[Value]) -> Value:
        return self

    def key(self) -> Hashable:
        return self.sort_key

    def listed_operands(self) -> tuple[Value, ...]:

        return _structures(self)

    def with_operands(self, operands: Sequence[Value]) -> Value:

        return plot_from_structures(self.dimension, operands)

    def linear_text(self, printer: Printer) -> Piece:
        return f"{self.name}({printer.listed(self.listed_operands()) if printer.exact else '...'})", ranks.ATOM


def fixed_layer(*shapes: Shape) -> Layer:
    """A layer of shapes that are computed already."""
    return lambda: shapes


def mapped_layer(layer: Layer, change: Callable[[Shape], Shape]) -> Layer:
    """The layer with `change` applied to each shape, when the shapes are first needed."""
    return cache(lambda: [change(shape) for shape in layer()])


def _term(value: Any) -> Value:
    if isinstance(value, tuple | list):
        return List(map(_term, value))
    return (TRUE if value else FALSE) if type(value) is bool else value if type(value) is str else float_term(value)


def _plain(value: Value) -> Any:
    if isinstance(value, List | Matrix):
        return tuple(map(_plain, value.items if isinstance(value, List) else map(List, value.rows)))
    if value in (TRUE, FALSE):
        return value is TRUE
    if (word := word_of(value)) is not None and word != "Pi":
        return value if type(value) is str else word.lower()
    if type(number := value if type(value) is Float else floats.try_float(value)) is not Float:
        raise QlangError("expected a number in a plot structure, but received %1", value)
    return float(number.value)


def _structures(plot: Plot) -> tuple[Value, ...]:
    def options(values: Any) -> list[Value]:
        return [inert(name.upper(), _term(value)) for name, value in values.items() if value is not None]

    def structure(shape: Shape) -> Value:
        rows = [p for row in shape.rows for p in row] if shape.kind in ("points", "text") else shape.rows
        data = [_term(rows)] if shape.kind == "mesh" else map(_term, rows)
        focus = {f"focus{axis}": interval for axis, interval in (shape.focus or {}).items()}
        style = {name: value for name, value in shape.style.items() if name != "text"}
        text = [shape.style["text"]] if shape.kind == "text" else []
        return inert(_HEADS[shape.kind], *data, *text, *options(style | focus))

    return *map(structure, plot.shapes()), *options(plot.settings)


def _options(parts: Sequence[Value]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for part in parts:
        if type(part) is not Function:
            raise QlangError("expected a plot structure, but received %1", part)
        name = _MAPLE_NAMES.get(part.name.lower(), part.name.lower())
        if name == "color" and len(part.arguments) == 4:
            found[name] = _plain(List(part.arguments[1:]))
        elif name == "view":
            ranges = [(axis, item) for axis, item in enumerate(part.arguments) if type(item) is Range]
            found |= {f"view{axis}": _plain(List(item.children())) for axis, item in ranges}
        elif len(part.arguments) == 1:
            found[name] = _plain(part.arguments[0])
        else:
            raise not_implemented("the plot structure %1", part.name)
    return found


def _shape(call: Function) -> Shape:
    kind, style = SHAPES[call.name], _options([part for part in call.arguments if type(part) is Function])
    data = [_plain(part) for part in call.arguments if type(part) is not Function]
    if kind == "text" and data:
        if data[2:]:
            style["align"] = tuple(str(word).removeprefix("align") for word in data[2:])
            del data[2:]
        style["text"] = str(data.pop())
    rows = [data] if kind in ("points", "text") else data[0] if kind == "mesh" and data else data
    if not isinstance(rows, list | tuple) or not all(
        type(row) in (list, tuple) and all(map(_is_point, row)) for row in rows
    ):
        raise QlangError("%1 expects points with 2 or 3 coordinates", call.name)
    focus = {axis: style.pop(f"focus{axis}") for axis in range(3) if f"focus{axis}" in style}
    return Shape(kind, rows if kind == "mesh" else [run for row in rows for run in unbroken(row)], style, focus)


def _is_point(point: Point) -> bool:
    return type(point) is tuple and len(point) in (2, 3) and all(type(x) is float for x in point)


def plot_from_structures(dimension: int | None, parts: Sequence[Value]) -> Plot:
    """A plot from structures such as CURVES(...). A dimension of None is taken from the points."""
    shapes = [shape for p in parts if type(p) is Plot for shape in p.shapes()]
    shapes += [_shape(part) for part in parts if is_call(part, *SHAPES)]
    found = {len(point) for shape in shapes for row in shape.rows for point in row}
    dimension = dimension or max(found, default=2)
    if found - {dimension}:
        raise QlangError(f"expected points with {dimension} coordinates")
    others = [part for part in parts if type(part) is not Plot and not is_call(part, *SHAPES)]
    return Plot(dimension, [fixed_layer(*shapes)], _options(others))
