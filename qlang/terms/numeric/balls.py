"""Certified enclosures of constant terms, at FLINT's working precision."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from itertools import chain
from math import inf

from flint import acb, acb_poly, arb, ctx, fmpq

from qlang.support.catalogue import Catalogue
from qlang.support.limits import check_size
from qlang.terms.binders import PLACEHOLDER, occurs_free
from qlang.terms.convert import root_of
from qlang.terms.monomials import factors_of, make_sum, terms_of
from qlang.terms.nonalgebraic import Relation
from qlang.terms.numbers import add_numbers, exact_value, multiply_numbers
from qlang.terms.numeric.math_functions import form_of, has_trait
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    PI,
    Compound,
    Float,
    Function,
    I,
    Indexed,
    J,
    K,
    Ordered,
    Power,
    Product,
    Sum,
    Symbol,
    Value,
    has_j_or_k,
    is_call,
    symbol,
)

# a + b*j, for complex a and b.
QuaternionBall = tuple[acb, acb]
Point = Mapping[Value, acb]

_LARGEST_INDEX = 2**4096
_ORDERING_BITS = 128
_CANCELLED_BITS = 400
_CONSTANTS = {PI: arb.pi, symbol("gamma"): arb.const_euler, symbol("Catalan"): arb.const_catalan}
# Exact tests that a term is 0. Arithmetic supplies them, since it is built on this module.
ZERO_PROOFS: Catalogue[Callable[[Value], bool]] = Catalogue("proofs of zero")


class NotNumeric(Exception):
    """The term holds a name, or a function that has no numerical rule."""


def of_reals(rule: Callable[..., arb]) -> Callable[..., acb]:
    """The enclosure of a function that has values only for real arguments."""

    def enclosure(*arguments: acb) -> acb:
        if not all(z.imag.contains(0) for z in arguments):
            raise NotNumeric
        return acb(rule(*[z.real for z in arguments]))

    return enclosure


def exact_integer(z: acb, low: float = -inf, high: float = inf) -> int:
    """An argument that must be an integer within these bounds, such as the number of a branch."""
    # FLINT aborts where it cannot write out an exact ball such as 2^(2^40).
    if not z.is_exact() or not abs(z) < _LARGEST_INDEX or (n := z.unique_fmpz()) is None or not low <= int(n) <= high:
        raise NotNumeric
    return int(n)


def enclose(value: Value, point: Point | None = None) -> acb:
    """A complex constant, or the value of a term at a point."""
    if type(value) is int or type(value) is fmpq:
        return acb(arb(value))
    if type(value) is Float and value.value.is_finite():
        return acb(arb(f"{value.value:e}"))
    if value is I:
        return acb(0, 1)
    if point and value in point:
        return point[value]
    if type(value) is Symbol and value in _CONSTANTS:
        return acb(_CONSTANTS[value]())
    if isinstance(value, Sum):
        return sum([enclose(monomial, point) * enclose(c) for monomial, c in value.terms.items()], acb())
    if type(value) is Product:
        powers = [_power(enclose(base, point), exponent) for base, exponent in value.factors.items()]
        return reduce(acb.__mul__, powers, enclose(value.coefficient))
    if type(value) is Power:
        return _power(enclose(value.base, point), value.exponent, point)
    if type(value) is Function and not isinstance(value.head, Indexed):
        return _call(value, point)
    raise NotNumeric


def _power(base: acb, exponent: Value, point: Point | None = None) -> acb:
    if type(exponent) is int:
        return base**exponent
    if type(exponent) is fmpq and exponent.q == 2:
        return base.sqrt() ** int(exponent.p)
    return base ** enclose(exponent, point)


def _call(call: Function, point: Point | None) -> acb:
    name, arguments = call.name, call.arguments
    if name in ("Re", "abs") and has_j_or_k(arguments):
        parts = ball_parts(enclose_quaternion(arguments[0]))
        return acb(parts[0] if name == "Re" else _length(parts))
    if rule := form_of(name, len(arguments)).enclosure:
        return rule(*[_argument(argument, point) for argument in arguments])
    if name == "RootOf":
        return _root(call)[0]
    if name == "hypergeom" and len(arguments) == 3:
        above, below = (getattr(side, "items", [side]) for side in arguments[:2])
        return _hypergeometric(above, below, enclose(arguments[2], point), point)
    if name == "piecewise" and point:
        return _piecewise(arguments, point)
    raise NotNumeric


def _hypergeometric(above: Sequence[Value], below: Sequence[Value], z: acb, point: Point | None) -> acb:
    upper, lower = ([enclose(parameter, point) for parameter in side] for side in (above, below))
    if (len(above), len(below)) != (2, 1):
        return z.hypgeom([*upper], [*lower])
    # FLINT must take limits where these differences are integers, which balls around 1/3 and 4/3 cannot show.
    a, b, c = (exact_value(parameter) if type(parameter) is Float else parameter for parameter in (*above, *below))
    ab, ac, bc, abc = (_differ_by_integer(*pair) for pair in (([a], b), ([a], c), ([b], c), ([a, b], c)))
    return z.hypgeom_2f1(upper[0], upper[1], lower[0], ab=ab, ac=ac, bc=bc, abc=abc)


def _differ_by_integer(summands: Sequence[Value], other: Value) -> bool:
    difference = {monomial: multiply_numbers(-1, number) for monomial, number in terms_of(other).items()}
    for monomial, number in chain.from_iterable(terms_of(summand).items() for summand in summands):
        difference[monomial] = add_numbers(difference.get(monomial, 0), number)
    return type(make_sum(difference)) is int


def _argument(value: Value, point: Point | None) -> acb:
    """No precision tells on which side of a cut or a jump a hidden zero lies, so it is looked for exactly."""
    ball = enclose(value, point)
    if not point and ctx.prec > _CANCELLED_BITS and ball.contains(0) and ball.is_finite() and not ball.is_zero():
        if ball.rad() < fmpq(1, 2 ** (_CANCELLED_BITS // 2)) and any(proves(value) for proves in ZERO_PROOFS.values()):
            return acb()
    return ball


def _holds(condition: Value, point: Point) -> bool:
    """Judged by midpoints, which suits sampling: a border is one point among many."""
    if not isinstance(condition, Compound):
        raise NotNumeric
    operator = getattr(condition, "operator", None) or getattr(condition, "name", "").lower()
    if operator in ("and", "or", "not"):
        verdicts = [_holds(part, point) for part in getattr(condition, "arguments", None) or condition.children()]
        return all(verdicts) if operator == "and" else any(verdicts) == (operator == "or")
    if not isinstance(condition, Relation):
        raise NotNumeric
    gap = (enclose(condition.left, point) - enclose(condition.right, point)).mid()
    return "=" in operator if gap.is_zero() else operator == "<>" or (operator != "=" and gap.real < 0)


def _piecewise(arguments: Sequence[Value], point: Point) -> acb:
    for condition, branch in zip(arguments[::2], arguments[1::2], strict=False):
        if _holds(condition, point):
            return enclose(branch, point)
    return enclose(arguments[-1], point) if len(arguments) % 2 else acb()


def _root(call: Function) -> QuaternionBall:
    if (root := root_of.indexed_root(call)) is None:
        raise NotNumeric
    if isinstance(root, root_of.ConstantRoot):
        return _constant_root(root), acb(0)
    a, b, c, d = root.enclosure(ctx.prec)
    return acb(a, b), acb(c, d)


def _constant_root(root: root_of.ConstantRoot) -> acb:
    from qlang.algebra.roots.root_isolation import isolated_roots

    bits = max(ctx.prec, _ORDERING_BITS)
    with ctx.workprec(4 * bits):
        polynomial = _enclose_polynomial(root.polynomial)
        if not 1 <= root.index <= len(roots := isolated_roots(polynomial, bits) or []):
            raise NotNumeric
        found = sorted(roots, key=lambda z: root_of.position_of(z, _ORDERING_BITS))[root.index - 1]
        # A root of a real polynomial is real if no other can be its conjugate.
        is_real = all(c.imag.is_zero() for c in polynomial.coeffs()) and found.imag.contains(0)
        is_real = is_real and sum(other.overlaps(found.conjugate()) for other in roots) == 1
        return acb(found.real) if is_real else found


def _enclose_polynomial(value: Value) -> acb_poly:
    """A polynomial in _Z with constant coefficients, which need not be multiplied out."""
    if value is PLACEHOLDER:
        return acb_poly([0, 1])
    total = acb_poly([])
    for monomial, number in terms_of(value).items():
        product = acb_poly([enclose(number)])
        for base, exponent in factors_of(monomial).items():
            if not occurs_free(base, PLACEHOLDER):
                product *= enclose(base if exponent == 1 else Power(base, exponent))
            elif type(exponent) is int and exponent > 0 and (base is PLACEHOLDER or isinstance(base, Sum)):
                polynomial = _enclose_polynomial(base)
                check_size("degree", exponent * polynomial.degree())
                product *= polynomial**exponent
            else:
                raise NotNumeric
        total += product
    return total


def least_bits(x: arb) -> int:
    """The bits that the integer part certainly has."""
    if not x.is_finite():
        return 0
    mantissa, exponent = x.abs_lower().man_exp()
    return max(int(exponent + mantissa.bit_length()), 0)


def reduction_bits(value: Value) -> int:
    """The working precision that is used up in reducing the arguments of exponential and periodic functions."""
    bits = 0
    for part in subterms(value):
        if has_trait(part, "periodic") and len(part.arguments) == 1:
            with suppress(NotNumeric):
                bits = max(bits, *map(least_bits, ball_parts(enclose_quaternion(part.arguments[0]))))
    return bits


def ball_parts(ball: QuaternionBall) -> list[arb]:
    """The components along 1, i, j and k."""
    return [ball[0].real, ball[0].imag, ball[1].real, ball[1].imag]


def _length(parts: Sequence[arb]) -> arb:
    return sum([part * part for part in parts], arb()).nonnegative_part().sqrt()


def _times(p: QuaternionBall, q: QuaternionBall) -> QuaternionBall:
    return p[0] * q[0] - p[1] * q[1].conjugate(), p[0] * q[1] + p[1] * q[0].conjugate()


def _on_slice(function: Callable[[acb], acb], ball: QuaternionBall) -> QuaternionBall:
    """A function with real Taylor coefficients acts on the plane through 1 and q as on the complex plane."""
    real, *vector = ball_parts(ball)
    length = _length(vector)
    image = function(acb(real, length))
    if length.is_zero():
        return image, acb()
    b, c, d = (part * image.imag / length for part in vector)
    return acb(image.real, b), acb(c, d)


def enclose_quaternion(value: Value) -> QuaternionBall:
    """Like `enclose`, for a constant that may have a j or k part."""
    if not has_j_or_k(value):
        return enclose(value), acb()
    if value is J or value is K:
        return acb(), acb(1) if value is J else acb(0, 1)
    if isinstance(value, Sum):
        terms = [_times(enclose_quaternion(c), enclose_quaternion(m)) for m, c in value.terms.items()]
        return sum([a for a, _ in terms], acb()), sum([b for _, b in terms], acb())
    if type(value) is Product:
        factors = [Power(base, count) if count != 1 else base for base, count in factors_of(value).items()]
        return reduce(_times, map(enclose_quaternion, [value.coefficient, *factors]))
    if type(value) is Ordered:
        return reduce(_times, map(enclose_quaternion, value.factors))
    if type(value) is Power and not has_j_or_k(value.exponent) and enclose(value.exponent).imag.is_zero():
        return _on_slice(lambda z: _power(z, value.exponent), enclose_quaternion(value.base))
    if type(value) is Power:
        logarithm = enclose_quaternion(Function(symbol("ln"), (value.base,)))
        return _on_slice(acb.exp, _times(logarithm, enclose_quaternion(value.exponent)))
    if is_call(value, "RootOf"):
        return _root(value)
    if type(value) is Function and len(value.arguments) == 1 and (rule := form_of(value.name, 1).enclosure):
        return _on_slice(rule, enclose_quaternion(value.arguments[0]))
    raise NotNumeric
