"""Multiple assignment, which happens in full or not at all."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from qlang.runtime import application, indexing
from qlang.runtime.callables import Arguments, Remembering
from qlang.runtime.modules import Module
from qlang.support.errors import QlangError
from qlang.terms.containers import RTable, Table
from qlang.terms.values import LITERALS, Indexed, LocalName, Name, Symbol, UnitName, Value, names_of

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_PLAIN = frozenset({Symbol, LocalName})


class Assignments:
    """A context that undoes the assignments noted in it if it ends with an exception."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._undoing: list[Callable[[], object]] = []

    def __enter__(self) -> Assignments:
        return self

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        if failure is not None:
            for undo in reversed(self._undoing):
                # The target that failed may refuse its old value too.
                with suppress(QlangError):
                    undo()

    def check(self, targets: Iterable[Value]) -> None:
        for name in targets:
            self.session.check_target(name)

    def note(self, name: Value) -> None:
        """Call this just before assigning to the name."""
        session = self.session
        if isinstance(name, Symbol):
            name = name.plain if isinstance(name, UnitName) else name
            self._undoing.append(partial(session.restore, name, session.lookup(name)))
        elif type(name) is Indexed:
            holder = session.resolve(name.base)
            if isinstance(holder, Table):
                self._undoing.append(indexing.entry_restorer(holder, name.indices))
            elif isinstance(holder, RTable):
                self._note_entries(holder, name.indices, relative=False)
            elif isinstance(holder, Module) and len(name.indices) == 1:
                self.note(application.member_at(holder, name.indices[0]))
            else:
                self.note(holder if isinstance(holder, Name) else name.base)

    def note_call(self, name: Value, arguments: Arguments) -> None:
        callee = self.session.resolve(name)
        if isinstance(callee, RTable):
            self._note_entries(callee, arguments, relative=True)
        elif isinstance(callee, Remembering):
            self._undoing.append(partial(setattr, callee, "remembered", callee.remembered and callee.remembered.copy()))
        else:
            self.note(callee)

    def _note_entries(self, table: RTable, indices: Arguments, relative: bool) -> None:
        if (offset := indexing.single_offset(table, indices, relative)) is not None:
            self._undoing.append(partial(indexing.set_rtable_entry, table, indices, table.data[offset]))
        else:
            self._undoing.append(partial(vars(table).update, bounds=table.bounds, data=table.data.copy()))


def assign_together(session: Session, targets: Sequence[Value], values: Sequence[Value]) -> None:
    """Assigns one value to each target, from left to right. If one fails, the earlier ones are undone."""
    if _PLAIN.issuperset(map(type, targets)) and _store_plainly(session, targets, values):
        return
    with Assignments(session) as assignments:
        assignments.check(targets)
        for position, name in enumerate(targets):
            # Nothing can fail after the last target.
            if position < len(targets) - 1:
                assignments.note(name)
            session.assign(name, values[position])


def _store_plainly(session: Session, targets: Sequence[Symbol], values: Sequence[Value]) -> bool:
    """The usual case in a loop, where nothing can fail and so nothing need be noted."""
    for name, value in zip(targets, values, strict=True):
        is_free = session.is_plain_global(name) if type(name) is Symbol else name not in session.guarded
        if not is_free or (type(value) not in LITERALS and (type(value) is Module or name in names_of(value))):
            return False
    for name, value in zip(targets, values, strict=True):
        if isinstance(name, LocalName):
            name.frame[name.slot] = value
        else:
            session.globals[name] = value
    return True
