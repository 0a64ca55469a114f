"""Where a function takes a given value, found on a grid of triangles or tetrahedra."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, permutations, product

from qlang.display.plots.sampling import spaced
from qlang.display.plots.scene import Interval, Point

Node = tuple[int, ...]


class Grid:
    """The values of a function at evenly spaced points of a box, `counts` of them along each axis."""

    def __init__(self, function: Callable[..., float], box: Sequence[Interval], counts: Sequence[int]) -> None:
        self.function = function
        self.counts = counts
        self.lines = [spaced(interval, count) for interval, count in zip(box, counts, strict=True)]
        self.values = {node: function(*self.point(node)) for node in product(*map(range, counts))}

    def point(self, node: Node) -> Point:
        return tuple(line[n] for line, n in zip(self.lines, node, strict=True))

    def _crossing(self, level: float, below: Node, above: Node) -> Point | None:
        """None where the sign changes by a pole or a jump, which bisection does not shrink."""
        p, q, low, high = self.point(below), self.point(above), self.values[below] - level, self.values[above] - level
        rise = high - low
        for step in range(10):
            if low == 0 or (step >= 2 and high - low < rise / 3):
                return tuple(a + (b - a) * low / (low - high) for a, b in zip(p, q, strict=True))
            middle = tuple((a + b) / 2 for a, b in zip(p, q, strict=True))
            if math.isnan(value := self.function(*middle) - level):
                break
            p, q, low, high = (p, middle, low, value) if value > 0 else (middle, q, value, high)
        return None

    def level_set(self, level: float) -> list[list[Point]]:
        """Segments in the plane, or polygons in space."""
        crossing = cache(lambda below, above: self._crossing(level, below, above))
        axes = range(len(self.counts))
        pieces = []
        for corner in product(*[range(count - 1) for count in self.counts]):
            if len({self.values[node] > level for node in product(*[(n, n + 1) for n in corner])}) == 1:
                continue
            for order in permutations(axes):
                simplex = list(accumulate(order, _moved, initial=corner))
                below = [node for node in simplex if self.values[node] <= level]
                above = [node for node in simplex if self.values[node] > level]
                if below and above and len(below) + len(above) == len(simplex):
                    points = [crossing(a, b) for n, a in enumerate(below) for b in (above[::-1] if n else above)]
                    if None not in points:
                        pieces.append(_facing([point for point in points if point], self.point(above[0])))
        return pieces


def _facing(piece: list[Point], target: Point) -> list[Point]:
    """Polygons that all face the same side of the surface are shaded alike."""
    if len(piece) == 2:
        return piece
    u, v, w = ([a - b for a, b in zip(point, piece[0], strict=True)] for point in (*piece[1:3], target))
    volume = sum(u[n] * (v[n - 2] * w[n - 1] - v[n - 1] * w[n - 2]) for n in range(3))
    return piece if volume > 0 else piece[::-1]


def _moved(node: Node, axis: int) -> Node:
    return (*node[:axis], node[axis] + 1, *node[axis + 1 :])
