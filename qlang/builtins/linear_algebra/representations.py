"""Real and complex Matrices that stand for quaternion ones, and the way back."""

from __future__ import annotations

from qlang.algebra.real.representation import BLOCK_SIGNS
from qlang.runtime.matrix_commands import own_command
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.entries import components_of, has_quaternions, nearly_equal, require_scalars, tabulated
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.nonalgebraic import List
from qlang.terms.values import BASIS, Value

# Each item is a sign and the position of a unit.
_SignedUnits = list[tuple[int, int]]
_DEFAULT_BASIS = [(1, 0), (1, 1), (-1, 3), (1, 2)]


def _as_matrix(a: Value) -> Matrix:
    matrix = matrices.as_matrix(a) if isinstance(a, Matrix | Vector) else Matrix([[a]])
    require_scalars(matrix)
    return matrix


def _signed_units(basis: List | None) -> _SignedUnits:
    if basis is None:
        return _DEFAULT_BASIS
    known = {arithmetic.scale(sign, unit): (sign, n) for n, unit in enumerate(BASIS) for sign in (1, -1)}
    found = [known.get(item, (0, -1)) for item in basis.items]
    if sorted(n for _, n in found) != [0, 1, 2, 3] or found[0] != (1, 0):
        raise QlangError("the basis must be 1 and then the three units, in any order and with any signs, not %1", basis)
    return found


def _real_blocks(a: Matrix, units: _SignedUnits) -> Matrix:
    parts = components_of(a)

    def entry(r: int, c: int) -> Value:
        (row_sign, m), (column_sign, n) = units[r % 4], units[c % 4]
        return arithmetic.scale(row_sign * column_sign * BLOCK_SIGNS[m][n], parts[r // 4][c // 4][m ^ n])

    return tabulated(4 * a.row_count, 4 * a.column_count, entry)


def _original_sizes(a: Matrix, kind: str, factor: int) -> tuple[int, int]:
    require_scalars(a)
    if a.row_count % factor or a.column_count % factor:
        raise QlangError(f"a {a.describe()} is no {kind} representation: its sizes must be multiples of {factor}")
    if has_quaternions(a):
        raise QlangError(f"a Matrix with a j or k part is no {kind} representation")
    return a.row_count // factor, a.column_count // factor


@own_command(
    "RealRepresentation(A, basis = [1, i, -k, j])",
    {"RealRepresentation(a + b*i + c*j + d*k)[1, ..]": "Vector[row]([a, -b, d, -c])"},
    quaternions="computes",
)
def real_representation(a: Matrix | Vector | Scalar, *, basis: List | None = None) -> Matrix:
    """Replaces each entry q by the real 4 x 4 Matrix of x -> q*x in the basis. Names count as real.

    This keeps sums and products, and turns the conjugate transpose into the transpose.
    """
    return _real_blocks(_as_matrix(a), _signed_units(basis))


@own_command(
    "FromRealRepresentation(R, basis = [1, i, -k, j])",
    {"FromRealRepresentation(RealRepresentation(i) . RealRepresentation(j))": "Matrix([[k]])"},
    quaternions="computes",
)
def from_real_representation(r: Matrix, *, basis: List | None = None) -> Matrix:
    """The quaternion Matrix whose RealRepresentation is R; for floats, up to round-off."""
    units, rows = _signed_units(basis), r.rows

    def entry(row: int, column: int) -> Value:
        parts = {n: arithmetic.scale(sign, rows[4 * row + m][4 * column]) for m, (sign, n) in enumerate(units)}
        return components.quaternion([parts[n] for n in range(4)])

    found = tabulated(*_original_sizes(r, "real", 4), entry)
    if not nearly_equal(_real_blocks(found, units), r):
        raise QlangError("the Matrix is no real representation: a 4 x 4 block is not that of a quaternion")
    return found


@own_command(
    "ComplexRepresentation(A)",
    {"ComplexRepresentation(1 + 2*k)": "Matrix([[1, 2*i], [2*i, 1]])"},
    quaternions="computes",
)
def complex_representation(a: Matrix | Vector | Scalar) -> Matrix:
    """The complex adjoint <P, Q; -conjugate(Q), conjugate(P)> of A = P + Q*j. Names count as real.

    This keeps sums, products and the conjugate transpose.
    """
    return complex_adjoint(_as_matrix(a))


@own_command(
    "FromComplexRepresentation(C)",
    {"FromComplexRepresentation(<1, 2*i; 2*i, 1>)": "Matrix([[1 + 2*k]])"},
)
def from_complex_representation(c: Matrix) -> Matrix:
    """The quaternion Matrix whose ComplexRepresentation is C; for floats, up to round-off."""
    (height, width), rows = _original_sizes(c, "complex", 2), c.rows
    found = tabulated(
        height, width, lambda m, n: arithmetic.add(rows[m][n], arithmetic.multiply(rows[m][width + n], BASIS[2]))
    )
    if not nearly_equal(complex_adjoint(found), c):
        raise QlangError("the Matrix is no complex representation: it is not <P, Q; -conjugate(Q), conjugate(P)>")
    return found
