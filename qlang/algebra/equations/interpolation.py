"""Interpolation at quaternion nodes. A polynomial is its coefficients, lowest first, which stand on the left.

A polynomial's values at two points of a sphere fix it on the whole sphere, and that is the only relation between
values at different nodes. So the independent nodes are the distinct ones, at most two to a sphere, and exactly one
polynomial of degree below their number takes given values at them. No other that does has so low a degree.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Generic

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.division_ring import Element, same_class


class InconsistentDataError(NoAnswerError):
    """The values at the nodes in these positions contradict each other: one node twice, or three on a sphere."""

    def __init__(self, positions: Sequence[int]) -> None:
        super().__init__(f"no polynomial takes the values at the nodes in positions {list(positions)}")
        self.positions = positions


def value_at(polynomial: Sequence[Element], point: Element) -> Element:
    total = polynomial[-1]
    for coefficient in polynomial[-2::-1]:
        total = total * point + coefficient
    return total


class Nodes(Generic[Element]):
    """Nodes with their bases, which are computed once for any number of lists of values."""

    def __init__(self, points: Sequence[Element], one: Element) -> None:
        self.points = points
        self.one = one
        self.zero = one - one

    @property
    def vanishing_polynomial(self) -> list[Element]:
        """The monic polynomial of least degree that is zero at every node."""
        return self._newton_chain[0][-1]

    @property
    def newton_basis(self) -> list[list[Element]]:
        """The vanishing polynomials of the first 0, 1, 2, ... independent nodes."""
        return self._newton_chain[0][:-1]

    @cached_property
    def lagrange_basis(self) -> list[list[Element]]:
        """For each independent node, the polynomial that is 1 there and 0 at the other independent nodes."""
        points = [self.points[n] for n in self.independent]
        basis = []
        for point, others in zip(points, self._leaving_one_out([self.one], points), strict=True):
            scale = value_at(others, point).inverse()
            basis.append([scale * coefficient for coefficient in others])
        return basis

    @cached_property
    def independent(self) -> list[int]:
        """The positions of the nodes whose values the earlier ones do not fix."""
        kept: list[int] = []
        for position in range(len(self.points)):
            if not self._fixing(position, kept):
                kept.append(position)
        return kept

    def divided_differences(self, values: Sequence[Element]) -> list[Element]:
        """The left coefficients of the interpolant in the Newton basis."""
        differences: list[Element] = []
        for position, (value, row) in enumerate(zip(values, self._newton_chain[1], strict=True)):
            for difference, basis_value in zip(differences, row, strict=False):
                value = value - difference * basis_value
            if row[-1]:
                differences.append(value * row[-1].inverse())
            elif value:
                raise self._contradiction(position)
        return differences

    def newton(self, values: Sequence[Element]) -> list[Element]:
        return self._combination(self.divided_differences(values), self.newton_basis)

    def lagrange(self, values: Sequence[Element]) -> list[Element]:
        polynomial = self._combination([values[n] for n in self.independent], self.lagrange_basis)
        for position, (point, value) in enumerate(zip(self.points, values, strict=True)):
            if position not in self.independent and value_at(polynomial, point) - value:
                raise self._contradiction(position)
        return polynomial

    @cached_property
    def _newton_chain(self) -> tuple[list[list[Element]], list[list[Element]]]:
        """The growing vanishing polynomials, and for each node the values there of those that precede it."""
        chain, rows = [[self.one]], []
        for point in self.points:
            rows.append(row := [value_at(polynomial, point) for polynomial in chain])
            if row[-1]:
                chain.append(self._with_zero(chain[-1], point, row[-1]))
        return chain, rows

    def _with_zero(self, polynomial: list[Element], point: Element, value: Element) -> list[Element]:
        """(x - r)*f is value*point - r*value at the point, where f has this nonzero value."""
        root = value * point * value.inverse()
        pairs = zip([self.zero, *polynomial], [*polynomial, self.zero], strict=True)
        return [lower - root * coefficient for lower, coefficient in pairs]

    def _leaving_one_out(self, polynomial: list[Element], points: list[Element]) -> Iterator[list[Element]]:
        """For each point, the least left multiple that vanishes at the others. Halving shares most of the work."""
        if len(points) <= 1:
            yield from [polynomial] * len(points)
            return
        first, second = points[: len(points) // 2], points[len(points) // 2 :]
        for kept, others in ((first, second), (second, first)):
            multiple = polynomial
            for point in others:
                multiple = self._with_zero(multiple, point, value_at(multiple, point))
            yield from self._leaving_one_out(multiple, kept)

    def _combination(self, weights: Sequence[Element], basis: Sequence[Sequence[Element]]) -> list[Element]:
        total = [self.zero] * len(basis)
        for weight, polynomial in zip(weights, basis, strict=True):
            for degree, coefficient in enumerate(polynomial):
                total[degree] = total[degree] + weight * coefficient
        return total

    def _fixing(self, position: int, earlier: Sequence[int]) -> list[int]:
        """Those of the earlier independent nodes that fix the value at this one."""
        point = self.points[position]
        neighbours = [n for n in earlier if same_class(self.points[n], point)]
        equal = [n for n in neighbours if not self.points[n] - point]
        return equal or (neighbours if len(neighbours) == 2 else [])

    def _contradiction(self, position: int) -> InconsistentDataError:
        return InconsistentDataError([*self._fixing(position, self.independent), position])
