"""The algebra layer's exact algebraic numbers as terms."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq

from qlang.terms import arithmetic
from qlang.terms.arithmetic import components
from qlang.terms.convert.root_of import root_term
from qlang.terms.numbers import rational
from qlang.terms.values import Value, inert

if TYPE_CHECKING:
    from qlang.algebra.roots.algebraic_numbers import RealNumber
    from qlang.algebra.roots.zeros import Zero


def algebraic_term(value: Zero | RealNumber) -> Value:
    """A number or a sphere, in radicals and RootOfs."""
    from qlang.algebra.roots.algebraic_numbers import IndexedRoot, RootPart, Surd
    from qlang.algebra.roots.real_fields import FieldNumber
    from qlang.algebra.roots.zeros import Point

    if isinstance(value, fmpq):
        return rational(value)
    if isinstance(value, Surd):
        root = arithmetic.square_root(algebraic_term(value.radicand))
        return arithmetic.add(algebraic_term(value.offset), arithmetic.multiply(algebraic_term(value.scale), root))
    if isinstance(value, FieldNumber):
        return arithmetic.add_all(
            [
                arithmetic.multiply_all([rational(weight), *(arithmetic.power(_root(label), n) for label, n in roots)])
                for weight, roots in value.terms()
            ]
        )
    if isinstance(value, IndexedRoot):
        return root_term(value.polynomial, value.index)
    if isinstance(value, RootPart):
        return inert(("Re", "Im")[value.part], algebraic_term(value.root))
    if isinstance(value, Point):
        return components.quaternion([algebraic_term(part) for part in value.parts])
    return inert("Sphere", algebraic_term(value.centre), algebraic_term(value.radius))


def _root(label: Value) -> Value:
    """The root that was adjoined to a field under this label."""
    from qlang.algebra.roots.real_fields import FieldNumber

    return arithmetic.square_root(algebraic_term(label)) if isinstance(label, FieldNumber) else label
