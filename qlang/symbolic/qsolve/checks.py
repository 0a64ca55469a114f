"""Substituting a solution back."""

from __future__ import annotations

from qlang.runtime.session import Session
from qlang.support.errors import UnsupportedError
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import is_quaternion_number
from qlang.terms.values import Value


def algebraic_normal_form(session: Session, value: Value) -> Value:
    """In normal form, modulo the minimal polynomials of its radicals and RootOfs."""
    return value if is_quaternion_number(value) else session.call_named("evala", value)


def require_zero(session: Session, residual: Value) -> None:
    """Refuse a solution whose residual cannot be proved to be zero."""
    if not is_zero_value(algebraic_normal_form(session, residual)):
        raise UnsupportedError("a solution could not be verified, so none is given")
