"""Counting and listing combinations, permutations and partitions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import fmpz

from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import check_factorial_size
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value

Items = tuple[Value, ...]


def combinations_of(pool: Items, size: int) -> Iterator[Items]:
    """Each once, although items may repeat."""
    counts = list(Counter(pool).items())

    def extend(start: int, wanted: int, left: int) -> Iterator[Items]:
        if not wanted:
            yield ()
        for position in range(start, len(counts) if wanted else 0):
            item, count = counts[position]
            left -= count
            for taken in range(min(count, wanted), max(wanted - left, 1) - 1, -1):
                yield from ((item,) * taken + rest for rest in extend(position + 1, wanted - taken, left))

    if size > len(pool):
        return iter(())
    return combinations(pool, size) if len(counts) == len(pool) else extend(0, size, len(pool))


def all_combinations(pool: Items) -> Iterator[Items]:
    """By rising size, each once although items may repeat."""
    return (chosen for size in range(len(pool) + 1) for chosen in combinations_of(pool, size))


def arrangements(counts: Counter[Value], size: int) -> Iterator[Items]:
    """The distinct sequences of `size` items from a multiset. `counts` is changed while this runs."""
    if not size:
        yield ()
        return
    for item, count in counts.items():
        if count:
            counts[item] -= 1
            yield from ((item, *rest) for rest in arrangements(counts, size - 1))
            counts[item] += 1


def partitions(n: int, largest: int) -> Iterator[Items]:
    """The partitions of n into parts up to `largest`, each in rising order."""
    if not n or largest:
        yield (1,) * n
    for last in range(2, min(n, largest) + 1):
        yield from ((*rest, last) for rest in partitions(n - last, last))


def set_partitions(pool: Items, size: int | None) -> Iterator[list[Items]]:
    """The ways to split the pool into blocks, all of one size if that is given."""
    if not pool:
        yield []
        return
    others = tuple(range(1, len(pool)))
    for chosen in all_combinations(others) if size is None else combinations_of(others, size - 1):
        block, rest = (pool[0], *[pool[n] for n in chosen]), tuple(pool[n] for n in others if n not in chosen)
        yield from ([block, *blocks] for blocks in set_partitions(rest, size))


def permutation_entries(p: List) -> Items:
    """The items of p, which must be a permutation of 1 .. n."""
    if set(p.items) != set(range(1, len(p.items) + 1)):
        raise QlangError("expected a permutation of 1 .. %1, but received %2", len(p.items), p)
    return p.items


def next_arrangement(entries: Sequence[int]) -> list[int] | None:
    """The next one in lexicographic order, or None after the last."""
    pivot = next((n for n in range(len(entries) - 2, -1, -1) if entries[n] < entries[n + 1]), None)
    if pivot is None:
        return None
    tail = sorted(entries[pivot:])
    tail.remove(larger := next(entry for entry in tail if entry > entries[pivot]))
    return [*entries[:pivot], larger, *tail]


def integer_factorial(n: int) -> int:
    """n!, unless it would pass the size limit."""
    check_factorial_size(n)
    return math.factorial(n) if n < 500 else int(fmpz(1).rising(n))


def integer_binomial(n: int, r: int) -> int:
    """Defined for negative n and r too, as in Maple."""
    if n < 0:
        # The limits of the quotient of gamma functions.
        lower = r if r >= 0 else n - r
        return 0 if lower < 0 else (-1 if lower % 2 else 1) * integer_binomial(lower - n - 1, lower)
    if (r := min(r, n - r)) <= 0:
        return int(r == 0)
    check_size("bits in a number", r * (n // r).bit_length())
    return int(fmpz.bin_uiui(n, r)) if r > 200 and n < 2**63 else math.comb(n, r)
