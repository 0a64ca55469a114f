"""The roots of one polynomial that FLINT cannot factor, in radicals or as RootOf."""

from __future__ import annotations

from flint import fmpq

from qlang.runtime.session import Session
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.rings.tidying import factor_pairs, tidy
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    components,
    divide,
    expansion,
    multiply,
    multiply_all,
    negate,
    power,
    square_root,
    subtract,
)
from qlang.terms.binders import PLACEHOLDER
from qlang.terms.convert.root_of import INDEX
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls, floats
from qlang.terms.values import PI, I, Value, inert, items_of


def _either_square_root(value: Value) -> Value:
    """A square root up to its sign, which lets every square factor move outside."""
    value = expansion.normal(value)
    if not unknowns_of(value):
        return _cartesian_root(value)
    pairs = factor_pairs(value)
    content, factors = [p for p in pairs if not unknowns_of(p[0])], [p for p in pairs if unknowns_of(p[0])]
    number = multiply_all([power(*item) for item in content])
    sign = floats.real_sign(number) or 1
    inside = expansion.multiply_out(multiply_all([sign, *[base for base, count in factors if count % 2]]))
    outside = multiply_all([power(base, count // 2) for base, count in factors])
    return multiply_all([square_root(multiply(sign, number)), outside, square_root(inside)])


def _quadratic(c: Value, b: Value, a: Value) -> list[Value]:
    if floats.looks_negative(a):
        a, b, c = negate(a), negate(b), negate(c)
    root = _either_square_root(subtract(power(b, 2), multiply_all([4, a, c])))
    roots = [divide(add(negate(b), multiply(sign, root)), multiply(2, a)) for sign in (1, -1)]
    return roots if unknowns_of((a, b, c)) else [expansion.multiply_out(item) for item in roots]


def _cartesian_root(value: Value) -> Value:
    """A square root, as a + b*I if the value is a complex constant."""
    if unknowns_of(value) or floats.is_real_constant(value) is not False:
        return square_root(value)
    real, imaginary, _, _ = components.components(value)
    if not (sign := floats.real_sign(imaginary)):
        return square_root(value)
    modulus = square_root(components.squared_norm(value))
    a, b = (square_root(multiply(HALF, part(modulus, real))) for part in (add, subtract))
    return add(a, multiply_all([sign, I, b]))


def _has_three_real_roots(d: Value, c: Value, b: Value, a: Value) -> bool:
    """Cardano's formula can write those only through complex numbers."""
    terms = [(18, a, b, c, d), (-4, b, b, b, d), (b, b, c, c), (-4, a, c, c, c), (-27, a, a, d, d)]
    return floats.real_sign(expansion.multiply_out(add_all([multiply_all(term) for term in terms]))) == 1


def roots_of(session: Session, coefficients: dict[int, Value], in_radicals: bool = True) -> list[Value]:
    """The roots of the polynomial whose nonzero coefficients are given by degree."""
    degree = max(coefficients, default=0)
    dense = [coefficients.get(n, 0) for n in range(degree + 1)]
    if degree <= 1:
        return [tidy(negate(divide(*dense)))] if degree else []
    if degree == 2:
        return _quadratic(*dense)
    polynomial = expansion.multiply_out(add_all([multiply(c, power(PLACEHOLDER, n)) for n, c in coefficients.items()]))
    if in_radicals or unknowns_of(polynomial):
        if degree == 3 and not _has_three_real_roots(*dense):
            roots = items_of(session.call_named("allvalues", inert("RootOf", polynomial)))
            return sorted(map(expansion.multiply_out, roots), key=lambda root: not floats.is_real_constant(root))
        if degree == 3:
            return _in_cardano_order(_indexed_roots(polynomial, degree))
        if degree == 4 and coefficients.keys() == {0, 4} and floats.real_sign(ratio := divide(dense[0], dense[4])) != 1:
            return [multiply(turn, power(negate(ratio), fmpq(1, 4))) for turn in (1, I, -1, negate(I))]
        if degree == 4 and coefficients.keys() <= {0, 2, 4}:
            return [multiply(sign, _cartesian_root(square)) for square in _quadratic(*dense[::2]) for sign in (1, -1)]
        if degree == 4 and dense == dense[::-1] and not unknowns_of(polynomial):
            sums = _quadratic(subtract(dense[2], multiply(2, dense[0])), dense[1], dense[0])
            return [root for total in sums for root in _quadratic(1, negate(total), 1)]
        if coefficients.keys() == {0, degree}:
            return _binomial_roots(session, negate(divide(dense[0], dense[degree])), degree)
    return sorted(_indexed_roots(polynomial, degree), key=lambda root: in_radicals and degree == 4 and _falling(root))


def _indexed_roots(polynomial: Value, degree: int) -> list[Value]:
    return [inert("RootOf", polynomial, Equation(INDEX, index + 1)) for index in range(degree)]


def _falling(root: Value) -> tuple[bool, float]:
    """Real roots from the largest down, as Ferrari's formula gives them, and then the others."""
    return (False, -float(balls.enclose(root).real)) if floats.is_real_constant(root) else (True, 0)


def _in_cardano_order(roots: list[Value]) -> list[Value]:
    largest, middle, least = sorted(roots, key=_falling)
    return [largest, least, middle]


def _binomial_roots(session: Session, value: Value, degree: int) -> list[Value]:
    is_flipped = degree % 2 and floats.real_sign(value) == -1
    first = negate(power(negate(value), fmpq(1, degree))) if is_flipped else power(value, fmpq(1, degree))
    angles = [multiply(rational(fmpq(2 * n, degree)), PI) for n in range(degree)]
    return [multiply(first, components.quaternion([session.call_named(f, a) for f in ("cos", "sin")])) for a in angles]
