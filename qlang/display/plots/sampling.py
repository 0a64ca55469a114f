"""Choosing the points of curves and surfaces, with breaks at poles, jumps and gaps."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from qlang.display.plots.scene import Interval, Options, Point, Shape, is_finite, unbroken

Path = Callable[[float], Point]

# As fractions of the picture.
_SMOOTH, _JUMP = 0.001, 0.004
_DEPTH, _MOST_SEARCHES = 6, 200


def spaced(interval: Interval, count: int) -> list[float]:
    """`count` evenly spaced numbers, including both ends of the interval."""
    low, high = interval
    return [*(low + (high - low) * n / (count - 1) for n in range(count - 1)), high]


def _usual(values: Sequence[float]) -> Interval:
    """Without the highest and lowest few."""
    ordered = sorted(values) or [0.0]
    cut = len(ordered) // 20
    return ordered[cut], ordered[-1 - cut]


def _focus(values: Sequence[float], usual: Interval) -> Interval:
    low, high = usual
    margin = (high - low) / 2 or 1
    return max(min(values), low - margin), min(max(values), high + margin)


class _Tracer:
    def __init__(self, path: Path, times: Sequence[float]) -> None:
        self.path = path
        self.points = {t: path(t) for t in times}
        self.nothing = (math.nan,) * len(self.points[times[0]])
        columns = list(zip(*filter(is_finite, self.points.values()), strict=True))
        self.usual = [_usual(column) for column in columns]
        self.scales = [
            max(high - low, (max(column) - min(column)) / 20, 1e-9 * abs(high)) or 1
            for (low, high), column in zip(self.usual, columns, strict=True)
        ]

    def distance(self, p: Point, q: Point) -> float:
        return math.hypot(*[(a - b) / scale for a, b, scale in zip(p, q, self.scales, strict=True)])

    def refine(self, budget: int) -> None:
        """Level by level, so that a wild stretch cannot use up the points of the rest."""
        rough = list(pairwise(self.points))
        for _ in range(_DEPTH):
            if len(self.points) + len(rough) > budget:
                break
            rough = [half for a, b in rough for half in self._halves(a, b)]
        rough.sort(key=lambda ends: -self._gap(*ends))
        for a, b in rough[:_MOST_SEARCHES]:
            self._look_for_break(a, b)

    def _gap(self, a: float, b: float) -> float:
        p, q = self.points[a], self.points[b]
        if is_finite(p) and is_finite(q):
            return self.distance(p, q)
        return math.inf if is_finite(p) or is_finite(q) else 0

    def _halves(self, a: float, b: float) -> list[Interval]:
        middle = (a + b) / 2
        p, m, q = self.points[a], self.path(middle), self.points[b]
        self.points[middle] = m
        if all(finite := list(map(is_finite, (p, m, q)))):
            is_rough = self.distance(m, tuple((x + y) / 2 for x, y in zip(p, q, strict=True))) > _SMOOTH
        else:
            is_rough = any(finite)
        return [(a, middle), (middle, b)] if is_rough else []

    def _look_for_break(self, a: float, b: float) -> None:
        """A step that does not shrink with its interval is a jump."""
        for _ in range(24):
            if (gap := self._gap(a, b)) < _JUMP or not a < (middle := (a + b) / 2) < b:
                return
            self.points[middle] = self.path(middle)
            a, b = max((a, middle), (middle, b), key=lambda ends: self._gap(*ends))
        if gap < math.inf and self._gap(a, b) > 0.95 * gap:
            self.points[(a + b) / 2] = self.nothing

    def break_at_poles(self, axis: int) -> bool:
        """Whether the coordinate grows without bound somewhere."""
        times, (low, high) = sorted(self.points), self.usual[axis]

        def height(point: Point) -> float:
            return abs(point[axis] - (low + high) / 2) if is_finite(point) else -1

        heights = [-1.0, *(height(self.points[t]) for t in times), -1.0]
        peaks = [n for n in range(len(times)) if heights[n + 1] > max(heights[n], heights[n + 2], 3 * (high - low))]
        found = False
        for n in peaks[:_MOST_SEARCHES]:
            t, top = times[n], heights[n + 1]
            width = max(t - times[max(n - 1, 0)], times[min(n + 1, len(times) - 1)] - t)
            for _ in range(12):
                width /= 2
                near = [s for s in (t - width, t + width) if times[0] <= s <= times[-1]]
                top, t = max((top, t), *[(height(self.path(s)), s) for s in near])
            # Close to a pole the height still falls steeply with the distance, and at a mere peak it does not.
            step = max(width * 256, (times[-1] - times[0]) * 1e-9)
            beside = max(height(self.path(s)) for s in (t - step, t + step) if times[0] <= s <= times[-1])
            if 0 <= beside < top / 2:
                self.points[t], found = self.nothing, True
        return found


def curve(path: Path, interval: Interval, count: int, adaptive: bool, style: Options, also: Sequence[float]) -> Shape:
    """Samples the path at `count` times and at those in `also`. If `adaptive`, more are added where it bends."""
    times = spaced(interval, count)
    if not adaptive or style.get("style") == "point":
        return Shape("curves", unbroken(map(path, times)), style)
    # Uneven steps keep a periodic function from looking constant.
    step = times[1] - times[0]
    times[1:-1] = [t + 0.3 * step * math.sin(n * n) for n, t in enumerate(times[1:-1])]
    tracer = _Tracer(path, sorted({*times, *also}))
    if not tracer.usual:
        return Shape("curves", [], style)
    tracer.refine(max(6000, 4 * count))
    unbounded = [axis for axis in range(len(tracer.usual)) if tracer.break_at_poles(axis)]
    rows = unbroken(tracer.points[t] for t in sorted(tracer.points))
    focus = {axis: _focus([p[axis] for row in rows for p in row], tracer.usual[axis]) for axis in unbounded if rows}
    return Shape("curves", rows, style, focus)


def _is_torn(path: Path, p: Point, q: Point, size: float) -> bool:
    """Whether the path from p at 0 to q at 1 has a step of this size that bisection does not shrink."""
    a, b = 0.0, 1.0
    for _ in range(14):
        if math.dist(p, q) < size:
            return False
        if not is_finite(m := path(middle := (a + b) / 2)):
            return True
        a, b, p, q = (a, middle, p, m) if math.dist(p, m) > math.dist(m, q) else (middle, b, m, q)
    return True


def surface(patch: Callable[[float, float], Point], grid: Sequence[int], style: Options) -> Shape:
    """Over the unit square. Beside a jump or a pole a point is left out, so that no face spans it."""
    us, vs = spaced((0, 1), grid[0]), spaced((0, 1), grid[1])
    rows = [[patch(u, v) for v in vs] for u in us]
    nodes = {(m, n): point for m, row in enumerate(rows) for n, point in enumerate(row) if is_finite(point)}
    edges = [(a, b) for a in nodes for b in ((a[0] + 1, a[1]), (a[0], a[1] + 1)) if b in nodes]
    usual = _usual([point[2] for point in nodes.values()])
    size, has_pole = (usual[1] - usual[0]) / 8, False
    for a, b in edges:
        if abs(nodes[a][2] - nodes[b][2]) > size > 0:

            def along(t: float, a: tuple[int, int] = a, b: tuple[int, int] = b) -> Point:
                return patch(us[a[0]] + t * (us[b[0]] - us[a[0]]), vs[a[1]] + t * (vs[b[1]] - vs[a[1]]))[2:]

            if _is_torn(along, nodes[a][2:], nodes[b][2:], size):
                m, n = max(a, b, key=lambda node: abs(nodes[node][2]))
                rows[m][n] = (math.nan,) * 3
                has_pole = has_pole or abs(nodes[m, n][2]) > 100 * size
    heights = [point[2] for point in nodes.values()]
    return Shape("mesh", rows, style, {2: _focus(heights, usual)} if has_pole else None)
