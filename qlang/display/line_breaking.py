"""Marked text as lines no wider than the terminal. A part too wide to draw is written in linear form and wrapped."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from qlang.display import boxes
from qlang.display.boxes import Box, Glyphs, beside, text_box, text_width
from qlang.display.markup import Kind, Node, Row, parsed, plain

_INDENT = "  "
# What a part leaves free for the operator before it and the comma after it.
_MARGIN = 3
_WORDS = re.compile(r"\n| *[^ \n·*]+[·*]?| +|[·*]")
_BREAKS_BEFORE = re.compile(r" ([-+=<≤≠]|<[=>]|and|or)")
_INTEGER = re.compile(r"-?[0-9]+")
_NUMBER = re.compile(r"[-0-9./e…⋮⋱:]+")

# Text on the baseline, a drawn part, or None for the end of a line.
Token = str | Box | None


def page_lines(text: str, width: int, glyphs: Glyphs) -> list[str]:
    """If any line is tall, an empty one follows each, so that it is clear where an exponent belongs."""
    page, row = _Page(width, glyphs), parsed(text)
    whole = page.row_box(row)
    lines = [whole] if whole is not None else _filled(list(page.tokens(row)), width)
    gap = [""] if any(line.height > 1 for line in lines) else []
    return [text.rstrip(" ") for line in lines for text in (*line.lines, *gap)]


class _Page:
    def __init__(self, width: int, glyphs: Glyphs) -> None:
        self.width, self.glyphs = width, glyphs
        self._drawn: dict[Node, Box | None] = {}

    def row_box(self, row: Row) -> Box | None:
        """None if it cannot stand on one line of the page."""
        found = []
        for item in _spaced(row):
            box = self._box(item) if isinstance(item, Node) else None if "\n" in item else text_box(item)
            if box is None:
                return None
            found.append(box)
        return beside(found) if sum(box.width for box in found) <= self.width else None

    def _boxes(self, rows: Sequence[Row]) -> list[Box] | None:
        found = [box for row in rows if (box := self.row_box(row)) is not None]
        return found if len(found) == len(rows) else None

    def _box(self, node: Node) -> Box | None:
        if node not in self._drawn:
            parts = self._boxes(node.parts)
            box = None if parts is None else self._draw(node, parts)
            self._drawn[node] = box if box is not None and box.width <= self.width else None
        return self._drawn[node]

    def _draw(self, node: Node, parts: list[Box]) -> Box:
        glyphs = self.glyphs
        match node.kind:
            case Kind.BRACKETS:
                return boxes.bracketed(plain(node.parts[0]), parts[1], plain(node.parts[2]), glyphs)
            case Kind.FRACTION:
                return boxes.fraction(parts[0], parts[1], glyphs)
            case Kind.POWER:
                is_integer = _INTEGER.fullmatch(plain(node.parts[1]))
                if is_integer and (glyphs.raised or parts[0].height == 1):
                    return boxes.with_exponent(parts[0], text_box(self._integer_exponent(node.parts[1])), overlap=1)
                return boxes.with_exponent(parts[0], parts[1], overlap=0)
            case Kind.OPERATOR:
                name, sign, above, below = parts
                sign = Box(list(glyphs.integral), 1, 1) if name.lines[0] == "int" else sign
                return boxes.stacked([*[above][: above.width], sign, *[below][: below.width]], main=min(above.width, 1))
            case Kind.CASES:
                cases = boxes.table([parts[n : n + 2] for n in range(0, len(parts), 2)], [False, False])
                return boxes.bracketed("{", beside([text_box(" "), cases]), "", glyphs)
            case Kind.GRID:
                return self._grid(node, parts[1:], range(int(plain(node.parts[0]))))
        return parts[0]

    def _integer_exponent(self, row: Row) -> str:
        text = plain(row)
        return text.translate(self.glyphs.raised) if self.glyphs.raised else f"^({text})" if "-" in text else "^" + text

    def _grid(self, node: Node, cells: list[Box], columns: range) -> Box:
        count = int(plain(node.parts[0]))
        rows = [[cells[start + n] for n in columns] for start in range(0, len(cells), count)]
        numeric = [all(_NUMBER.fullmatch(cell.lines[0]) for cell in column) for column in zip(*rows, strict=True)]
        # The spaces tell a matrix of one entry from a list.
        inside = beside([text_box(" "), boxes.table(rows, numeric), text_box(" ")])
        return boxes.bracketed("[", inside, "]", self.glyphs)

    def tokens(self, row: Row) -> Iterator[Token]:
        for item in _spaced(row):
            if isinstance(item, str):
                yield from [None if word == "\n" else word for word in _WORDS.findall(item)]
                continue
            box, margin = self._box(item), 0 if item.kind is Kind.GRID else _MARGIN
            if item.kind is Kind.WORD:
                yield plain(item.parts[0])
            elif box is not None and box.width + len(_INDENT) + margin <= self.width:
                yield box
            elif item.kind is Kind.GRID:
                yield from self._wide_grid(item)
            else:
                yield from self.tokens(self._in_line(item))

    def _in_line(self, node: Node) -> Row:
        parts = node.parts
        match node.kind:
            case Kind.FRACTION:
                return [*_enclosed(parts[0]), "/", *_enclosed(parts[1])]
            case Kind.POWER if _INTEGER.fullmatch(plain(parts[1])):
                return [*parts[0], self._integer_exponent(parts[1])]
            case Kind.POWER:
                return [*parts[0], "^", *_enclosed(parts[1])]
            case Kind.OPERATOR:
                return [*parts[0], *_enclosed([*parts[3], *[" .. "] * bool(parts[2]), *parts[2]])]
            case Kind.CASES:
                cases = [[*value, ", ", *condition] for value, condition in zip(parts[::2], parts[1::2], strict=True)]
                return ["{", *[item for case in cases for item in ("; ", *case)][1:], "}"]
        return [item for part in parts for item in part]

    def _wide_grid(self, node: Node) -> Iterator[Token]:
        """As many columns at a time as fit; entry by entry if one does not."""
        count, cells = int(plain(node.parts[0])), self._boxes(node.parts[1:])
        room = self.width - len("[  ]")
        if cells is None or max(cell.width for cell in cells) > room:
            for n, entry in enumerate(node.parts[1:]):
                if plain(entry) not in self.glyphs.dots:
                    yield from self.tokens([f"\n[{n // count + 1}, {n % count + 1}] = ", *entry])
            yield None
            return
        widths, start = [max(cell.width for cell in cells[n::count]) for n in range(count)], 0
        # A column of dots has no number.
        last = count - (plain(node.parts[count]) in self.glyphs.dots)
        while start < last:
            end = start + 1
            while end < count and sum(widths[start : end + 1]) + 3 * (end - start) <= room:
                end += 1
            block = self._grid(node, cells, range(start, end))
            title = f"columns {start + 1} to {min(end, last)}" if min(end, last) > start + 1 else f"column {start + 1}"
            if end - start == count:
                yield from (None, block)
            elif len(title) > self.width:
                yield from self.tokens(["\n" + title])
                yield from (None, block)
            else:
                width = max(block.width, len(title))
                lines = [title.ljust(width), *[line + " " * (width - block.width) for line in block.lines]]
                yield from (None, Box(lines, width, block.baseline + 1))
            start = end


def _enclosed(row: Row) -> Row:
    is_bare = re.fullmatch(r"[0-9]+|[a-zA-Z]", plain(row)) or (
        len(row) == 1 and isinstance(row[0], Node) and row[0].kind is Kind.BRACKETS
    )
    return row if is_bare else ["(", *row, ")"]


def _spaced(row: Row) -> Iterator[str | Node]:
    """A minus sign must not run into the bar of a fraction."""
    for before, item in zip(["", *row], row, strict=False):
        if isinstance(item, Node) and item.kind is Kind.FRACTION and isinstance(before, str) and before.endswith("-"):
            yield " "
        yield item


def _runs(tokens: Sequence[Token]) -> Iterator[list[str | Box] | None]:
    """The stretches between the best places to break: before an operator and after a comma."""
    run: list[str | Box] = []
    for token in tokens:
        follows_comma = bool(run) and isinstance(run[-1], str) and run[-1].endswith((",", ";"))
        is_break = isinstance(token, str) and (_BREAKS_BEFORE.fullmatch(token) or (follows_comma and token[:1] == " "))
        if run and (token is None or is_break):
            yield run
            run = []
        if token is None:
            yield None
        else:
            run.append(token)
    yield run


def _width(token: str | Box) -> int:
    return text_width(token) if isinstance(token, str) else token.width


def _filled(tokens: Sequence[Token], width: int) -> list[Box]:
    lines = _Lines(width)
    for run in _runs(tokens):
        if run is None:
            lines.start("")
            continue
        if lines.free < sum(map(_width, run)) <= width - len(_INDENT):
            lines.start(_INDENT)
        for token in run:
            lines.add(token)
    return [beside(line) for line in lines.lines if line] or [text_box("")]


class _Lines:
    def __init__(self, width: int) -> None:
        self.width = self.free = width
        self.lines: list[list[Box]] = [[]]
        self._indent = ""

    def start(self, indent: str) -> None:
        self.lines.append([])
        self.free, self._indent = self.width, indent

    def add(self, token: str | Box) -> None:
        size = _width(token)
        if size > self.free and (isinstance(token, Box) or size + len(_INDENT) <= self.width):
            self.start(_INDENT)
        if not self.lines[-1] and self._indent:
            if isinstance(token, str) and not (token := token.lstrip(" ")):
                return
            if _width(token) + len(self._indent) <= self.width:
                self._put(text_box(self._indent))
        if isinstance(token, Box):
            self._put(token)
        elif text_width(token) <= self.free:
            self._put(text_box(token))
        else:
            self._add_split(token)

    def _add_split(self, word: str) -> None:
        """A backslash ends each line that the word runs over, as in Maple."""
        if self.free < 4 and self.lines[-1]:
            self.start("")
        start, used = 0, 0
        for position, size in enumerate(map(text_width, word)):
            if used + size >= self.free and position > start:
                self._put(text_box(word[start:position] + "\\"))
                self.start("")
                start, used = position, 0
            used += size
        self._put(text_box(word[start:]))

    def _put(self, box: Box) -> None:
        self.lines[-1].append(box)
        self.free -= box.width
