"""Buchberger's algorithm, and ideals over Q or GF(p) that can write their members in terms of the generators."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from operator import sub

from flint import fmpq

from qlang.algebra.multivariate.matrices import Polynomial
from qlang.algebra.multivariate.sizes import check_product
from qlang.algebra.sparse_growth import expect_held

Monomial = tuple[int, ...]
Combination = list[tuple[int, Polynomial]]
"""Positions among the polynomials met so far, each with its multiplier."""

_TRIAL_EFFORT = 50_000


def monomial_divides(a: Monomial, b: Monomial) -> bool:
    """Whether a divides b."""
    return all(m <= n for m, n in zip(a, b, strict=True))


def _lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


def leading_monomial(p: Polynomial) -> Monomial:
    """The exponents of the greatest term in the order of p's FLINT context."""
    return tuple(map(int, p.monomial(0)))


def graded_key(monomial: Monomial) -> tuple[int, ...]:
    """Sorts in the graded reverse lexicographic order."""
    return sum(monomial), *(-n for n in reversed(monomial))


def words(p: Polynomial) -> int:
    """Roughly the machine words in a polynomial."""
    last = p.coefficient(len(p) - 1)
    return len(p) * (1 + (last.height_bits() // 64 if isinstance(last, fmpq) else 0))


class Buchberger(ABC):
    """The loop over critical pairs, which takes the least first and stops as soon as it meets a constant.

    `key` sorts monomials in the monomial order. A subclass supplies the arithmetic of the coefficients.
    With `markers`, the generators are linear forms in that many last variables, and span a module.
    """

    def __init__(self, generators: list[Polynomial], key: Callable[[Monomial], Monomial], markers: int = 0) -> None:
        self._key, self._markers = key, markers
        self._members = list(generators)
        self._leads: dict[int, Monomial] = {}
        # The members whose leading monomials are minimal, in rising order.
        self._active: list[int] = []
        self._pairs: dict[tuple[int, int], Monomial] = {}
        self.is_whole_ring = False
        for n in sorted((n for n, p in enumerate(generators) if p), key=lambda n: key(self._lead(generators[n]))):
            if not self.is_whole_ring:
                self._adjoin([(n, generators[n].context().constant(1))])
        while self._pairs and not self.is_whole_ring and not self._gives_up():
            a, b = min(self._pairs, key=lambda pair: key(self._pairs[pair]))
            top = self._pairs.pop((a, b))
            self._adjoin([(a, self._multiplier(top, a, b)), (b, -self._multiplier(top, b, a))])

    @abstractmethod
    def _lead(self, p: Polynomial) -> Monomial: ...

    @abstractmethod
    def _multiplier(self, top: Monomial, member: int, other: int) -> Polynomial:
        """The factor of a member in its S-polynomial with the other, where their leading terms cancel at `top`."""

    @abstractmethod
    def _next_member(self, p: Polynomial, origin: Combination) -> Polynomial | None:
        """The normalised remainder of p, which is the value of `origin`. None if nothing is to be added."""

    def _gives_up(self) -> bool:
        return False

    def _adjoin(self, origin: Combination) -> None:
        if (member := self._next_member(sum(self._members[n] * q for n, q in origin), origin)) is None:
            return
        new = len(self._members)
        self._members.append(member)
        self._leads[new] = lead = self._lead(member)
        self.is_whole_ring = not any(lead)
        self._update_pairs(new)
        self._active = [n for n in self._active if not monomial_divides(lead, self._leads[n])] + [new]
        self._active.sort(key=lambda n: self._key(self._leads[n]))

    def _update_pairs(self, new: int) -> None:
        """The criteria of Gebauer and Möller."""
        leads, lead = self._leads, self._leads[new]
        self._pairs = {
            pair: top
            for pair, top in self._pairs.items()
            if not monomial_divides(lead, top) or any(_lcm(leads[n], lead) == top for n in pair)
        }
        place = slice(len(lead) - self._markers, None)
        tops = {n: _lcm(leads[n], lead) for n in self._active if leads[n][place] == lead[place]}
        overlaps = {n: sum(top) < sum(leads[n]) + sum(lead) for n, top in tops.items()}
        kept: list[Monomial] = []
        for n in sorted(tops, key=lambda n: (sum(tops[n]), overlaps[n])):
            if not any(monomial_divides(top, tops[n]) for top in kept):
                kept.append(tops[n])
                if overlaps[n]:
                    self._pairs[n, new] = tops[n]


class Ideal(Buchberger):
    """An ideal or module over Q or GF(p), in the graded reverse lexicographic order.

    Each new polynomial records how it came from earlier ones. Cofactors are multiplied out only on demand,
    since they cost far more than the basis.

    With `trial`, the work stops after a fixed effort. Unless `is_complete`, what is found then is still true,
    but a member may have a nonzero remainder and the unit ideal may go unnoticed. The same holds with a
    `ceiling`, which leaves out whatever needs multiples of the generators of a higher degree.
    """

    _lead = staticmethod(leading_monomial)

    def __init__(
        self, generators: Iterable[Polynomial], markers: int = 0, trial: bool = False, ceiling: int | None = None
    ) -> None:
        self._effort, self._trial, self._ceiling = 0, trial, ceiling
        self.generators = list(generators)
        self._heights = [int(p.total_degree()) for p in self.generators]
        self._origins: dict[int, Combination] = {}
        super().__init__(self.generators, graded_key, markers)
        self.is_complete = self.is_whole_ring or (not self._pairs and ceiling is None)

    def _gives_up(self) -> bool:
        return self._trial and self._effort > _TRIAL_EFFORT

    def _multiplier(self, top: Monomial, member: int, other: int) -> Polynomial:
        return self._members[member].context().term(exp_vec=tuple(map(sub, top, self._leads[member])))

    def _next_member(self, p: Polynomial, origin: Combination) -> Polynomial | None:
        rest, quotients = self._divide(p)
        self._effort += sum(words(q) * len(self._members[n]) for n, q in origin + quotients if q)
        height = max(self._heights[n] + int(q.total_degree()) for n, q in origin + quotients)
        if not rest or (self._ceiling is not None and height > self._ceiling):
            return None
        expect_held([rest], len(self._active) + 1)
        scale = rest.context().constant(1) / rest.leading_coefficient()
        self._heights.append(height)
        self._origins[len(self._members)] = [(n, q * scale) for n, q in origin] + [
            (n, -q * scale) for n, q in quotients
        ]
        return rest * scale

    def _divide(self, p: Polynomial) -> tuple[Polynomial, Combination]:
        quotients: dict[int, Polynomial] = {}
        position = 0
        while p and position < len(self._active):
            n = self._active[position]
            quotient, p = divmod(p, self._members[n])
            if quotient:
                quotients[n] = quotients.get(n, 0) + quotient
            position = 0 if quotient and position else position + 1
        return p, list(quotients.items())

    def remainder(self, p: Polynomial) -> Polynomial:
        """The normal form, which is zero exactly for the members of the ideal."""
        return self._divide(p)[0]

    def divide(self, p: Polynomial) -> tuple[list[Polynomial], Polynomial]:
        """The cofactors c and the normal form r with p = sum(c[n] * generators[n]) + r."""
        rest, quotients = self._divide(p)
        weights = dict(quotients)
        for member in reversed(self._origins):
            if weight := weights.pop(member, None):
                check_product([weight], (multiplier for _, multiplier in self._origins[member]))
                for n, multiplier in self._origins[member]:
                    weights[n] = weights.get(n, 0) + weight * multiplier
        cofactors = [weights.get(n, p * 0) for n in range(len(self.generators))]
        return cofactors if self._markers else self._shortened(cofactors), rest

    def _shortened(self, cofactors: list[Polynomial]) -> list[Polynomial]:
        """Lower the cofactors by the relations f*g - g*f = 0."""
        generators = self.generators
        order = sorted((n for n, p in enumerate(generators) if p), key=lambda n: -generators[n].total_degree())
        shorter = list(cofactors)
        for position, a in enumerate(order):
            for b in reversed(order[position + 1 :]):
                quotient, shorter[a] = divmod(shorter[a], generators[b])
                shorter[b] += quotient * generators[a]
        return min(cofactors, shorter, key=lambda found: sum(map(len, found)))

    def basis(self) -> list[Polynomial]:
        """The reduced basis, monic and in rising order."""
        found = []
        for n in self._active:
            head = self._members[n].context().term(exp_vec=self._leads[n])
            found.append(head + self.remainder(self._members[n] - head))
        return found


def generates_unit_ideal(polynomials: Iterable[Polynomial]) -> bool:
    """Whether the polynomials have no common zero over the algebraic closure."""
    return Ideal(polynomials).is_whole_ring


def bezout(polynomials: Iterable[Polynomial], trial: bool = False) -> list[Polynomial] | None:
    """Cofactors with sum(c[n] * polynomials[n]) = 1, or None if the polynomials have a common zero.

    With `trial`, None may also mean that finding them takes too long.
    """
    ideal = Ideal(polynomials, trial=trial)
    return ideal.divide(ideal.generators[0].context().constant(1))[0] if ideal.is_whole_ring else None
