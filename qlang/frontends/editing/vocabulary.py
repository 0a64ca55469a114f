"""The names of a session, as a front end in another process needs to know them."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import COMMANDS, Command
from qlang.runtime.session import Session
from qlang.terms.values import Symbol, Value


class Vocabulary(NamedTuple):
    """What completion and help need to know about a session, in a form that can be pickled."""

    # What the user assigned or imported, `M:-f` included. A procedure has its signature, anything else "".
    names: dict[str, str]
    # For each command that `with` bound, its package.
    packages: dict[str, str]
    directory: Path | None

    def command(self, name: str) -> Command | None:
        """The built-in command that a name, qualified or not, means just now."""
        if name in self.names:
            return None
        package, _, member = name.rpartition(":-")
        members = COMMANDS.get(package or self.packages.get(name, ""))
        return members.get(member) if members else None

    def signature(self, name: str) -> str:
        return command.usage if (command := self.command(name)) else self.names.get(name, "")


def vocabulary_of(session: Session) -> Vocabulary:
    """A snapshot, which later statements do not change."""
    names: dict[str, str] = {}
    for name, value in session.globals.items():
        names[name.name] = _signature(name.name, value)
        if isinstance(value, Module):
            for export, member in value.exported_names().items():
                names[f"{name.name}:-{export}"] = _signature(export, session.lookup(member))
    packages: dict[str, str] = {}
    for module, members in session.imports.loaded.items():
        for export, member in members.items():
            found = session.lookup(member) if isinstance(member, Symbol) else None
            if isinstance(found, Command) and export in COMMANDS.get(module.label or "", ()):
                packages[export] = module.label or ""
                names.pop(export, None)
            elif module.definition is not None:
                names[export] = _signature(export, found)
    return Vocabulary(names, packages, session.directory)


def _signature(name: str, value: Value) -> str:
    if not isinstance(value, Procedure):
        return ""
    definition = value.template.definition
    parameters = [parameter.name for parameter in definition.parameters]
    parameters += [f"{keyword.variable.name} = ..." for keyword in definition.keywords]
    return f"{name}({', '.join(parameters)})"
