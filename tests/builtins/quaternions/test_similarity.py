import random

import pytest
from flint import fmpq_mat

from qlang.algebra.rings.quaternion import Quaternion
from tests.harness import refusal, shown
from tests.quaternion_values import UNITS, evaluated, small_quaternion, source

ONE, I, J, K = UNITS
ZERO = Quaternion()


def pairs():
    yield from [(ONE, ONE), (ONE, -ONE), (I, -I), (I, J), (ONE, K), (ONE, ZERO), (ZERO, J), (J, 2 * J), (ONE, 3 * ONE)]
    for seed in range(3):
        rng = random.Random(seed)
        a, p, q = (small_quaternion(rng) for _ in range(3))
        turned = p * a / p
        relatives = [turned, -turned, a, -a, a.conjugate(), -a.conjugate(), p * a / p.conjugate(), 3 * turned, q]
        yield from ((a, b) for b in relatives)


def kernel_dimension(linear_map):
    return 4 - fmpq_mat([list(linear_map(unit).parts) for unit in UNITS]).rank()


@pytest.mark.parametrize("a, b", list(pairs()))
def test_witnesses(a, b):
    (similar, p, c), (consimilar, q) = evaluated(
        f"[IsSimilar({a}, {b}, output = ['query', 'p', 'C'])], [IsConsimilar({a}, {b}, output = ['query', 'p'])]"
    )
    assert similar == (kernel_dimension(lambda x: a * x - x * b) > 0)
    assert (p.inverse() * a * p == b and c * p == 1) if similar else p is None
    assert consimilar == (kernel_dimension(lambda x: a * x - x.conjugate() * b) > 0)
    assert q.conjugate().inverse() * a * q == b if consimilar else q is None


@pytest.mark.parametrize(
    "a, b",
    [
        *pairs(),
        ("i", "j + k"),
        ("1 + sqrt(2)*i + j", "3 + 3*sqrt(3)*k"),
        ("(1 + sqrt(2))*i + j", "Pi*k"),
        ("0", "0"),
    ],
)
def test_congruence(a, b):
    # Congruent quaternions make the same angle with the real axis.
    wanted = isinstance(a, str) or (
        bool(a and b) and a.parts[0] * abs(a.parts[0]) / a.norm() == b.parts[0] * abs(b.parts[0]) / b.norm()
    )
    assert evaluated(f"IsCongruent({a}, {b})") is wanted
    if wanted:
        code = f"p := IsCongruent({a}, {b}, output = 'p'): P := evalf(p, 40): Digits := 40:"
        assert evaluated(code + f"evalb(abs(evalf(conjugate(P)*({a})*P - ({b}))) < 1e-35)")


@pytest.mark.parametrize("command, bar", [("Semisimilar", lambda q: q), ("Consemisimilar", Quaternion.conjugate)])
@pytest.mark.parametrize("a, b", list(pairs()))
def test_families_are_sound_and_complete(a, b, command, bar):
    samples = [[1, 0, 0, 0], [1, 1, 0, 0], [1, 2, 1, 0], [2, -3, 5, 7]]
    found = evaluated(
        f"S := {command}({a}, {b}): [seq(eval(S, [_t1, _t2, _t3, _t4] =~ values), values in {source(samples)})]"
    )
    # The first equation fixes y, and the second is then linear in x once the norm of x is cleared.
    if not a or not b:
        dimension = 0
    elif command == "Semisimilar":
        dimension = kernel_dimension(lambda x: x * b * b - a * a * x)
    else:
        dimension = kernel_dimension(lambda x: x.conjugate() * b / a.conjugate() - a / b.conjugate() * x.conjugate())
    if not dimension:
        assert found == [[]] * 4
        return
    assert all(bar(y) * a * x == b and bar(x) * b * y == a for x, y in found)
    assert fmpq_mat([list(x.parts) for x, _ in found]).rank() == dimension


@pytest.mark.parametrize(
    "code, wanted",
    [
        ("Semisimilar(0, 0)", "[_t1 + i*_t2 + j*_t3 + k*_t4, _t5 + i*_t6 + j*_t7 + k*_t8]"),
        ("_t1 := 5: indets(Semisimilar(1 + i, 1 + j))", "{_t2, _t3}"),
        (
            "x, y := op(eval(Semisimilar(1 + sqrt(2)*i, j + k - 1), [_t1 = 1, _t2 = 2])):"
            "expand(x*(j + k - 1)*y - sqrt(2)*i)",
            "1",
        ),
        ("eval(Semisimilar(2 + 5i + 12j - 5k, 2 + 4i - 3j + 13k)[1], [_t1 = 2, _t2 = 3])", "-11 + 24*i + 2*j + 3*k"),
        ("IsSimilar(exp(i), cos(1) + sin(1)*j), IsSimilar(0, 0), IsConsimilar(0, 0)", "true, true, true"),
    ],
)
def test_special_cases(code, wanted):
    assert shown(code) == wanted


@pytest.mark.parametrize(
    "code, cause",
    [
        ("IsSimilar(t + i, j)", "only constant quaternions"),
        ("Semisimilar(1.0*i, j)", "float"),
        ("IsSimilar(<1, 2; 3, 4>, 1)", "two Matrices or two quaternions"),
        ("IsCongruent(i, j, output = 'U')", "output must be"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)
