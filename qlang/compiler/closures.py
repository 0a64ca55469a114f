"""Small pieces that compiled code is assembled from."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

from qlang.compiler.hot import generators, integer_forms
from qlang.compiler.hot.writer import has_generator, with_generator, with_integer_form
from qlang.runtime.scopes import Code
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.terms.nonalgebraic import Range
from qlang.terms.values import NULL, UNIT_NAMES, Float, Frame, Value, flatten

ItemsCode = Callable[[Frame], tuple[Value, ...]]

LITERAL_RULES: dict[type, Callable[[Any], Value]] = {
    nodes.Integer: lambda node: node.value,
    nodes.String: lambda node: node.value,
    nodes.Decimal: lambda node: Float(Decimal(node.text)),
    nodes.UnitLiteral: lambda node: UNIT_NAMES[node.name].unit,
}


def flat_items(codes: Sequence[Code]) -> ItemsCode:
    """Code for the tuple of the values, with any sequence among them spliced in."""
    if len(codes) == 1:
        (only,) = codes

        def one(frame: Frame) -> tuple[Value, ...]:
            value = only(frame)
            return value if type(value) is tuple else (value,)

        return one
    if len(codes) == 2:
        first, second = codes

        def two(frame: Frame) -> tuple[Value, ...]:
            a, b = first(frame), second(frame)
            return flatten((a, b)) if type(a) is tuple or type(b) is tuple else (a, b)

        return two
    return lambda frame: flatten([code(frame) for code in codes])


def constant(value: Value) -> Code:
    """Code that returns the value without evaluating it."""
    code = with_generator(lambda frame: value, generators.constant, value)
    return with_integer_form(code, integer_forms.literal, (), value) if type(value) is int else code


def located(code: Code, node: nodes.Node) -> Code:
    """The same code, except that an error without a place gets that of the node."""
    span = node.span

    def run(frame: Frame) -> Value:
        try:
            return code(frame)
        except QlangError as error:
            raise error.at(span) from None

    return with_generator(run, generators.located, code, span) if has_generator(code) else run


def built_from(build: Callable[[Iterable[Value]], Value], items: ItemsCode) -> Code:
    """Code that passes the items to `build`, such as List or Set."""
    return lambda frame: build(items(frame))


def range_of(part: Callable[[nodes.Node], Code], node: nodes.Range) -> Code:
    """Compiles a range, with `part` compiling its ends. An end that is left out is NULL."""
    low, high = (constant(NULL) if end is None else part(end) for end in (node.low, node.high))
    return lambda frame: Range(low(frame), high(frame))
