"""Results that would pass a limit although the input is small, and large input whose result is small."""

import random

import pytest
from flint import fmpq_mpoly_ctx, fmpq_poly

from qlang.algebra import growth, sparse_growth
from tests.harness import refusal, shown

SPARSE, QUADRATIC = "x^100000 + 3j*x + 2", "5x^2 + 7k*x + 1"
GENERIC = "Matrix(8, 8, (r, c) -> a[r, c])"
LONG_ENTRIES = "Matrix(40, 40, (r, c) -> 3^(3000 + r*c) + r)"
FILLING = "expand((x^2000 - 1)*(y^2000 - 1)*(z^2000 - 1))/expand((x - 1)*(y - 1)*(z - 1))"
SMALLER = "kernelopts(maxtotalbits = 10^7): "
TOO_LARGE = {
    "maxtotalbits": [
        f"LCLM({SPARSE}, {QUADRATIC})",
        f"ExtendedGCLD({SPARSE}, {QUADRATIC})",
        f"Hermite(<{SPARSE}, 1; {QUADRATIC}, x>)",
        "Hermite(<x^100000 + 3x + 2, 1; 5x^2 + 7x + 1, x>)",
        f"Smith(<{SPARSE}, x; {QUADRATIC}, x>)",
        f"Popov(<{SPARSE}, {QUADRATIC}; 1, x>)",
        "gcdex(x^100000 + 3x + 2, 5x^2 + 7x + 1, x, 's', 't')",
        "rem(x^100000 + 1, x^2 + y*x + z, x)",
        "convert(1/(x^100000*(3x - 7)*(x^2 + 11)), parfrac, x)",
        "factor(x^(10^6) + x + 1)",
        "Factor(x^(10^6) + x + 1) mod 1000003",
        "roots(x^50000 + j*x + 1)",
        "factor(x^(10^6) + y^(10^6) + 1)",
        "fsolve(x^50000 + x + 1, x, complex)",
        f"MatrixInverse({LONG_ENTRIES}*5^30000)",
        SMALLER + f"MatrixInverse({LONG_ENTRIES}*(1 + j))",
        SMALLER + f"LinearSolve({LONG_ENTRIES}, Matrix(40, 40, 1))",
        SMALLER + f"LinearAlgebra:-Adjoint({LONG_ENTRIES})",
        SMALLER + f"Smith({LONG_ENTRIES}, output = 'U')",
        SMALLER + f"Hermite({LONG_ENTRIES}, output = 'U')",
        SMALLER + f"Determinant({GENERIC})",
        SMALLER + f"LinearAlgebra:-Permanent({GENERIC})",
        SMALLER + "ExtendedGCRD(add((n^3 mod 101)*x^n, n = 0 .. 3000), add((n^5 mod 103)*x^n, n = 0 .. 2999))",
        SMALLER + "pinv(Matrix(2, 2, (r, c) -> add(3^(4000 + r*c*n)*(j + r)*x^n, n = 0 .. 300 + c)))",
        "kernelopts(maxtotalbits = 10^5): Groebner:-Basis([x - (y + z + 1)^9, x^5 - w], plex(x, y, z, w))",
        "kernelopts(maxtotalbits = 10^5): Hermite(Matrix(6, 6, (r, c) -> add((r^n*c^r mod 11)*j^n*x^n, n = 0 .. 5)))",
    ],
    "maxbits": ["resultant(x^(10^6) + 1, x - 2^1000, x)", "Determinant(Matrix(2, 2, (r, c) -> 2^(6*10^7) + r*c))"],
    "maxterms": [
        "resultant(x^100000 + y*x + 1, x^3 + y^5*x + z, x)",
        f"normal({FILLING})",
        f"numer(1 + {FILLING})",
        "divide(expand((x^2000 - 1)*(y^2000 - 1)), (x - 1)*(y - 1))",
        "Divide(expand((x^2000 - 1)*(y^2000 - 1)), (x - 1)*(y - 1)) mod 7",
        "discrim(add(a[n]*x^n, n = 0 .. 16), x)",
        "normal((x^2000 - 1)*(y^2000 - 1)*(z^2000 - 1)/((x - 1)*(y - 1)*(z - 1)), expanded)",
    ],
}


@pytest.mark.parametrize("name, code", [(name, code) for name, codes in TOO_LARGE.items() for code in codes])
def test_growth_inside_an_algorithm_is_refused(name, code):
    assert f"the limit {name} is" in refusal(code + ":")


@pytest.mark.parametrize(
    "code, expected",
    [
        (f"GCRD(({SPARSE})*(x - j), ({QUADRATIC})*(x - j))", "x - j"),
        (f"GCLD((x - j)*({SPARSE}), (x - j)*({QUADRATIC}))", "x - j"),
        ("degree(rquo(expand((x^100000 + 1)*(5x^2 + 7k*x + 1)), 5x^2 + 7k*x + 1))", "100000"),
        ("ExtendedGCRD(x^3001 + 1, x^3000 + 1)[1]", "1"),
        ("nops(normal((x^2000 - y^2000)/(x - y)))", "2000"),
        ("gcd((x^2000 + y^2000 + 1)*(x*y - 1), (x^2000 - y^2000 + 3)*(x*y - 1))", "x*y - 1"),
        ("rem(x^5000, x^2 - y, x)", "y^2500"),
        ("resultant(x^100000 - y, x - 1, x)", "-y + 1"),
        ("resultant((x^5000 + y^5000)*(x + 1), (x^5000 + y^5000)*(x + y), x)", "0"),
        ("factor(x^(10^6) + x^(10^6 - 1))", "x^999999*(x + 1)"),
        (SMALLER + "MatrixInverse(Matrix(250, 250, min))[7, 7]", "2"),
    ],
)
def test_a_small_result_of_large_input_is_found(code, expected):
    assert shown(code) == expected


def estimates(work):
    told = {}
    token = growth.size_guard.set(told.__setitem__)
    try:
        work()
    finally:
        growth.size_guard.reset(token)
    return told


def random_polynomial(rng, degree):
    return fmpq_poly([rng.randint(-99, 99) for _ in range(degree)] + [rng.randint(2, 99)])


@pytest.mark.parametrize("seed", range(4))
def test_estimates_are_near_the_true_sizes(seed):
    rng = random.Random(seed)
    f, g = random_polynomial(rng, 2000), random_polynomial(rng, 3)
    true = growth.height_bits(f // g)
    assert true / 5 < estimates(lambda: growth.expect_quotient(f, g))["bits in a number"] < 2 * true

    f, g = random_polynomial(rng, 400), random_polynomial(rng, 399)
    true = growth.height_bits(f.xgcd(g)[1])
    assert true / 5 < estimates(lambda: growth.expect_cofactors(f, g, 0))["bits in a number"] < 2 * true

    ring = fmpq_mpoly_ctx.get(("z", 3), "lex")
    monomials = [(a, b, c) for a in range(7) for b in range(7 - a) for c in range(7 - a - b)]
    f, g = (ring.from_dict({m: rng.getrandbits(40) for m in monomials}) for _ in range(2))
    true = len(f.resultant(g, 0))
    assert true / 2 < estimates(lambda: sparse_growth.expect_resultant(f, g, 0))["terms"] < 2 * true
