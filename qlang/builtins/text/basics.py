"""The string commands that need no package."""

from __future__ import annotations

from qlang.display.linear import as_string
from qlang.runtime.concatenation import concatenate, range_members
from qlang.runtime.conversions import conversion
from qlang.runtime.indexing import string_slice
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Word, word_of
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.values import Value, symbol

QUATERNIONS = "carries"
_NO_NAME = symbol("")


def text_of(value: Value) -> str:
    """The text of a string or the spelling of a name. Raises QlangError for any other value."""
    if (text := word_of(value)) is None:
        raise QlangError("invalid input: expected a string or a name, but received %1", value)
    return text


def span_of(text: str, place: Value) -> slice:
    """Like `string_slice`, with an error in place of None."""
    if (part := string_slice(text, place)) is None:
        raise QlangError("expected an integer or a range of integers, but received %1", place)
    return part


def bytes_of(value: Value) -> bytes:
    """A string or a name in UTF-8, or the bytes in a list or an rtable of integers from -128 to 255."""
    if (text := word_of(value)) is not None:
        return text.encode(errors="surrogateescape")
    codes = value.data if isinstance(value, RTable) else value.items if type(value) is List else None
    if codes is None or not all(type(code) is int and -128 <= code < 256 for code in codes):
        raise QlangError("expected a string or a list of bytes, but received %1", value)
    return bytes(code % 256 for code in codes)


def decoded(data: bytes) -> str:
    """Bytes that are not UTF-8 survive the way back through `bytes_of`."""
    return data.decode(errors="surrogateescape")


@builtin("cat(a, b, ...)", {'cat("a", b, 1), cat(x, 1 .. 2), cat("", 1/2)': '"ab1", x1, x2, "1/2"'})
def cat(first: Value = _NO_NAME, *rest: Value) -> Value:
    """Joins its arguments into a string if the first is one, and otherwise into a name. A range gives a sequence."""
    if Range not in map(type, (first, *rest)):
        parts = list(map(as_string, (first, *rest)))
        check_size("characters", sum(map(len, parts)))
        text = "".join(parts)
        return text if type(first) is str else symbol(text)
    is_string = type(first) is str or (type(first) is Range and type(first.left) is str)
    result: Value = "" if is_string else _NO_NAME
    for part in (first, *rest):
        is_range = type(part) is Range and range_members(part) is not None
        result = concatenate(result, part if is_range else as_string(part))
    return result


@builtin("substring(s, a .. b)", {'substring("quaternion", 2 .. -5), substring(abc, 2)': '"uater", b'})
def substring(s: Value, place: int | Range) -> Value:
    """Part of a string or of a name."""
    text = text_of(s)
    part = text[span_of(text, place)]
    return part if type(s) is str else symbol(part)


@builtin("SearchText(pattern, s, a .. b)", {'SearchText("n", "baNana"), SearchText("a", "banana", 3 .. 6)': "5, 2"})
def search_text(pattern: Word, s: Word, place: Range | None = None) -> int:
    """The position of the pattern in s, counted from the start of the range, or 0."""
    return (s if place is None else s[span_of(s, place)]).find(pattern) + 1


@builtin("searchtext(pattern, s, a .. b)", {'searchtext("n", "baNana")': "3"})
def search_any_case(pattern: Word, s: Word, place: Range | None = None) -> int:
    """SearchText without regard to case."""
    return search_text(pattern.lower(), s.lower(), place)


@builtin("lexorder(a, b)", {'lexorder("B", "a"), lexorder(b, a)': "true, false"}, also="StringTools:-Compare")
def lexorder(a: Word, b: Word) -> bool:
    """Whether a comes before b, or equals it, in the order of the character codes."""
    return a <= b


@conversion("bytes")
def _bytes(e: Value) -> Value:
    return List(bytes_of(e)) if word_of(e) is not None else decoded(bytes_of(e).partition(b"\0")[0])
