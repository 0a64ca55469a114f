"""Trying an equation at real samples of its parameters."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from flint import ctx, fmpq

from qlang.symbolic.inspection import unknowns_of
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.numeric import balls
from qlang.terms.traversal import subterms
from qlang.terms.values import RATIONALS, Value

_MIXED_POINTS = 200


def holds_somewhere(zero: Value, x: Value, root: Value) -> bool | None:
    """Whether the root solves the equation at some real sample of the parameters. None if it has no numeric value."""
    try:
        with ctx.workprec(256):
            for point in _points(zero, [name for name in unknowns_of(zero) if name != x]):
                place = {name: balls.enclose(value) for name, value in point.items()}
                residual = balls.enclose(zero, {**place, x: balls.enclose(root, place)})
                # A wide ball, as exp of a huge sample gives, contains 0 and shows nothing.
                if residual.contains(0) and residual.rad() < fmpq(1, 2**64):
                    return True
    except balls.NotNumeric:
        return None
    return False


def _points(zero: Value, parameters: Sequence[Value]) -> Iterator[dict[Value, fmpq]]:
    """Of all sizes, and close to the equation's own numbers, where its behaviour is likely to change."""
    numbers = {fmpq(c) for part in subterms(zero) if is_scalar(part) for c in _rationals(part)}
    sizes = {fmpq(13, 11) * fmpq(3) ** n for n in (-30, *range(-6, 9), 30)}
    sizes |= {c * shift for c in numbers for shift in (fmpq(1008, 1009), fmpq(1010, 1009))}
    values, source = sorted(sizes | {-size for size in sizes}), random.Random(0)
    if len(parameters) == 1:
        return ({parameters[0]: value} for value in values)
    return ({name: source.choice(values) for name in parameters} for _ in range(_MIXED_POINTS))


def _rationals(part: Value) -> list[Value]:
    return [c for c in terms_of(part).values() if type(c) in RATIONALS]
