"""Each command against its defining identity, on seeded random matrices of full and deficient rank."""

import random

import pytest

from tests.harness import refusal, shown

ENTRIES = {
    "rational": lambda n: f"{n()}/2",
    "complex": lambda n: f"{n()} + ({n()})*I",
    "radical": lambda n: f"{n()} + ({n()})*sqrt(2)",
    "symbolic": lambda n: f"{n()} + ({n()})*x",
    "quaternion": lambda n: f"{n()} + ({n()})*I + ({n()})*J + ({n()})*K",
}
COMMUTING = [kind for kind in ENTRIES if kind != "quaternion"]
SHAPES = [(3, 3, 3), (3, 3, 2), (2, 4, 2), (4, 3, 1)]
PRELUDE = """with(LinearAlgebra): Id := IdentityMatrix: H := HermitianTranspose:
near := (A, B) -> evalb(max(map(abs, convert(evalf(A - B), list))) < 10^(4 - Digits)):"""


def random_matrix(rng, kind, rows, columns):
    def entry():
        return ENTRIES[kind](lambda: rng.randint(-9, 9))

    return "Matrix([" + ", ".join(f"[{', '.join(entry() for _ in range(columns))}]" for _ in range(rows)) + "])"


def of_rank(kind, rows, columns, rank):
    rng = random.Random(f"{kind} {rows} {columns} {rank}")
    if rank == min(rows, columns):
        return random_matrix(rng, kind, rows, columns)
    return f"{random_matrix(rng, kind, rows, rank)} . {random_matrix(rng, kind, rank, columns)}"


def check(setup, *claims):
    results = shown(f"{PRELUDE} {setup}: {', '.join(f'evalb({claim})' for claim in claims)}").split(", ")
    assert dict(zip(claims, results, strict=True)) == dict.fromkeys(claims, "true")


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("kind", ENTRIES)
def test_elimination(kind, shape):
    m, n, rank = shape
    check(
        f"A := {of_rank(kind, *shape)}: b := A . Column({of_rank(kind, n, 1, 1)}, 1):"
        "P, L, U, U1, R := LUDecomposition(A, output = ['P', 'L', 'U', 'U1', 'R']): N := NullSpace(A)",
        f"Rank(A) = {rank} and nops(N) = {n - rank}",
        f"andmap(v -> Equal(A . v, ZeroVector({m})), N)",
        "Equal(A . LinearSolve(A, b), b) and Equal(A . LinearSolve(A, A), A)",
        "Equal(P . L . U, A) and Equal(U1 . R, U) and Equal(R, ReducedRowEchelonForm(A))",
        "Equal(`.`(LUDecomposition(A, method = FractionFree)), A)",
        f"Rank(Matrix([A, op(ColumnSpace(A))])) = {rank} and Rank(<A, op(RowSpace(A))>) = {rank}",
        f"nops(Basis([Column(A, 1 .. -1)])) = {rank} and nops(Basis([Row(A, 1 .. -1)])) = {rank}",
        "nops(IntersectionBasis([[Column(A, 1 .. -1)], [b]])) = 1",
    )


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("kind", ["rational", "complex", "radical", "quaternion"])
def test_orthogonality(kind, shape):
    m, _, rank = shape
    check(
        f"A := {of_rank(kind, *shape)}: X := MatrixInverse(A, method = pseudo): Q, R := QRDecomposition(A):"
        f"b := Column({of_rank(kind, m, 1, 1)}, 1)",
        "Equal(A . X . A, A) and Equal(X . A . X, X) and Equal(H(A . X), A . X) and Equal(H(X . A), X . A)",
        f"Equal(Q . R, A) and Equal(H(Q) . Q, Id({rank}))",
        "Equal(H(A) . A . LeastSquares(A, b), H(A) . b) and Equal(LeastSquares(A, b, optimize), X . b)",
    )


@pytest.mark.parametrize("rank", [4, 3])
@pytest.mark.parametrize("kind", COMMUTING)
def test_determinants(kind, rank):
    check(
        f"A := {of_rank(kind, 4, 4, rank)}: p := CharacteristicPolynomial(A, z): d := Determinant(A)",
        "d = 0" if rank < 4 else "d <> 0",
        "Equal(A . Adjoint(A), d*Id(4)) and Equal(<Determinant(A . A)>, <d^2>)",
        "Equal(add(coeff(p, z, n)*A^n, n = 0 .. 4), ZeroMatrix(4))",
        "Equal(<MinimalPolynomial(A, z)>, <p>)",
    )


def test_generic_determinant_and_permanent():
    check(
        "A := Matrix(5, 5, symbol = a): V := VandermondeMatrix([p, q, r])",
        "nops(Determinant(A)) = 120 and Permanent(ConstantMatrix(1, 5)) = 120",
        "Determinant(V) = expand((q - p)*(r - p)*(r - q))",
        "Equal(<Determinant(<1/p, 1; 1, 1/(p + q)>)>, <1/(p*(p + q)) - 1>)",
    )


def test_study_determinant():
    check(
        f"A := {of_rank('quaternion', 3, 3, 3)}: B := Transpose(A): S := StudyDeterminant",
        "S(A . B) = S(A)*S(B) and S(A) > 0 and Equal(MatrixInverse(A) . A, Id(3))",
        f"S({of_rank('quaternion', 3, 3, 2)}) = 0",
    )


@pytest.mark.parametrize(
    "planted",
    [
        "JordanBlockMatrix([[2, 2], [2, 1], [0, 1]])",
        "JordanBlockMatrix([[1, 3], [1, 2]])",
        "CompanionMatrix(expand((z^2 + 1)^2))",
        "CompanionMatrix(expand((z^2 - 3)*(z - 1)))",
        "CompanionMatrix(z^3 - z - 1)",
        "CompanionMatrix(z^4 - 10*z^2 + 1)",
        "JordanBlockMatrix([[1 + I, 2], [2, 1]])",
        "JordanBlockMatrix([[sqrt(2), 2], [1, 1]])",
        "JordanBlockMatrix([[x, 2], [y, 1]])",
        "<x, -y; y, x>",
        "<x, 1; y, 0>",
        "ZeroMatrix(2)",
    ],
)
def test_spectra(planted):
    check(
        f"B := {planted}: n := RowDimension(B): T := {of_rank('rational', 5, 5, 5)}: T := T[1 .. n, 1 .. n]:"
        "A := T . B . T^(-1): F, Q := JordanForm(A, output = ['J', 'Q']): e, V := Eigenvectors(A):"
        "E := MatrixExponential(A, t)",
        "Equal(A . Q, Q . F) and Rank(Q) = n",
        "Equal(A . V, V . DiagonalMatrix(e)) and Equal(<add(e)>, <Trace(A)>)",
        "Equal(map(diff, E, t), A . E) and Equal(eval(E, t = 0), Id(n))",
        "Equal(MatrixFunction(A, z^3 + 1, z), A^3 + 1)",
        "IsSimilar(A, B) and not IsSimilar(A, B + 1)",
    )


@pytest.mark.parametrize("digits", [10, 30])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("kind", ["rational", "complex"])
def test_floats(kind, shape, digits):
    m, n, rank = shape
    claims = [
        f"Rank(A) = {rank} and nops(RowSpace(A)) = {rank} and nops(NullSpace(A)) = {n - rank}",
        f"andmap(v -> near(A . v, ZeroVector({m})), NullSpace(A))",
        f"near(U . DiagonalMatrix(S, {m}, {n}) . Vt, A) and IsUnitary(U) and IsUnitary(Vt)",
        "near(`.`(QRDecomposition(A)), A) and IsUnitary(QRDecomposition(A, fullspan, output = 'Q'))",
        "near(`.`(LUDecomposition(A)), A)",
        "near(MatrixInverse(A, method = pseudo), MatrixInverse(B, method = pseudo))",
        "near(LeastSquares(A, Column(A, 1)), LeastSquares(B, Column(B, 1), optimize))",
    ]
    if m == n:
        claims += [
            "near(<Determinant(A)>, <Determinant(B)>)",
            "((e, V) -> near(A . V, V . DiagonalMatrix(e)))(Eigenvectors(A))",
            "near(MatrixExponential(A/20) . MatrixExponential(-A/20), Id(3))",
        ]
    check(
        f"Digits := {digits}: B := ({of_rank(kind, *shape)})/21: A := evalf(B):"
        "U, S, Vt := SingularValues(A, output = ['U', 'S', 'Vt'])",
        *claims,
    )


@pytest.mark.parametrize("kind", ["rational", "complex"])
def test_definite_matrices(kind):
    check(
        f"B := {of_rank(kind, 3, 3, 3)}: A := H(B) . B: C := {of_rank(kind, 3, 3, 2)}: C := H(C) . C:"
        "L := LUDecomposition(A, method = Cholesky)",
        "Equal(L . H(L), A) and IsDefinite(A) and IsDefinite(-A, query = negative_definite)",
        "not IsDefinite(C) and IsDefinite(C, query = positive_semidefinite) and IsDefinite(C - 1, query = indefinite)",
        "near(SingularValues(B), SingularValues(evalf(B)))",
    )


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("LinearSolve(<1, 1; 1, 1>, <1, 2>)", "inconsistent system"),
        ("LinearSolve(<1., 1; 1, 1>, <1, 2>)", "inconsistent system"),
        ("MatrixInverse(<1, j; i, k>)", "singular matrix"),
        ("Determinant(<1, i; j, k>)", "StudyDeterminant"),
        ("Determinant(<1, 2, 3; 4, 5, 6>)", "square"),
        ("Rank(<1, 2; 3, 4>, quick = true)", "does not understand"),
        ("Rank(Matrix([[[1], 2]]))", "algebraic entries"),
        ("LinearAlgebra:-Row(<1, 2; 3, 4>, 3)", "out of range"),
        ("LinearAlgebra:-GenerateMatrix([x*y = 1], [x, y])", "not linear"),
        ("LinearAlgebra:-LUDecomposition(<1, 2; 2, 1>, method = Cholesky)", "not positive-definite"),
        ("A := matrix([[1]]): B := matrix([[2]]): evalm(A*B)", "&*"),
        ("A := matrix([[i]]): evalm(A*j)", "order"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)


@pytest.mark.parametrize("kind", ENTRIES)
def test_lu_with_row_exchanges_and_missing_pivots(kind):
    rng = random.Random(kind)
    for m, n in [(4, 4), (4, 4), (5, 3), (3, 5)]:
        rows = [", ".join(ENTRIES[kind](lambda: rng.choice([0, 0, 0, 0, 1, -2])) for _ in range(n)) for _ in range(m)]
        check(
            f"A := <{'; '.join(rows)}>: P, L, U := LUDecomposition(A)",
            f"Equal(P . L . U, A) and Equal(P . Transpose(P), Id({m}))",
            f"{{seq(seq(L[r, c] - Id({m})[r, c], c = r .. {m}), r = 1 .. {m})}} = {{0}}",
            f"{{seq(seq(U[r, c], r = c + 1 .. {m}), c = 1 .. {n})}} = {{0}}",
        )


@pytest.mark.parametrize("code", ["LinearSolve(<1, 2.; 1, 3.>)", "LinearSolve(<1., 1; 1, 1>, <2, 3>)"])
def test_an_inconsistent_system_of_floats_names_the_precision(code):
    assert "inconsistent system to the working precision" in refusal(code)
