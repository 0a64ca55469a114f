"""Points of the numerical range."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.symbolic.linear.spectra import range_points
from qlang.terms.containers import Matrix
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
