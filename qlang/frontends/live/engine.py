"""Running inputs one after another, with everything they show turned into messages."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable
from typing import TextIO, cast

from qlang.display.latex import latex_text
from qlang.frontends.editing.misspelling import warn_of_misspellings
from qlang.frontends.editing.vocabulary import vocabulary_of
from qlang.frontends.live.messages import Failure, Finished, Output, Picture, Result, Run, Text
from qlang.frontends.running.interpreter import Interpreter
from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.support.errors import QuitSignal
from qlang.terms.values import NULL, Value

# A browser takes seconds to typeset more than this.
_LONGEST_LATEX = 20_000


class _Stream(io.TextIOBase):
    """Stands in for a standard stream, and answers questions about the terminal as that would."""

    def __init__(self, original: TextIO, write: Callable[[str], None], read_line: Callable[[], str]) -> None:
        self._original, self._write, self._read_line = original, write, read_line

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._original.encoding

    def isatty(self) -> bool:
        return self._original.isatty()

    def write(self, text: str) -> int:
        if text:
            self._write(text)
        return len(text)

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        return self._read_line()


class Engine:
    """`start` runs what the command line asked for. A `rich` engine sends results with LaTeX, and plots as pictures."""

    def __init__(self, interpreter: Interpreter, start: Callable[[], object] = tuple, rich: bool = False) -> None:
        self.interpreter = interpreter
        self._start = start
        self._rich = rich
        self._streams = interpreter.stdout, interpreter.stderr
        interpreter.after_input = lambda item, result: warn_of_misspellings(interpreter.session, item, result)

    def connect(self, emit: Callable[[Output], None], read_line: Callable[[], str]) -> None:
        interpreter, (stdout, stderr) = self.interpreter, self._streams
        interpreter.stdout = cast(TextIO, _Stream(stdout, lambda text: emit(Text(text)), read_line))
        interpreter.stderr = cast(TextIO, _Stream(stderr, lambda text: emit(Text(text, True)), read_line))
        interpreter.show_error = lambda text: emit(Failure(text))
        if self._rich:
            interpreter.show_picture = lambda png: emit(Picture(png))
            interpreter.show_result = lambda text, value, name: emit(Result(text, self._latex(text, value, name)))

    def run(self, request: Run) -> int | None:
        """The exit status, if the input asked to quit."""
        self.interpreter.width = request.width
        stdin, sys.stdin = sys.stdin, self.interpreter.stdout
        try:
            self._start() if request.source is None else self.interpreter.run(request.source)
        except QuitSignal as signal:
            return signal.status
        finally:
            sys.stdin = stdin
        return None

    def finished(self, interrupted: bool, quit_status: int | None) -> Finished:
        return Finished(vocabulary_of(self.interpreter.session), interrupted, quit_status)

    def _latex(self, text: str, value: Value, assigned_to: Value) -> str | None:
        if len(text) > _LONGEST_LATEX or isinstance(value, str | Applicable | Module) or value == NULL:
            return None
        sides = [value] if assigned_to is None else [assigned_to, value]
        latex = " := ".join(latex_text(side, self.interpreter.session) for side in sides)
        return latex if len(latex) <= _LONGEST_LATEX else None
