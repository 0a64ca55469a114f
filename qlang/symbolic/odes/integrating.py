"""The integrals that solution formulas need."""

from __future__ import annotations

from contextlib import suppress

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.inspection import coefficients_in, depends_on, has_unknown_function
from qlang.symbolic.mapping import renamed
from qlang.symbolic.odes import constant_coefficients
from qlang.symbolic.odes.exponential_polynomials import ExponentialAlgebra
from qlang.symbolic.odes.jets import LinearEquation
from qlang.symbolic.rings.tidying import is_rational_function
from qlang.symbolic.simplify.simplification import simplified
from qlang.terms.arithmetic import add_all, divide, make_product, multiply, multiply_all, negate, power
from qlang.terms.arithmetic.expansion import divides_by_sum, multiply_out, normal
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.traversal import subterms
from qlang.terms.values import Value, inert, is_call, symbol


def exponential(session: Session, exponent: Value) -> Value:
    """exp, with each c*ln(u) in the exponent written as u^c."""
    powers, rest = [], []
    for monomial, coefficient in terms_of(multiply_out(exponent)).items():
        term = multiply(coefficient, monomial)
        logarithms = [b for b, n in factors_of(monomial).items() if n == 1 and is_call(b, "ln")]
        if len(logarithms) == 1:
            powers.append(power(logarithms[0].arguments[0], divide(term, logarithms[0])))
        else:
            rest.append(term)
    return multiply_all([*powers, session.call_named("exp", add_all(rest))])


def joined_exponentials(session: Session, value: Value) -> Value:
    """Multiplied out, with one exp in each term."""
    terms = []
    for monomial, coefficient in terms_of(multiply_out(value)).items():
        factors = factors_of(monomial)
        exponent = add_all([multiply(n, b.arguments[0]) for b, n in factors.items() if _is_exp(b, n)])
        rest = make_product(coefficient, {b: n for b, n in factors.items() if not _is_exp(b, n)})
        terms.append(multiply(rest, exponential(session, exponent)))
    return add_all(terms)


def _is_exp(base: Value, exponent: Value) -> bool:
    return type(exponent) is int and is_call(base, "exp")


def without_empty_integrals(value: Value) -> Value:
    """With 0 for each inert integral whose ends are equal."""
    ranges = {
        p: p.arguments[1].right for p in subterms(value) if is_call(p, "Int") and type(p.arguments[1]) is Equation
    }
    return substitute(value, {part: 0 for part, ends in ranges.items() if ends.left == ends.right})


class Integrator:
    """An integral by x without a closed form stays inert. It starts at the origin, if there is one."""

    def __init__(self, session: Session, x: Value, origin: Value = None) -> None:
        self.session = session
        self.x = x
        self.origin = origin

    def __call__(self, f: Value, by: Value = None) -> Value:
        by = self.x if by is None else by
        if (quick := self._quickly(f, by)) is not None:
            return quick
        f = simplified(self.session, f)
        if (quick := self._quickly(f, by)) is not None:
            return quick
        if not has_unknown_function(f, by) and not any(is_call(part, "Int") for part in subterms(f)):
            try:
                found = self.session.call_named("int", f, by)
                if not any(is_call(part, "int", "piecewise", "floor") for part in subterms(found)):
                    return found
            except UnsupportedError:
                pass
        if by != self.x:
            raise UnsupportedError("finding a closed form for the integral of %1 is not implemented", f)
        if self.origin is None:
            return inert("Int", f, by)
        dummy = symbol(f"_z{1 + sum(is_call(part, 'Int') for part in subterms(f))}")
        return inert("Int", renamed(f, {by: dummy}), Equation(dummy, Range(self.origin, by)))

    def _quickly(self, f: Value, by: Value) -> Value | None:
        """Powers of linear functions, and exponential polynomials, without the cost of loading SymPy."""
        algebra, powers, others = ExponentialAlgebra(self.session, by), [], []
        if divides_by_sum(f := normal(f)) and is_rational_function(f) and depends_on(f, by):
            with suppress(UnsupportedError):
                f = self.session.call_named("convert", f, symbol("parfrac"), by)
        for monomial, coefficient in terms_of(joined_exponentials(self.session, f)).items():
            term = multiply(coefficient, monomial)
            (base, degree), *more = [p for p in factors_of(monomial).items() if depends_on(p[0], by)] or [(by, 0)]
            if more or max(line := coefficients_in(base, by) or {0: 0}) != 1:
                others.append(term)
            elif degree == -1:
                powers.append(multiply_all([term, base, power(line[1], -1), self.session.call_named("ln", base)]))
            else:
                powers.append(divide(multiply(term, base), multiply(line[1], degree + 1)))
        family = constant_coefficients.solve(algebra, [LinearEquation([{1: 1}], negate(add_all(others)))])
        return family and add_all([*powers, substitute(family.formulas[0], {family.constants[0]: 0})])
