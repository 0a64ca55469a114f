"""Random Matrices and Vectors."""

from __future__ import annotations

from qlang.builtins.linear_algebra.constructors import oriented
from qlang.runtime.matrix_commands import command
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural
from qlang.runtime.state.randomness import RandomState, numeric_ends
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.linear.entries import from_columns
from qlang.terms.containers import entry_count
from qlang.terms.convert.size_estimates import bits_in
from qlang.terms.nonalgebraic import Range
from qlang.terms.numbers import to_decimal
from qlang.terms.values import Number, Value

_NARROW_RANGE = 2**16


def _drawn(session: Session, indices: list[tuple[int, ...]], generator: Value, density: Number) -> list[Value]:
    state, share = session.state(RandomState), to_decimal(density)
    if not 0 <= share <= 1:
        raise QlangError("the density must lie between 0 and 1, but received %1", density)
    ends = (-99, 99) if generator is None else numeric_ends(generator) if type(generator) is Range else None
    check_size("bits in a matrix", int(len(indices) * share) * max(map(bits_in, ends or [0])))

    def entry(index: tuple[int, ...]) -> Value:
        if share < 1 and state.generator.random() >= share:
            return 0
        if ends is None:
            return session.call(generator, *index)
        low, high = ends
        if type(low) is not int or type(high) is not int:
            return state.float_between(low, high)
        if high - low >= _NARROW_RANGE:
            return state.between(low, high)
        # Maple's rule here, which differs from that of rand.
        return low + state.generator.getrandbits(32) % 2**31 % (high - low + 1)

    # Maple fills from the last entry backwards.
    return [entry(index) for index in reversed(indices)][::-1]


@command(
    "RandomMatrix(m, n, generator = a .. b, density = p)",
    {"RandomMatrix(1, 2, generator = 7 .. 7)": "Matrix([[7, 7]])"},
    student=True,
)
def random_matrix(
    session: Session,
    m: Natural,
    n: Natural | None = None,
    *,
    generator: Value = None,
    density: Number = 1,
) -> Value:
    """Entries from -99 to 99, or from a range or procedure. Each is drawn with the probability `density`."""
    width = m if n is None else n
    entry_count(((1, m), (1, width)))
    entries = _drawn(session, [(r + 1, c + 1) for c in range(width) for r in range(m)], generator, density)
    return from_columns([entries[c * m : (c + 1) * m] for c in range(width)], m)


@command(
    "RandomVector(n, generator = a .. b)",
    {"RandomVector[row](2, generator = 1 .. 1)": "Vector[row]([1, 1])"},
    student=True,
)
def random_vector(
    session: Session,
    n: Natural,
    *,
    generator: Value = None,
    density: Number = 1,
    subscripts: Value = (),
) -> Value:
    """A Vector with entries like those of RandomMatrix."""
    entries = _drawn(session, [(index + 1,) for index in range(entry_count(((1, n),)))], generator, density)
    return oriented(n, entries.__getitem__, subscripts)
