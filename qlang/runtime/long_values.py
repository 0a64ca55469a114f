"""A cache of the names that occur in long values, so that evaluating `L[n]` in a loop need not search all of L."""

from __future__ import annotations

from typing import NamedTuple

from qlang.terms.values import PENDING, Symbol, Value, names_of

LONG = 50
_KEPT = 4


class Names(NamedTuple):
    every: frozenset[Symbol]
    # Those that are not plain global names.
    special: list[Symbol]


class LongValues:
    """Remembers the few values that were most recently asked about, by identity."""

    def __init__(self) -> None:
        # Each value is kept with its names, so that no other value can reuse its id.
        self._recent: dict[int, tuple[Value, Names]] = {}

    def names(self, value: Value) -> Names:
        if (known := self._recent.pop(id(value), None)) is None:
            every = names_of(value)
            known = value, Names(every, [name for name in every if type(name) is not Symbol or name is PENDING])
            if len(self._recent) >= _KEPT:
                del self._recent[next(iter(self._recent))]
        self._recent[id(value)] = known
        return known[1]
