"""How names and strings are written."""

import re

from qlang.syntax.typography import CONSTANTS, NOT_LETTERS

KEYWORDS = frozenset(
    {
        *("and", "or", "xor", "implies", "not", "in", "subset", "union", "minus", "intersect", "mod"),
        *("if", "then", "elif", "else", "fi", "end", "assuming"),
        *("for", "from", "by", "to", "while", "do", "od", "until", "break", "next"),
        *("proc", "module", "local", "global", "export", "option", "options", "description", "uses"),
        *("try", "catch", "finally", "error", "return", "use", "read", "save", "quit", "done", "stop"),
    }
)

GREEK_LETTERS = (
    *("alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu"),
    *("nu", "xi", "omicron", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega"),
)

NAME_START = rf"[^\W\d{NOT_LETTERS}]"
NAME_PART = rf"[^\W{NOT_LETTERS}]"

_PLAIN_NAME = re.compile(rf"%?({NAME_START}{NAME_PART}*)")
_CONTROLS = {"a": "\a", "b": "\b", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_ESCAPES = (
    {code: f"\\{code:03o}" for code in (*range(32), 127)}
    | {ord(character): "\\" + letter for letter, character in _CONTROLS.items()}
    | {ord("\\"): "\\\\"}
)


def quote_name(name: str) -> str:
    """The name as it must be typed: in backquotes, unless it can stand without them."""
    plain = _PLAIN_NAME.fullmatch(name)
    if plain and plain[1] not in KEYWORDS and name not in CONSTANTS:
        return name
    return "`" + name.translate(_ESCAPES).replace("`", "\\`") + "`"


def quote_string(text: str) -> str:
    """The literal that reads back as this text, with escapes for quotes and control characters."""
    return '"' + text.translate(_ESCAPES).replace('"', '\\"') + '"'


def unquote(literal: str) -> str:
    """The text that a string or a backquoted name stands for. A doubled delimiter is one."""
    delimiter, inside = literal[0], literal[1:-1]
    if "\\" not in inside and delimiter not in inside:
        return inside
    return re.sub(rf"(?s)\\([0-3][0-7][0-7]|x[0-9a-fA-F]{{2}}|\r\n|.)|{delimiter * 2}", _unescape, inside)


def _unescape(match: re.Match[str]) -> str:
    escape = match[1]
    if escape is None:
        return match[0][0]
    if escape.endswith("\n"):
        return ""
    if len(escape) == 3:
        return chr(int(escape[1:], 16) if escape[0] == "x" else int(escape, 8))
    return _CONTROLS.get(escape, escape)
