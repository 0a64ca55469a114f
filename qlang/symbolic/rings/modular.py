"""Polynomials modulo an integer."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpz, fmpz_mod_mpoly_ctx, fmpz_mod_poly_ctx

from qlang.algebra.rings.extension_field import Polynomial, Tower, degree_in
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.inspection import occurs
from qlang.symbolic.modular import Modulus, residue
from qlang.symbolic.rings.coefficients import written_polynomial
from qlang.symbolic.rings.commutative import require_commuting, require_variable
from qlang.terms import arithmetic
from qlang.terms.arithmetic import multivariate
from qlang.terms.convert import root_of
from qlang.terms.convert.size_estimates import check_dense_degree
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import exact_value
from qlang.terms.values import Function, Name, Sum, Value, is_call


def require_prime(modulus: Modulus) -> None:
    """For operations that need a field."""
    if not fmpz(modulus.value).is_probable_prime():
        raise QlangError("the modulus must be a prime, but %1 is not", modulus.value)


class ModularRing:
    """Polynomials modulo an integer. A RootOf of an irreducible polynomial extends the field."""

    def __init__(self, modulus: Modulus, values: Sequence[Value], x: Value = None, prime: bool = True) -> None:
        if prime or modulus.value == 1:
            require_prime(modulus)
        self.modulus = modulus
        self.values = [modulus.reduce(value) for value in values]
        require_commuting(*self.values)
        if x is not None:
            require_variable(x)
        self.kernels = multivariate.Kernels(self.values, [] if x is None else [x])
        names = ("z", max(len(self.kernels.kernels), 1))
        self.context: Any = fmpz_mod_mpoly_ctx.get(names, ordering="lex", modulus=modulus.value)
        self.tower = Tower()
        for position, kernel in enumerate(self.kernels.kernels):
            if is_call(kernel, "RootOf"):
                self._adjoin(position, kernel)
            elif not isinstance(kernel, Name | Function) or (x not in (None, kernel) and occurs(kernel, {x})):
                raise QlangError("expected polynomials with rational coefficients, but one holds %1", kernel)

    def _adjoin(self, position: int, root: Function) -> None:
        require_prime(self.modulus)
        defining = root_of.defining_polynomial(root)
        if defining is None or not defining.is_real() or self.tower.relations:
            raise not_implemented("computing modulo a prime with several or nested RootOfs")
        m, generator = self.modulus.value, self.context.gen(position)
        relation = fmpz_mod_poly_ctx(m)([residue(c, m) for c in defining.parts[0].coeffs()])
        if relation.degree() < 1 or not relation.is_irreducible():
            raise QlangError("the polynomial of %1 is not irreducible modulo %2", root, m)
        self.tower.relations[position] = sum(int(c) * generator**n for n, c in enumerate(relation.monic().coeffs()))

    def fraction(self, value: Value) -> tuple[Polynomial, Polynomial]:
        one = self.context.constant(1)
        top, bottom = one * 0, one
        for monomial, coefficient in terms_of(value).items():
            above, below = one * residue(exact_value(coefficient), self.modulus.value), one
            for base, exponent in factors_of(monomial).items():
                pair = (
                    self.fraction(base)
                    if isinstance(base, Sum)
                    else (self.context.gen(self.kernels.positions[base]), one)
                )
                a, b = (self.power(part, abs(int(exponent))) for part in pair[:: 1 if exponent > 0 else -1])
                above, below = above * a, below * b
            top, bottom = (top + above, bottom) if below == bottom else (top * below + above * bottom, bottom * below)
        if (bottom := self.tower.reduce(bottom)).is_zero():
            raise ZeroDivisionError
        return self.tower.reduce(top), bottom

    def power(self, p: Polynomial, exponent: int) -> Polynomial:
        if len(p) > 1:
            check_size("terms", math.prod(degree_in(p, n) * exponent + 1 for n in self.tower.free_variables(p)[:2]))
        if exponent < 2 or (len(p) == 1 and not self.tower.involves(p)):
            return p**exponent
        half = self.power(p, exponent // 2)
        return self.tower.reduce(half * half * p ** (exponent % 2))

    def polynomials(self) -> list[Polynomial]:
        found = []
        for value in self.values:
            top, bottom = self.fraction(value)
            if not bottom.is_one():
                require_prime(self.modulus)
                if (top := self.tower.exact_quotient(top, bottom)) is None:
                    raise QlangError("arguments must be polynomials, but received %1", value)
            check_dense_degree(top)
            found.append(top)
        return found

    def dense(self, p: Polynomial) -> Polynomial | None:
        """As FLINT's type for one variable, if the ring has no other."""
        if self.context.nvars() > 1:
            return None
        check_size("degree", degree := degree_in(p, 0))
        terms = {int(n): int(c) for (n,), c in p.terms()}
        return fmpz_mod_poly_ctx(self.modulus.value)([terms.get(n, 0) for n in range(degree + 1)])

    def sparse(self, p: Polynomial) -> Polynomial:
        return self.context.from_dict({(n,): int(c) for n, c in enumerate(p.coeffs()) if c != 0})

    def write(self, p: Polynomial, below: Polynomial | None = None) -> Value:
        if below is not None and not below.is_one():
            p, below = self.tower.rationalized(self.tower.reduce(p), below)
            return arithmetic.divide(self.write(p), self.write(below))
        return written_polynomial(self.tower.reduce(p), self.kernels.kernels, lambda c: self.modulus.reduce(int(c)))

    def dense_divisor(self, p: Polynomial) -> Polynomial | None:
        """A composite modulus does for division in one variable, if the leading coefficient is a unit."""
        if p.is_zero():
            raise ZeroDivisionError
        if (found := self.dense(p)) is None or math.gcd(int(p.leading_coefficient()), self.modulus.value) > 1:
            require_prime(self.modulus)
        return found
