"""Maple's three-valued logic, and deciding relations."""

from __future__ import annotations

from operator import eq, le, lt, ne
from typing import TYPE_CHECKING

from qlang.support.errors import QlangError
from qlang.terms import arithmetic
from qlang.terms.monomials import is_scalar, is_zero, split_coefficient
from qlang.terms.nonalgebraic import Collection, Logical, Relation, Typed
from qlang.terms.numbers import compare_numbers
from qlang.terms.numeric import floats
from qlang.terms.values import (
    FAIL,
    FALSE,
    INFINITY,
    NUMBERS,
    REAL,
    TRUE,
    Float,
    Value,
    is_call,
    overloaded_result,
    visible_field_of,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session


ORDERS = {"=": eq, "<>": ne, "<": lt, "<=": le}


def boolean(condition: object) -> Value:
    """The language's true or false for a Python condition."""
    return TRUE if condition else FALSE


def is_truth_value(value: Value) -> bool:
    """Whether it is true, false or FAIL."""
    return value is TRUE or value is FALSE or value is FAIL


def equal(a: Value, b: Value) -> bool:
    """By structure, except that a float equals the same exact number."""
    if a == b:
        return True
    if Float in (type(a), type(b)) and type(a) in NUMBERS and type(b) in NUMBERS:
        return compare_numbers(a, b) == 0
    if floats.is_float_number(a) != floats.is_float_number(b) and is_scalar(a) and is_scalar(b):
        return is_zero(arithmetic.subtract(a, b))
    return False


def compare(a: Value, b: Value) -> int | None:
    """The sign of a - b for strings and for real values whose difference is constant, or else None."""
    if type(a) in NUMBERS and type(b) in NUMBERS:
        return compare_numbers(a, b)
    if type(a) is str and type(b) is str:
        return (a > b) - (a < b)
    if not (is_scalar(a) and is_scalar(b)) or visible_field_of((a, b)) != REAL:
        return None
    if a == b:
        return 0
    coefficient, monomial = split_coefficient(difference := arithmetic.subtract(a, b))
    return floats.real_sign(coefficient if monomial is INFINITY else difference)


def decide(operator: str, a: Value, b: Value) -> Value | None:
    """For `=`, `<>`, `<` and `<=`. None if the relation cannot be decided."""
    if type(a) is type(b) and type(a) in (int, str):
        return TRUE if ORDERS[operator](a, b) else FALSE
    if operator in ("=", "<>"):
        if (result := overloaded_result("=", (a, b))) is not None:
            return result if operator == "=" else negation(result)
        return boolean(equal(a, b) == (operator == "="))
    if (result := overloaded_result(operator, (a, b))) is not None:
        return result
    if (sign := compare(a, b)) is None:
        return FALSE if type(a) in NUMBERS and type(b) in NUMBERS else None
    return boolean(sign < 0 or (sign == 0 and operator == "<="))


def evalb(session: Session, value: Value) -> Value:
    """true, false or FAIL, or else what is left undecided."""
    if isinstance(value, Relation):
        result = decide(value.operator, value.left, value.right)
        return value if result is None else result
    if isinstance(value, Typed):
        return boolean(session.has_type(value.left, value.right))
    if isinstance(value, Logical):
        operands = [evalb(session, operand) for operand in value.operands]
        return negation(*operands) if value.operator == "not" else connect(value.operator, *operands)
    if is_call(value, "in") and isinstance(value.arguments[-1], Collection) and len(value.arguments) == 2:
        return boolean(contains(value.arguments[1], value.arguments[0]))
    return value


def contains(collection: Collection, item: Value) -> bool:
    return item in getattr(collection, "members", collection.items)


def truth(session: Session, value: Value) -> bool | None:
    """The value as a condition; None is FAIL."""
    if not is_truth_value(value) and not is_truth_value(value := evalb(session, value)):
        raise QlangError("cannot determine if this expression is true or false: %1", value)
    return None if value is FAIL else value is TRUE


def negation(value: Value) -> Value:
    """`not value`. FAIL stays FAIL, and an undecided condition stays unevaluated."""
    if is_truth_value(value):
        return FAIL if value is FAIL else boolean(value is FALSE)
    if isinstance(value, Logical) and value.operator == "not":
        return value.operands[0]
    return Logical("not", (value,))


def connect(operator: str, a: Value, b: Value) -> Value:
    """`a operator b` for and, or, xor and implies, simplified as far as the known truth values allow."""
    if operator in ("and", "or"):
        settles, neutral = (FALSE, TRUE) if operator == "and" else (TRUE, FALSE)
        if a is settles or b is settles:
            return settles
        if a is neutral or b is neutral or a == b:
            return b if a is neutral else a
    elif operator == "implies":
        if is_truth_value(a) or b is TRUE:
            return connect("or", negation(a), b)
    elif is_truth_value(a) and is_truth_value(b):
        return FAIL if FAIL in (a, b) else boolean(a is not b)
    return Logical(operator, (a, b))
