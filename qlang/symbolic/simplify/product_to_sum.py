"""How combine turns products of sines and cosines into sums, and products of exponentials into one."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache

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
_WAVES = ("sin", "cos", "sinh", "cosh")


class Lineariser:
    def __init__(self, session: Session, kinds: Collection[str]) -> None:
        self.session = session
        self.names = (*(_WAVES if "trig" in kinds else ()), *(("exp",) if "exp" in kinds else ()))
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
            result = distribute(result, arithmetic.divide(_wave_product(family, above), _wave_product(family, below)))
        return result


def _counted(count: int) -> int:
    check_size("terms", count * count)
    return count


def _wave_product(family: tuple[str, str, int], waves: list[Value]) -> Value:
    if len(waves) < 2:
        return waves[0] if waves else 1
    # Float angles depend on Digits, so they are not remembered.
    find = _harmonics.__wrapped__ if any(map(contains_float, waves)) else _harmonics
    return add_all([multiply(c, call(*wave)) for wave, c in find(family, tuple(waves)).items()])


@lru_cache(maxsize=512)
def _harmonics(family: tuple[str, str, int], waves: tuple[Value, ...]) -> dict[tuple[str, Value], Value]:
    """The weight of each function and angle in the product. Nothing is called, as that might give no wave."""
    sine, cosine, sign = family
    found: dict[tuple[str, Value], Value] = {(cosine, 0): 1}
    for wave in waves:
        b = wave.arguments[0]
        following: dict[tuple[str, Value], Value] = {}
        for (name, a), weight in found.items():
            if name == wave.name:
                kind, signs = cosine, (1, 1) if name == cosine else (sign, -sign)
            else:
                kind, signs = sine, (1, 1 if name == sine else -1)
            for angle, factor in zip((add(a, b), subtract(a, b)), signs, strict=True):
                if looks_negative(angle):
                    angle, factor = arithmetic.negate(angle), -factor if kind == sine else factor
                following[kind, angle] = add(following.get((kind, angle), 0), multiply(factor * HALF, weight))
        found = {key: weight for key, weight in following.items() if weight}
        check_size("terms", len(found))
    return found
