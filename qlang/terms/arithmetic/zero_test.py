"""Whether a term is zero, for the places where a wrong guess would give a wrong answer."""

from __future__ import annotations

import random
from fractions import Fraction

from flint import acb, ctx, fmpq

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, classification, expansion, multivariate, substitution
from qlang.terms.monomials import is_quaternion_number, is_zero
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls, cancellation
from qlang.terms.numeric.intervals import LINE
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.values import (
    BASIS,
    CONSTANTS,
    Compound,
    Function,
    Name,
    Unit,
    Value,
)

_BITS = 2048
_SAMPLES = 8
# The first try, at _BITS, already allows for this many bits of cancellation.
_SHALLOW = 500


def is_zero_value(value: Value) -> bool:
    """Exact for rational functions of names.

    Radicals and functions can hide a zero, as in sin(x)^2 + cos(x)^2 - 1. Such a term is nonzero if an enclosure
    at one sample point proves it, and zero if it vanishes at all of them to 1000 bits more than
    `cancellation.depth_of` allows for.
    """
    if is_quaternion_number(value):
        return is_zero(value)
    value = expansion.normal(value)
    kernels = multivariate.Kernels([value]).kernels
    if all(isinstance(kernel, Name | Unit) for kernel in kernels) and not expansion.divides_by_quaternion(value):
        return is_zero(value)
    unknowns = list(dict.fromkeys(_unknowns(value)))
    if (verdict := _vanishes(value, unknowns, 0)) is False:
        return False
    if (depth := cancellation.depth_of(value)) > _SHALLOW:
        verdict = _vanishes(value, unknowns, depth)
    if verdict and depth == cancellation.DEEPEST:
        raise cancellation.undecided_zero_error(value)
    return bool(verdict)


def is_nonzero_somewhere(value: Value) -> bool:
    """Whether an enclosure proves that. Names that may be complex also get points beyond several branch cuts."""
    names, samples = [name for name in dict.fromkeys(_unknowns(value)) if isinstance(name, Name)], random.Random(0)
    for sample in range(4 * _SAMPLES if names else 1):
        with ctx.workprec(256):
            point: dict[Value, acb] = {}
            for n, name in enumerate(names):
                point[name] = balls.enclose(_sample(name, samples, sample if sample < _SAMPLES else sample % 4, n))
                if "imaginary" in getattr(name, "properties", ()):
                    point[name] *= 1j
                elif sample >= _SAMPLES and not isinstance(name, assumptions.AssumedName):
                    point[name] += 1j * samples.uniform(-1, 1) * (2, 7, 20)[sample % 3]
            try:
                if (ball := balls.enclose(value, point)).is_finite() and not ball.contains(0):
                    return True
            except (balls.NotNumeric, QlangError):
                return False
    return False


def _vanishes(value: Value, unknowns: list[Value], depth: int) -> bool | None:
    """None if no enclosure is narrow enough to tell."""
    samples = random.Random(0)
    vanished = None
    for sample in range(_SAMPLES if unknowns else 1):
        point = {name: _point(name, samples, sample, n) for n, name in enumerate(unknowns)}
        try:
            with ctx.workprec(_BITS + depth + depth // 2):
                parts = balls.ball_parts(balls.enclose_quaternion(substitution.substitute(value, point)))
        except (balls.NotNumeric, QlangError):
            continue
        if not all(part.contains(0) for part in parts):
            return False
        if all(part.rad() < fmpq(1, 2 ** (1000 + depth)) for part in parts):
            vanished = True
    return vanished


def _point(name: Value, source: random.Random, sample: int, position: int) -> Value:
    """A complex unknown gets two components and a quaternion four: at real points p*q - q*p would pass for zero."""
    units = BASIS[: 2 ** classification.field_of(name)]
    if "imaginary" in getattr(name, "properties", ()):
        units = units[1:]
    return arithmetic.add_all([arithmetic.multiply(_sample(name, source, sample, position), unit) for unit in units])


def _sample(name: Value, source: random.Random, sample: int, position: int) -> Value:
    """Small and large values of both signs, since abs(x + 10) - x - 10 vanishes near 0. Assumed bounds are kept."""
    size = Fraction(source.randrange(1, 10**6), 499979) * (1 if sample < 4 else 1000)
    point = size * (-1) ** (sample >> position % 3 if sample < 6 else sample)
    interval = assumptions.assumed_interval(name) or LINE
    low, high = (None if end.is_infinite else Fraction(end.at) for end in (interval.low, interval.high))
    if low is not None:
        point = low + size if high is None else low + (high - low) * size / (1 + size)
    elif high is not None:
        point = high - size
    if "integer" in (properties := getattr(name, "properties", ())):
        whole: int = round(point)
        wrong = ("even" in properties and whole % 2) or ("odd" in properties and not whole % 2)
        return whole + (1 if high is None or whole < high else -1) if wrong else whole
    return fraction(point.numerator, point.denominator)


def _unknowns(value: Value) -> list[Value]:
    """The names, and the calls that have no numerical rule."""
    if isinstance(value, Name):
        return [] if value in CONSTANTS else [value]
    if type(value) is Function:
        if value.name == "RootOf":
            return []
        if not form_of(value.name, len(value.arguments)).enclosure:
            return [value]
        return [name for argument in value.arguments for name in _unknowns(argument)]
    return [name for child in value.children() for name in _unknowns(child)] if isinstance(value, Compound) else []
