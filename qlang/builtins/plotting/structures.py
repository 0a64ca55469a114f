"""A plot as the data that `op`, `lprint` and `save` see: Maple's PLOT(CURVES(...), ...)."""

from __future__ import annotations

from qlang.display.plots.values import plot_from_structures
from qlang.runtime.registry import builtin
from qlang.terms.values import Value


@builtin("PLOT(CURVES(points, ...), ...)", {"op(PLOT(POINTS([1, 2])))": "POINTS([1.0, 2.0])"})
def plot_structure(*parts: Value) -> Value:
    """A plot from the structures CURVES, POINTS, POLYGONS and TEXT, as op and lprint give them."""
    return plot_from_structures(2, parts)


@builtin("PLOT3D(MESH(rows), ...)", {"PLOT3D(CURVES([[0, 0, 0], [1, 2, 3]]))": "PLOT3D(...)"})
def space_structure(*parts: Value) -> Value:
    """A plot in space from the structures MESH, CURVES, POINTS, POLYGONS and TEXT."""
    return plot_from_structures(3, parts)
