"""Linear equations and systems with constant coefficients, forced by polynomials, exponentials, sines and cosines."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, perm
from typing import NamedTuple

from qlang.runtime.session import Session
from qlang.symbolic.inspection import coefficients_in, depends_on, unknowns_of
from qlang.symbolic.odes.exponential_polynomials import (
    ExponentialAlgebra,
    ExponentialPolynomial,
    Monomial,
    Operator,
    collect_terms,
    rationalized,
)
from qlang.symbolic.odes.jets import Family, LinearEquation
from qlang.symbolic.rings.tidying import factor_pairs
from qlang.symbolic.solve.polynomial_roots import roots_of
from qlang.terms.arithmetic import HALF, add, add_all, divide, multiply, multiply_all, negate, power, subtract
from qlang.terms.arithmetic.assumptions import assumed_sign
from qlang.terms.arithmetic.expansion import multiply_out, numerator_and_denominator
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.convert.size_estimates import check_long_polynomial
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import fraction, is_negative
from qlang.terms.values import RATIONALS, I, Symbol, Value


class Mode(NamedTuple):
    """The roots real + I*frequency and real - I*frequency, or one root if the frequency is 0."""

    real: Value
    frequency: Value
    multiplicity: int


def _roots(session: Session, polynomial: Operator) -> list[Value]:
    if max(polynomial) == 2 and unknowns_of(tuple(polynomial.values())):
        c, b, a = (polynomial.get(n, 0) for n in range(3))
        discriminant = multiply_out(subtract(power(b, 2), multiply_all([4, a, c])))
        if assumed_sign(discriminant) == -1 or (
            assumed_sign(discriminant) != 1 and all(map(is_negative, terms_of(discriminant).values()))
        ):
            halves = roots_of(session, {2: 1, 0: discriminant})
            return [divide(subtract(multiply(I, half), b), multiply(2, a)) for half in halves]
    is_sparse = polynomial.keys() <= {0, 2, 4} or polynomial.keys() == {0, 3}
    return roots_of(session, polynomial, in_radicals=is_sparse)


def modes(session: Session, operator: Operator) -> list[Mode]:
    s = Symbol("s")
    polynomial = numerator_and_denominator(add_all([multiply(c, power(s, n)) for n, c in operator.items()]))[0]
    counts: dict[Value, int] = {}
    for base, count in factor_pairs(polynomial):
        for root in _roots(session, coefficients_in(base, s) or {}) if depends_on(base, s) else ():
            root = next((old for old in counts if is_zero_value(subtract(old, root))), multiply_out(rationalized(root)))
            counts[root] = counts.get(root, 0) + count
    found = []
    while counts:
        count = counts.pop(root := next(iter(counts)))
        imaginary = add_all([multiply(c, m) for m, c in terms_of(root).items() if I in factors_of(m)])
        real = subtract(root, imaginary)
        if imaginary != 0 and counts.get(partner := subtract(real, imaginary)) == count:
            del counts[partner]
            frequency = multiply_out(divide(imaginary, I))
            is_reversed = all(map(is_negative, terms_of(frequency).values()))
            found.append(Mode(real, negate(frequency) if is_reversed else frequency, count))
        else:
            found.append(Mode(root, 0, count))
    return sorted(found, key=lambda m: (m.frequency != 0, m.real if type(m.real) in RATIONALS else 0))


def basis(algebra: ExponentialAlgebra, operator: Operator) -> list[ExponentialPolynomial]:
    """Independent solutions of the homogeneous equation, with sines and cosines for complex pairs of roots."""
    found: list[ExponentialPolynomial] = []
    for real, frequency, multiplicity in modes(algebra.session, operator):
        growth, angle = (multiply_out(multiply(rate, algebra.x)) for rate in (real, frequency))
        for degree in range(multiplicity):
            up, down = Monomial(growth, angle, degree), Monomial(growth, negate(angle), degree)
            sine, cosine = {up: divide(HALF, I), down: multiply(HALF, I)}, {up: HALF, down: HALF}
            found += [{up: 1}] if angle == 0 else [sine, cosine]
    return found


def _response(algebra: ExponentialAlgebra, operator: Operator, monomial: Monomial) -> ExponentialPolynomial:
    """A particular solution with one monomial as the forcing, from the Laurent series of 1/operator at its rate."""
    rate = algebra.rate(monomial)
    taylor = [
        rationalized(add_all([multiply_all([comb(n, k), c, power(rate, n - k) if n > k else 1]) for n, c in terms]))
        for k in range(max(operator) + 1)
        for terms in [[item for item in operator.items() if item[0] >= k]]
    ]
    resonance = next(k for k, c in enumerate(taylor) if not is_zero_value(c))
    first, *higher = taylor[resonance:]
    # The lowest terms solve the homogeneous equation. Without a phase they would only repeat its basis.
    has_phase = any((coefficients_in(part, algebra.x) or {}).get(0, 0) != 0 for part in monomial[:2])
    highest = lowest = monomial.degree + resonance
    if any(c != 0 for c in higher):
        lowest = 0 if has_phase else resonance
        check_long_polynomial(monomial.degree)
    inverse: list[Value] = []
    response = {}
    for degree in range(highest, lowest - 1, -1):
        known = add_all([multiply(a, b) for a, b in zip(higher, reversed(inverse), strict=False)])
        inverse.append(rationalized(divide(negate(known) if inverse else 1, first)))
        response[monomial._replace(degree=degree)] = multiply(
            fraction(
                perm(monomial.degree, max(monomial.degree - degree, 0)), perm(degree, max(degree - monomial.degree, 0))
            ),
            inverse[-1],
        )
    return response


class _Row(NamedTuple):
    operators: list[Operator]
    rest: ExponentialPolynomial


def _lowered(algebra: ExponentialAlgebra, row: _Row, pivot: _Row, column: int) -> _Row:
    """The row less the derivative of the pivot that cancels its highest order in the column."""
    high, low = max(row.operators[column]), max(pivot.operators[column])
    ratio, shift = rationalized(negate(divide(row.operators[column][high], pivot.operators[column][low]))), high - low
    operators = []
    for own, other in zip(row.operators, pivot.operators, strict=True):
        changed = {n + shift: rationalized(add(own.get(n + shift, 0), multiply(ratio, c))) for n, c in other.items()}
        operators.append({n: c for n, c in (own | changed).items() if not is_zero_value(c)})
    return _Row(operators, collect_terms([*row.rest.items(), *algebra.applied({shift: ratio}, pivot.rest).items()]))


def _triangular(algebra: ExponentialAlgebra, rows: list[_Row]) -> list[_Row] | None:
    """By Euclid's algorithm, so that row n holds only the unknowns up to n. None if the equations are dependent."""
    finished: list[_Row] = []
    for column in reversed(range(len(rows))):
        while len(live := [row for row in rows if row.operators[column]]) > 1:
            pivot = min(live, key=lambda row: max(row.operators[column]))
            rows = [r if r is pivot or not r.operators[column] else _lowered(algebra, r, pivot, column) for r in rows]
        if not live:
            return None
        finished.insert(0, live[0])
        rows = [row for row in rows if row is not live[0]]
    return finished


def has_constant_coefficients(operators: Sequence[Operator], x: Value) -> bool:
    """Whether no coefficient of the operators depends on x."""
    return not any(depends_on(c, x) for operator in operators for c in operator.values())


def solve(algebra: ExponentialAlgebra, equations: Sequence[LinearEquation]) -> Family | None:
    """The general solution. None if a coefficient varies, a forcing is of another kind, or the system is dependent."""
    rows = []
    for operators, rest in equations:
        if not has_constant_coefficients(operators, algebra.x) or (forcing := algebra.read(rest)) is None:
            return None
        rows.append(_Row(operators, forcing))
    if (triangle := _triangular(algebra, rows)) is None:
        return None
    solutions: list[ExponentialPolynomial] = []
    constants: list[Value] = []
    for row in triangle:
        operator = row.operators[len(solutions)]
        known = [row.rest, *map(algebra.applied, row.operators, solutions)]
        terms = [
            (monomial, multiply_all([-1, c, weight]))
            for source, c in collect_terms(term for polynomial in known for term in polynomial.items()).items()
            for monomial, weight in _response(algebra, operator, source).items()
        ]
        for function in basis(algebra, operator):
            constants.append(Symbol("C"))
            terms += [(monomial, multiply(c, constants[-1])) for monomial, c in function.items()]
        solutions.append(collect_terms(terms))
    return Family([algebra.write(polynomial, constants) for polynomial in solutions], constants)
