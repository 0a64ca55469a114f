"""evalf of integrals, sums, products and limits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import prod

from flint import acb, arb, ctx

from qlang.algebra.floating import quadrature
from qlang.algebra.floating.infinite_sums import infinite_sum
from qlang.runtime.callables import Applicable
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.runtime.signatures import shows_quaternion, word_of
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.floats import FLOAT_RULES, floated, working_digits
from qlang.symbolic.functions.table import call as apply_function
from qlang.symbolic.mapping import exact, real_linear
from qlang.symbolic.numerics.sampling import Sampler, constant_ball, is_infinite, rounded, wanted_bits
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.binders import free_names
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.numbers import current_digits
from qlang.terms.numeric import balls, floats
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import (
    INFINITY,
    UNDEFINED,
    Float,
    Function,
    Name,
    Power,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    is_call,
    names_of,
)

Method = Callable[[Session, Value, Value, Value, Sequence[Value]], Value]


def _no_convergence(what: str) -> UnsupportedError:
    return UnsupportedError(f"the numerical {what} does not converge to %1 digits; it may not exist", current_digits())


def _refuse_options(options: Sequence[Value]) -> None:
    if options:
        raise not_implemented("the option %1 of a numerical method", options[0])


def _is_meromorphic(body: Value, x: Value) -> bool:
    return not any(
        (type(part) is Function and not has_trait(part, "certified_quadrature") and x in free_names(part))
        or (type(part) is Power and type(part.exponent) is not int and x in free_names(part.base))
        for part in subterms(body)
    )


def _digits_for(epsilon: Value) -> int:
    """The fewest digits whose rounding keeps the relative error within epsilon."""
    if type(number := floats.try_float(epsilon)) is not Float or not number.value.is_finite() or number.value <= 0:
        raise QlangError("epsilon must be a positive number, but is %1", epsilon)
    return 1 - (2 * number.value).adjusted()


def _certified_integral(body: Value, x: Value, low: acb, high: acb, bits: int) -> acb:
    """FLINT bounds the error from the images of wide balls, so a value at the midpoint, as a Sampler's, will not do."""
    # python-flint does not carry an error or an interrupt through FLINT. Zeros end the integration soonest.
    failures: list[BaseException] = []

    def integrand(z: acb, _analytic: bool) -> acb:
        try:
            return acb() if failures else balls.enclose(body, {x: z})
        except BaseException as raised:
            failures.append(raised)
            return acb()

    try:
        value = acb.integral(integrand, low, high, eval_limit=300 * bits)
    except SystemError as raised:
        failures.append(raised)
    if not failures:
        return value
    # An interrupt that arrives just outside the integrand's `try` comes back inside a SystemError.
    failure = failures[0]
    while isinstance(failure, SystemError) and failure.__cause__ is not None:
        failure = failure.__cause__
    raise failure


def _integral(session: Session, body: Value, x: Value, where: Value, options: Sequence[Value]) -> Value:
    bits = wanted_bits()
    for position, option in enumerate(options):
        key, value = (word_of(option.left), option.right) if type(option) is Equation else (word_of(option), None)
        if key == "digits":
            with working_digits(session, value):
                return _integral(session, body, x, where, [*options[:position], *options[position + 1 :]])
        if key == "epsilon":
            if (needed := _digits_for(value)) > current_digits():
                with working_digits(session, needed):
                    return _integral(session, body, x, where, options)
            bits = max(16, min(bits, 4 - int(float(balls.enclose(value).real.log() / arb(2).log()))))
        elif key != "numeric":
            _refuse_options([option])
    function = Sampler(session, body, [x])
    with ctx.workprec((quadrature.CLOSENESS + 2) * bits):
        low, high = (constant_ball(session, end) for end in where.children())
    if low.is_finite() and high.is_finite() and function.is_enclosed and _is_meromorphic(body, x):
        with ctx.workprec(2 * bits + 30), suppress(balls.NotNumeric):
            value = _certified_integral(body, x, low, high, bits)
            if value.is_finite() and value.rel_accuracy_bits() >= bits:
                return rounded(value)
    try:
        with ctx.workprec((quadrature.CLOSENESS + 2) * bits):
            if low.imag.is_zero() and high.imag.is_zero():
                return rounded(quadrature.integrate(lambda t: function(acb(t)), low.real.mid(), high.real.mid(), bits))
            along = quadrature.integrate(lambda t: function(low + (high - low) * t), arb(), arb(1), bits)
            return rounded(along * (high - low))
    except quadrature.NoConvergence:
        return _by_closed_form(session, body, Equation(x, where))


def _by_closed_form(session: Session, body: Value, given: Value) -> Value:
    """Oscillation over an endless range defeats sampling, but often has a finite exact value."""
    if any(map(is_infinite, given.right.children())) and not contains_float((body, given)):
        with suppress(QlangError):
            closed = session.call_named("int", body, given)
            is_closed = not names_of(closed) & {INFINITY, UNDEFINED}
            if is_closed and (number := floats.try_float(closed)) is not None:
                return number
    raise _no_convergence("integral")


def _total(session: Session, body: Value, index: Value, where: Value) -> acb:
    first, last = exact(where).children()
    if is_infinite(first):
        mirrored = session.call_named("eval", body, Equation(index, arithmetic.negate(index)))
        if not is_infinite(last):
            return _total(session, mirrored, index, Range(arithmetic.negate(last), arithmetic.negate(first)))
        return _total(session, body, index, Range(0, last)) + _total(session, mirrored, index, Range(1, last))
    if type(first) is not int or not (
        type(last) is int or (is_infinite(last) and constant_ball(session, last).real > 0)
    ):
        raise QlangError("expected a range of integers, but received %1", where)
    function = Sampler(session, body, [index])
    if type(last) is int:
        check_size("terms", abs(last - first))
        sign, span = (1, range(first, last + 1)) if first <= last else (-1, range(last + 1, first))
        return sign * sum([function(acb(n)) for n in span], acb())
    if (total := infinite_sum(lambda n: function(acb(n)), first, wanted_bits())) is None:
        raise _no_convergence("sum or product")
    return total


def _settled(compute: Callable[[], acb], what: str, certified: Value = None) -> Value:
    """Terms may cancel, so the precision rises until the ball is small; in each part, for a `certified` term."""
    for factor in (4, 16, 64):
        with ctx.workprec(factor * wanted_bits() + 64):
            if not (value := compute()).is_finite():
                raise QlangError(f"a term of the {what} has no finite value")
            if certified is not None:
                return floats.refine(lambda: [(z := compute()).real, z.imag], certified)
            if value.rel_accuracy_bits() >= wanted_bits():
                return rounded(value)
    if value.contains(0) and value.rad() < arb(2) ** (-4 * wanted_bits()):
        return rounded(acb())
    raise _no_convergence(what)


def _if_certified(body: Value, index: Value, where: Value) -> Value:
    """The body, if the range is finite and the body has true enclosures."""
    with suppress(balls.NotNumeric):
        if all(type(end) is int for end in where.children()):
            balls.enclose(body, {index: acb(where.left)})
            return body
    return None


def _sum(session: Session, body: Value, index: Value, where: Value, options: Sequence[Value]) -> Value:
    _refuse_options(options)
    return _settled(partial(_total, session, body, index, where), "sum", _if_certified(body, index, where))


def _product(session: Session, body: Value, index: Value, where: Value, options: Sequence[Value]) -> Value:
    _refuse_options(options)
    first, last = exact(where).children()
    if type(first) is int and type(last) is int and first <= last + 1:
        check_size("terms", last - first)
        function = Sampler(session, body, [index])
        span, certified = range(first, last + 1), _if_certified(body, index, where)
        return _settled(lambda: prod([function(acb(n)) for n in span], start=acb(1)), "product", certified)
    return _settled(lambda: _total(session, apply_function("ln", body), index, where).exp(), "product")


def _limit(session: Session, body: Value, x: Value, point: Value, options: Sequence[Value]) -> Value:
    """The exact limit if it can be found, since samples can mislead; else values at ever closer points."""
    try:
        if not is_call(found := session.call_named("limit", body, Equation(x, point), *options), "limit", "Limit"):
            return floated(session, found)
    except UnsupportedError:
        pass
    sides = {"left": [-1], "right": [1]}.get(word_of(options[0]) or "") if len(options) == 1 else None
    _refuse_options(() if sides else options)
    function, bits, values = Sampler(session, body, [x]), wanted_bits(), []
    with ctx.workprec(200 * bits):
        centre = constant_ball(session, point)
        for step in [arb(3) ** (-closeness * bits) for closeness in (2, 3, 5)]:
            near = (
                [centre + side * step for side in sides or (1, -1)]
                if centre.is_finite()
                else [acb(centre.real.sgn() / step)]
            )
            values += [function(z) for z in near]
        if not function.is_enclosed or not all(abs(z - values[-1]) <= abs(z) * arb(2) ** -bits for z in values):
            raise _no_convergence("limit")
        return rounded(values[-1])


def _apply(method: Method, session: Session, call: Function) -> Value | None:
    if len(call.arguments) < 2:
        return None
    body, where, *options = call.arguments
    if type(where) is List and method is _integral and where.items:
        *inner, where = listed(where)
        body = (
            inert(call.name, body, List(inner)) if len(inner) > 1 else inert(call.name, body, *inner) if inner else body
        )
    if type(where) is Range and method is _integral and isinstance(session.resolve(body), Applicable):
        return None if free_names(where) else method(session, body, Symbol("x"), where, options)
    if type(where) is not Equation or not isinstance(x := where.left, Name):
        return None
    if (method is not _limit and type(where.right) is not Range) or free_names(body) - {x} or free_names(where.right):
        return None
    try:
        if not (shows_quaternion(session, body) or has_j_or_k(where)):
            return method(session, body, x, where.right, options)
        if method is _product or has_j_or_k(where) or not components.is_explicit(body):
            raise not_implemented("the numerical value of %1", call)
        return real_linear(session, body, lambda part: method(session, part, x, where.right, options))
    except balls.NotNumeric:
        return None


for _name, _method in (("Int", _integral), ("Sum", _sum), ("Product", _product), ("Limit", _limit)):
    FLOAT_RULES[_name] = FLOAT_RULES[_name.lower()] = partial(_apply, _method)
