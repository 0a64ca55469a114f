"""A Maple file as the headings, prose and code of a qlang program that means the same."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field

from qlang.syntax import nodes
from qlang.syntax.lexer import scan
from qlang.syntax.parser import parse, parse_statements
from qlang.syntax.source import ParseError, Source
from qlang.syntax.tokens import BLOCK_CLOSERS, TERMINATORS
from qlang.worksheets.model import Cell, Heading, Prose, Worksheet
from qlang.worksheets.requirements import breadth_first, depends_on_package, missing_commands

UNLOAD = "unwith(Quaternions):"
MARK = "NOT CONVERTED"
# Control characters, and those that change the direction in which an editor shows the text.
_UNPRINTABLE = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_BEFORE_STATEMENT = {*TERMINATORS, "then", "else", "do", "try", "finally", "DIRECTIVE"}
_AFTER_STATEMENT = {*BLOCK_CLOSERS, "else", "elif", "catch", "finally"}


@dataclass
class Port:
    """A ported file. A string among its parts is code. `problems` need work by hand; qlang lacks what is `missing`."""

    parts: list[Heading | Prose | str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)


def printable(line: str) -> str:
    """For a file, where tabs, unusual spaces and joiners stay as their author wrote them."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], line)


def printable_lines(text: str) -> list[str]:
    """The lines with control characters escaped, and without blank lines at either end."""
    lines = "\n".join(printable(line).rstrip() for line in text.splitlines())
    return lines.strip("\n").split("\n")


def comment(text: str) -> str:
    # In Maple a backslash at the end of a comment would take the next line with it.
    return "\n".join(f"# {line}{' #' * line.endswith(chr(92))}".rstrip() for line in printable_lines(text))


def script(port: Port) -> str:
    """The text of the script, with headings and prose as comments."""
    blocks = []
    for part in port.parts:
        if isinstance(part, Heading):
            rule = "=" if part.level == 1 else "-"
            blocks.append(comment(f"{part.text}\n{rule * min(len(part.text), 100)}"))
        else:
            blocks.append(comment(part.text) if isinstance(part, Prose) else part)
    return "\n\n".join(blocks) + "\n"


def port_worksheet(sheet: Worksheet) -> Port:
    """A cell that could not be converted becomes a marked comment, and is listed among the problems."""
    port, statements = Port(), []
    for item in sheet.items:
        if not isinstance(item, Cell):
            port.parts.append(item)
        elif item.problem:
            port.parts.append(comment(f"{MARK} (cell {item.number}): {item.problem}\n{item.code}"))
            port.problems.append(f"{item.place}: {item.problem}")
        else:
            port.parts.append(item.code)
            statements += parse(Source(item.code))
    return _with_requirements(port, statements)


def port_text(source: Source) -> Port:
    """The text stays as it is, except that statements which do not parse become comments."""
    items = list(parse_statements(source))
    port = Port(problems=[_described(item, source) for item in items if isinstance(item, ParseError)])
    port.problems += source.ambiguities
    has_directives = any(token.kind == "DIRECTIVE" for token in scan(source))
    if not has_directives:
        text = _without_errors(source, items)
    else:
        # Macros and other files may supply any part of a statement, so none can be taken out.
        notice = f"{MARK}: this file has errors, and is unchanged because it uses the preprocessor"
        text = f"{comment(notice)}\n" * bool(port.problems) + source.text
    port.parts.append(text.strip("\n"))
    return _with_requirements(port, [item for item in items if isinstance(item, nodes.TopLevel)], has_directives)


def _described(error: ParseError, source: Source) -> str:
    file = "" if error.span.source is source else f"{error.span.source.name}, "
    return f"{file}line {error.span.line}: {error.message}"


def _without_errors(source: Source, items: list[nodes.TopLevel | ParseError]) -> str:
    text, tokens = source.text, scan(source)
    starts = [token.start for token in tokens]
    pieces, copied, first = [], 0, 0
    errors: list[str] = []
    for item in [*items, None]:
        if isinstance(item, ParseError):
            errors.append(item.message)
            continue
        if errors:
            after = len(tokens) if item is None else bisect_left(starts, item.span.start)
            while item is not None and tokens[after - 1].kind == "(":
                after -= 1
            start, end = starts[first], tokens[after - 1].end if item else len(text)
            before = text[copied:start].rstrip(" \t")
            marked = comment(f"{MARK}: {'; '.join(errors)}\n{text[start:end]}")
            pieces += [before, "\n" * (not before.endswith("\n")), marked, "\n" * (text[end : end + 1] != "\n")]
            copied, errors = end, []
        if item is not None:
            first = bisect_left(starts, item.span.end)
            while first < len(tokens) - 1 and tokens[first].kind == ")":
                first += 1
            while first < len(tokens) - 1 and tokens[first].kind in TERMINATORS:
                first += 1
    return "".join([*pieces, text[copied:]])


def _with_requirements(port: Port, statements: list[nodes.TopLevel], has_directives: bool = False) -> Port:
    program = breadth_first(statements)
    port.missing = missing_commands(program)
    if has_directives or depends_on_package(program):
        parts = [_unloading_after_restart(part) if isinstance(part, str) else part for part in port.parts]
        port.parts = [f"{UNLOAD}  # As in Maple: i, j, k, J and K are ordinary names.", *parts]
    return port


def _unloading_after_restart(code: str) -> str:
    tokens = scan(Source(code))
    kinds = [*(token.kind for token in tokens), "end", "end", "end"]
    for position, token in reversed(list(enumerate(tokens))):
        if token.text != "restart" or token.kind == "STRING":
            continue
        if position and kinds[position - 1] not in _BEFORE_STATEMENT and kinds[position - 1] != "HELP":
            continue
        last = position + 2 * (kinds[position + 1 : position + 3] == ["(", ")"])
        if kinds[last + 1] in TERMINATORS:
            end, addition = tokens[last + 1].end, f" {UNLOAD}"
        elif kinds[last + 1] in _AFTER_STATEMENT:
            end, addition = tokens[last].end, f": {UNLOAD}"
        else:
            continue
        code = code[:end] + addition + code[end:]
    return code
