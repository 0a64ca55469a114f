"""Substituting a solution back."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.numerics.parameter_samples import Point, enclose_at, holds_at_samples, may_vanish
from qlang.symbolic.qsolve.families import sample_points
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.values import Symbol, Value, is_call

_UNVERIFIED = "a solution could not be verified, so none is given"
_POINTS_OF_FAMILY = 3


def algebraic_normal_form(session: Session, value: Value) -> Value:
    """In normal form, modulo the minimal polynomials of its radicals and RootOfs."""
    return value if is_quaternion_number(value) else session.call_named("evala", value)


def require_zero(session: Session, residual: Value) -> None:
    """Refuse a solution whose residual cannot be proved to be zero."""
    if not is_zero_value(algebraic_normal_form(session, residual)):
        raise UnsupportedError(_UNVERIFIED)


def require_numerical_solution(
    session: Session, zeros: Sequence[Value], unknowns: Sequence[Symbol], solution: Sequence[Value]
) -> None:
    """Refuse a solution at which an enclosure of the equations, as they were given, is not zero.

    Unlike `require_zero` it does not use the arithmetic that found the solution, so a fault there cannot cancel.
    """

    def solves(values: Sequence[Value], point: Point) -> bool:
        quaternions = {x: enclose_at(value, point) for x, value in zip(unknowns, values, strict=True)}
        return all(may_vanish(enclose_at(zero, point, quaternions)) for zero in zeros)

    is_round = is_call(solution[0], "Sphere", "Circle")
    for values in [[q] for q in sample_points(session, solution[0], _POINTS_OF_FAMILY)] if is_round else [solution]:
        if not holds_at_samples(partial(solves, values), zeros, values):
            hint = "if a root or logarithm of a name may be complex, use assume to fix the sign of its argument"
            raise UnsupportedError(_UNVERIFIED, hint=hint)
