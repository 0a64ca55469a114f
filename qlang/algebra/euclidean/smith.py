"""The Smith form, which over a ring that is not commutative is also called the Jacobson form.

A matrix is in Smith form when it is diagonal, its nonzero entries come first, and each of these is
normal (monic, or positive) and a total divisor of the next. a is a total divisor of b when it
divides every element of the two-sided ideal of b; in a commutative ring, when a divides b.
So diag(x-j, x-j) is not in Smith form over H[x]: its form is diag(1, x^2+1).

Over a commutative ring the form is unique. Over H[x] each entry is unique only up to similarity
(x-i and x-j are similar), which fixes its degree, its norm and its content.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations, pairwise
from typing import Generic, NamedTuple

from qlang.algebra.euclidean.hermite import hermite_rows
from qlang.algebra.euclidean.unimodular import compressed_rows, rank
from qlang.algebra.progress import counted
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, EuclideanRing, euclidean_ring

_RowAlgorithm = Callable[[EuclideanRing[E], list[list[E]], int], list[list[E]]]


class SmithDecomposition(NamedTuple, Generic[E]):
    """form = left * A * right, with both transforms unimodular; they are None unless asked for."""

    form: RingMatrix[E]
    left: RingMatrix[E] | None
    right: RingMatrix[E] | None


def smith(matrix: RingMatrix[E], transforms: bool = False) -> SmithDecomposition[E]:
    """The Smith form, and on request its transforms. A matrix in Smith form is left as it is.

    The result depends on the matrix alone. The matrix is cut down to a nonsingular core, which row and
    column Hermite forms in turn make diagonal; then pairs of entries are mended until each is a total
    divisor of the later ones.

    Both loops end. A Hermite form replaces the first entry that is not yet alone in its row and column
    by a divisor; if that is no smaller, the entry is now alone. And each mending replaces the earlier
    entry of its pair by a proper divisor, keeping every total divisibility reached before.

    Raises CannotComputeError if the ring has no test of total divisors.
    """
    ring, (height, width) = euclidean_ring(matrix.ring), matrix.shape
    state = _Equivalence(
        matrix,
        RingMatrix.identity(ring, height) if transforms else RingMatrix(ring, [()] * height),
        RingMatrix.identity(ring, width) if transforms else RingMatrix(ring, [], width),
    )
    if not is_smith(matrix):
        size = rank(matrix)
        # Popov forms find the core without the long coefficients of a Hermite form.
        if size < height:
            state = state.on_rows(compressed_rows)
        if size < width:
            state = state.on_columns(compressed_rows)
        core = state.block(range(size))
        fast = _fast_core(core, transforms)
        state = state.with_block(range(size), _euclidean_core(core) if fast is None else fast)
        if transforms and fast is not None:
            state = state.with_short_left(size).adjoint().with_short_left(size).adjoint()
    if transforms:
        return SmithDecomposition(state.form, state.left, state.right)
    return SmithDecomposition(state.form, None, None)


def is_smith(matrix: RingMatrix[E]) -> bool:
    """Whether the matrix meets the definition above. Raises CannotComputeError where `smith` does."""
    ring = euclidean_ring(matrix.ring)
    ring.ideal_multipliers(ring.one)  # A ring without them is refused for every matrix, not only for some.
    entries = _diagonal(matrix)
    live = [entry for entry in entries if entry]
    return (
        is_diagonal(matrix)
        and entries[: len(live)] == live
        and all(map(ring.is_normal, live))
        and all(ring.total_divisor_witness(a, b) is None for a, b in pairwise(live))
    )


class _Equivalence(NamedTuple, Generic[E]):
    """form = left * A * right. Where no transforms are wanted, left has no columns and right no rows."""

    form: RingMatrix[E]
    left: RingMatrix[E]
    right: RingMatrix[E]

    def adjoint(self) -> _Equivalence[E]:
        return _Equivalence(self.form.adjoint(), self.right.adjoint(), self.left.adjoint())

    def on_rows(self, algorithm: _RowAlgorithm[E]) -> _Equivalence[E]:
        ring, width = euclidean_ring(self.form.ring), self.form.shape[1]
        rows = [[*row, *record] for row, record in zip(self.form.rows, self.left.rows, strict=True)]
        rows = algorithm(ring, rows, width)
        form = RingMatrix(ring, (row[:width] for row in rows), width)
        return _Equivalence(form, RingMatrix(ring, (row[width:] for row in rows), self.left.shape[1]), self.right)

    def on_columns(self, algorithm: _RowAlgorithm[E]) -> _Equivalence[E]:
        return self.adjoint().on_rows(algorithm).adjoint()

    def with_short_left(self, rank: int) -> _Equivalence[E]:
        """Shorten the entries of `left`. The form's rows after the first `rank` must be zero."""
        rows = euclidean_ring(self.left.ring).shortened_transform(self.left.rows, rank)
        return self._replace(left=RingMatrix(self.left.ring, rows, self.left.shape[1]))

    def block(self, places: Sequence[int]) -> _Equivalence[E]:
        """The rows and columns at these places, which must be zero where they meet the others."""
        return _Equivalence(
            self.form.submatrix(places, places),
            self.left.submatrix(places, range(self.left.shape[1])),
            self.right.submatrix(range(self.right.shape[0]), places),
        )

    def with_block(self, places: Sequence[int], block: _Equivalence[E]) -> _Equivalence[E]:
        return _Equivalence(
            self.form.with_submatrix(places, places, block.form),
            self.left.with_submatrix(places, range(self.left.shape[1]), block.left),
            self.right.with_submatrix(range(self.right.shape[0]), places, block.right),
        )


def _euclidean_core(core: _Equivalence[E]) -> _Equivalence[E]:
    core = _diagonalized(core.on_rows(hermite_rows))
    for pair in counted("Smith pair", list(combinations(range(core.form.shape[0]), 2))):
        core = _mended(core, pair)
    return core


def _fast_core(core: _Equivalence[E], transforms: bool) -> _Equivalence[E] | None:
    ring = euclidean_ring(core.form.ring)
    if (results := ring.fast_smith(core.form.rows, transforms)) is None:
        return None
    form, *found = (RingMatrix(ring, rows) for rows in results)
    return _Equivalence(form, found[0] @ core.left, core.right @ found[1]) if transforms else core._replace(form=form)


def _diagonalized(state: _Equivalence[E]) -> _Equivalence[E]:
    """Take Hermite forms, by columns first, until the nonsingular matrix is diagonal."""
    while not is_diagonal(state.form):
        state = state.on_columns(hermite_rows)
        if not is_diagonal(state.form):
            state = state.on_rows(hermite_rows)
    return state


def _mended(state: _Equivalence[E], pair: tuple[int, int]) -> _Equivalence[E]:
    """Make the first of two diagonal entries a total divisor of the second."""
    ring = euclidean_ring(state.form.ring)
    while (witness := ring.total_divisor_witness(*(state.form.rows[n][n] for n in pair))) is not None:
        # The first row becomes (a, witness*b), whose greatest common left divisor is smaller than a.
        shear = RingMatrix(ring, [[ring.one, witness], [ring.zero, ring.one]])
        form, left, right = state.block(pair)
        state = state.with_block(pair, _diagonalized(_Equivalence(shear @ form, shear @ left, right)))
    return state


def _diagonal(matrix: RingMatrix[E]) -> list[E]:
    return [matrix.rows[n][n] for n in range(min(matrix.shape))]


def is_diagonal(matrix: RingMatrix[E]) -> bool:
    """Whether every entry off the main diagonal is zero. The matrix need not be square."""
    return not any(any(row[:n]) or any(row[n + 1 :]) for n, row in enumerate(matrix.rows))
