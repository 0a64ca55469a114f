"""Constants as floats whose digits are all right, and the signs of constants."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Sequence
from decimal import Decimal

from flint import arb, ctx, fmpz

from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.monomials import is_quaternion_number, make_sum, terms_of
from qlang.terms.numbers import compare_numbers, current_digits, exact_decimal, is_negative, padded, to_float
from qlang.terms.numeric import balls, cancellation
from qlang.terms.ordering import sort_key
from qlang.terms.values import (
    BASIS,
    CONSTANTS,
    NUMBERS,
    Compound,
    Float,
    Function,
    Name,
    Power,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
)

_SIGN_PRECISIONS = (64, 512, 4096)
_MOST_EXTRA_BITS = 2**17
_LARGEST_EXPONENT = 10**17
# A component that cancels to this many bits beyond twice the precision asked for, and beyond the depth that its
# term calls for, is taken as zero.
_ZERO_MARGIN_BITS = 400
# The margin when all the components cancel, so that the whole number would be taken as zero.
_WHOLE_ZERO_MARGIN_BITS = 4000


def is_constant(value: Value, names: Container[Value] = CONSTANTS) -> bool:
    """Whether it is a scalar with no names but constants such as Pi and `names`. Names of functions do not count."""
    if type(value) in NUMBERS or type(value) is Unit:
        return True
    if isinstance(value, Name):
        return value in names or value in CONSTANTS
    if not isinstance(value, Compound):
        return False
    if names is not CONSTANTS:
        return _has_constant_parts(value, names)
    if value.is_constant is None:
        value.is_constant = _has_constant_parts(value, names)
    return value.is_constant


def _has_constant_parts(value: Compound, names: Container[Value]) -> bool:
    if type(value) is Function:
        if value.name == "RootOf":
            return all(name.name in ("RootOf", "_Z", "index") or name in CONSTANTS for name in value.names)
        return all(is_constant(argument, names) for argument in value.arguments)
    return value.scalar and all(is_constant(part, names) for part in value.children())


def real_sign(value: Value) -> int | None:
    """The sign of a finite real constant, or None if that is not certain."""
    if value.__class__ in NUMBERS:
        return compare_numbers(value, 0)
    if (type(value) is Symbol and value not in CONSTANTS) or has_j_or_k(value):
        return None
    for bits in _sign_precisions(value):
        try:
            with ctx.workprec(bits):
                ball = balls.enclose(value)
        except balls.NotNumeric:
            return None
        if ball.imag.is_zero() and (ball.real > 0 or ball.real < 0):
            return 1 if ball.real > 0 else -1
        if not ball.imag.contains(0):
            return None
    return None


def _sign_precisions(value: Value) -> Iterator[int]:
    yield from _SIGN_PRECISIONS
    if (depth := cancellation.depth_of(value)) > _SIGN_PRECISIONS[1]:
        yield _SIGN_PRECISIONS[-1] + depth


def is_real_constant(value: Value) -> bool | None:
    """Whether a constant is certainly real; None if it has no numerical value."""
    try:
        with ctx.workprec(_SIGN_PRECISIONS[1]):
            return balls.enclose(value).imag.is_zero()
    except balls.NotNumeric:
        return None


def try_float(value: Value) -> Value | None:
    """A constant, rounded to Digits in each component."""
    if value.__class__ in NUMBERS:
        return to_float(value)
    if is_quaternion_number(value):
        return make_sum({unit: to_float(part) for unit, part in terms_of(value).items()})
    try:
        return refine(lambda: balls.ball_parts(balls.enclose_quaternion(value)), value)
    except balls.NotNumeric:
        return None


def refine(enclose: Callable[[], Sequence[arb]], subject: Value, lost: int = 0) -> Value:
    """The float with these components. Precision rises until the digits are certain, with `lost` bits to spare."""
    wanted = current_digits() * 10 // 3 + 20
    bits, deeper = wanted + 20, None
    while bits < 4 * wanted + _MOST_EXTRA_BITS + 3 * (deeper or 0):
        with ctx.workprec(bits + lost):
            parts = [arb() if _underflows(part) else part for part in enclose()]
        accurate = [part.is_finite() and part.rel_accuracy_bits() >= wanted for part in parts]
        doubtful = [part for done, part in zip(accurate, parts, strict=True) if not done]
        if doubtful:
            size = max(part.abs_lower() if part.is_finite() else arb() for part in parts)
            depth = 2 * wanted + (_ZERO_MARGIN_BITS if size > 0 else _WHOLE_ZERO_MARGIN_BITS)
            if deeper is None and _have_vanished(doubtful, size, bits, depth):
                deeper = cancellation.depth_of(subject)
            if not _have_vanished(doubtful, size, bits, depth + (deeper or 0)):
                bits *= 3
                continue
            if deeper == cancellation.DEEPEST and not size > 0:
                raise cancellation.undecided_zero_error(subject)
        floats = [_rounded(part if done else arb()) for done, part in zip(accurate, parts, strict=True)]
        return make_sum(dict(zip(BASIS, floats, strict=False)))
    if not lost and (lost := balls.reduction_bits(subject)) > _MOST_EXTRA_BITS // 4:
        check_size("digits of working precision", lost * 30103 // 100_000 + current_digits())
        return refine(enclose, subject, lost)
    raise QlangError("cannot find %1 as a float: it lies on a pole or a branch cut, or is too large", subject)


def _underflows(part: arb) -> bool:
    mantissa, exponent = part.abs_upper().man_exp() if part.is_finite() else (fmpz(), fmpz())
    return bool(exponent + mantissa.bit_length() < -4 * _LARGEST_EXPONENT)


def _have_vanished(parts: Sequence[arb], size: arb, bits: int, depth: int) -> bool:
    """Whether the parts are 0 to `depth` bits, relative to a `size` below 1. Too low a precision proves nothing."""
    noise = arb(2) ** -depth * (size if 0 < size < 1 else 1)
    return bits >= depth and all(part.contains(0) and part.rad() < noise for part in parts)


def _rounded(ball: arb) -> Float:
    if ball.is_zero():
        return Float(Decimal(0))
    mantissa, _, exponent = ball.mid().mid_rad_10exp(current_digits() + 8)
    if abs(exponent) > _LARGEST_EXPONENT:
        return Float(Decimal("Infinity" if exponent > 0 else 0).copy_sign(exact_decimal(mantissa)))
    return Float(padded(exact_decimal(mantissa).scaleb(int(exponent))))


def is_float_number(value: Value) -> bool:
    """A real, complex or quaternion number with float components."""
    return is_quaternion_number(value) and Float in map(type, (value, *terms_of(value).values()))


def try_float_power(base: Value, exponent: Value) -> Value | None:
    """The power as a float, or None unless both are numbers and one has a float component."""
    numeric = all(map(is_quaternion_number, (base, exponent)))
    if numeric and (is_float_number(base) or is_float_number(exponent)):
        return try_float(Power(base, exponent))
    return None


def looks_negative(value: Value) -> bool:
    """True for exactly one of v and -v, so that odd and even functions have one form."""
    if is_constant(value) and (sign := real_sign(value)) is not None:
        return sign < 0
    terms = terms_of(value)
    return bool(terms) and is_negative(terms[min(terms, key=lambda m: (is_constant(m), sort_key(m)))])
