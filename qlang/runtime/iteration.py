"""Running over a container, for loops and for `seq`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from qlang.runtime.application import reapply
from qlang.runtime.callables import Held
from qlang.runtime.concatenation import range_members
from qlang.runtime.modules import Module
from qlang.runtime.session import Session
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.terms import arithmetic
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.containers import RTable, Table, all_indices
from qlang.terms.monomials import is_scalar
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numbers import exact_value
from qlang.terms.numeric import floats
from qlang.terms.traversal import members
from qlang.terms.values import NUMBERS, Name, Symbol, Value, sequence


def unwrap(session: Session, value: Value) -> Value:
    """The table or module behind a name; any other value as it is."""
    if isinstance(value, Name) and isinstance(found := session.resolve(value), Table | Module):
        return found
    return value


def iterate(session: Session, value: Value) -> Iterable[Value]:
    """What `for x in value` runs over. Changing a container in the loop does not change its members here."""
    value = unwrap(session, value)
    if isinstance(value, Module) and (method := value.method("ModuleIterator")):
        return _object_members(session, value, method)
    return list(found) if isinstance(found := members(value), list) else found


def _object_members(session: Session, owner: Module, method: Value) -> Iterator[Value]:
    has_next, get_next = session.call(method, owner)[:2]
    while session.is_true(session.call(has_next)):
        yield session.call(get_next)


def indexed_members(session: Session, value: Value) -> Iterable[tuple[Value, Value]]:
    """The pairs (index, entry) that `for n, x in value` runs over. An rtable goes column by column."""
    value = unwrap(session, value)
    if isinstance(value, Table):
        return [(sequence(key), entry) for key, entry in value.entries.items()]
    if isinstance(value, RTable):
        indices = [sequence(index[::-1]) for index in all_indices(value.bounds[::-1])]
        return list(zip(indices, value.column_major(), strict=True))
    return enumerate(iterate(session, value), start=1)


def steps(span: Range, step: Value = 1) -> Sequence[Value]:
    """The numbers or characters of a range, `step` apart. Raises QlangError for symbolic bounds."""
    low, high = span.left, span.right
    if type(low) is str and type(step) is int and step:
        if (characters := range_members(span if step > 0 else Range(high, low))) is not None:
            return characters[::step]
    if type(step) not in NUMBERS or not step:
        raise QlangError("the step must be a number other than 0, but received %1", step)
    distance = arithmetic.subtract(high, low) if is_scalar(low) and is_scalar(high) else None
    count: Value = arithmetic.divide(distance, step) if distance is not None and floats.is_constant(low) else None
    if count is not None and type(count) not in NUMBERS:
        count = floats.try_float(count)
    if type(count) not in NUMBERS:
        hint = "sum and product take symbolic bounds"
        raise QlangError("range bounds must be numeric or character, but received %1", span, hint=hint)
    exact = exact_value(count)
    last = int(exact.numerator // exact.denominator)
    check_size("entries", last)
    if type(low) is int and type(step) is int:
        return range(low, low + (last + 1) * step, step) if last >= 0 else ()
    return [low if n == 0 else arithmetic.add(low, arithmetic.multiply(n, step)) for n in range(last + 1)]


def _values(session: Session, source: Value, step: Value) -> Sequence[Value]:
    if type(source) is Range:
        return steps(source, 1 if step is None else step)
    if step is not None and (type(step) is not int or step < 1):
        raise QlangError("the step through a container must be a positive integer, but received %1", step)
    return list(iterate(session, source))[::step]


def repeated_values(session: Session, body: Held, index: Held | None, step: Held | None) -> list[Value]:
    """The values of `seq(body, index, step)`, not flattened. The index variable is restored afterwards."""
    stride = step and step.value()
    if index is None:
        return list(_values(session, body.value(), None))
    if (parts := index.split()) is None:
        return _without_index(session, body, index.value(), stride)
    _, variable, source = parts
    values = _values(session, source.value(), stride)
    holder, key = variable.cell()
    before = holder.get(key) if isinstance(holder, dict) else holder[key]
    results, length, evaluate = [], 0, body.repeated(len(values))
    try:
        for value in values:
            holder[key] = value
            if isinstance(value, Symbol) and value is variable.name():
                _clear(holder, key)
            results.append(result := evaluate())
            if type(result) is tuple:
                check_size("entries", length := length + len(result))
    finally:
        holder[key] = before
        if before is None:
            _clear(holder, key)
    return results


def _clear(holder: Value, key: Value) -> None:
    if isinstance(holder, dict):
        del holder[key]
    else:
        holder[key] = None


def _without_index(session: Session, body: Held, second: Value, stride: Value) -> list[Value]:
    """seq(a..b, step), seq(e, n), seq(e, a..b), and an index range that was built as a value."""
    if type(second) is Equation and isinstance(second.left, Name):
        expression = body.value()
        return [
            substituted_index(session, expression, second.left, value)
            for value in _values(session, second.right, stride)
        ]
    if type(second) is Range:
        return [body.value() for _ in _values(session, second, stride)]
    if type(first := body.value()) is Range:
        return list(steps(first, second))
    if type(second) is not int:
        raise QlangError("expected an index such as n = 1 .. 5, but received %1", second)
    check_size("entries", second)
    return [first, *[body.value() for _ in range(second - 1)]] if second > 0 else []


def substituted_index(session: Session, expression: Value, name: Value, value: Value) -> Value:
    """The expression with the value in place of the name, and then evaluated."""
    return session.evaluate(substitute(expression, {name: value}, lambda term: reapply(session, term)))
