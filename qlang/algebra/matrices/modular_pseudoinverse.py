"""The Moore-Penrose inverse over H[x], from its values at points modulo primes.

For a matrix A of rank r, let t^n + a1*t^(n-1) + ... have the eigenvalues of G = A*A' as zeros. Then the inverse is
-A'*(G^(r-1) + a1*G^(r-2) + ... + a(r-1))/ar. If A has integer coefficients, so have this numerator and denominator,
and neither needs a division: every point and every prime gives their true values. Enough of both are taken to exceed
proven bounds on the degrees and the coefficients. The same bounds cover a(r+1), whose vanishing proves the rank.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import islice, pairwise, zip_longest
from math import comb, isqrt
from operator import itemgetter

from flint import fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod, nmod_mat, nmod_poly

from qlang.algebra.growth import expect
from qlang.algebra.progress import counted
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.residues import (
    Residues,
    from_matrix_entries,
    packed,
    split_primes,
    to_matrix_entries,
    unpacked,
)

_Matrix = RingMatrix[QuaternionPolynomial]


class _HigherRank(Exception):
    """A point has shown that the rank is higher than was supposed."""

    def __init__(self, rank: int) -> None:
        self.rank = rank


def modular_scaled_inverse(a: _Matrix) -> tuple[_Matrix, fmpq_poly]:
    """A numerator and a real denominator of the inverse."""
    height, width = a.shape
    if height > width:
        numerator, denominator = modular_scaled_inverse(a.adjoint())
        return numerator.adjoint(), denominator
    if not any(map(any, a.rows)):
        return a.adjoint(), fmpq_poly(1)
    scale = reduce(fmpz.lcm, [part.denom() for row in a.rows for entry in row for part in entry.parts])
    integral = RingMatrix(a.ring, ([entry * scale for entry in row] for row in a.rows))
    # The first sample of each attempt nearly always shows the true rank.
    coefficients, rank = _coefficients(integral), 1
    while True:
        try:
            numerator, denominator = _of_rank(integral, coefficients, rank)
            return numerator, denominator / scale
        except _HigherRank as higher:
            rank = higher.rank


def _of_rank(a: _Matrix, coefficients: list[list[fmpz_mat]], rank: int) -> tuple[_Matrix, fmpq_poly]:
    """The scaled inverse of an integer matrix that is no higher than wide and has at least this rank."""
    height, width = a.shape
    order = min(rank + 1, height)
    point_count = 2 * order * (len(coefficients) - 1) + 1
    adjoints = [[real.transpose(), *(-part.transpose() for part in vector)] for real, *vector in coefficients]
    residues, bound = Residues(), 2 * _coefficient_bound(a, order)
    expect("bits in a matrix", 4 * width * height * point_count * bound.bit_length())
    for prime in counted("prime", _primes_beyond(bound, point_count)):
        images = [[_image(parts, prime) for parts in matrix] for matrix in (coefficients, adjoints)]
        samples = []
        for x in range(point_count):
            value = _at(images[0], x)
            if rank == width and (determinant := value.det()):
                # The product of G's eigenvalues is the determinant of A's image.
                denominator = determinant if rank % 2 else -determinant
                samples.append((denominator, value.inv() * denominator))
            else:
                samples.append(_sample(value, _at(images[1], x), rank))
        residues.include(_interpolated(samples, height, prime))
    values, stride = residues.values.coeffs(), 1 + 4 * width * height
    below, *parts = (fmpz_poly(values[n::stride]) for n in range(stride))
    entries = (QuaternionPolynomial(*parts[n :: width * height]) for n in range(width * height))
    return RingMatrix(a.ring, [list(islice(entries, height)) for _ in range(width)]), fmpq_poly(below)


def _coefficient_bound(a: _Matrix, order: int) -> int:
    """A bound on the coefficients of a1, ..., a(order) and of the numerator, from their values for |x| = 1.

    There an entry is at most the sum of its coefficients' lengths. If the squares of these bounds add up to s, the
    eigenvalues' moduli add up to at most s (Weyl), and |ak| <= binomial(n, k)*(s/n)^k (Maclaurin). The numerator is
    half the gradient of ar by the entries, so with 1 added to each entry's bound Cauchy's estimate covers it too.
    """
    height = a.shape[0]
    mean = sum((_size(entry) + 1) ** 2 for row in a.rows for entry in row) // height + 1
    return int(max(comb(height, k) * mean**k for k in range(order + 1)))


def _size(entry: QuaternionPolynomial) -> int:
    components = zip_longest(*(map(int, part.numer().coeffs()) for part in entry.parts), fillvalue=0)
    return sum(isqrt(a * a + b * b + c * c + d * d) + 1 for a, b, c, d in components)


def _primes_beyond(bound: int, point_count: int) -> list[int]:
    """Primes modulo which the points differ, with a product above the bound."""
    supply = (prime for prime in split_primes() if prime >= point_count)
    primes, product = [], 1
    while product <= bound:
        primes.append(next(supply))
        product *= primes[-1]
    return primes


def _coefficients(a: _Matrix) -> list[list[fmpz_mat]]:
    """The four components of each matrix coefficient, from the highest power down."""
    degree = max(entry.degree() for row in a.rows for entry in row)
    return [
        [fmpz_mat([[entry.parts[unit][n].p for entry in row] for row in a.rows]) for unit in range(4)]
        for n in range(degree, -1, -1)
    ]


def _image(parts: Sequence[fmpz_mat], prime: int) -> nmod_mat:
    p, q, r, s = (block.tolist() for block in to_matrix_entries([nmod_mat(part, prime) for part in parts], prime))
    return nmod_mat([left + right for left, right in zip(p + r, q + s, strict=True)], prime)


def _at(coefficients: Sequence[nmod_mat], x: int) -> nmod_mat:
    return reduce(lambda value, coefficient: value * x + coefficient, coefficients)


def _sample(a: nmod_mat, adjoint: nmod_mat, rank: int) -> tuple[nmod, nmod_mat]:
    """The denominator and the numerator at one point."""
    gram, height = a * adjoint, a.nrows() // 2
    # The image of a quaternion matrix has each eigenvalue twice.
    root = gram.charpoly().sqrt()
    coefficients = (root * root.leading_coefficient()).coeffs()[::-1]
    if any(coefficients[rank + 1 :]):
        raise _HigherRank(max(n for n in range(height + 1) if coefficients[n]))
    numerator = adjoint
    for coefficient in coefficients[1:rank]:
        numerator = numerator * gram + adjoint * coefficient
    return -coefficients[rank], numerator


def _interpolated(samples: Sequence[tuple[nmod, nmod_mat]], height: int, prime: int) -> nmod_poly:
    """For each power of x in turn, the coefficient of the denominator and those of the numerator's components.

    A sample's numbers are the coefficients of one polynomial, since FLINT reads and combines those fastest.
    """
    width = samples[0][1].nrows() // 2
    size = width * height
    corners = (0, height, 2 * size, 2 * size + height)
    by_blocks = itemgetter(*(c + 2 * height * row + n for c in corners for row in range(width) for n in range(height)))
    values = []
    for denominator, numerator in samples:
        entries = nmod_poly(list(by_blocks(numerator.entries())), prime)
        components = from_matrix_entries((unpacked(entries, n, size) for n in range(4)), prime)
        values.append(packed(components, size).left_shift(1) + denominator)
    return packed(_through_points(values, prime), 4 * size + 1)


def _through_points(values: list[nmod_poly], prime: int) -> list[nmod_poly]:
    """The coefficients, lowest first, of what has these values at 0, 1, 2, ...: Newton's forward differences."""
    differences, weight = [], nmod(1, prime)
    while values:
        differences.append(values[0] * weight)
        values = [b - a for a, b in pairwise(values)]
        if values:
            weight /= len(differences)
    for point in range(len(differences) - 2, 0, -1):
        factor = nmod(point, prime)
        for n in range(point, len(differences) - 1):
            differences[n] -= differences[n + 1] * factor
    return differences
