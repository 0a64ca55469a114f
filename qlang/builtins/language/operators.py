"""Operators as functions."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce

from qlang.runtime import held_products, logic
from qlang.runtime.application import index
from qlang.runtime.concatenation import concatenate
from qlang.runtime.elementwise import map_elementwise
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import RTable
from qlang.terms.nonalgebraic import Collection, List, Set, pair
from qlang.terms.values import (
    FALSE,
    NUMBERS,
    TRUE,
    Function,
    Name,
    Value,
    flatten,
    has_j_or_k,
    inert,
    is_call,
    names_of,
    sequence,
    visible_field_of,
)

QUATERNIONS = "carries"


@builtin("`+`(a, b, ...)", {"`+`(1, j, x)": "x + 1 + j"}, quaternions="computes")
def plus(*terms: Value) -> Value:
    """The sum."""
    return arithmetic.add_all(terms)


@builtin("`*`(a, b, ...)", {"`*`(j, i)": "-k"}, quaternions="computes")
def times(session: Session, *factors: Value) -> Value:
    """The product, in this order."""
    return held_products.multiply_all(session, factors)


@builtin("`-`(a, b)", {"`-`(5, 2), `-`(x)": "3, -x"}, quaternions="computes")
def minus(a: Value, b: Value = None) -> Value:
    """a - b, or -a."""
    return arithmetic.negate(a) if b is None else arithmetic.subtract(a, b)


@builtin("`/`(a, b)", {"`/`(i, j), `/`(4)": "-k, 1/4"}, quaternions="computes")
def over(session: Session, a: Value, b: Value = None) -> Value:
    """a*b^(-1), or the inverse of a."""
    if type(a) in NUMBERS and type(b) in NUMBERS:
        return arithmetic.divide(a, b)
    inverse = held_products.power(session, a if b is None else b, -1)
    return inverse if b is None else held_products.multiply(session, a, inverse)


@builtin("`^`(a, b)", {"map(`^`, [2, 1 + j], 2)": "[4, 2*j]"}, also="`**`", quaternions="computes")
def power(session: Session, a: Value, b: Value) -> Value:
    """a to the power b; the principal value where there are several."""
    return held_products.power(session, a, b)


@builtin("`.`(a, b, ...)", {"<1, j> . <1 | i>": "Matrix([[1, i], [j, -k]])", "A . B": "A . B"}, quaternions="computes")
def dot(session: Session, a: Value, *others: Value) -> Value:
    """The product of matrices, vectors or quaternions. Between unknowns it stays as it is, in order."""
    return reduce(partial(held_products.dot, session), others, a)


@builtin("`&*`(a, b, ...)", {"j &* i": "-k"}, protected=False, quaternions="computes")
def ordered_product(session: Session, *factors: Value) -> Value:
    """The product of quaternions or Matrices, in order. Otherwise it waits for evalm, or for a meaning of yours."""
    known = any(isinstance(factor, RTable) or visible_field_of(factor) for factor in factors)
    if has_j_or_k(factors) or (session.has_units and factors and (known or not any(map(names_of, factors)))):
        return reduce(partial(held_products.dot, session), factors)
    return inert("&*", *factors)


def _define_pair(operator: str, example: str) -> None:
    def build(a: Value, b: Value) -> Value:
        return pair(operator, a, b)

    build.__doc__ = f"a {operator} b, undecided."
    builtin(f"`{operator}`(a, b)", {f"`{operator}`(a, b)": example})(build)


for _operator in ("=", "<>", "<", "<=", ".."):
    _define_pair(_operator, f"a {_operator} b")
for _operator, _example in {">": "b < a", ">=": "b <= a", "::": "a::b"}.items():
    _define_pair(_operator, _example)


def _define_connective(operator: str, neutral: Value, example: str) -> None:
    def connect(session: Session, *conditions: Value) -> Value:
        decided = [logic.evalb(session, condition) for condition in conditions]
        return reduce(lambda a, b: logic.connect(operator, a, b), decided) if decided else neutral

    connect.__doc__ = f"The conditions joined by `{operator}`, with FAIL as the third truth value."
    builtin(f"`{operator}`(a, b, ...)", {f"`{operator}`(1 < 2, FAIL)": example})(connect)


_define_connective("and", TRUE, "FAIL")
_define_connective("or", FALSE, "true")
_define_connective("xor", FALSE, "FAIL")
_define_connective("implies", TRUE, "FAIL")


@builtin("`not`(a)", {"`not`(1 = 2)": "true"})
def negation(session: Session, a: Value) -> Value:
    """The opposite of a condition."""
    return logic.negation(logic.evalb(session, a))


def _set_operation(name: str, sets: tuple[Value, ...], combine: Callable[..., frozenset[Value]]) -> Value:
    for item in sets:
        if not isinstance(item, Set | Name | Function):
            raise QlangError(f"invalid input: `{name}` expects sets, but received %1", item)
    if all(type(item) is Set for item in sets):
        return Set(combine(*[item.members for item in sets]))
    return inert(name, *sets)


@builtin("`union`(A, B, ...)", {"{3, 1} union {2}": "{1, 2, 3}"})
def union(*sets: Value) -> Value:
    """The union of sets."""
    return _set_operation("union", sets, frozenset().union)


@builtin("`intersect`(A, B, ...)", {"{1, 2} intersect {2, 3}": "{2}"})
def intersection(first: Value, *others: Value) -> Value:
    """The intersection of sets."""
    return _set_operation("intersect", (first, *others), frozenset.intersection)


@builtin("`minus`(A, B)", {"{1, 2} minus {2, 3}": "{1}"})
def difference(a: Value, b: Value) -> Value:
    """The members of A that are not in B."""
    return _set_operation("minus", (a, b), frozenset.difference)


@builtin("`subset`(A, B)", {"{1} subset {1, 2}": "true"})
def subset(a: Value, b: Value) -> Value:
    """Whether every member of A is in B."""
    rest = _set_operation("subset", (a, b), frozenset.difference)
    return not rest.items if type(rest) is Set else rest


@builtin("`in`(x, S)", {"evalb(2 in {1, 2})": "true"})
def membership(*sides: Value) -> Value:
    """The statement that x is a member of S, which evalb and `if` decide."""
    return inert("in", *sides)


@builtin("`@`(f, g, ...)", {"(max@op)([3, 9])": "9"})
def compose(*functions: Value) -> Value:
    """The composition that applies the last function first."""
    parts = flatten([function.arguments if is_call(function, "@") else function for function in functions])
    return parts[0] if len(parts) == 1 else inert("@", *parts)


@builtin("`@@`(f, n)", {"((x -> 2*x)@@3)(1)": "8"})
def iterate(f: Value, n: Value) -> Value:
    """f composed with itself n times."""
    return f if n == 1 else inert("@@", f, n)


@builtin("`~`[f](a, b, ...)", {"[1, 2] *~ [j, k]": "[j, 2*k]", "abs~([-1, 2j])": "[1, 2]"})
def elementwise(session: Session, *operands: Value, subscripts: Value = ()) -> Value:
    """f~(a, b) and a +~ b apply a function or an operator entry by entry."""
    return map_elementwise(session, sequence(subscripts), operands)


@builtin("`||`(a, b, ...)", {'n := 2: x || n, "p" || (1 .. 2)': 'x2, "p1", "p2"'})
def join(session: Session, a: Value, *others: Value) -> Value:
    """A global name, or a string if a is one. As an operator it does not evaluate a."""
    return session.evaluate(reduce(concatenate, others, a))


@builtin("`[]`(a, ...)", {"`[]`(1, 2)": "[1, 2]"})
def make_list(*items: Value) -> Value:
    """The list of the arguments."""
    return List(items)


@builtin("`{}`(a, ...)", {"`{}`(2, 1, 2)": "{1, 2}"})
def make_set(*items: Value) -> Value:
    """The set of the arguments."""
    return Set(items)


@builtin("`?[]`(e, [index, ...])", {"`?[]`([a, b], [2])": "b"})
def subscript(session: Session, e: Value, indices: List) -> Value:
    """e[index, ...]."""
    return index(session, e, indices.items)


@builtin("`?()`(f, [argument, ...])", {"`?()`(f, [1, 2])": "f(1, 2)"})
def call(session: Session, f: Value, arguments: Collection) -> Value:
    """f(argument, ...)."""
    return session.call(f, *arguments.items)


@builtin("`<,>`(a, b, ...)", {"`<,>`(1, 2)": "Vector([1, 2])"})
def stack(*blocks: Value) -> Value:
    """<a, b>: entries or blocks, one above the other."""
    return matrices.stack(blocks)


@builtin("`<|>`(a, b, ...)", {"`<|>`(<1, 2>, <3, 4>)": "Matrix([[1, 3], [2, 4]])"})
def side_by_side(*blocks: Value) -> Value:
    """<a | b>: entries or blocks, side by side."""
    return matrices.side_by_side(blocks)
