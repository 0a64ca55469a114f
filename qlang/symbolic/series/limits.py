"""Limits that a Laurent series decides."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.functions.table import sign_of
from qlang.symbolic.inspection import depends_on, unknowns_of
from qlang.symbolic.series.expansions import series_at
from qlang.terms.arithmetic import multiply
from qlang.terms.arithmetic.expansion import normal
from qlang.terms.arithmetic.series import Series
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import INFINITY, UNDEFINED, Function, Power, Product, Value, inert, names_of


def _is_meromorphic(f: Value, x: Value) -> bool:
    for part in subterms(f):
        if type(part) is Function and not has_trait(part, "meromorphic") and depends_on(part, x):
            return False
        if type(part) is Power and type(part.exponent) is not int and (depends_on(part.base, x) or part.base == 0):
            return False
        if type(part) is Product and any(type(n) is not int and depends_on(b, x) for b, n in part.factors.items()):
            return False
    return True


def laurent_limit(session: Session, f: Value, x: Value, point: Value, sides: str) -> Value | None:
    """The limit of a meromorphic f, from its leading term. None if that does not decide it."""
    at_infinity = INFINITY in names_of(point)
    if contains_float((f, point)) or INFINITY in names_of(f) or not _is_meromorphic(f, x):
        return None
    if at_infinity and point is not INFINITY:
        return None
    try:
        first = series_at(session, inert("leadterm", f), x, point, 3)
    except QlangError:
        return None
    if type(first) is not Series or len(first.terms) != 1:
        return None
    ((order, coefficient),) = first.terms.items()
    if type(order) is not int or depends_on(coefficient, x):
        return None
    if order >= 0:
        return 0 if order else normal(coefficient) if unknowns_of(coefficient) else coefficient
    if not (sign := sign_of(coefficient)):
        return None
    if at_infinity or order % 2 == 0 or sides == "+":
        return multiply(sign, INFINITY)
    return multiply(-sign, INFINITY) if sides == "-" else UNDEFINED
