"""How a procedure or object that is implemented in Python is built again from plain values.

Such a value carries a `Construction`: the name of a registered maker function, and its arguments. `save`, `lprint` and
`copy` need nothing else. Saved files hold the makers' names and arguments, so neither may change.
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
    """The mutable part of a value. A copy is made empty and filled later, so that it can contain itself."""

    read: Callable[[], Collection[Value]]
    fill: Callable[[Sequence[Value]], object]
    # A maker that is a command takes the contents as its arguments, or else as one collection of this kind.
    collection: type | None = None


class Construction(NamedTuple):
    """The call of a maker that gives an empty value like this one, and the contents to fill it with."""

    maker: str
    arguments: Arguments = ()
    contents: Contents | None = None

    def held(self) -> Arguments:
        return tuple(self.contents.read()) if self.contents else ()

    def command_arguments(self) -> Arguments | None:
        """The arguments with which a user builds the value, or None if its maker is no command."""
        package, name = split_name(self.maker)
        if " " in self.maker or name not in COMMANDS.get(package, ()):
            return None
        held, collection = self.held(), self.contents and self.contents.collection
        is_ambiguous = len(held) == 1 and type(held[0]) is collection
        return *self.arguments, *([type(held[0])(held)] if is_ambiguous else held)


def maker(name: str) -> Callable[[Implementation], Implementation]:
    """Registers a maker, whose annotations check its arguments. `name` is a command's, or has several words."""

    def decorate(function: Implementation) -> Implementation:
        MAKERS[name] = Builtin(function, name, {}, protected=False, quaternions="carries")
        return function

    return decorate


def with_construction(value: Value, name: str, *arguments: Value, contents: Contents | None = None) -> Value:
    """Records on the value that the maker `name` builds it from these arguments, and returns the value."""
    value.construction = Construction(name, arguments, contents)
    return value


def construction_of(value: Value) -> Construction | None:
    """None for a value that has no maker, such as a term or a procedure written in the language."""
    return getattr(value, "construction", None)


def changed_exports(session: Session, value: Value) -> list[Symbol]:
    """The exports of a built-in object that were assigned or protected after it was made."""
    members: Mapping[str, Symbol] = value.members if isinstance(value, Module) else {}
    return [
        member
        for name, member in members.items()
        if member in session.guarded or construction_of(session.lookup(member)) != Construction(METHOD, (value, name))
    ]


def construct_empty(session: Session, name: str, arguments: Arguments) -> Value:
    """Calls the maker of this name. The value gets its contents from `fill`."""
    return MAKERS[name].call(session, arguments, symbol(name))


def fill(value: Value, held: Sequence[Value]) -> None:
    """Adds these items to the contents of a value that came from a maker."""
    if held:
        value.construction.contents.fill(held)
