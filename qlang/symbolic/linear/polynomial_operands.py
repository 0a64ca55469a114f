"""Polynomials, Vectors and Matrices as matrices over H[x]."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS
from qlang.support.errors import QlangError
from qlang.symbolic.rings.polynomial_input import entry_names, read_polynomials
from qlang.terms.arithmetic import noncommuting
from qlang.terms.arithmetic.matrices import as_matrix
from qlang.terms.containers import Matrix, Vector
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.values import CONSTANTS, Value

if TYPE_CHECKING:
    from qlang.algebra.matrices.polynomial_determinant import PolynomialMatrix


def is_array(operand: Value) -> bool:
    return isinstance(operand, Matrix | Vector)


def matrix_of(operand: Value) -> Matrix:
    """A scalar is a 1 x 1 Matrix."""
    return as_matrix(operand) if is_array(operand) else Matrix([[operand]])


def read_operands(operands: Sequence[Value], variable: Value) -> tuple[list[PolynomialMatrix], PolynomialReader]:
    """The matrices, which share one variable, and the reader that writes results back."""
    if variable is not None and (variable in CONSTANTS or not noncommuting.is_real(variable)):
        raise QlangError("the variable must be a real name, but %1 is not", variable)
    results = []
    for operand in operands:
        matrix = matrix_of(operand)
        place = entry_names(matrix) if len(matrix.data) > 1 else lambda position: ""
        entries, reader = read_polynomials(matrix.data, variable, place)
        variable = reader.variable
        results.append(RingMatrix(QUATERNION_POLYNOMIALS, matrix.with_data(entries).rows, matrix.column_count))
    return results, PolynomialReader(variable)


def require_constant_square(matrix: PolynomialMatrix, variable: Value, subject: str) -> None:
    height, width = matrix.shape
    if height != width:
        raise QlangError(f"{subject} must be square, but is {height} x {width}")
    if any(entry.degree() > 0 for row in matrix.rows for entry in row):
        raise QlangError(f"{subject} must be constant, but has %1 in it", variable)
