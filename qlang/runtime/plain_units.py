"""Quaternions as Maple programs write them, with the ordinary names J and K for the units."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from qlang.runtime.callables import Arguments
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable
from qlang.terms.traversal import subterms
from qlang.terms.values import Compound, I, J, K, Product, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_TO_UNITS: dict[Value, Value] = {symbol("J"): J, symbol("K"): K}
_TO_NAMES = {unit: name for name, unit in _TO_UNITS.items()}
_IMAGINARY = {I, *_TO_UNITS}


def with_units(session: Session, arguments: Arguments, function: Callable[[Arguments], Value]) -> Value:
    """Call the function with J and K read as the units. The result spells them the way the caller does."""
    parts = _parts(arguments)
    if not parts.isdisjoint(_TO_UNITS):
        for part in parts:
            if type(part) is Product:
                _require_order(part)
        arguments = _replaced(arguments, _TO_UNITS)
    result = function(arguments)
    return result if session.has_units or not parts.isdisjoint(_TO_NAMES) else _replaced(result, _TO_NAMES)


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
