"""Descriptive statistics of data. As in Maple, numerical data gives floats of at least hardware precision."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import accumulate

from flint import fmpq

from qlang.builtins.collections.list_searches import tallied
from qlang.runtime.callables import Held
from qlang.runtime.options import choice, listed
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.state.randomness import RandomState
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.floats import floated, working_digits
from qlang.symbolic.inspection import is_unknown
from qlang.terms import arithmetic
from qlang.terms.containers import Array, Matrix, RTable, Table, Vector, entry_count
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.numbers import current_digits, exact_value, rational
from qlang.terms.numeric.floats import is_real_constant
from qlang.terms.values import NUMBERS, Float, Power, Value, is_call, items_of

_HARDWARE_DIGITS = 15
# Samples are drawn in hardware floats.
_LARGEST_PARAMETER = 10**306
Data = List | RTable


def _entries(data: Data) -> Sequence[Value]:
    return data.items if isinstance(data, List) else data.column_major()


def _exact(session: Session, entry: Value) -> fmpq:
    if type(entry) not in NUMBERS:
        if not is_real_constant(entry):
            raise not_implemented("statistics of %1, which is no real constant,", entry)
        with working_digits(session, current_digits() + 2 * _HARDWARE_DIGITS):
            entry = floated(session, entry)
    return fmpq(exact_value(entry))


def _rounded(session: Session, value: Value) -> Value:
    with working_digits(session, max(current_digits(), _HARDWARE_DIGITS)):
        number = floated(session, rational(value) if type(value) is fmpq else value)
        whole = number.value.to_integral_value()
        return Float(whole if whole == number.value else number.value.normalize())


def _summary(session: Session, data: Data, statistic: Callable[[list[fmpq]], Value], fewest: int = 1) -> Value:
    """The columns of a Matrix are separate sets of data."""
    if isinstance(data, RTable) and len(data.bounds) == 2:
        columns = [List(data.data[column :: data.sizes[1]]) for column in range(data.sizes[1])]
        return Vector([_summary(session, column, statistic, fewest) for column in columns], is_row=True)
    if len(entries := _entries(data)) < fewest:
        raise QlangError("the data must have at least %1 values" if fewest > 1 else "the data is empty", fewest)
    result = statistic([_exact(session, entry) for entry in entries])
    return Set(_rounded(session, item) for item in result) if type(result) is list else _rounded(session, result)


def _mean(values: list[fmpq]) -> fmpq:
    return sum(values, fmpq()) / len(values)


def _variance(values: list[fmpq]) -> Value:
    centre = _mean(values)
    return rational(sum([(value - centre) ** 2 for value in values], fmpq()) / (len(values) - 1))


def _median(values: list[fmpq]) -> fmpq:
    return _mean(sorted(values)[(len(values) - 1) // 2 : len(values) // 2 + 1])


def _modes(values: list[fmpq]) -> Value:
    counts = tallied(map(rational, values))
    most = max(count for _, count in counts)
    found = [value for value, count in counts if count == most]
    return found if len(found) > 1 else found[0]


def _root(value: Value) -> Value:
    return Power(value, fmpq(1, 2)) if value else 0


@builtin("Statistics:-Mean(data)", {"Statistics:-Mean([1, 2, 4])": "2.33333333333333"})
def mean(session: Session, data: List | RTable) -> Value:
    """The arithmetic mean."""
    if type(data) is List and any(map(is_unknown, data.items)):
        return arithmetic.divide(arithmetic.add_all(data.items), len(data.items))
    return _summary(session, data, _mean)


@builtin("Statistics:-Median(data)", {"Statistics:-Median([1, 5, 3, 6, 2, 4])": "3.5"})
def median(session: Session, data: List | RTable) -> Value:
    """The middle value, or the mean of the two in the middle."""
    return _summary(session, data, _median)


@builtin("Statistics:-Mode(data)", {"Statistics:-Mode([1, 2.5, 2.5])": "2.5"}, quaternions="carries")
def mode(session: Session, data: List | RTable) -> Value:
    """The most frequent value, or the set of them if there are several."""
    return _summary(session, data, _modes)


@builtin("Statistics:-Variance(data)", {"Statistics:-Variance([1, 2, 3, 4, 5])": "2.5"})
def variance(session: Session, data: List | RTable) -> Value:
    """The variance of a sample, with the divisor n - 1."""
    return _summary(session, data, _variance, fewest=2)


@builtin("Statistics:-StandardDeviation(data)", {"Statistics:-StandardDeviation([1, 3])": "1.4142135623731"})
def standard_deviation(session: Session, data: List | RTable) -> Value:
    """The square root of Variance."""
    return _summary(session, data, lambda values: _root(_variance(values)), fewest=2)


@builtin("Statistics:-QuadraticMean(data)", {"Statistics:-QuadraticMean([0.1, 0.7])": "0.5"})
def quadratic_mean(session: Session, data: List | RTable) -> Value:
    """The square root of the mean of the squares."""
    return _summary(session, data, lambda values: _root(rational(_mean([value**2 for value in values]))))


@builtin("Statistics:-HarmonicMean(data)", {"Statistics:-HarmonicMean([1, 3])": "1.5"})
def harmonic_mean(session: Session, data: List | RTable) -> Value:
    """The reciprocal of the mean of the reciprocals."""
    return _summary(session, data, lambda values: 1 / _mean([1 / value for value in values]))


def _geometric_mean(values: list[fmpq]) -> Value:
    if any(value < 0 for value in values):
        raise QlangError("the data must not be negative")
    return Power(rational(math.prod(values, start=fmpq(1))), fmpq(1, len(values))) if all(values) else 0


@builtin("Statistics:-GeometricMean(data)", {"Statistics:-GeometricMean([0.25, 9])": "1.5"})
def geometric_mean(session: Session, data: List | RTable) -> Value:
    """The n-th root of the product of the n values."""
    return _summary(session, data, _geometric_mean)


@builtin("Statistics:-Count(data)", {"Statistics:-Count([a, b, a])": "3"}, quaternions="carries")
def count(data: List | RTable) -> Value:
    """The number of values."""
    return len(_entries(data))


@builtin(
    "Statistics:-Tally(data, output = list)", {"Statistics:-Tally([b, a, b])": "[a = 1, b = 2]"}, quaternions="carries"
)
def tally(data: List | RTable, *, output: Value = None) -> Value:
    """Each different value with its count, as a list of equations or as a table."""
    counts = tallied(_entries(data))
    if choice("output", output, ("list", "table")) == "table":
        return Table({(value,): count for value, count in counts})
    return List(Equation(value, count) for value, count in counts)


@builtin(
    "Statistics:-Shuffle(data)", {"convert(Statistics:-Shuffle([a, b, c]), set)": "{a, b, c}"}, quaternions="carries"
)
def shuffle(session: Session, data: List | RTable) -> Value:
    """The values in a random order."""
    entries = session.state(RandomState).shuffled(_entries(data))
    return List(entries) if isinstance(data, List) else data.with_data(entries)


@builtin("Statistics:-CumulativeSum(data)", {"Statistics:-CumulativeSum([1, 2, 0.5])[3]": "3.5"})
def cumulative_sum(session: Session, data: List | RTable) -> Value:
    """An Array of the sums of the first one, two, ... values."""
    sums = [_rounded(session, total) for total in accumulate(_exact(session, entry) for entry in _entries(data))]
    return Array(((1, len(sums)),), sums)


@builtin(
    "Statistics:-Sample(distribution, n)", {"numelems(Statistics:-Sample(Normal(0, 1), 5))": "5"}, quaternions="carries"
)
def sample(session: Session, distribution: Held, n: Held) -> Value:
    """A row Vector of n random floats from Uniform(a, b) or Normal(mean, deviation). n = [r, c] gives a Matrix."""
    # Evaluating the call would run the command Normal for polynomials.
    law = written if is_call(written := distribution.quoted(), "Normal", "Uniform") else distribution.value()
    if not is_call(law, "Normal", "Uniform") or len(parameters := items_of(session.evaluate(law.arguments))) != 2:
        raise not_implemented("sampling from %1", law)
    first, second = (_exact(session, parameter) for parameter in parameters)
    if second <= (first if law.name == "Uniform" else 0) or max(abs(first), abs(second)) > _LARGEST_PARAMETER:
        raise QlangError("the parameters of %1 are out of range", law)
    a, b = float(first), float(second)
    sizes = listed(shape := n.value())
    if len(sizes) not in (1, 2) or not all(type(size) is int and size >= 0 for size in sizes):
        raise QlangError("expected a size or a list of two, but received %1", shape)
    generator = session.state(RandomState).generator
    draw = generator.uniform if law.name == "Uniform" else generator.normalvariate
    values = [Float(Decimal(f"{draw(a, b):.15g}")) for _ in range(entry_count(tuple((1, size) for size in sizes)))]
    if len(sizes) == 1:
        return Vector(values, is_row=True)
    return Matrix([values[row :: sizes[0]] for row in range(sizes[0])], sizes[1])
