"""Where a plot goes: inline, to a window or to a file."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import PurePath

from qlang.display.plots.scene import Scene
from qlang.display.plots.values import Plot
from qlang.runtime.registry import builtin
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word, word_of
from qlang.runtime.state.settings import exchange_interface, setting
from qlang.storage.files import changing, replace_file
from qlang.support.errors import QlangError, not_implemented
from qlang.terms.nonalgebraic import Equation
from qlang.terms.values import Value, items_of, symbol

QUATERNIONS = "carries"
_FORMATS = {name: name for name in ("png", "svg", "pdf", "eps", "jpeg", "tiff")}
_FORMATS |= {"jpg": "jpeg", "tif": "tiff", "ps": "eps", "cps": "eps", "postscript": "eps"}
_SCREENS = ("default", "inline", "window", "x11", "maplet")
_INSTALL = 'drawing a plot needs matplotlib: run pip install ".[plot]" in a clone of qlang'
_NO_WINDOW = 'there is no %1 to show the plot on; Export("plot.png", p) writes the plot p to a file'


def _can_draw(session: Session) -> bool:
    from importlib.util import find_spec

    if find_spec("matplotlib") is None:
        session.host.warn(_INSTALL)
        return False
    return True


def _scene(session: Session, plot: Plot) -> Scene:
    scene = plot.scene()
    if not any(shape.rows for shape in scene.shapes):
        session.host.warn("the plot is empty: it has no real points")
    return scene


def _picture(scene: Scene, file_format: str) -> bytes:
    from qlang.display.plots.drawing import picture

    try:
        return picture(scene, file_format)
    except (ValueError, OverflowError, TypeError) as error:
        raise QlangError("cannot draw the plot: %1", str(error)) from error


def show_plots(session: Session, value: Value, inline: Callable[[bytes], None] | None) -> bool:
    """Whether the value is nothing but plots, and they all became pictures. If not it is still to be shown as text."""
    plots = items_of(value)
    if not plots or any(type(item) is not Plot for item in plots) or not _can_draw(session):
        return False
    return all(_show(session, plot, inline) for plot in plots)


def _show(session: Session, plot: Plot, inline: Callable[[bytes], None] | None) -> bool:
    from qlang.display.plots import window

    device, output, options = (
        word_of(setting(session, f"plot{name}")) or "" for name in ("device", "output", "options")
    )
    if device.lower() not in _SCREENS:
        file_format, scene = _format(device), _scene(session, plot)
        sides = [re.search(rf"{side}\s*=\s*(\d{{3}}|[1-3]\d{{3}})(?![\d.])", options) for side in ("width", "height")]
        if all(sides):
            scene = scene._replace(settings={"size": [int(side[1]) for side in sides if side], **scene.settings})
        replace_file(session, f"plot.{file_format}" if output == "terminal" else output, _picture(scene, file_format))
    elif inline is not None:
        inline(_picture(_scene(session, plot), "png"))
    elif not window.has_display():
        session.host.warn(_NO_WINDOW, "display")
        return False
    elif not window.open_window(_scene(session, plot)):
        session.host.warn(_NO_WINDOW, "working window toolkit, such as Tk or Qt,")
        return False
    return True


def _format(name: str) -> str:
    if name.lower() not in _FORMATS:
        raise not_implemented("the plot format `%1`", name, hint=f"the formats are {', '.join(_FORMATS)}")
    return _FORMATS[name.lower()]


@builtin(
    "plotsetup(device, plotoutput = file, plotoptions = text)",
    {'plotsetup(png, plotoutput = "f.png"): interface(plotoutput)': '"f.png"'},
)
def plotsetup(session: Session, device: Value = None, *, plotoutput: Value = None, plotoptions: Value = None) -> None:
    """Sends each plot that is shown from now on to a file: png, jpeg, tiff, svg, pdf or ps. default undoes that.

    plotoptions = "width=800,height=600" sets the size in pixels.
    """
    if type(device) is Equation and word_of(device.left) == "plotdevice":
        device = device.right
    if device is not None:
        if (name := word_of(device)) is None:
            raise QlangError("expected the name of a device, but received %1", device)
        if name.lower() in _SCREENS:
            plotoutput = plotoutput or symbol("terminal")
        else:
            _format(name)
    given = {"plotdevice": device, "plotoutput": plotoutput, "plotoptions": plotoptions}
    exchange_interface(session, [Equation(name, value) for name, value in given.items() if value is not None])


@builtin("Export(file, p)", {'evalb(Export("f.svg", plot(sin)) > 0)': "true"}, also="plottools:-exportplot")
def export(session: Session, file: Word, p: Value, *, format_: Word | None = None) -> Value:
    """Draws the plot p into a file, and returns the number of bytes. The format is that of the file's extension."""
    if type(p) is not Plot:
        raise not_implemented("exporting anything but a plot")
    file_format = _format(format_ or PurePath(file).suffix[1:])
    if not _can_draw(session):
        return 0
    # Entered first, so that nothing is drawn for a file that may not be written.
    with changing(session, file):
        data = _picture(_scene(session, p), file_format)
    replace_file(session, file, data)
    return len(data)
