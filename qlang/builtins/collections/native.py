"""Procedures and objects that commands return, made from Python functions."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from qlang.display.linear import Piece, Printer
from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.modules import Module, standalone_name
from qlang.runtime.objects.constructions import METHOD, Blueprint, maker, with_blueprint
from qlang.runtime.registry import Builtin
from qlang.runtime.session import Session
from qlang.terms.values import Symbol, Value

Methods = Mapping[str, Callable[..., Value]]


class _Method(Applicable):
    """Serves both f(object, x) and object:-f(x)."""

    def __init__(self, name: str, function: Callable[..., Value], owner: Module) -> None:
        self.name = name
        self.procedure = procedure_of(name, function)
        self.owner = owner
        self.blueprint = Blueprint(METHOD, (owner, name))

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        others = list(arguments)
        if self.owner in others:
            others.remove(self.owner)
        return self.procedure.call(session, tuple(others), called_as)

    def linear_text(self, printer: Printer) -> Piece:
        return printer.piece(self.procedure)


def procedure_of(name: str, function: Callable[..., Value]) -> Value:
    """A Python function as a procedure that a command can return. It needs a blueprint, to be saved."""
    return Builtin(function, f"{name}()", {}, protected=False)


def make_object(session: Session, kind: str, methods: Methods) -> Module:
    members: dict[str, Symbol] = {}
    owner = Module(session, members, methods, ["object"])
    for name, method in methods.items():
        member = standalone_name(name, _Method(name, method, owner))
        members[name] = with_blueprint(member, "export of an object", owner, name)
    owner.label = kind
    return owner


@maker("export of an object")
def _export(owner: Module, name: str) -> Value:
    return owner.export(name)


@maker(METHOD)
def _method(session: Session, owner: Module, name: str) -> Value:
    return session.resolve(owner.export(name))
