"""Matching arguments to the declared parameters of a procedure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol

from qlang.runtime.callables import Held
from qlang.runtime.scopes import ARGUMENTS, CALLED_AS, Code, Slot
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import NULL, TRUE, Frame, Symbol, Value, sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_MODIFIERS = ("seq", "expects", "depends", "uneval", "evaln", "coerce")


class Compiler(Protocol):
    """What parameters need of the compiler, for their types and defaults."""

    session: Session

    def expression(self, node: nodes.Node) -> Code: ...
    def quoted(self, node: nodes.Node) -> Code: ...


class _Parameter:
    def __init__(self, variable: nodes.Variable, slot: Slot, inner: Compiler, outer: Compiler) -> None:
        self.name = variable.name
        self.index = slot.index
        self.modifiers: set[str] = set()
        declared = variable.type
        while declared is not None and (modifier := _modifier(declared)):
            self.modifiers.add(modifier)
            declared = declared.arguments[0] if isinstance(declared, nodes.Call) and declared.arguments else None
        # A type cannot see the parameters, so that `list::list` works, unless it says that it depends on them.
        self.type = (inner if "depends" in self.modifiers else outer).quoted(declared) if declared else None
        self.default = inner.expression(variable.value) if variable.value else None


def _modifier(declared: nodes.Node) -> str | None:
    if isinstance(declared, nodes.Call) and isinstance(declared.function, nodes.Name):
        return declared.function.name if declared.function.name in _MODIFIERS else None
    return declared.name if isinstance(declared, nodes.Name) and declared.name in ("uneval", "evaln") else None


class Parameters:
    """The compiled parameter list of a procedure. `bind` stores the arguments of a call in its frame."""

    def __init__(
        self, definition: nodes.Procedure, slots: Sequence[Slot], rest: Slot | None, inner: Compiler, outer: Compiler
    ) -> None:
        variables = [*definition.parameters, *[keyword.variable for keyword in definition.keywords]]
        self.all = [_Parameter(variable, slot, inner, outer) for variable, slot in zip(variables, slots, strict=True)]
        self.positional = self.all[: len(definition.parameters)]
        self.keywords = {
            name: parameter
            for keyword, parameter in zip(definition.keywords, self.all[len(self.positional) :], strict=True)
            for name in (parameter.name, *keyword.aliases)
        }
        self.closed = definition.closed
        self.rest = rest
        self.session = inner.session
        self.hold_arguments = any(parameter.modifiers & {"uneval", "evaln"} for parameter in self.positional)
        self._are_in_order = rest is None and not any(p.default or p.modifiers for p in self.all) and not self.keywords
        self.are_plain = self._are_in_order and not any(p.type for p in self.all)

    def evaluate(self, arguments: Sequence[Held]) -> list[Value]:
        values = []
        for position, argument in enumerate(arguments):
            parameter = self.positional[min(position, len(self.positional) - 1)]
            applies = position < len(self.positional) or "seq" in parameter.modifiers
            if applies and "uneval" in parameter.modifiers:
                values.append(argument.quoted())
            else:
                values.append(argument.name() if applies and "evaln" in parameter.modifiers else argument.value())
        return values

    def bind(self, frame: Frame) -> None:
        if not self._are_in_order or len(frame[ARGUMENTS]) != len(self.all):
            self._match(frame)
            return
        for position, argument in enumerate(frame[ARGUMENTS]):
            parameter = self.all[position]
            if parameter.type is not None and not self.session.has_type(argument, parameter.type(frame)):
                raise self._mismatch(parameter, position, argument, frame)
            frame[parameter.index] = argument

    def _match(self, frame: Frame) -> None:
        arguments = self._take_keywords(frame) if self.keywords else frame[ARGUMENTS]
        used = 0
        late: list[tuple[_Parameter, int]] = []
        for parameter in self.positional:
            if "seq" in parameter.modifiers:
                start = used
                while used < len(arguments) and self._fits(parameter, arguments[used], frame):
                    used += 1
                if used > start or parameter.default is None:
                    frame[parameter.index] = sequence(arguments[start:used])
            elif used < len(arguments):
                if "depends" in parameter.modifiers and parameter.default is None:
                    late.append((parameter, used))
                elif not self._fits(parameter, arguments[used], frame):
                    if parameter.default is not None and "expects" not in parameter.modifiers:
                        continue
                    raise self._mismatch(parameter, used, arguments[used], frame)
                frame[parameter.index] = arguments[used]
                used += 1
        if self.closed and used < len(arguments):
            message = "invalid input: too many and/or wrong type of arguments passed to %1; first unused argument is %2"
            raise QlangError(message, frame[CALLED_AS], arguments[used])
        if self.rest is not None:
            frame[self.rest.index] = tuple(arguments[used:])
        self._fill_defaults(frame)
        for parameter, position in late:
            if not self._fits(parameter, arguments[position], frame):
                raise self._mismatch(parameter, position, arguments[position], frame)

    def _fill_defaults(self, frame: Frame) -> None:
        waiting = [parameter for parameter in self.all if frame[parameter.index] is None and parameter.default]
        # A default may use a parameter that is declared after it.
        while waiting:
            failed, failure = [], None
            for parameter in waiting:
                try:
                    frame[parameter.index] = parameter.default(frame) if parameter.default else NULL
                except QlangError as error:
                    failed.append(parameter)
                    failure = error
            if failure is not None and len(failed) == len(waiting):
                raise failure
            waiting = failed

    def are_complete(self, frame: Frame) -> bool:
        return all(frame[parameter.index] is not None for parameter in self.positional)

    def _fits(self, parameter: _Parameter, argument: Value, frame: Frame) -> bool:
        if parameter.type is None:
            return True
        if parameter.modifiers & {"evaln"}:
            argument = self.session.evaluate(argument)
        return self.session.has_type(argument, parameter.type(frame))

    def _mismatch(self, parameter: _Parameter, position: int, argument: Value, frame: Frame) -> QlangError:
        message = "invalid input: %1 expects its %-2 argument, %3, to be of type %4, but received %5"
        wanted = parameter.type and parameter.type(frame)
        return QlangError(message, frame[CALLED_AS], position + 1, parameter.name, wanted, argument)

    def _take_keywords(self, frame: Frame) -> list[Value]:
        positional = []
        for argument in frame[ARGUMENTS]:
            key, value = (argument.left, argument.right) if type(argument) is Equation else (argument, TRUE)
            parameter = self.keywords.get(key.name) if isinstance(key, Symbol) else None
            if parameter is None:
                positional.append(argument)
            elif self._fits(parameter, value, frame):
                frame[parameter.index] = value
            elif key is argument:
                positional.append(argument)
            else:
                message = "invalid input: %1 expects value for keyword parameter %2 to be of type %3, but received %4"
                raise QlangError(message, frame[CALLED_AS], key, parameter.type and parameter.type(frame), value)
        return positional
