"""Truncated series as values."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.monomials import is_zero, split_coefficient, terms_of
from qlang.terms.printing import LinePrinter, Piece
from qlang.terms.values import INFINITY, RATIONALS, Compound, Name, Rational, Value, inert, is_call


class Series(Compound):
    """The sum of terms[n]*base^n, plus O(base^order) unless `order` is None. A coefficient may hold ln(base)."""

    operands_are_parts = False

    def __init__(self, variable: Value, point: Value, terms: Mapping[Rational, Value], order: Rational | None) -> None:
        self.variable = variable
        self.point = point
        self.terms = {n: terms[n] for n in sorted(terms) if not is_zero(terms[n])}
        self.order = order

    @property
    def base(self) -> Value:
        return arithmetic.subtract(self.variable, self.point) if self.is_finite else self.power(1)

    @property
    def is_finite(self) -> bool:
        return split_coefficient(self.point)[1] is not INFINITY

    def power(self, exponent: Rational) -> Value:
        if self.is_finite:
            return arithmetic.power(self.base, exponent)
        return arithmetic.power(arithmetic.scale(1 if self.point is INFINITY else -1, self.variable), -exponent)

    def polynomial(self) -> Value:
        """The sum without its O term."""
        return arithmetic.add_all([arithmetic.multiply(c, self.power(n)) for n, c in self.terms.items()])

    def listed_operands(self) -> tuple[Value, ...]:
        """Coefficients and exponents in turn, as `op` gives them."""
        operands = tuple(item for n, coefficient in self.terms.items() for item in (coefficient, n))
        return operands if self.order is None else (*operands, inert("O", 1), self.order)

    def with_operands(self, operands: Sequence[Value]) -> Value:
        exponents = [n for n in operands[1::2] if n.__class__ in RATIONALS]
        if len(operands) != 2 * len(exponents):
            raise QlangError("the operands of a series are coefficients and rational exponents, in turn")
        terms: dict[Rational, Value] = {}
        order = None
        for coefficient, n in zip(operands[::2], exponents, strict=True):
            if is_call(coefficient, "O"):
                order = n
            else:
                terms[n] = arithmetic.add(terms.get(n, 0), coefficient)
        return Series(self.variable, self.point, terms, order)

    def children(self) -> Sequence[Value]:
        return self.variable, self.point, *self.terms.values()

    def with_children(self, children: Sequence[Value]) -> Value:
        variable, point, *coefficients = children
        series = Series(variable, point, dict(zip(self.terms, coefficients, strict=True)), self.order)
        if isinstance(variable, Name) and variable != point:
            return series
        if self.order is None:
            return series.polynomial()
        if variable == point and self.order <= 0:
            raise QlangError("the series has too few terms to give its value at %1", point)
        remainder = 0 if variable == point else inert("O", series.power(self.order))
        return arithmetic.add(series.polynomial(), remainder)

    def key(self) -> Hashable:
        return self.variable, self.point, tuple(self.terms.items()), self.order

    def linear_text(self, printer: LinePrinter) -> Piece:
        sum_rank = printer.piece(-1)[1]
        texts = [self._term_text(printer, n, c, sum_rank) for n, c in self.terms.items()]
        if self.order is not None:
            texts.append(f"O({printer.text(self.power(self.order))})")
        first, *rest = texts or ["0"]
        plus, minus = ("+", "-") if printer.exact else (" + ", " - ")
        text = first + "".join([minus + text[1:] if text[0] == "-" else plus + text for text in rest])
        if printer.exact:
            where = printer.text(self.variable) + ("" if self.point == 0 else f" = {printer.text(self.point)}")
            order = "infinity" if self.order is None else -(-self.order.numerator // self.order.denominator)
            return f"series({text}, {where}, {order})", sum_rank
        return text, sum_rank

    def _term_text(self, printer: LinePrinter, exponent: Rational, coefficient: Value, sum_rank: int) -> str:
        power = self.power(exponent)
        is_sum = len(terms_of(coefficient)) > 1
        if exponent == 0 or not (is_sum or len(terms_of(power)) > 1):
            return printer.text(arithmetic.multiply(coefficient, power))
        # Multiplying would spread the coefficient over x - a, or the power over a quaternion.
        written = printer.text(power, sum_rank + 1)
        if coefficient in (1, -1):
            return "-" + written if coefficient == -1 else written
        front = f"({printer.text(coefficient)})" if is_sum else printer.text(coefficient)
        return front + (written[1:] if written.startswith("1/") else "*" + written)
