"""Access to the file system, and the files that a session has open."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import IO

from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError
from qlang.terms.values import Value, symbol

TERMINALS = (symbol("default"), symbol("terminal"))
MODES = {"READ": "rb", "WRITE": "wb", "APPEND": "ab"}


@contextmanager
def reading(session: Session, name: str) -> Iterator[Path]:
    """Gives the path of a file, and turns an OSError in the block into a QlangError."""
    if not name or "\0" in name:
        raise QlangError("the string %1 is not the name of a file", name)
    try:
        yield session.path(name)
    except FileNotFoundError:
        raise QlangError("file or directory does not exist: %1", name) from None
    except OSError as error:
        raise QlangError("%1: %2", (error.strerror or str(error)).lower(), name) from None


@contextmanager
def changing(session: Session, name: str) -> Iterator[Path]:
    """The path of a file to create, write or remove. Every change to the file system passes through here."""
    if session.host.read_only:
        raise QlangError("no file is changed while a worksheet is verified: %1", name)
    with reading(session, name) as path:
        yield path


def real_path(path: Path) -> Path:
    """With its links followed. Unlike Path.resolve, it reports a loop of links as an OSError in every Python."""
    try:
        return Path(os.path.realpath(path, strict=True))
    except FileNotFoundError:
        return Path(os.path.realpath(path))


def replace_file(session: Session, name: str, data: bytes) -> None:
    """Writes the whole file atomically: if this fails, the file is as it was."""
    with changing(session, name) as path:
        target = real_path(path)
        if target.exists() and not target.is_file():
            raise QlangError("%1 is not a plain file", name)
        if target.exists() and not os.access(target, os.W_OK):
            raise QlangError("permission denied: %1", name)
        write_atomically(target, data)


def write_atomically(target: Path, data: bytes) -> None:
    """Writes a temporary file beside the target and renames it, keeping the target's permissions."""
    import shutil

    draft = target.with_name(f".qlang-{os.urandom(8).hex()}")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@dataclass
class OpenFile:
    """A file that a program has open. `met_end` is what `feof` reports."""

    descriptor: int
    path: Path
    stream: IO[bytes]
    # Opened by a command that was given its name, and not by fopen.
    implicit: bool
    met_end: bool = False


def _close_all(files: dict[int, OpenFile]) -> None:
    for file in files.values():
        file.stream.close()


class OpenFiles:
    """The open files of a session, by descriptor. They are closed when this object is freed."""

    def __init__(self) -> None:
        self.files: dict[int, OpenFile] = {}
        weakref.finalize(self, _close_all, self.files)


def file_name(file: Value) -> str:
    """The text of a string or a name. Raises QlangError for any other value."""
    if (name := word_of(file)) is None:
        raise QlangError("expected the name or the descriptor of a file, but received %1", file)
    return name


def find_open(session: Session, file: Value) -> OpenFile | None:
    """The open file with this name or descriptor. A name may give None, but an unused descriptor is an error."""
    files = session.state(OpenFiles).files
    if type(file) is int:
        if file not in files:
            raise QlangError("file descriptor not in use: %1", file)
        return files[file]
    with reading(session, file_name(file)) as path:
        target = real_path(path)
    return next((found for found in files.values() if found.path == target), None)


def open_file(session: Session, name: str, mode: str, implicit: bool) -> OpenFile:
    """Opens the file in one of `MODES`, under the lowest free descriptor."""
    files = session.state(OpenFiles).files
    descriptor = next(number for number in count() if number not in files)
    with (reading if mode == "READ" else changing)(session, name) as path:
        # What a buffer failed to write would fail again at every later call, and at exit.
        stream = path.open(MODES[mode], buffering=-1 if mode == "READ" else 0)
        files[descriptor] = OpenFile(descriptor, real_path(path), stream, implicit)
    return files[descriptor]


def close_file(session: Session, file: Value) -> None:
    """Takes a name or a descriptor. A name that is not open is ignored."""
    if (found := find_open(session, file)) is not None:
        session.state(OpenFiles).files.pop(found.descriptor).stream.close()


def opened(session: Session, file: Value, mode: str) -> OpenFile:
    """The open file, which is opened now if it is given by name."""
    found = find_open(session, file)
    if found is not None and found.stream.readable() == (mode == "READ"):
        return found
    if found is not None and (type(file) is int or (mode != "READ" and not found.implicit)):
        raise QlangError(f"%1 is not open for {'reading' if mode == 'READ' else 'writing'}", str(found.path))
    close_file(session, file)
    return open_file(session, file_name(file), mode, implicit=True)


def write_bytes(session: Session, file: Value, data: bytes) -> None:
    """Writes to a descriptor, to the terminal, or to a named file, which is opened if necessary."""
    if file in TERMINALS:
        session.host.write(data.decode(errors="replace"))
        return
    found = opened(session, file, "WRITE")
    with changing(session, str(found.path)):
        rest = memoryview(data)
        while rest:
            rest = rest[found.stream.write(rest) :]
