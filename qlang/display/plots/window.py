"""A window in a process of its own: toolkits want the main thread, and the session goes on while it is open."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from pathlib import Path

from qlang.display.plots.scene import Scene
from qlang.support.forking import Watcher

_READY = b"ready\n"


def has_display() -> bool:
    """Whether a window can be expected to open: always on Windows and macOS, and elsewhere by the environment."""
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def open_window(scene: Scene) -> bool:
    """False if matplotlib finds no toolkit that works."""
    process = subprocess.Popen(
        [sys.executable, "-m", __name__],
        cwd=Path(__file__).parents[3],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    assert process.stdin is not None and process.stdout is not None
    Watcher(target=process.wait, daemon=True).start()
    with process.stdout:
        try:
            with process.stdin:
                pickle.dump(scene, process.stdin)
        except BrokenPipeError:
            return False
        return process.stdout.readline() == _READY


def _serve() -> None:
    scene = pickle.load(sys.stdin.buffer)

    from matplotlib import pyplot

    from qlang.display.plots.drawing import draw

    figure = pyplot.figure("qlang")
    if figure.canvas.required_interactive_framework is not None:
        draw(scene, figure)
        os.write(sys.stdout.fileno(), _READY)
        pyplot.show()


if __name__ == "__main__":
    _serve()
