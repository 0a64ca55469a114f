"""The terms of a polynomial that FLINT holds, as text, straight from its coefficients."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from flint import fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial


def coefficient_texts(
    polynomial: QuaternionPolynomial, variable: str, units: Sequence[str], exact: bool
) -> Iterator[tuple[list[str], str]]:
    """From the highest power down: the terms to be added, and the power if it is still to multiply them all.

    `units` spells i, j and k as factors.
    """
    rows = list(zip_longest(*(part.coeffs() for part in polynomial.parts), fillvalue=fmpq()))
    for degree in range(len(rows) - 1, -1, -1):
        power = "" if degree == 0 else variable if degree == 1 else f"{variable}^{degree}"
        pairs = [(c, unit) for c, unit in zip(rows[degree], ("", *units), strict=True) if c]
        if not power:
            # A unit that stands alone needs no parentheses.
            pairs = [(c, unit.strip("()") if c == 1 else unit) for c, unit in pairs]
        if power and not exact and len(pairs) > 1:
            yield [_term(c, unit, exact) for c, unit in pairs], power
        else:
            yield [_term(c, f"{unit}*{power}" if unit and power else unit or power, exact) for c, unit in pairs], ""


def _term(coefficient: fmpq, monomial: str, exact: bool) -> str:
    number = str(coefficient)
    if not monomial:
        return number
    above, slash, below = (number, "", "") if exact else number.partition("/")
    return f"{above[:-1] if above in ('1', '-1') else above + '*'}{monomial}{slash}{below}"
