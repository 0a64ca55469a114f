"""Expressions and procedures as functions of machine floats."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from functools import cache

from flint import acb, ctx

from qlang.display.messages import format_message
from qlang.display.plots.scene import Shape, is_finite
from qlang.display.plots.values import Layer
from qlang.runtime.callables import Applicable
from qlang.runtime.registry import Builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.floats import floated, working_digits
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.binders import free_names
from qlang.terms.monomials import is_scalar
from qlang.terms.numbers import current_digits, float_term
from qlang.terms.numeric import balls, floats
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    INFINITY,
    NUMBERS,
    Float,
    Function,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    names_of,
)

_NO_VALUE = complex(math.nan, math.nan)
_PRECISIONS = (64, 256, 2048)
_ENCLOSED_FORMS = ("piecewise", "hypergeom", "And", "Or", "Not")


def real_number(session: Session, value: Value) -> float:
    """A constant as a float, which may be infinite, or NaN for undefined."""
    number = value if type(value) in NUMBERS else floated(session, value) if _is_unbounded(value) else None
    if number is not None and type(number) in NUMBERS:
        return float(number.value) if type(number) is Float else float(acb(number).real)
    if is_scalar(value) and not free_names(value):
        if not math.isnan(result := Numeric(session, value, ())()):
            return result
    raise QlangError("expected a real number, but received %1", value)


def _is_unbounded(value: Value) -> bool:
    return any(name.name in ("infinity", "undefined") for name in names_of(value))


def _is_enclosed(term: Value) -> bool:
    """Whether ball arithmetic can evaluate the term, which then does not depend on the session."""
    calls = [part for part in subterms(term) if type(part) is Function]
    known = all(form_of(c.name, len(c.arguments)).enclosure or c.name in _ENCLOSED_FORMS for c in calls)
    return known and INFINITY not in names_of(term) and not has_j_or_k(term)


class Numeric:
    """A real function, NaN where it has no real value. Without `variables` the subject is applied to the point."""

    def __init__(self, session: Session, subject: Value, variables: Sequence[Value] | None, arity: int = 1) -> None:
        self.session = session
        self.subject = self.term = subject
        self.failure: QlangError | None = None
        callee = session.resolve(subject)
        self.is_applied = isinstance(callee, Applicable) or (variables is None and not floats.is_constant(subject))
        self.variables: Sequence[Value] = [Symbol("x") for _ in range(arity if variables is None else len(variables))]
        if isinstance(callee, Builtin) and form_of(callee.name, len(self.variables)).enclosure:
            self.term, self.is_applied = inert(callee.name, *self.variables), False
        elif variables is not None and any(type(name) is Function for name in variables):
            self.term = substitute(subject, dict(zip(variables, self.variables, strict=True)))
        elif variables is not None:
            self.variables = variables
        if not self.is_applied and not is_scalar(subject):
            raise QlangError("expected an expression or a procedure to plot, but received %1", subject)
        # Quotes can keep names that have values from being evaluated until the point is known.
        others = [name for name in names_of(self.term) if name not in self.variables]
        self.is_stale = any(
            session.lookup(n) is not None and not isinstance(session.resolve(n), Applicable) for n in others
        )
        self.is_lazy = not self.is_applied and not self.is_stale and _is_enclosed(self.term)
        self.strangers = free_names(self.term) - set(self.variables) if self.is_lazy else set()
        if self.strangers:
            session.host.warn("%1 cannot be plotted, because %2 has no value", subject, min(self.strangers, key=repr))

    def __call__(self, *point: float) -> float:
        value = self.complex_value(*point)
        return value.real if abs(value.imag) <= 1e-9 * abs(value.real) + 1e-14 else math.nan

    def complex_value(self, *point: float) -> complex:
        if self.strangers or not is_finite(point):
            return _NO_VALUE
        try:
            value = self._enclosed(point) if self.is_lazy else self._evaluated(point)
        except (balls.NotNumeric, ArithmeticError, ValueError):
            return _NO_VALUE
        return value if cmath.isfinite(value) else _NO_VALUE

    def _enclosed(self, point: Sequence[float]) -> complex:
        """More bits where terms cancel, so that rounding does not show as noise."""
        at = dict(zip(self.variables, map(acb, point), strict=True))
        for bits in _PRECISIONS:
            with ctx.workprec(bits):
                ball = balls.enclose(self.term, at)
            if ball.is_finite() and (ball.rel_accuracy_bits() > 36 or (bits > 64 and ball.rad() < 1e-60)):
                break
        return complex(ball) if ball.is_finite() else _NO_VALUE

    def _evaluated(self, point: Sequence[float]) -> complex:
        session, numbers = self.session, list(map(float_term, point))
        with working_digits(session, max(current_digits(), 15)):
            try:
                if self.is_applied:
                    value = session.call(self.term, *numbers)
                elif self.is_stale:
                    value = session.evaluate(substitute(self.term, dict(zip(self.variables, numbers, strict=True))))
                else:
                    value = evaluate_at(session, self.term, dict(zip(self.variables, numbers, strict=True)))
                value = floated(session, value)
            except UnsupportedError:
                raise
            except QlangError as error:
                if not error.message.startswith("numeric exception"):
                    self.failure = self.failure or error
                return _NO_VALUE
        if type(value) is Float:
            return complex(float(value.value))
        if has_j_or_k(value):
            raise QlangError("%1 has values with a j or k part", self.subject, hint="plot its Components or its abs")
        return complex(balls.enclose(value))


def sampled(make: Callable[[], Sequence[Shape]], *functions: Numeric) -> Layer:
    """A layer that is computed now if a function could mean something else later, and otherwise when needed."""
    layer = cache(make)
    if all(function.is_lazy for function in functions):
        return layer
    has_points = any(is_finite(point) for shape in layer() for row in shape.rows for point in row)
    session = functions[0].session
    if failed := next((function for function in functions if function.failure), None):
        assert failed.failure is not None
        reason = format_message(session, failed.failure.message, failed.failure.values)
        session.host.warn("points of %1 are left out of the plot: %2", failed.subject, reason)
    elif not has_points:
        session.host.warn("found no real points of %1 to plot", tuple(function.subject for function in functions))
    return layer
