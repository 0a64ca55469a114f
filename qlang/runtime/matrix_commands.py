"""Registering LinearAlgebra commands, with the options that they all share."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qlang.runtime.callables import Arguments
from qlang.runtime.options import listed
from qlang.runtime.registry import Builtin, Implementation, builtin, register, split_name
from qlang.runtime.session import Session
from qlang.runtime.signatures import QuaternionUse
from qlang.support.errors import QlangError
from qlang.terms.containers import Matrix, RTable, Vector
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import FALSE, TRUE, Value, names_of, symbol

_INPLACE, _OUTPUT_OPTIONS = symbol("inplace"), symbol("outputoptions")
_CONSTRUCTOR_OPTIONS = tuple(map(symbol, ("datatype", "shape", "storage", "order", "readonly", "attributes")))


class _LinearCommand(Builtin):
    """Takes constructor options, bare or in `outputoptions`, and `inplace` if the result can replace an argument."""

    target: int | None = None
    evaluates = True

    def call(self, session: Session, arguments: Arguments, called_as: Value, modulus: Value = None) -> Value:
        rest: list[Value] = []
        options: list[Value] = []
        inplace = False
        for argument in arguments:
            key, value = (argument.left, argument.right) if type(argument) is Equation else (argument, TRUE)
            if key is _INPLACE and (value is FALSE or (value is TRUE and self.target is not None)):
                inplace = value is TRUE
            elif key is _OUTPUT_OPTIONS:
                options += listed(value)
            elif key is not argument and key in _CONSTRUCTOR_OPTIONS:
                options.append(argument)
            else:
                rest.append(argument)
        given = [_current(session, argument) for argument in rest] if self.evaluates else rest
        result = super().call(session, tuple(given), called_as, modulus)
        if options:
            if not isinstance(result, Matrix | Vector):
                raise QlangError("the option %1 needs a result that is one Matrix or Vector", options[0]).inside(
                    called_as
                )
            result = session.call_named(type(result).__name__, result, *options)
        if inplace:
            tables = [argument for argument in rest if isinstance(argument, RTable)]
            return _overwritten(tables[self.target or 0], result, called_as)
        return result


def _current(session: Session, argument: Value) -> Value:
    """With its entries evaluated again, because a name in one may have been assigned since it was stored."""
    if isinstance(argument, RTable) and names_of(tuple(argument.data)):
        return argument.map(session.evaluate)
    return argument


def _overwritten(table: RTable, result: Value, called_as: Value) -> RTable:
    if table.readonly or not isinstance(result, RTable) or table.sizes != result.sizes:
        raise QlangError(f"the result cannot replace this {table.describe()}").inside(called_as)
    table.data[:] = list(map(table.convert, result.data)) if table.convert else result.data
    table.shape = None
    return table


def command(
    usage: str,
    examples: Mapping[str, str],
    *,
    also: str = "",
    everywhere: bool = False,
    student: bool = False,
    inplace: int | None = None,
    evaluates: bool = True,
    quaternions: QuaternionUse | None = None,
) -> Callable[[Implementation], Implementation]:
    """Like `builtin`, for a member of LinearAlgebra.

    A command that is `everywhere` needs no `with`. `student` says that Student:-LinearAlgebra has it with the same
    meaning. `inplace` is the position, among the Matrices and Vectors passed, of the one that the option overwrites.
    `evaluates = False` skips evaluating the entries first, for a command that only moves them about.
    """
    names = [split_name(usage)[1], *also.split()]
    prefixes = ["LinearAlgebra:-", *[""] * everywhere, *["Student:-LinearAlgebra:-"] * student]
    others = [prefix + name for prefix in prefixes for name in names][1:]
    loading = "" if everywhere else "with(LinearAlgebra): "
    runnable = {loading + code: shown for code, shown in examples.items()}

    def decorate(function: Implementation) -> Implementation:
        entry = _LinearCommand(function, prefixes[0] + usage, runnable, not everywhere, quaternions)
        entry.target, entry.evaluates = inplace, evaluates
        register(entry, " ".join(others))
        return function

    return decorate


def own_command(
    usage: str, examples: Mapping[str, str], *, quaternions: QuaternionUse | None = None
) -> Callable[[Implementation], Implementation]:
    """Like `command`, for one that Maple lacks: it is in no package, and programs may use its name."""
    return builtin(usage, examples, protected=False, quaternions=quaternions, kind=_LinearCommand)
