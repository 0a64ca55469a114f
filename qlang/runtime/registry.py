"""The built-in commands. Help, completion and the tests of the examples all read this registry."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar, cast

from qlang.algebra.errors import AlgebraError, CannotComputeError
from qlang.runtime.callables import Applicable, Arguments, Held, HeldTerm
from qlang.runtime.signatures import QuaternionUse, Signature, declared_use
from qlang.support.catalogue import INDEX, Catalogue, Origin
from qlang.support.errors import QlangError, UnsupportedError, division_by_zero
from qlang.terms.values import FALSE, NULL, TRUE, Frame, LocalName, Value

if TYPE_CHECKING:
    from qlang.runtime.session import Session


Implementation = TypeVar("Implementation", bound=Callable[..., Any])

_NAME_IN_USAGE = re.compile(r"((?:\w+:-)*)(`[^`]+`|[^(\[\s]+)")


class Command(Applicable):
    """A documented command. `examples` maps code to what it shows, in one line, with Quaternions loaded."""

    def __init__(
        self, usage: str, description: str, examples: Mapping[str, str], protected: bool, quaternions: QuaternionUse
    ) -> None:
        self.usage = usage
        self.description = description
        self.examples = examples
        self.protected = protected
        self.quaternions = quaternions
        self.package, self.name = split_name(usage)

    @property
    def help(self) -> str:
        return inspect.cleandoc(self.description)


class Builtin(Command):
    """A command implemented by a Python function. A result of None becomes NULL, and a bool true or false."""

    def __init__(
        self,
        function: Callable[..., Any],
        usage: str,
        examples: Mapping[str, str],
        protected: bool,
        quaternions: QuaternionUse | None = None,
    ) -> None:
        super().__init__(usage, function.__doc__ or "", examples, protected, declared_use(function, quaternions))
        self.function = function
        self.holds_arguments = "Held" in function.__annotations__.values()

    @cached_property
    def signature(self) -> Signature:
        return Signature(self.function, self.quaternions)

    def call(self, session: Session, arguments: Arguments, called_as: Value, modulus: Value = None) -> Value:
        if self.holds_arguments:
            arguments = tuple(HeldTerm(session, argument, settled=True) for argument in arguments)
        return self._run(session, arguments, called_as, modulus)

    def call_held(self, session: Session, arguments: Sequence[Held], called_as: Value) -> Value:
        return self._run(session, arguments, called_as, None)

    def _run(self, session: Session, arguments: Sequence[Value], called_as: Value, modulus: Value) -> Value:
        try:
            try:
                positional, named = self.signature.bind(session, arguments, called_as, modulus)
                result = self.function(*positional, **named)
            except AlgebraError as error:
                raise language_error(error) from error
            except ZeroDivisionError as error:
                raise division_by_zero() from error
        except QlangError as error:
            # An argument that is evaluated late still fails where it was written.
            if error.span is None:
                error.inside(called_as)
            raise
        if result is None:
            return NULL
        if type(result) is bool:
            return TRUE if result else FALSE
        return result[0] if type(result) is tuple and len(result) == 1 else result


def language_error(error: AlgebraError) -> QlangError:
    """The algebra layer's error as one of the language. CannotComputeError becomes UnsupportedError."""
    return (UnsupportedError if isinstance(error, CannotComputeError) else QlangError)(str(error))


def split_name(usage: str) -> tuple[str, str]:
    """The package, or "", and the name that a usage line or a qualified name starts with."""
    match = _NAME_IN_USAGE.match(usage)
    assert match is not None
    return match[1].removesuffix(":-"), match[2].strip("`")


_TITLE = "commands of the package "
# By package and name. The commands that need no `with` are in the package "".
GLOBAL_COMMANDS: Catalogue[Command] = Catalogue(_TITLE)
COMMANDS = {"": GLOBAL_COMMANDS}
# The global commands whose names a program may use for itself.
UNPROTECTED: Catalogue[Command] = Catalogue("unprotected commands")


def _members(package: str) -> Catalogue[Command]:
    if package not in COMMANDS:
        COMMANDS[package] = Catalogue(_TITLE + package)
    return COMMANDS[package]


def open_packages() -> None:
    """Adds every package of the index to `COMMANDS`, in an order that does not depend on what has loaded."""
    for package in sorted(title.removeprefix(_TITLE) for title in INDEX if title.startswith(_TITLE)):
        _members(package)
        COMMANDS[package] = COMMANDS.pop(package)


def register(command: Command, also: str = "", origin: Origin | None = None) -> None:
    """Defines the command under its own name and under each of the space-separated names in `also`."""
    for package, name in [(command.package, command.name), *map(split_name, also.split())]:
        _members(package).define(name, command, origin)
        if not package and not command.protected:
            UNPROTECTED.define(name, command, origin)


def is_registered(command: Command) -> bool:
    """False for a procedure that a command returned."""
    return command.package in COMMANDS and COMMANDS[command.package].get(command.name) is command


class _DeferredFrame(dict[int, Value]):
    def __init__(self, package: str, name: str) -> None:
        self.package = package
        self.name = name

    def __missing__(self, slot: int) -> Value:
        return self.setdefault(slot, COMMANDS[self.package][self.name])


def name_for_command(package: str, name: str) -> LocalName:
    """A new name whose value is the command, which is loaded only when that value is wanted."""
    return LocalName(name, cast(Frame, _DeferredFrame(package, name)), 0)


def builtin(
    usage: str,
    examples: Mapping[str, str],
    *,
    also: str = "",
    protected: bool = True,
    quaternions: QuaternionUse | None = None,
    kind: type[Builtin] = Builtin,
) -> Callable[[Implementation], Implementation]:
    """Register a function as the command that `usage` starts with, such as "ListTools:-Reverse(L)".

    The docstring is the help, and the annotations say how arguments are checked: see `Signature`. `also` lists
    further names, qualified or not. Commands that Maple lacks are not `protected`, so programs may use their names.
    A j or k part is refused, unless `quaternions`, or else the module's `QUATERNIONS`, is "carries" or "computes".
    """

    def decorate(function: Implementation) -> Implementation:
        register(kind(function, usage, examples, protected, quaternions), also)
        return function

    return decorate


def all_commands() -> list[Command]:
    """Each command once, whatever names it has. This loads every defining module."""
    return list({command: None for members in COMMANDS.values() for command in members.values()})
