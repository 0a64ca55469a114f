"""A Maple file that writes quaternions gives what it gives when pasted. In other files J and K are ordinary names."""

import pytest

from qlang.frontends.running.interpreter import load_file
from tests.harness import interpreter

PRODUCT = """
H := module() option package; export M, make, one; local re;
  re := q -> subs(I = 0, J = 0, K = 0, q);
  make := (a, b, c, d) -> a + b*I + c*J + d*K;
  one := make(1, 1, 1, 1);
  M := proc(p, q) local a, b;
    a := [re(p), coeff(p, I), coeff(p, J), coeff(p, K)]; b := [re(q), coeff(q, I), coeff(q, J), coeff(q, K)];
    make(a[1]*b[1] - a[2]*b[2] - a[3]*b[3] - a[4]*b[4], a[1]*b[2] + a[2]*b[1] + a[3]*b[4] - a[4]*b[3],
         a[1]*b[3] - a[2]*b[4] + a[3]*b[1] + a[4]*b[2], a[1]*b[4] + a[2]*b[3] - a[3]*b[2] + a[4]*b[1])
  end proc;
end module:
"""


def shown(code, quaternions=True, init=None):
    qlang = interpreter(quaternions)
    if init:
        qlang.initialise([(init, load_file(init))])
    assert qlang.run(code), qlang.stderr.getvalue()
    return qlang.stdout.getvalue().strip()


def reading(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.mpl").write_text(text)
    return "".join(f'read "{folder / name}.mpl": ' for name in files)


@pytest.mark.parametrize(
    ("text", "use", "wanted"),
    [
        ("f := q -> coeff(q, J):", "f(2 + 5*J)", "5"),
        ("restart: f := q -> coeff(q, K):", "f(2 + 5k)", "5"),
        ("f := q -> subs(J = 0, q):", "f(1 + j + k)", "1 + k"),
        ("f := q -> eval(q, [J = -J, K = -K]):", "f(i + j + k)", "i - j - k"),
        ("f := q -> has(q, {J, K}):", "f(j), f(i)", "true, false"),
        ("f := proc(q) local c := coeff(q, J); q - c*J end proc:", "f(1 + 2j)", "1"),
        ("q0 := 1 + J: f := q -> coeff(q, J):", "f(q0), q0*i", "1, i - k"),
        ("f := (a, b, c) -> a*I + b*J + c*K:", "f(0, 1, 0)*f(0, 0, 1)", "i"),
        ("f := q -> coeff(q, J): g := proc(K) local J := 2; J^K end proc:", "f(j), g(3)", "1, 8"),
        (PRODUCT, "H:-M(I, J), H:-M(j, i), H:-one*i", "k, -k, -1 + i + j - k"),
        (PRODUCT, "add(H:-M(n*i, j), n = 1 .. 300)", "45150*k"),
    ],
)
def test_pasted_read_and_initialised_agree(tmp_path, text, use, wanted):
    assert shown(text + use) == wanted
    assert shown(reading(tmp_path, lib=text) + use) == wanted
    assert shown("restart: " + use, init=tmp_path / "lib.mpl") == wanted


@pytest.mark.parametrize(
    ("text", "use"),
    [
        ("f := x -> K*x^2/2:", "diff(f(y), y, y)^2"),
        ("p := s^2 + K*s + 1: f := e -> coeff(e, K):", "f(p), f(p^2 - s^2*p)"),
        ("e := J*a + K*b: f := () -> subs(J = 0, K = 3, e):", "f(), e^2"),
        ("p := s^2 + K: f := e -> coeff(e, K):", "f(p^2)"),
        ("p := K*s: f := e -> [has(e, I), degree(e, K)]:", "f(p^2)"),
        ("f := w -> K - J*w^2 + I*c*w:", "degree(f(2)^2)"),
        ("f := proc() solve(2*K = 1, K) end proc: g := e -> has(e, K):", "f()"),
        ("f := proc() global J; J := <1, 2; 3, 4>; J[2, 1] end proc:", "f()"),
        ("s := 0: for K to 3 do s := s + K end do: f := n -> add(J, J = 1 .. n):", "s, f(4), K"),
    ],
)
def test_ordinary_names_stay_ordinary(tmp_path, text, use):
    check = f'sprintf("%a", [{use}])'
    wanted = shown(text + check, quaternions=False)
    for before in ("", reading(tmp_path, other=PRODUCT)):
        found = shown(before + reading(tmp_path, lib=text) + check)
        assert found.replace("(:-", "").replace(":-", "").replace(")", "").replace("(", "") == wanted.replace(
            ")", ""
        ).replace("(", "")


def test_files_that_use_such_a_file_share_its_units(tmp_path):
    library, user = reading(tmp_path, lib=PRODUCT), "a := J: same := evalb(H:-M(I, a) = K):"
    assert shown(library + reading(tmp_path, user=user) + "same, a*i") == "true, -k"
    assert shown(reading(tmp_path, main=library + user) + "same, H:-M(j, i)") == "true, -k"
    assert shown(reading(tmp_path, data="a := 1 + J:") + library + "H:-M(a, a)") == "2*j"


def test_a_maple_session_keeps_the_names(tmp_path):
    assert shown(reading(tmp_path, lib=PRODUCT) + "H:-M(I, J)^2, type(H:-M(I, J), name)", False) == "K^2, true"


def test_saved_procedures_keep_the_units(tmp_path):
    saved = tmp_path / "f.m"
    shown(reading(tmp_path, lib="q0 := 1 + J: f := q -> coeff(q, J):") + f'save f, q0, "{saved}":')
    assert shown(f'read "{saved}": f(3j), q0*i') == "3, i - k"


@pytest.mark.parametrize("body", ["coeff(q, J)", "subs(J = 0, q)"])
def test_an_ordinary_name_that_meets_the_unit_is_mentioned_once(tmp_path, body):
    qlang = interpreter()
    assert qlang.run(reading(tmp_path, lib=f"p := x^2 + J*x: f := q -> {body}:") + "f(p), f(i):")
    assert not qlang.stderr.getvalue()
    assert qlang.run("f(j), f(2j):")
    assert qlang.stderr.getvalue().count("with(Quaternions)") == 1
