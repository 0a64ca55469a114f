"""Every solution of an equation in periodic functions, as families in whole numbers _Z1, _Z2, ...."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, product

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.real_line import Interval
from qlang.terms.arithmetic import add, divide, multiply, multiply_all, negate, subtract
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.numeric import floats
from qlang.terms.values import (
    INFINITY,
    PI,
    RATIONALS,
    REAL,
    Function,
    I,
    Power,
    Symbol,
    Value,
    names_of,
    symbol,
    visible_field_of,
)

# The functions f with f(Pi - t) = f(t), with f(-t) = f(t), and with the period Pi. The hyperbolic ones have I*Pi.
_LIKE_SINE, _LIKE_COSINE, _LIKE_TANGENT = ("sin", "csc"), ("cos", "sec"), ("tan", "cot")
_SAMPLES = (0, 1, -1, 2, -2, 3)


class PeriodicSolver(Solver):
    """With `real`, the imaginary periods of real arguments are left out."""

    def __init__(self, session: Session, in_radicals: bool = True, real: bool = False, joins: bool = False) -> None:
        super().__init__(session, in_radicals)
        self.real = real
        self.counters: list[Value] = []
        # Names that are 0 or 1, and so join two families, if `joins` allows that.
        self.switches: list[Value] = []
        self.joins = joins

    def _turns(self, period: Value) -> Value:
        self.counters.append(counter := Symbol("_Z0"))
        return multiply(period, counter)

    def repeated(self, angle: Value) -> Value:
        return add(angle, self._turns(multiply(2, PI)))

    def on_circle(self, angle: Value, polynomial: Value, x: Value) -> list[Value]:
        """The families of one polynomial share their names."""
        counters, switches = len(self.counters), len(self.switches)
        roots = super().on_circle(angle, polynomial, x)
        for names in (self.counters[counters:], self.switches[switches:]):
            if names and all(len(names_of(root) & set(names)) <= 1 for root in roots):
                roots = [renamed(root, dict.fromkeys(names, names[0])) for root in roots]
        return roots

    def inverted(self, kernel: Value, level: Value, x: Value) -> list[tuple[Value, Value]] | None:
        before, steps = self.principal_only, super().inverted(kernel, level, x)
        self.principal_only = before
        if not steps:
            return steps
        inside, first = steps[0]
        if type(kernel) is Power and inside == kernel.base:
            self.principal_only |= type(kernel.exponent) not in RATIONALS
            return steps
        name = kernel.name if type(kernel) is Function else "exp"
        scale = self.session.call_named("ln", kernel.base) if type(kernel) is Power else 1
        stays_real = self.real and visible_field_of((inside, scale)) == REAL
        if name == "exp" and not stays_real:
            return [(inside, add(first, self._turns(divide(multiply_all([2, PI, I]), scale))))]
        circular = name.removesuffix("h")
        if circular not in (*_LIKE_SINE, *_LIKE_COSINE, *_LIKE_TANGENT):
            return steps
        half_turn = PI if name == circular else multiply(I, PI)
        if circular in _LIKE_TANGENT or level == 0:
            starts, period = [first], half_turn
        else:
            mirrored = subtract(half_turn, first) if circular in _LIKE_SINE else negate(first)
            period = multiply(2, half_turn)
            starts = [first] if type(divide(subtract(first, mirrored), period)) is int else [first, mirrored]
        if self.joins and len(starts) == 2:
            self.switches.append(switch := Symbol("_B0"))
            starts = [add(first, multiply(subtract(starts[1], first), switch))]
        turns = 0 if stays_real and name != circular else self._turns(period)
        return [(inside, add(start, turns)) for start in starts]

    def satisfies(self, zeros: Sequence[Value], solution: dict[Value, Value]) -> bool:
        counters = [n for n in self.counters + self.switches if depends_on(tuple(solution.values()), n)]
        if not counters or self.real:
            return super().satisfies(zeros, solution)
        verdicts = set()
        for numbers in product(*[(0, 1) if n in self.switches else _SAMPLES for n in counters]):
            place = dict(zip(counters, numbers, strict=True))
            verdicts.add(super().satisfies([evaluate_at(self.session, z, solution) for z in zeros], place))
        if len(verdicts) > 1:
            raise not_implemented("a family of solutions with exceptions")
        return verdicts.pop()

    def require_all(self, problem: Value) -> None:
        if self.principal_only:
            raise not_implemented("finding all the solutions of %1", problem)

    def named(self, result: Value) -> Value:
        """With the counters as new global names that are assumed to be integers."""
        names: dict[Value, Value] = {}
        for letter, family in (("Z", self.counters), ("B", self.switches)):
            for counter in family:
                if counter in names_of(result):
                    name = next(name for n in count(1) if self.session.lookup(name := symbol(f"_{letter}{n}")) is None)
                    names[counter] = whole = AssumedName(name.name, name)
                    whole.properties.update(("integer", "rational", "real"))
                    if letter == "B":
                        whole.inequalities.update({whole: False, subtract(1, whole): False})
                    self.session.assign(name, whole)
        return renamed(result, names)

    def members(self, family: Value, intervals: Sequence[Interval]) -> list[Value]:
        """The real members that lie in the intervals, and perhaps their neighbours."""
        if not (names := unknowns_of(family)):
            return [family] if floats.is_real_constant(family) else []
        line = coefficients_in(family, names[0]) if len(names) == 1 and names[0] in self.counters else None
        ends = tuple(end for interval in intervals for end in (interval.low, interval.high))
        if not line or max(line) != 1 or not floats.is_real_constant(line[1]) or INFINITY in names_of(ends):
            raise not_implemented("listing the solutions %1 that meet these conditions", family)
        if not ends or not floats.is_real_constant(start := line.get(0, 0)):
            return []
        turns = [self.session.call_named("floor", divide(subtract(end, start), line[1])) for end in ends]
        check_size("entries", max(turns) - min(turns))
        return [add(start, multiply(n, line[1])) for n in range(min(turns), max(turns) + 1)]
