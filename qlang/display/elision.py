"""How much of a large value a terminal shows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from flint import fmpz

from qlang.terms.values import Number, PolynomialSum, Sum, Value, polynomial_terms

Item = TypeVar("Item")


class Elision(NamedTuple):
    """Of more than `threshold` things, the first and the last few are shown."""

    threshold: float
    before: int
    after: int

    def left_out(self, count: int) -> int:
        return max(count - self.before - self.after, 0) if count > self.threshold else 0

    def ends(self, items: Sequence[Item]) -> tuple[Sequence[Item], Sequence[Item]]:
        return items[: self.before], items[len(items) - self.after :]


class Limits(NamedTuple):
    """How many digits, terms, rows and columns of one result are shown."""

    digits: Elision
    terms: Elision
    rows: float
    columns: float
    # Of the whole result, roughly.
    characters: float

    def tightened(self) -> Limits:
        """For a result that is too long although each of its parts is within the limits."""
        return self._replace(digits=Elision(40, 8, 8), terms=Elision(6, 3, 2))


def integer_ends(size: int, elision: Elision) -> tuple[str, int, str] | None:
    """The first digits, the number left out and the last digits, without writing out the rest."""
    if size.bit_length() <= 3 * elision.threshold:
        return None
    dropped = max(int(size.bit_length() * math.log10(2)) - elision.before - 2, 0)
    first = str(fmpz(size) // fmpz(10) ** dropped)
    if not (left_out := elision.left_out(dropped + len(first))):
        return None
    last = str(fmpz(size) % fmpz(10) ** elision.after).zfill(elision.after) if elision.after else ""
    return first[: elision.before], left_out, last


def polynomial_ends(value: PolynomialSum, elision: Elision) -> tuple[Sum, int, Sum] | None:
    """The same for the powers of a polynomial that FLINT holds."""
    polynomial = value.polynomial
    if value.order is not None or max(part.degree() for part in polynomial.parts) < elision.threshold:
        return None
    degrees = sorted({n for part in polynomial.parts for n, c in enumerate(part.numer().coeffs()) if c}, reverse=True)
    if not (left_out := elision.left_out(len(degrees))):
        return None

    def terms(chosen: Sequence[int]) -> dict[Value, Number]:
        return polynomial_terms(polynomial, value.variable, chosen)

    first, last = elision.ends(degrees)
    return Sum(terms(first)), left_out, Sum(terms(last))
