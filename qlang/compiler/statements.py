"""Statements and blocks of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qlang.compiler import assignments, definitions, loops, names, operators
from qlang.compiler.closures import constant, flat_items, located
from qlang.compiler.hot import generators
from qlang.compiler.hot.writer import with_generator
from qlang.runtime.exceptions import catchable, exception_from, is_caught, record_exception
from qlang.runtime.scopes import Code
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, QuitSignal, ReturnSignal
from qlang.syntax import nodes
from qlang.terms.values import NULL, Frame, Symbol, Value, sequence

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


# These show the results of the statements inside them, and none of their own.
_COMPOUND = (nodes.If, nodes.Loop, nodes.Try, nodes.Use, nodes.Read, nodes.Declaration)


def statement(compiler: Compiler, node: nodes.Node) -> Code:
    """Compiles a statement, or an expression that stands as one."""
    rule = _RULES.get(type(node))
    return rule(compiler, node) if rule else compiler.expression(node)


def block(compiler: Compiler, body: Sequence[nodes.Node], last: bool = False) -> Code:
    """With `last`, the block ends its procedure, so that `return` there needs no exception."""
    codes = []
    for position, node in enumerate(body):
        rest = body[position + 1 :]
        if last and isinstance(node, nodes.Return):
            codes.append(constant(NULL) if node.value is None else compiler.expression(node.value))
            break
        if last and isinstance(node, nodes.If) and (not rest or _returns_early(node)):
            codes.append(_if(compiler, node, rest, last=True))
            break
        codes.append(_observed(compiler, node, statement(compiler, node)))
    if len(codes) <= 1:
        return codes[0] if codes else constant(NULL)
    *leading, final = codes

    def run(frame: Frame) -> Value:
        for code in leading:
            code(frame)
        return final(frame)

    return with_generator(run, generators.block, codes)


def _returns_early(node: nodes.If) -> bool:
    return node.otherwise is None and all(b.body and isinstance(b.body[-1], nodes.Return) for b in node.branches)


def _observed(compiler: Compiler, node: nodes.Node, code: Code) -> Code:
    """Shows the statement's result, and records it for `%`, where either is wanted."""
    dittos, shows, host = compiler.dittos, compiler.echo >= 0, compiler.session.host
    if isinstance(node, _COMPOUND) or not (shows or dittos):
        return code
    assigned = _assigned_names(compiler, node) if shows else None

    def run(frame: Frame) -> Value:
        name = assigned and assigned(frame)
        value = code(frame)
        if dittos is not None:
            record_result(dittos(frame), value)
        if shows and (value != NULL or name is not None):
            host.show(value, name)
        return value

    return run


def record_result(dittos: list[Value], value: Value) -> None:
    """Makes the value the newest of the three ditto results, unless it is NULL."""
    if type(value) is not tuple or value:
        dittos[:] = value, *dittos[:2]


def _assigned_names(compiler: Compiler, node: nodes.Node) -> Code | None:
    if isinstance(node, nodes.Assignment | nodes.CompoundAssignment):
        targets = node.targets if isinstance(node, nodes.Assignment) else (node.target,)
        codes = [_shown_target(compiler, target) for target in targets]
        return located(lambda frame: sequence([code(frame) for code in codes]), node)
    return None


def _shown_target(compiler: Compiler, target: nodes.Node) -> Code:
    # Evaluating an index twice, once only to show it, must not repeat a call or an increment.
    if _has_effects(target):
        return compiler.quoted(target)
    return (
        assignments.shown_call(compiler, target) if isinstance(target, nodes.Call) else names.as_name(compiler, target)
    )


def _has_effects(target: nodes.Node) -> bool:
    return any(isinstance(part, nodes.Call | nodes.Increment) or _has_effects(part) for part in nodes.children(target))


def _if(compiler: Compiler, node: nodes.If, rest: Sequence[nodes.Node] = (), last: bool = False) -> Code:
    inner = compiler.but(echo=compiler.echo - 1)
    branches = [(operators.condition(compiler, b.condition), block(inner, b.body, last)) for b in node.branches]
    otherwise = block(inner, node.otherwise or rest, last)
    if len(branches) == 1:
        ((holds, body),) = branches
        return with_generator(
            lambda frame: body(frame) if holds(frame) else otherwise(frame), generators.conditional, branches, otherwise
        )

    def run(frame: Frame) -> Value:
        for condition, code in branches:
            if condition(frame):
                return code(frame)
        return otherwise(frame)

    return with_generator(run, generators.conditional, branches, otherwise)


def _return(compiler: Compiler, node: nodes.Return) -> Code:
    value = constant(NULL) if node.value is None else compiler.expression(node.value)
    outside = compiler.scope.layout is None

    def run(frame: Frame) -> Value:
        if outside:
            raise QlangError("return out of context").at(node.span)
        raise ReturnSignal(value(frame))

    return with_generator(run, generators.returning, value, run)


def _raise(compiler: Compiler, node: nodes.Raise) -> Code:
    arguments = compiler.items(node.arguments)

    def run(frame: Frame) -> Value:
        raise exception_from(compiler.session, arguments(frame)).at(node.span)

    return run


def _try(compiler: Compiler, node: nodes.Try) -> Code:
    session, body = compiler.session, block(compiler, node.body)
    catches = [(compiler.items(catch.prefixes), block(compiler, catch.body)) for catch in node.catches]
    final = block(compiler, node.final or ())

    def run(frame: Frame) -> Value:
        try:
            try:
                return body(frame)
            except Exception as raised:
                if (error := catchable(raised)) is None:
                    raise
                handler = next((code for prefixes, code in catches if is_caught(error, prefixes(frame))), None)
                if handler is None:
                    raise
                record_exception(session, error)
            return handler(frame)
        finally:
            final(frame)

    return run


def _use(compiler: Compiler, node: nodes.Use) -> Code:
    return block(compiler.but(scope=definitions.importing(compiler, node.bindings)), node.body)


def _read(compiler: Compiler, node: nodes.Read) -> Code:
    file = compiler.expression(node.file)

    def run(frame: Frame) -> Value:
        if (name := word_of(value := file(frame))) is None:
            raise QlangError("read expects the name of a file, but received %1", value)
        return compiler.session.host.read(Path(name), shows=compiler.echo >= 0)

    return located(run, node)


def _save(compiler: Compiler, node: nodes.Save) -> Code:
    *variables, file = node.arguments
    arguments = flat_items([*[names.as_name(compiler, variable) for variable in variables], compiler.expression(file)])
    return located(lambda frame: compiler.session.call_named("save", *arguments(frame)), node)


def _quit(compiler: Compiler, node: nodes.Quit) -> Code:
    status = constant(0) if node.status is None else compiler.expression(node.status)

    def run(frame: Frame) -> Value:
        raise QuitSignal(code if type(code := status(frame)) is int else 0)

    return run


def _help(compiler: Compiler, node: nodes.Help) -> Code:
    def run(frame: Frame) -> Value:
        compiler.session.host.show_help(node.topic, search=node.depth > 1)
        return NULL

    return located(run, node)


def _declaration(compiler: Compiler, node: nodes.Declaration) -> Code:
    if compiler.scope.layout is None and node.keyword == "local":
        for variable in node.variables:
            compiler.session.imports.bind(variable.name, Symbol(variable.name))
        compiler = compiler.but(scope=compiler.scope.extended(compiler.session.bindings, imports=True))
    initial = [
        nodes.Assignment(variable.span, (nodes.Name(variable.span, variable.name),), variable.value)
        for variable in node.variables
        if variable.value is not None
    ]
    return block(compiler, initial)


_RULES: dict[type, Callable[[Compiler, Any], Code]] = {
    nodes.Assignment: lambda compiler, node: assignments.assignment(compiler, node),
    nodes.CompoundAssignment: lambda compiler, node: assignments.compound(compiler, node),
    nodes.Increment: lambda compiler, node: assignments.increment(compiler, node),
    nodes.Loop: lambda compiler, node: loops.loop(compiler, node),
    nodes.Jump: lambda compiler, node: loops.jump(compiler, node),
    nodes.If: _if,
    nodes.Return: _return,
    nodes.Raise: _raise,
    nodes.Try: _try,
    nodes.Use: _use,
    nodes.Read: _read,
    nodes.Save: _save,
    nodes.Quit: _quit,
    nodes.Help: _help,
    nodes.Declaration: _declaration,
}
