"""The coefficients of a polynomial, and collecting terms by them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.options import listed
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.inspection import occurs
from qlang.symbolic.rings.commutative import sum_in_order
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion, multivariate
from qlang.terms.arithmetic.series import Series
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, is_zero, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    NUMBERS,
    QUATERNION,
    REAL,
    Function,
    I,
    Indexed,
    Name,
    PolynomialSum,
    Power,
    Product,
    Rational,
    Sum,
    Symbol,
    Unit,
    Value,
    field_of,
    is_call,
)

Exponents = tuple[Rational, ...]


def by_powers(p: Value, variables: Sequence[Value], strict: bool = True) -> dict[Exponents, Value]:
    """The nonzero coefficient of each monomial in the variables. What is free of them is not multiplied out.

    Calls count as coefficients. Unless `strict`, so do denominators, roots and exponents that hold a variable.
    """
    if field_of(p) == QUATERNION or any(type(x) is Unit for x in variables):
        p = expansion.multiply_out(p) if mentions(p, variables) else p
    groups: dict[Exponents, list[Value]] = {}
    for monomial, number in terms_of(p).items():
        for exponents, coefficient in _monomial_by_powers(monomial, variables, strict).items():
            groups.setdefault(exponents, []).append(arithmetic.scale(number, coefficient))
    totals = {exponents: arithmetic.add_all(parts) for exponents, parts in groups.items()}
    return {exponents: total for exponents, total in totals.items() if not is_zero(total)}


def mentions(value: Value, variables: Sequence[Value]) -> bool:
    if value in variables:
        return True
    if type(value) in NUMBERS or isinstance(value, Name | Function | Unit):
        return False
    return any(mentions(child, variables) for child in value.children()) if hasattr(value, "children") else False


def _monomial_by_powers(monomial: Value, variables: Sequence[Value], strict: bool) -> dict[Exponents, Value]:
    exponents: list[Rational] = [0] * len(variables)
    constant: dict[Value, Rational] = {}
    sums = []
    wanted = set(variables)
    for base, exponent in factors_of(monomial).items():
        if base in wanted and (isinstance(exponent, int) or not strict):
            exponents[variables.index(base)] = exponent
        elif (type(base) in (Function, Indexed, Symbol) and base not in wanted) or not mentions(base, variables):
            constant[base] = exponent
        elif isinstance(base, Sum) and isinstance(exponent, int) and exponent > 0 and base.field != QUATERNION:
            sums.append(base if exponent == 1 else expansion.multiply_out(Power(base, exponent)))
        elif strict:
            raise QlangError("unable to compute coeff: %1 is not a polynomial in %2", monomial, tuple(variables))
        else:
            constant[base] = exponent
    rest = Product(1, constant).monomial if constant else 1
    found = {tuple(exponents): rest}
    for factor in sums:
        groups: dict[Exponents, list[Value]] = {}
        for right, b in by_powers(factor, variables, strict).items():
            for left, a in found.items():
                key = tuple(rational(m + n) for m, n in zip(left, right, strict=True))
                groups.setdefault(key, []).append(arithmetic.multiply(a, b))
        found = {key: arithmetic.add_all(parts) for key, parts in groups.items()}
    return found


def monomial_of(variables: Sequence[Value], exponents: Sequence[Rational]) -> Value:
    return arithmetic.multiply_all([arithmetic.power(x, n) for x, n in zip(variables, exponents, strict=True)])


def indeterminates(p: Value, x: Value) -> list[Value]:
    """The variables that x names, or else all those of p."""
    if x is None:
        return [kernel for kernel in multivariate.Kernels([p]).kernels if not floats.is_constant(kernel)]
    for item in listed(x):
        if not isinstance(item, Name | Function | Unit) and not (type(item) is Power and item in factors_of(item)):
            raise QlangError("invalid input: expected a name or a function call, but received %1", item)
    return list(dict.fromkeys(listed(x)))


def constant(polynomial: QuaternionPolynomial, degree: int) -> Value:
    return univariate.from_polynomial(QuaternionPolynomial(*polynomial.coefficient(degree).parts), None)


def polynomial_coefficients(p: Value, variables: Sequence[Value]) -> dict[Exponents, Value]:
    """Without hidden zeros, by falling lexicographic order."""
    found = by_powers(p, variables)
    found = {key: value for key, value in found.items() if not expansion.is_identically_zero(value)}
    return dict(sorted(found.items(), key=lambda item: item[0], reverse=True))


def end_coefficient(session: Session, p: Value, x: Value, t: Value, end: int) -> Value:
    if type(p) is Series and x in (None, p.variable) and t is None and p.terms:
        return p.terms[(min if end else max)(p.terms)]
    if type(p) is PolynomialSum and x in (None, p.variable) and t is None and end == 0:
        return constant(p.polynomial, p.polynomial.degree())
    if is_call(x, "plex", "tdeg", "grlex"):
        variables, key = monomial_order(x)
    else:
        variables, key = indeterminates(p, x), tuple
    found = polynomial_coefficients(p, variables) or {(0,) * len(variables): 0}
    exponents = sorted(found, key=key, reverse=True)[end]
    if t is not None:
        session.assign(t, monomial_of(variables, exponents))
    return found[exponents]


def monomial_order(order: Value) -> tuple[list[Value], Callable[[Exponents], Exponents]]:
    """The variables of plex(...), grlex(...) or tdeg(...), and a key that rises with the monomial."""
    if not is_call(order, "plex", "tdeg", "grlex"):
        raise not_implemented("the monomial order %1", order, hint="the orders are plex(...), grlex(...) and tdeg(...)")
    keys: dict[str, Callable[[Exponents], Exponents]] = {
        "plex": tuple,
        "grlex": lambda exponents: (sum(exponents), *exponents),
        "tdeg": lambda exponents: (sum(exponents), *[-n for n in reversed(exponents)]),
    }
    return indeterminates(0, List(order.arguments)), keys[order.name]


def collected(p: Value, variables: Sequence[Value], distributed: bool, finish: Callable[[Value], Value]) -> Value:
    if not variables:
        return finish(p)
    outer, inner = (variables, ()) if distributed else (variables[:1], variables[1:])
    terms = []
    for exponents, part in sorted(by_powers(p, outer, strict=False).items(), key=lambda item: item[0], reverse=True):
        coefficient, monomial = collected(part, inner, distributed, finish), monomial_of(outer, exponents)
        if outer == [I] and isinstance(coefficient, Sum) and monomial is I and coefficient.field == REAL:
            terms.append(Product(1, {I: 1, coefficient: 1}))
        else:
            terms.append(arithmetic.multiply(coefficient, monomial))
    return sum_in_order(terms)


def calls_of(name: Value, value: Value) -> list[Value]:
    """The calls of this function, and for diff the function that it differentiates. The most nested is first."""
    if not isinstance(name, Name) or not occurs(value, {name}):
        return []
    calls = {part for part in subterms(value) if type(part) is Function and part.head == name}
    if word_of(name) == "diff":
        calls |= {call.arguments[0] for call in calls if type(call.arguments[0]) is Function}
    return sorted(calls, key=lambda call: (-len(list(subterms(call))), sort_key(call)))
