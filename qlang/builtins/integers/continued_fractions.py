"""Regular continued fractions of real numbers."""

from __future__ import annotations

from qlang.runtime.conversions import conversion
from qlang.runtime.objects.constructions import maker, with_construction
from qlang.runtime.objects.native import Methods, make_object
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive
from qlang.support.errors import QlangError
from qlang.symbolic.floats import nearest_rationals
from qlang.symbolic.integers.continued_fractions import (
    certified_quotients,
    convergents,
    periodic_quotients,
    rational_quotients,
)
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.values import NUMBERS, Name, Value, inert, is_call, symbol

_MORE = symbol("...")


@conversion("confrac")
def _continued_fraction(session: Session, x: Value, *more: Positive | Name) -> Value:
    counts, names = [item for item in more if type(item) is int], [item for item in more if type(item) is not int]
    if len(counts) > 1 or len(names) > 1:
        raise QlangError("expected at most a number of quotients and a name for the convergents")
    if type(x) in NUMBERS:
        quotients = list(rational_quotients(nearest_rationals(x)))[: counts[0] if counts else None]
    else:
        quotients = certified_quotients(x, counts[0] if counts else 10)
    for name in names:
        session.assign(name, List(convergents(quotients)))
    return List(quotients)


def _known_quotients(fraction_form: Value) -> list[Value]:
    listing = fraction_form.arguments[0] if is_call(fraction_form, "CFRAC") else fraction_form
    if type(listing) is not List or not (quotients := [item for item in listing.items if item is not _MORE]):
        raise QlangError("expected a continued fraction or a list of quotients, but received %1", fraction_form)
    return quotients


@builtin(
    "numtheory:-cfrac(x, n, quotients, periodic)",
    {
        "numtheory:-cfrac(Pi, 3, quotients)": "[3, 7, 15, 1, ...]",
        "numtheory:-cfrac(sqrt(7), periodic, quotients), numtheory:-cfrac([3, 7])": "[[2], [1, 1, 1, 4]], 22/7",
    },
)
def continued_fraction(x: Value, n: Natural | None = None, *, quotients: bool = False, periodic: bool = False) -> Value:
    """The continued fraction of a real constant, to n quotients after the first, or else the value of such a fraction.

    The result is CFRAC(list), or with `quotients` the list. `periodic` gives the start and the period of a surd.
    """
    if type(x) is List or is_call(x, "CFRAC"):
        return convergents(_known_quotients(x)[: None if n is None else n + 1])[-1]
    if periodic:
        listing = periodic_quotients(x)
    elif type(x) in NUMBERS:
        found = list(rational_quotients(nearest_rationals(x)))
        listing = List(found if n is None or n + 1 >= len(found) else [*found[: n + 1], _MORE])
    else:
        listing = List([*certified_quotients(x, 11 if n is None else n + 1), _MORE])
    return listing if quotients else inert("CFRAC", listing)


@builtin("numtheory:-nthconver(fraction, n)", {"numtheory:-nthconver([3, 7, 15, 1], 3)": "355/113"})
def convergent(fraction_form: Value, n: Natural) -> Value:
    """The n-th convergent of a continued fraction, counted from 0."""
    if n >= len(quotients := _known_quotients(fraction_form)):
        raise QlangError("the continued fraction has only %1 quotients", len(quotients))
    return convergents(quotients[: n + 1])[-1]


@builtin("numtheory:-nthnumer(fraction, n)", {"numtheory:-nthnumer([3, 7, 15], 1)": "22"})
def convergent_numerator(fraction_form: Value, n: Natural) -> Value:
    """The numerator of the n-th convergent."""
    return int(convergent(fraction_form, n).numerator)


@builtin("numtheory:-nthdenom(fraction, n)", {"numtheory:-nthdenom([3, 7, 15], 1)": "7"})
def convergent_denominator(fraction_form: Value, n: Natural) -> Value:
    """The denominator of the n-th convergent."""
    return int(convergent(fraction_form, n).denominator)


@maker("NumberTheory:-ContinuedFraction")
@builtin(
    "NumberTheory:-ContinuedFraction(x)",
    {"c := NumberTheory:-ContinuedFraction(Pi): Term(c, 0 .. 2), Convergent(c, 3)": "[3, 7, 15], 355/113"},
)
def continued_fraction_object(session: Session, x: Value) -> Value:
    """The continued fraction of a real constant or of a list of quotients, as an object c.

    Term(c, n), Convergent(c, n), Numerator(c, n) and Denominator(c, n) count from 0. Value(c) is the number.
    """
    number = continued_fraction(x) if type(x) is List else x
    start = continued_fraction(number)

    def up_to(n: int) -> list[Value]:
        listing = x if type(x) is List else continued_fraction(x, n, quotients=True)
        if n >= len(found := _known_quotients(listing)):
            raise QlangError("the continued fraction has only %1 quotients", len(found))
        return found[: n + 1]

    def term(n: Natural | Range) -> Value:
        if isinstance(n, int):
            return up_to(n)[n]
        if not (type(n.left) is type(n.right) is int and 0 <= n.left <= n.right):
            raise QlangError("expected a range of positions, but received %1", n)
        return List(up_to(n.right)[n.left :])

    def nth(n: Natural) -> Value:
        return convergents(up_to(n))[-1]

    def numerator(n: Natural) -> Value:
        return int(nth(n).numerator)

    def denominator(n: Natural) -> Value:
        return int(nth(n).denominator)

    methods: Methods = {
        "Term": term,
        "Convergent": nth,
        "Numerator": numerator,
        "Denominator": denominator,
        "Value": lambda: number,
        "ModulePrint": lambda: start,
    }
    return with_construction(make_object(session, "ContinuedFraction", methods), "NumberTheory:-ContinuedFraction", x)
