"""Equivalence relations between quaternions. `units` are 1, i, j and k in the arithmetic of a and b."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.rings.division_ring import Element, same_class, same_norm


def similarity_witness(a: Element, b: Element, units: Sequence[Element]) -> Element | None:
    """A nonzero p with a*p = p*b, if there is one."""
    if not a - b:
        return units[0]
    if not same_class(a, b):
        return None
    # a and b share a real quadratic, so a*e - e*conjugate(b) solves this for every e. It is always 0 only for real a.
    return next(p for unit in units if (p := a * unit - unit * b.conjugate()))


def consimilarity_witness(a: Element, b: Element, units: Sequence[Element]) -> Element | None:
    """A nonzero p with a*p = conjugate(p)*b, if there is one."""
    if not a - b:
        return units[0]
    if not same_norm(a, b):
        return None
    # Where b = -conjugate(a), the equation says that a*p has no real part.
    return (a.conjugate() + b) or a.conjugate() * units[1]


def semisimilarity_condition(a: Element, b: Element) -> tuple[Element, Element]:
    """u and v such that y*a*x = b and x*b*y = a just when u*x = x*v and y = b/x/a, for nonzero a, b and x."""
    return a * a, b * b


def consemisimilarity_condition(a: Element, b: Element) -> tuple[Element, Element]:
    """u and v such that conjugate(y)*a*x = b and conjugate(x)*b*y = a just when u*x = x*v and conjugate(y) = b/x/a.

    a and b must have the same norm.
    """
    return a.conjugate() * b.conjugate(), b.conjugate() * a.conjugate()
