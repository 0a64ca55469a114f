"""A function or operator that `define` gave properties and rules."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import not_implemented
from qlang.symbolic.patterns import rewritten
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import floats
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import operands
from qlang.terms.values import (
    Function,
    Product,
    Sum,
    Symbol,
    Value,
    flatten,
    has_j_or_k,
    is_call,
)

if TYPE_CHECKING:
    from qlang.terms.printing import LinePrinter, Piece


_PROPERTIES = {"associative": "flat", "commutative": "orderless", "symmetric": "orderless"} | {
    name: name for name in ("linear", "multilinear", "flat", "orderless")
}


class Defined(Applicable):
    """It rewrites its calls by the properties and rules that it has learnt so far."""

    def __init__(self, name: Symbol) -> None:
        self.name = name
        self.properties: set[str] = set()
        self.special: dict[str, Value] = {}
        self.rules: list[Equation] = []

    def learn(self, fact: Value) -> None:
        if word_of(fact) in _PROPERTIES:
            self.properties.add(_PROPERTIES[word_of(fact) or ""])
        elif type(fact) is Equation and (word := word_of(fact.left)) in ("identity", "zero"):
            self.special[word or ""] = fact.right
        elif type(fact) is Equation and self._is_own_call(fact.left):
            self.rules.append(fact)
        else:
            raise not_implemented("the property %1", fact)

    def _is_own_call(self, pattern: Value) -> bool:
        if is_call(pattern, "conditional"):
            return self._is_own_call(pattern.arguments[0])
        return type(pattern) is Function and pattern.head is self.name

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        if "flat" in self.properties:
            arguments = flatten([item.arguments if self._is_own_call(item) else item for item in arguments])
        if self.special.get("zero") in arguments:
            return self.special["zero"]
        linear_count = len(arguments) if "multilinear" in self.properties else "linear" in self.properties
        for position in range(min(linear_count, len(arguments))):
            if (result := self._by_linearity(session, arguments, position)) is not None:
                return result
        if "identity" in self.special:
            arguments = tuple(item for item in arguments if item != self.special["identity"])
            if len(arguments) < 2:
                return arguments[0] if arguments else self.special["identity"]
        if "orderless" in self.properties:
            arguments = tuple(sorted(arguments, key=sort_key))
        result = self._by_rule(session, arguments)
        return Function(self.name, arguments) if result is None else result

    def _by_linearity(self, session: Session, arguments: Arguments, position: int) -> Value | None:
        def with_argument(value: Value) -> Value:
            return self.call(session, (*arguments[:position], value, *arguments[position + 1 :]), self.name)

        argument = arguments[position]
        if isinstance(argument, Sum):
            return arithmetic.add_all([with_argument(term) for term in operands(argument)])
        factors = operands(argument) if isinstance(argument, Product) else (argument,)
        constants = [factor for factor in factors if floats.is_constant(factor) and not has_j_or_k(factor)]
        if constants in ([], [1]):
            return None
        rest = arithmetic.multiply_all([factor for factor in factors if factor not in constants])
        return arithmetic.multiply_all([*constants, with_argument(rest)])

    def _by_rule(self, session: Session, arguments: Arguments) -> Value | None:
        if (result := rewritten(session, self.rules, Function(self.name, arguments))) is not None:
            return result
        # In an associative product, a rule for two factors holds for any two neighbours.
        for start in range(len(arguments) - 1 if "flat" in self.properties and len(arguments) > 2 else 0):
            if (pair := rewritten(session, self.rules, Function(self.name, arguments[start : start + 2]))) is not None:
                return self.call(session, (*arguments[:start], pair, *arguments[start + 2 :]), self.name)
        return None

    def linear_text(self, printer: LinePrinter) -> Piece:
        return printer.piece(self.name)
