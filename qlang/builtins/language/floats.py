"""evalf."""

from __future__ import annotations

from qlang.runtime.callables import Held
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.symbolic.floats import approximating, floated, working_digits
from qlang.terms.numbers import current_digits
from qlang.terms.values import Value, sequence

QUATERNIONS = "carries"


@builtin(
    "evalf(e, n)",
    {"evalf(Pi + j/3)": "3.141592654 + 0.3333333333*j", "evalf[20](sqrt(2))": "1.4142135623730950488"},
    quaternions="computes",
)
def evalf(session: Session, e: Held, n: Held | None = None, *, subscripts: Value = ()) -> Value:
    """e with its constants as floats of n digits, or of Digits digits. Every digit shown is right.

    A value that cancels to more than 1200 digits beyond twice that precision is taken as 0. For one component of a
    number that is not 0, 120 digits suffice. Very large or small numbers in e add four times their digits to both.
    """
    digits = sequence(subscripts) if n is None else n.value()
    with working_digits(session, current_digits() if digits == () else digits), approximating(session):
        return floated(session, e.value())
