"""The forms of `convert`, which modules on many subjects add to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

from qlang.support.catalogue import Catalogue
from qlang.terms.values import Value

Conversion = TypeVar("Conversion", bound=Callable[..., Any])

CONVERSIONS: Catalogue[Callable[..., Value]] = Catalogue("conversions")


def conversion(*forms: str) -> Callable[[Conversion], Conversion]:
    """Register `convert(e, form, ...)`. The function takes e and the further arguments, as a built-in would."""

    def register(function: Conversion) -> Conversion:
        CONVERSIONS.update(dict.fromkeys(forms, function))
        return function

    return register
