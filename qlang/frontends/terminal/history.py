"""The history file, whose format docs/repl.md describes. It is only ever appended to."""

from __future__ import annotations

import os
import re
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from prompt_toolkit.history import History

from qlang.frontends.terminal.keyboard import without_surrogates

_ENTRY = re.compile(r"(?:^\+.*\n)+", re.MULTILINE)
_LOADED_BYTES = 2**21


def history_path() -> Path:
    if folder := os.environ.get("XDG_DATA_HOME") or os.environ.get("LOCALAPPDATA"):
        return Path(folder, "qlang", "history")
    return (
        Path.home() / ("Library/Application Support" if sys.platform == "darwin" else ".local/share") / "qlang/history"
    )


class SharedHistory(History):
    """Several REPLs may use the file at once. If it cannot be written, `warn` is called once and the REPL goes on."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        super().__init__()
        self._warn = warn
        self._is_kept = True
        self._append(b"")

    def load_history_strings(self) -> Iterable[str]:
        try:
            with history_path().open("rb") as file:
                start = file.seek(max(file.seek(0, os.SEEK_END) - _LOADED_BYTES, 0))
                text = file.read(_LOADED_BYTES).decode(errors="replace").replace("\r\n", "\n")
        except (OSError, RuntimeError):
            return []
        entries = _ENTRY.findall(text.partition("\n#")[2] if start else text)
        return [entry[1:-1].replace("\n+", "\n") for entry in reversed(entries)]

    def store_string(self, string: str) -> None:
        # The first newline ends whatever a crash may have left unfinished.
        lines = ["", f"# {time.strftime('%Y-%m-%d %H:%M:%S')}", *(f"+{line}" for line in string.split("\n")), ""]
        self._append(without_surrogates("\n".join(lines)).encode(errors="replace"))

    def _append(self, data: bytes) -> None:
        if not self._is_kept:
            return
        try:
            history_path().parent.mkdir(parents=True, exist_ok=True)
            # One unbuffered write in append mode does not mingle with another process's.
            with open(
                history_path(), "ab", buffering=0, opener=lambda path, flags: os.open(path, flags, 0o600)
            ) as file:
                if (written := file.write(data)) < len(data):
                    # A part of an entry would come back as though it had been typed so.
                    file.truncate(file.tell() - written)
                    raise OSError("there is no room for it")
        except (OSError, RuntimeError) as error:
            self._is_kept = False
            self._warn(f"the history will not be kept: {error}")
