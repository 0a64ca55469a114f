"""Pictures of zeros and of numerical ranges."""

from __future__ import annotations

import math

from qlang.builtins.plotting.curves import SHOWN
from qlang.builtins.plotting.options import Request
from qlang.builtins.plotting.primitives import sphere_rows
from qlang.builtins.plotting.surfaces import SHOWN_3D
from qlang.display.plots.scene import PALETTE, Point, Shape
from qlang.display.plots.values import Plot, fixed_layer
from qlang.runtime.registry import COMMANDS, builtin
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.floats import floated
from qlang.symbolic.linear.entries import has_quaternions
from qlang.symbolic.linear.spectra import range_points
from qlang.terms.containers import Matrix
from qlang.terms.nonalgebraic import Collection, Equation
from qlang.terms.numeric import balls
from qlang.terms.values import Value, is_call, symbol

QUATERNIONS = "carries"


def _parts(session: Session, q: Value) -> Point:
    try:
        return tuple(map(float, balls.ball_parts(balls.enclose_quaternion(floated(session, q)))))
    except balls.NotNumeric:
        raise QlangError("expected a quaternion with numerical parts, but received %1", q) from None


def _in_class(parts: Point) -> Point:
    """The complex number above the real axis that is similar to the quaternion."""
    return parts[0], math.hypot(*parts[1:])


def _spelled(parts: Point) -> str:
    terms = [f"{part:+.4g}{unit}" for part, unit in zip(parts, ("", "i", "j", "k"), strict=True) if part]
    terms = [term[0] + term[2] if term[1:] in ("1i", "1j", "1k") else term for term in terms]
    return " ".join(terms).removeprefix("+").replace(" +", " + ").replace(" -", " - ") or "0"


@builtin(
    "ZeroPlot(p, x, side = right, classes, options)",
    {"ZeroPlot((x^2 + 4)*(x - 1 - j))": SHOWN_3D, "ZeroPlot([1 + j, Sphere(0, 2)], classes)": SHOWN},
    protected=False,
)
def zero_plot(session: Session, p: Value, *rest: Value, side: Value = None, classes: bool = False) -> Value:
    """The zeros of a polynomial, or a list such as roots gives, in the space of i, j and k.

    A sphere of zeros is a sphere about the origin, and the legend has the real parts. With classes, the plot is of
    the real part against the length of the vector part, where a sphere is a ring.
    """
    request = Request(session, rest, 2 if classes else 3)
    request.refuse_rest(data=0 if isinstance(p, Collection) else 1)
    if not isinstance(p, Collection):
        sides = [] if side is None else [Equation(symbol("side"), side)]
        p = COMMANDS["Quaternions"]["roots"].call(session, (p, *request.data, *sides), symbol("roots"))
    shapes = []
    for position, zero in enumerate(p.items):
        colour = PALETTE[position % len(PALETTE)]
        if is_call(zero, "Sphere") and len(zero.arguments) == 2:
            (centre, *shift), (radius, *_) = (_parts(session, argument) for argument in zero.arguments)
            if any(shift) and classes:
                raise not_implemented("the classes of a sphere whose centre is not real")
            name = f"Sphere({_spelled((centre, *shift))}, {radius:.4g})"
            style = request.style(
                position, color=colour, legend=name, symbol="circle", symbolsize=24, transparency=0 if classes else 0.75
            )
            shapes.append(
                Shape("points", [[(centre, radius)]], style)
                if classes
                else Shape("mesh", sphere_rows(tuple(shift), radius), style)
            )
        else:
            parts = _parts(session, zero)
            style = request.style(position, color=colour, legend=_spelled(parts), symbolsize=14)
            shapes.append(Shape("points", [[_in_class(parts) if classes else parts[1:]]], style))
    request.label(*(("real part", "length of the vector part") if classes else "ijk"))
    return Plot(
        request.dimension,
        [fixed_layer(*shapes)],
        {**({} if classes else {"scaling": "constrained"}), **request.settings},
    )


@builtin(
    "NumericalRangePlot(A, over = quaternions, options)", {"NumericalRangePlot(<1, 2; 0, i>)": SHOWN}, protected=False
)
def numerical_range_plot(session: Session, a: Matrix, *rest: Value, over: Value = None) -> Value:
    """The numerical range of A in the complex plane, with the eigenvalues marked.

    For a complex A it is a filled convex set. Over the quaternions its complex members need not form a convex set:
    numpoints of them are drawn with their conjugates, inside the dashed boundary of their convex hull.
    """
    request = Request(session, rest, 2)
    request.refuse_rest()

    def points(values: Value) -> list[Point]:
        return [_parts(session, value) for value in values]

    def mirrored(parts: list[Point]) -> list[Point]:
        return [(x, sign * y) for x, y in map(_in_class, parts) for sign in (1, -1)]

    rim = range_points(session, a, 180, True, over)[0]
    outline = [parts[:2] for parts in points(rim.items)]
    eigenvalues = points(session.call_named("Eigenvalues", floated(session, a)).data)
    marks = {"color": "black", "symbol": "diagonalcross", "symbolsize": 16, "legend": "eigenvalues"}
    if over is None and not has_quaternions(a):
        shapes = [Shape("polygons", [outline], request.style()), Shape("points", [[z[:2] for z in eigenvalues]], marks)]
    else:
        inner = range_points(session, a, request.count("numpoints", 1000), False, over)[0]
        shapes = [
            Shape("points", [mirrored(points(inner.items))], request.style(symbolsize=3, color=PALETTE[1])),
            Shape("curves", [[*outline, outline[0]]], {"linestyle": "dash", "legend": "convex hull"}),
            Shape("points", [mirrored(eigenvalues)], marks),
        ]
    request.label("real part", "imaginary part")
    return Plot(2, [fixed_layer(*shapes)], {"scaling": "constrained", **request.settings})
