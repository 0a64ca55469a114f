"""Products, powers and inverses in which order matters, and powers of complex floats. All are multiplied out at once.

A monomial is real factors times a word: the factors that are not real, in order. Reducing a word leaves
complex factors, which stand on the left, and one noncommuting tail. No other module moves a factor across j.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Inexact, localcontext
from functools import reduce

from flint import fmpq

from qlang.algebra.rings.hamilton import UNIT_SIGNS
from qlang.support.errors import division_by_zero
from qlang.support.limits import LEAST, check_size
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import classification, components, expansion, real_domains
from qlang.terms.convert import size_estimates, univariate
from qlang.terms.monomials import factors_of, is_quaternion_number, is_zero, make_sum, powers_in, terms_of
from qlang.terms.numbers import add_numbers, current_digits, float_context, multiply_numbers, to_decimal
from qlang.terms.numeric import floats
from qlang.terms.values import (
    BASIS,
    CONSTANTS,
    NUMBERS,
    Compound,
    I,
    Number,
    Ordered,
    Power,
    Product,
    Rational,
    Sum,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
    names_of,
)

Word = tuple[Value, ...]
_UNIT_PRODUCTS = {(a, b): (UNIT_SIGNS[m][n], BASIS[m ^ n]) for m, a in enumerate(BASIS) for n, b in enumerate(BASIS)}


def number_product(a: Value, b: Value) -> Value:
    """The product of two quaternions whose components are plain numbers."""
    terms: dict[Value, Number] = {}
    for left, c in terms_of(a).items():
        for right, d in terms_of(b).items():
            sign, unit = _UNIT_PRODUCTS[left, right]
            product = multiply_numbers(c, d)
            terms[unit] = add_numbers(terms.get(unit, 0), product if sign == 1 else multiply_numbers(sign, product))
    return make_sum(terms)


def multiply_all(values: Sequence[Value]) -> Value:
    """The product of scalars in this order, multiplied out."""
    return reduce(_multiply, values)


def _multiply(a: Value, b: Value) -> Value:
    if type(a) in NUMBERS or type(b) in NUMBERS:
        return arithmetic.multiply(a, b)
    if is_quaternion_number(a) and is_quaternion_number(b):
        return number_product(a, b)
    for number, power_ in ((a, b), (b, a)):
        if _is_power_of_real_name(power_) and is_quaternion_number(number):
            return _times_power(number, power_)
    a, b = (expansion.multiply_out(components.with_real_names(factor)) for factor in (a, b))
    if expansion.is_large_product(a, b) and (product := univariate.try_product(a, b)) is not None:
        return product
    pieces = []
    right = by_word(b)
    for left_word, left_real in by_word(a).items():
        for right_word, right_real in right.items():
            if isinstance(right_real, Compound) and has_j_or_k(left_word):
                real_domains.presume_real(right_real)
            scalar, tail = _reduce_word(left_word + right_word)
            pieces.append(_with_tail(expansion.distribute(expansion.distribute(left_real, right_real), scalar), tail))
    return expansion.combine_fractions(arithmetic.add_scalars(pieces))


def _is_power_of_real_name(value: Value) -> bool:
    base, _ = _integer_power_of(value)
    return type(base) is Symbol and base.commutes and base not in CONSTANTS


def _times_power(number: Value, power_: Value) -> Value:
    """A quaternion number times a power of a real name: a shortcut for the terms of a typed polynomial."""
    factors = factors_of(power_)
    terms = terms_of(number).items()
    return make_sum({power_ if unit == 1 else Product(1, factors | {unit: 1}): c for unit, c in terms})


def spread(scalar: Value, value: Value) -> Value:
    """A commuting scalar times each term of a value, with no denominators collected."""
    pieces = []
    for word, real in by_word(value).items():
        prefix, tail = _reduce_word(word)
        pieces.append(_with_tail(expansion.distribute(scalar, expansion.distribute(real, prefix)), tail))
    return arithmetic.add_scalars(pieces)


def by_word(value: Value) -> dict[Word, Value]:
    """The real coefficient of each word in a value that is multiplied out."""
    groups: dict[Word, dict[Value, Number]] = {}
    for monomial, coefficient in terms_of(value).items():
        real: dict[Value, Rational] = {}
        word: list[Value] = []
        for base, exponent in factors_of(monomial).items():
            item = monomials.factor(base, exponent)
            if classification.is_real(item):
                real[base] = exponent
            else:
                word += item.factors if type(item) is Ordered else [item]
        groups.setdefault(tuple(word), {})[Product(1, real).monomial if real else 1] = coefficient
    return {word: make_sum(terms) for word, terms in groups.items()}


def _reduce_word(word: Word) -> tuple[Value, Word]:
    scalars: list[Value] = []
    tail: list[Value] = []
    for item in word:
        if type(item) is Unit:
            if tail and type(tail[-1]) is Unit:
                sign, item = _UNIT_PRODUCTS[tail.pop(), item]
                scalars.append(sign)
            if item != 1:
                tail.append(item)
        elif not has_j_or_k(item) and (not tail or (len(tail) == 1 and type(tail[0]) is Unit)):
            # j*z = conjugate(z)*j for complex z, and likewise k.
            scalars.append(components.conjugate(item) if tail and tail[0] is not I else item)
        elif tail and _integer_power_of(tail[-1])[0] == _integer_power_of(item)[0]:
            base, exponent = _integer_power_of(tail.pop())
            if exponent := exponent + _integer_power_of(item)[1]:
                tail.append(monomials.factor(base, exponent))
        else:
            tail.append(item)
    if tail and tail[0] is I:
        scalars.append(tail.pop(0))
    return expansion.multiply_out(arithmetic.multiply_commuting(scalars)), tuple(tail)


def _integer_power_of(item: Value) -> tuple[Value, int]:
    return (item.base, item.exponent) if type(item) is Power and type(item.exponent) is int else (item, 1)


def _with_tail(scalar: Value, tail: Word) -> Value:
    if not tail:
        return scalar
    terms: dict[Value, Number] = {}
    for monomial, coefficient in terms_of(scalar).items():
        factors, word = dict(factors_of(monomial)), tail
        if I in factors and type(tail[0]) is Unit:
            del factors[I]
            sign, unit = _UNIT_PRODUCTS[I, tail[0]]
            coefficient, word = multiply_numbers(sign, coefficient), (unit, *tail[1:])
        factors |= factors_of(word[0] if len(word) == 1 else Ordered(word))
        terms[Product(1, factors).monomial] = coefficient
    return make_sum(terms)


def power(base: Value, exponent: int) -> Value:
    """An integer power, multiplied out. That of an unknown quaternion stays a power."""
    if type(base) is Unit:
        return arithmetic.scale(-1 if exponent % 4 > 1 else 1, base if exponent % 2 else 1)
    if exponent < 0:
        can_invert = isinstance(base, Product | Ordered) or components.is_explicit(base)
        return arithmetic.power(inverse(base), -exponent) if can_invert else _opaque_power(base, exponent)
    if not isinstance(base, Sum | Product | Ordered):
        return _opaque_power(base, exponent)
    if (result := univariate.try_power(base, exponent)) is not None:
        return result
    for part in factors_of(base):
        if isinstance(part, Sum) and not is_quaternion_number(part):
            check_size("terms", exponent)
            size_estimates.check_power_of_sum(part, exponent)
            if part.names - CONSTANTS and not expansion.has_float_coefficient(part):
                size_estimates.check_long_polynomial(exponent)
    if exponent > LEAST and not isinstance(base, Sum):
        # Factors that do not cancel are written out, each power adding as many.
        short, long = (_longest_word(arithmetic.power(base, n)) for n in (4, 8))
        check_size("terms", (long - short) * exponent // 4)
    half = arithmetic.power(base, exponent // 2)
    square = _multiply(half, half)
    return _multiply(square, base) if exponent % 2 else square


def _longest_word(value: Value) -> int:
    return max((len(base.factors) for base, _ in powers_in(value) if type(base) is Ordered), default=1)


def _opaque_power(base: Value, exponent: int) -> Value:
    inner, count = _integer_power_of(base)
    if type(base) is Power and type(base.exponent) is fmpq:
        return arithmetic.power(base.base, arithmetic.multiply(base.exponent, exponent))
    return arithmetic.power(inner, count * exponent) if count < 0 > exponent else Power(inner, count * exponent)


def inverse(value: Value) -> Value:
    """Of a product with unknown quaternions in it, or of a value for which `components.is_explicit` holds."""
    if isinstance(value, Product | Ordered) and not components.is_explicit(value):
        return arithmetic.multiply_all([arithmetic.power(item, -1) for item in reversed(components.factor_list(value))])
    norm = components.squared_norm(value)
    if is_zero(norm):
        raise division_by_zero()
    return _multiply(components.conjugate(value), arithmetic.power(norm, -1))


def fractional_power(base: Value, exponent: fmpq) -> Value:
    """The principal square root has a closed form; other roots stay as they are."""
    if exponent.q != 2 or not components.is_explicit(base) or names_of(base):
        return Power(base, exponent)
    real = components.components(base)[0]
    length = arithmetic.square_root(components.squared_norm(base))
    root_real = arithmetic.square_root(arithmetic.divide(arithmetic.add(length, real), 2))
    vector = arithmetic.divide(arithmetic.subtract(base, real), arithmetic.scale(2, root_real))
    return arithmetic.power(arithmetic.add(root_real, vector), int(exponent.p))


def float_integer_power(base: Value, exponent: int) -> Value:
    """A power of a complex or quaternion float, rounded once. Squaring at Digits would lose a digit every few steps."""
    is_finite = all(to_decimal(part).is_finite() for part in terms_of(base).values())
    result = base
    with localcontext(float_context(4 * current_digits() + 10)) as context:
        for bit in f"{abs(exponent):b}"[1:]:
            result = number_product(result, result)
            result = number_product(result, base) if bit == "1" else result
            if is_finite and context.flags[Inexact]:
                result = Power(base, exponent)
                break
        else:
            result = inverse(result) if exponent < 0 else result
    rounded = floats.try_float(result)
    return result if rounded is None else rounded
