"""The indentation of typed text."""

from __future__ import annotations

import re

from qlang.syntax.lexer import scan
from qlang.syntax.nesting import Nesting
from qlang.syntax.source import Source
from qlang.syntax.tokens import BadToken

INDENT = "  "
_STEPS_OUT = re.compile(r"\s*(?:(?:end|fi|od|else|elif|catch|finally|until)\b|[)\]}])")


def indentation(before: str, line: str = "") -> str | None:
    """What should stand before a line that follows this text. None inside a string or a comment."""
    tokens = scan(Source(before))
    if tokens and isinstance(tokens[-1], BadToken) and tokens[-1].error.incomplete:
        return None
    # Several brackets that open on one line count once.
    depth = len({opener.span.line for opener in Nesting(tokens).openers})
    return INDENT * (depth - bool(_STEPS_OUT.match(line)))
