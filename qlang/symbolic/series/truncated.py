"""Arithmetic on truncated series in a small positive t, with rational exponents and any coefficients."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import ceil, inf, lcm

from flint import ctx, fmpq_poly, fmpq_series

from qlang.support.limits import check_size
from qlang.terms.arithmetic import add_all, expansion, multiply
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.size_estimates import bits_in
from qlang.terms.monomials import is_zero
from qlang.terms.numbers import fraction, rational
from qlang.terms.values import RATIONALS, Rational, Value

# An order is infinite, and so a float, when nothing was cut off.
Exponent = int | Fraction
Order = int | Fraction | float


class TooFewTerms(Exception):
    """Everything that is known of a series cancelled, and its leading term is needed."""


def to_exponent(value: Rational) -> Exponent:
    """A rational term as Python's number, which compares with an infinite order."""
    return value if isinstance(value, int) else Fraction(int(value.p), int(value.q))


def from_exponent(value: Order) -> Rational:
    """A finite exponent as a term."""
    return fraction(*value.as_integer_ratio())


def normal_sum(values: Iterable[Value]) -> Value:
    """The sum in normal form, so that a coefficient that cancels is seen to be 0."""
    return expansion.normal(add_all(list(values)))


class Truncated:
    """A coefficient for each power of t, and the order from which the terms are unknown."""

    def __init__(self, terms: Mapping[Exponent, Value], order: Order = inf) -> None:
        self.terms = {n: terms[n] for n in sorted(terms) if n < order and not is_zero(terms[n])}
        self.order = order

    @property
    def valuation(self) -> Order:
        """No term is of lower order than this."""
        return next(iter(self.terms), self.order)

    @property
    def is_rational(self) -> bool:
        return RATIONALS.issuperset(map(type, self.terms.values()))

    def leading(self) -> tuple[Exponent, Value]:
        """The exponent and coefficient of the first term whose coefficient does not simplify to 0."""
        for exponent, coefficient in list(self.terms.items()):
            if not is_zero_value(coefficient):
                return exponent, coefficient
            del self.terms[exponent]
        raise ZeroDivisionError if self.order == inf else TooFewTerms

    def cut(self, order: Order) -> Truncated:
        """It stays exact if no term is lost."""
        if self.order == inf and all(n < order for n in self.terms):
            return self
        return Truncated(self.terms, min(order, self.order))

    def shifted(self, by: Exponent, factor: Value = 1) -> Truncated:
        terms = {n + by: c if factor == 1 else normal_sum([multiply(factor, c)]) for n, c in self.terms.items()}
        return Truncated(terms, self.order + by)

    def after(self, exponent: Exponent) -> Truncated:
        return Truncated({n: c for n, c in self.terms.items() if n > exponent}, self.order)

    def __add__(self, other: Truncated) -> Truncated:
        terms = dict(self.terms)
        for n, c in other.terms.items():
            terms[n] = normal_sum([terms[n], c]) if n in terms else c
        return Truncated(terms, min(self.order, other.order))

    def times(self, other: Truncated, length: Order) -> Truncated:
        """The product in this order, to `length` orders past its first term."""
        order = min(self.order + other.valuation, other.order + self.valuation)
        if not self.terms or not other.terms:
            return Truncated({}, order)
        start, other_start = next(iter(self.terms)), next(iter(other.terms))
        if max(self.terms) + max(other.terms) >= start + other_start + length:
            order = min(order, start + other_start + length)
        if self.is_rational and other.is_rational and min(len(self.terms), len(other.terms)) > 4:
            steps, reach = _steps(self, other), order - start - other_start
            product = self._polynomial(start, steps, reach) * other._polynomial(other_start, steps, reach)
            return _from_coefficients(product.coeffs(), steps, reach).shifted(start + other_start)
        products: dict[Exponent, list[Value]] = {}
        for m, a in self.terms.items():
            for n, b in other.terms.items():
                if m + n >= order:
                    break
                products.setdefault(m + n, []).append(multiply(a, b))
        return Truncated({n: normal_sum(parts) for n, parts in products.items()}, order)

    def _polynomial(self, start: Exponent, steps: int, reach: Order) -> fmpq_poly:
        places = {int((n - start) * steps): c for n, c in self.terms.items() if n - start < reach}
        check_size("degree", degree := max(places, default=0))
        return fmpq_poly([places.get(n, 0) for n in range(degree + 1)])

    def by_flint(self, function: Callable[[fmpq_series], fmpq_series], order: Order) -> Truncated:
        """A function of a series with rational coefficients and no negative exponent."""
        order, steps, cap = min(order, self.order), _steps(self), ctx.cap
        check_size("degree", ceil(order * steps))
        for exponent, c in list(self.terms.items())[:1]:
            # The image holds the powers of the first term.
            check_size("bits in a polynomial", (bits_in(c) - 1) * int(order / (exponent or order)) ** 2 // 4)
        ctx.cap = ceil(order * steps)
        try:
            image = function(fmpq_series(self._polynomial(0, steps, order), prec=ceil(order * steps)))
        finally:
            ctx.cap = cap
        return _from_coefficients(image.coeffs(), steps, order)

    def composed(self, coefficients: Iterable[Value], order: Order) -> Truncated:
        """The sum of coefficients[n]*self^n, for a series that tends to 0."""
        order = min(order, self.order)
        if 0 < self.valuation < order < inf:
            check_size("order of a series", int(order / self.valuation))
        result, power = Truncated({}, order), Truncated({0: 1})
        for coefficient in coefficients:
            result += power.shifted(0, coefficient)
            if power.valuation + self.valuation >= order:
                break
            power = power.times(self, order - power.valuation - self.valuation)
        return result


def _steps(*series: Truncated) -> int:
    return lcm(*[n.denominator for item in series for n in item.terms])


def _from_coefficients(coefficients: Iterable[Value], steps: int, order: Order) -> Truncated:
    return Truncated({n if steps == 1 else Fraction(n, steps): rational(c) for n, c in enumerate(coefficients)}, order)
