"""Values on their way from a forked process back to its parent.

A fork keeps addresses, so a name, unit or procedure that is older than the fork travels as its address and stays
itself. Matrices, tables, records and objects may have been changed since, so they travel as copies.
"""

from __future__ import annotations

import copyreg
import gc
import io
import pickle
from functools import cache
from types import FunctionType
from typing import Any

import cloudpickle
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import COMMANDS, Command, is_registered
from qlang.runtime.scopes import LOCAL_NAMES, local_name
from qlang.runtime.session import Session
from qlang.terms.containers import RTable, Table
from qlang.terms.values import Compound, Float, LocalName, PolynomialSum, Symbol, symbol

# These depend on the addresses of names.
_CACHES = ("_hash", "_names", "sort_key", "listed", "members")
_CACHED_FUNCTION = type(cache(int))
_NEW = vars(copyreg)["__newobj__"]


class InheritedObjects:
    """The objects that both sides of a fork know, by address. Holding them keeps the addresses from being reused."""

    def __init__(self, session: Session) -> None:
        gc.unfreeze()
        everything = gc.get_objects()
        kinds = set(filter(_has_identity, set(map(type, everything))))
        self.objects = {id(item): item for item in everything if type(item) in kinds}
        self.objects |= {id(item): item for item in (session.globals, session.guarded, session.context, session.host)}

    def dumps(self, value: object) -> bytes:
        if type(value) in (int, str):
            return pickle.dumps(value)
        stream = io.BytesIO()
        _Pickler(stream, self.objects).dump(value)
        return stream.getvalue()

    def loads(self, data: bytes) -> Any:
        return _Unpickler(data, self.objects).load()


class _Unpickler(pickle.Unpickler):
    def __init__(self, data: bytes, known: dict[int, object]) -> None:
        super().__init__(io.BytesIO(data))
        self._known = known

    def persistent_load(self, address: int) -> object:
        return self._known[address]


def _has_identity(kind: type) -> bool:
    """Frames are lists."""
    is_ours = str(kind.__module__).startswith("qlang.") and not issubclass(kind, Compound | Float | RTable | Table)
    return is_ours or kind in (list, FunctionType)


def _command(package: str, name: str) -> Command:
    """One that only the worker had loaded."""
    return COMMANDS[package][name]


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    """cloudpickle carries the closures of a procedure that was compiled after the fork."""

    def __init__(self, stream: io.BytesIO, known: dict[int, object]) -> None:
        super().__init__(stream)
        self._known = known
        self._copied: set[int] = set()
        self._prototypes: set[int] = set()

    def persistent_id(self, value: object) -> int | None:
        if type(value) is Module:
            self._prototypes.update(map(id, value.ancestors))
            is_data = "record" in value.options or (value.is_object and value.frame is not None)
            if is_data and id(value) not in self._prototypes:
                self._copy_members(value)
        address = id(value)
        return address if address in self._known and address not in self._copied else None

    def _copy_members(self, module: Module) -> None:
        self._copied.update((id(module), id(module.frame)))
        for name, member in module.members.items():
            if isinstance(member, LocalName) and name not in module.static:
                self._copied.update((id(member), id(member.frame)))
                if isinstance(method := member.frame[member.slot], Procedure) and method.environment is module.frame:
                    self._copied.add(id(method))

    def reducer_override(self, value: Any) -> Any:
        kind = type(value)
        if kind is fmpq:
            return fmpq, (int(value.p), int(value.q))
        if kind is fmpz:
            return fmpz, (int(value),)
        if kind is fmpz_poly:
            return fmpz_poly, ([int(coefficient) for coefficient in value.coeffs()],)
        if kind is fmpq_poly:
            return fmpq_poly, (value.numer(), value.denom())
        if kind is _CACHED_FUNCTION and "<locals>" in getattr(value, "__qualname__", "<locals>"):
            return cache, (value.__wrapped__,)
        if kind is PolynomialSum:
            return PolynomialSum, (value.polynomial, value.variable)
        if isinstance(value, Compound):
            return _NEW, (kind,), {name: part for name, part in vars(value).items() if name not in _CACHES}
        if isinstance(value, RTable):
            data = list(value.data)
            return _NEW, (kind,), {name: part for name, part in vars(value).items() if name[0] != "_"} | {"data": data}
        if kind is Symbol and value is symbol(value.name):
            return symbol, (value.name,)
        if isinstance(value, Command) and is_registered(value):
            return _command, (value.package, value.name)
        if kind is LocalName and len(value.frame) > LOCAL_NAMES and self.persistent_id(value.frame):
            # A local of a procedure that was running at the fork gets its name only when that is needed.
            for slot, name in (value.frame[LOCAL_NAMES] or {}).items():
                if name is value:
                    return local_name, (value.frame, slot)
        return super().reducer_override(value)
