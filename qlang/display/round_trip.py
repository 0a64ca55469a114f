"""Values in Maple's notation with all their state, as lprint writes them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from qlang.display.linear import Printer
from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.runtime.objects.constructions import Construction, changed_exports, construction_of
from qlang.runtime.packages import MissingCommand
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command, is_registered, split_name
from qlang.runtime.scopes import OWNER, PARENT, Binding, Rewritten, Slot
from qlang.runtime.session import Session
from qlang.syntax import nodes, ranks
from qlang.syntax.rewrite import all_nodes, rewrite
from qlang.syntax.spelling import quote_name
from qlang.syntax.unparse import unparse
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.containers import RTable, Table
from qlang.terms.printing import Piece
from qlang.terms.values import Indexed, LocalName, Symbol, Unit, UnitName, Value, symbol


def storage_options(table: RTable, text: Callable[[Value], str], quote: str = "") -> str:
    """The further arguments, beyond the datatype, that build an rtable like this one."""
    shape = f"triangular[{table.shape}]" if table.shape in ("upper", "lower") else table.shape
    entry = f"[{text(table.data[0] if table.data else 0)}]" if shape in ("scalar", "constant") else ""
    options = [("shape", shape, entry), ("readonly", "true" * table.readonly, "")]
    options.append(("order", "C_order" * table.is_row_major, ""))
    return "".join(f", {quote}{name}{quote} = {quote}{word}{quote}{index}" for name, word, index in options if word)


def bytes_text(text: str) -> str | None:
    """What builds a string whose bytes are not UTF-8. No literal does."""
    if text.isascii() or not any("\udc80" <= letter <= "\udcff" for letter in text):
        return None
    return f"convert({list(text.encode(errors='surrogateescape'))}, 'bytes')"


class StateLostError(Exception):
    """The text would lose part of a value's state, and not only the identity of a local name."""


class RoundTripPrinter(Printer):
    """Writes text that should read back as the same value, and lists in `losses` why it may not.

    With `must_keep_state`, a loss of state raises StateLostError instead.
    """

    def __init__(self, session: Session, must_keep_state: bool = False) -> None:
        super().__init__(session, exact=True)
        self.source = session
        self.losses: dict[str, None] = {}
        self._must_keep_state = must_keep_state
        self._is_in_state = False
        # What each spelling means where the text now stands. None is a variable of a procedure being written.
        self._declared: Mapping[str, Symbol | None] = {}
        self._written: set[Value] = set()

    def _lose(self, reason: str) -> None:
        if self._must_keep_state:
            raise StateLostError(reason)
        self.losses[reason] = None

    def _lose_name(self, reason: str) -> None:
        """Notes that a name loses its identity. Inside a module or a closure that is a loss of state."""
        if self._is_in_state:
            self._lose(reason)
        self.losses[reason] = None

    @contextmanager
    def _declaring(self, names: Mapping[str, Symbol | None], is_state: bool = True) -> Iterator[None]:
        before = self._declared, self._is_in_state
        self._declared, self._is_in_state = {**self._declared, **names}, self._is_in_state or is_state
        try:
            yield
        finally:
            self._declared, self._is_in_state = before

    def piece(self, value: Value) -> Piece:
        if type(value) is str and (text := bytes_text(value)):
            return text, ranks.ATOM
        return super().piece(value)

    def _is_declared(self, spelling: str) -> bool:
        return spelling in self._declared or self.source.imports.top_level_local(spelling) is not None

    def _is_visible(self, name: Symbol) -> bool:
        return self._declared.get(name.name, self.source.bindings.get(name.name)) is name

    def _unit(self, unit: Unit) -> Piece:
        return (f"1{unit.name.lower()}", ranks.PRODUCT) if self._is_declared(unit.name) else super()._unit(unit)

    def _name(self, name: Symbol) -> str:
        text = quote_name(name.name)
        if self._is_visible(name):
            return text
        if isinstance(name, AssumedName):
            spelt = name.original
            if type(spelt) is not Indexed and spelt is not self.source.imports.top_level_local(name.name):
                spelt = symbol(name.name)
            if self.source.resolve(spelt) is not name:
                self._lose_name(f"the assumptions on {text} are local or have changed")
                return self.text(spelt) if type(spelt) is Indexed else text
            return self.text(spelt)
        if name is symbol(name.name):
            return f":-{text}" if self._is_declared(name.name) else super()._name(name)
        for label, package in self.source.imports.builtin_packages.items():
            if package.members.get(name.name) is name:
                return f"{label}:-{text}"
        owner = name.frame[OWNER] if isinstance(name, LocalName) and name.slot else None
        if isinstance(owner, Module) and name.name in owner.exports and (label := owner.label or ""):
            if self.source.lookup(symbol(label)) is owner:
                return f"{self._name(symbol(label))}:-{text}"
        (self._lose if construction_of(name) else self._lose_name)(f"{text} is a local name")
        return text

    def _guarded(self, value: Value) -> Piece:
        if id(value) in self._open:
            self._lose("it contains itself")
        elif isinstance(value, Table | RTable | Module) and self._is_in_state:
            self._note_written(value, "several variables share one table, Matrix or module")
        return super()._guarded(value)

    def _object(self, value: Value) -> Piece:
        if getattr(value, "is_arrow", False):
            if value.remembered:
                self._lose("a remember table is left out")
            with self._declaring({name.name: name for name in value.parameters}, is_state=False):
                return super()._object(value)
        if (construction := construction_of(value)) is not None:
            return self._built(value, construction)
        if isinstance(value, Command) and not is_registered(value):
            self._lose(f"{value.name} stands for a procedure that has no text")
        elif isinstance(value, Applicable) and isinstance(name := getattr(value, "name", None), Symbol):
            if self._is_in_state or self.source.lookup(name) is not value:
                self._lose("the rules of an operator made by define are left out")
        return super()._object(value)

    def _built(self, value: Value, construction: Construction) -> Piece:
        """The call of the command that makes the value, if there is one."""
        if (arguments := construction.command_arguments()) is None or changed_exports(self.source, value):
            self._lose("the state of a built-in object or procedure is left out")
            return super()._object(value)
        if construction.contents is not None and not self._is_in_state:
            self._note_written(value, "one object occurs several times")
        package, name = split_name(construction.maker)
        head = construction.maker if package else self._name(symbol(name))
        return f"{head}({', '.join(map(self._assigned, arguments))})", ranks.ATOM

    def _note_written(self, value: Value, reason: str) -> None:
        if value in self._written:
            self._lose(reason)
        self._written.add(value)

    def _rtable(self, table: RTable) -> str:
        if self._is_in_state and type(table.data) is not list:
            self._lose("an alias no longer shares its entries")
        return f"{super()._rtable(table)[:-1]}{storage_options(table, self.text)})"

    def _assigned(self, value: Value) -> str:
        """The right side of an assignment. A command needs `eval`, or only its name would be assigned."""
        is_named = isinstance(value, Command | MissingCommand) and construction_of(value) is None
        return f"eval({self.text(value)})" if is_named else self.text(value)

    def _procedure(self, procedure: Procedure) -> Piece:
        bindings = procedure.template.layout.free_names.values()
        cells = [procedure.meaning(b) for b in bindings if isinstance(b, Slot) and b.position is None]
        captured = {cell.name: cell for cell in cells if isinstance(cell, Symbol) and not self._is_visible(cell)}
        if not captured and not procedure.remembered:
            return self._bare_procedure(procedure)
        own = next((name for name, cell in captured.items() if self.source.lookup(cell) is procedure), "_procedure")
        declared: dict[str, Symbol | None] = {own: None, **captured}
        with self._declaring(declared):
            steps = [f"local {', '.join(map(quote_name, declared))}"]
            for name, cell in captured.items():
                self._note_written(cell, f"several procedures share the local variable {name}")
                if name != own and (value := self.source.lookup(cell)) is not None:
                    steps.append(f"{quote_name(name)} := {self._assigned(value)}")
            steps.append(f"{(own := quote_name(own))} := {self._bare_procedure(procedure)[0]}")
            for key, entry in (procedure.remembered or {}).items():
                steps.append(f"{own}({self.listed(key)}) := {self._assigned(entry)}")
        return f"proc() {'; '.join(steps)}; eval({own}, 1) end proc()", ranks.ATOM

    def _bare_procedure(self, procedure: Procedure) -> Piece:
        template, found = procedure.template, list(all_nodes(procedure.template.definition))
        variables = [slot.name for slot in template.layout.slots]
        variables += [node.name for node in found if isinstance(node, nodes.Variable)]
        if any(isinstance(node, nodes.Name) and node.name == "thismodule" for node in found):
            if not any(isinstance(node, nodes.Module) for node in found) and not self._is_in_open_module(procedure):
                self._lose("the module that `thismodule` means is left out")

        def filled_in(node: nodes.Node) -> nodes.Node | None:
            if (value := procedure.value_written_for(node)) is not None:
                with self._declaring(dict.fromkeys(variables)):
                    return nodes.Embedded(node.span, value, self.text(value))
            if isinstance(binding := template.layout.free_names.get(node), Slot) and binding.position is not None:
                self._lose("it uses a missing argument of an outer procedure")
            text = self._free_name(procedure, node.name, binding) if isinstance(node, nodes.Name) else None
            return None if text is None else nodes.Embedded(node.span, None, text)

        text = unparse(rewrite(template.definition, filled_in), False)
        for operator in template.scope.imported_operators():
            is_current = template.scope.find(operator, imports_only=True) is self.source.bindings.get(operator)
            if operator in text and not is_current:
                self._lose(f"the package that rebinds {operator} is left out")
        return text, ranks.ITEM if template.definition.arrow else ranks.ATOM

    def _is_in_open_module(self, procedure: Procedure) -> bool:
        frame, layout = procedure.environment, procedure.template.scope.layout
        while layout is not None and not layout.is_module:
            frame, layout = frame[PARENT], layout.parent
        return layout is None or id(frame[OWNER]) in self._open

    def _free_name(self, procedure: Procedure, name: str, binding: Binding | None) -> str | None:
        """What must stand for a name that a scope around the procedure declares or imports."""
        scope = procedure.template.scope
        if binding is None or isinstance(binding, Slot) or binding is not (scope.find(name) or symbol(name)):
            return None
        if isinstance(binding, Rewritten):
            self._lose(f"the `use` around it that gives {name} its meaning is left out")
        elif binding is symbol(name):
            is_hidden = scope.declares(name) or name in self._declared or name in self.source.bindings
            return f":-{quote_name(name)}" if is_hidden else None
        elif isinstance(binding, LocalName | UnitName):
            return self._name(binding)
        return None

    def _module(self, module: Module) -> Piece:
        if self.source.imports.is_builtin(module):
            return str(module.label), ranks.ATOM
        if not self.source.guarded.isdisjoint(module.members.values()):
            self._lose("the protection of a member is left out")
        if "record" in module.options:
            return super()._module(module)
        if module.frame is None or module.ancestors:
            self._lose("an object's state and its prototype are left out")
            return super()._module(module)
        groups = {
            "local": [name for name in module.members if name not in module.exports],
            "export": list(module.exports),
        }
        steps = [f"option {', '.join(map(quote_name, sorted(module.options)))}"] if module.options else []
        steps += [f"{keyword} {self._variables(module, names)}" for keyword, names in groups.items() if names]
        with self._declaring(module.members):
            for name, member in module.members.items():
                if (value := self.source.lookup(member)) is not None:
                    steps.append(f"{quote_name(name)} := {self._assigned(value)}")
        return f"module() {''.join(f'{step}; ' for step in steps)}end module", ranks.ATOM

    @staticmethod
    def _variables(module: Module, names: Sequence[str]) -> str:
        return ", ".join(quote_name(name) + "::static" * (name in module.static) for name in names)
