"""Generalized polynomials, whose exponents are rational, as Laurent polynomials in a root of the variable."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import lcm
from typing import Any, TypeAlias

from flint import fmpq

from qlang.algebra.euclidean.laurent import Laurent, LaurentRing
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.rings.commutative import sum_in_order
from qlang.symbolic.rings.elements import Elements, Request
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import rational
from qlang.terms.traversal import subterms
from qlang.terms.values import Sum, Symbol, Value, names_of

Coefficients: TypeAlias = dict[fmpq, Value]


class _NotGeneralizedError(QlangError):
    """`factor` holds the variable, but is not a rational power of it."""

    def __init__(self, factor: Value) -> None:
        super().__init__("%1 is not a rational power of the variable", factor)
        self.factor = factor


@dataclass(eq=False, repr=False)
class GeneralizedElements(Elements):
    """The entries are polynomials * t^shift, where t is the root of the variable that makes all exponents whole."""

    polynomials: Elements
    shift: int


def has_generalized_exponent(request: Request) -> bool:
    """Whether a negative or fractional power of the variable is left after multiplying out."""
    for x in request.variables:
        reader = PolynomialReader(x)
        for entry in request.values:
            try:
                exponents = _coefficients_of(entry, x) if reader.read(entry) is None else {}
            except _NotGeneralizedError:
                continue
            if any(exponent < 0 or exponent.q != 1 for exponent in exponents):
                return True
    return False


def read_generalized(request: Request, read_polynomials: Callable[[Sequence[Value], Value], Elements]) -> Elements:
    """The root and the shift are fixed before reduction modulo a prime. `read_polynomials` picks the base ring."""
    if len(request.variables) > 1:
        raise QlangError(
            "generalized polynomials have one variable, but the input has %1; name one, and the others are parameters",
            request.variables,
        )
    x, entries = next(iter(request.variables), Symbol("x")), []
    for position, value in enumerate(request.values):
        try:
            entries.append(_coefficients_of(value, x))
        except _NotGeneralizedError as error:
            message = f"{request.place(position)}, %1, is not a generalized polynomial: %2 is no rational power of %3"
            raise QlangError(message, value, error.factor, x) from None
    exponents = {exponent for entry in entries for exponent in entry} or {fmpq()}
    scale = lcm(*(int(exponent.q) for exponent in exponents))
    shift = int(min(exponents) * scale)
    _check_degree(max(int(max(exponents) * scale), 0) - min(shift, 0), scale, request)
    shifted = [_expression_of({exponent * scale - shift: c for exponent, c in entry.items()}, x) for entry in entries]
    # The Laurent ring needs the variable as an element, so it is read with the entries.
    base = read_polynomials([*shifted, x], x)
    *polynomials, generator = base.entries
    ring = LaurentRing(base.ring, generator)

    def write(entry: Laurent[Any]) -> Value:
        body = _coefficients_of(base.write(entry.body), x)
        return _expression_of({(degree + entry.order) / scale: c for degree, c in body.items()}, x)

    elements = [ring.element(p, shift) for p in polynomials]
    return GeneralizedElements(ring, elements, write, x, replace(base, entries=polynomials), shift)


def _check_degree(degree: int, scale: int, request: Request) -> None:
    try:
        check_size("degree", degree)
        # Outside GF(p), one division can leave `degree` coefficients of about `degree` bits each.
        if request.prime is None and len(request.values) > 1:
            check_size("bits in a polynomial", degree**2)
    except QlangError as error:
        message = f"{error.message}: over their common denominator %1, the exponents span the degree %2"
        raise QlangError(message, scale, degree) from None


def _coefficients_of(value: Value, variable: Value) -> Coefficients:
    """The nonzero coefficients. The variable counts as positive, so sqrt(a*Z^3) is sqrt(a)*Z^(3/2)."""
    try:
        return _collected(value, variable)
    except _NotGeneralizedError as error:
        try:
            return _exact_quotient(value, variable)
        except _NotGeneralizedError:
            raise error from None


def _expression_of(coefficients: Coefficients, variable: Value) -> Value:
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
    top, bottom = (_expression_of({exponent * scale: c for exponent, c in part.items()}, variable) for part in parts)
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
                    raise _NotGeneralizedError(monomials.factor(base, power))
                ((inner_exponent, coefficient),) = inner.items()
                exponent += inner_exponent * power
                factors.append(arithmetic.power(coefficient, power))
        summands[exponent].append(arithmetic.multiply_all(factors))
    sums = {exponent: arithmetic.add_all(parts) for exponent, parts in summands.items()}
    return {exponent: total for exponent, total in sums.items() if not is_zero_value(total)}
