"""Procedures and objects that commands return, made from Python functions."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Mapping

from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.modules import Module, standalone_name
from qlang.runtime.objects.constructions import METHOD, Construction, Contents, fill, maker, with_construction
from qlang.runtime.registry import Builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List
from qlang.terms.printing import LinePrinter, Piece
from qlang.terms.values import Symbol, Value, inert

Methods = Mapping[str, Callable[..., Value]]


class _Method(Applicable):
    """Serves both f(object, x) and object:-f(x)."""

    def __init__(self, name: str, function: Callable[..., Value], owner: Module) -> None:
        self.name = name
        self.procedure = procedure_of(name, function)
        self.owner = owner
        self.construction = Construction(METHOD, (owner, name))

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        others = list(arguments)
        if self.owner in others:
            others.remove(self.owner)
        return self.procedure.call(session, tuple(others), called_as)

    def linear_text(self, printer: LinePrinter) -> Piece:
        return printer.piece(self.procedure)


def procedure_of(name: str, function: Callable[..., Value]) -> Value:
    """A Python function as a procedure that a command can return. It needs a construction, to be saved."""
    return Builtin(function, f"{name}()", {}, protected=False, quaternions="carries")


def make_object(session: Session, kind: str, methods: Methods) -> Module:
    """An object that exports these Python functions. It needs a construction, to be saved or copied."""
    members: dict[str, Symbol] = {}
    owner = Module(session, members, methods, ["object"])
    for name, method in methods.items():
        member = standalone_name(name, _Method(name, method, owner))
        members[name] = with_construction(member, "export of an object", owner, name)
    owner.label = kind
    return owner


@maker("export of an object")
def _export(owner: Module, name: str) -> Value:
    return owner.export(name)


@maker(METHOD)
def _method(session: Session, owner: Module, name: str) -> Value:
    return session.resolve(owner.export(name))


def deque_contents(items: deque[Value], collection: type | None = None) -> Contents:
    """For an object that keeps its items in this deque."""
    return Contents(lambda: items, items.extend, collection)


@maker("getNext of an iterator")
def _get_next() -> Value:
    left: deque[Value] = deque()

    def get_next() -> Value:
        if not left:
            raise QlangError("there are no more values")
        return left.popleft()

    return with_construction(procedure_of("getNext", get_next), "getNext of an iterator", contents=deque_contents(left))


@maker("hasNext of an iterator")
def _has_next(get_next: Value) -> Value:
    left: Collection[Value] = get_next.construction.contents.read()
    return with_construction(procedure_of("hasNext", lambda: bool(left)), "hasNext of an iterator", get_next)


def container_object(session: Session, kind: str, held: Contents, own: Methods, made_by: str = "") -> Value:
    """An object with the methods that all containers share, and its `own`.

    Its maker is the command `kind`, unless `made_by` names another.
    """
    contents = held.read

    def iterator() -> Value:
        fill(get_next := _get_next(), list(contents()))
        return _has_next(get_next), get_next

    def has_member(x: Value) -> bool:
        return x in contents()

    def converted(form: Value) -> Value:
        return session.call_named("convert", List(contents()), form)

    methods: Methods = {
        "numelems": lambda: len(contents()),
        "empty": lambda: not contents(),
        "member": has_member,
        "in": has_member,
        "convert": converted,
        "ModuleIterator": iterator,
        "ModulePrint": lambda: inert(kind, *contents()),
        **own,
    }
    return with_construction(make_object(session, kind, methods), made_by or kind, contents=held)
