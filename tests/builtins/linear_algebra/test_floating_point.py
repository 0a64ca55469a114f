"""Floating-point quaternion factorisations, checked on their complex adjoints in 60 digits."""

import random

import mpmath
import numpy as np
import pytest

from qlang.terms.containers import Matrix
from qlang.terms.monomials import terms_of
from qlang.terms.numbers import to_decimal
from qlang.terms.values import BASIS
from tests.harness import interpreter, refusal, shown

mp = mpmath.mp.clone()
mp.dps = 60


def adjoint(value, fast=False):
    rows = value.rows if isinstance(value, Matrix) else [[entry] for entry in value.data]
    parts = [[[str(to_decimal(terms_of(e).get(u, 0))) for u in BASIS] for e in row] for row in rows]
    number = (lambda a, b: complex(float(a), float(b))) if fast else mp.mpc
    z, w = (np.array([[number(*p[n : n + 2]) for p in row] for row in parts]) for n in (0, 2))
    return np.block([[z, w], [-w.conj(), z.conj()]])


def star(a):
    return a.conj().T


def text(height, width, seed=0):
    rng = random.Random(f"{height} {width} {seed}")
    entries = [[" + ".join(f"({rng.randint(-9, 9)})*{u}" for u in "1ijk") for _ in range(width)] for _ in range(height)]
    return f"Matrix({entries})".replace("'", "")


def unitary(size):
    return f"(Matrix({size}, {size}, shape = identity) - 2*V . V^%H/(V^%H . V)[1, 1])".replace("V", text(size, 1))


def with_values(*values):
    return f"{unitary(len(values))} . DiagonalMatrix([{', '.join(values)}]) . {unitary(len(values))}"


class Case:
    def __init__(self, matrix, digits=10, fast=False):
        self.qlang, self.digits, self.fast = interpreter(), digits, fast
        self.qlang.evaluate(f"with(LinearAlgebra): Digits := {digits}: A := evalf({matrix}):")
        (self.a,) = self("A")

    def __call__(self, code):
        found = self.qlang.evaluate(code)
        return [adjoint(value, self.fast) for value in (found if type(found) is tuple else [found])]

    def same(self, p, q):
        assert abs(p - q).max() <= abs(q).max() * 10.0 ** (2 - self.digits)

    def orthonormal(self, q):
        self.same(star(q) @ q, np.eye(q.shape[1]))

    def check_factorisations(self):
        a = self.a
        height, width = (size // 2 for size in a.shape)
        for thin in ("true", "false"):
            u, s, vt = self(
                f"U, S, V := SingularValues(A, output = ['U', 'S', 'Vt'], thin = {thin}):"
                "U, DiagonalMatrix(S, ColumnDimension(U), RowDimension(V)), V"
            )
            assert u.shape[1] == 2 * (min(height, width) if thin == "true" else height)
            self.same(u @ s @ vt, a), self.orthonormal(u), self.orthonormal(star(vt))
            q, r = self(f"QRDecomposition(A, fullspan = {thin})")
            self.same(q @ r, a), self.orthonormal(q)
            assert not any(np.tril(half, -1).any() for half in np.hsplit(r[: len(r) // 2], 2))
            assert all(not entry.imag and entry.real >= 0 for entry in r[: len(r) // 2, :width].diagonal())
        self.same(*self("SingularValues(A), S"))
        u, p = self("PolarDecomposition(A)")
        self.same(u @ p, a), self.same(p, star(p)), self.same(p @ p, star(a) @ a)
        self.orthonormal(u if height >= width else star(u))
        p, u = self("PolarDecomposition(A, side = left)")
        self.same(p @ u, a)

    def check_eigenvectors(self):
        values, vectors = self("e, V := Eigenvectors(A): DiagonalMatrix(e), V")
        self.same(vectors @ values, self.a @ vectors)
        assert all(value.imag >= 0 for value in values.diagonal()[: len(values) // 2])
        assert np.linalg.cond(vectors.astype(complex)) < 1e4
        self.same(*self("Eigenvalues(A), e"))
        return vectors


MATRICES = {
    "square": text(3, 3),
    "tall": text(4, 2),
    "wide": text(2, 3),
    "one entry": "Matrix([[j - 2]])",
    "row": text(1, 3),
    "zero": "Matrix(2, 3)",
    "rank one": f"{text(3, 1)} . {text(1, 3)}",
    "repeated": with_values("2", "2*j", "2*k"),
    "clustered": with_values("1", "1 + 10^(-9)", "0"),
    "huge": f"10^400*{text(2, 2)}",
    "tiny": f"10^(-400)*{text(2, 2)}",
    "graded": f"{text(3, 3)} . DiagonalMatrix([10^30, 1, 10^(-30)])",
    "complex": "<1, 2*i, 0; 3, 4, 1 - i>",
}


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize("name", MATRICES)
def test_factorisations(name, digits):
    Case(MATRICES[name], digits).check_factorisations()


@pytest.mark.parametrize("entry", ["`if`(r = c, j, 0)", "r + c*j + (r*c mod 7)*k", "k"])
def test_large_degenerate_matrices_in_hardware_floats(entry):
    case = Case(f"Matrix(22, 21, (r, c) -> {entry})", fast=True)
    case.check_factorisations()
    assert ("round-off" in case.qlang.stderr.getvalue()) == ("if" not in entry)


@pytest.mark.parametrize("name", ["square", "tall", "wide", "zero", "rank one", "tiny", "complex"])
def test_penrose_equations(name):
    case = Case(MATRICES[name])
    a, (x, other) = case.a, case("pinv(A), MatrixInverse(A, method = pseudo)")
    for p, q in [(a @ x @ a, a), (x @ a @ x, x), (star(a @ x), a @ x), (star(x @ a), x @ a), (other, x)]:
        case.same(p, q)


def similar_to(*values):
    size = len(values)
    return f"{text(size, size)} . DiagonalMatrix([{', '.join(values)}]) . MatrixInverse({text(size, size)})"


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize(
    "matrix",
    [
        text(3, 3),
        "Matrix([[j]])",
        similar_to("2", "2", "3"),
        similar_to("i", "j", "0"),
        "<1, 0, j; 0, 1, k; 0, 0, 2>",
        "<j, 0, 0; 0, k, 0; 0, 0, -i>",
        "<10^40, j; k, 10^(-40)>",
    ],
)
def test_eigenvectors_are_independent(matrix, digits):
    Case(matrix, digits).check_eigenvectors()


def test_hermitian_eigenvectors_are_unitary():
    for digits in (10, 30):
        case = Case(with_values("2", "2", "-1", "0"), digits)
        case.orthonormal(case.check_eigenvectors())


def test_large_matrix_with_repeated_real_and_complex_eigenvalues():
    entry = "`if`(r = c, [1, j, k, 3][r mod 4 + 1], `if`(r mod 4 = 0 and c mod 4 = 3, r*k/c + i, 0))"
    Case(f"Matrix(24, 24, (r, c) -> {entry})", fast=True).check_eigenvectors()


@pytest.mark.parametrize("digits", [10, 30])
def test_cholesky(digits):
    case = Case(f"{text(3, 4)} . {text(3, 4)}^%H/7", digits)
    lower, upper = case("LUDecomposition(A, method = Cholesky, output = ['L', 'U'])")
    case.same(lower @ upper, case.a), case.same(upper, star(lower))
    assert not np.triu(lower[:3, :3], 1).any() and not np.triu(lower[:3, 3:]).any()


def test_exponential_of_floats_with_a_name_has_no_round_off_terms():
    assert "e-" not in shown("MatrixExponential(<1., j; k, 2>, t)")


def test_condition_of_a_large_matrix_shows_only_the_digits_that_hardware_floats_leave():
    matrix = "Matrix(21, 21, (r, c) -> `if`(r = c, 1.000000001*j, j))"
    assert float(shown(f"LinearAlgebra:-ConditionNumber({matrix})")) == 4e10


def test_exponential_is_that_of_the_adjoint():
    case = Case(f"{text(3, 3)}/5", 30)
    case.same(*case("MatrixExponential(A)"), np.array(mp.expm(mp.matrix(case.a.tolist())).tolist()))
    case = Case("<j, 1 + k; 0, i>", 30)
    for t in ("1/3", "k"):
        case.same(*case(f"evalf(MatrixExponential(<j, 1 + k; 0, i>, {t})), MatrixExponential(A, {t})"))


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize("method", ["random", "boundary"])
def test_numerical_range(method, digits):
    case = Case(text(2, 2), digits)
    case.qlang.evaluate(f"p, X := NumericalRange(A, 3, method = {method}, output = ['points', 'vectors']):")
    for n in (1, 2, 3):
        point, x = case(f"<p[{n}]>, X[.., {n}]")
        case.orthonormal(x), case.same(star(x) @ case.a @ x, point)


@pytest.mark.parametrize(
    "code",
    [
        "SingularValues(<1.e20, 0; 0, 3.e-200*j>)[2]*10^200 = 3.",
        "SingularValues(<1., j; -j, 1.000000001>)[2] = 4.999999999e-10",
        "SingularValues(<1., j; i, k>)[2] = 0.",
        "SingularValues(<1, sqrt(2)*j; sqrt(2), 2*j>, output = ['S', 'U'])[1][2] = 0.",
        "Digits := 15: SingularValues(<1., j; 0, 1>)[2] = evalf(evalf[30]((sqrt(5) - 1)/2))",
        "Eigenvalues(<1. + j, 1; 0, 1 + k>)[2] = 1. + i",
        "Eigenvectors(<1., j; 0, 1>)[2][2, 2] = 0.",
        "Equal(Eigenvalues(<1., 1; -1, 3>), <2., 2.>)",
        "Equal(Eigenvalues(<5., -3, 2; 15, -9, 6; 10, -6, 4>), <0., 0., 0.>)",
        "Digits := 30: Equal(Eigenvalues(<5., -3, 2; 15, -9, 6; 10, -6, 4>), <0., 0., 0.>)",
        "map(g -> [g[2], nops(g[3])], Eigenvectors(<1., j; 0, 1>, output = list)) = [[2, 1]]",
        "Rank(Eigenvectors(<1., 0, sqrt(2)*j; 0, 1, sqrt(3)*k; 0, 0, 2>)[2]) = 3",
        "Digits := 1: pinv(Matrix([[2.*j]]))[1, 1] = -0.5*j",
        "type(Norm(<1., j; k, 2>, 1), float)",
        "member(3.e-40, Eigenvalues(<1.e40, 1; 0, 3.e-40>, output = list))",
        "Norm(<3., 0; 0, 4*j>, 2) = 4. and Norm(<3., 4*j>, 2) = 5.",
        "ConditionNumber(<1., j; -j, 1.000000001>, 2) = 4.000000002e9",
        "ConditionNumber(<1., j; 0, 1>) = 4.",
        "QRDecomposition(<1., j; i, k>, output = rank) = 1",
        "A := <1., 1.*j; 0., 0.>: SingularValues(A): A[1, 1] := 0.: SingularValues(A)[1] = 1.",
        "A := Matrix([[x*j]]): x := 2.: SingularValues(A)[1] = 2.",
        "Equal(SingularValues(<1, j; i, k>), Vector([2, 0]))",
        "Norm(<1, j; i, k>, 2) = 2 and ConditionNumber(<2*j, 0; 0, k>, 2) = 2",
        "Equal(LUDecomposition(<4, 2*j; -2*j, 10>, method = Cholesky), Matrix([[2, 0], [-j, 3]]))",
        "Equal(MatrixExponential(<0, k; 0, 0>, t), Matrix([[1, k*t], [0, 1]]))",
    ],
)
def test_known_values(code):
    *setup, last = code.split(": ")
    program = ": ".join(["with(LinearAlgebra)", *setup, f"evalb({last})"])
    assert shown(program) == "true"


@pytest.mark.parametrize(
    "code, message",
    [
        ("LUDecomposition(<1., j; j, 2>, method = Cholesky)", "hermitian"),
        ("LUDecomposition(<1., j; -j, 1>, method = Cholesky)", "positive-definite"),
        ("LUDecomposition(<1., 2*j; -2*j, 1>, method = Cholesky)", "positive-definite"),
        ("ConditionNumber(<1., j; i, k>, 2)", "singular"),
        ("ConditionNumber(<1., j; i, k>)", "singular"),
        ("PolarDecomposition(Matrix([[x*j]]))", "to a float"),
        ("SingularValues(<Float(infinity), j; 1., 1.>)", "finite"),
        ("NumericalRange(<1, j, k; 1, 2, 3>)", "square"),
        ("pinv(<1., j>, method = leverrier)", "exact"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(f"with(LinearAlgebra): {code}")
