"""The coefficients of a polynomial, and collecting terms by them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from qlang.algebra.rings.extension_field import Polynomial
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.options import listed
from qlang.runtime.signatures import word_of
from qlang.support.errors import QlangError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.inspection import occurs
from qlang.symbolic.rings.commutative import sum_in_order
from qlang.terms import arithmetic
from qlang.terms.arithmetic import divide, expansion, multiply, multivariate, power, subtract
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.series import Series
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, is_zero, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.ordering import sort_key
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    FAIL,
    INFINITY,
    NUMBERS,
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
    has_j_or_k,
    is_call,
    is_held,
)

Exponents = tuple[Rational, ...]


def by_powers(p: Value, variables: Sequence[Value], strict: bool = True) -> dict[Exponents, Value]:
    """The nonzero coefficient of each monomial in the variables. What is free of them is not multiplied out.

    Calls count as coefficients. Unless `strict`, so do denominators, roots and exponents that hold a variable.
    """
    if has_j_or_k(p) or any(type(x) is Unit for x in variables):
        p = expansion.multiply_out(p) if mentions(p, variables) else p
    groups: dict[Exponents, list[Value]] = {}
    for monomial, number in terms_of(p).items():
        for exponents, coefficient in _monomial_by_powers(monomial, variables, strict).items():
            groups.setdefault(exponents, []).append(arithmetic.scale(number, coefficient))
    totals = {exponents: arithmetic.add_all(parts) for exponents, parts in groups.items()}
    return {exponents: total for exponents, total in totals.items() if not is_zero(total)}


def mentions(value: Value, variables: Sequence[Value]) -> bool:
    """Whether a variable occurs outside calls and indices."""
    if value in variables:
        return True
    if is_held(value):
        return any(mentions(factor, variables) for factor in value.arguments)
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
        elif is_held(base) and mentions(base, variables):
            raise QlangError("unable to compute coeff: %1 has not been evaluated", base, hint="apply eval to it first")
        elif (type(base) in (Function, Indexed, Symbol) and base not in wanted) or not mentions(base, variables):
            constant[base] = exponent
        elif isinstance(base, Sum) and isinstance(exponent, int) and exponent > 0 and not has_j_or_k(base):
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
    """The product of the variables to these powers."""
    return arithmetic.multiply_all([arithmetic.power(x, n) for x, n in zip(variables, exponents, strict=True)])


def written_polynomial(p: Polynomial, variables: Sequence[Value], number: Callable[[Any], Value]) -> Value:
    """One of FLINT's sparse polynomials as a term, where `number` writes each coefficient."""
    terms = [(number(c), list(map(int, exponents[: len(variables)]))) for exponents, c in p.terms()]
    return arithmetic.add_scalars([arithmetic.scale(c, monomial_of(variables, exponents)) for c, exponents in terms])


def indeterminates(p: Value, x: Value) -> list[Value]:
    """The variables that x names, or else all those of p."""
    if x is None:
        return [kernel for kernel in multivariate.Kernels([p]).kernels if not floats.is_constant(kernel)]
    for item in listed(x):
        if not isinstance(item, Name | Function | Unit) and not (type(item) is Power and item in factors_of(item)):
            raise QlangError("invalid input: expected a name or a function call, but received %1", item)
    return list(dict.fromkeys(listed(x)))


def coefficient_term(polynomial: QuaternionPolynomial, degree: int) -> Value:
    """One coefficient of a polynomial that FLINT holds, as a term."""
    return univariate.from_polynomial(QuaternionPolynomial(*polynomial.coefficient(degree).parts), None)


def polynomial_coefficients(p: Value, variables: Sequence[Value]) -> dict[Exponents, Value]:
    """By falling lexicographic order, without the coefficients that simplify to zero."""
    found = by_powers(p, variables)
    found = {key: value for key, value in found.items() if not expansion.is_identically_zero(value)}
    return dict(sorted(found.items(), key=lambda item: item[0], reverse=True))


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
    """p grouped by falling powers of the variables, with `finish` applied to each coefficient."""
    if not variables:
        return finish(p)
    outer, inner = (variables, ()) if distributed else (variables[:1], variables[1:])
    terms = []
    for exponents, part in sorted(by_powers(p, outer, strict=False).items(), key=lambda item: item[0], reverse=True):
        coefficient, monomial = collected(part, inner, distributed, finish), monomial_of(outer, exponents)
        if outer == [I] and isinstance(coefficient, Sum) and monomial is I and coefficient.visible_field == REAL:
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


def from_coefficients(coefficients: Sequence[Value], x: Value) -> Value:
    """The polynomial with these left coefficients, the constant first."""
    return sum_in_order([multiply(c, power(x, n)) for n, c in enumerate(coefficients)][::-1])


def divided_differences(nodes: Sequence[Value], values: Sequence[Value]) -> list[Value]:
    """The coefficients of the interpolating polynomial in Newton's basis."""
    if len(nodes) != len(values) or not nodes:
        raise QlangError(
            "expected as many values as points, and at least one, but received %1 and %2", len(values), len(nodes)
        )
    if has_j_or_k((*nodes, *values)) and not all(map(is_real, nodes)):
        raise QlangError("beside a j or k part the points must be real", hint="Interpolate takes quaternion points")
    table = list(values)
    for step in range(1, len(nodes)):
        for n in range(len(nodes) - 1, step - 1, -1):
            if expansion.is_identically_zero(gap := subtract(nodes[n], nodes[n - step])):
                raise QlangError("the points must be distinct, but %1 occurs twice", nodes[n])
            table[n] = expansion.normal(divide(subtract(table[n], table[n - 1]), gap))
    return table


def extreme_degree(p: Value, x: Value, pick: Callable[[Iterable[tuple[int, ...]]], tuple[int, ...]]) -> Value:
    """The highest degree if `pick` is max, and the lowest if it is min. FAIL if p is not a polynomial."""
    if type(p) is Series and x in (None, p.variable):
        exponents = [n for n in (*p.terms, p.order) if n is not None] if p.is_finite else []
        return (max if pick is max else min)(exponents, default=FAIL)
    variables = None if x is None else listed(x)
    vectors = []
    for monomial in terms_of(expansion.multiply_out(p)):
        powers = {}
        for base, exponent in factors_of(monomial).items():
            if variables is None and floats.is_constant(base):
                continue
            if isinstance(base, Name | Function) if variables is None else base in variables:
                if not isinstance(exponent, int):
                    return FAIL
                powers[base] = exponent
            elif variables is None or occurs(base, set(variables)):
                return FAIL
        vectors.append(tuple(powers.get(name, 0) for name in x.items) if type(x) is List else (sum(powers.values()),))
    return sum(pick(vectors)) if vectors else arithmetic.scale(-1 if pick is max else 1, INFINITY)


def horner_form(p: Value, variables: Sequence[Value]) -> Value:
    """Nested in the first variable, with each coefficient nested in the others."""
    if not variables or not (found := by_powers(p, variables[:1])):
        return p
    degrees = sorted((n for (n,) in found), reverse=True)
    total: Value = 0
    for degree, lower in zip(degrees, [*degrees[1:], 0], strict=True):
        total = sum_in_order([horner_form(found[degree,], variables[1:]), total])
        total = arithmetic.multiply(total, arithmetic.power(variables[0], degree - lower))
    return total


def coefficient_list(p: Value, x: Value) -> list[Value]:
    """By rising degree, zeros included. It is an error if p is not a polynomial in x."""
    if type(p) is PolynomialSum and p.variable == x:
        return [coefficient_term(p.polynomial, n) for n in range(p.polynomial.degree() + 1)]
    found = polynomial_coefficients(p, [x])
    if any(n < 0 or occurs(c, {x}) for (n,), c in found.items()):
        raise QlangError("%1 is not a polynomial in %2", p, x)
    check_size("degree", degree := int(max(found, default=(-1,))[0]))
    return [found.get((n,), 0) for n in range(degree + 1)]
