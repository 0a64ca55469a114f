"""Estimates of a result's size before it is computed, since FLINT ends the process when memory runs out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from math import comb, prod

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix
from qlang.algebra.sparse_growth import sampled_bits

MOST_WORDS = 5_000_000
"""For one polynomial; a step holds some dozens of them."""
_FEW_TERMS = 200


class TooLargeError(CannotComputeError):
    """A polynomial might not fit in memory."""


def _check(terms: int, degree: int, degrees: Sequence[int], bits: int) -> None:
    used = sum(n > 0 for n in degrees)
    terms = min(terms, comb(degree + used, used), prod(int(n) + 1 for n in degrees))
    if terms * (2 + bits // 64) > MOST_WORDS:
        digits = f" and coefficients of about {bits * 3 // 10} digits" if bits > 64 else ""
        raise TooLargeError(
            "qlang cannot compute the transforms, since they might not fit in memory: "
            f"a step needs polynomials of degree {degree}, with up to {terms} terms{digits}"
        )


def check_product(left: Iterable[Polynomial], right: Iterable[Polynomial]) -> None:
    """Raise TooLargeError if the longest polynomial on the left times the longest on the right is too large."""
    a, b = max(left, key=len, default=None), max(right, key=len, default=None)
    if a and b and len(a) * len(b) > _FEW_TERMS:
        degrees = [m + n for m, n in zip(a.degrees(), b.degrees(), strict=True)]
        _check(len(a) * len(b), int(a.total_degree() + b.total_degree()), degrees, sampled_bits(a) + sampled_bits(b))


def multiplied(left: PolynomialMatrix, right: PolynomialMatrix) -> PolynomialMatrix:
    """The product, unless it is too large."""
    if max(map(len, chain(*left.rows, *right.rows)), default=0) ** 2 > _FEW_TERMS:
        for column, row in zip(left.columns, right.rows, strict=True):
            check_product(column, row)
    return left @ right


def composed(p: Polynomial, images: Sequence[Polynomial]) -> Polynomial:
    """The polynomial with the images in place of the variables, unless that is too large."""
    if p:
        powers = [(int(power), image) for power, image in zip(p.degrees(), images, strict=True) if image]
        weights = [max(int(image.total_degree()), 0) for image in images]
        degree = max(sum(int(n) * weight for n, weight in zip(m, weights, strict=True)) for m in p.monoms())
        degrees = [sum(power * image.degrees()[n] for power, image in powers) for n in range(len(images))]
        terms = len(p) * prod(comb(len(image) + power - 1, power) for power, image in powers)
        growth = sum(n * (bits + len(image).bit_length() - 2) for n, image in powers if (bits := sampled_bits(image)))
        _check(terms, degree, degrees, sampled_bits(p) + growth)
    return p.compose(*images)
