"""Exact algebraic numbers of the algebra layer as terms, and back."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import acb, acb_poly, arb, ctx, fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime import arithmetic, expansion, univariate
from qlang.runtime.limits import check_size
from qlang.runtime.ordering import factors_of
from qlang.runtime.structures import Equation
from qlang.runtime.terms import (
    QUATERNION,
    Function,
    Power,
    Product,
    Sum,
    Value,
    field_of,
    inert,
    is_call,
    names_of,
    symbol,
)

if TYPE_CHECKING:
    from qlang.algebra.roots.algebraic_numbers import IndexedRoot


PLACEHOLDER = symbol("_Z")
INDEX = symbol("index")
_ORDERING_BITS = 128
_HIGHEST_REDUCED_POWER = 200


def root_term(polynomial: QuaternionPolynomial, index: int) -> Function:
    return inert("RootOf", univariate.from_polynomial(polynomial, PLACEHOLDER), Equation(INDEX, index))


def defining_polynomial(call: Function) -> QuaternionPolynomial | None:
    """None unless its coefficients are rational quaternions."""
    return univariate.PolynomialReader(PLACEHOLDER).read(call.arguments[0]) if call.arguments else None


def is_algebraic_root(value: Value) -> bool:
    """A RootOf of a polynomial in _Z. That of another equation, such as cos(_Z) - _Z, has no relation to reduce by."""
    return is_call(value, "RootOf") and bool(value.arguments) and _is_polynomial(value.arguments[0])


def _is_polynomial(part: Value) -> bool:
    if part is PLACEHOLDER or not holds_placeholder(part):
        return True
    if isinstance(part, Sum):
        return all(map(_is_polynomial, part.terms))
    return isinstance(part, Product | Power) and all(
        (type(n) is int and n > 0 and base is not part and _is_polynomial(base)) or not holds_placeholder((base, n))
        for base, n in factors_of(part).items()
    )


def holds_placeholder(part: Value) -> bool:
    """An inner RootOf has its own."""
    if PLACEHOLDER not in names_of(part) or is_call(part, "RootOf"):
        return False
    return part is PLACEHOLDER or any(map(holds_placeholder, part if type(part) is tuple else part.children()))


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

    def enclosure(self, bits: int) -> tuple[arb, arb, arb, arb]:
        from qlang.algebra.roots.root_isolation import isolated_roots
        from qlang.runtime import balls

        bits = max(bits, _ORDERING_BITS)
        with ctx.workprec(4 * bits):
            polynomial = acb_poly([])
            for monomial, number in arithmetic.terms_of(expansion.multiply_out(self.polynomial)).items():
                factors = dict(factors_of(monomial))
                if not isinstance(degree := factors.pop(PLACEHOLDER, 0), int) or degree < 0:
                    raise balls.NotNumeric
                check_size("degree", degree)
                polynomial += acb_poly([0] * degree + [balls.enclose(arithmetic.make_product(number, factors))])
            if not 1 <= self.index <= len(roots := isolated_roots(polynomial, bits) or []):
                raise balls.NotNumeric
            root = sorted(roots, key=lambda z: position_of(z, _ORDERING_BITS))[self.index - 1]
            # A root of a real polynomial is real if no other can be its conjugate.
            is_real = all(c.imag.is_zero() for c in polynomial.coeffs()) and root.imag.contains(0)
            is_real = is_real and sum(other.overlaps(root.conjugate()) for other in roots) == 1
            return root.real, arb(0) if is_real else root.imag, arb(0), arb(0)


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
    return None if field_of(p) == QUATERNION or not arithmetic.is_scalar(p) else ConstantRoot(p, index)


def evaluate_at_root(polynomial: QuaternionPolynomial, root: Function) -> Value | None:
    """The polynomial's value, reduced by the root's own polynomial, which keeps its right divisors' zeros."""
    if not (defining := defining_polynomial(root)):
        return None
    remainder = polynomial.right_divmod(defining)[1]
    coefficients = [QuaternionPolynomial(*remainder.coefficient(n).parts) for n in range(remainder.degree() + 1)]
    return arithmetic.add_all(
        [
            arithmetic.multiply(univariate.from_polynomial(coefficient, None), arithmetic.power(root, degree))
            for degree, coefficient in enumerate(coefficients)
        ]
    )


def reduced_power(value: Value, exponent: int) -> Value | None:
    """A power of a RootOf, of its conjugate, or of a quaternion polynomial in a real one. None for other values."""
    from qlang.runtime import components, noncommuting

    if symbol("RootOf") not in names_of(value) or not arithmetic.is_scalar(value):
        return None
    if is_call(value, "conjugate"):
        mirrored = reduced_power(value.arguments[0], exponent) if is_call(value.arguments[0], "RootOf") else None
        return None if mirrored is None else components.conjugate(mirrored)
    bases = (base for monomial in arithmetic.terms_of(value) for base in factors_of(monomial))
    root = next((base for base in bases if is_call(base, "RootOf")), None)
    if root is None or not (defining := defining_polynomial(root)) or exponent > _HIGHEST_REDUCED_POWER:
        return None
    if value != root and not (defining.is_real() and noncommuting.is_real(root)):
        return None
    polynomial = univariate.PolynomialReader(root).read(expansion.multiply_out(value))
    return None if polynomial is None else evaluate_at_root(polynomial**exponent, root)
