"""The built-in commands, one module a topic. They check arguments, convert them, and call the mathematics."""

from __future__ import annotations

import importlib
import os
import zlib
from collections.abc import Iterator
from functools import cache

from qlang.compiler.library import register_file, register_library
from qlang.runtime.registry import open_packages
from qlang.support.catalogue import INDEX, LOADERS, Index
from qlang.syntax.cache import cached
from qlang.syntax.resources import data_folder

# Any other module that adds to a catalogue must be one that these import as they load.
_INDEXED_FOLDERS = ("runtime", "symbolic.functions", "symbolic.integrate", "symbolic.numerics", "builtins")


@cache
def load_builtins() -> None:
    """Make every command known, from an index of where each is defined. It is rebuilt when any source file changes."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    key = os.fsencode("\n".join(sorted([*_stamps(package), *_stamps(str(data_folder("stdlib")))])))
    for title, modules in cached(f"commands-{zlib.crc32(os.fsencode(package)):08x}.index", key, build_index).items():
        INDEX.setdefault(title, {}).update(modules)
    LOADERS["q"] = register_file
    open_packages()


def _stamps(folder: str) -> Iterator[str]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.endswith((".py", ".q")) and entry.is_file():
                status = entry.stat()
                yield f"{entry.path} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
            elif entry.name != "__pycache__" and entry.is_dir():
                yield from _stamps(entry.path)


def build_index() -> Index:
    """Loads every module that may add to a catalogue, and says which one defines each entry."""
    for folder in _INDEXED_FOLDERS:
        _import_all(f"qlang.{folder}")
    register_library()
    return {
        title: {key: module for key, module in modules.items() if module.startswith("qlang.") or module.endswith(".q")}
        for title, modules in INDEX.items()
    }


def _import_all(package: str) -> None:
    import pkgutil

    for module in pkgutil.iter_modules(importlib.import_module(package).__path__, f"{package}."):
        _import_all(module.name) if module.ispkg else importlib.import_module(module.name)
