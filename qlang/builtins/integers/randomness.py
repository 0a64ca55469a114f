"""Random numbers. A session starts from the same state as Maple does, and draws integers in the same way."""

from __future__ import annotations

import time

from qlang.runtime.objects.constructions import maker, with_construction
from qlang.runtime.objects.native import procedure_of
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural
from qlang.runtime.state.randomness import RandomState, numeric_ends
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import Range
from qlang.terms.values import Float, Value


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

    return with_construction(procedure_of("rand", draw), "rand", Range(low, high))


@builtin("randomize(seed)", {"randomize(7): a := rand(): randomize(7): evalb(a = rand())": "true"})
def randomize(session: Session, seed: Natural | None = None) -> Value:
    """Restart the random numbers from a seed, or from the clock, and return that seed."""
    seed = time.time_ns() // 1000 if seed is None else seed
    session.state(RandomState).seed(seed)
    return seed
