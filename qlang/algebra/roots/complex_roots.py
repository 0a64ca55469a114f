"""The complex roots of rational polynomials, in certified balls and in a certified order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cmp_to_key, lru_cache
from itertools import count
from math import gcd
from typing import NamedTuple

from flint import acb, acb_poly, ctx, fmpq_poly, fmpz, fmpz_poly

from qlang.algebra.roots.root_isolation import counted_roots

_FIRST_PRECISION = 64
# Arguments that still agree at this precision, beyond the coefficients' length, are worth the cost of an exact test.
_TIE_PRECISION = 256

_Coefficients = tuple[fmpz, ...]


class ComplexRoot(NamedTuple):
    """One root of an irreducible integer polynomial. Equal roots are equal tuples."""

    coefficients: _Coefficients
    place: int

    def ball(self, bits: int = _FIRST_PRECISION) -> acb:
        """An enclosure of this relative accuracy. A part that is zero is exact; no other contains zero."""
        return _balls(self.coefficients, next(precisions(bits)))[self.place]

    def is_real(self) -> bool:
        return self.ball().imag.is_zero()

    def is_above_real_axis(self) -> bool:
        return self.ball().imag > 0


def precisions(bits: int = _FIRST_PRECISION) -> Iterator[int]:
    """Ever higher working precisions, all powers of two so that cached results are met again."""
    return (1 << n for n in count((max(bits, _FIRST_PRECISION) - 1).bit_length()))


def roots_of_irreducible(polynomial: fmpq_poly) -> list[ComplexRoot]:
    """All complex roots, in a fixed order that is not that of RootOf. They are computed only on demand."""
    coefficients = tuple((polynomial / polynomial.leading_coefficient()).numer().coeffs())
    return [ComplexRoot(coefficients, place) for place in range(polynomial.degree())]


def sorted_by_argument(roots: Iterable[ComplexRoot]) -> list[ComplexRoot]:
    """Counterclockwise from the positive real axis; on one ray by rising modulus; zero first."""
    return sorted(roots, key=cmp_to_key(_compare))


@lru_cache(maxsize=512)
def _balls(coefficients: _Coefficients, bits: int) -> tuple[acb, ...]:
    """Disjoint balls around the roots, in the same order at every precision."""
    polynomial = fmpz_poly(list(coefficients))
    for precision in precisions(bits):
        with ctx.workprec(precision):
            balls = [_with_real_part_decided(polynomial, ball) for ball, _ in counted_roots(polynomial)]
        decided = [ball for ball in balls if ball is not None]
        if len(decided) < len(balls):
            continue
        if bits == _FIRST_PRECISION:
            return tuple(decided)
        matches = [[new for new in decided if new.overlaps(old)] for old in _balls(coefficients, _FIRST_PRECISION)]
        if all(len(match) == 1 for match in matches):
            return tuple(match[0] for match in matches)
    raise AssertionError("precisions never end")


def _with_real_part_decided(polynomial: fmpz_poly, ball: acb) -> acb | None:
    """The ball with a real part that is exactly zero or excludes zero; None if that takes more precision."""
    if ball.real.is_zero() or not ball.real.contains(0):
        return ball
    # An irreducible polynomial with an imaginary root is even, so -conjugate(root) is a root too.
    is_even = not any(polynomial.coeffs()[1::2])
    if is_even and _are_one_root(polynomial, ball, -ball.conjugate()):
        return acb(0, ball.imag)
    return None


def _are_one_root(polynomial: fmpz_poly, first: acb, second: acb) -> bool:
    """Whether roots in the two balls are proved equal.

    Between two distinct roots the derivative averages zero, so its enclosure on a box would hold zero.
    """
    return not acb_poly(polynomial.derivative())(first.union(second)).contains(0)


def _compare(first: ComplexRoot, second: ComplexRoot) -> int:
    if first == second:
        return 0
    if order := _sector(first) - _sector(second) or _compare_arguments(first, second):
        return order
    for precision in precisions():
        with ctx.workprec(precision):
            difference = abs(first.ball(precision)) - abs(second.ball(precision))
        if not difference.contains(0):
            return 1 if difference > 0 else -1
    raise AssertionError("precisions never end")


def _sector(root: ComplexRoot) -> int:
    """0 to 3 for zero and the positive axis, the upper half plane, the negative axis, the lower half."""
    if root.is_real():
        return 2 if root.ball().real < 0 else 0
    return 1 if root.is_above_real_axis() else 3


def _compare_arguments(first: ComplexRoot, second: ComplexRoot) -> int:
    """Compare within one sector, by the sign of the imaginary part of w = first * conjugate(second)."""
    # Where both polynomials are in x^step, w^step is a root of a far smaller polynomial than w is.
    step = gcd(*(n for root in (first, second) for n, c in enumerate(root.coefficients) if c))
    length = max(c.bit_length() for c in first.coefficients + second.coefficients)
    for precision in precisions():
        with ctx.workprec(precision):
            w = first.ball(precision) * second.ball(precision).conjugate()
            if w.imag.is_zero():
                return 0
            if not w.imag.contains(0):
                return 1 if w.imag > 0 else -1
            # So near the positive axis, w is real if w^step is.
            if precision >= _TIE_PRECISION + length and abs(w.imag) * step < w.real:
                products = _product_polynomial(first.coefficients[::step], second.coefficients[::step])
                if _are_one_root(products, w**step, w.conjugate() ** step):
                    return 0
    raise AssertionError("precisions never end")


@lru_cache(maxsize=32)
def _product_polynomial(first: _Coefficients, second: _Coefficients) -> fmpz_poly:
    """The squarefree polynomial whose roots are the products of a root of each polynomial."""
    # With this leading coefficient the product of all x - a*b is a resultant, so it is integral.
    scale = first[-1] ** (len(second) - 1) * second[-1] ** (len(first) - 1)
    for precision in precisions():
        with ctx.workprec(precision):
            products = [a * b for a in _balls(first, precision) for b in _balls(second, precision)]
            resultant = (acb_poly.from_roots(products) * scale).unique_fmpz_poly()
        if resultant is not None:
            return resultant // resultant.gcd(resultant.derivative())
    raise AssertionError("precisions never end")
