"""The record that holds what is known about a mathematical function. The records are in `symbolic/functions`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias, TypeGuard

from flint import acb

from qlang.support.catalogue import Catalogue
from qlang.terms.numeric.intervals import Interval
from qlang.terms.values import Function, Value

Rule: TypeAlias = Callable[..., Value]
# Each lets an algorithm handle the function. One that is left out is not claimed, and may still be true.
Trait: TypeAlias = Literal[
    "meromorphic",  # No branch cut, so a Laurent series decides a limit.
    "certified_quadrature",  # Meromorphic, and evalf tries FLINT's integration first, which is slow to fail at a pole.
    "conjugate_symmetric",  # f(conjugate(z)) = conjugate(f(z)) everywhere.
    "real",  # Real wherever it has a value on the real line.
    "continuous",  # On the whole real line, where its values may be complex. A smooth function need not say so.
    "smooth",  # Real and differentiable on the whole real line.
    "periodic",  # A large argument uses up working precision, because it is reduced by the period.
    "series_from_derivative",  # Its series is found by integrating that of its derivative, which is simpler.
    "logarithmic_at_zero",  # It is gamma + ln(x) + a series that vanishes at 0.
    "integrated_by_parts",  # x^n*f(x) is integrated by differentiating f.
]


class Form(NamedTuple):
    """A function with a given number of arguments: its value on balls, its name in SymPy, and its derivatives."""

    enclosure: Callable[..., acb] | None = None
    # Only where SymPy has the same arguments and branch cuts.
    sympy: str | None = None
    # By the position of the argument that varies.
    derivatives: Mapping[int, Rule] = {}


class AdditionRule(NamedTuple):
    """f(a + b*I) = f(a)*even(b) + sign*partner(a)*odd(b)*I."""

    even: str
    sign: int
    partner: str
    odd: str


class MathFunction(NamedTuple):
    """See "Adding a function" in docs/development.md."""

    usage: str
    # By the number of arguments.
    forms: Mapping[int, Form]
    traits: Sequence[Trait] = ()
    help: str = ""
    examples: Mapping[str, str] = {}
    # The simplified value of a call, or None to leave the call as it is.
    exact: Callable[..., Value | None] = lambda *arguments: None
    # The position of an argument that counts derivatives or names a branch, and that evalf leaves an integer.
    integer_argument: int | None = None
    # The other fields describe the form with one argument, x. This gives terms that vanish at its real discontinuities.
    breaks: Callable[[Value], Sequence[Value]] | None = None
    # An interval that holds its values, given one that holds x. None if they may not be real.
    image: Callable[[Interval], Interval | None] | None = None
    # Its expansion for large positive x, given x and the number of terms.
    asymptotic: Callable[[Value, int], Value] | None = None
    # n, if it comes within about exp(-x^n) of its limit at infinity.
    saturation: int = 0
    addition_rule: AdditionRule | None = None


FUNCTIONS: Catalogue[MathFunction] = Catalogue("mathematical functions")
# For each function whose command is made from its record: its value, with the automatic simplifications.
EVALUATORS: Catalogue[Rule] = Catalogue("evaluators of functions")
_UNKNOWN, _NO_FORM = MathFunction("", {}), Form()


def record_of(name: str) -> MathFunction:
    """Loads the defining module. Any other name has a record that claims nothing."""
    return FUNCTIONS.get(name) or _UNKNOWN


def form_of(name: str, count: int) -> Form:
    """The function with this many arguments, or else a form that claims nothing."""
    return (FUNCTIONS.get(name) or _UNKNOWN).forms.get(count, _NO_FORM)


def has_trait(value: Value, trait: Trait) -> TypeGuard[Function]:
    """Whether the value is a call of a function whose record claims this."""
    return type(value) is Function and trait in record_of(value.name).traits
