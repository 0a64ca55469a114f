"""A long polynomial as a string of coefficients, which is read far faster than its terms."""

from __future__ import annotations

from flint import fmpq_poly


def part_text(part: fmpq_poly) -> str:
    numerators = " ".join(map(str, part.numer().coeffs()))
    return numerators if part.denom() == 1 else f"{numerators} / {part.denom()}"
