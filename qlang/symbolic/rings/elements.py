"""What `smallest_ring` is asked and what it returns, and the errors that say why a value is in no ring."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property
from typing import Any

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.runtime.session import Session
from qlang.runtime.signatures import word_of
from qlang.runtime.simple_types import is_algebraic
from qlang.support.errors import QlangError, UnsupportedError
from qlang.symbolic.modular import Modulus
from qlang.terms import monomials
from qlang.terms.arithmetic import components, expansion, multivariate
from qlang.terms.containers import Matrix
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numeric import floats
from qlang.terms.ordering import in_set_order
from qlang.terms.traversal import contains_float
from qlang.terms.values import (
    CONSTANTS,
    RATIONALS,
    REAL,
    Name,
    PolynomialSum,
    Power,
    Unit,
    Value,
    has_j_or_k,
    symbol,
)

MOD = symbol("mod")
# Stands for the variable where the values are constants.
NO_VARIABLE = symbol("_x")

# Names a value in an error message, given its position: "entry [1, 2]", or "" if it needs no name.
Place = Callable[[int], str]


class Rings(Flag):
    """The rings that a command can work in."""

    INTEGERS = auto()
    RATIONAL = auto()  # Q[x]
    COMPLEX = auto()  # Q(i)[x]
    QUATERNION = auto()  # H[x]
    PRIME_FIELD = auto()  # GF(p)[x]
    EXTENSION = auto()  # Any of those four, with parameters, radicals or RootOfs among the coefficients.
    GENERALIZED = auto()  # Any of those five, with rational exponents.
    SEVERAL_VARIABLES = auto()  # Over Q or GF(p).

    ONE_VARIABLE = RATIONAL | COMPLEX | QUATERNION | PRIME_FIELD | EXTENSION
    POLYNOMIALS = ONE_VARIABLE | GENERALIZED | SEVERAL_VARIABLES
    ALL = INTEGERS | POLYNOMIALS


@dataclass(eq=False, repr=False)
class Elements:
    """A ring, some values as its elements, and the way from any element back to a term."""

    ring: Any
    entries: Sequence[Any]
    write: Callable[[Any], Value]
    # A tuple if there are several. None if the values are rational quaternions and no variable was named.
    variable: Value

    def matrix(self, like: Matrix) -> RingMatrix[Any]:
        """The elements, row by row, in the shape of `like`."""
        return RingMatrix(self.ring, like.with_data(self.entries).rows, like.column_count)


def written_matrix(matrix: RingMatrix[Any], write: Callable[[Any], Value]) -> Matrix:
    """A matrix over a ring as a Matrix of terms."""
    return Matrix([[write(entry) for entry in row] for row in matrix.rows], matrix.shape[1])


@dataclass(eq=False, repr=False)
class Request:
    """The arguments of `smallest_ring`. What several of its readers need to know is worked out once."""

    values: Sequence[Value]
    rings: Rings
    x: Value
    over: Value
    prime: int | None
    session: Session | None
    place: Place

    def __post_init__(self) -> None:
        self.over_quaternions = self.over is not None and word_of(self.over) == "quaternions"
        self.reader = PolynomialReader(self.x)
        self._read_so_far: list[QuaternionPolynomial] = []

    def _read_rest(self, normalize: bool) -> bool:
        for value in self.values[len(self._read_so_far) :]:
            if (polynomial := self.reader.read(value)) is None and normalize and is_algebraic(value):
                polynomial = self.reader.read(expansion.normal(components.with_real_names(value)))
            if polynomial is None:
                return False
            self._read_so_far.append(polynomial)
        return True

    @cached_property
    def are_expanded(self) -> bool:
        """Whether the values are expanded polynomials of H[x]. This is the usual input, and is read in one pass."""
        return self._read_rest(normalize=False)

    @cached_property
    def variables(self) -> tuple[Value, ...]:
        """The variable that was named, or else every name in the values, which must be exact."""
        if self.are_expanded:
            return () if self.reader.variable is None else (self.reader.variable,)
        self._require_exact()
        return tuple(in_set_order(_variables(self.values))) if self.x is None else (self.x,)

    @cached_property
    def polynomials(self) -> list[QuaternionPolynomial] | None:
        """The values in H[x], if they all simplify to such polynomials."""
        if not self.are_expanded and Rings.EXTENSION in self.rings:
            # Where a name could be a parameter, the first one that is met must not become the variable.
            if len(self.variables) > 1:
                return None
            self.reader.variable = next(iter(self.variables), NO_VARIABLE)
        return self._read_so_far if self._read_rest(normalize=True) else None

    def modulus(self) -> Modulus:
        """The prime, with the session's way of reducing by it."""
        session, prime = self.session, self.prime
        assert session is not None
        assert prime is not None
        return Modulus(session, prime, lambda value: session.call(session.evaluate(MOD), value, prime))

    def refusal(self) -> QlangError:
        """Why none of the rings holds the values."""
        if self.rings is Rings.INTEGERS:
            self._require_exact()
            return QlangError("the form over the integers needs a matrix of integers")
        position = len(self._read_so_far)
        return _why_not_polynomial(self.values[position], self.reader.variable, self.place(position))

    def _require_exact(self) -> None:
        for position, value in enumerate(self.values):
            require_exact(value, self.place(position))


def _variables(values: Iterable[Value]) -> set[Value]:
    """The names, those under radicals too. The insides of calls are not searched."""
    found: set[Value] = set()
    for value in values:
        if type(value) is PolynomialSum:
            found.add(value.variable)
            continue
        for kernel in multivariate.Kernels([value]).kernels:
            if type(kernel) is Power and type(kernel.exponent) in RATIONALS:
                found |= _variables([kernel.base])
            elif isinstance(kernel, Name) and kernel not in CONSTANTS and kernel.visible_field == REAL:
                found.add(kernel)
    return found


def subject_of(place: str) -> str:
    """How an error message starts: the value as %1, after its place if it has one."""
    return f"{place}, %1," if place else "%1"


def require_exact(value: Value, place: str = "") -> None:
    """Refuse floats, and values that are not algebraic expressions."""
    if type(value) in (int, PolynomialSum):
        return
    if not is_algebraic(value):
        raise QlangError(f"{subject_of(place)} is not a polynomial", value)
    if contains_float(value):
        hint = "convert(A, rational) makes the input exact" if place else "convert(..., rational) makes the input exact"
        raise QlangError(f"{subject_of(place)} has a float in it, but this command is exact", value, hint=hint)


def _why_not_polynomial(value: Value, variable: Value, place: str) -> QlangError:
    require_exact(value, place)
    subject = subject_of(place)
    factors = [item for monomial in terms_of(expansion.normal(value)) for item in factors_of(monomial).items()]
    for base, exponent in factors:
        if isinstance(base, Name) and has_j_or_k(base):
            return QlangError(f"{subject} is not a polynomial: %2 does not commute with its coefficients", value, base)
        if not isinstance(base, Name | Unit) and not floats.is_constant(base):
            return QlangError(f"{subject} is not a polynomial: it contains %2", value, monomials.factor(base, exponent))
    for base, exponent in factors:
        if type(base) is not Unit and floats.is_constant(base):
            return UnsupportedError(
                f"{subject} contains %2, but only rational coefficients are implemented",
                value,
                monomials.factor(base, exponent),
            )
        if type(exponent) is not int or exponent < 0:
            return UnsupportedError(
                f"{subject} is not a polynomial: negative and fractional powers are not implemented", value
            )
    names = in_set_order({variable, *[base for base, _ in factors if isinstance(base, Name)]} - {None})
    return UnsupportedError("the input has the variables %1, but only polynomials in one are implemented", names)


def entry_names(matrix: Matrix) -> Place:
    """Names the entries by row and column."""
    return lambda position: f"entry [{position // matrix.column_count + 1}, {position % matrix.column_count + 1}]"


def refuse_modulus(modulus: Value) -> None:
    """For commands that have no meaning, or no algorithm, under `mod`."""
    if modulus is not None:
        raise UnsupportedError("this command is not implemented modulo %1", modulus)


def units_modulo(prime: int) -> QlangError:
    """The error for i, j or k under `mod`, where the quaternions have zero divisors."""
    return UnsupportedError("computing with i, j or k is not implemented modulo %1", prime)
