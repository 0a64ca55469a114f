"""Quaternions and Matrices as SymPy's own classes, and back, for the Python API."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import sympy

from qlang.support.errors import not_implemented
from qlang.symbolic.sympy.bridge import Bridge, NoAnswer
from qlang.terms.arithmetic.components import components
from qlang.terms.containers import Matrix
from qlang.terms.values import Value, has_j_or_k, symbol

if TYPE_CHECKING:
    from qlang.runtime.session import Session


def is_sympy_object(value: object) -> bool:
    """Whether it is a SymPy expression or matrix."""
    return isinstance(value, sympy.Basic | sympy.MatrixBase)


def to_sympy_object(session: Session, term: Value, spelling: Callable[[Value], str]) -> Any:
    """`spelling` names the SymPy symbol for each of our names."""
    entries = term.data if isinstance(term, Matrix) else [term]
    is_quaternion = any(has_j_or_k(entry) for entry in entries)

    def converted(entry: Value) -> Any:
        bridge = Bridge(session)
        parts = [bridge.expr(part) for part in (components(entry) if is_quaternion else [entry])]
        parts = [bridge.with_names(part, spelling) for part in parts]
        return sympy.Quaternion(*parts) if is_quaternion else parts[0]

    results = [converted(entry) for entry in entries]
    return sympy.Matrix(*term.sizes, results) if isinstance(term, Matrix) else results[0]


def from_sympy_object(session: Session, expression: Any) -> Value:
    """Each symbol becomes the global name of its spelling."""
    bridge = Bridge(session)
    for name in expression.free_symbols:
        bridge.name_symbol(name, symbol(name.name))

    def converted(part: Any) -> Value:
        if isinstance(part, sympy.MatrixBase):
            return Matrix([[converted(entry) for entry in row] for row in part.tolist()], part.cols)
        if isinstance(part, sympy.Quaternion):
            return session.call_named("Quaternion", *map(converted, (part.a, part.b, part.c, part.d)))
        try:
            return bridge.term(part.as_expr() if isinstance(part, sympy.Poly) else part)
        except NoAnswer:
            raise not_implemented("the conversion of %1 from SymPy", str(part)) from None

    return converted(expression)
