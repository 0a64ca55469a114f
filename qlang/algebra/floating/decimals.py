"""Many decimals as hardware floats, rounded as `float` rounds them."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context, Decimal

import numpy as np

from qlang.algebra.floating.adjoint import Grid

# Fewer numbers are converted faster one by one, and longer ones would overflow a machine integer.
_LEAST_COUNT, _MOST_CHARACTERS = 1000, 18
_POWERS = np.array([float(10**n) for n in range(_MOST_CHARACTERS)])
_ONLY_DIGITS = bytes(byte if byte in b" 0123456789" else ord("0") for byte in range(256))


def hardware_floats(numbers: Sequence[Decimal]) -> Grid:
    """An array of the nearest floats.

    An integer below 2^53 and a small power of ten are both exact as floats, so their quotient is correctly rounded.
    """
    if len(numbers) >= _LEAST_COUNT:
        text = f" {' '.join(map(Context().to_sci_string, numbers))} ".encode()
        characters = np.frombuffer(text, np.uint8)
        spaces = np.flatnonzero(characters == ord(" "))
        if np.diff(spaces).max() <= _MOST_CHARACTERS + 1:
            digits = np.fromstring(text.translate(_ONLY_DIGITS, b"."), np.int64, sep=" ")
            points = np.flatnonzero(characters == ord("."))
            pointed = np.arange(len(numbers)) if len(points) == len(numbers) else np.searchsorted(spaces, points) - 1
            result: Grid = np.where(characters[spaces[:-1] + 1] == ord("-"), -1.0, 1.0) * digits
            result[pointed] /= _POWERS[spaces[pointed + 1] - points - 1]
            with_letters = np.searchsorted(spaces, np.flatnonzero(characters > ord("9"))) - 1
            for n in {*with_letters.tolist(), *np.flatnonzero(digits > 2**53).tolist()}:
                result[n] = float(numbers[n])
            return result
    return np.fromiter(map(float, numbers), float, len(numbers))
