"""Determinants, and what is defined by them."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq_mpoly

from qlang.algebra.growth import expect_minors
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.sparse_growth import expect_held
from qlang.builtins.linear_algebra.entries import (
    components_of,
    has_quaternions,
    is_numerical,
    like_input,
    rationalized,
    require_commuting,
    require_scalars,
    shifted,
    tabulated,
)
from qlang.builtins.linear_algebra.structure import delete_column, delete_row
from qlang.runtime.matrix_commands import command, own_command
from qlang.runtime.options import choice, requested_outputs
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Scalar
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, matrices
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.containers import Matrix, require_square
from qlang.terms.convert import univariate
from qlang.terms.convert.size_estimates import check_exponents, checked_product
from qlang.terms.numbers import rational
from qlang.terms.values import Indexed, Name, Value, names_of

Rows = list[list[fmpq_mpoly]]

_METHODS = ("fracfree", "algnum", "float", "integer", "minor", "multivar", "rational", "unifloat", "univar")
# With more kernels than rows, expanding by minors beats elimination up to this size.
_MOST_ROWS_FOR_MINORS = 12
_PRODUCTS_PER_CHECK = 200_000


def _by_minors(rows: Rows, sign: int) -> fmpq_mpoly:
    """The determinant for the sign -1, and the permanent for 1. Each minor is found once."""
    check_size("terms", 2 ** len(rows))
    ring = rows[0][0].context()
    minors, products = {0: ring.constant(1)}, 0
    for row in rows:
        larger: dict[int, fmpq_mpoly] = {}
        for used, minor in minors.items():
            for column, entry in enumerate(row):
                if not used >> column & 1 and not entry.is_zero():
                    signed, key = -entry if sign ** (used >> column).bit_count() < 0 else entry, used | 1 << column
                    term = checked_product(signed, minor)
                    larger[key] = larger[key] + term if key in larger else term
                    if (products := products + len(term)) > _PRODUCTS_PER_CHECK:
                        products = 0
                        expect_held(larger.values())
        minors = larger
        expect_held(minors.values())
    return next(iter(minors.values()), ring.constant(0))


def _polynomial_determinant(rows: Rows) -> fmpq_mpoly:
    ring = rows[0][0].context()
    if len(rows) <= min(ring.nvars(), _MOST_ROWS_FOR_MINORS):
        return _by_minors(rows, -1)
    previous, sign = ring.constant(1), 1
    while rows:
        candidates = [n for n, row in enumerate(rows) if not row[0].is_zero()]
        if not candidates:
            return ring.constant(0)
        chosen = min(candidates, key=lambda n: len(rows[n][0]))
        (pivot, *top), sign = rows.pop(chosen), sign * (-1) ** chosen
        for n, (first, *rest) in enumerate(rows):
            pairs = zip(rest, top, strict=True)
            rows[n] = [(checked_product(pivot, e) - checked_product(first, above)) / previous for e, above in pairs]
            expect_held(rows[n][:1], len(rows) ** 2)
        previous = pivot
    return previous * sign


def _multilinear(a: Matrix, form: Callable[[Rows], fmpq_mpoly]) -> Value:
    """A polynomial identity holds whatever the relations among the kernels, so FLINT may ignore them."""
    if not a.data:
        return 1
    kernels = Kernels(a.data)
    rows, denominator = [], kernels.context.constant(1)
    for row in a.rows:
        fractions, common = [kernels.fraction(entry) for entry in row], kernels.context.constant(1)
        for _, below in fractions:
            common *= below / common.gcd(below)
        rows.append([above * (common / below) for above, below in fractions])
        denominator *= common
    numerator = form(rows)
    if len(denominator) > 1:
        check_exponents(numerator, denominator)
    shared = numerator.gcd(denominator)
    top = expansion.multiply_out(kernels.write(numerator / shared))
    if (denominator / shared).is_one():
        return top
    return expansion.normal(arithmetic.divide(top, kernels.write(denominator / shared)))


def determinant_of(a: Matrix) -> Value:
    """For commuting entries."""
    if (exact := matrices.rational_matrix(a)) is not None:
        expect_minors(exact, 1)
        return rational(exact.det())
    return _multilinear(a, _polynomial_determinant)


def _require_determinant(a: Matrix) -> int:
    require_scalars(a)
    if has_quaternions(a):
        raise QlangError("a Matrix with a j or k part has no determinant: use StudyDeterminant")
    return require_square(a)


@command("Determinant(A)", {"Determinant(<a, b; c, d>)": "a*d - b*c"}, everywhere=True, student=True)
def determinant(session: Session, a: Matrix, *, method: Value = None) -> Value:
    """The determinant of a square Matrix with commuting entries.

    Maple's methods are accepted, and all give this value; method = modular[p] reduces it modulo p.
    """
    _require_determinant(a)
    if type(method) is Indexed and len(method.indices) == 1:
        choice("an indexed method", method.base, ["modular"])
        return session.call_named("modp", determinant_of(a), *method.indices)
    choice("method", method, _METHODS)
    if is_numerical(a):
        from qlang.builtins.linear_algebra import _float_systems

        if (quick := _float_systems.try_determinant(a)) is not None:
            return quick
    return like_input(session, a, determinant_of(rationalized(a)))


def complex_adjoint(a: Matrix) -> Matrix:
    """<P, Q; -conjugate(Q), conjugate(P)> for A = P + Q*j."""
    parts = components_of(a)
    join, minus = components.quaternion, arithmetic.negate
    upper = [[join(p[:2]) for p in row] + [join(p[2:]) for p in row] for row in parts]
    lower = [[join((minus(p[2]), p[3])) for p in row] + [join((p[0], minus(p[1]))) for p in row] for row in parts]
    return Matrix(upper + lower, 2 * a.column_count)


@own_command("StudyDeterminant(A)", {"StudyDeterminant(<1, i; j, k>)": "4"})
def study_determinant(session: Session, a: Matrix) -> Value:
    """The determinant of the complex adjoint of a quaternion Matrix, in which names are real.

    It is real and multiplicative, and 0 exactly when A has no inverse.
    """
    return study_determinant_of(session, a)


def study_determinant_of(session: Session, a: Matrix) -> Value:
    """The determinant of the complex adjoint: a float if the Matrix has floats."""
    require_scalars(a)
    require_square(a)
    return like_input(session, a, determinant_of(complex_adjoint(rationalized(a))))


@command("Permanent(A)", {"Permanent(<a, b; c, d>)": "a*d + b*c"})
def permanent(a: Matrix) -> Value:
    """The determinant's sum without its signs."""
    require_commuting(a)
    require_square(a)
    return _multilinear(a, lambda rows: _by_minors(rows, 1))


@command("Minor(A, row, column, output = determinant)", {"Minor(<1, 2; 3, 4>, 1, 2)": "3"}, student=True)
def minor(
    session: Session, a: Matrix, row: Positive, column: Positive, *, output: Value = None, method: Value = None
) -> Value:
    """The determinant of A without one row and column. output = matrix gives that Matrix."""
    rest = delete_column(delete_row(a, row), column)
    wanted = requested_outputs(output, ["determinant", "matrix"])
    return tuple(rest if name == "matrix" else determinant(session, rest, method=method) for name in wanted)


@command("Adjoint(A)", {"Adjoint(<a, b; c, d>)": "Matrix([[d, -b], [-c, a]])"}, student=True)
def adjoint(session: Session, a: Matrix) -> Value:
    """The transposed Matrix of cofactors, whose product with A is the determinant times the identity."""
    size, exact = _require_determinant(a), rationalized(a)
    if (flint := matrices.rational_matrix(exact)) is not None and size:
        expect_minors(flint, size * size)
        if scale := flint.det():
            return like_input(session, a, matrices.from_rational_matrix(flint.inv() * scale))

    def cofactor(r: int, c: int) -> Value:
        return arithmetic.scale((-1) ** (r + c), determinant_of(delete_column(delete_row(exact, c + 1), r + 1)))

    return like_input(session, a, tabulated(size, size, cofactor))


@command("CharacteristicMatrix(A, x)", {"CharacteristicMatrix(<1, 2; 3, 4>, x)[1, 2]": "-2"}, student=True)
def characteristic_matrix(a: Matrix, x: Scalar) -> Matrix:
    """x times the identity, minus A."""
    require_square(a)
    return shifted(a, x).map(arithmetic.negate)


def characteristic_of(a: Matrix, x: Value) -> Value:
    if (exact := matrices.rational_matrix(a)) is not None and isinstance(x, Name):
        expect_minors(exact, a.row_count)
        return univariate.from_polynomial(QuaternionPolynomial(exact.charpoly()), x)
    require_square(a)
    return determinant_of(shifted(a, x).map(arithmetic.negate))


@command("CharacteristicPolynomial(A, x)", {"CharacteristicPolynomial(<1, 2; 3, 4>, x)": "x^2 - 5*x - 2"}, student=True)
def characteristic_polynomial(session: Session, a: Matrix, x: Scalar) -> Value:
    """The determinant of x times the identity minus A, collected in x."""
    require_commuting(a, Matrix([[x]]))
    require_square(a)
    polynomial = characteristic_of(rationalized(a), x)
    if isinstance(x, Name) and names_of(tuple(a.data)):
        polynomial = session.call_named("collect", expansion.multiply_out(polynomial), x)
    return like_input(session, a, polynomial)
