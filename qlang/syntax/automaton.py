"""Runs the LALR tables over the tokens of one statement, building its tree on the way."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from qlang.syntax import builders, definitions
from qlang.syntax.nodes import TopLevel
from qlang.syntax.source import Span
from qlang.syntax.tables import load_tables
from qlang.syntax.tokens import KINDS, NAMES, OPERAND_STARTS, Token

_Rule = tuple[str, int, Callable[..., Any] | None, tuple[int, ...]]

_AMBIGUOUS = frozenset({"RELATION", "IN", "INCREMENT", "DITTO", "NEUTRAL_TIMES"})
_INERT_KINDS = {
    **dict.fromkeys(("+", "-"), "SUM_OPERATOR"),
    **dict.fromkeys(("*", "/", "."), "PRODUCT_OPERATOR"),
    "^": "POWER",
}


@cache
def _machine() -> tuple[int, list[dict[str, int]], list[_Rule]]:
    tables = load_tables()
    functions = vars(builders) | vars(definitions)
    rules: list[_Rule] = [
        # A parse ends at the statement's terminator, so `start` is never reduced.
        (symbol, size, None if builder in (None, "start") else functions[str(builder)], positions)
        for symbol, size, builder, positions in tables.rules
    ]
    return tables.start, tables.actions, rules


class Automaton:
    """Parses one statement. `pending` holds the tokens still to read, last first; they move to `consumed`."""

    def __init__(self, pending: list[Token]) -> None:
        start, self._actions, self._rules = _machine()
        self._states = [start]
        self.pending = pending
        self.consumed: list[Token] = []

    def run(self) -> list[TopLevel] | None:
        """The next statement, or None if the next pending token cannot continue it.

        It is a list because one declaration may stand for several statements.
        """
        actions, rules, states = self._actions, self._rules, self._states
        pending, consumed = self.pending, self.consumed
        finished = actions[states[0]]["<statement>"]
        values: list[Any] = []
        firsts: list[Token] = []
        last = pending[-1]
        state = states[0]
        while True:
            if pending[-1].kind in _AMBIGUOUS:
                self._disambiguate()
            token = pending[-1]
            kind = token.kind
            while (action := actions[state].get(kind)) is not None and action < 0:
                symbol, size, builder, positions = rules[~action]
                if builder is None and size == 1:
                    state = states[-1] = actions[states[-2]][symbol]
                    continue
                base = len(values) - size
                first = firsts[base] if size else token
                if builder is None:
                    value = values[base + positions[0]]
                else:
                    whole = first.source is last.source and first.start < last.end
                    span = Span(first.source, first.start, last.end if whole else first.end)
                    value = builder(span, *[None if at < 0 else values[base + at] for at in positions])
                del values[base:], firsts[base:], states[base + 1 :]
                state = actions[states[-1]][symbol]
                states.append(state)
                values.append(value)
                firsts.append(first)
            if action is None:
                return None
            if state == finished:
                first = firsts[0]
                span = Span(first.source, first.start, last.end if first.source is last.source else first.end)
                if kind != "END_OF_TEXT":
                    pending.pop()
                return [TopLevel(span, node, kind != ":") for node in builders.longer_block(span, [], values[0])]
            state = action
            states.append(state)
            values.append(token)
            firsts.append(token)
            consumed.append(last := pending.pop())

    def accepts(self, *kinds: str) -> bool:
        """Whether tokens of these kinds could come next. The stack is not copied: it may be deep."""
        depth = len(self._states)
        above: list[int] = []
        state = self._states[-1]
        for kind in kinds:
            while (action := self._actions[state].get(kind)) is not None and action < 0:
                symbol, size, _, _ = self._rules[~action]
                kept = len(above) - size
                depth += min(kept, 0)
                del above[max(kept, 0) :]
                state = self._actions[above[-1] if above else self._states[depth - 1]][symbol]
                above.append(state)
            if action is None:
                return False
            above.append(state := action)
        return True

    def _disambiguate(self) -> None:
        """Settles the next token's kind where that depends on what came before."""
        token = self.pending[-1]
        if token.kind == "IN":
            if self.accepts("USE_IN"):
                token.kind = "USE_IN"
        elif token.kind == "INCREMENT":
            if not self._is_increment():
                self._split("SIGN")
        elif token.kind == "NEUTRAL_TIMES":
            if self.accepts("PRODUCT_OPERATOR"):
                token.kind = "PRODUCT_OPERATOR"
        elif token.kind == "DITTO":
            self._join_inert_operator()
        elif token.text[0] == ">" and self.accepts(">"):
            self._split(">")
        elif (token.text == "<" and self.accepts("<")) or (token.text == "<>" and not self.accepts("RELATION")):
            self._split("<")

    def _is_increment(self) -> bool:
        """`a--b` and `--2` have two signs, while `a--` and `--a` change `a`."""
        following = self.pending[-2].kind
        if not self.accepts("FACTORIAL"):
            return following in NAMES or following == ":-"
        if self.consumed[-1].kind not in (*NAMES, "]", ")"):
            return False
        return following not in OPERAND_STARTS or self.accepts("INCREMENT", following)

    def _split(self, kind: str) -> None:
        """Makes the next token's first character a token of this kind."""
        token = self.pending.pop()
        middle = min(token.start + 1, token.end)
        if rest := token.text[1:]:
            rest_kind = KINDS.get(rest.rstrip("~"), rest)
            self.pending.append(Token(rest_kind, rest, token.source, middle, token.end))
        self.pending.append(Token(kind, token.text[0], token.source, token.start, middle))

    def _join_inert_operator(self) -> None:
        """After an operand `%+` is an operator; elsewhere it is the last result and a plus."""
        percent, operator = self.pending[-1], self.pending[-2]
        if percent.text != "%" or not percent.touches(operator) or operator.kind in OPERAND_STARTS:
            return
        if (kind := _INERT_KINDS.get(operator.text)) and self.accepts(kind):
            self.pending[-2:] = [Token(kind, "%" + operator.text, percent.source, percent.start, operator.end)]
