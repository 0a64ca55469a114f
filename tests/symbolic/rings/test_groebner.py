"""Gröbner bases in every order and over every kind of coefficient, against SymPy."""

import random

import pytest
import sympy
from flint import fmpq_mpoly_ctx

from qlang.algebra.multivariate.fglm import fglm
from qlang.algebra.multivariate.parametric import OrderedRing, ParametricIdeal
from qlang.algebra.rings.extension_field import Tower
from tests.harness import lprinted, shown

x, y, z, a = sympy.symbols("x y z a")
ORDERS = {"plex": "lex", "grlex": "grlex", "tdeg": "grevlex"}
FIELDS = {
    "rationals": (3, sympy.QQ),
    "parameter": (a, sympy.QQ.frac_field(a)),
    "radical": (sympy.sqrt(2), sympy.QQ.algebraic_field(sympy.sqrt(2))),
}


def polynomial(rng, special):
    return sum(
        rng.choice([1, -1, 2, special]) * sympy.Mul(*rng.choices([x, y, z], k=degree))
        for degree in (2, rng.randint(1, 2), rng.randint(0, 1))
    )


def computed(code):
    return sympy.sympify(lprinted(code.replace("**", "^"), False))


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("order", ORDERS)
def test_bases_and_normal_forms_agree_with_sympy(order, field):
    rng, (special, domain) = random.Random(order + field), FIELDS[field]
    for count in (1, 2, 2, 3, 3, 4):
        generators, f = [polynomial(rng, special) for _ in range(count)], polynomial(rng, special) ** 2
        wanted = sympy.groebner(generators, x, y, z, order=ORDERS[order], domain=domain)
        basis, rest = computed(
            f"o := {order}(x, y, z): G := Groebner:-Basis({generators}, o): [G, Groebner:-NormalForm({f}, G, o)]"
        )
        found = [sympy.Poly(p, x, y, z, domain=domain).monic() for p in reversed(basis)]
        assert found == [p.monic() for p in wanted.polys]
        assert sympy.simplify(rest - wanted.reduce(sympy.expand(f))[1]) == 0


def test_divisors_that_are_no_basis_are_tried_in_their_order():
    code = "F, G := x*y + 1, y^2 - 1: seq(Groebner:-NormalForm(x*y^2 - x, L, plex(x, y)), L in [[F, G], [G, F]])"
    assert shown(code) == "-x - y, 0"


@pytest.mark.parametrize("order", ["tdeg", "grlex"])
def test_fglm_gives_the_lexicographic_basis(order):
    rng, context = random.Random(order), fmpq_mpoly_ctx.get(("x", "y", "z"), "lex")
    graded, lexicographic = (OrderedRing(context, 3, name, Tower()) for name in (order, "plex"))

    def converted(generators):
        return fglm(graded, ParametricIdeal(graded, list(map(graded.encoded, generators))).basis())

    u, v, w = variables = context.gens()
    for _ in range(10):
        generators = [t**2 + sum(rng.randint(-1, 1) * s for s in (1, *variables)) for t in variables]
        assert converted(generators) == ParametricIdeal(lexicographic, generators).basis()
    assert converted([u * v - 1, v]) == [1]
    assert converted([u * v - 1, w]) is None
