"""A layout tree as tokens. Its leaves record keystrokes and need not match tokens, so their text is scanned again."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from qlang.syntax.spelling import KEYWORDS
from qlang.worksheets.errors import NotConvertedError
from qlang.worksheets.layout import ROWS, Element, fences, sketch

# A script belongs to the operand before it; a construct, such as a fraction, is an operand; a sign starts a template.
Kind = Literal["name", "number", "string", "keyword", "operator", "note", "bracket", "script", "construct", "sign"]

INTEGRAL, SUM, PRODUCT, DIFFERENTIAL, PARTIAL = "∫∑∏ⅆ∂"
_SIGNS = (INTEGRAL, SUM, PRODUCT, DIFFERENTIAL, PARTIAL)
EXPONENTIAL = "ⅇ"
ANGLES = ("⟨", "〈")
_OPERATORS = {"≔": ":=", "−": "-", "–": "-", "⋅": "*", "·": "*", "∗": "*", "→": "->", "↦": "->", "∷": "::", "÷": "/"}
_OPERATORS |= {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "≠": "<>", "±": "&+-", "×": "&x", "∘": "@", "∣": "|"}
_OPERATORS |= {"′": "'", "•": ".", "∙": ".", "⁄": "/", "∥": "||", "‖": "||"}
_KEYWORDS = {"∈": "in", "∪": "union", "⋃": "union", "∩": "intersect", "⋂": "intersect", "∖": "minus", "⊆": "subset"}
_KEYWORDS |= {"∧": "and", "∨": "or", "¬": "not", "⇒": "implies", "⊻": "xor"}
_NAMES = {"π": "Pi", "Γ": "GAMMA", "∞": "infinity", "ⅈ": "I", "ⅉ": "I", "ⅅ": "D", "∅": "{}", "λ": "lambda"}
_NAMES |= {"Λ": "Lambda", "ϕ": "varphi", "ε": "varepsilon", "ϑ": "vartheta", "ϵ": "epsilon", "ς": "varsigma", "Π": "PI"}
_NAMES |= {"ℜ": "Re", "ℑ": "Im"}
# Any other meaning on a letter makes it the short form of a special function, such as J for BesselJ.
_NAME_MEANINGS = ("", "atomic", "inert", "assume")
_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "〈": "〉"}
# Stands in the text for an element that is no text.
_PLACE = "\ufffc"
_TOKEN = re.compile(
    r"""(?P<gap>[ \t\xa0\u2062\u2009]+) | (?P<nothing>[\u2061\u2063\u200b])
      | (?P<note>\#[^\n]*|\(\*.*?\*\)|\?[^\n]*|\n)
      | (?P<string>"(?:[^"\\]|\\.)*")
      | (?P<number>(?:[0-9]+\.(?!\.)[0-9]*|\.[0-9]+|[0-9]+)(?:[eE][-+]?[0-9]+)?)
      | (?P<name>`[^`]*`|%?[^\W\dⅆⅇⅈⅉⅅ](?:[^\Wⅆⅇⅈⅉⅅ]|\?)*|%+)
      | (?P<operator>\.\.+|:[-=:]|->|<[>=]|>=|\+\+|--|!!|(?:\*\*|@@|\|\||[-+*/^@])=?|&(?:\w+|[-+*/^.@<>=]*)
                     |[][(){}.,;:=<>|!$~'])
      | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass
class Token:
    """A token of 2-D input. A script, construct or sign has its `element`, and a bracket the tokens `inside` it."""

    kind: Kind
    text: str = ""
    # The space typed before it, which can mean a product.
    gap: str = ""
    element: Element = field(default_factory=lambda: Element("none"))
    inside: list[Token] = field(default_factory=list)

    def is_operator(self, *texts: str) -> bool:
        return self.kind == "operator" and self.text in texts


def tokens_of(element: Element) -> list[Token]:
    """A pair of brackets is one token, with the others `inside`."""
    pieces = list(_pieces(element))
    text = "".join(piece.replace(_PLACE, "?") if isinstance(piece, str) else _PLACE for piece in pieces)
    return _nested(_scan(text, (piece for piece in pieces if isinstance(piece, Token))))


def _pieces(element: Element) -> Iterator[str | Token]:
    name, children = element.name, element.children
    if element.meaning == "atomic" and name not in ("mi", "mo", "mn"):
        yield Token("name", _atomic_name(element), element=element)
    elif name in ROWS or (name == "maction" and "label(" not in element.attributes.get("actiontype", "")):
        for child in children[:1] if name == "maction" else children:
            yield from _pieces(child)
    elif name in ("mi", "mn", "mo", "mtext"):
        yield _leaf(element)
    elif name == "ms":
        escaped = re.sub(r'\\.|["\\]', lambda m: m[0] if len(m[0]) == 2 else "\\" + m[0], element.text, flags=re.DOTALL)
        yield Token("string", f'"{escaped}"', element=element)
    elif name == "mspace":
        yield sketch(element) or (" " if _has_width(element) else "")
    elif name == "mfenced" and _is_plain_bracket(element):
        yield fences(element)[0]
        yield from _pieces(element.content())
        yield fences(element)[1]
    elif name in ("msub", "msup", "msubsup", "munder", "munderover") and children and _is_sign(children[0], name):
        yield Token("sign", children[0].sole().text.strip(), element=element)
    elif name == "msup" and element.meaning == "@@" and len(children) == 2:
        yield from ("(", *_pieces(children[0]), "@@", *_pieces(children[1]), ")")
    elif name in ("msub", "msup", "msubsup") and len(children) == (3 if name == "msubsup" else 2):
        yield from _pieces(children[0])
        for position, script in zip({"msub": "_", "msup": "^", "msubsup": "_^"}[name], children[1:], strict=True):
            if not script.is_blank:
                yield Token("script", position, element=script)
    else:
        yield Token("construct", element=element)


def _leaf(element: Element) -> str | Token:
    text = element.text
    if text.strip() in _SIGNS:
        return Token("sign", text.strip(), element=element)
    if element.name == "mi" and element.meaning not in (*_NAME_MEANINGS, _spelled(text)):
        raise NotConvertedError(f"{text} is Maple's notation for {element.meaning}, which qlang does not read")
    # A keyword, or a symbol from a palette, does not join the letters beside it.
    stands_alone = (element.name == "mo" and text in KEYWORDS) or (len(text) == 1 and _symbol_name(text))
    return f"\u2063{text}\u2063" if stands_alone else text


def _has_width(space: Element) -> bool:
    return any(digit in "123456789" for digit in space.attributes.get("width", ""))


def _is_sign(base: Element, name: str) -> bool:
    text = base.sole().text.strip()
    return text in _SIGNS or (text == "lim" and name == "munder")


def _is_plain_bracket(element: Element) -> bool:
    opener, closer = fences(element)
    inner = element.content().sole()
    is_template = inner.name == "mtable" or is_stack(inner) or element.meaning == "realrange"
    return _CLOSERS.get(opener) == closer and not is_template


def is_stack(element: Element) -> bool:
    """A fraction without its line."""
    return element.name == "mfrac" and len(element.children) == 2 and element.attributes.get("linethickness") == "0"


def _symbol_name(character: str) -> str:
    words = unicodedata.name(character, "").split()
    if character in _NAMES or words[:1] != ["GREEK"] or len(words) != 4:
        return _NAMES.get(character, "")
    return words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()


def _spelled(name: str) -> str:
    if name.isascii() or name.startswith("`"):
        return name
    if len(name) == 1 and _symbol_name(name):
        return _symbol_name(name)
    # The name alpha__1 is drawn as a Greek letter with a subscript.
    parts = name.split("__")
    spelled = "__".join(_symbol_name(part) or part if len(part) == 1 else part for part in parts)
    return spelled if spelled.isascii() else f"`{name}`"


def _atomic_name(element: Element) -> str:
    parts = [sketch(child).strip() for child in element.children]
    if element.name == "msub" and len(parts) == 2 and all(part.isalnum() for part in parts):
        return _spelled("__".join(parts))
    return "`" + re.sub(r"[`\\\n]", "", sketch(element)) + "`"


def _scan(text: str, placed: Iterator[Token]) -> Iterator[Token]:
    gap = ""
    for match in _TOKEN.finditer(text):
        kind, spelling = match.lastgroup, match[0]
        if kind in ("gap", "nothing"):
            gap += " " * len(spelling) if kind == "gap" else ""
            continue
        if spelling == _PLACE:
            token = next(placed)
        elif kind == "other":
            token = _other(spelling)
        else:
            token = _typed(kind or "", spelling, placed)
        token.gap, gap = gap, ""
        yield token


def _typed(kind: str, spelling: str, placed: Iterator[Token]) -> Token:
    if kind == "note":
        plain = re.sub(_PLACE, lambda _: _as_comment(next(placed)), spelling)
        return Token("note", re.sub("[\u2061-\u2063]", "", plain))
    if _PLACE in spelling:
        raise NotConvertedError("there is 2-D math inside quotes")
    spelling = spelling.replace("\u2063", "")
    if kind == "name":
        return Token("keyword", spelling) if spelling in KEYWORDS else Token("name", _spelled(spelling))
    return Token("string" if kind == "string" else "number" if kind == "number" else "operator", spelling)


def _as_comment(token: Token) -> str:
    drawn = sketch(token.element).replace("\n", " ").replace("*)", "* )").replace("(*", "( *")
    return f"{token.text}({drawn})" if token.kind == "script" else drawn


def _other(character: str) -> Token:
    if character in _OPERATORS or character in "⟨⟩〈〉″‴":
        return Token("operator", _OPERATORS.get(character, character))
    if character in _KEYWORDS:
        return Token("keyword", _KEYWORDS[character])
    if character in _NAMES or character == EXPONENTIAL:
        return Token("name", _NAMES.get(character, character))
    if character in _SIGNS:
        return Token("sign", character)
    raise NotConvertedError(f"the symbol {character!r} has no meaning that qlang knows")


def _nested(tokens: Iterator[Token]) -> list[Token]:
    open_brackets = [Token("bracket")]
    for token in tokens:
        innermost = open_brackets[-1]
        if token.is_operator(*_CLOSERS):
            token.kind = "bracket"
            innermost.inside.append(token)
            open_brackets.append(token)
            if len(open_brackets) > 100:
                raise NotConvertedError("its brackets are nested too deeply")
        elif not token.is_operator(*_CLOSERS.values()):
            innermost.inside.append(token)
        elif _CLOSERS.get(innermost.text) == token.text:
            innermost.inside = _with_angles(open_brackets.pop().inside, innermost.text in ANGLES)
        else:
            raise NotConvertedError(f"the bracket {token.text} closes nothing")
    if len(open_brackets) > 1:
        raise NotConvertedError(f"the bracket {open_brackets[-1].text} is never closed")
    return _with_angles(open_brackets[0].inside, in_angles=False)


def _with_angles(tokens: list[Token], in_angles: bool) -> list[Token]:
    """A typed `<` where an operand is due opens a Vector or a Matrix."""
    result: list[Token] = []
    openers: list[int] = []
    operand_is_due = True
    for token in tokens:
        if token.is_operator("<") and operand_is_due:
            openers.append(len(result))
        if token.is_operator(">", ">=") and openers:
            opener, *inside = result[(start := openers.pop()) :]
            result[start:] = [Token("bracket", ANGLES[0], opener.gap, inside=inside)]
            result += [Token("operator", "=", " ")] * (token.text == ">=")
        else:
            result.append(token)
        last = result[-1]
        if last.is_operator("|"):
            operand_is_due = in_angles or bool(openers)
        elif last.kind != "note":
            operand_is_due = last.kind in ("operator", "keyword") and not last.is_operator("!", "!!", "'", "″", "‴")
    return result
