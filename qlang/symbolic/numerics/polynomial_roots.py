"""All complex zeros of a polynomial with constant coefficients, in certified balls."""

from __future__ import annotations

from flint import acb, acb_poly, arb, ctx, fmpq_poly

from qlang.algebra.growth import expect_zeros
from qlang.algebra.roots.root_isolation import counted_roots, isolated_roots
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, UnsupportedError
from qlang.support.limits import check_size
from qlang.symbolic.floats import FLOAT_RULES
from qlang.symbolic.inspection import coefficients_in
from qlang.symbolic.mapping import exact
from qlang.symbolic.numerics.sampling import wanted_bits
from qlang.terms import arithmetic
from qlang.terms.arithmetic import expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.binders import PLACEHOLDER, free_names
from qlang.terms.convert.root_of import INDEX, position_of
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.nonalgebraic import Equation
from qlang.terms.numeric import balls, cancellation, floats
from qlang.terms.values import RATIONALS, Function, Value, has_j_or_k


def coefficients_of(value: Value, x: Value) -> list[Value] | None:
    """From the constant term up to the last that is not zero; None unless they are all constants."""
    found = coefficients_in(exact(value), x)
    if found is None or not all(map(floats.is_constant, found.values())):
        return None
    check_size("terms", top := max(found, default=0))
    return _trimmed([found.get(n, 0) for n in range(top + 1)])


def _trimmed(p: list[Value]) -> list[Value]:
    while p and is_zero_value(p[-1]):
        p.pop()
    return p


def _divide(p: list[Value], q: list[Value]) -> tuple[list[Value], list[Value]]:
    rest, quotient = list(p), []
    while len(rest) >= len(q):
        quotient.append(factor := expansion.normal(arithmetic.divide(rest.pop(), q[-1])))
        for n, c in enumerate(q[:-1], start=len(rest) + 1 - len(q)):
            rest[n] = expansion.normal(arithmetic.subtract(rest[n], arithmetic.multiply(factor, c)))
    return quotient[::-1], _trimmed(rest)


def _simple_roots(p: list[Value], bits: int, attempts: int) -> list[acb] | None:
    is_real = all(type(c) in RATIONALS or floats.is_real_constant(c) for c in p)
    for precision in [bits * 3 * 3**n for n in range(attempts)]:
        with ctx.workprec(precision):
            if (roots := isolated_roots(acb_poly([balls.enclose(c) for c in p]), bits)) is not None:
                return [acb(z.real) if is_real and z.imag.contains(0) else z for z in roots]
    return None


def _root_bits() -> int:
    return 2 * wanted_bits() + 40


def all_roots(p: list[Value]) -> list[acb]:
    """With multiplicity. Each real and imaginary part is right to Digits, or exactly 0."""
    bits = _root_bits()
    roots = _roots(p, bits)
    if not all(_is_settled(part) for z in roots for part in (z.real, z.imag)):
        roots = _roots(p, 4 * bits + cancellation.depth_of(tuple(p)))
    return [acb(*[part if _is_settled(part) else arb() for part in (z.real, z.imag)]) for z in roots]


def _is_settled(part: arb) -> bool:
    return part.rel_accuracy_bits() >= wanted_bits() + 12


def _roots(p: list[Value], bits: int) -> list[acb]:
    if len(p) < 2:
        return []
    expect_zeros(len(p) - 1)
    if RATIONALS.issuperset(map(type, p)):
        with ctx.workprec(bits):
            return [root for root, count in counted_roots(fmpq_poly(p).numer()) for _ in range(count)]
    if is_zero_value(p[0]):
        return [acb(), *_roots(p[1:], bits)]
    if (roots := _simple_roots(p, bits, 2)) is not None:
        return roots
    divisor, rest = p, [arithmetic.scale(n, c) for n, c in enumerate(p) if n]
    while rest:
        divisor, rest = rest, _divide(divisor, rest)[1]
    if (roots := _simple_roots(_divide(p, divisor)[0], bits, 4)) is None:
        raise UnsupportedError("cannot tell the zeros of the polynomial apart")
    return roots + _roots(divisor, bits)


def root_value(root: acb) -> Value:
    """The midpoint as a float. A part whose ball holds 0 is 0."""
    return floats.refine(lambda: [arb() if part.contains(0) else part.mid() for part in (root.real, root.imag)], 0)


def _root_of(session: Session, call: Function) -> Value | None:
    """For coefficients that are not rational. The index runs counter-clockwise from the positive axis."""
    if free_names(call) or has_j_or_k(call):
        return None
    if (p := coefficients_of(call.arguments[0], PLACEHOLDER)) is None:
        near = [Equation(PLACEHOLDER, item) for item in call.arguments[1:] if type(item) is not Equation]
        return session.call_named("fsolve", call.arguments[0], *near) if len(near) == len(call.arguments) - 1 else None
    roots = all_roots(p)
    match call.arguments[1:]:
        case ():
            index = 1
        case (Equation(left=name, right=int(index)),) if name is INDEX:
            pass
        case (near,) if type(near) is not Equation and is_quaternion_number(near):
            with ctx.workprec(_root_bits()):
                return root_value(min(roots, key=lambda z: abs(z - balls.enclose(near)).mid()))
        case _:
            return None
    if not 0 < index <= len(roots):
        raise QlangError("the polynomial has no root of index %1", index)
    with ctx.workprec(bits := _root_bits()):
        roots.sort(key=lambda z: position_of(z, bits))
    return root_value(roots[index - 1])


FLOAT_RULES["RootOf"] = _root_of
