"""Which brackets and blocks are open, judged from tokens alone, so that it works on broken text too."""

from qlang.syntax.source import ParseError, Span
from qlang.syntax.tokens import BLOCK_CLOSERS, BLOCK_OPENERS, OPERAND_ENDS, TERMINATORS, Token

USUAL_NESTING = 10_000
BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", "'": "'"}
CLOSERS = BRACKETS | {opener: f"end {opener}" for opener in BLOCK_OPENERS}
_OPENERS = {closer: opener for opener, closer in CLOSERS.items()}

# A reserved word before one of these is being used as a name.
AFTER_NAMES = frozenset({":=", ",", ")", "]", "}", "->", "COMPOUND", "DOUBLE_COLON", "TIMES", "POWER"})


class Nesting:
    """Follows a run of tokens. `openers` are those still open, outermost first; `blocks` counts the keywords."""

    def __init__(self, tokens: list[Token]) -> None:
        self.openers: list[Token] = []
        self.blocks = 0
        self.after_operand = False
        self._after_jump = False
        self._previous: Token | None = None
        for token in tokens:
            self.add(token)

    def add(self, token: Token) -> None:
        kind = token.kind
        if self.openers and self.openers[-1] is self._previous and _is_used_as_name(self.openers[-1], token):
            self._pop()
        closes_quote = kind == "'" and self.after_operand
        if kind in CLOSERS and not closes_quote:
            if not (kind == "if" and self._after_jump):
                self.openers.append(token)
                self.blocks += kind in BLOCK_OPENERS
        elif kind in BLOCK_CLOSERS or kind == "until":
            self._close_block(_OPENERS.get(kind, "do" if kind == "until" else None))
        elif self.openers and self.openers[-1].kind == _OPENERS.get(kind):
            self._pop()
        self._after_jump = kind == "JUMP" or (self._after_jump and kind in ("NAME", "QUOTED_NAME", "INTEGER"))
        self.after_operand = closes_quote or kind in OPERAND_ENDS
        self._previous = token

    def _pop(self) -> Token:
        opener = self.openers.pop()
        self.blocks -= opener.kind in BLOCK_OPENERS
        return opener

    def _close_block(self, wanted: str | None) -> None:
        """Closes the innermost block of the wanted kind, and all inside it."""
        if any(opener.kind == wanted for opener in reversed(self.openers)):
            while self._pop().kind != wanted:
                pass
        elif self.blocks and (wanted is None or self.blocks == 1):
            while self._pop().kind not in BLOCK_OPENERS:
                pass


def _is_used_as_name(opener: Token, following: Token) -> bool:
    if opener.kind == "proc":
        return following.kind != "("
    if opener.kind in ("if", "module", "use") and following.kind in TERMINATORS:
        return True
    return opener.kind in BLOCK_OPENERS and following.kind in AFTER_NAMES


def nesting_error(tokens: list[Token], limit: int) -> ParseError | None:
    """An error at the first token that is nested deeper than the limit, or None."""
    if len(tokens) <= limit or sum(token.kind in CLOSERS for token in tokens) <= limit:
        return None
    nesting = Nesting([])
    for token in tokens:
        nesting.add(token)
        if len(nesting.openers) > limit:
            message = f"brackets and blocks are nested too deeply (the limit maxnesting is {limit})"
            hint = "kernelopts(maxnesting = N) or qlang --limit maxnesting=N raises the limit"
            return ParseError(message, Span(token.source, token.start, token.end), hint)
    return None


def skip_statement(consumed: list[Token], pending: list[Token]) -> None:
    """Drops the rest of a broken statement: up to a terminator that is outside every block."""
    if not consumed and pending[-1].kind == "BAD_DIRECTIVE":
        pending.pop()
        return
    nesting = Nesting(consumed)
    while pending[-1].kind != "END_OF_TEXT":
        token = pending.pop()
        nesting.add(token)
        if token.kind in TERMINATORS and not nesting.blocks and not _separates_rows(nesting, pending):
            return


def _separates_rows(nesting: Nesting, pending: list[Token]) -> bool:
    """Whether the `;` just read is inside a `<...>` that does get closed."""
    if not nesting.openers or nesting.openers[-1].kind != "<":
        return False
    for token in reversed(pending):
        if token.kind == "RELATION" and token.text in ("<", ">"):
            return token.text == ">"
        if token.kind in (":=", ":") or token.kind in BLOCK_OPENERS:
            break
    return False
