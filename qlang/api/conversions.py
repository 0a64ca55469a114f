"""To and from SymPy and NumPy, which are imported on first use."""

from __future__ import annotations

from decimal import localcontext
from typing import TYPE_CHECKING, Any

from qlang.api.engine import Error, command, computed, shared_interpreter
from qlang.api.values import Matrix, Quaternion, Scalar, from_term, to_term
from qlang.terms import containers
from qlang.terms.arithmetic import components
from qlang.terms.numbers import float_context
from qlang.terms.numeric import floats
from qlang.terms.values import BASIS, Value

if TYPE_CHECKING:
    import numpy
    from numpy.typing import ArrayLike, NDArray


_DOUBLE_DIGITS = 17


def to_sympy(value: Matrix | Scalar) -> Any:
    """A `sympy.Quaternion` for what has a j or k part, else a plain expression, or a `sympy.Matrix` of these.

    In a Matrix with a j or k part every entry is a `sympy.Quaternion`, because SymPy's `I` commutes with them.
    """
    from qlang.symbolic.sympy.exchange import to_sympy_object

    term, session = to_term(value), shared_interpreter().session
    return computed(lambda: to_sympy_object(session, term, lambda name: str(from_term(name))))


def from_sympy(expression: Any) -> Any:
    """A SymPy expression, Quaternion or Matrix. Its symbols become names, which must commute."""
    from qlang.symbolic.sympy.exchange import from_sympy_object, is_sympy_object

    if not is_sympy_object(expression):
        raise TypeError(f"expected a SymPy object, not {type(expression).__name__}")
    if not all(name.is_commutative for name in expression.free_symbols):
        raise Error("a SymPy symbol that does not commute cannot be converted")
    return computed(lambda: from_term(from_sympy_object(shared_interpreter().session, expression)))


def to_numpy(value: Matrix | Quaternion) -> NDArray[numpy.float64]:
    """The components of 1, i, j and k along a last axis: the shape is (4,) or (rows, columns, 4)."""
    import numpy

    term = to_term(value)
    entries = term.data if isinstance(term, containers.Matrix) else [term]
    if not all(map(floats.is_constant, entries)):
        raise Error("only constants can be converted to NumPy")
    rounded = [command("evalf", entry, _DOUBLE_DIGITS) for entry in entries]
    with localcontext(float_context(_DOUBLE_DIGITS)):
        parts = [[float(from_term(part)) for part in components.components(entry)] for entry in rounded]
    return numpy.array(parts, dtype=float).reshape(*(term.sizes if isinstance(term, containers.Matrix) else ()), 4)


def from_numpy(array: ArrayLike) -> Matrix | Quaternion:
    """The shapes of `to_numpy`, or a real or complex (rows, columns). Integers stay exact."""
    import numpy

    data = numpy.asarray(array)
    has_components = data.ndim in (1, 3) and data.shape[-1] == len(BASIS)
    if data.dtype.kind not in ("iuf" if has_components else "iufc") or not (has_components or data.ndim == 2):
        raise Error(f"an array of shape {data.shape} and type {data.dtype} is no quaternion or Matrix")

    def entry(item: Any) -> Value:
        parts = item if has_components else [item.real, item.imag, 0, 0]
        return components.quaternion([to_term(part) if part or n == 0 else 0 for n, part in enumerate(parts)])

    with localcontext(float_context(_DOUBLE_DIGITS)):
        if data.ndim == 1:
            return Quaternion._of(entry(data.tolist()))
        return Matrix._of(containers.Matrix([[entry(item) for item in row] for row in data.tolist()], data.shape[1]))
