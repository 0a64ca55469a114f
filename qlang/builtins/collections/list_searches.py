"""The commands of ListTools that find, count and classify items."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice, pairwise

from qlang.runtime.conversions import conversion
from qlang.runtime.iteration import iterate, unwrap
from qlang.runtime.options import choice, listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural
from qlang.support.errors import QlangError
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import Collection, Less, List, Set
from qlang.terms.traversal import operands
from qlang.terms.values import Compound, Power, Product, Value, items_of, sequence

QUATERNIONS = "carries"

Test = Callable[[Value, Value], bool]


def _test(session: Session, f: Value, *more: Value) -> Test:
    return lambda a, b: session.is_true(session.call(f, a, b, *more))


def _precedes(session: Session, f: Value) -> Test:
    return (lambda a, b: session.is_true(Less(a, b))) if f is None else _test(session, f)


def _row(items: List | RTable) -> list[Value] | tuple[Value, ...]:
    if isinstance(items, RTable) and len(items.bounds) != 1:
        raise QlangError(f"expected one dimension, but received a {items.describe()}")
    return items.data if isinstance(items, RTable) else items.items


def _first_index(items: List | RTable) -> int:
    return items.bounds[0][0] if isinstance(items, RTable) else 1


@builtin("ListTools:-SearchAll(x, L)", {"ListTools:-SearchAll(a, [a, b, a])": "1, 3"})
def search_all(x: Value, items: List | RTable) -> tuple[int, ...]:
    """The positions of x."""
    return tuple(position for position, item in enumerate(_row(items), _first_index(items)) if item == x)


@builtin("ListTools:-Search(x, L)", {"ListTools:-Search(b, [a, b]), ListTools:-Search(c, [a, b])": "2, 0"})
def search(x: Value, items: List | RTable) -> Value:
    """The first position of x, or 0."""
    return row.index(x) + _first_index(items) if x in (row := _row(items)) else 0


@builtin("ListTools:-Occurrences(x, L, f)", {"ListTools:-Occurrences(a, [a, b, a])": "2"})
def occurrences(session: Session, x: Value, items: List, f: Value = None, *more: Value) -> Value:
    """How many items y equal x, or make f(x, y) true."""
    return items.items.count(x) if f is None else sum(_test(session, f, *more)(x, item) for item in items.items)


@builtin("ListTools:-BinaryPlace(L, x, f)", {"ListTools:-BinaryPlace([1, 5, 7], 6)": "2"})
def binary_place(session: Session, items: List | RTable, x: Value, f: Value = None) -> int:
    """The last position of a sorted list whose item comes before x, by `<` or by f; 0 if there is none."""
    precedes = _precedes(session, f)
    return bisect_left(_row(items), True, key=lambda item: not precedes(item, x)) + _first_index(items) - 1


@builtin("ListTools:-BinarySearch(L, x, f, g)", {"ListTools:-BinarySearch([1, 5, 7], 5)": "2"})
def binary_search(session: Session, items: List | RTable, x: Value, f: Value = None, g: Value = None) -> Value:
    """A position of x in a list that is sorted by `<` or by f, or 0. g replaces the test for equality."""
    row, place = _row(items), binary_place(session, items, x, f) + 1 - _first_index(items)
    # An order such as `<=` puts x itself before that place.
    for offset in (place, place - 1):
        if 0 <= offset < len(row) and (row[offset] == x if g is None else _test(session, g)(x, row[offset])):
            return offset + _first_index(items)
    return 0


@builtin("ListTools:-Sorted(L, f)", {"ListTools:-Sorted([1, 2, 2]), ListTools:-Sorted([1, 2], `>`)": "true, false"})
def is_sorted(session: Session, items: List, f: Value = None) -> bool:
    """Whether the list is in the order of `sort`, or of f."""
    if f is None:
        return bool(session.call_named("sort", items) == items)
    precedes = _test(session, f)
    return all(precedes(a, b) or not precedes(b, a) for a, b in pairwise(items.items))


def _extreme(items: List, beats: Test, position: bool) -> Value:
    if not items.items:
        raise QlangError("the list is empty")
    best = 0
    for place in range(1, len(items.items)):
        if beats(items.items[place], items.items[best]):
            best = place
    return (items.items[best], best + 1) if position else items.items[best]


@builtin(
    "ListTools:-FindMaximalElement(L, f, position)", {"ListTools:-FindMaximalElement([1, 7, 3], position)": "7, 2"}
)
def maximal_element(session: Session, items: List, f: Value = None, *, position: bool = False) -> Value:
    """The greatest item by `<` or by f, and if asked its position."""
    precedes = _precedes(session, f)
    return _extreme(items, lambda a, b: precedes(b, a), position)


@builtin("ListTools:-FindMinimalElement(L, f, position)", {"ListTools:-FindMinimalElement([4, 1, 3])": "1"})
def minimal_element(session: Session, items: List, f: Value = None, *, position: bool = False) -> Value:
    """The least item by `<` or by f, and if asked its position."""
    return _extreme(items, _precedes(session, f), position)


def _selected(session: Session, arguments: tuple[Value, ...], output: Value, step: int) -> Value:
    count, rest = (arguments[0], arguments[1:]) if type(arguments[0]) is int else (1, arguments)
    if len(rest) < 2 or count < 0 or not isinstance(rest[1], List | RTable):
        raise QlangError("expected an optional count, a procedure and a list")
    f, items, *more = rest
    pairs = list(enumerate(_row(items), _first_index(items)))[::step]
    passing = (pair for pair in pairs if session.is_true(session.call(f, pair[1], *more)))
    found = list(islice(passing, min(count, len(pairs))))[::step]
    gives_values = choice("output", output, ("values", "indices")) == "values"
    return sequence(pair[gives_values] for pair in found)


@builtin("ListTools:-SelectFirst(n, f, L, ...)", {"ListTools:-SelectFirst(isprime, [4, 5, 7])": "5"})
def select_first(session: Session, first: Value, *others: Value, output: Value = None) -> Value:
    """The first item x, or the first n, for which f(x, ...) is true. `output = indices` gives their positions."""
    return _selected(session, (first, *others), output, 1)


@builtin("ListTools:-SelectLast(n, f, L, ...)", {"ListTools:-SelectLast(2, isprime, [2, 4, 5, 7])": "5, 7"})
def select_last(session: Session, first: Value, *others: Value, output: Value = None) -> Value:
    """The last item x, or the last n, for which f(x, ...) is true. `output = indices` gives their positions."""
    return _selected(session, (first, *others), output, -1)


def _class_of(item: Value, leaders: Iterable[Value], related: Test) -> Value:
    return next((leader for leader in leaders if related(leader, item)), item)


def _sift(session: Session, items: List, n: int, f: Value, keeps_early: bool) -> Value:
    seen: Counter[Value] = Counter()
    kept = []
    for item in items.items:
        leader = item if f is None else _class_of(item, seen, _test(session, f))
        seen[leader] += 1
        if (seen[leader] <= n) == keeps_early:
            kept.append(item)
    return List(kept)


@builtin("ListTools:-MakeUnique(L, n, f)", {"ListTools:-MakeUnique([b, a, b, c, a])": "[b, a, c]"})
def make_unique(session: Session, items: List, n: Natural = 1, f: Value = None) -> Value:
    """The list with only the first occurrence of each item, or the first n. f replaces the test for equality."""
    return _sift(session, items, n, f, keeps_early=True)


@builtin("ListTools:-FindRepetitions(L, n, f)", {"ListTools:-FindRepetitions([b, a, b, c, b])": "[b, b]"})
def repetitions(session: Session, items: List, n: Natural = 1, f: Value = None) -> Value:
    """The items that MakeUnique removes."""
    return _sift(session, items, n, f, keeps_early=False)


@builtin(
    "ListTools:-Categorize(f, L, ...)",
    {"ListTools:-Categorize((a, b) -> irem(a - b, 2) = 0, [1, 2, 3])": "[1, 3], [2]"},
)
def categorize(session: Session, f: Value, items: Collection, *more: Value) -> Value:
    """The classes of the equivalence f(x, y, ...)."""
    classes: dict[Value, list[Value]] = {}
    for item in items.items:
        classes.setdefault(_class_of(item, classes, _test(session, f, *more)), []).append(item)
    return tuple(items.with_children(members) for members in classes.values())


@builtin("ListTools:-Classify(f, L, ...)", {"ListTools:-Classify(irem, [1, 2, 3], 2)[1]": "{1, 3}"})
def classify(session: Session, f: Value, items: Collection, *more: Value) -> Value:
    """A table from each value of f(x, ...) to the set of items x that have it."""
    classes: dict[tuple[Value, ...], list[Value]] = {}
    for item in items.items:
        classes.setdefault(items_of(session.call(f, item, *more)), []).append(item)
    return Table({key: Set(members) for key, members in classes.items()})


def tallied(items: Iterable[Value]) -> list[tuple[Value, int]]:
    """Each item with its count, in the order of a set."""
    counts = Counter(items)
    return [(item, counts[item]) for item in Set(counts).items]


@builtin("ListTools:-Collect(L)", {"ListTools:-Collect([b, a, b])": "[[a, 1], [b, 2]]"})
def collect(items: List) -> Value:
    """Each different item in a list with its count."""
    return List(map(List, tallied(items.items)))


@conversion("multiset")
def _multiset(session: Session, e: Value) -> Value:
    if isinstance(table := unwrap(session, e), Table):
        return List(List((*key, *items_of(entry))) for key, entry in table.entries.items())
    if isinstance(e, Collection):
        return List(map(List, Counter(e.items).items()))
    factors = operands(e) if type(e) is Product else (e,)
    return List(List(operands(factor) if type(factor) is Power else (factor, 1)) for factor in factors)


@builtin("numboccur(e, x)", {"numboccur([a, b, f(a)], a), numboccur(x^2 + x*y, {x, y})": "2, 3"})
def occurrence_count(session: Session, e: Value, x: Value) -> int:
    """How often x, or any item of the list or set x, occurs in e at any depth."""
    wanted = set(listed(x))

    def count(part: Value) -> int:
        if part in wanted:
            return 1
        if isinstance(part, RTable | Table):
            return sum(map(count, iterate(session, part)))
        return sum(map(count, operands(part))) if isinstance(part, Compound) else 0

    return count(unwrap(session, e))
