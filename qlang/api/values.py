"""The language's values as immutable Python objects with operators."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeAlias, TypeVar

from flint import fmpq

from qlang.api.engine import Error, command, computed, shared_interpreter
from qlang.display.latex import latex_text
from qlang.display.linear import Printer
from qlang.runtime.simple_types import is_algebraic
from qlang.terms import arithmetic, containers
from qlang.terms.arithmetic import components, matrices
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, is_quaternion_number, is_scalar, terms_of
from qlang.terms.nonalgebraic import Equation, List, Set
from qlang.terms.numbers import rational
from qlang.terms.numeric import floats
from qlang.terms.values import (
    CONSTANTS,
    FALSE,
    TRUE,
    Float,
    PolynomialSum,
    Symbol,
    Value,
    flatten,
    inert,
    is_call,
    names_of,
    symbol,
)

Number: TypeAlias = int | Fraction | float | Decimal | complex
Constant: TypeAlias = "Quaternion | Number"
Univariate: TypeAlias = "Polynomial | Quaternion | Number"
Scalar: TypeAlias = "Expression | Polynomial | Quaternion | Number"
Operand = TypeVar("Operand")


class Wrapped(Generic[Operand]):
    """A mixed operation has the type of its more general operand."""

    _generality: ClassVar[int]
    _term: Value
    # NumPy then leaves `numpy.int64(2) * q` to the reflected operator.
    __array_ufunc__ = None

    @classmethod
    def _of(cls, term: Value) -> Self:
        wrapped = cls.__new__(cls)
        wrapped._term = term
        return wrapped

    def _result(self, term: Value) -> Self:
        return self._of(term)

    def _combined(self, operation: Callable[[Value, Value], Value], left: object, right: object) -> Self:
        for operand in (left, right):
            if not (operand._generality <= self._generality if isinstance(operand, Wrapped) else _is_number(operand)):
                return NotImplemented  # type: ignore[no-any-return]
        return computed(lambda: self._result(operation(to_term(left), to_term(right))))

    def __add__(self, other: Operand) -> Self:
        return self._combined(arithmetic.add, self, other)

    def __radd__(self, other: Operand) -> Self:
        return self._combined(arithmetic.add, other, self)

    def __sub__(self, other: Operand) -> Self:
        return self._combined(arithmetic.subtract, self, other)

    def __rsub__(self, other: Operand) -> Self:
        return self._combined(arithmetic.subtract, other, self)

    def __mul__(self, other: Operand) -> Self:
        return self._combined(arithmetic.multiply, self, other)

    def __rmul__(self, other: Operand) -> Self:
        return self._combined(arithmetic.multiply, other, self)

    def __truediv__(self, other: Operand) -> Self:
        """self * other^(-1)."""
        return self._combined(arithmetic.divide, self, other)

    def __rtruediv__(self, other: Operand) -> Self:
        return self._combined(arithmetic.divide, other, self)

    def __pow__(self, exponent: int) -> Self:
        return self._combined(arithmetic.power, self, operator.index(exponent))

    def __neg__(self) -> Self:
        return self._combined(arithmetic.multiply, -1, self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Wrapped) and not _is_number(other):
            return NotImplemented
        return computed(lambda: _equal(self._term, to_term(other)))

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return computed(lambda: Printer(shared_interpreter().session).text(self._term))

    def _repr_latex_(self) -> str:
        return computed(lambda: f"${latex_text(self._term, shared_interpreter().session)}$")

    def conjugate(self) -> Self:
        """Names count as real."""
        return computed(lambda: self._result(components.conjugate(self._term)))

    def evalf(self, digits: int = 15) -> Self:
        return self._of(command("evalf", self._term, digits))


class Quaternion(Wrapped[Constant]):
    """a + b*i + c*j + d*k. It is exact unless a component is a float."""

    _generality = 0

    def __init__(self, a: Constant = 0, b: Constant = 0, c: Constant = 0, d: Constant = 0) -> None:
        self._term = command("Quaternion", *map(_constant_term, (a, b, c, d)))

    def _result(self, term: Value) -> Self:
        return self._of(term if is_quaternion_number(term) else multiply_out(term))

    @property
    def components(self) -> tuple[Any, ...]:
        """Four of int, Fraction or Decimal; one with a radical is a real Quaternion."""
        return tuple(map(from_term, computed(lambda: components.components(self._term))))

    def __abs__(self) -> Quaternion:
        return self._of(command("abs", self._term))


class Polynomial(Wrapped[Univariate]):
    """A polynomial in one variable that commutes with its coefficients, which are given from the constant one up."""

    _generality = 1

    def __init__(self, coefficients: Iterable[Constant] = (), variable: str = "x") -> None:
        terms, name = [_constant_term(coefficient) for coefficient in coefficients], symbol(variable)
        if name in CONSTANTS:
            raise Error(f"{variable} is a constant, and cannot be a variable")
        self._term = computed(
            lambda: multiply_out(
                arithmetic.add_all([arithmetic.multiply(c, arithmetic.power(name, n)) for n, c in enumerate(terms)])
            )
        )

    def _result(self, term: Value) -> Self:
        if not _is_polynomial(term := multiply_out(term)):
            raise Error("the result is not a polynomial in one variable")
        return self._of(term)

    @property
    def _variable(self) -> Symbol:
        return _variables(self._term)[0] if not floats.is_constant(self._term) else symbol("x")

    @property
    def degree(self) -> int:
        """-1 for zero."""
        return int(command("degree", self._term, self._variable)) if self else -1

    @property
    def coefficients(self) -> list[Quaternion]:
        return [Quaternion._of(command("coeff", self._term, self._variable, n)) for n in range(self.degree + 1)]

    def __call__(self, point: Constant) -> Quaternion:
        """The sum of a[n]*point^n, with the coefficients on the left."""
        value = command("subs", Equation(self._variable, _constant_term(point)), self._term)
        return Quaternion._of(computed(lambda: multiply_out(value)))

    def right_divmod(self, divisor: Univariate) -> tuple[Polynomial, Polynomial]:
        """(q, r) with self = q*divisor + r."""
        quotient = Polynomial._of(command("rquo", self._term, to_term(divisor)))
        return quotient, self - quotient * divisor

    def left_divmod(self, divisor: Univariate) -> tuple[Polynomial, Polynomial]:
        """(q, r) with self = divisor*q + r."""
        quotient = Polynomial._of(command("lquo", self._term, to_term(divisor)))
        return quotient, self - divisor * quotient


class Expression(Wrapped[Scalar]):
    """Any other value of the language. `Expression("t")` is the name t, and its text is never parsed."""

    _generality = 2

    def __init__(self, name: str) -> None:
        self._term = symbol(name)


class Matrix(Wrapped["Matrix | Scalar"]):
    """Rows of scalars. `@` and `*` both multiply, and indices count from 0."""

    _generality = 3

    def __init__(self, rows: Iterable[Iterable[Scalar]]) -> None:
        entries = [[to_term(entry) for entry in row] for row in rows]
        if len({len(row) for row in entries}) > 1:
            raise Error("the rows of a Matrix must have the same length")
        if not all(is_scalar(entry) and type(entry) is not str for row in entries for entry in row):
            raise Error("the entries of a Matrix must be numbers, polynomials or expressions")
        self._term = containers.Matrix(entries)

    @classmethod
    def identity(cls, size: int) -> Self:
        return cls._of(command("IdentityMatrix", size))

    @property
    def shape(self) -> tuple[int, int]:
        return self._term.row_count, self._term.column_count

    def __getitem__(self, index: tuple[int, int]) -> Any:
        row, column = (range(size)[operator.index(n)] for n, size in zip(index, self.shape, strict=True))
        return from_term(self._term.data[row * self.shape[1] + column])

    def __iter__(self) -> Iterator[list[Any]]:
        return ([from_term(entry) for entry in row] for row in self._term.rows)

    def __matmul__(self, other: Matrix) -> Self:
        return self._combined(matrices.product, self, other) if isinstance(other, Matrix) else NotImplemented

    def __bool__(self) -> bool:
        return computed(lambda: not all(map(is_zero_value, self._term.data)))

    def conjugate(self) -> Self:
        return self._of(computed(lambda: self._term.map(components.conjugate)))

    def transpose(self) -> Self:
        return self._of(self._term.transpose())

    def adjoint(self) -> Self:
        """The conjugate transpose, which unlike the transpose reverses products."""
        return self.conjugate().transpose()


class Sphere(NamedTuple):
    """The quaternions with this real part whose vector part has this length."""

    centre: Any
    radius: Any


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Complex | Decimal) and not isinstance(value, bool)


def _constant_term(value: object) -> Value:
    if not isinstance(value, Quaternion) and not _is_number(value):
        raise TypeError(f"expected a number or a Quaternion, not {type(value).__name__}")
    return to_term(value)


def _variables(term: Value) -> list[Symbol]:
    """Of an expanded sum: the names that are factors of its terms."""
    if type(term) is PolynomialSum:
        return [term.variable]
    bases = {base for monomial in terms_of(term) for base in factors_of(monomial)}
    return [name for name in names_of(term) if name in bases and name not in CONSTANTS]


def _is_polynomial(term: Value) -> bool:
    if type(term) is PolynomialSum:
        return isinstance(term.variable, Symbol)
    variables = _variables(term)
    return len(variables) <= 1 and all(
        (base in variables and base.commutes and type(exponent) is int and exponent > 0) or floats.is_constant(base)
        for monomial in terms_of(term)
        for base, exponent in factors_of(monomial).items()
    )


def _equal(a: Value, b: Value) -> bool:
    if isinstance(a, containers.Matrix) and isinstance(b, containers.Matrix):
        return a.bounds == b.bounds and all(map(_equal, a.data, b.data))
    return a == b or (is_algebraic(a) and is_algebraic(b) and is_zero_value(arithmetic.subtract(a, b)))


def to_term(value: object) -> Value:
    """The language's value for a Python object. A Matrix is copied. Raises TypeError if there is none."""
    if isinstance(value, Wrapped):
        # The language changes a Matrix in place.
        return value._term.copy() if isinstance(value._term, containers.RTable) else value._term
    if isinstance(value, bool | str):
        return value if isinstance(value, str) else TRUE if value else FALSE
    if isinstance(value, numbers.Rational):
        return rational(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Real | Decimal):
        return Float(value if isinstance(value, Decimal) else Decimal(repr(float(value))))
    if isinstance(value, numbers.Complex):
        return command("Quaternion", to_term(value.real), to_term(value.imag), 0, 0)
    if isinstance(value, Sphere):
        return inert("Sphere", *map(to_term, value))
    if isinstance(value, list | tuple | set | frozenset):
        items = flatten(map(to_term, value))
        return items if isinstance(value, tuple) else List(items) if isinstance(value, list) else Set(items)
    raise TypeError(f"qlang has no value for a {type(value).__name__}")


def from_term(term: Value) -> Any:
    """The most specific Python object for a value: a number, Quaternion, Polynomial, Matrix or Expression."""
    if type(term) in (int, str):
        return term
    if type(term) is fmpq:
        return Fraction(int(term.p), int(term.q))
    if type(term) is Float:
        return term.value
    if term is TRUE or term is FALSE:
        return term is TRUE
    if type(term) is tuple:
        return tuple(map(from_term, term))
    if isinstance(term, List | Set):
        return [from_term(item) for item in term.items]
    if isinstance(term, containers.Matrix | containers.Vector):
        return Matrix._of(matrices.as_matrix(term).map(lambda entry: entry))
    if is_call(term, "Sphere") and len(term.arguments) == 2:
        return Sphere(*map(from_term, term.arguments))
    if term in CONSTANTS or (is_algebraic(term) and not isinstance(term, Symbol)):
        if floats.is_constant(term):
            return Quaternion._of(term)
        if _is_polynomial(term):
            return Polynomial._of(term)
    return Polynomial._of(term) if term is symbol("x") else Expression._of(term)
