"""Whether a term is real, complex or a quaternion. Only a real term commutes with j.

A name is real unless it is assumed otherwise, and a constant is real only if an enclosure proves it. A root or a
logarithm of a name is real on part of the line. It counts as real unless it is known not to be, and `real_domains.py`
remembers where that was used.
"""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from qlang.terms.arithmetic import assumptions, substitution
from qlang.terms.binders import bound_names, free_names
from qlang.terms.containers import RTable
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import is_negative
from qlang.terms.numeric import floats
from qlang.terms.numeric.math_functions import FUNCTIONS, has_trait
from qlang.terms.values import (
    COMPLEX,
    REAL,
    REAL_VALUED,
    Compound,
    Function,
    Indexed,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Term,
    Value,
    is_call,
)


def field_of(value: Value) -> int:
    """REAL, COMPLEX or QUATERNION. For a sequence or an rtable it is the largest among the items."""
    if isinstance(value, Compound):
        if value.field is None:
            value.field = value.visible_field or (REAL if _is_real_inside(value) else COMPLEX)
        return value.field
    if isinstance(value, tuple | RTable):
        return max(map(field_of, value.data if isinstance(value, RTable) else value), default=REAL)
    return value.visible_field if isinstance(value, Term) else REAL


def is_real(value: Value) -> bool:
    """Constants such as (-1)^(1/3) and RootOf(x^2 + 1) are not, although they show no I."""
    return field_of(value) == REAL


def _is_real_inside(value: Compound) -> bool:
    """For a term that shows no unit."""
    if isinstance(value, Indexed | PolynomialSum) or is_call(value, *REAL_VALUED):
        return True
    if type(value) is Product:
        return all(_is_real_power(base, exponent) for base, exponent in value.factors.items())
    if type(value) is Power:
        return _is_real_power(value.base, value.exponent)
    has_real_parts = all(map(is_real, value.children()))
    if type(value) is not Function or (has_real_parts and has_trait(value, "real")):
        return has_real_parts
    if not free_names(value) and (verdict := floats.is_real_constant(value)) is not None:
        return verdict
    if value.name == "RootOf" or (value.name == "ln" and any(map(_is_never_positive, value.arguments))):
        return False
    # An integral or a sum may run over values where its body is not real.
    bound = bound_names(value)
    return has_real_parts and not (
        bound and any(bound & free_names(f) for f in partly_real_factors(value.arguments[0]))
    )


def _is_real_power(base: Value, exponent: Value) -> bool:
    if type(exponent) is int:
        return is_real(base)
    if type(base) is int and base > 0:
        return is_real(exponent)
    if not free_names((base, exponent)) and (verdict := floats.is_real_constant(Power(base, exponent))) is not None:
        return verdict
    return is_real((base, exponent)) and (not _is_never_positive(base) or assumptions.is_assumed_integer(exponent))


def _is_never_positive(value: Value) -> bool:
    """For real values of its names, within their assumptions."""
    names = free_names(value)
    if not assumptions.assumed_names(value) and not any(map(is_negative, terms_of(value).values())):
        return not names and floats.real_sign(value) == -1
    real: dict[Value, Value] = {n: assumptions.real_unknown(n) for n in names if not assumptions.assumed_names(n)}
    signs = assumptions.possible_signs(substitution.substitute(value, real) if real else value)
    return signs is not None and 1 not in signs


def partly_real_factors(value: Value) -> Iterator[Value]:
    """The factors in the value's terms that count as real, but may not be so for some real values of their names."""
    if type(value) is PolynomialSum or not isinstance(value, Compound) or not value.scalar:
        return
    for monomial in terms_of(value):
        for base, exponent in factors_of(monomial).items():
            if type(exponent) is fmpq:
                base = Power(base, fmpq(1, exponent.q))
            if isinstance(base, Sum):
                yield from partly_real_factors(base)
            elif _has_branch(base) and is_real(base):
                yield base
            elif (type(base) is Power and type(exponent) is int) or has_trait(base, "conjugate_symmetric"):
                # Its conjugate is found from those of its parts.
                for part in base.children():
                    yield from partly_real_factors(part)


def _has_branch(value: Value) -> bool:
    if not isinstance(value, Compound) or isinstance(value, Indexed | PolynomialSum) or is_call(value, *REAL_VALUED):
        return False
    if type(value) is Function and value.name in FUNCTIONS and not has_trait(value, "real"):
        return bool(free_names(value))
    if type(value) is Power and type(value.exponent) is not int:
        return bool(free_names(value))
    if type(value) is Product and any(type(n) is fmpq and free_names(base) for base, n in value.factors.items()):
        return True
    return any(map(_has_branch, value.children()))
