"""Loops, `break` and `next`."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from qlang.compiler import assignments, calls, operators, statements
from qlang.compiler.closures import constant, located
from qlang.compiler.hot import generators
from qlang.compiler.hot import writer as tiers
from qlang.compiler.hot.integer_loops import write_integer_iterations
from qlang.compiler.hot.writer import (
    FRAME,
    Closure,
    OpenLoop,
    Sink,
    Writer,
    compare,
    every,
    into,
    item,
    member,
    negated,
    with_generator,
)
from qlang.runtime import logic
from qlang.runtime.iteration import indexed_members, iterate
from qlang.runtime.scopes import Code
from qlang.support.errors import JumpSignal, QlangError
from qlang.syntax import nodes
from qlang.terms import arithmetic
from qlang.terms.numeric import floats
from qlang.terms.values import NULL, Frame, Value

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


class _Counter:
    """The head of `for n from a by s to b`. The state of a run is a list: counter, stride, limit, direction."""

    def __init__(self, outer: Compiler, compiler: Compiler, node: nodes.Loop) -> None:
        self.start, self.step = (constant(1) if p is None else outer.expression(p) for p in (node.start, node.step))
        self.stop = constant(None) if node.stop is None else outer.expression(node.stop)
        self.store = assignments.store(compiler, node.variables[0]) if node.variables else None
        # The body may change the counter.
        self.load = compiler.expression(node.variables[0]) if node.variables else None
        self.has_limit = node.stop is not None
        self.counts_down = isinstance(node.step, nodes.Additive) and node.step.signs[0] == "-"

    def begin(self, frame: Frame) -> list[Value]:
        counter, stride, limit = self.start(frame), self.step(frame), self.stop(frame)
        if (direction := (stride > 0) - (stride < 0) if type(stride) is int else floats.real_sign(stride)) is None:
            raise QlangError("increment of for loop must be numeric, but is %1", stride)
        return [counter, stride, limit, direction]

    def enter(self, frame: Frame, state: list[Value]) -> bool:
        counter, _, limit, direction = state
        if self.store is not None:
            self.store(frame, counter)
        return limit is None or not _is_past(counter, limit, direction)

    def advance(self, frame: Frame, state: list[Value]) -> None:
        state[0] = _advance(state[0] if self.load is None else self.load(frame), state[1])

    def write(self, writer: Writer, state: ast.expr, only: Code | None) -> tuple[list[ast.stmt], Callable[[], None]]:
        """Opens Python's loop. Returns its body, and the function that writes the step to the next iteration.

        `only` is the loop's body if the loop has no `while` or `until` condition, and otherwise None.
        """
        counter, stride, limit, direction = (writer.keep(item(state, position)) for position in range(4))
        as_written = compare(direction, ast.Eq, ast.Constant(-1 if self.counts_down else 1))
        bounds = [writer.is_a(limit, int), as_written] if self.has_limit else []
        has_whole_steps = writer.keep(every(writer.is_a(stride, int), *bounds))
        is_whole = writer.keep(are_integers := every(has_whole_steps, writer.is_a(counter, int)))
        if only is not None and self.store is not None and self.has_limit:
            end = ast.BinOp(ast.BinOp(limit, ast.Sub(), stride), ast.Add(), direction)
            write_integer_iterations(writer, self.store, only, is_whole, counter, stride, end)
        writer.add(iterations := ast.While(ast.Constant(True), [], []))
        with writer.inside(iterations.body):
            if self.store is not None:
                generators.store_integer_if(writer, is_whole, self.store, counter)
            if self.has_limit:
                quick = compare(counter, ast.Lt if self.counts_down else ast.Gt, limit)
                _leave_if(writer, ast.IfExp(is_whole, quick, writer.call(_is_past, counter, limit, direction)))

        def write_step() -> None:
            is_unchanged = generators.holds(writer, self.load, counter) if self.load else every()
            choice = writer.branch(every(is_whole, is_unchanged))
            choice.body.append(into(counter)(ast.BinOp(counter, ast.Add(), stride)))
            current = writer.call(self.load, FRAME) if self.load else counter
            choice.orelse += [into(counter)(writer.call(_advance, current, stride)), into(is_whole)(are_integers)]

        return iterations.body, write_step


class _Members:
    """The head of `for x in c`. The state of a run is an iterator."""

    def __init__(self, outer: Compiler, compiler: Compiler, node: nodes.Loop) -> None:
        assert node.container is not None
        self.session, self.container = compiler.session, outer.expression(node.container)
        self.stores = [assignments.store(compiler, variable) for variable in node.variables]
        self.in_pairs = len(self.stores) == 2

    def begin(self, frame: Frame) -> Iterator[Value]:
        return iter((indexed_members if self.in_pairs else iterate)(self.session, self.container(frame)))

    def enter(self, frame: Frame, state: Iterator[Value]) -> bool:
        if (found := next(state, None)) is None:
            return False
        for position, store in enumerate(self.stores):
            store(frame, found[position] if self.in_pairs else found)
        return True

    def advance(self, frame: Frame, state: Iterator[Value]) -> None:
        pass

    def write(self, writer: Writer, state: ast.expr, only: Code | None) -> tuple[list[ast.stmt], Callable[[], None]]:
        found = writer.variable()
        writer.add(iterations := ast.For(ast.Name(found.id, ast.Store()), state, [], []))
        with writer.inside(iterations.body):
            for position, store in enumerate(self.stores):
                generators.store(writer, ast.Expr, store, item(found, position) if self.in_pairs else found)
        return iterations.body, lambda: None


def _leave_if(writer: Writer, test: ast.expr) -> None:
    writer.branch(test).body.append(ast.Break())


class _Loop:
    """Runs as closures until it is hot, and then continues in a generated function, even in the middle of a run."""

    def __init__(self, outer: Compiler, node: nodes.Loop) -> None:
        compiler = calls.hiding_units(outer, node.variables, counts=True)
        self.node = node
        self.head: Any = (_Counter if node.container is None else _Members)(outer, compiler, node)
        self.body = statements.block(compiler.but(loops=(*outer.loops, node), echo=outer.echo - 1), node.body)
        self.proceeds = operators.condition(compiler, node.while_condition) if node.while_condition else None
        self.finishes = operators.condition(compiler, node.until_condition) if node.until_condition else None
        self.iterations = 0

    def run(self, frame: Frame) -> Value:
        head, result = self.head, NULL
        state = head.begin(frame)
        while self.iterations < tiers.HOT:
            self.iterations += 1
            if not head.enter(frame, state) or (self.proceeds is not None and not self.proceeds(frame)):
                return result
            try:
                result = self.body(frame)
            except JumpSignal as jump:
                if jump.loop is not self.node:
                    raise
                if jump.leaves:
                    return result
            if self.finishes is not None and self.finishes(frame):
                return result
            head.advance(frame, state)
        return self._resume(frame, state, result)

    @cached_property
    def _resume(self) -> Closure:
        writer = Writer()
        state, result = writer.variable(), writer.variable()
        self._write_iterations(writer, state, result)
        writer.add(ast.Return(result))
        return writer.function(FRAME, state, result)

    def write(self, writer: Writer, sink: Sink) -> None:
        state, result = writer.keep(writer.call(self.head.begin, FRAME)), writer.keep(writer.constant(NULL))
        self._write_iterations(writer, state, result)
        writer.add(sink(result))

    def _write_iterations(self, writer: Writer, state: ast.Name, result: ast.Name) -> None:
        iterations, write_step = self.head.write(writer, state, None if self.proceeds or self.finishes else self.body)

        def write_end() -> None:
            if self.finishes is not None:
                _leave_if(writer, writer.test(self.finishes))
            write_step()

        def handle(jump: ast.expr) -> list[ast.stmt]:
            is_for_another = compare(member(jump, "loop"), ast.IsNot, writer.constant(self.node))
            return [ast.If(is_for_another, [ast.Raise()], []), ast.If(member(jump, "leaves"), [ast.Break()], [])]

        outer, writer.loop = writer.loop, OpenLoop(self.node, write_end)
        with writer.inside(iterations, blocks=1):
            if self.proceeds is not None:
                _leave_if(writer, negated(writer.test(self.proceeds)))
            with writer.handling((JumpSignal, handle)):
                writer.write(self.body, into(result))
            write_end()
        writer.loop = outer


def loop(outer: Compiler, node: nodes.Loop) -> Code:
    """Compiles any form of loop. Its value is that of the last statement that ran."""
    compiled = _Loop(outer, node)
    return located(with_generator(partial(compiled.run), compiled.write), node)


def _is_past(counter: Value, limit: Value, direction: int) -> bool:
    if type(counter) is int and type(limit) is int:
        return counter < limit if direction < 0 else counter > limit
    if (sign := logic.compare(counter, limit)) is None:
        raise QlangError(
            "final value in for loop must be numeric or character: cannot compare %1 with %2", counter, limit
        )
    return sign == (direction or 1)


def _advance(counter: Value, stride: Value) -> Value:
    if type(counter) is int and type(stride) is int:
        return counter + stride
    if type(counter) is str and len(counter) == 1 and type(stride) is int:
        return chr(max(ord(counter) + stride, 0))
    return arithmetic.add(counter, stride)


def jump(compiler: Compiler, node: nodes.Jump) -> Code:
    """Compiles `break` or `next`. One outside a matching loop is an error only when it runs."""
    if isinstance(node.loop, int):
        candidates = compiler.loops[::-1][node.loop - 1 :]
    else:
        named = [[getattr(variable, "name", None) for variable in loop.variables] for loop in compiler.loops]
        candidates = tuple(loop for loop, names in zip(compiler.loops, named, strict=True) if node.loop in names)[::-1]
    applies = operators.condition(compiler, node.condition) if node.condition else None
    leaves = node.keyword == "break"

    def run(frame: Frame) -> Value:
        if applies is not None and not applies(frame):
            return NULL
        if not candidates:
            raise QlangError(f"{node.keyword} is not inside such a loop").at(node.span)
        raise JumpSignal(candidates[0], leaves)

    def write(writer: Writer, sink: Sink) -> None:
        if not candidates or writer.loop is None or writer.loop.node is not candidates[0]:
            writer.add(sink(writer.call(run, FRAME)))
            return
        with writer.inside(writer.branch(writer.value(applies) if applies else ast.Constant(True)).body):
            if not leaves:
                writer.loop.write_end()
            writer.add(ast.Break() if leaves else ast.Continue())
        writer.add(sink(writer.constant(NULL)))

    return with_generator(run, write)
