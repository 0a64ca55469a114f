"""The rules of docs/development.md on what may import what. Imports for types, and inside functions, count too."""

import ast
import subprocess
import sys
from collections import Counter, defaultdict
from functools import cache
from graphlib import TopologicalSorter
from typing import NamedTuple

from qlang.builtins import load_builtins
from qlang.runtime.registry import COMMANDS
from qlang.support.catalogue import INDEX
from tests.harness import ROOT

_UP_TO_DISPLAY = ["syntax", "algebra", "support", "terms", "runtime", "compiler", "display"]
LAYERS = [*_UP_TO_DISPLAY, "symbolic", "storage", "parallel", "builtins", "worksheets", "frontends", "api"]
MAY_IMPORT = {layer: set(LAYERS[: position + 1]) for position, layer in enumerate(LAYERS)}
MAY_IMPORT |= {"algebra": {"algebra"}, "worksheets": {*_UP_TO_DISPLAY, "worksheets"}}
MOST_FILES = 30

PATHS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(ROOT.glob("qlang/*/**/*.py"))
}


class Import(NamedTuple):
    importer: str
    module: str
    when: str


def folder_of(module):
    return PATHS[module].parent.relative_to(ROOT / "qlang").as_posix()


def layer_of(module):
    return module.split(".")[1]


@cache
def tree_of(module):
    return ast.parse(PATHS[module].read_text(encoding="utf-8"))


def imports_in(importer, node, when="loading"):
    if isinstance(node, ast.Import):
        yield from (Import(importer, alias.name, when) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, f"{importer} has a relative import"
        for alias in node.names:
            inner = f"{node.module}.{alias.name}"
            yield Import(importer, inner if inner in PATHS else node.module, when)
    elif isinstance(node, ast.FunctionDef):
        when = "called"
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        when = "type checking"
    for child in ast.iter_child_nodes(node):
        yield from imports_in(importer, child, when)


@cache
def all_imports():
    return [found for module in PATHS for found in imports_in(module, tree_of(module))]


def own_imports():
    return [found for found in all_imports() if found.module in PATHS]


def reachable(graph, start):
    found, waiting = {start}, [start]
    while waiting:
        waiting += (new := graph[waiting.pop()] - found)
        found |= new
    return found


def test_imports_of_every_kind_are_seen():
    source = "import a\nif TYPE_CHECKING:\n from b import c\ndef f():\n from qlang.terms import values, x"
    assert [(found.module, found.when) for found in imports_in("m", ast.parse(source))] == [
        ("a", "loading"),
        ("b", "type checking"),
        ("qlang.terms.values", "called"),
        ("qlang.terms", "called"),
    ]
    assert {layer_of(found.importer) for found in own_imports()} == set(LAYERS)


def test_a_layer_imports_only_those_before_it():
    assert [i for i in own_imports() if layer_of(i.module) not in MAY_IMPORT[layer_of(i.importer)]] == []


def test_folders_form_no_cycle():
    graph = defaultdict(set)
    for importer, module, _ in own_imports():
        graph[folder_of(importer)] |= {folder_of(module)} - {folder_of(importer)}
    assert set(TopologicalSorter(graph).static_order()) == set(map(folder_of, PATHS))


def test_the_folders_of_commands_do_not_import_each_other():
    inside = [i for i in own_imports() if layer_of(i.importer) == layer_of(i.module) == "builtins"]
    assert [i for i in inside if folder_of(i.importer) != folder_of(i.module)] == []


def test_no_import_inside_a_function_hides_a_cycle():
    graph = defaultdict(set)
    for importer, module, when in own_imports():
        if when != "type checking":
            graph[importer].add(module)
    assert [i for i in own_imports() if i.when == "called" and i.importer in reachable(graph, i.module)] == []


def names_taken_from_other_modules(importer):
    """(module, name) for `from module import name`, and for `module.name`."""
    taken, modules = set(), {}
    for node in ast.walk(tree_of(importer)):
        if isinstance(node, ast.ImportFrom):
            taken |= {(node.module, alias.name) for alias in node.names}
            modules |= {alias.asname or alias.name: f"{node.module}.{alias.name}" for alias in node.names}
    attributes = [node for node in ast.walk(tree_of(importer)) if isinstance(node, ast.Attribute)]
    return taken | {(modules.get(getattr(node.value, "id", None)), node.attr) for node in attributes}


def test_what_another_module_imports_is_public_and_has_a_docstring():
    taken = set().union(*map(names_taken_from_other_modules, PATHS))
    shared = [
        (module, node)
        for module in PATHS
        for node in tree_of(module).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef) and (module, node.name) in taken
    ]
    assert len(shared) > 1000
    assert [(module, node.name) for module, node in shared if node.name[0] == "_" or not ast.get_docstring(node)] == []


def test_one_folder_imports_sympy():
    assert {folder_of(i.importer) for i in all_imports() if i.module.split(".")[0] == "sympy"} == {"symbolic/sympy"}


def test_commands_are_defined_in_builtins_or_stdlib():
    load_builtins()
    defining = {module for members in COMMANDS.values() for module in INDEX[members.title].values()}
    assert {layer_of(module) for module in defining if not module.endswith(".q")} == {"builtins"}


def test_builtins_holds_only_commands_and_the_reading_of_their_arguments():
    load_builtins()
    defining = {module for entries in INDEX.values() for module in entries.values()}
    others = [
        m for m, path in PATHS.items() if layer_of(m) == "builtins" and m not in defining and path.stem != "__init__"
    ]
    assert [module for module in others if not module.endswith(("arguments", "options", "registration"))] == []


def test_folders_are_small_and_no_name_starts_with_an_underscore():
    assert {folder: n for folder, n in Counter(map(folder_of, PATHS)).items() if n > MOST_FILES} == {}
    assert [module for module in PATHS if "._" in module] == []


def test_the_folders_of_tests_mirror_the_source():
    folders = {path.parent.relative_to(ROOT / "tests") for path in ROOT.glob("tests/**/test_*.py")}
    assert {folder.as_posix() for folder in folders if not (ROOT / "qlang" / folder).is_dir()} == {"fuzzing"}


def test_the_tour_needs_no_heavy_library():
    probe = (
        "import sys; from qlang.frontends.cli import main; status = main(['examples/tour.q']);"
        "print(status, sorted({'sympy', 'numpy', 'prompt_toolkit'} & set(sys.modules)))"
    )
    done = subprocess.run([sys.executable, "-c", probe], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "0 []"
