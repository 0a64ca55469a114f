"""Expressions as generalized polynomials: coefficients by rational exponent of one variable."""

from __future__ import annotations

from collections import defaultdict
from math import lcm
from typing import TypeAlias

from flint import fmpq

from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.rings.commutative import sum_in_order
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import rational
from qlang.terms.traversal import subterms
from qlang.terms.values import Sum, Symbol, Value, names_of

Coefficients: TypeAlias = dict[fmpq, Value]


class NotGeneralizedError(QlangError):
    """`factor` holds the variable, but is not a rational power of it."""

    def __init__(self, factor: Value) -> None:
        super().__init__("%1 is not a rational power of the variable", factor)
        self.factor = factor


def coefficients_of(value: Value, variable: Value) -> Coefficients:
    """The nonzero coefficients. The variable counts as positive, so sqrt(a*Z^3) is sqrt(a)*Z^(3/2)."""
    try:
        return _collected(value, variable)
    except NotGeneralizedError as error:
        try:
            return _exact_quotient(value, variable)
        except NotGeneralizedError:
            raise error from None


def expression_of(coefficients: Coefficients, variable: Value) -> Value:
    """The terms are shown by falling exponent."""
    return sum_in_order(
        [
            arithmetic.multiply(monomials.term(number, monomial), arithmetic.power(variable, rational(exponent)))
            for exponent in sorted(coefficients, reverse=True)
            for monomial, number in terms_of(coefficients[exponent]).items()
        ]
    )


def _exact_quotient(value: Value, variable: Value) -> Coefficients:
    """A denominator may cancel only once the exponents are whole, as in (Z - 1)/(sqrt(Z) - 1)."""
    parts = [_collected(part, variable) for part in expansion.numerator_and_denominator(value)]
    scale = lcm(*(int(exponent.q) for part in parts for exponent in part))
    check_size("degree", int(max((abs(exponent) for part in parts for exponent in part), default=0) * scale))
    top, bottom = (expression_of({exponent * scale: c for exponent, c in part.items()}, variable) for part in parts)
    quotient = _collected(expansion.normal(expansion.quotient(top, bottom)), variable)
    return {exponent / scale: c for exponent, c in quotient.items()}


def _holds(value: Value, variable: Value) -> bool:
    """Whether the value depends on the variable, which may be an indexed name."""
    if type(variable) is Symbol:
        return variable in names_of(value)
    return any(part == variable for part in subterms(value))


def _collected(value: Value, variable: Value) -> Coefficients:
    summands: dict[fmpq, list[Value]] = defaultdict(list)
    for monomial, number in terms_of(expansion.multiply_out(value)).items():
        exponent, factors = fmpq(), [number]
        for base, power in factors_of(monomial).items():
            if base == variable:
                exponent += power
            elif not _holds(base, variable):
                factors.append(monomials.factor(base, power))
            else:
                inner = _collected(base, variable) if isinstance(base, Sum) or factors_of(base) != {base: 1} else {}
                if len(inner) != 1:
                    raise NotGeneralizedError(monomials.factor(base, power))
                ((inner_exponent, coefficient),) = inner.items()
                exponent += inner_exponent * power
                factors.append(arithmetic.power(coefficient, power))
        summands[exponent].append(arithmetic.multiply_all(factors))
    sums = {exponent: arithmetic.add_all(parts) for exponent, parts in summands.items()}
    return {exponent: total for exponent, total in sums.items() if not is_zero_value(total)}
