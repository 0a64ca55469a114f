"""Rational quaternions into and out of the language."""

from qlang.algebra.rings.quaternion import Quaternion
from qlang.terms.arithmetic.components import components
from qlang.terms.nonalgebraic import List
from qlang.terms.values import FAIL, FALSE, TRUE
from tests.harness import interpreter

UNITS = [Quaternion(*[int(m == n) for m in range(4)]) for n in range(4)]


def small_quaternion(rng, bound=4):
    """Never zero."""
    return Quaternion(*[rng.randint(-bound, bound) for _ in range(4)]) or UNITS[2]


def source(value):
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(source, value))}]"
    return repr(value)


def evaluated(code):
    return _converted(interpreter().evaluate(code))


def _converted(value):
    if isinstance(value, List | tuple):
        return [_converted(item) for item in getattr(value, "items", value)]
    if value in (TRUE, FALSE, FAIL):
        return None if value is FAIL else value is TRUE
    return Quaternion(*components(value))
