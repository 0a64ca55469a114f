"""Assignment in all its forms."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qlang.compiler import calls, names, result_counts
from qlang.compiler.closures import flat_items, located
from qlang.compiler.hot import generators
from qlang.compiler.hot.writer import has_integer_form, with_generator
from qlang.runtime import application, indexing
from qlang.runtime.callables import Arguments, Remembering
from qlang.runtime.modules import Module
from qlang.runtime.multiple_assignment import Assignments
from qlang.runtime.scopes import LOCAL_NAMES, Code, Scope, Slot
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.source import Source
from qlang.terms import arithmetic
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List
from qlang.terms.values import LITERALS, Compound, Frame, Function, Indexed, Name, Symbol, Value, items_of, sequence

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


# Stores a value, and returns the value of the assignment.
Store = Callable[[Frame, Value], Value]

_TABLE_OF_VALUES = "proc() option remember; 'procname'(args) end proc"


def _bare(target: nodes.Node) -> nodes.Node:
    return target.left if isinstance(target, nodes.Binary) and target.operator == "::" else target


def target_name(compiler: Compiler, target: nodes.Node) -> Code:
    """Code for the name that an assignment sets. A parameter stands for the name that was passed to it."""
    name = names.as_name(compiler, target)
    binding = compiler.scope.find(target.name) if isinstance(target, nodes.Name) else None
    if not isinstance(binding, Slot) or binding.position is None:
        return name

    def passed_name(frame: Frame) -> Value:
        if not isinstance(passed := name(frame), Name):
            hint = f"copy {binding.name} to a local variable, and change that"
            raise QlangError("illegal use of a formal parameter", hint=hint)
        return passed

    return passed_name


def store(compiler: Compiler, target: nodes.Node) -> Store:
    """Code that assigns a value to the target, with fast paths for locals, plain globals and entries."""
    session, target = compiler.session, _bare(target)
    if isinstance(target, nodes.Call):
        return _store_by_call(compiler, target)
    name = target_name(compiler, target)

    def store_by_name(frame: Frame, value: Value) -> Value:
        try:
            session.assign_all(items_of(name(frame)), value)
        except QlangError as error:
            raise error.at(target.span) from None
        return value

    if names.indexed_alias(compiler, target) is not None:
        return store_by_name
    if isinstance(target, nodes.Index):
        return _store_entry(compiler, target, store_by_name)
    binding = compiler.resolve(target) if isinstance(target, nodes.Name) else None
    if isinstance(binding, Slot) and binding.position is None and binding.layout is compiler.scope.layout:
        index = binding.index

        def store_local(frame: Frame, value: Value) -> Value:
            # Only a name that has escaped can be part of its own new value.
            if type(value) in LITERALS or frame[LOCAL_NAMES] is None or _is_safe_to_store(frame, binding, value):
                frame[index] = value
                return value
            return store_by_name(frame, value)

        return with_generator(store_local, generators.local_place, index)
    if isinstance(binding, Symbol) and session.is_plain_global(binding):
        variables, guarded = session.globals, session.guarded

        def store_global(frame: Frame, value: Value) -> Value:
            if type(value) in LITERALS and binding not in guarded:
                variables[binding] = value
                return value
            return store_by_name(frame, value)

        return with_generator(store_global, generators.global_place, session, binding)
    return store_by_name


def _is_safe_to_store(frame: Frame, slot: Slot, value: Value) -> bool:
    """False for the name itself, which clears it, and for a term that may contain the unassigned name."""
    name = frame[LOCAL_NAMES].get(slot)
    return name is None or (value is not name and not (isinstance(value, Compound) and frame[slot.index] is None))


def _store_entry(compiler: Compiler, target: nodes.Index, store_by_name: Store) -> Store:
    session, span = compiler.session, target.span
    peek, codes = calls.container(compiler, target.base), [compiler.expression(part) for part in target.indices]
    indices = flat_items(codes)

    def store_entry(frame: Frame, value: Value) -> Value:
        holder = peek(frame)
        try:
            if isinstance(holder, RTable):
                indexing.set_rtable_entry(holder, indices(frame), value)
            elif type(holder) is Table and type(value) is not Indexed:
                indexing.set_table_entry(holder, indices(frame), value)
            elif type(holder) is Module and holder.is_object and (method := holder.method("?[]")):
                application.apply(session, method, (holder, List(indices(frame)), List(items_of(value))))
            else:
                store_by_name(frame, value)
        except QlangError as error:
            raise error.at(span) from None
        return value

    is_plain = all(map(has_integer_form, codes))
    return with_generator(store_entry, generators.entry_place, peek, codes) if is_plain else store_entry


def assign_to_call(compiler: Compiler, name: Value, arguments: Arguments, value: Value) -> Value:
    """Sets an entry of an rtable, which is then the result, or of a remember table."""
    session = compiler.session
    callee = session.resolve(name)
    if isinstance(callee, RTable):
        indexing.set_rtable_entry(callee, arguments, value, relative=True)
        return callee
    if isinstance(callee, Name):
        definition = parse(Source(_TABLE_OF_VALUES))[0].statement
        name, callee = callee, compiler.but(scope=Scope(None, {}, None), dittos=None).expression(definition)([])
        session.assign(name, callee)
    if not isinstance(callee, Remembering):
        raise QlangError("invalid left hand side in assignment: %1", Function(name, arguments))
    callee.remember(arguments, value)
    return value


def _store_by_call(compiler: Compiler, target: nodes.Call) -> Store:
    function, arguments = names.as_name(compiler, target.function), compiler.items(target.arguments)

    def store_by_call(frame: Frame, value: Value) -> Value:
        try:
            return assign_to_call(compiler, function(frame), arguments(frame), value)
        except QlangError as error:
            raise error.at(target.span) from None

    return store_by_call


def assignment(compiler: Compiler, node: nodes.Assignment) -> Code:
    """Compiles `targets := value`. The code returns the value."""
    targets = [
        item for target in node.targets for item in (target.items if isinstance(target, nodes.Sequence) else [target])
    ]
    if len(targets) == 1:
        value, only = compiler.expression(node.value), store(compiler, targets[0])
        return with_generator(lambda frame: only(frame, value(frame)), generators.assignment, only, value)
    session, value = compiler.session, result_counts.expecting(compiler, node.value, len(targets))
    if any(isinstance(target, nodes.Call) for target in targets):
        return _assign_each(compiler, node, targets, value)
    # Every index is evaluated before anything is stored, so that `i, a[i] := ...` and swaps are sound.
    target_names = flat_items([target_name(compiler, _bare(target)) for target in targets])

    slots = _own_slots(compiler, targets)

    def assign_several(frame: Frame) -> Value:
        result = value(frame)
        if slots and type(result) is tuple and len(result) == len(slots) and LITERALS.issuperset(map(type, result)):
            for index, number in zip(slots, result, strict=True):
                frame[index] = number
            return result
        session.assign_all(target_names(frame), result)
        return result

    return located(assign_several, node)


def _own_slots(compiler: Compiler, targets: list[nodes.Node]) -> list[int]:
    """The places of the targets in the frame, or none unless all are its locals."""
    bindings = [compiler.scope.find(target.name) if isinstance(target, nodes.Name) else None for target in targets]
    own = [
        b.index for b in bindings if isinstance(b, Slot) and b.position is None and b.layout is compiler.scope.layout
    ]
    return own if len(own) == len(targets) else []


def _assign_each(compiler: Compiler, node: nodes.Assignment, targets: list[nodes.Node], value: Code) -> Code:
    session = compiler.session

    def place(target: nodes.Node) -> Callable[[Frame], tuple[Value, Arguments | None]]:
        if not isinstance(target, nodes.Call):
            name = target_name(compiler, _bare(target))
            return lambda frame: (name(frame), None)
        function, arguments = names.as_name(compiler, target.function), compiler.items(target.arguments)
        return lambda frame: (function(frame), arguments(frame))

    places = [place(target) for target in targets]

    def assign_each(frame: Frame) -> Value:
        values = items_of(value(frame))
        if len(values) != len(places):
            raise QlangError("mismatched multiple assignment of %1 variables and %2 values", len(places), len(values))
        found = [find(frame) for find in places]
        with Assignments(session) as assignments:
            assignments.check(name for name, arguments in found if arguments is None)
            for (name, arguments), item in zip(found, values, strict=True):
                if arguments is None:
                    assignments.note(name)
                    session.assign(name, item)
                else:
                    assignments.note_call(name, arguments)
                    assign_to_call(compiler, name, arguments, item)
        return values

    return located(assign_each, node)


def compound(compiler: Compiler, node: nodes.CompoundAssignment) -> Code:
    """Compiles `a += b` and its relatives as `a := a + b`. `a ,= b` appends to a sequence or an Array."""
    span, target, operator = node.span, node.target, node.operator
    if operator == ",":
        return _append(compiler, node)
    value: nodes.Node
    if operator in ("+", "-"):
        value = nodes.Additive(span, ("+", operator), (target, node.value))
    elif operator in ("*", "/"):
        value = nodes.Multiplicative(span, ("*", operator), (target, node.value))
    elif operator == "||":
        value = nodes.Call(span, nodes.GlobalName(span, "cat"), (target, node.value))
    else:
        value = nodes.Binary(span, operator, target, node.value)
    return assignment(compiler, nodes.Assignment(span, (target,), value))


def _append(compiler: Compiler, node: nodes.CompoundAssignment) -> Code:
    old, more, keep = compiler.expression(node.target), compiler.items([node.value]), store(compiler, node.target)

    def append(frame: Frame) -> Value:
        holder = old(frame)
        if not isinstance(holder, RTable) or len(holder.bounds) != 1:
            return keep(frame, sequence((holder, more(frame))))
        # An item that the datatype refuses must be found before the first is stored.
        for item in more(frame) if holder.convert is None else list(map(holder.convert, more(frame))):
            indexing.set_rtable_entry(holder, (len(holder.data) + 1,), item, relative=True)
        return holder

    return located(append, node)


def increment(compiler: Compiler, node: nodes.Increment) -> Code:
    """Compiles `++` and `--`. A prefix gives the new value, and a postfix the old one."""
    old, keep = compiler.expression(node.target), store(compiler, node.target)

    def step(frame: Frame) -> Value:
        before = old(frame)
        after = keep(frame, before + node.step if type(before) is int else arithmetic.add(before, node.step))
        return after if node.prefix else before

    if not has_integer_form(old):
        return located(step, node)
    return located(with_generator(step, generators.increment, old, keep, node.step, node.prefix, step), node)


def shown_call(compiler: Compiler, target: nodes.Call) -> Code:
    """The left side of `f(x) := ...` as it is displayed. For an rtable that is its name alone."""
    function, arguments = names.as_name(compiler, target.function), compiler.items(target.arguments)

    def shown(frame: Frame) -> Value:
        name = function(frame)
        return name if isinstance(compiler.session.resolve(name), RTable) else Function(name, arguments(frame))

    return shown
