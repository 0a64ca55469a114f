"""Inequalities and extrema in one real variable, found from the zeros and singularities that divide the line."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import combinations, pairwise
from typing import NamedTuple

from qlang.runtime import logic
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import coefficients_in, depends_on, unknowns_of
from qlang.symbolic.mapping import exact
from qlang.symbolic.simplify.deciding import is_not_real, verdict
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver, formulas_of, with_real_moduli
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Less, LessEqual, List, Range, Relation, Set, Unequal
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import FAIL, INFINITY, TRUE, Compound, Function, Power, Product, Value, is_call, symbol

MINUS_INFINITY = arithmetic.negate(INFINITY)


class Interval(NamedTuple):
    """A real interval or a single point, and whether each end belongs to it."""

    low: Value
    high: Value
    has_low: bool
    has_high: bool


def order_of(a: Value, b: Value) -> int:
    """The sign of a - b. An error if it cannot be decided."""
    sign = logic.compare(a, b)
    if sign is None and not is_zero_value(arithmetic.subtract(a, b)):
        raise not_implemented("ordering %1 and %2", a, b)
    return sign or 0


def _breaks(value: Value, x: Value) -> list[Value]:
    """Terms that are zero wherever the value stops being smooth or real."""
    found = []
    for part in subterms(value):
        if type(part) in (Power, Product):
            found += [base for base, count in factors_of(part).items() if type(count) is not int or count < 0]
            if type(part) is Power and part in factors_of(part):
                if depends_on(part.exponent, x) and floats.is_constant(part.base) and floats.real_sign(part.base) != 1:
                    raise not_implemented("following %1 along the real line", part)
                found.append(part.base)
        elif is_call(part, "max", "min"):
            found += [arithmetic.subtract(a, b) for a, b in combinations(part.arguments, 2)]
        elif is_call(part, "piecewise"):
            conditions = [c for c in subterms(part.arguments[:-1:2]) if isinstance(c, Relation)]
            found += [arithmetic.subtract(c.left, c.right) for c in conditions]
        elif type(part) is Function and depends_on(part, x) and not has_trait(part, "smooth"):
            if part.name != "ln" and not formulas_of(part):
                raise not_implemented("following %1 along the real line", part)
            found.append(part.arguments[0])
    return [part for part in found if depends_on(part, x)]


def _branching(value: Value) -> Iterator[Value]:
    """The radicals and logarithms in the value, except inside a piecewise, whose branch may not apply."""
    if is_call(value, "ln") or (type(value) is Power and type(value.exponent) is not int):
        yield value
    if type(value) is Product:
        yield from (arithmetic.power(*item) for item in value.factors.items() if type(item[1]) is not int)
    if isinstance(value, Compound) and not is_call(value, "piecewise", "RootOf"):
        for child in value.children():
            yield from _branching(child)


def _leaves_reals(session: Session, value: Value, x: Value, point: Value) -> bool:
    """Whether the value, or a root or logarithm in it, is not real at the point."""
    parts = [value, *[part for part in _branching(value) if depends_on(part, x)]]
    return any(is_not_real(evaluate_at(session, part, {x: point})) for part in parts)


def _real_zeros(session: Session, terms: Sequence[Value], x: Value) -> list[Value]:
    """The distinct real zeros of all the terms, in rising order."""
    solver = Solver(session)
    solver.skips_intervals = True
    roots = dict.fromkeys(root for term in terms for root in solver.values(term, x, repeated=False) if root != x)
    if solver.principal_only:
        raise not_implemented("finding all the real zeros of %1", terms[0])
    real = []
    for root in roots:
        parts = floats.try_float(root)
        if parts is None:
            raise not_implemented("placing %1 on the real line", root)
        if set(terms_of(parts)) <= {1}:
            real.append(root)
    real.sort(key=cmp_to_key(order_of))
    return [root for n, root in enumerate(real) if not n or order_of(real[n - 1], root)]


def _between(low: Value, high: Value) -> Value:
    if low == MINUS_INFINITY:
        return 0 if high is INFINITY else arithmetic.subtract(high, 1)
    return arithmetic.add(low, 1) if high is INFINITY else arithmetic.divide(arithmetic.add(low, high), 2)


def intervals_where(session: Session, relations: Sequence[Relation], x: Value) -> list[Interval]:
    """The intervals and points of the real line on which all the relations hold."""
    relations = [type(r)(*[with_real_moduli(session, side, x) for side in r.children()]) for r in relations]
    compared = [side for r in relations if isinstance(r, Less | LessEqual) for side in r.children()]

    def holds(point: Value) -> bool:
        try:
            if any(is_zero_value(evaluate_at(session, pole, {x: point})) for pole in poles):
                return False
            if any(_leaves_reals(session, side, x, point) for side in compared):
                return False
            statements = [evaluate_at(session, relation, {x: point}) for relation in relations]
        except UnsupportedError:
            raise
        except QlangError:
            return False
        gaps = [arithmetic.subtract(s.left, s.right) for s in statements]
        snapped = [type(s)(0, 0) if is_zero_value(gap) else s for s, gap in zip(statements, gaps, strict=True)]
        if (found := verdict(session, List(snapped))) is FAIL:
            raise not_implemented("deciding %1", List(statements))
        return found is TRUE

    gaps = [arithmetic.subtract(relation.left, relation.right) for relation in relations]
    # What cancels between the sides still limits where they are defined.
    sides = [side for relation in relations for side in relation.children()]
    parts = list(subterms(tuple(sides)))
    poles = [part.arguments[0] for part in parts if is_call(part, "ln")]
    poles += [base for part in parts if type(part) in (Power, Product) for base, n in factors_of(part).items() if n < 0]
    points = _real_zeros(session, [*gaps, *[part for side in sides for part in _breaks(side, x)]], x)
    cells = []
    for low, high in pairwise([MINUS_INFINITY, *points, INFINITY]):
        cells += [Interval(low, high, False, False)] * holds(_between(low, high))
        cells += [Interval(high, high, True, True)] * (high is not INFINITY and holds(high))
    joined: list[Interval] = []
    for cell in cells:
        if joined and joined[-1].high == cell.low and (joined[-1].has_high or cell.has_low):
            joined[-1] = joined[-1]._replace(high=cell.high, has_high=cell.has_high)
        else:
            joined.append(cell)
    return joined


def extremum(session: Session, f: Value, given: Value, location: bool, sign: int) -> Value:
    """The supremum for the sign 1, or the infimum for -1, followed by where it is reached if `location`."""
    names = unknowns_of(f)
    x, span = (given.left, given.right) if type(given) is Equation else (given, Range(MINUS_INFINITY, INFINITY))
    x = names[0] if x is None and names else x
    if names != [x] or type(span) is not Range or unknowns_of(span):
        if not names and not location:
            return f
        raise not_implemented("an extremum with several variables or with parameters")
    inexact, f, span = contains_float((f, span)), with_real_moduli(session, exact(f), x), exact(span)
    if order_of(span.left, span.right) > 0:
        raise QlangError("the range %1 is empty", span)
    if any(is_call(part, "piecewise", "signum") for part in subterms(f)):
        raise not_implemented("an extremum of a function that may jump")
    slope = session.call_named("diff", f, x)
    breaks = _real_zeros(session, _breaks(f, x), x)
    try:
        special = _real_zeros(session, [slope, *_breaks(f, x)], x)
    except UnsupportedError:
        if any(order_of(span.left, point) < 0 < order_of(span.right, point) for point in breaks):
            raise
        from qlang.symbolic.sympy import limits

        special, span = limits.stationary_points(session, f, x, span)
    stops = [span.left, *[p for p in special if order_of(span.left, p) < 0 < order_of(span.right, p)], span.right]
    candidates = []
    for low, high in pairwise(stops):
        inner = _between(low, high)
        if floats.is_real_constant(evaluate_at(session, f, {x: inner})) and not _leaves_reals(session, f, x, inner):
            for end, side in ((low, "right"), (high, "left")):
                value = session.call_named("limit", f, Equation(x, end), symbol(side))
                candidates.append((end, simplified(session, value)))
    if not candidates:
        raise QlangError("%1 has no real values there", f)
    best = max((value for _, value in candidates), key=cmp_to_key(lambda a, b: sign * order_of(a, b)))
    places = Set(List([Set([Equation(x, end)]), best]) for end, value in candidates if not order_of(value, best))
    result = List([best, places] if location else [best])
    return (session.call_named("evalf", result) if inexact else result).items


def solve_inequalities(session: Session, relations: Sequence[Relation], unknowns: Sequence[Value]) -> list[Interval]:
    """The intervals of one unknown on which the relations hold. Parameters may occur only in a single linear one."""
    if len(unknowns) != 1:
        raise not_implemented("solving inequalities in several unknowns")
    (x,) = unknowns
    if unknowns_of(tuple(relations)) in ([x], []):
        return intervals_where(session, relations, x)
    relation = relations[0]
    line = coefficients_in(arithmetic.subtract(relation.right, relation.left), x) or {}
    if len(relations) > 1 or max(line, default=0) != 1 or not (sign := assumptions.assumed_sign(line[1])):
        raise not_implemented("solving inequalities with parameters")
    end = expansion.normal(arithmetic.divide(arithmetic.negate(line.get(0, 0)), line[1]))
    closed = type(relation) is LessEqual
    below, above = Interval(MINUS_INFINITY, end, False, closed), Interval(end, INFINITY, closed, False)
    return [below, above] if type(relation) is Unequal else [above if sign > 0 else below]


def integers_where(session: Session, relations: Sequence[Value]) -> Value:
    """Each integer that meets the relations, as {x = n}."""
    names = unknowns_of(tuple(relations))
    if len(names) != 1:
        raise not_implemented("solving inequalities in integers, unless there is one unknown,")
    given = [exact(item if isinstance(item, Relation) else Equation(item, 0)) for item in relations]
    found: list[int] = []
    for low, high, has_low, has_high in intervals_where(session, given, names[0]):
        if low == MINUS_INFINITY or high is INFINITY:
            raise not_implemented("listing infinitely many integers", hint="solve gives the ranges")
        first, last = session.call_named("ceil", low), session.call_named("floor", high)
        check_size("entries", last - first)
        found += range(first + (first == low and not has_low), last + (last != high or has_high))
    return tuple(Set([Equation(names[0], n)]) for n in found)
