"""How combine joins integrals, and sums."""

from __future__ import annotations

from itertools import permutations

from qlang.symbolic.mapping import Operation
from qlang.terms import arithmetic
from qlang.terms.binders import occurs_free
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.values import Function, Name, Value, inert, is_call, symbol

LINEAR_FORMS = ("Int", "int", "Sum", "sum")
LINEAR_HEADS = frozenset(map(symbol, LINEAR_FORMS))


def variable_of(call: Function) -> Value | None:
    """Of a single integral or sum, definite or not. None for any other form."""
    place = call.arguments[1] if len(call.arguments) == 2 else None
    if type(place) is Equation and type(place.right) is Range:
        return place.left
    return place if isinstance(place, Name) else None


def _end_to_end(first: Function, second: Function) -> Function | None:
    (body, a), (other, b) = first.arguments, second.arguments
    if first.name != second.name or body != other or not (type(a) is type(b) is Equation) or a.left != b.left:
        return None
    if arithmetic.add(a.right.right, int(first.name.lower() == "sum")) != b.right.left:
        return None
    return inert(first.name, body, Equation(a.left, Range(a.right.left, b.right.right)))


def joined(value: Value, inside: Operation, outside: Operation) -> Value:
    """Constant factors move in. `inside` is applied to each new body, and `outside` to the other terms."""
    bodies: dict[tuple[str, Value], list[Value]] = {}
    rest = []
    for monomial, number in terms_of(value).items():
        factors = dict(factors_of(monomial))
        calls = [base for base in factors if is_call(base, *LINEAR_FORMS)]
        if len(calls) == 1 and factors.pop(call := calls[0]) == 1 and (x := variable_of(call)) is not None:
            if not occurs_free(factor := arithmetic.make_product(number, factors), x):
                body = arithmetic.multiply(factor, call.arguments[0])
                bodies.setdefault((call.name, call.arguments[1]), []).append(body)
                continue
        rest.append(arithmetic.multiply(number, monomial))
    totals = {key: inside(arithmetic.add_all(terms)) for key, terms in bodies.items()}
    forms = [inert(name, body, place) for (name, place), body in totals.items() if body != 0]
    while step := next(((a, b, c) for a, b in permutations(forms, 2) if (c := _end_to_end(a, b))), None):
        forms = [form for form in forms if form is not step[0] and form is not step[1]] + [step[2]]
    return arithmetic.add_all([*forms, outside(arithmetic.add_all(rest))])
