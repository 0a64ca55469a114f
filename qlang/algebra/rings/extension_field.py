"""Polynomials in several variables over a tower of algebraic extensions of the rationals.

The generators of the tower are variables of the FLINT ring too, each with a monic relation in those below it.
"""

from __future__ import annotations

from functools import reduce
from itertools import count
from typing import Any, TypeAlias

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.growth import expect_factoring
from qlang.algebra.sparse_growth import expect_cancelling, expect_filling, expect_resultant, sampled_bits

# A FLINT polynomial in several variables, over the rationals or modulo an integer.
Polynomial: TypeAlias = Any

_FEW_TERMS = 100


def degree_in(p: Polynomial, variable: int) -> int:
    """The degree in the variable at this position of the context; -1 for zero."""
    return int(p.degrees()[variable])


def coefficients_in(p: Polynomial, variable: int) -> dict[int, Polynomial]:
    """The nonzero coefficients by degree in the variable at this position. They stay in p's context."""
    groups: dict[int, dict[tuple[int, ...], Any]] = {}
    for exponents, coefficient in p.terms():
        rest = (*exponents[:variable], 0, *exponents[variable + 1 :])
        groups.setdefault(int(exponents[variable]), {})[rest] = coefficient
    return {degree: p.context().from_dict(terms) for degree, terms in groups.items()}


def leading_in(p: Polynomial, variable: int) -> Polynomial:
    """The coefficient of the highest power of the variable at this position, for a nonzero p."""
    return p // p.context().gen(variable) ** degree_in(p, variable)


class Tower:
    """Arithmetic modulo `relations`: the position of each generator, lowest first, with its monic relation."""

    def __init__(self) -> None:
        self.relations: dict[int, Polynomial] = {}

    def involves(self, *polynomials: Polynomial) -> bool:
        return any(degree_in(p, generator) > 0 for generator in self.relations for p in polynomials)

    def free_variables(self, p: Polynomial) -> list[int]:
        return [n for n, degree in enumerate(p.degrees()) if degree > 0 and n not in self.relations]

    def reduce(self, p: Polynomial) -> Polynomial:
        for generator, relation in reversed(self.relations.items()):
            size = degree_in(relation, generator)
            if degree_in(p, generator) >= size:
                top = p.context().gen(generator) ** size
                while not (high := p // top).is_zero():
                    p -= high * relation
        return p

    def pseudo_divide(self, a: Polynomial, b: Polynomial, variable: int) -> tuple[Polynomial, Polynomial, Polynomial]:
        """m, q, r with m*a = q*b + r, where m is a power of b's leading coefficient, or 1 if that is a number."""
        if b.is_zero():
            raise ZeroDivisionError
        context = a.context()
        multiplier, quotient = context.constant(1), context.constant(0)
        lead, size = leading_in(b, variable), degree_in(b, variable)
        length, terms, bits = degree_in(a, variable) - size + 1, len(a), sampled_bits(a)
        while (excess := degree_in(a, variable) - size) >= 0:
            # A quotient that has outgrown the dividend will go on filling up.
            if len(quotient) > 2 * terms + _FEW_TERMS:
                expect_filling(quotient, a, bits, length // (length - excess))
            step = leading_in(a, variable) * context.gen(variable) ** excess
            if lead.is_constant():
                step /= lead
            else:
                multiplier, quotient, a = multiplier * lead, quotient * lead, a * lead
            quotient, a = quotient + step, self.reduce(a - step * b)
        return self.reduce(multiplier), self.reduce(quotient), a

    def remainder_sequence(self, a: Polynomial, b: Polynomial, variable: int) -> list[Polynomial]:
        """g, s, t with s*a + t*b = g, a greatest common divisor when the other variables are coefficients."""
        zero, one = a.context().constant(0), a.context().constant(1)
        old, new = [a, one, zero], [b, zero, one]
        while not new[0].is_zero():
            multiplier, quotient, _ = self.pseudo_divide(old[0], new[0], variable)
            row = [self.reduce(multiplier * u - quotient * v) for u, v in zip(old, new, strict=True)]
            common = reduce(lambda u, v: u.gcd(v), row)
            common *= next(entry for entry in row if not entry.is_zero()).leading_coefficient()
            old, new = new, [entry / common for entry in row]
        return old

    def cofactor(self, p: Polynomial) -> Polynomial:
        """A polynomial whose product with p is free of the generators."""
        total = p.context().constant(1)
        for generator in reversed(self.relations):
            if degree_in(p, generator) > 0:
                p, factor, _ = self._below(generator).remainder_sequence(p, self.relations[generator], generator)
                if degree_in(p, generator) > 0:
                    raise CannotComputeError("cannot divide: the radicals or RootOfs are not independent")
                total = self.reduce(total * factor)
        return total

    def _below(self, generator: int) -> Tower:
        tower = Tower()
        tower.relations = dict(list(self.relations.items())[: list(self.relations).index(generator)])
        return tower

    def rationalized(self, a: Polynomial, b: Polynomial) -> tuple[Polynomial, Polynomial]:
        """a/b in lowest terms, with a denominator that is free of the generators."""
        if b.is_zero():
            raise ZeroDivisionError
        factor = self.cofactor(b)
        a, b = self.reduce(a * factor), self.reduce(b * factor)
        expect_cancelling(a, b)
        common = a.gcd(b) * b.leading_coefficient()
        return a / common, b / common

    def exact_quotient(self, a: Polynomial, b: Polynomial) -> Polynomial | None:
        top, bottom = self.rationalized(a, b)
        return top if bottom.is_one() else None

    def quotient(self, a: Polynomial, b: Polynomial) -> Polynomial:
        """a/b, for a b that is known to divide a."""
        return self.rationalized(a, b)[0]

    def leading_number(self, p: Polynomial) -> Polynomial:
        for variable in self.free_variables(p):
            p = leading_in(p, variable)
        return p

    def monic(self, p: Polynomial) -> Polynomial:
        return p if p.is_zero() else self.quotient(p, self.leading_number(p))

    def content(self, p: Polynomial, variable: int) -> Polynomial:
        return reduce(self.gcd, coefficients_in(p, variable).values(), p.context().constant(0))

    def gcd(self, a: Polynomial, b: Polynomial) -> Polynomial:
        """The monic gcd. The relations must be irreducible, and must contain no free variable."""
        if not self.involves(a, b):
            expect_cancelling(a, b)
            common = a.gcd(b)
            # Where an exponent outgrows a machine word, python-flint hides FLINT's failure and gives 0.
            if common.is_zero() and not (a.is_zero() and b.is_zero()):
                raise CannotComputeError("the degrees are too large for a greatest common divisor")
            return common
        if a.is_zero() or b.is_zero():
            return self.monic(a + b)
        if not self.free_variables(a) or not self.free_variables(b):
            return a.context().constant(1)
        variable = self.free_variables(a)[0]
        common = self.gcd(self.content(a, variable), self.content(b, variable))
        a, b = self._primitive(a, variable), self._primitive(b, variable)
        while not b.is_zero():
            a, b = b, self._primitive(self.pseudo_divide(a, b, variable)[2], variable)
        return self.monic(self.reduce(common * a))

    def _primitive(self, p: Polynomial, variable: int) -> Polynomial:
        return p if p.is_zero() else self.monic(self.quotient(p, self.content(p, variable)))

    def norm(self, p: Polynomial) -> Polynomial:
        for generator, relation in reversed(self.relations.items()):
            expect_resultant(relation, p, generator)
            p = relation.resultant(p, generator)
        return p

    def factor(self, p: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors with their multiplicities, by Trager's method."""
        if not (variables := self.free_variables(p)):
            return []
        variable = variables[0]
        found = self.factor(self.content(p, variable))
        p = self._primitive(p, variable)
        for factor in self._split(self.quotient(p, self.gcd(p, p.derivative(variable))), variable):
            multiplicity = 0
            while (rest := self.exact_quotient(p, factor)) is not None:
                p, multiplicity = rest, multiplicity + 1
            found.append((factor, multiplicity))
        return found

    def _split(self, p: Polynomial, variable: int) -> list[Polynomial]:
        if degree_in(p, variable) == 1:
            return [self.monic(p)]
        generators = p.context().gens()

        def shifted(q: Polynomial, step: int, sign: int) -> Polynomial:
            images = list(generators)
            images[variable] += sign * sum(step ** (n + 1) * generators[g] for n, g in enumerate(self.relations))
            return self.reduce(q.compose(*images))

        for step in count():
            expect_factoring(norm := self.norm(shifted(p, step, 1)))
            factors = norm.factor()[1]
            if all(multiplicity == 1 for _, multiplicity in factors):
                if len(factors) == 1:
                    return [self.monic(p)]
                return [self.gcd(p, shifted(factor, step, -1)) for factor, _ in factors]
        raise AssertionError("the count never ends")
