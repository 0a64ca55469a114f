"""Counted loops that only compute with integer variables, which can then live in Python's own variables."""

from __future__ import annotations

import ast
from typing import Any

from qlang.compiler.hot import generators
from qlang.compiler.hot.writer import (
    Closure,
    Guards,
    Writer,
    apply,
    every,
    has_integer_form,
    into,
    keeping,
    member,
    negated,
)


def _generator_of(code: Closure) -> tuple[Closure | None, tuple[Any, ...]]:
    return getattr(code, "generator", (None, ()))


def _variable_key(target: Closure) -> object:
    """The key that `Guards.variable` has for the variable that a closure stores to, or None."""
    generator, parts = _generator_of(target)
    return (
        (0, parts[0])
        if generator is generators.local_place
        else parts[1]
        if generator is generators.global_place
        else None
    )


def _targets(code: Closure) -> list[Closure] | None:
    """What the statement assigns to, or None if it does more than test and assign integers."""
    match _generator_of(code):
        case generators.constant, _:
            return []
        case generators.assignment, (target, value) if has_integer_form(value) and _variable_key(target) is not None:
            return [target]
        case generators.block, ([*codes],):
            inner = [_targets(part) for part in codes]
        case generators.conditional, ([*branches], otherwise) if all(has_integer_form(test) for test, _ in branches):
            inner = [_targets(part) for part in (*(body for _, body in branches), otherwise)]
        case _:
            return None
    return None if None in inner else [target for targets in inner for target in targets or ()]


class _IterationWriter:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.entry = Guards(writer)

    def integer(self, code: Closure) -> ast.expr:
        """Writes the code's integer form. If a guard fails, the iteration is abandoned."""
        result = (guards := Guards(self.writer, checked_once=self.entry)).integer(code)
        if guards.tests:
            self.writer.branch(negated(every(*guards.tests))).body.append(ast.Break())
        return result

    def variable(self, target: Closure) -> ast.Name:
        _, holder, key = generators.place(self.writer, target, None)
        is_global = _generator_of(target)[0] is generators.global_place
        read = apply(member(holder, "get"), key) if is_global else ast.Subscript(holder, key, ast.Load())
        variable = self.entry.variable(_variable_key(target), read)
        assert isinstance(variable, ast.Name)
        return variable

    def write(self, code: Closure) -> None:
        match _generator_of(code):
            case generators.assignment, (target, value):
                self.writer.add(into(self.variable(target))(self.integer(value)))
            case generators.block, ([*codes],):
                for part in codes:
                    self.write(part)
            case generators.conditional, ([*branches], otherwise):
                self._choose(branches, otherwise)
            case _:
                self.writer.add(ast.Pass())

    def _choose(self, branches: list[tuple[Closure, Closure]], otherwise: Closure) -> None:
        choice = self.writer.branch(self.integer(branches[0][0]))
        with self.writer.inside(choice.body):
            self.write(branches[0][1])
        with self.writer.inside(choice.orelse):
            self._choose(branches[1:], otherwise) if branches[1:] else self.write(otherwise)


def write_integer_iterations(
    writer: Writer, store: Closure, body: Closure, applies: ast.expr, counter: ast.Name, stride: ast.expr, end: ast.expr
) -> None:
    """Writes the iterations up to `end`, leaving `counter` at the first that is still to be run.

    At least one is left to the general loop, which gives the loop its value. An abandoned iteration changes nothing.
    """
    targets = _targets(body)
    if not targets or _variable_key(store) in (None, *map(_variable_key, targets)):
        return
    iterations = _IterationWriter(writer)
    iterations.entry.known(_variable_key(store), counter)
    changed = {iterations.variable(target): target for target in targets}
    settled = {variable: writer.variable() for variable in changed}
    settle = [into(copy)(variable) for variable, copy in settled.items()]
    steps = writer.variable()
    loop = ast.For(ast.Name(counter.id, ast.Store()), steps, [], [into(counter)(ast.BinOp(counter, ast.Add(), stride))])
    with writer.inside(loop.body):
        iterations.write(body)
    loop.body += settle
    # In a `finally`, so that even after Ctrl-C the variables are as the last whole iteration left them.
    write_back = []
    for target, value in [(store, counter), *((target, settled[variable]) for variable, target in changed.items())]:
        is_free, holder, key = generators.place(writer, target, None)
        iterations.entry.tests.append(is_free)
        write_back.append(generators.put(holder, key, value))
    has_iterations = keeping(steps, writer.call(range, counter, end, stride))
    writer.branch(every(applies, *iterations.entry.tests, has_iterations)).body += [
        *settle,
        ast.Try([loop], [], [], write_back),
    ]
