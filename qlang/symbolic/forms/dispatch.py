"""The entries of a Matrix choose its ring."""

from __future__ import annotations

from collections.abc import Iterable

from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import INTEGERS, require_prime
from qlang.runtime.options import choice
from qlang.runtime.session import Session
from qlang.support.errors import QlangError, not_implemented
from qlang.symbolic.forms.generalized import generalized_problem, has_generalized_exponent
from qlang.symbolic.forms.one_variable import polynomial_problem
from qlang.symbolic.forms.problems import EuclideanProblem, Problem, Request
from qlang.symbolic.rings.commutative import require_variable
from qlang.symbolic.rings.polynomial_input import entry_names, require_exact
from qlang.terms.arithmetic import multivariate
from qlang.terms.containers import Matrix
from qlang.terms.ordering import in_set_order
from qlang.terms.values import CONSTANTS, RATIONALS, REAL, Name, PolynomialSum, Power, Value, names_of


def problem_of(
    session: Session, a: Matrix, x: Value = None, over: Value = None, modulus: Value = None, integers: bool = True
) -> Problem:
    """Without `integers`, a Matrix of integers holds constant polynomials."""
    request = request_of(session, a, x, over, modulus)
    if integers and x is None and over is None and modulus is None and all(type(entry) is int for entry in a.data):
        return integer_problem(a)
    if (over is not None and not request.over_quaternions) or has_generalized_exponent(request):
        return generalized_problem(request)
    if len(request.variables) > 1:
        if over is not None:
            raise not_implemented("over = %1 in the several variables %2, with none named,", over, request.variables)
        from qlang.symbolic.forms.several_variables import SeveralVariablesProblem

        return SeveralVariablesProblem(request)
    return polynomial_problem(request)


def integer_problem(a: Matrix) -> EuclideanProblem:
    return EuclideanProblem(RingMatrix(INTEGERS, a.rows, a.column_count), int)


def request_of(session: Session, a: Matrix, x: Value = None, over: Value = None, modulus: Value = None) -> Request:
    forced = over is not None and choice("over", over, ["quaternions", "generalized"]) == "quaternions"
    if x is not None:
        require_variable(x)
    prime = prime_of(modulus)
    # The usual input, polynomials in one name, is read in one pass.
    named = (x,) if x is not None else tuple(_variables(names_of(tuple(a.data))))
    if (request := Request(session, a, named, prime, forced)).polynomials is not None:
        return request
    for position, entry in enumerate(a.data):
        require_exact(entry, entry_names(a)(position))
    variables = tuple(in_set_order(_variables(a.data))) if x is None else (x,)
    return Request(session, a, variables, prime, forced)


def prime_of(modulus: Value) -> int | None:
    if modulus is None:
        return None
    if type(modulus) is not int:
        raise QlangError("the modulus must be a prime, but received %1", modulus)
    require_prime(abs(modulus))
    return abs(modulus)


def _variables(values: Iterable[Value]) -> set[Value]:
    """The names, those under radicals too. The insides of calls are not searched."""
    found: set[Value] = set()
    for value in values:
        if type(value) is PolynomialSum:
            found.add(value.variable)
            continue
        for kernel in multivariate.Kernels([value]).kernels:
            if type(kernel) is Power and type(kernel.exponent) in RATIONALS:
                found |= _variables([kernel.base])
            elif isinstance(kernel, Name) and kernel not in CONSTANTS and kernel.field == REAL:
                found.add(kernel)
    return found


def with_steps(session: Session, problem: Problem, steps: bool) -> Problem:
    if not steps:
        return problem
    from qlang.symbolic.forms.steps import WorkedProblem

    return WorkedProblem(session, problem)
