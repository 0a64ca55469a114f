"""Expansions at infinity that have an exponential factor, or that come from a divergent series such as Stirling's."""

from __future__ import annotations

from flint import fmpq

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.functions.table import asymptotic_series, call, sign_of
from qlang.symbolic.inspection import depends_on
from qlang.symbolic.series.expansions import series_at
from qlang.terms.arithmetic import (
    HALF,
    add,
    add_all,
    make_product,
    multiply,
    multiply_all,
    negate,
    power,
    square_root,
    subtract,
)
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import map_parts
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.numbers import rational
from qlang.terms.numeric.math_functions import record_of
from qlang.terms.values import INFINITY, PI, Compound, Function, Name, Power, Value, inert, is_call

# Terms beyond the order that is asked for, to allow for a factor x^n or a slowly growing argument.
_SPARE = 4


def _stirling(u: Value, count: int) -> Value:
    """ln(GAMMA(u)/sqrt(2*Pi))."""
    tail = asymptotic_series(u, count, 1, lambda n: rational(fmpq.bernoulli(2 * n + 2) / ((2 * n + 2) * (2 * n + 1))))
    return add_all([multiply(subtract(u, HALF), call("ln", u)), negate(u), tail])


class _Asymptotics:
    def __init__(self, session: Session, x: Value, order: int) -> None:
        self.session = session
        self.x = x
        self.order = order
        self.count = order // 2 + _SPARE

    def expanded(self, e: Value, order: int) -> Value:
        return series_at(self.session, e, self.x, INFINITY, order)

    def grows(self, u: Value) -> bool:
        first = self.expanded(inert("leadterm", u), self.order)
        return type(first) is Series and any(n < 0 and sign_of(c) == 1 for n, c in first.terms.items())

    def gamma_argument(self, e: Value) -> Value | None:
        u = add(e.arguments[0], int(e.name != "GAMMA")) if is_call(e, "GAMMA", "factorial") else None
        return u if u is not None and len(e.arguments) == 1 and self.grows(u) else None

    def rewritten(self, e: Value) -> Value:
        if not isinstance(e, Compound) or isinstance(e, Name) or not depends_on(e, self.x):
            return e
        if not isinstance(e, Function):
            return map_parts(e, self.rewritten)
        if is_call(e, "ln") and (u := self.gamma_argument(e.arguments[0])) is not None:
            return add(_stirling(u, self.count), multiply(HALF, call("ln", multiply(2, PI))))
        if (u := self.gamma_argument(e)) is not None:
            return multiply(square_root(multiply(2, PI)), inert("exp", _stirling(u, self.count)))
        if is_call(e, "binomial"):
            n, k = e.arguments
            top, left, right = (self.session.call_named("factorial", part) for part in (n, k, subtract(n, k)))
            return self.rewritten(multiply(top, power(multiply(left, right), -1)))
        if (expansion := record_of(e.name).asymptotic) and len(e.arguments) == 1 and self.grows(e.arguments[0]):
            return expansion(e.arguments[0], self.count)
        return map_parts(e, self.rewritten)

    def scale_and_rest(self, monomial: Value) -> tuple[Value, Value]:
        """A factor that has no series, and the other factor."""
        logarithms, others = [], {}
        for base, count in factors_of(monomial).items():
            if is_call(base, "exp") and depends_on(base, self.x):
                logarithms.append(multiply(count, base.arguments[0]))
            elif type(base) is Power and depends_on(base.exponent, self.x):
                logarithms.append(multiply_all([count, base.exponent, call("ln", base.base)]))
            else:
                others[base] = count
        exponent = self.expanded(add_all(logarithms), self.order + _SPARE)
        if type(exponent) is not Series:
            return 1, make_product(1, others)
        large = multiply_out(add_all([multiply(c, exponent.power(n)) for n, c in exponent.terms.items() if n < 0]))
        small = [multiply(c, exponent.power(n)) for n, c in exponent.terms.items() if n >= 0]
        small += [] if exponent.order is None else [inert("O", exponent.power(exponent.order))]
        scale = multiply_all([self.exponential(multiply(c, m)) for m, c in terms_of(large).items()])
        return scale, multiply(make_product(1, others), inert("exp", add_all(small)) if small else 1)

    def exponential(self, term: Value) -> Value:
        """exp(x*ln(a)) is shown as a^x."""
        for monomial, coefficient in terms_of(term).items():
            for base, count in factors_of(monomial).items():
                if is_call(base, "ln") and count == 1:
                    return power(base.arguments[0], multiply_all([coefficient, monomial, power(base, -1)]))
        return call("exp", term)

    def as_sum(self, e: Value) -> Value:
        result = self.expanded(e, self.order)
        if type(result) is not Series:
            return result
        return add(result.polynomial(), 0 if result.order is None else inert("O", result.power(result.order)))

    def of(self, e: Value) -> Value:
        e = self.rewritten(e)
        try:
            return self.as_sum(e)
        except UnsupportedError:
            groups: dict[Value, list[Value]] = {}
            for monomial, coefficient in terms_of(e).items():
                scale, rest = self.scale_and_rest(monomial)
                groups.setdefault(scale, []).append(multiply(coefficient, rest))
            return add_all([multiply(scale, self.as_sum(add_all(terms))) for scale, terms in groups.items()])


def asymptotic_expansion(session: Session, e: Value, x: Value, order: int) -> Value:
    """e for large positive x, as a sum of series in 1/x, each perhaps with an exponential factor."""
    return _Asymptotics(session, x, order).of(e)
