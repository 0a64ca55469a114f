"""Expanding a term at a point, from its leaves up."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import count
from math import inf

from flint import ctx

from qlang.runtime.pending import carried_out
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.support.limits import check_size
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions.derivative_forms import as_operator_form
from qlang.symbolic.functions.differentiation import derivative
from qlang.symbolic.functions.factorials import EULER, check_factorial_size, factorial
from qlang.symbolic.functions.piecewise import branch_at
from qlang.symbolic.functions.table import CIRCULAR, call, sign_of
from qlang.symbolic.series.truncated import Order, TooFewTerms, Truncated, from_exponent, normal_sum, to_exponent
from qlang.terms.arithmetic import add, assumptions, divide, multiply, negate, power, subtract
from qlang.terms.arithmetic.assumptions import is_assumed_integer
from qlang.terms.arithmetic.components import factor_list
from qlang.terms.arithmetic.series import Series
from qlang.terms.arithmetic.substitution import rewritten, substitute
from qlang.terms.binders import BINDERS, bound_names, occurs_free
from qlang.terms.convert.size_estimates import bits_in
from qlang.terms.monomials import is_zero, split_coefficient
from qlang.terms.nonalgebraic import Equation, Range
from qlang.terms.numbers import fraction
from qlang.terms.numeric import balls
from qlang.terms.numeric.math_functions import has_trait
from qlang.terms.values import (
    INFINITY,
    PI,
    RATIONALS,
    UNDEFINED,
    Function,
    Ordered,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    inert,
    names_of,
    visible_field_of,
)

# Stands for ln(t) in coefficients.
LOGARITHM = Symbol("ln(t)")
_BESIDE = fraction(1, 10**30)
_JUMP_BITS = 256


class Expander:
    """Each operation keeps `length` orders past its first term, so cancellation may leave fewer than wanted."""

    def __init__(self, session: Session, variable: Value, point: Value, length: Order) -> None:
        self.session = session
        self.x = variable
        self.point = point
        self.length = length
        sign, monomial = split_coefficient(point)
        self.is_finite = monomial is not INFINITY
        self.known = {variable: Truncated({0: point, 1: 1} if self.is_finite else {-1: sign})}

    def of(self, value: Value) -> Truncated:
        if not occurs_free(value, self.x):
            return Truncated({0: carried_out(self.session, value)})
        if value not in self.known:
            self.known[value] = self._find(value)
        return self.known[value]

    def _refusal(self, value: Value) -> UnsupportedError:
        return not_implemented("the series of %1 at %2", value, Equation(self.x, self.point))

    def _times(self, a: Truncated, b: Truncated) -> Truncated:
        return a.times(b, self.length)

    def _find(self, value: Value) -> Truncated:
        if isinstance(value, Sum):
            parts = [self.of(monomial).shifted(0, c) for monomial, c in value.terms.items()]
            while len(parts) > 1:
                parts = [reduce(Truncated.__add__, parts[n : n + 2]) for n in range(0, len(parts), 2)]
            return parts[0]
        if isinstance(value, Product | Ordered):
            return reduce(self._times, map(self.of, factor_list(value)))
        if isinstance(value, Series) and (value.variable, value.point) == (self.x, self.point):
            return self.of(value.polynomial()) + Truncated({}, inf if value.order is None else to_exponent(value.order))
        if isinstance(value, Power) and type(value.exponent) is int and value.exponent > 0:
            base = self.of(value.base)
            if type(first := next(iter(base.terms.values()), 0)) in RATIONALS:
                check_size("bits in a number", (bits_in(first) - 1) * value.exponent)
            return self._whole_power(base, value.exponent)
        if type(value) is Function and value.pending and (done := carried_out(self.session, value)) != value:
            return self.of(rewritten(done, as_operator_form) if value.name == "diff" else done)
        if not isinstance(value, Power | Function) or (has_j_or_k(value) and type(value) is Power):
            raise self._refusal(value)
        if self.length == inf:
            raise QlangError("only a polynomial has a series of infinite order")
        if isinstance(value, Function):
            return self._call(value)
        if occurs_free(value.exponent, self.x):
            return self._exp(self._times(self.of(value.exponent), self._ln(self.of(value.base))), value)
        return self._power(self.of(value.base), value.exponent, value)

    def _whole_power(self, base: Truncated, exponent: int) -> Truncated:
        if exponent == 1:
            return base
        half = self._whole_power(base, exponent // 2)
        square = self._times(half, half)
        return self._times(square, base) if exponent % 2 else square

    def _power(self, base: Truncated, exponent: Value, whole: Value) -> Truncated:
        start, first = base.leading()
        if start and type(exponent) not in RATIONALS:
            raise self._refusal(whole)
        small = base.shifted(-start, power(first, -1)).after(0)
        if small.valuation == inf:
            unit = Truncated({0: 1})
        elif small.is_rational and type(exponent) in RATIONALS:
            unit = small.by_flint(
                lambda s: (1 + s).inv() if exponent == -1 else ((1 + s).log() * exponent).exp(), self.length
            )
        else:
            unit = small.composed(_running_products(lambda n: divide(subtract(exponent, n - 1), n)), self.length)
        if type(exponent) is not int:
            self._require_off_cut(first, small, whole)
        return unit.shifted(start and start * to_exponent(exponent), self._leading_power(first, start, exponent, whole))

    def _leading_power(self, first: Value, start: Order, exponent: Value, whole: Value) -> Value:
        """The square root of t^2 is t on one side of the point, and -t on the other."""
        if (
            self.is_finite
            and type(exponent) is not int
            and start
            and start % 2 == 0
            and (start * to_exponent(exponent)) % 2 == 1
        ):
            if not (side := sign_of(subtract(self.x, self.point))):
                hint = "it differs on the two sides of the point; choose one with `assuming`"
                raise not_implemented("the series of %1 at %2", whole, Equation(self.x, self.point), hint=hint)
            return multiply(side, power(first, exponent))
        return power(first, exponent)

    def _require_off_cut(self, first: Value, small: Truncated, whole: Value) -> None:
        """On the negative axis, a root or logarithm jumps if its argument leaves the real line."""
        if sign_of(first) == -1 and visible_field_of(tuple(small.terms.values())):
            raise self._refusal(whole)

    def _require_no_jump(self, whole: Value, general: Value, z: Value, limit: Value, small: Truncated) -> None:
        """Any other function jumps too, if its argument crosses a cut at the limit."""
        if not visible_field_of((limit, *small.terms.values())):
            return
        with suppress(balls.NotNumeric), ctx.workprec(_JUMP_BITS):
            centre = balls.enclose(limit)
            terms = [(balls.enclose(c), from_exponent(n)) for n, c in small.terms.items()]
            is_two_sided = self.is_finite and all(type(n) is int for _, n in terms)
            for step in (_BESIDE, -_BESIDE)[: 1 + is_two_sided]:
                place = sum([c * balls.enclose(step) ** balls.enclose(n) for c, n in terms], centre)
                at_limit, beside = (balls.enclose(general, {z: ball}) for ball in (centre, place))
                if abs(place - centre) < 1e-20 and abs(at_limit - beside) > (1 + abs(at_limit)) / 10**6:
                    raise self._refusal(whole)

    def _ln(self, argument: Truncated) -> Truncated:
        start, first = argument.leading()
        small = argument.shifted(-start, power(first, -1)).after(0)
        self._require_off_cut(first, small, inert("ln", first))
        constant = Truncated({0: add(call("ln", first), multiply(from_exponent(start), LOGARITHM))})
        if small.valuation == inf:
            return constant
        if small.is_rational:
            return constant + small.by_flint(lambda s: (1 + s).log(), self.length)
        return constant + small.composed((n and fraction(-((-1) ** n), n) for n in count()), self.length)

    def _split(self, argument: Truncated, whole: Value) -> tuple[Value, Truncated]:
        """The limit of a bounded series, and the rest."""
        if argument.valuation < 0 and argument.leading()[0] < 0:
            raise self._refusal(whole)
        if argument.order <= 0:
            raise TooFewTerms
        return argument.terms.get(0, 0), argument.after(0)

    def _entire(self, name: str, small: Truncated) -> Truncated:
        """exp, sin, cos, sinh or cosh of a series that tends to 0."""
        cycle = {"exp": (1,), "sin": (0, 1, 0, -1), "cos": (1, 0, -1, 0), "sinh": (0, 1), "cosh": (1, 0)}[name]
        if small.valuation == inf:
            return Truncated({0: cycle[0]})
        if small.is_rational and small.terms:
            return small.by_flint(lambda s: getattr(s, name)(), self.length)
        return small.composed((fraction(cycle[n % len(cycle)], factorial(n)) for n in count()), self.length)

    def _exp(self, argument: Truncated, whole: Value) -> Truncated:
        limit, small = self._split(argument, whole)
        if type(degree := derivative(self.session, limit, LOGARITHM)) not in RATIONALS:
            raise self._refusal(whole)
        return self._entire("exp", small).shifted(to_exponent(degree), call("exp", substitute(limit, {LOGARITHM: 0})))

    def _trigonometric(self, value: Function) -> Truncated:
        limit, small = self._split(self.of(value.arguments[0]), value)
        suffix = "h" * value.name.endswith("h")
        if suffix and LOGARITHM in names_of(limit):
            raise self._refusal(value)
        s, c = (call(name + suffix, limit) for name in ("sin", "cos"))
        sine, cosine = (self._entire(name + suffix, small) for name in ("sin", "cos"))
        pair = (
            cosine.shifted(0, s) + sine.shifted(0, c),
            cosine.shifted(0, c) + sine.shifted(0, s if suffix else negate(s)),
        )
        exponents = CIRCULAR[value.name.removesuffix("h")]
        factors = [f if n > 0 else self._power(f, -1, value) for f, n in zip(pair, exponents, strict=True) if n]
        return reduce(self._times, factors)

    def _call(self, value: Function) -> Truncated:
        name, arguments = value.name, value.arguments
        if name == "O":
            return Truncated({}, self.of(arguments[0]).valuation)
        if name == "piecewise":
            return self.of(self._branch(value))
        if name in ("int", "Int", "sum", "Sum") and len(arguments) == 2 and not occurs_free(arguments[1], self.x):
            body = self.of(arguments[0])
            terms = {n: self.session.call(value.head, c, arguments[1]) for n, c in body.terms.items()}
            if names_of(tuple(terms.values())) & {INFINITY, UNDEFINED} - names_of(arguments[1]):
                raise self._refusal(value)
            return Truncated(terms, body.order)
        if has_j_or_k(arguments) or name in ("Re", "Im", "conjugate", "argument", "max", "min"):
            raise self._refusal(value)
        if len(arguments) == 1 and (result := self._unary(value)) is not None:
            return result
        varying = [n for n, argument in enumerate(arguments) if occurs_free(argument, self.x)]
        if (
            len(varying) == 1
            and not isinstance(arguments[varying[0]], Equation | Range)
            and name not in BINDERS
            and not bound_names(value)
        ):
            limit, small = self._split(self.of(arguments[varying[0]]), value)
            z = Symbol("z")
            general = Function(value.head, tuple(z if n in varying else item for n, item in enumerate(arguments)))
            if LOGARITHM in names_of(limit):
                raise self._refusal(value)
            if limit == 0 and name == "polylog" and varying == [1]:
                return small.composed((n and power(n, negate(arguments[0])) for n in count()), self.length)
            if limit == 0 and name == "LambertW" and len(arguments) == 1:
                return small.composed((n and fraction((-n) ** (n - 1), factorial(n)) for n in count()), self.length)
            self._require_no_jump(value, general, z, limit, small)
            return small.composed(self._taylor_coefficients(general, z, limit, value), self.length)
        if not self.is_finite:
            raise self._refusal(value)
        return Truncated({1: 1}).composed(self._taylor_coefficients(value, self.x, self.point, value), self.length)

    def _branch(self, value: Function) -> Value:
        points = [add(self.point, step) for step in (-_BESIDE, 0, _BESIDE)] if self.is_finite else [self.point]
        branches = {branch_at(self.session, value, {self.x: point}) for point in points}
        if len(branches) > 1 or None in branches:
            raise self._refusal(value)
        return branches.pop()

    def _unary(self, value: Function) -> Truncated | None:
        name, (u,) = value.name, value.arguments
        if name == "exp":
            return self._exp(self.of(u), value)
        if name == "ln":
            return self._ln(self.of(u))
        if name.removesuffix("h") in CIRCULAR:
            return self._trigonometric(value)
        if name in ("abs", "signum", "Heaviside"):
            start, first = (inner := self.of(u)).leading()
            sign = sign_of(substitute(first, {LOGARITHM: -(10**30)}))
            if not sign or (self.is_finite and start % 2) or visible_field_of(tuple(inner.terms.values())):
                raise self._refusal(value)
            return (
                inner.shifted(0, sign) if name == "abs" else Truncated({0: sign if name == "signum" else max(sign, 0)})
            )
        if name == "factorial":
            return self.of(inert("GAMMA", add(u, 1)))
        if name in ("GAMMA", "Psi") and type(limit := self._split(self.of(u), value)[0]) is int and limit <= 0:
            check_factorial_size(-limit)
            following = inert(name, add(u, 1))
            return self.of(divide(following, u) if name == "GAMMA" else subtract(following, power(u, -1)))
        if (
            name in ("GAMMA", "Psi")
            and is_assumed_integer(limit)
            and (assumptions.possible_signs(limit) or {1}) <= {-1, 0}
        ):
            angle, mirror = multiply(PI, u), inert(name, subtract(1, u))
            if name == "GAMMA":
                return self.of(divide(PI, multiply(inert("sin", angle), mirror)))
            return self.of(subtract(mirror, multiply(PI, inert("cot", angle))))
        if has_trait(value, "series_from_derivative"):
            return self._by_integration(value)
        return None

    def _by_integration(self, value: Function) -> Truncated:
        inner = self.of(u := value.arguments[0])
        if inner.valuation < 0 and (lead := inner.leading())[0] < 0:
            if not (sign := sign_of(lead[1])) or (self.is_finite and lead[0] % 2):
                raise self._refusal(value)
            limit = multiply(sign, INFINITY)
        else:
            limit = self._split(inner, value)[0]
        slope = derivative(self.session, value, self.x)
        if limit == 0 and has_trait(value, "logarithmic_at_zero"):
            start, slope = (
                self._ln(inner) + Truncated({0: EULER}),
                subtract(slope, divide(derivative(self.session, u, self.x), u)),
            )
        else:
            try:
                start = Truncated({0: call(value.name, limit)})
            except QlangError:
                raise self._refusal(value) from None
            if inner.valuation >= 0:
                self._require_no_jump(value, Function(value.head, (z := Symbol("z"),)), z, limit, inner.after(0))
        rate = (
            self.of(slope) if self.is_finite else self.of(slope).shifted(-2, negate(split_coefficient(self.point)[0]))
        )
        if rate.order <= -1:
            raise TooFewTerms
        if rate.valuation <= -1 or names_of((limit if self.is_finite else 0, *rate.terms.values())) & {LOGARITHM}:
            raise self._refusal(value)
        return start + Truncated(
            {n + 1: divide(c, from_exponent(n + 1)) for n, c in rate.terms.items()}, rate.order + 1
        )

    def _taylor_coefficients(self, value: Value, variable: Value, point: Value, whole: Value) -> Iterator[Value]:
        def with_operators(part: Value) -> Value:
            return as_operator_form(part) if occurs_free(part, variable) else part

        for n in count():
            try:
                coefficient = evaluate_at(self.session, rewritten(value, with_operators), {variable: point})
            except QlangError:
                raise self._refusal(whole) from None
            if UNDEFINED in names_of(coefficient) or (is_zero(point) and getattr(whole, "name", "") == "Dirac"):
                raise self._refusal(whole)
            yield normal_sum([divide(coefficient, factorial(n))])
            value = normal_sum([derivative(self.session, value, variable)])


def _running_products(ratio: Callable[[int], Value]) -> Iterator[Value]:
    product: Value = 1
    for n in count(1):
        yield product
        product = multiply(product, ratio(n))
