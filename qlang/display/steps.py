"""An elementary row or column operation as a value that can be shown."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qlang.syntax import ranks
from qlang.terms import arithmetic
from qlang.terms.values import Term, Value

if TYPE_CHECKING:
    from qlang.display.linear import Printer
    from qlang.terms.printing import Piece


class Operation(Term):
    """Reads as `R2 <- R2 - x*R1`, `C1 <- C1*j` or `R1 <-> R2`. Lines are counted from 0 here and shown from 1."""

    def __init__(self, kind: str, target: int, source: int, multiplier: Value, on_rows: bool) -> None:
        self.kind, self.target, self.source = kind, target, source
        self.multiplier, self.on_rows = multiplier, on_rows

    def linear_text(self, printer: Printer) -> Piece:
        target, source = (printer.line_name("R" if self.on_rows else "C", n + 1) for n in (self.target, self.source))
        if self.kind == "swap":
            return f"{target} {printer.arrows[1]} {source}", ranks.ITEM
        negative = printer.text(self.multiplier).startswith("-")
        size = arithmetic.negate(self.multiplier) if negative else self.multiplier
        if size != 1:
            text, rank = printer.piece(size)
            # A quotient stands in parentheses too, so that the line is not read as part of its denominator.
            is_bare = rank > ranks.PRODUCT or (rank == ranks.PRODUCT and "/" not in text)
            factors = [(text, rank if is_bare else ranks.SUM), (source, ranks.ATOM)]
            source = printer.juxtaposed(factors if self.on_rows else factors[::-1])
        front = "-" * negative if self.kind == "scale" else f"{target} {'-' if negative else '+'} "
        return f"{target} {printer.arrows[0]} {front}{source}", ranks.ITEM
