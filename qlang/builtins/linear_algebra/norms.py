"""Norms, angles, singular values and the polar decomposition."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import localcontext

from qlang.builtins.linear_algebra.products import dot_product
from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Refuses, word_of
from qlang.support.errors import QlangError
from qlang.symbolic.floats import floated
from qlang.symbolic.linear.entries import (
    is_numerical,
    like_input,
    require_scalars,
)
from qlang.symbolic.linear.spectra import is_all_floats, singular_values_of
from qlang.terms import arithmetic
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix, Vector, require_square
from qlang.terms.monomials import is_scalar, is_zero
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import current_digits, float_context
from qlang.terms.numeric import floats
from qlang.terms.values import INFINITY, Value

QUATERNIONS = "computes"

# Sums of many floats, and their roots, lose digits.
_GUARD_DIGITS = 4


def _largest(session: Session, values: Sequence[Value]) -> Value:
    return session.call_named("max", *values) if values else 0


def _norm(session: Session, entries: Sequence[Value], p: Value, conjugate: bool = True) -> Value:
    if not is_numerical(Vector(entries)):
        return _plain_norm(session, entries, p, conjugate)
    with localcontext(float_context(current_digits() + _GUARD_DIGITS)):
        result = _plain_norm(session, entries, p, conjugate)
    return floated(session, result)


def _plain_norm(session: Session, entries: Sequence[Value], p: Value, conjugate: bool) -> Value:
    if word_of(p) in ("Euclidean", "Frobenius"):
        p = 2
    sizes = [session.call_named("abs", entry) if conjugate or p != 2 else entry for entry in entries]
    if p is INFINITY:
        return _largest(session, sizes)
    if not is_scalar(p) or floats.real_sign(p) != 1:
        raise QlangError("the norm must be a positive number, infinity, Euclidean or Frobenius, but received %1", p)
    total = arithmetic.add_all([arithmetic.power(size, p) for size in sizes])
    return session.call_named("sqrt", total) if p == 2 else arithmetic.power(total, arithmetic.power(p, -1))


@command("VectorNorm(v, p)", {"VectorNorm(<3, -4>), VectorNorm(<3, 4*j>, 2)": "4, 5"})
def vector_norm(session: Session, v: Vector, p: Value = INFINITY, *, conjugate: bool = True) -> Value:
    """The p-norm. p is a positive number, Euclidean, Frobenius or, by default, infinity."""
    require_scalars(v)
    return _norm(session, v.data, p, conjugate)


@command("MatrixNorm(A, p)", {"MatrixNorm(<1, -2; 3, 4>), MatrixNorm(<1, -2; 3, 4>, 1)": "7, 6"})
def matrix_norm(session: Session, a: Matrix, p: Value = INFINITY, *, conjugate: bool = True) -> Value:
    """The norm for p = 1, 2 or Euclidean, Frobenius or, by default, infinity."""
    require_scalars(a)
    if p == 1 or p is INFINITY:
        sums = [_norm(session, line, 1) for line in (a.columns if p == 1 else a.rows)]
        return like_input(session, a, _largest(session, sums))
    if word_of(p) == "Frobenius":
        return _norm(session, a.data, 2, conjugate)
    if p != 2 and word_of(p) != "Euclidean":
        raise QlangError("the norm of a Matrix must be 1, 2, infinity, Euclidean or Frobenius, but received %1", p)
    if is_numerical(a):
        from qlang.symbolic.linear import floating

        return floating.spectral_norm(session, a)
    values = singular_values_of(session, a, conjugate)
    return _largest(session, values[:1] if all(map(floats.is_constant, values)) else values)


@command("Norm(A, p)", {"Norm(<1, 2; 2, 4>, Frobenius)": "5"})
def norm(session: Session, a: Matrix | Vector, p: Value = INFINITY, *, conjugate: bool = True) -> Value:
    """MatrixNorm or VectorNorm. The default is the infinity norm."""
    if isinstance(a, Matrix):
        return matrix_norm(session, a, p, conjugate=conjugate)
    return vector_norm(session, a, p, conjugate=conjugate)


@command("Normalize(v, p)", {"Normalize(<3, 4>, 2)": "Vector([3/5, 4/5])"}, inplace=0)
def normalize(session: Session, v: Vector, p: Value = INFINITY, *, conjugate: bool = True) -> Vector:
    """v divided by its norm, which by default is the infinity norm. A zero Vector stays zero."""
    length = vector_norm(session, v, p, conjugate=conjugate)
    return v.map(lambda entry: entry if is_zero(length) else arithmetic.divide(entry, length))


@command("VectorAngle(u, v)", {"VectorAngle(<1, 0>, <1, 1>)": "Pi/4"}, quaternions=Refuses())
def vector_angle(session: Session, u: Vector, v: Vector, *, conjugate: bool = True) -> Value:
    """The angle between two Vectors."""
    require_scalars(u, v)
    lengths = arithmetic.multiply(_norm(session, u.data, 2, conjugate), _norm(session, v.data, 2, conjugate))
    return session.call_named("arccos", arithmetic.divide(dot_product(u, v, conjugate=conjugate), lengths))


@command("ConditionNumber(A, p)", {"ConditionNumber(<1, 2; 3, 4>)": "21"})
def condition_number(session: Session, a: Matrix, p: Value = INFINITY) -> Value:
    """The norm of A times the norm of its inverse. For p = 2, the largest singular value over the smallest."""
    if is_numerical(a):
        from qlang.symbolic.linear import floating

        require_square(a)
        if p == 2 or word_of(p) == "Euclidean":
            return floating.condition_number(session, a)
        with localcontext(float_context(current_digits() + _GUARD_DIGITS)):
            product = arithmetic.multiply(*[matrix_norm(session, m, p) for m in (a, floating.inverse(session, a))])
            digits = floating.digits_of_inverse(a, product)
        with localcontext(float_context(min(digits, current_digits()))):
            return floats.try_float(product)
    return matrices.tidy(arithmetic.multiply(*[matrix_norm(session, m, p) for m in (a, elimination.inverse(a))]))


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
    if not is_all_floats(a):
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
