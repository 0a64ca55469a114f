"""Random numbers. A session starts from the same state as Maple does, and draws integers in the same way."""

from __future__ import annotations

import time
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

from qlang.builtins.collections.native import procedure_of
from qlang.runtime.objects.constructions import maker, with_blueprint
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural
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
    if type(span) is not Range or not {type(span.left), type(span.right)} <= NUMBERS:
        raise QlangError("expected a range of numbers, but received %1", span)
    if compare_numbers(span.left, span.right) not in (-1, 0):
        raise QlangError("the range %1 is empty", span)
    return span.left, span.right


@maker("rand")
@builtin("rand(a .. b)", {"rand()": "395718860534", "die := rand(1 .. 6): die(), die(), die()": "5, 2, 5"})
def rand(session: Session, span: int | Range | None = None) -> Value:
    """A procedure that draws from a .. b: integers, or floats if an end is a float. rand(n) means 0 .. n - 1.

    rand() is itself a random integer of up to 12 digits. Every session draws the same numbers, until `randomize`.
    """
    if span is None:
        return session.state(RandomState).below(10**12)
    low, high = numeric_ends(Range(0, span - 1) if isinstance(span, int) else span)
    if Float not in (type(low), type(high)) and not (type(low) is type(high) is int):
        raise QlangError("the ends of the range must be integers or floats, but received %1", span)
    method = RandomState.between if type(low) is type(high) is int else RandomState.float_between

    def draw(session: Session, *ignored: Value) -> Value:
        # Matrix(3, 3, rand(1 .. 6)) passes the indices.
        return method(session.state(RandomState), low, high)

    return with_blueprint(procedure_of("rand", draw), "rand", Range(low, high))


@builtin("randomize(seed)", {"randomize(7): a := rand(): randomize(7): evalb(a = rand())": "true"})
def randomize(session: Session, seed: Natural | None = None) -> Value:
    """Restart the random numbers from a seed, or from the clock, and return that seed."""
    seed = time.time_ns() // 1000 if seed is None else seed
    session.state(RandomState).seed(seed)
    return seed
