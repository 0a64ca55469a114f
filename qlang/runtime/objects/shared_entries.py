"""The storage of an alias: an rtable that shows the entries of another in a different shape."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, cast

from qlang.support.errors import QlangError
from qlang.terms.containers import RTable, entry_count
from qlang.terms.values import Value


class SharedEntries(Sequence[Value]):
    """Stands in for the list of entries of an alias. `places` are the offsets in the original."""

    def __init__(self, original: RTable, places: list[int]) -> None:
        self.original = original
        self.bounds = original.bounds
        self.places = places

    @property
    def entries(self) -> list[Value]:
        if self.original.bounds != self.bounds:
            raise QlangError("the original of this alias has changed its size")
        return self.original.data

    def __len__(self) -> int:
        return len(self.places)

    def __getitem__(self, key: Any) -> Any:
        return self.copy()[key] if isinstance(key, slice) else self.entries[self.places[key]]

    def __setitem__(self, key: Any, value: Any) -> None:
        places, values = (self.places[key], list(value)) if isinstance(key, slice) else ([self.places[key]], [value])
        if len(places) != len(values):
            raise QlangError("an alias cannot change its size")
        for place, entry in zip(places, values, strict=True):
            self.entries[place] = entry

    def __iter__(self) -> Iterator[Value]:
        return map(self.entries.__getitem__, self.places)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and self.copy() == list(other)

    def copy(self) -> list[Value]:
        return list(self)


def share_entries(alias: RTable, original: RTable, places: list[int]) -> None:
    """Makes entry n of `alias` the entry at offset `places[n]` of `original`, for reading and writing."""
    size = len(original.data)
    if len(places) != entry_count(alias.bounds) or not all(0 <= place < size for place in places):
        raise QlangError(f"the alias does not fit in a {original.describe()}")
    alias.data = cast("list[Value]", SharedEntries(original, places))
