"""The forms of `convert`, which modules on many subjects add to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from qlang.runtime.signatures import QuaternionUse, declared_use
from qlang.support.catalogue import Catalogue
from qlang.terms.values import Value

Conversion = TypeVar("Conversion", bound=Callable[..., Any])


class Form(NamedTuple):
    """What carries out one form of `convert`."""

    function: Callable[..., Value]
    quaternions: QuaternionUse


CONVERSIONS: Catalogue[Form] = Catalogue("conversions")


def conversion(*forms: str, quaternions: QuaternionUse | None = None) -> Callable[[Conversion], Conversion]:
    """Register `convert(e, form, ...)`. The function takes e and the further arguments, as a built-in would."""

    def register(function: Conversion) -> Conversion:
        CONVERSIONS.update(dict.fromkeys(forms, Form(function, declared_use(function, quaternions))))
        return function

    return register
