"""Row operations that divide the invariant factors out of a matrix's rows, one factor z - f at a time.

The idea is that of Li and Liang's Algorithm 1: modulo z - f the rows satisfy a unimodular relation, and completing it
makes one row divisible by z - f. Here each factor is finished before the next, in triangular order. The factors that
were drawn out earlier are then free of z. So only a factor's first power needs a completion, in one variable fewer, and
its higher powers need only elementary operations. With several invariant factors, each power is drawn out of several
rows at once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.multivariate.graphs import (
    Graph,
    graphs_of,
    prime_factors,
    straightening,
    substituted,
    triangular_order,
)
from qlang.algebra.multivariate.kernels import completed_above, primitive, row_relations
from qlang.algebra.multivariate.matrices import Polynomial, PolynomialMatrix, ring_of, transpose

LeftTransform = Callable[[PolynomialMatrix], PolynomialMatrix]
"""Gives the U of a Smith form, for the smaller problems modulo a factor."""


def peel(
    matrix: PolynomialMatrix, invariants: Sequence[Polynomial], left_transform: LeftTransform
) -> tuple[PolynomialMatrix, PolynomialMatrix]:
    """A unimodular U, and Z, with U . matrix = diag(invariants) . Z. The rows must be independent."""
    ring, factors = ring_of(matrix), prime_factors(invariants[-1])
    order = triangular_order(ring, factors)
    if order is None and (graph := straightening(ring, factors)):
        forth = graph.variable + graph.value
        moved = [ring.substitute(p, graph.position, forth) for p in invariants]
        u, rest = peel(substituted(matrix, graph.position, forth), moved, left_transform)
        u, rest = (substituted(part, graph.position, graph.polynomial) for part in (u, rest))
    else:
        if order is None:
            # Nothing is promised for such factors, but the same steps often succeed.
            order = [graph for factor in factors if (graph := next(graphs_of(ring, factor), None))]
        if len(order) < len(factors):
            raise CannotComputeError("a factor cannot be solved for any variable")
        work = _Peeling(matrix, left_transform)
        for graph in order:
            work.draw_out(graph, invariants)
        u, rest = work.transform, work.rest
        rest = ring.diagonal([a / b for a, b in zip(work.drawn, invariants, strict=True)]) @ rest
    return u, rest


def _divided(row: Sequence[Polynomial], divisor: Polynomial) -> list[Polynomial]:
    pairs = [divmod(entry, divisor) for entry in row]
    if any(remainder for _, remainder in pairs):
        raise CannotComputeError("a row lost a factor that had been drawn out of it")
    return [quotient for quotient, _ in pairs]


class _Peeling:
    """Keeps transform . matrix = diag(drawn) . rest, where each drawn entry divides the next."""

    def __init__(self, matrix: PolynomialMatrix, left_transform: LeftTransform) -> None:
        self.ring, self.height = ring_of(matrix), matrix.shape[0]
        self.transform, self.rest = self.ring.identity(self.height), matrix
        self.drawn = [self.ring.one] * self.height
        self._left_transform = left_transform

    def draw_out(self, graph: Graph, invariants: Sequence[Polynomial]) -> None:
        """Draw out every power of one factor. Rows from `start` gave the last one; rows from `first` give the next."""
        start, power = 0, graph.polynomial
        while not invariants[-1] % power:
            first = next(n for n, invariant in enumerate(invariants) if not invariant % power)
            if not self._draw_once(graph, first):
                self._adapt(graph, start, first)
                if not self._draw_once(graph, first):
                    raise CannotComputeError("the rows have no unimodular relation modulo a factor")
            start, power = first, power * graph.polynomial

    def _draw_once(self, graph: Graph, first: int) -> bool:
        """Succeeds if, modulo the factor, the rows from `first` are polynomial combinations of those above."""
        ring, drawn = self.ring, self.drawn
        relations = row_relations(graph.restrict(self.rest))
        if list(relations) != list(range(first, self.height)) or not all(w[n].is_one() for n, w in relations.items()):
            return False
        rest, transform = list(self.rest.rows), list(self.transform.rows)
        for n, w in relations.items():
            rest[n] = tuple(_divided((ring.matrix([w]) @ self.rest).rows[0], graph.polynomial))
            scaled = [a * drawn[n] / b for a, b in zip(w, drawn, strict=True)]
            transform[n] = (ring.matrix([scaled]) @ self.transform).rows[0]
        self.rest, self.transform = ring.matrix(rest), ring.matrix(transform)
        drawn[first:] = [entry * graph.polynomial for entry in drawn[first:]]
        return True

    def _kernel(self, matrix: PolynomialMatrix) -> PolynomialMatrix:
        """A basis of the left kernel."""
        relations = row_relations(matrix)
        if all(w[n].is_one() for n, w in relations.items()) or len(relations) == 1:
            return self.ring.matrix(relations.values())
        return self.ring.matrix(self._left_transform(matrix).rows[-len(relations) :])

    def _adapt(self, graph: Graph, start: int, first: int) -> None:
        """Mix the rows from `start` so that those from `first` become dependent, and all keep their factors."""
        ring, block = self.ring, range(start, self.height)
        kernel = self._kernel(graph.restrict(self.rest))
        kernel = kernel.submatrix(range(kernel.shape[0]), block)
        weights = [self.drawn[n] / self.drawn[start] for n in block]
        last = kernel @ ring.diagonal([weights[-1] / weight for weight in weights])
        if last.shape[0] > 1 and not weights[-1].is_one():
            last = self._left_transform(last) @ last
        if not all(any(row) for row in last.rows):
            raise CannotComputeError("the relations modulo a factor miss the rows that need it")
        mix = completed_above(ring.matrix(primitive(ring, row) for row in reversed(last.rows)))
        if (count := first - start) and not weights[count - 1].is_one():
            top = ring.matrix(mix.rows[:count])
            top = self._left_transform(top @ ring.diagonal(weights) @ transpose(self._kernel(transpose(kernel)))) @ top
            mix = ring.matrix(top.rows + mix.rows[count:])
        conjugated = ring.matrix(map(_divided, (mix @ ring.diagonal(weights)).rows, weights))
        identity = ring.identity(self.height)
        self.transform = identity.with_submatrix(block, block, mix) @ self.transform
        self.rest = identity.with_submatrix(block, block, conjugated) @ self.rest
