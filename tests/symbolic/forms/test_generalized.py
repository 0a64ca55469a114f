"""Normal forms over generalized polynomials."""

import random

import pytest

from tests.harness import ROOT, interpreter, lprinted, refusal, shown

# A modulus, the variable if it must be named, and some nonzero coefficients.
FIELDS = {
    "Q": ("", "", ["1", "-2", "3/2"]),
    "Q(i)": ("", "", ["1", "I", "1 - I"]),
    "radicals": ("", "", ["1", "sqrt(2)", "-sqrt(3)"]),
    "parameter": ("", ", Z", ["1", "a", "-1"]),
    "GF(2)": (" mod 2", "", ["1"]),
    "GF(3)": (" mod 3", "", ["1", "2"]),
}
SHAPES = [(2, 2, 2), (3, 3, 3), (2, 3, 2), (3, 2, 1), (3, 3, 2), (1, 2, 1), (2, 2, 0)]


def monomial(rng, coefficients):
    return f"({rng.choice(coefficients)})*Z^({rng.choice(['-1', '-1/2', '0', '1/3', '1/2', '1'])})"


def matrix(height, width, entries):
    return f"Matrix({height}, {width}, {{{', '.join(f'({r + 1}, {c + 1}) = {e}' for (r, c), e in entries.items())}}})"


def invertible(rng, size, coefficients):
    factors = [matrix(size, size, {(n, n): monomial(rng, coefficients) for n in range(size)})]
    for _ in range(size if size > 1 else 0):
        shear = {tuple(rng.sample(range(size), 2)): monomial(rng, coefficients)}
        factors.append(matrix(size, size, {(n, n): 1 for n in range(size)} | shear))
    return " . ".join(factors)


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("field", FIELDS)
def test_a_hidden_diagonal(field, shape):
    (mod, named, coefficients), (height, width, rank) = FIELDS[field], shape
    rng = random.Random(f"{field}{shape}")
    factors = [f"(Z^({rng.choice(['1/2', '1/3', '1'])}) + {rng.choice(coefficients)})" for _ in range(rank)]
    diagonal = matrix(height, width, {(n, n): "*".join(factors[: n + 1]) for n in range(rank)})
    ring = f"{named}, over = generalized"
    code = f"""
        same := (X, Y) -> Equal(map(e -> normal(expand(e)){mod}, X - Y), Matrix({height}, {width})):
        A := {invertible(rng, height, coefficients)} . {diagonal} . {invertible(rng, width, coefficients)}:
        S, U, V := Smith(A{ring}, output = ['S', 'U', 'V']){mod}:
        T, L, R := Smith(A{ring}, normalize = false, output = ['S', 'U', 'V']){mod}:
        H, W := Hermite(A{ring}, output = ['H', 'U']){mod}:
        [same(S, {diagonal}), same(U . A . V, S), same(L . A . R, T), same(Smith(T{ring}){mod}, S),
         IsSmith(S{ring}){mod}, seq(IsUnimodular(X{ring}){mod}, X in [U, V, L, R, W]),
         same(W . A, H), IsHermite(H{ring}){mod},
         same(Hermite({invertible(rng, height, coefficients)} . A{ring}){mod}, H)]
    """
    assert shown(code) == f"[{', '.join(['true'] * 13)}]"


@pytest.mark.parametrize(
    "code, wanted",
    [
        ("Smith(Matrix([[1/Z + 2]]))", "[[Z + 1/2]]"),
        ("Smith(Matrix([[(sqrt(Z) + 1)*(Z - sqrt(Z))]]))", "[[Z - 1]]"),
        ("Smith(Matrix([[(Z - 1)/(sqrt(Z) - 1)]]))", "[[sqrt(Z) + 1]]"),
        ("Smith(Matrix([[sqrt(2*Z) + 2]]))", "[[sqrt(Z) + sqrt(2)]]"),
        ("Smith(Matrix([[sqrt(a*Z) + 1]]), Z)", "[[sqrt(Z) + 1/sqrt(a)]]"),
        ("Smith(Matrix([[sqrt(1/Z) + sqrt(Z^3)]]))", "[[Z^2 + 1]]"),
        ("Smith(Matrix([[(Z^2 - 1)/(Z^2 + Z)]]))", "[[Z - 1]]"),
        ("Smith(Matrix([[Z^2*(1 + 1/Z)]]))", "[[Z^2 + Z]]"),
        ("Smith(Matrix([[Z^2 + Z]]), over = generalized)", "[[Z + 1]]"),
        ("Smith(Matrix([[4, 6]]), over = generalized)", "[[1, 0]]"),
        ("Smith(Matrix([[sqrt(z[1]) + z[1]]]))", "[[sqrt(z[1]) + 1]]"),
        ("Smith(Matrix([[Z^(7/2) + Z^(1/2)]])) mod 2", "[[Z^3 + 1]]"),
        ("Smith(Matrix([[5/Z + Z]])) mod 5", "[[1]]"),
        ("Smith(Matrix([[5/Z + Z]]), normalize = false) mod 5", "[[Z^2]]"),
        ("Smith(Matrix([[Z^(3/2) + Z^2]]), normalize = false)", "[[sqrt(Z) + 1]]"),
        ("Smith(Matrix([[1/Z - j, 0], [0, 1/Z - j]]))", "[[1, 0], [0, Z^2 + 1]]"),
        ("Hermite(Matrix([[1, 1/Z], [0, Z - 2]]))", "[[1, 1/2], [0, Z - 2]]"),
        ("Hermite(Matrix([[1, k/Z], [0, Z - j]]))", "[[1, i], [0, Z - j]]"),
        ("Hermite[column](Matrix([[1, 0], [1/Z, Z - 2]]))", "[[1, 0], [1/2, Z - 2]]"),
    ],
)
def test_values(code, wanted):
    assert shown(f"Equal({code}, Matrix({wanted}))") == "true", lprinted(code)


@pytest.mark.parametrize(
    "code",
    [
        "IsSmith(Matrix([[sqrt(Z)]]))",
        "IsSmith(Matrix([[2*sqrt(Z) + 1]]))",
        "IsSmith(Matrix([[Z - 1, 0], [0, sqrt(Z) - 1]]))",
        "IsSmith(Matrix([[Z^2 + Z]]), over = generalized)",
        "IsUnimodular(Matrix([[sqrt(Z) + 1]]))",
        "IsUnimodular(Matrix([[1/Z, 1], [1, Z]]))",
        "IsUnimodular(Matrix([[3/Z]])) mod 3",
        "IsHermite(Matrix([[1, 1/Z], [0, Z - 2]]))",
    ],
)
def test_what_fails_a_definition(code):
    assert shown(code) == "false"


@pytest.mark.parametrize("shape", ["0, 0", "2, 0", "0, 2"])
def test_empty_matrices(shape):
    code = f"A := Matrix({shape}): S, U, V := Smith(A, over = generalized, output = ['S', 'U', 'V']):"
    assert shown(code + "Equal(S, A) and Equal(U . A . V, S)") == "true"


@pytest.mark.parametrize(
    "code, cause",
    [
        ("Smith(Matrix([[1/Z, (Z + 1)^(1/2)]]))", "entry [1, 2]"),
        ("Smith(Matrix([[1, (Z + 1)^(1/2)]]))", "entry [1, 2]"),
        ("Smith(Matrix([[sqrt(Z)], [1/(Z + 1)]]))", "entry [2, 1]"),
        ("Smith(Matrix([[1], [1/(Z + 1)]]))", "entry [2, 1]"),
        ("Smith(Matrix([[1/Z, sin(Z)]]))", "entry [1, 2]"),
        ("Smith(Matrix([[1/Z, Z^n]]), Z)", "entry [1, 2]"),
        ("Smith(Matrix([[1/Z, 0.5]]))", "float"),
        ("Smith(Matrix([[1/Z]])) mod 4", "prime"),
        ("Smith(Matrix([[1/Z, 1/(sqrt(Z) + 1)]]))", "entry [1, 2]"),
        ("Popov(Matrix([[1/Z]]))", "no Popov form"),
        ("IsPopov(Matrix([[1/Z]]))", "no Popov form"),
        ("Smith(Matrix([[Z^(1/999983) + 1, Z^(1/999979) + Z]]))", "too large"),
        ("Smith(Matrix([[Z^(1/1000) - 2, Z^(1/999) + Z]]))", "common denominator 999000"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)


def test_the_examples_of_the_paper():
    qlang = interpreter()
    assert qlang.run((ROOT / "examples" / "kures_skula.q").read_text()), qlang.stderr.getvalue()
    assert qlang.stdout.getvalue().count("checked") == 22
