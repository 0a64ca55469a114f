"""Factors of the form z - f(other variables). Modulo such a factor, the ring is again one of polynomials."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial, PolynomialMatrix, ring_of


@dataclass(frozen=True)
class Graph:
    """The polynomial z - value, where z is the variable at this position and the value is free of it."""

    ring: MultivariateRing
    position: int
    value: Polynomial

    @property
    def variable(self) -> Polynomial:
        return self.ring.variables[self.position]

    @property
    def polynomial(self) -> Polynomial:
        return self.variable - self.value

    def restrict(self, matrix: PolynomialMatrix) -> PolynomialMatrix:
        """The matrix modulo the polynomial."""
        return substituted(matrix, self.position, self.value)


def substituted(matrix: PolynomialMatrix, position: int, value: Polynomial) -> PolynomialMatrix:
    """The matrix with the value in place of the variable at this position."""
    ring = ring_of(matrix)
    rows = ([ring.substitute(entry, position, value) for entry in row] for row in matrix.rows)
    return ring.matrix(rows, matrix.shape[1])


def prime_factors(p: Polynomial) -> list[Polynomial]:
    """The distinct irreducible factors that are not constant, without their multiplicities."""
    return [factor for factor, _ in p.factor()[1]]


def graphs_of(ring: MultivariateRing, p: Polynomial) -> Iterator[Graph]:
    """Each way to write p as a constant times z - f."""
    for position, degree in enumerate(p.degrees()):
        if degree == 1 and ring.is_unit(slope := p.derivative(position)):
            yield Graph(ring, position, ring.variables[position] - p / slope)


def triangular_order(ring: MultivariateRing, factors: Sequence[Polynomial]) -> list[Graph] | None:
    """The factors as graphs, each solved for a variable that no earlier one contains."""
    if not factors:
        return []
    for n, factor in enumerate(factors):
        others = [*factors[:n], *factors[n + 1 :]]
        for graph in graphs_of(ring, factor):
            if not any(other.degrees()[graph.position] for other in others):
                earlier = triangular_order(ring, others)
                return None if earlier is None else [*earlier, graph]
    return None


def straightening(ring: MultivariateRing, factors: Sequence[Polynomial]) -> Graph | None:
    """A factor z - f such that the substitution of z + f for z makes the factors triangular."""
    for factor in factors:
        for graph in graphs_of(ring, factor):
            moved = [ring.substitute(p, graph.position, graph.variable + graph.value) for p in factors]
            if triangular_order(ring, moved) is not None:
                return graph
    return None
