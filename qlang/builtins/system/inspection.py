"""Looking at what a session has defined."""

from __future__ import annotations

import gc
import textwrap
from collections.abc import Iterator

from qlang.display.linear import Printer, as_string, exact_text
from qlang.runtime.maple_names import refuse_missing_command
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command, builtin
from qlang.runtime.scopes import is_environment_variable
from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.syntax import nodes
from qlang.terms.values import Symbol, Value, sequence, symbol

QUATERNIONS = "carries"
_COMMENT_WIDTH = 77
_SYSTEM_NAMES = ("NULL", "constants", "libname", "lasterror", "lastexception")


@builtin("anames(type)", {"a := 1: b := 1/2: [anames(user)], [anames(fraction)]": "[a, b], [b]"})
def anames(session: Session, kind: Value = None) -> Value:
    """The global names that have been given values, or with a type those whose value has it."""
    word = kind.name if isinstance(kind, Symbol) else ""
    names = [
        name
        for name in session.globals
        if name.name not in _SYSTEM_NAMES and is_environment_variable(name.name) == (word == "environment")
    ]
    if kind is not None and word not in ("user", "alluser", "environment"):
        names = [name for name in session.globals if session.has_type(session.evaluate(name), kind)]
    return sequence(sorted(names, key=lambda name: name.name))


def _description(session: Session, name: str, value: Value, seen: tuple[Module, ...]) -> Iterator[str]:
    from qlang.syntax.unparse import unparse

    found = session.resolve(value)
    definition = found.template.definition if isinstance(found, Procedure) else getattr(found, "definition", None)
    for line in definition.description if isinstance(definition, nodes.Definition) else ():
        words = (line.value if isinstance(line, nodes.String) else unparse(line)).split()
        yield from (f"# {part}" for part in textwrap.wrap(" ".join(words), _COMMENT_WIDTH, break_on_hyphens=False))
    if isinstance(found, Procedure):
        own = found.template.definition
        parameters = [*map(unparse, (*own.parameters, *own.keywords)), *["$"] * own.closed]
        yield f"{name}({', '.join(parameters)})"
    elif isinstance(found, Command):
        yield from (f"# {found.help.splitlines()[0]}", found.usage)
    elif isinstance(found, Module):
        yield f"module {name}:"
        for export, member in () if found in seen else found.exported_names().items():
            yield from (f"    {line}" for line in _description(session, export, member, (*seen, found)))
    else:
        text = exact_text(found, session)
        yield text if text == name else f"{name} = {text}"


@builtin("Describe(e, ...)", {"f := proc(n::posint, m) n end proc: Describe(f)": "f(n::posint, m)"})
def describe(session: Session, *values: Value) -> None:
    """Writes the description and the parameters of a procedure, or those of each export of a module."""
    for value in values:
        name = "" if isinstance(value, Procedure | Module) else as_string(value)
        session.host.write("".join(f"{line}\n" for line in _description(session, name, value, ())))


@builtin("showstat(f)", {"f := x -> x + 1: showstat(f)": "f := x -> x + 1"})
def showstat(session: Session, f: Value) -> None:
    """Writes the source of a procedure, without Maple's statement numbers."""
    if not isinstance(found := session.resolve(f), Procedure):
        raise not_implemented("showing the source of %1", f)
    start = f"{f.name} := " if isinstance(f, Symbol) else ""
    session.host.write(start + Printer(session, exact=True, indent=True).text(found) + "\n")


@builtin("readlib(name)", {"readlib(igcd)(4, 6)": "2"})
def readlib(session: Session, name: Symbol) -> Value:
    """The command itself: old programs had to load some commands before using them."""
    if session.resolve(name) is name and session.imports.find_package(name) is None:
        refuse_missing_command(symbol(name.name))
        raise not_implemented("the library routine %1", name)
    return name


@builtin("gc()", {"[gc()]": "[]"})
def collect_garbage() -> None:
    """Frees the memory of values that are no longer in use."""
    gc.collect()
