"""Compiles the syntax tree to closures over a frame. Names are resolved here, once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qlang.compiler import calls, definitions, long_sums, names, operators, quotes, statements
from qlang.compiler.closures import LITERAL_RULES, ItemsCode, built_from, constant, flat_items, located, range_of
from qlang.runtime.scopes import Binding, Code, Scope, Slot, global_binding
from qlang.syntax import nodes
from qlang.terms.arithmetic import matrices
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


@dataclass(eq=False, repr=False)
class Compiler:
    """What is known at one place in the source.

    `loops` are the loops around it. `echo` is how many more levels of nested statements show their results.
    """

    session: Session
    scope: Scope
    loops: tuple[nodes.Loop, ...] = ()
    echo: int = -1
    # Finds the list that statements record their results in, if anything reads it.
    dittos: Code | None = None

    def but(self, **changes: Any) -> Compiler:
        return Compiler(**(vars(self) | changes))

    def resolve(self, node: nodes.Name | nodes.GlobalName) -> Binding:
        binding = self.scope.resolve(node.name) if isinstance(node, nodes.Name) else global_binding(node.name)
        layout = self.scope.layout
        while layout is not None and not (isinstance(binding, Slot) and binding.layout is layout):
            layout.free_names[node] = binding
            layout = layout.parent
        return binding

    def expression(self, node: nodes.Node) -> Code:
        compiler = self if self.echo < 0 else self.but(echo=-1)
        return _RULES.get(type(node), statements.statement)(compiler, node)

    def quoted(self, node: nodes.Node) -> Code:
        return quotes.quoted(self, node)

    def items(self, parts: Sequence[nodes.Node]) -> ItemsCode:
        return flat_items([self.expression(part) for part in parts])


def _angle(compiler: Compiler, node: nodes.Angle) -> Code:
    groups = [compiler.items(group) for group in node.groups]
    return located(lambda frame: matrices.angle_brackets(node.separator, [group(frame) for group in groups]), node)


def _embedded(compiler: Compiler, node: nodes.Embedded) -> Code:
    return lambda frame: compiler.session.evaluate(node.value)


_RULES: dict[type, Callable[[Compiler, Any], Code]] = {
    **dict.fromkeys(LITERAL_RULES, lambda compiler, node: constant(LITERAL_RULES[type(node)](node))),
    nodes.Embedded: _embedded,
    nodes.Sequence: lambda compiler, node: built_from(sequence, compiler.items(node.items)),
    nodes.ListOf: lambda compiler, node: built_from(List, compiler.items(node.items)),
    nodes.SetOf: lambda compiler, node: built_from(Set, compiler.items(node.items)),
    nodes.Range: lambda compiler, node: range_of(compiler.expression, node),
    nodes.Angle: _angle,
    nodes.Quote: lambda compiler, node: located(quotes.quotation(compiler, node), node),
    nodes.Name: names.load,
    nodes.GlobalName: names.load,
    nodes.Member: names.member,
    nodes.Ditto: names.ditto,
    nodes.Call: calls.call,
    nodes.Index: calls.index,
    nodes.Additive: long_sums.additive,
    nodes.Multiplicative: operators.multiplicative,
    nodes.Binary: operators.binary,
    nodes.Unary: operators.unary,
    nodes.Elementwise: operators.elementwise,
    nodes.ElementwiseFunction: operators.elementwise_function,
    nodes.Procedure: definitions.procedure,
    nodes.Module: definitions.module,
}
