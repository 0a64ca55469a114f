"""Division and common divisors of polynomials with commuting coefficients."""

from __future__ import annotations

from functools import reduce

from flint import fmpq, fmpq_mpoly

from qlang.algebra.rings.extension_field import Polynomial, coefficients_in, leading_in
from qlang.runtime.options import listed
from qlang.support.errors import QlangError
from qlang.symbolic.rings.commutative import Ring, require_commuting, require_variable
from qlang.terms.convert import univariate
from qlang.terms.convert.size_estimates import check_divided, checked_power
from qlang.terms.numeric import floats
from qlang.terms.values import Name, Power, Sum, Value


def exact_polynomials(*values: Value) -> tuple[Ring, list[Polynomial]]:
    """The ring of the values and their elements in it. Floats and roots of names are refused."""
    ring = Ring(values)
    if ring.kernels.inexact:
        raise QlangError("the coefficients must be exact, not floats", hint="convert(p, rational) makes them exact")
    for kernel in ring.kernels.kernels:
        if type(kernel) is Power and not floats.is_constant(kernel):
            raise QlangError("arguments must be polynomials, but one holds %1", kernel)
    return ring, [ring.polynomial(value) for value in values]


def gcd_of(ring: Ring, a: Polynomial, b: Polynomial) -> Polynomial:
    """Over the integers if both have integer coefficients, and otherwise monic."""
    common = ring.tower.gcd(a, b)
    number = reduce(fmpq.gcd, [*a.coeffs(), *b.coeffs()], fmpq())
    return ring.primitive(common)[1] * number if number.q == 1 and not ring.tower.involves(a, b) else common


def quotient_and_remainder(a: Value, b: Value, x: Value) -> tuple[Value, Value]:
    """Division in x, over the field of the other names."""
    require_commuting(a, b)
    require_variable(x)
    reader = univariate.PolynomialReader(x, dense_only=True)
    if isinstance(b, Sum) and reader.read(b) is not None:
        # A dense divisor fills the quotient, however sparse the dividend is.
        reader.dense_only = False
    if isinstance(x, Name) and (pair := reader.read_all((a, b))) is not None and pair[1]:
        quotient, remainder = pair[0].right_divmod(pair[1])
        return reader.write(quotient), reader.write(remainder)
    ring = Ring([a, b], [x])
    (f, f_below), (g, g_below) = ring.over_parameters(a), ring.over_parameters(b)
    check_divided(f, g)
    multiplier, q, r = ring.tower.pseudo_divide(f, g, 0)
    return ring.write_collected(q * g_below, multiplier * f_below), ring.write_collected(r, multiplier * f_below)


def bezout(a: Value, b: Value, x: Value) -> list[Value]:
    """[g, s, t] with s*a + t*b = g, the monic gcd in x."""
    ring = Ring([a, b], [x])
    (f, f_below), (g, g_below) = ring.over_parameters(a), ring.over_parameters(b)
    check_divided(f, g)
    common, s, t = ring.tower.remainder_sequence(f, g, 0)
    if common.is_zero():
        return [0, 0, 0]
    return [ring.write_collected(p, leading_in(common, 0)) for p in (common, s * f_below, t * g_below)]


def content_and_primitive_part(p: Value, x: Value) -> tuple[Value, Value]:
    """With respect to the name or names x. Without x the content is a rational."""
    variables = () if x is None else listed(x)
    ring = Ring([p], variables)
    top, bottom = ring.over_parameters(p) if variables else (ring.polynomial(p), ring.context.constant(1))
    if top.is_zero():
        return 0, 0
    common = top if variables else ring.context.constant(1)
    for position in range(len(variables)):
        common = reduce(ring.tower.gcd, coefficients_in(common, position).values(), top * 0)
    rest = ring.tower.quotient(top, common)
    number = abs(ring.primitive(rest)[0])
    return ring.write_quotient(common * number, bottom), ring.write(rest / number)


def substitution_remainder(f: fmpq_mpoly, g: fmpq_mpoly) -> fmpq_mpoly:
    """A monomial is replaced all at once, since the quotient has a term for each time that it divides."""
    if len(g) != 2 or any(map(min, *g.monoms())):
        check_divided(f, g)
        return f % g
    context, lead = f.context(), g.monomial(0)
    new = context.term(1, lead) - g / g.leading_coefficient()
    total = context.constant(0)
    for exponents, c in f.terms():
        times = min(int(n // step) for n, step in zip(exponents, lead, strict=True) if step)
        rest = tuple(n - times * step for n, step in zip(exponents, lead, strict=True))
        total += context.term(c, rest) * checked_power(new, times)
    return total
