"""Whole files, folders and paths."""

from __future__ import annotations

import os
from fnmatch import fnmatchcase
from pathlib import Path

from qlang.builtins.text.basics import bytes_of, decoded, text_of
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.storage.files import changing, close_file, file_name, find_open, reading, replace_file
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value

_WITH_FILE = 'with(FileTools): Text:-WriteFile("f", "a\\nb\\n"): '


@builtin('currentdir("folder")', {'mkdir("d"): currentdir("d"): FileTools:-Filename(currentdir())': '"d"'})
def currentdir(session: Session, folder: Word | None = None) -> str:
    """The folder that file names are relative to. With an argument it moves there, and returns the old one."""
    old = str(session.directory or Path.cwd())
    if folder is not None:
        with reading(session, folder) as path:
            if not path.resolve(strict=True).is_dir():
                raise QlangError("%1 is not a directory", folder)
            session.directory = path.resolve()
    return old


@builtin('getenv("name")', {'[getenv("NO SUCH VARIABLE")]': "[]"})
def getenv(name: Word) -> str | None:
    """The value of a variable of the operating system's environment, or NULL."""
    return os.environ.get(name)


@builtin('mkdir("folder")', {'mkdir("d"): FileTools:-IsDirectory("d")': "true"}, also="FileTools:-MakeDirectory")
def mkdir(session: Session, folder: Word, *, recurse: bool = False) -> None:
    """Creates a folder, and with `recurse` the folders above it."""
    with changing(session, folder) as path:
        path.mkdir(parents=recurse)


@builtin(
    'rmdir("folder")', {'mkdir("d"): rmdir("d"): FileTools:-Exists("d")': "false"}, also="FileTools:-RemoveDirectory"
)
def rmdir(session: Session, folder: Word, *, recurse: bool = False, forceremove: bool = False) -> None:
    """Removes an empty folder. With `recurse` it may hold empty folders, and with `forceremove` too, files."""
    import shutil

    with changing(session, folder) as path:
        if not recurse:
            path.rmdir()
        elif forceremove or all(inner.is_dir() and not inner.is_symlink() for inner in path.rglob("*")):
            shutil.rmtree(path)
        else:
            raise QlangError("directory not empty: %1", folder, hint="forceremove removes its files too")


@builtin("fremove(file, ...)", {_WITH_FILE + 'fremove("f"): Exists("f")': "false"}, also="FileTools:-Remove")
def fremove(session: Session, *files: Value) -> None:
    """Closes and removes files."""
    for file in files:
        found = find_open(session, file) if type(file) is int else None
        with changing(session, str(found.path) if found else file_name(file)) as path:
            close_file(session, file)
            path.unlink()


@builtin('FileTools:-Exists("file")', {_WITH_FILE + 'Exists("f"), Exists("g")': "true, false"})
def exists(session: Session, name: Word) -> bool:
    """Whether there is a file or a folder of this name."""
    return bool(name) and os.path.exists(session.path(name))


@builtin('FileTools:-IsDirectory("file")', {_WITH_FILE + 'IsDirectory("f"), IsDirectory(".")': "false, true"})
def is_directory(session: Session, name: Word) -> bool:
    """Whether the name is that of a folder."""
    return bool(name) and os.path.isdir(session.path(name))


@builtin('FileTools:-IsReadable("file")', {_WITH_FILE + 'IsReadable("f")': "true"})
def is_readable(session: Session, name: Word) -> bool:
    """Whether the file may be read."""
    with reading(session, name) as path:
        return os.access(path, os.R_OK)


@builtin('FileTools:-IsWritable("file")', {_WITH_FILE + 'IsWritable("f")': "true"})
def is_writable(session: Session, name: Word) -> bool:
    """Whether the file may be written."""
    with reading(session, name) as path:
        return os.access(path, os.W_OK)


@builtin('FileTools:-Size("file")', {_WITH_FILE + 'Size("f")': "4"})
def size(session: Session, name: Word) -> int:
    """The number of bytes in a file."""
    with reading(session, name) as path:
        return path.stat().st_size


@builtin('FileTools:-ModificationTime("file")', {_WITH_FILE + 'type(ModificationTime("f"), posint)': "true"})
def modification_time(session: Session, name: Word) -> int:
    """When the file last changed, in seconds since 1970."""
    with reading(session, name) as path:
        return int(path.stat().st_mtime)


@builtin(
    'FileTools:-ListDirectory("folder", returnonly = "*.q", absolute)', {_WITH_FILE + 'ListDirectory(".")': '["f"]'}
)
def list_directory(session: Session, folder: Word, *, returnonly: str = "*", absolute: bool = False) -> List:
    """The sorted names in a folder."""
    with reading(session, folder) as path:
        found = [inner for inner in sorted(path.iterdir()) if fnmatchcase(inner.name, returnonly)]
    return List(os.path.abspath(inner) if absolute else inner.name for inner in found)


def _refuse_overwriting(session: Session, name: str, force: bool) -> None:
    if not force and os.path.lexists(session.path(name)):
        raise QlangError("the file %1 exists already", name, hint="the option force replaces it")


@builtin('FileTools:-Copy("old", "new", force)', {_WITH_FILE + 'Copy("f", "g"): Size("g")': "4"})
def copy_file(session: Session, old: Word, new: Word, *, force: bool = False) -> int:
    """Copies a file, and returns the number of bytes."""
    _refuse_overwriting(session, new, force)
    with reading(session, old) as path:
        data = path.read_bytes()
    replace_file(session, new, data)
    return len(data)


@builtin('FileTools:-Rename("old", "new", force)', {_WITH_FILE + 'Rename("f", "g"): ListDirectory(".")': '["g"]'})
def rename(session: Session, old: Word, new: Word, *, force: bool = False) -> None:
    """Gives a file or a folder another name."""
    _refuse_overwriting(session, new, force)
    with changing(session, new) as target, changing(session, old) as source:
        close_file(session, old)
        source.replace(target)


@builtin('FileTools:-Text:-ReadFile("file")', {_WITH_FILE + 'Text:-ReadFile("f")': '"a\\nb\\n"'})
def read_file(session: Session, name: Word) -> str:
    """The text of a file."""
    with reading(session, name) as path:
        return decoded(path.read_bytes()).replace("\r\n", "\n")


@builtin('FileTools:-Text:-WriteFile("file", "text")', {'FileTools:-Text:-WriteFile("f", "abc")': "3"})
def write_file(session: Session, name: Word, text: Word) -> int:
    """Makes the text the whole content of a file, and returns the number of characters."""
    close_file(session, name)
    replace_file(session, name, bytes_of(text))
    return len(text)


@builtin('FileTools:-Text:-CountLines("file")', {_WITH_FILE + 'Text:-CountLines("f")': "2"})
def count_lines(session: Session, name: Word) -> int:
    """The number of lines in a file."""
    with reading(session, name) as path, path.open("rb") as stream:
        return sum(1 for _ in stream)


@builtin(
    'FileTools:-JoinPath(["a", "b", ...], base = homedir)',
    {'FileTools:-Filename(FileTools:-JoinPath(["a", "b"]))': '"b"'},
)
def join_path(session: Session, parts: List, *, base: Word | None = None) -> str:
    """The parts as one path. It starts at `base`, which is currentdir, homedir or mapledir (qlang's own folder)."""
    texts = [text_of(part) for part in parts.items]
    if base is not None:
        if base not in ("currentdir", "homedir", "mapledir"):
            raise not_implemented("the base %1", base)
        texts.insert(0, currentdir(session) if base == "currentdir" else session.call_named("kernelopts", base))
    return os.path.join("", *texts[:1], *[text.lstrip(os.sep) for text in texts[1:]])


@builtin('FileTools:-AbsolutePath("file", "folder")', {'evalb(FileTools:-AbsolutePath(".") = currentdir())': "true"})
def absolute_path(session: Session, name: Word, folder: Word = ".") -> str:
    """The full path of a name that is relative to the folder."""
    return os.path.abspath(session.path(folder) / name)


@builtin('FileTools:-ParentDirectory("file")', {'FileTools:-Filename(FileTools:-ParentDirectory("a/b/c"))': '"b"'})
def parent_directory(session: Session, name: Word) -> str:
    """The full path of the folder that holds the file."""
    return os.path.dirname(absolute_path(session, name))


@builtin('FileTools:-Filename("path")', {'FileTools:-Filename("a/b.q")': '"b.q"'})
def filename(path: Word) -> str:
    """The last part of a path."""
    return Path(path).name


@builtin('FileTools:-Basename("path")', {'FileTools:-Basename("a/b.q")': '"b"'})
def basename(path: Word) -> str:
    """The last part of a path, without its extension."""
    return Path(path).stem


@builtin('FileTools:-Extension("path")', {'FileTools:-Extension("a/b.q")': '"q"'})
def extension(path: Word) -> str:
    """What follows the last dot in a file's name."""
    return Path(path).suffix[1:]


@builtin("FileTools:-TemporaryDirectory()", {"FileTools:-IsDirectory(FileTools:-TemporaryDirectory())": "true"})
def temporary_directory(session: Session) -> str:
    """The system's folder for temporary files."""
    import tempfile

    # The search tries each candidate by writing a file there.
    with changing(session, "a temporary file"):
        return tempfile.gettempdir()


@builtin('FileTools:-TemporaryFilename("prefix", "suffix")', {"with(FileTools): Exists(TemporaryFilename())": "false"})
def temporary_filename(prefix: Word = "", suffix: Word = "") -> str:
    """A random name for a new file."""
    return prefix + os.urandom(8).hex() + suffix
