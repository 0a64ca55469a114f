"""Calls and indexing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from qlang.compiler import names
from qlang.compiler.closures import constant, flat_items, located
from qlang.compiler.hot import generators, integer_forms
from qlang.compiler.hot.writer import Tiered, has_integer_form, with_generator, with_integer_form
from qlang.runtime import application, indexing
from qlang.runtime.callables import Applicable, Arguments, Held
from qlang.runtime.modules import find_method
from qlang.runtime.registry import COMMANDS
from qlang.runtime.scopes import Binding, Code, Constant, Rewritten, Slot
from qlang.runtime.unknown_calls import warn_of_polynomial_call
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.rewrite import all_nodes, rewrite
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List
from qlang.terms.values import (
    LITERALS,
    UNIT_NAMES,
    Frame,
    Function,
    Indexed,
    Power,
    Product,
    Sum,
    Symbol,
    UnitName,
    Value,
    sequence,
    symbol,
)

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


# These give their index its values themselves; the others leave it as a name in their result.
_COUNTING = frozenset({"seq", "add", "mul", "Seq", "Add", "Mul"})
_INDEXED = _COUNTING | {"sum", "product", "Sum", "Product"}


class Argument:
    """The ways to evaluate one argument, each compiled when it is first needed."""

    def __init__(self, compiler: Compiler, node: nodes.Node, code: Code) -> None:
        self.compiler = compiler
        self.node = node
        self.code = code

    @cached_property
    def tiered(self) -> Tiered:
        return Tiered(self.code)

    @cached_property
    def quoted(self) -> Code:
        return self.compiler.quoted(self.node)

    @cached_property
    def name(self) -> Code:
        return names.as_name(self.compiler, self.node)

    @cached_property
    def called_names(self) -> set[str]:
        calls = [node for node in all_nodes(self.node) if isinstance(node, nodes.Call)]
        return {call.function.name for call in calls if isinstance(call.function, nodes.Name)}

    @cached_property
    def slot(self) -> Slot | None:
        binding = self.compiler.scope.find(self.node.name) if isinstance(self.node, nodes.Name) else None
        return binding if isinstance(binding, Slot) else None

    @cached_property
    def sides(self) -> tuple[str, Argument, Argument] | None:
        node = self.node
        if not isinstance(node, nodes.Binary) or node.operator not in ("=", "in"):
            return None
        left, right = (
            Argument(self.compiler, side, self.compiler.expression(side)) for side in (node.left, node.right)
        )
        return node.operator, left, right


class HeldArgument(Held):
    """An argument as it is written in the source, with the frame to evaluate it in."""

    def __init__(self, argument: Argument, frame: Frame) -> None:
        self.session = argument.compiler.session
        self.argument = argument
        self.frame = frame

    def value(self) -> Value:
        return self.argument.code(self.frame)

    def repeated(self, times: int) -> Callable[[], Value]:
        code, frame = self.argument.tiered.for_runs(times), self.frame
        # Not `partial`, which is a call through C: Python 3.12 and later allow few of those in a recursion.
        return lambda: code(frame)

    def value_with(self, stand_ins: Mapping[str, Value]) -> Value:
        if not any(name in stand_ins for name in self.argument.called_names):
            return self.value()
        compiler = self.argument.compiler

        def replaced(node: nodes.Node) -> nodes.Node | None:
            if isinstance(node, nodes.Call) and isinstance(name := node.function, nodes.Name):
                if (
                    name.name in stand_ins
                    and self.session.resolve(compiler.expression(name)(self.frame)) is COMMANDS[""][name.name]
                ):
                    arguments = tuple(rewrite(argument, replaced) for argument in node.arguments)
                    return nodes.Call(node.span, nodes.Embedded(name.span, stand_ins[name.name], name.name), arguments)
            is_power = isinstance(node, nodes.Binary) and node.operator == "^"
            return None if is_power or isinstance(node, nodes.Additive | nodes.Multiplicative | nodes.ListOf) else node

        return compiler.expression(rewrite(self.argument.node, replaced))(self.frame)

    def quoted(self) -> Value:
        return self.argument.quoted(self.frame)

    def name(self) -> Value:
        return self.argument.name(self.frame)

    def written_name(self) -> str | None:
        return node.name if isinstance(node := self.argument.node, nodes.Name) else super().written_name()

    def alias_spelling(self) -> str | None:
        return names.indexed_spelling(self.argument.node) or self.written_name()

    def split(self) -> tuple[str, Held, Held] | None:
        if (sides := self.argument.sides) is None:
            return None
        return sides[0], HeldArgument(sides[1], self.frame), HeldArgument(sides[2], self.frame)

    def cell(self) -> tuple[Any, Any]:
        slot = self.argument.slot
        if slot is None:
            return super().cell()
        return names.frame_of(self.argument.compiler, slot.layout)(self.frame), slot.index


def hiding_units(compiler: Compiler, variables: Sequence[nodes.Node], counts: bool) -> Compiler:
    """A compiler in which a unit among the index variables, as in `seq(e, i = 1 .. n)`, is an ordinary name."""
    hidden: dict[str, Binding] = {}
    for variable in variables:
        name = variable.body if isinstance(variable, nodes.Quote) else variable
        if isinstance(name, nodes.Name) and name.name in UNIT_NAMES:
            if isinstance(compiler.scope.find(name.name), UnitName | Constant):
                hidden[name.name] = Symbol(name.name) if counts else UNIT_NAMES[name.name].plain
    return compiler.but(scope=compiler.scope.extended(hidden, imports=True)) if hidden else compiler


def index_variables(specifications: Sequence[nodes.Node]) -> list[nodes.Node]:
    """The `n` of each `n = a .. b`, `n in c` or bare `n`, without its quotes."""
    bare = [node.body if isinstance(node, nodes.Quote) else node for node in specifications]
    return [node.left if isinstance(node, nodes.Binary) and node.operator in ("=", "in") else node for node in bare]


def _argument_compiler(compiler: Compiler, node: nodes.Call) -> Compiler:
    function = node.function.base if isinstance(node.function, nodes.Index) else node.function
    if not isinstance(function, nodes.Name | nodes.GlobalName | nodes.Member) or function.name not in _INDEXED:
        return compiler
    counts = function.name in _COUNTING
    specifications = [part for part in node.arguments[1:2] if isinstance(part, nodes.Binary) or not counts]
    return hiding_units(compiler, index_variables(specifications), counts)


def quoted_arguments(compiler: Compiler, node: nodes.Call) -> list[Code]:
    """Code for the arguments of a call inside quotes. A unit used as an index is an ordinary name."""
    inner = _argument_compiler(compiler, node)
    return [inner.quoted(part) for part in node.arguments]


def call(compiler: Compiler, node: nodes.Call, *announce: Code) -> Code:
    """Compiles a call. `announce` runs between the evaluation of the arguments and the call, and gives NULL."""
    session, span = compiler.session, node.span
    if isinstance(node.function, nodes.ListOf | nodes.SetOf) and len(node.function.items) == 1:
        # As [seq(...)], so that `[seq](...)` can hold its arguments.
        return compiler.expression(
            type(node.function)(span, (nodes.Call(span, node.function.items[0], node.arguments),))
        )
    match node.function:
        case nodes.Index(base=nodes.Name(name="Grid" | "Threads") as package, indices=[nodes.Name(name=member)]):
            if member in _COUNTING:
                # As Grid:-Seq, so that its index hides a unit.
                node = nodes.Call(span, nodes.Member(node.function.span, package, member), node.arguments)
    inner = _argument_compiler(compiler, node)
    codes = [inner.expression(part) for part in node.arguments]
    arguments = flat_items([*codes, *announce])
    if isinstance(node.function, nodes.Member) and not names.is_dispatched(compiler, node.function):
        return _method_call(compiler, node, inner, codes, arguments)
    function = compiler.expression(node.function)
    if isinstance(node.function, nodes.Quote):
        return lambda frame: Function(function(frame), arguments(frame), pending=True)
    held = [Argument(inner, part, code) for part, code in zip(node.arguments, codes, strict=True)]
    resolve, apply = session.resolve, application.apply
    check_product = session.has_units and not isinstance(node.function, nodes.Call | nodes.Index)
    literal = isinstance(node.function, nodes.Integer | nodes.Decimal)

    def general_call(frame: Frame) -> Value:
        try:
            name = function(frame)
            callee = resolve(name.base if type(name) is Indexed else name)
            if type(callee) is Symbol and (member := application.package_member(session, name)) is not None:
                name, callee = member, resolve(member)
            if isinstance(callee, Applicable):
                if callee.holds_arguments:
                    return callee.call_held(session, [HeldArgument(argument, frame) for argument in held], name)
                if not session.has_objects:
                    return callee.call(session, arguments(frame), name)
            values = arguments(frame)
            if check_product and (not isinstance(node.function, nodes.Name) or node.function.name in UNIT_NAMES):
                application.refuse_missing_product(callee, values, literal)
            elif check_product and isinstance(node.function, nodes.Name) and isinstance(callee, Sum | Product | Power):
                warn_of_polynomial_call(session, symbol(node.function.name), callee, values)
            return apply(session, name, values)
        except QlangError as error:
            raise error.at(span) from None

    if not isinstance(node.function, nodes.Name):
        return general_call
    if node.function.name == "procname" and (variable := names.call_variable(compiler, nodes.Name(span, "thisproc"))):
        return located(lambda frame: variable(frame).call(session, arguments(frame), function(frame)), node)
    binding = compiler.scope.resolve(node.function.name)
    if announce or names.call_variable(compiler, node.function) or isinstance(binding, Rewritten):
        return general_call
    if type(binding) is not Symbol:
        return with_generator(general_call, generators.call, session, function, codes, general_call, span)
    get, find_command = session.globals.get, session.command

    def global_call(frame: Frame) -> Value:
        if (callee := get(binding)) is None:
            callee = find_command(binding)
        if not isinstance(callee, Applicable) or session.has_objects:
            return general_call(frame)
        try:
            if callee.holds_arguments:
                return callee.call_held(session, [HeldArgument(argument, frame) for argument in held], binding)
            return callee.call(session, arguments(frame), binding)
        except QlangError as error:
            raise error.at(span) from None

    if integer_forms.COMMANDS.get(binding.name) == len(codes) and binding is symbol(binding.name):
        with_integer_form(global_call, integer_forms.command, codes, session, binding)
    return with_generator(global_call, generators.call, session, binding, codes, global_call, span)


def _method_call(
    compiler: Compiler,
    node: nodes.Call,
    inner: Compiler,
    codes: Sequence[Code],
    arguments: Callable[[Frame], Arguments],
) -> Code:
    """`M:-f(...)` calls that module's f, whatever objects are among the arguments."""
    assert isinstance(node.function, nodes.Member)
    session = compiler.session
    owner, find = names.member_owner(compiler, node.function), names.member_finder(compiler, node.function)
    held = [Argument(inner, part, code) for part, code in zip(node.arguments, codes, strict=True)]

    def method_call(frame: Frame) -> Value:
        name = find(module := owner(frame))
        callee = session.resolve(name)
        if not isinstance(callee, Applicable):
            return application.apply(session, session.evaluate(name), arguments(frame))
        if callee.holds_arguments:
            return callee.call_held(session, [HeldArgument(argument, frame) for argument in held], name)
        values = arguments(frame)
        if module.is_object and application.takes_self(callee) and not (values and values[0] is module):
            values = (module, *values)
        elif not module.is_object and (found := find_method(name.name, values)):
            callee = session.resolve(found[1])
        return callee.call(session, values, name)

    return located(method_call, node)


def indexed_base(compiler: Compiler, node: nodes.Node) -> Code:
    """A unit has no entries, so `k[1]` is about the plain name."""
    binding = compiler.scope.find(node.name) if isinstance(node, nodes.Name) else None
    if isinstance(binding, UnitName):
        return names.load_binding(compiler, binding.plain, node)
    if isinstance(node, nodes.Name) and node.name in ("args", "_passed", "_rest"):
        if (variable := names.call_variable(compiler, node)) is not None:
            return lambda frame: value if type(value := variable(frame)) is tuple else (value,)
    return compiler.expression(node)


def container(compiler: Compiler, node: nodes.Node) -> Code:
    """Code that reads a variable without evaluating it, for the fast paths on lists, tables and rtables."""
    binding = compiler.scope.resolve(node.name) if isinstance(node, nodes.Name) else None
    if isinstance(binding, Slot) and names.call_variable(compiler, node) is None:
        owner, slot = names.frame_of(compiler, binding.layout), binding.index
        distance = names.distance_to(compiler, binding.layout)
        peek: Code = (lambda frame: owner(frame)[slot]) if distance else lambda frame: frame[slot]
        return with_generator(peek, generators.slot_content, distance, slot)
    if type(binding) is Symbol:
        get = compiler.session.globals.get

        def peek_global(frame: Frame) -> Value:
            return None if type(found := get(binding)) is List and found.names else found

        return with_generator(peek_global, generators.global_container, compiler.session, binding)
    return constant(None)


def _evaluates_fully(compiler: Compiler, node: nodes.Node) -> bool:
    if isinstance(node, nodes.Index):
        return _evaluates_fully(compiler, node.base)
    if isinstance(node, nodes.Name):
        return not isinstance(compiler.scope.find(node.name), Slot) and names.call_variable(compiler, node) is None
    return isinstance(node, nodes.GlobalName)


def index(compiler: Compiler, node: nodes.Index) -> Code:
    """Compiles `base[indices]` for reading."""
    session, span = compiler.session, node.span
    if (aliased := names.indexed_alias(compiler, node)) is not None:
        return lambda frame: session.evaluate(aliased(frame))
    if (parameter := names.parameter_or_null(compiler, node)) is not None:
        return parameter
    base, peek = indexed_base(compiler, node.base), container(compiler, node.base)
    indices = flat_items(codes := [compiler.expression(part) for part in node.indices])
    if isinstance(node.base, nodes.Quote):
        return lambda frame: Indexed(base(frame), indices(frame))
    evaluates = _evaluates_fully(compiler, node.base)

    def select(frame: Frame) -> Value:
        try:
            holder = peek(frame)
            if type(holder) is List:
                key = indices(frame)
                if len(key) == 1 and type(position := key[0]) is int and 0 < position <= len(holder.items):
                    return holder.items[position - 1]
                return application.index(session, holder, key)
            if type(holder) is Table:
                found = indexing.table_entry(holder, key := indices(frame))
            elif isinstance(holder, RTable):
                found = indexing.rtable_entry(holder, key := indices(frame))
            else:
                name = base(frame)
                if (found := application.entry(session, name, key := indices(frame))) is None:
                    return application.unknown_entry(session, sequence([name]), key)
                if not isinstance(session.resolve(name), Table | RTable):
                    return found
            if found is None:
                return application.unknown_entry(session, base(frame), key)
            return session.evaluate(found) if evaluates and type(found) not in LITERALS else found
        except QlangError as error:
            raise error.at(span) from None

    is_plain = isinstance(node.base, nodes.Name) and all(map(has_integer_form, codes))
    return with_generator(select, generators.entry, peek, codes, evaluates, select) if is_plain else select
