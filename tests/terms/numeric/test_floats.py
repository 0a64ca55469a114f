"""Very large, very small and nearly cancelling input. The values come from series, exact arithmetic or mpmath."""

import random

import pytest
from flint import acb, acb_poly, ctx, fmpz_poly

from qlang.algebra.roots.root_isolation import counted_roots, isolated_roots
from tests.harness import interpreter, refusal, shown

ONE = "1.000000000"

VALUES = {
    # What cancels is not 0.
    "evalf(exp(10^(-2000)) - 1)": f"{ONE}e-2000",
    "evalf(exp(10^(-200)) - 1 + i)": f"{ONE}e-200 + {ONE}*i",
    "evalf(1 - tanh(5000))": "2.270967731e-4343",
    "arccsc(1e-30 + 1e400*i)": f"{ONE}e-830 - {ONE}e-400*i",
    "floor(exp(-10^(-2000))), floor(tanh(1000)), floor(erf(100))": "0, 0, 0",
    "signum(exp(10^(-2000)) - 1), max(1, cos(10^(-2000)))": "1, 1",
    "Rank(<1, 1; 1, exp(10^(-700))>), Rank(<1, 1; 1, exp(exp(-2000))>)": "2, 2",
    "evalf(Sum((-1)^n*1000^n/n!, n = 0..4000))": "5.075958898e-435",
    "evalf(Product(1 + i/10^30, n = 1..3))": f"{ONE} + 3.000000000e-30*i",
    # A hidden 0 still is.
    "Rank(<1, 10^400; 1, 10^400*(sin(1)^2 + cos(1)^2)>), evalf(sin(10^400)^2 + cos(10^400)^2 - 1)": "1, 0.",
    # Powers are rounded once.
    "(0.5 + j)^1001": "-2.383069013e48 + 2.116995007e48*j",
    "(1. + i)^2, (1. + j)^(-2)": "2.*i, -0.5000000000*j",
    "(1e12 + 1e12*j + 3.141592654*k)^7": "8.000000000e84 - 8.000000000e84*j - 2.513274123e73*k",
    # On a cut, surd is continuous counter-clockwise.
    "surd(-16., 4), surd(-16 + 1e-20*i, 4)": "-1.414213562 + 1.414213562*i, -1.414213562 + 1.414213562*i",
    "surd(-64., 6)": f"-1.732050808 + {ONE}*i",
    "surd(1.*i, 3), surd(-1.*i, 3)": "0.8660254038 + 0.5000000000*i, -0.8660254038 - 0.5000000000*i",
    # Zeros.
    "roots(x^2 + 1e200*j*x + 1, method = niven)": f"[-{ONE}e200*j, {ONE}e-200*j]",
    "roots(x^2 + 1e400*j*x + 1, method = companion)": f"[-{ONE}e400*j, {ONE}e-400*j]",
    "roots((x - 1e400)*(x - 2e400)*(x + 3e400))": f"[-3.000000000e400, {ONE}e400, 2.000000000e400]",
    "fsolve(x - 1 - 1e-500*i, x, complex)": f"{ONE} + {ONE}e-500*i",
    "fsolve(x^4 + 10^400*x^2 + x + 1, complex)[4]": f"5.000000000e-401 + {ONE}e200*i",
    "fsolve(exp(x) = 2 + 1e-50*i, x, complex)": "0.6931471806 + 5.000000000e-51*i",
    "fsolve(exp(x) = 1 + 10^(-100), x)": f"{ONE}e-100",
    "fsolve({x + y = 1, y*exp(x) = 10^(-50)})": f"{{x = {ONE}, y = 3.678794412e-51}}",
    "fsolve({sin(x)^2 = 0, y = 1 + x}, {x = 0.1, y = 1})": f"{{x = 0., y = {ONE}}}",
    # Matrices.
    "LinearSolve(<j, 0; j, 1e-9>, <1, 1.000000001>)": f"Vector([-{ONE}*j, {ONE}])",
    "MatrixInverse(<1e100000000, 0; 0, j>)[1, 1]": f"{ONE}e-100000000",
    "LeastSquares(<j, 1; j, 1.0000001; j, 1>, <1, 2, 4>)": "Vector([-5000002.500*j, -5000000.000])",
    "LeastSquares(<1.; 1>, <1, -1>)": "Vector([0.])",
    "Digits := 15: LeastSquares(<1.5, 1.1; 1.5000000000001, 1.1>, <3.8, -9.7>)[1]": "-135000000000000.",
    "{op(map(Re, Eigenvalues(<0, 1.1, 2, 1; -1.1, 0, 3, 1; -2, -3, 0, 7; -1, -1, -7, 0>, output = list)))}": "{0.}",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(f"with(LinearAlgebra): {code}") == VALUES[code]


def test_a_tiny_eigenvalue_has_all_its_digits():
    found = shown("Digits := 50: Eigenvalues(<3.8, 4.9; 3.8 + 1e-46, 4.9>)[1]")
    assert found == "-5.6321839080459770114942528735632183908045977011130e-47"


def test_a_tiny_component_of_a_zero_has_all_its_digits():
    p = "x^2 + (1. + 2*i + 1e-95*j)*x + 3 + i + 1e-95*k"
    assert shown(f"Digits := 50: evalb({{op(roots({p}))}} = {{op(roots({p}, method = exact))}})") == "true"


@pytest.mark.parametrize("digits", [10, 15, 16])
def test_an_inverse_is_the_exact_one_rounded(digits):
    a = "<8.9 + 8.3*i + 4.3*j, 5.7*i - 4*k; 8.900001 + 8.3*i + 4.3*j, 5.7*i - 4*k>"
    exact = f"evalf(MatrixInverse(convert({a}, rational, exact)))"
    assert shown(f"Digits := {digits}: Equal(MatrixInverse({a}), {exact})") == "true"


def test_what_cannot_be_told_names_its_cause():
    assert "too far apart in size" in refusal("evalf(exp(10^(-200000)) - 1)")
    assert "to the working precision" in refusal("LinearSolve(<1, 1; 1, 1.000000001>, <1, 2>)")


@pytest.mark.parametrize("seed", range(6))
def test_roots_of_all_sizes_and_in_clusters_are_isolated(seed):
    source = random.Random(seed)
    with ctx.workprec(4000):
        roots = [acb(source.randint(1, 9), n) * acb(2) ** source.choice([-1500, 0, 1500]) for n in range(4)]
        roots += [roots[0] * (1 + acb(2) ** -300), acb(0)]
        found = isolated_roots(acb_poly.from_roots(roots), 100)
        assert [sum(map(root.overlaps, found)) for root in roots] == [1] * 6


def test_real_roots_of_a_badly_scaled_polynomial_are_exactly_real():
    x = fmpz_poly([0, 1])
    found = counted_roots((x**2 - 2 * 10**800) * (10**800 * x**2 + 1) ** 2)
    assert sorted((root.imag.is_zero(), count) for root, count in found) == [(False, 2)] * 2 + [(True, 1)] * 2


@pytest.mark.parametrize(
    ("command", "good", "bad"),
    [
        ("interface", "warnlevel", "prettyprint = 99"),
        ("interface", "rtablesize", "version = 1"),
        ("kernelopts", "assertlevel", "maxdigits = 1"),
        ("kernelopts", "assertlevel", "maxrecursion = 10^11"),
    ],
)
def test_a_failed_change_of_settings_changes_none(command, good, bad):
    qlang = interpreter()
    before = qlang.evaluate(f"{command}({good})")
    assert not qlang.run(f"{command}({good} = 1, {bad});")
    assert qlang.evaluate(f"{command}({good})") == before


def _random_floats(source, height, width, units, exponent=0):
    def entry(scale):
        return " + ".join(f"{source.randint(-999, 999)}e{scale}*{unit}" for unit in units)

    scales = [exponent * source.choice([-1, 0, 1]) - 2 for _ in range(height)]
    return f"Matrix({height}, {width}, [{', '.join(entry(scale) for scale in scales for _ in range(width))}])"


@pytest.mark.parametrize("units", ["1", "1i", "1ijk"])
@pytest.mark.parametrize(
    ("size", "digits", "exponent"), [(1, 10, 200), (4, 10, 3), (3, 15, 0), (3, 30, 9), (21, 10, 0)]
)
def test_each_entry_of_a_float_solution_is_the_exact_one_rounded(units, size, digits, exponent):
    source = random.Random(f"{units}{size}{digits}")
    a, b = _random_floats(source, size, size, units, exponent), _random_floats(source, size, 1, units)
    code = f"""
        Digits := {digits}: A := {a}: B := {b}: exact := M -> convert(M, rational, exact):
        X := LinearSolve(exact(A), exact(B)): F := LinearSolve(A, B):
        miss := n -> evalf(abs(exact(F[n, 1]) - X[n, 1])/abs(X[n, 1])):
        hastype(F, float), seq(evalb(miss(n) < 10^(1 - Digits)), n = 1..{size})
    """
    assert shown(code) == ", ".join(["true"] * (size + 1))
