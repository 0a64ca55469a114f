"""Grid, which shares a sweep among processes, and Threads, which runs one here."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.parallel.worker import Nodes
from qlang.runtime.callables import Held, HeldTerm
from qlang.runtime.iteration import iterate, repeated_values, steps
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Word, word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.mapping import map_at, map_over
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Equation, List, Range
from qlang.terms.values import Name, Value, flatten, sequence

QUATERNIONS = "carries"
_MOST_NODES = 256


def _task_size(subscripts: Sequence[Value]) -> int | None:
    if not subscripts:
        return None
    option = sequence(subscripts)
    if type(option) is Equation and word_of(option.left) == "tasksize":
        if type(option.right) is int and option.right > 0:
            return option.right
    raise QlangError("expected the index tasksize = n, with a positive integer n, but received %1", option)


def _sweep(
    session: Session, function: Callable[[Value], Value], inputs: Sequence[Value], subscripts: Sequence[Value]
) -> list[Value]:
    from qlang.parallel.pool import sweep

    return sweep(session, function, inputs, _task_size(subscripts))


@builtin(
    "Grid:-Map(f, e, ...)",
    {"Grid:-Map(GCRD, [x^2 + 1, x^2 + 4], x - j)": "[x - j, 1]", "Grid:-Map[tasksize = 2](abs, {-1, 1, 2})": "{1, 2}"},
)
def grid_map(session: Session, f: Value, e: Value, *more: Value, subscripts: Value = ()) -> Value:
    """Like map, with the calls shared among processes. Map[tasksize = n] hands them out n at a time.

    Each process starts as a copy of the session, and what f assigns stays there. Results and printed output come in
    order, and an error names its input.
    """
    inputs: list[Value] = []

    def collect(item: Value) -> Value:
        inputs.append(item)
        return item

    map_over(session, collect, e)
    results = iter(_sweep(session, lambda item: session.call(f, *flatten((item, *more))), inputs, subscripts))
    return map_over(session, lambda _: next(results), e)


class _OneValue(HeldTerm):
    """The index `variable in [value]`."""

    def __init__(self, variable: Held, value: Value) -> None:
        super().__init__(variable.session, List(flatten([value])), settled=True)
        self.variable = variable

    def split(self) -> tuple[str, Held, Held]:
        return "in", self.variable, self


@builtin(
    "Grid:-Seq(e, n = a .. b, step)",
    {"Grid:-Seq((1 + j)^n, n = 1 .. 4)": "1 + j, 2*j, -2 + 2*j, -4", "Grid:-Seq(i*j, i in [2, 3])": "2*j, 3*j"},
)
def grid_seq(session: Session, e: Held, index: Held, step: Held | None = None, *, subscripts: Value = ()) -> Value:
    """Like seq, with the values of e computed by several processes, as in Grid:-Map."""
    if (parts := index.split()) is None:
        raise QlangError("expected an index such as n = 1 .. 5, but received %1", index.value())
    _, variable, source = parts
    variable.cell()
    values = source.value()
    if type(values) is Range:
        inputs = steps(values, 1 if step is None else step.value())
    elif step is None:
        inputs = list(iterate(session, values))
    else:
        raise QlangError("a step needs a range, but received %1", values)

    def value_at(n: Value) -> Value:
        return sequence(repeated_values(session, e, _OneValue(variable, n), None))

    return sequence(_sweep(session, value_at, inputs, subscripts))


@builtin('Grid:-Setup("local", numnodes = n)', {'Grid:-Setup("local", numnodes = 3): Grid:-NumNodes()': "3"})
def setup(session: Session, mode: Word = "local", *, numnodes: Positive | None = None) -> None:
    """Sets how many processes Grid:-Map and Grid:-Seq use. At first there is one for each processor."""
    if mode != "local":
        raise not_implemented("the mode %1", mode, hint='only "local", this machine, is')
    if numnodes is not None:
        if numnodes > _MOST_NODES:
            raise QlangError("numnodes can be at most %1, but received %2", _MOST_NODES, numnodes)
        session.state(Nodes).count = numnodes


@builtin("Grid:-NumNodes()", {"type(Grid:-NumNodes(), posint)": "true"})
def node_count(session: Session) -> Value:
    """How many processes Grid:-Map and Grid:-Seq use."""
    return session.state(Nodes).count


@builtin("Grid:-MyNode()", {"Grid:-MyNode()": "0"})
def own_node(session: Session) -> Value:
    """The number of the process that evaluates this call, counted from 0."""
    return session.state(Nodes).own_number or 0


@builtin("Grid:-Set(name, ...)", {"a := 5: Grid:-Set('a'): Grid:-Seq(a*n, n = 1 .. 2)": "5, 10"})
def share(*names: Held) -> None:
    """Accepted for Maple programs. The processes see every variable without it."""
    for name in names:
        if name.split() is not None or not isinstance(name.name(), Name):
            hint = "assign the variable before the sweep; every process sees it"
            raise not_implemented("Grid:-Set with the argument %1", name.quoted(), hint=hint)


@builtin("Threads:-Map(f, e, ...)", {"Threads:-Map(q -> q*j, [1, i])": "[j, k]"})
def threads_map(session: Session, f: Value, e: Value, *more: Value, subscripts: Value = ()) -> Value:
    """The same as map: one call after another, so that they share variables. Grid:-Map uses several processors."""
    _task_size(subscripts)
    return map_at(session, f, (e, *more), 1)


@builtin("Threads:-Seq(e, n = a .. b)", {"Threads:-Seq(i^2, i = 1 .. 3)": "1, 4, 9"})
def threads_seq(session: Session, e: Held, index: Held, step: Held | None = None, *, subscripts: Value = ()) -> Value:
    """The same as seq. Grid:-Seq uses several processors."""
    _task_size(subscripts)
    return sequence(repeated_values(session, e, index, step))


@builtin("Threads:-Add(e, n = a .. b)", {"Threads:-Add(i^2, i = 1 .. 3)": "14"}, quaternions="computes")
def threads_add(session: Session, e: Held, index: Held, *, subscripts: Value = ()) -> Value:
    """The same as add."""
    _task_size(subscripts)
    return arithmetic.add_all(flatten(repeated_values(session, e, index, None)))


@builtin("Threads:-Mul(e, n = a .. b)", {"Threads:-Mul(q, q in [j, i])": "-k"}, quaternions="computes")
def threads_mul(session: Session, e: Held, index: Held, *, subscripts: Value = ()) -> Value:
    """The same as mul."""
    _task_size(subscripts)
    return arithmetic.multiply_all(flatten(repeated_values(session, e, index, None)))
