"""What integrals, sums and limits share: their variable and place, and quaternion operands."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.floats import Approximation
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.mapping import real_linear
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.values import CONSTANTS, Name, Value, has_j_or_k, inert


def variable_and_place(given: Value, ranged: bool = True) -> tuple[Value, Value]:
    """The x and the a .. b, or the point, of `x = ...`. A bare x has the place None."""
    name, place = (given.left, given.right) if type(given) is Equation else (given, None)
    if not isinstance(name, Name) or name in CONSTANTS:
        hint = "if the variable has a value, clear it or put it in quotes"
        raise QlangError("invalid input: expected a variable, but received %1", name, hint=hint)
    if ranged and place is not None and (type(place) is not Range or () in (place.left, place.right)):
        raise QlangError("invalid input: expected a range for %1, but received %2", name, place)
    if has_j_or_k(place):
        raise not_implemented("a variable that goes to the quaternion %1", place)
    return name, place


def by_components(
    session: Session, f: Value, places: Value, operation: Callable[[Value], Value], variables: Sequence[Value] = ()
) -> Value:
    """Apply a real-linear operation to each entry and each quaternion component of f."""
    entries = tuple(f.data) if isinstance(f, RTable) else f
    if has_j_or_k(entries) and not is_real(places):
        raise not_implemented("a complex variable beside quaternion coefficients")
    return real_linear(session, f, operation, variables)


class _Failures:
    """The calls that were searched in vain, so that meeting one again costs nothing."""

    def __init__(self) -> None:
        self.calls: set[tuple[Value, bool]] = set()


def or_unevaluated(session: Session, name: str, f: Value, given: Value, find: Callable[[], Value]) -> Value:
    """What `find` gives, or the unevaluated call if it cannot. The session remembers failures."""
    # The search inside evalf is shorter, so its failure says less.
    call, in_evalf, failures = (
        inert(name, f, given),
        session.state(Approximation).active,
        session.state(_Failures).calls,
    )
    if (call, False) not in failures and (call, in_evalf) not in failures:
        try:
            return find()
        except UnsupportedError:
            failures.add((call, in_evalf))
            if not in_evalf and type(given) is Equation and set(unknowns_of(f)) - {given.left}:
                session.host.warn("no closed form was found for %1; `assuming` may help with its parameters", call)
    return call
