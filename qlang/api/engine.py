"""Running the language's own code for Python callers, with its errors as Python exceptions."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TypeVar

from qlang.display.messages import describe_error
from qlang.frontends.running.interpreter import Interpreter
from qlang.runtime.exceptions import catchable
from qlang.runtime.session import DIGITS
from qlang.support.errors import QlangError, QuitSignal, UnsupportedError, division_by_zero
from qlang.syntax.source import ParseError
from qlang.terms.values import Value, flatten

Result = TypeVar("Result")

_HARDWARE_DIGITS = 15


class Error(Exception):
    """The input is wrong, or no answer exists. The text is the message that the command would print."""


class Unsupported(Error):
    """An answer may exist, but qlang cannot find it."""


@cache
def shared_interpreter() -> Interpreter:
    """For operators and functions. Nothing is ever assigned in it, so names stand for themselves."""
    interpreter = Interpreter()
    interpreter.session.assign(DIGITS, _HARDWARE_DIGITS)
    return interpreter


def computed(work: Callable[[], Result], interpreter: Interpreter | None = None) -> Result:
    """Runs `work` in the interpreter, or in the shared one, and raises its errors as `Error` or `Unsupported`."""
    interpreter = interpreter or shared_interpreter()
    try:
        return interpreter.in_session(work)
    except QuitSignal:
        raise Error("the program used quit") from None
    except Exception as raised:
        error = raised if isinstance(raised, QlangError | ParseError) else catchable(raised)
        error = division_by_zero() if isinstance(raised, ZeroDivisionError) else error
        if error is None:
            raise
        text = describe_error(interpreter.session, error).removeprefix("Error, ")
        raise (Unsupported if isinstance(error, UnsupportedError) else Error)(text) from None


def command(name: str, *arguments: Value) -> Value:
    """Calls a built-in command on terms, in the shared interpreter."""
    return computed(lambda: shared_interpreter().session.call_named(name, *flatten(arguments)))
