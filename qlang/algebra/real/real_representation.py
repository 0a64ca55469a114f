"""Matrices over Q[x], Q(i)[x] and H[x] as matrices over Q[x], where FLINT's linear algebra applies.

Each entry becomes the 1x1, 2x2 or 4x4 block of multiplication by it on the left. This keeps sums and
products, and multiplies the rank by the block's size. It avoids Euclid's algorithm, whose coefficients
swell on the long entries that transforms have.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E
from qlang.algebra.rings.quaternion_polynomial import Operand, QuaternionPolynomial
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS, QUATERNION_POLYNOMIALS, RATIONAL_POLYNOMIALS

BLOCK_SIZES: dict[object, int] = {RATIONAL_POLYNOMIALS: 1, COMPLEX_POLYNOMIALS: 2, QUATERNION_POLYNOMIALS: 4}
# Any points give right answers. These are unlikely to be special for a matrix that someone typed.
_SAMPLE_POINTS = (101, -103)


class RealRepresentation:
    """The image of a matrix that is not empty."""

    def __init__(self, rows: Sequence[Sequence[QuaternionPolynomial]], block_size: int) -> None:
        units = QUATERNION_POLYNOMIALS.central_basis[:block_size]
        products = [[entry * unit for entry in row for unit in units] for row in rows]
        self._rows = [[entry.parts[n] for entry in row] for row in products for n in range(block_size)]
        self._row_degrees = [max(entry.degree() for entry in row) for row in rows]
        self._block_size = block_size

    @staticmethod
    def of(matrix: RingMatrix[E]) -> RealRepresentation | None:
        """None if the matrix is empty or over another ring."""
        if matrix.ring not in BLOCK_SIZES or 0 in matrix.shape:
            return None
        rows = [[QuaternionPolynomial.of(a) for a in row if isinstance(a, Operand)] for row in matrix.rows]
        return RealRepresentation(rows, BLOCK_SIZES[matrix.ring])

    def rank_lower_bound(self) -> int:
        """The original matrix's rank at one point, which is nearly always its rank."""
        return self._at(_SAMPLE_POINTS[0]).rank() // self._block_size

    def is_unimodular(self) -> bool:
        """Whether the square matrix's inverse, as a power series, comes to an end."""
        constant = self._at(0)
        determinant = constant.det()
        if not determinant or any(self._at(point).det() != determinant for point in _SAMPLE_POINTS):
            return False
        degree = max(self._row_degrees)
        coefficients = [self._coefficient(n) for n in range(degree + 1)]
        constant_inverse = constant.inv()
        # The first column of each block determines the block.
        first_columns = fmpq_mat([row[:: self._block_size] for row in constant_inverse.tolist()])
        zero = first_columns * 0
        terms, last = {0: first_columns}, 0
        # No entry of a polynomial inverse has a degree above the sum of the row degrees.
        for n in range(1, sum(self._row_degrees) + degree + 1):
            total = sum((coefficients[n - m] * term for m, term in terms.items() if n - m <= degree), zero)
            if total != zero:
                terms[n], last = -(constant_inverse * total), n
            elif n - last >= degree:
                return True
        return degree == 0

    def _at(self, point: int) -> fmpq_mat:
        return self._mapped(lambda entry: entry(point))

    def _coefficient(self, n: int) -> fmpq_mat:
        return self._mapped(lambda entry: entry[n])

    def _mapped(self, number_of: Callable[[fmpq_poly], fmpq]) -> fmpq_mat:
        return fmpq_mat([[number_of(entry) for entry in row] for row in self._rows])
