"""Reading values out of text."""

from __future__ import annotations

import re
from decimal import Decimal

from qlang.compiler.expressions import Compiler
from qlang.runtime.registry import builtin
from qlang.runtime.scopes import Scope
from qlang.runtime.session import Session
from qlang.runtime.signatures import Word
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.parser import parse
from qlang.syntax.source import ParseError, Source
from qlang.terms.nonalgebraic import List
from qlang.terms.values import NULL, Float, Value, flatten

QUATERNIONS = "carries"
_DIRECTIVE = re.compile(r"%(\*?)(\d*)[lL]?(\[\^?\]?[^\]]*\]|.?)|(\s+)|(.)", re.DOTALL)
_BLANKS = re.compile(r"\s*")
_FIELDS = {
    "d": r"[-+]?[0-9]+",
    "o": r"[-+]?[0-7]+",
    "x": r"[-+]?[0-9a-fA-F]+",
    **dict.fromkeys("efg", r"(?i)[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|inf|nan)"),
    **dict.fromkeys("sa", r"\S+"),
    "c": r"(?s).+",
}
_STATEMENTS = (
    *(nodes.Assignment, nodes.CompoundAssignment, nodes.Loop, nodes.If, nodes.Try, nodes.Use, nodes.Declaration),
    *(nodes.Read, nodes.Save, nodes.Quit, nodes.Raise, nodes.Return),
)


@builtin('parse("text", statement)', {'x := 2: parse("x + 1"), parse("x + 1", statement)': "x + 1, 3"})
def parse_text(session: Session, text: Word, *, statement: bool = False) -> Value:
    """The expression that the text spells, not evaluated. With `statement` the text is run."""
    # Programs take numbers apart by parsing each digit.
    if text.isascii() and text.isdecimal() and len(text) < 100:
        return int(text)
    source = Source(text, "<parse>")
    try:
        found = parse(source)
    except ParseError as error:
        message = "incorrect syntax in parse: %1 (near %-2 character of parsed string)"
        raise QlangError(message, error.message, error.span.start + 1) from None
    if statement:
        return session.host.run_source(source, shows=False)
    if not found:
        return NULL
    node = found[0].statement
    if len(found) > 1 or isinstance(node, _STATEMENTS):
        hint = "the option `statement` runs statements"
        raise QlangError("incorrect syntax in parse: one expression is expected, but received %1", text, hint=hint)
    compiler = Compiler(session, Scope(None, session.bindings, None, imports=True))
    return compiler.expression(nodes.Quote(node.span, node))([])


def _field_value(session: Session, code: str, text: str) -> Value:
    if code == "d":
        return int(Decimal(text))
    if code in ("o", "x"):
        return int(text, 8 if code == "o" else 16)
    if code in ("e", "f", "g"):
        return Float(Decimal(text))
    return parse_text(session, text) if code == "a" else text


def _field_pattern(directive: re.Match[str]) -> re.Pattern[str]:
    code = directive[3]
    try:
        return re.compile(_FIELDS.get(code) or "[" + re.sub(r"([\\\[&~|])", r"\\\1", code[1:-1]) + "]+")
    except re.error:
        raise QlangError("the format %1 is not understood", directive[0]) from None


def scan(session: Session, text: str, template: str) -> tuple[Value, int]:
    """The list of what was read, or 0 if the text ended before any of it, and how many characters that took."""
    values: list[Value] = []
    position = 0
    for directive in _DIRECTIVE.finditer(template):
        skips, width, code, blank, literal = directive.groups()
        if blank or code == "%" or (code in _FIELDS and code != "c"):
            blanks = _BLANKS.match(text, position)
            position = blanks.end() if blanks else position
        if blank:
            continue
        if code == "n":
            values.append(position)
            continue
        if literal or code == "%":
            pattern, end = re.compile(re.escape(literal or "%")), len(text)
        else:
            pattern = _field_pattern(directive)
            end = position + min(int(width or (1 if code == "c" else len(text))), len(text))
        if (field := pattern.match(text, position, end)) is None:
            return (0 if position == len(text) and not values else List(flatten(values))), position
        position = field.end()
        if not (literal or code == "%" or skips):
            values.append(_field_value(session, code, field[0]))
    return List(flatten(values)), position


@builtin('sscanf("text", "format")', {'sscanf("x = 12, 2.5 a+b", "%s = %d,%f%a")': '["x", 12, 2.5, a + b]'})
def sscanf(session: Session, text: Word, template: Word = "%a") -> Value:
    """A list of the values that the format finds, as in C: %d, %o, %x, %f, %s, %c, %[...], %n, and %a for any value."""
    return scan(session, text, template)[0]
