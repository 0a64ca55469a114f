"""Sums and products: term by term, by telescoping, or by SymPy."""

from __future__ import annotations

from collections import defaultdict

from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.factorials import check_factorial_size
from qlang.symbolic.inspection import coefficients_in, depends_on, has_unknown_function, is_rational_in, unknowns_of
from qlang.symbolic.integrate.antiderivatives import split_constant
from qlang.symbolic.integrate.exponential_polynomials import as_linear
from qlang.symbolic.integrate.operands import or_unevaluated, variable_and_place
from qlang.symbolic.mapping import entrywise, exact, real_linear
from qlang.terms import arithmetic
from qlang.terms.arithmetic import add, add_all, components, divide, expansion, multiply, multiply_all, power, subtract
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.nonalgebraic import Range
from qlang.terms.numeric import floats
from qlang.terms.traversal import contains_float
from qlang.terms.values import (
    INFINITY,
    RATIONALS,
    Value,
    has_j_or_k,
    inert,
    names_of,
    symbol,
)

_WIDEST_SHIFT = 200

# Beyond this many terms a closed form is looked for first.
_MANY_TERMS = 20_000


def telescoped(session: Session, f: Value, k: Value, span: Range) -> Value | None:
    """The sum of a rational function whose partial fractions cancel, and which has no pole from the first term on."""
    if type(span.left) is not int or not is_rational_in(f, k) or contains_float(f) or not expansion.has_denominator(f):
        return None
    if span.right is not INFINITY and INFINITY in names_of(span.right):
        return None
    # Terms c/(k + shift)^n can cancel only where their shifts differ by integers.
    classes: dict[tuple[Value, Value], dict[Value, Value]] = defaultdict(dict)
    for monomial, coefficient in terms_of(session.call_named("convert", f, symbol("parfrac"), k)).items():
        constant, varying = split_constant(monomial, k)
        if len(factors := factors_of(varying)) != 1:
            return None
        ((base, count),) = factors.items()
        if (
            count > 0
            or not (line := as_linear(base, k))
            or type(shift := divide(line.offset, line.slope)) not in RATIONALS
        ):
            return None
        if type(shift) is int and span.left + shift <= 0:
            return None
        members = classes[shift - shift.numerator // shift.denominator, count]
        members[shift] = add(members.get(shift, 0), multiply_all([coefficient, constant, power(line.slope, count)]))
    terms = []
    for (_, count), members in classes.items():
        first = min(members)
        if (width := int(max(members) - first)) > _WIDEST_SHIFT or not is_zero_value(add_all(list(members.values()))):
            return None
        weight: Value = 0
        for shift in (add(first, n) for n in range(width)):
            weight = add(weight, members.get(shift, 0))
            last = 0 if span.right is INFINITY else power(add(span.right, add(shift, 1)), count)
            terms.append(multiply(weight, subtract(power(add(span.left, shift), count), last)))
    return add_all(terms)


def sum_or_product(session: Session, kind: str, f: Value, given: Value) -> Value:
    """The value of sum(f, given) or product(f, given), as `kind` says."""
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

        if has_unknown_function(part, k):
            return inert(kind, part, given)
        if has_j_or_k(part):
            raise not_implemented("a closed form for a product of quaternions", hint="mul takes numeric bounds")
        if is_sum and is_rational_in(part, k) and not expansion.divides_by_sum(part):
            check_long_polynomial(max(coefficients_in(part, k) or [0]))
        if is_sum and span is not None and (found := telescoped(session, part, k, span)) is not None:
            return found
        if span is not None and depends_on(part, k):
            _check_ends(session, is_sum, part, k, span)
        from qlang.symbolic.sympy import sums

        bounds = span or Range(0 if is_sum and _is_defined_at_zero(session, part, k) else 1, arithmetic.subtract(k, 1))
        return or_unevaluated(
            session, kind, part, given, lambda: sums.closed_sum_or_product(session, kind, part, k, bounds)
        )

    if type(count) is int and (abs(count) < _MANY_TERMS or not is_sum or coefficients_in(f, k) is None):
        return term_by_term()
    f = session.evaluate(f)
    if is_scalar(f) and has_j_or_k(f) and has_unknown_function(f, k) and not components.is_explicit(f):
        return inert(kind, f, given)
    return real_linear(session, f, in_closed_form, [k]) if is_sum else entrywise(session, f, in_closed_form)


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
