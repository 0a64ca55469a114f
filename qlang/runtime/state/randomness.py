"""A session's random generator, which starts from the same state as Maple's and draws integers in the same way."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Range
from qlang.terms.numbers import compare_numbers, current_digits, exact_decimal
from qlang.terms.values import NUMBERS, Float, Value

if TYPE_CHECKING:
    import random


_DEFAULT_SEED = 5489
_WORD = 2**32


class RandomState:
    """One stream of random numbers. Commands get the session's with `session.state(RandomState)`."""

    @cached_property
    def generator(self) -> random.Random:
        import random

        generator = random.Random()
        generator.setstate((3, _twister_state(_DEFAULT_SEED), None))
        return generator

    def seed(self, seed: int) -> None:
        if seed < _WORD:
            self.generator.setstate((3, _twister_state(seed), None))
        else:
            self.generator.seed(seed)

    def below(self, bound: int) -> int:
        """From 0 to bound - 1: the low bits of as many words as it takes, drawn again until they are in range."""
        bits, word = (bound - 1).bit_length(), self.generator.getrandbits
        while bits:
            drawn = word(32)
            for _ in range((bits - 1) // 32):
                drawn = drawn << 32 | word(32)
            if (drawn := drawn & ((1 << bits) - 1)) < bound:
                return drawn
        return 0

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def float_between(self, low: Value, high: Value) -> Value:
        digits = current_digits()
        part = Float(exact_decimal(self.below(10**digits)) * Decimal(1).scaleb(-digits))
        return arithmetic.add(low, arithmetic.multiply(part, arithmetic.subtract(high, low)))

    def shuffled(self, items: Sequence[Value]) -> list[Value]:
        result = list(items)
        for position in range(len(result) - 1):
            other = self.between(position, len(result) - 1)
            result[position], result[other] = result[other], result[position]
        return result


def _twister_state(seed: int) -> tuple[int, ...]:
    """The Mersenne Twister's own seeding from one word, which Python's `seed` does not offer."""
    words = [seed]
    for position in range(1, 624):
        words.append((1812433253 * (words[-1] ^ words[-1] >> 30) + position) % _WORD)
    return *words, len(words)


def numeric_ends(span: Value) -> tuple[Value, Value]:
    """The ends of a range of numbers. Raises QlangError for an empty range and for anything else."""
    if type(span) is not Range or not {type(span.left), type(span.right)} <= NUMBERS:
        raise QlangError("expected a range of numbers, but received %1", span)
    if compare_numbers(span.left, span.right) not in (-1, 0):
        raise QlangError("the range %1 is empty", span)
    return span.left, span.right
