"""Finds input to which a convention about quaternions gives another meaning than the one it seems to have."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from qlang.compiler.definitions import assigned_names, own_nodes
from qlang.runtime.session import Session
from qlang.syntax import nodes
from qlang.syntax.rewrite import all_nodes
from qlang.syntax.unparse import unparse
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.traversal import subterms
from qlang.terms.values import CONSTANTS, UNIT_NAMES, Compound, I, Symbol, Unit, UnitName, Value, symbol

_COMMAND = re.compile(r"roots|dsolve|ExponentialSolutions|assum|additionally")
_LITERAL = re.compile(r"[\d.][ijk]\b")
_PROCEDURE = re.compile(r"proc|->|→")
_REARRANGING = frozenset({"expand", "collect", "simplify", "normal", "sort", "evalf"})


class _Formulas:
    """What was typed for each name at the top level, with the value that it gave."""

    def __init__(self) -> None:
        self.typed: dict[str, tuple[nodes.Node, Value]] = {}
        self.latest: tuple[str, nodes.Node] | None = None


def changed_meanings(session: Session, item: nodes.TopLevel) -> Iterator[tuple[str, str]]:
    """Pairs of a topic and a warning. Call this before the statement runs."""
    formulas, statement, text = session.state(_Formulas), item.statement, item.span.text
    if formulas.latest:
        name, formula = formulas.latest
        formulas.typed[name], formulas.latest = (formula, session.globals.get(symbol(name))), None
    if _COMMAND.search(text):
        reader = _Reader(session, statement)
        for node in own_nodes([statement]):
            yield from reader.warnings(node)
    if _PROCEDURE.search(text) and _LITERAL.search(text):
        yield from _literals_named_like_parameters(statement)
    if isinstance(statement, nodes.Assignment) and isinstance(target := statement.targets[0], nodes.Name):
        formulas.latest = (target.name, statement.value) if len(statement.targets) == 1 else None


def _literals_named_like_parameters(statement: nodes.Node) -> Iterator[tuple[str, str]]:
    for procedure in all_nodes(statement):
        if isinstance(procedure, nodes.Procedure):
            parameters = [*procedure.parameters, *(keyword.variable for keyword in procedure.keywords)]
            names = {parameter.name for parameter in parameters} & UNIT_NAMES.keys()
            for node in all_nodes(procedure) if names else ():
                for number, unit in _literals(node):
                    # 1k is how the unit is written where k is hidden.
                    if unit in names and number != "1":
                        advice = f"write {number}*{unit} for the parameter, or {number}*{unit.upper()} for the unit"
                        yield f"literal {unit}", f"{number}{unit} holds the unit, not the parameter {unit}; {advice}"


def _literals(node: nodes.Node) -> Iterator[tuple[str, str]]:
    """The number and the unit of each literal such as 2k or 2k^2 among a product's factors."""
    if isinstance(node, nodes.Multiplicative):
        for number, factor in zip(node.operands, node.operands[1:], strict=False):
            if isinstance(unit := _base(factor), nodes.UnitLiteral):
                yield unparse(number), unit.name


def _base(node: nodes.Node) -> nodes.Node:
    return node.left if isinstance(node, nodes.Binary) and node.operator == "^" else node


def _factors(node: nodes.Node) -> list[nodes.Node]:
    if isinstance(node, nodes.Binary) and node.operator in (".", "&*"):
        return _factors(node.left) + _factors(node.right)
    if isinstance(node, nodes.Multiplicative):
        return [factor for operand in node.operands for factor in _factors(operand)]
    return _factors(node.operands[0]) if isinstance(node, nodes.Additive) and len(node.operands) == 1 else [node]


class _Reader:
    """Reads the formulas of one statement as they were typed, and evaluates none of them."""

    def __init__(self, session: Session, statement: nodes.Node) -> None:
        self.session = session
        # The statement gives these names values of its own, as it does the index of a loop or of seq.
        self.changing: set[str] = set()
        for node in own_nodes([statement]):
            self.changing.update(() if node is statement and type(node) is nodes.Assignment else assigned_names(node))
            if isinstance(node, nodes.Call) and getattr(node.function, "name", "") in ("seq", "add", "mul"):
                self.changing.update(getattr(getattr(part, "left", None), "name", "") for part in node.arguments[1:])

    def warnings(self, node: nodes.Node) -> Iterator[tuple[str, str]]:
        if isinstance(node, nodes.Binary) and node.operator == "assuming":
            yield from self._assumed_units([node.right])
        if not isinstance(node, nodes.Call) or not node.arguments or not isinstance(node.function, nodes.Name):
            return
        if symbol(command := node.function.name) in self.session.globals:
            return
        if command in ("assume", "additionally"):
            yield from self._assumed_units(node.arguments)
        elif command == "roots":
            yield from self._two_sided_polynomial(node)
        elif command in ("dsolve", "ExponentialSolutions"):
            yield from self._two_sided_equation(node, command)

    def _assumed_units(self, statements: Sequence[nodes.Node]) -> Iterator[tuple[str, str]]:
        for relation in own_nodes(statements):
            if isinstance(relation, nodes.Binary) and relation.operator in ("<", "<=", ">", ">=", "<>"):
                sides = [relation.left, relation.right]
                # x <> i makes sense, and k <> 0 does not.
                if relation.operator == "<>":
                    sides = sides[:1]
                for node in (factor for side in sides for term in self._terms(side) for factor in _factors(term)):
                    if isinstance(name := _base(node), nodes.Name) and name.name in self.session.visible_units():
                        if name.name not in self.changing:
                            advice = "use another name, or unwith(Quaternions) to free i, j and k"
                            yield f"assume {name.name}", f"{name.name} is a unit in this assumption; {advice}"

    def _two_sided_polynomial(self, call: nodes.Call) -> Iterator[tuple[str, str]]:
        if _asks_for_right_side(call):
            return
        named = [node.name for node in call.arguments[1:2] if isinstance(node, nodes.Name)]
        named = [name for name in named if name != "multiplicities"]

        def is_variable(node: nodes.Node) -> bool:
            if not isinstance(node, nodes.Name) or (named and node.name not in named):
                return False
            return isinstance(value := self._value(node), Symbol) and is_real(value) and value not in CONSTANTS

        terms = list(self._terms(call.arguments[0]))
        # Coefficients along one unit commute with each other and with the isolated zeros.
        if len(self._units(terms)) > 1 and (term := self._misplaced(terms, is_variable, on_right=True)):
            message = f"roots puts the coefficient of {unparse(term)} on the left of the variable"
            yield "roots", f"{message}; qsolve solves the equation in the order typed"

    def _two_sided_equation(self, call: nodes.Call, command: str) -> Iterator[tuple[str, str]]:
        def is_unknown(node: nodes.Node) -> bool:
            while isinstance(node, nodes.Call):
                head = node.function
                if getattr(head, "name", "") in ("diff", "D") and node.arguments:
                    node = node.arguments[0]
                elif isinstance(head, nodes.Name):
                    node = head
                else:
                    return any(getattr(part, "name", "") == "D" for part in own_nodes([head]))
                if isinstance(node, nodes.Name):
                    value = self._value(node)
                    return type(value) is Symbol and self.session.command(value) is None
            return False

        terms = list(self._terms(call.arguments[0]))
        if self._units(terms) <= {I}:
            return
        on_left, on_right = (self._misplaced(terms, is_unknown, on_right=side) for side in (False, True))
        side, term = ("right", on_right and on_left) if _asks_for_right_side(call) else ("left", on_right)
        if term:
            message = f"{command} puts the coefficient of {unparse(term)} on the {side} of the unknown"
            if on_left:
                advice = "for coefficients on both sides, give dsolve the equations of the four real components"
            else:
                advice = "ExponentialSolutions(..., side = right) keeps it on the right"
            yield "differential equation", f"{message}; {advice}"

    def _misplaced(
        self, terms: Sequence[nodes.Node], is_unknown: Callable[[nodes.Node], bool], on_right: bool
    ) -> nodes.Node | None:
        """The first term with a constant that is not real on that side of a power of the unknown."""
        for term in terms:
            factors = _factors(term)[:: 1 if on_right else -1]
            first = next((n for n, factor in enumerate(factors) if is_unknown(_base(factor))), len(factors))
            for factor in factors[first + 1 :]:
                if self._units([factor]) and not any(self._varies(part, is_unknown) for part in own_nodes([factor])):
                    return term
        return None

    def _varies(self, node: nodes.Node, is_unknown: Callable[[nodes.Node], bool]) -> bool:
        value = self._value(node)
        return is_unknown(node) or (isinstance(value, Compound) and not CONSTANTS.issuperset(value.names))

    def _terms(self, node: nodes.Node, opened: frozenset[str] = frozenset()) -> Iterator[nodes.Node]:
        """The terms of sums and equations, also of those that were typed for a name."""
        parts: Sequence[nodes.Node]
        if isinstance(node, nodes.Name) and node.name not in opened | self.changing:
            formula, value = self.session.state(_Formulas).typed.get(node.name, (node, None))
            is_current = value is not None and value is self.session.globals.get(symbol(node.name))
            parts, opened = [formula if is_current else node], opened | {node.name}
        elif isinstance(node, nodes.Additive | nodes.SetOf | nodes.ListOf):
            parts = list(nodes.children(node))
        elif isinstance(node, nodes.Binary) and node.operator == "=":
            parts = [node.left, node.right]
        elif isinstance(node, nodes.Call) and getattr(node.function, "name", "") in _REARRANGING:
            parts = node.arguments[:1]
        else:
            yield node
            return
        for part in parts:
            yield from self._terms(part, opened)

    def _value(self, node: nodes.Node) -> Value:
        """What a name or a literal unit stands for. None for any other node."""
        if isinstance(node, nodes.UnitLiteral):
            return UNIT_NAMES[node.name].unit
        if not isinstance(node, nodes.Name) or node.name in self.changing:
            return None
        if node.name == "I":
            return I
        binding = self.session.bindings.get(node.name, symbol(node.name))
        if not isinstance(binding, Symbol):
            return None
        if (value := self.session.lookup(binding)) is None:
            return binding.unit if isinstance(binding, UnitName) else binding
        return value

    def _units(self, parts: Sequence[nodes.Node]) -> set[Value]:
        values = [value for node in own_nodes(parts) if not is_real(value := self._value(node))]
        return {part for value in values for part in subterms(value) if type(part) is Unit}


def _asks_for_right_side(call: nodes.Call) -> bool:
    """Or for a side that only evaluation would tell."""
    options = [node for node in call.arguments[1:] if isinstance(node, nodes.Binary) and node.operator == "="]
    return any("side" in unparse(node.left) and "left" not in unparse(node.right) for node in options)
