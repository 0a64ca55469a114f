"""Matrices and Vectors of special forms, and random ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qlang.runtime.matrix_commands import command
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.runtime.signatures import Natural, Positive, Scalar
from qlang.runtime.state.randomness import RandomState, numeric_ends
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.linear.entries import block_diagonal, dense_coefficients, from_columns, jordan_block, tabulated
from qlang.terms import arithmetic
from qlang.terms.arithmetic import matrices
from qlang.terms.containers import Matrix, Vector, entry_count
from qlang.terms.convert.size_estimates import bits_in
from qlang.terms.nonalgebraic import List, Range
from qlang.terms.numbers import to_decimal
from qlang.terms.values import CONSTANTS, RATIONALS, Name, Number, Value, names_of, sequence

QUATERNIONS = "carries"
_NARROW_RANGE = 2**16

# `compact` only says how Maple stores a result, so every value of it gives the same entries.


def _items(value: List | Vector) -> Sequence[Value]:
    return value.items if isinstance(value, List) else value.data


def _sized(rows: int, columns: int | None, entry: Callable[[int, int], Value]) -> Matrix:
    return tabulated(rows, rows if columns is None else columns, entry)


def _oriented(length: int, entry: Callable[[int], Value], subscripts: Value) -> Vector:
    is_row = choice("the orientation", sequence(subscripts) or None, ["column", "row"]) == "row"
    return Vector(map(entry, range(entry_count(((1, length),)))), is_row)


@command("IdentityMatrix(m, n)", {"IdentityMatrix(2)": "Matrix([[1, 0], [0, 1]])"}, everywhere=True, student=True)
def identity_matrix(m: Natural, n: Natural | None = None, *, compact: bool = True) -> Matrix:
    """Ones on the diagonal, and zeros elsewhere."""
    return scalar_matrix(1, m, n)


@command("ScalarMatrix(s, m, n)", {"ScalarMatrix(x, 2)": "Matrix([[x, 0], [0, x]])"})
def scalar_matrix(s: Scalar, m: Natural, n: Natural | None = None, *, compact: bool = True) -> Matrix:
    """s on the diagonal, and zeros elsewhere."""
    return _sized(m, n, lambda r, c: s if r == c else 0)


@command("ZeroMatrix(m, n)", {"ZeroMatrix(1, 2)": "Matrix([[0, 0]])"}, student=True)
def zero_matrix(m: Natural, n: Natural | None = None, *, compact: bool = True) -> Matrix:
    """A Matrix of zeros."""
    return constant_matrix(0, m, n)


@command("ConstantMatrix(s, m, n)", {"ConstantMatrix(7, 1, 2)": "Matrix([[7, 7]])"}, student=True)
def constant_matrix(s: Scalar, m: Natural, n: Natural | None = None, *, compact: bool = True) -> Matrix:
    """A Matrix whose entries are all s."""
    return _sized(m, n, lambda r, c: s)


@command("ZeroVector(n)", {"ZeroVector[row](2)": "Vector[row]([0, 0])"}, student=True)
def zero_vector(n: Natural, *, compact: bool = True, subscripts: Value = ()) -> Vector:
    """A Vector of zeros."""
    return _oriented(n, lambda _: 0, subscripts)


@command("ConstantVector(s, n)", {"ConstantVector(x, 2)": "Vector([x, x])"}, student=True)
def constant_vector(s: Scalar, n: Natural, *, compact: bool = True, subscripts: Value = ()) -> Vector:
    """A Vector whose entries are all s."""
    return _oriented(n, lambda _: s, subscripts)


@command("ScalarVector(s, position, n)", {"ScalarVector(x, 2, 3)": "Vector([0, x, 0])"})
def scalar_vector(s: Scalar, position: Positive, n: Natural, *, compact: bool = True, subscripts: Value = ()) -> Vector:
    """A Vector of length n with s in one position, and zeros elsewhere."""
    if position > n:
        raise QlangError(f"a Vector of length {n} has no position {position}")
    return _oriented(n, lambda index: s if index == position - 1 else 0, subscripts)


@command("UnitVector(position, n)", {"UnitVector(2, 3)": "Vector([0, 1, 0])"}, student=True)
def unit_vector(position: Positive, n: Natural, *, compact: bool = True, subscripts: Value = ()) -> Vector:
    """A Vector of length n with 1 in one position, and zeros elsewhere."""
    return scalar_vector(1, position, n, subscripts=subscripts)


@command(
    "DiagonalMatrix(blocks, m, n)",
    {"DiagonalMatrix([x, <1 | 2>])": "Matrix([[x, 0, 0], [0, 1, 2]])"},
    everywhere=True,
    student=True,
)
def diagonal_matrix(blocks: List | Vector, m: Natural | None = None, n: Natural | None = None) -> Matrix:
    """The scalars or Matrices of a list or Vector along the diagonal."""
    parts = [matrices.as_matrix(b) if isinstance(b, Matrix | Vector) else Matrix([[b]]) for b in _items(blocks)]
    return block_diagonal(parts, m, n)


@command("BandMatrix(bands, below, m, n)", {"BandMatrix([1, 2, 3], 1, 2)": "Matrix([[2, 3], [1, 2]])"}, student=True)
def band_matrix(
    bands: List, below: Natural | None = None, m: Natural | None = None, n: Natural | None = None
) -> Matrix:
    """Diagonals from the lowest up, each a scalar or a list. `below` of them lie under the main one."""
    lower = len(bands.items) // 2 if below is None else below
    by_offset = dict(enumerate(bands.items, -lower))
    if m is None:
        lengths = [len(band.items) + abs(offset) for offset, band in by_offset.items() if type(band) is List]
        m = max(lengths, default=max(lower + 1, len(bands.items) - lower))

    def entry(r: int, c: int) -> Value:
        band = by_offset.get(c - r, 0)
        return band if type(band) is not List else band.items[min(r, c)] if min(r, c) < len(band.items) else 0

    return _sized(m, n, entry)


@command("HilbertMatrix(m, n, x)", {"HilbertMatrix(2)": "Matrix([[1, 1/2], [1/2, 1/3]])"})
def hilbert_matrix(m: Natural, *more: Scalar) -> Matrix:
    """The Matrix of 1/(row + column - x), where x is 1 unless given."""
    n, rest = (more[0], more[1:]) if more and type(more[0]) is int and more[0] >= 0 else (m, more)
    if len(rest) > 1:
        raise QlangError("invalid input: expected two sizes and x, but also received %1", rest[1])
    return tabulated(m, n, lambda r, c: arithmetic.power(arithmetic.subtract(r + c + 2, rest[0] if rest else 1), -1))


@command(
    "VandermondeMatrix(points, m, n)", {"VandermondeMatrix([2, x])": "Matrix([[1, 2], [1, x]])"}, quaternions="computes"
)
def vandermonde_matrix(points: List | Vector, m: Natural | None = None, n: Natural | None = None) -> Matrix:
    """Each row holds the powers 0, 1, 2, ... of one point."""
    items = _items(points)
    if m is not None and m > len(items):
        raise QlangError(f"{m} rows need as many points, but there are {len(items)}")
    m = len(items) if m is None else m
    bits = sum(max(bits_in(item) - 1, 0) for item in items[:m] if type(item) in RATIONALS)
    check_size("bits in a matrix", bits * (m if n is None else n) ** 2 // 2)
    return _sized(m, n, lambda r, c: arithmetic.power(items[r], c) if c else 1)


@command(
    "ToeplitzMatrix(entries, n, symmetric)",
    {"ToeplitzMatrix([a, b, c])": "Matrix([[b, a], [c, b]])", "ToeplitzMatrix([a, b], symmetric)[2, 1]": "b"},
)
def toeplitz_matrix(entries: List | Vector, n: Natural | None = None, *, symmetric: bool = False) -> Matrix:
    """Constant diagonals, from the top right corner to the bottom left. If symmetric, the entries are the first row."""
    items = _items(entries)
    size = n if n is not None else len(items) if symmetric else (len(items) + 1) // 2
    if len(items) != (needed := size if symmetric else max(2 * size - 1, 0)):
        raise QlangError(f"a Toeplitz Matrix of size {size} needs {needed} entries, but received {len(items)}")
    return tabulated(size, size, lambda r, c: items[abs(r - c) if symmetric else size - 1 + r - c])


@command("HankelMatrix(entries, n)", {"HankelMatrix([a, b, c])": "Matrix([[a, b], [b, c]])"})
def hankel_matrix(entries: List | Vector, n: Natural | None = None) -> Matrix:
    """Constant antidiagonals, from the top left corner to the bottom right."""
    flipped = toeplitz_matrix(entries, n)
    return Matrix([row[::-1] for row in flipped.rows], flipped.column_count)


def _variable(given: Name | None, *polynomials: Value) -> Value:
    names = [given] if given is not None else list(names_of(polynomials) - CONSTANTS)
    if len(names) != 1:
        raise QlangError("cannot tell the variable of %1: name it", sequence(polynomials))
    return names[0]


@command(
    "CompanionMatrix(p, x)",
    {"CompanionMatrix(x^2 + 2*x + 3)": "Matrix([[0, -3], [1, -2]])"},
    student=True,
    quaternions="computes",
)
def companion_matrix(session: Session, p: Scalar, x: Name | None = None) -> Matrix:
    """Ones under the diagonal, and the negated coefficients of the monic polynomial p in the last column."""
    *lower, leading = dense_coefficients(session, p, _variable(x, p))
    if leading != 1:
        raise QlangError("expected a monic polynomial, but the leading coefficient is %1", leading)
    size = len(lower)
    return tabulated(size, size, lambda r, c: arithmetic.negate(lower[r]) if c == size - 1 else int(r == c + 1))


@command(
    "SylvesterMatrix(p, q, x)", {"SylvesterMatrix(x + 2, 3*x + 4)": "Matrix([[1, 2], [3, 4]])"}, quaternions="computes"
)
def sylvester_matrix(session: Session, p: Scalar, q: Scalar, x: Name | None = None) -> Matrix:
    """The Matrix of shifted coefficients whose determinant is the resultant of p and q."""
    first, second = (dense_coefficients(session, f, _variable(x, p, q))[::-1] for f in (p, q))
    check_size("entries in a matrix", (len(first) + len(second) - 2) ** 2)
    rows = [
        [0] * shift + own + [0] * (len(other) - 2 - shift)
        for own, other in ((first, second), (second, first))
        for shift in range(len(other) - 1)
    ]
    return Matrix(rows)


@command(
    "JordanBlockMatrix([[value, size], ...], n)",
    {"JordanBlockMatrix([[x, 2]])": "Matrix([[x, 1], [0, x]])"},
    student=True,
)
def jordan_block_matrix(blocks: List, n: Natural | None = None) -> Matrix:
    """Jordan blocks along the diagonal."""
    for block in blocks.items:
        if type(block) is not List or len(block.items) != 2 or type(block.items[1]) is not int or block.items[1] < 0:
            raise QlangError("expected a block as [value, size], but received %1", block)
    return block_diagonal([jordan_block(*block.items) for block in blocks.items], n)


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
    return _oriented(n, entries.__getitem__, subscripts)
