"""Replacing a product of noncommuting factors where it stands inside a longer one."""

from __future__ import annotations

from qlang.support.errors import not_implemented
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.noncommuting import Word, by_word
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import Power, Value


def _letters(word: Word) -> list[Value]:
    """The factors, with each integer power written out."""
    letters: list[Value] = []
    for item in word:
        if type(item) is Power and type(item.exponent) is int:
            check_size("terms", abs(item.exponent))
            letters += [item.base if item.exponent > 0 else Power(item.base, -1)] * abs(item.exponent)
        else:
            letters.append(item)
    return letters


def _divides(divisor: Value, monomial: Value) -> bool:
    have = factors_of(monomial)
    return all(have.get(base, 0) * n >= n * n for base, n in factors_of(divisor).items())


def replace_product(value: Value, pattern: Value, new: Value) -> Value:
    """Each run of adjacent factors that spells the pattern is replaced, from the left. Real factors stand anywhere."""
    if len(terms_of(pattern := expansion.multiply_out(pattern))) > 1:
        raise not_implemented("algsubs of a sum that does not commute", hint="use subs or eval")
    ((word, scalar),) = by_word(pattern).items()
    wanted, (divisor,) = _letters(word), terms_of(scalar)
    pieces = []
    for word, coefficient in by_word(value).items():
        letters = _letters(word)
        for monomial, number in terms_of(coefficient).items():
            real, factors, position = arithmetic.multiply(number, monomial), [], 0
            while position < len(letters):
                if letters[position : position + len(wanted)] == wanted and _divides(divisor, monomial):
                    real, monomial = arithmetic.divide(real, scalar), arithmetic.divide(monomial, divisor)
                    factors.append(new)
                    position += len(wanted)
                else:
                    factors.append(letters[position])
                    position += 1
            pieces.append(arithmetic.multiply_all([real, *factors]))
    return arithmetic.add_all(pieces)
