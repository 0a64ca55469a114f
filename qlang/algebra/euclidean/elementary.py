"""The normal forms as lists of elementary operations, for a reader to follow.

This is plain elimination, whose entries can swell. A row is multiplied on the left and a column on the right.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Generic, Literal, NamedTuple

from qlang.algebra.euclidean.popov import polynomial_ring, row_pivot
from qlang.algebra.euclidean.smith import is_diagonal, is_smith
from qlang.algebra.euclidean.unimodular import rank
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import E, PolynomialRing, euclidean_ring


class Step(NamedTuple, Generic[E]):
    """Swap two lines, scale the target by the multiplier, or add that multiple of the source to it."""

    kind: Literal["swap", "scale", "add"]
    target: int
    source: int
    multiplier: E
    on_rows: bool = True

    def applied(self, matrix: RingMatrix[E]) -> RingMatrix[E]:
        lines = list(matrix.rows if self.on_rows else matrix.columns)
        if self.kind == "swap":
            lines[self.target], lines[self.source] = lines[self.source], lines[self.target]
        else:
            multiple = [self.multiplier * a if self.on_rows else a * self.multiplier for a in lines[self.source]]
            if self.kind == "add":
                multiple = [a + b for a, b in zip(lines[self.target], multiple, strict=True)]
            lines[self.target] = tuple(multiple)
        return RingMatrix(matrix.ring, lines if self.on_rows else zip(*lines, strict=True), matrix.shape[1])


class Elimination(Generic[E]):
    """A matrix, and the steps that have led to it."""

    def __init__(self, matrix: RingMatrix[E]) -> None:
        self.matrix, self.ring = matrix, euclidean_ring(matrix.ring)
        self.steps: list[Step[E]] = []

    def take(self, steps: Iterable[Step[E]]) -> None:
        for step in steps:
            self.steps.append(step)
            self.matrix = step.applied(self.matrix)

    def swap(self, a: int, b: int) -> None:
        if a != b:
            self.take([Step("swap", a, b, self.ring.one)])

    def scale(self, row: int, unit: E) -> None:
        if unit != self.ring.one:
            self.take([Step("scale", row, row, unit)])

    def normalize(self, row: int, column: int) -> None:
        self.scale(row, self.ring.normalizer(self.matrix.rows[row][column]))

    def reduce(self, row: int, pivot_row: int, column: int) -> None:
        rows = self.matrix.rows
        if rows[row][column] and (quotient := self.ring.right_quotient(rows[row][column], rows[pivot_row][column])):
            self.take([Step("add", row, pivot_row, -quotient)])

    def run(self, algorithm: Callable[[Elimination[E]], None], on_rows: bool) -> None:
        """Run an algorithm that is written for rows, on the rows or the columns."""
        if on_rows:
            algorithm(self)
            return
        algorithm(adjoint := Elimination(self.matrix.adjoint()))
        back = adjoint.ring.to_opposite
        self.take(step._replace(multiplier=back(step.multiplier), on_rows=False) for step in adjoint.steps)


def hermite_steps(matrix: RingMatrix[E], on_rows: bool) -> list[Step[E]]:
    """Steps that take the matrix to its row Hermite form, or without `on_rows` to its column form."""
    (work := Elimination(matrix)).run(_hermite, on_rows)
    return work.steps


def popov_steps(matrix: RingMatrix[E], on_rows: bool) -> list[Step[E]]:
    """Steps that take the matrix to its row Popov form, or without `on_rows` to its column form."""
    (work := Elimination(matrix)).run(_popov, on_rows)
    return work.steps


def smith_steps(matrix: RingMatrix[E]) -> list[Step[E]]:
    """Steps on rows and columns that take the matrix to the form that `smith` gives.

    Over H[x] the form is not unique, so the steps pass through the same Popov and Hermite forms as `smith`.
    """
    if is_smith(matrix):
        return []
    work, size = Elimination(matrix), rank(matrix)
    if not work.ring.is_commutative():
        for on_rows, count in zip((True, False), matrix.shape, strict=True):
            if size < count:
                work.run(_popov, on_rows)
    _hermite(work)
    _diagonalize(work)
    for a, b in combinations(range(size), 2):
        while (witness := work.ring.total_divisor_witness(work.matrix.rows[a][a], work.matrix.rows[b][b])) is not None:
            work.take([Step("add", a, b, witness)])
            _diagonalize(work)
    return work.steps


def _diagonalize(work: Elimination[E]) -> None:
    on_rows = False
    while not is_diagonal(work.matrix):
        work.run(_hermite, on_rows)
        on_rows = not on_rows


def _hermite(work: Elimination[E]) -> None:
    top = 0
    for column in range(work.matrix.shape[1]):
        if (pivot_row := _euclid(work, top, column)) is not None:
            work.swap(top, pivot_row)
            work.normalize(top, column)
            for above in range(top):
                work.reduce(above, top, column)
            top += 1


def _euclid(work: Elimination[E], top: int, column: int) -> int | None:
    """Leave at most one nonzero entry in the column from `top` down, and return its row."""
    while sizes := {
        n: work.ring.size(row[column]) for n, row in enumerate(work.matrix.rows) if n >= top and row[column]
    }:
        least = min(sizes, key=sizes.__getitem__)
        if len(sizes) == 1:
            return least
        # Monic divisors keep the coefficients short.
        if isinstance(work.ring, PolynomialRing):
            work.normalize(least, column)
        for row in sizes:
            if row != least:
                work.reduce(row, least, column)
    return None


def _popov(work: Elimination[E]) -> None:
    ring = polynomial_ring(work.ring)

    def pivots() -> list[tuple[int, int, int]]:
        """The degree, column and row of each pivot, in the order of the form."""
        return sorted((*row_pivot(ring, row), n) for n, row in enumerate(work.matrix.rows) if any(row))

    while clash := next(((b[2], a[2], a[1]) for a, b in combinations(pivots(), 2) if a[1] == b[1]), None):
        work.reduce(*clash)
    for place in range(len(pivots())):
        *earlier, (_, column, row) = pivots()[: place + 1]
        work.swap(place, row)
        work.normalize(place, column)
        while reducible := [
            (degree, c, r) for least, c, r in earlier if (degree := ring.degree(work.matrix.rows[place][c])) >= least
        ]:
            _, column, row = max(reducible)
            work.reduce(place, row, column)
