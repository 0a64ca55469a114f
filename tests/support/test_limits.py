"""The limits, and sums that are built term by term."""

import random
import resource
import subprocess
import sys

import pytest

from qlang.frontends.cli import main
from qlang.support.limits import DEFAULTS
from qlang.terms import arithmetic
from qlang.terms.values import PolynomialSum, Sum, items_of, names_of
from tests.harness import ROOT, interpreter, refusal, shown

HUGE = {
    "maxbits": [
        "3^(10^9)",
        "(10^8)!",
        "(1 + j)^(10^12)",
        "eval(expand((x + 1)^1000), x = 2^(10^6))",
    ],
    "maxdigits": ["Digits := 10^9", "evalf(Pi, 10^9)"],
    "maxdegree": [
        "GCRD(x^(10^9), x + j)",
        "normal((x^(10^9) - 1)/(x - 1))",
        "factor(x^(10^9) - 1)",
        "quo(x^(10^9), x + 1, x)",
        "solve(x^(10^9) + x + 1, x)",
        "Gcd(x^(10^9) + 1, x^7 + x) mod 5",
    ],
    "maxterms": ["expand((x + y + j)^10000)", "expand((x + 1.0)^(10^6))", "expand(mul(a[n] + b[n], n = 1 .. 40))"],
    "maxtotalbits": [
        "expand((x + 1)^(10^6))",
        "rquo(x^(10^6), x + 2j)",
        "Matrix([[1, 1], [1, 0]])^(10^12)",
        "Matrix([[x, 1], [j, 0]])^(10^12)",
        "expand((x + 1)^1000)*2^(10^7)",
    ],
    "maxorder": ["series(exp(x), x, 10^6)"],
    "maxentries": ["Matrix(10^4, 1, 1) . Matrix(1, 10^4, 1)", "NullSpace(Matrix(1, 10^4, 1))"],
    "maxlength": ["(x $ 10^4) $ 10^7", "cat(a, 1 .. 10^4, 1 .. 10^4)"],
    "maxcharacters": ['StringTools:-Repeat("ab", 10^10)'],
}
needs_a_cap = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on the address space")


def run_capped(code, megabytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    command = [sys.executable, "-m", "qlang", "--keep-going", "-e", code]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, preexec_fn=cap)


@needs_a_cap
def test_a_huge_result_is_refused_by_the_name_of_its_limit():
    cases = [(name, code) for name, codes in HUGE.items() for code in codes]
    errors = run_capped("".join(f"{code}:\n" for _, code in cases), 4096).stderr.split("Error, ")[1:]
    for (name, code), error in zip(cases, errors, strict=True):
        assert f"the limit {name} is {DEFAULTS[name]}" in error and f"--limit {name}=" in error, code


@needs_a_cap
def test_a_raised_limit_still_refuses_what_memory_cannot_hold():
    done = run_capped("kernelopts(maxbits = 10^12): a := 5: 3^(10^10): a;", 4096)
    assert "out of memory: the result" in done.stderr and done.stdout == "5\n"


@pytest.mark.parametrize(
    "name, start, step",
    [
        ("maxbits", "3", "a*a"),
        ("maxbits", "3", "a^2"),
        ("maxbits", "3", "2*a*a"),
        ("maxbits", "2/3", "a*(1 - a)"),
        ("maxbits", "1 + 2j", "a*a"),
        ("maxtotalbits", "x + j", "a*a"),
        ("maxtotalbits", "x + y + z", "expand(a*(a + 1))"),
        ("maxtotalbits", "<1, 2; 3, 4>", "a . a"),
        ("maxlength", "1", "a, a"),
        ("maxcharacters", '"a"', "cat(a, a)"),
        ("maxentries", "<1 | 2>", "<a, a>"),
    ],
)
def test_doubling_in_a_loop_stops_at_the_limit(name, start, step):
    # The idle rounds come first, so that a loop which is compiled once it is hot is tested too.
    loop = f"for n to 3018 do a := `if`(n > 3000, op([{step}]), a) end do"
    assert f"the limit {name} is 20000" in refusal(f"kernelopts({name} = 20000): a := {start}: {loop}:")


def test_powers_that_stay_small_are_not_refused():
    assert shown("((1 + i + j + k)/2)^(6*10^12), (j*x)^(10^9 + 1)") == "1, j*x^1000000001"
    assert shown("(<1, 2^20000; 0, 1>^(10^12))[1, 2]/2^20000") == "1000000000000"
    assert shown("rem(x^20000 - 1, x - 1, x), degree(rquo(x^20000, x - j))") == "0, 19999"


def test_a_long_sparse_product_is_built_in_pieces():
    code = """p := add(x^(n^2)*y^n, n = 1 .. 2) + add(x^n*y^n*z^n, n = 3 .. 1100): q := expand(p*(p + 1)):
    evalb(eval(q, [x = 2, y = -1, z = 1/3]) = eval(p*(p + 1), [x = 2, y = -1, z = 1/3]))"""
    assert shown(code) == "true"


def test_each_interpreter_has_its_own_limits():
    strict, usual = interpreter(), interpreter()
    assert strict.evaluate("kernelopts(maxlength = 1000)") == DEFAULTS["maxlength"]
    assert usual.run("[$ 1 .. 2000]:") and not strict.run("restart; [$ 1 .. 2000]:")
    assert strict.run("kernelopts(maxlength = 2000): [$ 1 .. 2000]:")


@pytest.mark.parametrize("value", ["5", "-1", "x", "1e9", "10^13"])
def test_a_limit_is_a_sensible_integer(value):
    assert "an integer from 1000" in refusal(f"kernelopts(maxdegree = {value});")


def test_the_command_line_sets_limits(capsys):
    assert main(["--limit", "maxdegree=10^3", "-e", "kernelopts(maxdegree); GCRD(x^2000, x + j);"]) == 1
    output = capsys.readouterr()
    assert output.out == "1000\n" and "maxdegree is 1000" in output.err
    with pytest.raises(SystemExit):
        main(["--limit", "degree=5000", "-e", "1"])
    assert "maxdegree" in capsys.readouterr().err


def test_nesting():
    nested = "(" * 1001 + "7" + ")" * 1001
    qlang = interpreter()
    assert not qlang.run(f"kernelopts(maxnesting = 1000): {nested}; 8; kernelopts(maxnesting = 1001): {nested};", True)
    assert qlang.stdout.getvalue() == "8\n7\n" and "maxnesting is 1000" in qlang.stderr.getvalue()


def test_recursion():
    define = "f := proc(n) if n = 0 then 0 else f(n - 1) + 1 end if end proc: "
    assert "maxrecursion" in refusal(define + "kernelopts(maxrecursion = 1000): f(20000);")
    assert shown(define + "f(20000)") == "20000"
    assert "--limit maxrecursion=10000000" in refusal("kernelopts(maxrecursion = 10^7);")


def test_the_manual_states_every_default():
    page = (ROOT / "docs" / "limits.md").read_text()
    assert all(f"| `{name}` | {value:,} |" in page for name, value in DEFAULTS.items())


@pytest.mark.parametrize("start", ["add(x^n, n = 1 .. 600)", "add(f(n), n = 1 .. 300)"])
def test_sums_that_share_their_terms_stay_independent(start):
    qlang, rng = interpreter(), random.Random(start)
    usual = items_of(qlang.evaluate("seq(op([x^n, -x^n, 2j*x^n, (i + k)*x^n]), n = 595 .. 640)"))
    rare = items_of(qlang.evaluate("y, -y, 0, 0.5*x^630, x^650/3, -f(3), f(0), 7, x^(10^9), infinity"))
    first = qlang.evaluate(start)
    made = [(first, Sum(first.terms.copy()))]
    for _ in range(150):
        value, expected = made[-1] if rng.random() < 0.8 else rng.choice(made)
        more = [rng.choice(usual if rng.random() < 0.95 else rare) for _ in range(rng.randint(1, 2))]
        made.append((arithmetic.add_all([value, *more]), arithmetic.add_scalars([expected, *more])))
    assert any(value.deferred for value, _ in made)
    for value, expected in rng.sample(made, len(made)):
        assert (names_of(value), value.visible_field) == (
            names_of(expected),
            expected.visible_field,
        ) and value == expected
        assert type(first) is PolynomialSum or list(value.terms) == list(expected.terms)
