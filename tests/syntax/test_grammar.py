"""What Lark decides about the grammar without a word, and what the tables take for granted."""

import inspect
import os
import subprocess
import sys
from collections import defaultdict

import pytest
from lark import Lark
from lark.parsers.lalr_analysis import LALR_Analyzer

from qlang.syntax import builders, definitions
from qlang.syntax.resources import data_folder
from qlang.syntax.source import ParseError
from qlang.syntax.tables import load_tables
from tests.harness import ROOT
from tests.syntax.trees import shape, tree

GRAMMAR = (data_folder("grammar") / "qlang.lark").read_text(encoding="utf-8")
# States are numbered by their addresses in memory, so this numbers them afresh, in the order of a walk.
PRINT_TABLES = """
import sys
from qlang.syntax.tables import build_tables
start, actions, rules = build_tables(sys.stdin.read())
order = [start]
for state in order:
    for symbol, action in sorted(actions[state].items()):
        if action >= 0 and action not in order:
            order.append(action)
        print(symbol, rules[~action] if action < 0 else order.index(action))
"""


@pytest.fixture(scope="module")
def lark():
    return Lark(GRAMMAR, parser="lalr", lexer="basic")


def test_these_are_all_the_conflicts(lark):
    spellings = {terminal.name: terminal.pattern.value for terminal in lark.terminals}

    def text(rule):
        return " ".join([f"{rule.origin.name}:", *(spellings.get(part.name, part.name) for part in rule.expansion)])

    analysis = LALR_Analyzer(lark.parser.parser_conf)
    analysis.compute_lalr()
    conflicts = defaultdict(set)
    for state in analysis.lr0_itemsets:
        for token, rules in state.lookaheads.items():
            ranked = [text(rule) for rule in sorted(rules, key=lambda rule: -(rule.options.priority or 0))]
            if len(choices := ["shift"] * (token in state.transitions) + ranked) > 1:
                conflicts[tuple(choices)].add(spellings.get(token.name, token.name))
    # The first choice wins.
    assert conflicts == {
        ("shift", "range: .."): {"'"},
        ("shift", "range: sum .."): {"'"},
        ("shift", "power: factorial POWER SIGN"): {"'"},
        ("shift", "repetition: relation"): {"DOLLAR"},
        ("range: ..", "loop_clauses:"): {"do", "LOOP_CLAUSE"},
        ("range: sum ..", "loop_clauses:"): {"do", "LOOP_CLAUSE"},
        ("power: factorial POWER SIGN", "loop_clauses:"): {"do", "LOOP_CLAUSE"},
    }


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("..'b'", "..('b')"),
        ("a..'b'", "a..('b')"),
        ("a^+'b'", "a^(+('b'))"),
        ("a = not b $ c", "a = (not (b $ c))"),
        *(
            (f"for x in {open_ended} {rest} od", f"for x in ({open_ended}) {rest} od")
            for open_ended in ("..", "a..", "A^+")
            for rest in ("do", "while c do")
        ),
    ],
)
def test_each_conflict_is_settled_as_meant(text, meaning):
    assert shape(tree(text)) == shape(tree(meaning))


@pytest.mark.parametrize("inside", ["..", "1..", "A^+"])
def test_a_quote_that_was_meant_to_close_gets_a_hint(inside):
    with pytest.raises(ParseError) as refusal:
        tree(f"f('{inside}')")
    assert "parentheses" in refusal.value.hint
    assert shape(tree(f"'({inside})'")).startswith("Quote(")


def test_no_quoted_token_takes_a_declared_name(lark):
    """Lark would name a quoted "$" DOLLAR, and so make it one with the declared terminal."""
    lines = [line.partition("//")[0].split() for line in GRAMMAR.splitlines() if line.startswith("%declare")]
    assert not {name for line in lines for name in line} & {terminal.name for terminal in lark.terminals}


def test_each_rule_gives_its_builder_what_it_takes():
    functions = vars(builders) | vars(definitions)
    for symbol, _, builder, positions in load_tables().rules:
        assert not symbol.startswith("<_"), "only Lark's own tree builder inlines a rule, as it must for + and *"
        if builder is None:
            assert len(positions) == 1 and positions[0] >= 0, symbol
        elif builder != "start":
            inspect.signature(functions[builder]).bind("span", *positions)


def test_the_tables_do_not_depend_on_the_hash_seed():
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", PRINT_TABLES],
            input=GRAMMAR.encode(),
            cwd=ROOT,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first and first == second
