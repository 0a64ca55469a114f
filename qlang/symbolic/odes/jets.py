"""Differential equations as algebraic ones, with a name for each derivative."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qlang.runtime.session import Session
from qlang.symbolic.evaluation import evaluate_at
from qlang.symbolic.functions import derivative_forms as forms
from qlang.symbolic.inspection import depends_on
from qlang.symbolic.odes.exponential_polynomials import ExponentialAlgebra, Operator
from qlang.symbolic.simplify.simplification import is_provably_zero
from qlang.terms.arithmetic import add_all, make_product
from qlang.terms.arithmetic.expansion import multiply_out
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.arithmetic.zero_test import is_zero_value
from qlang.terms.monomials import factors_of, terms_of
from qlang.terms.nonalgebraic import List
from qlang.terms.traversal import subterms
from qlang.terms.values import Function, Symbol, Value


class Family(NamedTuple):
    """A formula for each unknown, and the free constants in them."""

    formulas: list[Value]
    constants: list[Value]


class LinearEquation(NamedTuple):
    """The operators, applied to the unknowns and added to the rest, give zero."""

    operators: list[Operator]
    rest: Value


class Jets(NamedTuple):
    """Expressions that must be zero, with a name in place of each unknown function and each of its derivatives."""

    zeros: list[Value]
    # For each unknown, the names of it and of its derivatives up to the highest that occurs.
    names: list[list[Value]]
    x: Value

    def is_one_of_first_order(self) -> bool:
        return list(map(len, self.names)) == [2]

    def linear(self) -> list[LinearEquation] | None:
        places = {name: (n, order) for n, names in enumerate(self.names) for order, name in enumerate(names)}
        equations = []
        for zero in self.zeros:
            groups: dict[Value, list[Value]] = {}
            for monomial, coefficient in terms_of(multiply_out(zero)).items():
                factors = dict(factors_of(monomial))
                name = next((base for base in factors if base in places), None)
                if factors.pop(name, 1) != 1 or any(depends_on(base, *places) for base in factors):
                    return None
                groups.setdefault(name, []).append(make_product(coefficient, factors))
            rest = add_all(groups.pop(None, []))
            operators: list[Operator] = [{} for _ in self.names]
            for name, group in groups.items():
                if not is_zero_value(total := add_all(group)):
                    operators[places[name][0]][places[name][1]] = total
            equations.append(LinearEquation(operators, rest))
        return equations

    def derivatives(self, session: Session, formulas: Sequence[Value]) -> dict[Value, Value]:
        values = {}
        for names, formula in zip(self.names, formulas, strict=True):
            for order, name in enumerate(names):
                values[name] = formula = session.call_named("diff", formula, self.x) if order else formula
        return values

    def hold_for(self, session: Session, formulas: Sequence[Value]) -> bool:
        values = self.derivatives(session, formulas)
        return all(vanishes(session, evaluate_at(session, zero, values), self.x) for zero in self.zeros)


def vanishes(session: Session, residual: Value, x: Value) -> bool:
    """Whether the residual is proved to be 0 for every x."""
    polynomial = ExponentialAlgebra(session, x).read(residual)
    if polynomial is not None and all(map(is_zero_value, polynomial.values())):
        return True
    return is_zero_value(residual) or is_provably_zero(session, residual)


def jets_of(zeros: Sequence[Value], unknowns: Sequence[Function], x: Value) -> Jets | None:
    """None if an unknown also stands at another point, under an integral, or in a derivative by another variable."""
    names: dict[Value, list[Value]] = {unknown: [Symbol("y")] for unknown in unknowns}
    heads = [unknown.head for unknown in unknowns]
    replacements: dict[Value, Value] = {}
    for part in subterms(List(zeros)):
        if type(part) is not Function:
            continue
        call, variables = forms.split_diff(forms.as_diff_form(part))
        if call in names and set(variables) <= {x}:
            names[call] += [Symbol("y") for _ in range(len(variables) + 1 - len(names[call]))]
            replacements[part] = names[call][len(variables)]
        elif forms.split_operator(part.head)[0] in heads or (
            part.name in ("diff", "Diff", "int", "Int") and depends_on(part, *unknowns)
        ):
            return None
    return Jets([substitute(zero, replacements) for zero in zeros], list(names.values()), x)
