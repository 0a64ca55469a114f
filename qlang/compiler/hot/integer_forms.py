"""Expressions as plain Python arithmetic, with the guards under which that is right: see `writer.py`."""

from __future__ import annotations

import ast
from collections.abc import Sequence
from typing import TYPE_CHECKING

from qlang.compiler.hot.writer import FRAME, Closure, Guards, Writer, apply, compare, item, member
from qlang.runtime.scopes import PARENT, Slot
from qlang.terms.values import Symbol, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_ARITHMETIC: dict[str, ast.operator] = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
_COMPARISONS = {"=": ast.Eq, "<>": ast.NotEq, "<": ast.Lt, "<=": ast.LtE, ">": ast.Gt, ">=": ast.GtE}
# The commands that have an integer form, with their numbers of arguments.
COMMANDS = {"irem": 2, "iquo": 2, "abs": 1, "min": 2, "max": 2}


def read_slot(distance: int, index: int) -> ast.expr:
    """The content of a slot in the frame `distance` levels out."""
    frame: ast.expr = FRAME
    for _ in range(distance):
        frame = item(frame, PARENT)
    return item(frame, index)


def read_global(writer: Writer, session: Session, name: Symbol) -> ast.expr:
    """The value of a global name, or None if it has none."""
    return apply(member(writer.constant(session.globals), "get"), writer.constant(name))


def is_unassigned(writer: Writer, session: Session, name: Symbol) -> ast.expr:
    return compare(writer.constant(name), ast.NotIn, writer.constant(session.globals))


def literal(guards: Guards, number: int) -> ast.expr:
    """An integer literal, which needs no guard."""
    return ast.Constant(number)


def slot(guards: Guards, distance: int, slot: Slot) -> ast.expr:
    """A local or a parameter, under the guard that it holds an int."""
    return guards.variable((distance, slot.index), read_slot(distance, slot.index))


def global_variable(guards: Guards, session: Session, name: Symbol) -> ast.expr:
    """A global name, under the guard that it holds an int."""
    return guards.variable(name, read_global(guards.writer, session, name))


def chain(guards: Guards, operators: Sequence[str], first: ast.expr, *others: ast.expr) -> ast.expr:
    """A sum or a product, with an operator before each operand as in the tree, or a comparison of two operands."""
    result = ast.UnaryOp(ast.USub(), first) if operators[0] == "-" else first
    for name, operand in zip(operators[1:], others, strict=True):
        if name in _COMPARISONS:
            return compare(result, _COMPARISONS[name], operand)
        if name == "*" and isinstance(result, ast.Constant):
            result = guards.small(result)
        elif name == "*":
            operand = guards.small(operand)
        result = ast.BinOp(result, _ARITHMETIC[name], operand)
    return result


def power(guards: Guards, exponent: int, base: ast.expr) -> ast.expr:
    """A power with a literal exponent, under the guard that the base is small."""
    base = guards.small(base)
    return ast.BinOp(base, ast.Mult(), base) if exponent == 2 else ast.BinOp(base, ast.Pow(), ast.Constant(exponent))


def residue(guards: Guards, session: Session, value: ast.expr, modulus: ast.expr) -> ast.expr:
    """`value mod modulus`, under the guards that the modulus is positive and `mod` has not been redefined."""
    guards.assume(is_unassigned(guards.writer, session, symbol("mod")))
    return ast.BinOp(value, ast.Mod(), guards.at_least(1, modulus))


def command(guards: Guards, session: Session, name: Symbol, *arguments: ast.expr) -> ast.expr:
    """One of `COMMANDS`, under the guard that its name is unassigned. irem and iquo take no negative argument."""
    guards.assume(is_unassigned(guards.writer, session, name))
    if name.name in ("irem", "iquo"):
        operator = ast.Mod() if name.name == "irem" else ast.FloorDiv()
        return ast.BinOp(guards.at_least(0, arguments[0]), operator, guards.small(guards.at_least(1, arguments[1])))
    functions: dict[str, Closure] = {"abs": abs, "min": min, "max": max}
    return guards.writer.call(functions[name.name], *arguments)
