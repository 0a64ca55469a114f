"""Kernels, inverses and equivalence, over any Euclidean ring."""

from __future__ import annotations

from itertools import accumulate
from operator import mul

from flint import fmpq_mat

from qlang.algebra.errors import AlgebraError, CannotComputeError, NoAnswerError
from qlang.algebra.euclidean.fast_forms.automatic import smith
from qlang.algebra.euclidean.popov import polynomial_ring, popov_remainder, popov_rows, row_pivot
from qlang.algebra.euclidean.row_operations import Reduction, reduction_of, working_rows
from qlang.algebra.euclidean.unimodular import compressed_rows
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, PolynomialRing, euclidean_ring
from qlang.algebra.rings.quaternion_polynomial import POLYNOMIAL_UNITS, QuaternionPolynomial


def left_kernel(matrix: RingMatrix[E]) -> RingMatrix[E]:
    """Rows that are a basis of all v with v*A = 0: in Popov form over polynomials, and LLL-reduced over Z."""
    ring, (height, width) = euclidean_ring(matrix.ring), matrix.shape
    rows = compressed_rows(ring, working_rows(matrix, transform=True), width)
    basis = [row[width:] for row in rows if not any(row[:width])]
    return RingMatrix(ring, popov_rows(ring, basis, height) if isinstance(ring, PolynomialRing) else basis, height)


def right_kernel(matrix: RingMatrix[E]) -> RingMatrix[E]:
    """Columns that are a basis of all v with A*v = 0."""
    return left_kernel(matrix.adjoint()).adjoint()


def unimodular_inverse(matrix: RingMatrix[E]) -> RingMatrix[E]:
    """The inverse with entries in the same ring. Raises NoAnswerError if there is none."""
    ring, (height, width) = euclidean_ring(matrix.ring), matrix.shape
    if height == width:
        rows = compressed_rows(ring, working_rows(matrix, transform=True), width)
        form, transform = reduction_of(matrix, rows, transform=True)
        if transform is not None and form == RingMatrix.identity(ring, width):
            return transform
    raise NoAnswerError(f"the matrix is not unimodular over {ring.name}")


def popov_by_pivots(matrix: RingMatrix[E], transform: bool) -> Reduction[E]:
    """The row Popov form in the order of Beckermann, Labahn and Villard: zero rows, then by pivot column.

    The transform is the minimal one: its kernel rows are such a form too, and reduce its other rows.
    """
    ring, (height, width) = polynomial_ring(matrix.ring), matrix.shape
    rows = popov_rows(ring, working_rows(matrix, transform), width)
    live = sorted((row for row in rows if any(row[:width])), key=lambda row: row_pivot(ring, row[:width])[1])
    kernel = [row[width:] for row in rows[len(live) :]]
    if transform:
        basis = {row_pivot(ring, row)[1]: row for row in popov_rows(ring, kernel, height)}
        kernel = [basis[column] for column in sorted(basis)]
        live = [row[:width] + popov_remainder(ring, row[width:], basis) for row in live]
    return reduction_of(matrix, [[ring.zero] * width + row for row in kernel] + live, transform)


def invariant_factors(matrix: RingMatrix[E]) -> list[E]:
    """The nonzero entries of the Smith form."""
    return [entry for row in smith(matrix).form.rows for entry in row if entry]


def determinantal_divisors(matrix: RingMatrix[E]) -> list[E]:
    """The normal gcd of the minors of each order up to the rank."""
    if not matrix.ring.is_commutative():
        raise AlgebraError("minors need entries that commute; over the quaternions use the invariant factors")
    return list(accumulate(invariant_factors(matrix), mul))


def are_equivalent(a: RingMatrix[E], b: RingMatrix[E]) -> bool:
    """Whether B = U*A*V for some unimodular U and V.

    Over H[x], matrices of rank two or more are equivalent when their cokernels are isomorphic (Guralnick, Levy and
    Odenthal). A cokernel is fixed by its structure over Q[x], which the norms and contents of the invariant factors
    give. At rank one, similar entries are not enough: they must differ by constant factors.
    """
    if a.shape != b.shape:
        return False
    ring, first, second = euclidean_ring(a.ring), invariant_factors(a), invariant_factors(b)
    if first == second:
        return True
    if ring.is_commutative() or list(map(ring.size, first)) != list(map(ring.size, second)):
        return False
    ours, theirs = ([p for p in factors if isinstance(p, QuaternionPolynomial)] for factors in (first, second))
    if not ours:
        raise CannotComputeError(f"deciding similarity is not implemented over {ring.name}")
    if len(ours) == 1:
        return _are_conjugate(ours[0], theirs[0])
    return [(p.norm(), p.content()) for p in ours] == [(p.norm(), p.content()) for p in theirs]


def _are_conjugate(f: QuaternionPolynomial, g: QuaternionPolynomial) -> bool:
    """Whether u*f = g*u for a nonzero quaternion u."""
    images = [unit * f - g * unit for unit in POLYNOMIAL_UNITS]
    rows = [[part[n] for part in image.parts for n in range(f.degree() + 1)] for image in images]
    return fmpq_mat(rows).rank() < len(rows)
