"""Determinants and characteristic polynomials."""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq_mpoly

from qlang.algebra.growth import expect_minors
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.sparse_growth import expect_held
from qlang.runtime.session import Session
from qlang.support.limits import check_size
from qlang.symbolic.linear.entries import components_of, like_input, rationalized, require_scalars, shifted
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, matrices
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.containers import Matrix, require_square
from qlang.terms.convert import univariate
from qlang.terms.convert.size_estimates import check_exponents, checked_product
from qlang.terms.numbers import rational
from qlang.terms.values import Name, Value

Rows = list[list[fmpq_mpoly]]
# With more kernels than rows, expanding by minors beats elimination up to this size.
_MOST_ROWS_FOR_MINORS = 12
_PRODUCTS_PER_CHECK = 200_000


def by_minors(rows: Rows, sign: int) -> fmpq_mpoly:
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
        return by_minors(rows, -1)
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


def multilinear(a: Matrix, form: Callable[[Rows], fmpq_mpoly]) -> Value:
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
    return multilinear(a, _polynomial_determinant)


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
    if (exact := matrices.rational_matrix(a)) is not None and isinstance(x, Name):
        expect_minors(exact, a.row_count)
        return univariate.from_polynomial(QuaternionPolynomial(exact.charpoly()), x)
    require_square(a)
    return determinant_of(shifted(a, x).map(arithmetic.negate))
