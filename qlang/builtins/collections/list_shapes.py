"""The commands of ListTools that rearrange, cut and join lists."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby, pairwise, zip_longest

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive
from qlang.runtime.simple_types import is_list_of_lists
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.integers.arrangements import permutation_entries
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Value, flatten

QUATERNIONS = "carries"


@builtin("ListTools:-Reverse(L)", {"ListTools:-Reverse([1, 2, 3])": "[3, 2, 1]"})
def reverse(items: List) -> Value:
    """The list from its end."""
    return List(items.items[::-1])


@builtin("ListTools:-Rotate(L, n)", {"ListTools:-Rotate([1, 2, 3, 4], 1)": "[2, 3, 4, 1]"})
def rotate(items: List, n: int) -> Value:
    """The list with its first n items moved to the end."""
    cut = n % (len(items.items) or 1)
    return List(items.items[cut:] + items.items[:cut])


def _leaves(items: Iterable[Value], depth: int) -> Iterator[Value]:
    for item in items:
        if depth and type(item) is List:
            yield from _leaves(item.items, depth - 1)
        else:
            yield item


@builtin("ListTools:-Flatten(L, n)", {"ListTools:-Flatten([1, [2, [3]]])": "[1, 2, 3]"})
def flattened(items: List, n: Natural | None = None) -> Value:
    """The list with inner lists replaced by their items, to every depth or to depth n."""
    return List(_leaves(items.items, -1 if n is None else n))


@builtin("ListTools:-FlattenOnce(L)", {"ListTools:-FlattenOnce([1, [2, [3]]])": "[1, 2, [3]]"})
def flattened_once(items: List) -> Value:
    """The list with one level of inner lists removed."""
    return flattened(items, 1)


@builtin("ListTools:-Transpose(L)", {"ListTools:-Transpose([[1, 2], [3, 4]])": "[[1, 3], [2, 4]]"})
def transpose(rows: List) -> Value:
    """The columns of a list of lists."""
    if rows.items and not is_list_of_lists(rows):
        raise QlangError("expected a list of lists of one length, but received %1", rows)
    return List(map(List, zip(*[row.items for row in rows.items], strict=True)))


@builtin("ListTools:-Interleave(L, M, ...)", {"ListTools:-Interleave([1, 2, 3], [a, b])": "[1, a, 2, b, 3]"})
def interleave(*lists: List) -> Value:
    """The first item of each list, then the second of each, and so on."""
    return List(item for layer in zip_longest(*[each.items for each in lists]) for item in layer if item is not None)


@builtin("ListTools:-Enumerate(L)", {"ListTools:-Enumerate([a, b])": "[[1, a], [2, b]]"})
def enumerated(items: List) -> Value:
    """Each item in a list behind its position."""
    return List(map(List, enumerate(items.items, start=1)))


@builtin("ListTools:-Join(L, separator)", {"ListTools:-Join([a, b, c], 0)": "[a, 0, b, 0, c]"})
def join(items: List, *separator: Value) -> Value:
    """The list with the separator between its items."""
    return List(flatten([part for item in items.items for part in (separator, item)][1:]))


@builtin("ListTools:-JoinSequence(lists, separator)", {"ListTools:-JoinSequence([[a, b], [c]], 0)": "[a, b, 0, c]"})
def join_sequence(lists: List, *separator: Value) -> Value:
    """The items of the lists, with the separator between one list and the next."""
    if not all(type(each) is List for each in lists.items):
        raise QlangError("expected a list of lists, but received %1", lists)
    return List(flatten([part for each in lists.items for part in (separator, each.items)][1:]))


@builtin("ListTools:-LengthSplit(L, n)", {"ListTools:-LengthSplit([1, 2, 3, 4, 5], 2)": "[1, 2], [3, 4], [5]"})
def length_split(items: List, n: Positive) -> Value:
    """The list cut into lists of n items; the last may be shorter."""
    return tuple(List(items.items[start : start + n]) for start in range(0, len(items.items), n))


@builtin("ListTools:-Slice(L, n)", {"ListTools:-Slice([1, 2, 3, 4, 5], 2)": "[1, 2, 3], [4, 5]"})
def sliced(items: List, n: Positive) -> Value:
    """The list cut into n lists of nearly one length."""
    check_size("entries", n)
    size, longer = divmod(len(items.items), n)
    return tuple(List(items.items[a:b]) for a, b in pairwise(part * size + min(part, longer) for part in range(n + 1)))


@builtin("ListTools:-Deal(L, n)", {"ListTools:-Deal([1, 2, 3, 4, 5], 2)": "[1, 3, 5], [2, 4]"})
def deal(items: List, n: Positive) -> Value:
    """The items dealt in turn to n lists."""
    check_size("entries", n)
    return tuple(List(items.items[start::n]) for start in range(n))


@builtin("ListTools:-Split(f, L, ...)", {"ListTools:-Split(`=`, [1, 0, 2, 3], 0)": "[1], [2, 3]"})
def split(session: Session, f: Value, items: List, *more: Value) -> Value:
    """The lists between the items x for which f(x, ...) is true."""
    pieces: list[list[Value]] = [[]]
    for item in items.items:
        if session.is_true(session.call(f, item, *more)):
            pieces.append([])
        else:
            pieces[-1].append(item)
    return tuple(map(List, pieces))


@builtin("ListTools:-Group(f, L, ...)", {"ListTools:-Group(isprime, [2, 3, 4, 5])": "[2, 3], [4], [5]"})
def group(session: Session, f: Value, items: List, *more: Value) -> Value:
    """The runs of items x on which f(x, ...) has one truth value."""
    runs = groupby(items.items, lambda item: session.is_true(session.call(f, item, *more)))
    return tuple(List(run) for _, run in runs)


@builtin("ListTools:-PartialSums(L)", {"ListTools:-PartialSums([1, 2, j])": "[1, 3, 3 + j]"}, quaternions="computes")
def partial_sums(items: List) -> Value:
    """The sums of the first one, two, ... items."""
    return List(accumulate(items.items, arithmetic.add))


@builtin("ListTools:-DotProduct(L, M)", {"ListTools:-DotProduct([1, i], [2, j])": "2 + k"}, quaternions="computes")
def dot_product(left: List, right: List) -> Value:
    """The sum of the products L[n]*M[n]."""
    if len(left.items) != len(right.items):
        raise QlangError("the lists must have the same length")
    return arithmetic.add_all(list(map(arithmetic.multiply, left.items, right.items)))


@builtin("ListTools:-InversePermutation(p)", {"ListTools:-InversePermutation([2, 3, 1])": "[3, 1, 2]"})
def inverse_permutation(p: List) -> Value:
    """The positions of 1, 2, ... in p."""
    entries = permutation_entries(p)
    return List(sorted(range(1, len(entries) + 1), key=lambda position: entries[position - 1]))
