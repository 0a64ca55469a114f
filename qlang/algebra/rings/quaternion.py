"""Hamilton's quaternions with rational components."""

from __future__ import annotations

from flint import fmpq, fmpz

from qlang.algebra.errors import NoAnswerError
from qlang.algebra.powers import power
from qlang.algebra.rings.hamilton import hamilton_product

Rational = int | fmpz | fmpq


class Quaternion:
    """The immutable number a + b*i + c*j + d*k, where i^2 = j^2 = k^2 = i*j*k = -1.

    `p / q` is `p * q.inverse()`. A real quaternion equals, and hashes as, its rational value.
    """

    __slots__ = ("_parts",)

    def __init__(self, a: Rational = 0, b: Rational = 0, c: Rational = 0, d: Rational = 0) -> None:
        self._parts = (fmpq(a), fmpq(b), fmpq(c), fmpq(d))

    @property
    def parts(self) -> tuple[fmpq, fmpq, fmpq, fmpq]:
        """The components of 1, i, j and k."""
        return self._parts

    def is_real(self) -> bool:
        return not any(self._parts[1:])

    def is_complex(self) -> bool:
        """Whether the j and k parts are zero."""
        return not any(self._parts[2:])

    def conjugate(self) -> Quaternion:
        a, b, c, d = self._parts
        return Quaternion(a, -b, -c, -d)

    def norm(self) -> fmpq:
        """The squared length, q * conjugate(q)."""
        a, b, c, d = self._parts
        return a * a + b * b + c * c + d * d

    def inverse(self) -> Quaternion:
        if not self:
            raise NoAnswerError("division by zero")
        return self.conjugate() * (1 / self.norm())

    def __bool__(self) -> bool:
        return any(self._parts)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Quaternion):
            return self._parts == other._parts
        if isinstance(other, Rational):
            return self.is_real() and self._parts[0] == other
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._parts[0] if self.is_real() else self._parts)

    def __repr__(self) -> str:
        return f"Quaternion({', '.join(map(str, self._parts))})"

    def __neg__(self) -> Quaternion:
        a, b, c, d = self._parts
        return Quaternion(-a, -b, -c, -d)

    def __add__(self, other: Quaternion | Rational) -> Quaternion:
        a, b, c, d = self._parts
        if isinstance(other, Quaternion):
            e, f, g, h = other._parts
            return Quaternion(a + e, b + f, c + g, d + h)
        if isinstance(other, Rational):
            return Quaternion(a + other, b, c, d)
        return NotImplemented

    def __radd__(self, other: Rational) -> Quaternion:
        return self.__add__(other)

    def __sub__(self, other: Quaternion | Rational) -> Quaternion:
        if not isinstance(other, Quaternion | Rational):
            return NotImplemented
        return self + -other

    def __rsub__(self, other: Rational) -> Quaternion:
        return (-self).__add__(other)

    def __mul__(self, other: Quaternion | Rational) -> Quaternion:
        if isinstance(other, Quaternion):
            return Quaternion(*hamilton_product(self._parts, other._parts))
        if isinstance(other, Rational):
            a, b, c, d = self._parts
            return Quaternion(a * other, b * other, c * other, d * other)
        return NotImplemented

    def __rmul__(self, other: Rational) -> Quaternion:
        return self.__mul__(other)

    def __truediv__(self, other: Quaternion | Rational) -> Quaternion:
        if isinstance(other, Rational):
            other = Quaternion(other)
        if not isinstance(other, Quaternion):
            return NotImplemented
        return self * other.inverse()

    def __rtruediv__(self, other: Rational) -> Quaternion:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> Quaternion:
        return power(self if exponent >= 0 else self.inverse(), abs(exponent), Quaternion(1))


UNITS = (Quaternion(1), Quaternion(0, 1), Quaternion(0, 0, 1), Quaternion(0, 0, 0, 1))
