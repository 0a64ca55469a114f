"""Infix, prefix and postfix operators."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from typing import TYPE_CHECKING

from qlang.compiler import calls, names
from qlang.compiler.closures import constant, flat_items, located
from qlang.compiler.hot import generators, integer_forms
from qlang.compiler.hot.writer import SMALL_BITS, Closure, with_generator, with_integer_form
from qlang.runtime import held_products, logic
from qlang.runtime.elementwise import map_elementwise
from qlang.runtime.registry import Builtin
from qlang.runtime.scopes import Code
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.terms import arithmetic
from qlang.terms.containers import Vector
from qlang.terms.nonalgebraic import PAIRS, pair
from qlang.terms.numbers import divide_numbers, integer_product
from qlang.terms.values import FALSE, NUMBERS, TRUE, Frame, Indexed, Value, flatten, symbol

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler
    from qlang.runtime.session import Session


Operation = Callable[[Value, Value], Value]
Condition = Callable[[Frame], bool | None]

COMPARISONS: dict[str, Operation] = {**logic.ORDERS, ">": operator.gt, ">=": operator.ge}
_ON_INTEGERS = {**COMPARISONS, "+": operator.add, "-": operator.sub, "*": integer_product}
_LONGEST_WRITTEN_CHAIN = 30
CONNECTIVES = ("and", "or", "xor", "implies")
POSTFIX_FUNCTIONS = {"!": "factorial", "!!": "doublefactorial"}
_MOD = symbol("mod")


def _rebound(compiler: Compiler, name: str, node: nodes.Node) -> Callable[..., Value] | None:
    """The procedure that `with`, `use` or `uses` put in the place of an operator, as `function(frame, *operands)`."""
    binding = compiler.scope.find(name, imports_only=True)
    if binding is None:
        return None
    function, session = names.load_binding(compiler, binding, node), compiler.session
    return lambda frame, *operands: session.call(function(frame), *flatten(operands))


def _with_forms(
    code: Code, form: Closure, part: Value, operands: Sequence[Code], general: Closure, node: nodes.Node
) -> Code:
    with_generator(code, generators.operation, form, part, operands, general, node.span)
    return with_integer_form(code, form, operands, part)


def _two_operands(name: str, left: Code, right: Code, general: Operation, node: nodes.Node) -> Code:
    quick, span = _ON_INTEGERS[name], node.span

    def run(frame: Frame) -> Value:
        a, b = left(frame), right(frame)
        try:
            return quick(a, b) if type(a) is int and type(b) is int else general(a, b)
        except QlangError as error:
            raise error.at(span) from None

    return _with_forms(run, integer_forms.chain, ("", name), (left, right), general, node)


def _chain(
    combine: Callable[[Sequence[str], Sequence[Value]], Value],
    operators: Sequence[str],
    codes: Sequence[Code],
    node: nodes.Node,
) -> Code:
    def run(frame: Frame) -> Value:
        return combine(operators, [code(frame) for code in codes])

    if "/" in operators or len(codes) > _LONGEST_WRITTEN_CHAIN:
        return located(run, node)
    _with_forms(run, integer_forms.chain, operators, codes, lambda *values: combine(operators, values), node)
    return with_integer_form(located(run, node), integer_forms.chain, codes, operators)


def signed_sum(signs: Sequence[str], values: Sequence[Value]) -> Value:
    """The sum of the values, each with its sign "+" or "-"."""
    terms = [value if sign == "+" else arithmetic.negate(value) for sign, value in zip(signs, values, strict=True)]
    return terms[0] if len(terms) == 1 else arithmetic.add_all(terms)


def chained_product(session: Session, operators: Sequence[str], values: Sequence[Value], quoted: bool = False) -> Value:
    """The product from left to right. The operator "/" multiplies by the inverse on the right."""
    if NUMBERS.issuperset(map(type, values)):
        result = values[0]
        for symbol_, value in zip(operators[1:], values[1:], strict=True):
            result = arithmetic.multiply(result, value) if symbol_ == "*" else arithmetic.divide(result, value)
        return result
    pairs = zip(operators, values, strict=True)
    factors = [value if symbol_ == "*" else held_products.power(session, value, -1, quoted) for symbol_, value in pairs]
    return held_products.multiply_all(session, factors, quoted)


def _quotient(session: Session, a: Value, b: Value) -> Value:
    if type(a) in NUMBERS and type(b) in NUMBERS:
        return divide_numbers(a, b)
    return chained_product(session, "*/", (a, b))


def _rebound_chain(
    compiler: Compiler, node: nodes.Node, symbols: Sequence[str], codes: Sequence[Code], both: str
) -> Code | None:
    """An overloaded `-` or `/` takes one operand: a - b is a + (-b), and a/b is a * (1/b)."""
    join, invert = (_rebound(compiler, name, node) for name in both)
    if join is None and invert is None:
        return None
    plain_join = arithmetic.add if both == "+-" else arithmetic.multiply
    plain_invert = arithmetic.negate if both == "+-" else lambda value: arithmetic.power(value, -1)

    def run(frame: Frame) -> Value:
        values = [code(frame) for code in codes]
        for position, name in enumerate(symbols):
            if name == both[1]:
                values[position] = invert(frame, values[position]) if invert else plain_invert(values[position])
        return reduce(lambda a, b: join(frame, a, b) if join else plain_join(a, b), values)

    return located(run, node)


def additive(compiler: Compiler, node: nodes.Additive) -> Code:
    """Compiles a chain of `+` and `-`."""
    signs, codes = node.signs, [compiler.expression(operand) for operand in node.operands]
    if signs == ("-",) and isinstance(node.operands[0], nodes.Integer):
        return constant(-node.operands[0].value)
    if (rebound := _rebound_chain(compiler, node, signs, codes, "+-")) is not None:
        return rebound
    if signs == ("+", "+"):
        return _two_operands("+", codes[0], codes[1], arithmetic.add, node)
    if signs == ("+", "-"):
        return _two_operands("-", codes[0], codes[1], arithmetic.subtract, node)
    return _chain(signed_sum, signs, codes, node)


def multiplicative(compiler: Compiler, node: nodes.Multiplicative) -> Code:
    """Compiles a chain of `*` and `/`, keeping the order of the factors."""
    session = compiler.session
    operators, codes = node.operators, [compiler.expression(operand) for operand in node.operands]
    if (rebound := _rebound_chain(compiler, node, operators, codes, "*/")) is not None:
        return rebound
    if not node.span.source.text.isascii() and "×" in node.span.text:
        return _chain(partial(_product_with_cross, session), operators, codes, node)
    if operators == ("*", "*"):
        return _two_operands("*", codes[0], codes[1], partial(held_products.multiply, session), node)
    if operators == ("*", "/"):
        dividend, divisor = codes
        return located(lambda frame: _quotient(session, dividend(frame), divisor(frame)), node)
    return _chain(partial(chained_product, session), operators, codes, node)


def _product_with_cross(session: Session, operators: Sequence[str], values: Sequence[Value]) -> Value:
    if sum(isinstance(value, Vector) for value in values) > 1:
        raise QlangError("× between Vectors is ambiguous", hint="write CrossProduct(u, v), or u . v")
    return chained_product(session, operators, values)


def _small_power(session: Session, base: Code, exponent: int, node: nodes.Node) -> Code:
    def power(value: Value) -> Value:
        try:
            return held_products.power(session, value, exponent)
        except QlangError as error:
            raise error.at(node.span) from None

    def run(frame: Frame) -> Value:
        value = base(frame)
        return value**exponent if type(value) is int and value.bit_length() < SMALL_BITS else power(value)

    return _with_forms(run, integer_forms.power, exponent, (base,), power, node)


def binary(compiler: Compiler, node: nodes.Binary) -> Code:
    """Compiles any other infix operator. A relation stays undecided; `condition` decides one."""
    name, session = node.operator, compiler.session
    if name == "||":
        joined = names.concatenation(compiler, node)
        return lambda frame: session.evaluate(joined(frame))
    if name == "assuming":
        sides = tuple(nodes.ListOf(side.span, (side,)) for side in (node.left, node.right))
        return calls.call(compiler, nodes.Call(node.span, nodes.GlobalName(node.span, name), sides))
    if name.startswith("&"):
        return calls.call(compiler, nodes.Call(node.span, nodes.Name(node.span, name), (node.left, node.right)))
    if name == "$" and isinstance(node.right, nodes.Binary):
        compiler = calls.hiding_units(compiler, calls.index_variables([node.right]), counts=False)
    left, right = compiler.expression(node.left), compiler.expression(node.right)
    if name != "mod" and (rebound := _rebound(compiler, name, node)) is not None:
        return located(lambda frame: rebound(frame, left(frame), right(frame)), node)
    if name in PAIRS or name in COMPARISONS:
        return lambda frame: pair(name, left(frame), right(frame))
    if name in CONNECTIVES:
        return located(_connective(compiler, name, left, right), node)
    if name == "^" and isinstance(node.right, nodes.Integer) and node.right.value < 100:
        return _small_power(session, left, node.right.value, node)
    if name in ("^", "."):
        operation = partial(held_products.power if name == "^" else held_products.dot, session)
        return located(lambda frame: operation(left(frame), right(frame)), node)
    if name == "mod":
        return _modulo(compiler, node, left, right)
    if name == "$":
        return located(lambda frame: session.call_named(name, left(frame), right(frame)), node)
    operands, function = flat_items([left, right]), symbol(name)
    return located(lambda frame: session.call(function, *operands(frame)), node)


def _modulo(compiler: Compiler, node: nodes.Binary, left: Code, right: Code) -> Code:
    session, variables, span = compiler.session, compiler.session.globals, node.span

    def general(a: Value, modulus: Value) -> Value:
        return session.call(session.evaluate(_MOD), *flatten((a, modulus)))

    def reduce_value(frame: Frame) -> Value:
        a, modulus = left(frame), right(frame)
        if type(a) is int and type(modulus) is int and modulus > 0 and _MOD not in variables:
            return a % modulus
        try:
            return general(a, modulus)
        except QlangError as error:
            raise error.at(span) from None

    _with_forms(reduce_value, integer_forms.residue, session, (left, right), general, node)
    if not isinstance(node.left, nodes.Call):
        return reduce_value
    function, parts = compiler.expression(node.left.function), node.left.arguments
    arguments = cache(lambda: compiler.items(parts))

    def reduce_call(frame: Frame) -> Value:
        """A command that has a `modulus` computes in that field; reducing its usual result would be wrong."""
        name = function(frame)
        callee = session.resolve(name.base if type(name) is Indexed else name)
        if isinstance(callee, Builtin) and callee.signature.takes_modulus:
            return callee.call(session, arguments()(frame), name, right(frame))
        return reduce_value(frame)

    is_name = isinstance(node.left.function, nodes.Name | nodes.GlobalName | nodes.Member | nodes.Index)
    return located(reduce_call, node) if is_name else reduce_value


def _connective(compiler: Compiler, name: str, left: Code, right: Code) -> Code:
    session = compiler.session
    settles = {"and": FALSE, "or": TRUE, "implies": FALSE}.get(name)

    def run(frame: Frame) -> Value:
        a = logic.evalb(session, left(frame))
        if a is settles:
            return TRUE if name == "implies" else a
        return logic.connect(name, a, logic.evalb(session, right(frame)))

    return run


def unary(compiler: Compiler, node: nodes.Unary) -> Code:
    """Compiles `not`, prefix `$`, a prefix neutral operator, `!` or `!!`."""
    name, session = node.operator, compiler.session
    if name.startswith("&"):
        arguments = node.operand.items if isinstance(node.operand, nodes.Sequence) else (node.operand,)
        return calls.call(compiler, nodes.Call(node.span, nodes.Name(node.span, name), arguments))
    operand = compiler.expression(node.operand)
    if (rebound := _rebound(compiler, name, node)) is not None:
        return located(lambda frame: rebound(frame, operand(frame)), node)
    if name == "not":
        return located(lambda frame: logic.negation(logic.evalb(session, operand(frame))), node)
    operands, function = flat_items([operand]), symbol(POSTFIX_FUNCTIONS.get(name, name))
    return located(lambda frame: session.call(function, *operands(frame)), node)


def elementwise(compiler: Compiler, node: nodes.Elementwise) -> Code:
    """Compiles an operator with a tilde, such as `a +~ b`."""
    name, session = POSTFIX_FUNCTIONS.get(node.operator, node.operator), compiler.session
    binding = compiler.scope.find(name, imports_only=not name.startswith("&")) or symbol(name)
    head = names.load_binding(compiler, binding, node)
    operands = [compiler.expression(operand) for operand in node.operands]
    return located(lambda frame: map_elementwise(session, head(frame), [operand(frame) for operand in operands]), node)


def elementwise_function(compiler: Compiler, node: nodes.ElementwiseFunction) -> Code:
    """Compiles `f~`, whose value is the indexed name `~`[f]."""
    function = compiler.expression(node.function)
    return lambda frame: Indexed(symbol("~"), (function(frame),))


def condition(compiler: Compiler, node: nodes.Node) -> Condition:
    """True, False, or None for FAIL. What cannot be decided is an error."""
    session = compiler.session
    if isinstance(node, nodes.Binary) and not compiler.scope.find(node.operator, imports_only=True):
        name = node.operator
        if name in COMPARISONS:
            left, right = compiler.expression(node.left), compiler.expression(node.right)

            return _two_operands(name, left, right, lambda a, b: logic.truth(session, pair(name, a, b)), node)
        if name in ("and", "or"):
            return _junction(condition(compiler, node.left), condition(compiler, node.right), settles=name == "or")
    value, span = compiler.expression(node), node.span

    def decide(result: Value) -> bool | None:
        if result is TRUE or result is FALSE:
            return result is TRUE
        try:
            return logic.truth(session, result)
        except QlangError as error:
            raise error.at(span) from None

    return with_generator(lambda frame: decide(value(frame)), generators.truth, value, decide)


def _junction(left: Condition, right: Condition, settles: bool) -> Condition:
    def test(frame: Frame) -> bool | None:
        if (a := left(frame)) is settles or (b := right(frame)) is settles:
            return settles
        return None if a is None else b

    return with_generator(test, generators.junction, left, right, settles)
