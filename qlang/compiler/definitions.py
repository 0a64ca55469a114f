"""Procedures and modules: their scopes, and the code that creates them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from qlang.compiler import assignments, result_counts, statements
from qlang.compiler.closures import located
from qlang.compiler.hot import generators, writer
from qlang.runtime.modules import Module
from qlang.runtime.multiple_assignment import Assignments
from qlang.runtime.objects.copying import inherit
from qlang.runtime.parameters import Parameters
from qlang.runtime.plain_units import reading_units
from qlang.runtime.procedures import HotTier, Procedure, Template
from qlang.runtime.scopes import (
    OWNER,
    Binding,
    Code,
    Layout,
    Rewritten,
    Scope,
    Slot,
    is_environment_variable,
    local_name,
)
from qlang.support.errors import QlangError, ReturnSignal
from qlang.syntax import nodes
from qlang.terms.values import NULL, Frame, Symbol, UnitName, Value, symbol

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


def own_nodes(body: Sequence[nodes.Node]) -> Iterator[nodes.Node]:
    """The nodes of a body in order, without the insides of the procedures and modules that it defines."""
    waiting = list(reversed(body))
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, nodes.Definition):
            waiting += reversed(list(nodes.children(node)))


def assigned_names(node: nodes.Node) -> Iterator[str]:
    """The names that this one node assigns to, or counts with."""
    if isinstance(node, nodes.Module) and node.name is not None:
        yield node.name
    if isinstance(node, nodes.Assignment | nodes.Loop):
        targets = list(node.targets if isinstance(node, nodes.Assignment) else node.variables)
    else:
        targets = [node.target] if isinstance(node, nodes.CompoundAssignment | nodes.Increment) else []
    for target in targets:
        if isinstance(target, nodes.Name):
            yield target.name
        elif isinstance(target, nodes.Index):
            targets.append(target.base)
        elif isinstance(target, nodes.Sequence):
            targets += target.items
        elif isinstance(target, nodes.Binary) and target.operator == "::":
            targets.append(target.left)


class _BodyScan:
    """The declarations, assigned names and special names of a body, found before it is compiled."""

    def __init__(self, body: Sequence[nodes.Node]) -> None:
        found = list(own_nodes(body))
        self.declarations = [node for node in found if isinstance(node, nodes.Declaration)]
        self.assigned = list(dict.fromkeys(name for node in found for name in assigned_names(node)))
        self.uses_ditto = any(isinstance(node, nodes.Ditto) for node in found)
        self.counts_results = any(isinstance(node, nodes.Name) and node.name == "_nresults" for node in found)
        self.uses_rest = any(isinstance(node, nodes.Name) and node.name in ("_rest", "_nrest") for node in found)

    def variables(self, *keywords: str) -> list[nodes.Variable]:
        return [variable for node in self.declarations if node.keyword in keywords for variable in node.variables]

    def declare(self, compiler: Compiler, layout: Layout, bindings: dict[str, Binding], kind: str) -> None:
        """Add the declared names, and as locals those that are assigned without a declaration."""
        for variable in self.variables("local", "export"):
            if variable.name not in bindings:
                bindings[variable.name] = layout.add(variable.name)
        for variable in self.variables("global"):
            imported = compiler.scope.find(variable.name, imports_only=True)
            bindings[variable.name] = imported if isinstance(imported, UnitName) else symbol(variable.name)
        for name in self.assigned:
            if name not in bindings and not is_environment_variable(name) and not compiler.scope.declares(name):
                hides = (
                    ", and hides the quaternion unit there" if isinstance(compiler.scope.find(name), UnitName) else ""
                )
                compiler.session.host.warn(f"`%1` is implicitly declared local to its {kind}{hides}", name)
                bindings[name] = layout.add(name)


def importing(compiler: Compiler, items: Sequence[nodes.Node]) -> Scope:
    """The scope of `use` and `uses`. Packages are looked up now, before the body runs."""
    scope = compiler.scope
    for item in items:
        bindings: dict[str, Binding]
        if isinstance(item, nodes.Binary) and item.operator == "=" and isinstance(item.left, nodes.Name):
            bindings = {item.left.name: Rewritten(item.right, scope)}
        else:
            bindings = dict(_package(compiler.but(scope=scope), item).exported_names())
        scope = scope.extended(bindings, imports=True)
    return scope


def _package(compiler: Compiler, item: nodes.Node) -> Module:
    names = [node for node in own_nodes([item]) if isinstance(node, nodes.Name)]
    if any(isinstance(compiler.scope.find(node.name), Slot) for node in names):
        raise QlangError("`use` needs a module that exists before this code runs", hint="write M:-name").at(item.span)
    code = compiler.expression(item)
    package: Module = located(lambda frame: compiler.session.imports.package(code(frame)), item)([])
    return package


def _option_names(definition: nodes.Definition) -> frozenset[str]:
    heads = [option.function if isinstance(option, nodes.Call) else option for option in definition.options]
    return frozenset(head.name for head in heads if isinstance(head, nodes.Name))


def _body(compiler: Compiler, definition: nodes.Definition, scan: _BodyScan, layout: Layout, scope: Scope) -> Code:
    ditto_slot = layout.add("%").index if scan.uses_ditto else 0

    def results(frame: Frame) -> list[Value]:
        if frame[ditto_slot] is None:
            frame[ditto_slot] = [NULL, NULL, NULL]
        recorded: list[Value] = frame[ditto_slot]
        return recorded

    inner = compiler.but(scope=scope, loops=(), echo=-1, dittos=results if scan.uses_ditto else None)
    body = statements.block(inner, definition.body, last=True)
    changed = [symbol(name) for name in scan.assigned if is_environment_variable(name) and not scope.declares(name)]
    if not changed:
        return body
    session = compiler.session

    def restoring(frame: Frame) -> Value:
        before = [session.lookup(name) for name in changed]
        try:
            return body(frame)
        finally:
            for name, value in zip(changed, before, strict=True):
                session.restore(name, value)

    return restoring


def _own_members(compiler: Compiler, definition: nodes.Procedure, scope: Scope) -> dict[str, Binding]:
    """In a method whose first parameter is `_self`, a member's bare name means that object's member."""
    layout = compiler.scope.layout
    if not definition.parameters or definition.parameters[0].name != "_self" or layout is None or not layout.is_module:
        return {}
    owner = nodes.Name(definition.span, "_self")
    return {slot.name: Rewritten(nodes.Member(definition.span, owner, slot.name), scope) for slot in layout.slots}


def _template(compiler: Compiler, definition: nodes.Procedure) -> Template:
    outer = compiler.but(scope=importing(compiler, definition.uses))
    layout, scan = Layout(compiler.scope.layout), _BodyScan(definition.body)
    variables = [*definition.parameters, *[keyword.variable for keyword in definition.keywords]]
    slots = [layout.add(variable.name, position) for position, variable in enumerate(variables, start=1)]
    bindings: dict[str, Binding] = {slot.name: slot for slot in slots}
    if len(bindings) < len(slots):
        raise QlangError("a parameter is declared more than once").at(definition.span)
    rest = layout.add("_rest") if scan.uses_rest else None
    if rest is not None:
        bindings["_rest"] = rest
    results = layout.add("_nresults") if scan.counts_results else None
    if results is not None:
        bindings["_nresults"] = results
    scan.declare(outer, layout, bindings, "procedure")
    around = Scope(outer.scope, _own_members(compiler, definition, Scope(outer.scope, bindings, layout)), layout)
    scope = Scope(around, bindings, layout)
    parameters = Parameters(definition, slots, rest, compiler.but(scope=scope), compiler.but(scope=around))
    body = _body(compiler, definition, scan, layout, scope)
    if results is not None:
        body = result_counts.counting(compiler.session, body, results)
    if compiler.session.binds_j_and_k and isinstance(scope.find("J", imports_only=True), UnitName):
        body = reading_units(body, [slot.index for slot in slots])
    options = _option_names(definition)
    recompile, hot_tier = partial(_template, compiler), HotTier(writer.HOT, generators.procedure)
    return Template(definition, compiler.scope, layout, parameters, body, options, recompile, hot_tier)


def procedure(compiler: Compiler, node: nodes.Procedure) -> Code:
    """Compiles the body once. Each run of the code makes a closure over the current frame."""
    template = _template(compiler, node)
    return lambda frame: Procedure(template, frame)


def _is_static(declared: nodes.Node | None) -> bool:
    if isinstance(declared, nodes.Binary):
        return _is_static(declared.left) or _is_static(declared.right)
    head = declared.function if isinstance(declared, nodes.Call) else declared
    return isinstance(head, nodes.Name) and head.name == "static"


def _prototype(compiler: Compiler, node: nodes.Module) -> Code | None:
    """The parent in `option object(parent)`."""
    for option in node.options:
        if isinstance(option, nodes.Call) and getattr(option.function, "name", "") == "object" and option.arguments:
            return compiler.expression(option.arguments[0])
    return None


def module(compiler: Compiler, node: nodes.Module) -> Code:
    """Compiles the body once. Each run of the code creates a module and runs the body in it."""
    session, scan = compiler.session, _BodyScan(node.body)
    outer = compiler.but(scope=importing(compiler, node.uses))
    # Static members live in a frame of their own, which the copies of an object share.
    shared = Layout(compiler.scope.layout, is_module=True)
    layout = Layout(shared, is_module=True)
    static = [variable.name for variable in scan.variables("local", "export") if _is_static(variable.type)]
    bindings: dict[str, Binding] = {name: shared.add(name) for name in dict.fromkeys(static)}
    exports = [variable.name for variable in scan.variables("export")]
    prototype = _prototype(compiler, node)
    if prototype is not None:
        parent = session.imports.package(prototype([]))
        for name in parent.members:
            if name not in bindings:
                bindings[name] = (shared if name in parent.static else layout).add(name)
        exports = [*parent.exports, *exports]
    scan.declare(outer, layout, bindings, "module")
    slots = {name: slot for name, slot in bindings.items() if isinstance(slot, Slot)}
    body = _body(compiler, node, scan, layout, Scope(outer.scope, bindings, layout))
    own_name = assignments.target_name(compiler, nodes.Name(node.span, node.name)) if node.name else None

    def create(frame: Frame) -> Value:
        statics: Frame = [frame, (), None, None, None, *[None] * len(shared.slots)]
        own: Frame = [statics, (), None, None, None, *[None] * len(layout.slots)]
        members: dict[str, Symbol] = {
            n: local_name(own if s.layout is layout else statics, s) for n, s in slots.items()
        }
        result = own[OWNER] = Module(session, members, exports, _option_names(node))
        result.definition, result.frame, result.layout = node, own, layout
        result.static = frozenset(slot.name for slot in shared.slots)
        if prototype is not None:
            inherit(result, parent)
        # The body can use the module's name, which gets its old value back if the body fails.
        with Assignments(session) as naming, suppress(ReturnSignal):
            if own_name is not None:
                naming.note(name := own_name(frame))
                session.assign(name, result)
            body(own)
        return result

    return located(create, node)
