"""The types that take parameters, such as list(integer) and polynom(rational, x)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qlang.runtime.modules import Module
from qlang.runtime.options import listed
from qlang.runtime.signatures import word_of
from qlang.runtime.simple_types import OBJECT_TYPES, is_algebraic, is_complex_number, is_list_of_lists
from qlang.runtime.types import SIMPLE_TYPES, STRUCTURED_TYPES, has_type, structured_type
from qlang.terms.binders import occurs_free
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, List, Range, Set, Typed
from qlang.terms.numeric import floats
from qlang.terms.traversal import members, operands, subterms
from qlang.terms.values import Function, Indexed, Name, PolynomialSum, Power, Product, Sum, Symbol, Value, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def _every(session: Session, values: Any, *types: Value) -> bool:
    return all(has_type(session, value, type_) for type_ in types for value in values)


_CONTAINERS = ("list", "set", "rtable", "Matrix", "Vector", "Array", "table", "array", "matrix", "vector")
_SHAPES = ("symmetric", "antisymmetric", "hermitian", "antihermitian", "diagonal", "identity")


def _container_type(name: str) -> None:
    def test(session: Session, value: Value, *parameters: Value) -> bool:
        if not SIMPLE_TYPES[name](session, value):
            return False
        container = session.resolve(value) if name in OBJECT_TYPES else value
        sizes = [parameter for parameter in parameters if type(parameter) in (int, Range)]
        if sizes and isinstance(container, RTable):
            wanted = [(1, size) if type(size) is int else (size.left, size.right) for size in sizes]
            if list(container.bounds[: len(wanted)]) != wanted:
                return False
            parameters = tuple(parameter for parameter in parameters if parameter not in sizes)
        return all(_container_property(session, container, parameter) for parameter in parameters)

    STRUCTURED_TYPES[name] = test


def _container_property(session: Session, container: Value, parameter: Value) -> bool:
    if isinstance(container, RTable | Table):
        if parameter is symbol("square"):
            return len(set(container.bounds or ())) == 1
        if isinstance(container, RTable) and word_of(parameter) in _SHAPES:
            return container.shape == word_of(parameter)
        if type(parameter) is Equation and word_of(parameter.left) == "datatype":
            return bool((getattr(container, "datatype", None) or symbol("anything")) == parameter.right)
    return _every(session, members(container), parameter)


for _name in (*_CONTAINERS, "sequential", "tabular", "function", "indexed", "range", "+", "*"):
    _container_type(_name)


@structured_type("listlist")
def _list_of_lists(session: Session, value: Value, entry: Value) -> bool:
    return is_list_of_lists(value) and all(_every(session, row.items, entry) for row in value.items)


@structured_type("complex")
def _complex(session: Session, value: Value, part: Value) -> bool:
    return is_complex_number(value) and _every(session, terms_of(value).values() or [value], part)


@structured_type("And", "&and")
def _all_of(session: Session, value: Value, *types: Value) -> bool:
    return all(has_type(session, value, type_) for type_ in types)


@structured_type("Or", "&or")
def _any_of(session: Session, value: Value, *types: Value) -> bool:
    return any(has_type(session, value, type_) for type_ in types)


@structured_type("Not", "Non", "&not")
def _none_of(session: Session, value: Value, *types: Value) -> bool:
    return not _any_of(session, value, *types)


def _nonempty_type(kind: type[List | Set], name: str) -> None:
    def test(session: Session, value: Value, *types: Value) -> bool:
        return type(value) is kind and bool(value.items) and _every(session, value.items, *types)

    SIMPLE_TYPES[name] = STRUCTURED_TYPES[name] = test


_nonempty_type(List, "nonemptylist")
_nonempty_type(Set, "nonemptyset")


@structured_type("identical")
def _identical(session: Session, value: Value, *choices: Value) -> bool:
    return value in choices or (value == () and not choices)


@structured_type("satisfies")
def _satisfies(session: Session, value: Value, *tests: Value) -> bool:
    return all(session.is_true(session.call(test, value)) for test in tests)


@structured_type("&under")
def _under(session: Session, value: Value, type_: Value, function: Value, *more: Value) -> bool:
    return has_type(session, session.call(function, value, *more), type_)


@structured_type("specfunc")
def _call_of(session: Session, value: Value, *parameters: Value) -> bool:
    *types, heads = parameters
    return type(value) is Function and value.head in listed(heads) and _every(session, value.arguments, *types)


@structured_type("specindex")
def _index_of(session: Session, value: Value, *parameters: Value) -> bool:
    *types, bases = parameters
    return type(value) is Indexed and value.base in listed(bases) and _every(session, value.indices, *types)


@structured_type("typefunc")
def _call_by_type(session: Session, value: Value, *parameters: Value) -> bool:
    *types, head = parameters
    return type(value) is Function and has_type(session, value.head, head) and _every(session, value.arguments, *types)


def _by_operands(name: str, kind: Any) -> None:
    STRUCTURED_TYPES[name] = lambda session, value, *types: (
        isinstance(value, kind) and has_type(session, operands(value), types)
    )


for _name, _kind in {"anyfunc": Function, "anyindex": Indexed, "&+": Sum, "&*": Product}.items():
    _by_operands(_name, _kind)


@structured_type("specop")
def _operator_of(session: Session, value: Value, operand: Value, operators: Value) -> bool:
    return _any_of(session, value, *listed(operators)) and _every(session, operands(value), operand)


@structured_type("freeof")
def _free_of(session: Session, value: Value, unwanted: Value) -> bool:
    found = set(listed(unwanted)).intersection(subterms(value))
    return all(
        isinstance(part, Symbol) and not occurs_free(value, part) and not isinstance(value, Table) for part in found
    )


@structured_type("dependent")
def _dependent(session: Session, value: Value, names: Value) -> bool:
    return not _free_of(session, value, names)


@structured_type("suffixed")
def _suffixed(session: Session, value: Value, prefix: Value, suffix: Value = None) -> bool:
    start = word_of(prefix) or ""
    if not isinstance(value, Symbol) or not value.name.startswith(start):
        return False
    rest = value.name.removeprefix(start)
    return suffix is None or has_type(session, int(rest) if rest.isdecimal() else symbol(rest), suffix)


@structured_type("module", "record", "object")
def _with_exports(session: Session, value: Value, *wanted: Value) -> bool:
    module = session.resolve(value)
    if not isinstance(module, Module):
        return False
    for item in wanted:
        name, type_ = (item.left, item.right) if type(item) is Typed else (item, None)
        if (word := word_of(name)) not in module.exports:
            return False
        if type_ is not None and not has_type(session, session.evaluate(module.members[word or ""]), type_):
            return False
    return True


def _is_built_from(session: Session, value: Value, domain: Value, variables: Value, negative_powers: bool) -> bool:
    """Whether the value is a polynomial, or a rational function, whose coefficients have the given type."""
    unknowns = None if variables is None else set(listed(variables))

    def check(part: Value) -> bool:
        if type(part) is PolynomialSum and type(part.variable) is Symbol and domain is None:
            return True
        if part in unknowns if unknowns is not None else isinstance(part, Name) and not floats.is_constant(part):
            return True
        if floats.is_constant(part) if unknowns is None else unknowns.isdisjoint(subterms(part)):
            return domain is None or has_type(session, part, domain)
        if isinstance(part, Sum | Product):
            return all(map(check, operands(part)))
        exponent = factors_of(part).get(part.base) if type(part) is Power else None
        return type(exponent) is int and (exponent > 0 or negative_powers) and check(part.base)

    return is_algebraic(value) and check(value)


@structured_type("polynom")
def _polynomial(session: Session, value: Value, domain: Value = None, variables: Value = None) -> bool:
    return _is_built_from(session, value, domain, variables, negative_powers=False)


@structured_type("ratpoly")
def _rational_function(session: Session, value: Value, domain: Value = None, variables: Value = None) -> bool:
    return _is_built_from(session, value, domain, variables, negative_powers=True)


def _of_degree(name: str, degree: int) -> None:
    def test(session: Session, value: Value, variables: Value = None) -> bool:
        given = [] if variables is None else [Set(listed(variables))]
        return _polynomial(session, value, None, variables) and session.call_named("degree", value, *given) == degree

    SIMPLE_TYPES[name] = STRUCTURED_TYPES[name] = test


for _degree, _name in enumerate(("linear", "quadratic", "cubic", "quartic"), start=1):
    _of_degree(_name, _degree)
SIMPLE_TYPES.update({"polynom": _polynomial, "ratpoly": _rational_function})
