"""Gröbner bases in three monomial orders, over algebraic numbers and rational functions of parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from operator import sub
from typing import Any

from qlang.algebra.multivariate.groebner import Buchberger, Combination, Monomial, monomial_divides
from qlang.algebra.rings.extension_field import Polynomial, Tower
from qlang.algebra.sparse_growth import expect_held

_LONG = 1000
# For each order, a linear map of the exponents that turns it into the lexicographic order, and the inverse map.
_ENCODINGS: dict[str, tuple[Callable[[Monomial], Monomial], Callable[[Monomial], Monomial]]] = {
    "plex": (tuple, tuple),
    "grlex": (lambda m: (sum(m), *m[:-1]), lambda m: (*m[1:], m[0] - sum(m[1:]))),
    "tdeg": (lambda m: tuple(accumulate(m))[::-1], lambda m: tuple(b - a for a, b in pairwise((0, *m[::-1])))),
}


class OrderedRing:
    """Polynomials in the first `size` variables of a lexicographic FLINT context, stored with encoded exponents.

    The other variables are parameters or generators of the tower, so a leading coefficient is a polynomial in them.
    """

    def __init__(self, context: Any, size: int, order: str, tower: Tower) -> None:
        self.context, self.size, self.tower = context, size, tower
        self.encode, self._decode = _ENCODINGS[order]

    def encoded(self, p: Polynomial) -> Polynomial:
        """An ordinary polynomial of the context, in the form that the other methods take."""
        return self.context.from_dict({(*self.encode(m[: self.size]), *m[self.size :]): c for m, c in p.terms()})

    def term(self, m: Monomial) -> Polynomial:
        return self.context.term(1, (*self.encode(m), *[0] * (self.context.nvars() - self.size)))

    def lead(self, p: Polynomial) -> tuple[Monomial, Polynomial]:
        """The leading monomial and its coefficient."""
        m = self._decode(tuple(map(int, p.monomial(0)[: self.size])))
        if self.context.nvars() == self.size:
            return m, self.context.constant(p.leading_coefficient())
        return m, p // self.term(m)

    def remainder(self, p: Polynomial, divisors: Sequence[Polynomial]) -> tuple[Polynomial, Polynomial]:
        """The remainder of a multiple of p, and the multiplier. Each step uses the first divisor that fits."""
        leads = [(*self.lead(g), g) for g in divisors]
        rest, multiplier = self.context.constant(0), self.context.constant(1)
        while not p.is_zero():
            m, c = self.lead(p)
            if len(p) > _LONG:
                expect_held([p, rest])
            for low, lead, g in leads:
                if monomial_divides(low, m):
                    common = lead if lead.is_constant() else lead.gcd(c)
                    if not (scale := lead / common).is_one():
                        p, rest, multiplier = p * scale, rest * scale, multiplier * scale
                    p = self.tower.reduce(p - c / common * self.term(tuple(map(sub, m, low))) * g)
                    break
            else:
                p, rest = p - (head := c * self.term(m)), rest + head
        return self.tower.reduce(rest), self.tower.reduce(multiplier)

    def primitive(self, p: Polynomial) -> Polynomial:
        """The associate whose coefficients have no common factor, and whose first number is 1."""
        p = common = self.tower.reduce(p * self.tower.cofactor(self.lead(p)[1]))
        if not self.lead(p)[1].is_constant():
            for position in range(self.size):
                common = self.tower.content(common, position)
            p = self.tower.quotient(p, common)
        return p / p.leading_coefficient()


class ParametricIdeal(Buchberger):
    """An ideal of an OrderedRing. Pseudo-division keeps the parameters out of denominators."""

    def __init__(self, ring: OrderedRing, generators: list[Polynomial]) -> None:
        self.ring = ring
        super().__init__(generators, ring.encode)

    def _lead(self, p: Polynomial) -> Monomial:
        return self.ring.lead(p)[0]

    def _multiplier(self, top: Monomial, member: int, other: int) -> Polynomial:
        return self.ring.term(tuple(map(sub, top, self._leads[member]))) * self.ring.lead(self._members[other])[1]

    def _next_member(self, p: Polynomial, origin: Combination) -> Polynomial | None:
        # Short divisors swell the coefficients least, even those that have left the basis.
        divisors = sorted((self._members[n] for n in self._leads), key=len)
        if not (rest := self.ring.remainder(self.ring.tower.reduce(p), divisors)[0]):
            return None
        expect_held([*divisors, member := self.ring.primitive(rest)])
        return member

    def basis(self) -> list[Polynomial]:
        """The reduced basis, primitive and in rising order."""
        found: list[Polynomial] = []
        for n in self._active:
            found.append(self.ring.primitive(self.ring.remainder(self._members[n], found)[0]))
        return found
