"""All zeros of a quaternion polynomial, and its linear factors, to a number of digits."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from flint import acb, arb, arb_poly, ctx, fmpq_poly

from qlang.algebra.errors import CannotComputeError, NoAnswerError
from qlang.algebra.euclidean.divisors import gcrd
from qlang.algebra.rings.hamilton import hamilton_product
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS
from qlang.algebra.roots.field_zeros import class_groups
from qlang.algebra.roots.real_fields import RATIONAL_FIELD, FieldPolynomial, RealField, as_rational, over_field
from qlang.algebra.roots.root_isolation import sorting_key
from qlang.algebra.roots.simple_zeros import (
    Approximation,
    Ball,
    Components,
    class_polynomial,
    length,
    remainder_zero,
)
from qlang.algebra.roots.zero_clusters import RoundedPolynomial

Method = Callable[[Components, bool, int], list[Approximation]]
_SPARE_BITS = 64
# Joining tests each derivative by itself, so a residual may exceed the tolerance. It may do so by this factor.
_SLACK = 100


def accurate_bits(digits: int) -> int:
    """Bits for three times the digits, so that a component as small as 10^(-2*digits) of the zero is still right."""
    return 10 * digits + 10


def numerical_zeros(
    field: RealField, p: FieldPolynomial, digits: int, method: Method, rounded: bool
) -> list[Approximation]:
    """The zeros with their multiplicities, each checked by its residual.

    If the coefficients are `rounded`, clusters of zeros are joined with the tolerance 10^(1 - digits).
    """
    if not p:
        raise NoAnswerError("every quaternion is a zero of the zero polynomial")
    at_origin = next(n for n, c in enumerate(p) if c)
    p, bits = p[at_origin:], accurate_bits(digits)
    found = [
        item._replace(multiplicity=multiplicity, on_sphere=on_sphere)
        for factor, multiplicity, on_sphere in _simple_factors(field, p)
        for item in method(partial(field.balls, factor), all(c.is_real() for c in factor), bits)
    ]
    with ctx.workprec(2 * bits + _SPARE_BITS + len(p)):
        polynomial = RoundedPolynomial(field.balls(p), arb(10) ** (1 - digits))
        if rounded:
            found = polynomial.joined(found)
        if not all(_has_small_residual(polynomial, item) for item in found):
            raise CannotComputeError("a computed zero does not satisfy the equation; raise Digits or use exact input")
    return found + [Approximation(acb(0), None, at_origin)] * (at_origin > 0)


def _has_small_residual(polynomial: RoundedPolynomial, item: Approximation) -> bool:
    member = item.member.mid() if item.zero is None else acb(item.zero[0].mid(), length(item.zero[1:]))
    values = [part(member) for part in polynomial.parts]
    residual = length(values)
    if item.zero is not None:
        # p(a + b*w) = u + v*w, where u and v hold the real and the imaginary parts of the values.
        turned = hamilton_product([v.imag for v in values], [arb(0), *(part / member.imag for part in item.zero[1:])])
        residual = length([v.real + part for v, part in zip(values, turned, strict=True)])
    return residual <= _SLACK * polynomial.error(abs(member).mid())


def _simple_factors(field: RealField, p: FieldPolynomial) -> Iterator[tuple[FieldPolynomial, int, bool]]:
    """Factors with simple classes, the multiplicity of their zeros in p, and whether those lie on spheres."""
    if field is not RATIONAL_FIELD:
        for group in class_groups(field, p):
            if group.in_content:
                yield group.real, group.in_content, False
            if group.in_norm:
                yield group.right_factor(), group.in_norm, group.in_content > 0
        return
    # Over the rationals squarefree parts will do, which cost far less than factors.
    polynomial = as_rational(p)
    content = polynomial.content()
    primitive = polynomial.right_quotient(QuaternionPolynomial(content))
    for real, multiplicity in content.factor_squarefree()[1]:
        yield over_field(QuaternionPolynomial(real)), multiplicity, False
    for part, multiplicity in primitive.norm().factor_squarefree()[1]:
        shared = content.gcd(part)
        for norm, on_sphere in ((shared, True), (fmpq_poly(part) // shared, False)):
            if norm.degree() == 2 * primitive.degree():
                yield over_field(primitive), multiplicity, on_sphere
            elif norm.degree() > 0:
                factor = gcrd(QUATERNION_POLYNOMIALS, primitive, QuaternionPolynomial(norm))
                yield over_field(factor), multiplicity, on_sphere


def numerical_factors(field: RealField, p: FieldPolynomial, digits: int, method: Method, rounded: bool) -> list[Ball]:
    """q1, ..., qn with p = c*(x - q1)*...*(x - qn), checked by multiplying out."""
    # Dividing off one factor after another loses digits. If joined zeros fail, use unjoined ones with more digits.
    attempts = [(digits, True)] * rounded + [(digits + len(p), False), (4 * (digits + len(p)), False)]
    for working, joining in attempts:
        found = numerical_zeros(field, p, working, method, joining)
        with ctx.workprec(2 * accurate_bits(working) + 4 * len(p)):
            parts = field.balls(p)
            factors = _divided_off(parts, found)
            if _is_product(parts, factors, arb(10) ** (1 - digits if joining else -2 * digits)):
                return factors
    raise CannotComputeError("the computed factors do not multiply to the polynomial; raise Digits")


def _divided_off(parts: list[arb_poly], found: list[Approximation]) -> list[Ball]:
    central: list[Ball] = []
    isolated: list[Ball] = []
    zero = arb(0)
    found = sorted(found, key=lambda item: (item.zero is not None, sorting_key(abs(item.member))))
    for item in (each for each in found for _ in range(each.multiplicity)):
        z = item.member.mid()
        if item.zero is None:
            central += [(z.real, sign * z.imag, zero, zero) for sign in ((1, -1) if item.is_sphere() else (1,))]
            parts = [part // (class_polynomial(z) if item.is_sphere() else arb_poly([-z.real, 1])) for part in parts]
        else:
            a, b, c, d = (part.mid() for part in remainder_zero(parts, z))
            isolated.insert(0, (a, b, c, d))
            divisor = class_polynomial(acb(a, length([b, c, d])))
            parts = [part // divisor for part in _times_linear(parts, (a, -b, -c, -d))]
        parts = [arb_poly([c.mid() for c in part.coeffs()]) for part in parts]
    return isolated + central


def _times_linear(parts: list[arb_poly], q: Ball) -> list[arb_poly]:
    return [part.left_shift(1) - scaled for part, scaled in zip(parts, hamilton_product(parts, q), strict=True)]


def _is_product(parts: list[arb_poly], factors: list[Ball], tolerance: arb) -> bool:
    product = [arb_poly([part[len(factors)]]) for part in parts]
    bound = arb_poly([tolerance * length([part[0] for part in product])])
    for q in factors:
        product, bound = _times_linear(product, q), bound * arb_poly([length(q), 1])
    differences = [a - b for a, b in zip(product, parts, strict=True)]
    return all(length([part[n] for part in differences]) <= bound[n].mid() for n in range(len(factors)))
