"""Arguments that should be integers, but may still be unknown."""

from __future__ import annotations

from qlang.support.errors import QlangError
from qlang.symbolic.inspection import is_unknown
from qlang.terms.values import Function, Indexed, Value, symbol


def are_integers(*values: Value) -> bool:
    """False if some are unknown, so that the call must wait. A value that can never be an integer is an error."""
    known = True
    for value in values:
        if type(value) is not int:
            if not is_unknown(value):
                raise QlangError("invalid input: expected an integer, but received %1", value)
            known = False
    return known


def waiting_call(package: str, name: str, *arguments: Value) -> Value:
    """An unevaluated call that finds its package again when its arguments have values."""
    return Function(Indexed(symbol(package), (symbol(name),)), arguments)


def require_nonnegative(value: int) -> None:
    """For an argument that is known to be an integer only after `are_integers`."""
    if value < 0:
        raise QlangError("invalid input: expected a non-negative integer, but received %1", value)


def require_positive(value: int) -> None:
    """Like `require_nonnegative`, but 0 is refused too."""
    if value < 1:
        raise QlangError("invalid input: expected a positive integer, but received %1", value)
