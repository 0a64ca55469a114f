"""The commands of combinat that list, step through or draw combinations, permutations and partitions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations, product

from qlang.builtins.integers.counting import (
    bell,
    combination_count,
    composition_count,
    partition_count,
    permutation_count,
)
from qlang.runtime.logic import boolean
from qlang.runtime.objects.constructions import Contents, maker, with_construction
from qlang.runtime.objects.native import procedure_of
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.integers.arrangements import (
    Items,
    all_combinations,
    arrangements,
    combinations_of,
    integer_factorial,
    next_arrangement,
    partitions,
    permutation_entries,
    set_partitions,
)
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import Collection, List, Set
from qlang.terms.values import FAIL, Value, symbol

QUATERNIONS = "carries"
_FINISHED = (symbol("finished"),)


def _pool(items: int | Collection) -> Items:
    if isinstance(items, int):
        check_size("entries", items)
        return tuple(range(1, items + 1))
    return items.items


def _check_listing(count: int, length: int) -> None:
    """For so many lists, each of this length or more."""
    check_size("terms", count)
    check_size("entries", count * length)


@builtin(
    "combinat:-choose(items, m)",
    {"combinat:-choose(3, 2)": "[[1, 2], [1, 3], [2, 3]]", "combinat:-choose([a, a, b], 2)": "[[a, a], [a, b]]"},
)
def choose(items: Natural | Collection, m: Natural | None = None) -> Value:
    """The combinations of m items, or of any number. A set gives a set of sets; an integer n stands for [1, ..., n]."""
    pool, kind = _pool(items), Set if type(items) is Set else List
    _check_listing(combination_count(len(pool) if kind is Set else items, m), len(pool) // 2 if m is None else m)
    return kind(map(kind, all_combinations(pool) if m is None else combinations_of(pool, m)))


@builtin("combinat:-powerset(items)", {"combinat:-powerset(2)": "{{}, {1}, {2}, {1, 2}}"})
def power_set(items: Natural | Collection) -> Value:
    """The set of subsets of a set or of {1, ..., n}, or the list of sublists of a list."""
    if type(items) is not List:
        return choose(Set(_pool(items)))
    _check_listing(combination_count(items), len(items.items) // 2)
    counts = Counter(items.items)
    distinct = list(counts)
    found: list[Items] = [()]
    # Maple's order: sublists with second copies come after all those without.
    for copies in range(max(counts.values(), default=0)):
        for place, item in enumerate(distinct):
            if counts[item] > copies:
                found += [tuple(sorted((*places, place))) for places in found if places.count(place) == copies]
    return List(List(distinct[place] for place in places) for places in found)


@builtin("combinat:-permute(items, m)", {"combinat:-permute([a, a, b])": "[[a, a, b], [a, b, a], [b, a, a]]"})
def permute(items: Natural | Collection, m: Natural | None = None) -> Value:
    """The list of arrangements of m items, or of all. An integer n stands for [1, ..., n]."""
    check_size("terms", count := permutation_count(items, m))
    counts = Counter(pool := _pool(items))
    if not count:
        return List()
    _check_listing(count, size := len(pool) if m is None else m)
    return List(map(List, permutations(pool, size) if len(counts) == len(pool) else arrangements(counts, size)))


@builtin("combinat:-partition(n, m)", {"combinat:-partition(4)": "[[1, 1, 1, 1], [1, 1, 2], [2, 2], [1, 3], [4]]"})
def partition(n: Natural, m: Natural | None = None) -> Value:
    """The list of partitions of n, with no part above m."""
    # The longest partition is all ones. The count of a smaller n is a quick lower bound.
    check_size("entries", n if m != 0 else 0)
    for total in (min(n, 1000), n):
        _check_listing(partition_count(total, m), total // (m or n or 1))
    return List(map(List, partitions(n, n if m is None else m)))


@builtin("combinat:-conjpart(p)", {"combinat:-conjpart([1, 3])": "[1, 1, 2]"})
def conjugate_partition(p: List) -> Value:
    """The partition whose diagram is the transpose of that of p."""
    if not all(type(part) is int and part > 0 for part in p.items):
        raise QlangError("expected a list of positive integers, but received %1", p)
    return List(sum(part >= level for part in p.items) for level in reversed(_pool(max(p.items, default=0))))


@builtin("combinat:-composition(n, m)", {"combinat:-composition(4, 2)": "{[1, 3], [2, 2], [3, 1]}"})
def composition(n: Positive, m: Positive) -> Value:
    """The set of lists of m positive integers whose sum is n."""
    _check_listing(composition_count(n, m), m)
    cuts = combinations_of(_pool(n - 1), m - 1)
    return Set(List(high - low for low, high in pairwise((0, *cut, n))) for cut in cuts)


@builtin("combinat:-setpartition(items, m)", {"combinat:-setpartition({1, 2})": "{{{1, 2}}, {{1}, {2}}}"})
def set_partition(items: Collection, m: Positive | None = None) -> Value:
    """The partitions of a set or list into blocks of m items, or of any size."""
    size, kind = len(items.items), Set if type(items) is Set else List
    if m is not None and size % m:
        raise QlangError("the size of the blocks must divide the number of items")
    count = bell(size) if m is None else math.prod(math.comb(left - 1, m - 1) for left in range(size, 0, -m))
    check_size("terms", count)
    return kind(dict.fromkeys(kind(map(kind, blocks)) for blocks in set_partitions(items.items, m)))


@maker("nextvalue of an iterator")
def _next_value(table: Table, kind: str, items: List) -> Value:
    """It steps through the "product" of the lists among the items, or through their "subsets" or "sublists"."""
    values: Iterator[Value]
    if kind == "product":
        values = map(List, product(*[factor.items for factor in items.items]))
    else:
        values = map({"subsets": Set, "sublists": List}[kind], all_combinations(items.items))
    ahead, taken = next(values, None), 0

    def advance() -> Value:
        nonlocal ahead, taken
        if ahead is None:
            raise QlangError("there are no more values")
        current, ahead, taken = ahead, next(values, None), taken + 1
        return current

    def step() -> Value:
        current = advance()
        table.entries[_FINISHED] = boolean(ahead is None)
        return current

    def skip(counts: Sequence[int]) -> None:
        for _ in range(*counts):
            advance()

    position = Contents(lambda: [taken], skip)
    return with_construction(
        procedure_of("nextvalue", step), "nextvalue of an iterator", table, kind, items, contents=position
    )


def _stepper(kind: str, items: List, is_empty: bool = False) -> Table:
    """Maple's old kind of iterator: a table with the entries `finished` and `nextvalue`."""
    table = Table({_FINISHED: boolean(is_empty)})
    table.entries[(symbol("nextvalue"),)] = _next_value(table, kind, items)
    return table


@builtin(
    "combinat:-cartprod(lists)",
    {"T := combinat:-cartprod([[1, 2], [a]]): T[nextvalue](), T[nextvalue](), T[finished]": "[1, a], [2, a], true"},
)
def cartesian_product(lists: List) -> Value:
    """A table T for the Cartesian product: T[nextvalue]() gives the next list, until T[finished] is true."""
    if not all(isinstance(factor, Collection) for factor in lists.items):
        raise QlangError("expected a list of lists or sets, but received %1", lists)
    factors = [List(factor.items) for factor in lists.items]
    return _stepper("product", List(factors), is_empty=not all(factor.items for factor in factors))


@builtin("combinat:-subsets(items)", {"S := combinat:-subsets({a, b}): S[nextvalue](), S[nextvalue]()": "{}, {a}"})
def subsets(items: Collection) -> Value:
    """A table S for the power set: S[nextvalue]() gives the next subset, until S[finished] is true."""
    return _stepper("subsets" if type(items) is Set else "sublists", List(items.items))


@builtin("combinat:-randperm(items)", {"convert(combinat:-randperm(4), set)": "{1, 2, 3, 4}"})
def random_permutation(session: Session, items: Natural | Collection) -> Value:
    """The items, or 1 to n, in a random order."""
    return List(session.state(RandomState).shuffled(_pool(items)))


@builtin("combinat:-randcomb(items, m)", {"nops(combinat:-randcomb(10, 3))": "3"})
def random_combination(session: Session, items: Natural | Collection, m: Natural) -> Value:
    """m of the items at random: a sublist of a list, or else a subset of a set or of {1, ..., n}."""
    size = items if isinstance(items, int) else len(items.items)
    if m > size:
        raise QlangError("cannot choose %1 of %2 items", m, size)
    check_size("entries", m)
    chosen: set[int] = set()
    for top in range(size - m, size):
        drawn = session.state(RandomState).below(top + 1)
        chosen.add(top if drawn in chosen else drawn)
    if isinstance(items, int):
        return Set(position + 1 for position in chosen)
    return items.with_children([items.items[position] for position in sorted(chosen)])


@builtin("combinat:-firstperm(n)", {"combinat:-firstperm(3)": "[1, 2, 3]"})
def first_permutation(n: Natural) -> Value:
    """The first permutation of 1 to n in lexicographic order."""
    return List(_pool(n))


@builtin("combinat:-lastperm(n)", {"combinat:-lastperm(3)": "[3, 2, 1]"})
def last_permutation(n: Natural) -> Value:
    """The last permutation of 1 to n in lexicographic order."""
    return List(reversed(_pool(n)))


@builtin("combinat:-nextperm(p)", {"combinat:-nextperm([1, 3, 2])": "[2, 1, 3]"})
def next_permutation(p: List) -> Value:
    """The permutation after p in lexicographic order, or FAIL."""
    return FAIL if (found := next_arrangement(permutation_entries(p))) is None else List(found)


@builtin("combinat:-prevperm(p)", {"combinat:-prevperm([2, 1, 3])": "[1, 3, 2]"})
def previous_permutation(p: List) -> Value:
    """The permutation before p in lexicographic order, or FAIL."""
    found = next_arrangement([-entry for entry in permutation_entries(p)])
    return FAIL if found is None else List(-entry for entry in found)


@builtin("combinat:-rankperm(p)", {"combinat:-rankperm([2, 1, 3])": "3"})
def permutation_rank(p: List) -> Value:
    """The position of p in lexicographic order, from 1."""
    entries, rank = permutation_entries(p), 0
    for position, entry in enumerate(entries):
        rank = rank * (len(entries) - position) + sum(later < entry for later in entries[position:])
    return rank + 1


@builtin("combinat:-unrankperm(n, rank)", {"combinat:-unrankperm(3, 3)": "[2, 1, 3]"})
def ranked_permutation(n: Natural, rank: Positive) -> Value:
    """The permutation of 1 to n at this position in lexicographic order."""
    if rank > (block := integer_factorial(n)):
        raise QlangError("there are only %1 permutations", block)
    left, found, rank = list(_pool(n)), [], rank - 1
    while left:
        position, rank = divmod(rank, block := block // len(left))
        found.append(left.pop(position))
    return List(found)


@builtin("combinat:-firstcomb(n, m)", {"combinat:-firstcomb(5, 2)": "{1, 2}"})
def first_combination(n: Natural, m: Natural) -> Value:
    """The first subset of m members of {1, ..., n} in lexicographic order."""
    if m > n:
        raise QlangError("cannot choose %1 of %2 items", m, n)
    return Set(_pool(m))


@builtin("combinat:-nextcomb(s, n)", {"combinat:-nextcomb({1, 5}, 5)": "{2, 3}"})
def next_combination(s: Set, n: Natural) -> Value:
    """The subset of {1, ..., n} after s in lexicographic order, or FAIL."""
    if not all(type(member) is int and 0 < member <= n for member in s.items):
        raise QlangError("expected a subset of 1 .. %1, but received %2", n, s)
    for position, member in reversed(list(enumerate(s.items))):
        if (last := member + len(s.items) - position) <= n:
            return Set([*s.items[:position], *range(member + 1, last + 1)])
    return FAIL
