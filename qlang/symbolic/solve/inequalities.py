"""The solutions of inequalities in one unknown, as ranges or as relations."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.inspection import coefficients_in, unknowns_of
from qlang.symbolic.mapping import exact
from qlang.symbolic.solve.real_line import MINUS_INFINITY, Stretch, where_true
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, expansion
from qlang.terms.nonalgebraic import Equation, Less, LessEqual, Relation, Set, Unequal
from qlang.terms.values import INFINITY, Value, inert


def as_range(stretch: Stretch, x: Value) -> Value:
    if stretch.low == stretch.high:
        return stretch.low
    if (stretch.low, stretch.high) == (MINUS_INFINITY, INFINITY):
        return x
    ends = ((stretch.low, stretch.has_low), (stretch.high, stretch.has_high))
    return inert(
        "RealRange", *[e if closed or e in (INFINITY, MINUS_INFINITY) else inert("Open", e) for e, closed in ends]
    )


def as_relations(stretch: Stretch, x: Value) -> list[Value]:
    if stretch.low == stretch.high:
        return [Equation(x, stretch.low)]
    found: list[Value] = []
    if stretch.low != MINUS_INFINITY:
        found.append((LessEqual if stretch.has_low else Less)(stretch.low, x))
    if stretch.high is not INFINITY:
        found.append((LessEqual if stretch.has_high else Less)(x, stretch.high))
    return found or [Equation(x, x)]


def stretches_where(session: Session, relations: Sequence[Relation], unknowns: Sequence[Value]) -> list[Stretch]:
    if len(unknowns) != 1:
        raise not_implemented("solving inequalities in several unknowns")
    (x,) = unknowns
    if unknowns_of(tuple(relations)) in ([x], []):
        return where_true(session, relations, x)
    relation = relations[0]
    line = coefficients_in(arithmetic.subtract(relation.right, relation.left), x) or {}
    if len(relations) > 1 or max(line, default=0) != 1 or not (sign := assumptions.assumed_sign(line[1])):
        raise not_implemented("solving inequalities with parameters")
    end, closed = (
        expansion.normal(arithmetic.divide(arithmetic.negate(line.get(0, 0)), line[1])),
        type(relation) is LessEqual,
    )
    below, above = Stretch(MINUS_INFINITY, end, False, closed), Stretch(end, INFINITY, closed, False)
    return [below, above] if type(relation) is Unequal else [above if sign > 0 else below]


def integers_where(session: Session, relations: Sequence[Value]) -> Value:
    """Each integer that meets the relations, as {x = n}."""
    names = unknowns_of(tuple(relations))
    if len(names) != 1:
        raise not_implemented("solving inequalities in integers, unless there is one unknown,")
    given = [exact(item if isinstance(item, Relation) else Equation(item, 0)) for item in relations]
    found: list[int] = []
    for low, high, has_low, has_high in where_true(session, given, names[0]):
        if low == MINUS_INFINITY or high is INFINITY:
            raise not_implemented("listing infinitely many integers", hint="solve gives the ranges")
        first, last = session.call_named("ceil", low), session.call_named("floor", high)
        check_size("entries", last - first)
        found += range(first + (first == low and not has_low), last + (last != high or has_high))
    return tuple(Set([Equation(names[0], n)]) for n in found)
