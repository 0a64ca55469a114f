"""Transcripts: input after `> ` prompts, between lines of output."""

from __future__ import annotations

import re

from qlang.syntax.lexer import scan
from qlang.syntax.nesting import Nesting
from qlang.syntax.source import Source
from qlang.syntax.statements import statements_in, status_of
from qlang.syntax.tokens import TERMINATORS, BadToken, Token

_PROMPT = re.compile(r"\s*>[ \xa0]?")
_DIRECTIVE = re.compile(r"(?m)^\$[a-z]{4}.*")


def _status(code: str) -> str:
    # Without its directives, so that no file is opened.
    source = Source(_DIRECTIVE.sub("", code))
    return status_of(statements_in(scan(source), source))


class _Entry:
    """The lines of one input. It is parsed only where it may end, so that a long one takes linear time."""

    def __init__(self, lines: list[str]) -> None:
        self.lines: list[str] = []
        self.last: Token | None = None
        # The line that holds the last token, and how many characters follow the token there.
        self.last_place = (0, 0)
        self._nesting = Nesting([])
        self._open_text = ""
        for line in lines:
            self.add(line)

    def add(self, line: str) -> None:
        self.lines.append(line)
        text = self._open_text + line
        tokens = scan(Source(text))
        is_open = bool(tokens) and isinstance(tokens[-1], BadToken) and tokens[-1].error.incomplete
        self._open_text = text + "\n" if is_open else ""
        if tokens and not is_open:
            for token in tokens:
                self._nesting.add(token)
            self.last, self.last_place = tokens[-1], (len(self.lines) - 1, len(text) - tokens[-1].end)

    @property
    def is_terminated(self) -> bool:
        return self.last is None or self.last.kind in (*TERMINATORS, "DIRECTIVE")

    @property
    def status(self) -> str:
        if self._open_text or self._nesting.blocks or (self._nesting.openers and not self.is_terminated):
            return "incomplete"
        return _status("\n".join(self.lines))


class Transcript:
    """`code` has for each line its input, or None for output. `ambiguities` describes each guess that was made."""

    def __init__(self, text: str, first_prompt: int) -> None:
        self.lines = text.split("\n")
        start = text.count("\n", 0, first_prompt)
        heading = self.lines[:start]
        self.code: list[str | None] = [None] * start if scan(Source("\n".join(heading))) else [*heading]
        self.ambiguities: list[str] = []
        self._margin = 0
        while len(self.code) < len(self.lines):
            self._read_output(self._read_input())

    def _next_line(self) -> str | None:
        return self.lines[len(self.code)] if len(self.code) < len(self.lines) else None

    def _in_margin(self, line: str) -> bool:
        return not line[: self._margin].strip()

    def _without_margin(self, line: str) -> str:
        return line[self._margin :] if self._in_margin(line) else line

    def _read_input(self) -> _Entry:
        start, line = len(self.code), self.lines[len(self.code)]
        self._margin = len(line) - len(code := _PROMPT.sub("", line, count=1))
        entry, has_prompts = _Entry([code]), True
        self.code.append(code)
        while (following := self._next_line()) is not None:
            prompt = None if self._in_margin(following) else _PROMPT.match(following)
            code = following[prompt.end() :] if prompt else self._without_margin(following)
            status = entry.status
            if status == "incomplete":
                # After lines without prompts, a `>` may be the end of a Vector.
                if prompt and not has_prompts and _status("\n".join([*entry.lines, following])) == "complete":
                    code = following
                more, has_prompts = [code], bool(prompt)
            elif status == "invalid" or (prompt and entry.is_terminated):
                break
            else:
                more = self._prompted_rest(entry, code) if prompt else self._unprompted_rest(entry)
            if not more:
                break
            if status == "complete" and entry.is_terminated:
                start, entry = len(self.code), _Entry([])
            for code in more:
                entry.add(code)
                self.code.append(code)
        if not entry.is_terminated and any(
            _PROMPT.match(self.lines[n]) for n in range(len(self.code), len(self.lines))
        ):
            row, after = entry.last_place
            code = entry.lines[row]
            self.code[start + row] = f"{code[: len(code) - after]};{code[len(code) - after :]}"
        return entry

    def _prompted_rest(self, entry: _Entry, code: str) -> list[str]:
        """Maple prompts for the rest of a statement that has no terminator yet; qlang runs it."""
        if not scan(Source(code)):
            return [code]
        if _status("\n".join([*entry.lines, code])) == "invalid":
            return []
        if _status(code) != "invalid" and not code.lstrip().startswith("+"):
            if not self._ends_as_in_maple(code):
                return []
            number = len(self.code)
            self.ambiguities.append(
                f"line {number + 1} is read as the rest of line {number}; a `;` there would part them"
            )
        return [code]

    def _ends_as_in_maple(self, code: str) -> bool:
        """Whether this line, with the prompted lines that continue it, reaches a terminator."""
        rest = _Entry([code])
        for number in range(len(self.code) + 1, len(self.lines)):
            if rest.is_terminated or not _PROMPT.match(line := self.lines[number]):
                break
            rest.add(_PROMPT.sub("", line, count=1))
        return rest.is_terminated and rest.status == "complete"

    def _unprompted_rest(self, entry: _Entry) -> list[str]:
        """Lines that stand under the input are input too if they end with a terminator, which output does not."""
        known = [] if entry.is_terminated else entry.lines
        trial = _Entry(known)
        for number in range(len(self.code), len(self.lines)):
            line = self.lines[number]
            is_first = number == len(self.code)
            if not self._in_margin(line) or (is_first and (not line.strip() or _PROMPT.match(line))):
                break
            # Maple centres its output, and breaks a procedure after a `;`.
            if is_first and not known and line[self._margin].isspace():
                break
            trial.add(line[self._margin :])
            status = trial.status
            if status == "complete" and trial.is_terminated:
                return trial.lines[len(known) :]
            if status == "invalid" or (status == "complete" and not known):
                break
        return []

    def _read_output(self, entry: _Entry) -> None:
        # Help pages and error messages quote input, further in than the real prompts.
        quotes_input = entry.lines[0].lstrip().startswith("?")
        in_procedure = False
        while (line := self._next_line()) is not None:
            if _PROMPT.match(line) and not (quotes_input and self._in_margin(line)):
                return
            quotes_input |= line.lstrip().startswith("Error")
            in_procedure |= re.search(r"\b(?:proc|module) ?\(", line) is not None
            is_code = line.rstrip().endswith(";") or (line.rstrip().endswith(":") and ":=" in line)
            if is_code and not (quotes_input or in_procedure) and _status(line) == "complete":
                self.ambiguities.append(
                    f"line {len(self.code) + 1} has no prompt, so it is taken for output and not run"
                )
            self.code.append(None)

    def script(self) -> str:
        """Line for line, with the output as comments."""
        outputs = (f"# {line}" if line.strip() else "" for line in self.lines)
        return "\n".join(output if code is None else code for code, output in zip(self.code, outputs, strict=True))

    def margins(self) -> dict[int, int]:
        """How many characters each line of the script has lost at its start."""
        found = {}
        for number, (code, line) in enumerate(zip(self.code, self.lines, strict=True), 1):
            if code:
                has_gained = not line.endswith(code)
                found[number] = len(line) - len(code) + has_gained
        return found

    def inputs(self) -> str:
        return "\n".join(code for code in self.code if code is not None).strip("\n")
