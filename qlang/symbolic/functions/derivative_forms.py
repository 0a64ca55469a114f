"""The two ways to write the derivative of an unknown function: diff(f(x), x) and D(f)(x)."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.support.limits import check_size
from qlang.terms.numeric import floats
from qlang.terms.ordering import sort_key
from qlang.terms.values import CONSTANTS, Function, Indexed, Name, Value, inert, is_call, symbol

D = symbol("D")


def is_variable(value: Value) -> bool:
    """A name, but not a constant such as Pi."""
    return isinstance(value, Name) and value not in CONSTANTS


def split_operator(operator: Value) -> tuple[Value, tuple[Value, ...]]:
    """f and the positions of D[1, 2](f). Each plain D counts as the position None."""
    if type(operator) is Function and len(operator.arguments) == 1:
        head, (inner,) = operator.head, operator.arguments
        if head is D:
            return inner, (None,)
        if type(head) is Indexed and head.base is D:
            return inner, head.indices
        if is_call(head, "@@") and head.arguments[0] is D and type(count := head.arguments[1]) is int and count > 0:
            check_size("entries", count)
            return inner, (None,) * count
    return operator, ()


def derived_operator(operator: Value, positions: Sequence[Value]) -> Value:
    """D(f), (D@@n)(f) or D[1, 2](f), unevaluated. The position None stands for the only argument."""
    inner, earlier = split_operator(operator)
    every = [*earlier, *positions]
    if not every:
        return inner
    if all(position is None for position in every):
        head: Value = D if len(every) == 1 else inert("@@", D, len(every))
    else:
        head = Indexed(D, tuple(sorted([position or 1 for position in every], key=sort_key)))
    # Pending, since f evaluates to its own name even after it has become a procedure.
    return Function(head, (inner,), pending=True)


def split_diff(value: Value) -> tuple[Value, list[Value]]:
    """What nested calls of diff differentiate, and their variables, outermost first."""
    variables: list[Value] = []
    while is_call(value, "diff") and len(value.arguments) == 2:
        value, variable = value.arguments
        variables.append(variable)
    return value, variables


def nested_diff(value: Value, variables: Sequence[Value]) -> Value:
    """Unevaluated calls of diff, with the variables sorted so that equal derivatives are equal terms."""
    for variable in sorted(variables, key=sort_key):
        value = inert("diff", value, variable)
    return value


def has_plain_arguments(call: Function) -> bool:
    """Whether diff(call, x) says which argument varies."""
    names = [argument for argument in call.arguments if not floats.is_constant(argument)]
    return all(map(is_variable, names)) and len(set(names)) == len(names)


def as_operator_form(value: Value) -> Value:
    """diff(f(x), x) as D(f)(x); anything else as it is."""
    call, variables = split_diff(value)
    if not variables or type(call) is not Function or not has_plain_arguments(call):
        return value
    if not set(variables) <= set(call.arguments):
        return value
    positions = [call.arguments.index(name) + 1 if len(call.arguments) > 1 else None for name in variables]
    return Function(derived_operator(call.head, positions), call.arguments)


def as_diff_form(value: Value) -> Value:
    """D(f)(x) as diff(f(x), x); anything else as it is."""
    if type(value) is not Function or not has_plain_arguments(value):
        return value
    inner, positions = split_operator(value.head)
    places = [position or 1 for position in positions]
    if not places or not all(type(place) is int and 0 < place <= len(value.arguments) for place in places):
        return value
    variables = [value.arguments[place - 1] for place in places]
    return nested_diff(Function(inner, value.arguments), variables) if all(map(is_variable, variables)) else value
