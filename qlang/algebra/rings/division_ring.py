"""What algorithms need of a quaternion whose components lie in any real field."""

from __future__ import annotations

from typing import Protocol, Self, TypeVar


class QuaternionLike(Protocol):
    """It is true when it is not zero. `Quaternion` is the one with rational components."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __bool__(self) -> bool: ...
    def conjugate(self) -> Self: ...
    def inverse(self) -> Self: ...


Element = TypeVar("Element", bound=QuaternionLike)


def same_norm(a: Element, b: Element) -> bool:
    """Whether a and b have the same length, decided exactly."""
    return not a * a.conjugate() - b * b.conjugate()


def same_class(a: Element, b: Element) -> bool:
    """Whether they lie on one sphere: the same real part, and the same norm."""
    return not (a + a.conjugate()) - (b + b.conjugate()) and same_norm(a, b)
