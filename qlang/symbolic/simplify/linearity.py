"""How expand takes integrals and sums apart."""

from __future__ import annotations

from qlang.symbolic.simplify.joining import variable_of
from qlang.terms import arithmetic
from qlang.terms.binders import occurs_free
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.values import INFINITY, Function, Value, names_of


def linear_parts(call: Function) -> dict[Value, Value] | None:
    """Each part of the body with its constant factor. Only finite sums are split, since a part might diverge."""
    if (x := variable_of(call)) is None:
        return None
    body, place = call.arguments
    groups: dict[Value, list[Value]] = {}
    for monomial, number in terms_of(body).items():
        factors = factors_of(monomial)
        varying = {base: n for base, n in factors.items() if occurs_free(base, x)}
        constant = arithmetic.make_product(number, {base: n for base, n in factors.items() if base not in varying})
        groups.setdefault(arithmetic.make_product(1, varying), []).append(constant)
    if len(groups) > 1 and (call.name.lower() == "int" or INFINITY in names_of(place)):
        return None
    return {part: arithmetic.add_all(constants) for part, constants in groups.items()}
