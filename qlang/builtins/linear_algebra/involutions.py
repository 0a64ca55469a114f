"""The involutions of the quaternions, the adjoints that they define, and hermitian Matrices as sums of squares."""

from __future__ import annotations

from qlang.runtime.matrix_commands import own_command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import agree, has_floats, require_scalars
from qlang.symbolic.linear.involutions import Involution, fixed_root, squares
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.values import I, Value


@own_command("Involution(q, u)", {"Involution(1 + i + j + k, j)": "1 + i - j + k"})
def involution(q: Matrix | Vector | Scalar, u: Scalar = I) -> Value:
    """The nonstandard involution phi that negates the pure quaternion u, and fixes 1 and all that is orthogonal to u.

    It reverses products. The axis u is i unless given. A Matrix or Vector is mapped entry by entry.
    """
    if not isinstance(q, Matrix | Vector):
        return Involution(u)(q)
    require_scalars(q)
    return q.map(Involution(u))


@own_command("PhiAdjoint(A, u)", {"PhiAdjoint(<i | j>)": "Vector([-i, j])"})
def phi_adjoint(a: Matrix | Vector, u: Scalar = I) -> Value:
    """The transpose of Involution(A, u). Like the conjugate transpose, it reverses products and keeps the rank."""
    return involution(a.transpose(), u)


@own_command(
    "PhiHermitianFactor(A, u, triangular = upper)",
    {"PhiHermitianFactor(<1, j; j, -5>)": "Matrix([[1, j], [0, 2*j]])"},
)
def phi_hermitian_factor(session: Session, a: Matrix, u: Scalar = I, *, triangular: Value = None) -> Matrix:
    """For an exact A that equals PhiAdjoint(A, u), a B with A = PhiAdjoint(B, u) . B and as many rows as the rank.

    B is upper triangular if the leading blocks of A up to that size are invertible. With triangular = lower the
    same holds from the other corner, for the trailing blocks.
    """
    size, phi = require_square(a), Involution(u)
    step = 1 if choice("triangular", triangular, ["upper", "lower"]) == "upper" else -1
    if has_floats(a):
        raise QlangError("this factorisation is exact, but an entry has a float", hint="use convert(A, rational)")
    if not agree(a, phi.adjoint(a)):
        raise QlangError("the Matrix is not phi-hermitian: it differs from its PhiAdjoint for the axis %1", u)
    rows = []
    for value, line in squares(a, phi, range(size)[::step]):
        root, inverse = fixed_root(session, value, phi), arithmetic.power(value, -1)
        rows.append([arithmetic.multiply(root, elimination.simplified(arithmetic.multiply(inverse, e))) for e in line])
    return Matrix(rows[::step], size)
