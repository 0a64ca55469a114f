"""Generalized inverses and the package Q, as a user calls them."""

import random

import pytest

from tests.harness import refusal, shown


@pytest.mark.parametrize(
    "matrix",
    [
        "<sqrt(2), j; sqrt(2)*i, k>",
        "<a + j | b*k>",
        "<sqrt(3)*x + j, 1; 0, i>",
        "<1/x, j/(x + 1); 1, k>",
        "<1/(x - j) | 1/(x + i)>",
        "<a, 0; b*j, 0>",
    ],
)
def test_penrose_equations_beyond_polynomials(matrix):
    assert shown(f"A := {matrix}: IsPseudoinverse(A, pinv(A))") == "true"


@pytest.mark.parametrize(
    "code",
    [
        "A := <1/x, j; i/x, k>: Equal(pinv(A), pinv(A, method = interpolation))",
        "evalb(normal(GeneralizedCharacteristicPolynomial(<1/x, j>, t) - t*(t - 1 - 1/x^2)) = 0)",
        "evalb(expand(GeneralizedCharacteristicPolynomial(<a, 0; 0, b*j>, t) - (t - a^2)*(t - b^2)) = 0)",
        "A, B, C := <1/x, j; 1, k*x>, <k, 1; 0, 1/x>, <i/(x + 2), 0; 1, j>: Equal(A . SolveAXB(A, B, C) . B, C)",
        "Equal(SolveAXB(Matrix([[1/x]]), Matrix([[j]]), Matrix([[k/x]]), domain = polynomial), Matrix([[i]]))",
    ],
)
def test_identities(code):
    assert shown(code) == "true"


@pytest.mark.parametrize(
    "code, message",
    [
        ("pinv(<1.5*x, sqrt(2)>)", "float"),
        ("pinv(<sqrt(2), 1.5*x>)", "float"),
        ("pinv(<a, b>, method = interpolation)", "leverrier"),
        ("assume(q, quaternion): pinv(<q, 1>)", "commute"),
        ("SolveAXB(<1, 1>, Matrix([[1]]), <1, j>)", "no solution"),
        ("SolveAXB(<1, 1>, Matrix([[1]]), Matrix([[1]]))", "C is 1 x 1"),
        ("GeneralizedCharacteristicPolynomial(Matrix([[x]]), x)", "not in the matrix"),
        ("Q:-LagrangeP([[I, 0], [J, 0], [K, 1]])", "nodes"),
        ("Q := 3: with(Q)", "not a module"),
    ],
)
def test_refusals(code, message):
    assert message in refusal(code)


@pytest.mark.parametrize("quaternions", [False, True])
@pytest.mark.parametrize(
    "claim",
    [
        "M(J, K) = I and K*J = -I and M(M(I, J), K) = -1 and Qdef(1, 2, 3, 4) = 1 + 2*I + 3*J + 4*K",
        "(x - I)*(x - J) = x^2 - (I + J)*x + K and (1 + J)^2 = 2*J and (1 + J)^(-1) = 1/2 - J/2 and K/J = I",
        "eval(I*x^2 + K*x, 1 + J) = 3*K - I and eval(I*x, x = J) = K and eval(x^2 + 1, 2) = 5",
        "eval(x*y, [x = 1, y = 2]) = 2 and eval(sin(x), x = 0) = 0 and [eval(pair)] = [1, 2] and eval(f)(2) = 4",
        "2*x*y = :-`*`(2, x, y) and x^(1/2) = sqrt(x) and 2^x*2 = :-`*`(2, :-`^`(2, x)) and 2*[1, 2] = [2, 4]",
        "type(x*y, `*`) and type(x^2, `^`) and convert([x, y], `*`) = x*y and eval(f, 1)(3) = 9",
        "Equal(Matrix([[I, J]])*Matrix([[J], [K]]), Matrix([[K + I]]))",
        "Equal(J*Matrix([[I]]), Matrix([[-K]])) and Equal(Matrix([[I]])*J, Matrix([[K]]))",
        "normal(M(Qinv(x + J), x + J)) = 1 and Qconj(x + K) = x - K and Qreal(x + J) = x and Qnorm(3 + 4*K) = 5",
        "LFI(Matrix([[1, J]]))[2][2, 1] = -J and LFI(Matrix(2, 2)) = 0 and Meval(Matrix([[I*x]]), J)[1, 1] = K",
        "eval(ZeroP([I, 1 + J]), 1 + J) = 0 and eval(LagrangeP([[I, K], [2*J, 1]]), I) = K",
        "Qreal(Qinv(x + J)) = x/(x^2 + 1) and Equal(Qreal(Matrix([[1 + J, K]])), Matrix([[1, 0]]))",
        "NoSim1([I, I, J, K]) = [I, J] and [NewtonP([[0, 1], [I, 1 + K]])] = [[1, x], [1, -J]]",
        "LN1(2, 1, J) = J and LN2(J, K, J - K) = 1/2 + LN2(J, K, (J - K)/2)",
        "(p -> p[2]*(1 + I)*p[1] = 1 + J)(eval([op(SemiSim(1 + J, 1 + I))], [t[1] = 2, t[2] = 3]))",
        "(p -> Qconj(p[2])*I*p[1] = K)(eval([op(CSSim(K, I))], [t[1] = 2, t[2] = 3]))",
        "nops(AXB(I, I)) = 3 and nops(Points(AXB(I, I), 2)) = 4",
        "{seq(evalb(Qnorm(q^2 - I*q + q*J - K) < 1e-8), q in AXXB(-I, J, -K))} = {true}",
    ],
)
def test_the_package_q(claim, quaternions):
    assert shown(f"pair := 1, 2: f := x -> x^2: with(Q): evalb({claim})", quaternions) == "true"


def test_q_is_an_ordinary_name():
    assert shown("Q := module() export M := 7; end module: with(Q): M", False) == "7"
    assert shown("Q[1] + Q(x) + Q", False) == shown("P[1] + P(x) + P", False).replace("P", "Q")


def test_a_product_that_lost_its_order_is_refused():
    assert "order" in refusal("e := K*J: with(Q): Qreal(e)", False)


@pytest.mark.parametrize("shape", [(2, 3, 2), (3, 3, 3), (3, 2, 1), (3, 3, 2)], ids=str)
def test_the_recurrence_on_terms_agrees_with_that_on_polynomials(shape):
    rng, (m, n, rank) = random.Random(str(shape)), shape
    left, right = (
        f"Matrix({height}, {width}, [{', '.join(rng.choices(['1', 'i', 'j - 2', 'x + k', '3*j'], k=height * width))}])"
        for height, width in ((m, rank), (rank, n))
    )
    code = f"""A := {left} . {right}: g := GeneralizedCharacteristicPolynomial:
        Equal(pinv(sqrt(2)*A), pinv(A)/sqrt(2)), expand(g(sqrt(2)*A, t) - 2^{m}*eval(g(A, s), s = t/2))"""
    assert shown(code) == "true, 0"
