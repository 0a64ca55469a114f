"""Terms and procedures as numerical functions of balls."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from flint import acb, arb

from qlang.runtime.callables import Applicable
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.floats import floated, working_digits
from qlang.terms.monomials import make_sum, split_coefficient
from qlang.terms.numbers import current_digits, integer_text
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, UNDEFINED, Float, I, Value

_GUARD_DIGITS = 6
NOT_A_NUMBER = acb(arb("nan"))


def wanted_bits() -> int:
    """The bits that Digits decimal digits need, with a few to spare."""
    return current_digits() * 10 // 3 + 8


def is_infinite(value: Value) -> bool:
    """A real multiple of infinity, exact or a float."""
    coefficient, monomial = split_coefficient(value)
    return monomial is INFINITY or (type(coefficient) is Float and coefficient.value.is_infinite())


def constant_ball(session: Session, value: Value) -> acb:
    """A constant; a real infinity counts."""
    if is_infinite(value):
        return acb(arb.neg_inf() if floats.real_sign(split_coefficient(value)[0]) == -1 else arb.pos_inf())
    try:
        return balls.enclose(value)
    except balls.NotNumeric:
        ball = Sampler(session, value, ())()
    if not ball.is_finite():
        raise QlangError("expected a number, but received %1", value)
    return ball


def rounded(z: acb, scale: arb | None = None) -> Value:
    """The midpoint to Digits. A part that is negligible beside the scale, or the other part, is 0."""
    noise = (abs(z) if scale is None else scale).mid() * arb(2) ** -wanted_bits()
    parts = [part.mid() if abs(part.mid()) > noise else arb() for part in (z.real, z.imag)]
    return floats.refine(lambda: parts, 0)


def _as_number(z: acb) -> Value:
    """With enough digits that a point near the end of a range stays apart from it."""

    def part(x: arb) -> Value:
        mantissa, _, exponent = x.mid().mid_rad_10exp(4 * current_digits())
        return Float(Decimal(f"{integer_text(mantissa)}e{exponent}"))

    return part(z.real) if z.imag.is_zero() else make_sum({1: part(z.real), I: part(z.imag)})


class Sampler:
    """The value at a point, which is not finite where the function has none.

    A term with numerical rules is enclosed at FLINT's precision. Anything else goes through evalf.
    """

    def __init__(self, session: Session, function: Value, variables: Sequence[Value]) -> None:
        self.session = session
        self.function = function
        self.variables = variables
        self.is_procedure = isinstance(session.resolve(function), Applicable)
        self.is_enclosed = not self.is_procedure
        self.digits = current_digits() + _GUARD_DIGITS

    def __call__(self, *point: acb) -> acb:
        if self.is_enclosed:
            try:
                return balls.enclose(self.function, dict(zip(self.variables, point, strict=True)))
            except balls.NotNumeric:
                self.is_enclosed = False
        return self._through_floats(point)

    def _through_floats(self, point: Sequence[acb]) -> acb:
        if not all(z.is_finite() for z in point):
            return NOT_A_NUMBER
        with working_digits(self.session, self.digits):
            numbers = [_as_number(z) if (n := z.unique_fmpz()) is None or self.is_procedure else int(n) for z in point]
            try:
                if self.is_procedure:
                    value = self.session.call(self.function, *numbers)
                else:
                    value = evaluate_at(self.session, self.function, dict(zip(self.variables, numbers, strict=True)))
                value = floated(self.session, value)
            except QlangError as error:
                if isinstance(error, UnsupportedError) or not error.message.startswith(("numeric exc", "cannot find")):
                    raise
                return NOT_A_NUMBER
        try:
            return balls.enclose(value)
        except balls.NotNumeric:
            if any(
                part is UNDEFINED or (type(part) is Float and not part.value.is_finite()) for part in subterms(value)
            ):
                return NOT_A_NUMBER
            raise balls.NotNumeric from None


def not_numeric(name: str, value: Value) -> QlangError:
    """The error of the command `name` for a value that cannot be sampled."""
    return QlangError(f"{name} needs numerical values, but %1 does not give them", value)
