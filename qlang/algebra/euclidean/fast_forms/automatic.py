"""The choice between elimination and linear algebra.

It depends on the matrix alone, so a form is the same whether or not its transforms are asked for.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from qlang.algebra.euclidean.fast_forms import row_module, smith_form
from qlang.algebra.euclidean.fast_forms.coordinates import UnluckyError
from qlang.algebra.euclidean.fast_forms.row_module import Probe
from qlang.algebra.euclidean.hermite import row_hermite as plain_hermite
from qlang.algebra.euclidean.popov import polynomial_ring, popov_remainder, popov_rows, row_pivot
from qlang.algebra.euclidean.popov import row_popov as plain_popov
from qlang.algebra.euclidean.row_operations import Reduction
from qlang.algebra.euclidean.smith import SmithDecomposition
from qlang.algebra.euclidean.smith import smith as plain_smith
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E

_Result = TypeVar("_Result")

PROBES = (Probe(2**61 - 1, 1_000_003), Probe(2**62 - 57, -7_368_787))
# Elimination is as fast below this value of size^2 * degree * parts, and faster above this degree for each row.
_LEAST_WORK = 100
_MOST_DEGREE_PER_ROW = 4


def row_hermite(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The row Hermite form H, and on request U with H = U*A. Over Q[x], Q(i)[x] and H[x], U has least degrees."""
    return _shortened(_computed(row_module.hermite, plain_hermite, matrix, transform))


def row_popov(matrix: RingMatrix[E], transform: bool = False) -> Reduction[E]:
    """The row Popov form P, and on request U with P = U*A. Over Q[x], Q(i)[x] and H[x], U has least degrees."""
    return _shortened(_computed(row_module.popov, plain_popov, matrix, transform))


def smith(matrix: RingMatrix[E], transforms: bool = False) -> SmithDecomposition[E]:
    """The Smith form S, and on request U and V with S = U*A*V, each reduced by the kernel that it holds."""
    form, left, right = _computed(smith_form.smith, plain_smith, matrix, transforms)
    left = _shortened(Reduction(form, left)).transform
    right = _shortened(Reduction(form, right).adjoint()).adjoint().transform
    return SmithDecomposition(form, left, right)


def suits_linear_algebra(matrix: RingMatrix[Any]) -> bool:
    """False where elimination is as fast: for a small matrix, a high degree, or as many zeros as a triangle has."""
    if (parts := matrix.ring.component_count) is None:
        return False
    ring, (height, width), size = polynomial_ring(matrix.ring), matrix.shape, min(matrix.shape)
    degrees = [ring.degree(entry) for row in matrix.rows for entry in row if entry]
    return (
        size > 2
        and 2 * len(degrees) > height * width + size
        and max(degrees) <= _MOST_DEGREE_PER_ROW * size
        and size**2 * max(degrees) * parts >= _LEAST_WORK
    )


def _computed(
    fast: Callable[[RingMatrix[E], bool, Probe], _Result],
    plain: Callable[[RingMatrix[E], bool], _Result],
    matrix: RingMatrix[E],
    transform: bool,
) -> _Result:
    for probe in PROBES if suits_linear_algebra(matrix) else ():
        with suppress(UnluckyError):
            return fast(matrix, transform, probe)
    return plain(matrix, transform)


def _shortened(reduction: Reduction[E]) -> Reduction[E]:
    """Put the transform's kernel rows in Popov form and reduce the others by them: each row then has least degree."""
    form, transform = reduction
    if transform is None or form.ring.component_count is None:
        return reduction
    ring, height, rank = polynomial_ring(form.ring), form.shape[0], sum(map(any, form.rows))
    rows = [list(row) for row in transform.rows]
    kernel = popov_rows(ring, rows[rank:], height)
    basis = {row_pivot(ring, row)[1]: row for row in kernel}
    return Reduction(
        form, RingMatrix(ring, [popov_remainder(ring, row, basis) for row in rows[:rank]] + kernel, height)
    )
