"""Deciding statements. One holds for all values by a proof, and for some by an example."""

from __future__ import annotations

import random
from collections.abc import Iterator
from fractions import Fraction

from flint import ctx, fmpq, fmpz

from qlang.runtime import logic
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.rings.tidying import factored, is_rational_function
from qlang.symbolic.simplify.properties import KINDS, elementary, is_property
from qlang.symbolic.simplify.simplification import is_provably_zero, simplified
from qlang.terms import arithmetic
from qlang.terms.arithmetic import assumptions, components, expansion
from qlang.terms.arithmetic.assumptions import AssumedName
from qlang.terms.convert import univariate
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.nonalgebraic import Collection, Equation, Less, LessEqual, Logical, Relation, Set, Typed, Unequal
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import contains_float
from qlang.terms.values import (
    FAIL,
    FALSE,
    INFINITY,
    NUMBERS,
    PI,
    RATIONALS,
    REAL,
    TRUE,
    Float,
    I,
    Power,
    Product,
    Sum,
    Value,
    has_j_or_k,
    is_call,
    names_of,
    visible_field_of,
)

_EXAMPLES = 80
_VALUES: tuple[Value, ...] = (1, -1, 0, 2, -2, fmpq(1, 2), fmpq(-1, 2), 3, -3, 4, 5, fmpq(7, 3), 10, -10, 101, I, PI)


def verdict(session: Session, statement: Value) -> Value:
    """true if it holds for all values of the names, false if it holds for none, and otherwise FAIL."""
    if logic.is_truth_value(statement):
        return statement
    if isinstance(statement, Logical) or is_call(statement, "And", "Or", "Not") or isinstance(statement, Collection):
        if isinstance(statement, Collection):
            operator, parts = "and", statement.items
        elif isinstance(statement, Logical):
            operator, parts = statement.operator, statement.operands
        else:
            operator, parts = statement.name.lower(), statement.arguments
        result, *others = [verdict(session, part) for part in parts] or [TRUE]
        for other in others:
            result = logic.connect(operator, result, other)
        return logic.negation(result) if operator == "not" else result if logic.is_truth_value(result) else FAIL
    if isinstance(statement, Typed):
        return _has_property(session, statement.left, statement.right)
    if isinstance(statement, Relation):
        return _relation(session, statement)
    if is_call(statement, "in") and isinstance(statement.arguments[-1], Collection):
        item, choices = statement.arguments
        return logic.negation(verdict(session, Set(Unequal(item, choice) for choice in choices.items)))
    raise QlangError("invalid input: expected a relation or a property, but received %1", statement)


def _is_structural(kind: Value) -> bool:
    return not (is_property(kind) or is_call(kind, "OrProp", "Non") or getattr(kind, "name", "") == "irrational")


def _has_property(session: Session, subject: Value, kind: Value) -> Value:
    if _is_structural(kind):
        return logic.boolean(session.has_type(subject, kind))
    if not is_scalar(subject):
        return FALSE
    if is_call(kind, "Non", "OrProp") and kind.arguments != (0,):
        parts = [Typed(subject, part) for part in kind.arguments]
        neither = verdict(session, Set(Logical("not", (part,)) for part in parts))
        return neither if kind.name == "Non" else logic.negation(neither)
    if (name := getattr(kind, "name", "")) == "irrational":
        rational = logic.negation(_has_kind(session, subject, "rational"))
        return logic.connect("and", _has_kind(session, subject, "real"), rational)
    if name in KINDS:
        return _has_kind(session, subject, name)
    return verdict(session, Set(elementary(Typed(subject, kind))))


def _has_kind(session: Session, value: Value, kind: str) -> Value:
    if kind in ("quaternion", "complex") or has_j_or_k(value):
        return logic.boolean(kind == "quaternion" or not has_j_or_k(value))
    if kind in getattr(value, "properties", ()):
        return TRUE
    if kind == "imaginary":
        return _has_kind(session, arithmetic.multiply(I, value), "real")
    if is_not_real(value):
        return FALSE
    if kind == "real":
        is_real = assumptions.is_assumed_real
        return TRUE if is_real(value) or is_real(simplified(session, value)) else FAIL
    value = simplified(session, value)
    if type(value) is Float:
        return FALSE
    if type(value) in RATIONALS:
        whole = type(value) is int
        tests = {"rational": True, "integer": whole, "even": whole and not value % 2, "odd": whole and value % 2}
        return logic.boolean(tests[kind] if kind in tests else whole and value > 1 and fmpz(value).is_prime())
    if _is_irrational(value) or (kind != "rational" and _excludes_integers(value)):
        return FALSE
    if kind in ("even", "odd"):
        parity = assumptions.assumed_parity(value)
        return FAIL if parity is None else logic.boolean(parity == (kind == "odd"))
    if (
        kind == "rational"
        and is_rational_function(value)
        and visible_field_of(value) == REAL
        and not contains_float(value)
    ):
        return TRUE if all("rational" in getattr(name, "properties", ()) for name in names_of(value)) else FAIL
    return TRUE if kind == "integer" and assumptions.is_assumed_integer(value) else FAIL


def _excludes_integers(value: Value) -> bool:
    interval = assumptions.assumed_interval(value)
    return (interval is not None and interval.integers().is_empty) or assumptions.assumed_parity(
        arithmetic.scale(2, value)
    ) == 1


def _is_irrational(value: Value) -> bool:
    """A rational plus a multiple of one number that is known to be irrational."""
    monomials = [monomial for monomial in terms_of(value) if monomial != 1]
    if len(monomials) != 1:
        return False
    (part,) = monomials
    if type(part) is Power:
        return type(part.exponent) in RATIONALS and (part.base is PI or (type(part.base) is int and part.base > 0))
    return part is PI or (is_call(part, "exp", "ln", "sin", "cos") and type(part.arguments[0]) in RATIONALS)


def _enclosure(value: Value) -> Value:
    try:
        with ctx.workprec(512):
            return balls.enclose(value)
    except balls.NotNumeric:
        return None


def is_not_real(value: Value) -> bool:
    """True only for a constant whose imaginary part is certainly not 0."""
    return (ball := _enclosure(value)) is not None and not ball.imag.contains(0)


def _relation(session: Session, relation: Relation) -> Value:
    left, right = relation.left, relation.right
    if type(relation) is Unequal:
        return logic.negation(_relation(session, Equation(left, right)))
    if not all(is_scalar(side) and not isinstance(side, Set) for side in (left, right)):
        return _structures(session, relation)
    if INFINITY in names_of((left, right)) or {type(left), type(right)} <= NUMBERS:
        if not unknowns_of(relation):
            return logic.decide(relation.operator, left, right) or FAIL
        sides = [0 if assumptions.is_assumed_real(side) else side for side in (left, right)]
        return FAIL if unknowns_of(tuple(sides)) else logic.decide(relation.operator, *sides) or FAIL
    gap = arithmetic.subtract(right, left)
    if has_j_or_k(gap) and components.is_explicit(gap):
        real, *vector = components.components(gap)
        return verdict(session, Set([type(relation)(0, real), *[Equation(0, part) for part in vector]]))
    wanted = {0} if type(relation) is Equation else {1} if type(relation) is Less else {0, 1}
    if is_not_real(gap) or (type(relation) is Equation and assumptions.is_assumed_nonzero(gap)):
        return FALSE
    signs = {-1, 0, 1}
    for found in _sign_bounds(session, gap):
        signs &= found
        if signs <= wanted or not signs & wanted:
            return logic.boolean(signs <= wanted)
    return FAIL


def _structures(session: Session, relation: Relation) -> Value:
    left, right = relation.left, relation.right
    if type(relation) is Equation and type(left) is type(right) and isinstance(left, Collection) and left != right:
        if isinstance(left, Set):
            return FAIL
        if len(left.items) == len(right.items):
            return verdict(session, Set(map(Equation, left.items, right.items)))
    return logic.decide(relation.operator, left, right) or FAIL


def _sign_bounds(session: Session, gap: Value) -> Iterator[set[int]]:
    """Sets of signs that each hold all those of the gap, the cheapest first."""
    if signs := assumptions.possible_signs(gap):
        yield signs
    if not unknowns_of(gap) and (sign := floats.real_sign(gap)) is not None:
        yield {sign}
    if isinstance(gap, Sum | Product | Power) and not has_j_or_k(gap):
        for form in (expansion.normal, factored):
            if signs := assumptions.possible_signs(form(gap)):
                yield signs
        if signs := _polynomial_signs(expansion.multiply_out(gap)):
            yield signs
    if not is_rational_function(gap):
        if is_provably_zero(session, gap):
            yield {0}
        elif signs := assumptions.possible_signs(simplified(session, gap)):
            yield signs


def _polynomial_signs(value: Value) -> set[int] | None:
    """A polynomial in one real name keeps its sign over an interval that holds none of its zeros."""
    reader = univariate.PolynomialReader()
    polynomial = reader.read(value)
    if polynomial is None or not polynomial.is_real() or reader.variable is None:
        return None
    if (interval := assumptions.assumed_interval(reader.variable)) is None or polynomial.degree() > 60:
        return None
    real: Value = polynomial.parts[0]
    low, high = (None if end.is_infinite else _rational(end.at) for end in (interval.low, interval.high))
    for root, _ in real.complex_roots():
        outside = (low is not None and root.real < fmpq(low)) or (high is not None and root.real > fmpq(high))
        if root.imag.contains(0) and not outside:
            return None
    return {1 if real(next((end for end in (low, high) if end is not None), 0)) > 0 else -1}


def _rational(number: Fraction | float) -> Value:
    return fraction(*number.as_integer_ratio())


def _candidates(name: Value, statement: Value) -> list[Value]:
    """Small numbers, and those at and near the bounds that the assumptions and the statement mention."""
    marks = []
    gaps = list(name.inequalities) if isinstance(name, AssumedName) else []
    if isinstance(statement, Relation) and all(map(is_scalar, statement.children())):
        gaps.append(arithmetic.subtract(statement.left, statement.right))
    for gap in gaps:
        slope = terms_of(gap).get(name)
        if slope and not unknowns_of(mark := arithmetic.subtract(name, arithmetic.divide(gap, slope))):
            marks.append(mark)
    near = [arithmetic.add(mark, step) for mark in marks for step in (0, 1, -1, fmpq(1, 1000), fmpq(-1, 1000))]
    middles = [arithmetic.divide(arithmetic.add(a, b), 2) for a in marks for b in marks]
    return list(dict.fromkeys([*_VALUES, *near, *middles]))


def _assumed_of(name: Value) -> list[Value]:
    if not isinstance(name, AssumedName):
        return []
    return [(Less if strict else LessEqual)(0, gap) for gap, strict in name.inequalities.items()] + [
        Unequal(gap, 0) for gap in name.nonzero
    ]


def _at(session: Session, statement: Value, point: dict[Value, Value]) -> Value:
    try:
        return verdict(session, evaluate_at(session, statement, point))
    except QlangError:
        return FAIL


def has_example(session: Session, statement: Value, wanted: Value) -> bool:
    """Whether the statement has that truth value at some point where the assumptions hold."""
    names = unknowns_of(statement.left if isinstance(statement, Typed) else statement)
    for name in names:
        names += [other for other in unknowns_of(tuple(_assumed_of(name))) if other not in names]
    facts = [fact for name in names for fact in _assumed_of(name)]
    choices = [
        [
            value
            for value in _candidates(name, statement)
            if all(_has_kind(session, value, kind) is TRUE for kind in getattr(name, "properties", ()))
            and all(_at(session, fact, {name: value}) is TRUE for fact in facts if unknowns_of(fact) == [name])
        ]
        for name in names
    ]
    if not names or not all(choices):
        return False
    source = random.Random(0)
    points = (
        [(v,) for v in choices[0]]
        if len(names) == 1
        else [tuple(map(source.choice, choices)) for _ in range(_EXAMPLES)]
    )
    for values in dict.fromkeys(points):
        point = dict(zip(names, values, strict=True))
        if all(_at(session, fact, point) is TRUE for fact in facts) and _at(session, statement, point) is wanted:
            return True
    return False
