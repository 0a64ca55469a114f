"""2-D input as 1-D text. Whatever has no certain meaning is refused."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from qlang.worksheets import math_templates as templates
from qlang.worksheets.errors import NotConvertedError
from qlang.worksheets.layout import Element, sketch
from qlang.worksheets.math_statements import statements, unchained, with_function_definition
from qlang.worksheets.math_templates import ATOM, LOOSE, POWER, PRODUCT, Text
from qlang.worksheets.math_tokens import ANGLES, DIFFERENTIAL, EXPONENTIAL, INTEGRAL, Token, tokens_of

_PRIMES = {"'": 1, "″": 2, "‴": 3}
_BRACKETS = {"(": ("(", ")"), "[": ("[", "]"), "{": ("{", "}"), "⟨": ("<", ">"), "〈": ("<", ">")}
_PRODUCT_OPERATORS = ("*", "/", ".", "^", "**", "@", "@@", ":-", "||")
# Beside these a fraction needs no brackets.
_LOOSE_OPERATORS = ("+", "-", ",", ";", ":", ":=", "=", "<>", "<", "<=", ">", ">=", "->", "..", "|")
_FUSING = ("--", "++", "**", ":-", "->", "<=", ">=", "<>", ":=", "::", "..", "@@", "||", "-=", "+=", "*=", "/=", "==")
_TRANSPOSES = {"+": "%T", "*": "%H", "∗": "%H", "⋅": "%H", "†": "%H"}
# A chain of inequalities repeats its middle, so nested chains double at each level.
_MOST_ROWS_PER_CHARACTER = 10
_INVERTIBLE = re.compile(r"(sin|cos|tan|cot|sec|csc)h?")


@dataclass
class Context:
    """What the rows of one statement share."""

    references: list[str]
    rows_left: int
    # After y' or a dotted y, every bare y in the statement is a function of this variable.
    variables: dict[str, str] = field(default_factory=dict)

    def text(self, source: Element | list[Token]) -> Text:
        text = _Row(tokens_of(source) if isinstance(source, Element) else source, self).text()
        if not text.code.strip():
            raise NotConvertedError("a template has an empty place")
        # A comment that ends a part must not swallow what follows it.
        return Text(text.code.strip(" ") + "\n" * ("#" in text.code.rpartition("\n")[2]), text.rank)


def linear_text(layout: Element, references: list[str]) -> str:
    """Adds the variables of the equation labels that it uses to `references`."""
    converted, most_rows = [], _MOST_ROWS_PER_CHARACTER * (len(sketch(layout)) + 10)
    for statement, is_nested in statements(tokens_of(layout)):
        context = Context(references, most_rows)
        statement = with_function_definition(statement, is_nested)
        text = _Row(statement, context).text()
        converted.append((_Row(statement, context).text() if context.variables else text).code)
    return "".join(converted)


class _Row:
    """Tokens between one pair of brackets. Only products and templates are parsed; the rest is copied."""

    def __init__(self, tokens: list[Token], context: Context, in_angles: bool = False) -> None:
        context.rows_left -= 1
        if context.rows_left < 0:
            raise NotConvertedError("its 2-D math expands to more than qlang reads")
        self.in_angles = in_angles
        self.tokens = unchained(tokens)
        self.context = context
        self.position = 0
        self.open_quotes = 0

    def peek(self) -> Token:
        return self.tokens[self.position] if self.position < len(self.tokens) else Token("operator", ";")

    def take(self) -> Token:
        token = self.peek()
        self.position += 1
        return token

    def text(self) -> Text:
        parts: list[str] = []
        ranks: list[int] = []
        # The last token that was no comment or line break, and where its text ends.
        previous, previous_end, after_operand = Token("operator", ";"), 0, False
        # Whether a tight operator precedes the next operand, perhaps with a sign between them as in a/-b.
        is_held = False
        while self.position < len(self.tokens):
            token = self.peek()
            if token.kind == "note":
                parts.append(self.take().gap + token.text)
                continue
            if previous.text in ("proc", "module") and previous.kind == "keyword" and token.kind == "bracket":
                parts.append(self.bracket(self.take()).code + " " * (not self.peek().gap))
                after_operand = False
            elif after_operand and previous.is_operator("'") and token.text in ("(", "[") and not token.gap:
                parts.append(self.with_postfixes(token, self.bracket(self.take())).code)
                ranks.append(LOOSE)
            elif self.starts_operand(token, after_operand):
                if after_operand:
                    last = next(n for n in range(self.position - 1, -1, -1) if self.tokens[n].kind != "note")
                    _check_product(self.tokens[last], token)
                    parts[previous_end - 1] += "*"
                    ranks.append(PRODUCT)
                operand = self.operand()
                is_free = not (after_operand or is_held) and (_is_loose(self.peek()) or self.peek().text == "*")
                operand = operand if is_free else Text(operand.within(POWER), min(operand.rank, POWER))
                gap = "" if (after_operand or previous.text == "*") and previous_end == len(parts) else token.gap
                parts.append((gap or " " * (previous.kind == "keyword" or previous.text[:1] == "&")) + operand.code)
                ranks.append(operand.rank)
                after_operand = True
            else:
                is_held = not _is_loose(token) or (is_held and not after_operand and token.is_operator("+", "-"))
                after_operand = self.connective(parts, previous, after_operand)
                ranks.append(PRODUCT if token.is_operator("*", "/") else LOOSE)
            previous, previous_end = token, len(parts)
        return Text("".join(parts), max(ranks, default=ATOM))

    def connective(self, parts: list[str], previous: Token, after_operand: bool) -> bool:
        """Copy an operator or a keyword. True if an operand has just ended."""
        token = self.take()
        if token.kind == "script" or token.text in ("″", "‴"):
            raise NotConvertedError("a superscript or subscript belongs to nothing")
        if token.is_operator("&x") and previous.kind == "number":
            token.text = "*"
        gap = "" if token.is_operator("*") and after_operand and "\n" not in parts[-1] else token.gap
        if token.is_operator("'"):
            self.open_quotes += -1 if after_operand else 1
        if token.is_operator(":=", "->"):
            gap, self.peek().gap = gap or " ", self.peek().gap or " "
        joins = previous.kind == "operator" and previous.text + token.text[:1] in _FUSING
        if token.kind == "keyword" or previous.kind == "keyword" or joins or token.is_operator(".", "&x"):
            gap = gap or " " * bool(parts and not parts[-1].endswith("\n") and token.text not in ";:")
        if token.is_operator("."):
            self.peek().gap = self.peek().gap or " " * (self.peek().text != "~")
        parts.append(gap + token.text)
        return token.is_operator("'") and after_operand

    def starts_operand(self, token: Token, after_operand: bool) -> bool:
        if token.is_operator("|"):
            closes = any(later.is_operator("|") for later in self.tokens[self.position + 1 :])
            return closes and not (after_operand and self.in_angles)
        return token.kind in ("name", "number", "string", "bracket", "construct", "sign")

    def operand(self) -> Text:
        token = self.take()
        if token.kind == "sign":
            body = self.integrand() if token.text == INTEGRAL else (self.following_product(), "")
            return templates.big_operator(token, self.context.text(body[0]), body[1], self.context.text)
        if token.kind == "construct" and (variables := templates.derivative_variables(token, self.context.text)):
            return self.derivative(token, variables)
        if token.kind == "construct" and (dotted := templates.dotted_name(token.element, self.context.text)):
            return self.with_postfixes(token, self.derivative_of_name(dotted[0] + self.subscript(), dotted[1], "t"))
        if token.kind == "construct" and (evaluated := templates.beside_evaluation_bar(token.element, phantom=1)):
            return self.evaluation(evaluated)
        if token.kind == "name":
            return self.with_postfixes(token, self.name(token))
        if token.is_operator("|"):
            return self.with_postfixes(token, Text(f"abs({self.context.text(self.until_bar()).code})"))
        if token.kind == "construct":
            text = templates.construct(token.element, self.context.text, self.context.references)
            if templates.is_norm(token.element) and (kind := self.subscript()):
                text = Text(f"{text.code[:-1]}, {kind[1:-1]})")
        else:
            text = self.bracket(token) if token.kind == "bracket" else Text(token.text)
        return self.with_postfixes(token, text)

    def name(self, token: Token) -> Text:
        following = self.peek()
        if token.text == EXPONENTIAL:
            has_exponent = following.kind == "script" and following.text == "^"
            return Text(f"exp({self.context.text(self.take().element).code if has_exponent else 1})")
        name = token.text + self.subscript()
        if order := self.primes():
            return self.derivative_of_name(name, order, "x")
        if name in self.context.variables and not self.at_call() and not self.peek().is_operator(":="):
            return Text(f"{name}({self.context.variables[name]})")
        return Text(name)

    def subscript(self) -> str:
        is_next = self.peek().kind == "script" and self.peek().text == "_"
        return f"[{self.context.text(self.take().element).code}]" if is_next else ""

    def exponent(self) -> Text:
        script = self.take().element
        transpose = _TRANSPOSES.get(sketch(script).strip())
        return Text(transpose) if transpose else self.context.text(script)

    def evaluation(self, body: Element) -> Text:
        bar, point = self.take(), templates.beside_evaluation_bar(self.take().element, phantom=0)
        if not bar.is_operator("|") or point is None:
            raise NotConvertedError("an evaluation bar has no point beside it")
        where = self.context.text(point)
        # Several equations are one argument.
        equations = f"[{where.code}]" if any(part.is_operator(",") for part in tokens_of(point)) else where.code
        return Text(f"eval({self.context.text(body).code}, {equations})")

    def at_call(self) -> bool:
        return self.peek().kind == "bracket" and self.peek().text == "(" and not self.peek().gap

    def primes(self) -> int:
        order = 0
        while not self.open_quotes and not self.peek().gap:
            token = self.peek()
            marks = sketch(token.element).strip().replace("′", "'") if token.kind == "script" else token.text
            if token.kind not in ("script", "operator") or not marks or any(mark not in _PRIMES for mark in marks):
                break
            order += sum(_PRIMES[mark] for mark in marks)
            self.take()
        return order

    def derivative_of_name(self, name: str, order: int, variable: str) -> Text:
        point = self.bracket(self.take()).code if self.at_call() else None
        if point is None:
            self.context.variables[name] = variable
        elif point != f"({variable})":
            return Text(f"D({name}){point}" if order == 1 else f"(D@@{order})({name}){point}")
        return Text(f"diff({name}({variable}){f', {variable}' * order})")

    def with_postfixes(self, first: Token, text: Text) -> Text:
        is_callable = first.kind in ("name", "bracket")
        while True:
            token = self.peek()
            if token.kind == "bracket" and not token.gap and (token.text == "[" or (is_callable and token.text == "(")):
                text = Text(text.within(ATOM) + self.bracket(self.take()).code)
            elif order := self.primes():
                text = Text(f"diff({text.code}{', x' * order})")
            elif index := self.subscript():
                text = Text(text.within(ATOM) + index)
            elif token.kind == "script":
                exponent = self.exponent()
                if first.kind == "name" and text.code == first.text and self.at_call():
                    text = _power_of_function(text.code, exponent, self.bracket(self.take()).code)
                else:
                    text = Text(f"{text.within(ATOM)}^{exponent.within(ATOM)}", POWER)
                # The power of D is an operator, so what it gives is a function again.
                is_callable = text.rank == ATOM
            elif token.is_operator("!", "!!"):
                text, is_callable = Text(text.within(ATOM) + self.take().text, POWER), False
            else:
                return text

    def bracket(self, token: Token) -> Text:
        last = next((part for part in reversed(token.inside) if part.kind != "note"), token)
        inside = [part for part in token.inside if part is not last or not part.is_operator(",")]
        opener, closer = _BRACKETS[token.text]
        text = _Row(inside, self.context, in_angles=token.text in ANGLES).text().code
        # Angle brackets must not join an operator beside them.
        if opener == "<" and self.peek().is_operator("=", ">"):
            closer += " "
        return Text(opener + (" " if text[:1] in ("*", "<") and opener != "[" else "") + text + closer)

    def until_bar(self) -> list[Token]:
        start, depth = self.position, 1
        while depth:
            if self.position >= len(self.tokens):
                raise NotConvertedError("a bar for an absolute value is never closed")
            before = self.tokens[self.position - 1]
            if self.take().is_operator("|"):
                opens = self.position - 1 == start or (before.kind == "operator" and before.text not in "|!")
                depth += 1 if opens else -1
        return self.tokens[start : self.position - 1]

    def integrand(self) -> tuple[list[Token], str]:
        start, depth = self.position, 1
        while depth:
            if self.position >= len(self.tokens):
                raise NotConvertedError("an integral has no differential")
            if (token := self.take()).kind == "sign":
                depth += (token.text == INTEGRAL) - (token.text == DIFFERENTIAL)
        body = self.tokens[start : self.position - 1]
        if self.peek().kind != "name":
            raise NotConvertedError("the differential of an integral has no variable")
        body = body[:-1] if body and body[-1].is_operator("*") else body
        return body or [Token("number", "1")], self.name(self.take()).code

    def following_product(self) -> list[Token]:
        """A sum, product or limit reaches to the next operator that binds less tightly than `*`."""
        start = self.position
        if self.peek().is_operator("-"):
            self.take()
        while self.position < len(self.tokens):
            token = self.peek()
            is_bar = token.is_operator("|") and self.starts_operand(token, self.position > start)
            is_tight = is_bar or token.text in (*_PRODUCT_OPERATORS, "!", "!!") or token.text.startswith("&")
            is_prime = token.text in _PRIMES and not self.open_quotes
            if token.kind == "keyword" or (token.kind == "operator" and not is_tight and not is_prime):
                break
            self.take()
            if is_bar:
                self.until_bar()
            if token.kind == "sign" and token.text == INTEGRAL:
                self.integrand()
        while self.position > start and self.tokens[self.position - 1].kind == "note":
            self.position -= 1
        return self.tokens[start : self.position]

    def derivative(self, token: Token, variables: list[str]) -> Text:
        if not self.starts_operand(self.peek(), after_operand=False):
            raise NotConvertedError("a derivative is applied to nothing")
        body = self.operand()
        if self.peek().is_operator("*", "/", ".") or self.starts_operand(self.peek(), after_operand=True):
            raise NotConvertedError("it is unclear how much of a product a derivative applies to")
        return Text(f"{templates.command('diff', token.element)}({body.code}, {', '.join(variables)})")


def _is_loose(token: Token) -> bool:
    return token.is_operator(*_LOOSE_OPERATORS) or (token.kind == "keyword" and token.text != "intersect")


def _check_product(left: Token, right: Token) -> None:
    if "string" in (left.kind, right.kind) or left.kind == right.kind == "number":
        raise NotConvertedError("an operator is missing between two values")
    if right.kind == "bracket" and right.text == "[":
        raise NotConvertedError("a space before [ could mean a product or an index")


def _power_of_function(name: str, exponent: Text, arguments: str) -> Text:
    if exponent.code.replace(" ", "") == "-1" and _INVERTIBLE.fullmatch(name):
        return Text(f"arc{name}{arguments}")
    if name == "D" and exponent.code.startswith("("):
        return Text(f"(D@@{exponent.within(ATOM)}){arguments}")
    if exponent.code.lstrip().startswith(("-", "(")):
        raise NotConvertedError(f"the superscript of {name} could mean a power, an inverse or a derivative")
    return Text(f"{name}{arguments}^{exponent.within(ATOM)}", POWER)
