"""Help as a command."""

from __future__ import annotations

from qlang.compiler.calls import HeldArgument
from qlang.display.linear import Printer
from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.syntax.unparse import unparse

QUATERNIONS = "carries"


@builtin("help(topic, subtopic)", {'try help("no such thing") catch: "no page" end try': '"no page"'}, protected=False)
def show_help(session: Session, *topics: Held) -> None:
    """Shows what ?topic shows. The topic is a name or a string: help(Smith), help("for"), help(ListTools, Reverse)."""
    session.host.show_help(":-".join(map(_topic, topics)), search=False)


def _topic(argument: Held) -> str:
    """The topic is the argument as it is written, unless its value is a string."""
    if type(value := argument.value()) is str:
        return value
    if isinstance(argument, HeldArgument):
        return unparse(argument.argument.node).replace("[", ":-").replace("]", "").strip("`'")
    return Printer(argument.session).text(value)
