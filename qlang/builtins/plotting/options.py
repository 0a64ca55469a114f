"""The arguments that plotting commands share: ranges, points and options."""

from __future__ import annotations

import colorsys
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from qlang.display.linear import Printer
from qlang.display.plots.scene import Interval, Options, Point
from qlang.display.plots.values import Layer, Plot
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.numerics.machine_functions import real_number
from qlang.terms.containers import Matrix, RTable
from qlang.terms.nonalgebraic import Collection, Equation, List, Range
from qlang.terms.values import FALSE, TRUE, Function, Indexed, Name, Unit, Value, is_call

_COSMETIC = """ambientlight arrows axesfont background captionfont coloring colorbar colorscheme colourscheme
    crossingrefine discont filledregions font glossiness gridrefine gridstyle labeldirections labelfont legendstyle
    light lightmodel projection resolution shading smartview tickmarks titlefont useunits xtickmarks
    ytickmarks ztickmarks axiscoordinates fieldstrength anchor outlines signchange rational"""
_SPELLINGS = {"colour": "color", "linecolour": "linecolor"}
_SWITCHES = ("discont", "gridlines", "filled", "insequence", "adaptive", "connect")
_TAKE_RANGES = ("view", "color")
_LINE_STYLES = ("solid", "solid", "dot", "dash", "dashdot", "longdash", "spacedash", "spacedot")


def is_option(value: Value) -> bool:
    """Whether the argument is an equation, or a bare word that switches an option on."""
    return type(value) is Equation or word_of(value) in _SWITCHES


def entries(value: Value) -> Sequence[Value] | None:
    """Of a list, a Vector or an Array; a Matrix gives its rows."""
    if isinstance(value, RTable) and len(value.bounds) == 2:
        width = value.sizes[1]
        return [List(value.data[row * width : (row + 1) * width]) for row in range(value.sizes[0])]
    return value.data if isinstance(value, RTable) else value.items if isinstance(value, Collection) else None


def point_of(session: Session, value: Value, dimensions: Sequence[int] = (2, 3)) -> Point:
    """The coordinates as floats. Raises QlangError unless their number is one of `dimensions`."""
    if (items := value.data if isinstance(value, Matrix) else entries(value)) is None or len(items) not in dimensions:
        count = " or ".join(map(str, dimensions))
        raise QlangError(f"expected a point with {count} coordinates, but received %1", value)
    return tuple(real_number(session, item) for item in items)


def points_of(session: Session, data: Sequence[Value], dimension: int | None = None) -> list[Point]:
    """From a list of points, a Matrix, a flat list of coordinates, or one list for each coordinate."""
    columns = [entries(item) for item in data]
    if not columns or None in columns:
        raise QlangError("expected a list of points, but received %1", tuple(data))
    items = list(columns[0] or ())
    if len(columns) > 1:
        if len({len(column or ()) for column in columns}) > 1:
            raise QlangError("the lists of coordinates must have the same length")
        items = [List(row) for row in zip(*[column or () for column in columns], strict=True)]
    elif items and entries(items[0]) is None:
        size = dimension or len(items)
        items = [List(items[n : n + size]) for n in range(0, len(items), size)]
    dimension = dimension or (len(point_of(session, items[0])) if items else 2)
    return [point_of(session, item, [dimension]) for item in items]


def interval_of(session: Session, value: Value, infinite: bool = False) -> Interval:
    """The two different ends of a range as floats, the lower first. They must be finite unless `infinite`."""
    if type(value) is not Range:
        raise QlangError("expected a range, but received %1", value)
    low, high = sorted(real_number(session, end) for end in value.children())
    if not low < high or not (infinite or math.isfinite(high - low)):
        raise QlangError(
            f"expected a {'' if infinite else 'finite '}range with two different ends, but received %1", value
        )
    return low, high


def text_of(session: Session, value: Value) -> str:
    """A value as the text of a title or a label. `typeset(...)` joins its arguments."""
    if is_call(value, "typeset"):
        return "".join(text_of(session, part) for part in value.arguments)
    return value if type(value) is str else word_of(value) or Printer(session).text(value)


def _word(session: Session, value: Value) -> str:
    return text_of(session, value).lower()


def colour_of(session: Session, value: Value) -> Any:
    """A name or three numbers. A colour function gives None, the default."""
    parts = list(value.arguments) if is_call(value, "COLOR", "COLOUR", "RGB", "HUE") else list(listed(value))
    space = value.name if is_call(value, "RGB", "HUE") else word_of(parts.pop(0)) if type(value) is Function else "RGB"
    if word := word_of(value):
        return word.lower().replace(" ", "")
    try:
        numbers = [real_number(session, part) for part in parts]
    except QlangError:
        return None
    if space == "HUE" and len(numbers) == 1:
        return colorsys.hsv_to_rgb(numbers[0] % 1, 1, 1)
    if len(numbers) != 3:
        return None
    if space == "HSV":
        return colorsys.hsv_to_rgb(*numbers)
    return tuple(number / 255 if max(numbers) > 1 else number for number in numbers)


def _between(low: float, high: float) -> Callable[[Session, Value], float]:
    return lambda session, value: min(high, max(low, real_number(session, value)))


def _switch(session: Session, value: Value) -> bool:
    return value is not FALSE


_STYLES: dict[str, Callable[[Session, Value], Any]] = {
    "color": colour_of,
    "thickness": _between(0, 30),
    "symbolsize": _between(1, 200),
    "transparency": _between(0, 1),
    "linestyle": lambda session, value: _LINE_STYLES[value % 8] if type(value) is int else _word(session, value),
    "style": _word,
    "symbol": _word,
    "legend": text_of,
    "filled": _switch,
    "align": lambda session, value: tuple(_word(session, item) for item in listed(value)),
}


def _heading(session: Session, value: Value) -> str:
    return text_of(session, value.items[0] if type(value) is List and value.items else value)


def _size(session: Session, value: Value) -> tuple[float, ...]:
    """In pixels. Maple also has a width as a part of the page, and a height as a ratio or a word."""
    if type(value) is not List or len(value.items) != 2:
        raise QlangError("size must be [width, height], but received %1", value)
    width, height = (
        {"square": 1, "golden": 0.618}.get(w, 0) if (w := word_of(v)) else real_number(session, v) for v in value.items
    )
    width = width if width > 10 else 1000 * width or 640
    return tuple(min(4000, max(150, side)) for side in (width, height if height > 10 else width * (height or 0.75)))


_SETTINGS: dict[str, Callable[[Session, Value], Any]] = {
    "title": _heading,
    "caption": _heading,
    "scaling": _word,
    "axes": _word,
    "gridlines": _switch,
    "orientation": point_of,
    "size": _size,
}


class Defaults:
    """What setoptions and setoptions3d have stored, by dimension."""

    def __init__(self) -> None:
        self.options: dict[int, dict[str, Value]] = {2: {}, 3: {}}


class Span(NamedTuple):
    """`x = a .. b`, or `a .. b`, whose variable is None."""

    variable: Value
    range: Value


class Request:
    """The arguments after a command's subject. `takes` names the options that change the command's data."""

    def __init__(
        self, session: Session, arguments: Iterable[Value], dimension: int, takes: str = "", uses_defaults: bool = True
    ) -> None:
        self.session = session
        self.dimension = dimension
        self.spans: list[Span] = []
        self.data: list[Value] = []
        self.given: dict[str, Value] = {}
        self.settings: dict[str, Any] = {}
        known = {*_STYLES, *_SETTINGS, *_COSMETIC.split(), *takes.split(), "view", "labels", "axis", "numpoints"}
        for argument in arguments:
            self._read(argument, known)
        defaults = session.state(Defaults).options[dimension] if uses_defaults else {}
        self.given = {**{name: value for name, value in defaults.items() if name in known}, **self.given}
        for name, value in self.given.items():
            self._set(name, value)

    def _read(self, argument: Value, known: set[str]) -> None:
        if word_of(argument) in _SWITCHES:
            argument = Equation(argument, TRUE)
        if type(argument) is Range:
            self.spans.append(Span(None, argument))
        elif type(argument) is not Equation:
            self.data.append(argument)
        elif type(key := argument.left) is Indexed and word_of(key.base) == "axis":
            self.given |= {f"axis{index}": argument.right for index in key.indices}
        elif (name := _SPELLINGS.get(word := word_of(key) or "", word)) in known and (
            type(argument.right) is not Range or name in _TAKE_RANGES
        ):
            self.given[name] = argument.right
        elif type(argument.right) is Range and isinstance(key, Name | Function | str):
            self.spans.append(Span(key, argument.right))
        elif name == "coords" and word_of(argument.right) == "cartesian":
            return
        elif name and type(argument.right) is not Range:
            raise not_implemented("the plot option %1", argument)
        else:
            raise _bad_variable(key)

    def _set(self, name: str, value: Value) -> None:
        session = self.session
        if name in _SETTINGS:
            self.settings[name] = _SETTINGS[name](session, value)
        elif name == "labels":
            self.settings |= {f"label{axis}": text_of(session, item) for axis, item in enumerate(listed(value))}
        elif name == "view":
            for axis, item in enumerate(listed(value), start=self.dimension - 1 if type(value) is Range else 0):
                if not word_of(item):
                    self.view(axis, item)
        elif name in ("axis", "axis1", "axis2", "axis3"):
            modes = [o.right for o in listed(value) if type(o) is Equation and word_of(o.left) == "mode"]
            if any(word_of(mode) == "log" for mode in modes):
                self.settings |= {f"log{axis}": True for axis in ([int(name[4]) - 1] if name[4:] else range(3))}

    def view(self, axis: int, value: Value) -> None:
        if math.isfinite(sum(interval := interval_of(self.session, value, infinite=True))):
            self.settings.setdefault(f"view{axis}", interval)

    def label(self, *variables: Value) -> None:
        for axis, variable in enumerate(variables):
            if variable is not None:
                self.settings.setdefault(f"label{axis}", text_of(self.session, variable))

    def style(self, position: int = 0, **defaults: Any) -> Options:
        """A list gives one value to each curve in turn."""
        style = dict(defaults)
        for name, value in self.given.items():
            if name in _STYLES:
                if type(value) is List and value.items and name not in ("align", "filled") and not _is_rgb(name, value):
                    value = value.items[position % len(value.items)]
                style[name] = _STYLES[name](self.session, value)
        return style

    def count(self, name: str, default: int) -> int:
        return _count(name, self.given.get(name, default))

    def grid(self, default: int, axes: int = 2, name: str = "grid") -> list[int]:
        side = max(2, math.ceil(self.count("numpoints", default**axes) ** (1 / axes) - 1e-9))
        counts = [_count(name, item) for item in listed(self.given.get(name, List([side] * axes)))]
        if len(counts) != axes:
            raise QlangError(f"{name} must be a list of {axes} integers, but received %1", self.given[name])
        check_size("entries", 20 * math.prod(counts))
        return counts

    def box(self, count: int) -> tuple[list[Value] | None, list[Interval]]:
        """The variables, if they are named, and the finite ranges of exactly `count` spans."""
        self.refuse_rest(count)
        if len(self.spans) < count:
            raise QlangError(f"expected {count} ranges, such as x = -1 .. 1")
        return self.variables(count), [interval_of(self.session, span.range) for span in self.spans]

    def variables(self, count: int) -> list[Value] | None:
        names = [span.variable for span in self.spans[:count]]
        if (None in names and any(names)) or (None not in names and len(set(names)) < len(names)):
            raise QlangError("the ranges must all have different variables, or none")
        return None if None in names else names

    def refuse_rest(self, spans: int = 0, data: int = 0) -> None:
        if extra := [*self.data[data:], *(span.range for span in self.spans[spans:])]:
            raise QlangError("unexpected argument %1", extra[0])

    def plot(self, layers: Iterable[Layer]) -> Plot:
        return Plot(self.dimension, layers, self.settings)


def _bad_variable(key: Value) -> QlangError:
    hint = "a variable that has a value needs quotes, or x := 'x'"
    if type(key) is Unit:
        hint = "i, j, k, J and K are units; unwith(Quaternions) frees them"
    return QlangError("expected a name on the left of a range or an option, but received %1", key, hint=hint)


def _is_rgb(name: str, value: List) -> bool:
    return (
        name == "color"
        and len(value.items) == 3
        and not any(word_of(v) or type(v) in (Function, List) for v in value.items)
    )


def _count(name: str, value: Value) -> int:
    if type(value) is not int or value < 2:
        raise QlangError(f"{name} must be an integer above 1, but received %1", value)
    check_size("entries", 20 * value)
    return value
