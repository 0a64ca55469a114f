"""Points on infinite families of solutions."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count, islice

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import unknowns_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.numbers import fraction
from qlang.terms.values import Function, I, J, K, Rational, Symbol, Value, is_call

_PARAMETER = re.compile(r"_t\d+")
# Sampling gives up after this many parameter values that repeat a point or hit a pole.
_SPARE_SAMPLES = 50


def _on_unit_circle(step: int) -> tuple[Rational, ...]:
    """Distinct rational points, which visit the four quadrants in turn."""
    slope = step // 4 + 1
    a, b = fraction(slope**2 - 1, slope**2 + 1), fraction(2 * slope, slope**2 + 1)
    return [(b, a), (-a, b), (-b, -a), (a, -b)][step % 4]


def _directions(family: Function) -> Iterator[Value]:
    for step in count():
        if family.name == "Circle":
            axes, weights = family.arguments[2].items, _on_unit_circle(step)
        else:
            axes, weights = (I, J, K), _on_unit_sphere(step)
        yield arithmetic.add_all([arithmetic.multiply(w, axis) for w, axis in zip(weights, axes, strict=True)])


def _on_unit_sphere(step: int) -> tuple[Rational, ...]:
    """Distinct rational points: first the six on the axes, then six signed cyclic shifts of each further one."""
    level, sign, turn = step // 6, (-1) ** (step // 3), step % 3
    size = level**2 + level + 1
    point = [fraction(sign * part, size) for part in (level + 1, -level, level**2 + level)]
    return tuple(point[n - turn] for n in range(3))


def sample_points(session: Session, item: Value, number: int) -> list[Value]:
    """That many distinct points of a family, or the item alone if it is an isolated solution."""
    sides = [part.right for part in item.items if type(part) is Equation] if isinstance(item, Collection) else [item]
    if family := next((side for side in sides if is_call(side, "Sphere", "Circle")), None):
        centre, radius = session.call_named(family.name, *family.arguments).arguments[:2]
        offsets = (arithmetic.multiply(radius, direction) for direction in islice(_directions(family), number))
        points = dict.fromkeys(expansion.multiply_out(arithmetic.add(centre, offset)) for offset in offsets)
        return [substitute(item, {family: point}) for point in points]
    parameters = [name for name in unknowns_of(item) if type(name) is Symbol and _PARAMETER.fullmatch(name.name)]
    return _sampled(session, item, parameters, number) if parameters else [item]


def _sampled(session: Session, item: Value, parameters: list[Value], number: int) -> list[Value]:
    found: dict[Value, None] = {}
    for step in range(number + _SPARE_SAMPLES):
        if len(found) == number:
            return list(found)
        try:
            found[evaluate_at(session, item, {name: step ** (n + 1) for n, name in enumerate(parameters)})] = None
        except (QlangError, ZeroDivisionError):
            continue
    raise QlangError("cannot find %1 distinct points of the family %2", number, item)
