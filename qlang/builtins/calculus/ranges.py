"""evalr and extrema: the values that an expression can take."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import difference_of, unknowns_of
from qlang.symbolic.mapping import entrywise, exact
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.equations import Solver
from qlang.symbolic.solve.linear_systems import Solution
from qlang.terms import arithmetic
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, Range, Set
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float, operands
from qlang.terms.values import (
    Function,
    Name,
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


@builtin("evalr(e)", {"evalr(INTERVAL(-1 .. 2)^2 + 1)": "INTERVAL(1 .. 5)"})
def evalr(session: Session, e: Value) -> Value:
    """A range that holds every real value of e, in which each INTERVAL(a .. b) varies by itself.

    Equal terms are collected first, so an INTERVAL minus an equal one is 0.
    """
    return entrywise(session, e, lambda s: inert("INTERVAL", Range(*_ends(session, s))) if _has_interval(s) else s)


def _stationary_points(session: Session, f: Value, zeros: Sequence[Value], names: Sequence[Value]) -> list[Solution]:
    multipliers = [Symbol("multiplier") for _ in zeros]
    lagrangian = arithmetic.add_all([f, *map(arithmetic.multiply, multipliers, zeros)])
    slopes = [session.call_named("diff", lagrangian, x) for x in names]
    found = Solver(session).system([*slopes, *zeros], [*multipliers, *names])
    points = [{x: solution.get(x, x) for x in names} for solution in found]
    return [point for point in points if all(floats.is_real_constant(v) is not False for v in point.values())]


@builtin("extrema(f, constraints, names, 's')", {"extrema(x*y, x^2 + y^2 = 2, {x, y})": "{-1, 1}"})
def extrema(session: Session, f: Scalar, constraints: Value, names: Value = None, s: Name | None = None) -> Value:
    """The least and the greatest value of f at its real stationary points, by Lagrange's multipliers.

    These are only candidates for extreme values. Periodic functions give their principal points. The name s is
    assigned the set of the points.
    """
    zeros = [difference_of(constraint) for constraint in listed(constraints)]
    unknowns = unknowns_of((f, *zeros)) if names is None else listed(names)
    if not all(map(is_scalar, zeros)) or not all(isinstance(x, Name) for x in unknowns):
        raise QlangError("expected equations as constraints and then names, but received %1", (constraints, *unknowns))
    points = _stationary_points(session, exact(f), list(map(exact, zeros)), unknowns)
    values = [simplified(session, evaluate_at(session, exact(f), point)) for point in points]
    results = [
        Set(session.call_named(name, *values) for name in ("min", "max") if values),
        Set(Set(Equation(*item) for item in point.items()) for point in points),
    ]
    if contains_float((f, *zeros)):
        results = [session.call_named("evalf", result) for result in results]
    if s is not None:
        session.call_named("assign", s, results[1])
    return results[0]
