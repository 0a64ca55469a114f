"""A polynomial with rational, float or real algebraic components, as the algorithms for zeros take it."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb, ctx, fmpq

from qlang.algebra.growth import expect_zeros
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.roots.algebraic_numbers import IndexedRoot
from qlang.algebra.roots.real_fields import ONE, RATIONAL_FIELD, ZERO, FieldPolynomial, RealField, over_field
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, division_by_zero
from qlang.symbolic.floats import floated
from qlang.symbolic.mapping import exact
from qlang.symbolic.rings.elements import Rings
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components, expansion
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.convert import root_of
from qlang.terms.monomials import factors_of, is_quaternion_number, is_zero, terms_of
from qlang.terms.numbers import exact_value
from qlang.terms.numeric import balls, floats
from qlang.terms.traversal import contains_float, subterms
from qlang.terms.values import (
    Function,
    Name,
    PolynomialSum,
    Symbol,
    Unit,
    Value,
    is_call,
    names_of,
    symbol,
    visible_field_of,
)


class RealFieldPolynomial(NamedTuple):
    """A quaternion polynomial with components in a real number field. `rounded` says that it had floats."""

    field: RealField
    polynomial: FieldPolynomial
    rounded: bool

    def conjugate(self) -> RealFieldPolynomial:
        return self._replace(polynomial=[c.conjugate() for c in self.polynomial])


def read_over_real_field(session: Session, p: Value, x: Value) -> RealFieldPolynomial:
    """One float makes every constant a float. Floats are read as the decimals that they are."""
    rounded = type(p) is not PolynomialSum and contains_float(p)
    if rounded:
        p = exact(p)
    try:
        polynomial = smallest_ring([p], Rings.QUATERNION, x).entries[0]
    except QlangError:
        if not any(map(_is_irrational, subterms(p))):
            raise
        if rounded:
            given = smallest_ring([exact(floated(session, p))], Rings.QUATERNION, x)
            return RealFieldPolynomial(RATIONAL_FIELD, over_field(given.entries[0]), True)
        reader = _RadicalReader(x)
        p = expansion.multiply_out(components.with_real_names(p))
        reader.adjoin_radicals(p)
        return RealFieldPolynomial(reader.field, reader.read(p), False)
    expect_zeros(polynomial.degree())
    return RealFieldPolynomial(RATIONAL_FIELD, over_field(polynomial), rounded)


def _is_irrational(part: Value) -> bool:
    return floats.is_constant(part) and not is_quaternion_number(part)


class _RadicalReader:
    """Builds the real field that the radicals and RootOfs generate, and reads polynomials over it."""

    def __init__(self, variable: Value) -> None:
        self.variable = variable
        self.field = RATIONAL_FIELD
        self.roots: dict[Value, QuaternionPolynomial] = {}

    def adjoin_radicals(self, value: Value) -> None:
        for monomial in terms_of(value):
            for base, exponent in factors_of(monomial).items():
                if type(base) is Unit and type(exponent) is int:
                    continue
                if not floats.is_constant(base):
                    self.variable = base if self.variable is None and isinstance(base, Name) else self.variable
                    if base != self.variable or visible_field_of(base) or type(exponent) is not int or exponent < 0:
                        message = "expected a polynomial in one real variable, but the input contains %1"
                        raise QlangError(message, monomials.factor(base, exponent))
                    continue
                self._adjoin_base(base)
                if type(exponent) is not int:
                    if not isinstance(exponent, fmpq) or floats.real_sign(base) != 1:
                        raise _not_algebraic(monomials.factor(base, exponent))
                    relation = [-self.read(base)[0], *[ZERO] * (int(exponent.q) - 1), ONE]
                    self._adjoin(monomials.factor(base, fmpq(1, exponent.q)), relation)

    def _adjoin_base(self, base: Value) -> None:
        root = root_of.indexed_root(base) if is_call(base, "RootOf") else None
        if isinstance(root, IndexedRoot) and all(part.is_zero() for part in root.enclosure(1)[1:]):
            self._adjoin(base, over_field(QuaternionPolynomial(root.polynomial.content())))
        elif any(base in factors_of(monomial) for monomial in terms_of(base)):
            raise _not_algebraic(base)
        else:
            self.adjoin_radicals(base)

    def _adjoin(self, radical: Value, relation: FieldPolynomial) -> None:
        def ball() -> arb:
            with ctx.workprec(ctx.prec + 16):
                return balls.enclose(radical).real

        if radical not in self.roots:
            step = self.field.adjoin(relation, ball, radical)
            self.roots = dict(zip(self.roots, step.lifted(list(self.roots.values())), strict=True))
            self.field, self.roots[radical] = step.field, step.root

    def read(self, value: Value) -> FieldPolynomial:
        total: FieldPolynomial = []
        for monomial, number in terms_of(value).items():
            term = [QuaternionPolynomial(exact_value(number))]
            for base, exponent in factors_of(monomial).items():
                term = self.field.product(term, self._power(base, exponent))
            total = self.field.sum(total, term)
        return total

    def _power(self, base: Value, exponent: Value) -> FieldPolynomial:
        if base == self.variable:
            return [*[ZERO] * exponent, ONE]
        if type(exponent) is not int:
            value, exponent = self.roots[monomials.factor(base, fmpq(1, exponent.q))], int(exponent.p)
        elif type(base) is Unit:
            value = QuaternionPolynomial(*(int(n == base.position) for n in range(4)))
        else:
            value = self.roots[base] if base in self.roots else sum(self.read(base), ZERO)
        if exponent < 0 and not value:
            raise division_by_zero()
        return [(value if exponent > 0 else self.field.inverse(value)) ** abs(exponent)]


def _not_algebraic(constant: Value) -> UnsupportedError:
    return UnsupportedError(
        "the polynomial contains %1, but only rationals, real radicals and real RootOfs are implemented exactly",
        constant,
        hint="evalf on the polynomial gives numerical zeros",
    )


def characteristic_polynomial(session: Session, expression: Value, unknown: Function, mirrored: bool) -> Value:
    """Of a linear differential expression, whose constant coefficients are on the right if `mirrored`."""
    if symbol("D") in names_of(expression):
        expression = session.call_named("convert", expression, symbol("diff"))
    derivatives = [unknown]
    calls = {part for part in subterms(expression) if is_call(part, "diff")}
    while (higher := session.call_named("diff", derivatives[-1], unknown.arguments[0])) in calls:
        derivatives.append(higher)
    rest, terms, x = expression, [], Symbol("x")
    for order, derivative in enumerate(derivatives):
        coefficient = substitute(expression, {other: int(other is derivative) for other in derivatives})
        if not floats.is_constant(coefficient):
            raise UnsupportedError("only numbers are implemented as coefficients, but one is %1", coefficient)
        term = arithmetic.multiply_all([derivative, coefficient] if mirrored else [coefficient, derivative])
        rest = arithmetic.subtract(rest, term)
        terms.append(arithmetic.multiply(coefficient, arithmetic.power(x, order)))
    if not is_zero(expansion.multiply_out(rest)):
        message = "the equation must be linear and homogeneous in %1, with its coefficients on the "
        raise QlangError(message + ("right" if mirrored else "left"), unknown)
    return arithmetic.add_all(terms)
