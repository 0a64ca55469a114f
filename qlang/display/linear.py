"""Values as one line of text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, TypeVar

from flint import fmpq

from qlang.display.polynomials import coefficient_texts
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command
from qlang.syntax import nodes, ranks
from qlang.syntax.spelling import quote_name, quote_string
from qlang.terms import arithmetic
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector
from qlang.terms.monomials import factors_of, split_coefficient
from qlang.terms.nonalgebraic import List, Logical, Pair, Range, Set, Typed
from qlang.terms.numbers import current_digits, integer_text, is_negative
from qlang.terms.ordering import ordered_factors, ordered_monomials
from qlang.terms.printing import Piece
from qlang.terms.values import (
    BASIS,
    HELD_POWER,
    HELD_PRODUCT,
    NULL,
    REAL,
    UNIT_NAMES,
    Float,
    Function,
    Indexed,
    Name,
    Number,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Quoted,
    Rational,
    Sum,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    sequence,
    symbol,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


# The coefficient, the monomial and the unit in it, of each term with one monomial in the names.
Group = list[tuple[Number, Value, Value]]

_Item = TypeVar("_Item")
_INFIX = frozenset({"$", "in", "subset", "union", "minus", ".", "&*", "@", "intersect", "@@", "||"})
_ASSOCIATIVE = ("union", "intersect", ".", "@")


def float_text(value: Decimal, exact: bool) -> str:
    """`exact` is Maple's one-line form, such as .5 and .12e-7."""
    if not value.is_finite():
        return "Float(undefined)" if value.is_nan() else f"{'-' * value.is_signed()}Float(infinity)"
    if not value:
        return "0."
    sign, digits = "-" * value.is_signed(), "".join(map(str, value.as_tuple().digits))
    point = value.adjusted() + 1
    if (-1 if exact else -5) < point <= max(current_digits(), len(digits)):
        text = format(value.copy_abs(), "f")
        text = text if "." in text else text + "."
        return sign + (text.removeprefix("0") if exact else text)
    return f"{sign}.{digits}e{point}" if exact else f"{sign}{digits[0]}.{digits[1:] or 0}e{point - 1}"


def signed_sum(texts: Sequence[str], space: str = " ") -> str:
    """The terms joined by plus signs, or by the minus sign that a term starts with."""
    plus, minus = f"{space}+{space}", f"{space}-{space}"
    return texts[0] + "".join([minus + text[1:] if text[:1] == "-" else plus + text for text in texts[1:]])


class Printer:
    """Writes values on one line. An `exact` printer writes text that reads back; any other writes for people."""

    arrows = ("<-", "<->", "->")
    # False in a printer with a notation of its own for numbers, powers or products.
    has_plain_notation = True

    def __init__(self, session: Session | None = None, exact: bool = False, indent: bool = False) -> None:
        self.session = session
        self.exact = exact
        self.indent = indent
        self.unit_spellings = session.visible_units() if session else set()
        self.aliases: Mapping[Value, Symbol | Indexed] = session.aliases if session else {}
        self._open: set[int] = set()

    def text(self, value: Value, rank: int = ranks.SEQUENCE) -> str:
        """In parentheses if it binds less tightly than `rank`."""
        text, own_rank = self.piece(value)
        return text if own_rank >= rank else self._enclosed(text)

    def _enclosed(self, text: str) -> str:
        return f"({text})"

    def listed(self, values: Iterable[Value]) -> str:
        return ", ".join([self.text(value, ranks.ITEM) for value in values])

    def line_name(self, letter: str, number: int) -> str:
        """The label of a row or a column, such as R2."""
        return f"{letter}{number}"

    def piece(self, value: Value) -> Piece:
        if self.aliases and (alias := self.aliases.get(value)) is not None:
            if isinstance(alias, Symbol):
                return quote_name(alias.name), ranks.ATOM
            value = alias
        match value:
            case int() | fmpq() | Float():
                return self._number(value)
            case str():
                return quote_string(value), ranks.ATOM
            case tuple():
                return (self.listed(value), ranks.SEQUENCE) if value else ("NULL", ranks.ATOM)
            case Symbol():
                return self._name(value), ranks.ATOM
            case Unit():
                return self._unit(value)
            case Sum():
                return self._sum(value), ranks.SUM
            case Power() if value.base not in factors_of(value):
                return self._power(value.base, value.exponent)
            case Product() | Power():
                return self._product(*split_coefficient(value))
            case Ordered():
                return self._ordered(value), ranks.PRODUCT
            case Function():
                return self._call(value)
            case Indexed():
                return f"{self.text(value.base, ranks.ATOM)}[{self.listed(value.indices)}]", ranks.ATOM
            case List():
                return f"[{self.listed(value.items)}]", ranks.ATOM
            case Set():
                return f"{{{self.listed(value.items)}}}", ranks.ATOM
            case Quoted():
                return f"'{self.text(value.body)}'", ranks.ATOM
            case Pair():
                return self._pair(value)
            case Logical():
                return self._logical(value)
        return self._guarded(value)

    def _number(self, value: Number) -> Piece:
        if isinstance(value, Float):
            text = float_text(value.value, self.exact)
        else:
            text = integer_text(value) if isinstance(value, int) else str(value)
        return text, ranks.SUM if text[0] == "-" else ranks.PRODUCT if type(value) is fmpq else ranks.ATOM

    def _unit(self, unit: Unit) -> Piece:
        lower = unit.name.lower()
        if not self.exact or self.session is None or unit.name in ("I", *self.unit_spellings):
            return lower if lower in self.unit_spellings and not self.exact else unit.name, ranks.ATOM
        # J or K would read back as a plain name, or as its value.
        return f"1{lower}", ranks.PRODUCT

    def _name(self, name: Symbol) -> str:
        if not self.exact:
            is_operator = name.name in _INFIX or (not name.name[:1].isalpha() and len(name.name) < 3)
            return quote_name(name.name) if is_operator else name.name
        # Bare, the name would read back as the unit.
        hidden = name.name in self.unit_spellings and name is UNIT_NAMES[name.name].plain
        return ":-" * hidden + quote_name(name.name)

    def _sum(self, value: Sum) -> str:
        if type(value) is PolynomialSum and (text := self._polynomial(value)) is not None:
            return text
        if self.exact:
            return signed_sum([self._product(value.terms[m], m)[0] for m in ordered_monomials(value)], space="")
        return signed_sum([self._group(*group) for group in self._groups(value)])

    def _polynomial(self, value: PolynomialSum) -> str | None:
        """The text of the sum without writing out its terms, unless an alias or a sorted order needs them."""
        if not self.has_plain_notation or self.aliases or value.order is not None:
            return None
        if not isinstance(value.variable, Name) or value.variable.visible_field != REAL:
            return None
        variable, *units = (self._power(factor, 1)[0] for factor in (value.variable, *BASIS[1:]))
        texts: list[str] = []
        for terms, power in coefficient_texts(value.polynomial, variable, units, self.exact):
            texts += [f"({signed_sum(terms)})*{power}"] if power else terms
        return signed_sum(texts, space="" if self.exact else " ")

    def _groups(self, value: Sum) -> list[tuple[Value, Group]]:
        """The terms with one quaternion coefficient for each monomial in the names."""
        groups: dict[Value, Group] = {}
        for monomial in ordered_monomials(value):
            coefficient = value.terms[monomial]
            factors = dict(factors_of(monomial))
            unit = next((unit for unit in BASIS[1:] if factors.pop(unit, 0)), 1)
            is_plain = factors and all(isinstance(base, Name) and base.visible_field == REAL for base in factors)
            groups.setdefault(Product(1, factors).monomial if is_plain else (monomial,), []).append(
                (coefficient, monomial, unit)
            )
        return list(groups.items())

    def _group(self, key: Value, group: Group) -> str:
        if len(group) == 1:
            return self._product(*group[0][:2])[0]
        coefficient_text = self._sum(Sum({unit: coefficient for coefficient, _, unit in group}))
        return self._scaled(self._enclosed(coefficient_text), self._product(1, key)[0])

    def _scaled(self, coefficient: str, rest: str) -> str:
        return coefficient + (rest[1:] if rest.startswith("1/") else "*" + rest)

    def _product(self, coefficient: Number, monomial: Value) -> Piece:
        if type(monomial) is int:
            return self._number(coefficient)
        if coefficient == 1 and not isinstance(monomial, Product | Power):
            return self.piece(monomial)
        factors = ordered_factors(Product(1, factors_of(monomial)))
        tail = factors[-1][0] if has_j_or_k(factors[-1][0]) else None
        # A complex denominator cannot be written after a factor that it does not commute with.
        in_place = [base is tail or (tail is not None and not is_real(base)) for base, _ in factors]
        above = [self._power(b, e) for (b, e), stays in zip(factors, in_place, strict=True) if e > 0 or stays]
        below = [self._power(b, -e) for (b, e), stays in zip(factors, in_place, strict=True) if e < 0 and not stays]
        negative = is_negative(coefficient)
        size = arithmetic.negate(coefficient) if negative else coefficient
        if type(size) is fmpq and not self.exact:
            below.insert(0, self._number(int(size.q)))
            size = int(size.p)
        if size != 1 or not above:
            above.insert(0, self._number(size))
        if len(above) == 1 and not below and not negative:
            return above[0]
        text = self._quotient(above, below)
        return ("-" + text, ranks.SUM) if negative else (text, ranks.PRODUCT)

    def juxtaposed(self, factors: Sequence[Piece]) -> str:
        return "*".join([text if rank >= ranks.PRODUCT else f"({text})" for text, rank in factors])

    def _quotient(self, above: Sequence[Piece], below: Sequence[Piece]) -> str:
        text = self.juxtaposed(above)
        if below:
            divisor = self._tightly_joined(below)
            text += f"/{divisor}" if len(below) == 1 else f"/({divisor})"
        return text

    def _ordered(self, value: Ordered) -> str:
        factors = [self._power(f.base, f.exponent) if type(f) is Power else self.piece(f) for f in value.factors]
        return self._tightly_joined(factors) if self.has_plain_notation else self.juxtaposed(factors)

    def _tightly_joined(self, factors: Sequence[Piece]) -> str:
        """Unlike `juxtaposed`, this puts a factor that is itself a product or a quotient in parentheses."""
        return "*".join([text if rank > ranks.PRODUCT else f"({text})" for text, rank in factors])

    def _power(self, base: Value, exponent: Value | Rational) -> Piece:
        if exponent == 1:
            text, rank = self.piece(base)
            is_compound = rank == ranks.PRODUCT and type(base) is not Ordered and not is_call(base, "*")
            return (self._enclosed(text), ranks.ATOM) if is_compound else (text, rank)
        if exponent == arithmetic.HALF and not self.exact:
            return f"sqrt({self.text(base)})", ranks.ATOM
        return f"{self.text(base, ranks.POWER + 1)}^{self.text(exponent, ranks.POWER + 1)}", ranks.POWER

    def _call(self, call: Function) -> Piece:
        name, count = call.name, len(call.arguments)
        if call.pending and (held := self._held(call)) is not None:
            return held
        rank = ranks.infix_rank(name) if name in _INFIX or (name.startswith("&") and len(name) > 1) else None
        if rank is not None and (count == 2 or (count > 2 and name in _ASSOCIATIVE)):
            operator = name if name in ("@", "@@", "||") else f" {name} "
            return operator.join([self.text(argument, rank + 1) for argument in call.arguments]), rank
        if call.head is symbol("") and not self.exact:
            return self._arguments(call.arguments), ranks.ATOM
        if name == "factorial" and count == 1 and not self.exact:
            return self.text(call.arguments[0], ranks.ATOM) + "!", ranks.NEUTRAL
        return self.text(call.head, ranks.ATOM) + self._arguments(call.arguments), ranks.ATOM

    def _held(self, call: Function) -> Piece | None:
        """A product or power that waits for the values of its operands looks like any other."""
        if call.head is HELD_PRODUCT and len(call.arguments) > 1:
            return self.juxtaposed([self._held_factor(factor) for factor in call.arguments]), ranks.PRODUCT
        return self._power(*call.arguments) if call.head is HELD_POWER and len(call.arguments) == 2 else None

    def _held_factor(self, factor: Value) -> Piece:
        return self._power(factor.base, factor.exponent) if type(factor) is Power else self._power(factor, 1)

    def _arguments(self, values: Sequence[Value]) -> str:
        return self._enclosed(self.listed(values))

    def _pair(self, value: Pair) -> Piece:
        rank = ranks.RANGE if type(value) is Range else ranks.TYPED if type(value) is Typed else ranks.RELATION
        nothing = "" if type(value) is Range and not self.exact else "()"
        left, right = (nothing if side == NULL else self.text(side, rank + 1) for side in (value.left, value.right))
        return f"{left}::{right}" if type(value) is Typed else f"{left} {value.operator} {right}".strip(), rank

    def _logical(self, value: Logical) -> Piece:
        rank = ranks.NOT if value.operator == "not" else ranks.infix_rank(value.operator)
        if value.operator == "not":
            return f"not {self.text(value.operands[0], rank)}", rank
        left, right = value.operands
        left_rank, right_rank = ranks.operand_ranks(value.operator)
        return f"{self.text(left, left_rank)} {value.operator} {self.text(right, right_rank)}", rank

    def _guarded(self, value: Value) -> Piece:
        """Mutable values can contain themselves."""
        if id(value) in self._open:
            return "`...`", ranks.ATOM
        self._open.add(id(value))
        try:
            return self._object(value)
        finally:
            self._open.remove(id(value))

    def _object(self, value: Value) -> Piece:
        if isinstance(value, RTable):
            return self._rtable(value), ranks.ATOM
        if isinstance(value, Table):
            return self._table(value), ranks.ATOM
        if isinstance(value, Procedure):
            return self._procedure(value)
        if isinstance(value, Module):
            return self._module(value)
        if isinstance(value, Command):
            return f"{value.package}{':-' * bool(value.package)}{quote_name(value.name)}", ranks.ATOM
        piece: Piece = value.linear_text(self)
        return piece

    def _rtable(self, table: RTable) -> str:
        options = "" if table.datatype is None else f", datatype = {self.text(table.datatype)}"
        if self.exact and any(isinstance(entry, RTable | tuple) for entry in table.data):
            # In a list they would be taken for blocks, or for several entries.
            entries = ", ".join(map(self._table_entry, table.indices(), table.data))
            ranges = [f"{low} .. {high}" if type(table) is Array else str(high) for low, high in table.bounds]
            kind = type(table).__name__ + "[row]" * (isinstance(table, Vector) and table.is_row)
            return f"{kind}({', '.join(ranges)}, {{{entries}}}{options})"
        if isinstance(table, Vector):
            return f"Vector{'[row]' * table.is_row}([{self.listed(table.data)}]{options})"
        if isinstance(table, Matrix):
            sizes = "" if table.data else f"{table.row_count}, {table.column_count}, "
            return f"Matrix({sizes}{self.text(nested_lists(table.data, table.sizes))}{options})"
        bounds = "".join([f"{low} .. {high}, " for low, high in table.bounds])
        return f"Array({bounds}{self.text(nested_lists(table.data, table.sizes))}{options})"

    def _table(self, table: Table) -> str:
        entries = self._some(list(table.entries.items()), lambda item: self._table_entry(*item), "entries")
        leading = [*filter(None, [table.indexing]), *[f"{low} .. {high}" for low, high in table.bounds or ()]]
        head = "table" if table.bounds is None else "array"
        return f"{head}({', '.join([*leading, '[' + ', '.join(entries) + ']'])})"

    def _some(self, items: Sequence[_Item], write: Callable[[_Item], str], things: str) -> list[str]:
        """The text of each item. A subclass may leave some out, and calls them `things` in its note."""
        return list(map(write, items))

    def _table_entry(self, key: Sequence[Value], entry: Value) -> str:
        return f"{self._side(sequence(key))} = {self._side(entry)}"

    def _side(self, value: Value) -> str:
        return "()" if value == NULL else self.text(value, ranks.RELATION + 1)

    def _procedure(self, procedure: Procedure) -> Piece:
        """Outer parameters appear as their values, so that the text stands alone."""
        from qlang.syntax.rewrite import rewrite
        from qlang.syntax.unparse import unparse

        writer = Printer(self.session, exact=True)
        writer._open = self._open

        def filled_in(node: nodes.Node) -> nodes.Node | None:
            value = procedure.value_written_for(node)
            return None if value is None else nodes.Embedded(node.span, value, writer.text(value))

        definition = procedure.template.definition
        return unparse(rewrite(definition, filled_in), self.indent), ranks.ITEM if definition.arrow else ranks.ATOM

    def _module(self, module: Module) -> Piece:
        if (method := module.method("ModulePrint")) is not None and not self.exact:
            return self.piece(module.session.call(method, module))
        if "record" in module.options:
            values = {name: module.session.lookup(module.members[name]) for name in module.exports}
            fields = [
                self.text(symbol(name) if not self.exact else name)
                + ("" if value is None else f" = {self._side(value)}")
                for name, value in values.items()
            ]
            return f"Record({', '.join(fields)})", ranks.ATOM
        exports = f" export {', '.join(map(quote_name, module.exports))};" if module.exports else ""
        return f"module(){exports} end module", ranks.ATOM


def nested_lists(data: Sequence[Value], sizes: Sequence[int]) -> List:
    """Entries in row-major order as lists within lists, one level for each size."""
    if len(sizes) <= 1:
        return List(data)
    step = len(data) // sizes[0] if sizes[0] else 0
    return List([nested_lists(data[row * step : (row + 1) * step], sizes[1:]) for row in range(sizes[0])])


def exact_text(value: Value, session: Session | None = None) -> str:
    """The value in Maple's one-line notation, which reads back."""
    return Printer(session, exact=True).text(value)


def as_string(e: Value) -> str:
    """A string as it is, the spelling of a name, and otherwise what lprint writes."""
    return e if type(e) is str else e.name if isinstance(e, Symbol) else exact_text(e)
