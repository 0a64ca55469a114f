"""The mutable containers that are objects: DEQueue, MutableSet, Stack and Queue."""

from __future__ import annotations

from collections import deque

from qlang.runtime.objects.constructions import Contents, maker
from qlang.runtime.objects.native import Methods, container_object, deque_contents
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms.nonalgebraic import List, Set
from qlang.terms.values import Value

QUATERNIONS = "carries"


def _ends(items: deque[Value], kind: str) -> Methods:
    def filled() -> deque[Value]:
        if not items:
            raise QlangError(f"empty {kind}")
        return items

    def push_back(x: Value) -> Value:
        items.append(x)
        return x

    def push_front(x: Value) -> Value:
        items.appendleft(x)
        return x

    return {
        "push_back": push_back,
        "push_front": push_front,
        "pop_back": lambda: filled().pop(),
        "pop_front": lambda: filled().popleft(),
        "back": lambda: filled()[-1],
        "front": lambda: filled()[0],
        "clear": lambda: items.clear(),
        "length": lambda: len(items),
    }


@maker("DEQueue")
@builtin("DEQueue(x, ...)", {"q := DEQueue(a, b): push_front(q, c): pop_back(q), front(q), numelems(q)": "b, c, 2"})
def double_ended_queue(session: Session, *initial: Value) -> Value:
    """A queue with push_front, push_back, pop_front, pop_back, front, back, empty, clear and numelems."""
    items = deque(initial[0].items if len(initial) == 1 and type(initial[0]) is List else initial)
    return container_object(session, "DEQueue", deque_contents(items, List), _ends(items, "DEQueue"))


@maker("Stack")
@builtin(
    "SimpleStack(x, ...)", {"s := SimpleStack(): s:-push(a): s:-push(b): s:-pop(), s:-depth()": "b, 1"}, also="Stack"
)
def simple_stack(session: Session, *initial: Value) -> Value:
    """A stack with the exports push, pop, top, depth and empty."""
    ends = _ends(items := deque(initial), "stack")
    names = {"push": "push_back", "pop": "pop_back", "top": "back", "depth": "length"}
    return container_object(session, "Stack", deque_contents(items), {name: ends[end] for name, end in names.items()})


@maker("Queue")
@builtin("SimpleQueue(x, ...)", {"q := SimpleQueue(): q:-enqueue(a): q:-enqueue(b): q:-dequeue()": "a"}, also="Queue")
def simple_queue(session: Session, *initial: Value) -> Value:
    """A queue with the exports enqueue, dequeue, front, length, clear and empty."""
    ends = _ends(items := deque(initial), "queue")
    names = {"enqueue": "push_back", "dequeue": "pop_front", "front": "front", "length": "length", "clear": "clear"}
    return container_object(session, "Queue", deque_contents(items), {name: ends[end] for name, end in names.items()})


@maker("MutableSet")
@builtin("MutableSet(x, ...)", {"s := MutableSet(1, 2): insert(s, 3): delete(s, 1): convert(s, set)": "{2, 3}"})
def mutable_set(session: Session, *initial: Value) -> Value:
    """A set that changes in place, with insert, delete, member, in, numelems, empty, clear and convert."""
    items = dict.fromkeys(initial[0].items if len(initial) == 1 and type(initial[0]) is Set else initial)

    def insert(x: Value) -> Value:
        items[x] = None
        return container

    def delete(x: Value) -> Value:
        items.pop(x, None)
        return container

    methods: Methods = {"insert": insert, "delete": delete, "clear": lambda: items.clear()}
    held = Contents(lambda: items, lambda members: items.update(dict.fromkeys(members)), Set)
    container = container_object(session, "MutableSet", held, methods)
    return container
