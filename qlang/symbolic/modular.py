"""Reduction modulo an integer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from qlang.runtime.session import Session
from qlang.support.catalogue import Catalogue
from qlang.support.errors import QlangError, division_by_zero, not_implemented
from qlang.terms import arithmetic
from qlang.terms.arithmetic.substitution import with_operands
from qlang.terms.containers import RTable
from qlang.terms.monomials import is_scalar
from qlang.terms.traversal import operands
from qlang.terms.values import RATIONALS, Compound, Float, Function, Name, Power, Rational, Value, inert, is_call

# Inert forms that reduce their own results, which may hold multiplicities.
INERT_FORMS: Catalogue[Callable[[Modulus, Function], Value]] = Catalogue("inert forms")

# Maple's other inert forms. Left as they are, they would look like answers.
_MISSING_FORMS = frozenset(
    {"Berlekamp", "DistDeg", "Frobenius", "Nextpoly", "Prem", "Prevpoly", "Prevprime", "ProbSplit", "Ratrecon", "Sprem"}
)


@dataclass(frozen=True)
class Modulus:
    """The `mod m` that an inert form is carried out under."""

    session: Session
    value: int
    # To the residues that were asked for, positive or symmetric.
    reduce: Callable[[Value], Value]


def residue(value: Rational, modulus: int) -> int:
    """From 0 to modulus - 1. An error if the denominator has no inverse."""
    try:
        return int(value.numerator) * pow(int(value.denominator), -1, modulus) % modulus
    except ValueError:
        raise QlangError("the modular inverse does not exist") from None


def reduced(session: Session, name: str, value: Value, m: Value) -> Value:
    """value mod m, with its inert forms carried out. `name` is "modp" or "mods", and chooses the residues."""
    if type(m) is not int:
        if isinstance(m, Name | Compound):
            return inert(name, value, m)
        raise QlangError("invalid input: the modulus must be an integer, but received %1", m)
    if not (modulus := abs(m)):
        raise division_by_zero()

    def visit(part: Value) -> Value:
        if type(part) in RATIONALS:
            least = residue(part, modulus)
            return least - modulus if name == "mods" and 2 * least > modulus else least
        if type(part) is Float:
            raise QlangError("invalid argument for modp or mods: %1 is a float", part)
        if isinstance(part, RTable):
            return part.map(visit)
        if is_call(part, "&^") and len(part.arguments) == 2 and type(part.arguments[1]) is int:
            base, exponent = visit(part.arguments[0]), part.arguments[1]
            if type(base) is int:
                return visit(
                    pow(
                        residue(arithmetic.power(base, -1), modulus) if exponent < 0 else base,
                        abs(exponent),
                        modulus,
                    )
                )
            return INERT_FORMS["Power"](Modulus(session, modulus, visit), inert("Power", base, exponent))
        if is_call(part, "Eval") and len(part.arguments) == 2:
            return visit(session.call_named("eval", visit(part.arguments[0]), part.arguments[1]))
        if type(part) is Function:
            if form := INERT_FORMS.get(part.name):
                return form(Modulus(session, modulus, visit), part)
            if part.name in _MISSING_FORMS:
                raise not_implemented("%1 modulo an integer", part.head)
            return part
        if type(part) is Power:
            return part if type(part.base) in RATIONALS else arithmetic.power(visit(part.base), part.exponent)
        if not isinstance(part, Compound) or isinstance(part, Name):
            return part
        rebuilt = with_operands(part, [visit(operand) for operand in operands(part)])
        # Terms that became alike have been added, and numbers multiplied.
        return rebuilt if rebuilt == part or not is_scalar(rebuilt) else visit(rebuilt)

    return visit(value)
