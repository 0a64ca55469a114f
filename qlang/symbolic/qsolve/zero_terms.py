"""Zeros, linear factors and exponential solutions as terms, by whichever method was asked for."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from flint import arb

from qlang.algebra.equations.exponential_solutions import MISSING_POWERS, exponential_solutions
from qlang.algebra.errors import CannotComputeError
from qlang.algebra.roots.field_zeros import ZeroInClass, field_zeros, linear_factors, point
from qlang.algebra.roots.numerical_zeros import numerical_factors, numerical_zeros
from qlang.algebra.roots.real_fields import RATIONAL_FIELD, as_rational
from qlang.algebra.roots.root_isolation import sorting_key
from qlang.algebra.roots.simple_zeros import Approximation, companion_zeros, length, niven_zeros
from qlang.algebra.roots.zeros import Zero, zeros, zeros_with_multiplicities
from qlang.runtime.options import choice
from qlang.symbolic.qsolve.zero_input import RealFieldPolynomial
from qlang.symbolic.rings.algebraic_terms import algebraic_term
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.numbers import current_digits
from qlang.terms.numeric import floats
from qlang.terms.values import I, Value, inert, is_call

_NUMERICAL = {"companion": companion_zeros, "niven": niven_zeros}


def chosen_method(given: RealFieldPolynomial, method: Value) -> str:
    """The method that was asked for. By default it is companion for floats, and otherwise exact."""
    return "companion" if method is None and given.rounded else choice("method", method, ["exact", *_NUMERICAL])


def _is_numerical(given: RealFieldPolynomial, method: str) -> bool:
    return method == "companion" or (method == "niven" and given.rounded)


def counted_zeros(given: RealFieldPolynomial, method: str, on_spheres: bool) -> list[tuple[Value, int]]:
    """Zeros with multiplicities. Unless `on_spheres`, points on spheres are left out, and the counts are not needed."""
    if _is_numerical(given, method):
        found = _approximations(given, method)
        return [(_float_zero(item), item.multiplicity) for item in found if on_spheres or not item.on_sphere]
    if method == "exact" and given.field is RATIONAL_FIELD:
        rational = as_rational(given.polynomial)
        pairs = zeros_with_multiplicities(rational) if on_spheres else [(zero, 1) for zero in zeros(rational)]
        return [(algebraic_term(zero), multiplicity) for zero, multiplicity in pairs]
    exact = field_zeros(given.field, given.polynomial)
    return [(_exact_zero(item.zero), item.multiplicity) for item in exact if on_spheres or not item.on_sphere]


def factor_terms(given: RealFieldPolynomial, method: str) -> list[Value]:
    """The leading coefficient, then the q of each factor."""
    field, p, rounded = given
    if _is_numerical(given, method):
        found = [_float(q) for q in numerical_factors(field, p, current_digits(), _NUMERICAL[method], rounded)]
    else:
        found = [algebraic_term(q) for q in linear_factors(field, p)]
    return [algebraic_term(point(field, p[-1])), *found]


def solution_terms(given: RealFieldPolynomial, method: str, t: Value) -> list[tuple[Value, Value]]:
    """The pairs P, q of a basis of solutions P*exp(q*t)."""
    found: list[tuple[Value, list[Value]]] = []
    if _is_numerical(given, method):
        for item in _approximations(given, method):
            if item.zero is not None and (item.multiplicity > 1 or item.on_sphere):
                raise CannotComputeError(MISSING_POWERS)
            found.append((_float_zero(item), [arithmetic.power(t, n) for n in range(item.multiplicity)]))
    else:
        for counted, polynomials in exponential_solutions(given.field, given.polynomial):
            terms = [
                [arithmetic.multiply(algebraic_term(c), arithmetic.power(t, n)) for n, c in enumerate(polynomial)]
                for polynomial in polynomials
            ]
            found.append((_exact_zero(counted.zero), [arithmetic.add_all(polynomial) for polynomial in terms]))
    return [(factor, q) for zero, factors in found for factor in factors for q in _exponents(zero)]


def _exponents(zero: Value) -> list[Value]:
    if not is_call(zero, "Sphere"):
        return [zero]
    centre, vector = zero.arguments[0], arithmetic.multiply(zero.arguments[1], I)
    return [arithmetic.add(centre, vector), arithmetic.subtract(centre, vector)]


def _approximations(given: RealFieldPolynomial, method: str) -> list[Approximation]:
    def key(item: Approximation) -> tuple[bool, list[Decimal]]:
        parts = _without_noise(item.zero or (item.member.real, item.member.imag, arb(0), arb(0)))
        return item.is_sphere(), [sorting_key(part, current_digits()) for part in parts]

    found = numerical_zeros(given.field, given.polynomial, current_digits(), _NUMERICAL[method], given.rounded)
    return sorted(found, key=key)


def _without_noise(parts: Sequence[arb]) -> list[arb]:
    noise = length(parts) * arb(10) ** (-2 * current_digits())
    return [part.mid() if abs(part.mid()) > noise else arb(0) for part in parts]


def _float(parts: Sequence[arb]) -> Value:
    return floats.refine(lambda: _without_noise(parts), 0)


def _float_zero(item: Approximation) -> Value:
    if item.is_sphere():
        centre = _without_noise([item.member.real, item.member.imag])[0]
        return inert("Sphere", *(_float([part, arb(0), arb(0), arb(0)]) for part in (centre, item.member.imag)))
    return _float(item.zero or (item.member.real, arb(0), arb(0), arb(0)))


def _exact_zero(zero: Zero | ZeroInClass) -> Value:
    if not isinstance(zero, ZeroInClass):
        return algebraic_term(zero)
    # With the member a + b*i, p(a + b*w) = u + v*w for each pure unit w, so the zero is a - b*v^(-1)*u.
    member = algebraic_term(zero.member)
    constant, *higher = map(algebraic_term, zero.coefficients)
    u, v = (
        arithmetic.add_all(
            [arithmetic.multiply(c, inert(part, arithmetic.power(member, n))) for n, c in enumerate(higher, 1)]
        )
        for part in ("Re", "Im")
    )
    scale = arithmetic.divide(inert("Im", member), components.squared_norm(v))
    vector = components.components(arithmetic.multiply(components.conjugate(v), arithmetic.add(u, constant)))[1:]
    return components.quaternion([inert("Re", member), *(arithmetic.multiply_all([-1, scale, c]) for c in vector)])
