import random

import pytest
from flint import fmpq_mat

from tests.harness import refusal, shown
from tests.quaternion_values import UNITS, evaluated, small_quaternion


def dot(p, q):
    return (p * q.conjugate()).parts[0]


@pytest.mark.parametrize("conjugated", [False, True])
@pytest.mark.parametrize("relation", ["none", "similar", "equal", "opposite"])
@pytest.mark.parametrize("seed", range(3))
def test_the_residual_and_the_solution_are_least(seed, relation, conjugated):
    rng = random.Random(seed)
    a, p, c = (small_quaternion(rng) for _ in range(3))
    b = {"none": p, "similar": p * a / p, "equal": a, "opposite": -a.conjugate()}[relation]

    def linear(q):
        return a * q - (q.conjugate() if conjugated else q) * b

    x, residual, square = evaluated(
        f"s, r, n := LeastNorm({a}*x - {'conjugate(x)' if conjugated else 'x'}*{b} = {c}, x,"
        "output = ['solution', 'residual', 'norm']): s, r, n^2"
    )
    assert residual == linear(x) - c and square == residual.norm()
    assert not any(dot(residual, linear(unit)) for unit in UNITS)
    rows = fmpq_mat([list(linear(unit).parts) for unit in UNITS]).transpose().tolist()
    assert fmpq_mat([*rows, list(x.parts)]).rank() == fmpq_mat(rows).rank()


@pytest.mark.parametrize(
    "code, wanted",
    [
        ("LeastNorm([x - i, x - j, x - k], x, output = ['solution', 'norm'])", "i/3 + j/3 + k/3, sqrt(2)"),
        ("LeastNorm(<x + j*y - 2, x + j*y>, [x, y])", "[1/2, -j/2]"),
        ("LeastNorm([x - 1, x - 3], output = 'residual')", "[1, -1]"),
        ("LeastNorm(j, x), LeastNorm([], x), LeastNorm(Re(x) - 2 + k, x)", "0, 0, 2"),
        ("LeastNorm(sqrt(2)*i*x - x*(j + k), x), expand(LeastNorm((1 + sqrt(2))*x - j, x) - sqrt(2)*j)", "0, -j"),
        ("normal((t + j)*LeastNorm((t + j)*x - k, x))", "k"),
        ("f := proc(a) local x; LeastNorm(a*x - x*a - 2k, x) end proc: f(i)", "j"),
        ("assume(q, quaternion): e := i*q - q*i - 2k: LeastNorm(e, q)", "j"),
    ],
)
def test_forms_of_input(code, wanted):
    assert shown(code) == wanted


@pytest.mark.parametrize("seed", range(8))
def test_round_off_does_not_pass_for_full_rank(seed):
    rng = random.Random(seed)
    a, p, c = (small_quaternion(rng) for _ in range(3))
    exact, rounded = (f"LeastNorm({a}*x - x*{f}({p * a / p}) - {c}, x)" for f in ("eval", "evalf"))
    assert evaluated(f"evalb(abs(evalf({exact} - {rounded})) < 1e-7)")


@pytest.mark.parametrize(
    "code, cause",
    [
        ("LeastNorm(x^2 - j, x)", "not real-linear"),
        ("LeastNorm(x < 1, x)", "expected a quaternion"),
        ("LeastNorm(x - infinity, x)", "finite"),
        ("LeastNorm(x + y, {x, y})", "in a list"),
        ("LeastNorm(x - 1, x, method = svd)", "unexpected argument"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)


@pytest.mark.parametrize(
    "expression, wanted",
    [
        (
            "(-4 - 2i - j + 6k)/7*x - x*evalf((-356 + 138i - 551j - 46k)/623) - j",
            "(-4 - 2i - j + 6k)/7*x - x*(-356 + 138i - 551j - 46k)/623 - j",
        ),
        ("[1.0e12*y - 1, x - j]", "[10^12*y - 1, x - j]"),
        ("(sqrt(2) + 0.5j)*x - 1", "(sqrt(2) + j/2)*x - 1"),
    ],
)
def test_floats_agree_with_exact_input(expression, wanted):
    assert evaluated(f"evalb(abs(evalf(LeastNorm({expression}, [x, y])[1] - LeastNorm({wanted}, [x, y])[1])) < 1e-7)")
