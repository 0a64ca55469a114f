"""The 1-D form of each 2-D template: fractions, roots, tables, and the signs of calculus."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from qlang.worksheets.errors import NotConvertedError
from qlang.worksheets.layout import Element, fences, sketch
from qlang.worksheets.math_tokens import DIFFERENTIAL, INTEGRAL, PARTIAL, SUM, Token, is_stack, tokens_of
from qlang.worksheets.math_tokens import PRODUCT as PRODUCT_SIGN
from qlang.worksheets.model import label_variable

ATOM, POWER, PRODUCT, LOOSE = range(4)
_FENCED_FUNCTIONS = {
    **dict.fromkeys([("|", "|"), ("∣", "∣")], "abs"),
    **dict.fromkeys([("‖", "‖"), ("∥", "∥")], "LinearAlgebra:-Norm"),
    ("⌊", "⌋"): "floor",
    ("⌈", "⌉"): "ceil",
}
_NAME_SHAPES = ([("name", False)], [("name", False), ("script", True)])
_DOTS = {".": 1, "˙": 1, "..": 2, "¨": 2, "...": 3, "\u20db": 3}


class Text(NamedTuple):
    """1-D code, and how loosely its outermost operator binds."""

    code: str
    rank: int = ATOM

    def within(self, rank: int) -> str:
        return self.code if self.rank <= rank else f"({self.code})"


Convert = Callable[[Element | list[Token]], Text]


def command(name: str, element: Element) -> str:
    """The command's name, with a capital if the sign is marked as inert."""
    return name.capitalize() if _is_inert(element) else name


def _is_inert(element: Element) -> bool:
    """The mark is on the sign, which comes first."""
    return element.meaning == "inert" or any(_is_inert(child.sole()) for child in element.children[:1])


def construct(element: Element, convert: Convert, references: list[str]) -> Text:
    """A fraction, root, label, conjugate or bracketed template. Raises NotConvertedError for any other."""
    name, parts = element.name, element.children
    if name == "mfrac" and len(parts) == 2 and element.attributes.get("linethickness") != "0":
        return Text(f"{convert(parts[0]).within(PRODUCT)}/{convert(parts[1]).within(POWER)}", PRODUCT)
    if name == "msqrt":
        return Text(f"sqrt({convert(element.content()).code})")
    if name == "mroot" and len(parts) == 2:
        function = "surd" if element.meaning == "surd" else "root"
        return Text(f"{function}({convert(parts[0]).code}, {convert(parts[1]).code})")
    if name == "maction" and (label := re.search(r"label\((\w+)\)", element.attributes["actiontype"])):
        references.append(label_variable(label[1]))
        return Text(references[-1])
    if name == "mover" and len(parts) == 2 and sketch(parts[1]).strip() == "\u0305":
        return Text(f"conjugate({convert(parts[0]).code})")
    if name == "mfenced":
        return _fenced(element, convert)
    raise NotConvertedError(f"the 2-D form {sketch(element).strip()[:40]} ({name}) has no meaning that qlang knows")


def is_norm(element: Element) -> bool:
    """Whether the element stands between double bars."""
    return element.name == "mfenced" and _FENCED_FUNCTIONS.get(fences(element), "").endswith("Norm")


def beside_evaluation_bar(element: Element, phantom: int) -> Element | None:
    """On each side of the bar is a stack with one invisible half: the lower on the left, the upper on the right."""
    if is_stack(element) and element.children[phantom].sole().name == "mphantom":
        return element.children[1 - phantom]
    return None


def _fenced(element: Element, convert: Convert) -> Text:
    pair, inner = fences(element), element.content().sole()
    if inner.name == "mtable":
        rows = [row.children for row in inner.children]
        if pair == ("{", ""):
            return _piecewise(rows, convert)
        if pair == ("[", "]") and len({len(row) for row in rows}) == 1:
            return _matrix([[convert(entry).code for entry in row] for row in rows], element.meaning)
    elif pair == ("(", ")") and is_stack(inner):
        return Text(f"binomial({', '.join(convert(part).code for part in inner.children)})")
    elif pair in _FENCED_FUNCTIONS:
        return Text(f"{_FENCED_FUNCTIONS[pair]}({convert(inner).code})")
    raise NotConvertedError(f"the brackets {' '.join(pair)} have no meaning that qlang knows here")


def _piecewise(rows: list[list[Element]], convert: Convert) -> Text:
    arguments = []
    for row in rows:
        if len(row) != 2:
            raise NotConvertedError("a row of a piecewise function needs a value and a condition")
        if row is not rows[-1] or sketch(row[1]).strip() not in ("otherwise", ""):
            arguments.append(convert(row[1]).code)
        arguments.append(convert(row[0]).code)
    return Text(f"piecewise({', '.join(arguments)})")


def _matrix(rows: list[list[str]], meaning: str) -> Text:
    if meaning in ("ColVector", "RowVector"):
        entries = ", ".join(entry for row in rows for entry in row)
        return Text(f"Vector{'[row]' * (meaning == 'RowVector')}([{entries}])")
    if meaning not in ("", "Matrix"):
        raise NotConvertedError(f"a table of the kind {meaning} has no meaning that qlang knows")
    return Text(f"Matrix([{', '.join('[' + ', '.join(row) + ']' for row in rows)}])")


def big_operator(sign: Token, body: Text, differential: str, convert: Convert) -> Text:
    """The call of int, sum, product or limit. `differential` is the variable of an integral."""
    element = sign.element
    limits = [limit for limit in element.children[1:] if not limit.is_blank]
    if limits and (element.name == "msup" or element.children[1].is_blank):
        raise NotConvertedError(f"the sign {sign.text} has an upper limit and no lower one")
    if sign.text == INTEGRAL and len(limits) != 1:
        bounds = f" = {convert(limits[0]).code} .. {convert(limits[1]).code}" if limits else ""
        return Text(f"{command('int', element)}({body.code}, {differential}{bounds})")
    if sign.text in (SUM, PRODUCT_SIGN) and limits:
        bounds = " .. ".join(convert(limit).code for limit in limits)
        return Text(f"{command('sum' if sign.text == SUM else 'product', element)}({body.code}, {bounds})")
    if sign.text == "lim" and limits:
        return Text(f"{command('limit', element)}({body.code}, {_approach(tokens_of(limits[0]), convert)})")
    raise NotConvertedError(f"the sign {sign.text} is used in a way that qlang does not know")


def _approach(tokens: list[Token], convert: Convert) -> str:
    arrows = [position for position, token in enumerate(tokens) if token.is_operator("->")]
    if len(arrows) != 1:
        raise NotConvertedError("a limit does not say what approaches what")
    last = tokens[-1]
    mark = sketch(last.element).strip() if last.kind == "script" else last.text
    side = {"+": ", right", "-": ", left", "−": ", left"}.get(mark, "")
    return f"{convert(tokens[: arrows[0]]).code} = {convert(tokens[arrows[0] + 1 : -1 if side else None]).code}{side}"


def derivative_variables(token: Token, convert: Convert) -> list[str]:
    """For a fraction such as d/dx, the arguments that follow the expression in `diff`."""
    element = token.element
    if element.name != "mfrac" or len(element.children) != 2:
        return []
    above = tokens_of(element.children[0])
    if len(above) != 1 or above[0].kind != "sign" or above[0].text not in (DIFFERENTIAL, PARTIAL):
        return []
    groups: list[list[Token]] = []
    for part in tokens_of(element.children[1]):
        if part.kind == "sign" and part.text == above[0].text and not part.element.children:
            groups.append([])
        elif groups:
            groups[-1].append(part)
    variables, orders = [], []
    for group in groups:
        has_order = bool(group) and group[-1].kind == "script" and group[-1].text == "^"
        orders.append(convert(group.pop().element).within(ATOM) if has_order else "1")
        if not group or group[0].kind != "name" or any(part.kind != "script" for part in group[1:]):
            raise NotConvertedError("a derivative does not name its variable")
        variables.append(convert(group).code + (f"${orders[-1]}" if has_order else ""))
    stated = convert(above[0].element.children[1]).within(ATOM) if above[0].element.children[1:] else "1"
    total = str(sum(map(int, orders))) if all(o.isdecimal() and len(o) < 9 for o in orders) else "+".join(orders)
    if total != stated:
        raise NotConvertedError("the orders above and below the line of a derivative differ")
    return variables[::-1]


def dotted_name(element: Element, convert: Convert) -> tuple[str, int] | None:
    """A name under dots, with the order of its derivative by time."""
    if element.name != "mover" or len(element.children) != 2:
        return None
    base, order = tokens_of(element.children[0]), _DOTS.get(sketch(element.children[1]).strip())
    if not order or [(token.kind, token.text == "_") for token in base] not in _NAME_SHAPES:
        return None
    return base[0].text + "".join(f"[{convert(script.element).code}]" for script in base[1:]), order
