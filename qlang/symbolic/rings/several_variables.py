"""Polynomials in Q[z1, ..., zn] or GF(p)[z1, ..., zn]."""

from __future__ import annotations

from functools import partial

from flint import fmpq

from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.modular import residue
from qlang.symbolic.rings.coefficients import written_polynomial
from qlang.symbolic.rings.elements import Elements, Request, subject_of
from qlang.terms.arithmetic import expansion, multivariate
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.ordering import in_set_order
from qlang.terms.traversal import contains_float
from qlang.terms.values import Name, Value, has_j_or_k


def read_several_variables(request: Request, names: tuple[Value, ...]) -> Elements:
    """Every name in the values is a variable. `names` is how error messages will list them."""
    prime, places = request.prime, [subject_of(request.place(n)) for n in range(len(request.values))]
    entries = list(map(_checked, request.values, places))
    variables = tuple(in_set_order(set(multivariate.Kernels(entries).kernels)))
    kernels, ring = multivariate.Kernels(entries, variables), MultivariateRing(len(variables), prime)

    def read(entry: Value, place: str) -> Polynomial:
        top, bottom = kernels.fraction(entry)
        check_size("degree", int(max(top.degrees())))
        quotient, rest = divmod(top, bottom)
        if rest:
            raise QlangError(f"{place} is not a polynomial", entry)
        terms: dict[tuple[int, ...], fmpq] = quotient.to_dict()
        if prime is None:
            return ring.context.from_dict(terms)
        if any(c.q % prime == 0 for c in terms.values()):
            raise QlangError(f"{place} has a denominator that is 0 modulo %2", entry, prime)
        return ring.context.from_dict({exponents: r for exponents, c in terms.items() if (r := residue(c, prime))})

    write = partial(written_polynomial, variables=variables, number=rational if prime is None else int)
    return Elements(ring, list(map(read, entries, places)), write, names)


def _checked(entry: Value, place: str) -> Value:
    """The entry, if it is a rational function of commuting names with rational coefficients."""
    if not is_algebraic(entry):
        raise QlangError(f"{place} is not a polynomial", entry)
    if contains_float(entry):
        hint = "convert(..., rational) makes the input exact"
        raise QlangError(f"{place} has a float in it, but this command is exact", entry, hint=hint)
    if has_j_or_k(entry):
        raise UnsupportedError(f"{place} does not commute, but the coefficients must be rational here", entry)
    if any(not isinstance(kernel, Name) for kernel in multivariate.Kernels([entry]).kernels):
        entry = expansion.normal(entry)
    for kernel in multivariate.Kernels([entry]).kernels:
        if floats.is_constant(kernel):
            raise UnsupportedError(f"{place} contains %2, but the coefficients must be rational here", entry, kernel)
        if not isinstance(kernel, Name):
            raise QlangError(f"{place} is not a polynomial: it contains %2", entry, kernel)
    return entry
