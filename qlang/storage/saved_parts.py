"""Values that refer to one another, taken apart into numbered parts. `restored_parts.py` describes the parts."""

from __future__ import annotations

import copy
from collections.abc import Callable
from dataclasses import dataclass, field

from qlang.runtime.modules import Module
from qlang.runtime.objects.constructions import Construction, changed_exports, construction_of
from qlang.runtime.objects.overloaded import Overloaded
from qlang.runtime.objects.shared_entries import SharedEntries
from qlang.runtime.procedures import Procedure
from qlang.runtime.scopes import LOCAL_NAMES, OWNER, PARENT, Binding, Constant, Layout, Rewritten, Scope, Slot
from qlang.runtime.session import Session
from qlang.storage.restored_parts import POWER, PRODUCT, REFERENCE, reference, replaced, summary
from qlang.symbolic.functions.defined import Defined
from qlang.syntax import nodes
from qlang.syntax.rewrite import all_nodes, rewrite
from qlang.syntax.unparse import unparse
from qlang.terms import monomials
from qlang.terms.arithmetic.assumptions import AssumedName, assumed_names
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import List
from qlang.terms.ordering import ordered_factors
from qlang.terms.values import (
    REAL,
    Frame,
    Function,
    Indexed,
    LocalName,
    Ordered,
    Power,
    Product,
    Symbol,
    UnitName,
    Value,
    items_of,
    symbol,
)

_PARTS = (Module, Procedure, Table, RTable, Overloaded, Defined)


class UnsavableError(Exception):
    """A value cannot be written. The message completes "cannot save x: ..."."""


def _is_present(session: Session, name: AssumedName) -> bool:
    """Whether a global name, perhaps with indices, has this one as its value."""
    spelt = name.original if type(name.original) is Indexed else symbol(name.name)
    return session.resolve(spelt) is name and all(
        _is_present(session, part) if isinstance(part, AssumedName) else part is symbol(part.name)
        for part in spelt.names
    )


def restatable_names(session: Session, name: AssumedName) -> list[AssumedName]:
    """The name and those its assumptions mention, if `assume` on global names can restate them all, or []."""
    found = [name]
    for one in found:
        facts = (*one.inequalities, *one.nonzero)
        others = [other for fact in facts for other in fact.names if not isinstance(other, AssumedName)]
        if not _is_present(session, one) or any(other is not symbol(other.name) for other in others):
            return []
        found += [related for related in assumed_names(facts) if related not in found]
    return found


def _spellings(root: nodes.Node) -> list[str]:
    return [node.name for node in all_nodes(root) if isinstance(node, nodes.Name)]


def _early_names(root: nodes.Node) -> set[str]:
    """The names of packages and prototypes, which are looked up when the code is compiled."""
    items: list[nodes.Node] = []
    for node in all_nodes(root):
        if isinstance(node, nodes.Use | nodes.Definition):
            imported = node.bindings if isinstance(node, nodes.Use) else node.uses
            items += [item for item in imported if not isinstance(item, nodes.Binary)]
        if isinstance(node, nodes.Module):
            items += [item for option in node.options if isinstance(option, nodes.Call) for item in option.arguments]
    return {name for item in items for name in _spellings(item)}


def _has_hidden_names(binding: Rewritten, scope: Scope) -> bool:
    return any(binding.scope.find(name) is not scope.find(name) for name in _spellings(binding.node))


def _row(*items: Value) -> List:
    return List([List(item) if type(item) is list else item for item in items])


@dataclass
class _Variables:
    """A frame. Of a procedure's variables, only those that something can still reach are kept."""

    frame: Frame
    layout: Layout
    parent: Value = 0
    kept: dict[Slot, list[Value]] = field(default_factory=dict)

    def row(self) -> List:
        slots = [_row(slot.name, slot.position or 0, *held) for slot, held in self.kept.items()]
        return _row("module scope" if self.layout.is_module else "procedure scope", self.parent, *slots)


class Parts:
    """Collects the parts of values. `add` each value, and then `rows` describes all that they reach."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._rows: list[List | _Variables] = []
        self._numbers: dict[int, int] = {}
        self._waiting: list[Callable[[], None]] = []
        self._members = {
            member: (label, name)
            for label, package in session.imports.builtin_packages.items()
            for name, member in package.members.items()
        }

    def add(self, value: Value) -> List:
        """The items of the value, with a reference in place of each part. All that it reaches becomes parts too."""
        held = self._held(value)
        while self._waiting:
            self._waiting.pop()()
        return held

    def target(self, name: Symbol) -> Value:
        """What stands for a name that the file assigns."""
        return self.add(name).items[0] if self._is_top_level_local(name) else name.name

    def rows(self) -> list[List]:
        return [row.row() if isinstance(row, _Variables) else row for row in self._rows]

    def _held(self, value: Value) -> List:
        return List(items_of(self._replaced(value)))

    def _replaced(self, value: Value) -> Value:
        return replaced(value, lambda part: self._is_part(part) or self._is_ordered(part), self._stand_in)

    def _optional(self, value: Value | None) -> list[Value]:
        return [] if value is None else [self._held(value)]

    def _is_part(self, value: Value) -> bool:
        if isinstance(value, AssumedName):
            return not restatable_names(self.session, value)
        if isinstance(value, Symbol):
            return not isinstance(value, UnitName) and (
                value is not symbol(value.name) or value.name.startswith(REFERENCE)
            )
        return isinstance(value, _PARTS) or construction_of(value) is not None

    def _is_ordered(self, value: Value) -> bool:
        """Whether references in place of its assumed names could change how it multiplies."""
        is_product = isinstance(value, Product | Ordered | Power) and value.visible_field != REAL
        return is_product and any(map(self._is_part, assumed_names(value)))

    def _stand_in(self, value: Value) -> Value:
        if type(value) is Power:
            return Function(POWER, self._replaced((value.base, value.exponent)))
        if type(value) is Ordered:
            return Function(PRODUCT, self._replaced(tuple(value.factors)))
        if type(value) is Product:
            factors = [monomials.factor(*item) for item in ordered_factors(value)]
            return Function(PRODUCT, self._replaced((value.coefficient, *factors)))
        return self._reference(value)

    def _note(self, kind: str, *details: Value) -> None:
        self._waiting.append(lambda: self._rows.append(_row(kind, *details)))

    def _note_protection(self, name: Symbol) -> None:
        if name in self.session.guarded:
            self._note("protected", self._held(name))

    def _reference(self, value: Value) -> Symbol:
        if id(value) not in self._numbers:
            self._rows.append(List([]))
            number = self._numbers[id(value)] = len(self._rows)
            self._waiting.append(lambda: self._rows.__setitem__(number - 1, self._described(value)))
        return reference(self._numbers[id(value)])

    def _scope(self, frame: Frame, layout: Layout | None) -> Value:
        if layout is None:
            return 0
        if id(frame) not in self._numbers:
            self._rows.append(variables := _Variables(frame, layout))
            self._numbers[id(frame)] = len(self._rows)
            variables.parent = self._scope(frame[PARENT], layout.parent)
            if layout.is_module:
                for slot in frame[LOCAL_NAMES] or ():
                    self._keep(frame, slot)
                if frame[OWNER] is not None:
                    self._reference(frame[OWNER])
        return reference(self._numbers[id(frame)])

    def _keep(self, frame: Frame, slot: Slot) -> None:
        variables = self._rows[self._numbers[id(frame)] - 1]
        assert isinstance(variables, _Variables)
        if slot not in variables.kept:
            variables.kept[slot] = self._optional(frame[slot.index])
            if slot in (frame[LOCAL_NAMES] or ()):
                self._note_protection(frame[LOCAL_NAMES][slot])

    def _described(self, value: Value) -> List:
        if (construction := construction_of(value)) is not None:
            return self._built(value, construction)
        if isinstance(value, AssumedName):
            return self._assumed(value)
        if isinstance(value, Symbol):
            return self._name(value)
        if isinstance(value, Module):
            return self._module(value)
        if isinstance(value, Procedure):
            return self._procedure(value)
        if isinstance(value, Table):
            entries = [_row(self._held(key), self._held(entry)) for key, entry in value.entries.items()]
            return _row("table", Table(None, value.indexing, value.bounds), *entries)
        if isinstance(value, RTable):
            return self._rtable(value)
        if isinstance(value, Overloaded):
            return _row("overload", self._held(tuple(value.choices)))
        special = [_row(word, self._held(item)) for word, item in value.special.items()]
        return _row("define", self._held(value.name), sorted(value.properties), special, self._held(tuple(value.rules)))

    def _built(self, value: Value, construction: Construction) -> List:
        for member in changed_exports(self.session, value):
            self._note("assigned", self._held(member), *self._optional(self.session.lookup(member)))
            self._note_protection(member)
        return _row("built", construction.maker, self._held(construction.arguments), self._held(construction.held()))

    def _rtable(self, table: RTable) -> List:
        twin = copy.copy(table)
        twin.data = list(map(self._replaced, table.data))
        if isinstance(shared := table.data, SharedEntries):
            self._note("alias", self._held(table), self._held(shared.original), shared.places)
        datatype = self._optional(table.datatype)
        if twin.data == list(table.data) and all(held.items == (table.datatype,) for held in datatype):
            return _row("rtable", twin)
        # References would not pass the checks of the shape and the datatype.
        twin.shape = twin.datatype = None
        return _row("rtable", twin, *([table.shape or "", *datatype] if table.shape or datatype else []))

    def _assumed(self, name: AssumedName) -> List:
        if (value := self.session.lookup(name)) is not None:
            self._note("assigned", self._held(name), self._held(value))
        signed = [tuple(gap for gap, strict in name.inequalities.items() if strict is kind) for kind in (True, False)]
        facts = [self._held(terms) for terms in (*signed, tuple(name.nonzero))]
        is_top_level = isinstance(name.original, Symbol) and self._is_top_level_local(name.original)
        is_present = self.session.resolve(name.original) is name if is_top_level else _is_present(self.session, name)
        said = [summary(name)] if is_present else []
        return _row("assumed", name.name, self._held(name.original), sorted(name.properties), *facts, *said)

    def _is_top_level_local(self, name: Symbol) -> bool:
        return self.session.imports.top_level_local(name.name) is name

    def _name(self, name: Symbol) -> List:
        if name is symbol(name.name):
            return _row("global", name.name)
        if self._is_top_level_local(name):
            return _row("top-level local", name.name)
        if name in self._members:
            return _row("member", *self._members[name])
        if not isinstance(name, LocalName) or name.slot == 0:
            self._note_protection(name)
            return _row("name", name.name, *self._optional(self.session.lookup(name)))
        slot = next(slot for slot, found in name.frame[LOCAL_NAMES].items() if found is name)
        scope = self._scope(name.frame, slot.layout)
        self._keep(name.frame, slot)
        return _row("local", scope, name.name)

    def _module(self, module: Module) -> List:
        if self.session.imports.is_builtin(module):
            return _row("package", module.label)
        facts = [*filter(None, [module.label])], sorted(module.options), list(module.exports)
        if module.frame is None or module.layout is None:
            members = [self._reference(member) for member in module.members.values()]
            return _row("record", *facts, self._held(module.ancestors), members)
        scope = self._scope(module.frame, module.layout)
        return _row("module", *facts, self._held(module.ancestors), list(module.members), scope)

    def _procedure(self, procedure: Procedure) -> List:
        outer, definition = procedure.template.scope, procedure.template.definition
        scope = self._scope(procedure.environment, outer.layout)
        imported: dict[str, Binding] = {}
        declared: dict[str, Binding] = {}
        names = [*_spellings(definition), *outer.imported_operators()]
        for name in names:
            if (binding := outer.find(name, imports_only=True)) is not None:
                imported[name] = binding
            if isinstance(binding := outer.find(name), Slot):
                self._keep(procedure.frame_holding(binding), binding)
            elif binding is not None and outer.declares(name):
                declared[name] = binding
            if isinstance(binding, Rewritten):
                names += [] if _has_hidden_names(binding, outer) else _spellings(binding.node)
        for name in sorted(_early_names(definition)):
            if isinstance(binding := outer.resolve(name), Symbol):
                if isinstance(found := self.session.resolve(binding), Module):
                    (declared if name in declared else imported)[name] = Constant(found)

        def named(node: nodes.Node) -> nodes.Node | None:
            if not isinstance(node, nodes.Embedded):
                return None
            imported[name := f"{REFERENCE}value {len(imported)}"] = Constant(node.value)
            return nodes.Name(node.span, name)

        text = unparse(rewrite(definition, named), False)
        bindings = [[self._binding(procedure, *item) for item in group.items()] for group in (imported, declared)]
        entries = [_row(self._held(key), self._held(entry)) for key, entry in (procedure.remembered or {}).items()]
        return _row("procedure", scope, text, *bindings, *entries)

    def _binding(self, procedure: Procedure, name: str, binding: Binding, is_inner: bool = False) -> List:
        if isinstance(binding, Rewritten):
            # Where the procedure's scope gives its names other meanings, the text brings its own.
            is_apart = is_inner or _has_hidden_names(binding, procedure.template.scope)
            spellings = dict.fromkeys(_spellings(binding.node) if is_apart else ())
            own = [self._binding(procedure, inner, binding.scope.resolve(inner), True) for inner in spellings]
            return _row(name, "text", unparse(binding.node, False), *own)
        if isinstance(binding, Slot):
            if (meaning := procedure.meaning(binding)) is None:
                raise UnsavableError(f"it holds a procedure that uses the missing argument {name}")
            binding = meaning if binding.position is None else Constant(meaning)
        if isinstance(binding, Constant):
            return _row(name, "value", self._held(binding.value))
        if binding in self._members:
            return _row(name, "member", *self._members[binding])
        return _row(name, "global") if binding is symbol(name) else _row(name, "name", self._held(binding))
