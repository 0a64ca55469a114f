"""Points of the numerical range."""

from __future__ import annotations

from qlang.builtins.linear_algebra.entries import has_quaternions
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.containers import Matrix, require_square
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value


@command(
    "NumericalRange(A, n, method = random, over = quaternions, output = ['points', 'vectors'])",
    {"NumericalRange(<2, j; -j, 2>, 2, method = boundary)": "[3.000000000, 1.000000000]"},
    everywhere=True,
)
def numerical_range(
    session: Session, a: Matrix, n: Positive = 100, *, method: Value = None, over: Value = None, output: Value = None
) -> Value:
    """A list of n floats x^%H . A . x, for columns x of length 1, which are the further output vectors.

    method = random spreads x over the sphere, in the same way at each call. method = boundary gives the points that
    lie farthest in n evenly spaced directions of the complex plane. For an A with no j or k part x is complex,
    unless over = quaternions is given.
    """
    wanted = requested_outputs(output, ["points", "vectors"])
    boundary = choice("method", method, ["random", "boundary"]) == "boundary"
    points, vectors = range_points(session, a, n, boundary, over)
    return tuple(points if name == "points" else vectors for name in wanted)


def range_points(session: Session, a: Matrix, n: int, boundary: bool, over: Value) -> tuple[List, Value]:
    """n points of the numerical range, on its boundary or spread over it, and the unit vectors that give them."""
    from qlang.builtins.linear_algebra import _floating

    quaternions = (over is not None and bool(choice("over", over, ["quaternions"]))) or has_quaternions(a)
    if not require_square(a):
        raise QlangError("a Matrix with no entries has no numerical range")
    check_size("entries", n * a.row_count)
    points, vectors = _floating.numerical_range(session, a, n, boundary, quaternions)
    return List(points.data), vectors
