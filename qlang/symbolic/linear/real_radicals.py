"""The real and imaginary parts of an eigenvalue, written in radicals that are real for all values of the parameters."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.symbolic.linear.eigenspaces import either_root
from qlang.symbolic.numerics.parameter_samples import sampled_signs
from qlang.symbolic.rings.term_quaternions import tidy
from qlang.terms import arithmetic
from qlang.terms.arithmetic import classification, components, expansion
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.numeric import floats
from qlang.terms.traversal import subterms
from qlang.terms.values import I, Power, Product, Sum, Value, is_call

ASSUME_HINT = "use assume to fix the signs or ranges of the names, or give them values"
_LONGEST_SHOWN = 60


class UndecidedError(UnsupportedError):
    """An eigenvalue is real for some values of the parameters and complex for others, or may be."""


def undecided_error(eigenvalue: Value) -> UndecidedError:
    """Shows the eigenvalue unless its formula is long."""
    if sum(1 for _ in subterms(eigenvalue)) > _LONGEST_SHOWN:
        return UndecidedError("cannot decide whether an eigenvalue is real or complex", hint=ASSUME_HINT)
    return UndecidedError("cannot decide whether the eigenvalue %1 is real or complex", eigenvalue, hint=ASSUME_HINT)


class RealRadicals:
    """Rewrites the roots of one real polynomial. Each radical is rewritten once, so all the roots stay distinct."""

    def __init__(self, session: Session, entries: Sequence[Value]) -> None:
        self.session, self.entries = session, entries
        self._typed = {factor for entry in entries for factor in classification.partly_real_factors(entry)}
        self._roots: dict[Value, Value | None] = {}

    def parts(self, eigenvalue: Value) -> tuple[Value, Value]:
        """Real a and b with the eigenvalue a + b*I, or with another root in its place. b is 0 if it vanishes."""
        if (rewritten := self._rewritten(eigenvalue)) is None:
            raise undecided_error(eigenvalue)
        return self._split(rewritten)

    def _split(self, value: Value) -> tuple[Value, Value]:
        real, imaginary, _, _ = components.components(value)
        return real, 0 if is_zero_value(imaginary) else imaginary

    def sign(self, value: Value) -> int | None:
        """The sign of a real value, if it is the same wherever the value is not 0."""
        if floats.is_constant(value) and (sign := floats.real_sign(value)) is not None:
            return sign
        signs = sampled_signs(value, self.entries)
        return signs.pop() if len(signs) == 1 else None

    def _rewritten(self, value: Value) -> Value | None:
        if floats.is_constant(value):
            return value
        if isinstance(value, Sum | Product):
            old = list(value.terms) if isinstance(value, Sum) else components.factor_list(value)
            new = [self._rewritten(item) for item in old]
            if any(item is None for item in new):
                return None
            if isinstance(value, Sum):
                return arithmetic.add_all(list(map(arithmetic.scale, value.terms.values(), new)))
            return arithmetic.multiply_all(new)
        if type(value) is Power and type(value.exponent) is int:
            base = self._rewritten(value.base)
            return None if base is None else arithmetic.power(base, value.exponent)
        if type(value) is Power and type(value.exponent) is fmpq:
            if Power(value.base, fmpq(1, value.exponent.q)) in self._typed:
                return value
            if value.exponent.q != 2:
                return value if self.sign(value.base) == 1 else None
            if value.base not in self._roots:
                self._roots[value.base] = self._square_root(value.base)
            root = self._roots[value.base]
            return None if root is None else arithmetic.power(root, int(value.exponent.p))
        return None if is_call(value, "RootOf") else value

    def _square_root(self, radicand: Value) -> Value | None:
        if (rewritten := self._rewritten(radicand)) is None:
            return None
        a, b = self._split(rewritten)
        if b == 0:
            if (sign := self.sign(a)) is None:
                return None
            root = self._real_root(arithmetic.scale(sign, a))
            return root if sign > 0 else arithmetic.multiply(I, root)
        length = self.session.call_named("sqrt", components.squared_norm(rewritten))
        real = self._real_root(arithmetic.scale(arithmetic.HALF, arithmetic.add(length, a)))
        other = self._real_root(arithmetic.scale(arithmetic.HALF, arithmetic.subtract(length, a)))
        if (sign := self.sign(arithmetic.multiply_all([b, real, other]))) is not None:
            # This form has no radical in a denominator, which keeps later formulas short.
            return components.quaternion([real, arithmetic.scale(sign, other)])
        return components.quaternion([real, arithmetic.divide(b, arithmetic.scale(2, real))])

    def _real_root(self, value: Value) -> Value:
        """A square root of a positive value, with the numerical factor outside."""
        content = self.session.call_named("icontent", expansion.numerator_and_denominator(tidy(value))[0])
        inside = either_root(self.session, tidy(arithmetic.divide(value, content)))
        return arithmetic.multiply(self.session.call_named("sqrt", content), inside)
