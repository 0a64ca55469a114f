"""Division, common divisors and resultants of polynomials with commuting coefficients."""

from __future__ import annotations

from functools import reduce

from flint import fmpq

from qlang.algebra.rings.extension_field import degree_in, leading_in
from qlang.algebra.sparse_growth import expect_resultant
from qlang.runtime.options import assign_if_named
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Refuses, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.rings.commutative import QUATERNION_HINT, Ring
from qlang.symbolic.rings.division import (
    bezout,
    content_and_primitive_part,
    exact_polynomials,
    gcd_of,
    quotient_and_remainder,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.convert.size_estimates import check_divided
from qlang.terms.monomials import is_zero, terms_of
from qlang.terms.numbers import exact_value, rational
from qlang.terms.values import Name, Value

QUATERNIONS = Refuses(QUATERNION_HINT)


@builtin("gcd(a, b, 'ca', 'cb')", {"gcd(x^2 - y^2, x^3 - y^3), gcd(6*x + 6, 4*x^2 - 4)": "x - y, 2*x + 2"})
def gcd(session: Session, a: Scalar, b: Scalar, ca: Name | None = None, cb: Name | None = None) -> Value:
    """The greatest common divisor of two polynomials. ca and cb are assigned a/gcd and b/gcd."""
    if type(a) is type(b) is int and ca is None:
        return int(fmpq(a).gcd(b).p)
    ring, polynomials = exact_polynomials(a, b)
    common = gcd_of(ring, *polynomials)
    for name, p in zip((ca, cb), polynomials, strict=True):
        if name is not None:
            session.assign(name, 0 if common.is_zero() else ring.write_quotient(p, common))
    return ring.write(common)


@builtin("lcm(a, b, ...)", {"lcm(x^2 - 1, x^2 + x), lcm(4, 6, 10)": "x^3 - x, 60"})
def lcm(*values: Scalar) -> Value:
    """The least common multiple of polynomials."""
    ring, polynomials = exact_polynomials(*values)
    total = ring.context.constant(1)
    for p in polynomials:
        if p.is_zero():
            return 0
        total = ring.tower.reduce(total * ring.tower.quotient(p, gcd_of(ring, total, p)))
    return ring.write(-total if total.leading_coefficient() < 0 else total)


@builtin("divide(a, b, 'q')", {"divide(x^3 - y^3, x - y, 'q'), q": "true, x^2 + x*y + y^2"})
def divide(session: Session, a: Scalar, b: Scalar, q: Name | None = None) -> bool:
    """Whether the polynomial b divides a. If so, q is assigned the quotient."""
    ring, polynomials = exact_polynomials(a, b)
    if (quotient := ring.tower.exact_quotient(*polynomials)) is not None:
        assign_if_named(session, q, ring.write(quotient))
    return quotient is not None


@builtin("quo(a, b, x, 'r')", {"quo(x^3 + x + 1, x^2 + x + 1, x, 'r'), r": "x - 1, x + 2"})
def quo(session: Session, a: Scalar, b: Scalar, x: Scalar, r: Name | None = None) -> Value:
    """The quotient q in a = q*b + r, as polynomials in x. r is assigned the remainder. For quaternions see rquo."""
    quotient, remainder = quotient_and_remainder(a, b, x)
    assign_if_named(session, r, remainder)
    return quotient


@builtin("rem(a, b, x, 'q')", {"rem(x^2, a*x + 1, x)": "1/a^2"})
def rem(session: Session, a: Scalar, b: Scalar, x: Scalar, q: Name | None = None) -> Value:
    """The remainder r in a = q*b + r, as polynomials in x. q is assigned the quotient. For quaternions see rrem."""
    quotient, remainder = quotient_and_remainder(a, b, x)
    assign_if_named(session, q, quotient)
    return remainder


@builtin("prem(a, b, x, 'm', 'q')", {"prem(x^2 + 1, 2*x + 1, x, 'm'), m": "5, 4"})
def prem(session: Session, a: Scalar, b: Scalar, x: Scalar, m: Name | None = None, q: Name | None = None) -> Value:
    """The pseudo-remainder r in m*a = q*b + r, where m = lcoeff(b, x)^(degree(a, x) - degree(b, x) + 1)."""
    ring = Ring([a, b], [x])
    (f, _), (g, g_below) = ring.over_parameters(a), ring.over_parameters(b)
    if g.is_zero():
        raise ZeroDivisionError
    lead = ring.write_quotient(leading_in(g, 0), g_below)
    multiplier = arithmetic.power(lead, max(degree_in(f, 0) - degree_in(g, 0) + 1, 0))
    quotient, remainder = quotient_and_remainder(arithmetic.multiply(multiplier, a), b, x)
    assign_if_named(session, m, multiplier)
    assign_if_named(session, q, quotient)
    return remainder


@builtin(
    "gcdex(a, b, x, 's', 't')",
    {"gcdex(x^3 - 1, x^2 - 1, x, 's', 't'), s, t": "x - 1, 1, -x", "gcdex(x, x + 1, 1, x, 's', 't'); s, t": "-1, 1"},
)
def gcdex(session: Session, a: Scalar, b: Scalar, x: Scalar, *names: Value) -> Value:
    """The monic greatest common divisor g in x, with s*a + t*b = g.

    gcdex(a, b, c, x, 's', 't') solves s*a + t*b = c instead, with s of lower degree than b.
    """
    if len(names) > 3:
        raise QlangError("invalid input: too many arguments; the first unused one is %1", names[3])
    wanted, x, names = (x, names[0], names[1:]) if len(names) == 3 else (None, x, names)
    common, s, t = bezout(a, b, x)
    if wanted is not None:
        multiple, rest = quotient_and_remainder(wanted, common, x)
        if not is_zero(rest):
            raise QlangError("the Diophantine equation has no solution: %1 does not divide %2", common, wanted)
        s, t = arithmetic.multiply(s, multiple), multiple
        if not is_zero(b):
            s = quotient_and_remainder(s, quotient_and_remainder(b, common, x)[0], x)[1]
            t = quotient_and_remainder(arithmetic.subtract(wanted, arithmetic.multiply(s, a)), b, x)[0]
    for name, value in zip(names, (s, t), strict=False):
        session.assign(name, value)
    return common if wanted is None else None


@builtin("content(p, x, 'pp')", {"content(6*y^2 - 4*x*y, x), content(3 - 3*x)": "2*y, 3"})
def content(session: Session, p: Scalar, x: Value = None, pp: Name | None = None) -> Value:
    """The greatest common divisor of the coefficients in the name or names x. pp is assigned the primitive part."""
    common, rest = content_and_primitive_part(p, x)
    assign_if_named(session, pp, rest)
    return common


@builtin("primpart(p, x, 'c')", {"primpart(6*y^2 - 4*x*y, x)": "-2*x + 3*y"})
def primpart(session: Session, p: Scalar, x: Value = None, c: Name | None = None) -> Value:
    """p divided by its content, which c is assigned."""
    common, rest = content_and_primitive_part(p, x)
    assign_if_named(session, c, common)
    return rest


@builtin("icontent(p)", {"icontent(6*x + 9*j), icontent(x/2 + 1/3)": "3, 1/6"}, quaternions="computes")
def icontent(p: Scalar) -> Value:
    """The positive rational that leaves coprime integer coefficients."""
    if expansion.has_float_coefficient(p := expansion.multiply_out(p)):
        raise QlangError("the coefficients must be exact, not floats")
    return rational(reduce(fmpq.gcd, [fmpq(exact_value(c)) for c in terms_of(p).values()], fmpq()))


@builtin("resultant(a, b, x)", {"resultant(a*x + b, c*x + d, x)": "a*d - b*c"})
def resultant(a: Scalar, b: Scalar, x: Scalar) -> Value:
    """The resultant in x, which is zero just if a and b have a common root."""
    ring = Ring([a, b], [x])
    (f, f_below), (g, g_below) = ring.over_parameters(a), ring.over_parameters(b)
    if f.is_zero() or g.is_zero():
        return 0
    check_divided(f, g)
    expect_resultant(f, g, 0)
    return ring.write_quotient(f.resultant(g, 0), f_below ** degree_in(g, 0) * g_below ** degree_in(f, 0))


@builtin("discrim(p, x)", {"discrim(a*x^2 + b*x + c, x)": "-4*a*c + b^2"})
def discrim(p: Scalar, x: Scalar) -> Value:
    """The discriminant in x, which is zero just if p has a multiple root."""
    ring = Ring([p], [x])
    top, bottom = ring.over_parameters(p)
    if (degree := degree_in(top, 0)) < 1:
        return 0
    expect_resultant(top, top.derivative(0), 0)
    return ring.write_quotient(top.discriminant(0), bottom ** (2 * degree - 2))
