"""qsolve: its arguments and the shape of its result."""

from __future__ import annotations

from qlang.runtime.callables import Applicable, Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.floats import floated
from qlang.symbolic.inspection import difference_of, unknowns_of
from qlang.symbolic.mapping import exact
from qlang.symbolic.qsolve.unknowns import ASSUME_HINT, ExpressionInUnknowns, read_with_unknowns
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import is_scalar, is_zero
from qlang.terms.nonalgebraic import Collection, Equation, List, Logical, Range, Relation
from qlang.terms.traversal import contains_float
from qlang.terms.values import INFINITY, UNDEFINED, Value, names_of

QUATERNIONS = "computes"


def _zeros(given: Value) -> list[Value]:
    """The expressions that must vanish."""
    if isinstance(given, Collection | RTable):
        return [zero for item in (given.data if isinstance(given, RTable) else given.items) for zero in _zeros(item)]
    if type(given) is Equation:
        if all(map(_is_expression, given.children())):
            return [difference_of(given)]
        if any(isinstance(side, RTable | List) for side in given.children()):
            return _zeros(given.left if is_zero(given.right) else difference_of(given))
    elif isinstance(given, Relation):
        raise not_implemented("solving the inequality %1 in quaternions", given)
    if not _is_expression(given):
        raise QlangError("invalid input: expected an equation, or a list or set of them, but received %1", given)
    return [given]


def _is_expression(value: Value) -> bool:
    return is_scalar(value) and not isinstance(value, Collection | Range | Logical | Table | Applicable)


def _check_occurrences(session: Session, reading: ExpressionInUnknowns, zeros: list[Value]) -> None:
    present = unknowns_of(tuple(zeros))
    for unknown, name in zip(reading.unknowns, reading.names, strict=True):
        if unknown in present:
            continue
        if name not in reading.written:
            message = "%1 does not occur in the equation; it may have cancelled before it was known to be a quaternion"
            raise QlangError(message, name, hint=ASSUME_HINT)
        session.host.warn("%1 cancels from the equation", name)
    if len(zeros) > 1 and any(set(unknowns_of(zero)).isdisjoint(reading.unknowns) for zero in zeros):
        session.host.warn("an equation of the system holds no unknown")


@builtin(
    "qsolve(equations, unknowns)",
    {
        "qsolve(x^2 - i*x + x*j = k, x)": "[-j, i]",
        "qsolve(x^2 + i*x*i)": "[0, 1, Circle(-1/2, sqrt(3)/2, [j, k])]",
        "qsolve(i*x - x*i = 2k, x)": "[_t1 + i*_t2 + j]",
        "qsolve([x + y = j, i*x - y*j = 1 + x], [x, y]), qsolve(i*x - x*i = 1, x)": "[[x = 0, y = j]], []",
    },
    protected=False,
)
def qsolve(session: Session, equations: Held, unknowns: Held | None = None) -> Value:
    """The list of all quaternion solutions. Inside the call the unknowns commute only with reals.

    It solves real-linear equations and systems, in which conjugate and Re may occur; quadratics x^2 + L(x) + c with
    any real-linear L; and polynomials whose coefficients all stand on one side. An infinite family is one item: a
    Sphere, a Circle, or an expression in the free real parameters _t1, _t2, .... Points samples them.

    For a list or set of unknowns each solution is a list or set of equations. Other names are real and generic.
    Floats are taken as the exact decimals that they are, and give floats.
    """
    from qlang.symbolic.qsolve.solver import quaternion_solutions

    reading = read_with_unknowns(session, equations, unknowns)
    if not (zeros := _zeros(reading.value)):
        raise QlangError("invalid input: there is no equation")
    if not names_of(tuple(zeros)).isdisjoint((INFINITY, UNDEFINED)):
        raise QlangError("invalid input: the coefficients must be finite")
    _check_occurrences(session, reading, zeros)
    found = quaternion_solutions(session, [exact(zero) for zero in zeros], reading.unknowns)
    if not found and (others := [name for name in unknowns_of(tuple(zeros)) if name not in reading.unknowns]):
        session.host.warn(
            "there is no solution for generic values of %1, but special values may have one", tuple(others)
        )
    if contains_float(tuple(zeros)):
        found = [[floated(session, value) for value in solution] for solution in found]
    if isinstance(reading.given, Collection):
        return List(reading.given.with_children(list(map(Equation, reading.names, values))) for values in found)
    return List(value for (value,) in found)
