"""What a value with a notation of its own may ask of the printer, which lives in the layer `display`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from qlang.terms.values import Value

# Text, and how tightly its outermost operator binds: see `syntax/ranks.py`.
Piece = tuple[str, int]


class LinePrinter(Protocol):
    """The argument of a term's method `linear_text`."""

    exact: bool

    def text(self, value: Value, rank: int = ..., /) -> str: ...
    def listed(self, values: Iterable[Value], /) -> str: ...
    def piece(self, value: Value, /) -> Piece: ...
