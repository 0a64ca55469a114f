"""evalhf and fnormal."""

from __future__ import annotations

from decimal import Decimal

from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive
from qlang.support.errors import QlangError
from qlang.symbolic.floats import floated, working_digits
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable
from qlang.terms.monomials import is_quaternion_number, is_scalar
from qlang.terms.numbers import current_digits, to_decimal, to_float
from qlang.terms.traversal import subterms
from qlang.terms.values import Float, Number, Value

QUATERNIONS = "computes"
_HARDWARE_DIGITS = 15


@builtin("evalhf(e)", {"evalhf(sqrt(2))": "1.41421356237310"})
def evalhf(session: Session, e: Held) -> Value:
    """e as a float of 15 digits, the precision of hardware floats. It is no faster than evalf."""
    with working_digits(session, _HARDWARE_DIGITS):
        value = floated(session, e.value())
    if not isinstance(value, RTable) and not (is_scalar(value) and is_quaternion_number(value)):
        raise QlangError("cannot evaluate %1 to a float", value)
    return value


@builtin("fnormal(e, digits, epsilon)", {"fnormal(1.23456*x + 1e-20, 3, 1e-10)": "1.23*x"})
def fnormal(session: Session, e: Value, digits: Positive | None = None, epsilon: Number | None = None) -> Value:
    """e with its floats rounded, and 0 for those below epsilon, which is 10^(2 - digits) unless given."""
    with working_digits(session, digits or current_digits()):
        least = Decimal(1).scaleb(2 - current_digits()) if epsilon is None else to_decimal(epsilon)
        found = {part for part in subterms(e) if type(part) is Float and part.value.is_finite()}
        changes = {part: Float(Decimal(0)) if abs(part.value) < least else to_float(part) for part in found}
    return substitute(e, changes) if changes else e
