"""Results in two dimensions, for a terminal."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from flint import fmpq

from qlang.display.boxes import Glyphs
from qlang.display.elision import Item, Limits, integer_ends, polynomial_ends
from qlang.display.line_breaking import page_lines
from qlang.display.linear import Printer, float_text, signed_sum
from qlang.display.markup import Kind, marked, opening_of, printable
from qlang.display.notation import Accumulation, Derivative, Limit, MathPrinter, calculus_form
from qlang.display.plain_output import grid_rows, looks_like_list
from qlang.display.steps import Operation
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.syntax import ranks
from qlang.syntax.spelling import quote_string
from qlang.terms import arithmetic
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import List, Pair, Set
from qlang.terms.printing import Piece
from qlang.terms.values import NULL, Float, Function, Indexed, Number, PolynomialSum, Sum, Symbol, Value

if TYPE_CHECKING:
    from qlang.runtime.session import Session


# Which quotients are stacked: all, those whose denominator is not an integer, or none.
_DISPLAYED, _COMPACT, _SCRIPT = range(3)
_DIGITS = re.compile("[0-9]+")
_DECIMAL = re.compile(r"[0-9]+(\.[0-9]+)?")
# A letter that a number may touch, as in 2x: one that is not taken for a digit or for the e of a float.
_LETTER = re.compile(rf"({opening_of(Kind.POWER)})?(?![eEloO])[a-zA-Zπ](?![a-zA-Z0-9_ ])")


def pretty_lines(
    session: Session, value: Value, assigned_to: Value, width: int, glyphs: Glyphs, limits: Limits
) -> list[str]:
    """The result, and then a notice if it is not whole."""
    try:
        result, notice = _PrettyPrinter(session, glyphs, limits, gives_up=True).result(value, assigned_to)
    except _TooLongError:
        result, notice = _PrettyPrinter(session, glyphs, limits.tightened(), gives_up=False).result(value, assigned_to)
    return page_lines(result, width, glyphs) + (page_lines(notice, width, glyphs) if notice else [])


class _TooLongError(Exception):
    pass


class _PrettyPrinter(MathPrinter):
    def __init__(self, session: Session, glyphs: Glyphs, limits: Limits, gives_up: bool) -> None:
        super().__init__(session)
        self.glyphs, self.limits, self.arrows = glyphs, limits, glyphs.arrows
        self._gives_up = gives_up
        self._characters_left = limits.characters
        self._style = _DISPLAYED
        self._is_elided = False
        self._cut_shapes: list[str] = []

    def result(self, value: Value, assigned_to: Value) -> tuple[str, str]:
        self.indent = isinstance(value, Procedure)
        front = "" if assigned_to is None else self.text(assigned_to) + " := "
        text = front + ("" if value == NULL else self.text(value))
        settings = ["rtablesize"] * bool(self._cut_shapes) + ["elisionthreshold"] * self._is_elided
        if not settings:
            return text, ""
        shapes = f" from {', '.join(dict.fromkeys(self._cut_shapes))}" if self._cut_shapes else ""
        change = marked(Kind.GROUP, f"interface({', '.join(f'{name} = infinity' for name in settings)})")
        return text, f"Shortened{shapes}. To see it whole, use lprint or {change}."

    @contextmanager
    def _styled(self, style: int) -> Iterator[None]:
        outer, self._style = self._style, max(self._style, style)
        try:
            yield
        finally:
            self._style = outer

    def _script(self, value: Value, rank: int = ranks.ITEM) -> str:
        with self._styled(_SCRIPT):
            return self.text(value, rank)

    def _spend(self, count: int) -> None:
        self._characters_left -= count
        if self._characters_left < 0 and self._gives_up:
            raise _TooLongError

    def _gap(self, count: int, things: str) -> str:
        self._is_elided = True
        dots = self.glyphs.dots[0]
        return marked(Kind.GROUP, f"{dots}{count} {things if count > 1 else things[:-1]}{dots}")

    def _some(self, items: Sequence[Item], write: Callable[[Item], str], things: str) -> list[str]:
        if not (left_out := self.limits.terms.left_out(len(items))):
            return list(map(write, items))
        first, last = self.limits.terms.ends(items)
        return [*map(write, first), self._gap(left_out, things), *map(write, last)]

    def _enclosed(self, text: str) -> str:
        return marked(Kind.BRACKETS, "(", text, ")")

    def listed(self, values: Iterable[Value]) -> str:
        return ", ".join(self._some(tuple(values), lambda v: marked(Kind.GROUP, self.text(v, ranks.ITEM)), "items"))

    def _in_brackets(self, opening: str, values: Iterable[Value], closing: str) -> str:
        with self._styled(_COMPACT):
            return marked(Kind.BRACKETS, opening, self.listed(values), closing)

    def line_name(self, letter: str, number: int) -> str:
        return letter + str(number).translate(self.glyphs.lowered)

    def piece(self, value: Value) -> Piece:
        if self._characters_left < 0:
            self._is_elided = True
            return self.glyphs.dots[0], ranks.ATOM
        self._spend(2)
        if self.aliases and (alias := self.aliases.get(value)) is not None:
            if isinstance(alias, Symbol):
                return self._name(alias), ranks.ATOM
            value = alias
        match value:
            case str():
                return self._string(value), ranks.ATOM
            case List():
                return self._in_brackets("[", value.items, "]"), ranks.ATOM
            case Set():
                return self._in_brackets("{", value.items, "}"), ranks.ATOM
            case Indexed(base=Symbol(), indices=(int(index),)) if self.glyphs.lowered and 0 <= index < 1000:
                return self.line_name(self.text(value.base), index), ranks.ATOM
            case Indexed():
                with self._styled(_SCRIPT):
                    return self.text(value.base, ranks.ATOM) + self._in_brackets("[", value.indices, "]"), ranks.ATOM
        return super().piece(value)

    def _string(self, value: str) -> str:
        def word(text: str) -> str:
            return marked(Kind.WORD, printable(text).replace("\n", "\\n"))

        elision = self.limits.digits._replace(threshold=self.limits.characters / 2)
        if not (left_out := elision.left_out(len(value))):
            self._spend(len(value))
            return word(quote_string(value))
        first, last = (quote_string("".join(end)) for end in elision.ends(value))
        return word(first[:-1]) + self._gap(left_out, "characters") + word(last[1:])

    def _name(self, name: Symbol) -> str:
        self._spend(min(len(name.name), 20))
        is_constant = name.name in ("Pi", "infinity")
        return self.glyphs.signs.get(name.name, name.name) if is_constant else printable(super()._name(name))

    def _number(self, value: Number) -> Piece:
        if type(value) is fmpq:
            text = self._quotient([self._number(abs(int(value.p)))], [self._number(int(value.q))])
            return ("-" + text, ranks.SUM) if value < 0 else (text, ranks.PRODUCT)
        if isinstance(value, Float):
            text = re.sub("[0-9]+", lambda digits: self._decimals(digits[0]), float_text(value.value, exact=False))
        elif ends := integer_ends(abs(int(value)), self.limits.digits):
            text = "-" * (value < 0) + ends[0] + self._gap(ends[1], "digits") + ends[2]
        else:
            text = super()._number(value)[0]
        self._spend(len(text))
        return text, ranks.SUM if text[0] == "-" else ranks.ATOM

    def _decimals(self, digits: str) -> str:
        if not (left_out := self.limits.digits.left_out(len(digits))):
            return digits
        return self._gap(left_out, "digits").join(map("".join, self.limits.digits.ends(digits)))

    def _sum(self, value: Sum) -> str:
        if type(value) is PolynomialSum and (ends := polynomial_ends(value, self.limits.terms)):
            first, last = ([self._group(*group) for group in self._groups(end)] for end in (ends[0], ends[2]))
            return signed_sum([*first, self._gap(ends[1], "terms"), *last])
        return signed_sum(self._some(self._groups(value), lambda group: self._group(*group), "terms"))

    def _scaled(self, coefficient: str, rest: str) -> str:
        return coefficient + self.glyphs.times + rest

    def juxtaposed(self, factors: Sequence[Piece]) -> str:
        first, *rest = self._some(factors, lambda f: f[0] if f[1] >= ranks.PRODUCT else self._enclosed(f[0]), "factors")
        if rest and _DECIMAL.fullmatch(first) and _LETTER.match(rest[0]):
            first += rest.pop(0)
        return self.glyphs.times.join([first, *rest])

    def _quotient(self, above: Sequence[Piece], below: Sequence[Piece]) -> str:
        if not below:
            return self.juxtaposed(above)
        is_integer = len(below) == 1 and _DIGITS.fullmatch(below[0][0])
        if self._style == _SCRIPT or (self._style == _COMPACT and is_integer):
            divisor, is_bare = self.juxtaposed(below), len(below) == 1 and below[0][1] != ranks.PRODUCT
            return f"{self.juxtaposed(above)}/{divisor if is_bare else self._enclosed(divisor)}"
        return marked(Kind.FRACTION, *(s[0][0] if len(s) == 1 else self.juxtaposed(s) for s in (above, below)))

    def _power(self, base: Value, exponent: Value) -> Piece:
        if exponent == 1:
            return super()._power(base, 1)
        if exponent == arithmetic.HALF:
            is_bare = self.glyphs.root != "sqrt" and (type(base) is int or isinstance(base, Symbol))
            text = self.text(base, ranks.ATOM) if is_bare else self._enclosed(self.text(base))
            return self.glyphs.root + text, ranks.POWER
        if self._style == _SCRIPT and type(exponent) is not int:
            return f"{self.text(base, ranks.ATOM)}^{self.text(exponent, ranks.ATOM)}", ranks.POWER
        return marked(Kind.POWER, self.text(base, ranks.ATOM), self._script(exponent)), ranks.POWER

    def _pair(self, value: Pair) -> Piece:
        if (sign := self.glyphs.signs.get(value.operator)) is None or NULL in (value.left, value.right):
            return super()._pair(value)
        return f" {sign} ".join([self.text(side, ranks.RELATION + 1) for side in value.children()]), ranks.RELATION

    def _arguments(self, values: Sequence[Value]) -> str:
        return self._in_brackets("(", values, ")")

    def _call(self, call: Function) -> Piece:
        if self._style == _SCRIPT:
            return super()._call(call)
        case_count = len(call.arguments) // 2
        if call.name == "piecewise" and case_count and not self.limits.terms.left_out(case_count):
            with self._styled(_COMPACT):
                texts = [self.text(argument, ranks.ITEM) for argument in call.arguments]
            cases = [text for n in range(1, len(texts), 2) for text in (texts[n], texts[n - 1])]
            return self._operand(marked(Kind.CASES, *cases, *[texts[-1], "otherwise"] * (len(texts) % 2)))
        match form := calculus_form(call):
            case Derivative(body, orders, is_partial):
                d = self.glyphs.signs["partial"] if is_partial else "d"
                above = d if orders.total() == 1 else marked(Kind.POWER, d, str(orders.total()))
                below = " ".join([d + self._power(x, order)[0] for x, order in orders.items()])
                return self._operand(f"{marked(Kind.FRACTION, above, below)} {self.text(body, ranks.POWER)}")
            case Limit(body, variable, point, side):
                place = self._script(point, ranks.ATOM if side else ranks.SUM) + side
                sign = marked(Kind.OPERATOR, "limit", "lim", "", f"{self._script(variable)} {self.arrows[2]} {place}")
                return self._operand(f"{sign} {self.text(body, ranks.PRODUCT)}")
            case Accumulation():
                return self._operand(self._accumulation(form))
        return super()._call(call)

    def _operand(self, text: str) -> Piece:
        """A sum, integral, limit or case distinction, which needs parentheses in a product."""
        return marked(Kind.GROUP, text), ranks.SUM

    def _accumulation(self, form: Accumulation) -> str:
        x, body = self._script(form.variable), self.text(form.body, ranks.PRODUCT)
        low, high = map(self._script, form.bounds.children()) if form.bounds else ("", "")
        if form.kind == "int":
            return f"{marked(Kind.OPERATOR, 'int', '', high, low)} {body} d{x}"
        below = f"{x} = {low}" if form.bounds else x
        return f"{marked(Kind.OPERATOR, form.kind, self.glyphs.signs[form.kind], high, below)} {body}"

    def _object(self, value: Value) -> Piece:
        if looks_like_list(value):
            return self._in_brackets("[", value.data, "]"), ranks.ATOM
        if (rows := grid_rows(value)) is not None:
            return self._grid(rows), ranks.ATOM
        if isinstance(value, Operation | Table):
            with self._styled(_COMPACT):
                return super()._object(value)
        is_opaque = isinstance(value, Module) and "record" not in value.options and not value.method("ModulePrint")
        if is_opaque or isinstance(value, Procedure):
            text, rank = Printer(self.session, indent=self.indent).piece(value)
            return printable(text), rank
        return super()._object(value)

    def _grid(self, rows: Sequence[Sequence[Value]]) -> str:
        height, width = int(min(len(rows), self.limits.rows)), int(min(len(rows[0]), self.limits.columns))
        across, down, diagonal = self.glyphs.dots
        is_wider, is_taller = width < len(rows[0]), height < len(rows)
        if is_wider or is_taller:
            self._cut_shapes.append(f"{len(rows)} x {len(rows[0])}")
        cells = []
        with self._styled(_COMPACT):
            for row in rows[:height]:
                cells += [self.text(entry, ranks.ITEM) for entry in row[:width]] + [across] * is_wider
        cells += ([down] * width + [diagonal] * is_wider) * is_taller
        return marked(Kind.GRID, str(width + is_wider), *cells)
