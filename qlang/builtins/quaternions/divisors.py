"""Division, common divisors and common multiples, in H[x] and the other rings of polynomials in one variable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from qlang.algebra.euclidean import divisors
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import EuclideanRing
from qlang.runtime.options import choice
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.symbolic.forms.dispatch import with_steps
from qlang.symbolic.forms.problems import EuclideanProblem
from qlang.symbolic.rings.elements import Elements, Rings, require_exact
from qlang.symbolic.rings.smallest import smallest_ring
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Name, Value

QUATERNIONS = "computes"


def _read(session: Session, values: Sequence[Value], x: Value, modulus: Value) -> Elements:
    for value in values:
        require_exact(value)
    return smallest_ring(values, Rings.ONE_VARIABLE, x, None, modulus, session)


def _is_plain(method: Value) -> bool:
    return choice("method", method, ["auto", "plain"]) == "plain"


def _on_two(
    session: Session, operation: Callable[..., Sequence[Any]], f: Value, g: Value, x: Name | None, modulus: Value
) -> tuple[Value, ...]:
    given = _read(session, (f, g), x, modulus)
    return tuple(map(given.write, operation(given.ring, *given.entries)))


@builtin("rquo(f, g, x)", {"rquo(x^2 + k, x - j)": "x + j"}, protected=False)
def right_quotient(session: Session, f: Value, g: Value, x: Name | None = None, *, modulus: Value = None) -> Value:
    """The q of f = q*g + r, where r has lower degree than g."""
    return _on_two(session, EuclideanRing.right_divmod, f, g, x, modulus)[0]


@builtin("rrem(f, g, x)", {"rrem(i*x, x - j)": "k"}, protected=False)
def right_remainder(session: Session, f: Value, g: Value, x: Name | None = None, *, modulus: Value = None) -> Value:
    """The r of f = q*g + r, where r has lower degree than g."""
    return _on_two(session, EuclideanRing.right_divmod, f, g, x, modulus)[1]


@builtin("lquo(f, g, x)", {"lquo(i*x^2, x - j)": "i*x - k"}, protected=False)
def left_quotient(session: Session, f: Value, g: Value, x: Name | None = None, *, modulus: Value = None) -> Value:
    """The q of f = g*q + r, where r has lower degree than g."""
    return _on_two(session, EuclideanRing.left_divmod, f, g, x, modulus)[0]


@builtin("lrem(f, g, x)", {"lrem(i*x, x - j)": "-k"}, protected=False)
def left_remainder(session: Session, f: Value, g: Value, x: Name | None = None, *, modulus: Value = None) -> Value:
    """The r of f = g*q + r, where r has lower degree than g."""
    return _on_two(session, EuclideanRing.left_divmod, f, g, x, modulus)[1]


@builtin(
    "ExtendedGCRD(f, g, x, method = plain)", {"ExtendedGCRD(x - i, x - j)": "1, i/2 - j/2, -i/2 + j/2"}, protected=False
)
def extended_gcrd(
    session: Session, f: Value, g: Value, x: Name | None = None, *, method: Value = None, modulus: Value = None
) -> Value:
    """d, s, t with s*f + t*g = d, where d is GCRD(f, g)."""
    return _on_two(session, partial(divisors.extended_gcrd, plain=_is_plain(method)), f, g, x, modulus)


@builtin("ExtendedGCLD(f, g, x, method = plain)", {"ExtendedGCLD(x^2 + 1, j*x + 1)": "x - j, 0, -j"}, protected=False)
def extended_gcld(
    session: Session, f: Value, g: Value, x: Name | None = None, *, method: Value = None, modulus: Value = None
) -> Value:
    """d, s, t with f*s + g*t = d, where d is GCLD(f, g)."""
    return _on_two(session, partial(divisors.extended_gcld, plain=_is_plain(method)), f, g, x, modulus)


class _NotedVariables(set[Value]):
    """The names for which the warning "the last argument is the variable" has been given."""


def _on_many(
    session: Session,
    operation: Callable[..., Any],
    arguments: Sequence[Value],
    method: Value,
    modulus: Value,
    steps: bool = False,
) -> Value:
    variable, plain = None, _is_plain(method)
    is_list = isinstance(arguments[0], Collection)
    if len(arguments) > (1 if is_list else 2) and isinstance(arguments[-1], Name):
        *arguments, variable = arguments
        if not is_list and variable not in (noted := session.state(_NotedVariables)):
            noted.add(variable)
            session.host.warn("the last argument, %1, is the variable; for the polynomial %1, pass a list", variable)
    if is_list and len(arguments) == 1 and not (arguments := arguments[0].items):
        raise QlangError("expected at least one polynomial, but the list is empty")
    given = _read(session, arguments, variable, modulus)
    if not steps:
        return given.write(operation(given.ring, *given.entries, plain=plain))
    # The GCRD heads the Hermite form of the polynomials in a column, and the GCLD that of a row.
    by_rows = operation is divisors.gcrd
    matrix = RingMatrix(given.ring, [[f] for f in given.entries] if by_rows else [given.entries])
    form, _ = with_steps(session, EuclideanProblem(matrix, given.write), steps).hermite(by_rows, transform=False)
    assert form is not None
    return form.data[0]


@builtin(
    "GCRD(f, g, ..., method = plain, steps = true)",
    {"GCRD((x - i)*(x - j), (x - k)*(x - j))": "x - j", "GCRD([x^2, x^3, x])": "x"},
    protected=False,
)
def gcrd(
    session: Session, f: Value, *others: Value, steps: bool = False, method: Value = None, modulus: Value = None
) -> Value:
    """The greatest common right divisor d, with f = f1*d and g = g1*d. It is monic, or 0 if all are 0.

    The polynomials may come in a list. After two or more, a bare name is the variable. steps = true shows
    Euclid's algorithm, as row operations on the column of the polynomials. Large input is computed modulo primes
    and the result is proved exactly; method = plain keeps to Euclid's algorithm, which gives the same result.
    """
    return _on_many(session, divisors.gcrd, (f, *others), method, modulus, steps)


@builtin(
    "GCLD(f, g, ..., method = plain, steps = true)",
    {"GCLD((x - i)*(x - j), (x - i)*(x - k))": "x - i"},
    protected=False,
)
def gcld(
    session: Session, f: Value, *others: Value, steps: bool = False, method: Value = None, modulus: Value = None
) -> Value:
    """The greatest common left divisor d, with f = d*f1 and g = d*g1. Otherwise like GCRD."""
    return _on_many(session, divisors.gcld, (f, *others), method, modulus, steps)


@builtin("LCLM(f, g, ..., method = plain)", {"LCLM(x - i, x - j)": "x^2 + 1"}, protected=False)
def lclm(session: Session, f: Value, *others: Value, method: Value = None, modulus: Value = None) -> Value:
    """The least common left multiple m = a*f = b*g. It is monic, or 0 if one of them is 0. Arguments as for GCRD."""
    return _on_many(session, divisors.lclm, (f, *others), method, modulus)


@builtin("LCRM(f, g, ..., method = plain)", {"LCRM(x - j, x - 1)": "x^2 + (-1 - j)*x + j"}, protected=False)
def lcrm(session: Session, f: Value, *others: Value, method: Value = None, modulus: Value = None) -> Value:
    """The least common right multiple m = f*a = g*b. Otherwise like LCLM."""
    return _on_many(session, divisors.lcrm, (f, *others), method, modulus)
