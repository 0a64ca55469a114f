"""Decoding users' files and typed text into `Source` objects. Every front end goes through here."""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import TYPE_CHECKING

from qlang.syntax.source import Source

if TYPE_CHECKING:
    from qlang.syntax.transcripts import Transcript

# No program starts with `>`. Only comments, and the greeting of qlang or of Maple, may stand before it.
_UP_TO_FIRST_PROMPT = re.compile(
    r"""(?: [^\S\n]*+ (?:\#.*+ | \(\*(?:(?!\(\*|\*\))[\s\S])*+\*\)[^\S\n]*+ | qlang\ \d.*+)? \n
          | \ *\|\\\^/\|.*+\n (?:[^>\n].*+\n){4}
        )*+ [^\S\n]*+ >""",
    re.VERBOSE,
)
# The UTF-32 marks come first, because one of them starts with a UTF-16 mark.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_source(path: Path) -> Source:
    """Raises OSError if the file cannot be read."""
    return decode_source(path.read_bytes(), str(path), path)


def decode_source(data: bytes, name: str, path: Path | None = None) -> Source:
    """Source from the bytes of a script or a transcript, in whichever encoding they have."""
    return typed_source(decode_text(data), name, path)


def typed_source(text: str, name: str = "<input>", path: Path | None = None) -> Source:
    """Text from a user. Typeset characters are left to the lexer, which knows where strings and comments are."""
    source = Source(with_plain_line_ends(text), name, path)
    if transcript := _transcript(source.text):
        source.text, source.margins, source.ambiguities = (
            transcript.script(),
            transcript.margins(),
            transcript.ambiguities,
        )
    return source


def without_prompts(text: str) -> str:
    """The inputs of a transcript, for an editor. Any other text is left as it is."""
    text = with_plain_line_ends(text)
    return transcript.inputs() if (transcript := _transcript(text)) else text


def with_plain_line_ends(text: str) -> str:
    """With LF for CRLF and CR, and without a byte order mark."""
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _transcript(text: str) -> Transcript | None:
    if not (opening := _UP_TO_FIRST_PROMPT.match(text)):
        return None
    from qlang.syntax.transcripts import Transcript

    return Transcript(text, opening.end())


def decode_text(data: bytes) -> str:
    """Never fails: it tries a byte order mark, unmarked UTF-16 and UTF-8, and then reads Windows-1252."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data[len(mark) :].decode(encoding, errors="replace")
    # Program text is mostly ASCII, so in unmarked UTF-16 every other byte is mostly zero.
    for high_bytes, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if len(data) % 2 == 0 and 2 * high_bytes.count(0) > len(high_bytes):
            return data.decode(encoding, errors="replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
