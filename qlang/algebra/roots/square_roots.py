"""Real quadratic factors of rational polynomials, where square roots can express them."""

from __future__ import annotations

from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from qlang.algebra.roots.algebraic_numbers import Surd, real_ball
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.zero_classes import irreducible_factors

Radical = fmpq | Surd
_GENERATOR = fmpq_poly([0, 1])
# Square factors are sought among primes of this many bits: a full factorisation may never end.
_SMALL_PRIME_BITS = 16


class SurdField(NamedTuple):
    """The real field Q(t) with t = sqrt(square), where `square` is rational or a quadratic surd.

    Its elements are polynomials in t, taken modulo t's minimal polynomial.
    """

    modulus: fmpq_poly
    square: Radical

    def inverse(self, element: fmpq_poly) -> fmpq_poly:
        _, inverse, _ = element.xgcd(self.modulus)
        return inverse

    def value(self, element: fmpq_poly) -> Radical:
        element %= self.modulus
        even, odd = (_affine(element[n], element[n + 2], self.square) for n in (0, 1))
        return surd(even, odd, self.square)


class QuadraticFactor(NamedTuple):
    """(x - centre)^2 - spread, whose roots are centre +- sqrt(spread); both are elements of the field."""

    field: SurdField
    centre: fmpq_poly
    spread: fmpq_poly


def quadratic_factors(polynomial: fmpq_poly) -> list[QuadraticFactor] | None:
    """The real quadratic factors of a monic irreducible quadratic or quartic, in square roots.

    None for any other degree, and for a quartic whose roots need cube roots.
    """
    degree = polynomial.degree()
    if degree not in (2, 4):
        return None
    mean = fmpq_poly(-polynomial[degree - 1] / degree)
    depressed = polynomial(_GENERATOR + mean)
    if degree == 2:
        return [QuadraticFactor(SurdField(_GENERATOR - 1, fmpq(1)), mean, fmpq_poly(-depressed[0]))]
    # Descartes: u^4 + p*u^2 + q*u + r is the product over both signs of t of
    # u^2 - t*u + (p + t^2 + q/t)/2, where t^2 is a root of the resolvent.
    r, q, p = depressed[0], depressed[1], depressed[2]
    resolvent = fmpq_poly([-q * q, p * p - 4 * r, 2 * p, 1])
    factors = [factor for factor, _ in irreducible_factors(resolvent)]
    if len(factors) == 1:
        return None
    for factor in factors:
        if factor == _GENERATOR:
            if (discriminant := p * p - 4 * r) > 0 and not _has_positive_rational_root(factors):
                field = SurdField(_GENERATOR**2 - discriminant, discriminant)
                return [QuadraticFactor(field, mean, (t - p) / 2) for t in (_GENERATOR, -_GENERATOR)]
        elif (square := _positive_root(factor)) is not None:
            field = SurdField(factor(_GENERATOR**2), square)
            return [
                QuadraticFactor(field, mean + t / 2, -t * t / 4 - (p + q * field.inverse(t)) / 2)
                for t in (_GENERATOR, -_GENERATOR)
            ]
    raise AssertionError("a real quartic has real quadratic factors")


def surd(offset: Radical, scale: Radical, radicand: Radical) -> Radical:
    """offset + scale*sqrt(radicand), with rational squares moved out of the positive radicand."""
    if scale == 0:
        return offset
    content = _content(radicand)
    outside = fmpq(_square_divisor_root(content.p * content.q), content.q)
    scale, radicand = _affine(fmpq(0), outside, scale), _affine(fmpq(0), 1 / outside**2, radicand)
    if radicand == 1 and isinstance(offset, fmpq):
        return _affine(offset, fmpq(1), scale)
    return Surd(offset, scale, radicand)


def is_positive(number: Radical) -> bool:
    """The sign of a number that is known not to be zero."""
    balls = (real_ball(number, precision) for precision in precisions())
    return next(ball > 0 for ball in balls if not ball.contains(0))


def _has_positive_rational_root(factors: list[fmpq_poly]) -> bool:
    return any(factor.degree() == 1 and factor[0] < 0 for factor in factors)


def _positive_root(polynomial: fmpq_poly) -> Radical | None:
    """The largest root of a monic irreducible polynomial of degree 1 or 2, if it is real and positive."""
    if polynomial.degree() == 1:
        return -polynomial[0] if polynomial[0] < 0 else None
    centre = -polynomial[1] / 2
    spread = centre * centre - polynomial[0]
    if spread > 0 and is_positive(root := surd(centre, fmpq(1), spread)):
        return root
    return None


def _affine(offset: fmpq, scale: fmpq, number: Radical) -> Radical:
    """offset + scale*number."""
    if not isinstance(number, Surd):
        return offset + scale * number
    if not scale:
        return offset
    return Surd(_affine(offset, scale, number.offset), _affine(fmpq(0), scale, number.scale), number.radicand)


def _content(number: Radical) -> fmpq:
    """The gcd of the rational coefficients."""
    if isinstance(number, Surd):
        return _content(number.offset).gcd(_content(number.scale))
    return abs(number)


def _square_divisor_root(n: fmpz) -> fmpz:
    """A large s such that s^2 divides n; it is sqrt(n) whenever n is a square."""
    root = fmpz(1)
    for factor, exponent in n.factor_smooth(_SMALL_PRIME_BITS, 0):
        root *= factor.isqrt() ** exponent if factor.is_square() else factor ** (exponent // 2)
    return root
