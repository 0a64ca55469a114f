"""The coefficients of a polynomial, and collecting terms by them."""

from __future__ import annotations

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.plain_units import warn_of_name_for_unit
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Scalar, word_of
from qlang.support.errors import QlangError
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.rings.coefficients import (
    by_powers,
    calls_of,
    coefficient_term,
    collected,
    indeterminates,
    mentions,
    monomial_of,
    monomial_order,
    polynomial_coefficients,
)
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, split_coefficient
from qlang.terms.numbers import is_negative
from qlang.terms.numeric import floats
from qlang.terms.values import (
    NUMBERS,
    REAL,
    Name,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    sequence,
    visible_field_of,
)

QUATERNIONS = "computes"


def _series_coefficient(session: Session, series: Series, x: Value, n: Rational | None) -> Value:
    """At a finite point a, the variable x stands for x - a."""
    if n is None:
        ((base, n),) = factors_of(x).items() if type(x) is Power else ((x, 1),)
    else:
        base = x
    if base not in (series.variable, series.base):
        return series.with_children(
            [series.variable, series.point, *[coeff(session, c, base, n) for c in series.terms.values()]]
        )
    exponent = n if series.is_finite or base != series.variable else -n
    if series.order is not None and exponent >= series.order:
        raise QlangError("unable to compute coeff: the series is known only below order %1", series.order)
    found = series.terms.get(exponent, 0)
    return (
        found
        if series.is_finite or base != series.variable
        else arithmetic.multiply(found, arithmetic.divide(series.power(exponent), arithmetic.power(base, n)))
    )


@builtin(
    "coeff(p, x, n)",
    {"coeff((1 + x)^9, x, 4), coeff(a*x^2 + j*x^2, x^2)": "126, a + j", "coeff(1 + 2*i + x*j, j)": "x"},
)
def coeff(session: Session, p: Scalar, x: Scalar, n: Rational | None = None) -> Value:
    """The coefficient of x^n in p; n is 1 unless given, and coeff(p, x^n) is the same. x may be a unit."""
    warn_of_name_for_unit(session, x, p)
    if type(p) is Series:
        return _series_coefficient(session, p, x, n)
    if n is None:
        x, n = (x.base, x.exponent) if type(x) is Power and type(x.exponent) is int else (x, 1)
    if not isinstance(n, int):
        raise QlangError("the exponent must be an integer, but is %1", n)
    if type(p) is PolynomialSum:
        if x == p.variable:
            return coefficient_term(p.polynomial, n) if n >= 0 else 0
        if type(x) is Unit and n == 1:
            return univariate.from_polynomial(QuaternionPolynomial(p.polynomial.parts[x.position]), p.variable)
    return by_powers(p, indeterminates(p, x)).get((n,), 0)


@builtin("coeffs(p, x, 't')", {"coeffs(3*x^2 + a*x - 1, x, 't'), [t]": "3, a, -1, [x^2, x, 1]"})
def coeffs(session: Session, p: Scalar, x: Value = None, t: Name | None = None) -> Value:
    """All coefficients of p in the name or names x, or in all its names. t is assigned their monomials."""
    variables = indeterminates(p, x)
    found = polynomial_coefficients(p, variables) or {(0,) * len(variables): 0}
    keys = sorted(found, key=sum, reverse=True)
    if t is not None:
        session.assign(t, sequence([monomial_of(variables, key) for key in keys]))
    return tuple(found[key] for key in keys)


@builtin("lcoeff(p, x, 't')", {"lcoeff(j*x^2 + x, x), lcoeff(3*x*y + 5*y^4, [x, y])": "j, 3"})
def lcoeff(session: Session, p: Scalar, x: Value = None, t: Name | None = None) -> Value:
    """The leading coefficient in the name or names x. t is assigned its monomial."""
    return _end_coefficient(session, p, x, t, 0)


@builtin("tcoeff(p, x, 't')", {"tcoeff(3*x^2 + 5*x, x)": "5"})
def tcoeff(session: Session, p: Scalar, x: Value = None, t: Name | None = None) -> Value:
    """The trailing coefficient, otherwise like lcoeff."""
    return _end_coefficient(session, p, x, t, -1)


@builtin("sign(p, x, 't')", {"sign(-3*x^2 + y), sign(0), sign(y - x, [y, x])": "-1, 1, 1"})
def sign(session: Session, p: Scalar, x: Value = None, t: Name | None = None) -> Value:
    """The sign of the leading coefficient, and 1 for 0. For the sign of a number's value see signum."""
    if type(p) not in NUMBERS:
        if expansion.divides_by_sum(p):
            p = arithmetic.multiply(*expansion.numerator_and_denominator(p))
        p = _end_coefficient(session, expansion.multiply_out(p), x, t, 0)
        p = _end_coefficient(session, p, None, None, 0)
    if type(p) in NUMBERS:
        return -1 if is_negative(p) else 1
    if not isinstance(p, Sum) and visible_field_of(p) == REAL:
        return floats.real_sign(p) or (-1 if is_negative(split_coefficient(p)[0]) else 1)
    if (found := floats.real_sign(p)) is None:
        raise QlangError("unable to evaluate sign: the leading coefficient is %1", p)
    return found


@builtin(
    "collect(p, x, form, f)",
    {
        "collect(a*x^2 + b*x^2 + x + c*x, x)": "(a + b)*x^2 + (c + 1)*x",
        "collect(a^2*x - x + a, x, factor)": "(a - 1)*(a + 1)*x + a",
    },
)
def collect(session: Session, p: Value, x: Value, form: Value = None, f: Value = None) -> Value:
    """Group the terms of p by the powers of x: a name, a call, the name of a function, or a list of those.

    The form is recursive or distributed, and f is applied to each coefficient. A value with a j or k part stays
    multiplied out.
    """
    if form is not None and word_of(form) not in ("recursive", "distributed"):
        if f is not None:
            raise QlangError("the form must be recursive or distributed, but received %1", form)
        form, f = None, form
    named = indeterminates(p, x)

    def collect_scalar(value: Value) -> Value:
        if type(value) is Series:
            return value.with_children([value.variable, value.point, *map(collect_scalar, value.terms.values())])
        if type(value) is PolynomialSum and f is None and named == [value.variable]:
            return value
        variables = [found for name in named for found in calls_of(name, value) or [name]]

        def gather(part: Value) -> Value:
            distributed = word_of(form) == "distributed"
            return collected(part, variables, distributed, lambda c: c if f is None else session.call(f, c))

        def inside(part: Value) -> Value:
            """Denominators and radicands are collected too."""
            if type(part) not in (Sum, Product, Power) or not mentions(part, variables):
                return part
            if type(part) is Sum:
                return map_parts(part, inside)
            closed = [base for base, n in factors_of(part).items() if n < 0 or not isinstance(n, int)]
            return map_parts(part, lambda base: gather(base) if isinstance(base, Sum) and base in closed else base)

        if has_j_or_k(value):
            return gather(value)
        value = inside(value)
        if type(value) is Product and any(
            n < 0 and isinstance(base, Sum) and mentions(base, variables) for base, n in value.factors.items()
        ):
            below = arithmetic.make_product(1, {base: n for base, n in value.factors.items() if n < 0})
            return arithmetic.multiply(gather(arithmetic.divide(value, below)), below)
        return gather(value)

    return each_scalar(collect_scalar, p)


def _end_coefficient(session: Session, p: Value, x: Value, t: Value, end: int) -> Value:
    if type(p) is Series and x in (None, p.variable) and t is None and p.terms:
        return p.terms[(min if end else max)(p.terms)]
    if type(p) is PolynomialSum and x in (None, p.variable) and t is None and end == 0:
        return coefficient_term(p.polynomial, p.polynomial.degree())
    if is_call(x, "plex", "tdeg", "grlex"):
        variables, key = monomial_order(x)
    else:
        variables, key = indeterminates(p, x), tuple
    found = polynomial_coefficients(p, variables) or {(0,) * len(variables): 0}
    exponents = sorted(found, key=key, reverse=True)[end]
    if t is not None:
        session.assign(t, monomial_of(variables, exponents))
    return found[exponents]
