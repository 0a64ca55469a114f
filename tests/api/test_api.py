import io
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import sympy

import qlang
from qlang import Expression, Matrix, Polynomial, Quaternion, i, j, k, x
from qlang.api.engine import shared_interpreter
from tests.harness import ROOT


def quaternion(rng):
    return Quaternion(*(Fraction(rng.randint(-4, 4), rng.randint(1, 2)) for _ in range(4)))


def polynomial(rng, degree, variable="x"):
    return Polynomial([quaternion(rng) for _ in range(degree + 1)], variable)


def matrix(rng, height, width, degree):
    return Matrix([[polynomial(rng, degree) for _ in range(width)] for _ in range(height)])


def test_importing_the_package_loads_nothing():
    probe = "import sys, qlang; from qlang import syntax; print('qlang.api' in sys.modules, hasattr(qlang, 'nothing'))"
    assert subprocess.run([sys.executable, "-c", probe], cwd=ROOT, capture_output=True).stdout.split() == [b"False"] * 2


@pytest.mark.parametrize("seed", range(5))
def test_quaternion_arithmetic_agrees_with_sympy(seed):
    rng = random.Random(seed)
    p, q = quaternion(rng) + 9 * j, quaternion(rng) + 9 * k
    a, b = qlang.to_sympy(p), qlang.to_sympy(q)
    assert [p * q, p / q, p - q, p**-2] == [qlang.from_sympy(v) for v in (a * b, a * b.inverse(), a - b, a**-2)]
    assert abs(p) ** 2 == p * p.conjugate() == sum(part**2 for part in p.components)


@pytest.mark.parametrize("variable", ["x", "s"])
@pytest.mark.parametrize("seed", range(3))
def test_divisors(seed, variable):
    rng = random.Random(seed)
    common, f, g = (polynomial(rng, degree, variable) for degree in (2, 3, 2))
    d, s, t = qlang.extended_gcrd(f * common, g * common)
    assert s * f * common + t * g * common == d == qlang.gcrd(common, 0) and d.degree == 2
    d, s, t = qlang.extended_gcld(common * f, common * g)
    assert common * (f * s + g * t) == d == qlang.gcld(common * f, common * g)
    assert not qlang.lclm(f, g).right_divmod(g)[1] and not qlang.lcrm(f, g).left_divmod(g)[1]
    assert Polynomial(f.coefficients, variable) == f
    point = quaternion(rng)
    assert f(point) == sum(c * point**n for n, c in enumerate(f.coefficients))


def test_the_variable_alone_is_a_polynomial(monkeypatch):
    monkeypatch.setattr(shared_interpreter(), "warn", pytest.fail)
    assert qlang.extended_gcrd(x**2 + 1, x) == (1, 1, -x)
    assert (qlang.gcrd(x**2 + 1, x - j, x), qlang.lclm(x - j, x).degree, Polynomial().degree) == (1, 2, -1)


@pytest.mark.parametrize("shape", [(2, 2), (2, 3)])
def test_forms(shape):
    a = matrix(random.Random(1), *shape, 1)
    h, u = qlang.hermite_with_transform(a)
    assert u @ a == h == qlang.hermite(a) == qlang.hermite(a.adjoint(), "column").adjoint()
    p, u = qlang.popov_with_transform(a)
    assert a @ u == p == qlang.popov(a)
    s, u, v = qlang.smith_with_transforms(a)
    assert u @ a @ v == s and qlang.smith(a).shape == shape
    assert a @ qlang.pinv(a) @ a == a


def test_the_ring_can_be_forced():
    a = Matrix([[x - i, 0], [0, x - i]])
    assert qlang.smith(a) == a and qlang.smith(a, over="quaternions")[1, 1] == x**2 + 1


def test_roots_are_zeros():
    p = (x - i) * (x - j) * (x**2 - 2)
    assert [p(zero) for zero in qlang.roots(p)] == [0, 0, 0]
    assert qlang.roots((x - i) * (x - 2 * j), side="right") != qlang.roots((x - i) * (x - 2 * j))


def test_a_result_has_the_more_general_type():
    results = [2 * i, i * x, x * i, x + Expression("t"), i * Matrix([[j]]), x - x, numpy.int64(2) * j]
    assert [type(r) for r in results] == [
        Quaternion,
        Polynomial,
        Polynomial,
        Expression,
        Matrix,
        Polynomial,
        Quaternion,
    ]
    assert i * Matrix([[j]]) == Matrix([[k]]) == -(Matrix([[j]]) * i)


@pytest.mark.parametrize(
    ("work", "error", "cause"),
    [
        (lambda: i / 0, qlang.Error, "division by zero"),
        (lambda: 1 / x, qlang.Error, "not a polynomial"),
        (lambda: x * Polynomial([0, 1], "s"), qlang.Error, "one variable"),
        (lambda: Matrix([[1], [1, 2]]), qlang.Error, "same length"),
        (lambda: Matrix([[1, i], [j, -k]]) ** -1, qlang.Error, "singular"),
        (lambda: qlang.smith(Matrix([[0.5 * x]])), qlang.Error, "float"),
        (lambda: qlang.Interpreter().evaluate("1 +* 2"), qlang.Error, "expected"),
        (lambda: qlang.Interpreter().call("a; quit"), qlang.Error, "not a name"),
        (lambda: qlang.Interpreter().evaluate("qsolve(x*j*x*k*x = 1, x)"), qlang.Unsupported, "qsolve"),
        (lambda: qlang.to_numpy(Matrix([[x]])), qlang.Error, "constants"),
        (lambda: qlang.from_numpy([1, 2, 3]), qlang.Error, "shape"),
        (lambda: qlang.from_sympy("x"), TypeError, "SymPy"),
        (lambda: qlang.from_sympy(sympy.Symbol("q", commutative=False)), qlang.Error, "commute"),
        (lambda: i + "j", TypeError, "operand"),
        (lambda: Matrix([[1]])[0, 1], IndexError, "range"),
    ],
)
def test_errors_name_their_cause(work, error, cause):
    with pytest.raises(error, match=cause):
        work()


def test_interpreters_keep_their_own_variables():
    shown, a = io.StringIO(), Matrix([[1, j]])
    first, second = qlang.Interpreter(stdout=shown), qlang.Interpreter(quaternions=False)
    first["A"], first["text"] = a, "1 + 1"
    first.run("A[1, 1] := 5: twice := n -> 2*n: 7;")
    held = first["A"]
    first.run("A[1, 2] := 0: %;")
    assert (a[0, 0], held, first["text"], shown.getvalue()) == (1, Matrix([[5, j]]), "1 + 1", "7\n0\n")
    assert first.call("twice", k) == 2 * k and first.call("ListTools:-Reverse", [1, 0.5]) == [Decimal("0.5"), 1]
    assert second["A"] == Expression("A") and second.evaluate("evalb(i*j = j*i)") is True


def test_conversions_round_trip():
    rng = random.Random(3)
    a, constant = matrix(rng, 2, 3, 2), matrix(rng, 3, 2, 0)
    for value in (a, x**3 + i * x, abs(1 + j) * k, Expression("t") / (x + 1), Matrix([[x, 1]])):
        assert qlang.from_sympy(qlang.to_sympy(value)) == value
    assert qlang.to_sympy(x**2 + i) == sympy.Symbol("x") ** 2 + sympy.I
    array = qlang.to_numpy(constant)
    assert array.shape == (3, 2, 4) and qlang.from_numpy((2 * array).astype(int)) == 2 * constant
    noise = numpy.random.default_rng(0).normal(size=(2, 2, 4))
    assert (qlang.to_numpy(qlang.from_numpy(noise)) == noise).all()
    assert qlang.from_numpy(numpy.array([[1 + 2j]]))[0, 0].components[:2] == (1, 2)
