"""Hamilton's rule i^2 = j^2 = k^2 = i*j*k = -1. The units 1, i, j and k are numbered 0 to 3."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

Part = TypeVar("Part", bound=Any)


def hamilton_product(left: Sequence[Part], right: Sequence[Any]) -> tuple[Part, Part, Part, Part]:
    """The components of left*right, from four components of each that commute with one another."""
    (a, b, c, d), (e, f, g, h) = left, right
    return (
        a * e - b * f - c * g - d * h,
        a * f + b * e + c * h - d * g,
        a * g - b * h + c * e + d * f,
        a * h + b * g - c * f + d * e,
    )


_UNITS = [[int(m == n) for m in range(4)] for n in range(4)]
UNIT_SIGNS = tuple(tuple(sum(hamilton_product(left, right)) for right in _UNITS) for left in _UNITS)
"""Unit m times unit n is UNIT_SIGNS[m][n] times unit m ^ n, where ^ is the exclusive or."""
