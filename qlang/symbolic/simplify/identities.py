"""The identities among exponentials and circular and hyperbolic functions, applied without SymPy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import lcm

from flint import fmpq

from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.functions.reductions import COSINE, SINE, even_and_odd
from qlang.symbolic.functions.table import CIRCULAR
from qlang.symbolic.inspection import coefficients_in, unknowns_of
from qlang.symbolic.mapping import renamed
from qlang.terms.arithmetic import add, divide, expansion, multiply, multiply_all, power, subtract
from qlang.terms.arithmetic.multivariate import Kernels
from qlang.terms.monomials import term, terms_of
from qlang.terms.values import I, Symbol, Value, inert, is_call

EXPONENTIAL_FUNCTIONS = ("exp", *CIRCULAR, *[f"{name}h" for name in CIRCULAR])
_HIGHEST_MULTIPLE = 200


def _as_rational_function(session: Session, calls: Sequence[Value]) -> dict[Value, Value] | None:
    """Each call in new names, one for the exponential of each term that occurs in an argument."""
    exponents: dict[Value, Mapping[Value, Value]] = {
        call: terms_of(expansion.multiply_out(multiply(I if call.name in CIRCULAR else 1, call.arguments[0])))
        for call in calls
    }
    denominators: dict[Value, int] = {}
    for terms in exponents.values():
        for monomial, number in terms.items():
            denominators[monomial] = lcm(denominators.get(monomial, 1), int(fmpq(number).q))
    names = {monomial: Symbol("e") for monomial in denominators}
    forms = {}
    for call, terms in exponents.items():
        rising: Value = 1
        for monomial, number in terms.items():
            count = int(fmpq(number * denominators[monomial]).p)
            known = None if unknowns_of(monomial) else session.call_named("exp", term(number, monomial))
            if known is None or is_call(known, "exp"):
                if abs(count) > _HIGHEST_MULTIPLE:
                    return None
                known = power(names[monomial], count)
            rising = multiply(rising, known)
        odd = divide(subtract(rising, power(rising, -1)), multiply(2, I) if call.name in CIRCULAR else 2)
        even = divide(add(rising, power(rising, -1)), 2)
        powers = CIRCULAR.get(call.name.removesuffix("h"))
        forms[call] = multiply_all(list(map(power, (odd, even), powers))) if powers else rising
    return forms


def vanishes_identically(session: Session, value: Value) -> bool:
    """True proves that the value is zero; false proves nothing."""
    kernels = Kernels([value])
    calls = [kernel for kernel in kernels.kernels if is_call(kernel, *EXPONENTIAL_FUNCTIONS)]
    if kernels.inexact or not calls or any(Kernels([call.arguments[0]]).inexact for call in calls):
        return False
    try:
        if (forms := _as_rational_function(session, calls)) is None:
            return False
        ring = Kernels([form := renamed(value, forms)])
        top, bottom = ring.fraction(form)
        return bool(expansion.multiply_out(ring.write(top)) == 0 != expansion.multiply_out(ring.write(bottom)))
    except QlangError:
        return False


def pythagorean_forms(value: Value) -> Iterator[Value]:
    """The value without squares of sines, and without squares of cosines."""
    angles = dict.fromkeys(kernel.arguments[0] for kernel in Kernels([value]).kernels if is_call(kernel, "sin", "cos"))
    for gone, kept in ((SINE, COSINE), (COSINE, SINE)) if angles else ():
        parts = list(expansion.numerator_and_denominator(value))
        for angle in angles:
            names: dict[Value, Value] = {inert("sin", angle): SINE, inert("cos", angle): COSINE}
            for n, part in enumerate(parts):
                if (plain := renamed(part, names)) != part and coefficients_in(plain, gone) is not None:
                    even, odd = even_and_odd(plain, gone, kept)
                    parts[n] = renamed(add(even, multiply(odd, gone)), {new: old for old, new in names.items()})
        yield divide(*parts)
