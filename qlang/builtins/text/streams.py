"""Reading and writing files piece by piece."""

from __future__ import annotations

import os
import sys

from qlang.builtins.text.basics import bytes_of, decoded
from qlang.builtins.text.parsing import scan
from qlang.display.printf import formatted
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Word
from qlang.storage.files import MODES, TERMINALS, OpenFile, close_file, find_open, open_file, opened, write_bytes
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.nonalgebraic import List
from qlang.terms.values import INFINITY, NULL, Symbol, Value, symbol

QUATERNIONS = "carries"
_TEXT, _BINARY = symbol("TEXT"), symbol("BINARY")
_TWO_LINES = 'writeline("f", "one", "two"): fclose("f"): '


def _open_anew(session: Session, name: str, mode: str) -> int:
    if find_open(session, name) is not None:
        raise QlangError("file %1 is already open", name, hint="fclose closes it")
    return open_file(session, name, mode, implicit=False).descriptor


@builtin(
    'fopen("file", mode, TEXT)', {'f := fopen("f", WRITE): fprintf(f, "%d", 12): fclose(f): readline("f")': '"12"'}
)
def fopen(session: Session, name: Word, mode: Value, kind: Value = None) -> int:
    """Opens a file to READ, WRITE or APPEND, and returns its descriptor. The other commands also take a file's name."""
    choice("the type of the file", kind, ["TEXT", "BINARY"])
    return _open_anew(session, name, choice("the mode", mode, list(MODES)))


@builtin('FileTools:-Text:-Open("file", append, overwrite)', {'FileTools:-Text:-Open("f", overwrite)': "0"})
def open_text(
    session: Session, name: Word, *, create: bool = True, append: bool = False, overwrite: bool = False
) -> int:
    """Opens a file, and returns its descriptor. One that exists is for reading, unless an option says otherwise."""
    is_new = not session.path(name).exists()
    writes = create if is_new else overwrite or append
    return _open_anew(session, name, "READ" if not writes else "APPEND" if append else "WRITE")


@builtin(
    "fclose(file, ...)",
    {_TWO_LINES + 'readline("f"): fclose("f"): readline("f")': '"one"'},
    also="close FileTools:-Text:-Close FileTools:-Binary:-Close",
)
def fclose(session: Session, *files: Value) -> None:
    """Closes files."""
    for file in files:
        close_file(session, file)


@builtin("fflush(file, ...)", {'fprintf("f", "ab"): fflush("f"): FileTools:-Size("f")': "2"}, also="FileTools:-Flush")
def fflush(session: Session, *files: Value) -> None:
    """Makes sure that what was written is in the file, which in qlang it always is."""
    for file in files:
        if file not in TERMINALS:
            find_open(session, file)


@builtin('fprintf(file, "format", ...)', {'fprintf("f", "%a\\n", x^2)': "4"})
def fprintf(session: Session, file: Value, template: Word, *values: Value) -> int:
    """printf to a file, or to `default` or `terminal`. Returns the number of characters."""
    return write_string(session, file, formatted(session, template, values))


@builtin('FileTools:-Text:-WriteString(file, "text")', {'FileTools:-Text:-WriteString("f", "abc")': "3"})
def write_string(session: Session, file: Value, text: Word) -> int:
    """Writes the text, and returns the number of characters."""
    write_bytes(session, file, bytes_of(text))
    return len(text)


@builtin('writeline(file, "line", ...)', {'writeline("f", "one", "two")': "8"}, also="FileTools:-Text:-WriteLine")
def writeline(session: Session, file: Value, *lines: Word) -> int:
    """Writes lines, and returns the number of characters."""
    return write_string(session, file, "\n".join(lines) + "\n")


@builtin("writebytes(file, bytes)", {'writebytes("f", [104, 105]): fclose("f"): readline("f")': '"hi"'})
def writebytes(session: Session, file: Value, data: Value) -> int:
    """Writes a string or a list of bytes, and returns their number."""
    write_bytes(session, file, raw := bytes_of(data))
    return len(raw)


def _nothing_left(session: Session, file: OpenFile) -> int:
    file.met_end = True
    if file.implicit:
        close_file(session, file.descriptor)
    return 0


def _line_of(file: OpenFile) -> str | None:
    line = decoded(file.stream.readline())
    file.met_end = not line.endswith("\n")
    return line.removesuffix("\n").removesuffix("\r") if line else None


@builtin("readline(file)", {_TWO_LINES + 'readline("f"), readline("f"), readline("f")': '"one", "two", 0'})
def readline(session: Session, file: Value = None) -> Value:
    """The next line, or 0 at the end. Without a file it reads the standard input."""
    if file is None or file in TERMINALS or file == -1:
        if session.host.read_only:
            raise QlangError("no input is read while a worksheet is verified")
        sys.stdout.flush()
        return typed.removesuffix("\n") if (typed := sys.stdin.readline()) else 0
    found = opened(session, file, "READ")
    return _nothing_left(session, found) if (line := _line_of(found)) is None else line


@builtin("FileTools:-Text:-ReadLine(file)", {_TWO_LINES + 'FileTools:-Text:-ReadLine("f")': '"one"'})
def read_line_or_null(session: Session, file: Value) -> Value:
    """The next line, or NULL at the end."""
    return NULL if (line := _line_of(opened(session, file, "READ"))) is None else line


@builtin(
    "readbytes(file, count, TEXT)",
    {_TWO_LINES + 'readbytes("f"), readbytes("f", infinity, TEXT)': '[111], "ne\\ntwo\\n"'},
)
def readbytes(session: Session, file: Value, *options: Natural | Symbol) -> Value:
    """The next bytes, one unless a count or infinity is given, as a list or with TEXT as a string. 0 at the end."""
    counts = [option for option in options if option not in (_TEXT, _BINARY)] or [1]
    if len(counts) > 1 or not (counts[0] is INFINITY or isinstance(counts[0], int)):
        raise QlangError("expected a count and TEXT or BINARY, but received %0", *options)
    wanted, found = counts[0] if isinstance(counts[0], int) else -1, opened(session, file, "READ")
    check_size("entries", wanted)
    data = found.stream.read(wanted)
    if wanted and not data:
        return _nothing_left(session, found)
    found.met_end = len(data) != wanted
    return decoded(data) if _TEXT in options else List(data)


@builtin('fscanf(file, "format")', {_TWO_LINES + 'fscanf("f", "%s"), fscanf("f", "%a")': '["one"], [two]'})
def fscanf(session: Session, file: Value, template: Word = "%a") -> Value:
    """sscanf on what comes next in a file. 0 at the end."""
    found = opened(session, file, "READ")
    start, data = found.stream.tell(), b""
    while True:
        lines = b"".join(found.stream.readlines(len(data) + 256))
        text = decoded(data := data + lines)
        result, used = scan(session, text, template)
        if used < len(text) or not lines:
            break
    found.stream.seek(start + len(bytes_of(text[:used])))
    found.met_end = used == len(text)
    return _nothing_left(session, found) if result == 0 else result


@builtin("feof(file)", {_TWO_LINES + 'readbytes("f", 100): feof("f")': "true"})
def feof(session: Session, file: Value) -> bool:
    """Whether the last read met the end of the file."""
    return (find_open(session, file) or opened(session, file, "READ")).met_end


@builtin("FileTools:-AtEndOfFile(file)", {_TWO_LINES + 'FileTools:-AtEndOfFile("f")': "false"})
def at_end(session: Session, file: Value) -> bool:
    """Whether nothing is left to read."""
    stream = opened(session, file, "READ").stream
    return stream.tell() >= os.fstat(stream.fileno()).st_size


@builtin("FileTools:-IsOpen(file)", {'fprintf("f", "a"): FileTools:-IsOpen("f")': "true"})
def is_open(session: Session, file: Word) -> bool:
    """Whether the file is open."""
    return find_open(session, file) is not None


@builtin("filepos(file, position)", {_TWO_LINES + 'filepos("f", 4), readline("f")': '4, "two"'})
def filepos(session: Session, file: Value, position: Value = None) -> int:
    """The place in a file, in bytes, after moving to the position if one is given. infinity is the end."""
    found = find_open(session, file) or opened(session, file, "READ")
    if position is INFINITY:
        found.stream.seek(0, os.SEEK_END)
    elif type(position) is int and 0 <= position <= sys.maxsize:
        found.stream.seek(position)
        found.met_end = False
    elif position is not None:
        raise QlangError("expected a position or infinity, but received %1", position)
    return found.stream.tell()
