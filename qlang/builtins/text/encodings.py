"""StringTools: messages, times and encodings."""

from __future__ import annotations

import re
import string
import time

from qlang.builtins.text.basics import bytes_of, decoded
from qlang.display.messages import format_message
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.values import Indexed, Value

QUATERNIONS = "carries"
_CHOICE = re.compile(r"%\{(\d)\|([^}]*)\}")


@builtin('StringTools:-FormatMessage("message", ...)', {'StringTools:-FormatMessage("%-1 of %2", 2, x)': '"2nd of x"'})
def message(session: Session, template: Word, *values: Value) -> str:
    """The text of an error message. %{1|none|one|many} picks a word by the first value."""

    def chosen(match: re.Match[str]) -> str:
        if not 0 < int(match[1]) <= len(values) or type(count := values[int(match[1]) - 1]) is not int or count < 0:
            raise QlangError("%1 needs a value that is a count", match[0])
        words = match[2].split("|")
        return words[min(count, len(words) - 1)]

    return format_message(session, _CHOICE.sub(chosen, template), values)


@builtin(
    'StringTools:-FormatTime("format", timestamp = seconds)',
    {'StringTools:-FormatTime("%Y", timestamp = 10^9)': '"2001"'},
)
def format_time(template: Word = "%Y-%m-%d", *, timestamp: int | None = None) -> str:
    """The local date and time, in the notation of C's strftime."""
    try:
        return time.strftime(template, time.localtime(timestamp))
    except (OverflowError, OSError, ValueError) as error:
        raise QlangError("cannot format the time: %1", str(error)) from None


def _rotation(encoding: Value) -> int | None:
    if type(encoding) is Indexed and word_of(encoding.base) == "alpharot":
        return encoding.indices[0] if [type(index) for index in encoding.indices] == [int] else None
    return {"rot13": 13, "null": 0}.get(word_of(encoding) or "")


def _rotated(s: str, shift: int) -> str:
    cut, alphabets = shift % 26, (string.ascii_lowercase, string.ascii_uppercase)
    return s.translate(str.maketrans("".join(alphabets), "".join(a[cut:] + a[:cut] for a in alphabets)))


def _unknown(encoding: Value) -> QlangError:
    hint = "give encoding = base64, percent, rot13 or alpharot[n]"
    return QlangError("no encoding", hint=hint) if encoding is None else not_implemented("%1", encoding, hint=hint)


@builtin("StringTools:-Encode(s, encoding = e)", {'StringTools:-Encode("Az", encoding = alpharot[1])': '"Ba"'})
def encode(s: Word, *, encoding: Value = None) -> str:
    """s in the encoding base64, percent, rot13 or alpharot[n]."""
    import base64
    from urllib.parse import quote

    if (shift := _rotation(encoding)) is not None:
        return _rotated(s, shift)
    if word_of(encoding) == "base64":
        return base64.b64encode(bytes_of(s)).decode()
    if word_of(encoding) == "percent":
        return quote(bytes_of(s), safe="")
    raise _unknown(encoding)


@builtin("StringTools:-Decode(s, encoding = e)", {'StringTools:-Decode("a%20b", encoding = percent)': '"a b"'})
def decode(s: Word, *, encoding: Value = None) -> str:
    """The inverse of Encode."""
    import base64
    from urllib.parse import unquote_to_bytes

    if (shift := _rotation(encoding)) is not None:
        return _rotated(s, -shift)
    if word_of(encoding) == "base64":
        try:
            return decoded(base64.b64decode("".join(s.split()), validate=True))
        except ValueError:
            raise QlangError("the string %1 is not in base64", s) from None
    if word_of(encoding) == "percent":
        return decoded(unquote_to_bytes(bytes_of(s)))
    raise _unknown(encoding)


@builtin("StringTools:-Hash(s)", {'StringTools:-Hash("abc")': '"900150983cd24fb0d6963f7d28e17f72"'})
def digest(s: Word) -> str:
    """The MD5 digest, in hexadecimal."""
    import hashlib

    return hashlib.md5(bytes_of(s), usedforsecurity=False).hexdigest()
