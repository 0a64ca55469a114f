"""Ranks, inverses, linear systems and their least-squares solutions, and the Sylvester equation."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix
from qlang.support.errors import QlangError
from qlang.symbolic.forms.dispatch import problem_of
from qlang.symbolic.linear.entries import (
    has_quaternions,
    is_numerical,
    is_over_quaternions,
    like_input,
    rationalized,
    require_commuting,
    require_scalars,
)
from qlang.symbolic.linear.sylvester import general_solution, unique_solution
from qlang.symbolic.linear.systems import (
    pseudoinverse,
    require_conjugation,
    scalars_modulo,
    simplified_product,
    solution_of,
    split_system,
)
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import elimination, expansion, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, List, Set
from qlang.terms.traversal import subterms
from qlang.terms.values import Name, Value

QUATERNIONS = "computes"
_SOLVERS = ("none", "solve", "subs", "LU", "QR", "Cholesky", "hybrid", "SparseLU", "SparseDirect", "SparseIterative")
_INVERTERS = ("none", "pseudo", "LU", "Cholesky", "subs", "integer", "univar", "polynom", "complex", "rational")


@command(
    "Rank(A)",
    {"Rank(<1, i; j, k>), Rank(<1, j; i, k>)": "2, 1", "Rank(<x, 1; x, 3>) mod 2": "1"},
    everywhere=True,
    student=True,
)
def rank(session: Session, a: Matrix | Vector, *, modulus: Value = None) -> int:
    """The number of independent columns, with scalars on the right. Names count as generic values.

    Rank(A) mod p is the rank over GF(p).
    """
    require_scalars(a)
    matrix = matrices.as_matrix(a)
    if modulus is not None and matrices.rational_matrix(matrix) is None:
        return problem_of(session, matrix, modulus=modulus).rank()
    if modulus is not None:
        return len(elimination.reduce_rows(matrix.rows, matrix.column_count, scalars_modulo(modulus)))
    if is_numerical(a) and not has_quaternions(a):
        from qlang.symbolic.linear import floating

        return floating.rank(session, matrix)
    return elimination.rank(matrix)


@command(
    "MatrixInverse(A, method = pseudo)",
    {
        "MatrixInverse(<1, i; 0, j>)": "Matrix([[1, k], [0, -j]])",
        "MatrixInverse(<1, 1; 1, 1>, method = pseudo)": "Matrix([[1/4, 1/4], [1/4, 1/4]])",
    },
    everywhere=True,
    student=True,
)
def matrix_inverse(session: Session, a: Matrix, *, method: Value = None, conjugate: bool = True) -> Value:
    """The inverse. With method = pseudo, or if A is not square, the Moore-Penrose inverse."""
    require_scalars(a)
    if choice("method", method, _INVERTERS) == "pseudo" or (method is None and a.row_count != a.column_count):
        return pseudoinverse(session, a, conjugate)
    if is_numerical(a):
        from qlang.symbolic.linear import float_systems

        if (quick := float_systems.try_solve(a, Matrix.identity(a.row_count))) is not None:
            return quick
    return elimination.inverse(a)


@command(
    "LinearSolve(A, B, free = 't')",
    {
        "LinearSolve(<1, 2; 3, 4>, <5, 6>)": "Vector([-4, 9/2])",
        "LinearSolve(Matrix([[1, -2, 0]]), free = 't')": "Vector([2*t[2], t[2]])",
    },
    everywhere=True,
    student=True,
    inplace=-1,
)
def linear_solve(
    session: Session,
    a: Matrix | List,
    b: Matrix | Vector | None = None,
    *,
    free: Name | None = None,
    method: Value = None,
    over: Value = None,
    modulus: Value = None,
) -> Value:
    """All X with A . X = B. Without B, the last column of A is the right side. A may be a list of factors.

    An unknown n that is free becomes _t[n], or t[n] with free = 't'. Names are real beside quaternions, so there it
    becomes the quaternion with the components _t[n, 1] to _t[n, 4]; over = quaternions asks for that where no entry
    has a j or k part. Every method gives the same solution.
    """
    choice("method", method, _SOLVERS)
    quaternions = is_over_quaternions(over)
    if isinstance(a, List):
        if len(a.items) < 2 or not all(isinstance(factor, Matrix) for factor in a.items):
            raise QlangError("expected a Matrix or a list of its factors, but received %1", a)
        quaternions = quaternions or has_quaternions(*a.items)
        a = simplified_product(*a.items)
    return solution_of(session, a, b, free, modulus, quaternions)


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
    quaternions = is_over_quaternions(over, a, b, c)
    exact = rationalized(a), rationalized(b).map(lambda entry: arithmetic.scale(-sign, entry)), rationalized(c)
    if (found := unique_solution(session, *exact, quaternions)) is None:
        found = general_solution(session, *exact, quaternions, free)
    solution = like_input(session, Vector(a.data + b.data + c.data), found)
    return tuple(given.with_data(solution.data) if name == "X" else 1 for name in wanted)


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
