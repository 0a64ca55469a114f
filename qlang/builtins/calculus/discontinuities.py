"""discont."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import not_implemented
from qlang.symbolic.inspection import depends_on, unknowns_of
from qlang.symbolic.integrate.operands import variable_and_place
from qlang.symbolic.solve.periodic import PeriodicSolver
from qlang.symbolic.solve.real_line import Interval, order_of
from qlang.terms import arithmetic
from qlang.terms.monomials import factors_of
from qlang.terms.nonalgebraic import Equation, Range, Relation, Set
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import has_trait, record_of
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    RATIONALS,
    Function,
    Name,
    Power,
    Product,
    Value,
)


def _vanishing_at_breaks(part: Value, x: Value) -> Iterator[Value]:
    if isinstance(part, Relation):
        yield arithmetic.subtract(part.left, part.right)
    elif isinstance(part, Power | Product):
        yield from (base for base, n in factors_of(part).items() if type(n) not in RATIONALS or n < 0)
        if type(part) is Power and type(part.exponent) not in RATIONALS:
            yield part.base
    elif type(part) is Function and part.name not in ("piecewise", "And", "Or", "Not", "max", "min"):
        if len(part.arguments) == 1 and (breaks := record_of(part.name).breaks):
            yield from breaks(part.arguments[0])
        elif len(part.arguments) != 1 or not (has_trait(part, "continuous") or has_trait(part, "smooth")):
            raise not_implemented("finding the discontinuities of %1 in %2", part, x)


def _between(solver: PeriodicSolver, families: Sequence[Value], span: Range) -> Set:
    if unknowns_of(span) or set(unknowns_of(tuple(families))) - set(solver.counters):
        raise not_implemented("placing discontinuities in a range, where there are parameters,")
    stretch = Interval(span.left, span.right, False, False)
    points = [point for family in families for point in solver.members(family, [stretch])]
    return Set(p for p in points if order_of(span.left, p) * order_of(p, span.right) > 0)


@builtin("discont(f, x)", {"discont(ln(x)/(x^2 - 4), x)": "{-2, 0, 2}", "discont(1/(x^2 + 1), x)": "{}"})
def discont(session: Session, f: Scalar, x: Name | Equation) -> Value:
    """The set of real points where f may be discontinuous. _Z1, _Z2, ... stand for any integers.

    With x = a .. b, it lists the points strictly between a and b.
    """
    x, span = variable_and_place(x)
    solver = PeriodicSolver(session, real=True)
    zeros = [zero for part in subterms(f) if depends_on(part, x) for zero in _vanishing_at_breaks(part, x)]
    points = [point for zero in dict.fromkeys(zeros) if depends_on(zero, x) for point in solver.values(zero, x)]
    solver.require_all(Set(zeros))
    if span is not None:
        return _between(solver, points, span)
    return solver.named(Set(p for p in points if not floats.is_constant(p) or floats.is_real_constant(p)))
