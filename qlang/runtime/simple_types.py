"""The types that Maple knows by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpz

from qlang.runtime.callables import Applicable
from qlang.runtime.logic import is_truth_value
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.runtime.registry import Builtin
from qlang.runtime.types import SIMPLE_TYPES, has_type, user_definition
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector
from qlang.terms.monomials import factors_of, is_quaternion_number, split_coefficient
from qlang.terms.nonalgebraic import PAIRS, Collection, Equation, List, Logical, Range, Relation, Set, Typed
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import form_of
from qlang.terms.traversal import operands, subterms
from qlang.terms.values import (
    FALSE,
    INFINITY,
    NUMBERS,
    RATIONALS,
    TRUE,
    UNDEFINED,
    Float,
    Function,
    I,
    Indexed,
    LocalName,
    Name,
    Ordered,
    Power,
    Product,
    Quoted,
    Sum,
    Symbol,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    items_of,
    symbol,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def is_algebraic(value: Value) -> bool:
    """Maple's type `algebraic`: a number, a name, a call, or arithmetic on them."""
    return type(value) in NUMBERS or isinstance(
        value, Name | Unit | Sum | Product | Power | Ordered | Function | Quoted
    )


def _sign(value: Value) -> int | None:
    return floats.real_sign(value) if type(value) in NUMBERS else None


def _infinite_sign(value: Value) -> int | None:
    if type(value) is Float and value.value.is_infinite():
        return _sign(value)
    coefficient, monomial = split_coefficient(value)
    return _sign(coefficient) if monomial is INFINITY else None


def _is_undefined(value: Value) -> bool:
    return value is UNDEFINED or (type(value) is Float and value.value.is_nan())


def is_complex_number(value: Value) -> bool:
    """Maple's type `complex`: a + b*I with numbers a and b, either of which may be 0."""
    return is_algebraic(value) and is_quaternion_number(value) and not has_j_or_k(value)


def is_list_of_lists(value: Value) -> bool:
    """Maple's type `listlist`: a list of one or more lists, all of one length."""
    rows = value.items if type(value) is List else ()
    return bool(rows) and all(type(row) is List and len(row.items) == len(rows[0].items) for row in rows)


def _is_radical(value: Value) -> bool:
    return type(value) is Power and type(value.exponent) is fmpq


def _is_made_of(value: Value, is_atom: Callable[[Value], bool], radicals: bool) -> bool:
    """By arithmetic from rationals and such atoms."""
    if type(value) is Power:
        exponents = RATIONALS if radicals else {int}
        return type(value.exponent) in exponents and _is_made_of(value.base, is_atom, radicals)
    if isinstance(value, Sum | Product):
        return all(_is_made_of(part, is_atom, radicals) for part in operands(value))
    return type(value) in RATIONALS or value is I or is_atom(value)


def _is_radical_number(value: Value) -> bool:
    return _is_made_of(value, lambda part: False, radicals=True)


def _is_monomial(value: Value) -> bool:
    factors = factors_of(split_coefficient(value)[1]).items()
    return all(floats.is_constant(b) or (isinstance(b, Name) and type(e) is int and e > 0) for b, e in factors)


_BY_CLASS: dict[str, Any] = {
    "integer": int,
    "fraction": fmpq,
    "rational": int | fmpq,
    "float": Float,
    "sfloat": Float,
    "string": str,
    "symbol": Symbol,
    "name": Name,
    "indexed": Indexed,
    "function": Function,
    "list": List,
    "set": Set,
    "+": Sum,
    "range": Range,
    "equation": Equation,
    "relation": Relation,
    "logical": Logical,
    "uneval": Quoted,
    "rtable": RTable,
    "Matrix": Matrix,
    "Vector": Vector,
    "Array": Array,
    "local": LocalName,
    **PAIRS,
}

_BY_VALUE: dict[str, Callable[[Value], object]] = {
    "anything": lambda v: type(v) is not tuple,
    "nothing": lambda v: False,
    "hfloat": lambda v: False,
    "exprseq": lambda v: type(v) is tuple,
    "numeric": lambda v: type(v) in NUMBERS and not _is_undefined(v) and _infinite_sign(v) is None,
    "extended_numeric": lambda v: type(v) in NUMBERS or _is_undefined(v) or _infinite_sign(v),
    "posint": lambda v: type(v) is int and v > 0,
    "negint": lambda v: type(v) is int and v < 0,
    "nonnegint": lambda v: type(v) is int and v >= 0,
    "nonposint": lambda v: type(v) is int and v <= 0,
    "even": lambda v: type(v) is int and v % 2 == 0,
    "odd": lambda v: type(v) is int and v % 2 == 1,
    "prime": lambda v: type(v) is int and v > 1 and fmpz(v).is_probable_prime(),
    "positive": lambda v: 1 in (_sign(v), _infinite_sign(v)),
    "negative": lambda v: -1 in (_sign(v), _infinite_sign(v)),
    "nonnegative": lambda v: _sign(v) in (0, 1) or _infinite_sign(v) == 1,
    "nonpositive": lambda v: _sign(v) in (0, -1) or _infinite_sign(v) == -1,
    "infinity": _infinite_sign,
    "pos_infinity": lambda v: _infinite_sign(v) == 1,
    "neg_infinity": lambda v: _infinite_sign(v) == -1,
    "undefined": _is_undefined,
    "finite": lambda v: floats.is_constant(v) and not any(_infinite_sign(p) or _is_undefined(p) for p in subterms(v)),
    "complex": is_complex_number,
    "nonreal": lambda v: is_complex_number(v) and type(v) not in NUMBERS,
    "imaginary": lambda v: is_complex_number(v) and type(v) not in NUMBERS and not isinstance(v, Sum),
    "quaternion": lambda v: is_algebraic(v) and (floats.is_constant(v) or has_j_or_k(v)),
    "complexcons": lambda v: is_algebraic(v) and floats.is_constant(v) and not has_j_or_k(v),
    "realcons": lambda v: _infinite_sign(v) or (is_algebraic(v) and floats.is_real_constant(v) and is_real(v)),
    "algebraic": is_algebraic,
    "scalar": is_algebraic,
    "atomic": lambda v: type(v) in NUMBERS or isinstance(v, str | Name | Unit | Applicable | Module),
    "literal": lambda v: type(v) is str or is_complex_number(v),
    "character": lambda v: type(v) is str and len(v) == 1,
    "truefalse": lambda v: v is TRUE or v is FALSE,
    "truefalseFAIL": is_truth_value,
    "boolean_constant": is_truth_value,
    "boolean": lambda v: is_truth_value(v) or isinstance(v, Relation | Logical | Typed),
    "listlist": is_list_of_lists,
    "sequential": lambda v: isinstance(v, Collection),
    "radical": _is_radical,
    "sqrt": lambda v: _is_radical(v) and v.exponent.q == 2,
    "radnum": _is_radical_number,
    "radnumext": lambda v: _is_radical(v) and _is_radical_number(v),
    "algnumext": lambda v: is_call(v, "RootOf") and floats.is_constant(v),
    "algnum": lambda v: _is_made_of(v, lambda part: is_call(part, "RootOf") and floats.is_constant(part), False),
    "radalgnum": lambda v: _is_made_of(v, lambda part: is_call(part, "RootOf") and floats.is_constant(part), True),
    "algfun": lambda v: _is_made_of(v, lambda part: isinstance(part, Name) or is_call(part, "RootOf"), False),
    "radfun": lambda v: _is_made_of(v, lambda part: isinstance(part, Name), True),
    "monomial": lambda v: not isinstance(v, Sum) and is_algebraic(v) and _is_monomial(v),
    "*": lambda v: isinstance(v, Product | Ordered) or is_call(v, "*"),
    **dict.fromkeys(("^", "**"), lambda v: type(v) is Power or is_call(v, "^")),
    "RootOf": lambda v: is_call(v, "RootOf"),
    "trig": lambda v: is_call(v, *[f + h for f in ("sin", "cos", "tan", "sec", "csc", "cot") for h in ("", "h")]),
    "global": lambda v: isinstance(v, Symbol) and v is symbol(v.name),
    "!": lambda v: is_call(v, "factorial"),
    **{
        op: lambda v, op=op: isinstance(v, Logical) and v.operator == op
        for op in ("and", "or", "not", "xor", "implies")
    },
    **{op: lambda v, op=op: is_call(v, op) for op in (".", "@", "@@", "union", "intersect", "minus", "||", "in")},
}

# These look through a name, at the procedure, table or module that it stands for.
OBJECT_TYPES: dict[str, Callable[[Value], object]] = {
    "procedure": lambda v: isinstance(v, Applicable),
    "builtin": lambda v: isinstance(v, Builtin),
    "operator": lambda v: getattr(v, "is_arrow", False) or (isinstance(v, Procedure) and v.template.definition.arrow),
    "callable": lambda v: isinstance(v, Applicable) or (isinstance(v, Module) and v.method("ModuleApply")),
    "appliable": lambda v: (
        isinstance(v, Applicable | Name) or is_call(v, "@", "@@") or (isinstance(v, Module) and v.method("ModuleApply"))
    ),
    "appliable_module": lambda v: isinstance(v, Module) and v.method("ModuleApply"),
    "table": lambda v: isinstance(v, Table),
    "array": lambda v: isinstance(v, Table) and v.bounds is not None,
    "vector": lambda v: isinstance(v, Table) and [low for low, _ in v.bounds or ()] == [1],
    "matrix": lambda v: isinstance(v, Table) and [low for low, _ in v.bounds or ()] == [1, 1],
    "tabular": lambda v: isinstance(v, Table | RTable),
    "indexable": lambda v: isinstance(v, Table | RTable | Collection | str),
    "module": lambda v: isinstance(v, Module),
    "record": lambda v: isinstance(v, Module) and "record" in v.options,
    "package": lambda v: isinstance(v, Module) and "package" in v.options,
    "object": lambda v: isinstance(v, Module) and v.is_object,
    "last_name_eval": lambda v: getattr(v, "stops_evaluation", False),
}


def _define_simple_types() -> None:
    def by_class(kind: Any) -> Callable[[Session, Value], bool]:
        return lambda session, value: isinstance(value, kind)

    def by_value(test: Callable[[Value], object], resolves: bool) -> Callable[[Session, Value], bool]:
        return lambda session, value: bool(test(session.resolve(value) if resolves else value))

    SIMPLE_TYPES.update({name: by_class(kind) for name, kind in _BY_CLASS.items()})
    SIMPLE_TYPES.update({name: by_value(test, False) for name, test in _BY_VALUE.items()})
    SIMPLE_TYPES.update({name: by_value(test, True) for name, test in OBJECT_TYPES.items()})
    SIMPLE_TYPES["protected"] = lambda session, v: isinstance(v, Symbol) and session.is_protected(v)
    SIMPLE_TYPES["assignable"] = lambda session, v: (
        isinstance(v, Name | Function) and not SIMPLE_TYPES["protected"](session, v)
    )
    SIMPLE_TYPES["mathfunc"] = lambda session, v: isinstance(v, Symbol) and bool(form_of(v.name, 1).enclosure)
    SIMPLE_TYPES["type"] = _is_type
    SIMPLE_TYPES["constant"] = _is_constant


def _is_constant(session: Session, value: Value) -> bool:
    """A program may add names to the sequence `constants`."""
    if is_truth_value(value) or not is_algebraic(value):
        return is_truth_value(value)
    declared = items_of(session.lookup(symbol("constants")) or ())
    return floats.is_constant(value, [name for name in declared if isinstance(name, Name) and not is_truth_value(name)])


def _is_type(session: Session, value: Value) -> bool:
    if isinstance(value, Symbol):
        return value.name in SIMPLE_TYPES or user_definition(session, value.name) is not None
    if isinstance(value, Collection | Relation | Range):
        return all(_is_type(session, part) for part in operands(value))
    try:
        has_type(session, 0, value)
    except QlangError:
        return False
    return True


_define_simple_types()
