"""Sums that telescope, and limits that a Laurent series decides."""

from __future__ import annotations

from collections import defaultdict

from qlang.builtins.calculus._primitives import split_constant
from qlang.builtins.calculus._waves import line_of
from qlang.builtins.calculus.parts import depends_on, is_rational_in, unknowns_of
from qlang.builtins.functions.series import series_at
from qlang.builtins.functions.table import sign_of
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.arithmetic import add, add_all, divide, multiply, multiply_all, power, subtract
from qlang.terms.arithmetic.expansion import normal
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Range
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import INFINITY, RATIONALS, UNDEFINED, Function, Power, Product, Value, inert, names_of, symbol

_WIDEST_SHIFT = 200
_MEROMORPHIC = {name + h for name in ("sin", "cos", "tan", "cot", "sec", "csc") for h in ("", "h")}
_MEROMORPHIC |= {"exp", "GAMMA", "Psi", "factorial", "erf", "erfc", "Si"}


def telescoped(session: Session, f: Value, k: Value, span: Range) -> Value | None:
    """The sum of a rational function whose partial fractions cancel, and which has no pole from the first term on."""
    if type(span.left) is not int or not is_rational_in(f, k) or contains_float(f):
        return None
    if span.right is not INFINITY and INFINITY in names_of(span.right):
        return None
    # Terms c/(k + shift)^n can cancel only where their shifts differ by integers.
    classes: dict[tuple[Value, Value], dict[Value, Value]] = defaultdict(dict)
    for monomial, coefficient in terms_of(session.call_named("convert", f, symbol("parfrac"), k)).items():
        constant, varying = split_constant(monomial, k)
        if len(factors := factors_of(varying)) != 1:
            return None
        ((base, count),) = factors.items()
        if (
            count > 0
            or not (line := line_of(base, k))
            or type(shift := divide(line.offset, line.slope)) not in RATIONALS
        ):
            return None
        if type(shift) is int and span.left + shift <= 0:
            return None
        members = classes[shift - shift.numerator // shift.denominator, count]
        members[shift] = add(members.get(shift, 0), multiply_all([coefficient, constant, power(line.slope, count)]))
    terms = []
    for (_, count), members in classes.items():
        first = min(members)
        if (width := int(max(members) - first)) > _WIDEST_SHIFT or not is_zero_value(add_all(list(members.values()))):
            return None
        weight: Value = 0
        for shift in (add(first, n) for n in range(width)):
            weight = add(weight, members.get(shift, 0))
            last = 0 if span.right is INFINITY else power(add(span.right, add(shift, 1)), count)
            terms.append(multiply(weight, subtract(power(add(span.left, shift), count), last)))
    return add_all(terms)


def _is_meromorphic(f: Value, x: Value) -> bool:
    for part in subterms(f):
        if type(part) is Function and part.name not in _MEROMORPHIC and depends_on(part, x):
            return False
        if type(part) is Power and type(part.exponent) is not int and (depends_on(part.base, x) or part.base == 0):
            return False
        if type(part) is Product and any(type(n) is not int and depends_on(b, x) for b, n in part.factors.items()):
            return False
    return True


def laurent_limit(session: Session, f: Value, x: Value, point: Value, sides: str) -> Value | None:
    is_endless = INFINITY in names_of(point)
    if contains_float((f, point)) or INFINITY in names_of(f) or not _is_meromorphic(f, x):
        return None
    if is_endless and point is not INFINITY:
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
    if is_endless or order % 2 == 0 or sides == "+":
        return multiply(sign, INFINITY)
    return multiply(-sign, INFINITY) if sides == "-" else UNDEFINED
