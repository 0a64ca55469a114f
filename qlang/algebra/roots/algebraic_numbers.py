"""Exact descriptions of the algebraic numbers that occur as zeros, and their enclosures."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from flint import acb, acb_poly, arb, ctx, fmpq

from qlang.algebra.errors import AlgebraError
from qlang.algebra.rings.hamilton import hamilton_product
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.complex_roots import ComplexRoot, precisions, roots_of_irreducible, sorted_by_argument
from qlang.algebra.roots.real_fields import FieldNumber
from qlang.algebra.roots.zero_classes import NormFactor, zero_classes

Enclosure = tuple[arb, arb, arb, arb]
_GUARD_BITS = 16


@dataclass(frozen=True)
class Surd:
    """The real number offset + scale*sqrt(radicand), with a positive radicand."""

    offset: fmpq | Surd
    scale: fmpq | Surd
    radicand: fmpq | Surd


@dataclass(frozen=True)
class IndexedRoot:
    """The zero of the polynomial with this index, counted from 1.

    For a real or complex polynomial these are its complex roots, multiple ones repeated, in the order of
    Maple's RootOf: counterclockwise from the positive real axis, and on one ray by rising modulus.

    For a polynomial with a j or k part they are its distinct isolated zeros, the real ones included,
    with coefficients on the left. The zero a + v takes the place of a + |v|*i in that order.
    """

    polynomial: QuaternionPolynomial
    index: int

    def __post_init__(self) -> None:
        count = root_count(self.polynomial)
        if not 1 <= self.index <= count:
            kind = ("root" if self.polynomial.is_complex() else "isolated zero") + "s" * (count != 1)
            raise AlgebraError(f"root index {self.index} is out of range: the polynomial has {count} {kind}")

    def enclosure(self, bits: int) -> Enclosure:
        """Certified balls for the four components, with radii below 2^-bits times the zero's length.

        A real part or a vector part that is zero is exact, and so are two units' components if the monic
        polynomial lacks both. Another component that happens to be zero may be a small ball around 0.
        """
        root = _ordered_roots(self.polynomial)[self.index - 1]
        for precision in precisions(bits + _GUARD_BITS):
            with ctx.workprec(precision):
                ball = root.ball(precision)
                if self.polynomial.is_complex() or root.is_real():
                    parts = (ball.real, ball.imag, arb(0), arb(0))
                else:
                    parts = _zero_in_class(self.polynomial.monic(), ball)
                tolerance = ball.abs_lower() * arb(2) ** -bits
                if all(part.is_finite() and part.rad() <= tolerance for part in parts):
                    return parts
        raise AssertionError("precisions never end")


@dataclass(frozen=True)
class RootPart:
    """The real (0) or the imaginary (1) part of a complex root."""

    root: IndexedRoot
    part: int


RealNumber = fmpq | Surd | RootPart | FieldNumber


def root_count(polynomial: QuaternionPolynomial) -> int:
    """How many indices an IndexedRoot of the polynomial may take."""
    if polynomial and polynomial.is_complex():
        return polynomial.degree()
    return len(_ordered_roots(polynomial))


def real_ball(number: RealNumber, precision: int) -> arb:
    """A certified ball around the number, computed at this precision; cancellation widens it."""
    if isinstance(number, FieldNumber):
        return number.ball(precision)
    if isinstance(number, RootPart):
        return number.root.enclosure(precision)[number.part]
    with ctx.workprec(precision):
        if not isinstance(number, Surd):
            return arb(number)
        root = real_ball(number.radicand, precision).nonnegative_part().sqrt()
        return real_ball(number.offset, precision) + real_ball(number.scale, precision) * root


@lru_cache(maxsize=128)
def _ordered_roots(polynomial: QuaternionPolynomial) -> tuple[ComplexRoot, ...]:
    """For each index, the complex root itself, or the member of the zero's class above the real axis."""
    classes = zero_classes(polynomial)
    roots: list[ComplexRoot] = []
    if polynomial.is_complex():
        for real_factor, multiplicity in classes.real_factors:
            roots += roots_of_irreducible(real_factor) * multiplicity
        for factor in classes.norm_factors:
            roots += _roots_of_complex_factor(factor) * factor.multiplicity
    else:
        for real_factor, _ in classes.real_factors:
            roots += filter(ComplexRoot.is_real, roots_of_irreducible(real_factor))
        for factor in classes.isolated_factors():
            roots += filter(ComplexRoot.is_above_real_axis, roots_of_irreducible(factor.norm))
    return tuple(sorted_by_argument(roots))


def _roots_of_complex_factor(factor: NormFactor) -> list[ComplexRoot]:
    """The half of the norm's roots that belong to the factor and not to its conjugate."""
    real, imaginary, _, _ = factor.right_factor.parts
    candidates = roots_of_irreducible(factor.norm)
    for precision in precisions():
        with ctx.workprec(precision):
            polynomial = acb_poly(real) + acb_poly(imaginary) * acb(0, 1)
            candidates = [root for root in candidates if polynomial(root.ball(precision)).contains(0)]
        if len(candidates) == factor.right_factor.degree():
            return candidates
    raise AssertionError("precisions never end")


def _zero_in_class(polynomial: QuaternionPolynomial, member: acb) -> Enclosure:
    """The isolated zero in the class of member = a + b*i.

    For a pure unit quaternion w, p(a + b*w) = u + v*w, where u and v collect the real and the imaginary
    parts of p's four components at the member. So the zero has w = -conjugate(v)*u / norm(v).
    """
    values = [acb_poly(part)(member) for part in polynomial.parts]
    u, v = [value.real for value in values], [value.imag for value in values]
    scale = member.imag / sum(part * part for part in v)
    _, i, j, k = (scale * part for part in hamilton_product([-v[0], *v[1:]], u))
    return member.real, i, j, k
