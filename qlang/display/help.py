"""The help pages, made from the registry."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Collection

from qlang.display.syntax_help import SYNTAX_PAGES
from qlang.runtime.maple_names import maple_names
from qlang.runtime.registry import COMMANDS, Command, all_commands, split_name
from qlang.support.errors import QlangError

_WIDTH = 100
_CODE_WORD = re.compile(r' *(?:"(?:\\.|[^"\\])*"|`[^`]*`|[^ ])+')
_OVERVIEW = """\
?name               help for a command, package or statement: ?Smith, ?proc
??word              the commands whose help mentions the word
x := 1 + 2i - j;    ; shows a result and : hides it
%, %%, %%%          the last three results
restart             forgets every definition
save x, "file.q"    writes definitions to a file, and read "file.q" runs one
SaveInputs("f.q")   writes the inputs so far to a script

In the REPL, Tab completes, Alt-Enter starts a new line, Up and Ctrl-R search
the history, Ctrl-C stops a computation, and Ctrl-D leaves."""


def close_names(name: str, known: Collection[str], likeness: float = 0.8) -> list[str]:
    """The known names that this may be a misspelling of."""
    import difflib

    typed, spellings = name.lower(), {other.lower() for other in known}
    swapped = [other for other in spellings if other[:1] == typed[:1] and sorted(other) == sorted(typed)]
    close = [typed] if typed in spellings else swapped or difflib.get_close_matches(typed, spellings, 2, likeness)
    return sorted(other for other in known if other.lower() in close)


def _filled(text: str, width: int) -> str:
    """Paragraphs of prose broken afresh, between words. One with indented lines keeps its layout."""
    return "\n\n".join(
        part if "\n " in f"\n{part}" else textwrap.fill(part, width, break_long_words=False, break_on_hyphens=False)
        for part in text.split("\n\n")
    )


def wrapped_code(text: str, width: int) -> str:
    """Long lines broken at the spaces outside strings and quoted names, and continued with an indent."""
    lines: list[str] = []
    for line in text.split("\n"):
        first, *words = _CODE_WORD.findall(line) or [""]
        lines.append(first)
        for word in words:
            if len(lines[-1]) + len(word) > width and lines[-1].strip() != ">":
                lines.append(" " * (len(line) - len(line.lstrip()) + 4) + word.lstrip())
            else:
                lines[-1] += word
    return "\n".join(lines)


def page(command: Command, width: int = _WIDTH) -> str:
    """The usage, description and examples of a command, wrapped to the width."""
    examples = [f"  > {code}\n{textwrap.indent(result, '  ')}" for code, result in command.examples.items()]
    parts = wrapped_code(command.usage, width), _filled(command.help, width), wrapped_code("\n".join(examples), width)
    return "\n\n".join(parts)


def help_text(topic: str, columns: int | None = None) -> str:
    """What `?topic` shows. Raises QlangError, with a hint, if there is no such topic."""
    width = min(columns or _WIDTH, _WIDTH)
    topic = "".join(topic.split()).rstrip(";").replace(",", ":-")
    if not topic:
        return _OVERVIEW
    if topic in COMMANDS:
        return f"The package {topic}:\n" + textwrap.fill(", ".join(sorted(COMMANDS[topic])), width)
    package, name = split_name(topic) if topic[0] not in "([" else ("", topic)
    packages = [members for owner, members in COMMANDS.items() if package in ("", owner)]
    commands = dict.fromkeys(members[name] for members in packages if name in members)
    if not commands and topic in SYNTAX_PAGES:
        usage, description, example = SYNTAX_PAGES[topic]
        return page(Command(usage, description, dict([example]), protected=True, quaternions="carries"), width)
    if not commands and _is_in_maple(topic, package, name):
        raise QlangError("there is no help for %1", topic, hint="Maple has it, and qlang lacks it")
    if not commands:
        close = close_names(name, {*COMMANDS, *(name for members in COMMANDS.values() for name in members)}, 0.7)
        hint = f"did you mean {' or '.join(close)}?" if close else f"??{name} searches the text of the help"
        raise QlangError("there is no help for %1", topic, hint=hint)
    return "\n\n".join(page(command, width) for command in commands)


def _is_in_maple(topic: str, package: str, name: str) -> bool:
    known = maple_names()
    return topic in known or any(name in members for owner, members in known.items() if package in ("", owner))


def search_text(word: str, columns: int | None = None) -> str:
    """What `??word` shows: the usage line of each command whose help has the word, in any case."""
    if not (word := word.strip().rstrip(";").lower()):
        return _OVERVIEW
    found = [command for command in all_commands() if word in f"{command.usage} {command.help}".lower()]
    calls = "\n".join(sorted(command.usage.partition("\n")[0] for command in found))
    return wrapped_code(calls, min(columns or _WIDTH, _WIDTH)) or f"No help mentions {word}."
