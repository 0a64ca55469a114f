"""What the terminal shows while an input runs: its output, and after a second the time and the progress."""

from __future__ import annotations

import shutil
import sys

from prompt_toolkit.utils import is_dumb_terminal

from qlang.display.boxes import text_width
from qlang.frontends.live.messages import Failure, Output, Text
from qlang.frontends.running.supervisor import INTERRUPTED
from qlang.frontends.terminal.keyboard import Keyboard

_QUIET_SECONDS = 1.0
_ERASE_REST = "\x1b[K"


def elapsed_text(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    if minutes >= 60:
        return f"{minutes // 60} h {minutes % 60:02} min"
    return f"{minutes} min {rest:02} s" if minutes else f"{seconds:.1f} s"


class Screen:
    """The REPL's `FrontEnd`: it prints output, and keeps a status after it while an input runs."""

    def __init__(self, keyboard: Keyboard) -> None:
        self._keyboard = keyboard
        self._draws = sys.stdout.isatty() and sys.stderr.isatty() and not is_dumb_terminal()
        self._has_status = False
        # The output since the last newline, which the status must not overwrite.
        self._line = ""

    def show(self, output: Output) -> None:
        self._erase_status()
        if isinstance(output, Failure):
            if is_interrupt := output.text.startswith(INTERRUPTED):
                self._keyboard.drop_typed_ahead()
            # The terminal has echoed ^C.
            over_echo = f"\r{_ERASE_REST}" if self._draws and is_interrupt else ""
            output = Text(("\n" if self._line else over_echo) + output.text + "\n", is_diagnostic=True)
        if isinstance(output, Text):
            print(output.text, end="", file=sys.stderr if output.is_diagnostic else sys.stdout, flush=True)
            self._line = (self._line[-1000:] + output.text).rpartition("\n")[2]

    def read_line(self) -> str:
        self._erase_status()
        if line := self._keyboard.typed_ahead():
            self.show(Text(line, is_diagnostic=True))
        if not line.endswith("\n"):
            line += self._keyboard.read_line()
        if line.endswith("\n"):
            self._line = ""
        return line

    def tick(self, seconds: float, progress: str) -> None:
        # Two cells are kept for the echo of Ctrl-C.
        room = shutil.get_terminal_size().columns - text_width(self._line) - 3
        if self._draws and seconds >= _QUIET_SECONDS and room > 0 and self._line.isprintable():
            parts = filter(None, (elapsed_text(seconds), progress, "Ctrl-C stops"))
            status = f"{' ' * bool(self._line)}[{'; '.join(parts)}]"[:room]
            self._draw(f"\x1b[2m{status}\x1b[0m{_ERASE_REST}\x1b[{len(status)}D")
            self._has_status = True

    def finish(self) -> None:
        """Leaves the cursor at the start of an empty line."""
        self._erase_status()
        if self._line:
            self.show(Text("\n"))

    def _erase_status(self) -> None:
        if self._has_status:
            self._has_status = False
            self._draw(_ERASE_REST)

    def _draw(self, codes: str) -> None:
        print(codes, end="", file=sys.stderr, flush=True)
