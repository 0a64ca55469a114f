"""Powers of a RootOf, and polynomials in one, reduced by its defining polynomial."""

from __future__ import annotations

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.terms import arithmetic
from qlang.terms.arithmetic import classification, components, expansion
from qlang.terms.convert import univariate
from qlang.terms.convert.root_of import defining_polynomial
from qlang.terms.monomials import is_scalar, powers_in
from qlang.terms.values import Function, Value, is_call, names_of, symbol

_HIGHEST_REDUCED_POWER = 200


def evaluate_at_root(polynomial: QuaternionPolynomial, root: Function) -> Value | None:
    """The value at the root, from the remainder of right division by the root's polynomial. None if it has none."""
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
    if symbol("RootOf") not in names_of(value) or not is_scalar(value):
        return None
    if is_call(value, "conjugate"):
        mirrored = reduced_power(value.arguments[0], exponent) if is_call(value.arguments[0], "RootOf") else None
        return None if mirrored is None else components.conjugate(mirrored)
    root = next((base for base, _ in powers_in(value) if is_call(base, "RootOf")), None)
    if root is None or not (defining := defining_polynomial(root)) or exponent > _HIGHEST_REDUCED_POWER:
        return None
    if value != root and not (defining.is_real() and classification.is_real(root)):
        return None
    polynomial = univariate.PolynomialReader(root).read(expansion.multiply_out(value))
    return None if polynomial is None else evaluate_at_root(polynomial**exponent, root)
