"""The algebra commands as a user calls them: published examples with recomputed values, and identities."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.harness import shown

F_AND_G = "x*(x - i)*(x - j), x*(x - k)"


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (f"GCRD({F_AND_G}), GCLD({F_AND_G})", "x, x"),
        (f"LCLM({F_AND_G}), LCRM({F_AND_G})", "x^4 - j*x^3 + x^2 - j*x, x^4 - i*x^3 + x^2 - i*x"),
        (f"rrem({F_AND_G}), lrem({F_AND_G})", "(-1 - i + j + k)*x, (-1 + i - j + k)*x"),
        ("GCRD(j*x + 1, 0), GCRD(0, 0), LCLM(x - j, 0), LCLM(x - i, x - j, x - k)", "x - j, 0, 0, x^2 + 1"),
        (
            "H := Hermite(<x^2 - k*x, i*x^2 - j*x; x^3 - (i + j)*x^2 + k*x, k*x^2 - i*x>): H[1, 1], H[2, 2]",
            "x, x^4 + (2 - k)*x^2 + (i + j)*x",
        ),
        ("p := 1 + i*x + j*x^2: Hermite(<p, 0; 0, p; 1, p + 3>)", "Matrix([[1, 3], [0, x^2 + k*x - j], [0, 0]])"),
        ("Smith(<x^2 + 1, x, 1; 2, x + 1, x + 2>)", "Matrix([[1, 0, 0], [0, 1, 0]])"),
        ("Popov(<-3*x, x + 2j; -x + j, j>, output = ['U'])", "Matrix([[0, -1], [1, -3]])"),
        ("Smith(<x - i, 0; 0, x - i>)", "Matrix([[x - i, 0], [0, x - i]])"),
        ("Smith(<x - i, 0; 0, x - i>, over = quaternions)", "Matrix([[1, 0], [0, x^2 + 1]])"),
        ("Hermite(<2, 7; 4, 9>), Hermite(<2, 7; 4, 9>, x)", "Matrix([[2, 2], [0, 5]]), Matrix([[1, 0], [0, 1]])"),
        ("pinv(Matrix(1, 2)), Smith(Matrix(0, 2), output = 'V')", "Matrix([[0], [0]]), Matrix([[1, 0], [0, 1]])"),
        ("roots(x^3 + k*x^2 + i*x - j)", "[-sqrt(2)/2 + j/2 - k/2, -k, sqrt(2)/2 + j/2 - k/2]"),
        (
            "roots((x - j)^2), roots(x^2 + 2), roots(x^2 - 2.25)",
            "[j], [Sphere(0, sqrt(2))], [-1.500000000, 1.500000000]",
        ),
        ("roots(i*x - k), roots(i*x - k, side = right)", "[j], [-j]"),
    ],
)
def test_known_values(code, expected):
    assert shown(code) == expected


quaternions = st.builds("Quaternion{}".format, st.tuples(*[st.integers(-2, 2)] * 4))
linear = st.builds("{}*x + {}".format, quaternions, quaternions) | st.sampled_from(["0", "x", "x - j"])


@st.composite
def matrices(draw):
    """Products of two random factors, so that any rank occurs."""
    rows, inner, columns = (draw(st.integers(1, 3)) for _ in range(3))
    left, right = (", ".join(draw(linear) for _ in range(inner * size)) for size in (rows, columns))
    return f"Matrix({rows}, {inner}, [{left}]) . Matrix({inner}, {columns}, [{right}])"


@given(matrices())
def test_each_form_and_the_inverse_meet_their_definitions(matrix):
    code = f"""
        A := {matrix}:
        H, U := Hermite(A, x, output = ['H', 'U']): C, W := Hermite[column](A, x, output = ["H", "U"]):
        P, V := Popov(A, x, output = ['P', 'U']): R, Y := Popov[row](A, x, output = ['P', 'U']):
        S, L, M := Smith(A, x, output = ['S', 'U', 'V']):
        {{Equal(U . A, H), Equal(A . W, C), Equal(A . V, P), Equal(Y . A, R), Equal(L . A . M, S),
          IsHermite(H, x), IsHermite[column](C, x), IsPopov(P), IsPopov[row](R), IsSmith(S, x),
          andmap(IsUnimodular, [U, W, V, Y, L, M], x), Equal(Hermite(L . A, x), H), IsPseudoinverse(A, pinv(A))}}
    """
    assert shown(code) == "{true}"


def test_penroses_equations_reject_a_one_sided_inverse():
    assert shown("IsPseudoinverse(Matrix([[1, j]]), Matrix([[1], [0]]))") == "false"


@given(st.lists(quaternions, min_size=2, max_size=5))
def test_zeros_are_zeros_exactly_and_to_40_digits(coefficients):
    code = f"""
        p := add([{", ".join(coefficients)}, 1][n]*x^(n - 1), n = 1 .. {len(coefficients) + 1}):
        points := map(z -> `if`(op(0, z) = Sphere, op(1, z) + op(2, z)*j, z), roots(p)):
        Digits := 40:
        andmap(z -> evalf(eval(p, x = z)) = 0 and abs(eval(p, x = evalf(z))) < 1e-33, points) and nops(points) > 0
    """
    assert shown(code) == "true"
