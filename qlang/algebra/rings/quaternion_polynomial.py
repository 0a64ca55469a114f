"""H[x]: polynomials with rational quaternion coefficients in a variable that commutes with them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from qlang.algebra import growth
from qlang.algebra.errors import NoAnswerError
from qlang.algebra.powers import power
from qlang.algebra.rings.hamilton import UNIT_SIGNS
from qlang.algebra.rings.quaternion import UNITS, Quaternion, Rational

RealPolynomial = Rational | fmpz_poly | fmpq_poly
Parts = tuple[fmpq_poly, fmpq_poly, fmpq_poly, fmpq_poly]
_PartSource = RealPolynomial | Sequence[Rational]

_ZERO = fmpq_poly()
_INTEGER_ZERO = fmpz_poly()
# From this degree on, saving eight of the sixteen products is worth the extra sums.
_EIGHT_PRODUCT_DEGREE = 12
_LONG_FACTOR_BITS = 10_000


class QuaternionPolynomial:
    """The immutable polynomial a(x) + b(x)*i + c(x)*j + d(x)*k, with a, b, c and d in Q[x].

    A constant polynomial equals, and hashes as, its value.
    """

    __slots__ = ("_parts",)

    def __init__(self, a: _PartSource = 0, b: _PartSource = 0, c: _PartSource = 0, d: _PartSource = 0) -> None:
        self._parts: Parts = (fmpq_poly(a), fmpq_poly(b), fmpq_poly(c), fmpq_poly(d))

    @staticmethod
    def of(value: Operand) -> QuaternionPolynomial:
        """Read a number, a quaternion or a real polynomial as an element of H[x]."""
        if isinstance(value, QuaternionPolynomial):
            return value
        if isinstance(value, Quaternion):
            return QuaternionPolynomial(*value.parts)
        return QuaternionPolynomial(value)

    @property
    def parts(self) -> Parts:
        """The components of 1, i, j and k. They are shared: never assign to their coefficients."""
        return self._parts

    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        a, b, c, d = self._parts
        return max(a.degree(), b.degree(), c.degree(), d.degree())

    def coefficient(self, n: int) -> Quaternion:
        """The coefficient of x^n."""
        if not 0 <= n <= self.degree():
            return Quaternion()
        a, b, c, d = self._parts
        return Quaternion(a[n], b[n], c[n], d[n])

    def leading_coefficient(self) -> Quaternion:
        return self.coefficient(self.degree())

    def is_real(self) -> bool:
        return not any(self._parts[1:])

    def is_complex(self) -> bool:
        """Whether the j and k parts are zero."""
        return not any(self._parts[2:])

    def conjugate(self) -> QuaternionPolynomial:
        """Conjugate each coefficient. This reverses products."""
        a, b, c, d = self._parts
        return _from_parts((a, -b, -c, -d))

    def norm(self) -> fmpq_poly:
        """The real polynomial p * conjugate(p)."""
        a, b, c, d = self._parts
        return a * a + b * b + c * c + d * d

    def content(self) -> fmpq_poly:
        """The largest monic real divisor, which is the gcd of the parts; 0 for zero."""
        a, b, c, d = self._parts
        return a.gcd(b).gcd(c).gcd(d)

    def monic(self) -> QuaternionPolynomial:
        """The monic u * p with u constant, which has the same zeros and right divisors; 0 for zero."""
        return self.leading_coefficient().inverse() * self if self else self

    def primitive(self) -> QuaternionPolynomial:
        """The positive rational multiple with coprime integer components; 0 for zero."""
        terms, _ = _integer_terms(self)
        content = reduce(fmpz.gcd, [part.content() for _, part in terms], fmpz(0))
        integers = {n: part // content for n, part in terms}
        return QuaternionPolynomial(*[integers.get(n, 0) for n in range(4)])

    def height_bits(self) -> int:
        """The size of the largest numerator or denominator that FLINT holds."""
        return max(map(growth.height_bits, self._parts))

    def right_divmod(self, divisor: Operand) -> tuple[QuaternionPolynomial, QuaternionPolynomial]:
        """Return (q, r) with self = q*divisor + r and r of lower degree than the divisor."""
        divisor = QuaternionPolynomial.of(divisor)
        quotient = self.right_quotient(divisor)
        return quotient, self - quotient * divisor

    def left_divmod(self, divisor: Operand) -> tuple[QuaternionPolynomial, QuaternionPolynomial]:
        """Return (q, r) with self = divisor*q + r and r of lower degree than the divisor."""
        quotient, remainder = self.conjugate().right_divmod(QuaternionPolynomial.of(divisor).conjugate())
        return quotient.conjugate(), remainder.conjugate()

    def right_quotient(self, divisor: QuaternionPolynomial) -> QuaternionPolynomial:
        """The q of `right_divmod`: (self * conjugate(divisor)) div norm(divisor), part by part."""
        if not divisor:
            raise NoAnswerError("division by zero")
        quotient_degree = self.degree() - divisor.degree()
        if quotient_degree < 0:
            return _from_parts((_ZERO, _ZERO, _ZERO, _ZERO))
        if divisor.is_real():
            return _from_parts(growth.quotient(part, divisor._parts[0]) for part in self._parts)
        # Only the divisor's top quotient_degree + 1 coefficients bear on the quotient.
        unused = max(divisor.degree() - quotient_degree, 0)
        dividend = _from_parts(part.right_shift(unused) for part in self._parts)
        divisor = _from_parts(part.right_shift(unused) for part in divisor._parts)
        norm = divisor.norm()
        return _from_parts(growth.quotient(part, norm, parts=4) for part in (dividend * divisor.conjugate())._parts)

    def exact_right_quotient(self, divisor: QuaternionPolynomial) -> QuaternionPolynomial | None:
        """The q with self = q*divisor, if there is one. The divisor is not zero."""
        norm = divisor.norm()
        content = norm.numer().content()
        primitive_norm = norm.numer() // content
        parts = []
        # By Gauss's lemma a primitive polynomial that divides an integer one leaves an integer quotient.
        for part in (self * divisor.conjugate())._parts:
            quotient, remainder = divmod(part.numer(), primitive_norm)
            if remainder:
                return None
            parts.append(fmpq_poly(quotient * norm.denom(), part.denom() * content))
        return _from_parts(parts)

    def evaluate(self, point: Quaternion | Rational) -> Quaternion:
        """The sum of a[n] * point^n, with the coefficients on the left."""
        if not isinstance(point, Quaternion):
            return Quaternion(*(part(point) for part in self._parts))
        # The point is a zero of this real quadratic, so only the remainder by it counts.
        quadratic = fmpq_poly([point.norm(), -2 * point.parts[0], 1])
        remainder = _from_parts(part % quadratic for part in self._parts)
        return remainder.coefficient(1) * point + remainder.coefficient(0)

    def __bool__(self) -> bool:
        return any(self._parts)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Operand):
            return NotImplemented
        return self._parts == QuaternionPolynomial.of(other)._parts

    def __hash__(self) -> int:
        if self.degree() <= 0:
            return hash(self.coefficient(0))
        return hash(tuple((part.denom(), *part.numer().coeffs()) for part in self._parts))

    def __repr__(self) -> str:
        return f"QuaternionPolynomial({', '.join(str(part.coeffs()) for part in self._parts)})"

    def __neg__(self) -> QuaternionPolynomial:
        a, b, c, d = self._parts
        return _from_parts((-a, -b, -c, -d))

    def __add__(self, other: Operand) -> QuaternionPolynomial:
        if not isinstance(other, Operand):
            return NotImplemented
        (a, b, c, d), (e, f, g, h) = self._parts, QuaternionPolynomial.of(other)._parts
        return _from_parts((a + e, b + f, c + g, d + h))

    def __radd__(self, other: Operand) -> QuaternionPolynomial:
        return self.__add__(other)

    def __sub__(self, other: Operand) -> QuaternionPolynomial:
        if not isinstance(other, Operand):
            return NotImplemented
        (a, b, c, d), (e, f, g, h) = self._parts, QuaternionPolynomial.of(other)._parts
        return _from_parts((a - e, b - f, c - g, d - h))

    def __rsub__(self, other: Operand) -> QuaternionPolynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Operand) -> QuaternionPolynomial:
        if not isinstance(other, Operand):
            return NotImplemented
        return _product(self, QuaternionPolynomial.of(other))

    def __rmul__(self, other: Operand) -> QuaternionPolynomial:
        if not isinstance(other, Operand):
            return NotImplemented
        return _product(QuaternionPolynomial.of(other), self)

    def __pow__(self, exponent: int) -> QuaternionPolynomial:
        if self.degree() <= 0:
            return QuaternionPolynomial.of(self.coefficient(0) ** exponent)
        if exponent < 0:
            raise NoAnswerError("a negative power of a polynomial that is not constant is no polynomial")
        if self.is_real():
            return QuaternionPolynomial(self._parts[0] ** exponent)
        return power(self, exponent, QuaternionPolynomial(1))


Operand = QuaternionPolynomial | Quaternion | int | fmpz | fmpq | fmpz_poly | fmpq_poly
POLYNOMIAL_UNITS = tuple(map(QuaternionPolynomial.of, UNITS))
"""1, i, j and k as constant polynomials."""


def _from_parts(parts: Iterable[fmpq_poly]) -> QuaternionPolynomial:
    """Wrap four polynomials without the constructor's copies."""
    a, b, c, d = parts
    result = QuaternionPolynomial.__new__(QuaternionPolynomial)
    result._parts = (a, b, c, d)
    return result


def expect_product(left: QuaternionPolynomial, right: QuaternionPolynomial) -> None:
    parts = 4 if not (left.is_complex() and right.is_complex()) else 1 if left.is_real() and right.is_real() else 2
    growth.expect_polynomial(parts * (left.degree() + right.degree() + 1), left.height_bits() + right.height_bits())


def _product(left: QuaternionPolynomial, right: QuaternionPolynomial) -> QuaternionPolynomial:
    if left.is_real():
        left, right = right, left
    if right.is_real():
        scale = right.parts[0]
        if len(scale) * scale.numer().height_bits() > _LONG_FACTOR_BITS:
            expect_product(left, right)
        return _from_parts(part * scale if part else part for part in left.parts)
    # Over one denominator the sixteen products and their sums need four gcds in all.
    left_terms, left_denominator = _integer_terms(left)
    right_terms, right_denominator = _integer_terms(right)
    p, q = left_terms[-1][1], right_terms[-1][1]
    if (len(p) + len(q)) * (p.height_bits() + q.height_bits()) > growth.SMALL_BITS:
        expect_product(left, right)
    denominator = left_denominator * right_denominator
    if len(left_terms) == len(right_terms) == 4 and min(left.degree(), right.degree()) >= _EIGHT_PRODUCT_DEGREE:
        parts = _by_eight_products([p for _, p in left_terms], [q for _, q in right_terms])
        return _from_parts(fmpq_poly(part, denominator) for part in parts)
    sums = [_INTEGER_ZERO] * 4
    for m, p in left_terms:
        signs = UNIT_SIGNS[m]
        for n, q in right_terms:
            sums[m ^ n] = sums[m ^ n] + p * q if signs[n] > 0 else sums[m ^ n] - p * q
    return _from_parts(fmpq_poly(total, denominator) for total in sums)


def _by_eight_products(left: Sequence[fmpz_poly], right: Sequence[fmpz_poly]) -> list[fmpz_poly]:
    """The components of left*right, by eight multiplications in place of sixteen."""
    (a, b, c, d), (e, f, g, h) = left, right
    p, q, r, s = (b + d) * (f + g), (b - d) * (f - g), (a + c) * (e - h), (a - c) * (e + h)
    half = (p + q + r + s) // 2
    return [
        (d - c) * (g - h) + half - p - q,
        (a + b) * (e + f) - half,
        (a - b) * (g + h) + half - q - s,
        (c + d) * (e - f) + half - q - r,
    ]


def _integer_terms(polynomial: QuaternionPolynomial) -> tuple[list[tuple[int, fmpz_poly]], fmpz]:
    """The nonzero parts, each with its unit's number, as numerators over one denominator."""
    a, b, c, d = polynomial.parts
    common = a.denom().lcm(b.denom()).lcm(c.denom()).lcm(d.denom())
    terms = [(n, p.numer() * (common // p.denom())) for n, p in enumerate(polynomial.parts) if p]
    return terms, common


def common_divisor(first: fmpq_poly, others: Iterable[fmpq_poly]) -> fmpq_poly:
    """The monic gcd, which stops reading `others` once it is 1. `first` must not be 0."""
    common = first / first.leading_coefficient()
    for other in others:
        if common.is_one():
            break
        common = common.gcd(other)
    return common
