"""What a Maple program needs, found in its syntax tree without running any of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qlang.runtime.maple_names import maple_names
from qlang.runtime.registry import COMMANDS, GLOBAL_COMMANDS
from qlang.syntax import nodes
from qlang.terms.values import UNIT_NAMES

# Commands that can make any name from text, and names that mean or show something else beside the units.
_NAME_BUILDERS = {"parse", "cat", "nprintf", "sscanf", "fscanf", "scanf", "substring", "||"}
_PACKAGE_SENSITIVE = {*UNIT_NAMES, "roots", "I", "Complex", "&*", "freeze", "packages", *_NAME_BUILDERS}
# With the package, these take the names beside a complex number for real.
_PACKAGE_SENSITIVE |= {"Re", "Im", "conjugate", "abs", "signum", "argument", "HermitianTranspose", "%H"}
_CALLERS = {"map", "map2", "zip", "select", "remove", "selectremove", "apply", "andmap", "ormap"}
_PLAIN_FUNCTIONS = (nodes.Name, nodes.GlobalName, nodes.Member, nodes.Index, nodes.Call, nodes.Procedure)


def breadth_first(statements: Iterable[nodes.Node]) -> list[nodes.Node]:
    """Every node of the statements, level by level."""
    found = list(statements)
    for node in found:
        found.extend(nodes.children(node))
    return found


def depends_on_package(program: list[nodes.Node]) -> bool:
    """Whether loading Quaternions could change what these nodes mean. In doubt, it could."""
    for node in program:
        if isinstance(node, nodes.Call) and _spelling(node.function) == "convert" and len(node.arguments) > 1:
            if _spelling(node.arguments[1]) in ("name", "symbol", "local", "global"):
                return True
        elif isinstance(node, nodes.Call) and not isinstance(node.function, _PLAIN_FUNCTIONS):
            return True
        if isinstance(node, nodes.Binary | nodes.Unary | nodes.Elementwise) and node.operator in _PACKAGE_SENSITIVE:
            return True
        if isinstance(node, nodes.Name | nodes.GlobalName) and node.name in _PACKAGE_SENSITIVE:
            return True
    return False


def missing_commands(program: list[nodes.Node]) -> list[str]:
    """The commands, then the whole packages, that these nodes use and qlang lacks. The built-ins must be loaded."""
    defined = {name for node in program for name in _defined(node)}
    loaded = [name for node in program for name in _loaded(node) if name and name.partition(":-")[0] not in defined]
    commands, packages = set(), {package for package in loaded if not _is_known(package)}
    for name in {name for node in program for name in _called(node)}:
        package, _, member = name.rpartition(":-")
        if not name or name.partition(":-")[0] in defined or member in COMMANDS.get(package, ()):
            continue
        if package and (package in maple_names() or package in COMMANDS):
            commands.add(name)
        elif not any(member in COMMANDS.get(other, ()) for other in loaded):
            owners = [other for other in (*loaded, "") if name in maple_names().get(other, ())]
            commands.update(f"{owner}:-{name}".removeprefix(":-") for owner in owners[:1])
    return [*sorted(commands), *(f"the package {package}" for package in sorted(packages))]


def _is_known(package: str) -> bool:
    return bool(maple_names().get(package)) or any(f"{other}:-".startswith(f"{package}:-") for other in COMMANDS)


def _spelling(node: nodes.Node) -> str:
    """A name, with `P[f]` as `P:-f` and without other indices. Empty for what is no name."""
    if isinstance(node, nodes.Name | nodes.GlobalName):
        return node.name
    if isinstance(node, nodes.Quote):
        return _spelling(node.body)
    if isinstance(node, nodes.ElementwiseFunction):
        return _spelling(node.function)
    if isinstance(node, nodes.Member):
        return f"{module}:-{node.name}" if (module := _spelling(node.module)) else ""
    if isinstance(node, nodes.Index) and (base := _spelling(node.base)):
        is_package = (base in maple_names() or base in COMMANDS) and base not in GLOBAL_COMMANDS
        member = _spelling(node.indices[0]) if is_package and len(node.indices) == 1 else ""
        return f"{base}:-{member}" if member else base
    return ""


def _called(node: nodes.Node) -> Iterator[str]:
    if isinstance(node, nodes.Call):
        yield (name := _spelling(node.function))
        if name in _CALLERS:
            yield from map(_spelling, node.arguments[:1])


def _loaded(node: nodes.Node) -> Iterator[str]:
    if isinstance(node, nodes.Call) and _spelling(node.function) == "with":
        yield from map(_spelling, node.arguments[:1])
    elif isinstance(node, nodes.Use | nodes.Definition):
        yield from map(_spelling, node.bindings if isinstance(node, nodes.Use) else node.uses)


def _defined(node: nodes.Node) -> Iterator[str]:
    if isinstance(node, nodes.Assignment):
        for target in node.targets:
            name = target.left if isinstance(target, nodes.Binary) else target
            if isinstance(name, nodes.Name | nodes.GlobalName):
                yield name.name
    elif isinstance(node, nodes.Variable | nodes.Module) and node.name:
        yield node.name
