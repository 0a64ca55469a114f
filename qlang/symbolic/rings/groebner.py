"""Gröbner bases over the rationals, algebraic numbers and rational functions of parameters."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

from qlang.algebra.multivariate.groebner import monomial_divides
from qlang.algebra.rings.extension_field import Polynomial
from qlang.algebra.sparse_growth import expect_held
from qlang.runtime.options import listed
from qlang.support.errors import QlangError
from qlang.symbolic.rings.coefficients import monomial_of, monomial_order, polynomial_coefficients
from qlang.symbolic.rings.commutative import Ring, each_scalar, sum_in_order
from qlang.terms import arithmetic
from qlang.terms.convert.size_estimates import check_divided
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Collection, Equation, List
from qlang.terms.values import Function, Value

Monomial = tuple[int, ...]

_LONG = 1000


def _lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


class _OrderedRing:
    """Exponents are stored under a linear map that turns the order into FLINT's lexicographic one.

    The parameters come after the variables there, so a leading coefficient is a polynomial in them.
    """

    def __init__(self, values: Sequence[Value], order: Function) -> None:
        self.variables, _ = monomial_order(order)
        self.kind, self.size = order.name, len(self.variables)
        self.ring = Ring(values, self.variables)
        if self.ring.kernels.inexact or not self.variables:
            raise QlangError("a Groebner basis needs exact coefficients and at least one variable")
        self.context, self.tower = self.ring.context, self.ring.tower

    def encode(self, m: Monomial) -> Monomial:
        if self.kind == "plex":
            return m
        return tuple(accumulate(m))[::-1] if self.kind == "tdeg" else (sum(m), *m[:-1])

    def decode(self, m: Monomial) -> Monomial:
        if self.kind == "plex":
            return m
        return tuple(b - a for a, b in pairwise((0, *m[::-1]))) if self.kind == "tdeg" else (*m[1:], m[0] - sum(m[1:]))

    def read(self, value: Value) -> tuple[Polynomial, Polynomial]:
        top, bottom = self.ring.over_parameters(value)
        terms = {(*self.encode(m[: self.size]), *m[self.size :]): c for m, c in top.terms()}
        return self.context.from_dict(terms), bottom

    def write(self, p: Polynomial, below: Polynomial) -> Value:
        terms = []
        while not p.is_zero():
            m, c = self.lead(p)
            p -= c * self.term(m)
            terms.append(arithmetic.multiply(self.ring.write_quotient(c, below), monomial_of(self.variables, m)))
        return sum_in_order(terms)

    def term(self, m: Monomial) -> Polynomial:
        return self.context.term(1, (*self.encode(m), *[0] * (self.context.nvars() - self.size)))

    def lead(self, p: Polynomial) -> tuple[Monomial, Polynomial]:
        m = self.decode(tuple(map(int, p.monomial(0)[: self.size])))
        if self.context.nvars() == self.size:
            return m, self.context.constant(p.leading_coefficient())
        return m, p // self.term(m)

    def shift(self, high: Monomial, low: Monomial) -> Polynomial:
        return self.term(tuple(a - b for a, b in zip(high, low, strict=True)))

    def remainder(self, p: Polynomial, basis: Sequence[Polynomial]) -> tuple[Polynomial, Polynomial]:
        """The remainder of a multiple of p, and the multiplier."""
        leads = [(*self.lead(g), g) for g in basis]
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
                    p = self.tower.reduce(p - c / common * self.shift(m, low) * g)
                    break
            else:
                p, rest = p - (head := c * self.term(m)), rest + head
        return self.tower.reduce(rest), self.tower.reduce(multiplier)

    def primitive(self, p: Polynomial) -> Polynomial:
        p = common = self.tower.reduce(p * self.tower.cofactor(self.lead(p)[1]))
        for position in range(self.size):
            common = self.tower.content(common, position)
        return self.ring.primitive(self.tower.quotient(p, common))[1]

    def basis(self, generators: Sequence[Polynomial]) -> list[Polynomial]:
        """Buchberger's algorithm with both of his criteria, and the least pair first."""
        found: list[Polynomial] = []
        leads: list[Monomial] = []
        pairs: dict[frozenset[int], Monomial] = {}

        def adjoin(p: Polynomial) -> None:
            if not (p := self.remainder(p, sorted(found, key=len))[0]).is_zero():
                lead = self.lead(p)[0]
                pairs.update({frozenset((n, len(found))): self.encode(_lcm(m, lead)) for n, m in enumerate(leads)})
                found.append(self.primitive(p))
                leads.append(lead)
                expect_held(found)

        for generator in generators:
            adjoin(generator)
        while pairs:
            a, b = pair = min(pairs, key=pairs.__getitem__)
            top = self.decode(pairs.pop(pair))
            if sum(top) == sum(leads[a]) + sum(leads[b]) or any(
                n not in pair
                and monomial_divides(m, top)
                and frozenset((a, n)) not in pairs
                and frozenset((b, n)) not in pairs
                for n, m in enumerate(leads)
            ):
                continue
            f, g = (found[u] * self.shift(top, leads[u]) * self.lead(found[v])[1] for u, v in ((a, b), (b, a)))
            adjoin(self.tower.reduce(f - g))
        reduced: list[Polynomial] = []
        for n in sorted(range(len(found)), key=lambda n: self.encode(leads[n])):
            if not any(monomial_divides(self.lead(g)[0], leads[n]) for g in reduced):
                reduced.append(self.primitive(self.remainder(found[n], reduced)[0]))
        return reduced


def _polynomials(values: Collection) -> list[Value]:
    found = [arithmetic.subtract(p.left, p.right) if type(p) is Equation else p for p in values.items]
    if not all(is_scalar(p) and not isinstance(p, Collection) for p in found):
        raise QlangError("expected polynomials, but received %1", values)
    return found


def reduced_basis(generators: Collection, order: Function) -> Value:
    ring = _OrderedRing(values := _polynomials(generators), order)
    found = ring.basis([ring.read(value)[0] for value in values])
    return List([ring.write(p, ring.context.constant(1)) for p in found] or [0])


def remainders(f: Value, divisors: Collection, order: Function) -> Value:
    ring = _OrderedRing([*listed(f), *(values := _polynomials(divisors))], order)
    nonzero = [p for p, _ in map(ring.read, values) if not p.is_zero()]

    def reduced(value: Value) -> Value:
        top, bottom = ring.read(value)
        check_divided(top, *nonzero)
        rest, multiplier = ring.remainder(top, nonzero)
        return ring.write(rest, multiplier * bottom)

    return each_scalar(reduced, f)


def leading_term_of(f: Value, order: Function) -> tuple[Value, Value]:
    variables, key = monomial_order(order)
    if not (found := polynomial_coefficients(f, variables)):
        return 0, 1
    return found[top := max(found, key=key)], monomial_of(variables, top)
