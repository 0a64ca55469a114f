"""Lowering the degrees of vectors of polynomials by combinations of one another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations

from qlang.algebra.multivariate.groebner import Ideal, graded_key, leading_monomial
from qlang.algebra.multivariate.matrices import MultivariateRing, Polynomial

Addition = tuple[int, int, Polynomial]
"""A target, a source, and the multiple of the source that is added to the target."""


_CANDIDATES = 12


def _likely_factors(target: Polynomial, source: Polynomial) -> Iterator[Polynomial]:
    """Factors to try: leading parts of the quotient, and single terms that cancel a high term of the target."""
    term = source.context().term
    if source.total_degree() > target.total_degree() or len(source) > 2 * len(target):
        return
    quotient, head = target // source, source * 0
    for n in range(min(len(quotient), _CANDIDATES)):
        head = head + term(quotient.coefficient(n), quotient.monomial(n))
        yield head
    cancelling = target // term(source.leading_coefficient(), source.monomial(0))
    for n in range(1, min(len(cancelling), _CANDIDATES)):
        yield term(cancelling.coefficient(n), cancelling.monomial(n))


class Vectors:
    """Vectors of polynomials, each held as a linear form in new variables so that FLINT divides them in one call."""

    def __init__(self, ring: MultivariateRing, vectors: Sequence[Sequence[Polynomial]]) -> None:
        self._ring, self._length, count = ring, len(vectors[0]), len(ring.variables)
        wide = MultivariateRing(count + self._length, ring.prime).variables
        variables, self._markers = wide[:count], wide[count:]
        self._forms: list[Polynomial] = [
            sum(entry.compose(*variables) * marker for entry, marker in zip(vector, self._markers, strict=True))
            for vector in vectors
        ]

    def _narrowed(self, p: Polynomial) -> Polynomial:
        return p.compose(*self._ring.variables, *[self._ring.zero] * self._length)

    def degrees(self) -> int:
        """The sum of the vectors' degrees."""
        return sum(int(form.total_degree()) - 1 for form in self._forms if form)

    def _rising(self) -> list[int]:
        nonzero = (n for n, form in enumerate(self._forms) if form)
        return sorted(nonzero, key=lambda n: graded_key(leading_monomial(self._forms[n])))

    def term_reductions(self) -> Iterator[Addition]:
        """Additions that each remove as many terms as one can.

        These tend to undo the operations that made the vectors, whereas plain division fills them with terms.
        """
        forms = self._forms
        while True:
            best: tuple[int, int, int, Polynomial] | None = None
            for source, target in permutations(self._rising(), 2):
                for factor in _likely_factors(forms[target], forms[source]):
                    gain = len(forms[target]) - len(forms[target] - factor * forms[source])
                    if gain > (best[0] if best else 0):
                        best = gain, target, source, factor
            if best is None:
                return
            _, target, source, factor = best
            forms[target] -= factor * forms[source]
            yield target, source, -self._narrowed(factor)

    def divisions(self, fixed: int = 0) -> Iterator[Addition]:
        """Divide the vectors by one another for as long as that changes any. The first `fixed` stay as they are."""
        forms = self._forms
        while True:
            for source, target in permutations(self._rising(), 2):
                if target >= fixed and (quotient := forms[target] // forms[source]):
                    forms[target] -= quotient * forms[source]
                    yield target, source, -self._narrowed(quotient)
                    break
            else:
                return

    def lowering(self, slack: int) -> list[Addition]:
        """Additions that lower one vector modulo the module of all the others; none if there is no such vector.

        A vector that lies in that module becomes a unit vector, if the module has one. The multiples that are
        added exceed the vector's degree by about `slack` at most.
        """
        forms = self._forms
        for target in [n for n, form in enumerate(forms) if not form] + self._rising()[::-1]:
            others = [n for n in range(len(forms)) if n != target]
            degree = int(forms[target].total_degree())
            module = Ideal((forms[n] for n in others), markers=self._length, trial=True, ceiling=max(degree, 1) + slack)
            lower = module.remainder(forms[target])
            if lower and (lower.total_degree() == degree if slack else lower.monomial(0) == forms[target].monomial(0)):
                continue
            lower = lower or next((marker for marker in self._markers if not module.remainder(marker)), lower)
            if lower != forms[target]:
                cofactors = module.divide(lower - forms[target])[0]
                forms[target] = lower
                return [(target, source, self._narrowed(c)) for source, c in zip(others, cofactors, strict=True)]
        return []
