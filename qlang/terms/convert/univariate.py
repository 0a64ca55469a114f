"""Terms as FLINT polynomials in one variable with rational quaternion coefficients, and back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from flint import fmpq, fmpq_poly, fmpz

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.support.limits import check_size
from qlang.terms.convert import size_estimates
from qlang.terms.monomials import factors_of, is_scalar, make_sum, terms_of
from qlang.terms.values import CONSTANTS, REAL, Float, Name, PolynomialSum, Rational, Sum, Unit, Value, polynomial_terms

# A fast path leaves sparser sums alone: x^1000000 + 1 is two terms, not a million coefficients.
DEGREE_PER_TERM = 50
# A polynomial that is typed or summed goes to FLINT when it has this many terms.
_PACKED_TERMS = 100


def from_polynomial(polynomial: QuaternionPolynomial, variable: Value | None) -> Value:
    """The polynomial as a term, which FLINT goes on holding if it is a sum. A constant needs no variable."""
    if polynomial.degree() <= 0:
        return make_sum(polynomial_terms(polynomial, 1))
    assert variable is not None
    if _has_several_terms(polynomial):
        return PolynomialSum(polynomial, variable)
    return make_sum(polynomial_terms(polynomial, variable))


def _has_several_terms(polynomial: QuaternionPolynomial) -> bool:
    parts = [part for part in polynomial.parts if part]
    return len(parts) > 1 or bool(parts[0].truncate(parts[0].degree()))


def is_plain_name(value: Value) -> bool:
    """Whether it can be the variable of a polynomial: a name that commutes and is no constant."""
    return isinstance(value, Name) and value.visible_field == REAL and value not in CONSTANTS


class PolynomialReader:
    """Reads expanded polynomials in one variable. Unless that is given, it is the first name that is read."""

    def __init__(self, variable: Value | None = None, dense_only: bool = False) -> None:
        self.variable = variable
        self.dense_only = dense_only
        # Up to this degree nothing counts as sparse.
        self.dense_degree = 0

    def read(self, value: Value) -> QuaternionPolynomial | None:
        if type(value) is PolynomialSum:
            return value.polynomial if self._is_variable(value.variable) else None
        if not is_scalar(value):
            return None
        terms = terms_of(value)
        parts: list[dict[int, Rational]] = [{}, {}, {}, {}]
        highest = 0
        for monomial, coefficient in terms.items():
            if isinstance(coefficient, Float) or (place := self.place(monomial)) is None:
                return None
            position, degree = place
            parts[position][degree] = coefficient
            highest = max(highest, degree)
        if not terms and value != 0:
            return None
        if self.dense_only and highest > self.dense_degree + DEGREE_PER_TERM * len(terms):
            return None
        if self.dense_only and len(terms) >= _PACKED_TERMS and not _share_a_denominator(terms.values()):
            return None
        check_size("degree", highest)
        return QuaternionPolynomial(*[_dense(part) for part in parts])

    def place(self, monomial: Value) -> tuple[int, int] | None:
        """The position of the monomial's unit, and its degree. None if it has any other factor."""
        position = degree = 0
        for base, exponent in factors_of(monomial).items():
            if type(base) is Unit and exponent == 1:
                position = base.position
            elif type(exponent) is int and exponent > 0 and (base is self.variable or self._is_variable(base)):
                degree = exponent
            else:
                return None
        return position, degree

    def read_all(self, values: Sequence[Value]) -> list[QuaternionPolynomial] | None:
        polynomials = []
        for value in values:
            if (polynomial := self.read(value)) is None:
                return None
            polynomials.append(polynomial)
        return polynomials

    def write(self, polynomial: QuaternionPolynomial) -> Value:
        return from_polynomial(polynomial, self.variable)

    def _is_variable(self, base: Value) -> bool:
        if self.variable is None and is_plain_name(base):
            self.variable = base
        return bool(base == self.variable)


def _dense(coefficients: dict[int, Rational]) -> fmpq_poly:
    lowest, highest = min(coefficients, default=0), max(coefficients, default=-1)
    numbers = [coefficients.get(degree, 0) for degree in range(lowest, highest + 1)]
    if fmpq not in map(type, numbers):
        return fmpq_poly(numbers).left_shift(lowest)
    # FLINT would rescale the whole polynomial for each new denominator.
    common = reduce(fmpz.lcm, {number.denominator for number in numbers}, fmpz(1))
    return fmpq_poly([n.numerator * (common // n.denominator) for n in numbers], common).left_shift(lowest)


def _share_a_denominator(numbers: Iterable[Value]) -> bool:
    """Whether one denominator for all, which is how FLINT holds them, is not much longer than the longest."""
    denominators = {number.q for number in numbers if type(number) is fmpq}
    limit, common = 4096 + 4 * max(map(fmpz.bit_length, denominators), default=0), fmpz(1)
    return all((common := common.lcm(denominator)).bit_length() <= limit for denominator in denominators)


def packed(value: Value) -> Value:
    """The same value, held by FLINT if it is a long polynomial in one variable."""
    if type(value) is not Sum or len(value.terms) < _PACKED_TERMS or len(value.names) != 1:
        return value
    reader = PolynomialReader(dense_only=True)
    polynomial = reader.read(value)
    return value if polynomial is None else reader.write(polynomial)


def try_sum(values: Sequence[Value]) -> Value | None:
    """By FLINT, or None unless all are dense polynomials in one variable. One must be a `PolynomialSum`."""
    reader = PolynomialReader(dense_only=True)
    reader.dense_degree = max(value.polynomial.degree() for value in values if type(value) is PolynomialSum)
    polynomials = reader.read_all(values)
    return None if polynomials is None else reader.write(sum(polynomials[1:], polynomials[0]))


def try_product(a: Value, b: Value) -> Value | None:
    """a*b by FLINT, or None unless both are dense polynomials in one variable."""
    reader = PolynomialReader(dense_only=True)
    polynomials = reader.read_all((a, b))
    if polynomials is None:
        return None
    size_estimates.check_product(*polynomials)
    return reader.write(polynomials[0] * polynomials[1])


def try_power(base: Value, exponent: int) -> Value | None:
    """A nonnegative power by FLINT, or None unless the base is a dense polynomial in one variable."""
    reader = PolynomialReader(dense_only=True)
    if (polynomial := reader.read(base)) is None:
        return None
    if exponent > DEGREE_PER_TERM and polynomial.degree() > 0 and not _has_several_terms(polynomial):
        return None
    if exponent > DEGREE_PER_TERM and polynomial.degree() == 0 and polynomial.norm().is_one() and polynomial**12 == 1:
        # The order of a rational root of 1 divides 12.
        exponent %= 12
    size_estimates.check_power(polynomial, exponent)
    return reader.write(polynomial**exponent)
