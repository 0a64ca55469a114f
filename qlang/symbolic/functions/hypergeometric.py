"""Exact values of hypergeom. It has no record, because its first two arguments are lists."""

from __future__ import annotations

from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.functions.gamma import is_nonpositive_integer
from qlang.symbolic.functions.table import call
from qlang.terms.arithmetic import add, add_all, divide, multiply_all, negate, power, subtract
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float
from qlang.terms.values import RATIONALS, Value, has_j_or_k, inert


def hypergeometric(upper: List, lower: List, z: Value) -> Value:
    """A polynomial if the series ends; otherwise the call, with equal upper and lower parameters cancelled."""
    if has_j_or_k((upper, lower, z)):
        raise not_implemented("hypergeom of a value with a j or k part")
    above, below = list(upper.items), list(lower.items)
    if ends := [-a for a in above if is_nonpositive_integer(a)]:
        check_size("terms", min(ends))
        if RATIONALS.issuperset(map(type, (*above, *below, z))) and z != 0:
            check_size("bits in a polynomial", min(ends) ** 2 // 2)
        terms: list[Value] = [1]
        for n in range(min(ends)):
            ratio = divide(multiply_all([add(a, n) for a in above]), multiply_all([add(b, n) for b in (1, *below)]))
            terms.append(multiply_all([terms[-1], ratio, z]))
        return add_all(terms)
    if any(map(is_nonpositive_integer, below)):
        raise QlangError("the series has a zero denominator, since a lower parameter is 0 or a negative integer")
    for item in upper.items:
        if item in below:
            above.remove(item)
            below.remove(item)
    if z == 0:
        return 1
    if not below and len(above) < 2:
        return power(subtract(1, z), negate(above[0])) if above else call("exp", z)
    result = inert("hypergeom", List(above), List(below), z)
    inexact = contains_float(result)
    return number if inexact and (number := floats.try_float(result)) is not None else result
