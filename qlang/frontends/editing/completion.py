"""What can come next at the cursor, and which call the cursor is in."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qlang.display.help import help_text, page
from qlang.frontends.editing.vocabulary import Vocabulary
from qlang.runtime.registry import COMMANDS, GLOBAL_COMMANDS, Builtin
from qlang.support.errors import QlangError
from qlang.syntax.lexer import scan
from qlang.syntax.nesting import Nesting
from qlang.syntax.source import Source
from qlang.syntax.spelling import KEYWORDS, quote_string, unquote

_NAME_AT_END = re.compile(r"(?:[^\W\d]\w*(?::-)?)*+\Z")
_CALLEE_AT_END = re.compile(r"((?:[^\W\d]\w*+(?::-)?)++)(?:\[(\w*)\])?\s*\Z")
# Each match is a comment, a quoted name or a string. The groups are what closes them.
_NOT_CODE = re.compile(r'#[^\n]*(\n)?|\(\*.*?(?:(\*\))|\Z)|`(?:\\.|[^`\\])*(`)?|"(?:\\.|[^"\\])*(")?', re.DOTALL)
_LOOKBACK = 200
_CONSTANTS = ("Pi", "infinity", "true", "false", "FAIL", "restart")


class Candidate(NamedTuple):
    text: str
    kind: str
    detail: str = ""


class Completions(NamedTuple):
    """Each candidate replaces the text from `start` to the cursor."""

    start: int
    candidates: list[Candidate]


def complete(before: str, vocabulary: Vocabulary) -> Completions:
    """`before` is the input up to the cursor."""
    for match in _NOT_CODE.finditer(before):
        if match.end() == len(before) and not any(match.groups()):
            return _files(before, match.start() + 1, vocabulary) if match[0][0] == '"' else Completions(len(before), [])
    qualified = _name_at_end(before)
    package, _, prefix = qualified.rpartition(":-")
    start = len(before) - len(prefix)
    if package:
        groups = [_members(package, vocabulary)]
    elif before.rpartition("\n")[2].lstrip().startswith("?"):
        groups = [[candidate for owner in COMMANDS for candidate in _members(owner, vocabulary)]]
    else:
        groups = [_options(before[:start], vocabulary), _names(vocabulary) if prefix else []]
    found = [candidate for group in groups for candidate in sorted(group)]
    matching = [c for c in found if c.text.startswith(prefix)]
    matching = matching or [c for c in found if c.text.lower().startswith(prefix.lower())]
    unique: dict[str, Candidate] = {}
    for candidate in matching:
        unique.setdefault(candidate.text, candidate)
    return Completions(start, list(unique.values()))


def current_call(before: str) -> str | None:
    """The name of the innermost call that is open at the cursor."""
    for opener in reversed(Nesting(scan(Source(before))).openers):
        if opener.is_keyword:
            break
        callee = _CALLEE_AT_END.search(before, max(opener.start - _LOOKBACK, 0), opener.start)
        if opener.kind == "(" and callee and callee[1] not in KEYWORDS:
            return f"{callee[1]}:-{callee[2]}" if callee[2] in COMMANDS.get(callee[1], ()) else callee[1]
    return None


def help_at(text: str, cursor: int, vocabulary: Vocabulary) -> str | None:
    """The help for the name under the cursor, or else for the call around it."""
    end = cursor + len(re.split(r"\W", text[cursor:], maxsplit=1)[0])
    for name in filter(None, (_name_at_end(text[:end]), current_call(text[:cursor]))):
        if command := vocabulary.command(name):
            return page(command)
        if signature := vocabulary.signature(name):
            return signature
        if name not in vocabulary.names and len(name) > 1:
            try:
                return help_text(name)
            except QlangError:
                continue
    return None


def _name_at_end(text: str) -> str:
    match = _NAME_AT_END.search(text[-_LOOKBACK:])
    return match[0] if match else ""


def _members(package: str, vocabulary: Vocabulary) -> list[Candidate]:
    qualifier = f"{package}:-" if package else ""
    inner = {other.removeprefix(qualifier).partition(":-")[0] for other in COMMANDS if other.startswith(qualifier)}
    own = [name.removeprefix(qualifier) for name in vocabulary.names if name.startswith(qualifier)]
    return [
        *_described(COMMANDS.get(package, ()), qualifier, vocabulary),
        *_described(own, qualifier, vocabulary),
        *(Candidate(name, "module", "package") for name in inner if name and name not in GLOBAL_COMMANDS),
    ]


def _described(names: Iterable[str], qualifier: str, vocabulary: Vocabulary) -> Iterable[Candidate]:
    for name in filter(str.isidentifier, names):
        signature = vocabulary.signature(qualifier + name).partition("\n")[0]
        yield Candidate(name, "function" if signature else "variable", signature)


def _names(vocabulary: Vocabulary) -> list[Candidate]:
    words = [Candidate(word, "keyword") for word in (*KEYWORDS, *_CONSTANTS)]
    return [*_members("", vocabulary), *_described(vocabulary.packages, "", vocabulary), *words]


def _options(before: str, vocabulary: Vocabulary) -> list[Candidate]:
    if not before.rstrip().endswith((",", "(")) or not (command := vocabulary.command(current_call(before) or "")):
        return []
    names = set(re.findall(r"[(,]\s*([a-z]\w+) =", command.usage))
    if isinstance(command, Builtin):
        names.update(command.signature.options)
    return [Candidate(f"{name} = ", "property", "option") for name in names]


def _files(before: str, start: int, vocabulary: Vocabulary) -> Completions:
    typed = unquote(f'"{before[start:]}"')
    prefix, prefix_as_typed = typed.rpartition("/")[2], before[start:].rpartition("/")[2]
    try:
        with os.scandir((vocabulary.directory or Path()) / typed.removesuffix(prefix)) as entries:
            names = sorted(entry.name + "/" * entry.is_dir() for entry in entries if entry.name.startswith(prefix))
    except (OSError, ValueError):
        names = []
    shown = [name for name in names if name.isprintable() and (prefix or not name.startswith("."))]
    return Completions(len(before) - len(prefix_as_typed), [Candidate(quote_string(n)[1:-1], "path") for n in shown])
