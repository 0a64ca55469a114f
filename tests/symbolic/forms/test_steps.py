"""steps = true: the printed operations, replayed one by one, give the printed matrices and the result."""

import random
import re

import pytest

from tests.harness import interpreter, refusal

RINGS = {
    "integers": (["1", "3", "10"], "", ""),
    "rationals": (["1", "x", "x^2/2"], ", x", ""),
    "complex": (["1", "i", "x"], ", x", ""),
    "quaternions": (["i", "j", "k*x", "x"], ", x", ""),
    "finite": (["1", "x", "x^2"], ", x", " mod 5"),
    "radicals": (["sqrt(2)", "x"], ", x", ""),
    "parameters": (["a", "j", "x"], ", x", ""),
    "generalized": (["1/x", "sqrt(x)", "j"], ", x, over = generalized", ""),
}
FORMS = {
    "Hermite": ("HU", "U . A"),
    "Hermite[column]": ("HU", "A . U"),
    "Popov": ("PU", "A . U"),
    "Popov[row]": ("PU", "U . A"),
    "Smith": ("SUV", "U . A . V"),
}


def printed(code):
    qlang = interpreter()
    assert qlang.run(code), qlang.stderr.getvalue()
    return qlang.stdout.getvalue()


def equal(qlang, a, b, modulus):
    return all(entry == 0 for entry in qlang.evaluate(f"map(e -> normal(expand(e)), ({a}) - ({b})){modulus}").data)


def replay(qlang, text, modulus):
    """From the Matrix A, leaving the last matrix in M."""
    parts = re.split(r"(?m)^([RC]\d+ <-.*)\n", text)
    qlang.evaluate("M := copy(A)")
    for operation, lines in zip([None, *parts[1::2]], parts[::2], strict=True):
        if operation is not None:
            letter, target, arrow, formula = re.fullmatch(r"([RC])(\d+) (<->?) (.*)", operation).groups()
            changes = [(letter + target, formula)] + [(formula, letter + target)] * (arrow == "<->")
            place = r"[\1, n]" if letter == "R" else r"[n, \1]"
            body = re.sub(rf"{letter}(\d+)", "N" + place, "; ".join(f"@{line} := {value}" for line, value in changes))
            count = qlang.evaluate(f"op([1, {2 if letter == 'R' else 1}], M)")
            qlang.evaluate(f"N := copy(M): for n to {count} do {body.replace('@N', 'M')} end do")
        rows = ["[" + re.sub(r" {3,}", ", ", line[1:-1].strip()) + "]" for line in lines.splitlines()]
        qlang.evaluate(f"shown := Matrix([{', '.join(rows)}])")
        assert equal(qlang, "M", "shown", modulus), operation
        qlang.evaluate("M := shown")


def random_entry(generator, terms):
    return " + ".join(f"({generator.randint(-2, 2)})*{term}" for term in generator.sample(terms, 2))


@pytest.mark.parametrize(
    ("ring", "form"), [(r, f) for r in RINGS for f in FORMS if r != "generalized" or "Popov" not in f]
)
def test_forms(ring, form):
    (terms, options, modulus), (letters, product) = RINGS[ring], FORMS[form]
    generator = random.Random(ring + form)
    for shape in ("[[{}, {}], [{}, {}]]", "[[0, {0}, {1}], [0, 2*({0}), 2*({1})]]", "[[{}], [0], [{}]]", "[[0]]"):
        qlang = interpreter()
        qlang.evaluate(f"A := Matrix({shape.format(*[random_entry(generator, terms) for _ in range(4)])})")
        qlang.evaluate(f"{', '.join(letters)} := {form}(A{options}, output = {list(letters)}, steps = true){modulus}")
        replay(qlang, qlang.stdout.getvalue(), modulus)
        for other in ("M", product, f"{form}(A{options}){modulus}"):
            assert equal(qlang, letters[0], other, modulus), other


@pytest.mark.parametrize(
    "matrix", ["<x - j, 0; 0, x - j>", "<x - i, 0, 0; 0, x^2 + 1, 0; 0, 0, x - k>", "<x - i, j*x + k, 0; 0, 0, x - j>"]
)
def test_smith_over_quaternions_is_the_usual_one(matrix):
    qlang = interpreter()
    qlang.evaluate(f"A := {matrix}: S := Smith(A, steps = true)")
    replay(qlang, qlang.stdout.getvalue(), "")
    assert equal(qlang, "S", "M", "") and equal(qlang, "S", "Smith(A)", "")


@pytest.mark.parametrize(
    ("command", "product", "joint"), [("GCRD", "({})*({})", "], ["), ("GCLD", "({1})*({0})", ", ")]
)
@pytest.mark.parametrize("ring", [ring for ring in RINGS if ring not in ("integers", "generalized")])
def test_divisors(command, product, joint, ring):
    terms, _, modulus = RINGS[ring]
    generator, qlang = random.Random(ring), interpreter()
    polynomials = [product.format(random_entry(generator, terms), f"x + {terms[0]}") for _ in range(3)]
    listed = f"[{', '.join(polynomials)}]"
    qlang.evaluate(f"A := Matrix([[{joint.join(polynomials)}]])")
    qlang.evaluate(f"d := {command}({listed}, x, steps = true){modulus}")
    replay(qlang, qlang.stdout.getvalue(), modulus)
    assert equal(qlang, "<d, d>", f"<M[1, 1], {command}({listed}, x){modulus}>", modulus)


def test_multipliers_stand_on_their_side():
    assert printed("Hermite(Matrix([[2*j]]), steps = true):") == "[2*j]\nR1 <- -(j/2)*R1\n[1]\n"
    assert printed("Hermite[column](Matrix([[2*j]]), steps = true):") == "[2*j]\nC1 <- -C1*(j/2)\n[1]\n"
    assert printed("Hermite(Matrix([[2*j]]), steps = false):") == ""


def test_refusals():
    assert "needs integers or one variable" in refusal("Smith(<x, y; 1, x>, steps = true)")
    assert "no Popov form" in refusal("Popov(<1/x, 1; 1, x>, steps = true)")
