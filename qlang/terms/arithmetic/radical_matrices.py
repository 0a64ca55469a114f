"""Products of quaternion matrices with real radicals in them, as sums of products that FLINT can do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from qlang.algebra.rings.quaternion_polynomial import QuaternionPolynomial
from qlang.terms import arithmetic, monomials
from qlang.terms.arithmetic import expansion
from qlang.terms.containers import Matrix
from qlang.terms.convert import univariate
from qlang.terms.monomials import factors_of, is_scalar, terms_of
from qlang.terms.numeric import floats
from qlang.terms.values import Value, has_j_or_k

# The polynomial that each product of radicals is multiplied by.
_Split = dict[Value, QuaternionPolynomial]


def try_product(a: Matrix, b: Matrix) -> Matrix | None:
    """None unless the entries are polynomials in one name, with units and radicals of positive constants."""
    if not has_j_or_k((*a.data, *b.data)):
        return None
    reader = univariate.PolynomialReader(dense_only=True)
    is_positive = cache(lambda base: floats.is_constant(base) and floats.real_sign(base) == 1)
    multiplied = cache(lambda first, second: expansion.multiply_out(arithmetic.multiply(first, second)))

    def split(entry: Value) -> _Split | None:
        if (whole := reader.read(entry)) is not None:
            return {1: whole} if whole else {}
        if not is_scalar(entry) or expansion.has_float_coefficient(entry):
            return None
        parts: _Split = defaultdict(QuaternionPolynomial)
        for monomial, coefficient in terms_of(entry).items():
            factors = factors_of(monomial)
            radicals = {base: n for base, n in factors.items() if type(n) is not int and 0 < n < 1}
            others = [monomials.factor(base, n) for base, n in factors.items() if base not in radicals]
            rest = arithmetic.multiply_all([coefficient, *others])
            if not all(map(is_positive, radicals)) or (polynomial := reader.read(rest)) is None:
                return None
            parts[arithmetic.make_product(1, radicals)] += polynomial
        return parts

    def inner_product(row: Sequence[_Split], column: Sequence[_Split]) -> Value:
        totals: _Split = defaultdict(QuaternionPolynomial)
        for left, right in zip(row, column, strict=True):
            for first, p in left.items():
                for second, q in right.items():
                    totals[multiplied(first, second)] += p * q
        terms = [arithmetic.multiply(radical, reader.write(total)) for radical, total in totals.items() if total]
        return arithmetic.add_all(list(map(expansion.multiply_out, terms)))

    entries = []
    for entry in (*a.data, *b.data):
        if (parts := split(entry)) is None:
            return None
        entries.append(parts)
    if all(parts.keys() <= {1} for parts in entries):
        return None
    inner, width = a.column_count, b.column_count
    rows = [entries[start : start + inner] for start in range(0, len(a.data), inner)]
    columns = [entries[len(a.data) + column :: width] for column in range(width)]
    return Matrix([[inner_product(row, column) for column in columns] for row in rows], width)
