"""Spot checks of SymPy's limits, against the values on the way to the point."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise, product

import sympy
from flint import acb, ctx

from qlang.support.errors import QlangError
from qlang.symbolic.sympy.bridge import GIVING_UP, Bridge, Expr
from qlang.symbolic.sympy.quadrature_checks import WIDE_SCALES, parameter_points
from qlang.terms.numeric import balls
from qlang.terms.values import Name, Value

_BITS = 1024
# Each step is the square of the last, so a power of the step is told from a logarithm of it.
_STEP_BITS = (20, 40, 80, 160, 320)
_PHASES = 24
_SIGNS = {sympy.oo: sympy.S.One, -sympy.oo: -sympy.S.One}
_INFINITIES = tuple(_SIGNS)
_WITH_POLES = (sympy.tan, sympy.sec, sympy.cot, sympy.csc)
_NO_VALUE = (*GIVING_UP, QlangError, balls.NotNumeric)

Sample = dict[Value, acb]


class Approach:
    """How x tends to a point: x is `nearby`, an expression in `step`, which falls to 0."""

    def __init__(self, bridge: Bridge, x: Expr, nearby: Expr, step: Expr, parameters: set[Expr]) -> None:
        self.bridge, self.x, self.nearby, self.step = bridge, x, nearby, step
        self.names = {name for name in parameters if isinstance(bridge.term(name), Name)}

    def refutes(self, f: Expr, claimed: Expr) -> bool:
        """Whether f is seen to go elsewhere, at some sample of the parameters."""
        with ctx.workprec(_BITS):
            forms = [f]
            if not isinstance(claimed, sympy.AccumBounds) and (phases := self._phases(f)):
                if any(isinstance(call, _WITH_POLES) for call in phases[0]):
                    return True
                if any(self._has_recurring_zeros(part, phases) for part in _singular_parts(f)):
                    return True
                # A periodic function takes each of its values again and again, so the limit must be the same for each.
                forms += [f.xreplace(phase) for phase in phases[:: _PHASES // 4]]
            return any(self._misses(form, claimed, sample) for form, sample in product(forms, self._samples()))

    def grows_against(self, f: Expr, infinity: Expr) -> bool:
        """Whether f is seen to grow in another direction, at some sample of the parameters."""
        with ctx.workprec(_BITS):
            return any(self._outgrows(self._values(f, sample), infinity, sample) for sample in self._samples())

    def _samples(self) -> Iterator[Sample]:
        for point in parameter_points(self.bridge, self.names, 2 * len(WIDE_SCALES), WIDE_SCALES):
            yield {self.bridge.term(name): self._ball(value, {}) for name, value in point.items()}

    def _ball(self, expr: Expr, sample: Sample) -> acb:
        try:
            return balls.enclose(self.bridge.term(expr), sample)
        except _NO_VALUE:
            return acb("nan")

    def _values(self, f: Expr, sample: Sample) -> list[acb]:
        """Ever nearer to the point, for as long as the precision lasts."""
        values: list[acb] = []
        with suppress(*_NO_VALUE):
            term, x = self.bridge.term(f), self.bridge.term(self.x)
            for bits in _STEP_BITS:
                # An irrational step keeps clear of the jumps of floor and the zeros of sin(Pi*x).
                place = self._ball(self.nearby.subs(self.step, sympy.EulerGamma / 2**bits), sample)
                value = balls.enclose(term, sample | {x: place})
                if not value.rad() < (1 + abs(value.mid())) / 2**100:
                    break
                values.append(value)
        return values

    def _misses(self, f: Expr, claimed: Expr, sample: Sample) -> bool:
        if len(values := self._values(f, sample)) < 3:
            return False
        first, second, last = values[-3:]
        is_range = isinstance(claimed, sympy.AccumBounds)
        if (change := abs(last - second)).contains(0) or change < abs(second - first) / 1000:
            if is_range or claimed.has(*_INFINITIES):
                return True
            return bool(abs(last - self._ball(claimed, sample)) > 100 * change.upper())
        return not is_range and self._outgrows(values, claimed, sample)

    def _outgrows(self, values: list[acb], claimed: Expr, sample: Sample) -> bool:
        """Whether they grow at least like a power of the step, and not towards the claim."""
        growths = [abs(later / value).log() for value, later in pairwise(values[-3:])]
        if len(growths) < 2 or not (growths[0] > 1 and growths[1] > growths[0] * 1.9 and abs(values[-1]) > 10**6):
            return False
        if not claimed.has(*_INFINITIES):
            return bool(self._ball(claimed, sample).is_finite())
        direction = self._ball(claimed.as_independent(*_INFINITIES, as_Add=True)[1].xreplace(_SIGNS), sample)
        return direction.is_zero() or bool(abs(values[-1].sgn() - direction.sgn()) > 0.5)

    def _phases(self, f: Expr) -> list[dict[Expr, Expr]]:
        """Values for the circular functions whose angles are unbounded, at evenly spaced phases."""
        calls = [w for w in sympy.ordered(f.atoms(sympy.sin, sympy.cos, *_WITH_POLES)) if self._is_unbounded(w.args[0])]
        if not calls:
            return []
        phase, leader, frozen = sympy.Dummy(), calls[0].args[0], {}
        for call in calls:
            ratio = sympy.cancel(call.args[0].diff(self.x) / leader.diff(self.x))
            rest = sympy.expand(call.args[0] - ratio * leader)
            frozen[call] = call.func(ratio * phase + rest if ratio.is_Rational else phase)
        angles = [2 * sympy.pi * n / _PHASES for n in range(_PHASES)]
        return [{call: value.subs(phase, angle) for call, value in frozen.items()} for angle in angles]

    def _is_unbounded(self, angle: Expr) -> bool:
        with suppress(*GIVING_UP):
            return bool(sympy.limit(angle.subs(self.x, self.nearby), self.step, 0).has(*_INFINITIES))
        return False

    def _has_recurring_zeros(self, part: Expr, phases: list[dict[Expr, Expr]]) -> bool:
        if not part.has(*phases[0]):
            return False
        sample, signs = next(self._samples(), {}), set()
        for phase in phases:
            for value in self._values(part.xreplace(phase), sample)[-1:]:
                if value.is_zero():
                    return True
                if value.imag.is_zero() and not value.real.contains(0):
                    signs.add(value.real > 0)
        return len(signs) > 1


def _singular_parts(f: Expr) -> list[Expr]:
    """Where one of these is 0, f has a pole or an infinite logarithm."""
    parts = [power.base for power in f.atoms(sympy.Pow) if power.exp.is_negative]
    return [*parts, *[call.args[0] for call in f.atoms(sympy.log)]]
