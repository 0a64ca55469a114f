"""Commands about procedures and types."""

from __future__ import annotations

from qlang.runtime.application import index
from qlang.runtime.callables import Remembering
from qlang.runtime.objects.overloaded import Overloaded
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.runtime.types import SIMPLE_TYPES, UserTypes, user_definition
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value, sequence, symbol

QUATERNIONS = "carries"


@builtin(
    "overload([p, q, ...])",
    {"f := overload([proc(n::integer) option overload; 1 end proc, e -> 2]): f(0), f(x)": "1, 2"},
)
def overload(choices: List) -> Value:
    """One procedure that tries these in turn. One with `option overload` passes on arguments that do not fit it."""
    return Overloaded(choices.items)


@builtin("forget(f, ...)", {"f := n -> 0: f(1) := 5: forget(f); f(1)": "0"})
def forget(session: Session, f: Value, *arguments: Value) -> None:
    """Clears the remember table of f, or its entry for these arguments."""
    procedure = session.resolve(f)
    if isinstance(procedure, Remembering) and procedure.remembered is not None:
        if arguments:
            procedure.remembered.pop(arguments, None)
        else:
            procedure.remembered.clear()


@builtin("apply(f, ...)", {"map(apply, [abs, f], -1)": "[1, f(-1)]"})
def apply(session: Session, f: Value, *arguments: Value) -> Value:
    """f(...)."""
    return session.call(f, *arguments)


@builtin("index(e, ...)", {"map(index, [[1, 2], [3, 4]], 2)": "[2, 4]"})
def indexed(session: Session, e: Value, *indices: Value) -> Value:
    """e[...]."""
    return index(session, e, indices)


@builtin("TypeTools:-AddType(name, test)", {"TypeTools:-AddType(small, n -> n < 9); type([1, 2], list(small))": "true"})
def add_type(session: Session, name: Word, test: Value) -> None:
    """Defines a type by a procedure, or by another type."""
    if name in SIMPLE_TYPES:
        raise QlangError("the type `%1` is built in, and cannot be redefined", name)
    session.state(UserTypes)[name] = test


@builtin("TypeTools:-RemoveType(name)", {"with(TypeTools): AddType(t, even); RemoveType(t); Exists(t)": "false"})
def remove_type(session: Session, name: Word) -> None:
    """Undoes AddType."""
    if session.state(UserTypes).pop(name, None) is None:
        raise QlangError("type `%1` does not exist", name)


@builtin("TypeTools:-Exists(name)", {"TypeTools:-Exists(posint)": "true"})
def type_exists(session: Session, name: Word) -> bool:
    """Whether there is a type of this name."""
    return name in SIMPLE_TYPES or user_definition(session, name) is not None


@builtin("TypeTools:-GetType(name)", {"with(TypeTools): AddType(t, even); GetType(t)": "even"})
def get_type(session: Session, name: Word) -> Value:
    """What AddType was given."""
    if (definition := user_definition(session, name)) is None:
        raise QlangError("type `%1` does not exist", name)
    return definition


@builtin("TypeTools:-GetTypes()", {"with(TypeTools): AddType(t, even); GetTypes()": "t"})
def get_types(session: Session) -> Value:
    """The names of the types that AddType has defined."""
    return sequence(map(symbol, session.state(UserTypes)))
