"""What every worksheet reader produces."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal


@dataclass
class Heading:
    """The title of a section. Level 1 is the outermost."""

    level: int
    text: str


@dataclass
class Prose:
    """Text that is not run, with any formulas in it written on one line."""

    text: str


@dataclass
class Stored:
    """One output of a cell. The `text` of a value is dotm."""

    kind: Literal["value", "printed", "error", "warning", "plot"]
    text: str = ""
    # How the value was drawn, as dotm. It may be the only record of a Matrix.
    layout: str = ""


@dataclass
class Cell:
    """Code as 1-D Maple text. With a `problem`, `code` is only a best effort to show, and must not run."""

    code: str
    two_dimensional: bool = False
    problem: str | None = None
    stored: list[Stored] = field(default_factory=list)
    # The variable for this cell's equation label, and those of the labels that it uses.
    label: str | None = None
    references: list[str] = field(default_factory=list)
    # Counted from 1 among the cells with code, and the heading above it.
    number: int = 0
    section: str = ""

    @property
    def place(self) -> str:
        return f"cell {self.number}" + (f' (under "{self.section}")' if self.section else "")


Item = Heading | Prose | Cell


@dataclass
class Worksheet:
    """Start-up code is the first cell. `rtables` has the dotm of the Matrices that results refer to by handle."""

    items: list[Item] = field(default_factory=list)
    rtables: dict[str, str] = field(default_factory=dict)

    @property
    def cells(self) -> list[Cell]:
        return [item for item in self.items if isinstance(item, Cell)]


def label_variable(label: str) -> str:
    """The variable that holds the result with this equation label."""
    return "label_" + "".join(character for character in label if character.isascii() and character.isalnum())
