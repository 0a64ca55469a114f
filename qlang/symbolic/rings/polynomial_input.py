"""Arguments as elements of the algebra layer's rings, with errors that say why one is not."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import PolynomialRing
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS, INTEGERS, QUATERNION_POLYNOMIALS, RATIONAL_POLYNOMIALS
from qlang.runtime.options import choice
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError, UnsupportedError
from qlang.terms import monomials
from qlang.terms.arithmetic import components, expansion
from qlang.terms.containers import Matrix
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numeric import floats
from qlang.terms.ordering import in_set_order
from qlang.terms.traversal import contains_float
from qlang.terms.values import QUATERNION, Name, PolynomialSum, Unit, Value, field_of


def read_polynomials(
    values: Sequence[Value], variable: Value = None, place: Callable[[int], str] = lambda position: ""
) -> tuple[list[QuaternionPolynomial], PolynomialReader]:
    """The polynomials, and the reader that writes results back. `place` names a value by its position."""
    reader = PolynomialReader(variable)
    polynomials = []
    for position, value in enumerate(values):
        if (polynomial := try_polynomial(reader, value)) is None:
            raise _why_not(value, reader.variable, place(position))
        polynomials.append(polynomial)
    return polynomials, reader


def try_polynomial(reader: PolynomialReader, value: Value) -> QuaternionPolynomial | None:
    if (polynomial := reader.read(value)) is None and is_algebraic(value):
        return reader.read(expansion.normal(components.with_real_names(value)))
    return polynomial


def subject_of(place: str) -> str:
    return f"{place}, %1," if place else "%1"


def require_exact(value: Value, place: str = "") -> None:
    if type(value) in (int, PolynomialSum):
        return
    if not is_algebraic(value):
        raise QlangError(f"{subject_of(place)} is not a polynomial", value)
    if contains_float(value):
        hint = "convert(A, rational) makes the input exact" if place else "convert(..., rational) makes the input exact"
        raise QlangError(f"{subject_of(place)} has a float in it, but this command is exact", value, hint=hint)


def _why_not(value: Value, variable: Value, place: str) -> QlangError:
    require_exact(value, place)
    subject = subject_of(place)
    factors = [item for monomial in terms_of(expansion.normal(value)) for item in factors_of(monomial).items()]
    for base, exponent in factors:
        if isinstance(base, Name) and field_of(base) == QUATERNION:
            return QlangError(f"{subject} is not a polynomial: %2 does not commute with its coefficients", value, base)
        if not isinstance(base, Name | Unit) and not floats.is_constant(base):
            return QlangError(f"{subject} is not a polynomial: it contains %2", value, monomials.factor(base, exponent))
    for base, exponent in factors:
        if type(base) is not Unit and floats.is_constant(base):
            return UnsupportedError(
                f"{subject} contains %2, but only rational coefficients are implemented",
                value,
                monomials.factor(base, exponent),
            )
        if type(exponent) is not int or exponent < 0:
            return UnsupportedError(
                f"{subject} is not a polynomial: negative and fractional powers are not implemented", value
            )
    names = in_set_order({variable, *[base for base, _ in factors if isinstance(base, Name)]} - {None})
    return UnsupportedError("the input has the variables %1, but only polynomials in one are implemented", names)


def entry_names(matrix: Matrix) -> Callable[[int], str]:
    return lambda position: f"entry [{position // matrix.column_count + 1}, {position % matrix.column_count + 1}]"


def written_matrix(matrix: RingMatrix[Any], write_entry: Callable[[Any], Value]) -> Matrix:
    return Matrix([[write_entry(entry) for entry in row] for row in matrix.rows], matrix.shape[1])


@dataclass(eq=False, repr=False)
class MatrixInput:
    """A Matrix over the ring that its entries chose, and the way back."""

    matrix: RingMatrix[Any]
    write_entry: Callable[[Any], Value]
    variable: Value

    def write(self, matrix: RingMatrix[Any]) -> Matrix:
        return written_matrix(matrix, self.write_entry)


def read_matrix(matrix: Matrix, variable: Value = None, over: Value = None, integers: bool = True) -> MatrixInput:
    """Over the smallest of Z, Q[x], Q(i)[x] and H[x] that holds the entries. Naming a variable rules out Z."""
    forced = over is not None and bool(choice("over", over, ["quaternions"]))

    def assembled(ring: Any, entries: Sequence[Any]) -> RingMatrix[Any]:
        return RingMatrix(ring, matrix.with_data(entries).rows, matrix.column_count)

    if integers and not forced and variable is None and all(type(entry) is int for entry in matrix.data):
        return MatrixInput(assembled(INTEGERS, matrix.data), int, None)
    entries, reader = read_polynomials(matrix.data, variable, entry_names(matrix))
    ring, elements, write = smallest_ring(entries, reader, forced)
    return MatrixInput(assembled(ring, elements), write, reader.variable)


def smallest_ring(
    polynomials: Sequence[QuaternionPolynomial], reader: PolynomialReader, over_quaternions: bool
) -> tuple[PolynomialRing[Any], Sequence[Any], Callable[[Any], Value]]:
    """Q[x], Q(i)[x] or H[x], the polynomials as its elements, and the way back."""
    if not over_quaternions and all(polynomial.is_real() for polynomial in polynomials):
        elements = [polynomial.parts[0] for polynomial in polynomials]
        return RATIONAL_POLYNOMIALS, elements, lambda entry: reader.write(QuaternionPolynomial(entry))
    is_complex = not over_quaternions and all(polynomial.is_complex() for polynomial in polynomials)
    return COMPLEX_POLYNOMIALS if is_complex else QUATERNION_POLYNOMIALS, polynomials, reader.write


def refuse_modulus(modulus: Value) -> None:
    if modulus is not None:
        raise UnsupportedError("this command is not implemented modulo %1", modulus)
