"""A Pygments lexer for qlang."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, ClassVar

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Whitespace

from qlang.syntax.spelling import KEYWORDS


@cache
def _command_names() -> frozenset[str]:
    # Pygments imports every plug-in whenever any program looks for a lexer, so importing this must load nothing.
    from qlang.builtins import load_builtins
    from qlang.runtime.registry import COMMANDS

    load_builtins()
    return frozenset(name for package in ("", "Quaternions") for name in COMMANDS[package])


def _name(lexer: RegexLexer, match: re.Match[str]) -> Iterator[tuple[int, Any, str]]:
    yield match.start(), Name.Builtin if match[0] in _command_names() else Name, match[0]


class QlangLexer(RegexLexer):
    """Colours any text, even broken code. The names of commands are loaded on first use."""

    name = "qlang"
    aliases = ("qlang",)
    filenames = ("*.q",)

    tokens: ClassVar[dict[str, Any]] = {
        "root": [
            (r"\s+", Whitespace),
            (r"#.*", Comment.Single),
            (r"\(\*", Comment.Multiline, "comment"),
            (r'"(\\[\s\S]|[^"\\])*"?', String),
            (r"`(\\[\s\S]|[^`\\])*`?", Name.Variable),
            (r"(\d+(\.(?!\.)\d*)?|\.\d+)([eE][-+]?\d+)?([ijk]\b)?", Number),
            (words(sorted(KEYWORDS), suffix=r"\b"), Keyword),
            (r"([ijkIJK]|Pi|infinity|true|false|FAIL|NULL)\b", Name.Constant),
            (r"\w+", _name),
            (r"[()\[\]{},;']", Punctuation),
            (r"\.+|.", Operator),
        ],
        "comment": [
            (r"\(\*", Comment.Multiline, "#push"),
            (r"\*\)", Comment.Multiline, "#pop"),
            (r"[^(*]+|[(*]", Comment.Multiline),
        ],
    }
