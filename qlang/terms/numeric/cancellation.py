"""How many bits a nonzero term may lose by cancellation, and so at what precision it may be taken for 0."""

from __future__ import annotations

from contextlib import suppress

from flint import arb, ctx, fmpq

from qlang.support.errors import UnsupportedError
from qlang.terms.numbers import current_digits
from qlang.terms.numeric import balls
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.traversal import subterms
from qlang.terms.values import Float, Function, Power, Value

# A result may be as small as this power of the smallest number e in it: tan(e) - sin(e) is about e^3/2.
_ORDER = 4
# The greatest depth, in bits, which is enough for numbers of 10,000 digits.
DEEPEST = _ORDER * 33_220


def depth_of(value: Value) -> int:
    """The extra bits that the largest, smallest and longest constants in the value call for, up to DEEPEST."""
    with ctx.workprec(64):
        return min(_ORDER * max(map(_span, subterms(value)), default=0), DEEPEST)


def _span(part: Value) -> int:
    if type(part) is int or type(part) is fmpq:
        return fmpq(part).height_bits()
    if type(part) is Float and part.value.is_finite() and part.value:
        unrounded = max(len(part.value.as_tuple().digits) - current_digits(), 0)
        return (abs(part.value.adjusted()) + unrounded) * 10 // 3
    if type(part) is Function or type(part) is Power:
        with suppress(balls.NotNumeric):
            if type(part) is Function and len(part.arguments) == 1 and (n := record_of(part.name).saturation):
                return _whole(abs(balls.enclose(part.arguments[0])) ** n)
            if (size := abs(balls.enclose(part))) > 0:
                return _whole(abs(size.log_base(2)))
    return 0


def _whole(bits: arb) -> int:
    return int(bits.mid().min(DEEPEST).mid().ceil().unique_fmpz() or 0) if bits.is_finite() else 0


def undecided_zero_error(value: Value) -> UnsupportedError:
    """The error for a value that still looks like 0 at the highest precision that is tried."""
    return UnsupportedError("cannot tell whether %1 is 0: the numbers in it are too far apart in size", value)
