"""The common form of stored and computed results: an immutable term that belongs to no session.

Containers, procedures and statements become calls of private names, which no worksheet can write.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache

from qlang.display.linear import nested_lists
from qlang.display.messages import format_message
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.containers import Bounds, all_indices, entry_count, sizes_of
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, List, Range, Set
from qlang.terms.values import TRUE, Function, Indexed, Symbol, Value, flatten, is_call, sequence, symbol

_HIGHEST_DERIVATIVE = 1000


class NotComparableError(Exception):
    """A result has no common form. The message says why."""


def reason_for(error: Exception) -> str:
    """The error's message with its values filled in, as the reason why a result cannot be compared."""
    return format_message(None, error.message, error.values) if isinstance(error, QlangError) else str(error)


@cache
def marker(name: str) -> Symbol:
    return Symbol(name)


def form(kind: str, *parts: Value) -> Function:
    """A call of the private name `kind`. Sequences among the parts are spliced in; `single` prevents that."""
    return Function(marker(kind), flatten(parts))


def is_form(value: Value) -> bool:
    """Whether the value came from `form`."""
    return type(value) is Function and value.head is not symbol(value.name) and value.head is marker(value.name)


def grid(kind: str, bounds: Bounds, entries: Sequence[Value]) -> Function:
    """A Matrix, Vector[row], Vector[column], Array or array. The last index runs fastest."""
    ranges = [Range(*bound) for bound in bounds] if any(low != 1 for low, _ in bounds) or not entries else []
    return form(kind, *ranges, nested_lists([single(entry) for entry in entries], sizes_of(bounds)))


def table(entries: Mapping[tuple[Value, ...], Value], bounds: Bounds | None) -> Function:
    """The form of a table or, with bounds, of an array, whose missing entries are `?[index]`."""
    if bounds is None:
        return form("table", Set(Equation(sequence(key), entry) for key, entry in entries.items()))
    entry_count(bounds)
    return grid("array", bounds, [entries.get(index, Indexed(symbol("?"), index)) for index in all_indices(bounds)])


def single(value: Value) -> Value:
    """The value as one operand: a sequence is wrapped in a form."""
    return form("sequence", *value) if type(value) is tuple else value


def block(statements: Sequence[Value]) -> Value:
    """The form of a list of statements. One statement stands for itself."""
    if len(statements) < 2:
        return single(sequence(statements))
    return form("statements", *map(single, statements))


def procedure(parameters: Sequence[Value], options: Sequence[Value], body: Value) -> Function:
    """The form of a procedure. An arrow and a `proc` with the same body have the same form."""
    kept = [option for option in options if option not in (symbol("operator"), symbol("arrow"))]
    return form("proc", List(parameters), *([Set(kept)] if kept else []), body)


def call(head: Value, arguments: tuple[Value, ...]) -> Value:
    """An unevaluated call, with one spelling where Maple has several."""
    name = head.name if isinstance(head, Symbol) else ""
    if name == "sqrt" and len(arguments) == 1 and is_scalar(arguments[0]):
        return arithmetic.power(arguments[0], arithmetic.HALF)
    # Recent versions store the body of a 2-D arrow with its operators as calls.
    if all(map(is_scalar, arguments)):
        if name in ("+", "*") and len(arguments) > 1:
            return arithmetic.add_all(arguments) if name == "+" else arithmetic.multiply_all(arguments)
        if name in ("-", "/") and len(arguments) == 1:
            return arithmetic.negate(arguments[0]) if name == "-" else arithmetic.power(arguments[0], -1)
    if name == "log":
        head = symbol("ln")
    if name in ("diff", "Diff") and len(arguments) > 1:
        result, variables = arguments[0], flatten([_repeated(argument) for argument in arguments[1:]])
        while is_call(result, name) and len(result.arguments) == 2:
            result, variables = result.arguments[0], (*variables, result.arguments[1])
        # Maple takes partial derivatives to commute.
        for variable in sorted(variables, key=repr):
            result = Function(head, (result, variable))
        return result
    if name == "piecewise" and len(arguments) % 2 == 0:
        arguments = (*arguments[:-2], arguments[-1]) if arguments[-2:-1] == (TRUE,) else (*arguments, 0)
    return Function(head, arguments)


def _repeated(variable: Value) -> Value:
    if is_call(variable, "$") and type(count := variable.arguments[-1]) is int and 0 < count <= _HIGHEST_DERIVATIVE:
        return variable.arguments[:-1] * count
    return variable
