"""Where python-flint needs help to give the right answer, and what qlang relies on that it does not document."""

import math
import operator
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_poly

from tests.harness import refusal, shown


@pytest.mark.parametrize(
    "primes",
    [
        {28019: 2, 1000033: 1, 10000019: 1},
        {147419: 2, 646379: 1, 3890377: 1},
        {58129: 1, 168151: 3},
        {2: 1, 3: 1, 2**61 - 1: 1},
    ],
)
def test_arithmetic_functions_where_flint_lists_a_prime_twice(primes):
    n = math.prod(p**e for p, e in primes.items())
    divisors = [1]
    for p, e in primes.items():
        divisors = [d * p**power for d in divisors for power in range(e + 1)]
    totient = n * math.prod(1 - Fraction(1, p) for p in primes)
    is_square_free = max(primes.values()) == 1
    expected = [totient, (-1) ** len(primes) * is_square_free, len(divisors), sum(divisors)]
    code = f"with(numtheory): phi({n}), mobius({n}), tau({n}), sigma({n}), issqrfree({n})"
    assert shown(code) == ", ".join(map(str, [*expected, is_square_free])).lower()


@pytest.mark.parametrize(
    ("integral", "exact"),
    [
        ("Int(x^2*Sum(1/n^2, n = 1 .. infinity), x = 0 .. 1)", "Pi^2/18"),
        ("Int(exp(x)*Int(t^2, t = 0 .. 1), x = 0 .. 3)", "(exp(3) - 1)/3"),
    ],
)
def test_an_integrand_with_a_constant_that_has_no_ball(integral, exact):
    assert shown(f"evalf({integral})") == shown(f"evalf({exact})")


def test_an_integrand_with_an_unknown_constant_stays_unevaluated():
    assert shown("evalf(Int(x*f(1), x = 0 .. 1))").startswith("Int(")


def test_a_time_limit_stops_certified_integration():
    code = "Digits := 60: timelimit(0.02, evalf(Int(sin(x + exp(x))*erf(x), x = 0 .. 10)))"
    assert "time expired" in refusal(code)


def _along_the_axis(z, k, power):
    """The elliptic integral of the first kind for the power -1, and of the second for 1."""
    points = sorted({0, z, *(t for t in (1, 1 / k) if t < z)})
    return mpmath.quad(lambda t: mpmath.sqrt(1 - k * k * t * t) ** power / mpmath.sqrt(1 - t * t), points)


@pytest.mark.parametrize(
    ("code", "reference"),
    [
        ("BesselJ(1000, 500.0)", lambda: mpmath.besselj(1000, 500)),
        ("evalf((exp(10^(-30)) - 1)/10^200)", lambda: mpmath.mpf(10) ** -230),
        ("evalf(1 - erf(20))", lambda: mpmath.erfc(20)),
        ("hypergeom([4/3], [1/3], -500.0)", lambda: -1499 * mpmath.exp(-500)),
        ("MatrixExponential(<-500., 1e-40; 1, -500>)[1, 2]", lambda: mpmath.exp(-500) / 10**40),
        ("hypergeom([1/3, 2/3], [1], 0.9)", lambda: mpmath.hyp2f1((1, 3), (2, 3), 1, "0.9")),
        ("hypergeom([1/3, 4/3], [1/2], -5.0)", lambda: mpmath.hyp2f1((1, 3), (4, 3), (1, 2), -5)),
        ("hypergeom([0.1, 1.1], [2.1], 2.0)", lambda: mpmath.hyp2f1((1, 10), (11, 10), (21, 10), 2)),
        ("hypergeom([0.1, 0.2], [0.3], 1.1)", lambda: mpmath.hyp2f1((1, 10), (1, 5), (3, 10), "1.1")),
        ("EllipticF(1.5, 0.5)", lambda: _along_the_axis(1.5, 0.5, -1)),
        ("EllipticF(-3.0, 0.5)", lambda: -_along_the_axis(3, 0.5, -1)),
        ("EllipticE(1.5, 0.5)", lambda: _along_the_axis(1.5, 0.5, 1)),
        ("EllipticE(3.0, 0.5)", lambda: _along_the_axis(3, 0.5, 1)),
        ("AiryAi(2, 1.5)", lambda: mpmath.airyai(1.5, 2)),
        ("evalf(Sum(AiryBi(n, 1), n = 0 .. 3))", lambda: sum(mpmath.airybi(1, n) for n in range(4))),
        ("surd(-16.0, 2)", lambda: 4j),
        ("surd(-8.0, -3)", lambda: -0.5),
        ("surd(-8.0, 10^30 + 1)", lambda: -1),
        ("fsolve(x^2 - sqrt(2)*10^4000)[2]", lambda: mpmath.root(2, 4) * mpmath.mpf(10) ** 2000),
    ],
)
def test_values_that_balls_do_not_give_unaided(code, reference):
    with mpmath.workdps(30):
        found = mpmath.mpc(*shown(f"z := {code}: Re(z), Im(z)").split(", "))
        assert abs(found / reference() - 1) < 1e-9


@pytest.mark.parametrize("code", ["Zeta(-1, 2.0)", "AiryAi(-1, 1.0)"])
def test_a_derivative_of_negative_order_stays_unevaluated(code):
    assert shown(code) == code


@pytest.mark.parametrize("sign", [1, -1])
def test_indices_of_roots_that_are_one_hardware_float(sign):
    near, far = f"({sign})*sqrt(2)", f"({sign})*(sqrt(2) + 1/10^20)"
    code = f"p := expand((_Z - {near})^2*(_Z - {far})): seq(evalf(RootOf(p, index = n), 30), n = 1 .. 3)"
    assert shown(code) == shown(f"op(evalf([{near}, {near}, {far}], 30))")


def test_a_huge_exact_ball_is_never_written_out():
    assert "too large" in refusal("evalf(Sum(LambertW(2^(2^n), 1), n = 40 .. 41))")
    assert refusal("evalf(Sum(binomial(-3, 2^(2^n)), n = 40 .. 41))")


@pytest.mark.parametrize(
    "code",
    [
        "factor(x^(2^70)*y)",
        "solve(x^(2^70)*y = 0, y)",
        "Factor(x^(2^70)*y + 1) mod 5",
        "Determinant(<x^(2^70) + 1, 1; 1, 1/(x + 1)>)",
        "Smith(<x^(2^70)*y + 1, 0; 0, x + y>)",
    ],
)
def test_exponents_past_a_machine_word(code):
    assert "maxdegree" in refusal(code)


def test_a_fraction_past_the_hardware_floats():
    assert "out of range" in refusal("Statistics:-Sample(Uniform(0, 10^400), 1)")


def test_results_ignore_and_keep_the_settings_of_a_python_program(monkeypatch):
    code = "solve(x^3 - 7*x + 7), solve(4^x = 2^(7/5)), roots(x^2 + 1.5*j*x + k), Zeta(3, 2.0), series(exp(x), x, 5)"
    expected = shown(code)
    monkeypatch.setattr(ctx, "prec", 2)
    monkeypatch.setattr(ctx, "cap", 1)
    assert shown(code) == expected
    assert refusal("fsolve(exp(x) = y, x)")
    assert (ctx.prec, ctx.cap) == (2, 1)


X, Y = fmpq_mpoly_ctx.get(("z", 2), "lex").gens()


@pytest.mark.parametrize(
    "make",
    [
        lambda: fmpz_poly([1, 2]),
        lambda: fmpq_poly([1, 2]),
        lambda: nmod_poly([1, 2], 7),
        lambda: fmpz_mat([[1, 2], [3, 4]]),
        lambda: fmpq_mat([[1, 2], [3, 4]]),
        lambda: X + Y,
    ],
)
def test_augmented_assignment_leaves_a_shared_value_alone(make):
    shared = make()
    for operation in (operator.iadd, operator.isub, operator.imul):
        operation(shared, make())
        assert shared == make()


def test_rationals_hash_and_print_as_those_of_python():
    assert {fmpz(2**70): 1, fmpq(-6, 2): 2, fmpq(1, 3): 3}.keys() >= {2**70, -3}
    assert hash(fmpq(1, 3)) == hash(Fraction(1, 3))
    assert str(fmpz(10) ** 5000) == "1" + "0" * 5000
    assert pow(fmpz(3), -1, fmpz(7)) == 5


def test_divisors_are_monic():
    f, g = fmpq_poly([-2, 0, 2]), fmpq_poly([3, 3])
    assert f.gcd(g) == g.gcd(0) == fmpq_poly([1, 1])
    divisor, s, t = f.xgcd(fmpq_poly([0, 3]))
    assert (divisor, s, t) == (1, fmpq(-1, 2), fmpq_poly([0, fmpq(1, 3)]))
    assert (-2 * X * Y - 4 * Y).gcd(X * 0) == X * Y + 2 * Y


def test_degenerate_polynomials_and_matrices():
    assert (X * 0).degrees() == (-1, -1)
    assert (Y.resultant(Y + 1, 0), Y.resultant(X**2, 0), (X * Y + 1).discriminant(0)) == (1, Y**2, 1)
    assert divmod(fmpz_poly([0, 1]), fmpz_poly([0, 2]))[1] == fmpz_poly([0, 1])
    empty = fmpq_mat(0, 0)
    assert (empty.det(), empty.charpoly(), empty.minpoly(), empty.inv()) == (1, 1, 1, empty)
    assert fmpq_mat(2, 0) * fmpq_mat(0, 3) == fmpq_mat(2, 3)
    assert fmpq_mat(2, 2).minpoly() == fmpq_poly([0, 1])


def test_real_roots_are_exactly_real():
    roots = (fmpz_poly([-2, 0, 0, 1]) ** 2).complex_roots()
    assert sorted((root.imag.is_zero(), root.imag.contains(0), count) for root, count in roots) == [
        (False, False, 2),
        (False, False, 2),
        (True, True, 2),
    ]


def test_degenerate_balls():
    assert arb(0).rel_accuracy_bits() > 10**9
    assert arb("nan").contains(0) and not arb("nan").is_finite() and not (1 / acb(0)).is_finite()
    assert float(arb(10) ** 400) == math.inf
