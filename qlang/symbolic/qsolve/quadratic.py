"""Quadratic equations: from real polynomials to the algebra layer, and its solutions as terms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal

from flint import arb, ctx, fmpq_poly

from qlang.algebra.equations.field_quadratics import field_solutions
from qlang.algebra.equations.quadratic_equation import Conjugates, Round, rational_solutions
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot
from qlang.algebra.roots.field_zeros import point
from qlang.algebra.roots.real_fields import RATIONAL_FIELD, RealField
from qlang.algebra.roots.root_isolation import sorting_key
from qlang.algebra.roots.square_roots import QuadraticFactor, is_positive, quadratic_factors, surd
from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.symbolic.inspection import unknowns_of
from qlang.symbolic.qsolve.linear import reduce_exactly
from qlang.symbolic.qsolve.real_systems import RealPolynomial
from qlang.symbolic.qsolve.zero_input import read_over_real_field
from qlang.symbolic.rings.algebraic_terms import algebraic_term
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.root_powers import evaluate_at_root
from qlang.terms.convert import root_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls
from qlang.terms.values import RATIONALS, Symbol, Value, inert, is_call

_SORTING_BITS = 256


def quadratic_solutions(session: Session, polynomials: Sequence[RealPolynomial]) -> list[Value]:
    """The zeros of four real quadratics whose top terms are an invertible real-linear map of x^2."""
    if parameters := unknowns_of(tuple(c for polynomial in polynomials for c in polynomial.values())):
        raise not_implemented("solving a nonlinear quaternion equation with the parameter %1", parameters[0])
    rows = [
        [arithmetic.divide(p.get((0, n), 0), 2 if n else 1) for n in range(4)]
        + [p.get(key, 0) for key in ((0,), (1,), (2,), (3,), ())]
        for p in polynomials
    ]
    if not all(map(_is_linear_in_square, polynomials)) or len(reduce_exactly(session, rows, 4)) < 4:
        hint = "the terms of degree 2 must be a*x^2*b, or another invertible real-linear function of x^2"
        raise not_implemented("solving this kind of quadratic equation", hint=hint)
    monic = [row[4:] for row in rows]
    if all(type(entry) in RATIONALS for row in monic for entry in row):
        entries = [[fmpq_poly([entry]) for entry in row] for row in monic]
        isolated, families = rational_solutions([row[:4] for row in entries], [row[4] for row in entries])
        found = [zero for conjugates in isolated for zero in _points(conjugates)]
        found += [_term(RATIONAL_FIELD, family) for family in families]
    else:
        found = _with_radicals(session, monic)
    rounds = [item for item in found if is_call(item, "Sphere", "Circle")]
    return sorted((item for item in found if item not in rounds), key=_position) + rounds


def _with_radicals(session: Session, rows: list[list[Value]]) -> list[Value]:
    # As the coefficients of one polynomial, the columns are all read into one field.
    x = Symbol("x")
    columns = [*map(components.quaternion, zip(*rows, strict=True)), 1]
    packed = arithmetic.add_all([arithmetic.multiply(c, arithmetic.power(x, n)) for n, c in enumerate(columns)])
    given = read_over_real_field(session, packed, x)
    return [_term(*solution) for solution in field_solutions(given.field, given.polynomial[:-1], algebraic_term)]


def _position(zero: Value) -> list[Decimal]:
    with ctx.workprec(_SORTING_BITS):
        parts = balls.ball_parts(balls.enclose_quaternion(zero))
    return [sorting_key(arb() if part.contains(0) else part) for part in parts]


def _is_linear_in_square(polynomial: RealPolynomial) -> bool:
    return all(
        polynomial.get((m, n), 0) == (arithmetic.negate(polynomial.get((0, 0), 0)) if m == n else 0)
        for m in (1, 2, 3)
        for n in range(m, 4)
    )


def _points(conjugates: Conjugates) -> Iterator[Value]:
    modulus, parts = conjugates
    if modulus.degree() == 1:
        yield components.quaternion([rational(part[0]) for part in parts])
    elif (factors := quadratic_factors(modulus)) and factors[0].field.modulus.degree() <= 2:
        for factor in factors:
            for sign in (-1, 1) if is_positive(factor.field.value(factor.spread)) else ():
                yield components.quaternion([_in_radicals(part, factor, sign) for part in parts])
    else:
        integral = QuaternionPolynomial(fmpq_poly(modulus.numer()))
        for index in range(1, modulus.degree() + 1):
            if IndexedRoot(integral, index).enclosure(1)[1].is_zero():
                yield evaluate_at_root(QuaternionPolynomial(*parts), root_of.root_term(integral, index))


def _in_radicals(polynomial: fmpq_poly, factor: QuadraticFactor, sign: int) -> Value:
    """The polynomial at centre + sign*sqrt(spread)."""
    field, centre, spread = factor
    even, odd = fmpq_poly(), fmpq_poly()
    for coefficient in reversed(polynomial.coeffs()):
        even, odd = even * centre + odd * spread + coefficient, even + odd * centre
    return expansion.multiply_out(algebraic_term(surd(field.value(even), field.value(sign * odd), field.value(spread))))


def _term(field: RealField, solution: Round) -> Value:
    def written(*parts: fmpq_poly) -> Value:
        return expansion.multiply_out(algebraic_term(point(field, QuaternionPolynomial(*parts))))

    centre = written(*solution.centre)
    if not solution.directions:
        return centre
    radius = arithmetic.square_root(written(solution.squared_radius))
    if len(solution.directions) == 3:
        return inert("Sphere", centre, radius)
    directions = [written(*direction) for direction in solution.directions]
    units = [arithmetic.divide(u, arithmetic.square_root(components.squared_norm(u))) for u in directions]
    return inert("Circle", centre, radius, List(units))
