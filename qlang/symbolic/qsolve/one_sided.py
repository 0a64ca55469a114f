"""Polynomial equations whose coefficients all stand on one side of the unknown."""

from __future__ import annotations

from typing import NamedTuple

from qlang.runtime.registry import COMMANDS
from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.qsolve.checks import require_zero
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, noncommuting
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import I, Power, Symbol, Value, inert, is_call, names_of, symbol


class Monomial(NamedTuple):
    """left * x^degree * right, with the real factors in `left`."""

    left: Value
    degree: int
    right: Value


def two_sided_monomials(expression: Value, x: Symbol) -> list[Monomial] | None:
    """None unless each term holds one power of x at most."""
    found = []
    for word, real in noncommuting.by_word(expansion.multiply_out(expression)).items():
        places = [n for n, item in enumerate(word) if x in names_of(item)]
        if x in names_of(real) or len(places) > 1:
            return None
        if not places:
            found.append(Monomial(arithmetic.multiply_all([real, *word]), 0, 1))
            continue
        item = word[place := places[0]]
        base, degree = (item.base, item.exponent) if type(item) is Power else (item, 1)
        if base is not x or type(degree) is not int or degree < 0:
            return None
        left, right = (arithmetic.multiply_all(side) for side in ([real, *word[:place]], [1, *word[place + 1 :]]))
        found.append(Monomial(left, degree, right))
    return found


def one_sided_solutions(session: Session, terms: list[Monomial]) -> list[Value] | None:
    """None if there are coefficients on both sides."""
    on_left = all(term.right == 1 for term in terms)
    if not on_left and not all(is_real(term.left) for term in terms if term.degree):
        return None
    x = Symbol("x")
    polynomial = arithmetic.add_all([arithmetic.multiply_all([a, b, arithmetic.power(x, n)]) for a, n, b in terms])
    side = Equation(symbol("side"), symbol("left" if on_left else "right"))
    zeros = COMMANDS["Quaternions"]["roots"].call(session, (polynomial, x, side), symbol("qsolve")).items
    # Conjugation moves the coefficients to the left, where evaluation puts them.
    mirrored = polynomial if on_left else components.conjugate(polynomial)
    for zero in zeros:
        if is_call(zero, "Sphere"):
            # The polynomial vanishes on a whole sphere where its four real components vanish at one point of it.
            checks = [(part, _complex_member(*zero.arguments)) for part in components.components(polynomial)]
        else:
            checks = [(mirrored, zero if on_left else components.conjugate(zero))]
        for checked, point in checks:
            require_zero(session, evaluate_at(session, checked, {x: point}))
    return list(zeros)


def _complex_member(centre: Value, radius: Value) -> Value:
    if is_call(radius, "Im") and is_zero_value(arithmetic.subtract(centre, inert("Re", *radius.arguments))):
        return radius.arguments[0]
    return arithmetic.add(centre, arithmetic.multiply(radius, I))
