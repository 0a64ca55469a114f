"""A pseudo-terminal with a screen, for tests of the REPL."""

import os
import sys

import pexpect
import pyte

from tests.harness import ROOT
from tests.processes import wait_until


class Terminal:
    def __init__(self, home, *arguments, prelude="", **variables):
        # Parallel test workers inherit a size from readline, and it would override the terminal's.
        environment = {name: os.environ[name] for name in os.environ.keys() - {"NO_COLOR", "COLUMNS", "LINES"}}
        environment |= {"XDG_DATA_HOME": str(home), "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
        environment |= {"PYTHONPATH": str(ROOT), "LC_ALL": "C.UTF-8", **variables}
        self.screen = pyte.Screen(100, 50)
        self.stream = pyte.ByteStream(self.screen)
        program = f"{prelude}\nimport runpy\nrunpy.run_module('qlang', run_name='__main__')"
        self.process = pexpect.spawn(
            sys.executable, ["-c", program, *arguments], env=environment, dimensions=(50, 100), cwd=home
        )
        self.process.delaybeforesend = None
        self.lines = []

    def __enter__(self):
        return self

    def __exit__(self, *problem):
        self.process.close(force=True)

    def _read(self):
        try:
            self.stream.feed(self.process.read_nonblocking(65536, timeout=0.2))
        except pexpect.TIMEOUT:
            return
        rows = ("".join(row[x].data for x in range(max(row, default=-1) + 1)) for row in self._rows())
        self.lines = "\n".join(map(str.rstrip, rows)).rstrip().splitlines()

    def _rows(self):
        return [self.screen.buffer[y] for y in range(self.screen.lines)]

    def until(self, condition):
        wait_until(condition, lambda: "\n".join(self.lines), self._read)

    def wait_for(self, *last_lines):
        self.until(lambda: self.lines[-len(last_lines) :] == list(last_lines))

    def type(self, keys, *last_lines):
        self.process.send(keys)
        self.wait_for(*last_lines)

    def paste(self, text, *last_lines):
        self.type(f"\x1b[200~{text}\x1b[201~", *last_lines)

    def clear(self):
        self.process.send("\x0c")
        self.until(lambda: self.lines == [">"])

    def number(self, code):
        """The value of code that gives a positive integer."""
        self.clear()
        self.process.send(f"{code}\r")
        self.until(lambda: self.lines[::2] == [f"> {code}", ">"])
        return int(self.lines[1])

    def cell(self, row, column):
        """`row` counts back from the last line."""
        return self.screen.buffer[len(self.lines) + row][column]

    def leave(self, keys):
        self.process.send(keys)
        self.process.expect(pexpect.EOF, timeout=90)
        self.process.close()
        return self.process.exitstatus
