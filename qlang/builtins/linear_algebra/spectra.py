"""Eigenvalues, the forms that they determine, and the numerical range."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.linear import spectra
from qlang.symbolic.linear.entries import (
    block_diagonal,
    from_columns,
    is_over_quaternions,
    jordan_block,
    like_input,
    rationalized,
    require_scalars,
)
from qlang.symbolic.qsolve.similarity import quaternions_are_similar
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import FALSE, TRUE, Indexed, Name, Value, symbol

QUATERNIONS = "computes"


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
    values = spectra.eigenvalues_of(session, spectra.standard_problem(a, c), is_over_quaternions(over, a, c))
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
    a, over_quaternions = spectra.standard_problem(a, c), is_over_quaternions(over, a, c)
    groups = spectra.eigenvector_groups(session, a, over_quaternions)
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
    chains = spectra.jordan_chains(session, a, is_over_quaternions(over, a))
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
    similar = require_square(a) == require_square(b) and spectra.are_similar(session, a, b, over_quaternions)
    results: dict[str, Value] = {"query": TRUE if similar else FALSE}
    if "C" in wanted and similar:
        results["C"] = spectra.similarity_matrix(a, b, over_quaternions)
    return tuple(results[name] for name in wanted if name in results)


@command(
    "MinimalPolynomial(A, x, over = quaternions)",
    {"MinimalPolynomial(<2, 0; 0, 2>, x)": "x - 2", "MinimalPolynomial(<j, 0; 0, k>, x)": "x^2 + 1"},
    student=True,
)
def minimal_polynomial(session: Session, a: Matrix, x: Name, *, over: Value = None) -> Value:
    """The monic polynomial of least degree that is zero at A. Over the quaternions its coefficients are real."""
    require_scalars(a)
    require_square(a)
    return like_input(session, a, spectra.minimal_polynomial_of(rationalized(a), x, is_over_quaternions(over, a)))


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
    points, vectors = spectra.range_points(session, a, n, boundary, over)
    return tuple(points if name == "points" else vectors for name in wanted)
