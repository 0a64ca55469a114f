"""What `f(...)` and `f[...]` mean for each kind of value."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qlang.runtime import indexing, maple_names
from qlang.runtime.callables import Applicable, Arguments
from qlang.runtime.modules import Module, find_method
from qlang.runtime.registry import Builtin
from qlang.runtime.signatures import word_of
from qlang.runtime.unknown_calls import warn_of_call
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms.arithmetic.classification import field_of
from qlang.terms.arithmetic.components import factor_list
from qlang.terms.arithmetic.substitution import with_operands
from qlang.terms.containers import RTable, Table
from qlang.terms.nonalgebraic import Collection, List, Pair
from qlang.terms.traversal import members, operands
from qlang.terms.values import (
    CONSTANTS,
    LITERALS,
    NULL,
    NUMBERS,
    PENDING,
    REAL,
    Function,
    Indexed,
    Power,
    Product,
    Sum,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    is_held,
    items_of,
    names_of,
    sequence,
    symbol,
    visible_field_of,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def apply(session: Session, function: Value, arguments: Arguments) -> Value:
    """`function(arguments)` for evaluated arguments. A call of an unknown name stays unevaluated."""
    if session.has_objects and isinstance(function, Symbol) and (found := find_method(function.name, arguments)):
        return session.resolve(found[1]).call(session, arguments, function)
    callee = function if isinstance(function, Applicable) else session.resolve(function)
    if type(callee) is Indexed:
        function, callee = callee, session.resolve(_root(callee))
        if not isinstance(callee, Applicable | Module):
            return _unknown_call(session, function, arguments)
    if isinstance(callee, Applicable):
        return callee.call(session, arguments, function)
    if isinstance(callee, Symbol):
        return callee if callee in CONSTANTS and callee.name != "gamma" else _unknown_call(session, callee, arguments)
    if isinstance(callee, RTable):
        found_entry = indexing.rtable_entry(callee, arguments, relative=True)
        return callee.map(lambda entry: apply(session, entry, arguments)) if found_entry is None else found_entry
    if isinstance(callee, Module):
        if (method := callee.method("ModuleApply")) is None:
            raise QlangError("%1 cannot be called: the module has no ModuleApply", function)
        procedure = session.resolve(method)
        return procedure.call(session, (callee, *arguments) if takes_self(procedure) else arguments, function)
    return _apply_expression(session, function if isinstance(callee, Table) else callee, arguments)


def takes_self(procedure: Value) -> bool:
    """Whether a method's first parameter is `_self`, which `object:-method(...)` passes by itself."""
    parameters = procedure.template.definition.parameters if hasattr(procedure, "template") else ()
    return any(parameter.name == "_self" for parameter in parameters[:1])


def _root(name: Value) -> Value:
    return _root(name.base) if type(name) is Indexed else name


def package_member(session: Session, function: Value) -> Value | None:
    """What `Package[name]` stands for."""
    if type(function) is Indexed and len(function.indices) == 1 and (word := word_of(function.indices[0])):
        if (package := session.imports.find_package(function.base)) is not None:
            return session.imports.member(package, word)
    return None


def _unknown_call(session: Session, function: Value, arguments: Arguments) -> Value:
    if (member := package_member(session, function)) is not None:
        return apply(session, member, arguments)
    if session.host.initialising and function is symbol("savelib"):
        # The file that would build an archive runs in place of that archive.
        return NULL
    maple_names.refuse_missing_command(_root(function))
    if not warn_of_call(session, function, arguments):
        session.imports.mention_package(function)
    return Function(function, arguments)


def _apply_expression(session: Session, callee: Value, arguments: Arguments) -> Value:
    if is_call(callee, "@"):
        for function in reversed(callee.arguments):
            arguments = items_of(apply(session, function, arguments))
        return sequence(arguments)
    if is_call(callee, "@@") and type(count := callee.arguments[1]) is int and count >= 0:
        check_size("entries", count)
        for _ in range(count):
            arguments = items_of(apply(session, callee.arguments[0], arguments))
        return sequence(arguments)
    if type(callee) in NUMBERS or type(callee) in (Unit, str):
        return callee
    if type(callee) is tuple:
        return sequence([apply(session, item, arguments) for item in callee])
    if is_held(callee):
        return apply(session, callee.head, tuple(apply(session, part, arguments) for part in callee.arguments))
    if type(callee) is Product:
        # In the order typed, which `operands` would sort.
        return with_operands(callee, [apply(session, factor, arguments) for factor in factor_list(callee)])
    if isinstance(callee, Sum | Power | Collection | Pair):
        return with_operands(callee, [apply(session, part, arguments) for part in operands(callee)])
    return Function(callee, arguments)


def refuse_missing_product(callee: Value, arguments: Arguments, literal: bool) -> None:
    """Raises for `(x - i)(x - j)` and `2(x + 1)`. Maple reads them as calls, but a product is meant."""
    algebraic = isinstance(callee, Sum | Product | Power | Unit) and PENDING not in callee.names
    if literal or (
        algebraic and (visible_field_of((callee, arguments)) != REAL or names_of(callee) & names_of(arguments))
    ):
        raise QlangError("%1 is not a function, but it is called like one", callee, hint="write * between the factors")


def member_at(module: Module, index: Value) -> Symbol:
    """The export that `module[index]` names. Raises QlangError if there is none."""
    if (word := word_of(index)) is None:
        raise QlangError("a module is indexed by the name of an export, not by %1", index)
    return module.export(word)


def entry(session: Session, base: Value, indices: Arguments) -> Value | None:
    """`base[indices]`, or None if that stays an indexed name."""
    container = session.resolve(base)
    if isinstance(container, Table):
        return indexing.table_entry(container, indices)
    if isinstance(container, RTable):
        return indexing.rtable_entry(container, indices)
    if isinstance(container, Collection | tuple):
        found = indexing.select(container, indices[:1])
        return found if found is None or len(indices) < 2 else _deeper_entry(session, found, indices)
    if type(container) is str and len(indices) == 1:
        return indexing.substring(container, indices[0])
    if isinstance(container, Module):
        if container.is_object and (method := container.method("?[]")):
            return apply(session, method, (container, List(indices)))
        if len(indices) == 1 and word_of(indices[0]) in container.exports:
            return session.evaluate(member_at(container, indices[0]))
    # As in Maple, 0 stands for a list of zeros of any length.
    return 0 if container == 0 else None


def _deeper_entry(session: Session, part: Value, indices: Arguments) -> Value:
    if type(indices[0]) is not int and isinstance(part, Collection):
        return part.with_children([index(session, item, indices[1:]) for item in part.items])
    if type(part) in NUMBERS and part != 0:
        raise QlangError("invalid subscript selector: too many indices")
    return index(session, part, indices[1:])


def index(session: Session, base: Value, indices: Arguments) -> Value:
    """`base[indices]`, as an indexed name if there is no such entry."""
    found = entry(session, base, indices)
    return unknown_entry(session, base, indices) if found is None else found


def unknown_entry(session: Session, base: Value, indices: Arguments) -> Indexed:
    """An entry without a value. At an unknown index it may be any entry, and so is real only if they all are."""
    found = Indexed(base, indices)
    if names_of(indices) and isinstance(container := session.resolve(base), Table | RTable | Collection):
        if not LITERALS.issuperset(map(type, entries := tuple(members(container)))):
            # Without the package nothing takes a name as real unless j or k stands beside it.
            found.entry_field = field_of(entries) if session.has_units or has_j_or_k(entries) else REAL
    return found


def modular_call(session: Session, call: Function, evaluate: Callable[[Value], Value]) -> Value | None:
    """A pending `F(...) mod p`, where F computes in GF(p) itself. None for any other call."""
    if call.name != "mod" or len(call.arguments) != 2 or type(inner := call.arguments[0]) is not Function:
        return None
    head = session.evaluate(inner.head)
    callee = session.resolve(_root(head))
    if not inner.pending or not isinstance(callee, Builtin) or not callee.signature.takes_modulus:
        return None
    return callee.call(session, items_of(evaluate(inner.arguments)), head, evaluate(call.arguments[1]))


def reapply(session: Session, term: Value) -> Value:
    """Carry out the outermost call or indexing of a term whose parts are evaluated already."""
    if type(term) is Function:
        return apply(session, term.head, term.arguments)
    return index(session, term.base, term.indices) if type(term) is Indexed else term
