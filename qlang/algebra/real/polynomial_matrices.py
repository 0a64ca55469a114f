"""Matrices over Q[x], Q(i)[x] and H[x] by way of their real representations, which are matrices over Q[x].

These tests avoid Euclid's algorithm, whose coefficients swell on the long entries that transforms have.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.real.representation import block_rows
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial

# Any points give right answers. These are unlikely to be special for a matrix that someone typed.
_SAMPLE_POINTS = (101, -103)


class RealRepresentation:
    """The image of a matrix that is not empty, in blocks of size 1, 2 or 4."""

    def __init__(self, matrix: RingMatrix[Any], block_size: int) -> None:
        entries = [list(map(QuaternionPolynomial.of, row)) for row in matrix.rows]
        self.rows = block_rows(([entry.parts for entry in row] for row in entries), block_size)
        self._row_degrees = [max(entry.degree() for entry in row) for row in entries]
        self._block_size = block_size

    @staticmethod
    def of(matrix: RingMatrix[Any]) -> RealRepresentation | None:
        """With the blocks that the matrix's ring needs. None if the matrix is empty or over another ring."""
        size = matrix.ring.component_count
        return None if size is None or 0 in matrix.shape else RealRepresentation(matrix, size)

    def rank_lower_bound(self) -> int:
        """The original matrix's rank at one point, which is nearly always its rank."""
        return self.at(_SAMPLE_POINTS[0]).rank() // self._block_size

    def is_unimodular(self) -> bool:
        """Whether the square matrix's inverse, as a power series, comes to an end."""
        constant = self.at(0)
        determinant = constant.det()
        if not determinant or any(self.at(point).det() != determinant for point in _SAMPLE_POINTS):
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

    def at(self, point: int) -> fmpq_mat:
        return self._mapped(lambda entry: entry(point))

    def _coefficient(self, n: int) -> fmpq_mat:
        return self._mapped(lambda entry: entry[n])

    def _mapped(self, number_of: Callable[[fmpq_poly], fmpq]) -> fmpq_mat:
        return fmpq_mat([[number_of(entry) for entry in row] for row in self.rows])
