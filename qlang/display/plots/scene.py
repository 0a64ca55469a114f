"""What a plot shows, as plain numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

Point = tuple[float, ...]
Interval = tuple[float, float]
# Options by Maple's names, with Python values.
Options = Mapping[str, Any]
Kind = Literal["curves", "points", "polygons", "mesh", "text", "arrows"]

# Past this, the arithmetic for an axis overflows.
_LARGEST = 1e300
PALETTE = ("#a3202a", "#1f4e9e", "#4a8a1c", "#1a9aa0", "#8a3a9a", "#d07a10", "#555555")


class Shape(NamedTuple):
    """Each row is one unbroken curve, polygon or arrow, or one line of a mesh. Only a mesh has points with a NaN."""

    kind: Kind
    rows: Sequence[Sequence[Point]]
    style: Options
    # By axis, the part that is worth seeing, for a shape that runs off to infinity.
    focus: Mapping[int, Interval] | None = None


class Scene(NamedTuple):
    """All the shapes of a plot, with the settings of its axes. It can be pickled."""

    dimension: int
    shapes: Sequence[Shape]
    settings: Options


def is_finite(point: Point) -> bool:
    """False if a coordinate is infinite or NaN, which marks a point that has no value."""
    return all(map(math.isfinite, point))


def unbroken(points: Iterable[Point]) -> list[list[Point]]:
    """The runs of finite points."""
    runs: list[list[Point]] = [[]]
    for point in points:
        if is_finite(point):
            runs[-1].append(point)
        elif runs[-1]:
            runs.append([])
    return [run for run in runs if run]


def extent(scene: Scene, axis: int) -> Interval | None:
    """From the least to the greatest coordinate that the shapes want seen."""
    floor = 0 if scene.settings.get(f"log{axis}") else -math.inf
    values: list[float] = []
    for shape in scene.shapes:
        if shape.focus and axis in shape.focus:
            values += shape.focus[axis]
        else:
            values += [point[axis] for row in shape.rows for point in row if is_finite(point)]
        if axis == 1 and shape.kind == "curves" and shape.style.get("filled"):
            values.append(0)
    values = [value for value in values if floor < value and abs(value) < _LARGEST]
    return (min(values), max(values)) if values else None
