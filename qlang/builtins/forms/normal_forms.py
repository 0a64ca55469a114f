"""Hermite, Popov and Smith forms, and their definitions as tests."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.runtime.options import assign_if_named, choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import AnyMatrix
from qlang.support.errors import QlangError
from qlang.symbolic.forms.dispatch import problem_of, with_steps
from qlang.symbolic.forms.problems import Forms, Problem
from qlang.symbolic.linear.old_arrays import as_old, to_rtable
from qlang.symbolic.rings.elements import Rings
from qlang.terms.arithmetic.matrices import as_matrix
from qlang.terms.containers import Matrix, Table, Vector
from qlang.terms.values import Name, Value, sequence

QUATERNIONS = "computes"


def by_rows(subscripts: Sequence[Value], default: str) -> bool:
    """Whether the index, as in Hermite[column], asks for the row form."""
    return (choice("the index", sequence(subscripts), ["row", "column"]) if subscripts else default) == "row"


def selected(results: Sequence[Value], names: str, wanted: Sequence[str]) -> Value:
    """The wanted results, in the order asked for. `names` has one letter for each result."""
    return tuple(results[names.index(name)] for name in wanted)


def assigned(session: Session, forms: Forms, names: Sequence[Name | None], convert: Callable[[Value], Value]) -> Value:
    """The form, once the transforms are assigned to the names that were given."""
    for name, transform in zip(names, forms[1:], strict=True):
        assign_if_named(session, name, convert(transform))
    return convert(forms[0])


def _with_options(session: Session, problem: Problem, method: Value, steps: bool) -> Problem:
    problem.plain = choice("method", method, ["auto", "plain"]) == "plain"
    return with_steps(session, problem, steps)


def _new_matrix(session: Session, a: Value) -> Matrix:
    if isinstance(found := to_rtable(session, a) if isinstance(session.resolve(a), Table) else a, Matrix | Vector):
        return as_matrix(found)
    raise QlangError("invalid input: expected the 1st argument to be of type Matrix, but received %1", a)


def _delivered(
    session: Session, a: Value, forms: Forms, names: Sequence[Name | None], letters: str, wanted: Sequence[str]
) -> Value:
    """An old array gives old arrays."""
    convert = (lambda value: value) if isinstance(a, Matrix | Vector) else as_old
    assigned(session, forms, names, convert)
    return tuple(map(convert, selected(forms, letters, wanted)))


@builtin(
    "Hermite(A, x, output = ['H', 'U'], over = quaternions, method = plain, steps = true)",
    {
        "Hermite(Matrix([[x - i, 1], [x - j, 0]]))": "Matrix([[1, i/2 - j/2], [0, x + i]])",
        "Hermite[column](Matrix([[j*x, j]]), output = ['H', 'U'])": "Matrix([[1, 0]]), Matrix([[0, -1], [-j, x]])",
    },
    protected=False,
)
def hermite_form(
    session: Session,
    a: Value,
    x: Name | None = None,
    u: Name | None = None,
    *,
    output: Value = None,
    over: Value = None,
    method: Value = None,
    steps: bool = False,
    subscripts: Value = (),
    modulus: Value = None,
) -> Value:
    """The row Hermite form H = U . A, with U unimodular. Hermite[column] gives H = A . U.

    H is in echelon form with monic pivots, and the entries above a pivot have lower degree than it. The ring is
    the smallest of Z, K[x] and H[x] that holds the entries, where the field K may have i, radicals and RootOfs.
    Naming x rules out Z, and makes the other names parameters. Hermite(A, x, 'U') assigns the transform, and
    Hermite(A, x) mod p computes over GF(p)[x]. steps = true shows each elementary operation and the matrix after it.
    method = plain uses elimination at every size.
    """
    wanted = requested_outputs(output, list("HU"))
    problem = _with_options(session, problem_of(session, _new_matrix(session, a), x, over, modulus), method, steps)
    forms = problem.hermite(by_rows(subscripts, "row"), "U" in wanted or u is not None)
    return _delivered(session, a, forms, (u,), "HU", wanted)


@builtin(
    "Popov(A, x, output = ['P', 'U'], over = quaternions, method = plain, steps = true)",
    {"Popov(Matrix([[-3*x, x + 2j], [-x + j, j]]))": "Matrix([[x + 2*j, -6*j], [j, x - 4*j]])"},
    protected=False,
)
def popov_form(
    session: Session,
    a: AnyMatrix,
    x: Name | None = None,
    *,
    output: Value = None,
    over: Value = None,
    method: Value = None,
    steps: bool = False,
    subscripts: Value = (),
    modulus: Value = None,
) -> Value:
    """The column Popov form P = A . U, with U unimodular. Popov[row] gives P = U . A.

    A column's pivot is its last entry of highest degree. Pivots are monic, and of higher degree than the rest
    of their rows. Columns rise by degree and then by pivot position, with zero columns last.
    steps = true shows each elementary operation and the matrix after it.
    method = plain uses elimination at every size.
    """
    problem, wanted = problem_of(session, a, x, over, modulus, Rings.POLYNOMIALS), requested_outputs(output, list("PU"))
    return selected(
        _with_options(session, problem, method, steps).popov(by_rows(subscripts, "column"), "U" in wanted), "PU", wanted
    )


@builtin(
    "Smith(A, x, output = ['S', 'U', 'V'], over = quaternions, normalize = false, method = plain, steps = true)",
    {
        "Smith(Matrix([[x - j, 0], [0, x - j]]))": "Matrix([[1, 0], [0, x^2 + 1]])",
        "Smith(Matrix([[4, 0], [0, 6]]))": "Matrix([[2, 0], [0, 12]])",
    },
    protected=False,
)
def smith_form(
    session: Session,
    a: Value,
    x: Name | None = None,
    u: Name | None = None,
    v: Name | None = None,
    *,
    output: Value = None,
    over: Value = None,
    normalize: bool = True,
    method: Value = None,
    steps: bool = False,
    modulus: Value = None,
) -> Value:
    """The Smith form S = U . A . V, with U and V unimodular, over the ring that Hermite would choose.

    S is diagonal and monic, and each entry is a total divisor of the next: some real polynomial lies between
    them. Over H[x] the entries are unique only up to similarity; the same input always gives the same S.
    Smith(A, x, 'U', 'V') assigns the transforms. Under mod p, integers are constants of GF(p)[x].
    A negative or fractional exponent, or over = generalized, makes the powers of x units; normalize = false then
    gives the form of Kures and Skula. steps = true shows each elementary operation and the matrix after it.
    method = plain uses elimination at every size.
    """
    wanted = requested_outputs(output, list("SUV"))
    problem = _with_options(session, problem_of(session, _new_matrix(session, a), x, over, modulus), method, steps)
    compute = problem.smith if normalize else problem.unnormalized_smith
    return _delivered(session, a, compute(u is not None or not set(wanted) <= {"S"}), (u, v), "SUV", wanted)


@builtin(
    "IsHermite(A, x, over = quaternions)",
    {"IsHermite(Matrix([[1, x], [0, x - j]]))": "false"},
    protected=False,
)
def is_hermite(
    session: Session,
    a: AnyMatrix,
    x: Name | None = None,
    *,
    over: Value = None,
    subscripts: Value = (),
    modulus: Value = None,
) -> bool:
    """Whether A is in row Hermite form. IsHermite[column] tests the column form."""
    return problem_of(session, a, x, over, modulus).is_hermite(by_rows(subscripts, "row"))


@builtin(
    "IsPopov(A, x, over = quaternions)",
    {"IsPopov(Matrix([[x + 2j, -6j], [j, x - 4j]]))": "true"},
    protected=False,
)
def is_popov(
    session: Session,
    a: AnyMatrix,
    x: Name | None = None,
    *,
    over: Value = None,
    subscripts: Value = (),
    modulus: Value = None,
) -> bool:
    """Whether A is in column Popov form. IsPopov[row] tests the row form."""
    return problem_of(session, a, x, over, modulus, Rings.POLYNOMIALS).is_popov(by_rows(subscripts, "column"))


@builtin(
    "IsSmith(A, x, over = quaternions)",
    {"IsSmith(Matrix([[x - j, 0], [0, x - j]]))": "false"},
    protected=False,
)
def is_smith(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> bool:
    """Whether A is in Smith form."""
    return problem_of(session, a, x, over, modulus).is_smith()


@builtin(
    "IsUnimodular(A, x, over = quaternions)",
    {
        "IsUnimodular(Matrix([[1, x], [j, j*x + k]]))": "true",
        "IsUnimodular(Matrix([[2]])), IsUnimodular(Matrix([[2]]), x)": "false, true",
    },
    protected=False,
)
def is_unimodular(
    session: Session, a: AnyMatrix, x: Name | None = None, *, over: Value = None, modulus: Value = None
) -> bool:
    """Whether A is square and has an inverse over its ring. A Matrix of integers is over Z unless x is named."""
    return problem_of(session, a, x, over, modulus).is_unimodular()
