"""The packages stack, queue, priqueue and heap, whose containers are tables with the count at index 0."""

from __future__ import annotations

from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.containers import Table
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import compare_numbers
from qlang.terms.values import NUMBERS, Name, Value, symbol

QUATERNIONS = "carries"

# How many items have left the front of a queue.
_GONE = (symbol("dequeued"),)
# The procedure that orders a heap.
_ORDER = (symbol("<"),)


def _count(table: Table) -> int:
    if type(count := table.entries.get((0,))) is not int:
        raise QlangError("the table is not a stack or a queue")
    return count


def _key(table: Table, position: int, kind: str) -> tuple[int]:
    if not _count(table):
        raise QlangError(f"empty {kind}")
    return (table.entries.get(_GONE, 0) + position,)


@builtin("stack:-new(x, ...)", {"stack:-depth(stack:-new(a, b))": "2"}, also="queue:-new")
def new(*items: Value) -> Table:
    """A stack or queue with these items; the last is the newest."""
    return Table({(position,): item for position, item in enumerate((len(items), *items))})


@builtin("stack:-depth(s)", {"stack:-depth(stack:-new())": "0"}, also="queue:-length heap:-size")
def depth(table: Table) -> Value:
    """The number of items."""
    return _count(table)


@builtin("stack:-empty(s)", {"stack:-empty(stack:-new())": "true"}, also="queue:-empty heap:-empty")
def is_empty(table: Table) -> bool:
    """Whether there are no items."""
    return not _count(table)


@builtin("queue:-enqueue(q, x)", {"q := queue:-new(a): queue:-enqueue(q, b): queue:-length(q)": "2"})
def enqueue(table: Table, x: Value) -> Value:
    """Add x at the back, and return it."""
    table.entries[0,] = count = _count(table) + 1
    table.entries[_key(table, count, "queue")] = x
    return x


@builtin("stack:-push(x, s)", {"s := stack:-new(): stack:-push(a, s): stack:-top(s)": "a"})
def push(x: Value, table: Table) -> Value:
    """Put x on top, and return it."""
    return enqueue(table, x)


@builtin("stack:-top(s)", {"stack:-top(stack:-new(a, b))": "b"})
def top(table: Table) -> Value:
    """The newest item."""
    return table.entries[_key(table, _count(table), "stack")]


@builtin("stack:-pop(s)", {"s := stack:-new(a, b): stack:-pop(s), stack:-pop(s)": "b, a"})
def pop(table: Table) -> Value:
    """Remove the newest item, and return it."""
    item = table.entries.pop(_key(table, _count(table), "stack"))
    table.entries[0,] -= 1
    return item


@builtin("queue:-front(q)", {"queue:-front(queue:-new(a, b))": "a"})
def front(table: Table) -> Value:
    """The oldest item."""
    return table.entries[_key(table, 1, "queue")]


@builtin("queue:-dequeue(q)", {"q := queue:-new(a, b): queue:-dequeue(q), queue:-dequeue(q)": "a, b"})
def dequeue(table: Table) -> Value:
    """Remove the oldest item, and return it."""
    item = table.entries.pop(key := _key(table, 1, "queue"))
    table.entries[0,] -= 1
    table.entries[_GONE] = key[0]
    return item


@builtin("queue:-clear(q)", {"q := queue:-new(a): queue:-clear(q): queue:-empty(q)": "true"})
def clear(table: Table) -> None:
    """Remove every item."""
    _count(table)
    table.entries = new().entries


@builtin("priqueue:-initialize(q)", {"priqueue:-initialize(q): q[0]": "0"})
def initialize(session: Session, name: Name) -> None:
    """Make q an empty priority queue. q[0] is the number of its items."""
    session.assign(name, new())


def _outranks(session: Session, table: Table, first: Value, second: Value) -> bool:
    if _ORDER in table.entries:
        return session.is_true(session.call(table.entries[_ORDER], second, first))
    return compare_numbers(_priority(first), _priority(second)) == 1


def _priority(item: Value) -> Value:
    if type(item) is not List or not item.items or type(item.items[0]) not in NUMBERS:
        raise QlangError("expected a list that starts with a number, but received %1", item)
    return item.items[0]


@builtin("heap:-new(f, x, ...)", {"heap:-max(heap:-new(`<`, 2, 9, 4))": "9"})
def new_heap(session: Session, f: Value, *items: Value) -> Value:
    """A heap with these items, where f(x, y) says that x is less than y."""
    table = new()
    table.entries[_ORDER] = f
    for item in items:
        insert(session, item, table)
    return table


@builtin("heap:-max(h)", {"heap:-max(heap:-new(`>`, 2, 9, 4))": "2"})
def greatest(table: Table) -> Value:
    """The greatest item."""
    return table.entries[_key(table, 1, "heap")]


@builtin(
    "priqueue:-insert(item, q)",
    {"priqueue:-initialize(q): priqueue:-insert([1, a], q): q[0]": "1"},
    also="heap:-insert",
)
def insert(session: Session, item: Value, table: Table) -> Value:
    """Add an item. In a priority queue it is a list whose first entry is its priority."""
    if _ORDER not in table.entries:
        _priority(item)
    # A comparison can fail, so nothing moves until all are made.
    place, entries = _count(table) + 1, table.entries
    moves: dict[tuple[int], Value] = {(0,): place}
    while place > 1 and _outranks(session, table, item, entries[place // 2,]):
        moves[place,], place = entries[place // 2,], place // 2
    entries.update(moves | {(place,): item})
    return item


@builtin(
    "priqueue:-extract(q)",
    {"with(priqueue): initialize(q): insert([1, a], q): insert([5, b], q): extract(q)": "[5, b]"},
    also="heap:-extract",
)
def extract(session: Session, table: Table) -> Value:
    """Remove the greatest item, or one of the highest priority, and return it."""
    item, last, entries = greatest(table), top(table), table.entries
    place, left = 1, _count(table) - 1
    moves: dict[tuple[int], Value] = {}
    while (child := 2 * place) <= left:
        child += child < left and _outranks(session, table, entries[child + 1,], entries[child,])
        if not _outranks(session, table, entries[child,], last):
            break
        moves[place,], place = entries[child,], child
    entries.update(moves | {(place,): last})
    pop(table)
    return item
