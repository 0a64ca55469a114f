"""Singular values and the polar decomposition."""

from __future__ import annotations

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.linear.determinants import complex_adjoint
from qlang.symbolic.linear.entries import has_floats, has_quaternions, is_numerical, require_scalars
from qlang.symbolic.linear.spectra import eigenvalues_of
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix, Vector
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import Value


def _is_all_floats(a: Matrix) -> bool:
    """Found out while reading the entries, since another pass over them takes as long as the decomposition."""
    if not has_floats(a):
        return False
    from qlang.symbolic.linear import floating

    return floating.read_floats(a) is not None


def singular_values_of(session: Session, a: Matrix, conjugate: bool = True) -> list[Value]:
    """Descending, if they are constants."""
    if _is_all_floats(a) or is_numerical(a):
        from qlang.symbolic.linear import floating

        return floating.singular_values(session, a)
    require_scalars(a)
    quaternions = has_quaternions(a)
    if quaternions and not conjugate:
        raise QlangError("conjugate = false has no meaning for entries with a j or k part")
    star = matrices.hermitian_transpose(a, real_names=quaternions) if conjugate else a.transpose()
    gram = matrices.matrix_product(*((a, star) if a.row_count <= a.column_count else (star, a)))
    squares = eigenvalues_of(session, complex_adjoint(gram))[::2] if quaternions else eigenvalues_of(session, gram)
    if all(map(floats.is_constant, squares)):
        squares.sort(key=lambda square: to_decimal(terms_of(floats.try_float(square)).get(1, 0)), reverse=True)
    return [session.call_named("sqrt", square) for square in squares]


@command(
    "SingularValues(A, output = ['U', 'S', 'Vt'])",
    {
        "SingularValues(<3, 0; 4, 5>)": "Vector([3*sqrt(5), sqrt(5)])",
        "SingularValues(<1., i; j, k>)": "Vector([1.414213562, 1.414213562])",
    },
    everywhere=True,
    evaluates=False,
)
def singular_values(
    session: Session, a: Matrix, *, output: Value = None, conjugate: bool = True, thin: bool = False
) -> Value:
    """The Vector S of singular values, largest first; output = list gives a list.

    The unitary factors of A = U . DiagonalMatrix(S) . Vt are always floats. They are square unless thin is given.
    """
    wanted = requested_outputs(output, ["S", "U", "Vt", "list"])
    if not _is_all_floats(a):
        a = a.map(session.evaluate)
    results: dict[str, Value] = {}
    if {"U", "Vt"} & set(wanted):
        from qlang.symbolic.linear import floating

        results["U"], values, results["Vt"] = floating.singular_value_decomposition(session, a, not thin)
    else:
        values = singular_values_of(session, a, conjugate)
    results |= {"S": Vector(values), "list": List(values)}
    return tuple(results[name] for name in wanted)


@command(
    "PolarDecomposition(A, side = right, output = ['U', 'P'])",
    {"PolarDecomposition(Matrix([[2*j]]))": "Matrix([[1.000000000*j]]), Matrix([[2.000000000]])"},
    everywhere=True,
)
def polar_decomposition(session: Session, a: Matrix, *, side: Value = None, output: Value = None) -> Value:
    """U, P in floats, with A = U . P and P hermitian and positive semidefinite. side = left gives P, U with A = P . U.

    U has the shape of A, and is unitary if that is square. Otherwise its columns or its rows are orthonormal.
    """
    from qlang.symbolic.linear import floating

    left = choice("side", side, ["right", "left"]) == "left"
    wanted = requested_outputs(output, ["U", "P"], ["P", "U"] if left else ["U", "P"])
    results = dict(zip("UP", floating.polar(session, a, left), strict=True))
    return tuple(results[name] for name in wanted)
