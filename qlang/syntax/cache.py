"""Results that are slow to compute, kept in the user's cache folder under a key that holds all their inputs."""

import marshal
import os
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")


def cached(file_name: str, key: bytes, build: Callable[[], Result]) -> Result:
    """The result of `build`, which `marshal` must be able to store. A damaged or unusable cache is ignored."""
    folder = cache_folder()
    if folder is None:
        return build()
    path = folder / file_name
    with suppress(OSError, EOFError, ValueError, TypeError):
        data = path.read_bytes()
        if data.startswith(_header(key, payload := data[len(key) + 4 :])):
            stored: Result = marshal.loads(payload)
            return stored
    result = build()
    _write(path, key, marshal.dumps(result))  # type: ignore[arg-type]
    return result


def cache_folder() -> Path | None:
    """The user's own cache folder for qlang, or None for a user with no home."""
    for variable in ("XDG_CACHE_HOME", "LOCALAPPDATA") if os.name == "nt" else ("XDG_CACHE_HOME",):
        if os.path.isabs(folder := os.environ.get(variable, "")):
            return Path(folder, "qlang")
    home = os.path.expanduser("~")
    if not os.path.isabs(home):
        return None
    return Path(home, "Library/Caches" if sys.platform == "darwin" else ".cache", "qlang")


def _header(key: bytes, payload: bytes) -> bytes:
    return key + zlib.crc32(payload).to_bytes(4)


def _write(path: Path, key: bytes, payload: bytes) -> None:
    # Renaming a private draft means that no reader sees half a file.
    draft = path.with_suffix(f".{os.urandom(8).hex()}")
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(_header(key, payload) + payload)
        draft.replace(path)
    except OSError:
        with suppress(OSError):
            draft.unlink()
