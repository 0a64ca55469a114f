"""Looking into expressions and replacing their parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from flint import fmpq

from qlang.display.linear import exact_text
from qlang.display.plots.values import Plot
from qlang.runtime import indexing
from qlang.runtime.application import reapply
from qlang.runtime.callables import Applicable, Held
from qlang.runtime.iteration import iterate, unwrap
from qlang.runtime.modules import Module
from qlang.runtime.options import listed
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.inspection import occurs
from qlang.syntax import nodes
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import with_operands
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector
from qlang.terms.nonalgebraic import Collection, Equation, List, Logical, Pair, Range, Set
from qlang.terms.numbers import integer_text
from qlang.terms.numeric import floats
from qlang.terms.ordering import ordered_monomials
from qlang.terms.traversal import members, operands, subterms
from qlang.terms.values import (
    NULL,
    NUMBERS,
    Compound,
    Float,
    Function,
    Indexed,
    Name,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Quoted,
    Sum,
    Symbol,
    Unit,
    Value,
    flatten,
    is_call,
    items_of,
    sequence,
    symbol,
)

QUATERNIONS = "carries"
_KIND_NAMES: dict[type, str] = {
    int: "integer",
    fmpq: "fraction",
    Float: "float",
    str: "string",
    tuple: "exprseq",
    Symbol: "symbol",
    Unit: "complex",
    Sum: "+",
    Product: "*",
    Ordered: "*",
    Power: "^",
    Function: "function",
    Indexed: "indexed",
    Quoted: "uneval",
    List: "list",
    Set: "set",
    Matrix: "Matrix",
    Array: "Array",
    Applicable: "procedure",
    Module: "module",
}


@builtin("whattype(e)", {"whattype(1 + j), whattype([1])": "`+`, list"})
def what_type(*e: Value) -> Value:
    """The name of the outermost form of e."""
    value = sequence(e)
    if isinstance(value, Pair | Logical):
        return symbol(value.operator)
    if isinstance(value, Vector):
        return Indexed(symbol("Vector"), (symbol("row" if value.is_row else "column"),))
    if isinstance(value, Plot):
        return symbol(value.name)
    if isinstance(value, Table):
        return symbol("table" if value.bounds is None else "array")
    return symbol(
        next(
            (name for kind, name in _KIND_NAMES.items() if isinstance(value, kind)),
            type(value).__name__.lower(),
        )
    )


def _pairs(entries: dict[tuple[Value, ...], Value]) -> list[Value]:
    return [Equation(sequence(key), entry) for key, entry in entries.items()]


def _procedure_parts(procedure: Procedure) -> tuple[Value, ...]:
    definition = procedure.template.definition
    declared = [node for node in definition.body if isinstance(node, nodes.Declaration)]
    parameters = [slot.name for slot in procedure.template.layout.slots if slot.position is not None]
    own = [slot.name for slot in procedure.template.layout.slots if slot.position is None and slot.name != "%"]
    options = ["operator", "arrow"] if definition.arrow else sorted(procedure.template.options)
    shared = [variable.name for node in declared if node.keyword == "global" for variable in node.variables]
    names = [sequence(map(symbol, group)) for group in (parameters, own, options, shared)]
    remembered = NULL if procedure.remembered is None else Table(procedure.remembered)
    description = sequence([node.value for node in definition.description if isinstance(node, nodes.String)])
    return *names[:3], remembered, description, names[3], NULL, NULL


def parts(value: Value) -> tuple[Value, ...]:
    """The operands of anything, the mutable values too."""
    if type(value) is tuple:
        return value
    if isinstance(value, Sum):
        if value.listed is None or value.listed[0] is not value.order:
            value.listed = ordered_monomials(value), operands(value)
        return value.listed[1]
    if isinstance(value, Table):
        kind = NULL if value.indexing is None else symbol(value.indexing)
        bounds = [] if value.bounds is None else [sequence([Range(*bound) for bound in value.bounds])]
        return kind, *bounds, List(_pairs(value.entries))
    if isinstance(value, RTable):
        entries = Set(_pairs({index: entry for index, entry in zip(value.indices(), value.data, strict=True) if entry}))
        options = (Equation(symbol("datatype"), value.datatype or symbol("anything")),)
        if isinstance(value, Array):
            return NULL, sequence([Range(*bound) for bound in value.bounds]), entries, options[0]
        return sequence(value.sizes), entries, options[0]
    if isinstance(value, Applicable) and not isinstance(value, Procedure):
        return sequence(getattr(value, "parameters", NULL)), *[NULL] * 7
    return _procedure_parts(value) if isinstance(value, Procedure) else operands(value)


def _head(value: Value) -> Value:
    if isinstance(value, Series):
        return value.base
    if isinstance(value, Function | Indexed):
        return value.children()[0]
    return (
        symbol({int: "Integer", fmpq: "Fraction", Float: "Float"}[type(value)])
        if type(value) in NUMBERS
        else what_type(value)
    )


def _operand(value: Value, selector: Value) -> Value:
    items = parts(value)
    if selector == 0:
        return _head(value)
    if type(selector) is int and abs(selector) <= len(items):
        return items[selector - (selector > 0)]
    if type(selector) is Range and selector.left == 0:
        return sequence([_head(value), _operand(value, Range(1, selector.right))])
    if type(selector) is Range and (part := indexing.slice_of(selector, len(items))) is not None:
        return sequence(items[part])
    raise QlangError("improper op or subscript selector: %1", selector)


@builtin("op(n, e)", {"op(1 + 2i + x*j)": "j*x, 1, 2*i", "op(0, f(x)), op([2, -1], [a, [b, c]])": "f, c"})
def op(session: Session, first: Value, e: Value = None) -> Value:
    """The operands of e: all of them, the n-th, a range of them, or the one at a list of positions."""
    if e is None:
        found = session.resolve(first) if isinstance(first, Name) else first
        return found if found is not first and getattr(found, "stops_evaluation", False) else sequence(parts(first))
    for selector in first.items if type(first) is List else (first,):
        e = _operand(e, selector)
    return e


@builtin("nops(e)", {"nops([a, b, c]), nops(1 + j)": "3, 2"})
def nops(e: Value) -> int:
    """The number of operands."""
    return len(e.items if isinstance(e, Collection) else parts(e))


def _replace_at(value: Value, path: Sequence[Value], change: Callable[[Value], Value]) -> Value:
    if not path:
        return change(value)
    return _with_changes(value, {path[0]: lambda part: _replace_at(part, path[1:], change)})


def _with_changes(value: Value, changes: dict[Value, Callable[[Value], Value]]) -> Value:
    if isinstance(value, Table | RTable | Applicable | Module):
        raise QlangError("cannot replace the operands of a %1", what_type(value))
    items = list(operands(value))
    for position, change in changes.items():
        if position != 0:
            if type(position) is not int or abs(position) > len(items):
                raise QlangError("improper op or subscript selector: %1", position)
            items[position - (position > 0)] = change(items[position - (position > 0)])
    if 0 not in changes:
        return with_operands(value, items)
    if not isinstance(value, Function | Indexed):
        raise QlangError("only a call or an indexed name has an operand 0 to replace")
    return value.with_children([changes[0](value.children()[0]), *items])


def _replace_after(earlier: Callable[[Value], Value] | None, path: Sequence[Value], new: Value, part: Value) -> Value:
    return _replace_at(earlier(part) if earlier else part, path, lambda _: new)


@builtin("subsop(n = v, ..., e)", {"subsop(1 = NULL, -1 = z, [a, b, c])": "[b, z]"})
def subsop(first: Value, *rest: Value) -> Value:
    """e with the operands at these positions replaced. A list of positions reaches inside."""
    *equations, value = first, *rest
    changes: dict[Value, Callable[[Value], Value]] = {}
    for equation in equations:
        if type(equation) is not Equation or not (path := listed(equation.left)):
            raise QlangError("invalid input: expected position = value, but received %1", equation)

        changes[path[0]] = partial(_replace_after, changes.get(path[0]), path[1:], equation.right)
    return _with_changes(value, changes)


@builtin("applyop(f, n, e, ...)", {"applyop(abs, 2, [-1, -2])": "[-1, 2]"})
def applyop(session: Session, f: Value, position: Value, e: Value, *more: Value) -> Value:
    """e with f applied to the operand at a position, a list of positions, or each of a set of those."""
    for place in position.items if type(position) is Set else (position,):
        e = _replace_at(e, listed(place), lambda part: session.call(f, part, *more))
    return reapply(session, e) if type(e) is Function else e


def _side(e: Value, position: int) -> Value:
    if not isinstance(e, Pair) and not is_call(e, "in"):
        raise QlangError("invalid input: expected an equation, an inequality or a range, but received %1", e)
    return operands(e)[position]


@builtin("lhs(e)", {"lhs(a = b)": "a"})
def lhs(e: Value) -> Value:
    """The left side of a relation or a range."""
    return _side(e, 0)


@builtin("rhs(e)", {"rhs(1 .. 5)": "5"})
def rhs(e: Value) -> Value:
    """The right side of a relation or a range."""
    return _side(e, 1)


@builtin("numelems(e)", {'numelems("abc"), numelems(Matrix(2, 3))': "3, 6"})
def numelems(e: Collection | RTable | Table | str) -> int:
    """The number of entries in a container, or of characters in a string."""
    return len(
        e
        if isinstance(e, str)
        else e.items
        if isinstance(e, Collection)
        else e.data
        if isinstance(e, RTable)
        else e.entries
    )


@builtin("length(e)", {'length("abc"), length(-1000)': "3, 4"})
def length(e: Value) -> int:
    """The number of characters in a string or a name, or of digits in an integer; otherwise a measure of size."""
    if type(e) is int:
        return len(integer_text(abs(e))) if e else 0
    return len(e if type(e) is str else e.name if isinstance(e, Symbol) else exact_text(e))


@builtin("member(x, S, 'position')", {"member(b, [a, b], 'n'), n": "true, 2"})
def member(session: Session, x: Value, container: Value, position: Name | None = None) -> bool:
    """Whether x is in the container. The name, if given, is assigned where it first stands."""
    container = unwrap(session, container)
    if type(container) is Set and position is None:
        return x in container.members
    if not isinstance(container, Collection | RTable | Table | Function | Module):
        raise QlangError("invalid input: expected a list, set, table or rtable, but received %1", container)
    if isinstance(container, Module):
        return getattr(x, "name", None) in container.exports
    items = list(members(container))
    if x in items and position is not None:
        place = items.index(x)
        session.assign(
            position, sequence(list(container.entries)[place]) if isinstance(container, Table) else place + 1
        )
    return x in items


@builtin("has(e, x)", {"has(f(x + 1), x), has(x + j, {y, k})": "true, false"})
def has(session: Session, e: Value, x: Value) -> bool:
    """Whether x, or any member of a list or set x, is a subterm of e."""
    return occurs(unwrap(session, e), set(listed(x)))


@builtin("type(e, t)", {"type([1, 2], list(posint)), type(1 + j, `+`)": "true, true"})
def has_type(session: Session, e: Held, t: Held | None = None) -> bool:
    """Whether e has the type t: a name such as integer, a set of choices, or a form such as list(name = anything)."""
    # Held, so that an e that is NULL or a sequence is still one argument.
    if len(both := items_of(e.value()) if t is None else (e.value(), t.value())) != 2:
        raise QlangError("invalid input: type expects a value and a type")
    return session.has_type(*both)


@builtin("hastype(e, t)", {"hastype(x + f(0.5), float)": "true"})
def has_subterm_of_type(session: Session, e: Value, t: Value) -> bool:
    """Whether some subterm of e has the type t."""
    return any(session.has_type(part, t) for part in subterms(unwrap(session, e)))


@builtin("membertype(t, S)", {"membertype(even, [1, 2])": "true"})
def member_of_type(session: Session, t: Value, container: Value, position: Name | None = None) -> bool:
    """Whether some member of the container has the type t."""
    for place, item in enumerate(iterate(session, container), start=1):
        if session.has_type(item, t):
            if position is not None:
                session.assign(position, place)
            return True
    return False


def _is_indeterminate(part: Value) -> bool:
    is_kernel = isinstance(part, Name | Function) or (type(part) is Power and type(part.exponent) is not int)
    return is_kernel and not floats.is_constant(part)


def _outside_indices(value: Value) -> list[Value]:
    if type(value) is PolynomialSum:
        return _outside_indices(value.variable)
    if isinstance(value, Name) or not isinstance(value, Compound | RTable | Table | tuple):
        return [value]
    inside = value.children() if isinstance(value, Series) else members(value)
    return [value, *[part for item in inside for part in _outside_indices(item)]]


@builtin("indets(e, t)", {"indets(x*y + f(z))": "{x, y, z, f(z)}", "indets(x + 2*f(3), function)": "{f(3)}"})
def indeterminates(session: Session, e: Value, t: Value = None) -> Value:
    """The names and calls that e is a rational function of, or else all its subterms of type t."""
    if t is None:
        return Set(filter(_is_indeterminate, _outside_indices(unwrap(session, e))))
    found = (
        _outside_indices(unwrap(session, e))
        if t in (symbol("name"), symbol("indexed"))
        else subterms(unwrap(session, e))
    )
    return Set(part for part in set(flatten(found)) if session.has_type(part, t))
