"""Results on a terminal, following the settings of `interface` and what the terminal can draw."""

from __future__ import annotations

import locale
import math
import os
import re
from typing import TextIO

from qlang.display.boxes import ASCII, UNICODE, Glyphs
from qlang.display.elision import Elision, Limits
from qlang.display.linear import Printer
from qlang.display.pretty import pretty_lines
from qlang.runtime.session import Session
from qlang.runtime.state.settings import is_changed, setting
from qlang.terms.nonalgebraic import List
from qlang.terms.values import NULL, Value

# Their fonts lack the pieces of tall brackets.
_PLAIN_TERMINALS = re.compile(r"dumb|unknown|ansi|linux|cons25|vt\d+")
_NARROWEST = 8


def terminal_text(session: Session, value: Value, assigned_to: Value, width: int, stream: TextIO) -> str:
    """The result in two dimensions and perhaps shortened, unless prettyprint is off."""
    if setting(session, "prettyprint") < 1:
        printer = Printer(session, exact=True)
        front = "" if assigned_to is None else printer.text(assigned_to) + " := "
        return front + ("" if value == NULL else printer.text(value))
    if is_changed(session, "screenwidth"):
        width = int(min(width, _size(setting(session, "screenwidth"))))
    return "\n".join(
        pretty_lines(session, value, assigned_to, max(width, _NARROWEST), glyphs_for(stream), _limits(session))
    )


def glyphs_for(stream: TextIO) -> Glyphs:
    encodings = [getattr(stream, "encoding", None) or "utf-8"]
    if os.name == "posix" and stream.isatty():
        # In the C locale Python writes UTF-8 all the same.
        encodings.append(locale.getencoding())
    try:
        for encoding in encodings:
            repr(UNICODE).encode(encoding)
    except (UnicodeError, LookupError):
        return ASCII
    return ASCII if _PLAIN_TERMINALS.fullmatch(os.environ.get("TERM", "")) else UNICODE


def _size(value: Value) -> float:
    return value if type(value) is int and value < 10**9 else math.inf


def _limits(session: Session) -> Limits:
    characters = _size(setting(session, "elisionthreshold"))

    def elision(things: str) -> Elision:
        sizes = [_size(setting(session, f"elision{things}{part}")) for part in ("threshold", "before", "after")]
        return Elision(math.inf, 0, 0) if math.inf in (characters, *sizes) else Elision(*map(int, sizes))

    shape = setting(session, "rtablesize")
    sizes = [_size(size) for size in (shape.items if type(shape) is List else [shape])] or [math.inf]
    digits, terms, rows, columns = elision("digits"), elision("terms"), sizes[0], sizes[-1]
    # Raising one limit must not be undone by the limit on the whole.
    whole = max(characters, 2 * digits.threshold, 50 * terms.threshold) * max(1, max(rows, columns) ** 2 / 100)
    return Limits(digits, terms, rows, columns, whole)
