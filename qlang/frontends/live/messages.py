"""What a front end and the engine that evaluates for it say to each other."""

from __future__ import annotations

from typing import NamedTuple

from qlang.frontends.editing.vocabulary import Vocabulary
from qlang.syntax.source import Source


class Run(NamedTuple):
    """Without a source, this runs what the command line asked for."""

    source: Source | None
    width: int | None = None


class Text(NamedTuple):
    """Output for stdout or, if it `is_diagnostic`, for stderr."""

    text: str
    is_diagnostic: bool = False


class Result(NamedTuple):
    """A shown value. `latex` is None for one that is better read as text."""

    text: str
    latex: str | None


class Picture(NamedTuple):
    """A plot to show inline."""

    png: bytes


class Failure(NamedTuple):
    """An error, as it is to be shown."""

    text: str


class LineWanted(NamedTuple):
    """The answer is a string: a line with its newline, or "" at the end of the input."""


class Replaced(NamedTuple):
    """A standby has taken over, with the session as it was before `place`. The answer is this same message."""

    pid: int
    place: str


class Finished(NamedTuple):
    """The input has ended. `quit_status` is the exit status if it asked to quit."""

    vocabulary: Vocabulary
    interrupted: bool = False
    quit_status: int | None = None


Output = Text | Result | Picture | Failure
