"""The immutable values of the language.

An integer is a Python `int`, another rational an `fmpq`, a string a `str`, and a sequence a flat `tuple`.
Everything else is a `Term`. Build sums, products and powers with `arithmetic`, which keeps them canonical.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import chain, islice
from typing import Any, TypeAlias, TypeGuard, Union

from flint import fmpq

from qlang.algebra.rings.fingerprints import fingerprint, fingerprint_of_terms
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.support.limits import check_size

# The layers above `terms` do not narrow their values, so mypy takes this flag as true when it checks the whole project.
UNCHECKED_VALUES = False
if UNCHECKED_VALUES:
    Value: TypeAlias = Any
else:
    Value: TypeAlias = Union[int, fmpq, str, "Term", tuple["Value", ...]]
Frame: TypeAlias = list[Any]

NULL: tuple[Value, ...] = ()
NO_NAMES: frozenset[Symbol] = frozenset()

# The fields that a term may lie in. Its `visible_field` goes by the units that it shows, which settles only whether it
# has a j or k part. Whether it is real is decided in `arithmetic/classification.py`.
REAL, COMPLEX, QUATERNION = range(3)


class Term:
    """Any value that is not a rational, a string or a sequence."""

    # False for values with arithmetic of their own, such as lists and matrices.
    scalar = True
    # True for procedures, tables and modules: evaluation stops at the last name before them.
    stops_evaluation = False

    @property
    def names(self) -> frozenset[Symbol]:
        return NO_NAMES

    @property
    def visible_field(self) -> int:
        return REAL

    def substituted(self, replacements: Mapping[Value, Value]) -> Value:
        """The term with names replaced. For one that holds names but has no parts, such as a procedure."""
        return self

    def overloaded(self, operator: str, operands: Sequence[Value]) -> Value | None:
        """The result of the operator, if this term, which is one of the operands, defines it."""
        return None


def overloaded_result(operator: str, operands: Sequence[Value]) -> Value | None:
    """The first operand that defines the operator decides what it means."""
    for operand in operands:
        if isinstance(operand, Term) and (result := operand.overloaded(operator, operands)) is not None:
            return result
    return None


class Float(Term):
    """A decimal float. Unlike NaN, an undefined float equals itself, so that it can be a key."""

    def __init__(self, value: Decimal) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return type(other) is Float and (self.value == other.value or self.value.is_nan() & other.value.is_nan())

    def __hash__(self) -> int:
        return 0 if self.value.is_nan() else hash(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)


Rational: TypeAlias = int | fmpq
Number: TypeAlias = int | fmpq | Float
# mypy narrows x by `x.__class__ in NUMBERS`, but not by `type(x) in NUMBERS`. Both are faster than `isinstance`.
RATIONALS: frozenset[type[Rational]] = frozenset({int, fmpq})
NUMBERS: frozenset[type[Number]] = frozenset({int, fmpq, Float})
LITERALS = frozenset({int, fmpq, Float, str})


class Symbol(Term):
    """A name. Global names come from `symbol`; any other instance differs from every name that is spelt the same."""

    commutes = True
    # An attribute, because a property would cost every product a call.
    names = NO_NAMES

    def __init__(self, name: str) -> None:
        self.name = name
        self.names = frozenset((self,))

    @property
    def visible_field(self) -> int:
        return REAL if self.commutes else QUATERNION

    def __repr__(self) -> str:
        return self.name


class LocalName(Symbol):
    """A local or an export, whose value lives in a frame that it keeps alive."""

    def __init__(self, name: str, frame: Frame, slot: int) -> None:
        super().__init__(name)
        self.frame = frame
        self.slot = slot


_SYMBOLS: dict[str, Symbol] = {}


def symbol(name: str) -> Symbol:
    """The global name of this spelling. It holds no value, so interpreters can share it."""
    return _SYMBOLS.get(name) or _SYMBOLS.setdefault(name, Symbol(name))


TRUE, FALSE, FAIL = symbol("true"), symbol("false"), symbol("FAIL")
PI, INFINITY, UNDEFINED = symbol("Pi"), symbol("infinity"), symbol("undefined")
CONSTANTS = frozenset({PI, symbol("gamma"), symbol("Catalan"), INFINITY, UNDEFINED})
# A marker in `Term.names`: evaluation would change the term, even if none of its names has a value.
PENDING = Symbol("pending evaluation")


class Unit(Term):
    """One of I, J and K, each of which exists once. `position` is its index in BASIS."""

    def __init__(self, name: str, position: int) -> None:
        self.name = name
        self.position = position

    @property
    def visible_field(self) -> int:
        return COMPLEX if self.position == 1 else QUATERNION

    def __repr__(self) -> str:
        return self.name


I, J, K = Unit("I", 1), Unit("J", 2), Unit("K", 3)
BASIS: tuple[Value, ...] = (1, I, J, K)


class UnitName(Symbol):
    """`i`, `j`, `k`, `J` or `K` of the Quaternions package: the unit, unless the global name has a value."""

    def __init__(self, name: str, unit: Unit) -> None:
        super().__init__(name)
        self.unit = unit
        self.plain = symbol(name)
        self.commutes = False


UNIT_NAMES = {name: UnitName(name, unit) for name, unit in zip("ijkJK", (I, J, K, J, K), strict=True)}


class Compound(Term):
    """A term with parts, compared by structure."""

    _hash: int | None = None
    _names: frozenset[Symbol] | None = None
    _field: int | None = None
    sort_key: tuple[Any, ...] | None = None
    is_constant: bool | None = None
    # The free names, cached by `binders.py`.
    free: tuple[Any, ...] | None = None
    # False where `op` also lists what is no part of the value, such as the exponents of a series.
    operands_are_parts = True
    # Cached by `classification.py`.
    field: int | None = None
    # The call that gave this term, if it took its names as real: see `real_domains.py`.
    real_case_of: Function | None = None

    def children(self) -> Sequence[Value]:
        raise NotImplementedError

    def with_children(self, children: Sequence[Value]) -> Value:
        """The same kind of term. Sums, products and powers are rebuilt by `substitution` instead."""
        raise NotImplementedError

    def listed_operands(self) -> tuple[Value, ...]:
        """What `op` gives, for the kinds that `traversal.operands` does not treat itself."""
        return tuple(self.children())

    def with_operands(self, operands: Sequence[Value]) -> Value:
        return self.with_children(operands)

    def key(self) -> Hashable:
        return tuple(self.children())

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self.key() == other.key())

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(self.key())
        return self._hash

    @property
    def names(self) -> frozenset[Symbol]:
        if self._names is None:
            self._names = self._find_names()
        return self._names

    def _find_names(self) -> frozenset[Symbol]:
        return NO_NAMES.union(*[part.names if isinstance(part, Term) else names_of(part) for part in self.children()])

    @property
    def visible_field(self) -> int:
        if self._field is None:
            self._field = self._find_field()
        return self._field

    def _find_field(self) -> int:
        return visible_field_of(tuple(self.children()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}{tuple(self.children())}"


def names_of(value: Value) -> frozenset[Symbol]:
    """Every name in the value, the names of functions too."""
    if isinstance(value, Term):
        return value.names
    if type(value) is not tuple or LITERALS.issuperset(map(type, value)):
        return NO_NAMES
    return NO_NAMES.union(*[item.names if isinstance(item, Term) else names_of(item) for item in value])


def visible_field_of(value: Value) -> int:
    """REAL, COMPLEX or QUATERNION. For a sequence it is the largest among the items."""
    if isinstance(value, Term):
        return value.visible_field
    largest = REAL
    if type(value) is tuple:
        for item in value:
            if (field := item.visible_field if isinstance(item, Term) else visible_field_of(item)) > largest:
                largest = field
    return largest


def has_j_or_k(value: Value) -> bool:
    """Whether the value, or an item of a sequence, shows j, k or a name that is assumed to be a quaternion."""
    return (value.visible_field if isinstance(value, Term) else visible_field_of(value)) == QUATERNION


def flatten(values: Iterable[Value]) -> tuple[Value, ...]:
    """Splice the sequences among the values."""
    items = tuple(values)
    if tuple not in map(type, items):
        return items
    flat: list[Value] = []
    for item in items:
        if type(item) is tuple:
            if len(item) > 100:
                check_size("entries", len(flat) + len(item))
            flat += item
        else:
            flat.append(item)
    return tuple(flat)


def sequence(values: Iterable[Value]) -> Value:
    """The values as one value: a sequence of one item is that item."""
    items = flatten(values)
    return items[0] if len(items) == 1 else items


def items_of(value: Value) -> tuple[Value, ...]:
    """The inverse of `sequence`."""
    return value if type(value) is tuple else (value,)


_LONG_SUM = 12


class Sum(Compound):
    """Monomials with their nonzero numeric coefficients; the monomial of the constant term is 1."""

    # The monomials in the order of display, once that is known.
    order: tuple[Value, ...] | None = None
    # A cached `order` with the terms in that order, so that a loop over `op(n, p)` builds them once.
    listed: tuple[tuple[Value, ...], tuple[Value, ...]] | None = None
    # Set while the terms are not built yet. Calling it builds an equal sum: see `arithmetic/appending.py`.
    deferred: Callable[[], Sum] | None = None

    def __init__(self, terms: dict[Value, Number]) -> None:
        self._terms = terms

    @property
    def terms(self) -> dict[Value, Number]:
        if self.deferred is not None:
            self._terms, self.deferred = self.deferred().terms, None
        return self._terms

    def later(self, deferred: Callable[[], Sum], names: frozenset[Symbol], field: int) -> Sum:
        """A sum of the same class, whose terms `deferred` builds when they are first read."""
        other = type(self).__new__(type(self))
        other._terms, other.deferred, other._names, other._field = {}, deferred, names, field
        if isinstance(self, PolynomialSum) and isinstance(other, PolynomialSum):
            other.variable = self.variable
        return other

    def children(self) -> Sequence[Value]:
        return tuple(self.terms)

    def key(self) -> Hashable:
        """Only for the hash. A long polynomial gives the fingerprint that an equal `PolynomialSum` gets from FLINT."""
        if len(self.terms) >= _LONG_SUM and len(self.names) == 1 and (key := self._polynomial_key(*self.names)):
            return key
        return frozenset(self.terms.items())

    def _polynomial_key(self, x: Symbol) -> Hashable | None:
        terms = []
        for monomial, coefficient in self.terms.items():
            factors: Mapping[Value, Value] = monomial.factors if type(monomial) is Product else {monomial: 1}
            if type(monomial) is Power:
                factors = {monomial.base: monomial.exponent}
            if isinstance(coefficient, Float) or any(base is not x and base not in BASIS for base in factors):
                return None
            position = next((base.position for base in factors if type(base) is Unit), 0)
            if type(degree := factors.get(x, 0)) is not int:
                return None
            terms.append((coefficient, position, degree))
        return (key := fingerprint_of_terms(terms)) and (x, key)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Sum) and self.terms == other.terms)

    __hash__ = Compound.__hash__


class PolynomialSum(Sum):
    """A sum that FLINT holds. Its terms are written out only when something looks at them."""

    def __init__(self, polynomial: QuaternionPolynomial, variable: Value) -> None:
        super().__init__({})
        self.polynomial = polynomial
        self.variable = variable
        self._names = names_of(variable)
        self._field = REAL if polynomial.is_real() else COMPLEX if polynomial.is_complex() else QUATERNION

    @cached_property
    def polynomial(self) -> QuaternionPolynomial:
        """Reached only by a deferred sum. Every other has a plain attribute."""
        built = self.deferred and self.deferred()
        assert isinstance(built, PolynomialSum)
        self.polynomial, self.deferred = built.polynomial, None
        return built.polynomial

    @property
    def terms(self) -> dict[Value, Number]:
        if not self._terms:
            self._terms = polynomial_terms(self.polynomial, self.variable)
        return self._terms

    def key(self) -> Hashable:
        nonzero = chain.from_iterable(filter(None, part.numer().coeffs()) for part in self.polynomial.parts)
        is_long = next(islice(nonzero, _LONG_SUM - 1, None), None) is not None
        if is_long and isinstance(self.variable, Symbol) and (key := fingerprint(self.polynomial)):
            return self.variable, key
        return super().key()

    def __eq__(self, other: object) -> bool:
        if type(other) is PolynomialSum and self.variable == other.variable:
            return self.polynomial == other.polynomial
        return super().__eq__(other)

    __hash__ = Compound.__hash__


def polynomial_terms(
    polynomial: QuaternionPolynomial, variable: Value, degrees: Sequence[int] | None = None
) -> dict[Value, Number]:
    """The polynomial in the form of `Sum.terms`, or only its terms of the given degrees."""
    terms: dict[Value, Number] = {}
    for unit, part in zip(BASIS, polynomial.parts, strict=True):
        if degrees is None and len(part) > 100_000:
            check_size("terms", len(terms) + sum(map(bool, part.numer().coeffs())))
        for degree, coefficient in enumerate(part.coeffs()) if degrees is None else [(n, part[n]) for n in degrees]:
            if not coefficient:
                continue
            if not degree:
                monomial = unit
            elif unit == 1:
                monomial = variable if degree == 1 else Power(variable, degree)
            else:
                monomial = Product(1, {variable: degree, unit: 1})
            terms[monomial] = int(coefficient.p) if coefficient.q == 1 else coefficient
    return terms


class Product(Compound):
    """A number times bases with rational exponents. At most one base does not commute, and it stands last."""

    def __init__(self, coefficient: Number, factors: dict[Value, Rational]) -> None:
        self.coefficient = coefficient
        self.factors = factors

    @property
    def monomial(self) -> Value:
        if len(self.factors) == 1:
            ((base, exponent),) = self.factors.items()
            return base if exponent == 1 else Power(base, exponent)
        return self if self.coefficient == 1 else Product(1, self.factors)

    def children(self) -> Sequence[Value]:
        return tuple(self.factors)

    def key(self) -> Hashable:
        return self.coefficient, frozenset(self.factors.items())

    def __eq__(self, other: object) -> bool:
        return type(other) is Product and self.coefficient == other.coefficient and self.factors == other.factors

    __hash__ = Compound.__hash__


class Power(Compound):
    """One base to an exponent other than 1. With a coefficient or further factors it is part of a `Product`."""

    def __init__(self, base: Value, exponent: Value) -> None:
        self.base = base
        self.exponent = exponent

    def children(self) -> Sequence[Value]:
        return self.base, self.exponent


class Ordered(Compound):
    """A product of factors that do not commute, in order."""

    def __init__(self, factors: tuple[Value, ...]) -> None:
        self.factors = factors

    def children(self) -> Sequence[Value]:
        return self.factors


REAL_VALUED = ("Re", "Im", "abs", "argument")
_REAL_VALUED_HEADS = frozenset(map(symbol, REAL_VALUED))
# The heads of products and powers that wait for their operands to be evaluated: see `runtime/held_products.py`.
HELD_PRODUCT, HELD_POWER = symbol("*"), symbol("^")


class Function(Compound):
    """An unevaluated call. It is `pending` if it was quoted or substituted into, and has yet to be evaluated."""

    def __init__(self, head: Value, arguments: tuple[Value, ...], pending: bool = False) -> None:
        self.head = head
        self.arguments = arguments
        self.pending = pending

    @property
    def name(self) -> str:
        """The spelling of the head, or "" if that is no plain name."""
        return self.head.name if isinstance(self.head, Symbol) else ""

    def children(self) -> Sequence[Value]:
        return self.head, *self.arguments

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is Function and (self.head, self.arguments) == (other.head, other.arguments)
        )

    __hash__ = Compound.__hash__

    def with_children(self, children: Sequence[Value]) -> Value:
        return Function(children[0], flatten(children[1:]), pending=True)

    def _find_names(self) -> frozenset[Symbol]:
        names = super()._find_names()
        return names | {PENDING} if self.pending else names

    def _find_field(self) -> int:
        if self.head is HELD_PRODUCT or self.head is HELD_POWER:
            return QUATERNION
        return REAL if self.head in _REAL_VALUED_HEADS else super()._find_field()


def is_held(value: Value) -> TypeGuard[Function]:
    """Whether it is a product or a power that waits for its operands."""
    return type(value) is Function and value.head in (HELD_PRODUCT, HELD_POWER)


def inert(name: str, *arguments: Value) -> Function:
    """A call of the global name, built without evaluating it and not `pending`."""
    return Function(symbol(name), flatten(arguments))


def is_call(value: Value, *names: str) -> TypeGuard[Function]:
    """Whether it is an unevaluated call of a function with one of these names."""
    return type(value) is Function and value.name in names


class Indexed(Compound):
    """`base[indices]`, where no entry is assigned. It counts as a name."""

    # For an entry at an unknown index, the largest field among the entries that it may turn out to be.
    entry_field = REAL

    def __init__(self, base: Value, indices: tuple[Value, ...]) -> None:
        self.base = base
        self.indices = indices

    def children(self) -> Sequence[Value]:
        return self.base, *self.indices

    def with_children(self, children: Sequence[Value]) -> Value:
        other = Indexed(children[0], flatten(children[1:]))
        other.entry_field = self.entry_field if other.base is self.base else REAL
        return other

    def _find_names(self) -> frozenset[Symbol]:
        names = super()._find_names()
        return names if isinstance(self.base, Name) else names | {PENDING}

    def _find_field(self) -> int:
        return max(self.entry_field, visible_field_of(self.base))


Name: TypeAlias = Symbol | Indexed


class Quoted(Compound):
    """`'body'`. Each evaluation removes one pair of quotes."""

    def __init__(self, body: Value) -> None:
        self.body = body

    def children(self) -> Sequence[Value]:
        return (self.body,)

    def with_children(self, children: Sequence[Value]) -> Value:
        return Quoted(sequence(children))

    def _find_names(self) -> frozenset[Symbol]:
        return super()._find_names() | {PENDING}
