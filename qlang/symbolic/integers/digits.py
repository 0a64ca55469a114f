"""Integers as their digits, and back."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz

from qlang.support.errors import QlangError
from qlang.terms.values import Value


def digits_of(n: int, base: int) -> list[int]:
    """From the lowest; none for 0. Long numbers are halved first, which avoids quadratic time."""
    if (half := n.bit_length() // base.bit_length() // 2) > 100:
        high, low = divmod(fmpz(n), fmpz(base) ** half)
        digits = digits_of(int(low), base)
        return digits + [0] * (half - len(digits)) + digits_of(int(high), base)
    digits = []
    while n:
        n, digit = divmod(n, base)
        digits.append(digit)
    return digits


def from_digits(digits: Sequence[Value], base: int) -> int:
    """The lowest digit comes first."""
    total = 0
    for digit in reversed(digits):
        if type(digit) is not int or abs(digit) >= base:
            raise QlangError("%1 is not a digit in base %2", digit, base)
        total = total * base + digit
    return total
