"""The partial quotients and convergents of regular continued fractions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from flint import ctx, fmpq

from qlang.support.errors import UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.monomials import terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls, floats
from qlang.terms.values import RATIONALS, Power, Value


def rational_quotients(x: Value) -> Iterator[int]:
    """All partial quotients of a rational, by Euclid's algorithm."""
    p, q = int(x.numerator), int(x.denominator)
    while q:
        yield p // q
        p, q = q, p % q


def certified_quotients(x: Value, count: int) -> list[int]:
    """The first partial quotients of a real constant, proved by ball arithmetic."""
    check_size("digits", count)
    if not floats.is_real_constant(x):
        raise not_implemented("the continued fraction of %1, which is no real constant,", x)
    for growth in (1, 4, 16, 64):
        with ctx.workprec(growth * (4 * count + 64)):
            rest, found = balls.enclose(x).real, list[int]()
            while len(found) < count and (whole := rest.floor().unique_fmpz()) is not None:
                found.append(int(whole))
                rest = 1 / (rest - whole)
        if len(found) == count:
            return found
    raise UnsupportedError("cannot decide the continued fraction of %1, which may be rational", x)


def periodic_quotients(x: Value) -> Value:
    """[start, period] for x = a + b*sqrt(d). The period ends when a complete quotient repeats."""
    terms: dict[Value, Value] = dict(terms_of(multiply_out(x)))
    constant = terms.pop(1, 0)
    root: Value
    root, coefficient = next(iter(terms.items()), (0, 0))
    is_surd = type(root) is Power and type(root.base) is int and root.base > 0 and root.exponent == fmpq(1, 2)
    if len(terms) != 1 or not is_surd or not {type(constant), type(coefficient)} <= RATIONALS:
        raise not_implemented("the period of %1, which is not of the form a + b*sqrt(d),", x)
    a, b, d = fmpq(constant), fmpq(coefficient), root.base
    seen: dict[tuple[fmpq, fmpq], int] = {}
    quotients: list[int] = []
    while (a, b) not in seen:
        check_size("terms", len(seen))
        seen[a, b] = len(quotients)
        below = ((b * a.q) ** 2 * d).floor().isqrt()
        quotients.append(int((a.p + (below if b > 0 else -below - 1)) // a.q))
        a -= quotients[-1]
        a, b = a / (a * a - b * b * d), -b / (a * a - b * b * d)
    return List([List(quotients[: seen[a, b]]), List(quotients[seen[a, b] :])])


def convergents(quotients: Sequence[Value]) -> list[Value]:
    """The value of the fraction cut off after each quotient."""
    (p, q), (old_p, old_q), found = (1, 0), (0, 1), []
    for quotient in quotients:
        if type(quotient) is not int:
            raise not_implemented("a continued fraction with the quotient %1", quotient)
        (p, q), (old_p, old_q) = (quotient * p + old_p, quotient * q + old_q), (p, q)
        found.append(fraction(p, q))
    return found
