"""Rectangles of text, and the characters that draw mathematics with them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from wcwidth import wcwidth


class Glyphs(NamedTuple):
    """The characters that one kind of terminal draws with: see `UNICODE` and `ASCII`."""

    # For each bracket, its top, side, middle and bottom.
    brackets: dict[str, str]
    bar: str
    times: str
    root: str
    # Across, down and diagonal.
    dots: tuple[str, str, str]
    # Left, both ways and right.
    arrows: tuple[str, str, str]
    # Signs and names that have a character of their own.
    signs: dict[str, str]
    integral: str
    raised: dict[int, int]
    lowered: dict[int, int]


UNICODE = Glyphs(
    brackets={"(": "⎛⎜⎜⎝", ")": "⎞⎟⎟⎠", "[": "⎡⎢⎢⎣", "]": "⎤⎥⎥⎦", "{": "⎧⎪⎨⎩", "}": "⎫⎪⎬⎭"},
    bar="─",
    times="·",
    root="√",
    dots=("…", "⋮", "⋱"),
    arrows=("←", "↔", "→"),
    signs={"Pi": "π", "infinity": "∞", "<=": "≤", "<>": "≠", "sum": "∑", "product": "∏", "partial": "∂"},
    integral="⌠⎮⌡",
    raised=str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"),
    lowered=str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
)
ASCII = Glyphs(
    brackets={"(": "/||\\", ")": "\\||/", "[": "[[[[", "]": "]]]]", "{": "{{{{", "}": "}}}}"},
    bar="-",
    times="*",
    root="sqrt",
    dots=("...", ":", "..."),
    arrows=("<-", "<->", "->"),
    signs={"sum": "Sum", "product": "Product", "partial": "d"},
    integral="/|/",
    raised={},
    lowered={},
)


def text_width(text: str) -> int:
    """In the cells of a terminal."""
    return len(text) if text.isascii() else sum([max(wcwidth(character), 0) for character in text])


class Box(NamedTuple):
    """Every line fills the width. Neighbours are aligned on the line `baseline`."""

    lines: Sequence[str]
    width: int
    baseline: int = 0

    @property
    def height(self) -> int:
        return len(self.lines)

    def widened(self, width: int, to_right: bool = False) -> Box:
        """Centred, or flush right."""
        spare = width - self.width
        left = spare if to_right else spare // 2
        return Box([" " * left + line + " " * (spare - left) for line in self.lines], width, self.baseline)


def text_box(text: str) -> Box:
    """A box of one line."""
    return Box([text], text_width(text))


def beside(boxes: Sequence[Box]) -> Box:
    """The boxes from left to right, aligned on their baselines."""
    if len(boxes) <= 1:
        return boxes[0] if boxes else text_box("")
    above, below = max(box.baseline for box in boxes), max(box.height - box.baseline for box in boxes)
    columns = [
        [" " * width] * (above - baseline) + list(lines) + [" " * width] * (below - len(lines) + baseline)
        for lines, width, baseline in boxes
    ]
    return Box(["".join(row) for row in zip(*columns, strict=True)], sum(box.width for box in boxes), above)


def stacked(boxes: Sequence[Box], main: int | None = None) -> Box:
    """Centred one above the other, on the baseline of the box `main`, or else on the middle line."""
    width = max(box.width for box in boxes)
    lines = [line for box in boxes for line in box.widened(width).lines]
    if main is None:
        return Box(lines, width, (len(lines) - 1) // 2)
    return Box(lines, width, sum(box.height for box in boxes[:main]) + boxes[main].baseline)


def bracketed(opening: str, box: Box, closing: str, glyphs: Glyphs) -> Box:
    """The box between brackets of its own height. An empty bracket is left out."""

    def bracket(sign: str) -> Box:
        if box.height == 1 or not sign:
            return text_box(sign)
        top, side, middle, bottom = list(glyphs.brackets[sign])
        inner = [middle if n == (box.height - 1) // 2 else side for n in range(1, box.height - 1)]
        return Box([top, *inner, bottom], 1, box.baseline)

    return beside([bracket(opening), box, bracket(closing)])


def fraction(above: Box, below: Box, glyphs: Glyphs) -> Box:
    """A stacked fraction, whose bar is the baseline."""
    # The main bar is the longest.
    overhang = 2 if max(above.height, below.height) > 1 else 0
    return stacked([above, text_box(glyphs.bar * (max(above.width, below.width) + overhang)), below], main=1)


def with_exponent(base: Box, exponent: Box, overlap: int) -> Box:
    """The exponent shares `overlap` lines with the top of the base."""
    return beside([base, exponent._replace(baseline=base.baseline + exponent.height - overlap)])


def table(rows: Sequence[Sequence[Box]], to_right: Sequence[bool]) -> Box:
    """Aligned columns. Rows are set apart where an entry has several lines."""
    widths = [max(box.width for box in column) for column in zip(*rows, strict=True)]
    gap = [text_box("")] if any(box.height > 1 for row in rows for box in row) else []
    lines = []
    for row in rows:
        cells = map(Box.widened, row, widths, to_right)
        lines += [*gap, beside([piece for cell in cells for piece in (text_box("   "), cell)][1:])]
    return stacked(lines[len(gap) :], main=0 if len(rows) == 1 else None)
