"""Suggestions at a prompt, for a call of an unknown name that is close to a known one."""

from __future__ import annotations

from qlang.compiler.definitions import own_nodes
from qlang.display.help import close_names
from qlang.runtime.maple_names import maple_names
from qlang.runtime.registry import COMMANDS
from qlang.runtime.session import Session
from qlang.runtime.unknown_calls import WarnedNames, defined_functions
from qlang.syntax import nodes
from qlang.terms.values import Symbol, Value, names_of, symbol

# Shorter names, such as f or phi, are the user's own unknown functions.
_SHORTEST = 4
# What people type out of habit from other prompts.
_HABITS = {"help": "? shows help, and ?name or help(name) that of a command", "exit": "quit or Ctrl-D leaves"}


def warn_of_misspellings(session: Session, item: nodes.TopLevel, result: Value) -> None:
    """`result` is None if the statement failed. Each name is mentioned once."""
    if type(result) is Symbol and result.name in _HABITS:
        session.host.warn(f"%1 is only a name here; {_HABITS[result.name]}", result)
    mentioned = session.state(WarnedNames)
    for node in own_nodes([item.statement]):
        if not isinstance(node, nodes.Call):
            continue
        head = node.function.base if isinstance(node.function, nodes.Index) else node.function
        if not isinstance(head, nodes.Name) or head.name in mentioned or not _is_unknown(session, head.name):
            continue
        if result is None or symbol(head.name) in names_of(result):
            mentioned.add(head.name)
            if close := close_names(head.name, defined_functions(session)):
                session.host.warn("%1 is not defined; did you mean %2?", head.name, " or ".join(close))


def _is_unknown(session: Session, name: str) -> bool:
    return (
        len(name) >= _SHORTEST
        and name.isidentifier()
        and name not in session.bindings
        and symbol(name) not in session.globals
        and not any(name in members for members in (*COMMANDS.values(), *maple_names().values()))
    )
