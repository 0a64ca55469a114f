"""Exact linear algebra over the quaternions, by its defining identities."""

import random

import pytest

from qlang.symbolic.linear.entries import same_value
from qlang.terms.arithmetic import elimination, matrices
from qlang.terms.containers import Matrix
from tests.harness import interpreter, refusal, shown

PRELUDE = """with(LinearAlgebra): Id := IdentityMatrix: H := HermitianTranspose:
assume(p, quaternion): assume(q, quaternion):
near := (A, B) -> evalb(max(map(abs, convert(evalf(A - B), list))) < 10^(4 - Digits)):"""
SHAPES = [(3, 3, 3), (3, 3, 2), (2, 4, 2), (4, 3, 1), (2, 2, 0)]
CASES = [("rational", shape) for shape in SHAPES] + [("symbolic", (2, 2, 2)), ("symbolic", (2, 3, 1))]


def random_matrix(seed, rows, columns, kind="rational"):
    rng = random.Random(f"{seed} {rows} {columns} {kind}")

    def entry():
        parts = [f"{rng.randint(-5, 5)}/{rng.randint(1, 2)}" for _ in range(2 if kind == "complex" else 4)]
        name = f" + {rng.choice('xy')}*{rng.choice('1ijk')}" if kind == "symbolic" and rng.random() < 0.6 else ""
        return f"Quaternion({', '.join([*parts, '0', '0'][:4])}){name}"

    return f"Matrix({rows}, {columns}, [{', '.join(entry() for _ in range(rows * columns))}])"


def of_rank(kind, rows, columns, rank):
    if rank == min(rows, columns):
        return random_matrix(0, rows, columns, kind)
    if not rank:
        return f"Matrix({rows}, {columns})"
    return f"{random_matrix(1, rows, rank, kind)} . {random_matrix(2, rank, columns, kind)}"


def check(setup, *claims):
    results = shown(f"{PRELUDE} {setup}: {', '.join(f'evalb({claim})' for claim in claims)}").split(", ")
    assert dict(zip(claims, results, strict=True)) == dict.fromkeys(claims, "true")


@pytest.mark.parametrize("kind", ["rational", "complex"])
@pytest.mark.parametrize("shape", [*SHAPES, (6, 6, 6), (5, 7, 3)])
def test_flint_agrees_with_plain_elimination(kind, shape):
    a = interpreter().evaluate(f"{of_rank(kind, *shape)} . LinearAlgebra:-DiagonalMatrix([0, 1 $ {shape[1] - 1}])")
    for matrix in (a, interpreter().evaluate(of_rank(kind, *shape))):
        fast, plain, width = matrix.rows, matrix.rows, matrix.column_count
        pivots = elimination.reduce_rows(plain, width, elimination.Scalars())
        assert (elimination.reduce_rows(fast, width), fast, elimination.rank(matrix)) == (pivots, plain, len(pivots))
        products = [matrices.inner_product(row, other) for row in matrix.rows for other in a.rows]
        assert matrices.matrix_product(matrix, a.transpose()).data == products
        if matrix.row_count == width == len(pivots):
            rows = [row + unit for row, unit in zip(matrix.rows, Matrix.identity(width).rows, strict=True)]
            elimination.reduce_rows(rows, width, elimination.Scalars())
            assert elimination.inverse(matrix).rows == [row[width:] for row in rows]
        elif matrix.row_count == width:
            assert elimination.try_inverse(matrix) is None


@pytest.mark.parametrize("rank", [2, 3])
def test_the_polynomial_path_agrees_with_plain_elimination(rank):
    pencil = f"{random_matrix(1, 3, rank)} + x*{random_matrix(2, 3, rank)}"
    a = interpreter().evaluate(f"({pencil}) . {random_matrix(3, rank, 3)}")
    rows = [row + unit for row, unit in zip(a.rows, Matrix.identity(3).rows, strict=True)]
    assert elimination.rank(a) == len(elimination.reduce_rows(rows, 3, elimination.Scalars())) == rank
    if rank < 3:
        assert elimination.try_inverse(a) is None
    else:
        assert all(map(same_value, elimination.inverse(a).data, [entry for row in rows for entry in row[3:]]))


def test_a_large_float_product_is_the_rounded_exact_one():
    check(
        f"A := {random_matrix(0, 17, 17)}/8: P := evalf(A) . evalf(A)",
        "Equal(P, evalf(A . A))",
        "hastype(P[1, 1], float)",
    )


@pytest.mark.parametrize(("kind", "shape"), CASES)
def test_echelon_forms_and_factorisations(kind, shape):
    m, n, r = shape
    check(
        f"""A := {of_rank(kind, *shape)}: R, U := ReducedRowEchelonForm(A, output = ['R', 'U']):
        S, V := ReducedColumnEchelonForm(A, output = ['R', 'U']): E := ColumnEchelonForm(A):
        B, C, X, N, Y := RankFactorization(A, output = ['B', 'C', 'U', 'N', 'V']):
        P, L, W := LUDecomposition(A): P2, L2, W2 := LUDecomposition(A, method = FractionFree):
        b := A . Vector({n}, t -> t + j): Z := NullSpace(A)""",
        f"[Rank(A), Rank(H(A)), Rank(PhiAdjoint(A, i + k)), Rank(N), {n} - nops(Z)] = [{r} $ 5]",
        f"[Rank(U), Rank(X), Rank(V), Rank(Y)] = [{m}, {m}, {n}, {n}]",
        "Equal(U . A, R) and Equal(R, ReducedRowEchelonForm(A))",
        "Equal(A . V, S) and Equal(H(S), ReducedRowEchelonForm(H(S)))",
        f"Equal(ReducedColumnEchelonForm(E), S) and E[1, {n}] = 0",
        f"Equal(B . C, A) and ColumnDimension(B) = {r} and Equal(X . N . Y, A)",
        f"Equal(P . L . W, A) and Equal(P2 . L2 . W2, A) and L[1, {m}] = 0 and W[{m}, 1] = 0",
        f"andmap(v -> Equal(A . v, Vector({m})), Z) and Equal(A . LinearSolve(A, b), b)",
        f"Equal(RowOperation(A, [1, 2], j), RowOperation(Id({m}), [1, 2], j) . A)",
        f"Equal(ColumnOperation(A, [1, 2], j), A . ColumnOperation(Id({n}), [1, 2], j))",
    )


def test_unknown_quaternions_do_not_commute_in_elimination():
    check(
        """A := <q, 1 + p; j + q, p>: at := M -> eval(M, [q = 1 + 2*i - k, p = 3 + j + i]):
        P, L, U := LUDecomposition(A)""",
        "[Rank(<q, q*p; 1, p>), Rank(<q, p*q; 1, p>), Rank(<q, j*q; 1, j>)] = [1, 2, 2]",
        "not Equal(<p*q>, <q*p>) and not IsHermitian(Matrix([[q]])) and IsHermitian(<1, q; conjugate(q), 2>)",
        "Equal(at(MatrixInverse(A)), MatrixInverse(at(A)))",
        "Equal(at(A) . at(LinearSolve(A, <1, k>)), <1, k>)",
        "Equal(at(P) . at(L) . at(U), at(A))",
    )


@pytest.mark.parametrize(
    "term", ["1/q + p", "1/q + i", "i/(1 + q) + p", "1/(1 + q) + 1/(1 + p)", "j/(x + 1) + 1/(x + i)/q + x/(x + 2)/q"]
)
def test_a_quaternion_is_no_common_denominator(term):
    check(
        "point := [q = 1 + 2*i - k, p = 3 + j + i, x = 5]",
        f"eval(normal({term}), point) = ((q, p, x) -> {term})(op(map(rhs, point)))",
        "Rank(Matrix([[1/(q + q^2) - 1/q + 1/(1 + q)]])) = 0",
    )


def test_sides_are_kept_where_some_entries_commute():
    check(
        "v := IntersectionBasis([[<j | -k>], [<1 | i>]]): M, b := GenerateMatrix([j*x + i*y = k], [x, y])",
        "nops(v) = 1 and Rank(<v[1], <1 | i>>) = 1",
        "Equal(M, Matrix([[j, i]])) and Equal(b, <k>)",
        "nops(indets(LeastSquares(Matrix([[j, j]]), <j>)[1])) = 4",
        "nops(indets(LinearSolve([Matrix([[j]]), Matrix([[j, j]])], <1>)[1])) = 4",
        "nops(indets(LinearSolve(Matrix([[1, i]]), <1>, over = quaternions)[1])) = 4",
    )


@pytest.mark.parametrize(("kind", "m", "n"), [("rational", 4, 3), ("complex", 2, 3), ("symbolic", 2, 1)])
def test_sylvester_equation(kind, m, n):
    check(
        f"""A := {random_matrix(1, m, m, kind)}: B := {random_matrix(2, n, n, kind)}: C := {random_matrix(3, m, n)}:
        X, s := SylvesterSolve(A, B, C): Y := SylvesterSolve(A, B, C, -1, output = 'X')""",
        "Equal(A . X + X . B, s*C)",
        "Equal(A . Y - Y . B, C)",
    )


def test_sylvester_families_and_floats():
    check(
        f"""A := {random_matrix(1, 2, 2)}: T := {random_matrix(2, 2, 2)}: B := T^(-1) . A . T: C := A - B:
        solution := () -> SylvesterSolve(args, output = 'X'): count := X -> nops(indets(convert(X, list))):
        X := solution(A, B, C, -1): N := <x, 1; 0, x>: Y := solution(N, N, 0*N, isgn = -1): E := Matrix([[i]])""",
        "Equal(A . X - X . B, C) and count(X) = 4",
        "Equal(N . Y, Y . N) and count(Y) = 2",
        "count(solution(E, E, E)) = 0 and count(solution(E, E, E, over = quaternions)) = 2",
        "near(solution(evalf(A), T, T), solution(A, T, T))",
    )


@pytest.mark.parametrize("kind", ["rational", "symbolic"])
@pytest.mark.parametrize(("name", "option"), [("Real", ""), ("Real", ", basis = [1, i, j, k]"), ("Complex", "")])
def test_representations(kind, name, option):
    check(
        f"""A := {random_matrix(1, 2, 3, kind)}: B := {random_matrix(2, 3, 2, kind)}: P := eval(A . B, [x = 1, y = 2]):
        f := M -> {name}Representation(M{option}): back := M -> From{name}Representation(M{option})""",
        "Equal(f(A) . f(B), f(A . B)) and Equal(back(f(A)), A) and Equal(f(H(A)), H(f(A)))",
        f"Determinant(f(P)) = StudyDeterminant(P)^{2 if name == 'Real' else 1}",
        "near(back(MatrixInverse(evalf(f(P)))), MatrixInverse(P))",
    )


def test_the_layout_of_a_real_block():
    check(
        "w := a + b*i + c*j + d*k",
        "Equal(RealRepresentation(w), <a, -b, d, -c; b, a, -c, -d; -d, c, a, -b; c, d, b, a>)",
        "Equal(RealRepresentation(w, basis = [1, i, j, k]) . <1, 2, 3, 4>, Vector(Components(w*(1 + 2i + 3j + 4k))))",
    )


@pytest.mark.parametrize("option", ["", ", involution = i", ", involution = i + 2*j - k"])
@pytest.mark.parametrize("convert", ["", "evalf"])
def test_predicates(option, convert):
    adjoint = f"PhiAdjoint(A, {option.partition('=')[2]})" if option else "H(A)"
    check(
        f"""A := {random_matrix(1, 3, 3)}: S := A - {adjoint}: U := (Id(3) - S) . (Id(3) + S)^(-1):
        tests := [IsHermitian, IsSkewHermitian, IsUnitary, IsNormal]:
        kinds := M -> map(f -> f({convert}(M){option}), tests)""",
        "kinds(A) = [false $ 4] and kinds(U[1 .. 2, ..]) = [false $ 4]",
        f"kinds(A + {adjoint}) = [true, false, false, true]",
        "kinds(S) = [false, true, false, true]",
        "kinds(U) = [false, false, true, true]",
    )


def test_definite_matrices():
    check(
        f"""A := {random_matrix(1, 3, 3)}: B := A[1 .. 2, ..]: M := H(A) . DiagonalMatrix([1, 2, x]) . A:
        queries := [positive_definite, positive_semidefinite, negative_definite, negative_semidefinite, indefinite]:
        kinds := M -> map(w -> IsDefinite(M, query = w), queries)""",
        "kinds(H(A) . A) = [true, true, false, false, false]",
        "kinds(-H(B) . B) = [false, false, false, true, false]",
        "kinds(eval(M, x = -1)) = [false $ 4, true] and kinds(<0, j; -j, 0>) = [false $ 4, true]",
        "kinds(<1, j; j, 1>) = [false $ 5]",
        "[seq(evalb(eval(IsDefinite(M), x = t)), t = [-1/9, 0, 1/9])] = [false, false, true]",
        "not evalb(eval(IsDefinite(<0, x*j; -x*j, 0>, query = positive_semidefinite), x = 1))",
    )


@pytest.mark.parametrize("axis", ["i", "k", "i + 2*j - k"])
@pytest.mark.parametrize("rank", [1, 2, 3])
def test_involutions_and_their_factorisation(axis, rank):
    check(
        f"""u := {axis}: F := M -> PhiAdjoint(M, u): G := {random_matrix(1, rank, 3)}: T := {random_matrix(2, 3, 2)}:
        A := F(G) . G: B := PhiHermitianFactor(A, u): L := PhiHermitianFactor(A, u, triangular = lower)""",
        "Equal(F(G . T), F(T) . F(G)) and Equal(F(F(G)), G) and Involution(u, u) = -u",
        f"near(F(evalf(B)) . evalf(B)/100, A/100) and RowDimension(B) = {rank}",
        "near(F(evalf(L)) . evalf(L)/100, A/100)",
        *["B[2, 1] = 0 and L[-2, -1] = 0"] * (rank > 1),
    )


@pytest.mark.parametrize(
    "matrix",
    ["<0, i; -i, 0>", "<0, 0, j; 0, 0, 1 + i; j, 1 - i, 0>", "<-2, 0; 0, 0>", "Matrix(2, 2)", "<x, i; -i, y + j>"],
)
def test_degenerate_and_symbolic_phi_hermitian_matrices(matrix):
    check(
        f"A := {matrix}: B := PhiHermitianFactor(A): C := evalf(eval(B, [x = -3, y = 2]))",
        "near(PhiAdjoint(C) . C, eval(A, [x = -3, y = 2])) and RowDimension(B) = Rank(A)",
    )


@pytest.mark.parametrize("value", ["1", "i", "j - k", "-k", "-2 + i + 3*j - k", "1/1000 + j", "x + i + y*k"])
def test_rotations(value):
    check(
        f"""w := {value}: R := RotationMatrix(w): back := RotationQuaternion(R): at := e -> eval(e, [x = -2, y = 3])""",
        "Equal(R . <1, 2, 3>, Vector(Components(w*(i + 2j + 3k)/w)[2 .. 4]))",
        "Equal(RotationMatrix(at(back)), at(R)) and near(<abs(at(back))>, <1>) and evalf(Re(at(back))) >= 0",
        "near(<RotationQuaternion(evalf(at(R)))>, <at(back)>)",
    )


def test_a_rotation_by_an_angle():
    check(
        "R := <cos(t), -sin(t), 0; sin(t), cos(t), 0; 0, 0, 1>",
        "Equal(RotationMatrix(cos(t/2) + sin(t/2)*k), R)",
        "near(<eval(RotationQuaternion(R), t = 1)>, <cos(1/2) + sin(1/2)*k>)",
    )


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("MatrixInverse(<1, j; i, k>)", "singular"),
        ("LinearSolve(<1, j; i, k>, <1, 0>)", "inconsistent"),
        ("SylvesterSolve(j*Id(1), j*Id(1), Id(1), -1)", "no solution"),
        ("SylvesterSolve(Id(2), Id(1), Id(2))", "2 x 1"),
        ("SylvesterSolve(Id(1), Id(1), Id(1), 2)", "1 or -1"),
        ("FromRealRepresentation(DiagonalMatrix([1, 1, 1, 2]))", "no real representation"),
        ("FromRealRepresentation(i*Id(4))", "no real representation"),
        ("FromRealRepresentation(Id(3))", "multiples of 4"),
        ("FromComplexRepresentation(i*Id(2))", "no complex representation"),
        ("RealRepresentation(j, basis = [1, i, i, k])", "basis"),
        ("ComplexRepresentation(q)", "Quaternion(a, b, c, d)"),
        ("Involution(j, 1 + i)", "real part 0"),
        ("PhiHermitianFactor(<i, 0; 0, 1>)", "not phi-hermitian"),
        ("PhiHermitianFactor(<1., 0; 0, 1>)", "rational"),
        ("RotationMatrix(0)", "no rotation"),
        ("RotationQuaternion(2*Id(3))", "not orthogonal"),
        ("RotationQuaternion(-Id(3))", "determinant"),
        ("LeastSquares(<1, j; i, 1>, <1, 0>, conjugate = false)", "commuting"),
        ("Adjoint(<1, j; i, k>)", "StudyDeterminant"),
        ("Minor(<1, j; i, k>, 1, 1)", "StudyDeterminant"),
        ("CharacteristicPolynomial(<1, j; i, k>, x)", "j or k"),
    ],
)
def test_refusals(code, message):
    lines = refusal(f"{PRELUDE}\n{code}").splitlines()
    assert any(message in line for line in lines if code not in line)


@pytest.mark.parametrize("vector", ["<x - i, j*x^2>", "Vector[row]([4, 6])"])
@pytest.mark.parametrize(
    "command", ["LeftKernel", "RightKernel", "Hermite", "Smith", "Popov", "NormalRank", "InvariantFactors", "IsSmith"]
)
def test_a_vector_counts_as_a_matrix_of_one_column_or_row(command, vector):
    assert shown(f"{command}({vector}, x)") == shown(f"{command}(Matrix({vector}), x)")


def test_sylvester_solve_takes_vectors():
    code = """A := <1, j; k, 2>: c := <i, 3>: X := SylvesterSolve(A, <j>, c, output = 'X'):
        Y := SylvesterSolve(<j>, A, c^%T, output = 'X'):
        whattype(X), whattype(Y), Equal(A . X + X*j, c), Equal(j*Y + Y . A, c^%T)"""
    assert shown(code) == "Vector[column], Vector[row], true, true"
