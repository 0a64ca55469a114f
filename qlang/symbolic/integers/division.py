"""Bezout's identity and the Chinese remainder theorem."""

from __future__ import annotations

import math
from collections.abc import Sequence


def extended_gcd(a: int, b: int) -> tuple[int, int, int]:
    """g, s and t with s*a + t*b = g >= 0."""
    (g, s, t), (h, u, v) = (abs(a), 1, 0), (abs(b), 0, 1)
    while h:
        q = g // h
        (g, s, t), (h, u, v) = (h, u, v), (g - q * h, s - q * u, t - q * v)
    return g, -s if a < 0 else s, -t if b < 0 else t


def chinese_remainder(residues: Sequence[int], moduli: Sequence[int]) -> int | None:
    """The least solution that is not negative, or None. The moduli may have common factors."""
    solution, period = 0, 1
    for residue, modulus in zip(residues, moduli, strict=True):
        common = math.gcd(period, modulus)
        if (residue - solution) % common:
            return None
        step = modulus // common
        solution += period * ((residue - solution) // common * pow(period // common, -1, step) % step)
        period *= step
    return solution
