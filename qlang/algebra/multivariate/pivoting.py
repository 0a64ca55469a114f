"""Elementary operations that split pivots off a matrix in several variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import permutations

from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of, transpose
from qlang.algebra.multivariate.sizes import multiplied

Lines = list[list[Polynomial]]


def _size(entries: Iterable[Polynomial]) -> int:
    return sum(len(entry) * (int(entry.total_degree()) + 1) ** 2 for entry in entries)


def _minus(line: list[Polynomial], factor: Polynomial, other: list[Polynomial]) -> list[Polynomial]:
    return [a - factor * b for a, b in zip(line, other, strict=True)]


class _Side:
    """The rows of U, or the columns of V: those of the block, of the finished diagonal, and of the zero part."""

    def __init__(self, identity: PolynomialMatrix) -> None:
        self.active: Lines = [list(line) for line in identity.rows]
        self.settled: Lines = []
        self.null: Lines = []


class Pivoting:
    """Keeps U . matrix . V = diag(*diagonal, content * block, 0), where each diagonal entry divides the next.

    Columns are handled as the rows of the transpose. Every public method transposes the block back before it returns.
    """

    def __init__(self, matrix: PolynomialMatrix, transforms: bool = True) -> None:
        self.ring = ring = ring_of(matrix)
        self.shape = matrix.shape
        self.diagonal: list[Polynomial] = []
        self.content = ring.one
        self._rows: Lines = [list(row) for row in matrix.rows]
        self._row_side, self._column_side = (
            _Side(ring.identity(size) if transforms else ring.matrix([[]] * size)) for size in matrix.shape
        )
        self._tidy()

    @property
    def block(self) -> PolynomialMatrix:
        """The part still to be reduced. It has no zero row or column, and its entries have no common factor."""
        return self.ring.matrix(self._rows)

    @property
    def is_finished(self) -> bool:
        return not self._rows

    def transforms(self) -> tuple[PolynomialMatrix, PolynomialMatrix]:
        u, v = (
            self.ring.matrix(side.settled + side.active + side.null) for side in (self._row_side, self._column_side)
        )
        return u, transpose(v)

    def apply(self, left: PolynomialMatrix, right: PolynomialMatrix) -> None:
        """Multiply the block on both sides, and split off the units that this brings out."""
        for factor in left, transpose(right):
            self._rows = [list(row) for row in multiplied(factor, self.block).rows]
            self._row_side.active = [
                list(row) for row in multiplied(factor, self.ring.matrix(self._row_side.active)).rows
            ]
            self._transpose()
        self._tidy()
        while self._take_unit():
            pass

    def simplify(self) -> None:
        """Split off units and shrink the block, for as long as either can be done."""
        while self._rows and (self._take_unit() or self._shrink() or self._make_unit()):
            pass

    def euclidean_step(self) -> None:
        """Divide by an entry of least degree. Repeated, this finishes a block in one variable."""
        rows = self._rows
        places = [(r, c) for r, row in enumerate(rows) for c, entry in enumerate(row) if entry]
        r, c = min(places, key=lambda place: rows[place[0]][place[1]].total_degree())
        pivot = rows[r][c]
        for _ in range(2):
            self._reduce_column(r, c)
            self._transpose()
            r, c = c, r
        rows = self._rows
        if sum(map(bool, rows[r])) == sum(bool(row[c]) for row in rows) == 1:
            # The entries have no common factor, so the pivot fails to divide one; bring its remainder into this row.
            self._subtract(r, next(n for n, row in enumerate(rows) if any(a % pivot for a in row)), self.ring.one)
            self._transpose()
            self._reduce_column(c, r)
            self._transpose()
        self._tidy()
        while self._take_unit():
            pass

    def _transpose(self) -> None:
        self._row_side, self._column_side = self._column_side, self._row_side
        self._rows = [[row[n] for row in self._rows] for n in range(len(self._row_side.active))]

    def _subtract(self, target: int, source: int, factor: Polynomial) -> None:
        for lines in self._rows, self._row_side.active:
            lines[target] = _minus(lines[target], factor, lines[source])

    def _reduce_column(self, r: int, c: int) -> None:
        for n, row in enumerate(self._rows):
            if n != r and (quotient := row[c] // self._rows[r][c]):
                self._subtract(n, r, quotient)

    def _tidy(self) -> None:
        for _ in range(2):
            for n in reversed(range(len(self._rows))):
                if not any(self._rows[n]):
                    del self._rows[n]
                    self._row_side.null.insert(0, self._row_side.active.pop(n))
            self._transpose()
        if self._rows:
            common = self.ring.monic(self.ring.gcd(entry for row in self._rows for entry in row))
            self._rows = [[entry / common for entry in row] for row in self._rows]
            self.content = self.content * common

    def _take_unit(self) -> bool:
        rows = self._rows
        units = [(r, c) for r, row in enumerate(rows) for c, entry in enumerate(row) if self.ring.is_unit(entry)]
        if not units:
            return False
        r, c = min(units, key=lambda place: (_size(rows[place[0]]) - 1) * (_size(row[place[1]] for row in rows) - 1))
        unit = rows[r][c]
        for lines in rows, self._row_side.active:
            lines[r] = [entry / unit for entry in lines[r]]
        for _ in range(2):
            self._reduce_column(r, c)
            self._transpose()
            r, c = c, r
        for n in r, c:
            del self._rows[n]
            self._row_side.settled.append(self._row_side.active.pop(n))
            self._transpose()
        self.diagonal.append(self.content)
        self._tidy()
        return True

    def _quotients(self, target: int, source: int) -> Iterator[Polynomial]:
        for a, b in zip(self._rows[target], self._rows[source], strict=True):
            if b and (quotient := a // b):
                yield quotient
                if len(quotient) > 1:
                    yield self.ring.context.term(quotient.leading_coefficient(), quotient.monomial(0))

    def _shrink(self) -> bool:
        """One sweep of the operations that make the block smaller."""
        changed = False
        for _ in range(2):
            rows = self._rows
            for target, source in permutations(range(len(rows)), 2):
                best, least = None, _size(rows[target])
                for quotient in self._quotients(target, source):
                    if (size := _size(_minus(rows[target], quotient, rows[source]))) < least:
                        best, least = quotient, size
                if best is not None:
                    self._subtract(target, source, best)
                    changed = True
            self._transpose()
        self._tidy()
        return changed

    def _make_unit(self) -> bool:
        """One division that leaves a unit, even if other entries grow."""
        found = False
        for _ in range(2):
            found = found or self._divide_to_unit()
            self._transpose()
        return found

    def _divide_to_unit(self) -> bool:
        for target, source in permutations(range(len(self._rows)), 2):
            for a, b in zip(self._rows[target], self._rows[source], strict=True):
                if b and self.ring.is_unit(a % b):
                    self._subtract(target, source, a // b)
                    return True
        return False
