"""The LALR tables that Lark makes from the grammar, cached so that a normal start does not import Lark."""

import sys
import zlib
from typing import NamedTuple

from qlang.syntax.cache import cached
from qlang.syntax.resources import data_folder

# Raise this when the layout of Tables changes.
_FORMAT = 1


class Tables(NamedTuple):
    """An action is the state to shift to or, if negative, the complement of the rule to reduce by.

    A rule is its nonterminal, its length, the name of its builder, and the positions of the builder's
    arguments, with -1 for an absent one. A rule with no builder passes its one argument on.
    """

    start: int
    actions: list[dict[str, int]]
    rules: list[tuple[str, int, str | None, tuple[int, ...]]]


def load_tables() -> Tables:
    """From the cache, unless the grammar or the version of Python has changed."""
    grammar = (data_folder("grammar") / "qlang.lark").read_text(encoding="utf-8")
    key = f"{_FORMAT} {sys.implementation.cache_tag}\n{grammar}".encode()
    return Tables(*cached(f"grammar-{zlib.crc32(key):08x}.tables", key, lambda: (*build_tables(grammar),)))


def build_tables(grammar: str) -> Tables:
    from lark import Lark
    from lark.grammar import Rule

    lark = Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=True)
    automaton = lark.parse_interactive("").parser_state.parse_conf
    kinds = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    numbers = {rule: number for number, rule in enumerate(lark.rules)}

    def symbol(name: str) -> str:
        # The brackets keep the rule `use` apart from the keyword "use".
        return sys.intern(kinds.get(name, str(name)) if name.isupper() else f"<{name}>")

    def describe(rule: Rule) -> tuple[str, int, str | None, tuple[int, ...]]:
        symbols = iter(enumerate(rule.expansion))
        positions = []
        for absent in rule.options.empty_indices or [False] * len(rule.expansion):
            position, part = (-1, None) if absent else next(symbols)
            if not getattr(part, "filter_out", False):
                positions.append(position)
        passes = rule.options.expand1 and not rule.alias and len(positions) == 1
        builder = None if passes else str(rule.alias or rule.origin.name)
        return symbol(rule.origin.name), len(rule.expansion), builder, tuple(positions)

    actions = [
        {
            symbol(name): ~numbers[target] if isinstance(target, Rule) else target
            for name, (_, target) in automaton.states[state].items()
        }
        for state in range(len(automaton.states))
    ]
    return Tables(automaton.start_state, actions, [describe(rule) for rule in lark.rules])
