"""Running over a container, for loops and for `seq`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from qlang.runtime.modules import Module
from qlang.terms.containers import RTable, Table, all_indices
from qlang.terms.traversal import members
from qlang.terms.values import Name, Value, sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def unwrap(session: Session, value: Value) -> Value:
    """The table or module behind a name; any other value as it is."""
    if isinstance(value, Name) and isinstance(found := session.resolve(value), Table | Module):
        return found
    return value


def iterate(session: Session, value: Value) -> Iterable[Value]:
    value = unwrap(session, value)
    if isinstance(value, Module) and (method := value.method("ModuleIterator")):
        return _object_members(session, value, method)
    return list(found) if isinstance(found := members(value), list) else found


def _object_members(session: Session, owner: Module, method: Value) -> Iterator[Value]:
    has_next, get_next = session.call(method, owner)[:2]
    while session.is_true(session.call(has_next)):
        yield session.call(get_next)


def indexed_members(session: Session, value: Value) -> Iterable[tuple[Value, Value]]:
    value = unwrap(session, value)
    if isinstance(value, Table):
        return [(sequence(key), entry) for key, entry in value.entries.items()]
    if isinstance(value, RTable):
        indices = [sequence(index[::-1]) for index in all_indices(value.bounds[::-1])]
        return list(zip(indices, value.column_major(), strict=True))
    return enumerate(iterate(session, value), start=1)
