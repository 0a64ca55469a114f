"""The code generators of the most common closures. Each writes its closure's work as `ast` nodes: see `writer.py`."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qlang.compiler.hot.integer_forms import read_global, read_slot
from qlang.compiler.hot.writer import (
    FRAME,
    NONE,
    Closure,
    Guards,
    Sink,
    Writer,
    apply,
    compare,
    every,
    has_generator,
    has_integer_form,
    into,
    is_arithmetic,
    item,
    keeping,
    member,
    negated,
)
from qlang.runtime.callables import Applicable
from qlang.runtime.procedures import Procedure, Template
from qlang.runtime.scopes import LOCAL_NAMES
from qlang.support.errors import QlangError, ReturnSignal
from qlang.syntax.source import Span
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List
from qlang.terms.values import FALSE, LITERALS, TRUE, Indexed, Symbol, Value, flatten

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def constant(writer: Writer, sink: Sink, value: Value) -> None:
    """Writes a value that is known at compile time."""
    writer.add(sink(writer.constant(value)))


def located(writer: Writer, sink: Sink, code: Closure, span: Span) -> None:
    """Writes the code inside a handler that gives errors this place."""
    with writer.located(span):
        writer.write(code, sink)


def slot_content(writer: Writer, sink: Sink, distance: int, index: int) -> None:
    """Writes the read of a slot, `distance` frames out, without evaluation."""
    writer.add(sink(read_slot(distance, index)))


def global_container(writer: Writer, sink: Sink, session: Session, name: Symbol) -> None:
    """Writes the read of a global. A list with names in it gives None, since it needs evaluating."""
    found = writer.keep(read_global(writer, session, name))
    writer.choose(sink, every(writer.is_a(found, List), member(found, "names")), NONE, found)


def operation(
    writer: Writer, sink: Sink, form: Closure, part: Any, operands: Sequence[Closure], general: Closure, span: Span
) -> None:
    """Writes an operator whose operands may have effects. `general` is called unless all are integers."""
    values, guards = [writer.value(operand) for operand in operands], Guards(writer)
    guards.tests += [writer.is_a(value, int) for value in values]
    quick = form(guards, part, *values)
    choice = writer.branch(every(*guards.tests))
    choice.body.append(sink(quick))
    with writer.inside(choice.orelse), writer.located(span):
        writer.add(sink(writer.call(general, *values)))


def truth(writer: Writer, sink: Sink, code: Closure, decide: Closure) -> None:
    """Writes a condition. `decide` is called for a value that is neither true nor false."""
    value = writer.value(code)
    is_true, is_false = (compare(value, ast.Is, writer.constant(name)) for name in (TRUE, FALSE))
    writer.choose(sink, ast.BoolOp(ast.Or(), [is_true, is_false]), is_true, writer.call(decide, value))


def junction(writer: Writer, sink: Sink, left: Closure, right: Closure, settles: bool) -> None:
    """Writes `or` if `settles` is True and `and` if it is False, with short circuit and with None for FAIL."""
    verdict = writer.value(left)
    with writer.inside(writer.branch(compare(verdict, ast.IsNot, ast.Constant(settles))).body):
        second = writer.value(right)
        counts = [compare(verdict, ast.IsNot, NONE), compare(second, ast.Is, ast.Constant(settles))]
        writer.branch(ast.BoolOp(ast.Or(), counts)).body.append(into(verdict)(second))
    writer.add(sink(verdict))


def block(writer: Writer, sink: Sink, codes: Sequence[Closure]) -> None:
    """Writes statements in order. The last gives the result."""
    for code in codes[:-1]:
        writer.write(code, ast.Expr)
    writer.write(codes[-1], sink)


def conditional(writer: Writer, sink: Sink, branches: Sequence[tuple[Closure, Closure]], otherwise: Closure) -> None:
    """Writes `if`, from pairs of a condition and a body."""
    choice = writer.branch(writer.test(branches[0][0]))
    with writer.inside(choice.body):
        writer.write(branches[0][1], sink)
    with writer.inside(choice.orelse):
        conditional(writer, sink, branches[1:], otherwise) if branches[1:] else writer.write(otherwise, sink)


def returning(writer: Writer, sink: Sink, value: Closure, raising: Closure) -> None:
    """Writes Python's `return` if the function is a whole procedure, and otherwise calls `raising`."""
    writer.write(value, ast.Return) if writer.is_procedure else writer.add(sink(writer.call(raising, FRAME)))


Place = tuple[ast.expr, ast.expr, ast.expr]


def place(writer: Writer, target: Closure, value: ast.expr | None) -> Place:
    """A test, and the container and key that take the value if it holds. None stands for an integer."""
    found: Place = vars(target)["generator"][0](writer, value, *vars(target)["generator"][1])
    return found


def put(holder: ast.expr, key: ast.expr, value: ast.expr) -> ast.stmt:
    """The statement `holder[key] = value`."""
    return ast.Assign([ast.Subscript(holder, key, ast.Store())], value)


def store(writer: Writer, sink: Sink, target: Closure, value: ast.expr) -> None:
    """Writes an assignment of a computed value: directly where the target's test holds, or else by its closure."""
    general = sink(writer.call(target, FRAME, value))
    if not has_generator(target):
        writer.add(general)
        return
    test, holder, key = place(writer, target, value)
    writer.add(ast.If(test, [put(holder, key, value), sink(value)], [general]))


def store_integer_if(writer: Writer, is_integer: ast.expr, target: Closure, value: ast.expr) -> None:
    """Like `store`, without a result, for a value that is an int wherever `is_integer` holds."""
    general = ast.Expr(writer.call(target, FRAME, value))
    if not has_generator(target):
        writer.add(general)
        return
    test, holder, key = place(writer, target, None)
    writer.add(ast.If(every(is_integer, test), [put(holder, key, value)], [general]))


def holds(writer: Writer, variable: Closure, number: ast.expr) -> ast.expr:
    """A quick test that fails unless the variable has this very integer as its value."""
    if not has_integer_form(variable):
        return ast.Constant(False)
    return compare(Guards(writer, reads_only=True).integer(variable), ast.Is, number)


def assignment(writer: Writer, sink: Sink, target: Closure, value: Closure) -> None:
    """Writes `target := value`, with a fast path for integer arithmetic."""
    if not (has_generator(target) and has_integer_form(value)):
        store(writer, sink, target, writer.value(value))
        return
    number, guards = writer.variable(), Guards(writer)
    computed = into(number)(guards.integer(value))
    test, holder, key = place(writer, target, None)
    choice = writer.branch(every(*guards.tests, test))
    choice.body += [computed, put(holder, key, number), sink(number)]
    with writer.inside(choice.orelse):
        store(writer, sink, target, writer.keep(writer.call(value, FRAME)))


def increment(writer: Writer, sink: Sink, old: Closure, target: Closure, by: int, prefix: bool, code: Closure) -> None:
    """Writes `++` or `--` for an int. Any other value goes to `code`, the closure of the whole expression."""
    before = (guards := Guards(writer)).integer(old)
    choice = writer.branch(every(*guards.tests))
    choice.orelse.append(sink(writer.call(code, FRAME)))
    with writer.inside(choice.body):
        store_integer_if(writer, every(), target, after := writer.keep(ast.BinOp(before, ast.Add(), ast.Constant(by))))
        writer.add(sink(after if prefix else before))


def local_place(writer: Writer, value: ast.expr | None, index: int) -> Place:
    """The `place` of a local. A value other than an int is safe only if no name of the frame has escaped."""
    has_no_names = compare(item(FRAME, LOCAL_NAMES), ast.Is, NONE)
    test = every() if value is None else ast.BoolOp(ast.Or(), [writer.is_a(value, int), has_no_names])
    return test, FRAME, ast.Constant(index)


def global_place(writer: Writer, value: ast.expr | None, session: Session, name: Symbol) -> Place:
    """The `place` of a global. The test holds for a literal, unless the name has been protected."""
    key = writer.constant(name)
    is_free = compare(key, ast.NotIn, writer.constant(session.guarded))
    test = is_free if value is None else every(_is_literal(writer, value), is_free)
    return test, writer.constant(session.globals), key


def _is_literal(writer: Writer, value: ast.expr) -> ast.expr:
    return compare(writer.call(type, value), ast.In, writer.constant(LITERALS))


def _have_none(holder: ast.expr, *fields: str) -> list[ast.expr]:
    return [compare(member(holder, field), ast.Is, NONE) for field in fields]


def _integer_key(guards: Guards, indices: Sequence[Closure]) -> list[ast.expr]:
    return [guards.named(guards.integer(index)) for index in indices]


def _in_rtable(writer: Writer, holder: ast.expr, key: Sequence[ast.expr]) -> tuple[ast.expr, ast.expr]:
    """Whether the holder is an rtable that has this entry, and then its offset in the data."""
    bounds = writer.variable()
    rank = writer.call(len, keeping(bounds, member(holder, "bounds")))
    tests = [writer.call(isinstance, holder, writer.constant(RTable)), compare(rank, ast.Eq, ast.Constant(len(key)))]
    offset: ast.expr = ast.Constant(0)
    for axis, index in enumerate(key):
        low, high = writer.variable(), writer.variable()
        lowest, highest = keeping(low, item(item(bounds, axis), 0)), keeping(high, item(item(bounds, axis), 1))
        tests.append(ast.Compare(lowest, [ast.LtE(), ast.LtE()], [index, highest]))
        size = ast.BinOp(ast.BinOp(high, ast.Sub(), low), ast.Add(), ast.Constant(1))
        position = ast.BinOp(index, ast.Sub(), low)
        offset = ast.BinOp(ast.BinOp(offset, ast.Mult(), size), ast.Add(), position) if axis else position
    return every(*tests), offset


def entry_place(writer: Writer, value: ast.expr | None, peek: Closure, indices: Sequence[Closure]) -> Place:
    """The `place` of an entry with integer indices, in a table or rtable that has no rules for its entries."""
    holder, guards, is_table = writer.value(peek), Guards(writer), writer.variable()
    key = _integer_key(guards, indices)
    in_rtable, offset = _in_rtable(writer, holder, key)
    for_table = _have_none(holder, "indexing", "bounds")
    for_table += [] if value is None else [negated(writer.is_a(value, Indexed))]
    for_rtable = every(in_rtable, negated(member(holder, "readonly")), *_have_none(holder, "convert", "shape"))
    return (
        every(*guards.tests, ast.IfExp(keeping(is_table, writer.is_a(holder, Table)), every(*for_table), for_rtable)),
        ast.IfExp(is_table, member(holder, "entries"), member(holder, "data")),
        ast.IfExp(is_table, ast.Tuple(key, ast.Load()), offset),
    )


def entry(
    writer: Writer, sink: Sink, peek: Closure, indices: Sequence[Closure], evaluates: bool, code: Closure
) -> None:
    """Writes the read of an entry of a list, table or rtable. The indices must have integer forms."""
    holder, guards, found = writer.value(peek), Guards(writer), writer.variable()
    key = _integer_key(guards, indices)
    in_rtable, offset = _in_rtable(writer, holder, key)
    in_table = every(writer.is_a(holder, Table), *_have_none(holder, "indexing", "bounds"))
    lookup = ast.IfExp(in_table, apply(member(member(holder, "entries"), "get"), ast.Tuple(key, ast.Load())), NONE)
    lookup = ast.IfExp(in_rtable, item(member(holder, "data"), offset), lookup)
    if len(key) == 1:
        items = member(holder, "items")
        is_listed = ast.Compare(ast.Constant(0), [ast.Lt(), ast.LtE()], [key[0], writer.call(len, items)])
        listed = item(items, ast.BinOp(key[0], ast.Sub(), ast.Constant(1)))
        lookup = ast.IfExp(every(writer.is_a(holder, List), is_listed), listed, lookup)
    kept = keeping(found, lookup)
    is_final = _is_literal(writer, kept) if evaluates else compare(kept, ast.IsNot, NONE)
    writer.choose(sink, every(*guards.tests, is_final), found, writer.call(code, FRAME))


def _arguments(writer: Writer, codes: Sequence[Closure]) -> ast.expr:
    if all(map(is_arithmetic, codes)):
        guards = Guards(writer)
        numbers = ast.Tuple([guards.integer(code) for code in codes], ast.Load())
        general = writer.call(flatten, ast.Tuple([writer.call(code, FRAME) for code in codes], ast.Load()))
        return ast.IfExp(every(*guards.tests), numbers, general)
    values: list[ast.expr] = [writer.value(code) for code in codes]
    together = ast.Tuple(values, ast.Load())
    are_single = [negated(writer.is_a(value, tuple)) for value in values]
    return ast.IfExp(every(*are_single), together, writer.call(flatten, together))


def call(
    writer: Writer,
    sink: Sink,
    session: Session,
    name: Symbol | Closure,
    arguments: Sequence[Closure],
    general: Closure,
    span: Span,
) -> None:
    """Writes a call. `name` is a global name, whose present meaning gets a fast path, or a closure that reads one."""
    known = session.globals.get(name, session.command(name)) if isinstance(name, Symbol) else None
    if isinstance(name, Symbol) and (not isinstance(known, Applicable) or known.holds_arguments):
        writer.add(sink(writer.call(general, FRAME)))
        return
    context = writer.constant(session)
    with writer.located(span):
        if isinstance(name, Symbol):
            called_as, callee = writer.constant(name), writer.constant(known)
            is_plain = compare(read_global(writer, session, name), ast.Is, callee if name in session.globals else NONE)
        else:
            called_as = writer.value(name)
            callee = writer.keep(writer.call(session.resolve, called_as))
            is_applicable = writer.call(isinstance, callee, writer.constant(Applicable))
            is_plain = every(is_applicable, negated(member(callee, "holds_arguments")))
        choice = writer.branch(every(is_plain, negated(member(context, "has_objects"))))
        choice.orelse.append(sink(writer.call(general, FRAME)))
        with writer.inside(choice.body):
            values = writer.keep(_arguments(writer, arguments))
            result = apply(member(callee, "call"), context, values, called_as)
            if type(known) is Procedure:
                enter = writer.keep(member(writer.constant(known.template), "enter"))
                has_no_table = compare(member(callee, "remembered"), ast.Is, NONE)
                result = ast.IfExp(has_no_table, apply(enter, callee, values, called_as), result)
            writer.add(sink(result))


def procedure(template: Template) -> Closure:
    """The generated function that replaces `Template.enter` once the procedure is hot."""
    writer = Writer(is_procedure=True)
    owner, arguments, called_as = writer.variable(), writer.variable(), writer.variable()
    any_frame = writer.call(template.new_frame, owner, arguments, called_as)
    fields = [member(owner, "environment"), arguments, owner, called_as, NONE]
    slots = [item(arguments, position) for position in range(template.plain_count)] + [NONE] * len(template.locals)
    is_plain = compare(writer.call(len, arguments), ast.Eq, ast.Constant(template.plain_count))
    writer.choose(into(FRAME), is_plain, ast.List(fields + slots, ast.Load()), any_frame)
    with writer.handling(
        (ReturnSignal, lambda signal: [ast.Return(member(signal, "value"))]),
        (QlangError, lambda error: [ast.Expr(apply(member(error, "inside"), called_as)), ast.Raise()]),
    ):
        writer.write(template.body, ast.Return)
    return writer.function(owner, arguments, called_as)
