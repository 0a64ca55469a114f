"""The Leverrier-Faddeev recurrence on terms, for entries with radicals or several real names."""

from __future__ import annotations

from qlang.runtime.simple_types import is_algebraic
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, expansion, matrices, noncommuting
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.containers import Matrix
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import Float, Name, Unit, Value


def is_rational_in_real_names(entry: Value) -> bool:
    """Whether it is built from the units, real names and exact real constants by the four operations."""
    if not is_algebraic(entry) or Float in map(type, subterms(entry)):
        return False
    return all(
        type(base) is Unit
        or (noncommuting.is_real(power) and (floats.is_constant(power) or (isinstance(base, Name) and type(n) is int)))
        for half in expansion.numerator_and_denominator(components.with_real_names(entry))
        for monomial in terms_of(half)
        for base, n in factors_of(monomial).items()
        for power in [monomials.factor(base, n)]
    )


def leverrier(a: Matrix) -> tuple[Matrix, list[Value]]:
    """(N, [1, a1, ..., ar]) for the rank r: the generalized characteristic coefficients, and N = -ar * pinv(A)."""
    a = a.map(components.with_real_names)
    star, size = matrices.as_matrix(matrices.hermitian_transpose(a, True)), a.row_count
    gram = matrices.matrix_product(a, star)
    cofactor = following = Matrix.identity(size)
    coefficients: list[Value] = [1]
    for step in range(1, min(size, a.column_count) + 1):
        rows = matrices.matrix_product(gram, following).rows
        trace = components.components(arithmetic.add_all([rows[n][n] for n in range(size)]))[0]
        # No eigenvalue is negative, so the coefficients after a zero one are zero too.
        if is_zero_value(coefficient := expansion.normal(arithmetic.divide(trace, -step))):
            break
        coefficients.append(coefficient)
        for n in range(size):
            rows[n][n] = arithmetic.add(rows[n][n], coefficient)
        cofactor, following = following, Matrix(rows, size)
    return matrices.matrix_product(star, cofactor), coefficients


def symbolic_pseudoinverse(a: Matrix) -> Matrix:
    numerator, coefficients = leverrier(a)
    scale = arithmetic.divide(-1, coefficients[-1])
    return numerator.map(lambda entry: expansion.normal(arithmetic.multiply(scale, entry)))
