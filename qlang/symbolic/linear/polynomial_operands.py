"""Polynomials, Vectors and Matrices as matrices over H[x]."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.symbolic.rings.elements import Elements, Rings
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.matrices import as_matrix
from qlang.terms.containers import Matrix, Vector
from qlang.terms.values import CONSTANTS, Value

if TYPE_CHECKING:
    from qlang.algebra.matrices.polynomial_determinant import PolynomialMatrix


def is_array(operand: Value) -> bool:
    """Whether it is a Matrix or a Vector, and not a scalar."""
    return isinstance(operand, Matrix | Vector)


def matrix_of(operand: Value) -> Matrix:
    """A scalar is a 1 x 1 Matrix."""
    return as_matrix(operand) if is_array(operand) else Matrix([[operand]])


def read_operands(operands: Sequence[Value], x: Value) -> tuple[list[PolynomialMatrix], Elements]:
    """The matrices, which share one variable, and the last one's elements, which know it and write results back."""
    if x is not None and (x in CONSTANTS or not is_real(x)):
        raise QlangError("the variable must be a real name, but %1 is not", x)
    results = []
    for matrix in map(matrix_of, operands):
        given = smallest_ring(matrix if len(matrix.data) > 1 else matrix.data, Rings.QUATERNION, x)
        results.append(given.matrix(matrix))
        x = given.variable
    return results, given


def require_constant_square(matrix: PolynomialMatrix, variable: Value, subject: str) -> None:
    """`subject` names the matrix in the error message."""
    height, width = matrix.shape
    if height != width:
        raise QlangError(f"{subject} must be square, but is {height} x {width}")
    if any(entry.degree() > 0 for row in matrix.rows for entry in row):
        raise QlangError(f"{subject} must be constant, but has %1 in it", variable)
