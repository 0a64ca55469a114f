"""Values as text that evaluates to them again, whatever names have values and whether or not the units are bound."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import Any

from flint import fmpq_poly

from qlang.compiler.quotes import SAVED_HEADING
from qlang.display.linear import Printer
from qlang.display.plots.values import Plot
from qlang.display.round_trip import bytes_text, storage_options
from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.runtime.objects.dates import Date
from qlang.runtime.objects.shared_entries import SharedEntries
from qlang.runtime.packages import MissingCommand
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Command, is_registered
from qlang.runtime.scopes import Binding, global_binding
from qlang.runtime.session import DIGITS, Session
from qlang.storage.saved_parts import Parts, UnsavableError, restatable_names
from qlang.support.errors import QlangError
from qlang.symbolic.functions.operators import Operator
from qlang.symbolic.simplify.properties import stated_facts
from qlang.syntax import nodes, ranks
from qlang.syntax.rewrite import all_nodes, rewrite
from qlang.syntax.source import ParseError, Source
from qlang.syntax.spelling import quote_name
from qlang.syntax.unparse import unparse
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import Equation, List, Set, Typed
from qlang.terms.printing import Piece
from qlang.terms.traversal import operands
from qlang.terms.values import (
    LITERALS,
    NULL,
    UNIT_NAMES,
    Compound,
    Float,
    Function,
    Indexed,
    LocalName,
    Name,
    PolynomialSum,
    Product,
    Sum,
    Symbol,
    Unit,
    UnitName,
    Value,
    names_of,
    symbol,
)

_PACKED_DEGREE = 100


def is_literal(value: Value) -> bool:
    """Whether quotes can hold the value: nothing in it has to be built by a call."""
    if type(value) is Float:
        return value.value.is_finite()
    if type(value) in (Series, Plot, Date) or (type(value) is str and bytes_text(value)):
        return False
    if type(value) is PolynomialSum:
        return is_literal(value.variable)
    if type(value) is tuple or isinstance(value, Compound):
        return all(map(is_literal, value.children() if isinstance(value, Compound) else value))
    is_own_name = isinstance(value, LocalName | AssumedName)
    return type(value) in LITERALS or (isinstance(value, Symbol | Unit) and not is_own_name)


def _is_packed(value: Value) -> bool:
    """Whether the value is a long polynomial, or a list that holds one."""
    if type(value) is List:
        return any(map(_is_packed, value.items))
    if type(value) is not PolynomialSum or not isinstance(value.variable, Name):
        return False
    return value.polynomial.degree() >= _PACKED_DEGREE


def _coefficients_text(part: fmpq_poly) -> str:
    """What UnpackPolynomial takes. It is read far faster than the terms of a long polynomial."""
    numerators = " ".join(map(str, part.numer().coeffs()))
    return numerators if part.denom() == 1 else f"{numerators} / {part.denom()}"


def _unapplied(operator: Operator) -> tuple[Value, ...]:
    """The arguments from which unapply makes the operator, with global names as its parameters."""
    taken = names_of((operator.body, *operator.parameters))
    renamed: dict[Value, Value] = {p: symbol(p.name) for p in operator.parameters if symbol(p.name) not in taken}
    names = [renamed.get(parameter, parameter) for parameter in operator.parameters]
    declared = [Typed(name, operator.types[n]) if n in operator.types else name for n, name in enumerate(names)]
    return substitute(operator.body, renamed), List(declared)


class _Writer(Printer):
    def __init__(self, session: Session) -> None:
        super().__init__(None, exact=True)
        self.source = session
        self.quotes = True
        self.most_digits = 1
        self.assumed: list[AssumedName] = []
        self.containers: set[Value] = set()

    def piece(self, value: Value) -> Piece:
        if type(value) is Unit:
            return f"1{value.name.lower()}", ranks.PRODUCT
        if type(value) is str and (text := bytes_text(value)):
            return text, ranks.ATOM
        if self.quotes and _is_packed(value):
            if type(value) is List:
                return super().piece(value)
            parts = ", ".join(f'"{_coefficients_text(part)}"' for part in value.polynomial.parts)
            return f":-UnpackPolynomial({self.text(value.variable)}, {parts})", ranks.ATOM
        # The name of a command that builds the value must not be quoted.
        if type(value) is Date:
            return f"Date({self.listed(value.children())})", ranks.ATOM
        if self.quotes and type(value) is not tuple and names_of(value) and is_literal(value):
            return f"'{self._unquoted(value)}'", ranks.ATOM
        return super().piece(value)

    def _held(self, call: Function) -> Piece | None:
        """Written as a call, since the quotes of a saved file do not keep the order of a product."""
        return None

    def _unquoted(self, value: Value) -> str:
        before, self.quotes = self.quotes, False
        try:
            return self.text(value)
        finally:
            self.quotes = before

    def _number(self, value: Value) -> Piece:
        if type(value) is Float:
            self.most_digits = max(self.most_digits, len(value.value.as_tuple().digits))
        return super()._number(value)

    def _name(self, name: Symbol) -> str:
        if isinstance(name, UnitName):
            return f"Quaternions:-{name.name}"
        if isinstance(name, AssumedName):
            self._note_assumed(name)
            if type(name.original) is Indexed:
                return f"{self._unquoted(name.original.base)}[{self.listed(name.original.indices)}]"
        elif name is not symbol(name.name):
            raise UnsavableError(f"it holds a local name {name.name}")
        is_bound = name.name in UNIT_NAMES or name.name in self.source.bindings
        return f"(:-{quote_name(name.name)})" if is_bound else quote_name(name.name)

    def _note_assumed(self, name: AssumedName) -> None:
        """The file assumes the same of the global name, which then evaluates to this one."""
        if name not in self.assumed:
            if not (related := restatable_names(self.source, name)):
                raise UnsavableError(f"it holds a name {name.name} whose assumptions are local or since changed")
            self.assumed += [other for other in related if other not in self.assumed]

    def _guarded(self, value: Value) -> Piece:
        if id(value) in self._open:
            raise UnsavableError("it contains itself")
        if isinstance(value, Module) and "record" not in value.options:
            raise UnsavableError("it holds a module inside a value that cannot be taken apart")
        if isinstance(value, Module) and not self.source.guarded.isdisjoint(value.members.values()):
            raise UnsavableError("it holds a protected member")
        if isinstance(value, Table | RTable | Module | Procedure | Operator):
            if value in self.containers or (isinstance(value, Module) and value.ancestors):
                raise UnsavableError("it holds a shared container")
            self.containers.add(value)
        if isinstance(value, Operator) and not value.remembered:
            return f"unapply({self.listed(_unapplied(value))})", ranks.ATOM
        if isinstance(value, MissingCommand) or (isinstance(value, Command) and is_registered(value)):
            return f"eval({super()._guarded(value)[0]})", ranks.ATOM
        if isinstance(value, Applicable) and not isinstance(value, Procedure):
            raise UnsavableError("it holds a built-in procedure that cannot be built again")
        return super()._guarded(value)

    def _rtable(self, table: RTable) -> str:
        if isinstance(table.data, SharedEntries):
            raise UnsavableError("it holds an alias")
        options = storage_options(table, self.text, quote="'")
        return f"{super()._rtable(table)[:-1]}{options})"

    def _procedure(self, procedure: Procedure) -> Piece:
        """Only one that needs nothing but global names and qlang's packages."""
        template, found = procedure.template, list(all_nodes(procedure.template.definition))
        is_special = any(
            isinstance(n, nodes.Use | nodes.Embedded | nodes.Module) or getattr(n, "uses", ()) for n in found
        )
        if is_special or procedure.remembered or template.scope.layout or template.scope.imported_operators():
            raise UnsavableError("it holds a procedure with a state inside a value that cannot be taken apart")

        def respelled(node: nodes.Node) -> nodes.Node | None:
            if (binding := template.layout.free_names.get(node)) is None or not isinstance(node, nodes.Name):
                return None
            text = self._free_name(node.name, binding)
            return None if text == quote_name(node.name) else nodes.Embedded(node.span, None, text)

        text = unparse(rewrite(template.definition, respelled), False)
        return text, ranks.ITEM if template.definition.arrow else ranks.ATOM

    def _free_name(self, name: str, binding: Binding) -> str:
        if binding is global_binding(name):
            return self._name(binding).strip("()") if isinstance(binding, Symbol) else name
        for label, package in self.source.imports.builtin_packages.items():
            if package.members.get(name) is binding:
                return f"{label}:-{quote_name(name)}"
        raise UnsavableError(f"it holds a procedure in which {name} has a meaning that cannot be written")


def content(session: Session, value: Value) -> Any:
    """A key that is equal for two values with the same contents. The bodies of procedures are left out."""
    if is_literal(value) or type(value) is Float:
        return value
    if isinstance(value, RTable):
        layout = type(value), value.bounds, getattr(value, "is_row", False), value.datatype, value.shape, value.readonly
        return layout, content(session, tuple(value.data))
    if isinstance(value, Table):
        entries = frozenset(content(session, Equation(*entry)) for entry in value.entries.items())
        return value.indexing, value.bounds, entries
    if isinstance(value, Module):
        fields = {name: session.lookup(member) for name, member in value.exported_names().items()}
        return tuple((name, None if field is None else content(session, field)) for name, field in fields.items())
    if isinstance(value, Procedure):
        return Procedure
    if isinstance(value, Operator):
        return Operator, content(session, _unapplied(value))
    if isinstance(value, Plot):
        return Plot, value.dimension, operands(value)
    if isinstance(value, Series):
        return Series, content(session, (value.variable, value.point, *operands(value)))
    if isinstance(value, Set | Sum | Product):
        return type(value), frozenset(content(session, part) for part in operands(value))
    if isinstance(value, Compound) or type(value) is tuple:
        parts = value.children() if isinstance(value, Compound) else value
        return type(value), getattr(value, "operator", ""), tuple(content(session, part) for part in parts)
    return value


def _reads_back(session: Session, text: str, value: Value) -> bool:
    """Whether the text evaluates to the value. It is tried with Digits = 1, since the reader may have any setting."""
    before = session.dittos[:], session.shows_warnings, session.lookup(DIGITS)
    session.shows_warnings = False
    session.assign(DIGITS, 1)
    try:
        found = session.host.run_source(Source(f"{SAVED_HEADING}\n({text})"), shows=False)
    except (QlangError, ParseError):
        return False
    finally:
        session.dittos[:], session.shows_warnings = before[:2]
        session.assign(DIGITS, before[2])
    return bool(content(session, found) == content(session, value))


def _value_text(writer: _Writer, value: Value) -> str:
    text = "NULL" if value == NULL else writer.text(value)
    for attempt in (text, f"proc() Digits := {writer.most_digits}; {text} end proc()"):
        if _reads_back(writer.source, attempt, value):
            return attempt
    raise UnsavableError("its value would not be read back the same")


def _plain_target(session: Session, name: Symbol) -> str:
    if name is symbol(name.name):
        is_hidden = name.name in UNIT_NAMES or session.imports.top_level_local(name.name) is not None
        return ":-" * is_hidden + quote_name(name.name)
    plain = global_binding(name.name)
    if name.name in UNIT_NAMES or not isinstance(plain, Symbol) or not session.is_plain_global(plain):
        raise UnsavableError("it can be assigned only after it is declared local")
    return quote_name(name.name)


def _plain_lines(writer: _Writer, values: Mapping[Symbol, Value]) -> list[str]:
    return [f"{_plain_target(writer.source, name)} := {_value_text(writer, value)};" for name, value in values.items()]


def _linked_lines(writer: _Writer, values: Mapping[Symbol, Value]) -> list[str]:
    parts, targets, rows = Parts(writer.source), [], []
    row_text = cache(partial(_value_text, writer))
    for name, value in values.items():
        try:
            targets.append(_value_text(writer, List([parts.target(name), parts.add(value)])))
            # A later name may add variables to a scope. Writing the rows now finds out which name is at fault.
            rows = [row_text(row) for row in parts.rows()]
        except UnsavableError as reason:
            raise QlangError("cannot save %1: %2", name.name, str(reason)) from None
    numbered = [f"  {row}{',' * (number < len(rows))}  # {number}" for number, row in enumerate(rows, start=1)]
    return [":-RestoreValues([", ",\n".join(f"  {target}" for target in targets), "], [", *numbered, "]):"]


def restoring_call(session: Session, values: Sequence[Value]) -> str:
    """One line whose value is the sequence of the values."""
    writer, parts = _Writer(session), Parts(session)
    held = _value_text(writer, parts.add(tuple(values)))
    return f":-RestoredValue({held}, [{', '.join(_value_text(writer, row) for row in parts.rows())}])"


def file_text(session: Session, names: Sequence[Symbol]) -> str:
    """Plain assignments where they can say everything, and otherwise numbered parts."""
    values: dict[Symbol, Value] = {}
    for name in names:
        if (value := session.lookup(name)) is None:
            session.host.warn("unassigned variable `%1` in save statement", name.name)
        target = name if session.imports.top_level_local(name.name) is name else symbol(name.name)
        values[target] = target if value is None else value
    try:
        version, lines = 1, _plain_lines(writer := _Writer(session), values)
    except UnsavableError:
        version, lines = 2, _linked_lines(writer := _Writer(session), values)
    if writer.assumed:
        lines.insert(0, f"RestoreAssumptions({writer.text(List(stated_facts(writer.assumed)))}):")
    return "\n".join([f"{SAVED_HEADING}, format {version}. 1i, 1j and 1k are the units.", *lines, ""])
