"""Tables that many modules fill as they load, and that answer as if all of those modules were loaded.

Each entry is defined by one module, or by one file of stdlib/. `builtins/__init__.py` supplies an index of these, and
a catalogue loads the defining module when one of its entries is first wanted.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Iterator, Mapping
from types import FrameType
from typing import Any, NamedTuple, TypeAlias, TypeVar

Entry = TypeVar("Entry")
# For each catalogue, by its title, the defining module of each key.
Index: TypeAlias = dict[str, dict[str, str]]

INDEX: Index = {}
# How to load a defining file that is no Python module, by its extension.
LOADERS: dict[str, Callable[[str], object]] = {}


class Origin(NamedTuple):
    """Where an entry is defined. `attempt` stands for one import of that module, because Ctrl-C can interrupt one."""

    module: str
    attempt: object


def _loading_module() -> Origin:
    frame: FrameType = sys._getframe()
    while frame.f_code.co_name != "<module>" and frame.f_back is not None:
        frame = frame.f_back
    return Origin(frame.f_globals["__name__"], frame.f_globals)


def _load(module: str) -> None:
    LOADERS.get(module.rpartition(".")[2], importlib.import_module)(module)


class Catalogue(Mapping[str, Entry]):
    """A table whose entries load on demand.

    `in`, `len` and the sorted keys load nothing. Defining a key twice is an error, so the order in which modules load
    does not matter.
    """

    def __init__(self, title: str) -> None:
        self.title = title
        self._modules = INDEX.setdefault(title, {})
        self._defined: dict[str, tuple[Entry, Origin]] = {}
        # The entries whose defining modules are known to have loaded to their end.
        self._ready: dict[str, Entry] = {}

    def define(self, key: str, entry: Entry, origin: Origin | None = None) -> None:
        origin = origin or _loading_module()
        is_repeated = key in self._defined and self._defined[key][1].attempt is origin.attempt
        if is_repeated or self._modules.setdefault(key, origin.module) != origin.module:
            places = f"{self._modules[key]} and {origin.module}"
            raise ValueError(f"{key} is defined twice among the {self.title}: in {places}")
        self._defined[key] = entry, origin
        self._ready.pop(key, None)

    def __setitem__(self, key: str, entry: Entry) -> None:
        self.define(key, entry)

    def update(self, entries: Mapping[str, Entry]) -> None:
        for key, entry in entries.items():
            self.define(key, entry)

    def __getitem__(self, key: str) -> Entry:
        if key not in self._ready:
            _load(self._modules[key])
            self._ready[key] = self._defined[key][0]
        return self._ready[key]

    def get(self, key: str, default: Any = None) -> Entry | None:  # type: ignore[override]
        return (self._ready.get(key) or self[key]) if key in self._modules else default

    def __contains__(self, key: object) -> bool:
        return key in self._modules

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._modules))

    def __len__(self) -> int:
        return len(self._modules)
