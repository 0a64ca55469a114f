"""Rational functions: the normal form, numerators and denominators."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import product
from math import lcm

from qlang.algebra.rings.extension_field import Polynomial
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.commutative import Ring
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.convert.size_estimates import checked_power, checked_product
from qlang.terms.monomials import factors_of, is_zero, split_coefficient, terms_of
from qlang.terms.numbers import exact_value, is_negative
from qlang.terms.values import (
    COMPLEX,
    RATIONALS,
    Compound,
    Float,
    Function,
    Name,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Value,
    has_j_or_k,
)

Factors = list[tuple[Polynomial, int]]


def inside_kernels(session: Session, function: Callable[[Value], Value], value: Value) -> Value:
    """Apply the function to the arguments of calls, to radicands and to exponents."""

    def visit(part: Value) -> Value:
        if not isinstance(part, Compound) or isinstance(part, Name | PolynomialSum):
            return part
        if type(part) is Function:
            arguments = part.arguments if part.name == "RootOf" else each_scalar(function, part.arguments)
            return part if arguments == part.arguments else session.call(part.head, *arguments)
        if type(part) is Product:
            old = [monomials.factor(*item) for item in part.factors.items()]
            new = [visit(factor) for factor in old]
            return part if new == old else arithmetic.multiply_all([part.coefficient, *new])
        if isinstance(part, Sum | Ordered) or (type(part) is Power and type(part.exponent) is int):
            return map_parts(part, visit)
        return map_parts(part, lambda inner: each_scalar(function, inner))

    return visit(value)


def _denominators(value: Value) -> Iterator[Value]:
    for monomial in terms_of(value):
        for base, exponent in factors_of(monomial).items():
            if isinstance(base, Sum) and isinstance(exponent, int):
                yield from _denominators(base)
                if exponent < 0:
                    yield base


def _without_monomial(p: Polynomial) -> Factors:
    if p.is_zero():
        return [(p, 1)]
    common = p.term_content()
    powers = [(x, int(n)) for x, n in zip(p.context().gens(), common.degrees(), strict=True) if n]
    return [*powers, (p / common, 1)]


def _sum_factors(ring: Ring, value: Value) -> Factors:
    """The numerator multiplied out, over the factors that the denominators of the terms show."""
    top, bottom = ring.fraction(value)
    factors = _without_monomial(top)
    for known in dict.fromkeys(_denominators(value)):
        for shown, _ in _without_monomial(ring.fraction(known)[0]):
            while not (shown := shown.gcd(bottom)).is_constant():
                factors.append((shown, -1))
                bottom /= shown
    return factors + [(p, -n) for p, n in _without_monomial(bottom)]


def _cancelled(ring: Ring, factors: Factors) -> Factors:
    while True:
        for (m, (a, up)), (n, (b, down)) in product(enumerate(factors), repeat=2):
            if up > 0 > down and not (common := ring.tower.gcd(a, b)).is_constant():
                factors[m] = ring.tower.quotient(a, common), up
                factors[n] = ring.tower.quotient(b, common), down
                factors.append((common, up + down))
                break
        else:
            return [(p, n) for p, n in factors if n]


def normal_scalar(value: Value, expanded: bool) -> Value:
    """A product keeps its factors, unless `expanded`."""
    if type(value) not in (Sum, Product, Power):
        return value
    if has_j_or_k(value) and not all(map(is_real, _denominators(value))):
        value = components.quaternion(components.components(value)) if components.is_explicit(value) else value
        return expansion.normal(value)
    if has_j_or_k(value) or expansion.has_float_coefficient(value):
        keeps_factors = not has_j_or_k(value) and type(value) is not Sum and not expansion.divides_by_sum(value)
        return value if keeps_factors and not expanded else expansion.normal(value)
    if (expanded or type(value) is Sum) and not expansion.has_denominator(value) and not any(_denominators(value)):
        if not expansion.has_denominator(flat := expansion.multiply_out(value)):
            return flat
    ring = Ring([value], numbers=value.visible_field == COMPLEX)
    number, monomial = split_coefficient(value)
    factors: Factors = [(ring.context.constant(exact_value(number)), 1)]
    for base, exponent in factors_of(monomial).items():
        if not isinstance(exponent, int):
            base, exponent = Power(base, exponent), 1
        factors += [(p, n * exponent) for p, n in _sum_factors(ring, base)]
    if zeros := [n for p, n in factors if p.is_zero() or (len(p) > 1 and is_zero(ring.write(p)))]:
        return arithmetic.power(0, min(zeros))
    factors = _cancelled(ring, factors)
    is_polynomial = all(n > 0 or p.is_constant() for p, n in factors)
    if expanded or (is_polynomial and type(value) is Sum):
        top, bottom = ring.context.constant(1), ring.context.constant(1)
        for p, n in factors:
            power = checked_power(p, abs(n))
            top, bottom = (checked_product(top, power), bottom) if n > 0 else (top, checked_product(bottom, power))
        top, bottom = ring.tower.reduce(top), ring.tower.reduce(bottom)
        if bottom.is_constant():
            return ring.write(top / bottom)
        content, bottom = ring.primitive(bottom)
        top /= content
        scale = ring.primitive(top)[0].q
        return arithmetic.divide(ring.write(top * scale), ring.write(bottom * scale))
    return ring.write_product(factors)


def numer_and_denom(value: Value) -> tuple[Value, Value]:
    """As Maple's numer and denom give them: products stay factored, and the denominator is real beside j or k."""
    if type(value) in RATIONALS:
        return int(value.numerator), int(value.denominator)
    if has_j_or_k(value):
        return _quaternion_parts(value)
    if isinstance(value, Sum):
        if not expansion.has_denominator(value):
            common = lcm(*[int(c.denominator) for c in value.terms.values() if not isinstance(c, Float)])
            return arithmetic.scale(common, value), common
        value = normal_scalar(value, expanded=False)
        if isinstance(value, Sum) and expansion.has_denominator(value):
            return expansion.numerator_and_denominator(value)
        if isinstance(value, Sum):
            return numer_and_denom(value)
    number, monomial = split_coefficient(value)
    top, bottom = ([part] for part in (numer_and_denom(number) if type(number) in RATIONALS else (number, 1)))
    for base, exponent in factors_of(monomial).items():
        above, below = numer_and_denom(base) if isinstance(base, Sum) and isinstance(exponent, int) else (base, 1)
        if type(base) is Power and base is above and is_negative(split_coefficient(base.exponent)[0]):
            if isinstance(exponent, int):
                above, below = 1, arithmetic.power(base.base, arithmetic.negate(base.exponent))
        if exponent < 0:
            above, below = below, above
        top.append(arithmetic.power(above, abs(exponent)))
        bottom.append(arithmetic.power(below, abs(exponent)))
    return arithmetic.multiply_all(top), arithmetic.multiply_all(bottom)


def _quaternion_parts(value: Value) -> tuple[Value, Value]:
    top, bottom = expansion.numerator_and_denominator(value)
    if not is_real(bottom) and components.is_explicit(value):
        top, bottom = expansion.numerator_and_denominator(components.quaternion(components.components(value)))
    if not is_real(bottom):
        raise QlangError("%1 has no real denominator", value)
    return top, bottom
