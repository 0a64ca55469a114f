"""Adding new terms to a long sum without copying it, so that `p := p + t` in a loop takes linear time.

The sums of such a loop share one dictionary of added terms, which only grows. Each records how many of them belong
to it, and builds its own terms when they are first read.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from flint import fmpq

from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.convert import univariate
from qlang.terms.monomials import is_scalar, terms_of
from qlang.terms.values import INFINITY, UNDEFINED, Float, Number, PolynomialSum, Sum, Value, names_of, visible_field_of

_LONG_SUM, _LONG_POLYNOMIAL, _FEW = 200, 500, 16
_LONG_DENOMINATOR = 4096


@dataclass(frozen=True)
class _Addition:
    base: Sum
    added: dict[Value, Number]
    length: int
    # The degree of the whole sum, if `base` is a `PolynomialSum`.
    degree: int = 0

    def __call__(self) -> Sum:
        added = dict(islice(self.added.items(), self.length))
        if not isinstance(self.base, PolynomialSum):
            return Sum(self.base.terms | added)
        extra = univariate.PolynomialReader(self.base.variable).read(Sum(added))
        assert extra is not None
        return PolynomialSum(self.base.polynomial + extra, self.base.variable)


def _start(value: Sum) -> _Addition | None:
    """The addition that further terms can extend, or None if the sum is short."""
    if isinstance(value.deferred, _Addition) and len(value.deferred.added) == value.deferred.length:
        return value.deferred
    if isinstance(value, PolynomialSum):
        degree = value.polynomial.degree()
        return _Addition(value, {}, 0, degree) if degree >= _LONG_POLYNOMIAL else None
    return _Addition(value, {}, 0) if len(value.terms) >= _LONG_SUM else None


def try_append(values: Sequence[Value]) -> Value | None:
    """The sum, if one value is long and the others have a few terms that it lacks."""
    # Any sum but a polynomial is shown in the order that it was built in.
    long, others = (values[-1], values[:-1]) if type(values[-1]) is PolynomialSum else (values[0], values[1:])
    if len(others) > _FEW or not isinstance(long, Sum) or (addition := _start(long)) is None:
        return None
    if not (new := _new_terms(others, addition)):
        return None
    base, added, length, degree = addition.base, addition.added, addition.length, addition.degree
    if not isinstance(base, PolynomialSum):
        if not base.terms.keys().isdisjoint(new) or any(m in base.terms or m in new for m in (INFINITY, UNDEFINED)):
            return None
        check_size("terms", len(base.terms) + length + len(new))
    else:
        reader = univariate.PolynomialReader(base.variable)
        for monomial, coefficient in new.items():
            if (place := reader.place(monomial)) is None or isinstance(coefficient, Float):
                return None
            part, exponent = base.polynomial.parts[place[0]], place[1]
            if exponent > degree + univariate.DEGREE_PER_TERM or part[exponent]:
                return None
            if isinstance(coefficient, fmpq) and part.denom() % coefficient.q:
                # FLINT gives every term the common denominator, which 1/2, 1/3, 1/4, ... make far too long.
                is_wasteful = part.denom().bit_length() > _LONG_DENOMINATOR + 4 * coefficient.q.bit_length()
                return arithmetic.add_scalars(values) if is_wasteful and exponent > degree else None
            degree = max(degree, exponent)
        check_size("degree", degree)
    added.update(new)
    monomials = tuple(new)
    names, field = long.names | names_of(monomials), max(long.visible_field, visible_field_of(monomials))
    return base.later(_Addition(base, added, len(added), degree), names, field)


def _new_terms(values: Sequence[Value], addition: _Addition) -> dict[Value, Number] | None:
    new: dict[Value, Number] = {}
    for value in values:
        if type(value) is PolynomialSum or not is_scalar(value):
            return None
        terms = terms_of(value)
        if len(terms) > _FEW or any(monomial in new or monomial in addition.added for monomial in terms):
            return None
        new |= terms
    return new
