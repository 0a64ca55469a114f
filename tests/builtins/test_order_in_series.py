"""Series, limits and algsubs keep the order of quaternion factors, or refuse."""

import pytest

from tests.harness import interpreter

UNKNOWNS = "assume(p, quaternion): assume(q, quaternion): assume(r, quaternion): "


def run(code):
    qlang = interpreter()
    qlang.run(code)
    return qlang.stdout.getvalue().strip(), qlang.stderr.getvalue()


@pytest.mark.parametrize(
    "code",
    [
        "series(j*t^2, t = 1 + i)",
        "taylor(k*exp(t), t = (-1)^(1/3))",
        "assume(z, complex): series(z*j, z)",
        UNKNOWNS + "series(q*t, t = i)",
        "series(j*sqrt(t), t = -1)",
        "series('leadterm'(j*sqrt(t)), t = -1)",
        "series(j*ln(t), t = -2)",
        "series(j*sqrt(1 - t), t = infinity)",
        "series(1/(sqrt(t) + j), t = -4)",
        "series(j*arcsin(t), t = 2)",
        "eval(convert(series(j*sqrt(t), t = a, 2), polynom), a = -1)",
        "asympt(j*sqrt(1 - t), t)",
        "coeftayl(j*sqrt(t), t = -1, 1)",
        "mtaylor(j*sqrt(x + y), [x = -1, y], 2)",
        "mtaylor(j*x*y, [x = i, y], 3)",
        "limit(j*t, t = (-1)^(1/3))",
        "limit(j*sqrt(t), t = -1)",
        "limit(j*sqrt(t)/sqrt(abs(t)), t = 0, left)",
        "residue(j*sqrt(t)/(t + 1), t = -1)",
        "residue(j/(t^2 + t + 1), t = RootOf(_Z^2 + _Z + 1, index = 1))",
    ],
)
def test_what_is_not_real_beside_j_is_refused(code):
    shown, error = run(code)
    assert not shown and ("complex variable" in error or "taken as real" in error)


@pytest.mark.parametrize(
    ("code", "wanted"),
    [
        ("convert(series(j*sqrt(t), t = 4, 2), polynom)", "j*(1 + t/4)"),
        ("convert(series(j*sqrt(t), t), polynom)", "j*sqrt(t)"),
        ("convert(series(j*ln(1 + t), t, 3), polynom)", "j*(t - t^2/2)"),
        ("convert(series(sqrt(t)*j, t = -1, 1), polynom)", "k"),
        ("convert(series(j + t^2, t = i), polynom)", "j + t^2"),
        ("mtaylor(j*sqrt(1 + x + y), [x, y], 2)", "j*(1 + x/2 + y/2)"),
        ("limit(j*sqrt(t), t = 0)", "0"),
        (UNKNOWNS + "algsubs(p*q = r, p*q*p)", "r*p"),
        (UNKNOWNS + "algsubs(p*q = r, q*p + p*j*q + p*i*q + p*r*q)", "q*p + p*j*q + p*i*q + p*r*q"),
        (UNKNOWNS + "algsubs(p*q = r, 3*x*(p*q)^2 + p^3*q^2 + p*x*q + 1)", "3*x*r^2 + p^2*r*q + x*r + 1"),
        (UNKNOWNS + "algsubs(p^2 = 1 + j, i*p^5*q)", "2*k*p*q"),
        (UNKNOWNS + "algsubs(2*x*p*q = r, x*p*q*p*q + p*q)", "r*p*q/2 + p*q"),
        (UNKNOWNS + "algsubs(p/q = r, q*p/q^2 + p*q)", "q*r/q + p*q"),
        (UNKNOWNS + "algsubs(p*q = r, f(p*q*p) + 1/(1 + p*q))", "f(r*p) + 1/(1 + r)"),
        (UNKNOWNS + "algsubs(p*j = r, q*p*j*q)", "q*r*q"),
        (UNKNOWNS + "algsubs(p*q = q*p, [p*q*p])[1]", "q*p^2"),
    ],
)
def test_values(code, wanted):
    assert run(f"{code} - ({wanted}): expand(%)") == ("0", "")
