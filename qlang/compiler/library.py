"""The commands that stdlib/ writes in the language. A file is compiled when one of its commands is first called.

A command is an assignment under a block of `##` comments: the usage line, the help, and examples as a line
`> code` followed by what it shows. Other names that a file assigns are private to it.
The block may hold the settings `@also names`, `@unprotected`, and `@quaternions` with `carries`, `computes`, or
`refuses` and perhaps a hint. A line `# @quaternions ...` sets that for the whole file. The default is `refuses`.
`CheckSize("degree", n)`, which only these files see, refuses a size that is past its limit in `limits.py`.
"""

from __future__ import annotations

import re
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from qlang.compiler.expressions import Compiler
from qlang.runtime.callables import Arguments
from qlang.runtime.modules import standalone_name
from qlang.runtime.plain_units import with_units
from qlang.runtime.registry import UNPROTECTED, Builtin, Command, name_for_command, register
from qlang.runtime.scopes import Binding, Constant, Scope
from qlang.runtime.signatures import QuaternionUse, Refuses
from qlang.support.catalogue import Origin
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.resources import data_folder
from qlang.syntax.source import Source
from qlang.terms.values import UNIT_NAMES, Symbol, Value

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_COMMENT_BLOCK = re.compile(r"(?:^##.*\n)+", re.MULTILINE)
_EXAMPLE = re.compile(r"^> (.*)\n(.*)\n?", re.MULTILINE)
_SETTING = re.compile(r"^@(also|unprotected|quaternions) ?(.*)\n?", re.MULTILINE)
_FILE_SETTING = re.compile(r"^# @quaternions (.*)", re.MULTILINE)
# Packages for Maple programs that write quaternions with the ordinary names J and K.
_READ_UNITS = {"Q"}
_REGISTERED: set[str] = set()
_REGISTERING = threading.Lock()


class LibraryCommand(Command):
    def __init__(self, comment: str, path: Path, quaternions: str) -> None:
        usage, _, text = re.sub(r"(?m)^## ?", "", comment).partition("\n")
        self.settings = dict(_SETTING.findall(text))
        description = _EXAMPLE.sub("", _SETTING.sub("", text)).strip()
        use = _quaternion_use(self.settings.get("quaternions", quaternions))
        super().__init__(usage, description, dict(_EXAMPLE.findall(text)), "unprotected" not in self.settings, use)
        self.path = path

    def call(self, session: Session, arguments: Arguments, called_as: Value) -> Value:
        if isinstance(self.quaternions, Refuses):
            try:
                for argument in arguments:
                    self.quaternions.check(session, argument)
            except QlangError as error:
                raise error.inside(called_as) from None
        try:
            procedure = session.resolve(session.state(_LoadedFiles).value(session, self))
            if self.package in _READ_UNITS:
                return with_units(session, arguments, lambda given: procedure.call(session, given, called_as))
            return procedure.call(session, arguments, called_as)
        except QlangError as error:
            # The user is shown their own call, not the library's source.
            if error.span is not None and error.span.source.path == self.path:
                error.span, error.procedure = None, called_as
            raise


def _quaternion_use(setting: str) -> QuaternionUse:
    word, _, hint = setting.partition(" ")
    uses: dict[str, QuaternionUse] = {"carries": "carries", "computes": "computes", "refuses": Refuses(hint or None)}
    return uses[word]


def register_library() -> None:
    """Registers the commands of every file in stdlib/, without compiling any."""
    folder = data_folder("stdlib")
    for path in sorted(folder.rglob("*.q")):
        register_file(path.relative_to(folder).as_posix())


def register_file(name: str) -> None:
    """Registers the commands of one file, named relative to stdlib/. A second call does nothing."""
    with _REGISTERING:
        if name not in _REGISTERED:
            path, origin = data_folder("stdlib") / name, Origin(name, object())
            text = path.read_text(encoding="utf-8")
            default = match[1] if (match := _FILE_SETTING.search(text)) else "refuses"
            for comment in _COMMENT_BLOCK.findall(text):
                command = LibraryCommand(comment, path, default)
                register(command, command.settings.get("also", ""), origin)
            _REGISTERED.add(name)


class _LoadedFiles:
    def __init__(self) -> None:
        self._names: dict[Path, dict[str, Symbol]] = {}

    def value(self, session: Session, command: LibraryCommand) -> Value:
        if command.path not in self._names:
            self._names[command.path] = _load(session, command.path)
        return self._names[command.path][command.name]


def _load(session: Session, path: Path) -> dict[str, Symbol]:
    """A file sees the units and the built-in commands, whatever the user has assigned to their names."""
    statements = [top.statement for top in parse(Source(path.read_text(encoding="utf-8"), path.name, path))]
    targets = [target for node in statements if isinstance(node, nodes.Assignment) for target in node.targets]
    own: dict[str, Symbol] = {t.name: standalone_name(t.name, None) for t in targets if isinstance(t, nodes.Name)}
    bindings: dict[str, Binding] = {
        **{name: name_for_command("", name) for name in UNPROTECTED},
        **session.imports.quaternions.exported_names(),
        **{name: Constant(unit.unit) for name, unit in UNIT_NAMES.items()},
        "CheckSize": Constant(Builtin(check_size, "CheckSize(kind, size)", {}, protected=True)),
    }
    compiler = Compiler(session, Scope(Scope(None, bindings, None, imports=True), own, None))
    for statement in statements:
        compiler.expression(statement)([])
    return own
