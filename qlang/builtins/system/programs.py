"""Starting other programs, which the user must allow, and which never goes through a shell."""

from __future__ import annotations

import re

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Word
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List

_QUOTED = r"""\\.|'[^']*'|"((?:\\.|[^"\\])*)\""""
_SHELL_SYNTAX = r"[|&;<>()$`*?\[\n]|(?<!\S)[~#]|^\s*\w+="
_REFUSAL = {'try system("ls") catch "other programs": "refused" end try': '"refused"'}


def _words(command: str) -> list[str]:
    import shlex

    # A shell would still expand $ and backquotes between double quotes.
    bare = re.sub(_QUOTED, lambda quoted: "." + re.sub(r"\\.|[^$`]", "", quoted[1] or ""), command.strip())
    if found := re.search(_SHELL_SYNTAX, bare):
        hint = "put it in single quotes to pass it as text; pipes, redirection, wildcards and variables do not exist"
        raise QlangError("%1 is shell syntax, and commands run without a shell", found[0], hint=hint)
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise QlangError("cannot split the command into words: %1", str(error).lower()) from None
    if not words or "\0" in command:
        raise QlangError("the string %1 is not a command", command)
    if words[0].lower().endswith((".bat", ".cmd")):
        raise QlangError("%1 needs a shell, and commands run without one", words[0])
    return words


def _run(session: Session, command: str, seconds: int | None) -> tuple[int, str]:
    import subprocess

    if not getattr(session.host, "allow_system", False):
        raise QlangError("other programs can be started only with the option --allow-system")
    words = _words(command)
    try:
        done = subprocess.run(
            words, cwd=session.directory, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, timeout=seconds, check=False
        )
    except OSError as error:
        raise QlangError("cannot start %1: %2", words[0], (error.strerror or str(error)).lower()) from None
    except subprocess.TimeoutExpired:
        raise QlangError("%1 was stopped at the limit of %2 seconds", words[0], seconds) from None
    return done.returncode, done.stdout.decode(errors="replace")


@builtin('system("command")', _REFUSAL)
def system(session: Session, command: Word) -> int:
    """Runs a program without a shell, shows its output, and returns its exit code. It needs --allow-system."""
    status, output = _run(session, command, None)
    session.host.write(output)
    return status


@builtin('ssystem("command", seconds)', {code.replace("system", "ssystem"): shown for code, shown in _REFUSAL.items()})
def ssystem(session: Session, command: Word, seconds: Positive | None = None) -> List:
    """Runs a program without a shell, and returns [exit code, output]. It needs --allow-system."""
    status, output = _run(session, command, seconds)
    return List((status, output.removesuffix("\n")))
