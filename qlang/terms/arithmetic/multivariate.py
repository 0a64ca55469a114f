"""Terms as FLINT polynomials and rational functions in any number of kernels, and back.

A kernel is whatever the arithmetic cannot look into: a name, a unit, a call, a radical. FLINT takes kernels as
independent; relations such as I^2 = -1 apply when a result is written back.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from qlang.algebra.sparse_growth import expect_cancelling
from qlang.support.errors import division_by_zero
from qlang.support.limits import check_size
from qlang.terms import arithmetic, monomials
from qlang.terms.convert.size_estimates import check_dense_degree, checked_power, checked_product
from qlang.terms.convert.univariate import is_plain_name
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import exact_value, rational, to_float
from qlang.terms.ordering import name_key, sort_key
from qlang.terms.values import CONSTANTS, Float, Name, Power, Product, Rational, Sum, Value, visible_field_of

Fraction = tuple[fmpq_mpoly, fmpq_mpoly]


def _kernel_and_exponent(base: Value, exponent: Rational) -> tuple[Value, int]:
    if isinstance(exponent, int):
        return base, exponent
    return Power(base, fmpq(1, exponent.q)), int(exponent.p)


class Kernels:
    """One FLINT ring that holds all the given values. Floats enter exactly, and make the results floats."""

    def __init__(self, values: Iterable[Value], first: Sequence[Value] = ()) -> None:
        self.inexact = False
        found: dict[Value, None] = {}
        for value in values:
            self._collect(value, found)
        others = sorted((kernel for kernel in found if kernel not in first), key=_kernel_key)
        self.kernels = [*first, *others]
        self.positions = {kernel: position for position, kernel in enumerate(self.kernels)}
        self.context = fmpq_mpoly_ctx.get(("z", max(len(self.kernels), 1)), "lex")
        self._only_names = all(map(is_plain_name, self.kernels))

    def _collect(self, value: Value, found: dict[Value, None]) -> None:
        for monomial, coefficient in terms_of(value).items():
            self.inexact = self.inexact or type(coefficient) is Float
            for base, exponent in factors_of(monomial).items():
                kernel, _ = _kernel_and_exponent(base, exponent)
                if isinstance(kernel, Sum):
                    self._collect(kernel, found)
                else:
                    found[kernel] = None

    def fraction(self, value: Value) -> Fraction:
        """The numerator and denominator, without a common factor."""
        # Terms with the same sums among their factors are added first, which saves a gcd for each term.
        groups: dict[frozenset[tuple[Value, int]], dict[tuple[int, ...], fmpq]] = {}
        for monomial, coefficient in terms_of(value).items():
            exponents, others = [0] * self.context.nvars(), []
            for base, count in factors_of(monomial).items():
                kernel, exponent = _kernel_and_exponent(base, count)
                if exponent < 0 or isinstance(kernel, Sum):
                    others.append((kernel, exponent))
                else:
                    exponents[self.positions[kernel]] = exponent
            groups.setdefault(frozenset(others), {})[tuple(exponents)] = fmpq(exact_value(coefficient))
        numerator, denominator = self.context.constant(0), self.context.constant(1)
        for factors, terms in groups.items():
            top, bottom = self.context.from_dict(terms), self.context.constant(1)
            for kernel, exponent in factors:
                above, below = self._kernel_fraction(kernel)[:: 1 if exponent > 0 else -1]
                if below.is_zero():
                    raise division_by_zero()
                top = checked_product(top, checked_power(above, abs(exponent)))
                bottom = checked_product(bottom, checked_power(below, abs(exponent)))
            check_dense_degree(bottom)
            expect_cancelling(denominator, bottom)
            common = denominator.gcd(bottom)
            missing = bottom / common
            numerator = checked_product(numerator, missing) + checked_product(top, denominator / common)
            denominator = checked_product(denominator, missing)
        if len(denominator) > 1:
            check_dense_degree(numerator, denominator)
        expect_cancelling(numerator, denominator)
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        return numerator / common, denominator / common

    def _kernel_fraction(self, kernel: Value) -> Fraction:
        if isinstance(kernel, Sum):
            return self.fraction(kernel)
        return self.context.gen(self.positions[kernel]), self.context.constant(1)

    def polynomial(self, value: Value) -> fmpq_mpoly | None:
        """None if a kernel stands in a denominator."""
        numerator, denominator = self.fraction(value)
        return numerator if denominator.is_one() else None

    def write(self, polynomial: fmpq_mpoly) -> Value:
        check_size("terms", len(polynomial))
        terms = []
        for exponents, exact in polynomial.terms():
            is_float = self.inexact and not (any(exponents) and abs(exact) == 1)
            coefficient = to_float(rational(exact)) if is_float else rational(exact)
            factors: dict[Value, Rational] = {
                kernel: int(exponent) for kernel, exponent in zip(self.kernels, exponents, strict=False) if exponent
            }
            if self._only_names:
                terms.append(monomials.term(coefficient, Product(1, factors).monomial if factors else 1))
            else:
                powers = [arithmetic.power(kernel, exponent) for kernel, exponent in factors.items()]
                powers.sort(key=visible_field_of)
                terms.append(arithmetic.multiply_all([coefficient, *powers]))
        return arithmetic.add_scalars(terms)


def _kernel_key(kernel: Value) -> tuple[object, ...]:
    return (0, name_key(kernel)) if isinstance(kernel, Name) and kernel not in CONSTANTS else (1, sort_key(kernel))


def content(polynomial: fmpq_mpoly) -> fmpq:
    """The rational that leaves coprime integer coefficients, the leading one positive."""
    common = reduce(fmpq.gcd, polynomial.coeffs(), fmpq())
    return -common if polynomial.leading_coefficient() < 0 else common
