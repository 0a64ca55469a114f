"""The counting functions of combinat."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate

from flint import fmpq, fmpq_poly, fmpz

from qlang.builtins.integers.arguments import are_integers, require_nonnegative, waiting_call
from qlang.runtime.registry import builtin
from qlang.runtime.signatures import Natural, Scalar
from qlang.support.errors import QlangError
from qlang.support.limits import check_size
from qlang.symbolic.functions.factorials import check_factorial_size, polynomial_at
from qlang.symbolic.integers.arrangements import integer_binomial, integer_factorial
from qlang.terms import arithmetic
from qlang.terms.nonalgebraic import Collection
from qlang.terms.values import Value, inert


@builtin(
    "combinat:-fibonacci(n, x)",
    {"combinat:-fibonacci(10), combinat:-fibonacci(4, x)": "55, x^3 + 2*x"},
    quaternions="computes",
)
def fibonacci(n: Scalar, x: Scalar | None = None) -> Value:
    """The n-th Fibonacci number, or the Fibonacci polynomial at x."""
    if not are_integers(n):
        return waiting_call("combinat", "fibonacci", n, *([] if x is None else [x]))
    sign, n = -1 if n < 0 and n % 2 == 0 else 1, abs(n)
    if x is None:
        check_size("bits in a number", n * 7 // 10)
        return sign * int(fmpz.fib_ui(n))
    check_size("bits in a polynomial", n * n)
    return polynomial_at(sign * fmpq_poly([(n - d) % 2 and integer_binomial((n + d - 1) // 2, d) for d in range(n)]), x)


@builtin("combinat:-bell(n)", {"combinat:-bell(5)": "52"})
def bell(n: Scalar) -> Value:
    """The number of partitions of a set of n members."""
    if not are_integers(n):
        return waiting_call("combinat", "bell", n)
    require_nonnegative(n)
    check_factorial_size(n)
    return int(fmpz.bell_number(n))


def _stirling(kind: int, n: Value, m: Value) -> Value:
    if not are_integers(n, m):
        return inert(f"Stirling{kind}", n, m)
    require_nonnegative(min(n, m))
    if m >= n or m == 0 or (kind, m) == (2, 1):
        return int(m == n or 0 < m < n)
    check_factorial_size(n)
    return int((fmpz.stirling_s1 if kind == 1 else fmpz.stirling_s2)(n, m))


@builtin("Stirling1(n, m)", {"Stirling1(5, 2)": "-50"}, also="combinat:-stirling1 stirling1")
def stirling_first(n: Scalar, m: Scalar) -> Value:
    """The coefficient of x^m in x*(x - 1)*...*(x - n + 1)."""
    return _stirling(1, n, m)


@builtin("Stirling2(n, m)", {"Stirling2(5, 2)": "15"}, also="combinat:-stirling2 stirling2")
def stirling_second(n: Scalar, m: Scalar) -> Value:
    """The number of partitions of a set of n members into m parts."""
    return _stirling(2, n, m)


@builtin("combinat:-eulerian1(n, m)", {"combinat:-eulerian1(4, 1)": "11"})
def eulerian(n: Scalar, m: Scalar) -> Value:
    """The number of permutations of n items with m ascents."""
    if not are_integers(n, m):
        return waiting_call("combinat", "eulerian1", n, m)
    require_nonnegative(n)
    check_factorial_size(n)
    return 0 if m > n else sum((-1) ** s * math.comb(n + 1, s) * (m + 1 - s) ** n for s in range(m + 1))


@builtin("combinat:-eulerian2(n, m)", {"seq(combinat:-eulerian2(4, m), m = 0 .. 4)": "1, 22, 58, 24, 0"})
def second_order_eulerian(n: Scalar, m: Scalar) -> Value:
    """The number of Stirling permutations of 1, 1, ..., n, n with m ascents."""
    if not are_integers(n, m):
        return waiting_call("combinat", "eulerian2", n, m)
    require_nonnegative(n)
    check_factorial_size(2 * n)
    if m > n:
        return 0
    return (
        sum(
            (-1) ** (m - s) * math.comb(2 * n + 1, m - s) * int(fmpz.stirling_s2(n + s + 1, s + 1))
            for s in range(m + 1)
        )
        if n
        else int(m == 0)
    )


@builtin("combinat:-multinomial(n, a, b, ...)", {"combinat:-multinomial(8, 2, 3, 3)": "560"})
def multinomial(n: Scalar, *parts: Scalar) -> Value:
    """n!/(a!*b!*...), where a + b + ... = n."""
    if not are_integers(n, *parts):
        return waiting_call("combinat", "multinomial", n, *parts)
    require_nonnegative(min(parts, default=0))
    if sum(parts) != n:
        raise QlangError("the parts must add up to %1", n)
    return arithmetic.multiply_all(list(map(integer_binomial, accumulate(parts), parts)))


@builtin("combinat:-numbpart(n, m)", {"combinat:-numbpart(100), combinat:-numbpart(5, 2)": "190569292, 3"})
def partition_count(n: Scalar, m: Natural | None = None) -> Value:
    """The number of partitions of n, with no part above m."""
    if not are_integers(n):
        return waiting_call("combinat", "numbpart", n, *([] if m is None else [m]))
    if n < 0:
        return 0
    if m is None or m >= n:
        check_size("digits", math.isqrt(n))
        return int(fmpz(n).partitions_p())
    check_size("entries", n)
    ways = [1] + [0] * n
    for part in range(1, m + 1):
        for total in range(part, n + 1):
            ways[total] += ways[total - part]
    return ways[n]


@builtin("combinat:-numbcomp(n, m)", {"combinat:-numbcomp(5, 2)": "4"})
def composition_count(n: Natural, m: Natural) -> int:
    """The number of ways to write n as an ordered sum of m positive integers."""
    return integer_binomial(n - 1, m - 1) if n and m else int(n == m)


def _product(polynomials: Iterable[fmpq_poly]) -> fmpq_poly:
    return math.prod(polynomials, start=fmpq_poly([1]))


@builtin(
    "combinat:-numbcomb(items, m)",
    {"combinat:-numbcomb(5, 2), combinat:-numbcomb([a, a, b])": "10, 6"},
    quaternions="carries",
)
def combination_count(items: Natural | Collection, m: Natural | None = None) -> int:
    """The number of combinations that `choose` lists."""
    if isinstance(items, int):
        return int(arithmetic.power(2, items)) if m is None else integer_binomial(items, m)
    counts = Counter(items.items).values()
    if m is None:
        return math.prod(count + 1 for count in counts)
    return 0 if m > len(items.items) else int(_product(fmpq_poly([1] * (count + 1)) for count in counts)[m].p)


@builtin(
    "combinat:-numbperm(items, m)",
    {"combinat:-numbperm(5, 2), combinat:-numbperm([a, a, b])": "20, 3"},
    quaternions="carries",
)
def permutation_count(items: Natural | Collection, m: Natural | None = None) -> int:
    """The number of permutations that `permute` lists."""
    size = items if isinstance(items, int) else len(items.items)
    if (m := size if m is None else m) > size:
        return 0
    if isinstance(items, int):
        return integer_factorial(m) * integer_binomial(size, m)
    series = (fmpq_poly([fmpq(1, math.factorial(n)) for n in range(c + 1)]) for c in Counter(items.items).values())
    return int((_product(series)[m] * integer_factorial(m)).p)
