"""evalr, extrema, minimize and maximize: the values that an expression can take."""

from __future__ import annotations

from functools import partial

from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import difference_of, unknowns_of
from qlang.symbolic.mapping import entrywise, exact
from qlang.symbolic.simplify.simplification import simplified
from qlang.symbolic.solve.ranges import as_interval, stationary_points
from qlang.symbolic.solve.real_line import extremum
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, Set
from qlang.terms.traversal import contains_float
from qlang.terms.values import (
    Name,
    Value,
)


@builtin("evalr(e)", {"evalr(INTERVAL(-1 .. 2)^2 + 1)": "INTERVAL(1 .. 5)"}, quaternions="computes")
def evalr(session: Session, e: Value) -> Value:
    """A range that holds every real value of e, in which each INTERVAL(a .. b) varies by itself.

    Equal terms are collected first, so an INTERVAL minus an equal one is 0.
    """
    return entrywise(session, e, partial(as_interval, session))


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
    points = stationary_points(session, exact(f), list(map(exact, zeros)), unknowns)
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


@builtin(
    "minimize(f, x = a .. b)",
    {"minimize(x^2 - 2*x, x)": "-1", "minimize(x^2, x = 1 .. 2, location)": "1, {[{x = 1}, 1]}"},
)
def minimize(session: Session, f: Scalar, x: Value = None, *, location: bool = False) -> Value:
    """The infimum of a function of one real variable. The option location adds where it is reached."""
    return extremum(session, f, x, location, -1)


@builtin("maximize(f, x = a .. b)", {"maximize(x*(1 - x), x = 0 .. 1)": "1/4"})
def maximize(session: Session, f: Scalar, x: Value = None, *, location: bool = False) -> Value:
    """The supremum of a function of one real variable. The option location adds where it is reached."""
    return extremum(session, f, x, location, 1)
