"""Writing the statements of a session to a script."""

from __future__ import annotations

import textwrap
from pathlib import PurePath

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.runtime.state.inputs import Inputs
from qlang.storage.files import replace_file
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.source import ParseError, Source
from qlang.syntax.unparse import unparse

QUATERNIONS = "carries"
_ABOUT_THE_SESSION = ("SaveInputs", "help", "restart")


@builtin(
    'SaveInputs("file.q", overwrite)',
    {'a := 2: b := a*j: SaveInputs("session.q"): readline("session.q")': '"a := 2:"'},
    protected=False,
)
def save_inputs(session: Session, file: Word, *, overwrite: bool = False) -> None:
    """Writes the statements that ran since the last restart to a script. Those that failed become comments.

    A file that exists is replaced only with the option overwrite.
    """
    if session.path(file).exists() and not overwrite:
        raise QlangError("%1 exists", file, hint="the option overwrite replaces it")
    needs_unwith = PurePath(file).suffix.lower() == ".q" and not session.starts_with_quaternions
    lines = ["unwith(Quaternions):"] * needs_unwith
    for item, finished in session.state(Inputs):
        if not _is_about_the_session(item.statement):
            code = _as_typed(item.statement) + (";" if item.shown else ":")
            lines.append(code if finished else textwrap.indent(f"did not finish: {code}", "# "))
    replace_file(session, file, "".join(f"{line}\n" for line in lines).encode(errors="replace"))


def _is_about_the_session(statement: nodes.Node) -> bool:
    head = statement.function if isinstance(statement, nodes.Call) else statement
    return isinstance(head, nodes.Help) or (isinstance(head, nodes.Name) and head.name in _ABOUT_THE_SESSION)


def _as_typed(statement: nodes.Node) -> str:
    """With its layout and comments, unless the text means something else on its own, as after $define."""
    try:
        is_faithful = [unparse(item.statement) for item in parse(Source(statement.span.text))] == [unparse(statement)]
    except ParseError:
        is_faithful = False
    return statement.span.text if is_faithful else unparse(statement, indent=True)
