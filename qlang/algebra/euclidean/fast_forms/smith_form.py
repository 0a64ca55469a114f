"""The Smith form from one Hermite form.

For nearly every choice of coordinates, the Hermite form of a matrix with independent columns is S*T, with S in Smith
form and T unit triangular. The given coordinates are tried first, then a fixed series of others. The test of each is
exact: the pivots must be a Smith form, and each must divide its row on the left.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Any

from qlang.algebra.euclidean.fast_forms.coordinates import UnluckyError, product
from qlang.algebra.euclidean.fast_forms.row_module import Probe, RowModule, first_block, independent_popov, popov
from qlang.algebra.euclidean.smith import SmithDecomposition, is_smith
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import EuclideanRing, euclidean_ring

# The bounds on the coefficients of successive changes of coordinates.
_MIXING_BOUNDS = (3, 30, 3000)


def smith(matrix: RingMatrix[Any], transforms: bool, probe: Probe) -> SmithDecomposition[Any]:
    """The Smith form S, and on request U and V with S = U*A*V. Raises UnluckyError if no guess passes its test."""
    ring, (height, width) = euclidean_ring(matrix.ring), matrix.shape
    core, right = matrix, None
    if len((block := first_block(matrix, probe)).columns) < width:
        form, right = popov(matrix.adjoint(), transforms, probe).adjoint()
        core = form.submatrix(range(height), range(sum(map(any, form.columns))))
        if len((block := first_block(core, probe)).columns) < core.shape[1]:
            raise UnluckyError
    rank = core.shape[1]
    module = RowModule(core, block, independent_popov(core.submatrix(*block), transforms), probe.prime)
    for units in _coordinates(ring, rank):
        basis = module.hermite_basis(units)
        diagonal = [basis.form.rows[n][n] for n in range(rank)]
        form = RingMatrix.diagonal(ring, diagonal, matrix.shape)
        if is_smith(form) and (triangle := _divided_by_pivots(basis.form)) is not None:
            break
    else:
        raise UnluckyError
    if not transforms:
        return SmithDecomposition(form, None, None)
    # U * core = S * T * units
    mixing = _unit_upper_inverse(triangle)
    if units is not None:
        mixing = product(_unit_upper_inverse(units.adjoint()).adjoint(), mixing)
    if right is not None:
        places = range(width), range(rank)
        mixing = right.with_submatrix(*places, product(right.submatrix(*places), mixing))
    return SmithDecomposition(form, basis.transform(), mixing)


def _coordinates(ring: EuclideanRing[Any], size: int) -> Iterator[RingMatrix[Any] | None]:
    """Changes of coordinates to try: first None, for no change, then constant unit lower triangular matrices."""
    yield None
    random, units = Random(0), ring.ideal_multipliers(ring.one)
    for bound in _MIXING_BOUNDS:
        rows = [list(row) for row in RingMatrix.identity(ring, size).rows]
        for n, row in enumerate(rows):
            for m in range(n):
                row[m] = sum((unit * random.randint(-bound, bound) for unit in units), ring.zero)
        yield RingMatrix(ring, rows)


def _divided_by_pivots(form: RingMatrix[Any]) -> RingMatrix[Any] | None:
    ring, rows = euclidean_ring(form.ring), []
    for n, row in enumerate(form.rows):
        if row[n] != ring.one:
            divisions = [ring.left_divmod(entry, row[n]) for entry in row]
            if any(remainder for _, remainder in divisions):
                return None
            row = tuple(quotient for quotient, _ in divisions)
        rows.append(row)
    return RingMatrix(ring, rows)


def _unit_upper_inverse(triangle: RingMatrix[Any]) -> RingMatrix[Any]:
    size = triangle.shape[0]
    rows = [list(row) for row in RingMatrix.identity(triangle.ring, size).rows]
    for n in reversed(range(size)):
        for later in range(n + 1, size):
            if factor := triangle.rows[n][later]:
                rows[n] = [a - factor * b if b else a for a, b in zip(rows[n], rows[later], strict=True)]
    return RingMatrix(triangle.ring, rows)
