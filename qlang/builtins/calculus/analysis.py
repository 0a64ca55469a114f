"""sum, product, limit and residue, and what int shares with them."""

from __future__ import annotations

from collections.abc import Callable

from qlang.builtins.calculus.approximation import Approximation
from qlang.builtins.calculus.parts import (
    coefficients_in,
    depends_on,
    entrywise,
    exact,
    has_unknown_function,
    highest_power,
    is_rational_in,
    real_linear,
    unknowns_of,
)
from qlang.builtins.integers.factorials import check_factorial_size
from qlang.builtins.language.evaluation import evaluate_at
from qlang.runtime.callables import Held
from qlang.runtime.options import listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.containers import RTable
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numeric import floats
from qlang.terms.values import CONSTANTS, INFINITY, QUATERNION, RATIONALS, REAL, Name, Value, field_of, inert, names_of

# Beyond this many terms a closed form is looked for first.
_MANY_TERMS = 20_000


def variable_and_place(given: Value, ranged: bool = True) -> tuple[Value, Value]:
    """The x and the a .. b, or the point, of `x = ...`. A bare x has the place None."""
    name, place = (given.left, given.right) if type(given) is Equation else (given, None)
    if not isinstance(name, Name) or name in CONSTANTS:
        hint = "if the variable has a value, clear it or put it in quotes"
        raise QlangError("invalid input: expected a variable, but received %1", name, hint=hint)
    if ranged and place is not None and (type(place) is not Range or () in (place.left, place.right)):
        raise QlangError("invalid input: expected a range for %1, but received %2", name, place)
    if field_of(place) == QUATERNION:
        raise not_implemented("a variable that goes to the quaternion %1", place)
    return name, place


def by_components(session: Session, f: Value, places: Value, operation: Callable[[Value], Value]) -> Value:
    entries = tuple(f.data) if isinstance(f, RTable) else f
    if field_of(entries) == QUATERNION and field_of(places) != REAL:
        raise not_implemented("a complex variable beside quaternion coefficients")
    return real_linear(session, f, operation)


class _Failures:
    """The calls that were searched in vain, so that meeting one again costs nothing."""

    def __init__(self) -> None:
        self.calls: set[tuple[Value, bool]] = set()


def or_unevaluated(session: Session, name: str, f: Value, given: Value, find: Callable[[], Value]) -> Value:
    # The search inside evalf is shorter, so its failure says less.
    call, hurried, failures = inert(name, f, given), session.state(Approximation).active, session.state(_Failures).calls
    if (call, False) not in failures and (call, hurried) not in failures:
        try:
            return find()
        except UnsupportedError:
            failures.add((call, hurried))
            if not hurried and type(given) is Equation and set(unknowns_of(f)) - {given.left}:
                session.host.warn("no closed form was found for %1; `assuming` may help with its parameters", call)
    return call


def _accumulate(session: Session, kind: str, f: Value, given: Value) -> Value:
    k, span = variable_and_place(given, ranged=False)
    is_sum = kind == "sum"
    combine = arithmetic.add_all if is_sum else arithmetic.multiply_all
    if span is not None and type(span) is not Range:
        if not floats.is_constant(span) or "RootOf" in {name.name for name in names_of(span)}:
            raise not_implemented(f"a {kind} over %1", span)
        span = Range(span, span)
    count: Value = arithmetic.subtract(span.right, span.left) if span is not None else None

    def term_by_term() -> Value:
        check_size("entries", abs(count))
        offsets = range(count + 1) if count >= 0 else range(count + 1, 0)
        places = (arithmetic.add(span.left, offset) for offset in offsets)
        total = combine([session.evaluate(evaluate_at(session, f, {k: place})) for place in places])
        return total if count >= -1 else arithmetic.negate(total) if is_sum else arithmetic.power(total, -1)

    def in_closed_form(part: Value) -> Value:
        from qlang.builtins.calculus._shortcuts import telescoped

        if has_unknown_function(part, k):
            return inert(kind, part, given)
        if field_of(part) == QUATERNION:
            raise not_implemented("a closed form for a product of quaternions", hint="mul takes numeric bounds")
        if is_sum and is_rational_in(part, k) and not expansion.divides_by_sum(part):
            check_long_polynomial(max(coefficients_in(part, k) or [0]))
        if is_sum and span is not None and (found := telescoped(session, part, k, span)) is not None:
            return found
        if span is not None and depends_on(part, k):
            _check_ends(session, is_sum, part, k, span)
        from qlang.builtins.calculus import _sums

        bounds = span or Range(0 if is_sum and _is_defined_at_zero(session, part, k) else 1, arithmetic.subtract(k, 1))
        return or_unevaluated(session, kind, part, given, lambda: _sums.accumulation(session, kind, part, k, bounds))

    if type(count) is int and (abs(count) < _MANY_TERMS or not is_sum or coefficients_in(f, k) is None):
        return term_by_term()
    f = session.evaluate(f)
    return (real_linear if is_sum else entrywise)(session, f, in_closed_form)


def _check_ends(session: Session, is_sum: bool, f: Value, k: Value, span: Range) -> None:
    """Refuses the factorial, the harmonic number or the term that a closed form would hold for a distant end."""
    for end in exact(span).children():
        if type(end) in RATIONALS and (distance := abs(int(end))) > _MANY_TERMS:
            if not is_rational_in(f, k):
                evaluate_at(session, f, {k: end})
            elif not is_sum:
                check_factorial_size(distance)
            elif coefficients_in(f, k) is None and unknowns_of(f) == [k]:
                check_size("terms", distance)


def _is_defined_at_zero(session: Session, f: Value, k: Value) -> bool:
    try:
        evaluate_at(session, f, {k: 0})
    except QlangError:
        return False
    return True


@builtin("sum(f, k = a .. b)", {"sum(k, k = 1 .. 100)": "5050", "sum(1/n^2, n = 1 .. infinity)": "Pi^2/6"})
def summation(session: Session, f: Held, k: Held) -> Value:
    """The sum in closed form; the bounds may be symbolic or infinite. sum(f, k) is an antidifference.

    A power series is given the value that it has where it converges. Names in a bound such as 2*n + 1 are integers.
    """
    return _accumulate(session, "sum", f.value(), k.value())


@builtin("product(f, k = a .. b)", {"product(n + j, n = 1 .. 2)": "1 + 3*j", "product(m, m = 1 .. n)": "n!"})
def product(session: Session, f: Held, k: Held) -> Value:
    """The product, with its factors in order; the bounds may be symbolic or infinite."""
    return _accumulate(session, "product", f.value(), k.value())


def _point(given: Value) -> tuple[Value, Value]:
    x, point = variable_and_place(given, ranged=False)
    if point is None:
        raise QlangError("invalid input: expected %1 = a point, but received %1", x)
    return x, point


@builtin("limit(f, x = a, side)", {"limit(sin(x)/x, x = 0)": "1", "limit(1/x, x = 0, left)": "-infinity"})
def limit(session: Session, f: Value, x: Value, side: Value = None) -> Value:
    """The limit along the real line, from the left, from the right or from both sides, where it may be undefined.

    For a bounded oscillation the result is a range that the values stay in, though they may not fill it.
    """
    if len(listed(x)) > 1:
        raise not_implemented("a limit in several variables")
    name, point = _point(x := next(iter(listed(x)), x))
    sides = "+-" if side is None else {"left": "-", "right": "+", "real": "+-"}.get(word_of(side) or "")
    if sides is None:
        raise QlangError("limit does not understand the direction %1", side, hint="it may be left, right or real")
    rest = () if side is None else (side,)

    def on_scalar(value: Value) -> Value:
        if has_unknown_function(value, name):
            return inert("limit", value, x, *rest)
        if not depends_on(value, name):
            return value
        if INFINITY not in names_of(point) and coefficients_in(value, name) is not None:
            try:
                return evaluate_at(session, value, {name: point})
            except QlangError:
                # A difference quotient is a polynomial only once it is multiplied out.
                return evaluate_at(session, expansion.multiply_out(value), {name: point})
        from qlang.builtins.calculus._shortcuts import laurent_limit

        if (found := laurent_limit(session, value, name, point, sides)) is not None:
            return found
        from qlang.builtins.calculus import _limits

        try:
            return _limits.limit(session, value, name, point, sides)
        except UnsupportedError:
            if session.state(Approximation).active:
                return inert("Limit", value, x, *rest)
            raise

    return by_components(session, f, point, on_scalar)


@builtin("residue(f, x = a)", {"residue(exp(x)/x^3, x = 0)": "1/2"})
def residue(session: Session, f: Value, x: Equation) -> Value:
    """The coefficient of 1/(x - a) in the Laurent series of f.

    At an essential singularity, it is found only where f has no other singularity but a pole at infinity.
    """
    from qlang.builtins.calculus import _limits

    name, point = _point(x)
    if has_unknown_function(f, name):
        raise not_implemented("the residue of an unknown function")
    check_size("degree", highest_power(f, name))
    return by_components(session, f, point, lambda part: _limits.residue(session, part, name, point))
