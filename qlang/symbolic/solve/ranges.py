"""Interval arithmetic on terms, and stationary points under constraints."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.solve.equations import Solution, Solver
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numeric import floats
from qlang.terms.traversal import operands
from qlang.terms.values import (
    Function,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    inert,
    is_call,
    items_of,
    names_of,
    symbol,
)

Ends = tuple[Value, Value]


def _has_interval(value: Value) -> bool:
    return symbol("INTERVAL") in names_of(value)


def _ends(session: Session, value: Value) -> Ends:
    def times(a: Ends, b: Ends) -> Ends:
        corners = [0 if 0 in (p, q) else arithmetic.multiply(p, q) for p in a for q in b]
        return session.call_named("min", *corners), session.call_named("max", *corners)

    if is_call(value, "INTERVAL") and len(value.arguments) == 1 and type(span := value.arguments[0]) is Range:
        return span.left, span.right
    if not _has_interval(value) and floats.is_real_constant(value):
        return value, value
    if isinstance(value, Sum):
        lows, highs = zip(*[_ends(session, term) for term in operands(value)], strict=True)
        return arithmetic.add_all(lows), arithmetic.add_all(highs)
    if isinstance(value, Product):
        return reduce(times, [_ends(session, factor) for factor in operands(value)])
    parts = operands(value) if isinstance(value, Function | Power) else ()
    if len(varying := [part for part in parts if _has_interval(part)]) != 1:
        raise not_implemented("the range of %1", value)
    x = Symbol("x")
    f, where = evaluate_at(session, value, {varying[0]: x}), Equation(x, Range(*_ends(session, varying[0])))
    (low,), (high,) = (items_of(session.call_named(name, f, where)) for name in ("minimize", "maximize"))
    return low, high


def as_interval(session: Session, value: Value) -> Value:
    """One INTERVAL that holds every value of a term with INTERVALs in it. Any other term stays as it is."""
    return inert("INTERVAL", Range(*_ends(session, value))) if _has_interval(value) else value


def stationary_points(session: Session, f: Value, zeros: Sequence[Value], names: Sequence[Value]) -> list[Solution]:
    """The real stationary points of f where all the `zeros` vanish, by Lagrange's multipliers."""
    multipliers = [Symbol("multiplier") for _ in zeros]
    lagrangian = arithmetic.add_all([f, *map(arithmetic.multiply, multipliers, zeros)])
    slopes = [session.call_named("diff", lagrangian, x) for x in names]
    found = Solver(session).system([*slopes, *zeros], [*multipliers, *names])
    points = [{x: solution.get(x, x) for x in names} for solution in found]
    return [point for point in points if all(floats.is_real_constant(v) is not False for v in point.values())]
