"""What LaTeX and the terminal's two-dimensional output have in common."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from qlang.display.linear import Printer, signed_sum
from qlang.syntax import ranks
from qlang.terms import arithmetic
from qlang.terms.arithmetic.series import Series
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.printing import Piece
from qlang.terms.values import Function, Indexed, Rational, Symbol, Value, inert


class Derivative(NamedTuple):
    """`orders` counts how often `body` is differentiated by each variable."""

    body: Value
    orders: Counter[Value]
    is_partial: bool


class Limit(NamedTuple):
    """`side` is "-" from the left, "+" from the right, and otherwise empty."""

    body: Value
    variable: Value
    point: Value
    side: str


class Accumulation(NamedTuple):
    """`kind` is int, sum or product."""

    kind: str
    body: Value
    variable: Value
    bounds: Range | None


def calculus_form(call: Function) -> Derivative | Limit | Accumulation | None:
    """None unless the usual notation can say all that the call does."""
    kind = call.name[:1].lower() + call.name[1:]
    if kind not in ("diff", "int", "sum", "product", "limit") or len(call.arguments) < 2:
        return None
    body, *rest = call.arguments
    if kind == "diff":
        while type(body) is Function and body.name == call.name and len(body.arguments) == 2:
            body, rest = body.arguments[0], [body.arguments[1], *rest]
        if not all(isinstance(x, Symbol | Indexed) for x in rest):
            return None
        return Derivative(
            body, Counter(rest), len(set(rest)) > 1 or (type(body) is Function and len(body.arguments) > 1)
        )
    variable, place = (rest[0].left, rest[0].right) if type(rest[0]) is Equation else (rest[0], None)
    if kind == "limit":
        side = {"": "", "left": "-", "right": "+"}.get(Printer().listed(rest[1:]))
        return None if place is None or side is None else Limit(body, variable, place, side)
    if len(rest) > 1 or not isinstance(variable, Symbol | Indexed) or not (place is None or type(place) is Range):
        return None
    return Accumulation(kind, body, variable, place)


class MathPrinter(Printer):
    """The base of the printers that use mathematical notation, with products as `juxtaposed` joins them."""

    has_plain_notation = False

    def _object(self, value: Value) -> Piece:
        return (self._series(value), ranks.SUM) if isinstance(value, Series) else super()._object(value)

    def _series(self, series: Series) -> str:
        texts = self._some(list(series.terms), lambda exponent: self._series_term(series, exponent), "terms")
        if series.order is not None:
            texts.append(self.text(inert("O", series.power(series.order))))
        return signed_sum(texts or ["0"])

    def _series_term(self, series: Series, exponent: Rational) -> str:
        coefficient, power = series.terms[exponent], series.power(exponent)
        is_term = len(terms_of(coefficient)) == 1
        if exponent == 0 or (is_term and len(terms_of(power)) == 1):
            return self.text(arithmetic.multiply(coefficient, power))
        negative = is_term and self.text(coefficient).startswith("-")
        size = arithmetic.negate(coefficient) if negative else coefficient
        return "-" * negative + self.juxtaposed([self.piece(size)] * (size != 1) + [self.piece(power)])
