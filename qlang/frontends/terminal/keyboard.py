"""Reading the terminal without the line editor."""

from __future__ import annotations

import re
import sys

from prompt_toolkit.history import History
from prompt_toolkit.input import create_input
from prompt_toolkit.input.typeahead import clear_typeahead, get_typeahead, store_typeahead
from prompt_toolkit.keys import Keys

from qlang.syntax.files import decode_text, without_prompts
from qlang.syntax.parser import input_status

# Linux cuts a longer line to this many bytes, its end included, and says nothing.
_LINE_BYTES = 4096


def without_surrogates(text: str) -> str:
    """Bytes that the terminal's encoding lacks arrive as surrogates. They are read as they are in a file."""
    return re.sub("[\udc80-\udcff]", lambda byte: decode_text(byte[0].encode(errors="surrogateescape")), text)


class Keyboard:
    """Reads input for a running program, starting with any keys that the line editor has read ahead."""

    def __init__(self) -> None:
        # Running code is given another sys.stdin. A buffer would keep lines from the editor.
        self._file = open(sys.stdin.fileno(), "rb", buffering=0, closefd=False)  # noqa: SIM115
        self._encoding = sys.stdin.encoding
        self._input = create_input(sys.stdin)
        self.line_was_cut = False

    def typed_ahead(self) -> str:
        """Takes back up to a line of what the editor read beyond its own input."""
        keys, text = get_typeahead(self._input), ""
        while keys and not text.endswith("\n"):
            ends_line = keys[0].key in (Keys.ControlM, Keys.ControlJ)
            if isinstance(keys[0].key, Keys) and not ends_line:
                break
            press = keys.pop(0)
            text += "\n" if ends_line else press.data
        store_typeahead(self._input, keys)
        return without_surrogates(text)

    def drop_typed_ahead(self) -> None:
        """At Ctrl-C the terminal drops what it still holds, so the part that the editor has read must not run."""
        clear_typeahead(self._input)

    def read_line(self) -> str:
        """With its newline, or "" at the end of the input."""
        data = self._file.readline()
        self.line_was_cut = sys.platform == "linux" and len(data) == _LINE_BYTES
        return without_surrogates(data.decode(self._encoding, errors="surrogateescape")).replace("\r\n", "\n")


def read_plainly(keyboard: Keyboard, history: History) -> str:
    """One input, for a terminal that cannot be drawn on. The terminal itself echoes and erases."""
    text = ""
    try:
        while not text or input_status(without_prompts(text)) == "incomplete":
            _say("  " if text else "> ")
            text += (line := keyboard.read_line())
            if keyboard.line_was_cut:
                _say(f"Error, this terminal cuts lines at {_LINE_BYTES - 1} bytes; break the line, or `read` a file\n")
                return ""
            if not line.endswith("\n"):
                _say("\n")
                break
    except KeyboardInterrupt:
        _say("\n")
        raise
    if not text:
        raise EOFError
    if text := text.rstrip("\n"):
        history.append_string(text)
    return text


def _say(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
