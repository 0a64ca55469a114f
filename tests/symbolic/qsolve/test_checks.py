"""The check by substitution can fail, and coefficients that hide a complex value stay on their side."""

import pytest

from qlang.symbolic.qsolve import solver
from tests.harness import interpreter, refusal, shown

ROOT_OF_UNITY = "RootOf(_Z^2 + _Z + 1, index = 1)"
HIDDEN = [ROOT_OF_UNITY, "(-1)^(1/3)", "RootOf(_Z^3 - 2, index = 2)", "sqrt(x)", "ln(x)"]


def plant(monkeypatch, text):
    """Makes the solver find this value."""
    value = interpreter().evaluate(text)
    monkeypatch.setattr(solver, "_solutions", lambda *_: [[value]])


@pytest.mark.parametrize(
    ("equation", "true", "false"),
    [
        (f"{ROOT_OF_UNITY}*y = j", f"(1/{ROOT_OF_UNITY})*j", f"j*(1/{ROOT_OF_UNITY})"),
        ("y*(-1)^(1/3) = j", "j*(-1)^(-1/3)", "(-1)^(-1/3)*j"),
        ("i*y = sqrt((x - 500)^2)*k", "abs(x - 500)*j", "(500 - x)*j"),
        ("i*y - y*i = 2*k", "_t1 + i*_t2 + j", "_t1 + k*_t2 + j"),
        ("y^2 = -4", "Sphere(0, 2)", "Sphere(0, 1)"),
        ("conjugate(y)*j = k", "-i", "i"),
    ],
)
def test_a_planted_false_solution_is_rejected(monkeypatch, equation, true, false):
    plant(monkeypatch, true)
    assert shown(f"nops(qsolve({equation}, y));") == "1"
    plant(monkeypatch, false)
    assert "could not be verified" in refusal(f"qsolve({equation}, y);")


def holds(w, call, claim):
    """Whether the claim holds in floats, for the result r and the coefficient c. None if the call is refused."""
    qlang = interpreter()
    if not qlang.run(f"Digits := 30: assume(x < 0): w := {w}: r := {call}:"):
        assert any(word in qlang.stderr.getvalue() for word in ("not implemented", "implemented,", "only", "cannot"))
        return None
    numbers = "c := evalf(eval(w, x = -3)): r := evalf(eval(r, [x = -3, _t1 = 2, _t2 = 3, _t3 = 5, _t4 = 7])):"
    assert qlang.run(numbers + "small := e -> evalb(abs(e) < 1e-20):"), qlang.stderr.getvalue()
    return qlang.evaluate(f"evalb({claim})").name == "true"


@pytest.mark.parametrize("w", HIDDEN)
@pytest.mark.parametrize("side", ["W*Y - j", "Y*W - j", "W*Y + Y*j*W - k - 2*Y", "j*W*Y*W - 1 - k"])
@pytest.mark.parametrize("call", ["qsolve({}, y)", "[LeastNorm({}, y)]"])
def test_linear_equations(w, side, call):
    equation, residual = side.replace("W", "w").replace("Y", "y"), side.replace("W", "c").replace("Y", "r[1]")
    assert holds(w, call.format(equation), f"nops(r) = 1 and small({residual})")


@pytest.mark.parametrize("w", HIDDEN)
@pytest.mark.parametrize("side", ["Y^2 - W*j", "Y^2 + W*Y - j", "Y^2 + Y*W - j"])
def test_quadratics(w, side):
    equation, residual = side.replace("W", "w").replace("Y", "y"), side.replace("W", "c").replace("Y", "z")
    assert holds(w, f"qsolve({equation}, y)", f"nops(r) = 2 and andmap(z -> small({residual}), r)") is not False


@pytest.mark.parametrize("w", HIDDEN)
def test_semisimilar(w):
    claim = "small(r[2]*c*j*r[1] - j*c) and small(r[1]*j*c*r[2] - c*j)"
    assert holds(w, "Semisimilar(w*j, j*w)", claim) is not False


@pytest.mark.parametrize("w", HIDDEN)
@pytest.mark.parametrize("points", ["[[W, j], [j, W]]", "[[j*W, 1], [2, W*k]]"])
def test_interpolate(w, points):
    call = f"Interpolate({points.replace('W', 'w')}, z)"
    claim = f"andmap(p -> small(coeff(r, z, 0) + coeff(r, z, 1)*p[1] - p[2]), {points.replace('W', 'c')})"
    assert holds(w, call, claim)
