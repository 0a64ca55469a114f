"""Quaternions as pairs of machine complex numbers, and the values of terms in them. qlang does no arithmetic here."""

import cmath
import math
import zlib
from functools import reduce
from itertools import combinations
from operator import mul

import mpmath

from qlang.terms.values import Float, Function, Indexed, Ordered, Power, Product, Sum, Symbol, Unit, fmpq


class NoValueError(Exception):
    """The term has no number that this evaluator can find."""


class H:
    """z + w*j, so that j*z = conjugate(z)*j."""

    def __init__(self, z, w=0):
        self.z, self.w = complex(z), complex(w)

    def __add__(self, other):
        return H(self.z + other.z, self.w + other.w)

    def __sub__(self, other):
        return H(self.z - other.z, self.w - other.w)

    def __mul__(self, other):
        return H(self.z * other.z - self.w * other.w.conjugate(), self.z * other.w + self.w * other.z.conjugate())

    def __truediv__(self, other):
        return self * other.inverse()

    def __abs__(self):
        return math.hypot(abs(self.z), abs(self.w))

    def __pow__(self, n):
        return reduce(mul, [self if n > 0 else self.inverse()] * abs(n), H(1))

    def __repr__(self):
        return f"{self.z:.8g} + {self.w:.8g}*j"

    def conjugate(self):
        return H(self.z.conjugate(), -self.w)

    def inverse(self):
        if abs(self) < 1e-12:
            raise NoValueError
        return self.conjugate() * H(abs(self) ** -2)

    def apply(self, function):
        """A function of a complex variable, in the plane of 1 and this quaternion."""
        tiny = 1e-12 * abs(self)
        if abs(self.w) <= tiny:
            # Rounding must not choose the side of a branch cut.
            return H(function(complex(*[part if abs(part) > tiny else 0 for part in (self.z.real, self.z.imag)])))
        vector = self - H(self.z.real)
        value = complex(function(complex(self.z.real, abs(vector))))
        return H(value.real) + vector * H(value.imag / abs(vector))

    def is_near(self, other):
        return abs(self - other) <= 1e-6 * max(1, abs(self), abs(other))


UNITS = {"I": H(1j), "J": H(0, 1), "K": H(0, 1j)}
_CIRCULAR = [name + suffix for name in ("sin", "cos", "tan", "cot", "sec", "csc") for suffix in ("", "h")]
FUNCTIONS = {
    **{name: getattr(mpmath, name) for name in (*_CIRCULAR, "exp", "ln", "sqrt", "erf", "erfc", "erfi")},
    **{f"arc{name}": getattr(mpmath, f"a{name}") for name in _CIRCULAR if name != "cot"},
    **{
        name: getattr(mpmath, name.lower())
        for name in ("Si", "Ci", "Shi", "Chi", "Ei", "Li", "GAMMA", "Zeta", "LambertW")
    },
    **{name: getattr(mpmath, name.lower()) for name in ("AiryAi", "AiryBi", "FresnelC", "FresnelS")},
    "arccot": lambda z: mpmath.pi / 2 - mpmath.atan(z),
    "Psi": mpmath.digamma,
}
_OF_PARTS = {
    "abs": lambda q: H(abs(q)),
    "conjugate": H.conjugate,
    "Re": lambda q: H(q.z.real),
    "Im": lambda q: H(q.z.imag),
    "signum": lambda q: q / H(abs(q)),
}


def value_of(term, root=None):
    """Each name stands for a positive number that its spelling fixes, and _Z for `root`."""
    try:
        value = _value_of(term, root)
    except (OverflowError, ValueError, ZeroDivisionError) as error:
        raise NoValueError from error
    if not abs(value) < 1e9:
        raise NoValueError
    return value


def _value_of(term, root):
    match term:
        case int() | fmpq():
            return H(int(term.numerator) / int(term.denominator))
        case Float():
            return H(float(term.value))
        case Unit():
            return UNITS[term.name]
        case Symbol(name="Pi"):
            return H(math.pi)
        case Symbol(name="_Z") if root is not None:
            return root
        case Symbol() | Indexed() if not any(name.name in ("infinity", "undefined") for name in term.names):
            return H(0.3 + zlib.crc32(repr(term).encode()) % 997 / 1999)
        case Sum():
            return sum((_value_of(c, root) * _value_of(m, root) for m, c in term.terms.items()), H(0))
        case Product():
            # The factor with a j or k part stands last.
            factors = [_power(base, exponent, root) for base, exponent in term.factors.items()]
            return reduce(mul, sorted(factors, key=lambda q: bool(q.w)), _value_of(term.coefficient, root))
        case Ordered():
            return reduce(mul, [_value_of(factor, root) for factor in term.factors])
        case Power():
            return _power(term.base, term.exponent, root)
        case Function(name="RootOf", arguments=(polynomial, selector)) if repr(selector).startswith("Equation(index"):
            return _root(polynomial, selector.right)
        case Function(name="arctan", arguments=(y, x)):
            return H(math.atan2(_value_of(y, root).z.real, _value_of(x, root).z.real))
        case Function(name=name, arguments=(argument,)) if name in _OF_PARTS:
            return _OF_PARTS[name](_value_of(argument, root))
        case Function(name=name, arguments=(argument,)) if name in FUNCTIONS:
            return _value_of(argument, root).apply(FUNCTIONS[name])
    raise NoValueError


def _power(base, exponent, root):
    if type(exponent) is int and abs(exponent) < 200:
        return _value_of(base, root) ** exponent
    base, exponent = _value_of(base, root), _value_of(exponent, root)
    return (base.apply(cmath.log) * exponent).apply(cmath.exp)


def _root(polynomial, index):
    """Roots are counted counterclockwise from the positive real axis, and then by modulus."""
    size = 16
    points = [cmath.exp(2j * math.pi * n / size) for n in range(size)]
    values = [_value_of(polynomial, H(point)) for point in points]
    if any(value.w for value in values):
        raise NoValueError
    coefficients = [sum(v.z / p**n for v, p in zip(values, points, strict=True)) / size for n in range(size)]
    while abs(coefficients[-1]) < 1e-10 * max(map(abs, coefficients)):
        coefficients.pop()
    if len(coefficients) > 5:
        raise NoValueError
    roots = [complex(z) for z in mpmath.polyroots(coefficients[::-1], maxsteps=500, extraprec=100)]
    if any(abs(a - b) < 1e-4 for a, b in combinations(roots, 2)):
        # Machine numbers give only half the digits of a repeated root.
        raise NoValueError
    return H(sorted(roots, key=lambda z: (round((cmath.phase(z) + 1e-9) % math.tau, 6), abs(z)))[index - 1])
