"""The rings Z, Q[x], GF(p)[x], Q(i)[x] and H[x]."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, Self

from flint import fmpq, fmpq_poly, fmpz, fmpz_mod_poly_ctx, nmod_poly

from qlang.algebra import growth
from qlang.algebra.errors import AlgebraError, NoAnswerError
from qlang.algebra.rings import integer_lattices
from qlang.algebra.rings.modular_divisors import modular_extended_gcrd, modular_gcrd, modular_lclm
from qlang.algebra.rings.protocols import CommutativeRing, EuclideanRing, PolynomialRing
from qlang.algebra.rings.quaternion_polynomial import POLYNOMIAL_UNITS, QuaternionPolynomial

# Below this degree Euclid's algorithm has too few steps for its coefficients to swell.
_MODULAR_DEGREE = 8
_LONG_QUOTIENT = 1000


class _Integers(CommutativeRing[int], EuclideanRing[int]):
    """Normal elements are positive, and remainders are never negative."""

    name = "Z"
    zero = 0
    one = 1

    def size(self, a: int, /) -> int:
        return abs(a)

    def right_quotient(self, f: int, g: int, /) -> int:
        if not g:
            raise NoAnswerError("division by zero")
        return f // g if g > 0 else -(f // -g)

    def normalizer(self, a: int, /) -> int:
        return -1 if a < 0 else 1

    def fast_hermite_rows(self, rows: list[list[int]], width: int, /) -> list[list[int]]:
        return integer_lattices.integer_hermite_rows(rows, width)

    def fast_smith(self, rows: Sequence[Sequence[int]], transforms: bool, /) -> list[list[list[int]]]:
        return integer_lattices.nonsingular_smith(rows, transforms)

    def shortened_transform(self, rows: Sequence[Sequence[int]], rank: int, /) -> list[list[int]]:
        return integer_lattices.shortened(rows, rank)


class _FlintPolynomials(CommutativeRing[Any], PolynomialRing[Any]):
    """Polynomials over Q or GF(p), whose common divisors FLINT finds."""

    def degree(self, a: Any, /) -> int:
        return int(a.degree())

    def fast_gcrd(self, f: Any, g: Any, /) -> Any:
        return f.gcd(g)

    def fast_lclm(self, f: Any, g: Any, /) -> Any:
        return f * (g // f.gcd(g))

    def fast_extended_gcrd(self, f: Any, g: Any, /) -> tuple[Any, Any, Any] | None:
        # Where one divides the other, FLINT may choose other cofactors than Euclid.
        if (degree := f.gcd(g).degree()) == min(f.degree(), g.degree()):
            return None
        self._expect_cofactors(f, g, degree)
        d, s, t = f.xgcd(g)
        return d, s, t

    def _expect_cofactors(self, f: Any, g: Any, common_degree: int) -> None:
        """Coefficients modulo a prime cannot grow."""


class _RationalPolynomials(_FlintPolynomials):
    name = "Q[x]"
    zero = fmpq_poly()
    one = fmpq_poly(1)
    component_count = 1

    def right_quotient(self, f: fmpq_poly, g: fmpq_poly, /) -> fmpq_poly:
        if not g:
            raise NoAnswerError("division by zero")
        return growth.quotient(f, g)

    def normalizer(self, a: fmpq_poly, /) -> fmpq_poly:
        return self.one / a.leading_coefficient() if a else self.one

    def _expect_cofactors(self, f: fmpq_poly, g: fmpq_poly, common_degree: int) -> None:
        growth.expect_cofactors(f, g, common_degree)


def require_prime(modulus: int) -> None:
    """Raise AlgebraError unless the modulus passes a probable-prime test."""
    if modulus < 2 or not fmpz(modulus).is_probable_prime():
        raise AlgebraError(f"the modulus must be a prime, but {modulus} is not")


class PrimeFieldPolynomials(_FlintPolynomials):
    """GF(p)[x]. The elements are FLINT's nmod_poly, or its fmpz_mod_poly if p does not fit in a word."""

    def __init__(self, prime: int) -> None:
        require_prime(prime)
        self.prime = prime
        self.name = f"GF({prime})[x]"
        self._long_context = fmpz_mod_poly_ctx(prime) if prime.bit_length() > 63 else None
        self.zero, self.one = self.element([]), self.element([1])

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

    def right_quotient(self, f: Any, g: Any, /) -> Any:
        if not g:
            raise NoAnswerError("division by zero")
        return f // g

    def normalizer(self, a: Any, /) -> Any:
        return self.element([pow(int(a.leading_coefficient()), -1, self.prime)]) if a else self.one


@cache
def prime_field_polynomials(prime: int) -> PrimeFieldPolynomials:
    """GF(p)[x], as the same object each time. Raises AlgebraError unless p is a prime."""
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

    def fast_gcrd(self, f: QuaternionPolynomial, g: QuaternionPolynomial, /) -> QuaternionPolynomial | None:
        # Euclid's first quotient, which a GCRD does not need, may be far larger than both polynomials.
        has_long_quotient = min(f.degree(), g.degree()) > 0 and abs(f.degree() - g.degree()) > _LONG_QUOTIENT
        return modular_gcrd(f, g) if has_long_quotient or _suits_primes(f, g) else None

    def fast_lclm(self, f: QuaternionPolynomial, g: QuaternionPolynomial, /) -> QuaternionPolynomial | None:
        return modular_lclm(f, g) if _suits_primes(f, g) else None

    def fast_extended_gcrd(
        self, f: QuaternionPolynomial, g: QuaternionPolynomial, /
    ) -> tuple[QuaternionPolynomial, QuaternionPolynomial, QuaternionPolynomial] | None:
        return modular_extended_gcrd(f, g) if _suits_primes(f, g) else None


def _suits_primes(f: QuaternionPolynomial, g: QuaternionPolynomial) -> bool:
    degree = min(f.degree(), g.degree())
    # The work grows with the square of the number of primes, so huge numbers in short polynomials are left to GMP.
    return degree >= _MODULAR_DEGREE and max(f.height_bits(), g.height_bits()) <= 4 * degree**3


class _ComplexPolynomials(CommutativeRing[QuaternionPolynomial], _QuaternionSubring):
    """The elements have no j or k part."""

    name = "Q(i)[x]"
    component_count = 2


class _QuaternionPolynomials(_QuaternionSubring):
    name = "H[x]"
    component_count = 4

    def is_commutative(self) -> bool:
        return False

    def opposite(self) -> Self:
        return self

    def to_opposite(self, a: QuaternionPolynomial, /) -> QuaternionPolynomial:
        return a.conjugate()

    def ideal_multipliers(self, b: QuaternionPolynomial, /) -> Sequence[QuaternionPolynomial]:
        return POLYNOMIAL_UNITS


INTEGERS: EuclideanRing[int] = _Integers()
RATIONAL_POLYNOMIALS: PolynomialRing[fmpq_poly] = _RationalPolynomials()
COMPLEX_POLYNOMIALS: PolynomialRing[QuaternionPolynomial] = _ComplexPolynomials()
QUATERNION_POLYNOMIALS: PolynomialRing[QuaternionPolynomial] = _QuaternionPolynomials()
