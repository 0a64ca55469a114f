"""Remembering what was taken as real, so that a later value that is not real cannot go unnoticed.

j*sqrt(x) becomes sqrt(x)*j, which is wrong for a negative x. And abs(x + j) becomes sqrt(x^2 + 1), which is wrong for
x = i. Neither result shows it, so the session notes the names of the first kind, and the terms carry the second.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextvars import ContextVar

from qlang.support.errors import QlangError
from qlang.terms.arithmetic import classification
from qlang.terms.binders import free_names
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.traversal import subterms
from qlang.terms.values import Compound, Function, Indexed, PolynomialSum, Sum, Symbol, Value, is_call

# The factors that were taken as real, by the spellings of their names, which `assuming` and `unapply` keep.
Presumptions = dict[str, set[Value]]
current_presumptions: ContextVar[Presumptions] = ContextVar("presumptions")

_HINT = "give the names their values first, or assume their signs"


def _spellings(factor: Value) -> set[str]:
    return {name.name for free in free_names(factor) if isinstance(free, Symbol | Indexed) for name in free.names}


def presume_real(value: Value) -> None:
    """Notes that the value's roots and logarithms of names have just been used as real."""
    if (presumptions := current_presumptions.get(None)) is not None:
        for factor in classification.partly_real_factors(value):
            for spelling in _spellings(factor):
                presumptions.setdefault(spelling, set()).add(factor)


def presumed_factors(value: Value) -> Iterator[Value]:
    """Those of the value's factors that may have changed sides with j. Calculus turns one into another of its names."""
    if presumptions := current_presumptions.get(None):
        yield from (f for f in classification.partly_real_factors(value) if not _spellings(f).isdisjoint(presumptions))


def not_real_error(factor: Value, new: Value) -> QlangError:
    """For a factor that was taken as real beside j or k, and turns out not to be."""
    message = "%1 was taken as real beside j or k, but gives %2 here, so the order of the factors is lost"
    return QlangError(message, factor, new, hint=_HINT)


def require_real_factors(term: Value, visit: Callable[[Value], Value]) -> None:
    """Refuses real values for the names that make a presumed factor of the term complex."""
    for factor in dict.fromkeys(presumed_factors(term)):
        if (new := visit(factor)) is factor:
            continue
        if not classification.is_real(new) and classification.is_real(tuple(map(visit, free_names(factor)))):
            raise not_real_error(factor, new)
        presume_real(new)


def valid_for_real_names(call: Function, result: Value) -> Value:
    """The result of a call that took its names as real. The roots and calls that are new in it now say so."""
    if free_names(call):
        known = set(subterms(call.arguments))
        for base in _kernels(result):
            if base not in known and free_names(base) and not is_call(base, "abs", "Re", "Im", call.name):
                base.real_case_of = call
    return result


def _kernels(value: Value) -> Iterator[Compound]:
    """The calls and the radicands among the factors."""
    for monomial in () if type(value) is PolynomialSum else terms_of(value):
        for base, exponent in factors_of(monomial).items():
            if type(base) is Function or (isinstance(base, Sum) and type(exponent) is not int):
                yield base
            elif isinstance(base, Sum):
                yield from _kernels(base)


def require_real_case(term: Compound, visit: Callable[[Value], Value]) -> None:
    """Refuses values outside the case that `valid_for_real_names` marked the term with."""
    if (call := term.real_case_of) is not None:
        calls = [part for part in subterms(call.arguments) if type(part) is Function]
        for part in (*free_names(call), *calls, *classification.partly_real_factors(call.arguments[0])):
            if classification.is_real(part) and not classification.is_real(new := visit(part)):
                message = "%1 was worked out for a real %2, which is %3 here"
                raise QlangError(message, call, part, new, hint="give the names their values first")
