"""The Sylvester equation."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import has_quaternions, like_input, rationalized, require_scalars
from qlang.symbolic.linear.sylvester import general_solution, unique_solution
from qlang.symbolic.linear.systems import over_quaternions
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.values import Name, Value


@command(
    "SylvesterSolve(A, B, C, sign, output = ['X', 'scale'])",
    {"SylvesterSolve(Matrix([[i]]), Matrix([[2*j]]), Matrix([[3]]), -1)": "Matrix([[i + 2*j]]), 1"},
    everywhere=True,
)
def sylvester_solve(
    session: Session,
    a: AnyMatrix,
    b: AnyMatrix,
    c: Matrix | Vector,
    sign: int = 1,
    *,
    isgn: int | None = None,
    output: Value = None,
    over: Value = None,
    free: Name | None = None,
    perturb: bool = False,
) -> Value:
    """All X with A . X + sign*X . B = C, followed by Maple's scale of C, which here is always 1.

    The sign is 1 unless given: -1 solves A . X - X . B = C. A family of solutions has the free parameters _t[n], or
    t[n] with free = 't'. X is over the quaternions, with real parameters, if an entry has a j or k part or with
    over = quaternions. Floats are taken as the fractions that they are, and are never perturbed. A Vector
    counts as one column or row, and X is a Vector if C is one.
    """
    given, c = c, matrices.as_matrix(c)
    require_scalars(a, b, c)
    wanted = requested_outputs(output, ["X", "scale"], ["X", "scale"])
    if (sign := sign if isgn is None else isgn) not in (1, -1):
        raise QlangError("the sign must be 1 or -1, but is %1", sign)
    if c.sizes != (sizes := (require_square(a), require_square(b))):
        raise QlangError(f"C must be a {sizes[0]} x {sizes[1]} Matrix to fit A and B, but is a {given.describe()}")
    quaternions = over_quaternions(over) or has_quaternions(a, b, c)
    exact = rationalized(a), rationalized(b).map(lambda entry: arithmetic.scale(-sign, entry)), rationalized(c)
    if (found := unique_solution(session, *exact, quaternions)) is None:
        found = general_solution(session, *exact, quaternions, free)
    solution = like_input(session, Vector(a.data + b.data + c.data), found)
    return tuple(given.with_data(solution.data) if name == "X" else 1 for name in wanted)
