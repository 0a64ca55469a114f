"""Source text, places in it, and the error for text that cannot be read."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple


class Source:
    """A named text. `path` is set for files, so that `$include` can find their neighbours.

    The text of a transcript has lost its prompts: `typed` still has them, and `margins` has their widths by line.
    """

    __slots__ = ("_line_starts", "_typed_lines", "ambiguities", "margins", "name", "path", "text", "typed")

    def __init__(self, text: str, name: str = "<input>", path: Path | None = None) -> None:
        self.text = self.typed = text
        self.name = name
        self.path = path
        self.margins: dict[int, int] = {}
        self.ambiguities: list[str] = []
        self._line_starts: list[int] = []
        self._typed_lines: list[str] = []

    def line_at(self, position: int) -> int:
        if not self._line_starts:
            self._line_starts = list(accumulate((len(line) + 1 for line in self.text.split("\n")), initial=0))[:-1]
        return bisect_right(self._line_starts, position)

    def typed_line(self, number: int) -> str:
        self._typed_lines = self._typed_lines or self.typed.split("\n")
        return self._typed_lines[number - 1]


class Span(NamedTuple):
    """The characters `source.text[start:end]`. Lines and columns count from 1."""

    source: Source
    start: int
    end: int

    @property
    def line(self) -> int:
        return self.source.line_at(self.start)

    @property
    def column(self) -> int:
        margin = self.source.margins.get(self.line, 0) if self.source.margins else 0
        return margin + self.start - self.source.text.rfind("\n", 0, self.start)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]


class ParseError(Exception):
    """Text that is not a program. `incomplete` means that more text could still make it one."""

    def __init__(self, message: str, span: Span, hint: str | None = None, incomplete: bool = False) -> None:
        super().__init__(message)
        self.message = message
        self.span = span
        self.hint = hint
        self.incomplete = incomplete
