import io
import math
import subprocess
import sys
from itertools import pairwise

import pytest

from qlang.display.linear import exact_text
from qlang.display.plots import window
from qlang.display.plots.scene import extent, is_finite
from tests.harness import interpreter, refusal, shown

PACKAGES = "with(DEtools): with(plottools): with(plots): "
PNG = b"\x89PNG"


def scene(code):
    return interpreter().evaluate(PACKAGES + code).scene()


def rows(code):
    return [row for shape in scene(code).shapes for row in shape.rows]


def points(code):
    found = [point for row in rows(code) for point in row if is_finite(point)]
    assert found
    return found


@pytest.mark.parametrize(
    ("code", "residual"),
    [
        ("plot(x^2, x = -1 .. 2)", lambda x, y: y - x * x),
        ("plot(sin, 0 .. 3)", lambda x, y: y - math.sin(x)),
        ("plot(sin @ cos + 1, 0 .. 3)", lambda x, y: y - math.sin(math.cos(x)) - 1),
        ("plot(size^2, size = 0 .. 1)", lambda x, y: y - x * x),
        ("plot(2, 0 .. 1)", lambda x, y: y - 2),
        ("plot(expand((x - 1)^30)*10^30, x = 0.9 .. 1.1)", lambda x, y: y - (10 * x - 10) ** 30),
        ("f := proc(x) if x < 0 then -x else x end if end: plot(f, -1 .. 1)", lambda x, y: y - abs(x)),
        ("f := proc(x) if x < 0 then -x else x end if end: plot('f(x)', x = -1 .. 1)", lambda x, y: y - abs(x)),
        ("a := 3: plot('a*x', x = 0 .. 1)", lambda x, y: y - 3 * x),
        ("a := 2: f := x -> a*x: p := plot(f, 0 .. 1): a := 5: f := 0: p", lambda x, y: y - 2 * x),
        ("p := plot(x^2, x = 0 .. 1): x := 7: Digits := 2: p", lambda x, y: y - x * x),
        ("plot(abs(x + j), x = 0 .. 1)", lambda x, y: y - math.hypot(x, 1)),
        ("plot([2*cos(t), sin(t), t = 0 .. 6])", lambda x, y: x * x / 4 + y * y - 1),
        ("plot(2*cos(t), t = 0 .. 3, coords = polar)", lambda x, y: math.hypot(x - 1, y) - 1),
        ("plot([1, 2, 3], [2, 4, 6])", lambda x, y: y - 2 * x),
        ("plot(<1, 2; 2, 4; 3, 6>)", lambda x, y: y - 2 * x),
        ("plot(1/(1 + x^2), x = -infinity .. infinity)", lambda x, y: y - 1 / (1 + x * x)),
        ("loglogplot(sqrt(x), x = 1/100 .. 100)", lambda x, y: y * y - x),
        ("listplot([1, 4, 9])", lambda x, y: y - x * x),
        ("complexplot(1 + exp(I*t), t = 0 .. 6)", lambda x, y: math.hypot(x - 1, y) - 1),
        ("spacecurve([cos(t), sin(t), t], t = 0 .. 6)", lambda x, y, z: math.hypot(x - math.cos(z), y - math.sin(z))),
        ("plot3d(x - 2*y, x = 0 .. y, y = 1 .. 2, grid = [5, 4])", lambda x, y, z: abs(z - x + 2 * y) + max(x - y, 0)),
        ("plot3d((x, y) -> x - 2*y, 0 .. 1, 0 .. 1, grid = [5, 4])", lambda x, y, z: z - x + 2 * y),
        ("plot3d(2, a = 0 .. 6, b = 0 .. 3, coords = spherical, grid = [6, 6])", lambda *p: math.hypot(*p) - 2),
        ("translate(rotate(line([0, 0], [1, 0]), Pi/4), 0, 1)", lambda x, y: y - x - 1),
        ("ZeroPlot(x^2 - 2*x + 5)", lambda *p: math.hypot(*p) - 2),
        ("ZeroPlot(x - 1 - 3j - 4k, classes)", lambda x, y: math.hypot(x - 1, y - 5)),
        (
            "DEplot(diff(y(t), t, t) = -y(t), y(t), t = -1 .. 2, [[y(0) = 0, D(y)(0) = 1]])",
            lambda t, y: y - math.sin(t),
        ),
        ("odeplot(dsolve({D(y)(t) = -y(t), y(1) = 1}, numeric), [t, ln(y(t))], 0 .. 2)", lambda t, y: y + t - 1),
    ],
)
def test_every_point_lies_on_the_figure(code, residual):
    assert max(abs(residual(*point)) for point in points(code)) < 1e-8


@pytest.mark.parametrize(
    ("function", "breaks"),
    [
        ("tan(x)", [-math.pi / 2, math.pi / 2]),
        ("1/x", [0]),
        ("1/(x - 1/3)^2", [1 / 3]),
        ("floor(x/2)", [-2, 0, 2]),
        ("piecewise(x < 1/7, x, x + 1)", [1 / 7]),
        ("sqrt(x^2 - 1)", [0]),
        ("arctan(1000*x)", []),
        ("surd(x, 3)", []),
        ("exp(-400*x^2)", []),
        ("sin(30*x)", []),
    ],
)
def test_a_curve_breaks_where_the_function_does_and_nowhere_else(function, breaks):
    found = rows(f"plot({function}, x = -3 .. 3)")
    assert len(found) == len(breaks) + 1
    for (before, after), place in zip(pairwise(found), breaks, strict=True):
        assert before[-1][0] <= place <= after[0][0]


def test_the_view_cuts_a_pole_but_not_a_peak():
    assert extent(scene("plot(1/x, x = -1 .. 1)"), 1)[1] < 100
    assert extent(scene("plot(1/(x^2 + 1/10^4), x = -1 .. 1)"), 1)[1] == pytest.approx(1e4, rel=0.01)
    assert extent(scene("plot(exp(x), x = 0 .. 100)"), 1)[1] == pytest.approx(math.exp(100))


def test_a_plot_is_headed_as_in_maple():
    assert shown("op(0, plot(sin)), op(0, plot3d(x*y))") == "PLOT, PLOT3D"


def test_default_ranges():
    assert extent(scene("plot(t^2)"), 0) == (-10, 10)
    assert extent(scene("plot(sin(t))"), 0) == pytest.approx((-math.tau, math.tau))


def test_level_curves_leave_out_changes_of_sign_at_poles():
    found = points("implicitplot(y = 1/x, x = -2 .. 2, y = -2 .. 2, grid = [20, 20])")
    assert max(abs(x * y - 1) for x, y in found) < 0.01
    found = points("contourplot(x^2 + y^2, x = -2 .. 2, y = -2 .. 2, contours = [1], grid = [20, 20])")
    assert max(abs(math.hypot(*point) - 1) for point in found) < 0.01


def test_no_face_of_a_surface_spans_a_jump():
    for line in rows("plot3d(signum(y - 1/7), x = 0 .. 1, y = -1 .. 1, grid = [4, 8])"):
        assert not any(p[2] * q[2] < 0 for p, q in pairwise(line))


def test_the_numerical_range_of_a_jordan_block_is_a_disk():
    outline = scene("NumericalRangePlot(<0, 2; 0, 0>)").shapes[0].rows[0]
    assert [math.hypot(*point) for point in outline] == pytest.approx([1] * 180)


def test_lprint_and_save_read_back(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    qlang = interpreter()
    code = 'display(plot(1/x, x = -1 .. 1, color = red), textplot([0, 1, "a"]), disk(), title = "T", gridlines)'
    original = qlang.evaluate(f'{PACKAGES} p := {code}: save p, "p.q": p')
    for copy in (qlang.evaluate(exact_text(original, qlang.session)), qlang.evaluate('restart: read "p.q": p')):
        assert copy.settings == original.settings
        assert [(s.kind, list(map(list, s.rows)), s.style, s.focus or {}) for s in copy.shapes()] == [
            (s.kind, s.rows, s.style, s.focus or {}) for s in original.shapes()
        ]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("plot(x, x = 0 .. a)", "expected a real number"),
        ("plot(x, x = 1 .. 1)", "two different ends"),
        ("plot(x*y)", "which of x, y is the variable"),
        ("plot(x^2, 0 .. 1)", "expected a procedure"),
        ("x := 1: plot(x, x = 0 .. 1)", "expected a name"),
        ("plot(x, x = 0 .. 1, coords = bipolar)", "coords must be one of"),
        ("plot(x, x = 0 .. 1, nonsense = 3)", "nonsense = 3 is not implemented"),
        ("plot(x, x = 0 .. 1, numpoints = 10^12)", "too large"),
        ("plot(x*j, x = 0 .. 1)", "j or k part"),
        ("plots:-display(plot(sin), plot3d(x*y))", "2-D and 3-D"),
        ("plots:-display(p)", "expected a plot"),
        ("plots:-pointplot([[1, 2], [3]])", "2 coordinates"),
        ('Export("f.xyz", plot(sin))', "plot format"),
    ],
)
def test_bad_input_is_named(code, message):
    assert message in refusal(code)


def test_only_a_shown_plot_reaches_the_inline_hook():
    qlang, pictures = interpreter(), []
    qlang.show_picture = pictures.append
    assert qlang.run("p := plot(sin); p: p; print(ZeroPlot((x^2 + 1)*(x - 2*j)));")
    assert [picture[:4] for picture in pictures] == [PNG, PNG]
    assert (qlang.stdout.getvalue(), qlang.stderr.getvalue()) == ("p := PLOT(...)\n", "")


def test_files_hold_the_curve_at_the_size_asked(tmp_path, monkeypatch):
    from matplotlib.image import imread

    monkeypatch.chdir(tmp_path)
    code = 'plotsetup(png, plotoutput = "a.png", plotoptions = "width=300,height=200"): plot(x, color = "#00ff00");'
    assert interpreter().run(code)
    pixels = imread(io.BytesIO((tmp_path / "a.png").read_bytes()))
    assert pixels.shape[:2] == (200, 300)
    assert ((pixels[..., 1] > 0.9) & (pixels[..., 0] < 0.2)).sum() > 100
    assert int(shown('Export("b.svg", plot(sin))')) == (tmp_path / "b.svg").stat().st_size


def test_without_a_display_or_matplotlib_the_script_goes_on(monkeypatch):
    monkeypatch.setattr(window, "has_display", lambda: False)
    for advice in ('Export("plot.png", p)', 'pip install ".[plot]"'):
        qlang = interpreter()
        assert qlang.run("plot(sin); 1 + 1;")
        assert qlang.stdout.getvalue() == "PLOT(...)\n2\n" and advice in qlang.stderr.getvalue()
        monkeypatch.setitem(sys.modules, "matplotlib", None)


def test_making_a_plot_imports_no_heavy_library():
    probe = (
        "import sys; from qlang.frontends.running.interpreter import Interpreter;"
        "assert Interpreter().run('p := plots:-display(plot(sin), plot(x -> x^2, 0 .. 1)):');"
        "assert not {'matplotlib', 'numpy', 'sympy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", probe], check=True)


@pytest.mark.parametrize(("end", "warns"), [("2", True), ("1/2", False)])
def test_a_curve_that_ends_at_a_singularity_says_so(end, warns):
    qlang = interpreter()
    plot = qlang.evaluate(f"plots:-odeplot(dsolve({{D(y)(t) = y(t)^2, y(0) = 1}}, numeric), [t, y(t)], 0 .. {end})")
    assert plot.scene().shapes
    assert ("a curve ends early" in qlang.stderr.getvalue()) == warns
