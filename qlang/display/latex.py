"""Values as LaTeX for math mode, in what both amsmath and MathJax understand."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import TYPE_CHECKING

from flint import fmpq

from qlang.display.linear import Printer, float_text
from qlang.display.notation import Accumulation, Derivative, Limit, MathPrinter, calculus_form
from qlang.display.plain_output import grid_rows
from qlang.display.steps import Operation
from qlang.syntax import ranks
from qlang.terms import arithmetic
from qlang.terms.arithmetic.series import Series
from qlang.terms.nonalgebraic import List, Logical, Pair, Range, Set
from qlang.terms.printing import Piece
from qlang.terms.values import Float, Function, Indexed, Number, Quoted, Symbol, Unit, Value

if TYPE_CHECKING:
    from qlang.runtime.session import Session


_GREEK = re.compile(
    "alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|"
    "omega|Gamma|Delta|Theta|Lambda|Xi|Sigma|Upsilon|Phi|Psi|Omega|var(epsilon|theta|phi)"
)
_KNOWN_FUNCTIONS = re.compile("(sin|cos|tan|cot)h?|arc(sin|cos|tan)|sec|csc|ln|log|min|max|gcd")
_NAMES = {"Pi": r"\pi", "infinity": r"\infty", "GAMMA": r"\Gamma", "Zeta": r"\zeta"}
# MathJax reads no commands inside text, so these stand outside it.
_ESCAPES = {c: "\\" + c for c in "#$%&_{} "} | {
    "\\": r"{\backslash}",
    "^": r"{\hat{\ }}",
    "~": r"{\sim}",
    "`": r"{\grave{\ }}",
    "\n": "\\ ",
    "\t": "\\ ",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c",
        ["grave", "acute", "hat", "tilde", "bar", "breve", "dot", "ddot", "check"],
        strict=True,
    )
)
_PLAIN = r"[!\"'-\[\]a-z|]"
_TEXT_OR_CHARACTER = re.compile(f"({_PLAIN}+(?: {_PLAIN}+)*)|(.)", re.DOTALL)
_FENCES = {
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor"),
    "ceil": (r"\left\lceil ", r"\right\rceil"),
    "conjugate": (r"\overline{", "}"),
}
_OPERATORS = {
    "=": "=",
    "<": "<",
    "<>": r"\neq",
    "<=": r"\leq",
    "..": r"\ldots",
    "::": r"\mathbin{::}",
    "and": r"\land",
    "or": r"\lor",
    "xor": r"\oplus",
    "implies": r"\Rightarrow",
    "in": r"\in",
    "subset": r"\subseteq",
    "union": r"\cup",
    "intersect": r"\cap",
    "minus": r"\setminus",
    ".": r"\cdot",
    "&*": r"\cdot",
    "@": r"\circ",
}


def latex_text(value: Value, session: Session | None = None) -> str:
    """Without delimiters such as `$`. The session supplies aliases and the spelling of the units."""
    return _LatexPrinter(session).text(value)


def _verbatim(text: str) -> str:
    parts = [
        rf"\texttt{{{plain}}}" if plain else _character(other) for plain, other in _TEXT_OR_CHARACTER.findall(text)
    ]
    return parts[0] if len(parts) == 1 and parts[0].endswith("}") else "{" + "".join(parts) + "}"


def _character(character: str) -> str:
    """One that pdflatex has no glyph for appears as its code point."""
    if character in _ESCAPES:
        return _ESCAPES[character]
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "").replace("MDA", "MBDA"))
    if greek and _GREEK.fullmatch(word := greek[2].lower() if greek[1] == "SMALL" else greek[2].title()):
        return rf"{{\{word}}}"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return rf"\{_ACCENTS[accents[0]]}{{\mathtt{{{letter}}}}}"
    return rf"\texttt{{<U+{ord(character):04X}>}}"


class _LatexPrinter(MathPrinter):
    arrows = (r"\leftarrow", r"\leftrightarrow", r"\to")

    def _enclosed(self, text: str) -> str:
        return rf"\left({text}\right)"

    def line_name(self, letter: str, number: int) -> str:
        return f"{letter}_{{{number}}}"

    def piece(self, value: Value) -> Piece:
        if self.aliases and (alias := self.aliases.get(value)) is not None:
            if isinstance(alias, Symbol):
                return self._name(alias), ranks.ATOM
            value = alias
        match value:
            case str():
                return _verbatim(f'"{value}"'), ranks.ATOM
            case tuple() if not value:
                return "", ranks.ATOM
            case Unit():
                return rf"\mathbf{{{super().piece(value)[0]}}}", ranks.ATOM
            case Indexed():
                base = self.text(value.base, ranks.ATOM)
                return f"{'{' + base + '}' if '_{' in base else base}_{{{self.listed(value.indices)}}}", ranks.ATOM
            case List():
                return rf"\left[{self.listed(value.items)}\right]", ranks.ATOM
            case Set():
                return rf"\left\{{{self.listed(value.items)}\right\}}", ranks.ATOM
            case Quoted():
                return self.piece(value.body)
        return super().piece(value)

    def _number(self, value: Number) -> Piece:
        text, rank = super()._number(value)
        if type(value) is fmpq:
            return "-" * (value < 0) + rf"\frac{{{abs(value.p)}}}{{{value.q}}}", rank
        if isinstance(value, Float):
            if not value.value.is_finite():
                return r"\mathit{undefined}" if value.value.is_nan() else "-" * (value.value < 0) + r"\infty", rank
            mantissa, _, exponent = float_text(value.value, exact=False).partition("e")
            if exponent:
                return rf"{mantissa} \times 10^{{{exponent}}}", min(rank, ranks.PRODUCT)
        return text, rank

    def _name(self, name: Symbol) -> str:
        word = name.name
        if word in _NAMES or _GREEK.fullmatch(word):
            return _NAMES.get(word, "\\" + word)
        if not re.fullmatch(r"[A-Za-z_]\w*", word, re.ASCII):
            return _verbatim(word)
        return word if len(word) == 1 and word != "_" else r"\mathit{" + word.replace("_", r"\_") + "}"

    def _scaled(self, coefficient: str, rest: str) -> str:
        return f"{coefficient} {rest}"

    def juxtaposed(self, factors: Sequence[Piece]) -> str:
        first, *rest = [text if rank >= ranks.PRODUCT else self._enclosed(text) for text, rank in factors]
        return first + "".join([rf" \cdot {text}" if text[:1].isdigit() else f" {text}" for text in rest])

    def _quotient(self, above: Sequence[Piece], below: Sequence[Piece]) -> str:
        if not below:
            return self.juxtaposed(above)
        top, bottom = (side[0][0] if len(side) == 1 else self.juxtaposed(side) for side in (above, below))
        return rf"\frac{{{top}}}{{{bottom}}}"

    def _power(self, base: Value, exponent: Value) -> Piece:
        if exponent == 1:
            return super()._power(base, 1)
        if exponent == arithmetic.HALF:
            return rf"\sqrt{{{self.text(base)}}}", ranks.POWER
        return f"{self.text(base, ranks.ATOM)}^{{{self.text(exponent)}}}", ranks.POWER

    def _call(self, call: Function) -> Piece:
        name, arguments = call.name, call.arguments
        if call.pending and (held := self._held(call)) is not None:
            return held
        match name, arguments:
            case _, (x,) if name in _FENCES:
                return self.text(x).join(_FENCES[name]), ranks.ATOM
            case "exp", (x,):
                return rf"\mathrm{{e}}^{{{self.text(x)}}}", ranks.POWER
            case "factorial", (x,):
                return self.text(x, ranks.ATOM) + "!", ranks.FACTORIAL
            case "binomial", (n, k):
                return rf"\binom{{{self.text(n)}}}{{{self.text(k)}}}", ranks.ATOM
            case "piecewise", (_, _, *_):
                rows = [
                    f"{self.text(v)} & {self.text(c)}" for c, v in zip(arguments[::2], arguments[1::2], strict=False)
                ]
                rows += [rf"{self.text(arguments[-1])} & \text{{otherwise}}"] * (len(arguments) % 2)
                return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}", ranks.SUM
            case _, (_, _, *_) if name in _OPERATORS:
                return self._infix(name, arguments, ranks.infix_rank(name))
            case "O", (_,):
                return r"\mathrm{O}" + self._arguments(arguments), ranks.ATOM
        if (form := calculus_form(call)) is not None:
            return self._operator(form), ranks.SUM
        head = self.text(call.head, ranks.ATOM)
        if isinstance(call.head, Symbol):
            head = "\\" + name if _KNOWN_FUNCTIONS.fullmatch(name) else head.replace(r"\mathit", r"\operatorname")
        return ("" if head == "{}" else head) + self._arguments(arguments), ranks.ATOM

    def _operator(self, form: Derivative | Limit | Accumulation) -> str:
        """Derivatives, integrals, sums, products and limits, which reach as far right as they can."""
        body = self.text(form.body, ranks.PRODUCT)
        if isinstance(form, Derivative):
            d = r"\partial" if form.is_partial else r"\mathrm{d}"
            below = " ".join([f"{d} {self._power(x, order)[0]}" for x, order in form.orders.items()])
            order = f"^{{{form.orders.total()}}}" if form.orders.total() > 1 else ""
            return rf"\frac{{{d}{order}}}{{{below}}} {body}"
        x = self.text(form.variable)
        if isinstance(form, Limit):
            point = f"{self.text(form.point, ranks.ATOM)}^{{{form.side}}}" if form.side else self.text(form.point)
            return rf"\lim_{{{x} \to {point}}} {body}"
        low, high = map(self.text, form.bounds.children()) if form.bounds else ("", "")
        if form.kind == "int":
            return r"\int" + (f"_{{{low}}}^{{{high}}}" if form.bounds else "") + rf" {body} \, \mathrm{{d}}{x}"
        sign = r"\sum" if form.kind == "sum" else r"\prod"
        return sign + (f"_{{{x} = {low}}}^{{{high}}} " if form.bounds else f"_{{{x}}} ") + body

    def _infix(self, operator: str, operands: Sequence[Value], rank: int) -> Piece:
        return f" {_OPERATORS[operator]} ".join([self.text(operand, rank + 1) for operand in operands]), rank

    def _pair(self, value: Pair) -> Piece:
        rank = ranks.RANGE if type(value) is Range else ranks.infix_rank(value.operator)
        return self._infix(value.operator, value.children(), rank)

    def _logical(self, value: Logical) -> Piece:
        if value.operator == "not":
            return rf"\lnot {self.text(value.operands[0], ranks.ATOM)}", ranks.NOT
        # Mathematics has no agreed ranks among the connectives.
        return self._infix(value.operator, value.operands, ranks.AND)[0], ranks.infix_rank(value.operator)

    def _object(self, value: Value) -> Piece:
        if (rows := grid_rows(value)) is not None:
            lines = r" \\ ".join([" & ".join([self.text(entry) for entry in row]) for row in rows])
            return rf"\left[\begin{{array}}{{{'c' * len(rows[0])}}} {lines} \end{{array}}\right]", ranks.ATOM
        if isinstance(value, Series | Operation):
            return super()._object(value)
        text, rank = Printer(self.session).piece(value)
        return _verbatim(text), rank
