"""Polynomials in one variable, over the smallest field of coefficients that holds them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.rings.extension_field import Polynomial, coefficients_in
from qlang.algebra.rings.field_polynomials import FieldPolynomial, FieldPolynomials, FieldQuaternion, FieldQuaternions
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.protocols import PolynomialRing
from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import prime_field_polynomials
from qlang.support.errors import QlangError, UnsupportedError, not_implemented
from qlang.symbolic.forms.problems import EuclideanProblem, Request
from qlang.symbolic.modular import Modulus
from qlang.symbolic.rings.commutative import Ring, sum_in_order
from qlang.symbolic.rings.modular import ModularRing
from qlang.symbolic.rings.polynomial_input import entry_names, smallest_ring, subject_of, try_polynomial
from qlang.terms import arithmetic
from qlang.terms.arithmetic import components, expansion, multivariate
from qlang.terms.convert.univariate import PolynomialReader
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import CONSTANTS, QUATERNION, RATIONALS, Name, Power, Unit, Value, field_of, is_call, symbol

_PI, _MOD = symbol("Pi"), symbol("mod")
# Stands for the variable where the entries are constants.
_NO_VARIABLE = symbol("_x")

Place = Callable[[int], str]


class Elements(NamedTuple):
    ring: PolynomialRing[Any]
    entries: Sequence[Any]
    write: Callable[[Any], Value]


def polynomial_problem(request: Request) -> EuclideanProblem:
    a = request.matrix
    ring, entries, write = read_elements(request, entry_names(a))
    return EuclideanProblem(RingMatrix(ring, a.with_data(entries).rows, a.column_count), write)


def read_elements(request: Request, place: Place) -> Elements:
    """The entries, row by row. `place` names an entry by its position."""
    if len(request.variables) > 1:
        raise QlangError("the input has the variables %1; name one, and the others are parameters", request.variables)
    values, x = request.matrix.data, next(iter(request.variables), _NO_VARIABLE)
    reader = PolynomialReader(x)
    polynomials = list(request.polynomials or ())
    for value in values[len(polynomials) :]:
        if (polynomial := try_polynomial(reader, value)) is None:
            return _over_a_field(request, x, place)
        polynomials.append(polynomial)
    if request.prime is None:
        return Elements(*smallest_ring(polynomials, reader, request.over_quaternions))
    if request.over_quaternions or not all(polynomial.is_real() for polynomial in polynomials):
        raise _units_modulo(request.prime)
    ring = prime_field_polynomials(request.prime)
    reduce = _modulus(request, request.prime).reduce if _MOD in request.session.globals else lambda value: value
    entries = [ring.image(polynomial.parts[0]) for polynomial in polynomials]
    return Elements(ring, entries, lambda entry: reduce(reader.write(QuaternionPolynomial(ring.lift(entry)))))


def _units_modulo(prime: int) -> QlangError:
    return UnsupportedError("computing with i, j or k is not implemented modulo %1", prime)


def _modulus(request: Request, prime: int) -> Modulus:
    session = request.session
    return Modulus(session, prime, lambda value: session.call(session.evaluate(_MOD), value, prime))


def _over_a_field(request: Request, x: Value, place: Place) -> Elements:
    values = request.matrix.data
    for position, value in enumerate(values):
        _check_kernels(value, x, subject_of(place(position)))
    has_units = request.over_quaternions or field_of(tuple(values)) == QUATERNION
    if request.prime is not None:
        if has_units:
            raise _units_modulo(request.prime)
        field = _modular_field(_modulus(request, request.prime), values, x)
        return Elements(field.ring, _read(field, [[value] for value in values], values, place), field.write)
    if not has_units:
        field = _field(values, x)
        return Elements(field.ring, _read(field, [[value] for value in values], values, place), field.write)
    _require_real_constants(values)
    parts = [components.components(components.with_real_names(value)) for value in values]
    field = _field([part for four in parts for part in four], x)
    flat = _read(field, parts, values, place)
    entries = [FieldQuaternion(tuple(flat[n : n + 4])) for n in range(0, len(flat), 4)]

    def write(entry: FieldQuaternion) -> Value:
        return components.quaternion([field.write(part) for part in entry.parts])

    return Elements(FieldQuaternions(field.ring), entries, write)


class _Field(NamedTuple):
    """K[x], and the ways between terms and its elements."""

    ring: FieldPolynomials
    fraction: Callable[[Value], tuple[Polynomial, Polynomial]]
    write: Callable[[FieldPolynomial], Value]


def _read(
    field: _Field, parts: Sequence[Sequence[Value]], values: Sequence[Value], place: Place
) -> list[FieldPolynomial]:
    elements = []
    for position, value in enumerate(values):
        try:
            elements += [field.ring.element(*field.fraction(part)) for part in parts[position]]
        except NoAnswerError:
            raise QlangError(f"{subject_of(place(position))} is not a polynomial", value) from None
    return elements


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
    """Of the constants only Pi is taken, since no second one is known to be independent of it."""
    return isinstance(kernel, Name) and (kernel not in CONSTANTS or kernel is _PI)


def _no_zero_test(kernel: Value) -> QlangError:
    hint = "put a name in its place: names are parameters once the variable is named"
    return UnsupportedError("exact arithmetic with the coefficient %1 is not implemented", kernel, hint=hint)


def _check_kernels(value: Value, x: Value, subject: str) -> None:
    for name in subterms(value):
        if isinstance(name, Name) and field_of(name) == QUATERNION:
            raise QlangError(f"{subject} is not a polynomial: %2 does not commute with its coefficients", value, name)
    for kernel in multivariate.Kernels([expansion.multiply_out(value)]).kernels:
        if isinstance(kernel, Name | Unit):
            continue
        is_algebraic = is_call(kernel, "RootOf") or (type(kernel) is Power and type(kernel.exponent) in RATIONALS)
        if x in subterms(kernel) or (x is _NO_VARIABLE and not is_algebraic and not floats.is_constant(kernel)):
            raise QlangError(f"{subject} is not a polynomial: it contains %2", value, kernel)
        if not is_algebraic:
            raise _no_zero_test(kernel)


def _require_real_constants(values: Sequence[Value]) -> None:
    for kernel in multivariate.Kernels([expansion.multiply_out(value) for value in values]).kernels:
        if not isinstance(kernel, Name | Unit) and not (floats.is_constant(kernel) and floats.is_real_constant(kernel)):
            raise UnsupportedError("beside j or k, only real coefficients are implemented, and %1 may not be", kernel)
