"""A scene on a matplotlib figure."""

from __future__ import annotations

import io
import itertools
import math
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import colors
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from qlang.display.plots.scene import PALETTE, Interval, Options, Point, Scene, Shape, extent

_DOTS_PER_INCH = 100
_DASHES = {"dot": ":", "dash": "--", "dashdot": "-.", "longdash": "--", "spacedash": "--", "spacedot": ":"}
_MARKERS = {
    "asterisk": "*",
    "box": "s",
    "circle": "o",
    "cross": "+",
    "diagonalcross": "x",
    "diamond": "D",
    "point": ".",
}
_HOLLOW = ("box", "circle", "diamond")
_NAMES = "xyz"


def picture(scene: Scene, file_format: str) -> bytes:
    """The bytes of an image file, in a format that matplotlib knows by this name."""
    figure, stream = Figure(), io.BytesIO()
    with warnings.catch_warnings():
        # Such as a glyph that the font lacks: the picture is still right.
        warnings.simplefilter("ignore")
        draw(scene, figure)
        figure.savefig(stream, format=file_format, dpi=_DOTS_PER_INCH)
    return stream.getvalue()


def draw(scene: Scene, figure: Any) -> None:
    """Adds axes with the scene to an empty figure, and sets the figure's size."""
    settings = scene.settings
    figure.set_size_inches([side / _DOTS_PER_INCH for side in settings.get("size", (640, 480))])
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(projection="3d" if scene.dimension == 3 else None)
    limits = [_limits(scene, axis) for axis in range(scene.dimension)]
    palette = itertools.cycle(PALETTE)
    for shape in scene.shapes:
        if any(shape.rows):
            _draw_shape(axes, shape, limits, palette)
    if scene.dimension == 3:
        # More labels than this overlap on a foreshortened axis.
        axes.locator_params(nbins=4)
    for axis, interval in enumerate(limits):
        _set_axis(axes, settings, axis, interval)
    if settings.get("scaling") == "constrained":
        axes.set_aspect("equal")
    if scene.dimension == 3:
        theta, phi = settings.get("orientation", (55, 70))[:2]
        axes.view_init(elev=90 - phi, azim=theta)
        axes.set_box_aspect(axes.get_box_aspect(), zoom=0.88)
    elif settings.get("axes", "normal") == "normal":
        for axis, line in enumerate((axes.axvline, axes.axhline)):
            if limits[axis][0] < 0 < limits[axis][1]:
                line(0, color="0.6", linewidth=0.6, zorder=0)
    if settings.get("axes") == "none":
        axes.set_axis_off()
    if settings.get("gridlines"):
        axes.grid(True, linewidth=0.4)
    axes.set_title(_literal(settings.get("title", "")))
    caption, names = _literal(settings.get("caption", "")), axes.get_legend_handles_labels()[1]
    if names:
        columns = max(1, int(figure.get_figwidth() * 12 / (max(map(len, names)) + 8)))
        figure.legend(loc="outside lower center", ncols=columns, title=caption, frameon=False)
    elif caption:
        figure.supxlabel(caption)


def _literal(text: str) -> str:
    """matplotlib would read what stands between dollars as TeX."""
    return text.replace("$", r"\$")


def _limits(scene: Scene, axis: int) -> Interval:
    if (view := scene.settings.get(f"view{axis}")) is not None:
        return view[0], view[1]
    if scene.settings.get(f"log{axis}"):
        low, high = extent(scene, axis) or (1, 10)
        return low / 1.2, high * 1.2
    low, high = extent(scene, axis) or (-10, 10)
    is_flat = high - low <= 1e-13 * abs(high)
    margin = (abs(high) / 2 or 1) if is_flat else (high - low) * 0.04
    return low - margin, high + margin


def _set_axis(axes: Any, settings: Options, axis: int, limits: Interval) -> None:
    name = _NAMES[axis]
    if settings.get(f"log{axis}"):
        axes.set(**{f"{name}scale": "log"})
    elif axis == 0 and "infinite" in settings:
        centre, low, high = settings["infinite"]
        axes.set_xscale("function", functions=(lambda x: np.arctan(x - centre), lambda u: np.tan(u) + centre))
        ticks = {centre + step: f"{centre + step:g}" for step in (-5, -2, -1, 0, 1, 2, 5)}
        ticks |= {centre - 1e6: "−∞", centre + 1e6: "∞"}
        axes.set_xticks(list(ticks), list(ticks.values()))
        limits = settings.get("view0") or (max(low, centre - 1e6), min(high, centre + 1e6))
    axes.set(**{f"{name}lim": limits, f"{name}label": _literal(settings.get(f"label{axis}", ""))})


def _joined(rows: Sequence[Sequence[Point]], dimension: int) -> Any:
    """One array for each coordinate, with a NaN between the rows."""
    return np.array([point for row in rows for point in (*row, (math.nan,) * dimension)]).T


def _draw_shape(axes: Any, shape: Shape, limits: Sequence[Interval], palette: Iterator[str]) -> None:
    style, dimension = shape.style, len(limits)
    given = style.get("color") if colors.is_color_like(style.get("color")) else None
    common = {"alpha": 1 - style.get("transparency", 0), "label": _literal(style.get("legend", ""))}
    if dimension == 3:
        common["axlim_clip"] = True
    if shape.kind == "text":
        align = style.get("align", ())
        across = "left" if "right" in align else "right" if "left" in align else "center"
        up = "bottom" if "above" in align else "top" if "below" in align else "center"
        axes.text(*shape.rows[0][0], _literal(style["text"]), color=given or "black", ha=across, va=up)
    elif shape.kind == "arrows":
        tails, heads = (np.array([row[end] for row in shape.rows]).T for end in (0, -1))
        flat = {"angles": "xy", "scale_units": "xy", "scale": 1, "width": 0.003 if len(shape.rows) > 9 else 0.006}
        arrow = flat if dimension == 2 else {"arrow_length_ratio": 0.12}
        axes.quiver(*tails, *(heads - tails), color=given or "0.35", **arrow, **common)
    elif shape.kind == "mesh" and style.get("style") != "point":
        _draw_mesh(axes, shape, given, limits[2], common)
    elif shape.kind == "polygons" and style.get("style") not in ("line", "point"):
        common["facecolors"] = given or "#9db8dc"
        if dimension == 3:
            axes.add_collection3d(Poly3DCollection(shape.rows, shade=True, linewidths=0, **common), autolim=False)
        else:
            axes.add_collection(PolyCollection(list(shape.rows), edgecolors="black", linewidths=0.6, **common))
    else:
        _draw_lines(axes, shape, dimension, {"color": given or next(palette), **common})


def _draw_lines(axes: Any, shape: Shape, dimension: int, look: dict[str, Any]) -> None:
    style = shape.style
    manner = style.get("style", "line" if shape.kind != "points" else "point")
    rows = [[*row, row[0]] for row in shape.rows] if shape.kind == "polygons" else shape.rows
    coordinates = _joined(rows, dimension)
    if style.get("filled") and dimension == 2:
        axes.fill_between(*coordinates, color=look["color"], alpha=0.4, linewidth=0)
    if manner in ("point", "pointline") or all(len(row) == 1 for row in rows):
        symbol = style.get("symbol", "solidcircle")
        look["marker"] = _MARKERS.get(symbol.removeprefix("solid"), "o")
        look["markersize"] = style.get("symbolsize", 10) / 2
        look["fillstyle"] = "none" if symbol in _HOLLOW else "full"
    dashes = "none" if manner == "point" else _DASHES.get(style.get("linestyle", ""), "-")
    axes.plot(*coordinates, linestyle=dashes, linewidth=0.8 + 0.6 * style.get("thickness", 1), **look)


def _draw_mesh(axes: Any, shape: Shape, colour: Any, heights: Interval, look: dict[str, Any]) -> None:
    grid = np.array(shape.rows)
    if shape.style.get("style") in ("line", "wireframe", "hidden"):
        axes.plot(*_joined([*grid, *grid.transpose(1, 0, 2)], 3), color=colour or PALETTE[1], linewidth=0.5, **look)
        return
    # A face with a corner that has no value is left out whole.
    faces = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 3)
    faces = faces[np.isfinite(faces).all(axis=(1, 2))]
    if colour and len(faces):
        axes.add_collection3d(
            Poly3DCollection(faces, facecolors=colour, shade=True, linewidths=0, **look), autolim=False
        )
    elif len(faces):
        surface = Poly3DCollection(faces, cmap="viridis", edgecolors=(0, 0, 0, 0.3), linewidths=0.15, **look)
        surface.set_array(faces[:, :, 2].mean(axis=1))
        surface.set_clim(*heights)
        axes.add_collection3d(surface, autolim=False)
