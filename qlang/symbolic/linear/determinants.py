"""Determinants and characteristic polynomials."""

from __future__ import annotations

from collections.abc import Callable

from qlang.algebra.growth import expect_minors
from qlang.algebra.multivariate.determinants import Rows, determinant_by_elimination, expansion_by_minors
from qlang.algebra.multivariate.matrices import Polynomial
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.session import Session
from qlang.symbolic.linear.entries import components_of, like_input, rationalized, require_scalars, shifted, tabulated
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, matrices
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.containers import Matrix, require_square
from qlang.terms.convert import univariate
from qlang.terms.convert.size_estimates import check_exponents, checked_product
from qlang.terms.numbers import rational
from qlang.terms.values import Name, Value

# With more kernels than rows, expanding by minors beats elimination up to this size.
_MOST_ROWS_FOR_MINORS = 12


def _polynomial_determinant(rows: Rows) -> Polynomial:
    if len(rows) <= min(rows[0][0].context().nvars(), _MOST_ROWS_FOR_MINORS):
        return expansion_by_minors(rows, -1, checked_product)
    return determinant_by_elimination(rows, checked_product)


def _multilinear(a: Matrix, form: Callable[[Rows], Polynomial]) -> Value:
    """A form that is linear in each row. It is a polynomial in the entries, so their kernels count as independent."""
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
    """The determinant of a square Matrix whose entries commute."""
    if (exact := matrices.rational_matrix(a)) is not None:
        expect_minors(exact, 1)
        return rational(exact.det())
    return _multilinear(a, _polynomial_determinant)


def adjugate_of(a: Matrix) -> Matrix:
    """The transposed Matrix of cofactors, for exact entries that commute."""
    size, rows = a.row_count, a.rows
    if (exact := matrices.rational_matrix(a)) is not None and size:
        expect_minors(exact, size * size)
        if scale := exact.det():
            return matrices.from_rational_matrix(exact.inv() * scale)

    def cofactor(r: int, c: int) -> Value:
        minor = Matrix([row[:r] + row[r + 1 :] for row in rows[:c] + rows[c + 1 :]])
        return arithmetic.scale((-1) ** (r + c), determinant_of(minor))

    return tabulated(size, size, cofactor)


def permanent_of(a: Matrix) -> Value:
    """The permanent of a square Matrix whose entries commute."""
    return _multilinear(a, lambda rows: expansion_by_minors(rows, 1, checked_product))


def complex_adjoint(a: Matrix) -> Matrix:
    """<P, Q; -conjugate(Q), conjugate(P)> for A = P + Q*j."""
    parts = components_of(a)
    join, minus = components.quaternion, arithmetic.negate
    upper = [[join(p[:2]) for p in row] + [join(p[2:]) for p in row] for row in parts]
    lower = [[join((minus(p[2]), p[3])) for p in row] + [join((p[0], minus(p[1]))) for p in row] for row in parts]
    return Matrix(upper + lower, 2 * a.column_count)


def study_determinant_of(session: Session, a: Matrix) -> Value:
    """The determinant of the complex adjoint: a float if the Matrix has floats."""
    require_scalars(a)
    require_square(a)
    return like_input(session, a, determinant_of(complex_adjoint(rationalized(a))))


def characteristic_of(a: Matrix, x: Value) -> Value:
    """The characteristic polynomial det(x - A), for entries that commute."""
    if (exact := matrices.rational_matrix(a)) is not None and isinstance(x, Name):
        expect_minors(exact, a.row_count)
        return univariate.from_polynomial(QuaternionPolynomial(exact.charpoly()), x)
    require_square(a)
    return determinant_of(shifted(a, x).map(arithmetic.negate))
