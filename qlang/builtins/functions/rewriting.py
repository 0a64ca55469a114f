"""convert between families of functions."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.pending import carried_out
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.functions.rewriting import DEGREES, FAMILIES, conversion_by_rules
from qlang.terms.arithmetic import divide, multiply_all, power
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import rewritten, substitute
from qlang.terms.values import PI, Symbol, Value, is_call, names_of

QUATERNIONS = "computes"

for _form, _rules in FAMILIES.items():
    conversion(_form, quaternions="computes")(conversion_by_rules(_rules))


@conversion("D")
def _to_operators(session: Session, e: Value) -> Value:
    return rewritten(carried_out(session, e), forms.as_operator_form)


@conversion("diff")
def _to_diff(session: Session, e: Value) -> Value:
    return rewritten(carried_out(session, e), forms.as_diff_form)


@conversion("polynom")
def _without_order_terms(e: Value, variable: Symbol | None = None) -> Value:
    def dropped(part: Value) -> Value:
        if variable is not None and variable not in names_of(part):
            return part
        return part.polynomial() if type(part) is Series else 0 if is_call(part, "O") else part

    return rewritten(e, dropped)


@conversion("degrees")
def _to_degrees(e: Scalar) -> Value:
    return multiply_all([180, e, power(PI, -1), DEGREES])


@conversion("radians")
def _to_radians(e: Scalar) -> Value:
    if DEGREES not in names_of(e):
        raise QlangError("expected an angle such as 90*degrees, but received %1", e)
    return substitute(e, {DEGREES: divide(PI, 180)})
