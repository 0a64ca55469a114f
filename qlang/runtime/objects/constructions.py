"""How a procedure or object that is implemented in Python is built again from plain values.

Such a value carries a `Construction`, which names a registered maker. `save`, `lprint` and `copy` need nothing else.
Saved files hold the makers' names and arguments, so neither may change.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from qlang.runtime.callables import Arguments
from qlang.runtime.modules import Module
from qlang.runtime.registry import COMMANDS, Builtin, Implementation, split_name
from qlang.support.catalogue import Catalogue
from qlang.terms.values import Symbol, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


MAKERS: Catalogue[Builtin] = Catalogue("makers of values")
METHOD = "method of an object"


class Contents(NamedTuple):
    """What changes in a value. A new one is made empty and filled later, so it can contain itself."""

    read: Callable[[], Collection[Value]]
    fill: Callable[[Sequence[Value]], object]
    # A maker that is a command takes the contents as its arguments, or else as one collection of this kind.
    collection: type | None = None


class Construction(NamedTuple):
    maker: str
    arguments: Arguments = ()
    contents: Contents | None = None

    def held(self) -> Arguments:
        return tuple(self.contents.read()) if self.contents else ()

    def command_arguments(self) -> Arguments | None:
        """Those with which a user builds the value, if its maker is a command."""
        package, name = split_name(self.maker)
        if " " in self.maker or name not in COMMANDS.get(package, ()):
            return None
        held, collection = self.held(), self.contents and self.contents.collection
        is_ambiguous = len(held) == 1 and type(held[0]) is collection
        return *self.arguments, *([type(held[0])(held)] if is_ambiguous else held)


def maker(name: str) -> Callable[[Implementation], Implementation]:
    """Registers a function, whose annotations check the arguments. Its name is a command's, or has several words."""

    def decorate(function: Implementation) -> Implementation:
        MAKERS[name] = Builtin(function, name, {}, protected=False)
        return function

    return decorate


def with_construction(value: Value, name: str, *arguments: Value, contents: Contents | None = None) -> Value:
    value.construction = Construction(name, arguments, contents)
    return value


def construction_of(value: Value) -> Construction | None:
    return getattr(value, "construction", None)


def changed_exports(session: Session, value: Value) -> list[Symbol]:
    """Those of a built-in object that were assigned or protected since its maker made it."""
    members: Mapping[str, Symbol] = value.members if isinstance(value, Module) else {}
    return [
        member
        for name, member in members.items()
        if member in session.guarded or construction_of(session.lookup(member)) != Construction(METHOD, (value, name))
    ]


def construct_empty(session: Session, name: str, arguments: Arguments) -> Value:
    return MAKERS[name].call(session, arguments, symbol(name))


def fill(value: Value, held: Sequence[Value]) -> None:
    if held:
        value.construction.contents.fill(held)
