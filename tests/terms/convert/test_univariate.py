"""Long polynomials stay in FLINT's form, and behave as the sums that they stand for."""

import gc
import random

import pytest
from flint import fmpq

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.display.linear import Printer
from qlang.terms.convert import univariate
from qlang.terms.values import Indexed, PolynomialSum, Sum, symbol
from tests.harness import interpreter, lprinted, refusal, shown

LONG = "add((m - 7 + i/3 - m*j + k)*x^m, m = 0..120)"


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("units", [False, True])
def test_text_and_hash_are_those_of_the_terms(exact, units):
    rng, printer = random.Random(1), Printer(interpreter(units).session, exact)
    numbers = [0, 0, 0, 1, -1, 11, -21, fmpq(1, 2), fmpq(-1, 3), fmpq(-11, 7), fmpq(1, 2**61 - 1)]
    for _ in range(150):
        polynomial = QuaternionPolynomial(*(rng.choices(numbers, k=rng.randint(0, 9)) for _ in range(4)))
        value = univariate.from_polynomial(polynomial, rng.choice([symbol("x"), Indexed(symbol("a"), (1,))]))
        if type(value) is PolynomialSum:
            assert printer.text(value) == printer.text(Sum(value.terms))
            assert value in {Sum(value.terms)}


@pytest.mark.parametrize(
    "use",
    [
        "p",
        "p*(x - j) - (x - j)*p",
        "[degree(p, x), ldegree(p, x), lcoeff(p, x), coeff(p, x, 7), coeff(p, J), nops(p), op(3, p)]",
        "[eval(p, x = 1 + j), subs(x = 1/2, p), eval(p, x = y), subs(x^2 = y, p), p + y, p + 0.5]",
        "[has(p, x), has(p, y), has(p, x^2), has(p, k), indets(p), indets(p, name), type(p, polynom), type(p, `+`)]",
        "[type(p, polynom(integer)), type(p, polynom(anything, y)), conjugate(p), Re(p), diff(p, x)]",
        "sort(p, x, ascending)",
        "x := 2: p",
    ],
)
def test_a_packed_sum_acts_as_a_plain_one(use, monkeypatch):
    packed = lprinted(f"p := {LONG}: {use}")
    monkeypatch.setattr(univariate, "_PACKED_TERMS", 10**9)
    assert packed == lprinted(f"p := {LONG}: {use}")


@pytest.mark.parametrize(
    "code",
    [LONG, lprinted(LONG), "s := 0: for m to 200 do s := s + (m + j)*x^m end do: s"],
    ids=["add", "typed", "loop"],
)
def test_terms_are_not_written_out(code):
    qlang = interpreter()
    value = qlang.evaluate(f"{code}: p := %")
    assert qlang.run("p; lprint(p); coeff(p, x, 3), degree(p), eval(p, x = j), has(p, y), indets(p);")
    assert qlang.run("evalb(p = -(-p)), table([p = 1])[p];")
    assert type(value) is PolynomialSum and not value._terms
    assert gc.isenabled()


@pytest.mark.parametrize("term", ["x^(1000*m)", "x^m/(10^60 + m)", "0.5*x^m", "x^(-m)", "y*x^m", "Pi^m"])
def test_what_flint_would_hold_badly_stays_a_sum(term):
    assert type(interpreter().evaluate(f"add({term}, m = 1..150)")) is Sum


def test_saving(tmp_path):
    file, qlang = tmp_path / "long.q", interpreter()
    values = "[p, L, convert(A, listlist), c]"
    expected = qlang.evaluate(
        f'p := {LONG}: L := [1, y, [p*3^200/7^90]]: A := <p, j>: c := f(p): save p, L, A, c, "{file}": {values}'
    )
    assert file.read_text().count("UnpackPolynomial") == 3
    assert interpreter().evaluate(f"x := 5: read \"{file}\": x := 'x': {values}") == expected


@pytest.mark.parametrize("text", ["1 x", "1-2", "1 / 0", "1 / -2", "1/2 3", "1.5", "٣"])
def test_bad_coefficients(text):
    assert "2nd string must hold integers" in refusal(f'UnpackPolynomial(x, "1", "{text}")')


def test_short_strings():
    assert shown('UnpackPolynomial(x, ""), UnpackPolynomial(x, " 4/6 "), UnpackPolynomial(x, "0 1")') == "0, 2/3, x"
    assert "real name" in refusal('UnpackPolynomial(Pi, "1 1")')


@pytest.mark.parametrize("command", ["GCRD", "GCLD", "LCLM", "LCRM", "ExtendedGCRD", "ExtendedGCLD"])
def test_the_plain_method(command):
    f, g = "(x - j)*(x^9 + i*x + 2)*(x - k)", "(x - j)*(2*x^8 + k*x^3 + j)*(x - k)"
    assert lprinted(f"{command}({f}, {g})") == lprinted(f"{command}({f}, {g}, method = plain)")
    assert "one of auto, plain" in refusal(f"{command}(x, j, method = quick)")


def test_a_long_typed_sum_is_what_a_procedure_makes_of_it():
    rng = random.Random(5)
    numbers = ["2", "3/4", "0.5", "2j", "(1 - 2i + k)", "j", "a", "f(y)", "(y + 1)", "2^(-3)", "(-b)"]
    for _ in range(8):
        factors = rng.sample(numbers, 5)
        terms = [f"{rng.choice(factors)}{rng.choice('*/')}{rng.choice(factors)}*x^{n}" for n in range(100)]
        total = "".join(rng.choice("+-") + term for term in terms)
        typed, called = shown(f"a := 3k: lprint({total}); lprint(proc() {total} end proc())").splitlines()
        assert typed == called


def test_a_long_typed_sum_keeps_its_places_and_its_order():
    terms = " + ".join(f"x^{n}" for n in range(100))
    qlang = interpreter()
    assert not qlang.run(f"{terms} +\n  2/(x - x) + 1;") and "<input>:2:3" in qlang.stderr.getvalue()
    assert shown(f"x := 0: {terms} + (x := 2) + x") == "5"
    assert shown(f"x := 1: use `^` = ((a, b) -> b) in {terms} end use") == "4950"


def test_operands_follow_a_new_order():
    assert shown("p := x^2 + x + 1: first := op(1, p): sort(p, x, ascending): first, op(1, p)") == "x^2, 1"


@pytest.mark.parametrize("brackets", ["({})", "[{}]"])
def test_a_long_value_sees_later_assignments(brackets):
    code = f"L := {brackets.format('seq(a || n, n = 1 .. 200)')}: print(L[200]): a200 := 5: print(L[200]): "
    assert shown(code + "a1 := 1, 2: print(L[201])").split() == ["a200", "5", "5"]
    local = f"proc() local t; :-L := {brackets.format('t $ 200')}; print(:-L[7]); t := 3; print(:-L[7]) end proc()"
    assert shown(local).split() == ["t", "3"]
