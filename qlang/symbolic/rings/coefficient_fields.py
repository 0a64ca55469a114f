"""Polynomials in one variable whose coefficients hold parameters, radicals or RootOfs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in
from qlang.algebra.rings.field_polynomials import FieldPolynomial, FieldPolynomials, FieldQuaternion, FieldQuaternions
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.commutative import Ring, sum_in_order
from qlang.symbolic.rings.elements import NO_VARIABLE, Elements, Request, subject_of, units_modulo
from qlang.symbolic.rings.modular import ModularRing
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, multivariate
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import (
    CONSTANTS,
    RATIONALS,
    Name,
    Power,
    Unit,
    Value,
    has_j_or_k,
    is_call,
    symbol,
)

_PI = symbol("Pi")


def read_over_extension(request: Request) -> Elements:
    """The values in K[x] for the field K that their coefficients generate, or in the quaternions over it."""
    if len(request.variables) > 1:
        raise QlangError("the input has the variables %1; name one, and the others are parameters", request.variables)
    values, x = request.values, next(iter(request.variables), NO_VARIABLE)
    for position, value in enumerate(values):
        _check_kernels(value, x, subject_of(request.place(position)))
    if has_units := request.over_quaternions or has_j_or_k(tuple(values)):
        if request.prime is not None:
            raise units_modulo(request.prime)
        _require_real_constants(values)
        values = [part for value in values for part in components.components(components.with_real_names(value))]
    field = _field(values, x) if request.prime is None else _modular_field(request.modulus(), values, x)
    entries = []
    for n, part in enumerate(values):
        try:
            entries.append(field.ring.element(*field.fraction(part)))
        except NoAnswerError:
            position = n // 4 if has_units else n
            message = f"{subject_of(request.place(position))} is not a polynomial"
            raise QlangError(message, request.values[position]) from None
    if not has_units:
        return Elements(field.ring, entries, field.write, x)
    quaternions = [FieldQuaternion(tuple(entries[n : n + 4])) for n in range(0, len(entries), 4)]
    return Elements(
        FieldQuaternions(field.ring),
        quaternions,
        lambda q: components.quaternion([field.write(part) for part in q.parts]),
        x,
    )


class _Field(NamedTuple):
    """K[x], and the ways between terms and its elements."""

    ring: FieldPolynomials
    fraction: Callable[[Value], tuple[Polynomial, Polynomial]]
    write: Callable[[FieldPolynomial], Value]


def _field(values: Sequence[Value], x: Value) -> _Field:
    roots = [kernel for kernel in multivariate.Kernels(values).kernels if _is_root_of_name(kernel)]
    terms = Ring([*values, *(root.base for root in roots)], [x])
    positions, generator = terms.kernels.positions, terms.context.gen
    for root in roots:
        if sum(other.base == root.base for other in roots) > 1:
            raise not_implemented("computing with different roots of the parameter %1", root.base)
        relation = generator(positions[root]) ** int(root.exponent.q) - generator(positions[root.base])
        terms.tower.relations[positions[root]] = relation
    for kernel, position in positions.items():
        if position not in terms.tower.relations and not _is_transcendental(kernel):
            raise _no_zero_test(kernel)
    ring = FieldPolynomials(terms.context, terms.tower)
    return _Field(ring, terms.fraction, lambda entry: terms.write_collected(entry.top, entry.bottom))


def _modular_field(modulus: Modulus, values: Sequence[Value], x: Value) -> _Field:
    terms = ModularRing(modulus, values, x)
    for kernel in terms.kernels.positions:
        if kernel in CONSTANTS:
            raise QlangError("%1 has no value modulo %2", kernel, modulus.value)

    def write(entry: FieldPolynomial) -> Value:
        parts = sorted(coefficients_in(entry.top, 0).items(), reverse=True)
        return sum_in_order(
            [arithmetic.multiply(terms.write(part, entry.bottom), arithmetic.power(x, n)) for n, part in parts]
        )

    ring = FieldPolynomials(terms.context, terms.tower, f"K[x] modulo {modulus.value}")
    return _Field(ring, lambda value: terms.fraction(modulus.reduce(value)), write)


def _is_root_of_name(kernel: Value) -> bool:
    return type(kernel) is Power and type(kernel.exponent) in RATIONALS and _is_transcendental(kernel.base)


def _is_transcendental(kernel: Value) -> bool:
    """Names and Pi. Other constants are refused, because none is known to be independent of Pi."""
    return isinstance(kernel, Name) and (kernel not in CONSTANTS or kernel is _PI)


def _no_zero_test(kernel: Value) -> QlangError:
    hint = "put a name in its place: names are parameters once the variable is named"
    return UnsupportedError("exact arithmetic with the coefficient %1 is not implemented", kernel, hint=hint)


def _check_kernels(value: Value, x: Value, subject: str) -> None:
    for name in subterms(value):
        if isinstance(name, Name) and has_j_or_k(name):
            raise QlangError(f"{subject} is not a polynomial: %2 does not commute with its coefficients", value, name)
    for kernel in multivariate.Kernels([expansion.multiply_out(value)]).kernels:
        if isinstance(kernel, Name | Unit):
            continue
        is_algebraic = is_call(kernel, "RootOf") or (type(kernel) is Power and type(kernel.exponent) in RATIONALS)
        if x in subterms(kernel) or (x is NO_VARIABLE and not is_algebraic and not floats.is_constant(kernel)):
            raise QlangError(f"{subject} is not a polynomial: it contains %2", value, kernel)
        if not is_algebraic:
            raise _no_zero_test(kernel)


def _require_real_constants(values: Sequence[Value]) -> None:
    for kernel in multivariate.Kernels([expansion.multiply_out(value) for value in values]).kernels:
        if not isinstance(kernel, Name | Unit) and not (floats.is_constant(kernel) and floats.is_real_constant(kernel)):
            raise UnsupportedError("beside j or k, only real coefficients are implemented, and %1 may not be", kernel)
