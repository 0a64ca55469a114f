"""Markup for the two-dimensional parts of a printed value, such as fractions and exponents.

Printers build strings, so such a part is embedded in one between Unicode noncharacters, which no shown text has.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

_OPEN, _NEXT, _CLOSE = "\ufdd0", "\ufdd1", "\ufdd2"


class Kind(StrEnum):
    """The kinds of two-dimensional part. The comments list the pieces of each."""

    WORD = "word"  # text that has no place to break
    GROUP = "group"  # what is best kept on one line
    BRACKETS = "brackets"  # opening, inside, closing
    FRACTION = "fraction"  # above, below
    POWER = "power"  # base, exponent
    OPERATOR = "operator"  # its name, its sign, above, below
    CASES = "cases"  # value, condition, value, ...
    GRID = "grid"  # the number of columns, and the entries row by row


@dataclass(eq=False)
class Node:
    """One two-dimensional part, parsed."""

    kind: Kind
    parts: list[Row]


Row: TypeAlias = list[str | Node]


def marked(kind: Kind, *parts: str) -> str:
    """The markup for a part of this kind. Its pieces may hold markup themselves."""
    return _OPEN + _NEXT.join([kind, *parts]) + _CLOSE


def opening_of(kind: Kind) -> str:
    """What the markup of every part of this kind starts with."""
    return _OPEN + kind + _NEXT


def escaped(text: str) -> str:
    """One line, with escapes for the marks and for whatever a terminal would act on."""
    return text if text.isprintable() else "".join([c if c.isprintable() else ascii(c)[1:-1] for c in text])


def printable(text: str) -> str:
    """Escaped, except that line ends stay and tabs become spaces."""
    return text if text.isprintable() else "\n".join(map(escaped, text.expandtabs().split("\n")))


def parsed(text: str) -> Row:
    """Marked text as a row of strings and nodes."""
    open_parts: list[list[Row]] = [[[]]]
    for token in re.split(f"([{_OPEN}{_NEXT}{_CLOSE}])", text):
        if token == _OPEN:
            open_parts.append([[]])
        elif token == _NEXT:
            open_parts[-1].append([])
        elif token == _CLOSE:
            kind, *parts = open_parts.pop()
            open_parts[-1][-1].append(Node(Kind(plain(kind)), parts))
        elif token:
            open_parts[-1][-1].append(token)
    return open_parts[0][0]


def plain(row: Row) -> str:
    """The text of a row, with a mark in place of each node."""
    return "".join([item if isinstance(item, str) else _OPEN for item in row])
