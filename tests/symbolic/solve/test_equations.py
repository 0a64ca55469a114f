"""The forms and the order of solutions."""

import random

import pytest

from tests.harness import refusal, shown

VALUES = {
    "solve(x^3 - 7*x^2 + 14*x - 8), solve((x - 1)*(x - 7))": "1, 2, 4, 1, 7",
    "solve(x^2 - 9), solve(9 - x^2), solve(a^2*b - w^2, w)": "3, -3, -3, 3, a*sqrt(b), -a*sqrt(b)",
    "evalf([solve(x^3 - 7*x + 7)], 3)": "[1.69, -3.05, 1.36]",
    "s := [solve(x^6 = 3)]: s[1], s[4], has([s, solve(x^5 = 1)], RootOf)": "3^(1/6), -3^(1/6), false",
    "solve({x*y = 6, x + y = 5})": "{x = 3, y = 2}, {x = 2, y = 3}",
    "solve({x^2 + y^2 = 6, x = y})": "{x = RootOf(_Z^2 - 3), y = RootOf(_Z^2 - 3)}",
    "solve({x^2 + y^2 = 6, x = y}, explicit)": "{x = sqrt(3), y = sqrt(3)}, {x = -sqrt(3), y = -sqrt(3)}",
    "nops(map(allvalues, {solve({x^2 = 3, y^2 = 3})}))": "4",
    "solve(3*x + y = 1, {x, y})": "{x = x, y = -3*x + 1}",
    "solve(a = b*h^2 + 1, h^2), solve(2*f(t) = 6, f(t))": "(a - 1)/b, 3",
    "solve(cos(2*x) = cos(x))": "0, 2*Pi/3",
    "solve(sin(2*x) = sin(x))": "0, Pi, Pi/3, -Pi/3",
    "solve(9^x - 4*3^x + 3), solve(4^x - 2^x > 2)": "0, 1, RealRange(Open(1), infinity)",
    "solve(abs(x) + abs(x - 4) = 4), solve(abs(x - 5) = 5 - x)": "RealRange(0, 4), RealRange(-infinity, 5)",
    "solve(max(x, 3*x - 4) = 5), solve(piecewise(x < 1, 0, x) > 2)": "3, RealRange(Open(2), infinity)",
    "solve(x < -1 or x >= 3)": "RealRange(-infinity, Open(-1)), RealRange(3, infinity)",
    "r := solve(cos(x) = x): r, evalf(r, 5)": "RootOf(_Z - cos(_Z)), 0.73909",
    "solve(x^3 = 4*x, x, useassumptions) assuming x < 0": "-2",
    "solve(x^3 = 8, x, useassumptions) assuming x::real": "2",
    "solve(x^2 = 4, x, maxsols = 1), solve(t -> 2*t - 1)": "2, 1/2",
    "solve(ln(x) + ln(x + 1) = ln(12)), solve(ln(x) + ln(x - 3) < ln(4))": "3, RealRange(Open(3), Open(4))",
    "select(is, [solve(ln(x^2) = ln(-x)^2)], real), solve(surd(x, 3) = -2)": "[-1, -exp(2)], -8",
    "solve({y = x^2, x^2 = 5})": "{x = RootOf(_Z^2 - 5), y = 5}",
    "evalr(INTERVAL(1 .. 2)*INTERVAL(-3 .. 1) + 1)": "INTERVAL(-5 .. 3)",
    "evalr(exp(INTERVAL(0 .. 1)))": "INTERVAL(1 .. exp(1))",
    "extrema(x + y, {x^2 + y^2 = 8}, {x, y}, 's'), s": "{-4, 4}, {{x = -2, y = -2}, {x = 2, y = 2}}",
    "isolve(n^2 < 4), isolve({2*n >= 5, n <= 3})": "{n = -1}, {n = 0}, {n = 1}, {n = 3}",
    "Student:-Calculus1:-Roots(2*cos(x) - 1, x = 0 .. 6)": "[Pi/3, 5*Pi/3]",
    "solve({x*y, x*(x - 1), y*(y - 2), (x - 1)*(y - 2)})": "{x = 1, y = 0}, {x = 0, y = 2}",
    "simplify(tanh(x + ln(2)) - (4*exp(2*x) - 1)/(4*exp(2*x) + 1))": "0",
    "simplify(sin(x/2)^2 - (1 - cos(x))/2), evalb(simplify(sin(x/2)^2 - (1 + cos(x))/2) = 0)": "0, false",
    "p := add(x^n, n = 0 .. 20): evalb(simplify(expand(p*sin(t)^2 + p*cos(t)^2 + y)) = p + y)": "true",
}


@pytest.mark.parametrize("code", VALUES)
def test_value(code):
    assert shown(code, quaternions=False) == VALUES[code]


def test_subexpression_must_hold_its_names():
    assert "also occur outside" in refusal("solve(h^2 + h = 1, h^2)")


@pytest.mark.parametrize("seed", range(6))
def test_circular_equation_is_met_in_every_family(seed):
    source = random.Random(seed)
    waves = source.sample(["sin(x)", "cos(x)", "sin(2*x)", "cos(2*x)", "1"], 3)
    zero = " + ".join(f"{source.randint(1, 4)}*{wave}" for wave in waves)
    code = f"""s := [solve({zero}, x, allsolutions)]:
        s := eval(s, map(`=`, indets(s, name) minus {{Pi, _Z, index}}, 1)):
        evalb(nops(s) > 0 and max(seq(abs(eval({zero}, x = evalf(r))), r in s)) < 1e-6)"""
    assert shown(code, quaternions=False) == "true"


@pytest.mark.parametrize("seed", range(4))
def test_three_quadrics_meet_in_eight_points(seed):
    source = random.Random(seed)
    rests = [" + ".join(f"{source.randint(1, 9)}*{m}" for m in ("x", "y", "z", "1")) for _ in range(3)]
    code = f"""E := [x^2 - y*z + {rests[0]}, y^2 + {rests[1]}, z^2 + x*y + {rests[2]}]: Digits := 30:
        S := evalf(map(allvalues, [solve(E)])):
        nops(S), evalb(max(seq(seq(abs(e), e in eval(E, s)), s in S)) < 1e-15)"""
    assert shown(code, quaternions=False) == "8, true"
