"""`$include`, `$define` and `$ifdef`, applied to tokens."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qlang.syntax.files import read_source
from qlang.syntax.lexer import scan
from qlang.syntax.source import ParseError, Source
from qlang.syntax.tokens import BadToken, Token

_MAX_NESTING = 100


class _Macro(NamedTuple):
    parameters: list[str] | None
    body: list[Token]


class _Conditional:
    """An open `$ifdef`. It is `settled` once no later branch can be taken."""

    def __init__(self, opener: Token, settled: bool) -> None:
        self.opener = opener
        self.settled = settled
        self.active = False
        self.has_else = False


def preprocess(source: Source, include_path: Sequence[Path] = ()) -> list[Token]:
    """The tokens of the source, with a BadToken wherever a directive or a macro fails."""
    return _Preprocessor(include_path).tokens_of(source)


class _Preprocessor:
    def __init__(self, include_path: Sequence[Path]) -> None:
        self._include_path = include_path
        self._macros: dict[str, _Macro] = {}
        self._open_files: list[str | None] = []

    def tokens_of(self, source: Source) -> list[Token]:
        tokens = scan(source)
        directives = [at for at, token in enumerate(tokens) if token.kind == "DIRECTIVE"]
        self._open_files.append(os.path.realpath(source.path) if source.path else None)
        output: list[Token] = []
        conditionals: list[_Conditional] = []
        start = 0
        for stop in (*directives, len(tokens)):
            if not conditionals or conditionals[-1].active:
                output += self._expand(tokens[start:stop], frozenset(), 0)
            start = stop + 1
            if stop < len(tokens):
                try:
                    output += self._obey(tokens[stop], conditionals)
                except ParseError as error:
                    output.append(_failed_directive(error))
        self._open_files.pop()
        if conditionals:
            span = conditionals[-1].opener.span
            message = f"missing `$endif` for the `{span.text.split()[0]}` on line {span.line}"
            output.append(_failed_directive(ParseError(message, span, incomplete=not self._open_files)))
        return output

    def _obey(self, line: Token, conditionals: list[_Conditional]) -> list[Token]:
        word = re.split(r"\W", line.text[1:], maxsplit=1)[0]
        active = not conditionals or conditionals[-1].active
        if word in ("ifdef", "ifndef"):
            conditionals.append(_Conditional(line, settled=not active))
        if word not in ("include", "define", "undef"):
            self._branch(word, line, conditionals)
        elif not active:
            return []
        elif word == "include":
            return self._include(line)
        elif word == "define":
            self._define(line)
        else:
            self._macros.pop(_operands(word, line)[0].text, None)
        return []

    def _branch(self, word: str, line: Token, conditionals: list[_Conditional]) -> None:
        if not conditionals:
            raise ParseError(f"`${word}` has no `$ifdef` before it", line.span)
        current = conditionals[-1]
        if word == "endif":
            conditionals.pop()
            return
        current.active = False
        if current.has_else:
            raise ParseError(f"`${word}` cannot follow `$else`", line.span)
        current.has_else = word == "else"
        if not current.settled:
            holds = word == "else" or (_operands(word, line)[0].text in self._macros) != word.endswith("ndef")
            current.active = current.settled = holds

    def _include(self, line: Token) -> list[Token]:
        match = re.match(r'\$include\s*(?:"([^"\0]+)"|<([^>\0]+)>)', line.text)
        if match is None:
            raise ParseError("`$include` needs a file name", line.span, 'write `$include "file"`')
        name = match[1] or match[2]
        including = line.source.path
        folders = [*([including.parent] if including else []), *self._include_path, Path()]
        path = next((folder / name for folder in folders if os.path.isfile(folder / name)), None)
        if path is None:
            hint = "looked in " + ", ".join(dict.fromkeys(map(os.path.abspath, folders)))
            raise ParseError(f'cannot find the included file "{name}"', line.span, hint)
        if os.path.realpath(path) in self._open_files:
            raise ParseError(f'"{name}" includes itself', line.span)
        if len(self._open_files) > _MAX_NESTING:
            raise ParseError(f"included files are nested more than {_MAX_NESTING} deep", line.span)
        try:
            source = read_source(path)
        except OSError as error:
            raise ParseError(f'cannot read the included file "{name}": {error.strerror}', line.span) from None
        if source.ambiguities:
            raise ParseError(f'"{name}" is a transcript that is unclear: {source.ambiguities[0]}', line.span)
        return self.tokens_of(source)

    def _define(self, line: Token) -> None:
        name, *body = _operands("define", line)
        parameters = None
        if body and body[0].kind == "(" and name.touches(body[0]):
            kinds = [token.kind for token in body]
            close = kinds.index(")") if ")" in kinds else 0
            if not re.fullmatch(r"\((NAME(,NAME)*)?\)", "".join(kinds[: close + 1])):
                hint = f"write `$define {name.text}(a, b) text`"
                raise ParseError("a macro's parameters must be names", line.span, hint)
            parameters, body = [token.text for token in body[1:close:2]], body[close + 1 :]
        for token in body:
            if isinstance(token, BadToken):
                raise ParseError(token.error.message, token.span, token.error.hint)
        self._macros[name.text] = _Macro(parameters, body)

    def _expand(self, tokens: list[Token], hidden: frozenset[str], depth: int) -> list[Token]:
        """`hidden` holds the macros being expanded. They are not expanded again, so that expansion ends."""
        if not self._macros:
            return tokens
        output: list[Token] = []
        pending = tokens[::-1]
        while pending:
            token = pending.pop()
            macro = self._macros.get(token.text) if token.kind == "NAME" else None
            called = bool(pending) and pending[-1].kind == "("
            if macro is None or token.text in hidden or (macro.parameters is not None and not called):
                output.append(token)
                continue
            try:
                output += self._substitute(token, macro, pending, hidden, depth)
            except ParseError as error:
                output.append(BadToken(error))
        return output

    def _substitute(
        self, use: Token, macro: _Macro, pending: list[Token], hidden: frozenset[str], depth: int
    ) -> list[Token]:
        if depth > _MAX_NESTING:
            raise ParseError(f"macros are nested more than {_MAX_NESTING} deep", use.span)
        bound: dict[str, list[Token]] = {}
        end = use.end
        if macro.parameters is not None:
            arguments, end = _take_arguments(use, pending)
            if len(arguments) != len(macro.parameters):
                wanted = f"{len(macro.parameters)} argument{'' if len(macro.parameters) == 1 else 's'}"
                raise ParseError(f"the macro `{use.text}` takes {wanted}, but got {len(arguments)}", use.span)
            for parameter, argument in zip(macro.parameters, arguments, strict=True):
                bound[parameter] = self._expand(argument, hidden, depth + 1)
        replaced: list[Token] = []
        for token in macro.body:
            for part in bound.get(token.text, [token]) if token.kind == "NAME" else [token]:
                # The text takes the place of its use, so that spans still run forwards.
                copy = Token(part.kind, part.text, use.source, use.start, end)
                replaced.append(part if isinstance(part, BadToken) else copy)
        return self._expand(replaced, hidden | {use.text}, depth + 1)


def _failed_directive(error: ParseError) -> Token:
    token = BadToken(error)
    token.kind = "BAD_DIRECTIVE"
    return token


def _operands(word: str, line: Token) -> list[Token]:
    tokens = scan(line.source, line.start + len(word) + 1, line.end)
    if not tokens or tokens[0].kind != "NAME":
        raise ParseError(f"`${word}` needs a name", line.span)
    return tokens


def _take_arguments(use: Token, pending: list[Token]) -> tuple[list[list[Token]], int]:
    """Removes `(a, b)` from the pending tokens. Returns the arguments and where they end."""
    pending.pop()
    arguments: list[list[Token]] = [[]]
    depth = 0
    while pending:
        token = pending.pop()
        if depth == 0 and token.kind == ")":
            return [] if arguments == [[]] else arguments, token.end
        if depth == 0 and token.kind == ",":
            arguments.append([])
            continue
        depth += (token.kind in ("(", "[", "{")) - (token.kind in (")", "]", "}"))
        arguments[-1].append(token)
    raise ParseError(f"missing `)` after the arguments of the macro `{use.text}`", use.span)
