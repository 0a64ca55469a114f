"""Computed values, and source text, in the common form. Nothing is evaluated."""

from __future__ import annotations

from collections.abc import Iterable

from qlang.compiler.closures import LITERAL_RULES
from qlang.runtime.indexing import table_entry
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command
from qlang.syntax import nodes
from qlang.terms import arithmetic
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.containers import Matrix, RTable, Table, Vector, all_indices
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import PAIRS, List, Logical, Range, Set, Typed, pair
from qlang.terms.values import (
    LITERALS,
    NULL,
    TRUE,
    Compound,
    Function,
    I,
    Indexed,
    Quoted,
    Symbol,
    Unit,
    Value,
    flatten,
    inert,
    items_of,
    sequence,
    symbol,
)
from qlang.worksheets.checking import forms
from qlang.worksheets.checking.forms import NotComparableError, form


def snapshot(value: Value) -> Value:
    """The value as it is now. Later changes to a Matrix or a table do not reach it."""
    return _Snapshot().of(value)


def written_value(node: nodes.Node) -> Value:
    """The common form of an expression as it is written, with automatic simplification only."""
    return _Syntax(_Snapshot(), None).value(node)


class _Snapshot:
    def __init__(self) -> None:
        self.open: set[int] = set()

    def of(self, value: Value) -> Value:
        if type(value) in LITERALS or type(value) is Unit:
            return value
        if type(value) is tuple:
            return sequence(map(self.of, value))
        if isinstance(value, Symbol | Command):
            return symbol(value.name.rpartition(":-")[2] + "~" * isinstance(value, AssumedName))
        if isinstance(value, Series):
            remainder = 0 if value.order is None else inert("O", value.power(value.order))
            return self.of(arithmetic.add(value.polynomial(), remainder))
        if type(value) is Function:
            return forms.call(self.of(value.head), items_of(self.of(value.arguments)))
        if isinstance(value, Compound):
            parts = {part: self.of(part) for part in value.children()}
            if all(old == new for old, new in parts.items()):
                return value
            spellings = [name.name + "~" * isinstance(name, AssumedName) for name in value.names]
            if is_scalar(value) and not isinstance(value, Indexed) and len(set(spellings)) < len(spellings):
                raise NotComparableError("the result has different names of one spelling")
            return map_parts(value, self.of)
        if id(value) in self.open:
            raise NotComparableError("the result contains itself")
        self.open.add(id(value))
        try:
            return self._mutable(value)
        finally:
            self.open.remove(id(value))

    def _mutable(self, value: Value) -> Value:
        if isinstance(value, RTable):
            kind = "Matrix" if isinstance(value, Matrix) else "Array"
            if isinstance(value, Vector):
                kind = "Vector[row]" if value.is_row else "Vector[column]"
            return forms.grid(kind, value.bounds, [self.of(entry) for entry in value.data])
        if isinstance(value, Table):
            keys = value.entries if value.bounds is None else all_indices(value.bounds)
            found = ((key, table_entry(value, key)) for key in keys)
            return forms.table({items_of(self.of(k)): self.of(e) for k, e in found if e is not None}, value.bounds)
        if getattr(value, "is_arrow", False):
            parameters = [Typed(p, value.types[n]) if n in value.types else p for n, p in enumerate(value.parameters)]
            return forms.procedure([self.of(p) for p in parameters], [], forms.single(self.of(value.body)))
        if isinstance(value, Procedure):
            return _Syntax(self, value).value(value.template.definition)
        raise NotComparableError(f"a result of the kind {type(value).__name__}")


class _Syntax:
    """Gives code the automatic simplification that Maple gives a procedure's body."""

    def __init__(self, values: _Snapshot, procedure: Procedure | None) -> None:
        self.values = values
        self.procedure = procedure

    def all(self, items: Iterable[nodes.Node]) -> tuple[Value, ...]:
        return flatten(map(self.value, items))

    def value(self, node: nodes.Node | None, default: Value = NULL) -> Value:
        match node:
            case None:
                return default
            case nodes.Integer() | nodes.String() | nodes.Decimal():
                return LITERAL_RULES[type(node)](node)
            case nodes.Embedded():
                return self.values.of(node.value)
            case nodes.Name() | nodes.GlobalName() | nodes.Member():
                return self._name(node)
            case nodes.Ditto():
                return symbol("%" * node.depth)
            case nodes.Sequence():
                return sequence(self.all(node.items))
            case nodes.ListOf():
                return List(self.all(node.items))
            case nodes.SetOf():
                return Set(self.all(node.items))
            case nodes.Quote():
                return Quoted(self.value(node.body))
            case nodes.Call():
                return forms.call(self.value(node.function), self.all(node.arguments))
            case nodes.Index():
                return Indexed(self.value(node.base), self.all(node.indices))
            case nodes.Angle():
                inner, outer = ("<|>", "<,>") if node.separator == ";" else ("<,>", "<|>")
                if node.separator == ",":
                    return inert("<,>", *self.all(node.groups[0]))
                groups = [self.all(group) for group in node.groups]
                return inert(outer, *[group if len(group) == 1 else inert(inner, *group) for group in groups])
            case nodes.Additive():
                signed = zip(node.signs, map(self.value, node.operands), strict=True)
                return arithmetic.add_all([arithmetic.negate(term) if sign == "-" else term for sign, term in signed])
            case nodes.Multiplicative():
                factors = zip(node.operators, map(self.value, node.operands), strict=True)
                return arithmetic.multiply_all([arithmetic.power(f, -1) if sign == "/" else f for sign, f in factors])
            case nodes.Binary():
                return _infix(node.operator, self.value(node.left), self.value(node.right))
            case nodes.Unary(operator="not"):
                return Logical("not", (self.value(node.operand),))
            case nodes.Unary():
                return inert("factorial" if node.operator == "!" else node.operator, self.value(node.operand))
            case nodes.Range():
                return Range(self.value(node.low), self.value(node.high))
        return self._statement(node)

    def _name(self, node: nodes.Name | nodes.GlobalName | nodes.Member) -> Value:
        if self.procedure is not None and (value := self.procedure.value_written_for(node)) is not None:
            return self.values.of(value)
        return I if node.name == "I" else symbol(node.name)

    def _block(self, body: nodes.Block) -> Value:
        statements = []
        for node in body:
            if isinstance(node, nodes.Declaration):
                assigned = [variable for variable in node.variables if variable.value is not None]
                statements += [form("assign", symbol(v.name), self.value(v.value)) for v in assigned]
            else:
                statements.append(self.value(node))
        return forms.block(statements)

    def _parameter(self, variable: nodes.Variable) -> Value:
        name = symbol(variable.name)
        declared = name if variable.type is None else Typed(name, self.value(variable.type))
        return declared if variable.value is None else form("assign", declared, self.value(variable.value))

    def _statement(self, node: nodes.Node) -> Value:
        match node:
            case nodes.Procedure(keywords=(), uses=()):
                parameters = [*map(self._parameter, node.parameters), *[symbol(" $")] * node.closed]
                return forms.procedure(parameters, self.all(node.options), self._block(node.body))
            case nodes.Assignment():
                return form("assign", forms.single(sequence(self.all(node.targets))), self.value(node.value))
            case nodes.If():
                parts = [part for b in node.branches for part in (self.value(b.condition), self._block(b.body))]
                return form("if", *parts, NULL if node.otherwise is None else self._block(node.otherwise))
            case nodes.Loop(until_condition=None):
                counting = (self.value(node.start, 1), self.value(node.step, 1), self.value(node.stop))
                values = counting if node.container is None else (self.value(node.container),)
                head = (sequence(self.all(node.variables)), *values, self.value(node.while_condition, TRUE))
                return form("for", *map(forms.single, head), self._block(node.body))
            case nodes.Return():
                return form("return", self.value(node.value))
            case nodes.Read():
                return form("read", self.value(node.file))
            case nodes.Jump(keyword="break", loop=1, condition=None):
                return form("break")
        raise NotComparableError(f"a procedure with a part of the kind {type(node).__name__}")


def _infix(operator: str, left: Value, right: Value) -> Value:
    if operator == "^":
        return arithmetic.power(left, right)
    if operator in PAIRS or operator in (">", ">="):
        return pair(operator, left, right)
    if operator in ("and", "or", "xor", "implies"):
        return Logical(operator, (left, right))
    return inert(operator, left, right)
