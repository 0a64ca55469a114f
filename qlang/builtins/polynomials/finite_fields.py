"""The inert forms of polynomial arithmetic, such as Gcd, that `mod` carries out."""

from __future__ import annotations

from qlang.algebra.rings.extension_field import leading_in
from qlang.algebra.sparse_growth import expect_resultant
from qlang.builtins.polynomials.construction import interp
from qlang.builtins.polynomials.division import discrim
from qlang.builtins.polynomials.registration import inert_form
from qlang.runtime.options import assign_if_named
from qlang.runtime.signatures import Natural, Scalar
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.coefficients import from_coefficients
from qlang.symbolic.rings.modular import ModularRing, require_prime
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion, multivariate
from qlang.terms.containers import Vector
from qlang.terms.convert.size_estimates import check_divided
from qlang.terms.nonalgebraic import List
from qlang.terms.values import Function, Name, Value, has_j_or_k, inert


@inert_form("Expand(e)", {"Expand((x + 1)^5) mod 5": "x^5 + 1"}, quaternions="computes")
def expand_modulo(e: Value, *, modulus: Modulus) -> Value:
    """Expand(e) mod m multiplies out modulo m."""

    def visit(value: Value) -> Value:
        kernels = multivariate.Kernels([value := modulus.reduce(value)]).kernels
        if not has_j_or_k(value) and all(isinstance(kernel, Name | Function) for kernel in kernels):
            ring = ModularRing(modulus, [value], prime=False)
            top, bottom = ring.fraction(value)
            if not ring.tower.free_variables(bottom):
                return ring.write(top, bottom)
        return modulus.reduce(expansion.multiply_out(value))

    return each_scalar(visit, e)


@inert_form("Power(a, n)", {"Power(3, 100) mod 7, Power(x + 1, 4) mod 2": "4, x^4 + 1"}, quaternions="computes")
def _power(a: Scalar, n: Scalar, *, modulus: Modulus) -> Value:
    """Power(a, n) mod m is a^n, reduced as it grows."""
    if type(n) is not int:
        return inert("Power", a, n)
    if type(a := modulus.reduce(a)) is int:
        return modulus.reduce(inert("&^", a, n))
    return expand_modulo(arithmetic.power(a, n), modulus=modulus)


@inert_form("Normal(e)", {"Normal((x^2 + 1)/(x + 2)) mod 5": "x + 3"})
def normal_modulo(e: Value, *, modulus: Modulus) -> Value:
    """Normal(e) mod p cancels common factors modulo a prime."""

    def visit(value: Value) -> Value:
        ring = ModularRing(modulus, [value])
        return ring.write(*ring.fraction(ring.values[0]))

    return each_scalar(visit, e)


@inert_form("Gcd(a, b, 'ca', 'cb')", {"Gcd(x^2 + 1, x^2 + x + 3) mod 5": "x + 2"})
def _gcd(a: Scalar, b: Scalar, ca: Name | None = None, cb: Name | None = None, *, modulus: Modulus) -> Value:
    """Gcd(a, b) mod p is the monic greatest common divisor. ca and cb are assigned the cofactors."""
    ring = ModularRing(modulus, [a, b])
    common = ring.tower.gcd(*(pair := ring.polynomials()))
    for name, p in zip((ca, cb), pair, strict=True):
        if name is not None:
            modulus.session.assign(name, 0 if common.is_zero() else ring.write(p, common))
    return ring.write(common)


@inert_form("Lcm(a, b, ...)", {"Lcm(x + 1, x^2 + 1) mod 2": "x^2 + 1"})
def _lcm(*values: Scalar, modulus: Modulus) -> Value:
    """Lcm(a, b) mod p is the monic least common multiple."""
    ring = ModularRing(modulus, values)
    total, tower = ring.context.constant(1), ring.tower
    for p in ring.polynomials():
        if p.is_zero():
            return 0
        total = tower.reduce(total * tower.quotient(p, tower.gcd(total, p)))
    return ring.write(tower.monic(total))


@inert_form("Gcdex(a, b, x, 's', 't')", {"Gcdex(x^2 + 1, x, x, 's', 't') mod 3, s, t": "1, 1, 2*x"})
def _gcdex(a: Scalar, b: Scalar, x: Name, s: Name | None = None, t: Name | None = None, *, modulus: Modulus) -> Value:
    """Gcdex(a, b, x, 's', 't') mod p is the monic greatest common divisor g, with s*a + t*b = g."""
    ring = ModularRing(modulus, [a, b], x)
    f, g = ring.polynomials()
    row = ring.tower.remainder_sequence(f, g, 0)
    common, *multipliers = [0 if row[0].is_zero() else ring.write(p, leading_in(row[0], 0)) for p in row]
    for name, multiplier in zip((s, t), multipliers, strict=True):
        assign_if_named(modulus.session, name, multiplier)
    return common


def _divided(a: Value, b: Value, x: Value, modulus: Modulus) -> list[Value]:
    ring = ModularRing(modulus, [a, b], x, prime=False)
    f, g = ring.polynomials()
    if (divisor := ring.dense_divisor(g)) is not None:
        return [ring.write(ring.sparse(part)) for part in divmod(ring.dense(f), divisor)]
    multiplier, *parts = ring.tower.pseudo_divide(f, g, 0)
    return [ring.write(part, multiplier) for part in parts]


@inert_form("Quo(a, b, x, 'r')", {"Quo(x^2, 2*x + 1, x) mod 5": "3*x + 1"})
def _quo(a: Scalar, b: Scalar, x: Name, r: Name | None = None, *, modulus: Modulus) -> Value:
    """Quo(a, b, x) mod p is the quotient. r is assigned the remainder."""
    quotient, remainder = _divided(a, b, x, modulus)
    assign_if_named(modulus.session, r, remainder)
    return quotient


@inert_form("Rem(a, b, x, 'q')", {"Rem(x^2, 2*x + 1, x) mod 5": "4"})
def _rem(a: Scalar, b: Scalar, x: Name, q: Name | None = None, *, modulus: Modulus) -> Value:
    """Rem(a, b, x) mod p is the remainder. q is assigned the quotient."""
    quotient, remainder = _divided(a, b, x, modulus)
    assign_if_named(modulus.session, q, quotient)
    return remainder


@inert_form("Divide(a, b, 'q')", {"Divide(x^2 + 1, x + 1, 'q') mod 2, q": "true, x + 1"})
def _divide(a: Scalar, b: Scalar, q: Name | None = None, *, modulus: Modulus) -> bool:
    """Divide(a, b) mod p says whether b divides a. If so, q is assigned the quotient."""
    ring = ModularRing(modulus, [a, b])
    if (quotient := ring.tower.exact_quotient(*ring.polynomials())) is not None:
        assign_if_named(modulus.session, q, ring.write(quotient))
    return quotient is not None


@inert_form("Powmod(a, n, b, x)", {"Powmod(x, 10^20, x^2 + 1, x) mod 7": "1"})
def _power_modulo(a: Scalar, n: int, b: Scalar, x: Name, *, modulus: Modulus) -> Value:
    """Powmod(a, n, b, x) mod p is the remainder of a^n by b."""
    ring = ModularRing(modulus, [a, b], x, prime=n < 0)
    f, g = ring.polynomials()
    if (divisor := ring.dense_divisor(g)) is None:
        raise not_implemented("Powmod with coefficients that are not integers")
    if n < 0:
        common, inverse, _ = ring.tower.remainder_sequence(f, g, 0)
        if not common.is_constant():
            raise QlangError("%1 has no inverse modulo %2", a, b)
        f = inverse / common
    return 0 if divisor.degree() == 0 else ring.write(ring.sparse((ring.dense(f) % divisor).pow_mod(abs(n), divisor)))


@inert_form("Resultant(a, b, x)", {"Resultant(x^2 + 1, x + y, x) mod 3": "y^2 + 1"})
def _resultant(a: Scalar, b: Scalar, x: Name, *, modulus: Modulus) -> Value:
    """Resultant(a, b, x) mod p is the resultant in x."""
    ring = ModularRing(modulus, [a, b], x)
    f, g = ring.polynomials()
    check_divided(f, g)
    expect_resultant(f, g, 0)
    return ring.write(f.resultant(g, 0))


@inert_form("Interp(points, values, x)", {"Interp([0, 1, 2], [1, 2, 0], x) mod 5": "x^2 + 1"}, quaternions="computes")
def _interp(points: List | Vector, values: List | Vector, x: Name, *, modulus: Modulus) -> Value:
    """Interp(points, values, x) mod p is the interpolating polynomial."""
    require_prime(modulus)
    return expand_modulo(interp(modulus.reduce(points), modulus.reduce(values), x), modulus=modulus)


@inert_form("Randpoly(n, x)", {"degree(Randpoly(4, x) mod 2)": "4"})
def _random(n: Natural, x: Name, *, modulus: Modulus) -> Value:
    """Randpoly(n, x) mod p is a random polynomial of degree n."""
    require_prime(modulus)
    check_size("degree", n)
    state, m = modulus.session.state(RandomState), modulus.value
    return modulus.reduce(from_coefficients([*[state.below(m) for _ in range(n)], state.between(1, m - 1)], x))


@inert_form("Discrim(p, x)", {"Discrim(x^2 + x + 1, x) mod 5": "2"})
def _discriminant(p: Scalar, x: Name, *, modulus: Modulus) -> Value:
    """Discrim(p, x) mod q is the discriminant in x."""
    return expand_modulo(discrim(expand_modulo(p, modulus=modulus), x), modulus=modulus)


def _content_and_rest(p: Value, x: Value, modulus: Modulus) -> tuple[Value, Value]:
    ring = ModularRing(modulus, [p], x)
    if (f := ring.polynomials()[0]).is_zero():
        return 0, 0
    common = ring.tower.content(f, 0)
    return ring.write(common), ring.write(f, common)


@inert_form("Content(p, x, 'pp')", {"Content(x*(y + 4) + y^2 + 4, x) mod 5": "y + 4"})
def _content(p: Scalar, x: Name, pp: Name | None = None, *, modulus: Modulus) -> Value:
    """Content(p, x) mod q is the monic common divisor of the coefficients in x. pp is assigned the cofactor."""
    common, rest = _content_and_rest(p, x, modulus)
    assign_if_named(modulus.session, pp, rest)
    return common


@inert_form("Primpart(p, x, 'c')", {"Primpart(x*(y + 4) + y^2 + 4, x) mod 5": "x + y + 1"})
def _primitive_part(p: Scalar, x: Name, c: Name | None = None, *, modulus: Modulus) -> Value:
    """Primpart(p, x) mod q is p divided by its Content, which c is assigned."""
    common, rest = _content_and_rest(p, x, modulus)
    assign_if_named(modulus.session, c, common)
    return rest
