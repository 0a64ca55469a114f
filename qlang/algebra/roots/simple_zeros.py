"""Approximate zeros of a polynomial whose classes are all simple: from eigenvectors, or by Niven's method.

The polynomial is real and squarefree, or else its norm is squarefree.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from flint import acb, acb_poly, arb, arb_poly, ctx

from qlang.algebra.errors import CannotComputeError
from qlang.algebra.rings.hamilton import hamilton_product
from qlang.algebra.roots.complex_roots import precisions
from qlang.algebra.roots.root_isolation import isolated_roots, with_real_ones_exact

# The four components of a polynomial at the working precision.
Components = Callable[[], list[arb_poly]]
Ball = tuple[arb, arb, arb, arb]
_GUARD_BITS = 64
_NEWTON_STEPS = 24
_PRECISION_DOUBLINGS = 8


class Approximation(NamedTuple):
    """The complex member of a class, on or above the real axis, and the zero in it; None for a real zero or sphere."""

    member: acb
    zero: Ball | None = None
    multiplicity: int = 1
    on_sphere: bool = False

    def is_sphere(self) -> bool:
        return self.zero is None and not self.member.imag.is_zero()


def length(parts: Sequence[arb | acb]) -> arb:
    """The Euclidean length of the vector of the midpoints, with no error bound."""
    return sum((abs(part.mid()).mid() ** 2 for part in parts), arb(0)).sqrt().mid()


def _inverse(q: Sequence[arb]) -> Ball:
    a, b, c, d = q
    norm = a * a + b * b + c * c + d * d
    return a / norm, -b / norm, -c / norm, -d / norm


def norm_of(parts: Sequence[arb_poly]) -> arb_poly:
    """p * conjugate(p), from the four components of p."""
    a, b, c, d = parts
    return a * a + b * b + c * c + d * d


def class_polynomial(member: acb) -> arb_poly:
    """x^2 - trace*x + norm, whose zeros are the class of the complex member."""
    return arb_poly([member.real * member.real + member.imag * member.imag, -2 * member.real, 1])


def remainder_zero(parts: Sequence[arb_poly], member: acb) -> Ball:
    """The root of the linear remainder by x^2 - trace*x + norm."""
    remainders = [part % class_polynomial(member) for part in parts]
    return hamilton_product(_inverse([-r[1] for r in remainders]), [r[0] for r in remainders])


def niven_zeros(components: Components, is_real: bool, bits: int) -> list[Approximation]:
    """The zeros in certified balls: each class from a root of the norm, then its zero from the linear remainder."""
    for precision in islice(precisions(2 * bits), _PRECISION_DOUBLINGS):
        with ctx.workprec(precision):
            parts = components()
            roots = isolated_roots(acb_poly(parts[0] if is_real else norm_of(parts)), bits)
            members = [root for root in with_real_ones_exact(roots or []) or [] if root.imag >= 0]
            found = [Approximation(root, None if is_real else remainder_zero(parts, root)) for root in members]
            if found and all(_is_accurate(item, bits) for item in found):
                return found
    raise CannotComputeError(f"cannot tell the zeros apart with {precision * 3 // 10} digits; raise Digits")


def _is_accurate(item: Approximation, bits: int) -> bool:
    bound = item.member.abs_lower() * arb(2) ** -bits
    return all(part.is_finite() and part.rad() <= bound for part in item.zero or (item.member.real, item.member.imag))


def companion_zeros(components: Components, is_real: bool, bits: int) -> list[Approximation]:
    """The zeros by De Leo, Ducati and Leonardi's eigenvector method, refined by Newton steps.

    A result is kept only if its residual is small, and discs that each hold a root of the norm are disjoint. Otherwise
    hardware floats are too coarse, and `niven_zeros` takes over.
    """
    import numpy

    with ctx.workprec(bits + _GUARD_BITS + max(part.degree() for part in components())):
        parts = components()
        try:
            with numpy.errstate(all="ignore"):
                found = _real_polished(parts[0], bits) if is_real else _polished(parts, bits)
        except numpy.linalg.LinAlgError:
            found = None
    return niven_zeros(components, is_real, bits) if found is None else found


def _first_row(parts: Sequence[arb_poly]) -> tuple[Any, arb]:
    """The companion matrix's first row, as rows of four floats, for x scaled so that the zeros' product is 1."""
    import numpy

    degree = max(part.degree() for part in parts)
    leading = [part[degree] for part in parts]
    scale = (length([part[0] for part in parts]) / length(leading)).root(degree).mid()
    inverse = _inverse(leading)
    row = [hamilton_product(inverse, [-part[degree - n] / scale**n for part in parts]) for n in range(1, degree + 1)]
    return numpy.array([[float(part) for part in entry] for entry in row]), scale


def _real_polished(polynomial: arb_poly, bits: int) -> list[Approximation] | None:
    import numpy

    degree, slope = polynomial.degree(), polynomial.derivative()
    row, scale = _first_row([polynomial, arb_poly(), arb_poly(), arb_poly()])
    matrix = numpy.eye(degree, k=-1)
    matrix[0] = row[:, 0]
    discs = []
    for value in numpy.linalg.eigvals(matrix).astype(complex).tolist():
        if value.imag < 0:
            continue
        z = (acb(value) * scale).mid()
        for _ in range(_NEWTON_STEPS):
            step = polynomial(z) / slope(z)
            z = (z - step).mid()
            if abs(step) < abs(z) * arb(2) ** -bits:
                break
        else:
            return None
        discs.append((Approximation(z), (degree + 1) * abs(step)))
    return _if_separate(discs)


def _polished(parts: Sequence[arb_poly], bits: int) -> list[Approximation] | None:
    import numpy

    row, scale = _first_row(parts)
    degree = len(row)
    # A quaternion is z + j*w.
    z, w = numpy.eye(degree, k=-1, dtype=complex), numpy.zeros((degree, degree), dtype=complex)
    z[0], w[0] = row[:, 0] + 1j * row[:, 1], row[:, 2] - 1j * row[:, 3]
    values, vectors = numpy.linalg.eig(numpy.block([[z, -w.conj()], [w, z.conj()]]))
    slopes = [part.derivative() for part in parts]
    discs = []
    for n in numpy.argsort(-values.imag)[:degree]:
        # Each component is the last one times a power of the eigenvalue, so any gives the zero; take the largest.
        place = 0 if abs(values[n]) > 1 else degree - 1
        phi = [acb(complex(vectors[place + offset, n])) for offset in (0, degree)]
        if (disc := _newton(parts, slopes, (acb(complex(values[n])) * scale).mid(), phi, bits)) is None:
            return None
        discs.append(disc)
    return _if_separate(discs)


def _adjoint_at(parts: Sequence[arb_poly], z: acb) -> tuple[acb, acb, acb, acb]:
    """The 2 x 2 complex adjoint at z, row by row. FLINT evaluates the real components faster than complex entries."""
    a, b, c, d = (part(z) for part in parts)
    b, d = b * acb(0, 1), d * acb(0, 1)
    return a + b, -c - d, c - d, a - b


def _newton(
    parts: Sequence[arb_poly], slopes: Sequence[arb_poly], z: acb, phi: list[acb], bits: int
) -> tuple[Approximation, arb] | None:
    """Solve adjoint(z)*phi = 0. The zero is phi*z/phi, and a root of the norm is within the radius of z."""
    free = int(abs(phi[0]) > abs(phi[1]))
    tolerance = arb(2) ** -bits
    for _ in range(_NEWTON_STEPS):
        (a, b, c, d), (da, db, dc, dd) = _adjoint_at(parts, z), _adjoint_at(slopes, z)
        top, bottom = a * phi[0] + b * phi[1], c * phi[0] + d * phi[1]
        top_slope, bottom_slope = da * phi[0] + db * phi[1], dc * phi[0] + dd * phi[1]
        upper, lower = (b, d) if free else (a, c)
        determinant = top_slope * lower - bottom_slope * upper
        step = (top * lower - bottom * upper) / determinant
        turn = (top_slope * bottom - bottom_slope * top) / determinant
        z, phi[free] = (z - step).mid(), (phi[free] - turn).mid()
        if abs(step) < abs(z) * tolerance and abs(turn) < abs(phi[1 - free]) * tolerance:
            degree = max(part.degree() for part in parts)
            radius = 2 * degree * abs((a * d - b * c) / (da * d + a * dd - db * c - b * dc)) + abs(step)
            rotation = (phi[0].real, phi[0].imag, phi[1].real, -phi[1].imag)
            zero = hamilton_product(hamilton_product(rotation, (z.real, z.imag, arb(0), arb(0))), _inverse(rotation))
            return (Approximation(z, zero), radius) if z.imag > 0 else None
    return None


def _if_separate(discs: list[tuple[Approximation, arb]]) -> list[Approximation] | None:
    """The approximations, if their discs and the mirror images of those are disjoint."""
    boxes = [item.member + acb(arb(0, radius.upper()), arb(0, radius.upper())) for item, radius in discs]
    for n, (box, (item, _)) in enumerate(zip(boxes, discs, strict=True)):
        if any(map(box.overlaps, boxes[:n])) or not (item.member.imag.is_zero() or box.imag > 0):
            return None
    return [item for item, _ in discs]
