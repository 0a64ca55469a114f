"""The Quillen-Suslin theorem: a zero left prime matrix is the top of a unimodular one."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.multivariate.column_operations import ColumnOperations, RowReduction
from qlang.algebra.multivariate.descent import descend
from qlang.algebra.multivariate.determinants import adjugate, minors, rank
from qlang.algebra.multivariate.groebner import Ideal, bezout, words
from qlang.algebra.multivariate.macaulay import degree_of
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of, transpose
from qlang.algebra.multivariate.shortcuts import autoreduce, try_shortcuts
from qlang.algebra.multivariate.sizes import multiplied
from qlang.algebra.multivariate.suslin import reduce_row
from qlang.algebra.multivariate.vectors import Addition, Vectors

_SLACKS = (0, 1, 2, 3, 5)
_LOW_DEGREE = 3
_MOST_LOWERED_WORDS = 3000
"""Lowering the degrees of a larger completion costs more than finding it did."""


def unimodular_completion(matrix: PolynomialMatrix, shortcuts: bool = True) -> PolynomialMatrix:
    """A square unimodular matrix whose first rows are those given."""
    return reducing_transform(matrix, shortcuts)[1]


def reducing_transform(matrix: PolynomialMatrix, shortcuts: bool = True) -> tuple[PolynomialMatrix, PolynomialMatrix]:
    """V with matrix . V = [I 0], and its inverse. Raises NoAnswerError unless the matrix is zero left prime.

    Without `shortcuts`, every row goes through Suslin's elimination.
    """
    ring, (height, width) = ring_of(matrix), matrix.shape
    if height > width:
        raise _refusal(matrix)
    reduction = _Reduction(matrix)
    while reduction.rows:
        if not (reduction.clear_by_shortcuts() if shortcuts else reduction.clear_by_elimination(shortcuts=False)):
            raise _refusal(matrix)
    transform, inverse = reduction.result()
    if inverse.rows[:height] != matrix.rows or multiplied(inverse, transform) != ring.identity(width):
        raise CannotComputeError("the unimodular completion failed its check")
    return transform, inverse


class _Reduction:
    """Turns one row after another into a unit vector; `rows` and `columns` are those that remain.

    Each `clear_` method finishes one row, or returns False if it finds that the matrix is not zero left prime.
    """

    def __init__(self, matrix: PolynomialMatrix) -> None:
        self.ring, (height, width) = ring_of(matrix), matrix.shape
        self.work = ColumnOperations(self.ring, matrix.rows, width)
        self.left = ColumnOperations(self.ring, [], height)
        self.rows, self.columns = list(range(height)), list(range(width))

    @property
    def block(self) -> PolynomialMatrix:
        return self.ring.matrix(self.work.rows).submatrix(self.rows, self.columns)

    def clear_by_shortcuts(self) -> bool:
        # Whole rows and columns are lowered first, since clearing one row by itself raises the others' degrees.
        self._exhaust(Vectors.term_reductions)
        if self._clear_by_unit(alone=False) or self._clear_by_descent():
            return True
        while len(self.rows) > 1:
            self._exhaust(Vectors.divisions)
            if self._clear_by_unit(alone=True):
                return True
            if not any(map(self._lower, _SLACKS)):
                break
            if self._clear_by_unit(alone=True):
                return True
        if len(self.rows) == 1:
            return self.clear_by_elimination(shortcuts=True)
        if self._clear_by_unit(alone=False):
            return True
        if len(self.columns) == len(self.rows) + 1:
            square = _bordered(self.block)
            return square is not None and self._clear(0, adjugate(square), square)
        for method in (autoreduce, try_shortcuts):
            for n, row in enumerate(self.block.rows):
                if method(work := RowReduction(self.ring, row)):
                    return self._clear(n, work.transform, work.inverse)
        return self.clear_by_elimination(shortcuts=True)

    def clear_by_elimination(self, shortcuts: bool) -> bool:
        block, height = self.block, len(self.rows)
        if height > 1 and (ideal := Ideal(minors(block, height), trial=True)).is_complete and not ideal.is_whole_ring:
            return False
        lowest = min(range(height), key=lambda n: max(entry.total_degree() for entry in block.rows[n]))
        try:
            reduce_row(work := RowReduction(self.ring, block.rows[lowest]), shortcuts)
        except NoAnswerError:
            return False
        return self._clear(lowest, work.transform, work.inverse)

    def _clear_by_descent(self) -> bool:
        # A block that lacks one row at most is completed by one Bézout identity, which is quick at low degrees.
        block = self.block
        if len(self.columns) <= len(self.rows) + 1 and max(map(degree_of, block.rows)) <= _LOW_DEGREE:
            return False
        if (work := descend(block)) is None:
            return False
        self.work.follow(work, self.columns)
        return self._clear_by_unit(alone=False)

    def _exhaust(self, method: Callable[[Vectors], Iterable[Addition]]) -> None:
        while self._add_columns(method(self._column_vectors())) | self._add_rows(method(self._row_vectors())):
            pass

    def _lower(self, slack: int) -> bool:
        rows, columns = self._row_vectors(), self._column_vectors()
        return self._add_rows(rows.lowering(slack)) or self._add_columns(columns.lowering(slack))

    def _row_vectors(self) -> Vectors:
        return Vectors(self.ring, self.block.rows)

    def _column_vectors(self) -> Vectors:
        return Vectors(self.ring, self.block.columns)

    def _add_columns(self, additions: Iterable[Addition]) -> bool:
        for target, source, factor in (made := list(additions)):
            self.work.add(self.columns[target], self.columns[source], factor)
        return bool(made)

    def _add_rows(self, additions: Iterable[Addition]) -> bool:
        for target, source, factor in (made := list(additions)):
            self._add_row(self.rows[target], self.rows[source], factor)
        return bool(made)

    def _add_row(self, target: int, source: int, factor: Polynomial) -> None:
        rows = self.work.rows
        rows[target] = [a + factor * b for a, b in zip(rows[target], rows[source], strict=True)]
        self.left.add(target, source, factor)

    def _clear_by_unit(self, alone: bool) -> bool:
        """A unit that is `alone` in its row or its column leaves the rest of the block as it is."""
        block = self.block
        growth = {
            (r, c): (sum(map(len, row)) - 1) * (sum(map(len, column)) - 1)
            for r, row in enumerate(block.rows)
            for c, column in enumerate(block.columns)
            if self.ring.is_unit(row[c])
        }
        if not growth or (alone and all(growth.values())):
            return False
        self._pivot(*min(growth, key=growth.__getitem__))
        return True

    def _clear(self, position: int, transform: PolynomialMatrix, inverse: PolynomialMatrix) -> bool:
        self.work.apply(self.columns, transform, inverse)
        self._pivot(position, 0)
        return True

    def _pivot(self, row_position: int, column_position: int) -> None:
        row = self.rows.pop(row_position)
        self.work.clear(row, self.columns[column_position], row)
        self.columns.remove(row)
        for other in self.rows:
            self._add_row(other, row, -self.work.rows[other][row])

    def result(self) -> tuple[PolynomialMatrix, PolynomialMatrix]:
        """From L . F . V = [I 0], move L into V, and lower the new rows of the inverse."""
        work, height = self.work, self.left.width
        work.apply(range(height), transpose(self.left.transform), transpose(self.left.inverse))
        if height < work.width and sum(words(p) for row in work.inverse.rows for p in row if p) < _MOST_LOWERED_WORDS:
            vectors = Vectors(self.ring, work.inverse.rows)
            before, additions = vectors.degrees(), list(vectors.divisions(fixed=height))
            for target, source, factor in additions if vectors.degrees() < before else ():
                work.add(source, target, -factor)
        return work.transform, work.inverse


def _bordered(block: PolynomialMatrix) -> PolynomialMatrix | None:
    """Add the one missing row, from a Bézout identity of the minors, so that the determinant is 1."""
    height = block.shape[0]
    signed = [minor * (-1) ** n for n, minor in enumerate(minors(block, height))][::-1]
    last = bezout(signed)
    return None if last is None else ring_of(block).matrix([*block.rows, last])


def _refusal(matrix: PolynomialMatrix) -> NoAnswerError:
    height, width = matrix.shape
    parts = "entries" if height == 1 else f"{height} x {height} minors"
    if height > width:
        reason = "it has more rows than columns"
    elif rank(matrix) < height:
        reason = "its rows are linearly dependent" if height > 1 else "it is zero"
    elif height == width:
        reason = "its determinant is not a constant"
    elif not ring_of(matrix).gcd(minors(matrix, height)).is_constant():
        reason = f"its {parts} have a common factor"
    else:
        reason = f"its {parts} have a common zero over the algebraic closure"
    return NoAnswerError(f"the matrix is not zero left prime, so it has no unimodular completion: {reason}")
