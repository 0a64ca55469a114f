"""The j-conjugate and its products in term arithmetic, for coefficients with parameters or radicals."""

from __future__ import annotations

from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError
from qlang.symbolic.rings.elements import require_exact
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import components
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.matrices import matrix_product
from qlang.terms.containers import Matrix
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.traversal import subterms
from qlang.terms.values import Value


def j_conjugated(value: Value) -> Value:
    """-j*value*j, multiplied out."""
    if not is_algebraic(value):
        raise QlangError("%1 has no j-conjugate: it is not an algebraic expression", value)
    j, minus_j = (components.quaternion([0, 0, sign, 0]) for sign in (1, -1))
    return multiply_out(arithmetic.multiply(arithmetic.multiply(minus_j, value), j))


def symbolic_product(a: Matrix, b: Matrix, x: Value, left: bool) -> Matrix:
    """The odd powers in one factor conjugate the other factor."""
    (a_even, a_odd), (b_even, b_odd) = _by_parity(a, x), _by_parity(b, x)
    if left:
        plain, twisted = matrix_product(a, b_even), matrix_product(a.map(j_conjugated), b_odd)
    else:
        plain, twisted = matrix_product(a_even, b), matrix_product(a_odd, b.map(j_conjugated))
    return plain.with_data(multiply_out(arithmetic.add(p, q)) for p, q in zip(plain.data, twisted.data, strict=True))


def _by_parity(matrix: Matrix, x: Value) -> tuple[Matrix, Matrix]:
    halves = [_even_and_odd(entry, x) for entry in matrix.data]
    return matrix.with_data(even for even, _ in halves), matrix.with_data(odd for _, odd in halves)


def _even_and_odd(value: Value, x: Value) -> tuple[Value, Value]:
    require_exact(value)
    halves: tuple[list[Value], list[Value]] = ([], [])
    for monomial, coefficient in terms_of(multiply_out(value)).items():
        factors = factors_of(monomial)
        degree = factors.get(x, 0)
        if type(degree) is not int or degree < 0 or any(base != x and x in subterms(base) for base in factors):
            raise QlangError("%1 is not a polynomial in %2", value, x)
        halves[degree % 2].append(monomials.term(coefficient, monomial))
    return arithmetic.add_all(halves[0]), arithmetic.add_all(halves[1])
