"""The rules of `expand` for functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from flint import fmpq, fmpz, fmpz_poly

from qlang.runtime.session import Session
from qlang.support.errors import not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.mapping import each_scalar
from qlang.symbolic.simplify.joining import LINEAR_FORMS, LINEAR_HEADS
from qlang.symbolic.simplify.linearity import linear_parts
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import add, add_all, divide, multiply, multiply_all, power, subtract
from qlang.terms.arithmetic.classification import is_real
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.substitution import map_parts, substitute
from qlang.terms.monomials import factors_of, is_scalar, split_coefficient, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.numeric import floats
from qlang.terms.traversal import operands
from qlang.terms.values import (
    RATIONALS,
    Compound,
    Function,
    Name,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    names_of,
    symbol,
)

# For each family: its sine, its cosine, and the sign in cos(a + b) = cos(a)*cos(b) + sign*sin(a)*sin(b).
_CIRCULAR, _HYPERBOLIC = ("sin", "cos", -1), ("sinh", "cosh", 1)
_LARGEST_FACTORED_BITS = 100
_UNCHANGED = Symbol("unchanged")
# A function as its family and the exponents of the sine and the cosine.
_ANGLE_FUNCTIONS = {
    name + suffix: (family, exponents)
    for suffix, family in (("", _CIRCULAR), ("h", _HYPERBOLIC))
    for name, exponents in {"sin": (1, 0), "cos": (0, 1), "sec": (0, -1), "csc": (-1, 0)}.items()
}


class Placeholders:
    """Names that stand in for subexpressions while a command works on the rest."""

    def __init__(self, whole: Value) -> None:
        self.ordered = has_j_or_k(whole)
        self.names: dict[Value, Symbol] = {}

    def hide(self, part: Value) -> Symbol:
        if part not in self.names:
            name = self.names[part] = Symbol(f"_O{len(self.names):04}")
            name.commutes = not has_j_or_k(part) and (not self.ordered or is_real(part))
        return self.names[part]

    def restore(self, value: Value) -> Value:
        return substitute(value, {name: part for part, name in self.names.items()}) if self.names else value


def _whole_multiple(value: Value) -> tuple[int, Value]:
    """An integer n and u with value = n*u."""
    coefficient, monomial = split_coefficient(value)
    if type(coefficient) is int and monomial != 1:
        return coefficient, monomial
    return (
        (-1, arithmetic.negate(value))
        if type(coefficient) is fmpq and coefficient < 0 and monomial != 1
        else (1, value)
    )


def _summands(value: Value) -> Sequence[Value]:
    return operands(value) if isinstance(value, Sum) else (value,)


def _rising(start: Value, count: int) -> Value:
    """GAMMA(start + count)/GAMMA(start)."""
    check_size("terms", abs(count))
    steps = range(count) if count >= 0 else range(count, 0)
    return multiply_all([power(add(start, step), 1 if count >= 0 else -1) for step in steps])


def _integer_shift(value: Value) -> tuple[Value, int]:
    shift = value.terms.get(1, 0) if isinstance(value, Sum) else 0
    whole = int(shift.numerator // shift.denominator) if isinstance(shift, int | fmpq) else 0
    return subtract(value, whole), whole


class Expander:
    """Multiplies out and applies the addition rules of functions. The `frozen` subterms stay whole."""

    def __init__(self, session: Session, whole: Value, frozen: Iterable[Value]) -> None:
        self.session = session
        self.frozen = set(frozen)
        self.placeholders = Placeholders(whole)
        self.calls: dict[Value, Value] = {}
        self.pieces: dict[Value, Value] = {}
        self.has_list = False
        self.rules: dict[tuple[str, int], Callable[..., Value]] = {
            ("exp", 1): lambda u: self._exponential(lambda part: self._call("exp", part), u),
            ("ln", 1): self._logarithm,
            ("tan", 1): lambda u: self._tangent("tan", -1, u),
            ("tanh", 1): lambda u: self._tangent("tanh", 1, u),
            ("cot", 1): self._cotangent,
            ("GAMMA", 1): lambda u: self._shifted("GAMMA", 0, u),
            ("factorial", 1): lambda u: self._shifted("factorial", 1, u),
            ("binomial", 2): self._binomial,
        }

    def _call(self, name: str, *arguments: Value) -> Value:
        return self.session.call(symbol(name), *arguments)

    def visit(self, value: Value) -> Value:
        if type(value) in (Sum, Product, Function, Power):
            return self._scalar(value)
        self.has_list = self.has_list or type(value) is List
        return each_scalar(self._scalar, value)

    def _scalar(self, value: Value) -> Value:
        if not isinstance(value, Compound) or isinstance(value, Name):
            return value
        if self.frozen and value in self.frozen:
            if self.placeholders.ordered and not has_j_or_k(value) and not is_real(value):
                # A name in its place would lose its side of j and k.
                if isinstance(value, Sum):
                    raise not_implemented("keeping the complex sum %1 whole beside a j or k part", value)
                return value
            return self.placeholders.hide(value)
        if type(value) is PolynomialSum and isinstance(value.variable, Name):
            return value
        if type(value) is Function:
            if (known := self.calls.get(value)) is None:
                expanded = self._function(value)
                known = self.calls[value] = _UNCHANGED if expanded is value else expanded
            return value if known is _UNCHANGED else known
        value = map_parts(value, self.visit)
        if type(value) is Power and type(value.exponent) not in RATIONALS and not has_j_or_k(value):
            base = value.base
            value = self._exponential(lambda part: self._power(base, part), value.exponent)
        return self._into_lists(multiply_out(value)) if self.has_list else multiply_out(value)

    def _into_lists(self, value: Value) -> Value:
        """a*[u, v] as [a*u, a*v]."""
        if type(value) not in (Sum, Product):
            return value
        terms, changed = [], False
        for monomial, number in terms_of(value).items():
            factors = dict(factors_of(monomial))
            lists = [base for base in factors if type(base) is List]
            if len(lists) == 1 and factors.pop(lists[0]) == 1:
                scalar, changed = arithmetic.make_product(number, factors), True
                terms.append(List([self._times(scalar, item) for item in lists[0].items]))
            else:
                terms.append(monomials.term(number, monomial))
        return add_all(terms) if changed else value

    def _times(self, scalar: Value, item: Value) -> Value:
        return each_scalar(lambda entry: self._into_lists(multiply_out(entry)), multiply(scalar, item))

    def _function(self, call: Function) -> Value:
        if call.head in self.frozen or call.name == "RootOf":
            return call
        if call.head is symbol("") and len(call.arguments) == 1:
            return self.visit(call.arguments[0])
        if call.name and self.session.lookup(own := symbol(f"expand/{call.name}")) is not None:
            return self.session.call(own, *call.arguments)
        arguments = tuple(self.visit(argument) for argument in call.arguments)
        if call.name in LINEAR_FORMS and not has_j_or_k(arguments) and is_scalar(arguments[0]):
            parts = linear_parts(Function(call.head, arguments))
            if parts is not None and parts != {arguments[0]: 1}:
                pieces = [multiply(c, self._piece(call.head, part, arguments[1])) for part, c in parts.items()]
                return multiply_out(add_all(pieces))
        if not has_j_or_k(arguments) and all(map(is_scalar, arguments)):
            if call.head is symbol(call.name) and (rule := self.rules.get((call.name, len(arguments)))):
                return multiply_out(rule(*arguments))
            if call.name in _ANGLE_FUNCTIONS and len(arguments) == 1:
                family, exponents = _ANGLE_FUNCTIONS[call.name]
                if isinstance(arguments[0], Sum) or _whole_multiple(arguments[0])[0] != 1:
                    pair = self._sine_and_cosine(family, arguments[0])
                    return multiply_all([power(part, n) for part, n in zip(pair, exponents, strict=True)])
        return call if arguments == call.arguments else multiply_out(self.session.call(call.head, *arguments))

    def _piece(self, head: Value, body: Value, place: Value) -> Value:
        if (key := Function(head, (body, place))) not in self.pieces:
            found = self.session.call(head, body, place)
            self.pieces[key] = found if LINEAR_HEADS & names_of(found) else self.visit(found)
        return self.pieces[key]

    def _exponential(self, raised: Callable[[Value], Value], exponent: Value) -> Value:
        return multiply_all([power(raised(u), n) for n, u in map(_whole_multiple, _summands(exponent))])

    def _power(self, base: Value, exponent: Value) -> Value:
        positive, rest = _positive_factors(base)
        return multiply_all([power(part, exponent) for part in (*positive, rest)])

    def _logarithm(self, u: Value) -> Value:
        if type(u) is Power and floats.real_sign(u.base) == 1 and floats.real_sign(u.exponent) is not None:
            return multiply(u.exponent, self._logarithm(u.base))
        if type(u) is fmpq and u > 0:
            return subtract(self._logarithm(int(u.p)), self._logarithm(int(u.q)))
        if type(u) is int and u > 1 and u.bit_length() < _LARGEST_FACTORED_BITS:
            return add_all([multiply(int(n), self._call("ln", int(prime))) for prime, n in fmpz(u).factor()])
        positive, rest = _positive_factors(u)
        return add_all([*map(self._logarithm, positive), 0 if positive and rest == 1 else self._call("ln", rest)])

    def _sine_and_cosine(self, family: tuple[str, str, int], angle: Value) -> tuple[Value, Value]:
        sine_name, cosine_name, sign = family
        sine: Value = 0
        cosine: Value = 1
        for n, u in map(_whole_multiple, _summands(angle)):
            check_size("bits in a polynomial", n * n)
            s, c = self._call(sine_name, u), self._call(cosine_name, u)
            s = multiply_all([1 if n > 0 else -1, s, _at(fmpz_poly.chebyshev_u(abs(n) - 1), c)])
            c = _at(fmpz_poly.chebyshev_t(abs(n)), c)
            sine, cosine = (
                multiply_out(add(multiply(sine, c), multiply(cosine, s))),
                multiply_out(add(multiply(cosine, c), multiply_all([sign, sine, s]))),
            )
        return sine, cosine

    def _projective(
        self, angle: Value, sign: int, ratio: Callable[[Value], tuple[Value, Value]]
    ) -> tuple[Value, Value]:
        """A sine and a cosine up to a common factor, from those of each term."""
        top: Value = 0
        bottom: Value = 1
        for n, u in map(_whole_multiple, _summands(angle)):
            check_size("bits in a polynomial", abs(n) ** 3)
            s, c = ratio(u)
            s = s if n > 0 else arithmetic.negate(s)
            for _ in range(abs(n)):
                top, bottom = (
                    multiply_out(add(multiply(top, c), multiply(bottom, s))),
                    multiply_out(add(multiply(bottom, c), multiply_all([sign, top, s]))),
                )
        return top, bottom

    def _tangent(self, name: str, sign: int, angle: Value) -> Value:
        return divide(*self._projective(angle, sign, lambda u: (self._call(name, u), 1)))

    def _cotangent(self, angle: Value) -> Value:
        return divide(*self._projective(angle, -1, lambda u: (1, self._call("cot", u)))[::-1])

    def _shifted(self, name: str, offset: int, u: Value) -> Value:
        rest, shift = _integer_shift(u)
        return multiply(_rising(add(rest, offset), shift), self._call(name, rest))

    def _binomial(self, n: Value, r: Value) -> Value:
        for count in (r, subtract(n, r)):
            if type(count) is int and count >= 0:
                return divide(_rising(add(n, 1 - count), count), _rising(1, count))
        (top, up), (bottom, down) = _integer_shift(n), _integer_shift(r)
        below = multiply(_rising(add(bottom, 1), down), _rising(add(subtract(top, bottom), 1), up - down))
        return multiply(divide(_rising(add(top, 1), up), below), self._call("binomial", top, bottom))


def _at(polynomial: fmpz_poly, point: Value) -> Value:
    return add_all([multiply(int(c), power(point, n)) for n, c in enumerate(polynomial.coeffs()) if c])


def _positive_factors(value: Value) -> tuple[list[Value], Value]:
    """The factors of a product that are positive constants, and the rest."""
    if type(value) is not Product:
        return [], value
    sign = floats.real_sign(value.coefficient) or 1
    parts = [multiply(sign, value.coefficient), *[monomials.factor(*item) for item in factors_of(value).items()]]
    positive = [part for part in parts if floats.real_sign(part) == 1]
    return [part for part in positive if part != 1], multiply_all([sign, *[p for p in parts if p not in positive]])
