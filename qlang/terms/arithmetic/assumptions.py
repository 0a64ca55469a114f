"""Names with assumed properties, and what follows from those for a term."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce

from flint import arb, ctx

from qlang.terms import arithmetic
from qlang.terms.arithmetic.components import factor_list
from qlang.terms.monomials import factors_of, is_scalar, powers_in, term, terms_of
from qlang.terms.numbers import divide_numbers, exact_value
from qlang.terms.numeric import balls
from qlang.terms.numeric.intervals import LINE, NONNEGATIVE, POSITIVE, Interval
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.values import (
    COMPLEX,
    NUMBERS,
    PI,
    QUATERNION,
    REAL,
    Float,
    Function,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    names_of,
)

# How many assumed inequalities one deduction may chain.
_DEPTH = 2
_ROUNDINGS = ("floor", "ceil", "round", "trunc")


class AssumedName(Symbol):
    """What `assume` assigns to a name. It is spelt like the original, and is a different name."""

    def __init__(self, name: str, original: Value) -> None:
        super().__init__(name)
        self.original = original
        # Among quaternion, complex, real, rational, integer, even, odd, prime and imaginary, with all that they imply.
        self.properties: set[str] = set()
        # Terms in this name that are positive (True) or nonnegative (False), and terms that are not zero.
        self.inequalities: dict[Value, bool] = {}
        self.nonzero: list[Value] = []

    @property
    def is_real(self) -> bool:
        return "real" in self.properties

    @property
    def visible_field(self) -> int:
        if self.is_real or not self.properties:
            return REAL
        return COMPLEX if self.properties & {"complex", "imaginary"} else QUATERNION


def quaternion_unknown(original: Symbol) -> AssumedName:
    """A name that commutes only with reals."""
    unknown = AssumedName(original.name, original)
    unknown.properties.add("quaternion")
    return unknown


def real_unknown(original: Value) -> AssumedName:
    """A new name that is real, and otherwise unknown."""
    unknown = AssumedName("x", original)
    unknown.properties.add("real")
    return unknown


def assumed_names(value: Value) -> list[AssumedName]:
    """The names in the value that `assume` made."""
    return [name for name in names_of(value) if isinstance(name, AssumedName)]


def assumed_sign(value: Value) -> int | None:
    """-1, 0 or 1 if the value is real and has that sign wherever the assumptions hold."""
    signs = possible_signs(value)
    return signs.pop() if signs is not None and len(signs) == 1 else None


def possible_signs(value: Value) -> set[int] | None:
    """Every sign that the value may have, and perhaps more. None unless it is certainly real."""
    if (interval := assumed_interval(value)) is None:
        return None
    return interval.signs - {0} if is_assumed_nonzero(value) else interval.signs


def is_assumed_real(value: Value) -> bool:
    """Whether the assumptions prove it real. A name without assumptions may be complex."""
    return assumed_interval(value) is not None


def is_assumed_nonnegative(value: Value) -> bool:
    """Whether the assumptions prove it real and at least 0."""
    return -1 not in (possible_signs(value) or {-1})


def is_assumed_nonzero(value: Value) -> bool:
    """Whether `<>` was assumed of it, or of all its factors."""
    if type(value) in (Product, Power) and value not in factors_of(value):
        return all(type(base) is int or is_assumed_nonzero(base) for base in factors_of(value))
    return any(
        value == known or arithmetic.negate(value) == known for name in assumed_names(value) for known in name.nonzero
    )


def is_assumed_integer(value: Value) -> bool:
    """Whether the assumptions prove it an integer, as they do n*(n + 1)/2 for an integer n."""
    if isinstance(value, AssumedName):
        return "integer" in value.properties
    if type(value) is int:
        return True
    if not isinstance(value, Sum | Product | Power):
        return is_call(value, *_ROUNDINGS) and is_assumed_real(value.arguments[0])
    terms = terms_of(value)
    if Float in map(type, terms.values()):
        return False
    if not all(
        type(exponent) is int and exponent > 0 and _is_integer_base(base) for base, exponent in powers_in(value)
    ):
        return False
    return all(type(c) is int for c in terms.values()) or _parity(arithmetic.scale(2, value)) == 0


def _is_integer_base(base: Value) -> bool:
    if type(base) is not Power:
        return is_assumed_integer(base)
    return is_assumed_integer(base.base) and is_assumed_integer(base.exponent) and is_assumed_nonnegative(base.exponent)


def assumed_parity(value: Value) -> int | None:
    """0 for an even value and 1 for an odd one."""
    return _parity(value) if is_assumed_integer(value) else None


def _parity(value: Value) -> int | None:
    """A polynomial with integer coefficients has the parity that it has at 0 or 1 for each name."""
    names = assumed_names(value)
    if len(names) > 8:
        return None
    found = set()
    for choice in range(2 ** len(names)):
        residues: dict[Value, int] = {
            name: int("odd" in name.properties) if name.properties & {"even", "odd"} else choice >> n & 1
            for n, name in enumerate(names)
        }
        found.add(_residue(value, residues))
    return found.pop() if len(found) == 1 else None


def _residue(value: Value, residues: dict[Value, int]) -> int | None:
    total = 0
    for monomial, coefficient in terms_of(value).items():
        if type(coefficient) is not int:
            return None
        if coefficient % 2:
            parts = [_residue(b, residues) if isinstance(b, Sum) else residues.get(b) for b in factors_of(monomial)]
            if None in parts and 0 not in parts:
                return None
            total += all(parts)
    return total % 2


def assumed_interval(value: Value, depth: int = _DEPTH) -> Interval | None:
    """An interval that holds the value wherever it is defined. None unless it is certainly real."""
    if value.__class__ in NUMBERS:
        if type(value) is Float and not value.value.is_finite():
            return None
        exact = exact_value(value)
        point = Fraction(int(exact.numerator), int(exact.denominator))
        return Interval.closed(point, point)
    if not is_scalar(value) or has_j_or_k(value):
        return None
    names = assumed_names(value)
    if not names and (constant := _constant_interval(value)) is not None:
        return constant
    found = _structural_interval(value, depth)
    terms = terms_of(value)
    for known, strict in {known: strict for name in names for known, strict in name.inequalities.items()}.items():
        shared = [m for m in terms_of(known) if m in terms and assumed_names(m)]
        for ratio in {divide_numbers(terms[m], terms_of(known)[m]) for m in shared}:
            rest = arithmetic.subtract(value, arithmetic.scale(ratio, known))
            if depth <= 0 and assumed_names(rest):
                continue
            if (offset := assumed_interval(rest, depth - 1)) and (scale := assumed_interval(ratio)):
                found = (found or LINE) & (scale * (POSITIVE if strict else NONNEGATIVE) + offset)
    is_integer = isinstance(value, AssumedName) and "integer" in value.properties
    return found.integers() if found and is_integer else found


def _constant_interval(value: Value) -> Interval | None:
    try:
        with ctx.workprec(256):
            ball = balls.enclose(value)
            if not (ball.imag.is_zero() and ball.is_finite() and abs(ball.real) < arb(2) ** 10_000):
                return None
            ends = [end.man_exp() for end in (ball.real.lower(), ball.real.upper())]
    except balls.NotNumeric:
        return None
    if any(exponent < -20_000 for _, exponent in ends):
        return None
    return Interval.closed(*[int(mantissa) * Fraction(2) ** int(exponent) for mantissa, exponent in ends])


def _structural_interval(value: Value, depth: int) -> Interval | None:
    if isinstance(value, AssumedName):
        return LINE if value.is_real else None
    if isinstance(value, Sum | Product):
        parts = [term(c, m) for m, c in value.terms.items()] if isinstance(value, Sum) else factor_list(value)
        intervals = [interval for part in parts if (interval := assumed_interval(part, depth))]
        combine = Interval.__add__ if isinstance(value, Sum) else Interval.__mul__
        return reduce(combine, intervals) if len(intervals) == len(parts) else None
    if type(value) is Power:
        if (base := assumed_interval(value.base, depth)) is None:
            return None
        if type(value.exponent) is int and abs(value.exponent) < 1000:
            return base**value.exponent
        if -1 in base.signs:
            return LINE if is_assumed_integer(value.exponent) else None
        return assumed_interval(value.exponent, depth) and (NONNEGATIVE if 0 in base.signs else POSITIVE)
    if type(value) is Function and len(value.arguments) == 1:
        return _call_interval(value.name, value.arguments[0], depth)
    return None


def _call_interval(name: str, argument: Value, depth: int) -> Interval | None:
    inside = assumed_interval(argument, depth)
    if name == "abs":
        return POSITIVE if inside and 0 not in inside.signs else NONNEGATIVE
    if inside is None:
        return LINE if name in ("Re", "Im", "argument") else None
    if name in ("sin", "cos"):
        angle = argument if name == "sin" else arithmetic.add(argument, arithmetic.scale(arithmetic.HALF, PI))
        signs = {s for end in (angle, arithmetic.subtract(PI, angle)) for s in possible_signs(end) or {-1}}
        return Interval.closed(-1, 1) & (LINE if -1 in signs else NONNEGATIVE if 0 in signs else POSITIVE)
    return image(inside) if (image := record_of(name).image) else None
