"""Running qlang inside the test process."""

import io
from pathlib import Path

from qlang.display.linear import Printer, exact_text
from qlang.frontends.running.interpreter import Interpreter
from qlang.terms.values import NULL

ROOT = Path(__file__).parent.parent


def interpreter(quaternions=True):
    return Interpreter(quaternions, stdout=io.StringIO(), stderr=io.StringIO())


def shown(code, quaternions=True):
    """The last result on one line, or what the code printed if it has no result."""
    qlang = interpreter(quaternions)
    value = qlang.evaluate(code)
    return qlang.stdout.getvalue().rstrip("\n") if value == NULL else Printer(qlang.session).text(value)


def lprinted(code, quaternions=True):
    qlang = interpreter(quaternions)
    return exact_text(qlang.evaluate(code), qlang.session)


def refusal(code, quaternions=True):
    """What is written to stderr for code that must fail."""
    qlang = interpreter(quaternions)
    assert not qlang.run(code), qlang.stdout.getvalue()
    message = qlang.stderr.getvalue()
    assert "internal error" not in message, message
    return message


def qualified_name(command):
    return f"{command.package}:-{command.name}" if command.package else command.name
