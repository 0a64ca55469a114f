"""Exact algebraic numbers of the algebra layer as terms, and back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import acb, arb, fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.terms.binders import PLACEHOLDER, occurs_free
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, is_scalar
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import (
    Function,
    Power,
    Product,
    Sum,
    Value,
    has_j_or_k,
    inert,
    is_call,
    symbol,
)

if TYPE_CHECKING:
    from qlang.algebra.roots.algebraic_numbers import IndexedRoot


INDEX = symbol("index")


def root_term(polynomial: QuaternionPolynomial, index: int) -> Function:
    """`RootOf(p, index = n)`, with the polynomial written in _Z."""
    return inert("RootOf", univariate.from_polynomial(polynomial, PLACEHOLDER), Equation(INDEX, index))


def defining_polynomial(call: Function) -> QuaternionPolynomial | None:
    """None unless its coefficients are rational quaternions."""
    return univariate.PolynomialReader(PLACEHOLDER).read(call.arguments[0]) if call.arguments else None


def is_algebraic_root(value: Value) -> bool:
    """A RootOf of a polynomial in _Z. That of another equation, such as cos(_Z) - _Z, has no relation to reduce by."""
    return is_call(value, "RootOf") and bool(value.arguments) and _is_polynomial(value.arguments[0])


def _is_polynomial(part: Value) -> bool:
    if part is PLACEHOLDER or not occurs_free(part, PLACEHOLDER):
        return True
    if isinstance(part, Sum):
        return all(map(_is_polynomial, part.terms))
    return isinstance(part, Product | Power) and all(
        (type(n) is int and n > 0 and base is not part and _is_polynomial(base))
        or not occurs_free((base, n), PLACEHOLDER)
        for base, n in factors_of(part).items()
    )


def position_of(z: acb, bits: int) -> tuple[arb, arb]:
    """The order of indices: by argument, which is rounded so that equal ones tie, then by modulus."""
    z = acb(*[arb(0) if part.contains(0) else part for part in (z.real, z.imag)])
    angle = z.arg() + (2 * arb.pi() if z.imag < 0 else 0)
    return (angle * 2 ** (bits // 2) + fmpq(1, 2)).mid().floor(), abs(z).mid()


@dataclass(frozen=True)
class ConstantRoot:
    """A root of a polynomial without multiple roots, whose coefficients are any complex constants."""

    polynomial: Value
    index: int


@lru_cache(maxsize=256)
def indexed_root(call: Function) -> IndexedRoot | ConstantRoot | None:
    """The root that `RootOf(p, index = n)` stands for. With no index it is the first."""
    from qlang.algebra.roots.algebraic_numbers import IndexedRoot

    match call.arguments:
        case (p,):
            index = 1
        case (p, Equation(left=name, right=int(index))) if name is INDEX:
            pass
        case _:
            return None
    if (polynomial := defining_polynomial(call)) is not None:
        return IndexedRoot(polynomial, index)
    return None if has_j_or_k(p) or not is_scalar(p) else ConstantRoot(p, index)
