"""The Sylvester equation."""

from __future__ import annotations

from qlang.algebra.real import quaternion_matrices
from qlang.builtins.linear_algebra.constructors import coefficients
from qlang.builtins.linear_algebra.determinants import characteristic_of, complex_adjoint
from qlang.builtins.linear_algebra.entries import (
    components_of,
    from_columns,
    has_quaternions,
    like_input,
    rationalized,
    require_scalars,
    shifted,
    tabulated,
)
from qlang.builtins.linear_algebra.systems import over_quaternions, try_solve
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, elimination, matrices
from qlang.terms.containers import Matrix, Vector, entry_count, require_square
from qlang.terms.convert import number_matrices
from qlang.terms.numbers import rational
from qlang.terms.values import BASIS, Name, Value, symbol

_VARIABLE = symbol("the variable of a characteristic polynomial")


def _annihilator(session: Session, b: Matrix, quaternions: bool) -> list[Value]:
    """The coefficients, lowest first, of a monic p with p(B) = 0. They commute with every entry."""
    if quaternions and (size := number_matrices.block_size(b)):
        return list(map(rational, quaternion_matrices.blocks(number_matrices.read(b), size).minpoly().coeffs()))
    return coefficients(session, characteristic_of(complex_adjoint(b) if quaternions else b, _VARIABLE), _VARIABLE)


def _unique_solution(session: Session, a: Matrix, b: Matrix, c: Matrix, quaternions: bool) -> Matrix | None:
    """For A . X - X . B = C. None if A and B share an eigenvalue, which makes p(A) singular.

    Horner's rule for P = p(A) keeps P . X - X . p(B) = T at every step, and ends with p(B) = 0.
    """
    value, total = Matrix.identity(a.row_count), c.map(lambda _: 0)
    for coefficient in _annihilator(session, b, quaternions)[-2::-1]:
        total = arithmetic.add(matrices.matrix_product(total, b), matrices.matrix_product(value, c))
        value = shifted(matrices.matrix_product(a, value), arithmetic.negate(coefficient))
    inverse = elimination.try_inverse(value.map(elimination.simplified))
    return None if inverse is None else matrices.matrix_product(inverse, total)


def _general_solution(session: Session, a: Matrix, b: Matrix, c: Matrix, quaternions: bool, free: Value) -> Matrix:
    """One linear system in the entries of X, or in their real components."""
    units, (height, width), left, right = BASIS if quaternions else BASIS[:1], c.sizes, a.columns, b.rows
    count = len(c.data) * len(units)
    entry_count(((1, count), (1, count)))

    def flattened(m: Matrix) -> list[Value]:
        return [part for row in components_of(m) for parts in row for part in parts] if quaternions else m.data

    def image(row: int, column: int, unit: Value) -> Matrix:
        return tabulated(
            height,
            width,
            lambda m, n: arithmetic.subtract(
                arithmetic.multiply(left[row][m], unit) if n == column else 0,
                arithmetic.multiply(unit, right[column][n]) if m == row else 0,
            ),
        )

    columns = [flattened(image(m, n, unit)) for m in range(height) for n in range(width) for unit in units]
    if (found := try_solve(session, from_columns(columns, count), Vector(flattened(c)), free, None)) is None:
        hint = None if quaternions else "over = quaternions lets X have j and k parts"
        raise QlangError("inconsistent system: the Sylvester equation has no solution", hint=hint)
    return c.with_data(components.quaternion(found.data[n : n + len(units)]) for n in range(0, count, len(units)))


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
    if (found := _unique_solution(session, *exact, quaternions)) is None:
        found = _general_solution(session, *exact, quaternions, free)
    solution = like_input(session, Vector(a.data + b.data + c.data), found)
    return tuple(given.with_data(solution.data) if name == "X" else 1 for name in wanted)
