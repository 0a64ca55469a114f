"""Infinite families of solutions, and points on them."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Scalar
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.qsolve.families import sample_points
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, List
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float
from qlang.terms.values import Value, inert

QUATERNIONS = "computes"


@builtin("Circle(centre, radius, [u, v])", {"Points([Circle(1, 2, [j, k])], 2)": "[1 + 2*j, 1 + 2*k]"}, protected=False)
def circle(centre: Scalar, radius: Scalar, axes: List) -> Value:
    """The quaternions centre + radius*(cos(t)*u + sin(t)*v), for perpendicular u and v of length 1."""
    if floats.real_sign(radius) == -1:
        raise QlangError("the radius of a circle cannot be negative, but is %1", radius)
    if len(axes.items) != 2 or not all(map(is_scalar, axes.items)) or not _are_orthonormal(*axes.items):
        raise QlangError("the axes of a circle must be two perpendicular quaternions of length 1, but are %1", axes)
    return inert("Circle", centre, radius, axes)


@builtin(
    "Points(solutions, n)",
    {"Points([1, Sphere(0, 2)], 3)": "[1, 2*i, 2*j, 2*k]", "Points(qsolve(i*x = x*i, x), 2)": "[0, 1 + i]"},
    protected=False,
)
def points(session: Session, solutions: Collection, n: Natural = 1) -> Value:
    """A flat list of every isolated solution, and n distinct points of each family, from qsolve or roots."""
    check_size("entries", n)
    return List(point for item in solutions.items for point in sample_points(session, item, n))


def _are_orthonormal(u: Value, v: Value) -> bool:
    """Axes with floats are not checked, since rounding would fail the test."""
    lengths = zip((u, v, arithmetic.add(u, v)), (1, 1, 2), strict=True)
    return contains_float((u, v)) or all(
        is_zero_value(arithmetic.subtract(components.squared_norm(w), n)) for w, n in lengths
    )
