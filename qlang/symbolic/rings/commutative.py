"""The commutative ring that a command's arguments lie in, with the relations among its algebraic numbers."""

from __future__ import annotations

from collections.abc import Sequence

from flint import ctx, fmpq

from qlang.algebra.rings.extension_field import Polynomial, Tower, coefficients_in, degree_in, leading_in
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.inspection import occurs
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion, multivariate
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.binders import PLACEHOLDER
from qlang.terms.convert import size_estimates
from qlang.terms.convert.root_of import is_algebraic_root
from qlang.terms.monomials import terms_of
from qlang.terms.numbers import rational
from qlang.terms.numeric import balls, floats
from qlang.terms.ordering import ordered_monomials
from qlang.terms.values import CONSTANTS, RATIONALS, Function, I, Name, Power, Product, Sum, Value, has_j_or_k

# Above this, squaring is quicker than lowering the exponent step by step.
_HIGH_POWER = 100
_BITS = 1024
QUATERNION_HINT = "for quaternion polynomials use GCRD, GCLD, LCLM, rquo, rrem, lquo, lrem and roots"


def require_commuting(*values: Value) -> None:
    """Refuse a j or k part, and point to the commands that take one."""
    for value in values:
        if has_j_or_k(value):
            raise QlangError("the coefficients must commute, but %1 has a j or k part", value, hint=QUATERNION_HINT)


def require_variable(x: Value) -> None:
    """A variable is a name or a call that commutes and is not a constant such as Pi."""
    if not isinstance(x, Name | Function) or x in CONSTANTS or has_j_or_k(x):
        raise QlangError("invalid input: expected a variable, but received %1", x)


def sum_in_order(terms: Sequence[Value]) -> Value:
    """The sum, which displays its terms in this order."""
    total = arithmetic.add_scalars(terms)
    if type(total) is Sum:
        listed = [m for t in terms for m in (ordered_monomials(t) if isinstance(t, Sum) else terms_of(t))]
        order = tuple(monomial for monomial in dict.fromkeys(listed) if monomial in total.terms)
        if len(order) == len(total.terms):
            total.order = order
    return total


def _definition(kernel: Value) -> Value | None:
    """The radicand of I or of a radical, or the polynomial of a RootOf at that root. None for other kernels."""
    if kernel is I:
        return -1
    if type(kernel) is Power and type(kernel.exponent) is fmpq:
        return kernel.base
    return _at_root(kernel.arguments[0], kernel) if is_algebraic_root(kernel) else None


def _at_root(part: Value, root: Value) -> Value:
    """Unlike `substitute`, this neither reduces by the root's polynomial nor enters an inner RootOf."""
    if part is PLACEHOLDER:
        return root
    return map_parts(part, lambda inner: _at_root(inner, root)) if isinstance(part, Sum | Product | Power) else part


class Ring:
    """Polynomials in the kernels of the values. `variables` come first, and other kernels may not depend on them.

    With `numbers`, I, radicals of numbers and RootOfs of numbers obey their relations; with `functions`, all do.
    """

    def __init__(
        self, values: Sequence[Value], variables: Sequence[Value] = (), numbers: bool = True, functions: bool = False
    ) -> None:
        require_commuting(*values)
        for variable in variables:
            require_variable(variable)
        self.variables = variables
        self.tower = Tower()
        algebraic: dict[Value, Value] = {}
        self.kernels = multivariate.Kernels(values, variables)
        if numbers:
            self._find_algebraic(self.kernels.kernels, algebraic, functions)
        if algebraic:
            self.kernels = multivariate.Kernels([*values, *algebraic, *algebraic.values()], variables)
        self.context = self.kernels.context
        for kernel, definition in algebraic.items():
            self._adjoin(kernel, definition)

    def _find_algebraic(self, kernels: Sequence[Value], found: dict[Value, Value], functions: bool) -> None:
        for kernel in sorted(kernels, key=_simplest_first):
            if kernel in found or (definition := _definition(kernel)) is None:
                continue
            inner = [other for other in multivariate.Kernels([definition]).kernels if other != kernel]
            self._find_algebraic(inner, found, functions)
            if functions or all(other in found for other in inner):
                found[kernel] = definition

    def _adjoin(self, kernel: Value, definition: Value) -> None:
        position = self.kernels.positions[kernel]
        top, bottom = self.fraction(definition)
        if type(kernel) is not Function:
            check_size("degree", index := 2 if kernel is I else int(kernel.exponent.q))
            top = bottom * self.context.gen(position) ** index - top
        relation, below = self.tower.rationalized(top, leading_in(top, position))
        if not below.is_one():
            if type(kernel) is Function:
                raise not_implemented("arithmetic with %1, whose leading coefficient is not a number,", kernel)
            return
        if self.tower.free_variables(relation) == [position] and (self.tower.relations or kernel is not I):
            relation = self._vanishing_factor(relation, kernel)
        self.tower.relations[position] = relation

    def _vanishing_factor(self, relation: Polynomial, kernel: Value) -> Polynomial:
        factors = [factor for factor, _ in self.tower.factor(relation)]
        if len(factors) > 1:
            if type(kernel) is Function and len(kernel.arguments) == 1:
                raise QlangError("reducible RootOf detected: %1", kernel, hint="choose one root with index = n")
            try:
                with ctx.workprec(_BITS):
                    factors = [factor for factor in factors if balls.enclose(self.kernels.write(factor)).contains(0)]
            except balls.NotNumeric:
                factors = []
        if len(factors) != 1:
            raise not_implemented("finding the minimal polynomial of %1", kernel)
        return factors[0]

    def _reduced(self, p: Polynomial) -> Polynomial:
        for position in reversed(self.tower.relations):
            if degree_in(p, position) > _HIGH_POWER * len(p):
                parts = coefficients_in(p, position).items()
                p = sum([part * self._power_of_generator(position, n) for n, part in parts])
        return self.tower.reduce(p)

    def _power_of_generator(self, position: int, exponent: int) -> Polynomial:
        result, bits = self.context.constant(1), 0
        for left in reversed(range(exponent.bit_length())):
            factor = self.context.gen(position) ** (exponent >> left & 1)
            result = self.tower.reduce(size_estimates.checked_product(result, result) * factor)
            # If squaring doubled the length of the coefficients, each remaining squaring will too.
            before, bits = bits, max((c.height_bits() for c in result.coeffs()), default=0)
            if 10 * bits > 19 * before > 10_000:
                check_size("bits in a number", bits << left)
                check_size("bits in a polynomial", len(result) * bits << left)
        return result

    def fraction(self, value: Value) -> tuple[Polynomial, Polynomial]:
        top, bottom = map(self._reduced, self.kernels.fraction(value))
        size_estimates.check_dense_degree(top, bottom)
        if bottom.is_zero():
            raise ZeroDivisionError
        if self.tower.involves(bottom) and not self.tower.free_variables(bottom):
            return self.tower.rationalized(top, bottom)
        return top, bottom

    def polynomial(self, value: Value) -> Polynomial:
        top, bottom = self.fraction(value)
        if not bottom.is_constant():
            raise QlangError("arguments must be polynomials, but received %1", value)
        self.check_variables(value, top)
        return top / bottom

    def over_parameters(self, value: Value) -> tuple[Polynomial, Polynomial]:
        """A polynomial in the variables, and a denominator that is free of them."""
        top, bottom = self.fraction(value)
        if any(degree_in(bottom, n) > 0 for n in range(len(self.variables))):
            raise QlangError("arguments must be polynomial in %1, but received %2", tuple(self.variables), value)
        self.check_variables(value, top * bottom)
        return top, bottom

    def check_variables(self, value: Value, p: Polynomial) -> None:
        pairs = list(zip(self.kernels.kernels, p.degrees(), strict=False))[len(self.variables) :]
        if self.variables and any(degree > 0 and occurs(kernel, set(self.variables)) for kernel, degree in pairs):
            raise QlangError("arguments must be polynomial in %1, but received %2", tuple(self.variables), value)

    def write(self, p: Polynomial) -> Value:
        return expansion.multiply_out(self.kernels.write(p))

    def primitive(self, p: Polynomial) -> tuple[fmpq, Polynomial]:
        """A rational, and the rest with coprime integer coefficients. Floats have no content."""
        number = fmpq(1) if p.is_zero() or self.kernels.inexact else multivariate.content(p)
        return number, p / number

    def write_product(self, factors: Sequence[tuple[Polynomial, int]]) -> Value:
        number, powers = fmpq(1), []
        for p, exponent in factors:
            if p.is_constant() and not self.kernels.inexact:
                number *= (fmpq() if p.is_zero() else p.leading_coefficient()) ** exponent
            elif not p.is_one():
                content, rest = self.primitive(p)
                number *= content**exponent
                powers.append(arithmetic.power(self.write(rest), exponent))
        return arithmetic.multiply_all([rational(number), *powers])

    def write_quotient(self, top: Polynomial, bottom: Polynomial) -> Value:
        top, bottom = self.tower.rationalized(self.tower.reduce(top), self.tower.reduce(bottom))
        return self.write(top) if bottom.is_one() else self.write_product([(top, 1), (bottom, -1)])

    def write_collected(self, top: Polynomial, bottom: Polynomial) -> Value:
        """top/bottom by falling powers of the first variable, of which bottom is free."""
        if bottom.is_constant() and all(degree <= 0 for degree in top.degrees()[1:]):
            return self.write(top / bottom)
        return sum_in_order(
            [
                arithmetic.multiply(self.write_quotient(part, bottom), arithmetic.power(self.variables[0], degree))
                for degree, part in sorted(coefficients_in(top, 0).items(), reverse=True)
            ]
        )


def _simplest_first(kernel: Value) -> tuple[int, int]:
    """So that sqrt(6) is written by sqrt(2) and sqrt(3), and not the other way round."""
    if type(kernel) is Power and type(kernel.base) in RATIONALS:
        return 1, abs(int(kernel.base.numerator))
    return 0 if kernel is I else 2, 0


def only_variable(*values: Value) -> Value:
    """The one kernel that is not constant, or _Z if there is none. Several are an error."""
    kernels = [kernel for kernel in multivariate.Kernels(values).kernels if not floats.is_constant(kernel)]
    if len(kernels) > 1:
        raise QlangError("the variable must be named, since the input has several: %1", tuple(kernels))
    return kernels[0] if kernels else PLACEHOLDER
