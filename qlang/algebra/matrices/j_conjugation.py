"""The j-conjugate ~q = -j*q*j, the products that it twists, and consimilarity.

Unlike the conjugate, it keeps the order of factors. On complex numbers the two agree.
"""

from __future__ import annotations

from collections.abc import Callable

from flint import fmpq_poly

from qlang.algebra.matrices.polynomial_determinant import PolynomialMatrix
from qlang.algebra.matrices.similarity import are_similar, similarity_transform
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

_J = QuaternionPolynomial(0, 0, 1)
_MINUS_X = fmpq_poly([0, -1])


def right_product(a: PolynomialMatrix, b: PolynomialMatrix) -> PolynomialMatrix:
    """The sum of A[m]*B[n]*x^(m + n), with B[n] j-conjugated where m is odd."""
    return _sum(a @ _mapped(b, _fixed_part), _mapped(a, _reflected) @ _mapped(b, _negated_part))


def left_product(a: PolynomialMatrix, b: PolynomialMatrix) -> PolynomialMatrix:
    """The sum of A[m]*B[n]*x^(m + n), with A[m] j-conjugated where n is odd."""
    return _sum(_mapped(a, _fixed_part) @ b, _mapped(a, _negated_part) @ _mapped(b, _reflected))


def are_consimilar(a: PolynomialMatrix, b: PolynomialMatrix) -> bool:
    """Whether A*S = ~S*B for an invertible S. Multiplied by j, that is (j*A)*S = S*(j*B)."""
    return are_similar(_mapped(a, _J.__mul__), _mapped(b, _J.__mul__))


def consimilarity_transform(a: PolynomialMatrix, b: PolynomialMatrix) -> PolynomialMatrix | None:
    """An invertible S with A*S = ~S*B for constant square matrices, or None if there is none."""
    return similarity_transform(_mapped(a, _J.__mul__), _mapped(b, _J.__mul__))


def _fixed_part(p: QuaternionPolynomial) -> QuaternionPolynomial:
    return QuaternionPolynomial(p.parts[0], 0, p.parts[2], 0)


def _negated_part(p: QuaternionPolynomial) -> QuaternionPolynomial:
    return QuaternionPolynomial(0, p.parts[1], 0, p.parts[3])


def _reflected(p: QuaternionPolynomial) -> QuaternionPolynomial:
    return QuaternionPolynomial(*(part(_MINUS_X) for part in p.parts))


def _mapped(a: PolynomialMatrix, function: Callable[[QuaternionPolynomial], QuaternionPolynomial]) -> PolynomialMatrix:
    return RingMatrix(a.ring, (map(function, row) for row in a.rows), a.shape[1])


def _sum(a: PolynomialMatrix, b: PolynomialMatrix) -> PolynomialMatrix:
    rows = ([p + q for p, q in zip(*pair, strict=True)] for pair in zip(a.rows, b.rows, strict=True))
    return RingMatrix(a.ring, rows, a.shape[1])
