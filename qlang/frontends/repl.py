"""The interactive prompt."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count

from qlang import __version__
from qlang.frontends.live.engine import Engine
from qlang.frontends.live.evaluator import Evaluator, evaluator_for
from qlang.frontends.live.messages import Run, Text
from qlang.frontends.running.interpreter import Interpreter
from qlang.frontends.terminal.history import SharedHistory
from qlang.frontends.terminal.keyboard import Keyboard
from qlang.frontends.terminal.prompt import can_edit, make_prompt
from qlang.frontends.terminal.screen import Screen
from qlang.syntax.files import typed_source
from qlang.syntax.source import Source


def repl(interpreter: Interpreter, start: Callable[[], object]) -> int:
    """Runs `start`, then inputs until `quit` or the end of input. Returns the exit status."""
    keyboard = Keyboard()
    screen = Screen(keyboard)
    with closing(evaluator_for(Engine(interpreter, start), screen)) as evaluator:
        if (status := _run(evaluator, screen, None)) is not None:
            return status
        history = SharedHistory(lambda message: screen.show(Text(f"Warning, {message}\n", is_diagnostic=True)))
        prompt = make_prompt(lambda: evaluator.vocabulary, history, keyboard)
        greeting = f"qlang {__version__}. ? shows help, {'Tab completes, ' * can_edit()}quit or Ctrl-D leaves.\n"
        screen.show(Text(greeting, is_diagnostic=not sys.stdout.isatty()))
        numbers = count(1)
        while status is None:
            with suppress(KeyboardInterrupt):
                try:
                    text = prompt()
                except EOFError:
                    return 0
                if text.strip():
                    status = _run(evaluator, screen, typed_source(text, f"<input {next(numbers)}>"))
        return status


def _run(evaluator: Evaluator, screen: Screen, source: Source | None) -> int | None:
    try:
        return evaluator.run(Run(source, shutil.get_terminal_size().columns if sys.stdout.isatty() else None), screen)
    finally:
        screen.finish()
