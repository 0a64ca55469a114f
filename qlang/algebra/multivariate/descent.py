"""A best-first search for column operations that give a matrix a unit entry.

It also works where no elementary operation lowers the degrees. If matrix . v has a lower degree than every column and v
is unimodular, a completion of v makes matrix . v a column. Many such steps only look like progress and swell the other
columns, so the search always continues from the smallest matrix met so far.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import gcd, lcm

from flint import fmpq

from qlang.algebra.multivariate.column_operations import ColumnOperations, RowReduction
from qlang.algebra.multivariate.determinants import minors
from qlang.algebra.multivariate.macaulay import degree_of, rising_systems, seems_unimodular
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix, ring_of
from qlang.algebra.multivariate.shortcuts import try_shortcuts
from qlang.algebra.multivariate.vectors import Addition, Vectors

Path = tuple[ColumnOperations, ...]
"""Operations, each on the result of the one before."""

_CANDIDATES = 3
_EASY_DEGREE = 3
_ROUNDS = 120
_ROUNDS_UNCHECKED = 12
_MOST_GROWTH = 4
"""A matrix or a combination that is this much larger than the matrix it came from is given up."""
_REVISIT_PENALTY = 1.25
"""A matrix counts as this much larger each time that it is continued."""


def descend(matrix: PolynomialMatrix) -> ColumnOperations | None:
    """Operations after which some entry is a unit, or None if a bounded search finds none."""
    start = _operations_on(matrix)
    ties = count()
    queue: list[tuple[float, int, Path, Iterator[list[Path]]]] = [(0, next(ties), (start,), _continuations(start))]
    seen: set[tuple[int, ...]] = set()
    ceiling = _MOST_GROWTH * sum(_sizes(start))
    for rounds in range(_ROUNDS):
        if not queue:
            break
        if rounds == _ROUNDS_UNCHECKED and not seems_unimodular(start.ring, list(minors(matrix, matrix.shape[0]))):
            break
        cost, _, path, continuations = heappop(queue)
        if (steps := next(continuations, None)) is None:
            continue
        heappush(queue, (max(cost, sum(_sizes(path[-1]))) * _REVISIT_PENALTY, next(ties), path, continuations))
        for longer in ((*path, *step) for step in steps):
            if _has_unit(longer[-1]):
                for work in longer[1:]:
                    start.follow(work)
                return start
            if (sizes := _sizes(longer[-1])) not in seen and sum(sizes) <= ceiling:
                seen.add(sizes)
                heappush(queue, (sum(sizes), next(ties), longer, _continuations(longer[-1])))
    return None


def _operations_on(matrix: PolynomialMatrix) -> ColumnOperations:
    return ColumnOperations(ring_of(matrix), matrix.rows, matrix.shape[1])


def _result(work: ColumnOperations) -> PolynomialMatrix:
    return work.ring.matrix(work.rows)


def _has_unit(work: ColumnOperations) -> bool:
    return any(work.ring.is_unit(entry) for row in work.rows for entry in row)


def _size(ring: MultivariateRing, p: Polynomial) -> int:
    """A weight for each term, and the bits of rational coefficients."""
    return 2 * len(p) + (sum(c.height_bits() for c in p.coeffs()) if ring.prime is None else 0)


def _sizes(work: ColumnOperations) -> tuple[int, ...]:
    """The sizes of the columns, in rising order."""
    return tuple(sorted(sum(_size(work.ring, p) for p in column) for column in zip(*work.rows, strict=True)))


def _continuations(reached: ColumnOperations) -> Iterator[list[Path]]:
    """Batches of ways to go on, the cheapest first."""
    ring, matrix = reached.ring, _result(reached)
    yield _simplified(matrix)
    if len(matrix.rows) == 1 and degree_of(matrix.rows[0]) <= _EASY_DEGREE:
        direct = RowReduction(ring, matrix.rows[0])
        yield [(direct,)] if try_shortcuts(direct) else []
    degrees = [degree_of(column) for column in matrix.columns]
    tried: list[list[Polynomial]] = []
    ceiling = _MOST_GROWTH * sum(_sizes(reached))
    for system in rising_systems(matrix):
        batch: list[Path] = []
        for vector in system.lowest(min(degree for degree in degrees if degree >= 0), _CANDIDATES):
            if -1 in degrees:
                vector[degrees.index(-1)] = ring.one
            if vector not in tried and sum(_size(ring, p) for p in vector) <= ceiling:
                tried.append(vector)
                if dual := _reduction(ring, vector):
                    (work := _operations_on(matrix)).follow_dual(dual)
                    batch += [(work, *path) for path in _simplified(_result(work))]
        yield batch


def _simplified(matrix: PolynomialMatrix) -> list[Path]:
    """Two paths from the matrix: one that removes terms, and one that then also lowers the degrees."""
    shortened = _operations_on(matrix)
    if not _has_unit(shortened):
        _add(shortened, Vectors(shortened.ring, matrix.columns).term_reductions())
    _remove_contents(shortened)
    lowered = _operations_on(_result(shortened))
    _lower(lowered)
    _remove_contents(lowered)
    return [(shortened,), (shortened, lowered)]


def _add(work: ColumnOperations, additions: Iterable[Addition]) -> bool:
    for addition in (made := list(additions)):
        work.add(*addition)
    return bool(made)


def _lower(work: ColumnOperations) -> None:
    vectors = Vectors(work.ring, _result(work).columns)
    while not _has_unit(work) and (_add(work, vectors.lowering(0)) or _add(work, vectors.lowering(1))):
        pass


def _remove_contents(work: ColumnOperations) -> None:
    for n, column in enumerate(_result(work).columns if work.ring.prime is None else ()):
        if numbers := [c for p in column for c in p.coeffs()]:
            content = fmpq(gcd(*(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers)))
            work.divide(n, work.ring.constant(content))


def _reduction(ring: MultivariateRing, vector: Sequence[Polynomial]) -> RowReduction | None:
    """Operations that take the vector to (1, 0, ..., 0), or None if cheap methods find none."""
    work = RowReduction(ring, vector)
    if not _has_unit(work):
        _add(work, Vectors(ring, [[entry] for entry in vector]).term_reductions())
    _lower(work)
    return work if work.finish() or (degree_of(work.row) <= _EASY_DEGREE and try_shortcuts(work)) else None
