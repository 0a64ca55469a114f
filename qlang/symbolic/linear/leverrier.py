"""The Leverrier-Faddeev recurrence on terms, for entries with radicals or several real names."""

from __future__ import annotations

from qlang.algebra.matrices.leverrier import leverrier_faddeev
from qlang.runtime.simple_types import is_algebraic
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, expansion, matrices
from qlang.terms.arithmetic.classification import is_real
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
        or (is_real(power) and (floats.is_constant(power) or (isinstance(base, Name) and type(n) is int)))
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
    cofactor, coefficients = leverrier_faddeev(
        Matrix.identity(size).rows,
        range(1, min(size, a.column_count) + 1),
        lambda rows, _: matrices.matrix_product(gram, Matrix(rows, size)).rows,
        _nonzero_coefficient,
        arithmetic.add,
    )
    return matrices.matrix_product(star, Matrix(cofactor, size)), [1, *coefficients]


def _nonzero_coefficient(diagonal: list[Value], step: int) -> Value | None:
    """No eigenvalue is negative, so the coefficients after a zero one are zero too."""
    trace = components.components(arithmetic.add_all(diagonal))[0]
    return None if is_zero_value(coefficient := expansion.normal(arithmetic.divide(trace, -step))) else coefficient


def symbolic_pseudoinverse(a: Matrix) -> Matrix:
    """The Moore-Penrose inverse for generic real values of the names."""
    numerator, coefficients = leverrier(a)
    scale = arithmetic.divide(-1, coefficients[-1])
    return numerator.map(lambda entry: expansion.normal(arithmetic.multiply(scale, entry)))
