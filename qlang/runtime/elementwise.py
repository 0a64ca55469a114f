"""Applying a function entry by entry, as `~` does."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Value, flatten, sequence

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def map_elementwise(session: Session, function: Value, operands: Sequence[Value]) -> Value:
    """Containers of one size are paired off, and anything else is repeated."""
    operands = [found if isinstance(found := session.resolve(operand), Table) else operand for operand in operands]
    containers = [operand for operand in operands if isinstance(operand, Collection | RTable | Table | tuple)]
    if not containers:
        return session.call(function, *operands)
    model = next((operand for operand in containers if isinstance(operand, RTable)), containers[0])
    if any(_shape(operand) != _shape(model) for operand in containers):
        raise QlangError("dimension bounds must be the same for all container objects in an elementwise operation")
    count = len(_entries(model, model))
    columns = [
        _entries(operand, model) if any(operand is c for c in containers) else [operand] * count for operand in operands
    ]
    results = [session.call(function, *flatten(row)) for row in zip(*columns, strict=True)]
    if isinstance(model, Table):
        return Table(dict(zip(model.entries, results, strict=True)), None, model.bounds)
    if isinstance(model, RTable):
        return model.with_data(results)
    return model.with_children(results) if isinstance(model, Collection) else sequence(results)


def _shape(container: Value) -> object:
    if isinstance(container, Table):
        return set(container.entries)
    return container.sizes if isinstance(container, RTable) else (len(_entries(container, container)),)


def _entries(container: Value, model: Value) -> Sequence[Value]:
    if isinstance(container, Table):
        return [container.entries[key] for key in model.entries]
    if isinstance(container, RTable):
        return container.data
    items: Sequence[Value] = container.items if isinstance(container, Collection) else container
    return items
