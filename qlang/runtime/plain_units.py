"""Quaternions as Maple programs write them, with the ordinary names J and K for the units."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from qlang.runtime.callables import Arguments
from qlang.runtime.scopes import ARGUMENTS, Code
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable
from qlang.terms.traversal import subterms
from qlang.terms.values import Compound, Frame, I, J, K, Product, Symbol, Value, names_of, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_TO_UNITS: dict[Value, Value] = {symbol("J"): J, symbol("K"): K}
_TO_NAMES = {unit: name for name, unit in _TO_UNITS.items()}
_IMAGINARY = {I, *_TO_UNITS}


def with_units(session: Session, arguments: Arguments, function: Callable[[Arguments], Value]) -> Value:
    """Call the function with J and K read as the units. The result spells them the way the caller does."""
    parts = _parts(arguments)
    result = function(_as_units(arguments, parts))
    keeps_units = session.has_units or session.binds_j_and_k or not parts.isdisjoint(_TO_NAMES)
    return result if keeps_units else _replaced(result, _TO_NAMES)


def reading_units(body: Code, parameters: Sequence[int]) -> Code:
    """The body of a procedure in which J and K are the units, for arguments that may still hold the names."""

    def run(frame: Frame) -> Value:
        if any(map(_has_names, frame[ARGUMENTS])):
            parts = _parts(frame[ARGUMENTS])
            for index in (ARGUMENTS, *parameters):
                frame[index] = _as_units(frame[index], parts)
        return body(frame)

    return run


def _has_names(value: Value) -> bool:
    return not _TO_UNITS.keys().isdisjoint(names_of(tuple(value.data) if isinstance(value, RTable) else value))


class _Mentioned(set[Value]):
    pass


def warn_of_name_for_unit(session: Session, name: Value, value: Value) -> None:
    """Call this where the name takes the value apart. The ordinary name J does not find the unit."""
    if type(name) is Symbol and name in _TO_UNITS and name not in session.state(_Mentioned):
        if _TO_UNITS[name] in (parts := _parts(value)) and name not in parts:
            session.state(_Mentioned).add(name)
            message = "%1 is an ordinary name in this code, so it does not find the unit; to make it the unit, %2"
            session.host.warn(message, name.name, "put with(Quaternions) at the top of the code's file")


def _as_units(value: Value, parts: set[Value]) -> Value:
    if parts.isdisjoint(_TO_UNITS):
        return value
    for part in parts:
        if type(part) is Product:
            _require_order(part)
    return _replaced(value, _TO_UNITS)


def _parts(value: Value) -> set[Value]:
    if type(value) is tuple or isinstance(value, RTable):
        return {part for item in (value.data if isinstance(value, RTable) else value) for part in _parts(item)}
    found = set(subterms(value)) if isinstance(value, Compound) else {value}
    return found.union(*[_parts(part) for part in found if isinstance(part, RTable)])


def _require_order(product: Product) -> None:
    units = [found for base in product.factors if (found := _parts(base) & _IMAGINARY)]
    if len(units) > 1 and len(set().union(*units)) > 1:
        hint = "multiply with Q:-M, or with * after with(Q)"
        raise QlangError("the order of the factors in %1 is lost, since J and K commuted there", product, hint=hint)


def _replaced(value: Value, replacements: Mapping[Value, Value]) -> Value:
    if _parts(value).isdisjoint(replacements):
        return value
    if type(value) is tuple:
        return tuple(_replaced(item, replacements) for item in value)
    return substitute(value, replacements)
