"""Inequalities and extrema in one real variable, by the points where something can change."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.symbolic.solve.real_line import extremum
from qlang.terms.values import Value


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
