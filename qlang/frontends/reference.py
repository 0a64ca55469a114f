"""Writes the command reference from the registry: python -m qlang.frontends.reference docs"""

from __future__ import annotations

import re
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from qlang.builtins import load_builtins
from qlang.runtime.conversions import CONVERSIONS
from qlang.runtime.registry import COMMANDS, Builtin, Command
from qlang.runtime.types import SIMPLE_TYPES, STRUCTURED_TYPES

_FOLDER = "reference"
_INTRODUCTION = """# Commands

Each heading links to the calls, descriptions and examples that `?name` also shows. These pages are written by
`python -m qlang.frontends.reference docs`."""


def _topic(command: Command) -> str:
    if not isinstance(command, Builtin):
        return "Written in the language"
    return command.function.__module__.split(".")[2].replace("_", " ").capitalize()


def _page_name(title: str) -> str:
    return f"{_FOLDER}/{re.sub(r'[^a-z0-9]+', '-', title.lower())}.md"


def _sorted(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (name.lower(), name))


def _section(title: str, names: Iterable[str]) -> str:
    listed = ", ".join(f"`{name}`" for name in _sorted(names))
    return f"{title}\n\n{textwrap.fill(listed, 120, break_on_hyphens=False)}"


def _entry(name: str, command: Command, page: str, defining_page: str) -> str:
    if defining_page != page or name.rpartition(":-")[2] != command.name:
        return f"## `{name}`\n\nSee `{command.name}` in [{defining_page}]({Path(_page_name(defining_page)).name})."
    examples = "".join(f"\n\n> {code}\n{shown}" for code, shown in command.examples.items())
    return f"## `{name}`\n\n```text\n{command.usage}\n\n{command.help}{examples}\n```"


def _defining_page(command: Command) -> str:
    return f"Package {command.package.partition(':-')[0]}" if command.package else _topic(command)


def reference_pages() -> dict[str, str]:
    """By path within the docs."""
    load_builtins()
    pages: defaultdict[str, dict[str, Command]] = defaultdict(dict)
    for name, command in COMMANDS[""].items():
        pages[_topic(command)][name] = command
    index = [_INTRODUCTION, "## Always there"]
    index += [_section(f"### [{topic}]({_page_name(topic)})", pages[topic]) for topic in sorted(pages)]
    index.append("## In packages")
    for package in _sorted(filter(None, COMMANDS)):
        title = f"Package {package.partition(':-')[0]}"
        pages[title] |= {f"{package}:-{name}": command for name, command in COMMANDS[package].items()}
        index.append(_section(f"### [{package}]({_page_name(title)})", COMMANDS[package]))
    index.append(_section("## Forms for convert", {*CONVERSIONS, "Array", "Matrix", "Vector", "table"}))
    index.append(_section("## Types", {*SIMPLE_TYPES, *STRUCTURED_TYPES}))
    texts: defaultdict[str, list[str]] = defaultdict(list, {"commands.md": index})
    for title, members in sorted(pages.items()):
        entries = [_entry(name, members[name], title, _defining_page(members[name])) for name in _sorted(members)]
        texts[_page_name(title)] += [f"# {title}", *entries]
    return {path: "\n\n".join(parts) + "\n" for path, parts in texts.items()}


def write_reference(docs: Path) -> None:
    pages = reference_pages()
    (docs / _FOLDER).mkdir(exist_ok=True)
    for outdated in docs.glob(f"{_FOLDER}/*.md"):
        outdated.unlink()
    for path, text in pages.items():
        (docs / path).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    write_reference(Path(sys.argv[1]))
