"""Searching for one zero of a function or a system, by bracketing and by Newton's method."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import acb, acb_mat, arb, ctx

from qlang.symbolic.numerics.sampling import Sampler, wanted_bits

Point = list[acb]
# The lower left and upper right corners. A real interval has no height.
Box = tuple[acb, acb]

_RANDOM_STARTS = 60
_NEWTON_STEPS = 120
# At a multiple zero a step gains only about a bit.
_POLISHING_STEPS = 1000
_FARTHEST = 1e40
_SCAN_BITS = 96


def _size(values: Sequence[acb]) -> arb:
    return sum([abs(z.mid()) for z in values], arb()).mid()


def contains(box: Box, z: acb) -> bool:
    """Whether the point lies in the box, up to rounding at Digits."""
    slack = abs(z).mid() * arb(2) ** -wanted_bits()
    sides = ((box[0].real, z.real, box[1].real), (box[0].imag, z.imag, box[1].imag))
    return not any(x.mid() + slack < low or x.mid() - slack > high for low, x, high in sides)


def is_near(a: Sequence[acb], b: Sequence[acb]) -> bool:
    """Equal but for the last two digits."""
    return not _size([x - y for x, y in zip(a, b, strict=True)]) > _size(a) * arb(2) ** (16 - wanted_bits())


def _within(low: arb, high: arb, share: float, reach: float) -> arb:
    if low.is_finite() and high.is_finite():
        return (low + (high - low) * share).mid()
    if low.is_finite() or high.is_finite():
        return (low + share * reach if low.is_finite() else high - share * reach).mid()
    return arb((2 * share - 1) * reach)


class Search:
    """Looks for one common zero of the functions, with each unknown in its box."""

    def __init__(self, functions: Sequence[Sampler], boxes: Sequence[Box], is_complex: bool) -> None:
        self.functions = functions
        self.boxes = boxes
        self.is_complex = is_complex
        self.tolerance = arb(2) ** -(wanted_bits() + 4)

    def _values(self, point: Point) -> Point | None:
        values = [function(*point) for function in self.functions]
        if not all(z.is_finite() and (self.is_complex or z.imag.contains(0)) for z in values):
            return None
        return [z.mid() if self.is_complex else acb(z.real.mid()) for z in values]

    def _real_value(self, x: arb) -> arb | None:
        return None if (values := self._values([acb(x)])) is None else values[0].real

    def _rough_value(self, x: arb) -> arb | None:
        """A real value that is certainly not zero, if few bits suffice for that."""
        if not self.functions[0].is_enclosed:
            return None
        with ctx.workprec(_SCAN_BITS):
            z = self.functions[0](acb(x))
        is_certain = self.functions[0].is_enclosed and z.imag.is_zero() and z.real.rel_accuracy_bits() > 30
        return z.real.mid() if is_certain and z.is_finite() and not z.is_zero() else None

    def candidates(self, start: Sequence[acb | None]) -> Iterator[Point]:
        """Zeros, each checked by its residual, from the likeliest start on."""
        generator = random.Random(0)
        if any(z is not None for z in start):
            yield from self._newton(self._start(start, generator, 1.0))
        if len(self.boxes) == 1 and not self.is_complex:
            yield from self._scan(start[0])
        for attempt in range(_RANDOM_STARTS):
            yield from self._newton(self._start([None] * len(start), generator, 2 * 4.0 ** (attempt % 12 // 3)))

    def _start(self, given: Sequence[acb | None], generator: random.Random, reach: float) -> Point:
        def anywhere(low: acb, high: acb) -> acb:
            across = _within(low.real, high.real, generator.random(), reach)
            return acb(across, _within(low.imag, high.imag, generator.random(), reach))

        return [anywhere(*box) if z is None else z.mid() for z, box in zip(given, self.boxes, strict=True)]

    def _grid(self, centre: acb | None) -> list[arb]:
        low, high = (corner.real for corner in self.boxes[0])
        if low.is_finite() and high.is_finite():
            return [(low + (high - low) * n / 256).mid() for n in range(257)]
        origin = centre.real if centre is not None else low if low.is_finite() else high if high.is_finite() else arb()
        steps = (
            [10.0**-n for n in range(30, 1, -2)] + [n / 8 for n in range(1, 81)] + [10 * 1.25**n for n in range(1, 60)]
        )
        steps += [10.0**n for n in range(7, 40)]
        points = [(origin + step).mid() for step in (*[-step for step in reversed(steps)], 0, *steps)]
        return [x for x in points if low <= x <= high]

    def _scan(self, centre: acb | None) -> Iterator[Point]:
        grid, origin = self._grid(centre), arb() if centre is None else centre.real
        known: dict[int, arb | None] = {}
        for cell in sorted(
            pairwise(range(len(grid))), key=lambda c: (float(abs(grid[c[0]] + grid[c[1]] - 2 * origin)), -c[0])
        ):
            for n in sorted(cell, key=lambda n: float(abs(grid[n] - origin))):
                if n not in known:
                    rough = self._rough_value(grid[n])
                    known[n] = self._real_value(grid[n]) if rough is None else rough
                    if rough is None and self._is_exact_zero([acb(grid[n])]):
                        yield [acb(grid[n])]
            below, above = (known[n] for n in cell)
            if below is not None and above is not None and below * above < 0:
                yield from self._bisect(grid[cell[0]], grid[cell[1]], below, above)

    def _is_exact_zero(self, point: Point) -> bool:
        """A float that has merely underflowed or cancelled is 0 beside the point as well."""
        if not all(function(*point).is_zero() for function in self.functions):
            return False
        beside = [function(*[z + (abs(z) + 1) / 1000 for z in point]) for function in self.functions]
        return all(f.is_enclosed for f in self.functions) or not all(z.is_zero() for z in beside)

    def _bisect(self, low: arb, high: arb, below: arb, above: arb) -> Iterator[Point]:
        """Ridders' method. A pole or a jump changes sign too, but its residual does not shrink."""
        first = abs(below) + abs(above)
        for _ in range(8 * wanted_bits()):
            middle = ((low + high) / 2).mid()
            if (value := self._real_value(middle)) is None:
                return
            guess = (middle + (middle - low) * below.sgn() * value / (value * value - below * above).sqrt()).mid()
            step = self.tolerance * abs(guess) / 4
            for x in (middle, guess, (guess - step).mid(), (guess + step).mid()):
                if not low < x < high or (y := value if x is middle else self._real_value(x)) is None:
                    continue
                if y.is_zero():
                    yield [acb(x)]
                    return
                low, below, high, above = (x, y, high, above) if y * below > 0 else (low, below, x, y)
            if high - low < self.tolerance * abs(low):
                if abs(below) + abs(above) < first * self.tolerance.root(4):
                    yield [acb(low)]
                return

    def _step(self, point: Point, values: Point, reach: arb) -> Point | None:
        columns = []
        for n, z in enumerate(point):
            is_precise = all(function.is_enclosed for function in self.functions)
            h = (reach * self.tolerance if is_precise else (abs(z) + reach) * self.tolerance.sqrt()).mid()
            if (moved := self._values([*point[:n], (z + h).mid(), *point[n + 1 :]])) is None:
                return None
            columns.append([((a - b) / h).mid() for a, b in zip(moved, values, strict=True)])
        try:
            step = acb_mat(columns).transpose().solve(acb_mat([[z] for z in values]))
        except ZeroDivisionError:
            return None
        return [z.mid() if self.is_complex else acb(z.real.mid()) for z in step.entries()]

    def _newton(self, point: Point) -> Iterator[Point]:
        if (values := self._values(point)) is None:
            return
        first, reach = _size(values), _size(point) + 1
        for count in range(_NEWTON_STEPS + 3 * wanted_bits()):
            if _size(values).is_zero() and self._is_exact_zero(point):
                break
            if (step := self._step(point, values, reach)) is None or not _size(point) < _FARTHEST:
                return
            reach = _size(step)
            if reach <= self.tolerance * _size(point) and (
                count == 0 or _size(values) < first * self.tolerance.root(4) or count < 4
            ):
                if not self._is_verified(point, values):
                    return
                point = [(z - dz).mid() for z, dz in zip(point, step, strict=True)]
                break
            if _size(point) < self.tolerance and self._is_exact_zero(origin := [acb()] * len(point)):
                point = origin
                break
            for halvings in range(12):
                trial = [(z - dz / 2**halvings).mid() for z, dz in zip(point, step, strict=True)]
                if (found := self._values(trial)) is not None and _size(found) < _size(values):
                    point, values = trial, found
                    break
            else:
                return
        else:
            return
        yield self._polished(point) or self._tidied(point)

    def _is_verified(self, point: Point, values: Point) -> bool:
        """The residual is far smaller here than a little way off. Newton's steps are short near a pole as well."""
        distance = self.tolerance.root(3)
        beside = [
            self._values([z + (abs(z) + _size(point)) * distance * sign / (n + 2) for n, z in enumerate(point)])
            for sign in (1, -1)
        ]
        return any(other is not None and _size(values) < _size(other) * distance for other in beside)

    def _polished(self, point: Point) -> Point | None:
        """More steps, for the digits of a part that is far smaller than the point. None if they do not converge."""
        parts = [part for z in point for part in (z.real, z.imag)[: 1 + self.is_complex]]
        if all(abs(part) * 16 >= _size(point) for part in parts) or not all(f.is_enclosed for f in self.functions):
            return None
        error, last = _size(point) * arb(2) ** -ctx.prec, _size(point)
        with ctx.workprec(3 * ctx.prec):
            for _ in range(_POLISHING_STEPS):
                if (values := self._values(point)) is None or (step := self._step(point, values, error)) is None:
                    return None
                point = [(z - dz).mid() for z, dz in zip(point, step, strict=True)]
                if _size(step) < error:
                    noise = error / self.tolerance
                    return [acb(*[arb() if abs(part) < noise else part for part in (z.real, z.imag)]) for z in point]
                if not last > (last := _size(step)):
                    return None
        return None

    def _tidied(self, point: Point) -> Point:
        """With 0 for each part that is negligible, unless that makes the residual worse."""
        noise = _size(point) * self.tolerance
        tidy = [acb(*[arb() if abs(part) < noise else part for part in (z.real, z.imag)]) for z in point]
        before, after = self._values(point), self._values(tidy)
        return (
            tidy if before is None or (after is not None and _size(after) <= 16 * _size(before) + noise**2) else point
        )
