"""Linear equations as Matrices and back, and their least-squares solutions."""

from __future__ import annotations

from qlang.builtins.linear_algebra.systems import linear_solve
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.entries import has_quaternions, is_numerical, require_commuting
from qlang.symbolic.linear.systems import pseudoinverse, require_conjugation, split_system
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import expansion, matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, List, Set
from qlang.terms.traversal import subterms
from qlang.terms.values import Name, Value


def _linear_row(equation: Value, unknowns: tuple[Value, ...]) -> list[Value]:
    """The coefficients, and last the right side."""
    difference = arithmetic.subtract(equation.left, equation.right) if type(equation) is Equation else equation
    if not is_scalar(difference):
        raise QlangError("expected an equation or an expression, but received %1", equation)
    totals: list[list[Value]] = [[] for _ in range(len(unknowns) + 1)]
    for monomial, coefficient in terms_of(expansion.multiply_out(difference)).items():
        factors = dict(factors_of(monomial))
        position = next((n for n, unknown in enumerate(unknowns) if factors.get(unknown) == 1), -1)
        if position >= 0:
            del factors[unknowns[position]]
        if any(part in unknowns for base in factors for part in subterms(base)):
            raise QlangError("the equation %1 is not linear in %2", equation, List(unknowns))
        rest = arithmetic.multiply_all([coefficient, *map(monomials.factor, factors, factors.values())])
        totals[position].append(rest if position >= 0 else arithmetic.negate(rest))
    return [arithmetic.add_all(total) for total in totals]


@command(
    "GenerateMatrix(equations, unknowns, augmented)",
    {"GenerateMatrix([x + 2*y = 3, y = a], [x, y])": "Matrix([[1, 2], [0, 1]]), Vector([3, a])"},
    student=True,
)
def generate_matrix(equations: Collection, unknowns: Collection, *, augmented: bool = False) -> Value:
    """The Matrix and the right side of a linear system, or with augmented the two side by side."""
    require_commuting(Vector(unknowns.items))
    whole = Matrix([_linear_row(equation, unknowns.items) for equation in equations.items], len(unknowns.items) + 1)
    return whole if augmented else split_system(whole, None)


@command(
    "GenerateEquations(A, unknowns, b)",
    {"GenerateEquations(<1, 2, 3; 0, 1, 4>, [x, y])": "[x + 2*y = 3, y = 4]"},
    student=True,
)
def generate_equations(a: Matrix, unknowns: List, b: Vector | None = None) -> Value:
    """The list of equations A . unknowns = b. A further column of A is the right side, which is otherwise 0."""
    if b is None and a.column_count != len(unknowns.items) + 1:
        b = Vector([0] * a.row_count)
    left, right = split_system(a, b)
    return List(map(Equation, matrices.product(left, Vector(unknowns.items)).data, right.data))


@command(
    "LeastSquares(A, B, optimize, free = 't')",
    {"LeastSquares(<1, 0; 1, 1; 1, 2>, <0, 1, 1>)": "Vector([1/6, 1/2])"},
    student=True,
)
def least_squares(
    session: Session,
    a: Matrix | Collection,
    b: Matrix | Vector | Collection,
    *,
    optimize: bool = False,
    free: Name | None = None,
    conjugate: bool = True,
    method: Value = None,
) -> Value:
    """All X that minimise the 2-norm of A . X - B. With optimize, or for floats, the shortest one.

    A and B may also be equations and their unknowns; the result is then a set of equations.
    """
    choice("method", method, ["QR", "SVD"])
    if isinstance(a, Collection) and isinstance(b, Collection):
        found = least_squares(session, *generate_matrix(a, b), optimize=optimize, free=free, conjugate=conjugate)
        return Set(map(Equation, b.items, found.data))
    if isinstance(a, Collection) or isinstance(b, Collection):
        raise QlangError("expected a Matrix and a right side, or equations and unknowns")
    a, b = split_system(a, b)
    require_conjugation(conjugate, a, b)
    if a.data and b.data and is_numerical(Vector(a.data + b.data)):
        from qlang.symbolic.linear import floating

        solution = floating.least_squares(session, a, matrices.as_matrix(b))
        return Vector(solution.data) if isinstance(b, Vector) else solution
    if optimize:
        return matrices.product(pseudoinverse(session, a, conjugate), b)
    star = matrices.hermitian_transpose(a, has_quaternions(a, b)) if conjugate else a.transpose()
    over = "quaternions" if has_quaternions(a, b) else None
    return linear_solve(session, matrices.product(star, a), matrices.product(star, b), free=free, over=over)
