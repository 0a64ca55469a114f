"""The plot as a value of the language."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import count

from qlang.display.linear import Piece, Printer
from qlang.display.plots.scene import Options, Scene, Shape
from qlang.syntax import ranks
from qlang.terms.values import Compound, Value

# Computes its shapes at the first call, from nothing that the session can change.
Layer = Callable[[], Sequence[Shape]]


_SERIALS = count()


class Plot(Compound):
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
        from qlang.builtins.plotting.structures import written

        return written(self)

    def with_operands(self, operands: Sequence[Value]) -> Value:
        from qlang.builtins.plotting.structures import read

        return read(self.dimension, operands)

    def linear_text(self, printer: Printer) -> Piece:
        return f"{self.name}({printer.listed(self.listed_operands()) if printer.exact else '...'})", ranks.ATOM


def fixed(*shapes: Shape) -> Layer:
    return lambda: shapes


def changed(layer: Layer, change: Callable[[Shape], Shape]) -> Layer:
    return cache(lambda: [change(shape) for shape in layer()])
