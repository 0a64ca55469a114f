"""Explains, in users' words, why a token cannot continue a statement."""

from __future__ import annotations

from itertools import pairwise

from qlang.syntax.automaton import Automaton
from qlang.syntax.nesting import AFTER_NAMES, BRACKETS, CLOSERS, Nesting
from qlang.syntax.source import ParseError
from qlang.syntax.spelling import KEYWORDS
from qlang.syntax.tokens import (
    BLOCK_CLOSERS,
    BLOCK_OPENERS,
    NAMES,
    NUMBERS,
    OPERAND_STARTS,
    TERMINATORS,
    BadToken,
    Token,
)

_STATEMENT_STARTS = frozenset(
    {"for", "do", "use", "local", "return", "error", "read", "save", "JUMP", "SCOPE", "CLAUSE", "QUIT"}
    | {"if", "try", "LOOP_CLAUSE", "HELP"}
)
_OWNERS = {"then": "if", "elif": "if", "else": "if", "catch": "try", "finally": "try", "until": "do"}
_CLOSING = BLOCK_CLOSERS | {")", "]", "}"}
_UNCHAINABLE = {
    "POWER": "write `(a{0}b){0}c` or `a{0}(b{0}c)`",
    "RELATION": "join two comparisons with `and`, as in `a < b and b < c`",
    **dict.fromkeys(("..", "SUBSET", "IN", "DOLLAR", "IMPLIES"), "add parentheses to show which comes first"),
}
_FOREIGN_KEYWORDS = {
    **dict.fromkeys(("elseif", "elsif"), "elif"),
    **dict.fromkeys(("endfor", "endwhile", "done"), "end do"),
    **{f"end{opener}": f"end {opener}" for opener in BLOCK_OPENERS},
}
_MATRIX_HINT = "a Matrix is written `<1, 2; 3, 4>`"


def diagnose(automaton: Automaton) -> ParseError:
    """The error for the token at which the automaton has stopped."""
    token = automaton.pending[-1]
    if isinstance(token, BadToken):
        return token.error
    return _Failure(automaton).explain()


def _shown(token: Token) -> str:
    if token.kind == "END_OF_TEXT":
        return "the end of the input"
    if token.kind == "STRING":
        return "a string"
    return f"`{token.text if len(token.text) <= 30 else token.text[:27] + '...'}`"


def _open_tail(tokens: list[Token], quote: Token) -> str | None:
    """The `..` or `^+` just before a quote, which may end an expression but need not."""
    before = [token.text for token in tokens[: tokens.index(quote)][-2:]]
    return "^+" if before == ["^", "+"] else ".." if before[-1:] == [".."] else None


def _meant_keyword(word: str) -> str | None:
    lower = word.lower()
    return _FOREIGN_KEYWORDS.get(lower, lower if lower in KEYWORDS else None)


def _reserved(word: Token) -> ParseError:
    hint = f"choose another name, or put it in backquotes: `{word.text}`"
    return ParseError(f"`{word.text}` is a reserved word, so it cannot be a name", word.span, hint)


class _Failure:
    def __init__(self, automaton: Automaton) -> None:
        self.accepts = automaton.accepts
        self.consumed = automaton.consumed
        self.token = automaton.pending[-1]
        self.following = automaton.pending[-2] if len(automaton.pending) > 1 else self.token
        self.previous = self.consumed[-1] if self.consumed else Token(";", ";", *self.token.span)
        nesting = Nesting(self.consumed)
        self.openers = nesting.openers
        self.after_operand = nesting.after_operand

    def explain(self) -> ParseError:
        if self.token.kind == "END_OF_TEXT":
            error = self._unfinished()
            error.incomplete = True
            return error
        return (
            self._foreign_operator()
            or self._misspelt_keyword()
            or self._reserved_word()
            or self._missing_keyword()
            or self._misplaced_closer()
            or self._missing_operator()
            or self._unexpected()
        )

    def _here(self, message: str, hint: str | None = None) -> ParseError:
        return ParseError(message, self.token.span, hint)

    def _place(self, opener: Token) -> str:
        file = "" if opener.source is self.token.source else f" of {opener.source.name}"
        return f"the `{opener.text}` on line {opener.span.line}{file}"

    def _unclosed(self, opener: Token) -> str:
        return f"missing `{CLOSERS[opener.kind]}` for {self._place(opener)}"

    def _else_if_hint(self) -> str | None:
        if self.openers[-1].kind == "if":
            for word, following in pairwise(self.consumed):
                if word.kind == "else" and following.kind == "if" and word.start > self.openers[-1].start:
                    return f"the `else if` on line {word.span.line} needs its own `end if`; write `elif`"
        return None

    def _closing_hint(self) -> str | None:
        opener = self.openers[-1]
        closer = CLOSERS[opener.kind]
        if opener.kind == "'" and (tail := _open_tail(self.consumed, opener)):
            return f"a quote after `{tail}` opens another; put what it should close in parentheses"
        if opener.kind not in BLOCK_OPENERS:
            return _MATRIX_HINT if opener.kind == "[" and self.token.kind == ";" else None
        for word in self.consumed:
            is_closer = word.kind in ("NAME", "QUIT") and _meant_keyword(word.text) in ("end", closer)
            if is_closer and word.start > opener.start:
                return f"write `{closer}` for the `{word.text}` on line {word.span.line}"
        return self._else_if_hint() or f"write `{closer}` after its last statement"

    def _misspelt_keyword(self) -> ParseError | None:
        """A word such as `If` or `endif` is a name, so the parser stops at it or just after it."""
        suspects = [self.token, self.previous]
        if self.previous.kind == ")":
            suspects += [word for word in self.consumed[-40:] if word.text.lower() in ("proc", "module")]
        if self.after_operand and (self.token.kind in OPERAND_STARTS or self.token.is_keyword):
            for word in suspects:
                if word.kind == "NAME" and (meant := _meant_keyword(word.text)):
                    return ParseError(f"`{word.text}` is not a keyword", word.span, f"write `{meant}`")
        return None

    def _unfinished(self) -> ParseError:
        if self.openers:
            return ParseError(self._unclosed(self.openers[-1]), self.openers[-1].span, self._closing_hint())
        if self.after_operand and self.accepts("do"):
            return ParseError("missing `do ... end do` after the head of this loop", self.previous.span)
        return ParseError(f"unexpected end of input after {_shown(self.previous)}", self.previous.span)

    def _foreign_operator(self) -> ParseError | None:
        token, previous = self.token, self.previous
        if token.kind == "==":
            return self._here("`==` is not an operator", "write `=` to compare, and `:=` to assign")
        if token.kind == "!=":
            return self._here("`!=` is not an operator", "write `<>` for not equal, or `n! = m` for a factorial")
        if token.kind == "FACTORIAL" and not self.after_operand:
            return self._here("`!` must follow its operand", "it is the factorial; negation is `not`")
        if token.text == previous.text == "/" and previous.touches(token):
            return self._here("`//` is not an operator", "a comment starts with `#`; `iquo` divides integers")
        if previous.kind == "~":
            hint = "write `f~(x)` to apply f to each entry; a name with a `~` needs backquotes"
            return ParseError("`~` must follow an operator, or come before `(`", previous.span, hint)
        if previous.kind == ":" and token.text == "=" and token.kind == "RELATION":
            return self._here("unexpected `=`", "write `:=` without a space")
        if previous.text == "=" and token.kind == ":" and previous.touches(token):
            return self._here("`=:` is not an operator", "write `:=` to assign")
        starts_line = not token.source.text[: token.start].rpartition("\n")[2].strip()
        if token.text == ">" and token.kind == "RELATION" and starts_line and not self.after_operand:
            hint = "a transcript must start with a prompt: put `> ` before every input, or before none"
            return self._here("this `>` looks like a prompt, but the text is read as a script", hint)
        if token.kind in _UNCHAINABLE and self.after_operand and self.accepts("AND"):
            hint = _UNCHAINABLE[token.kind].format(token.text)
            return self._here(f"`{token.text}` cannot be chained without parentheses", hint)
        return None

    def _reserved_word(self) -> ParseError | None:
        token, previous = self.token, self.previous
        if previous.is_keyword and previous.kind not in BLOCK_CLOSERS and token.kind in AFTER_NAMES:
            return _reserved(previous)
        if token.is_keyword and self.accepts("NAME"):
            wants_name = previous.kind in ("for", "local", "SCOPE", ":-") or not self.accepts("INTEGER")
            stands_alone = self.following.kind in TERMINATORS and token.kind not in BLOCK_CLOSERS
            if wants_name or self.following.kind in AFTER_NAMES or (stands_alone and not self.accepts(";")):
                return _reserved(token)
        return None

    def _missing_keyword(self) -> ParseError | None:
        if not self.after_operand:
            return None
        for word, kind in (("then", "then"), ("do", "do"), ("in", "USE_IN")):
            if self.accepts(kind):
                hint = None
                if self.token.kind == ":=" and word == "then":
                    hint = "write `=` to compare"
                elif self.token.text in ("=", ":=") and word == "do":
                    hint = "a counted loop is written `for n from 1 to 10 do ... end do`"
                return self._here(f"expected `{word}` before {_shown(self.token)}", hint)
        return None

    def _misplaced_closer(self) -> ParseError | None:
        token = self.token
        inner = self.openers[-1] if self.openers else None
        in_brackets = inner is not None and inner.kind in BRACKETS
        if not (token.kind in _CLOSING or token.kind in _OWNERS or (token.kind in TERMINATORS and in_brackets)):
            return None
        if inner is not None and not self.accepts(CLOSERS[inner.kind]):
            return None
        owner = _OWNERS.get(token.kind) or next((o for o, c in CLOSERS.items() if c == token.kind), None)
        if inner is None or (token.kind in _OWNERS and all(o.kind != owner for o in self.openers)):
            missing = f"`{owner}`" if owner else "`proc`, `if` or `do`"
            return self._here(f"{_shown(token)} has no matching {missing}")
        if inner.kind == owner:
            return None
        return self._here(f"{self._unclosed(inner)}, before {_shown(token)}", self._closing_hint())

    def _missing_operator(self) -> ParseError | None:
        token, previous = self.token, self.previous
        if not self.after_operand or not (token.kind in OPERAND_STARTS or token.kind in _STATEMENT_STARTS):
            return None
        new_line = token.source is not previous.source or token.span.line > previous.span.line
        if self.accepts(";") and (new_line or token.kind in _STATEMENT_STARTS or previous.kind in BLOCK_CLOSERS):
            return ParseError(f"missing `;` after {_shown(previous)}", previous.span, "end it with `;` or `:`")
        hint = "write `*` to multiply, or " + ("`;` to end a statement" if self.accepts(";") else "`,` to list")
        if previous.kind in NUMBERS and token.kind in NAMES and previous.touches(token):
            hint = "write a number without separators"
        elif token.kind == "'" and previous.touches(token):
            hint = "write `diff(f, x)` for a derivative, or `HermitianTranspose(A)`"
        elif self.openers and self.openers[-1].kind == "[" and token.kind in NUMBERS:
            hint = f"write `,` between entries; {_MATRIX_HINT}"
        return self._here(f"missing operator between {_shown(previous)} and {_shown(token)}", hint)

    def _unexpected(self) -> ParseError:
        token = self.token
        if token.kind == "CLAUSE":
            return self._here(f"`{token.text}` belongs at the start of a procedure or module")
        if self.consumed and not self.accepts(";"):
            for kind, wanted in (("INTEGER", "an expression"), ("NAME", "a name"), ("(", "`(`")):
                if self.accepts(kind) and not self.after_operand:
                    return self._here(f"expected {wanted} after {_shown(self.previous)}, not {_shown(token)}")
        return self._here(f"unexpected {_shown(token)}")
