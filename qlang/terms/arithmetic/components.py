"""Conjugates and the four real components of a term. Names count as real unless a caller says otherwise."""

from __future__ import annotations

from collections.abc import Sequence

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.terms import arithmetic, monomials, traversal
from qlang.terms.arithmetic import classification, expansion, noncommuting, real_domains, substitution
from qlang.terms.convert import univariate
from qlang.terms.monomials import is_quaternion_number, is_zero, split_coefficient
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import EVALUATORS, has_trait, record_of
from qlang.terms.values import (
    BASIS,
    QUATERNION,
    REAL_VALUED,
    Function,
    I,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Unit,
    Value,
    has_j_or_k,
    inert,
    is_call,
    is_held,
    names_of,
    symbol,
    visible_field_of,
)


def quaternion(parts: Sequence[Value]) -> Value:
    """a + b*i + c*j + d*k from [a, b, c, d]. Missing parts are 0."""
    return arithmetic.add_all([arithmetic.multiply(part, unit) for part, unit in zip(parts, BASIS, strict=False)])


def is_known_real(value: Value) -> bool:
    """Real even where a name may be complex."""
    if floats.is_constant(value):
        return classification.is_real(value)
    if isinstance(value, Sum):
        return all(map(is_known_real, value.terms))
    if isinstance(value, Product):
        return all(map(is_known_real, factor_list(value)))
    if type(value) is Power:
        return type(value.exponent) is int and is_known_real(value.base)
    if has_trait(value, "conjugate_symmetric"):
        return all(map(is_known_real, value.arguments))
    return is_call(value, *REAL_VALUED) or getattr(value, "is_real", False)


def with_real_names(value: Value) -> Value:
    """With x for each conjugate(x) of a real x. Names count as real once they are multiplied by a quaternion."""
    if symbol("conjugate") not in names_of(value):
        return value
    calls = [part for part in traversal.subterms(value) if is_call(part, "conjugate") and len(part.arguments) == 1]
    calls = [call for call in calls if not call.pending]
    real: dict[Value, Value] = {call: call.arguments[0] for call in calls if classification.is_real(call.arguments[0])}
    for argument in real.values():
        real_domains.presume_real(argument)
    return substitution.substitute(value, real, intercept=_if_delayed) if real else value


def _if_delayed(call: Function) -> Function | None:
    """The names in a delayed call may stand for anything, so it is left alone."""
    return call if call.pending or is_held(call) else None


def conjugate(value: Value, real_names: bool = True) -> Value:
    """Reverses a quaternion product. Without `real_names`, a name x gives conjugate(x)."""
    if real_names:
        real_domains.presume_real(value)
    if classification.is_real(value) if real_names else is_known_real(value):
        return value
    if type(value) is Unit:
        return arithmetic.negate(value)
    if type(value) is PolynomialSum and real_names:
        return univariate.from_polynomial(value.polynomial.conjugate(), value.variable)
    if isinstance(value, Sum):
        return arithmetic.add_all([arithmetic.scale(c, conjugate(m, real_names)) for m, c in value.terms.items()])
    if isinstance(value, Product | Ordered):
        factors = [conjugate(item, real_names) for item in factor_list(value)]
        return arithmetic.multiply_all(factors[::-1] if value.visible_field == QUATERNION else factors)
    if type(value) is Power and (type(value.exponent) is int or floats.real_sign(value.base) == 1):
        return arithmetic.power(conjugate(value.base, real_names), conjugate(value.exponent, real_names))
    if is_call(value, "conjugate"):
        return value.arguments[0]
    if has_trait(value, "conjugate_symmetric") and len(value.arguments) == 1:
        return Function(value.head, (conjugate(value.arguments[0], real_names),))
    return inert("conjugate", value)


def factor_list(value: Product | Ordered) -> list[Value]:
    """The factors in the order of multiplication. A `Product` starts with its coefficient, even if that is 1."""
    if isinstance(value, Ordered):
        return list(value.factors)
    return [value.coefficient, *[monomials.factor(*item) for item in value.factors.items()]]


def is_explicit(value: Value) -> bool:
    """Whether the only things in it that do not commute are the units."""
    if type(value) is PolynomialSum or is_quaternion_number(value):
        return True
    words = noncommuting.by_word(expansion.multiply_out(value))
    return all(type(item) is Unit or not has_j_or_k(item) for word in words for item in word)


def components(value: Value) -> list[Value]:
    """Real a, b, c, d with value = a + b*i + c*j + d*k."""
    real_domains.presume_real(value)
    return coefficients_of_units(value)


def coefficients_of_units(value: Value) -> list[Value]:
    """Like `components`, for a caller that puts each back on the left of its unit, so that it need not be real."""
    if classification.is_real(value):
        return [value, 0, 0, 0]
    if type(value) is PolynomialSum:
        parts = value.polynomial.parts
        return [univariate.from_polynomial(QuaternionPolynomial(part), value.variable) for part in parts]
    totals: list[list[Value]] = [[], [], [], []]
    for word, real in noncommuting.by_word(expansion.multiply_out(value)).items():
        for total, part in zip(totals, _word_components(word), strict=True):
            total.append(expansion.distribute(real, expansion.multiply_out(part)))
    sums = [arithmetic.add_all(total) for total in totals]
    return [expansion.normal(part) for part in sums] if expansion.divides_by_sum(value) else sums


def _word_components(word: noncommuting.Word) -> list[Value]:
    if len(word) <= 1 and all(type(item) is Unit for item in word):
        return [int(word == (unit,) or (unit == 1 and not word)) for unit in BASIS]
    if any(type(item) is not Unit and has_j_or_k(item) for item in word):
        whole = arithmetic.multiply_all(word)
        return [_opaque_real_part(arithmetic.multiply(whole, conjugate(unit))) for unit in BASIS]
    product = arithmetic.multiply_all([item if type(item) is Unit else _cartesian(item) for item in word])
    return components(product)


def _opaque_real_part(value: Value) -> Value:
    coefficient, monomial = split_coefficient(value)
    return arithmetic.scale(coefficient, inert("Re", monomial))


def _simplified(name: str, *arguments: Value) -> Value:
    return EVALUATORS[name](*arguments)


def _cartesian_product(size: Value, exponent: Value) -> Value:
    return expansion.multiply_out(arithmetic.multiply(size, _cartesian(inert("exp", exponent))))


def _cartesian(value: Value) -> Value:
    """A complex factor as a + b*I with real a and b."""
    if type(value) is Power and type(value.exponent) is int:
        a, b, _, _ = components(value.base)
        if value.exponent > 0:
            return expansion.multiply_out(arithmetic.power(quaternion((a, b)), value.exponent))
        norm = _sum_of_squares((a, b))
        top = expansion.multiply_out(arithmetic.power(quaternion((a, arithmetic.negate(b))), -value.exponent))
        return arithmetic.multiply(top, arithmetic.power(norm, value.exponent))
    if is_call(value, "conjugate") and len(value.arguments) == 1:
        a, b, _, _ = components(value.arguments[0])
        return quaternion((a, arithmetic.negate(b)))
    if is_call(value, "exp"):
        a, b, _, _ = components(value.arguments[0])
        turn = quaternion((_simplified("cos", b), _simplified("sin", b)))
        return arithmetic.multiply(_simplified("exp", a), turn)
    if type(value) is Function and visible_field_of(value) and (rule := record_of(value.name).addition_rule):
        a, b, _, _ = components(value.arguments[0])
        even, sign, partner, odd = rule
        real = arithmetic.multiply(_simplified(value.name, a), _simplified(even, b))
        return quaternion((real, arithmetic.multiply_all([sign, _simplified(partner, a), _simplified(odd, b)])))
    if is_call(value, "ln") and floats.is_constant(value):
        a, b, _, _ = components(value.arguments[0])
        real = arithmetic.divide(_simplified("ln", _sum_of_squares((a, b))), 2)
        return quaternion((real, _simplified("arctan", b, a)))
    if is_call(value, "polar"):
        return _cartesian_product(value.arguments[0], arithmetic.multiply(I, value.arguments[1]))
    if type(value) is Power and floats.is_constant(value.base) and not is_zero(value.base):
        return _cartesian_product(1, arithmetic.multiply(value.exponent, _simplified("ln", value.base)))
    return arithmetic.add(inert("Re", value), arithmetic.multiply(I, inert("Im", value)))


def _sum_of_squares(parts: Sequence[Value]) -> Value:
    return expansion.multiply_out(arithmetic.add_all([arithmetic.power(part, 2) for part in parts]))


def squared_norm(value: Value) -> Value:
    """The sum of the squares of the four components, multiplied out."""
    if type(value) is PolynomialSum:
        return univariate.from_polynomial(QuaternionPolynomial(value.polynomial.norm()), value.variable)
    return _sum_of_squares(components(value))


def vector_part(value: Value) -> Value:
    """The value minus its real part."""
    if has_j_or_k(value) and not is_explicit(value):
        return arithmetic.subtract(value, components(value)[0])
    return quaternion([0, *components(value)[1:]])
