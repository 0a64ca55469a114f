"""Maple transcripts: input after "> " prompts, and the output that Maple printed."""

import re
from typing import NamedTuple

from qlang.frontends.running.interpreter import Interpreter
from qlang.support.errors import QlangError
from qlang.syntax.parser import input_status
from qlang.syntax.source import ParseError

PROMPT = re.compile(r"^ ?>+ ?", re.MULTILINE)


class Cell(NamedTuple):
    code: str
    output: str


def cells_of(text: str) -> list[Cell]:
    """A file without prompts is one cell. A line without a prompt is input while the statement is unfinished."""
    if not PROMPT.match(text.lstrip("\n")) and not (PROMPT.search(text) and input_status(text) != "complete"):
        return [Cell(text, "")]
    cells = [["", ""]]
    for line in text.splitlines():
        code, output = cells[-1]
        unfinished = not output.strip() and input_status(code) == "incomplete"
        if PROMPT.match(line) and not unfinished:
            cells.append([PROMPT.sub("", line) + "\n", ""])
        elif unfinished or len(cells) == 1:
            cells[-1][0] += PROMPT.sub("", line) + "\n"
        else:
            cells[-1][1] += line + "\n"
    return [
        Cell(code, re.sub(r"(?m)^(#|memory used|bytes used|Warning).*", "", output).strip("\n"))
        for code, output in cells
    ]


def _one_line(rows: list[str]) -> str:
    """Maple's two-dimensional text as one line: fractions have bars, and exponents stand above."""
    rows = [row.ljust(max(map(len, rows))) for row in rows if row.strip()]
    if len(rows) < 2:
        return "".join(rows)
    base = min(
        range(len(rows)),
        key=lambda n: (len(rows[n]) - len(rows[n].lstrip()), not re.match(r" *-(-| |$)", rows[n])),
    )
    text, column = "", 0
    while column < len(rows[base]):
        bar = re.match(r"-+", rows[base][column:])
        stop = column + (len(bar[0]) if bar else len(rows[base][column:]) - len(rows[base][column:].lstrip()) or 1)
        above, below = (_one_line([row[column:stop] for row in part]) for part in (rows[:base], rows[base + 1 :]))
        if bar and above and below:
            text += f"({above.strip()})/({below.strip()})"
        elif above.strip():
            # The blanks after an exponent may part the columns of a matrix.
            blanks = min(len(row[column:stop]) - len(row[column:stop].rstrip()) for row in rows[:base])
            text += f"^({above.strip()})" + " " * max(blanks, 1)
        else:
            text += rows[base][column:stop]
        column = stop
    return text


def _matrix_rows(lines: list[str]) -> list[str] | None:
    """Maple parts the rows of a matrix by empty brackets; qlang writes one row a line."""
    if not all(re.fullmatch(r"\s*\[.*\]\s*", line) for line in lines):
        return None
    inner = "\n".join(re.sub(r"^(\s*)\[|\]\s*$", r"\1 ", line).rstrip() for line in lines)
    rows = [_one_line(group.splitlines()) for group in inner.split("\n\n")] if "\n\n" in inner else inner.splitlines()
    return ["[" + re.sub(r"(?<=[^\s,]) {3,}(?=[^\s+])", ", ", row.strip()) + "]" for row in rows]


def _value(text: str, flat: bool) -> object:
    """The output read back as one quoted sequence. `flat` output has one expression a line."""
    unlabelled = re.sub(r"(?m)^(\s*\w+ := )", lambda label: " " * len(label[0]), text.replace("\\\n", ""))
    items = []
    for block in re.split(r"\n\s*\n", unlabelled):
        lines = block.splitlines()
        items += _matrix_rows(lines) or (lines if flat else [_one_line(lines)])
    linear = re.sub(r"(?<=[\w.)]) +(?=[\w(])", "*", ", ".join(item.strip() for item in items if item.strip()))
    linear = re.sub(r"\bsqrt\(([^()]*)\)", r"((\1)^(1/2))", linear)
    try:
        return Interpreter(quaternions=False).evaluate(f"'[{linear}]'")
    except (QlangError, ParseError):
        return None


def _unspaced(text: str) -> str:
    """A blank stays only where it parts two words or numbers."""
    return re.sub(r"(?<![\w.]) | (?![\w.])", "", " ".join(re.sub(r"\\\n *", "", text).split()))


def same_output(ours: str, maples: str) -> bool:
    """The same text apart from spacing, or the same value where both can be read back."""
    if _unspaced(ours) == _unspaced(maples):
        return True
    return (value := _value(ours, flat=True)) is not None and value in (_value(maples, True), _value(maples, False))
