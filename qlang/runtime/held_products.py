"""Products whose factors have not been evaluated yet, as inside quotes, in `sum`, or between procedures.

Such a factor looks like a commuting name, and may turn out to be a quaternion or a Matrix. Where order could then
matter, the product stays a pending call of `*` or `^`, which evaluation carries out as it was written.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from qlang.runtime import application
from qlang.runtime.callables import Applicable
from qlang.runtime.modules import Module
from qlang.runtime.procedures import Procedure
from qlang.support.errors import QlangError
from qlang.syntax import nodes
from qlang.syntax.rewrite import all_nodes
from qlang.terms import arithmetic
from qlang.terms.arithmetic import nonscalar
from qlang.terms.arithmetic.classification import field_of
from qlang.terms.binders import free_names
from qlang.terms.containers import RTable, Table
from qlang.terms.monomials import factors_of, is_scalar
from qlang.terms.values import (
    COMPLEX,
    HELD_POWER,
    HELD_PRODUCT,
    LITERALS,
    NUMBERS,
    PENDING,
    QUATERNION,
    RATIONALS,
    REAL,
    Function,
    Indexed,
    LocalName,
    Ordered,
    PolynomialSum,
    Power,
    Product,
    Sum,
    Symbol,
    Term,
    Value,
    has_j_or_k,
    is_call,
    is_held,
    visible_field_of,
)

if TYPE_CHECKING:
    from qlang.runtime.session import Session

# The commands that make a quaternion or a Matrix from arguments that are neither.
_CONSTRUCTORS = frozenset(
    {"Quaternion", "Matrix", "Vector", "<,>", "<|>", "IdentityMatrix", "DiagonalMatrix", "RandomMatrix", "parse"}
)
_EXPANDED = frozenset({Sum, Product, Power, Ordered})


def multiply(session: Session, a: Value, b: Value) -> Value:
    """a*b as the program wrote it."""
    if a.__class__ in NUMBERS or b.__class__ in NUMBERS or not (_may_change(session, a) or _may_change(session, b)):
        return arithmetic.multiply(a, b)
    return multiply_all(session, (a, b))


def multiply_all(session: Session, factors: Sequence[Value], quoted: bool = False) -> Value:
    """The product in this order. Factors that are real, and will stay so, stand outside a held product.

    Factors are `quoted` if no evaluation of them has been tried yet.
    """
    for factor in factors:
        if factor.__class__ not in NUMBERS and _may_change(session, factor):
            break
    else:
        return arithmetic.multiply_all(factors)
    changing = [_may_change(session, f) or (session.has_units and _holds_procedure(f)) for f in factors]
    if sum(c or field_of(f) > REAL for c, f in zip(changing, factors, strict=True)) < 2:
        return arithmetic.multiply_all(factors)
    later = [_Outlook(session, quoted).of(f) if c else REAL for c, f in zip(changing, factors, strict=True)]
    fields = [max(field, _field_now(factor)) for field, factor in zip(later, factors, strict=True)]
    ordered = [factor for field, factor in zip(fields, factors, strict=True) if field]
    if max(fields) < QUATERNION or not any(later) or len(ordered) < 2:
        return arithmetic.multiply_all(factors)
    if not quoted and len(_nonreal_kernels(session, tuple(ordered), quoted)) < 2:
        return arithmetic.multiply_all(factors)
    spliced = [part for f in ordered for part in (f.arguments if _is_held_product(f) else (f,))]
    real = [factor for field, factor in zip(fields, factors, strict=True) if not field]
    return arithmetic.multiply_all([*real, Function(HELD_PRODUCT, tuple(spliced), pending=True)])


def power(session: Session, base: Value, exponent: Value, quoted: bool = False) -> Value:
    """base^exponent as the program wrote it. A power of a sum is held where multiplying it out would need its order."""
    if base.__class__ in _EXPANDED and type(exponent) in RATIONALS:
        if _may_change(session, base) and exponent not in (0, 1):
            later = _Outlook(session, quoted).of(base)
            is_ordered = later == QUATERNION or (later and has_j_or_k(base))
            if is_ordered and len(_nonreal_kernels(session, base, quoted)) > 1:
                return Function(HELD_POWER, (base, exponent), pending=True)
    return arithmetic.power(base, exponent)


def dot(session: Session, a: Value, b: Value) -> Value:
    """a . b as the program wrote it. Beside a unit it is the product."""
    is_product = is_scalar(a) and is_scalar(b) and not is_call(a, ".") and not is_call(b, ".")
    return multiply(session, a, b) if is_product and visible_field_of((a, b)) else nonscalar.dot(a, b)


def may_become_quaternion(session: Session, value: Value) -> bool:
    """Whether a name or call in the value, which looks real, stands for a quaternion."""
    return _may_change(session, value) and _Outlook(session, quoted=False).of(value) == QUATERNION


def _nonreal_kernels(session: Session, value: Value, quoted: bool) -> set[Value]:
    """What the value is a rational function of, apart from what stays real. With only one, everything commutes."""
    if isinstance(value, tuple | Sum):
        parts = value if isinstance(value, tuple) else value.terms
        return set().union(*[_nonreal_kernels(session, part, quoted) for part in parts])
    if isinstance(value, Product | Power) and value not in (factors := factors_of(value)):
        roots = {Power(base, n) for base, n in factors.items() if type(n) is not int}
        whole = tuple(base for base, n in factors.items() if type(n) is int)
        return _nonreal_kernels(session, whole, quoted) | {r for r in roots if _field_now(r) or _may_change(session, r)}
    return {value} if _field_now(value) or _Outlook(session, quoted).of(value) else set()


def _is_held_product(value: Value) -> bool:
    return type(value) is Function and value.head is HELD_PRODUCT


def _field_now(value: Value) -> int:
    return QUATERNION if isinstance(value, RTable) else field_of(value)


def _may_change(session: Session, value: Value) -> bool:
    """Whether it is a procedure, or holds a pending call or a name that has a value."""
    if isinstance(value, Term):
        if value.stops_evaluation:
            return isinstance(value, Applicable)
        variables = session.globals
        if type(value) is Indexed and type(table := variables.get(value.base)) is Table and table.indexing is None:
            if LITERALS.issuperset(map(type, value.indices)):
                return value.indices in table.entries
        for name in value.names:
            if name in variables or name is PENDING or (type(name) is LocalName and name.frame[name.slot] is not None):
                return True
    return False


def _holds_procedure(value: Value) -> bool:
    """Whether it is a sum, product or power with a procedure in it that has no name."""
    if isinstance(value, Sum | Product | Power) and type(value) is not PolynomialSum:
        return any(map(_holds_procedure, value.children()))
    return isinstance(value, Applicable)


class _Outlook:
    """The largest field that evaluation may bring into a term. A Matrix counts as a quaternion.

    A call that is not quoted has been tried, and was left as it is. It counts as a scalar, whatever Matrices it uses.
    """

    def __init__(self, session: Session, quoted: bool) -> None:
        self.session = session
        self._quoted = quoted
        self._counts_matrices = True
        self._seen: set[int] = set()

    def of(self, value: Value) -> int:
        if not _may_change(self.session, value) and not _holds_procedure(value):
            return REAL
        if isinstance(value, Symbol | Applicable):
            return self._of_value(self.session.lookup(value) if isinstance(value, Symbol) else value)
        if type(value) is Indexed:
            return self._of_entry(value)
        if type(value) is Function:
            if value.name in _CONSTRUCTORS or is_held(value):
                return QUATERNION
            before, self._counts_matrices = self._counts_matrices, self._quoted
            # A call of real values, such as sqrt(-1), need not be real.
            largest = max(COMPLEX, self.of(value.head), self._largest(value.arguments))
            self._counts_matrices = before
            return largest
        has_root = isinstance(value, Product | Power) and any(type(n) is not int for n in factors_of(value).values())
        is_power = type(value) is Power and type(value.exponent) is not int
        return max(COMPLEX if has_root or is_power else REAL, *map(self.of, value.children()))

    def _largest(self, values: Iterable[Value]) -> int:
        largest = REAL
        for value in values:
            if (largest := max(largest, self._of_value(value))) == QUATERNION:
                break
        return largest

    def _of_value(self, value: Value) -> int:
        if not isinstance(value, Term | tuple) or id(value) in self._seen or isinstance(value, Table):
            return REAL
        self._seen.add(id(value))
        if isinstance(value, tuple):
            return self._largest(value)
        if isinstance(value, RTable) and not self._counts_matrices:
            return self._largest(value.data)
        if isinstance(value, Procedure):
            return self._of_procedure(value)
        if isinstance(value, Module):
            return self._largest(value.members.values()) if self.session.has_units else REAL
        if isinstance(value, Applicable):
            # A function that unapply made has a body.
            return max(COMPLEX, self._of_value(getattr(value, "body", None)))
        return max(_field_now(value), self.of(value))

    def _of_entry(self, entry: Indexed) -> int:
        container = self.session.resolve(entry.base)
        if not free_names(entry.indices):
            with suppress(QlangError):
                return self._of_value(application.entry(self.session, container, entry.indices))
        return self._of_contents(container)

    def _of_contents(self, value: Value) -> int:
        if isinstance(value, Table | RTable):
            return self._largest(value.entries.values() if isinstance(value, Table) else value.data)
        return self._of_value(value)

    def _of_procedure(self, procedure: Procedure) -> int:
        """By what its body mentions. A Maple program, which has no units, is spared the search."""
        if not self.session.has_units:
            return COMPLEX
        largest = COMPLEX
        for node in all_nodes(procedure.template.definition):
            name = getattr(node, "name", None)
            makes_matrix = isinstance(node, nodes.Angle) or name in _CONSTRUCTORS
            if isinstance(node, nodes.UnitLiteral) or name == "Quaternion" or (makes_matrix and self._counts_matrices):
                return QUATERNION
            binding = procedure.template.layout.free_names.get(node)
            meaning = node.value if isinstance(node, nodes.Embedded) else binding and procedure.meaning(binding)
            meaning = self.session.resolve(meaning) if isinstance(meaning, Symbol) else meaning
            if field_of(meaning):
                # Even a complex coefficient does not commute with a quaternion argument.
                return QUATERNION
            inner = self._of_contents(meaning) if isinstance(meaning, Table) else self._of_value(meaning)
            largest = max(largest, inner)
        return largest
