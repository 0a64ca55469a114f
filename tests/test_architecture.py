import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

_UP_TO_DISPLAY = ["syntax", "algebra", "support", "terms", "runtime", "compiler", "display"]
LAYERS = [*_UP_TO_DISPLAY, "symbolic", "storage", "parallel", "builtins", "worksheets", "frontends", "api"]
MAY_IMPORT = {layer: set(LAYERS[:position]) for position, layer in enumerate(LAYERS)}
MAY_IMPORT |= {"algebra": set(), "worksheets": set(_UP_TO_DISPLAY)}


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1] for name in names if name.startswith("qlang."))


@pytest.mark.parametrize("layer", sorted(path.parent.name for path in ROOT.glob("qlang/*/__init__.py")))
def test_imports_point_downwards(layer):
    for path in (ROOT / "qlang" / layer).rglob("*.py"):
        assert set(imported_layers(path)) <= MAY_IMPORT[layer] | {layer, "__version__"}, path


def test_the_tour_needs_no_heavy_library():
    probe = (
        "import sys; from qlang.frontends.cli import main; status = main(['examples/tour.q']);"
        "print(status, sorted({'sympy', 'numpy', 'prompt_toolkit'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", probe], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "0 []"
