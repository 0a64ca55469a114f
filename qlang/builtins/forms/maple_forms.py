"""The normal forms as Maple's packages spell them."""

from __future__ import annotations

from typing import Any

from qlang.algebra.euclidean.popov import row_pivot
from qlang.algebra.matrices import invariants
from qlang.builtins.forms.normal_forms import assigned, by_rows, selected
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Refuses
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.forms.problems import EuclideanProblem
from qlang.symbolic.linear.old_arrays import as_old, to_rtable
from qlang.symbolic.rings.elements import Rings
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Indexed, Name, Value, symbol

QUATERNIONS = "computes"
_REDUCED = Indexed(symbol("integer"), (symbol("reduced"),))


def _problem(a: Matrix, x: Value, method: Value) -> EuclideanProblem:
    """Maple knows only Z and polynomials in one variable."""
    rings = Rings.INTEGERS | Rings.ONE_VARIABLE
    if method is not None:
        rings = Rings.INTEGERS if choice("method", method, ["integer", "rational"]) == "integer" else Rings.ONE_VARIABLE
    given = smallest_ring(a, rings, x)
    return EuclideanProblem(given.matrix(a), given.write)


@command(
    "SmithForm(A, x, method = integer, output = ['S', 'U', 'V'])",
    {"SmithForm(<4, 0; 0, 6>), SmithForm(<4, 0; 0, 6>, x)": "Matrix([[2, 0], [0, 12]]), Matrix([[1, 0], [0, 1]])"},
)
def smith_form(a: Matrix, x: Name | None = None, *, method: Value = None, output: Value = None) -> Value:
    """The Smith form S = U . A . V. The method is integer or rational, for polynomials in x. See Smith."""
    wanted = requested_outputs(output, list("SUV"))
    return selected(_problem(a, x, method).smith(not set(wanted) <= {"S"}), "SUV", wanted)


@builtin(
    "MatrixPolynomialAlgebra:-SmithForm(A, x, output = ['S', 'U', 'V'])",
    {"MatrixPolynomialAlgebra:-SmithForm(<x, 0; 0, x + 2>, x)": "Matrix([[1, 0], [0, x^2 + 2*x]])"},
)
def polynomial_smith_form(a: Matrix, x: Name | None = None, *, output: Value = None) -> Value:
    """The same as LinearAlgebra:-SmithForm."""
    return smith_form(a, x, output=output)


@command(
    "HermiteForm(A, x, method = integer, output = ['H', 'U'])",
    {"HermiteForm(<2, 7; 4, 9>)": "Matrix([[2, 2], [0, 5]])"},
)
def hermite_form(a: Matrix, x: Name | None = None, *, method: Value = None, output: Value = None) -> Value:
    """The row Hermite form H = U . A. The method is rational, integer or integer[reduced]; U is always reduced."""
    problem = _problem(a, x, "integer" if method == _REDUCED else method)
    wanted = requested_outputs(output, list("HU"))
    return selected(problem.hermite(True, "U" in wanted), "HU", wanted)


@builtin(
    "MatrixPolynomialAlgebra:-HermiteForm(A, x, output = ['H', 'U'])",
    {"MatrixPolynomialAlgebra:-HermiteForm[column](Matrix([[x, x + 1]]), x)": "Matrix([[1, 0]])"},
)
def polynomial_hermite_form(a: Matrix, x: Name, *, output: Value = None, subscripts: Value = ()) -> Value:
    """The row Hermite form H = U . A. HermiteForm[column] gives H = A . U."""
    wanted = requested_outputs(output, list("HU"))
    return selected(_problem(a, x, None).hermite(by_rows(subscripts, "row"), "U" in wanted), "HU", wanted)


def _popov(a: Matrix, x: Name, rows: bool, shifts: Value, output: Value) -> Value:
    if shifts is not None:
        raise not_implemented("the shifted Popov form")
    wanted = requested_outputs(output, ["P", "U", "rank", "P_pivots", "U_pivots"])
    given = smallest_ring(a, Rings.ONE_VARIABLE, x)
    ring, problem = given.ring, EuclideanProblem(given.matrix(a), given.write)
    matrix = problem.matrix if rows else problem.matrix.adjoint()
    found = invariants.popov_by_pivots(matrix, transform=bool({"U", "U_pivots"} & set(wanted)))
    live = [row for row in found.form.rows if any(row)]
    kernel = () if found.transform is None else found.transform.rows[: matrix.shape[0] - len(live)]

    def pivots(lines: Any) -> Value:
        return List([row_pivot(ring, line)[1] + 1 for line in lines])

    form, transform = problem.write_all(*(found if rows else found.adjoint()))
    results = {"P": form, "U": transform, "rank": len(live), "P_pivots": pivots(live), "U_pivots": pivots(kernel)}
    return tuple(results[name] for name in wanted)


@command(
    "PopovForm(A, x, output = ['P', 'U', 'rank', 'P_pivots', 'U_pivots'])",
    {"PopovForm(Matrix([[x, x^2]]), x, output = ['P', 'rank'])": "Matrix([[0, x]]), 1"},
)
def popov_form(a: Matrix, x: Name, *, shifts: Value = None, output: Value = None) -> Value:
    """The column Popov form P = A . U, with zero columns first and the others in the order of their pivots.

    U is the minimal multiplier. Popov gives the same columns in the order of their degrees.
    """
    return _popov(a, x, False, shifts, output)


@builtin(
    "MatrixPolynomialAlgebra:-PopovForm(A, x, output = ['P', 'U', 'rank', 'P_pivots', 'U_pivots'])",
    {"MatrixPolynomialAlgebra:-PopovForm(<0, x; x^2, x>, x)": "Matrix([[x^2, 0], [0, x]])"},
)
def polynomial_popov_form(
    a: Matrix, x: Name, *, shifts: Value = None, output: Value = None, subscripts: Value = ()
) -> Value:
    """The row Popov form P = U . A. PopovForm[column] is LinearAlgebra:-PopovForm."""
    return _popov(a, x, by_rows(subscripts, "row"), shifts, output)


def _old_problem(session: Session, a: Value, x: Name | None) -> EuclideanProblem:
    if not isinstance(matrix := to_rtable(session, a), Matrix):
        raise QlangError("expected a matrix, but received %1", a)
    return _problem(matrix, x, "integer" if x is None else None)


@builtin(
    "linalg:-smith(A, x, 'U', 'V')",
    {"convert(linalg:-smith([[x, 0], [0, x + 1]], x), listlist)": "[[1, 0], [0, x^2 + x]]"},
)
def old_smith(session: Session, a: Value, x: Name, u: Name | None = None, v: Name | None = None) -> Value:
    """The Smith form of a matrix of polynomials in x. U and V are assigned the transforms."""
    return assigned(session, _old_problem(session, a, x).smith(u is not None), (u, v), as_old)


@builtin(
    "linalg:-ismith(A, 'U', 'V')",
    {"convert(linalg:-ismith([[4, 0], [0, 6]]), listlist)": "[[2, 0], [0, 12]]"},
    quaternions=Refuses(),
)
def old_integer_smith(session: Session, a: Value, u: Name | None = None, v: Name | None = None) -> Value:
    """The Smith form of a matrix of integers. U and V are assigned the transforms."""
    return assigned(session, _old_problem(session, a, None).smith(u is not None), (u, v), as_old)


@builtin("linalg:-hermite(A, x, 'U')", {"convert(linalg:-hermite([[x, 1], [1, 0]], x), listlist)": "[[1, 0], [0, 1]]"})
def old_hermite(session: Session, a: Value, x: Name, u: Name | None = None) -> Value:
    """The row Hermite form of a matrix of polynomials in x. U is assigned the transform."""
    return assigned(session, _old_problem(session, a, x).hermite(True, u is not None), (u,), as_old)


@builtin(
    "linalg:-ihermite(A, 'U')",
    {"convert(linalg:-ihermite([[2, 7], [4, 9]]), listlist)": "[[2, 2], [0, 5]]"},
    quaternions=Refuses(),
)
def old_integer_hermite(session: Session, a: Value, u: Name | None = None) -> Value:
    """The row Hermite form of a matrix of integers. U is assigned the transform."""
    return assigned(session, _old_problem(session, a, None).hermite(True, u is not None), (u,), as_old)
