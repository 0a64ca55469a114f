"""The main algebra commands as typed functions. `Interpreter.call` reaches all the others."""

from __future__ import annotations

from typing import Any, Literal

from qlang.api.engine import command, computed, shared_interpreter
from qlang.api.values import Matrix, Polynomial, Quaternion, Sphere, Univariate, from_term, to_term
from qlang.terms.nonalgebraic import Equation, List
from qlang.terms.values import Indexed, Value, is_call, items_of, symbol

Orientation = Literal["row", "column"]
Over = Literal["quaternions"] | None


def gcrd(*polynomials: Univariate) -> Polynomial:
    """The monic greatest common right divisor d, with f = f1*d."""
    return _of_polynomials("GCRD", polynomials)[0]


def gcld(*polynomials: Univariate) -> Polynomial:
    """The monic greatest common left divisor d, with f = d*f1."""
    return _of_polynomials("GCLD", polynomials)[0]


def lclm(*polynomials: Univariate) -> Polynomial:
    """The monic least common left multiple, a*f = b*g."""
    return _of_polynomials("LCLM", polynomials)[0]


def lcrm(*polynomials: Univariate) -> Polynomial:
    """The monic least common right multiple, f*a = g*b."""
    return _of_polynomials("LCRM", polynomials)[0]


def extended_gcrd(f: Univariate, g: Univariate) -> tuple[Polynomial, Polynomial, Polynomial]:
    """(d, s, t) with s*f + t*g = d."""
    d, s, t = _of_polynomials("ExtendedGCRD", (f, g))
    return d, s, t


def extended_gcld(f: Univariate, g: Univariate) -> tuple[Polynomial, Polynomial, Polynomial]:
    """(d, s, t) with f*s + g*t = d."""
    d, s, t = _of_polynomials("ExtendedGCLD", (f, g))
    return d, s, t


def hermite(a: Matrix, form: Orientation = "row", *, over: Over = None) -> Matrix:
    """The triangular basis for the rows of a, or for its columns."""
    return _form("Hermite", form, a, over, "H")[0]


def hermite_with_transform(a: Matrix, form: Orientation = "row", *, over: Over = None) -> tuple[Matrix, Matrix]:
    """(H, U) with H = U @ a, or a @ U for the column form."""
    h, u = _form("Hermite", form, a, over, "HU")
    return h, u


def popov(a: Matrix, form: Orientation = "column", *, over: Over = None) -> Matrix:
    """The basis of least degree for the columns of a, or for its rows."""
    return _form("Popov", form, a, over, "P")[0]


def popov_with_transform(a: Matrix, form: Orientation = "column", *, over: Over = None) -> tuple[Matrix, Matrix]:
    """(P, U) with P = a @ U, or U @ a for the row form."""
    p, u = _form("Popov", form, a, over, "PU")
    return p, u


def smith(a: Matrix, *, over: Over = None) -> Matrix:
    """The diagonal form, in which each entry is a total divisor of the next."""
    return _form("Smith", None, a, over, "S")[0]


def smith_with_transforms(a: Matrix, *, over: Over = None) -> tuple[Matrix, Matrix, Matrix]:
    """(S, U, V) with S = U @ a @ V."""
    s, u, v = _form("Smith", None, a, over, "SUV")
    return s, u, v


def pinv(a: Matrix) -> Matrix:
    """The Moore-Penrose inverse."""
    return Matrix._of(command("pinv", _matrix_term(a)))


def roots(p: Polynomial, side: Literal["left", "right"] = "left") -> list[Quaternion | Sphere]:
    """All zeros, with the coefficients on that side of the powers."""
    interpreter = shared_interpreter()
    finder = interpreter.evaluate("roots")
    zeros = computed(lambda: interpreter.session.call(finder, to_term(p), Equation(symbol("side"), symbol(side))))
    return [from_term(zero) if is_call(zero, "Sphere") else Quaternion._of(zero) for zero in zeros.items]


def _of_polynomials(name: str, polynomials: tuple[Univariate, ...]) -> list[Polynomial]:
    operands = [to_term(Polynomial() + polynomial) for polynomial in polynomials]
    # Outside a list, a last argument that is a bare name would be read as the variable.
    result = command(name, *operands) if name.startswith("Extended") else command(name, List(operands))
    return [Polynomial._of(item) for item in items_of(result)]


def _matrix_term(a: Any) -> Value:
    if not isinstance(a, Matrix):
        raise TypeError(f"expected a qlang.Matrix, not {type(a).__name__}")
    return to_term(a)


def _form(name: str, form: Orientation | None, a: Matrix, over: Over, outputs: str) -> list[Matrix]:
    head = symbol(name) if form is None else Indexed(symbol(name), (symbol(form),))
    arguments = [_matrix_term(a), Equation(symbol("output"), List(tuple(outputs)))]
    arguments += [] if over is None else [Equation(symbol("over"), symbol(over))]
    return [
        Matrix._of(item) for item in items_of(computed(lambda: shared_interpreter().session.call(head, *arguments)))
    ]
