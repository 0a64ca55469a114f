"""Reading a variable, and evaluating only as far as its name."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from qlang.compiler.closures import built_from, constant, located
from qlang.compiler.hot import integer_forms
from qlang.compiler.hot.writer import with_integer_form
from qlang.runtime.concatenation import concatenate
from qlang.runtime.modules import Module
from qlang.runtime.scopes import (
    ARGUMENTS,
    CALLED_AS,
    OWNER,
    PARENT,
    Binding,
    Code,
    Constant,
    Layout,
    Rewritten,
    Slot,
    frame_above,
    local_name,
)
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.terms.values import LITERALS, NULL, Frame, Indexed, Name, Symbol, Term, Value, sequence, symbol

if TYPE_CHECKING:
    from qlang.compiler.expressions import Compiler


# What a procedure knows about its own call.
_CALL_VARIABLES: dict[str, Code] = {
    **dict.fromkeys(("args", "_passed"), lambda frame: sequence(frame[ARGUMENTS])),
    **dict.fromkeys(("nargs", "_npassed"), lambda frame: len(frame[ARGUMENTS])),
    "procname": lambda frame: frame[CALLED_AS] if isinstance(frame[CALLED_AS], Name) else symbol("unknown"),
    "thisproc": lambda frame: frame[OWNER],
}


def distance_to(compiler: Compiler, owner: Layout) -> int:
    """How many lexical levels out the frame of `owner` is from the code being compiled."""
    assert compiler.scope.layout is not None
    return compiler.scope.layout.distance_to(owner)


def frame_of(compiler: Compiler, owner: Layout) -> Callable[[Frame], Frame]:
    """Code that finds the frame of `owner` from the current frame."""
    distance = distance_to(compiler, owner)
    if distance == 0:
        return lambda frame: frame
    if distance == 1:
        return lambda frame: frame[PARENT]
    return lambda frame: frame_above(frame, distance)


def _enclosing(compiler: Compiler, module: bool) -> Layout | None:
    layout = compiler.scope.layout
    while layout is not None and layout.is_module != module:
        layout = layout.parent
    return layout


def call_variable(compiler: Compiler, node: nodes.Node) -> Code | None:
    """Code for `args`, `nargs`, `procname`, `_rest`, `thismodule` and their like. None for any other node."""
    if not isinstance(node, nodes.Name):
        return None
    name = node.name
    rest = compiler.scope.find("_rest") if name in ("_rest", "_nrest") else None
    if isinstance(rest, Slot):
        index, read = rest.index, len if name == "_nrest" else sequence
        return lambda frame: read(frame[index])
    if name not in _CALL_VARIABLES and name != "thismodule":
        return None
    layout = _enclosing(compiler, module=name == "thismodule")
    if layout is None or isinstance(compiler.scope.find(name), Slot):
        return None
    variable, owner = _CALL_VARIABLES.get(name, _CALL_VARIABLES["thisproc"]), frame_of(compiler, layout)
    return variable if layout is compiler.scope.layout else lambda frame: variable(owner(frame))


def parameter_or_null(compiler: Compiler, node: nodes.Index) -> Code | None:
    """`_params['x']`, which is NULL where using x would be an error."""
    if not isinstance(node.base, nodes.Name) or node.base.name != "_params" or len(node.indices) != 1:
        return None
    name = node.indices[0].body if isinstance(node.indices[0], nodes.Quote) else node.indices[0]
    slot = compiler.scope.find(name.name) if isinstance(name, nodes.Name) else None
    if not isinstance(slot, Slot):
        raise QlangError("_params expects the name of a parameter").at(node.span)
    return _in_frame(compiler, slot, lambda frame: NULL if frame[slot.index] is None else frame[slot.index])


def rewritten(compiler: Compiler, binding: Rewritten) -> Compiler:
    """The compiler for the right side of a `use` binding: its own names, in the frame where it is used."""
    scope = binding.scope.extended({})
    scope.layout = compiler.scope.layout
    return compiler.but(scope=scope)


def load(compiler: Compiler, node: nodes.Name | nodes.GlobalName) -> Code:
    """Code for the value of a name."""
    return call_variable(compiler, node) or load_binding(compiler, compiler.resolve(node), node)


def load_binding(compiler: Compiler, binding: Binding, node: nodes.Node) -> Code:
    """Code for the value of a resolved name. A global is evaluated fully, and a local by one step."""
    evaluate, span = compiler.session.evaluate, node.span
    if isinstance(binding, Slot):
        code = _load_local(compiler, binding) if binding.position is None else _load_parameter(compiler, binding, node)
        return with_integer_form(code, integer_forms.slot, (), distance_to(compiler, binding.layout), binding)
    if isinstance(binding, Rewritten):
        return rewritten(compiler, binding).expression(binding.node)
    value = binding.value if isinstance(binding, Constant) else binding
    if type(value) is not Symbol:
        return located(lambda frame: evaluate(value), node)
    get = compiler.session.globals.get

    def load_global(frame: Frame) -> Value:
        found = get(value)
        if type(found) in LITERALS:
            return found
        if found is None:
            return value
        try:
            return evaluate(value)
        except QlangError as error:
            raise error.at(span) from None

    return with_integer_form(load_global, integer_forms.global_variable, (), compiler.session, value)


def _load_local(compiler: Compiler, slot: Slot) -> Code:
    """One step of evaluation."""
    index = slot.index

    def load_here(frame: Frame) -> Value:
        value = frame[index]
        if type(value) is int:
            return value
        if value is None or (isinstance(value, Term) and value.stops_evaluation):
            return local_name(frame, slot)
        return value

    return _in_frame(compiler, slot, load_here)


def _load_parameter(compiler: Compiler, slot: Slot, node: nodes.Node) -> Code:
    index = slot.index

    def load_here(frame: Frame) -> Value:
        value = frame[index]
        if value is None:
            message = "invalid input: %1 uses a %-2 argument, %3, which is missing"
            raise QlangError(message, frame[CALLED_AS], slot.position, slot.name).at(node.span)
        return value

    return _in_frame(compiler, slot, load_here)


def _in_frame(compiler: Compiler, slot: Slot, code: Code) -> Code:
    if slot.layout is compiler.scope.layout:
        return code
    owner = frame_of(compiler, slot.layout)
    return lambda frame: code(owner(frame))


def name_of_binding(compiler: Compiler, binding: Binding, node: nodes.Node) -> Code:
    """The name itself. A parameter stands for what was passed."""
    if isinstance(binding, Slot):
        if binding.position is not None:
            return _load_parameter(compiler, binding, node)
        return _in_frame(compiler, binding, lambda frame: local_name(frame, binding))
    if isinstance(binding, Rewritten):
        return as_name(rewritten(compiler, binding), binding.node)
    return constant(binding.value if isinstance(binding, Constant) else binding)


def indexed_spelling(node: nodes.Node) -> str | None:
    """The key under which `alias` binds a name with plain indices, such as P[k] or x[1, 2]."""
    if not isinstance(node, nodes.Index) or not isinstance(node.base, nodes.Name):
        return None
    words = [
        str(i.value) if isinstance(i, nodes.Integer) else i.name if isinstance(i, nodes.Name) else ""
        for i in node.indices
    ]
    return f"{node.base.name}\0{','.join(words)}" if all(words) else None


def indexed_alias(compiler: Compiler, node: nodes.Node) -> Code | None:
    """Code for the value that `alias` gave to an indexed name such as P[k], or None if it gave none."""
    if not isinstance(node, nodes.Index) or not (spelling := indexed_spelling(node)):
        return None
    if not isinstance(binding := compiler.scope.find(spelling), Constant):
        return None
    parts = [part.name for part in (node.base, *node.indices) if isinstance(part, nodes.Name)]
    return None if any(isinstance(compiler.scope.find(part), Slot) for part in parts) else constant(binding.value)


def as_name(compiler: Compiler, node: nodes.Node) -> Code:
    """Evaluation as far as a name: indices are evaluated, and the name that results is not."""
    if (aliased := indexed_alias(compiler, node)) is not None:
        return aliased
    if isinstance(node, nodes.Name | nodes.GlobalName):
        return call_variable(compiler, node) or name_of_binding(compiler, compiler.resolve(node), node)
    if isinstance(node, nodes.Member):
        return member_name(compiler, node)
    if isinstance(node, nodes.Index):
        base, indices = as_name(compiler, node.base), compiler.items(node.indices)
        return lambda frame: Indexed(base(frame), indices(frame))
    if isinstance(node, nodes.Quote):
        return as_name(compiler, node.body)
    if isinstance(node, nodes.Sequence):
        parts = [as_name(compiler, item) for item in node.items]
        return built_from(sequence, lambda frame: tuple(part(frame) for part in parts))
    if isinstance(node, nodes.Binary) and node.operator == "::":
        return as_name(compiler, node.left)
    if isinstance(node, nodes.Binary) and node.operator == "||":
        return concatenation(compiler, node)
    return constant(node.value) if isinstance(node, nodes.Embedded) else compiler.expression(node)


def concatenation(compiler: Compiler, node: nodes.Binary) -> Code:
    """The names that `a || b` makes. Only the right side is evaluated."""
    left, right = as_name(compiler, node.left), compiler.expression(node.right)
    return located(lambda frame: concatenate(left(frame), right(frame)), node)


def member_owner(compiler: Compiler, node: nodes.Member) -> Callable[[Frame], Module]:
    """Code for the module on the left of `:-`."""
    owner, imports = compiler.expression(node.module), compiler.session.imports
    return located(lambda frame: imports.package(owner(frame)), node.module)


def member_finder(compiler: Compiler, node: nodes.Member) -> Callable[[Module], Symbol]:
    """The function that finds the name on the right of `:-` in a module, or raises QlangError."""
    session, name = compiler.session, node.name
    # Code inside a module may reach the private members of its other instances.
    inside = _enclosing(compiler, module=True) is not None

    def find(module: Module) -> Symbol:
        try:
            return session.imports.member(module, name, (inside and module.is_object) or not session.opaque_modules)
        except QlangError as error:
            raise error.at(node.span) from None

    return find


def is_dispatched(compiler: Compiler, node: nodes.Member) -> bool:
    """`function:-f` is whichever f the objects among its arguments export."""
    return getattr(node.module, "name", None) == "function" and compiler.scope.find("function") is None


def member_name(compiler: Compiler, node: nodes.Member) -> Code:
    if is_dispatched(compiler, node):
        return constant(symbol(node.name))
    owner, find = member_owner(compiler, node), member_finder(compiler, node)
    return lambda frame: find(owner(frame))


def member(compiler: Compiler, node: nodes.Member) -> Code:
    """Code for the value of `M:-x`, evaluated fully at the top level and by one step elsewhere."""
    name, session = member_name(compiler, node), compiler.session
    if compiler.scope.layout is None:
        return lambda frame: session.evaluate(name(frame))

    def one_step(frame: Frame) -> Value:
        found = name(frame)
        value = session.lookup(found)
        return session.evaluate(found) if value is None or getattr(value, "stops_evaluation", False) else value

    return one_step


def ditto(compiler: Compiler, node: nodes.Ditto) -> Code:
    """Code for `%`, `%%` or `%%%`. A procedure has its own three results."""
    session = compiler.session
    results = compiler.dittos or (lambda frame: session.dittos)
    return lambda frame: session.evaluate(results(frame)[node.depth - 1])
