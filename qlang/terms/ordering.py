"""The order of the members of a set, the terms of a sum and the factors of a product."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, cast

from flint import fmpq

from qlang.terms.monomials import factors_of
from qlang.terms.values import COMPLEX, Compound, Float, Indexed, Name, Product, Rational, Sum, Symbol, Unit, Value

_KINDS = (
    "Indexed Power Product Ordered Sum Function Quoted Set List Equation Unequal Less LessEqual Range Typed Logical"
)
_RANKS = {name: rank for rank, name in enumerate(_KINDS.split(), start=6)}
_RANKS["PolynomialSum"] = _RANKS["Sum"]
_LAST_RANK = 99


def sort_key(value: Value) -> tuple[Any, ...]:
    """By kind, then size, then content."""
    if type(value) is int:
        return 0, value
    if type(value) is fmpq:
        return 1, value
    if type(value) is Float:
        return (2, True) if value.value.is_nan() else (2, False, value.value)
    if type(value) is Unit:
        return 3, value.position
    if type(value) is str:
        return 4, value
    if isinstance(value, Symbol):
        return 5, value.name, type(value) is not Symbol and id(value)
    if isinstance(value, Compound):
        if value.sort_key is None:
            kind, parts = type(value).__name__, _part_keys(value)
            value.sort_key = _RANKS.get(kind, _LAST_RANK - 1), kind[-3:], len(parts), parts
        return value.sort_key
    if type(value) is tuple:
        return _LAST_RANK, len(value), [sort_key(item) for item in value]
    return _LAST_RANK + 1, id(value)


def _part_keys(value: Compound) -> list[Any]:
    if isinstance(value, Sum):
        return sorted([(sort_key(m), sort_key(c)) for m, c in value.terms.items()], reverse=True)
    if isinstance(value, Product):
        factors = sorted([(sort_key(base), sort_key(exponent)) for base, exponent in value.factors.items()])
        return [*factors, (sort_key(value.coefficient),)]
    return [sort_key(child) for child in value.children()]


def in_set_order(values: Collection[Value]) -> tuple[Value, ...]:
    """Sorted by `sort_key`, which integers alone or strings alone can do without."""
    if set(map(type, values)) in ({int}, {str}):
        return tuple(sorted(cast("Collection[int | str]", values)))
    return tuple(sorted(values, key=sort_key))


def ordered_monomials(value: Sum) -> tuple[Value, ...]:
    """A polynomial goes by falling degree, a constant by its units, and any other sum stays as it was built."""
    if value.order is None:
        keys = {monomial: _monomial_key(monomial) for monomial in value.terms}
        if not all(key[0] for key in keys.values()):
            keys = {monomial: (False, 0, [], 0) for monomial in keys}
        value.order = tuple(sorted(keys, key=keys.__getitem__))
    return value.order


def _monomial_key(monomial: Value) -> tuple[bool, int, list[Any], int]:
    powers, position, polynomial = [], 0, True
    for base, exponent in factors_of(monomial).items():
        if type(base) is Unit:
            position = base.position
        elif isinstance(base, Name) and type(exponent) is int and exponent > 0:
            powers.append((name_key(base), -exponent))
        elif type(base) is not int:
            polynomial = False
    return polynomial, sum(exponent for _, exponent in powers), sorted(powers), position


def name_key(name: Name) -> tuple[Any, ...]:
    """Alphabetical, with `a[1]` beside `a`."""
    if isinstance(name, Indexed):
        base = name_key(name.base) if isinstance(name.base, Name) else ("",)
        return *base, [sort_key(index) for index in name.indices]
    return (name.name,)


def ordered_factors(value: Product) -> list[tuple[Value, Rational]]:
    """Names are alphabetical in a monomial; other factors stay as typed, with a noncommuting one last."""
    factors = list(value.factors.items())
    if all(
        isinstance(base, Unit | int) or (isinstance(base, Name) and base.visible_field != COMPLEX)
        for base, _ in factors
    ):
        factors.sort(key=lambda factor: _factor_key(factor[0]))
    return factors


def _factor_key(base: Value) -> tuple[Any, ...]:
    if type(base) is int:
        return (1, base)
    if type(base) is Unit:
        return (0,) if base.position == 1 else (2,)
    assert isinstance(base, Name)
    return 3, base.visible_field, name_key(base)
