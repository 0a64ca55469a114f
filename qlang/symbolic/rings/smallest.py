"""The one way from terms to elements of the smallest ring that holds them.

To add a ring, give it a member of `Rings`, a reader, and a row of `_PROMOTIONS`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.algebra.rings.standard import (
    COMPLEX_POLYNOMIALS,
    INTEGERS,
    QUATERNION_POLYNOMIALS,
    RATIONAL_POLYNOMIALS,
    prime_field_polynomials,
    require_prime,
)
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.rings.commutative import require_variable
from qlang.symbolic.rings.elements import (
    MOD,
    Elements,
    Place,
    Request,
    Rings,
    entry_names,
    refuse_modulus,
    units_modulo,
)
from qlang.terms.containers import Matrix
from qlang.terms.values import Value


def smallest_ring(
    values: Matrix | Sequence[Value],
    rings: Rings,
    x: Value = None,
    over: Value = None,
    modulus: Value = None,
    session: Session | None = None,
    place: Place | None = None,
) -> Elements:
    """The values as elements of the smallest of `rings` that holds them, or an error that says why none does.

    `x`, `over` and `modulus` are the command's arguments. The session reduces results as `mod` would.
    """
    if not rings & (Rings.PRIME_FIELD | Rings.SEVERAL_VARIABLES):
        refuse_modulus(modulus)
    if over is not None:
        choice("over", over, ["quaternions", "generalized"] if Rings.GENERALIZED in rings else ["quaternions"])
    # Over H[x] alone the variable may be a quaternion, as in roots(q^2 + 1, q).
    if x is not None and rings is not Rings.QUATERNION:
        require_variable(x)
    if isinstance(values, Matrix):
        place, values = place or entry_names(values), values.data
    return _promoted(Request(values, rings, x, over, _prime(modulus), session, place or (lambda position: "")))


def _prime(modulus: Value) -> int | None:
    if modulus is None:
        return None
    if type(modulus) is not int:
        raise QlangError("the modulus must be a prime, but received %1", modulus)
    require_prime(abs(modulus))
    return abs(modulus)


def _promoted(request: Request) -> Elements:
    for ring, read in _PROMOTIONS:
        if ring in request.rings and (elements := read(request)) is not None:
            return elements
    raise request.refusal()


def _integers(request: Request) -> Elements | None:
    """A variable, `over` or a modulus makes integers constant polynomials, if the command takes polynomials."""
    if request.rings is Rings.INTEGERS or (request.x is None and request.over is None and request.prime is None):
        if all(type(value) is int for value in request.values):
            return Elements(INTEGERS, request.values, int, None)
    return None


def _generalized(request: Request) -> Elements | None:
    is_forced = request.over is not None and not request.over_quaternions
    if request.are_expanded and not is_forced:
        return None
    from qlang.symbolic.rings.generalized import has_generalized_exponent, read_generalized

    if not is_forced and not has_generalized_exponent(request):
        return None
    return read_generalized(
        request, lambda values, x: _promoted(replace(request, values=values, rings=Rings.ONE_VARIABLE, x=x))
    )


def _several_variables(request: Request) -> Elements | None:
    is_forced = request.rings is Rings.SEVERAL_VARIABLES
    if not is_forced and len(request.variables) < 2:
        return None
    if request.over is not None:
        raise not_implemented(
            "over = %1 in the several variables %2, with none named,", request.over, request.variables
        )
    from qlang.symbolic.rings.several_variables import read_several_variables

    return read_several_variables(request, () if is_forced else request.variables)


def _prime_field(request: Request) -> Elements | None:
    if request.prime is None or (polynomials := request.polynomials) is None:
        return None
    if request.over_quaternions or not all(p.is_real() for p in polynomials):
        raise units_modulo(request.prime)
    ring, reader, modulus = prime_field_polynomials(request.prime), request.reader, request.modulus()
    # FLINT gives residues from 0 to p - 1. They need reducing again only after an assignment such as `mod` := mods.
    reduce = modulus.reduce if MOD in modulus.session.globals else lambda value: value
    entries = [ring.image(p.parts[0]) for p in polynomials]
    return Elements(ring, entries, lambda p: reduce(reader.write(QuaternionPolynomial(ring.lift(p)))), reader.variable)


def _in_subring(request: Request, holds: Callable[[QuaternionPolynomial], bool]) -> list[QuaternionPolynomial] | None:
    polynomials = None if request.over_quaternions else request.polynomials
    return polynomials if polynomials is not None and all(map(holds, polynomials)) else None


def _rational(request: Request) -> Elements | None:
    if (polynomials := _in_subring(request, QuaternionPolynomial.is_real)) is None:
        return None
    entries, reader = [p.parts[0] for p in polynomials], request.reader
    return Elements(RATIONAL_POLYNOMIALS, entries, lambda p: reader.write(QuaternionPolynomial(p)), reader.variable)


def _complex(request: Request) -> Elements | None:
    if (polynomials := _in_subring(request, QuaternionPolynomial.is_complex)) is None:
        return None
    return Elements(COMPLEX_POLYNOMIALS, polynomials, request.reader.write, request.reader.variable)


def _quaternion(request: Request) -> Elements | None:
    if (polynomials := request.polynomials) is None:
        return None
    return Elements(QUATERNION_POLYNOMIALS, polynomials, request.reader.write, request.reader.variable)


def _extension(request: Request) -> Elements:
    from qlang.symbolic.rings.coefficient_fields import read_over_extension

    return read_over_extension(request)


# The first ring that the command takes and that holds the values is chosen; a reader gives None if its ring does not.
# The exponents and the number of variables decide first. Then the coefficients do, from the smallest field up.
_PROMOTIONS: tuple[tuple[Rings, Callable[[Request], Elements | None]], ...] = (
    (Rings.INTEGERS, _integers),
    (Rings.GENERALIZED, _generalized),
    (Rings.SEVERAL_VARIABLES, _several_variables),
    (Rings.PRIME_FIELD, _prime_field),
    (Rings.RATIONAL, _rational),
    (Rings.COMPLEX, _complex),
    (Rings.QUATERNION, _quaternion),
    (Rings.EXTENSION, _extension),
)
