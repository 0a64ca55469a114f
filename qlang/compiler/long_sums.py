"""Long sums at the top level, such as pasted polynomials. They run once, so walking the tree beats compiling it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from qlang.compiler import operators
from qlang.compiler.closures import LITERAL_RULES
from qlang.runtime import held_products
from qlang.runtime.scopes import Code
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.terms.values import Frame, Value

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


_LEAST_TERMS = 100


def additive(compiler: Compiler, node: nodes.Additive) -> Code:
    """Compiles a sum: by `operators.additive`, unless it is long and outside every procedure and loop."""
    if len(node.operands) < _LEAST_TERMS or compiler.scope.layout is not None or compiler.loops:
        return operators.additive(compiler, node)
    if "×" in node.span.text or any(compiler.scope.find(sign, imports_only=True) for sign in "+-*/^"):
        return operators.additive(compiler, node)
    # Only the leaves are compiled: each name once, under its spelling, and any other leaf under its node.
    leaves: dict[str | nodes.Node, Code] = {}
    waiting: list[nodes.Node] = [node]
    while waiting:
        if isinstance(part := waiting.pop(), nodes.Additive | nodes.Multiplicative):
            waiting += reversed(part.operands)
        elif type(part) is nodes.Binary and part.operator == "^":
            waiting += part.right, part.left
        elif type(part) not in LITERAL_RULES and (key := part.name if type(part) is nodes.Name else part) not in leaves:
            leaves[key] = compiler.expression(part)
    return lambda frame: _evaluator(compiler, leaves, frame)(node)


def _evaluator(compiler: Compiler, leaves: dict[str | nodes.Node, Code], frame: Frame) -> Callable[[nodes.Node], Value]:
    def value(node: Any) -> Value:
        if (kind := type(node)) in LITERAL_RULES:
            return LITERAL_RULES[kind](node)
        if (leaf := leaves.get(node.name if kind is nodes.Name else node)) is not None:
            return leaf(frame)
        try:
            if kind is nodes.Binary:
                return held_products.power(compiler.session, value(node.left), value(node.right))
            values = [value(operand) for operand in node.operands]
            if kind is nodes.Additive:
                return operators.signed_sum(node.signs, values)
            if node.operators == ("*", "*"):
                return held_products.multiply(compiler.session, *values)
            return operators.chained_product(compiler.session, node.operators, values)
        except QlangError as error:
            raise error.at(node.span) from None

    return value
