"""Our LALR driver against Lark's own parser, on the same tokens.

`syntax/tables.py` reads Lark's internals, so here Lark is used only through its public interface. A statement is a
list of token kinds, and an outcome is the position where parsing stopped, with the tree or None for a rejection.
"""

import random
from collections import defaultdict
from functools import cache, partial

import lark
import pytest

from qlang.syntax import automaton
from qlang.syntax.files import read_source
from qlang.syntax.preprocessor import preprocess
from qlang.syntax.resources import data_folder
from qlang.syntax.source import Source
from qlang.syntax.tables import load_tables
from qlang.syntax.tokens import TERMINATORS, Token
from tests.harness import ROOT

GRAMMAR = (data_folder("grammar") / "qlang.lark").read_text(encoding="utf-8")
LARK = lark.Lark(GRAMMAR, parser="lalr", lexer="basic", maybe_placeholders=True)
# Lark names the terminals that the grammar quotes, and we call them by their text.
KINDS = {terminal.name: terminal.pattern.value for terminal in LARK.terminals}
TERMINALS = {kind: name for name, kind in KINDS.items()}
END = "END_OF_TEXT"


class RecordedRules(list):
    """The rules, with a note of each one that the driver reduces by."""

    def __init__(self, rules):
        super().__init__(rules)
        self.used = set()

    def __getitem__(self, number):
        self.used.add(number)
        return super().__getitem__(number)


def lark_node(name, span, *parts):
    return lark.Tree(name, [str(part.start) if isinstance(part, Token) else part for part in parts])


class Driver:
    """Our automaton, building Lark's trees. Lark cannot change a token's kind by its context, so that is off."""

    def __init__(self):
        self.actions = load_tables().actions
        self.rules = RecordedRules(
            (symbol, size, builder and partial(lark_node, builder.__name__), positions)
            for symbol, size, builder, positions in automaton.Automaton([])._rules
        )

    def outcome(self, kinds):
        source = Source("")
        parser = automaton.Automaton([Token(kind, "", source, n, n + 1) for n, kind in enumerate(kinds)][::-1])
        parser._actions, parser._rules, parser._disambiguate = self.actions, self.rules, lambda: None
        statements = parser.run()
        return len(parser.consumed), statements and statements[0].statement

    def disagreements(self, statements):
        return (kinds for kinds in statements if self.outcome(kinds) != lark_outcome(kinds))


@cache
def lark_outcome(kinds):
    parser = LARK.parse_interactive("")
    for position, kind in enumerate(kinds):
        try:
            parser.feed_token(lark.Token(TERMINALS.get(kind, kind), str(position)))
        except lark.UnexpectedToken:
            return position, None
        if "$END" in parser.choices():
            return position, parser.feed_eof().children[0]
    raise AssertionError(f"Lark read past the end of {kinds}")


def statements_of(path):
    """With the kinds that the real driver settles on."""
    source = read_source(path)
    pending = [Token(END, "", source, len(source.text), len(source.text)), *reversed(preprocess(source))]
    while len(pending) > 1:
        if pending[-1].kind in TERMINATORS:
            pending.pop()
            continue
        parser = automaton.Automaton(pending)
        is_valid = parser.run() is not None
        yield *(token.kind for token in parser.consumed), END if is_valid else pending[-1].kind
        if not is_valid:
            return


@cache
def derived_statements():
    """For each rule of the grammar, the shortest statement around it and some with random parts."""
    expansions = defaultdict(list)
    for rule in LARK.rules:
        expansions[rule.origin.name].append([symbol.name for symbol in rule.expansion])

    def length(symbols):
        # A bare `..` must not be the shortest expression, because a quote after it opens another.
        return sum(lengths.get(symbol, 2 if KINDS.get(symbol) == ".." else 1) for symbol in symbols)

    lengths, shortest = dict.fromkeys(expansions, float("inf")), {}
    while shorter := [(name, e) for name in expansions for e in expansions[name] if length(e) < lengths[name]]:
        for name, expansion in shorter:
            if length(expansion) < lengths[name]:
                lengths[name], shortest[name] = length(expansion), expansion

    # What stands before and after each nonterminal in the shortest statement that has it.
    contexts, reached = {"start": ([], [])}, ["start"]
    context_lengths = dict.fromkeys(expansions, float("inf"))
    for name in reached:
        before, after = contexts[name]
        for expansion in expansions[name]:
            for position, symbol in enumerate(expansion):
                left, right = before + expansion[:position], expansion[position + 1 :] + after
                if symbol in expansions and length(left + right) < context_lengths[symbol]:
                    contexts[symbol], context_lengths[symbol] = (left, right), length(left + right)
                    reached.append(symbol)

    rng = random.Random(1)

    def derive(symbols, depth):
        for symbol in symbols:
            if symbol not in expansions:
                yield KINDS.get(symbol, symbol)
            elif depth and rng.random() < 0.15:
                yield from derive(rng.choice(expansions[symbol]), depth - 1)
            else:
                yield from derive(shortest[symbol], depth)

    return [
        (*derive(contexts[name][0] + expansion + contexts[name][1], depth), END)
        for name in expansions
        for expansion in expansions[name]
        for depth in (0, 1, 2)
    ]


@cache
def mutated_statements():
    rng = random.Random(2)
    alphabet = sorted({kind for kinds in derived_statements() for kind in kinds} - {END})
    mutants = []
    for *kinds, _ in derived_statements() * 2:
        position = rng.randrange(len(kinds))
        removed, added = rng.choice([(1, 0), (0, 1), (1, 1)])
        kinds[position : position + removed] = rng.choices(alphabet, k=added)
        mutants.append((*kinds, END))
    return mutants


def accepted_share(statements):
    return sum(lark_outcome(kinds)[1] is not None for kinds in statements) / len(statements)


def test_the_programs_of_the_repository_give_the_same_trees():
    folders = ("benchmarks", "docs", "examples", "stdlib", "tests")
    paths = [path for folder in folders for suffix in ("q", "mpl") for path in (ROOT / folder).rglob(f"*.{suffix}")]
    statements = {kinds for path in paths for kinds in statements_of(path)}
    assert list(Driver().disagreements(statements)) == []
    assert len(statements) > 500 and accepted_share(statements) > 0.95


def test_random_statements_give_the_same_trees_and_reach_every_rule():
    driver = Driver()
    assert list(driver.disagreements(derived_statements())) == []
    # The grammar's conflicts rule out a few derivations.
    assert accepted_share(derived_statements()) > 0.9
    # The driver stops at a statement's terminator, so it never reduces `start`.
    assert {rule[0] for number, rule in enumerate(driver.rules) if number not in driver.rules.used} == {"<start>"}


def test_mutated_statements_are_rejected_at_the_same_token():
    assert list(Driver().disagreements(mutated_statements())) == []
    assert 0.05 < accepted_share(mutated_statements()) < 0.5


def lose_an_action(driver, start):
    del start["STRING"]


def add_an_action(driver, start):
    start["FACTORIAL"] = start["INTEGER"]


def shift_to_another_state(driver, start):
    start["INTEGER"] = start["DECIMAL"]


def reduce_by_another_rule(driver, start):
    after_integer, after_decimal = driver.actions[start["INTEGER"]], driver.actions[start["DECIMAL"]]
    after_integer[";"] = after_decimal[";"]


def reverse_the_parts_of_a_rule(driver, start):
    number = next(number for number, rule in enumerate(driver.rules) if rule[0] == "<branch>")
    *others, positions = driver.rules[number]
    driver.rules[number] = *others, positions[::-1]


@pytest.mark.parametrize(
    "corrupt",
    [lose_an_action, add_an_action, shift_to_another_state, reduce_by_another_rule, reverse_the_parts_of_a_rule],
)
def test_one_corrupted_entry_is_noticed(corrupt):
    driver = Driver()
    corrupt(driver, driver.actions[load_tables().start])
    assert any(driver.disagreements(derived_statements() + mutated_statements()))
