"""Expressions inside quotes: simplified, with their parameters filled in, but not evaluated."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from qlang.compiler import calls, names, operators
from qlang.compiler.closures import ItemsCode, built_from, constant, flat_items, range_of
from qlang.runtime import held_products
from qlang.runtime.scopes import Code
from qlang.syntax import nodes
from qlang.terms import arithmetic
from qlang.terms.arithmetic.real_domains import presume_real
from qlang.terms.nonalgebraic import PAIRS, List, Logical, Set, pair
from qlang.terms.traversal import subterms
from qlang.terms.values import Frame, Function, Indexed, Quoted, Value, has_j_or_k, items_of, sequence, symbol

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


# How every file that `save` writes begins.
SAVED_HEADING = "# Saved by qlang"
_COLLECTIONS = {nodes.Sequence: sequence, nodes.ListOf: List, nodes.SetOf: Set}


def quoted(compiler: Compiler, node: nodes.Node) -> Code:
    """Compiles what stands inside quotes. Its calls are left pending, for the next evaluation."""

    def items(parts: Sequence[nodes.Node]) -> ItemsCode:
        return flat_items([quoted(compiler, part) for part in parts])

    match node:
        case nodes.Name() | nodes.GlobalName() | nodes.Member() | nodes.Embedded():
            return names.as_name(compiler, node)
        case nodes.Sequence() | nodes.ListOf() | nodes.SetOf():
            return built_from(_COLLECTIONS[type(node)], items(node.items))
        case nodes.Quote():
            body = quoted(compiler, node.body)
            return lambda frame: Quoted(body(frame))
        case nodes.Range():
            return range_of(compiler.quoted, node)
        case nodes.Call():
            return _pending(quoted(compiler, node.function), flat_items(calls.quoted_arguments(compiler, node)))
        case nodes.Index():
            if (aliased := names.indexed_alias(compiler, node)) is not None:
                return aliased
            base, indices = quoted(compiler, node.base), items(node.indices)
            if names.call_variable(compiler, node.base) and getattr(node.base, "name", "") != "procname":
                return compiler.expression(node)
            return lambda frame: Indexed(getattr(name := base(frame), "plain", name), indices(frame))
        case nodes.Additive():
            codes = [quoted(compiler, operand) for operand in node.operands]
            return lambda frame: operators.signed_sum(node.signs, [code(frame) for code in codes])
        case nodes.Multiplicative():
            codes = [quoted(compiler, operand) for operand in node.operands]
            multiply = (
                _saved_product
                if _is_saved(compiler, node)
                else partial(operators.chained_product, compiler.session, quoted=True)
            )
            return lambda frame: multiply(node.operators, [code(frame) for code in codes])
        case nodes.Binary():
            return _binary(compiler, node)
        case nodes.Unary(operator="not"):
            return built_from(lambda operands: Logical("not", tuple(operands)), items([node.operand]))
        case nodes.Unary():
            name = operators.POSTFIX_FUNCTIONS.get(node.operator, node.operator)
            return _pending(constant(symbol(name)), items([node.operand]))
        case nodes.Elementwise():
            return _pending(constant(Indexed(symbol("~"), (symbol(node.operator),))), items(node.operands))
        case nodes.Angle(separator=",", groups=[group]):
            return _pending(constant(symbol("<,>")), items(group))
    return compiler.expression(node)


def _is_saved(compiler: Compiler, node: nodes.Node) -> bool:
    """In a saved file, quotes hold a value that was multiplied out already, whatever its names stand for by now."""
    return compiler.scope.layout is None and node.span.source.text.startswith(SAVED_HEADING)


def _saved_product(signs: Sequence[str], values: Sequence[Value]) -> Value:
    pairs = zip(signs, values, strict=True)
    return arithmetic.multiply_all([value if sign == "*" else arithmetic.power(value, -1) for sign, value in pairs])


def _pending(head: Code, arguments: ItemsCode) -> Code:
    return lambda frame: Function(head(frame), arguments(frame), pending=True)


def _binary(compiler: Compiler, node: nodes.Binary) -> Code:
    name = node.operator
    left, right = quoted(compiler, node.left), quoted(compiler, node.right)
    if name in PAIRS or name in operators.COMPARISONS:
        return lambda frame: pair(name, left(frame), right(frame))
    if name in operators.CONNECTIVES:
        return lambda frame: Logical(name, (left(frame), right(frame)))
    if name == "^":
        power = (
            arithmetic.power
            if _is_saved(compiler, node)
            else partial(held_products.power, compiler.session, quoted=True)
        )
        return lambda frame: power(left(frame), right(frame))
    if name == "assuming":
        return _pending(
            constant(symbol(name)), lambda frame: tuple(List(items_of(side(frame))) for side in (left, right))
        )
    head = quoted(compiler, nodes.Name(node.span, name)) if name.startswith("&") else constant(symbol(name))
    return _pending(head, flat_items([left, right]))


def quotation(compiler: Compiler, node: nodes.Quote) -> Code:
    """A saved file does not say which roots of names were taken as real beside j, so all of them may have been."""
    body = quoted(compiler, node.body)

    def saved(frame: Frame) -> Value:
        for part in subterms(value := body(frame)):
            if has_j_or_k(part):
                presume_real(part)
        return value

    return saved if _is_saved(compiler, node) else body
