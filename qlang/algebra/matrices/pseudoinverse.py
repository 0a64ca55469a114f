"""The Moore-Penrose inverse of a matrix over H[x], with x real.

It is the one matrix X over H(x) with A*X*A = A and X*A*X = X for which A*X and X*A equal their
conjugate transposes. At a real point where A keeps its rank, it is the inverse of A's value there.
"""

from __future__ import annotations

from itertools import chain, count, islice
from operator import add
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from qlang.algebra.euclidean.unimodular import rank
from qlang.algebra.matrices.leverrier import leverrier_faddeev
from qlang.algebra.matrices.modular_pseudoinverse import modular_scaled_inverse
from qlang.algebra.progress import counted
from qlang.algebra.rings.matrix import RingMatrix, dot
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial, common_divisor
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS

_Matrix = RingMatrix[QuaternionPolynomial]
METHODS = ("auto", "leverrier", "interpolation", "modular")


class RationalMatrix(NamedTuple):
    """numerator / denominator in lowest terms. The denominator is monic, so 1 for a polynomial matrix."""

    numerator: _Matrix
    denominator: fmpq_poly


def in_lowest_terms(numerator: _Matrix, denominator: fmpq_poly) -> RationalMatrix:
    """Cancel the real factor that all entries share with the nonzero denominator, and make that monic."""
    common = common_divisor(denominator, (part for row in numerator.rows for entry in row for part in entry.parts))
    divisor = QuaternionPolynomial(common * denominator.leading_coefficient())
    rows = ([entry.right_quotient(divisor) for entry in row] for row in numerator.rows)
    return RationalMatrix(RingMatrix(numerator.ring, rows, numerator.shape[1]), denominator // divisor.parts[0])


def scaled(matrix: _Matrix, factor: fmpq_poly) -> _Matrix:
    """The matrix times a real polynomial, which commutes with its entries."""
    if factor.is_one():
        return matrix
    return RingMatrix(matrix.ring, ([entry * factor for entry in row] for row in matrix.rows), matrix.shape[1])


def over_quaternions(matrix: _Matrix) -> _Matrix:
    """The same matrix over H[x], where `adjoint` conjugates. Over Q(i)[x] it would only transpose."""
    return RingMatrix(QUATERNION_POLYNOMIALS, matrix.rows, matrix.shape[1])


def pseudoinverse(matrix: _Matrix, method: str = "auto") -> RationalMatrix:
    """The Moore-Penrose inverse of a matrix of any shape and rank, over the matrix's own ring."""
    a = over_quaternions(matrix)
    if method == "modular" or (method == "auto" and _suits_primes(a)):
        numerator, denominator = modular_scaled_inverse(a)
    else:
        numerator, denominator = (_interpolated if method == "interpolation" else _scaled_inverse)(a, rank(a))
    return in_lowest_terms(RingMatrix(matrix.ring, numerator.rows, a.shape[0]), denominator)


def _suits_primes(a: _Matrix) -> bool:
    """Points and primes pay for many short entries. Long ones, and real ones, are better multiplied whole."""
    size, entries = min(a.shape), [entry for row in a.rows for entry in row]
    if size < 5 or all(entry.is_complex() for entry in entries):
        return False
    return max(entry.degree() for entry in entries) <= size and max(e.height_bits() for e in entries) <= 8 * size


def generalized_characteristic_polynomial(matrix: _Matrix) -> list[fmpq_poly]:
    """The coefficients, from the highest power down, of the monic g with g(A*A') = 0 and one zero for each row.

    A' is the conjugate transpose, and g^2 is the characteristic polynomial of the complex adjoint of A*A'.
    """
    a = over_quaternions(matrix)
    _, coefficients = _leverrier(_gram(a), rank(a))
    return coefficients + [fmpq_poly()] * (a.shape[0] + 1 - len(coefficients))


def _gram(a: _Matrix) -> _Matrix:
    """The smaller of A*A' and A'*A, which have the same nonzero eigenvalues."""
    return _hermitian_product(a, a.adjoint()) if a.shape[0] <= a.shape[1] else _hermitian_product(a.adjoint(), a)


def _scaled_inverse(a: _Matrix, size: int) -> tuple[_Matrix, fmpq_poly]:
    """(c times the inverse, c), where c is the sum of the products of `size` eigenvalues of the Gram matrix, signed.

    The rank must be at most `size`, and c is 0 just when it is less.
    """
    cofactor, coefficients = _leverrier(_gram(a), size)
    return a.adjoint() @ cofactor if a.shape[0] <= a.shape[1] else cofactor @ a.adjoint(), -coefficients[-1]


def _interpolated(a: _Matrix, size: int) -> tuple[_Matrix, fmpq_poly]:
    """`_scaled_inverse`, from its values at real points where A has its full rank r.

    c is a form of degree 2r in the components of A's entries, and the numerator one of degree 2r - 1. So
    2*r*deg(A) + 1 values fix both, and at most 2*r*deg(A) points are skipped, since they are zeros of c.
    """
    height, width = a.shape
    needed = 2 * size * max([0, *(entry.degree() for row in a.rows for entry in row)]) + 1
    powers: list[list[int]] = []
    samples: list[list[fmpq]] = []
    points = (n // 2 if n % 2 == 0 else -(n // 2) for n in count(1))
    while len(samples) < needed:
        point = next(points)
        rows = ([QuaternionPolynomial.of(entry.evaluate(point)) for entry in row] for row in a.rows)
        numerator, denominator = _scaled_inverse(RingMatrix(a.ring, rows, width), size)
        if denominator:
            powers.append([point**n for n in range(needed)])
            samples.append([denominator[0], *(p[0] for row in numerator.rows for entry in row for p in entry.parts)])
    parts = map(fmpq_poly, fmpq_mat(powers).solve(fmpq_mat(samples)).transpose().tolist())
    denominator = next(parts)
    entries = [[QuaternionPolynomial(*islice(parts, 4)) for _ in range(height)] for _ in range(width)]
    return RingMatrix(a.ring, entries, height), denominator


def _leverrier(gram: _Matrix, gram_rank: int) -> tuple[_Matrix, list[fmpq_poly]]:
    """The recurrence with Decell's stop at the rank r: its last cofactor, and [1, a1, ..., ar]."""
    ring, size = gram.ring, gram.shape[0]

    def times_gram(rows: list[list[QuaternionPolynomial]], step: int) -> list[list[QuaternionPolynomial]]:
        b = RingMatrix(ring, rows, size)
        if step < gram_rank:
            return list(map(list, _hermitian_product(gram, b).rows))
        return [[dot(ring, *pair)] * size for pair in zip(gram.rows, b.columns, strict=True)]

    steps = chain(counted("Leverrier step", range(1, gram_rank)), [gram_rank] if gram_rank else [])
    identity = list(map(list, RingMatrix.identity(ring, size).rows))
    rows, found = leverrier_faddeev(identity, steps, times_gram, lambda d, n: sum(d, ring.zero) * fmpq(-1, n), add)
    return RingMatrix(ring, rows, size), [fmpq_poly(1), *(coefficient.parts[0] for coefficient in found)]


def _hermitian_product(left: _Matrix, right: _Matrix) -> _Matrix:
    """A product known to be Hermitian, for half the work."""
    columns = right.columns
    rows: list[list[QuaternionPolynomial]] = []
    for n, row in enumerate(left.rows):
        mirrored = [above[n].conjugate() for above in rows]
        rows.append(mirrored + [dot(left.ring, row, column) for column in columns[n:]])
    return RingMatrix(left.ring, rows, len(columns))
