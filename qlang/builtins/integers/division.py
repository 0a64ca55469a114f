"""Quotients, common divisors, roots and logarithms of integers."""

from __future__ import annotations

import math

from flint import fmpq, fmpz

from qlang.builtins.integers.arguments import are_integers
from qlang.runtime.logic import boolean
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Positive, Scalar
from qlang.support.errors import QlangError
from qlang.symbolic.inspection import is_unknown
from qlang.symbolic.integers.division import extended_gcd
from qlang.terms import arithmetic
from qlang.terms.monomials import is_zero
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import exact_value
from qlang.terms.values import FAIL, INFINITY, NUMBERS, Float, Function, Indexed, Name, Value, inert, symbol

# Python's division is quadratic, so FLINT takes over from this size.
_LARGE = 2**4000


def _truncated_division(m: int, n: int) -> tuple[int, int]:
    quotient, remainder = divmod(abs(m), abs(n)) if abs(n) < _LARGE else map(int, divmod(fmpz(abs(m)), abs(n)))
    return quotient if (m < 0) == (n < 0) else -quotient, remainder if m >= 0 else -remainder


@builtin("irem(m, n, 'q')", {"irem(23, 4, 'q'), q": "3, 5", "irem(-23, 4)": "-3"})
def integer_remainder(session: Session, m: Value, n: Value, q: Name | None = None) -> Value:
    """The remainder of m by n, with the sign of m. The name q receives the quotient."""
    if not are_integers(m, n):
        return inert("irem", m, n, () if q is None else q)
    quotient, remainder = _truncated_division(m, n)
    if q is not None:
        session.assign(q, quotient)
    return remainder


@builtin("iquo(m, n, 'r')", {"iquo(23, 4, 'r'), r": "5, 3", "iquo(-23, 4)": "-5"})
def integer_quotient(session: Session, m: Value, n: Value, r: Name | None = None) -> Value:
    """The quotient of m by n, rounded towards zero. The name r receives the remainder."""
    if not are_integers(m, n):
        return inert("iquo", m, n, () if r is None else r)
    quotient, remainder = _truncated_division(m, n)
    if r is not None:
        session.assign(r, remainder)
    return quotient


@builtin("igcd(a, b, ...)", {"igcd(12, -18, 30), igcd()": "6, 0"})
def integer_gcd(*integers: Value) -> Value:
    """The greatest common divisor of integers."""
    if not are_integers(*integers):
        return inert("igcd", *integers)
    if len(integers) == 2 and abs(integers[0]) > _LARGE:
        return int(fmpz(integers[0]).gcd(integers[1]))
    return math.gcd(*integers)


@builtin("ilcm(a, b, ...)", {"ilcm(4, -6, 10), ilcm()": "60, 1"})
def integer_lcm(*integers: Value) -> Value:
    """The least common multiple of integers."""
    return math.lcm(*integers) if are_integers(*integers) else inert("ilcm", *integers)


@builtin("igcdex(a, b, 's', 't')", {"igcdex(240, 46, 's', 't'), s, t": "2, -9, 47"})
def integer_extended_gcd(session: Session, a: int, b: int, s: Name | None = None, t: Name | None = None) -> Value:
    """The greatest common divisor g. The names s and t receive integers with s*a + t*b = g."""
    g, *cofactors = extended_gcd(a, b)
    for name, cofactor in zip((s, t), cofactors, strict=True):
        if name is not None:
            session.assign(name, cofactor)
    return g


@builtin(
    "chrem(residues, moduli)",
    {"chrem([2, 3, 2], [3, 5, 7])": "23", "chrem([x + 1, 2*x], [3, 5])": "7*x + 10"},
    quaternions="computes",
)
def chinese_remainders(session: Session, residues: List, moduli: List) -> Value:
    """The integer, polynomial or list with these residues, for moduli without common factors."""
    if len(residues.items) != len(moduli.items) or not all(type(m) is int and m > 0 for m in moduli.items):
        raise QlangError("expected one positive integer modulus for each residue, but received %1", moduli)
    period = math.prod(moduli.items)
    if math.lcm(*moduli.items) != period:
        raise QlangError("the moduli must be pairwise relatively prime")
    weights = [period // m * pow(period // m, -1, m) for m in moduli.items]
    total = arithmetic.add_all([arithmetic.multiply(w, r) for w, r in zip(weights, residues.items, strict=True)])
    return session.call_named("modp", total, period)


def _nearest_root(n: int, degree: int) -> int:
    return 1 if n and degree > 2 * n.bit_length() else (int(fmpz(n << degree).root(degree)) + 1) // 2 if n else 0


@builtin("isqrt(n)", {"isqrt(16), isqrt(20), isqrt(21)": "4, 4, 5"})
def integer_square_root(n: Value) -> Value:
    """The integer nearest to the square root of n, or 0 if n is negative."""
    return _nearest_root(max(n, 0), 2) if are_integers(n) else inert("isqrt", n)


@builtin("iroot(n, degree, 'exact')", {"iroot(1000, 3), iroot(-27, 3), iroot(100, 3)": "10, -3, 5"})
def integer_root(session: Session, n: int, degree: Positive, exact: Name | None = None) -> Value:
    """The integer nearest to the real root of n, or 0 if there is none. The name learns whether it is exact."""
    root = _nearest_root(n, degree) if n >= 0 else -_nearest_root(-n, degree) if degree % 2 else 0
    if exact is not None:
        session.assign(exact, boolean(root**degree == n))
    return root


@builtin("issqr(n)", {"issqr(49), issqr(50)": "true, false"})
def is_square(n: Value) -> Value:
    """Whether the integer n is a square."""
    return bool(fmpz(n).is_square()) if are_integers(n) else inert("issqr", n)


def _integer_logarithm(session: Session, x: Value, base: int) -> int | None:
    if is_unknown(x):
        return None
    if type(x) is Float and base == 10 and x and x.value.is_finite():
        return x.value.adjusted()
    if type(x) not in NUMBERS:
        size = session.call_named("abs", x)
        if type(whole := session.call_named("floor", size)) is not int:
            raise QlangError("cannot find the integer logarithm of %1", x)
        if whole:
            return _integer_logarithm(session, whole, base)
        x = fmpq(1, session.call_named("ceil", arithmetic.divide(1, size)))
    size = abs(fmpq(exact_value(x)))
    exponent = int((math.log2(int(size.p)) - math.log2(int(size.q))) / math.log2(base)) + 1
    while fmpq(base) ** exponent > size:
        exponent -= 1
    return exponent


def _logarithm_or_call(session: Session, x: Value, base: int, call: Value) -> Value:
    if is_zero(x):
        return arithmetic.negate(INFINITY)
    return call if (exponent := _integer_logarithm(session, x, base)) is None else exponent


@builtin("ilog10(x)", {"ilog10(999), ilog10(1000), ilog10(0.05)": "2, 3, -2"}, quaternions="computes")
def decimal_logarithm(session: Session, x: Scalar) -> Value:
    """The integer r with 10^r <= abs(x) < 10^(r + 1)."""
    return _logarithm_or_call(session, x, 10, inert("ilog10", x))


@builtin("ilog2(x)", {"ilog2(1023), ilog2(1/8)": "9, -3"}, quaternions="computes")
def binary_logarithm(session: Session, x: Scalar) -> Value:
    """The integer r with 2^r <= abs(x) < 2^(r + 1)."""
    return _logarithm_or_call(session, x, 2, inert("ilog2", x))


@builtin("ilog[b](x)", {"ilog[3](81), ilog(20)": "4, 2"}, quaternions="computes")
def integer_logarithm(session: Session, x: Scalar, *, subscripts: Value = ()) -> Value:
    """The integer r with b^r <= abs(x) < b^(r + 1). Without b, the base is exp(1)."""
    if not subscripts:
        if is_unknown(x):
            return inert("ilog", x)
        return session.call_named("floor", inert("ln", session.call_named("abs", x)))
    if len(subscripts) != 1 or type(base := subscripts[0]) is not int or base < 2:
        raise QlangError("the base must be an integer above 1, but received %1", List(subscripts))
    return _logarithm_or_call(session, x, base, Function(Indexed(symbol("ilog"), subscripts), (x,)))


@builtin("iratrecon(u, m)", {"iratrecon(6, 11), iratrecon(3, 11)": "1/2, FAIL"})
def rational_reconstruction(u: int, m: Positive) -> Value:
    """The fraction p/q that is u modulo m, with 2*p^2 and 2*q^2 below m; FAIL if there is none."""
    bound = math.isqrt((m - 1) // 2)
    (previous, old_q), (p, q) = (m, 0), (u % m, 1)
    while p > bound:
        quotient = previous // p
        (previous, old_q), (p, q) = (p, q), (previous - quotient * p, old_q - quotient * q)
    return arithmetic.divide(p, q) if abs(q) <= bound and math.gcd(p, q) == 1 else FAIL
