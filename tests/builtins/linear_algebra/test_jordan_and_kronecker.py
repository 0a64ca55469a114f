"""Planted Jordan and Kronecker structures, hidden by random invertible matrices, come back."""

import random

import pytest

from tests.harness import interpreter, refusal, shown

SETUP = """
with(LinearAlgebra):
jordan := (value, size) -> JordanBlockMatrix([[value, size]]):
right := n -> Matrix(n, n + 1, (r, c) -> `if`(c = r, x, `if`(c = r + 1, -1, 0))):
left := n -> Transpose(right(n)):
infinite := n -> x*jordan(0, n) - IdentityMatrix(n):
pencil := F -> x*IdentityMatrix(RowDimension(F)) - F:
finite := (value, size) -> pencil(jordan(value, size)):
companion := p -> CompanionMatrix(expand(p), x):
blocks := () -> DiagonalMatrix([args]):
small := A -> andmap(e -> evalb(abs(e) < 1e-20), convert(A, list)):
Digits := 50:
"""
UNITS = {"Q": ["1"], "C": ["1", "i"], "H": ["1", "i", "j", "k"]}


class Problem:
    def __init__(self, field, seed):
        self.qlang, self.units, self.rng = interpreter(), UNITS[field], random.Random(repr(seed))
        self.run(SETUP)

    def run(self, code):
        assert self.qlang.run(code), self.qlang.stderr.getvalue()

    def require(self, *claims):
        for claim in claims:
            self.run(f'if not ({claim}) then error "false: %1", "{claim}" end if:')

    def number(self):
        return " + ".join(f"({self.rng.randint(-1, 1)})*{unit}" for unit in self.units)

    def matrix(self, height, width, entry):
        rows = ", ".join(f"[{', '.join(entry(r, c) for c in range(width))}]" for r in range(height))
        return f"Matrix({height}, {width}, [{rows}])"

    def invertible(self, size):
        size = self.qlang.evaluate(size)
        lower = self.matrix(size, size, lambda r, c: self.number() if r > c else str(int(r == c)))
        upper = self.matrix(
            size, size, lambda r, c: self.number() if r < c else self.rng.choice(self.units) * (r == c) or "0"
        )
        return f"{lower} . {upper}"

    def hide_matrix(self, planted):
        self.run(f"B := blocks({planted}):")
        self.run(f"T := {self.invertible('RowDimension(B)')}: A := T . B . MatrixInverse(T):")

    def hide_pencil(self, planted):
        self.run(f"B := blocks({planted}):")
        self.run(f"P := {self.invertible('RowDimension(B)')} . B . {self.invertible('ColumnDimension(B)')}:")

    def reduce_pencil(self):
        self.run("F, U, V := Kronecker(P, x, output = ['K', 'U', 'V']):")
        self.require("Equal(U . P . V, F)", "not has([U, V], x)")
        self.require("Rank(evalf(U)) = RowDimension(P)", "Rank(evalf(V)) = ColumnDimension(P)")


@pytest.mark.parametrize(
    ("planted", "form"),
    [
        ("jordan(2, 2), jordan(2, 1), jordan(-1, 1)", "jordan(-1, 1), jordan(2, 2), jordan(2, 1)"),
        ("jordan(j, 1), jordan(k, 2), jordan(-i, 2)", "jordan(i, 2), jordan(i, 2), jordan(i, 1)"),
        ("jordan(1 + i + j, 3), jordan(1 - j + k, 1)", "jordan(1 + sqrt(2)*i, 3), jordan(1 + sqrt(2)*i, 1)"),
        ("companion((x^2 - 2)^2), jordan(0, 1)", "jordan(0, 1), jordan(-sqrt(2), 2), jordan(sqrt(2), 2)"),
        ("<j, k; 0, j>", "i, i"),
        ("companion((x^2 - i)^2)", "jordan((-1 + i)/sqrt(2), 2), jordan((1 + i)/sqrt(2), 2)"),
        ("companion(x^4 - 2)", "-2^(1/4), 2^(1/4), i*2^(1/4), i*2^(1/4)"),
    ],
)
def test_planted_jordan_form(planted, form):
    problem = Problem("H", planted)
    problem.hide_matrix(planted)
    problem.run("F, S := JordanForm(A, output = ['J', 'Q']): values, vectors := Eigenvectors(A): n := RowDimension(A):")
    problem.require(f"Equal(F, blocks({form}))", "Equal(A . S, S . F)", "Rank(evalf(S)) = n")
    problem.require("Equal(Eigenvalues(A), Diagonal(F))", "Equal(values, Diagonal(F))")
    problem.require("Equal(A . vectors, vectors . DiagonalMatrix(values))")
    problem.require("Rank(evalf(vectors)) = n - add(F[r, r + 1], r = 1 .. n - 1)")


@pytest.mark.parametrize(
    ("planted", "ones"),
    [
        ("companion((x^3 - x - 1)^2)", 3),
        ("companion(x^3 + i*x + 1)", 0),
        ("companion((x^2 + (1 + j)*x + 2 + i + j)^2)", 2),
    ],
)
def test_jordan_form_with_indexed_roots(planted, ones):
    problem = Problem("H", planted)
    problem.hide_matrix(planted)
    problem.run("F, S := JordanForm(A, output = ['J', 'Q']): n := RowDimension(A): G, R := evalf(F), evalf(S):")
    problem.require("has(F, RootOf)", "small(A . R - R . G)", "Rank(R) = n")
    problem.require(f"add(F[r, r + 1], r = 1 .. n - 1) = {ones}", "andmap(z -> Im(z) >= 0, convert(Diagonal(G), list))")


@pytest.mark.parametrize(
    ("matrix", "form"),
    [
        ("<sqrt(2)*j, 1; 0, sqrt(2)*j>", "jordan(sqrt(2)*i, 2)"),
        ("<2, sqrt(3)*j; 0, 2>", "jordan(2, 2)"),
        ("<a, j; -j, a>", "a - 1, a + 1"),
    ],
)
def test_jordan_form_with_irrational_entries(matrix, form):
    problem = Problem("H", matrix)
    problem.run(f"A := {matrix}: F, S := JordanForm(A, output = ['J', 'Q']):")
    problem.run("similar, C := IsSimilar(A, F, output = ['query', 'C']):")
    problem.require(f"Equal(F, blocks({form}))", "Equal(A . S, S . F)", "Rank(S) = 2")
    problem.require("Equal(Eigenvalues(A), Diagonal(F))", "similar", "Equal(C . A, F . C)", "Rank(C) = 2")


def test_similarity_and_minimal_polynomial():
    problem = Problem("H", "similar")
    problem.hide_matrix("jordan(j, 2), k, 3")
    problem.run("similar, C := IsSimilar(A, B, output = ['query', 'C']):")
    problem.require("similar", "Equal(C . A, B . C)", "Rank(C) = 4", "not IsSimilar(A, blocks(i, i, i, 3))")
    problem.require("MinimalPolynomial(A, x) = expand((x^2 + 1)^2*(x - 3))")
    problem.require("MinimalPolynomial(<sqrt(3)*j, 0; 0, sqrt(3)*k>, x) = x^2 + 3")


def test_complex_entries_commute_unless_asked():
    assert shown("IsSimilar(<i, 0; 0, i>, <i, 0; 0, -i>)") == "false"
    assert shown("IsSimilar(<i, 0; 0, i>, <i, 0; 0, -i>, over = quaternions)") == "true"
    assert shown("Eigenvalues(<0, 1; -1, 0>, over = quaternions, output = list)") == "[i, i]"
    assert shown("Kronecker(Matrix([[x + i]]))[1, 1], Kronecker(Matrix([[x + i]]), over = quaternions)[1, 1]") == (
        "x + i, x - i"
    )


@pytest.mark.parametrize("field", UNITS)
@pytest.mark.parametrize("seed", range(4))
def test_planted_kronecker_form(field, seed):
    problem = Problem(field, (field, seed))
    rng = problem.rng
    indices = [sorted(rng.randint(low, 2) for _ in range(rng.randint(0, 2))) for low in (0, 0, 1)]
    kinds = zip(("right", "left", "infinite"), indices, strict=True)
    singular = [f"{kind}({n})" for kind, sizes in kinds for n in sizes]
    planted, value = {"Q": ("2", "2"), "C": ("1 - i", "1 - i"), "H": ("1 + j - k", "1 + sqrt(2)*i")}[field]
    sizes = sorted((rng.randint(1, 2) for _ in range(2)), reverse=True)
    problem.hide_pencil(", ".join([*singular, "finite(0, 1)", *(f"finite({planted}, {n})" for n in sizes)]))
    problem.reduce_pencil()
    expected = ", ".join([*singular, "finite(0, 1)", *(f"finite({value}, {n})" for n in sizes)])
    problem.require(f"KroneckerIndices(P) = {indices}", f"Equal(F, blocks({expected}))")


@pytest.mark.parametrize(
    ("field", "planted", "form"),
    [
        ("H", "right(2), right(3), left(3)", None),
        ("H", "right(0), right(0), left(0)", None),
        ("Q", "pencil(companion((x^2 + 3)^2))", "finite(sqrt(3)*i, 2), finite(-sqrt(3)*i, 2)"),
        ("C", "finite(i, 2), finite(-i, 1)", None),
        ("H", "pencil(companion(x^4 - 2))", "x + 2^(1/4), x - 2^(1/4), x - i*2^(1/4), x - i*2^(1/4)"),
        ("Q", "pencil(companion((x^3 - 2)^2)), pencil(companion(x^3 - 2))", None),
        ("C", "pencil(companion(x^3 - i*x - 1)), pencil(companion(x^3 + i*x - 1))", None),
        ("H", "right(1), pencil(companion((x^3 - 2)^2))", None),
        ("H", "pencil(companion(x^3 + i*x - 1))", "pencil(companion(x^3 - i*x - 1))"),
    ],
)
def test_special_kronecker_forms(field, planted, form):
    problem = Problem(field, planted)
    problem.hide_pencil(planted)
    problem.reduce_pencil()
    problem.require(f"Equal(F, blocks({form or planted}))")


def test_quaternion_companion_blocks():
    problem = Problem("H", "companion")
    problem.run("f := x^2 + (1 + j)*x + 2 + i + j:")
    problem.hide_pencil("pencil(companion(f^2)), pencil(companion(f))")
    problem.reduce_pencil()
    problem.run("G := -eval(F, x = 0): first, second := G[1 .. 4, 1 .. 4], G[5 .. 6, 5 .. 6]:")
    problem.require("Equal(F, pencil(blocks(first, second)))", "IsSimilar(second, companion(f))")
    problem.require("Equal(first[.., 1 .. 3], companion(x^4)[.., 1 .. 3])")


@pytest.mark.parametrize(("height", "width"), [(0, 0), (0, 2), (2, 0), (1, 1), (3, 3), (2, 5), (4, 3)])
def test_random_pencils(height, width):
    problem = Problem("H", (height, width))
    entries = problem.matrix(height, width, lambda r, c: f"({problem.number()})*x + {problem.number()}")
    problem.run(f"P := {entries}: indices_found := KroneckerIndices(P):")
    problem.reduce_pencil()
    problem.require(f"nops(indices_found[1]) - nops(indices_found[2]) = {width - height}")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("Kronecker(Matrix([[1, x^2]]))", "degree at most 1, but entry [1, 2] is x^2"),
        ("KroneckerIndices(Matrix([[x, y]]))", "variables"),
        ("Kronecker(Matrix([[x, 0.5]]))", "float"),
        ("Kronecker(Matrix([[x, sqrt(2)]]))", "only rational coefficients"),
        ("JordanForm(Matrix([[j, 1]]))", "square"),
        ("JordanForm(<a, j; j, b>)", "is real or complex"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code + ";")


def test_products_with_radicals_agree_with_their_definition():
    problem = Problem("H", "radicals")
    factors = ["1", "x", "sqrt(2)", "sqrt(6)*x", "2^(3/4)", "sqrt(3 - sqrt(2))"]

    def entry(r, c):
        return "expand({})".format(" + ".join(f"({problem.number()})*{f}" for f in problem.rng.sample(factors, 2)))

    problem.run(f"A := {problem.matrix(3, 3, entry)}: B := {problem.matrix(3, 2, entry)}: C := A . B:")
    problem.require(*(f"C[{r}, {c}] = expand(add(A[{r}, n]*B[n, {c}], n = 1 .. 3))" for r in (1, 2, 3) for c in (1, 2)))
