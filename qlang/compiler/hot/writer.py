"""Turning closures that have run often into one Python function.

A closure may carry a code generator, which writes the same work as `ast` nodes. A closure without one is simply called.
The generated code handles only the common case, and calls the closure for any other. No text is compiled.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple, TypeAlias, TypeVar

from qlang.support.errors import QlangError
from qlang.syntax.source import Span

Closure: TypeAlias = Callable[..., Any]
Marked = TypeVar("Marked", bound=Closure)
# Makes the statement that takes a result: it assigns, returns or drops it.
Sink: TypeAlias = Callable[[ast.expr], ast.stmt]

# After this many iterations or calls, writing a function costs about as much as the closures have so far.
HOT = 400
# Python refuses more than 20 nested loops and handlers.
_MOST_BLOCKS = 14
_MOST_GENERATED = 600
# Beyond this, FLINT divides and raises to powers faster than Python, and the size of a result needs a check.
SMALL_BITS = 1000

FRAME = ast.Name("frame", ast.Load())
NONE = ast.Constant(None)


def with_generator(code: Marked, generator: Closure, *parts: Any) -> Marked:
    """Attaches a code generator: `generator(writer, sink, *parts)` writes what the closure does."""
    vars(code)["generator"] = generator, parts
    return code


def with_integer_form(code: Marked, form: Callable[..., ast.expr], operands: Sequence[Closure], *parts: Any) -> Marked:
    """For a closure without effects. `form(guards, *parts, *operands)` is its value wherever the guards hold."""
    if all(map(has_integer_form, operands)):
        vars(code)["integer_form"] = form, operands, parts
    return code


def has_integer_form(code: Closure) -> bool:
    """Whether `with_integer_form` has marked the closure."""
    return hasattr(code, "integer_form")


def is_arithmetic(code: Closure) -> bool:
    """Whether it has an integer form, and is more than a variable or a number."""
    return has_integer_form(code) and bool(vars(code)["integer_form"][1])


def has_generator(code: Closure) -> bool:
    """Whether the closure can be written as more than a call: it has a generator or an integer form."""
    return hasattr(code, "generator") or has_integer_form(code)


def apply(function: ast.expr, *arguments: ast.expr) -> ast.expr:
    """`function(*arguments)`."""
    return ast.Call(function, list(arguments), [])


def member(owner: ast.expr, name: str) -> ast.expr:
    """`owner.name`."""
    return ast.Attribute(owner, name, ast.Load())


def item(holder: ast.expr, key: ast.expr | int) -> ast.expr:
    """`holder[key]`."""
    return ast.Subscript(holder, ast.Constant(key) if isinstance(key, int) else key, ast.Load())


def compare(left: ast.expr, operator: type[ast.cmpop], right: ast.expr) -> ast.expr:
    """`left operator right`, for an operator class such as `ast.Is`."""
    return ast.Compare(left, [operator()], [right])


def every(*tests: ast.expr) -> ast.expr:
    """The tests joined by `and`, or True if there are none."""
    return ast.BoolOp(ast.And(), list(tests)) if len(tests) > 1 else tests[0] if tests else ast.Constant(True)


def negated(test: ast.expr) -> ast.expr:
    """`not test`."""
    return ast.UnaryOp(ast.Not(), test)


def into(variable: ast.Name) -> Sink:
    """The sink that assigns its result to the variable."""
    return lambda value: ast.Assign([ast.Name(variable.id, ast.Store())], value)


def keeping(variable: ast.Name, value: ast.expr) -> ast.expr:
    """`(variable := value)`."""
    return ast.NamedExpr(ast.Name(variable.id, ast.Store()), value)


class OpenLoop(NamedTuple):
    """The innermost loop being written, whose `break` and `next` need no exception."""

    node: object
    # Writes what comes between the body and the next iteration.
    write_end: Callable[[], None]


class Writer:
    """Collects the statements of one function. With `is_procedure`, that is the whole of a call, and may `return`."""

    def __init__(self, is_procedure: bool = False) -> None:
        self.is_procedure = is_procedure
        self.loop: OpenLoop | None = None
        self._statements: list[ast.stmt] = []
        self._constants: dict[int, tuple[str, object]] = {}
        self._numbers = count()
        self._blocks = 0
        self._generated = 0

    def constant(self, value: object) -> ast.expr:
        if type(value) is int:
            return ast.Constant(value)
        return ast.Name(self._constants.setdefault(id(value), (f"c{len(self._constants)}", value))[0], ast.Load())

    def variable(self) -> ast.Name:
        return ast.Name(f"v{next(self._numbers)}", ast.Load())

    def call(self, function: Closure, *arguments: ast.expr) -> ast.expr:
        return apply(self.constant(function), *arguments)

    def is_a(self, value: ast.expr, kind: type) -> ast.expr:
        return compare(self.call(type, value), ast.Is, self.constant(kind))

    def add(self, statement: ast.stmt) -> None:
        self._statements.append(statement)

    def keep(self, value: ast.expr) -> ast.Name:
        self.add(into(variable := self.variable())(value))
        return variable

    @contextmanager
    def inside(self, statements: list[ast.stmt], blocks: int = 0) -> Iterator[None]:
        outer, self._statements = self._statements, statements
        self._blocks += blocks
        yield
        self._blocks -= blocks
        self._statements = outer

    def branch(self, test: ast.expr) -> ast.If:
        self.add(statement := ast.If(test, [], []))
        return statement

    def choose(self, sink: Sink, test: ast.expr, chosen: ast.expr, otherwise: ast.expr) -> None:
        self.add(ast.If(test, [sink(chosen)], [sink(otherwise)]))

    @contextmanager
    def handling(self, *handlers: tuple[type, Callable[[ast.expr], list[ast.stmt]]]) -> Iterator[None]:
        caught = self.variable()
        cases = [ast.ExceptHandler(self.constant(kind), caught.id, handle(caught)) for kind, handle in handlers]
        self.add(statement := ast.Try([], cases, [], []))
        with self.inside(statement.body, blocks=1):
            yield

    @contextmanager
    def located(self, span: Span) -> Iterator[None]:
        place = self.constant(span)
        with self.handling((QlangError, lambda error: [ast.Raise(apply(member(error, "at"), place), NONE)])):
            yield

    def write(self, code: Closure, sink: Sink) -> None:
        self._generated += 1
        if self._has_room and hasattr(code, "generator") and not is_arithmetic(code):
            code.generator[0](self, sink, *code.generator[1])
        else:
            self.add(sink(self._integer_or_call(code)))

    @property
    def _has_room(self) -> bool:
        return self._blocks <= _MOST_BLOCKS and self._generated <= _MOST_GENERATED

    def _integer_or_call(self, code: Closure) -> ast.expr:
        if not (self._has_room and has_integer_form(code)):
            return self.call(code, FRAME)
        result = (guards := Guards(self)).integer(code)
        return ast.IfExp(every(*guards.tests), result, self.call(code, FRAME))

    def value(self, code: Closure) -> ast.Name:
        self.write(code, into(variable := self.variable()))
        return variable

    def test(self, code: Closure) -> ast.expr:
        """Like `value`, for a result that the very next statement uses, once."""
        return self._integer_or_call(code) if has_integer_form(code) else self.value(code)

    def function(self, *parameters: ast.Name) -> Closure:
        arguments = ast.arguments([], [ast.arg(parameter.id) for parameter in parameters], None, [], [], None, [])
        definition = ast.FunctionDef("hot", arguments, self._statements, [])
        namespace: dict[str, Any] = dict(self._constants.values())
        exec(compile(ast.fix_missing_locations(ast.Module([definition], [])), "<qlang>", "exec"), namespace)
        written: Closure = namespace["hot"]
        return written


class Guards:
    """The tests, in order, under which an expression is plain arithmetic on integers."""

    def __init__(self, writer: Writer, reads_only: bool = False, checked_once: Guards | None = None) -> None:
        self.writer = writer
        # Collects the tests of variables and names. Code that cannot make them fail checks them once, before it runs.
        self._lasting = checked_once or self
        # Whether a variable is read as it stands, with no test.
        self._reads_only = reads_only
        self.tests: list[ast.expr] = []
        self._variables: dict[object, ast.Name] = {}

    def integer(self, code: Closure) -> ast.expr:
        form, operands, parts = vars(code)["integer_form"]
        result: ast.expr = form(self, *parts, *map(self.integer, operands))
        return result

    def variable(self, key: object, read: ast.expr) -> ast.expr:
        if self._reads_only:
            return read
        if key not in (variables := self._lasting._variables):
            variables[key] = self.writer.variable()
            self.assume(self.writer.is_a(keeping(variables[key], read), int))
        return variables[key]

    def known(self, key: object, integer: ast.Name) -> None:
        self._variables[key] = integer

    def assume(self, test: ast.expr) -> None:
        self._lasting.tests.append(test)

    def _kept(self, value: ast.expr, test: Callable[[ast.expr], ast.expr]) -> ast.expr:
        kept = value if isinstance(value, ast.Name) else self.writer.variable()
        self.tests.append(test(value if kept is value else keeping(kept, value)))
        return kept

    def named(self, value: ast.expr) -> ast.expr:
        """For a value that is used more than once."""
        is_simple = isinstance(value, ast.Name | ast.Constant)
        return value if is_simple else self._kept(value, lambda kept: compare(kept, ast.IsNot, NONE))

    def at_least(self, low: int, value: ast.expr) -> ast.expr:
        if isinstance(value, ast.Constant) and type(value.value) is int and value.value >= low:
            return value
        return self._kept(value, lambda kept: compare(kept, ast.GtE, ast.Constant(low)))

    def small(self, value: ast.expr) -> ast.expr:
        if isinstance(value, ast.Constant) and type(value.value) is int and value.value.bit_length() < SMALL_BITS:
            return value
        bits = ast.Constant(SMALL_BITS)
        return self._kept(value, lambda kept: compare(apply(member(kept, "bit_length")), ast.Lt, bits))


class Tiered:
    """A closure that is run many times from outside, as `seq` runs its first argument."""

    def __init__(self, code: Closure) -> None:
        self._code = code
        self._runs = 0

    def for_runs(self, runs: int) -> Closure:
        self._runs += runs
        if self._runs >= HOT and has_generator(self._code):
            (writer := Writer()).write(self._code, ast.Return)
            self._code = writer.function(FRAME)
        return self._code
