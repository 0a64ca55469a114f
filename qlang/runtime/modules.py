"""Modules, records, objects and packages."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.terms.values import Frame, LocalName, Symbol, Term, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.scopes import Layout
    from qlang.runtime.session import Session
    from qlang.syntax import nodes


class Module(Term):
    """A module, record, object or package. `members` holds the locals as well as the exports."""

    definition: nodes.Module | None = None
    # Where the members that are not static live, for a module that came from a definition.
    frame: Frame | None = None
    layout: Layout | None = None
    # The name of the package, or the first name that the module was assigned to.
    label: str | None = None

    def __init__(
        self, session: Session, members: dict[str, Symbol], exports: Iterable[str], options: Iterable[str] = ()
    ) -> None:
        self.session = session
        self.members = members
        self.exports = dict.fromkeys(exports)
        self.options = frozenset(options)
        self.static: frozenset[str] = frozenset()
        # The prototypes that an object descends from.
        self.ancestors: tuple[Module, ...] = ()
        self.is_object = "object" in self.options
        self.stops_evaluation = self.scalar = not self.is_object
        if self.is_object:
            session.has_objects = True

    def export(self, name: str, private: bool = False) -> Symbol:
        if name not in (self.members if private else self.exports):
            subject = "module" if self.label is None else self.label
            raise QlangError(f"{subject} does not export `%1`", name)
        return self.members[name]

    def exported_names(self) -> dict[str, Symbol]:
        return {name: self.members[name] for name in self.exports}

    def method(self, name: str) -> Symbol | None:
        """The member of this name, or None if there is none or it has no value."""
        member = self.members.get(name)
        return member if member is not None and self.session.lookup(member) is not None else None

    def overloaded(self, operator: str, operands: Sequence[Value]) -> Value | None:
        if not self.is_object or operator not in self.exports or (method := self.method(operator)) is None:
            return None
        return self.session.resolve(method).call(self.session, tuple(operands), symbol(operator))


def standalone_name(name: str, value: Value | None) -> LocalName:
    """A new local name that belongs to no procedure or module. A value of None leaves it unassigned."""
    return LocalName(name, [value], 0)


def make_record(session: Session, fields: dict[str, Value | None]) -> Module:
    """A record with these fields. A value of None leaves the field unassigned."""
    members: dict[str, Symbol] = {name: standalone_name(name, value) for name, value in fields.items()}
    return Module(session, members, fields, ["record"])


def find_method(name: str, arguments: Sequence[Value]) -> tuple[Module, Symbol] | None:
    """The first object among the arguments that exports this name decides what the name means."""
    for argument in arguments:
        if type(argument) is Module and argument.is_object and name in argument.exports:
            if (method := argument.method(name)) is not None:
                return argument, method
    return None
