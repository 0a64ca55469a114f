"""Building values from the numbered parts of a saved file, without running any of the program's code.

The name `#part 3` refers to the third part. A value is held as the list of its items; `?` marks one that may be absent.

    ["module scope" or "procedure scope", outer scope or 0, [name, position of a parameter or 0, value?], ...]
    ["local", scope, name]      ["name", name, value?]      ["member", package, name]      ["package", package]
    ["module", [label?], options, exports, ancestors, members, scope]
    ["record", [label?], options, exports, ancestors, names]
    ["procedure", scope or 0, source, imported bindings, declared bindings, [arguments, remembered result], ...]
    ["table", empty table, [index, entry], ...]      ["rtable", rtable, shape?, datatype?]      ["overload", choices]
    ["define", name, properties, [[word, value], ...], rules]
    ["built", maker, arguments, contents]: see `runtime/objects/constructions.py`
    ["global", name]      ["top-level local", name]
    ["assumed", name, original, properties, positive terms, nonnegative terms, nonzero terms, summary?]

An assumed name with a summary is the present value of its original. Three kinds only say more about other parts:

    ["assigned", name, value?]      ["protected", name]      ["alias", rtable, source, offsets]

References commute, so a product that must not is a call of `#part product`, and a power in it of `#part power`.
A binding is a spelling, then "global"; "member", package, name; "name", name; "value", value; or "text", source,
and the bindings of the names in that source if the procedure's scope hides any.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from qlang.compiler.expressions import Compiler
from qlang.display.linear import exact_text
from qlang.runtime import indexing
from qlang.runtime.modules import Module, standalone_name
from qlang.runtime.multiple_assignment import assign_together
from qlang.runtime.objects import constructions
from qlang.runtime.objects.overloaded import Overloaded
from qlang.runtime.objects.shared_entries import share_entries
from qlang.runtime.procedures import Procedure
from qlang.runtime.scopes import OWNER, PARENT, Binding, Constant, Layout, Rewritten, Scope, local_name
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.functions.defined import Defined
from qlang.symbolic.simplify.properties import KINDS, stated_facts
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.source import ParseError, Source
from qlang.terms import arithmetic
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.values import Compound, Frame, Function, Name, PolynomialSum, Symbol, Value, sequence, symbol

_DAMAGED = "the file is damaged or edited"
REFERENCE = "#part "
PRODUCT, POWER = symbol(f"{REFERENCE}product"), symbol(f"{REFERENCE}power")


def reference(number: int) -> Symbol:
    """The name that stands for the part with this number, counted from 1."""
    return symbol(f"{REFERENCE}{number}")


def _is_reference(value: Value) -> bool:
    if type(value) is Function:
        return value.head is PRODUCT or value.head is POWER
    return type(value) is Symbol and value.name.startswith(REFERENCE)


def summary(name: AssumedName) -> str:
    """The assumptions on the name as a canonical string, for comparing them."""
    return "; ".join(sorted(map(exact_text, stated_facts([name]))))


def replaced(value: Value, is_wanted: Callable[[Value], bool], change: Callable[[Value], Value]) -> Value:
    """The value with `change` applied to each wanted part. Nothing is evaluated; containers are not entered."""

    def visit(part: Value) -> Value:
        if is_wanted(part):
            return change(part)
        if type(part) is tuple:
            return tuple(map(visit, part))
        if not isinstance(part, Compound) or (type(part) is PolynomialSum and visit(part.variable) is part.variable):
            return part
        return map_parts(part, visit)

    return visit(value)


def _parsed(text: str) -> nodes.Node:
    (only,) = parse(Source(f" {text}"))
    return only.statement


class _Builder:
    """Each part is first made empty, and filled once all exist, so that parts can refer to each other in circles."""

    def __init__(self, session: Session, rows: Sequence[List]) -> None:
        self.session = session
        self.rows = {reference(number): row.items for number, row in enumerate(rows, start=1)}
        self.made: dict[Symbol, Any] = {}
        self.fillings: list[Callable[[], object]] = []
        # What reading a file changes beside the saved names.
        self.assumptions: dict[Value, Value] = {}
        self.declared: list[Symbol] = []
        self.guarded: list[Symbol] = []

    def build(self) -> None:
        for name in list(self.rows):
            self.part(name)
        for fill in self.fillings:
            fill()
        self.session.guarded.update(self.guarded)

    def part(self, name: Symbol) -> Any:
        if name not in self.made:
            # The row is removed, so that a part whose making needs the part itself fails and does not recurse.
            kind, *details = self.rows.pop(name)
            self.made[name] = _MAKERS[kind](self, *details)
        return self.made[name]

    def _meaning(self, reference: Value) -> Value:
        if type(reference) is not Function:
            if type(found := self.part(reference)) is tuple or found is None:
                raise TypeError(reference)
            return found
        operands = self.items(List(reference.arguments))
        return arithmetic.multiply_all(operands) if reference.head is PRODUCT else arithmetic.power(*operands)

    def items(self, held: List) -> tuple[Value, ...]:
        return tuple(replaced(item, _is_reference, self._meaning) for item in held.items)

    def value(self, held: List) -> Value:
        return sequence(self.items(held))

    def _store_later(self, cells: list[Value], index: int, held: Sequence[List]) -> None:
        if held:
            self.fillings.append(lambda: cells.__setitem__(index, self.value(held[0])))

    def _around(self, scope: Value) -> tuple[Frame, Scope]:
        found: tuple[Frame, Scope] = ([], Scope(None, {}, None)) if scope == 0 else self.part(scope)
        return found

    def scope(self, parent: Value, *variables: List, is_module: bool) -> tuple[Frame, Scope]:
        outer_frame, outer = self._around(parent)
        layout, bindings = Layout(outer.layout, is_module), {}
        frame: Frame = [outer_frame, (), None, symbol("unknown"), None, *[None] * len(variables)]
        for name, position, *held in (variable.items for variable in variables):
            slot = bindings[name] = layout.add(name, position or None)
            self._store_later(frame, slot.index, held)
        return frame, Scope(outer, bindings, layout)

    def local(self, scope: Value, name: str) -> Symbol:
        frame, names = self.part(scope)
        slot = names.find(name)
        return local_name(frame if slot.layout is names.layout else frame[PARENT], slot)

    def name(self, name: str, *held: List) -> Symbol:
        made = standalone_name(name, None)
        self._store_later(made.frame, made.slot, held)
        return made

    def top_level_local(self, name: str) -> Symbol:
        if (found := self.session.imports.top_level_local(name)) is None:
            self.declared.append(found := Symbol(name))
        return found

    def assumed(
        self, name: str, original: List, properties: List, positive: List, nonnegative: List, nonzero: List, *said: str
    ) -> Symbol:
        made = AssumedName(name, self.value(original))
        made.properties = set(properties.items)
        if type(name) is not str or not isinstance(made.original, Name) or not made.properties <= set(KINDS):
            raise ValueError(name)
        if said:
            if isinstance(present := self.session.resolve(made.original), AssumedName) and (summary(present),) == said:
                return present
            self.assumptions[made.original] = made

        def fill() -> None:
            made.inequalities = dict.fromkeys(self.items(positive), True) | dict.fromkeys(
                self.items(nonnegative), False
            )
            made.nonzero = list(self.items(nonzero))

        # How the other values multiply can depend on these.
        self.fillings.insert(0, fill)
        return made

    def assigned(self, name: List, *held: List) -> None:
        target = self.value(name)
        self.fillings.append(lambda: self.session.restore(target, self.value(held[0]) if held else None))

    def protected(self, name: List) -> None:
        self.guarded.append(self.value(name))

    def built(self, maker: str, arguments: List, contents: List) -> Value:
        made = constructions.construct_empty(self.session, maker, self.items(arguments))
        self.fillings.append(lambda: constructions.fill(made, self.items(contents)))
        return made

    def package(self, name: str) -> Module:
        if (package := self.session.imports.builtin_package(name)) is None:
            raise QlangError("%1 is not a module or a package", name)
        return package

    def member(self, package: str, name: str) -> Symbol:
        return self.package(package).export(name)

    def record(self, label: List, options: List, exports: List, ancestors: List, names: List) -> Module:
        made = Module(self.session, {name.name: name for name in self.items(names)}, exports.items, options.items)
        made.label = label.items[0] if label.items else None
        self.fillings.append(lambda: setattr(made, "ancestors", self.items(ancestors)))
        return made

    def module(self, label: List, options: List, exports: List, ancestors: List, members: List, scope: Value) -> Module:
        made = self.record(label, options, exports, ancestors, List([self.local(scope, n) for n in members.items]))
        frame, names = self.part(scope)
        made.frame, made.layout, frame[OWNER] = frame, names.layout, made
        made.static = frozenset(names.parent.bindings)
        return made

    def procedure(self, scope: Value, text: str, imported: List, declared: List, *entries: List) -> Procedure:
        frame, variables = self._around(scope)
        imports: dict[str, Binding] = {}
        own: dict[str, Binding] = {}
        slots: dict[str, Binding] = {}
        inner: Scope | None = variables
        while inner is not None:
            slots, inner = {**inner.bindings, **slots}, inner.parent
        whole = Scope(Scope(None, imports, None, imports=True), own, variables.layout)
        imports |= {row.items[0]: self._binding(whole, *row.items) for row in imported.items}
        own |= slots | {row.items[0]: self._binding(whole, *row.items) for row in declared.items}
        if not isinstance(definition := _parsed(text), nodes.Procedure):
            raise ValueError(text)
        made: Procedure = Compiler(self.session, whole).expression(definition)(frame)
        for key, entry in (row.items for row in entries):
            self.fillings.append(partial(self._remember, made, key, entry))
        return made

    def _remember(self, procedure: Procedure, key: List, entry: List) -> None:
        procedure.remember(self.items(key), self.value(entry))

    def _binding(self, scope: Scope, name: str, kind: str, *details: Value) -> Binding:
        kinds: dict[str, Callable[..., Binding]] = {
            "global": lambda: symbol(name),
            "member": self.member,
            "name": self.value,
            "value": lambda held: Constant(self.value(held)),
            "text": partial(self._rewritten, scope),
        }
        return kinds[kind](*details)

    def _rewritten(self, scope: Scope, text: str, *own: List) -> Rewritten:
        bindings = {row.items[0]: self._binding(scope, *row.items) for row in own}
        return Rewritten(_parsed(text), scope.extended(bindings, imports=True))

    def table(self, table: Value, *entries: List) -> Value:
        def fill() -> None:
            for key, entry in (row.items for row in entries):
                indexing.set_table_entry(table, self.items(key), self.value(entry))

        self.fillings.append(fill)
        return table

    def rtable(self, table: Value, shape: str = "", *datatype: List) -> Value:
        def fill() -> None:
            table.data[:] = [replaced(entry, _is_reference, self._meaning) for entry in table.data]
            table.shape = shape or table.shape
            if datatype:
                model = self.session.call_named("Vector", 0, Equation(symbol("datatype"), self.value(datatype[0])))
                table.datatype, table.convert = model.datatype, model.convert

        self.fillings.append(fill)
        return table

    def alias(self, table: List, source: List, offsets: List) -> None:
        self.fillings.append(partial(share_entries, self.value(table), self.value(source), list(offsets.items)))

    def overload(self, choices: List) -> Overloaded:
        return Overloaded(self.items(choices))

    def define(self, name: List, properties: List, special: List, rules: List) -> Defined:
        made = Defined(self.value(name))
        made.properties = set(properties.items)
        self.fillings.append(lambda: made.special.update({r.items[0]: self.value(r.items[1]) for r in special.items}))
        self.fillings.append(lambda: made.rules.extend(self.items(rules)))
        return made


_KINDS = (
    "local name assumed member package module record procedure table rtable overload define built "
    "assigned protected alias"
)
_MAKERS: dict[str, Callable[..., Any]] = {kind: getattr(_Builder, kind) for kind in _KINDS.split()} | {
    "global": lambda builder, name: symbol(name),
    "top-level local": _Builder.top_level_local,
    "module scope": partial(_Builder.scope, is_module=True),
    "procedure scope": partial(_Builder.scope, is_module=False),
}


@contextmanager
def _built(session: Session, rows: Sequence[List]) -> Iterator[_Builder]:
    # Compiling would repeat the warnings that the procedures gave when they were first defined.
    showed, session.shows_warnings = session.shows_warnings, False
    try:
        builder = _Builder(session, rows)
        builder.build()
        yield builder
    except (AttributeError, LookupError, TypeError, ValueError, ParseError):
        raise QlangError("these are not parts as save writes them", hint=_DAMAGED) from None
    except QlangError as error:
        error.hint = error.hint or _DAMAGED
        raise
    finally:
        session.shows_warnings = showed


def restored_value(session: Session, held: List, rows: Sequence[List]) -> Value:
    """No name is assigned, declared or assumed."""
    with _built(session, rows) as builder:
        return builder.value(held)


def restore_names(session: Session, assignments: Sequence[List], rows: Sequence[List]) -> None:
    """An assignment is the spelling of a global name, or a reference to another, and the value."""
    with _built(session, rows) as builder:
        values = builder.assumptions | {
            symbol(name) if type(name) is str else builder.part(name): builder.value(held)
            for name, held in (row.items for row in assignments)
        }
    assign_together(session, tuple(values), tuple(values.values()))
    for name in builder.declared:
        session.imports.bind(name.name, name)
