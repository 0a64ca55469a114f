"""How combine turns products of sines and cosines into sums, and products of exponentials into one."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache
from itertools import product
from typing import TypeVar

from qlang.runtime.session import Session
from qlang.support.limits import check_size
from qlang.symbolic.functions.table import call
from qlang.terms import arithmetic
from qlang.terms.arithmetic import HALF, add, add_all, multiply, scale, subtract
from qlang.terms.arithmetic.expansion import distribute, multiply_out
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numeric.floats import looks_negative
from qlang.terms.traversal import contains_float
from qlang.terms.values import Compound, Function, Name, Power, Product, Rational, Sum, Value, is_call, symbol

# A sine, its cosine, and the sign in cos(a + b) = cos(a)*cos(b) + sign*sin(a)*sin(b).
_FAMILIES = (("sin", "cos", -1), ("sinh", "cosh", 1))
_SINES_AND_COSINES = ("sin", "cos", "sinh", "cosh")
Angle = TypeVar("Angle")


class Lineariser:
    """Writes products of sines and cosines as sums, and of exponentials as one. `kinds` has "trig", "exp" or both."""

    def __init__(self, session: Session, kinds: Collection[str]) -> None:
        self.session = session
        self.names = (*(_SINES_AND_COSINES if "trig" in kinds else ()), *(("exp",) if "exp" in kinds else ()))
        self.heads = frozenset(map(symbol, self.names))
        self.known: dict[Value, Value] = {}
        self.products: dict[frozenset[tuple[Value, Rational]], Value] = {}

    def of(self, value: Value) -> Value:
        if not isinstance(value, Compound) or isinstance(value, Name) or self.heads.isdisjoint(value.names):
            return value
        if (result := self.known.get(value)) is None:
            result = self.known[value] = self._find(value)
        return result

    def _find(self, value: Compound) -> Value:
        if type(value) is Function:
            arguments = tuple(map(self.of, value.arguments))
            if value.name in self.names:
                arguments = tuple(map(multiply_out, arguments))
            is_same = arguments == value.arguments or value.name == "RootOf"
            return value if is_same else self.session.call(value.head, *arguments)
        if isinstance(value, Sum):
            return map_parts(value, self.of)
        value = map_parts(value, self.of)
        if type(value) not in (Product, Power):
            return value
        return add_all([scale(c, self._monomial(m)) for m, c in terms_of(multiply_out(value)).items()])

    def _monomial(self, monomial: Value) -> Value:
        factors = factors_of(monomial)
        joining = {base: n for base, n in factors.items() if type(n) is int and is_call(base, *self.names)}
        if not joining or list(joining.values()) == [1]:
            return monomial
        if (key := frozenset(joining.items())) not in self.products:
            self.products[key] = self._joined(joining)
        rest = arithmetic.make_product(1, {base: n for base, n in factors.items() if base not in joining})
        return distribute(rest, self.products[key])

    def _joined(self, factors: dict[Value, int]) -> Value:
        exponent = add_all([scale(n, base.arguments[0]) for base, n in factors.items() if base.name == "exp"])
        result = call("exp", exponent)
        for family in _FAMILIES:
            above, below = (
                [base for base, n in factors.items() if base.name in family[:2] for _ in range(_counted(sign * n))]
                for sign in (1, -1)
            )
            result = distribute(result, arithmetic.divide(_as_sum(family, above), _as_sum(family, below)))
        return result


def _counted(count: int) -> int:
    check_size("terms", count * count)
    return count


def _as_sum(family: tuple[str, str, int], calls: list[Value]) -> Value:
    if len(calls) < 2:
        return calls[0] if calls else 1
    # Float angles depend on Digits, so they are not remembered.
    find = _harmonics.__wrapped__ if any(map(contains_float, calls)) else _harmonics
    weights = find(family, tuple(calls)).items()
    return add_all([multiply(c, call(family[0] if is_sine else family[1], angle)) for (is_sine, angle), c in weights])


@lru_cache(maxsize=512)
def _harmonics(family: tuple[str, str, int], calls: tuple[Value, ...]) -> dict[tuple[bool, Value], Value]:
    def join(a: Value, b: Value, side: int) -> tuple[Value, bool]:
        angle = add(a, b) if side > 0 else subtract(a, b)
        return (arithmetic.negate(angle), True) if looks_negative(angle) else (angle, False)

    return product_as_sum([(item.name == family[0], item.arguments[0]) for item in calls], family[2], 0, join)


def product_as_sum(
    factors: Iterable[tuple[bool, Angle]],
    square: int,
    zero: Angle,
    join: Callable[[Angle, Angle, int], tuple[Angle, bool]],
) -> dict[tuple[bool, Angle], Value]:
    """The weight of each sine or cosine in a product of them. Each is given as whether it is a sine, and its angle.

    `square` is -1 for circular functions and 1 for hyperbolic ones. `join(a, b, side)` returns whichever of a + side*b
    and its negative is the standard form, and whether that is the negative.
    """
    total: dict[tuple[bool, Angle], Value] = {(False, zero): 1}
    for is_sine, b in factors:
        following: dict[tuple[bool, Angle], Value] = {}
        for ((was_sine, a), weight), side in product(total.items(), (1, -1)):
            angle, is_negated = join(a, b, side)
            gives_sine = is_sine != was_sine
            sign = (side if is_sine else 1) * (square if is_sine and was_sine else 1)
            share = multiply(weight, (-sign if gives_sine and is_negated else sign) * HALF)
            following[gives_sine, angle] = add(following.get((gives_sine, angle), 0), share)
        total = {key: weight for key, weight in following.items() if weight != 0}
        check_size("terms", len(total))
    return total
