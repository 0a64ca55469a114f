"""latex of every kind of value."""

import shutil
import subprocess

import pytest

from qlang.display.latex import latex_text
from qlang.display.steps import Operation
from qlang.terms.values import J
from tests.harness import interpreter

SAMPLES = r"""
-3/4; 1.5e-20; Float(infinity); Float(undefined); 2^200; 1 + 2i - j/3; (x - i)*(x - j); a_1^2; _Z; `_`; a__b[1][2]^3
`a b`^2; `#$%&_{}~^\\`[1]; ``; ``(2)^3; `%`(x); `α`^2*`é`*`中`; `λ_1`; `x'`; `a^`^2; `~`[1]^2; `f g`(x); my_f(x); `1`*2
""; "a  b\n\t{}$#%&_^~\\ <>|`!`?`"; "Ωß€"; true; FAIL; infinity; -infinity; Pi*gamma*Catalan; GAMMA(x); Zeta(3); omicron
[]; {}; [[1], {2}]; 1 .. n; x::integer; a <> b; a <= b; 'a and b or not c'; 'a implies b'; 'a xor b'; x in S; A union B
f@g; f@@2; 'x $ n'; a &+ b; 'a . b'; ''x''; D(f)(x); D[1, 2](f); (D@@2)(f)(0); n!; n!^2; binomial(n, 2); x^(y^z); x^(-n)
abs(x)^2; floor(x); ceil(x); conjugate(z)^2; exp(x)^y; sqrt(x + 1); 2^(1/3); log[2](x); sin(x)^2; sech(x); arctan(y, x)
Sum(1/n^2, n = 1 .. infinity); Product(a[n], n); Int(Int(f(x, y), x), y = 0 .. 1); Limit(1/x, x = 0, left)
Diff(f, x, y); Limit(f(x), x = y^2, right)
diff(u(x[1]), x[1], x[1]); piecewise(x < 0, [1], 2); series(1/sin(x), x = 1, 2)
O(x); Matrix(12, 14, (a, b) -> a/b); Matrix(0, 0); Vector(0); <1 | 2>; Matrix([[[1], "*"], [[2], `*`]])
Matrix([[<1, 2>]])
Array(0 .. 1, [a_b, 2]); Array(1 .. 2, 1 .. 2, 1 .. 2); array(1 .. 2, 1 .. 2); table([a_b = "%"]); Record(a_b = 1)
x -> x^2; unapply(x_1^2, x_1); proc(a_b) "#" end proc; module() export a_b end module; eval(sin); Date(2020, 1, 1)
roots(x^2 + 1); roots(x^3 + x + j); RootOf(x^5 + x + 3); plot(x, x = 0 .. 1); plot3d(x*y, x = 0 .. 1, y = 0 .. 1)
"""


def sample_texts():
    qlang = interpreter()
    codes = [code for line in SAMPLES.strip().split("\n") for code in line.split("; ")]
    texts = [qlang.evaluate(f"latex({code}, output = string)") for code in codes]
    return [*texts, *[latex_text(Operation(kind, 0, 1, J, False)) for kind in ("swap", "add")]]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("a_1", r"\mathit{a\_1}"),
        ("my_f(x)", r"\operatorname{my\_f}\left(x\right)"),
        ("`a b%`^2", r"{\texttt{a b}\%}^{2}"),
        ("[`λ`, `é`, `中`]", r"\left[{\lambda}, \acute{\mathtt{e}}, \texttt{<U+4E2D>}\right]"),
        ('"a b"', r'\texttt{"a b"}'),
        ("x -> x^2", r"{\texttt{x -> x}{\hat{\ }}\texttt{2}}"),
        ("roots(x^2 + 1)[1]", r"\operatorname{Sphere}\left(0, 1\right)"),
        ("RootOf(x^5 + x + 3)", r"\operatorname{RootOf}\left(\mathit{\_Z}^{5} + \mathit{\_Z} + 3\right)"),
        ("Vector[row](11)", r"\left[\begin{array}{ccccccccccc} " + " & ".join("0" * 11) + r" \end{array}\right]"),
    ],
)
def test_exact_text(code, expected):
    assert interpreter().evaluate(f"latex({code}, output = string)") == expected


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="needs pdflatex")
def test_it_compiles(tmp_path):
    body = "\n".join(rf"\[ {text} \]" for text in sample_texts())
    source = rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    (tmp_path / "all.tex").write_text(source, "ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 0, done.stdout[-1500:]
    assert "Missing character" not in (tmp_path / "all.log").read_text("latin-1")


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("(x + 1)^2/(3*y)", r"\frac{\left(x + 1\right)^{2}}{3 y}"),
        ("(-2)^x", r"\left(-2\right)^{x}"),
        ("(1/2)^x", r"\left(\frac{1}{2}\right)^{x}"),
        ("exp(x)^y", r"\left(\mathrm{e}^{x}\right)^{y}"),
        ("3*2^x", r"3 \cdot 2^{x}"),
        ("(n + 1)!", r"\left(n + 1\right)!"),
        ("(1 - k)*x - 2", r"\left(1 - \mathbf{k}\right) x - 2"),
        (
            "<1, j; -1/3, alpha[1]>",
            r"\left[\begin{array}{cc} 1 & \mathbf{j} \\ -\frac{1}{3} & \alpha_{1} \end{array}\right]",
        ),
        ("Int(x + 1, x = 0 .. 1)^2", r"\left(\int_{0}^{1} \left(x + 1\right) \, \mathrm{d}x\right)^{2}"),
        ("diff(f(x), x, x)", r"\frac{\mathrm{d}^{2}}{\mathrm{d} x^{2}} f\left(x\right)"),
        ("{a <= 1.5e-20}", r"\left\{a \leq 1.5 \times 10^{-20}\right\}"),
        ('"5%_"', r'{\texttt{"5}\%\_\texttt{"}}'),
    ],
)
def test_latex_of_expressions(code, expected):
    assert interpreter().evaluate(f"latex({code}, output = string)") == expected
