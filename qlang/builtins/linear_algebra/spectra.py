"""Eigenvalues, and the forms that they determine."""

from __future__ import annotations

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear.blocks import block_diagonal, jordan_block
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.eigenspaces import eigenspaces
from qlang.symbolic.linear.entries import (
    from_columns,
    has_quaternions,
    is_numerical,
    like_input,
    rationalized,
    require_scalars,
)
from qlang.symbolic.linear.spectra import (
    are_similar,
    eigenvalues_of,
    is_over_quaternions,
    jordan_chains,
    standard_problem,
    transformation,
)
from qlang.symbolic.qsolve.similarity import quaternions_are_similar
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.convert import univariate
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import FALSE, TRUE, Indexed, Name, Value, symbol


@command(
    "Eigenvalues(A, C, output = list, over = quaternions)",
    {"Eigenvalues(<2, 1; 1, 2>)": "Vector([1, 3])", "Eigenvalues(<1 + i + j, k; 0, 2>)": "Vector([2, 1 + i*sqrt(2)])"},
    everywhere=True,
    student=True,
)
def eigenvalues(
    session: Session, a: Matrix, c: Matrix | None = None, *, output: Value = None, over: Value = None
) -> Value:
    """The Vector of the x with A . v = x*v, or x*C . v, each as often as it is a root. Their order is not Maple's.

    Exact values are radicals up to degree 2, and otherwise mostly RootOf(..., index = n). With a j or k part, or
    over = quaternions, they are the right eigenvalues, A . v = v*x, each class given by its member with Im(x) >= 0.
    """
    values = eigenvalues_of(session, standard_problem(a, c), is_over_quaternions(over, a, c))
    if type(output) is Indexed and output.base is symbol("Vector"):
        return session.call(output, List(values))
    return tuple(
        List(values) if name == "list" else Vector(values) for name in requested_outputs(output, ["Vector", "list"])
    )


@command(
    "Eigenvectors(A, C, output = ['values', 'vectors'], over = quaternions)",
    {
        "Eigenvectors(<2, 1; 1, 2>)": "Vector([1, 3]), Matrix([[-1, 1], [1, 1]])",
        "Eigenvectors(<2, 1; 0, 2>, output = list)": "[[2, 2, {Vector([1, 0])}]]",
    },
    everywhere=True,
    student=True,
)
def eigenvectors(
    session: Session, a: Matrix, c: Matrix | None = None, *, output: Value = None, over: Value = None
) -> Value:
    """The eigenvalues, and the Matrix of their eigenvectors, with a zero column for each one that is missing.

    output = list gives [value, multiplicity, {vectors}] for each eigenvalue. Over the quaternions A . v = v*x.
    """
    wanted = requested_outputs(output, ["values", "vectors", "list"], ["values", "vectors"])
    a, over_quaternions = standard_problem(a, c), is_over_quaternions(over, a, c)
    if is_numerical(a) and (has_quaternions(a) or not over_quaternions):
        from qlang.symbolic.linear import float_eigenvalues

        groups = float_eigenvalues.eigenvector_groups(session, a)
    elif over_quaternions:
        chains = jordan_chains(session, a, over_quaternions)
        groups = [
            (
                like_input(session, a, value),
                sum(len(chain) for other, chain in chains if other == value),
                [like_input(session, a, Vector(chain[0])).data for other, chain in chains if other == value],
            )
            for value in dict.fromkeys(value for value, _ in chains)
        ]
    else:
        groups = [
            (
                like_input(session, a, value),
                space.multiplicity,
                [like_input(session, a, Vector(space.at(value, v))).data for v in space.eigenvectors],
            )
            for space in eigenspaces(session, rationalized(a))
            for value in space.values
        ]
    size = a.row_count
    results = {
        "values": Vector(value for value, count, _ in groups for _ in range(count)),
        "vectors": from_columns(
            [v for _, count, found in groups for v in (found + [[0] * size] * count)[:count]], size
        ),
        "list": List(List([value, count, Set(map(Vector, found))]) for value, count, found in groups),
    }
    return tuple(results[name] for name in wanted)


@command(
    "JordanForm(A, output = ['J', 'Q'], over = quaternions)",
    {"JordanForm(<3, 1; -1, 1>)": "Matrix([[2, 1], [0, 2]])", "JordanForm(<j, j; 0, j>)": "Matrix([[i, 1], [0, i]])"},
    everywhere=True,
    student=True,
)
def jordan_form(session: Session, a: Matrix, *, output: Value = None, over: Value = None) -> Value:
    """The Jordan form J, and on request Q with A . Q = Q . J. Floats count as the fractions that they are.

    With a j or k part, or over = quaternions, J holds the right eigenvalues: complex numbers with Im(x) >= 0.
    """
    wanted = requested_outputs(output, ["J", "Q"])
    chains = jordan_chains(session, a, is_over_quaternions(over, a))
    results = {
        "J": block_diagonal([jordan_block(value, len(chain)) for value, chain in chains]),
        "Q": from_columns([column for _, chain in chains for column in chain], a.row_count),
    }
    return tuple(like_input(session, a, results[name]) for name in wanted)


@command(
    "IsSimilar(A, B, output = ['query', 'C'], over = quaternions)",
    {
        "IsSimilar(<1, 1; 0, 1>, <1, 0; 5, 1>), IsSimilar(<1, 1; 0, 1>, <1, 0; 0, 1>)": "true, false",
        "IsSimilar(<j, 1; 0, j>, <i, 1; 0, i>), IsSimilar(<j, k; 0, j>, <i, 1; 0, i>)": "true, false",
        "IsSimilar(1 + i, 1 + j, output = ['query', 'p'])": "true, i + j",
    },
    everywhere=True,
    student=True,
)
def is_similar(
    session: Session, a: Matrix | Scalar, b: Matrix | Scalar, *, output: Value = None, over: Value = None
) -> Value:
    """Whether C . A = B . C for some invertible C, which is a further output.

    C may have quaternion entries if A or B has a j or k part, or with over = quaternions.
    For two quaternions the output 'p' is one with p^(-1)*A*p = B, or FAIL if they are not similar.
    """
    if not isinstance(a, Matrix) and not isinstance(b, Matrix):
        return quaternions_are_similar(session, a, b, output)
    if not isinstance(a, Matrix) or not isinstance(b, Matrix):
        raise QlangError("expected two Matrices or two quaternions, but received one of each")
    wanted = requested_outputs(output, ["query", "C"])
    over_quaternions = is_over_quaternions(over, a, b)
    require_scalars(a, b)
    a, b = rationalized(a), rationalized(b)
    similar = require_square(a) == require_square(b) and are_similar(session, a, b, over_quaternions)
    results: dict[str, Value] = {"query": TRUE if similar else FALSE}
    if "C" in wanted and similar:
        results["C"] = transformation(a, b, over_quaternions)
    return tuple(results[name] for name in wanted if name in results)


@command(
    "MinimalPolynomial(A, x, over = quaternions)",
    {"MinimalPolynomial(<2, 0; 0, 2>, x)": "x - 2", "MinimalPolynomial(<j, 0; 0, k>, x)": "x^2 + 1"},
    student=True,
)
def minimal_polynomial(session: Session, a: Matrix, x: Name, *, over: Value = None) -> Value:
    """The monic polynomial of least degree that is zero at A. Over the quaternions its coefficients are real."""
    from qlang.symbolic.linear.quaternion_spectra import rational_blocks

    require_scalars(a)
    size, exact, over_quaternions = require_square(a), rationalized(a), is_over_quaternions(over, a)
    if (flint := (rational_blocks if over_quaternions else matrices.rational_matrix)(exact)) is not None:
        return like_input(session, a, univariate.from_polynomial(QuaternionPolynomial(flint.minpoly()), x))
    if over_quaternions:
        size, exact = 2 * size, complex_adjoint(exact)
    powers = [Matrix.identity(size)]
    while not (relations := elimination.null_space(from_columns([power.data for power in powers], size * size))):
        powers.append(matrices.matrix_product(powers[-1], exact))
    terms = [arithmetic.multiply(c, arithmetic.power(x, n)) for n, c in enumerate(relations[0])]
    return like_input(session, a, arithmetic.add_all(terms))
