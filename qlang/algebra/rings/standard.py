"""The rings Z, Q[x], GF(p)[x], Q(i)[x] and H[x]."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx, nmod_poly

from qlang.algebra import growth
from qlang.algebra.errors import AlgebraError, NoAnswerError
from qlang.algebra.rings.protocols import EuclideanRing, PolynomialRing
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial


class _Integers(EuclideanRing[int]):
    """Normal elements are positive, and remainders are never negative."""

    name = "Z"
    zero = 0
    one = 1
    central_basis = (1,)

    def size(self, a: int, /) -> int:
        return abs(a)

    def right_quotient(self, f: int, g: int, /) -> int:
        if not g:
            raise NoAnswerError("division by zero")
        return f // g if g > 0 else -(f // -g)

    def normalizer(self, a: int, /) -> int:
        return -1 if a < 0 else 1

    def mirror(self, a: int, /) -> int:
        return a


class _RationalPolynomials(PolynomialRing[fmpq_poly]):
    name = "Q[x]"
    zero = fmpq_poly()
    one = fmpq_poly(1)
    central_basis = (one,)

    def degree(self, a: fmpq_poly, /) -> int:
        return a.degree()

    def right_quotient(self, f: fmpq_poly, g: fmpq_poly, /) -> fmpq_poly:
        if not g:
            raise NoAnswerError("division by zero")
        return growth.quotient(f, g)

    def normalizer(self, a: fmpq_poly, /) -> fmpq_poly:
        return self.one / a.leading_coefficient() if a else self.one

    def mirror(self, a: fmpq_poly, /) -> fmpq_poly:
        return a


def require_prime(modulus: int) -> None:
    if modulus < 2 or not fmpz(modulus).is_probable_prime():
        raise AlgebraError(f"the modulus must be a prime, but {modulus} is not")


class PrimeFieldPolynomials(PolynomialRing[Any]):
    """GF(p)[x]. The elements are FLINT's nmod_poly, or its fmpz_mod_poly if p does not fit in a word."""

    def __init__(self, prime: int) -> None:
        require_prime(prime)
        self.prime = prime
        self.name = f"GF({prime})[x]"
        self._long_context = fmpz_mod_poly_ctx(prime) if prime.bit_length() > 63 else None
        self.zero, self.one = self.element([]), self.element([1])
        self.central_basis = (self.one,)

    def element(self, coefficients: Iterable[int]) -> Any:
        """The polynomial with these coefficients, the constant first."""
        residues: list[Any] = [coefficient % self.prime for coefficient in coefficients]
        return nmod_poly(residues, self.prime) if self._long_context is None else self._long_context(residues)

    def image(self, a: fmpq_poly) -> Any:
        if (denominator := int(a.denom())) % self.prime == 0:
            number = next(c for c in map(fmpq, a.coeffs()) if c.q % self.prime == 0)
            raise NoAnswerError(f"the modular inverse does not exist: {number} has no value modulo {self.prime}")
        return self.element(map(int, a.numer().coeffs())) * pow(denominator, -1, self.prime)

    def lift(self, a: Any) -> fmpq_poly:
        """The polynomial with coefficients from 0 to p - 1."""
        return fmpq_poly([int(coefficient) for coefficient in a.coeffs()])

    def degree(self, a: Any, /) -> int:
        return int(a.degree())

    def right_quotient(self, f: Any, g: Any, /) -> Any:
        if not g:
            raise NoAnswerError("division by zero")
        return f // g

    def normalizer(self, a: Any, /) -> Any:
        return self.element([pow(int(a.leading_coefficient()), -1, self.prime)]) if a else self.one

    def mirror(self, a: Any, /) -> Any:
        return a


@cache
def prime_field_polynomials(prime: int) -> PrimeFieldPolynomials:
    return PrimeFieldPolynomials(prime)


class _QuaternionSubring(PolynomialRing[QuaternionPolynomial]):
    """What H[x] shares with its subring Q(i)[x]."""

    zero = QuaternionPolynomial()
    one = QuaternionPolynomial(1)

    def degree(self, a: QuaternionPolynomial, /) -> int:
        return a.degree()

    def right_quotient(self, f: QuaternionPolynomial, g: QuaternionPolynomial, /) -> QuaternionPolynomial:
        return f.right_quotient(g)

    def normalizer(self, a: QuaternionPolynomial, /) -> QuaternionPolynomial:
        return QuaternionPolynomial.of(a.leading_coefficient().inverse()) if a else self.one


class _ComplexPolynomials(_QuaternionSubring):
    """The elements have no j or k part."""

    name = "Q(i)[x]"
    central_basis = (QuaternionPolynomial(1),)

    def mirror(self, a: QuaternionPolynomial, /) -> QuaternionPolynomial:
        return a


class _QuaternionPolynomials(_QuaternionSubring):
    name = "H[x]"
    central_basis = (
        QuaternionPolynomial(1),
        QuaternionPolynomial(0, 1),
        QuaternionPolynomial(0, 0, 1),
        QuaternionPolynomial(0, 0, 0, 1),
    )

    def mirror(self, a: QuaternionPolynomial, /) -> QuaternionPolynomial:
        return a.conjugate()


INTEGERS: EuclideanRing[int] = _Integers()
RATIONAL_POLYNOMIALS: PolynomialRing[fmpq_poly] = _RationalPolynomials()
COMPLEX_POLYNOMIALS: PolynomialRing[QuaternionPolynomial] = _ComplexPolynomials()
QUATERNION_POLYNOMIALS: PolynomialRing[QuaternionPolynomial] = _QuaternionPolynomials()
