"""Spectra of quaternion Matrices with parameters are right at all allowed values, by NumPy, or are refused."""

import random

import numpy as np
import pytest

from qlang.terms.arithmetic.components import components
from qlang.terms.numbers import to_decimal
from tests.harness import interpreter, refusal, shown

CONSTANTS = ["0", "0", "1", "-1", "2", "i", "j", "k", "-j", "1 + j", "2*k"]
HIDDEN = ["sqrt(2)*j", "(-1)^(1/3)", "(-1)^(1/3)*j", "j*RootOf(_Z^2 + _Z + 1, index = 1)"]
PARAMETERS = ["a", "-a", "a*i", "a*j", "b*k", "b", "a + j", "i + a*j", "a*j + b*k", "b*j"]
POSITIVE, NEGATIVE = ["1/13", "17/23", "16/7", "61/9"], ["-1/11", "-19/29", "-18/7", "-52/9"]
RANGES = {"": POSITIVE + NEGATIVE, "> 0": POSITIVE, "< 0": NEGATIVE}
CALLS = {
    "values": "[Eigenvalues(A)]",
    "vectors": "[Eigenvectors(A)]",
    "jordan": "[JordanForm(A, output = ['J', 'Q'])]",
    "exponential": "[MatrixExponential(A, t)]",
    "singular": "[SingularValues(A)]",
}


def adjoint(table):
    """With a 2 x 2 block for each entry. A Vector gives a diagonal Matrix."""

    def block(entry):
        a, b, c, d = (float(to_decimal(part)) for part in components(entry))
        return np.array([[a + b * 1j, c + d * 1j], [-c + d * 1j, a - b * 1j]])

    if hasattr(table, "rows"):
        return np.block([[block(entry) for entry in row] for row in table.rows])
    return np.block([[block(e if m == n else 0) for m, e in enumerate(table.data)] for n in range(len(table.data))])


def exponential(a):
    step = term = np.eye(len(a))
    for n in range(1, 20):
        step = step + (term := term @ a / (256 * n))
    return np.linalg.matrix_power(step, 256)


def close(a, b):
    return a.shape == b.shape and np.allclose(a, b, atol=1e-8 * (1 + abs(b).max()), rtol=0)


def is_right(kind, a, results):
    first = results[0]
    if kind == "exponential":
        return close(first, exponential(a * 0.7))
    if kind == "singular":
        return close(np.sort_complex(np.diag(first)), np.sort(np.linalg.svd(a)[1]))
    upper = np.diag(first)[::2]
    if not close(np.poly(np.r_[upper, upper.conj()]), np.poly(a)) or upper.imag.min() < -1e-9:
        return False
    if kind == "values":
        return True
    q = results[1]
    lengths = np.linalg.norm(q, axis=0)
    used = q[:, lengths > 0] / lengths[lengths > 0]
    is_full = np.linalg.matrix_rank(used, 1e-11) == (len(a) if kind == "jordan" else used.shape[1]) > 0
    return is_full and close(a @ q, q @ first)


def outcome(kind, matrix, signs=("", "")):
    """Right, wrong or refused."""
    qlang = interpreter()
    assumptions = "".join(f"assume({name} {sign}): " for name, sign in zip("ab", signs, strict=True) if sign)
    if not qlang.run(f"with(LinearAlgebra): Digits := 25: {assumptions} A := {matrix}: R := {CALLS[kind]}:"):
        assert "cannot" in qlang.stderr.getvalue(), qlang.stderr.getvalue()
        return "refused"
    first, second = (RANGES[sign] for sign in signs)
    for n, a in enumerate(first):
        point = f"[a = {a}, b = {second[(3 * n + 1) % len(second)]}*31/37, t = 7/10]"
        given, *results = qlang.evaluate(f"map(M -> evalf(eval(M, {point})), [A, op(R)])").items
        if not is_right(kind, adjoint(given), list(map(adjoint, results))):
            return "wrong"
    return "right"


def random_problem(seed, largest):
    rng = random.Random(seed)
    size = rng.randint(1, largest)
    rows = [[rng.choice(CONSTANTS) for _ in range(size)] for _ in range(size)]
    for kind in (HIDDEN * (rng.random() < 0.2), PARAMETERS * (rng.random() < 0.6), PARAMETERS):
        if kind:
            rows[rng.randrange(size)][rng.randrange(size)] = rng.choice(kind)
    if size == 3 or rng.random() < 0.3:
        rows[-1][:-1] = ["0"] * (size - 1)
    if not any(unit in entry for row in rows for entry in row for unit in "jk"):
        rows[0][-1] += " + j"
    return "Matrix(" + str(rows).replace("'", "") + ")", (rng.choice(list(RANGES)), rng.choice(list(RANGES)))


@pytest.mark.parametrize("seed", range(10))
def test_random_matrices_are_right_or_refused(seed):
    for kind in CALLS:
        assert outcome(kind, *random_problem(seed, 2)) != "wrong", kind


@pytest.mark.parametrize("kind", CALLS)
@pytest.mark.parametrize(
    ("matrix", "sign"),
    [
        ("<0, 1; -a, j>", "> 0"),
        ("<i + a*j, 1; 0, 3>", ""),
        ("Matrix([[a*j + b*k]])", ""),
        ("<a*j, 1; 1, a*j>", ""),
        ("<a + b*j, 1; 0, k>", ""),
        ("<-1, a*k; 1, -1>", "> 0"),
        ("<a*j, 1; 0, a*j>", ""),
        ("<a, j; -j, b>", ""),
        ("<0, j; a*j, 0>", "< 0"),
        ("<(-1)^(1/3), j; 0, a>", ""),
        ("<sqrt(a), j; 0, 1>", "< 0"),
    ],
)
def test_these_are_answered(kind, matrix, sign):
    assert outcome(kind, matrix, (sign, "")) == "right"


@pytest.mark.parametrize("matrix", ["<0, j; a*j, 0>", "<a, j; j, b>", "<0, 1; -a, j>"])
def test_the_exponential_need_not_know_which_eigenvalues_are_real(matrix):
    assert outcome("exponential", matrix) == "right"


@pytest.mark.parametrize("command", ["Eigenvalues", "Eigenvectors", "JordanForm"])
@pytest.mark.parametrize(
    "matrix",
    [
        "<0, 1; -w, j>",
        "<a, j; j, b>",
        # The eigenvalues are real only in a small interval, or a small disc, far from 0.
        "<0, j; ((w - 1000)^2 - 1/10^6)*j, 0>",
        "<0, j; ((a - 70)^2 + (b + 90)^2 - 1/100)*j, 0>",
    ],
)
def test_an_eigenvalue_that_is_sometimes_real_is_refused(command, matrix):
    message = refusal(f"{command}({matrix});")
    assert "real or complex" in message
    assert "assume" in message


@pytest.mark.parametrize("kind", ["values", "jordan"])
@pytest.mark.parametrize("sign", ["", "> 0", "< 0"])
def test_square_roots_of_complex_numbers(kind, sign):
    assert outcome(kind, "<0, j; a, 2>", (sign, "")) == "right"


def test_an_assumed_relation_decides():
    code = "assume(a > b + 2): v := Eigenvalues(<a, j; j, b>, output = list):"
    assert shown(code + "sort(map(x -> round(evalf(2*x)), eval(v, [a = 5/2, b = 0])));") == "[1, 4]"


def test_a_typed_root_that_leaves_no_trace_in_the_answer_is_refused():
    assert "assume" in refusal("Eigenvalues(Matrix([[sqrt(x)*j + k]]));")


def test_such_an_exponential_can_be_multiplied_by_j():
    code = "A := <0, j; w*j, 0>: E := MatrixExponential(A, t):"
    assert shown(code + "Equal(eval(map(diff, E, t) - A . E, [w = 4, t = Pi/3]), Matrix(2));") == "true"


def test_a_function_with_j_needs_to_know_which_eigenvalues_are_real():
    assert "real or complex" in refusal("LinearAlgebra:-MatrixFunction(<0, 1; -w, 0>, j*exp(x), x);")
    code = "Equal(LinearAlgebra:-MatrixFunction(<0, 1; -1, 0>, 1/(x + 2*j), x), MatrixInverse(<2*j, 1; -1, 2*j>));"
    assert shown(code) == "true"


def test_a_matrix_is_similar_to_its_jordan_form():
    assert shown("A := <w*j, 1; 0, 3>: IsSimilar(A, JordanForm(A));") == "true"
    assert (
        shown("IsSimilar(<w*j, 1; 0, w*j>, <w*j, 0; 0, w*j>), IsSimilar(<w*j, j; 0, w*j>, <w*i, 1; 0, w*i>);")
        == "false, true"
    )


def test_cholesky_conjugates_a_hidden_complex_entry():
    code = """
    with(LinearAlgebra): w := (-1)^(1/3): A := <2, w; 1/w, 2>:
    L, U := LUDecomposition(A, method = Cholesky, output = ['L', 'U']):
    evalb(Norm(evalf(L) . evalf(U) - evalf(A)) < 1e-8), evalb(Norm(HermitianTranspose(evalf(L)) - evalf(U)) < 1e-8);
    """
    assert shown(code) == "true, true"
