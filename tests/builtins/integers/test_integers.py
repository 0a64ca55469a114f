"""Integer and combinatorial commands against their definitions, by brute force."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from qlang.builtins.integers import arrangements, counting, divisors, residues
from qlang.symbolic.integers.arrangements import integer_binomial
from qlang.symbolic.integers.digits import digits_of, from_digits
from qlang.symbolic.integers.division import extended_gcd
from qlang.symbolic.integers.primes import Sieve, is_prime
from qlang.symbolic.integers.residues import modular_logarithm, modular_roots, totient_of
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.nonalgebraic import List
from qlang.terms.values import FAIL, items_of, symbol
from tests.harness import interpreter, refusal, shown


@pytest.fixture(scope="module")
def value():
    return interpreter(quaternions=False).evaluate


def rows(listing):
    return [row.items for row in listing.items]


def test_division_truncates_and_bezout_holds(value):
    for m, n in itertools.product((-12, -7, 0, 7, 12, 3**3000), (-4, 5, 2**4100 + 1, -(2**4001))):
        quotient, remainder = value(f"iquo({m}, {n}), irem({m}, {n})")
        assert quotient == math.trunc(Fraction(m, n)) and quotient * n + remainder == m
        g, s, t = extended_gcd(m, n)
        assert g == math.gcd(m, n) == s * m + t * n


def test_roundings_of_fractions_and_of_surds(value):
    for p in range(-9, 10):
        x = Fraction(p, 4)
        nearest = math.trunc(x + Fraction(1 if p > 0 else -1, 2))
        expected = (math.floor(x), math.ceil(x), math.trunc(x), nearest)
        assert value(f"(floor, ceil, trunc, round)({p}/4)") == expected
        assert value(f"(floor, ceil, trunc, round)((sqrt(2) + 1)*(sqrt(2) - 1)*({p})/4)") == expected
    assert value("floor(10^300*sqrt(7))") == math.isqrt(7 * 10**600)
    assert value("floor(sqrt(10^200 + 1) - 10^100), ceil(sqrt(10^200 + 1) - 10^100)") == (0, 1)
    assert value("floor(1 - Pi^(-2000)), ceil(1 + Pi^(-2000)), ceil(Pi^(-2000))") == (0, 2, 1)


def test_integer_logarithms_at_the_powers(value):
    for base, exponent in itertools.product((2, 3, 10), (1, 5, 49, 300)):
        power = base**exponent
        found = value(f"op(map(ilog[{base}], [{power} - 1, {power}, 1/{power}, 1/({power} + 1)]))")
        assert found == (exponent - 1, exponent, -exponent, -exponent - 1)


def test_pascals_rule_holds_except_at_the_origin():
    for n, r in itertools.product(range(-8, 9), repeat=2):
        if n or r:
            assert integer_binomial(n, r) == integer_binomial(n - 1, r - 1) + integer_binomial(n - 1, r)


def test_the_sieve_agrees_with_the_primality_test():
    primes = [n for n in range(20000) if is_prime(n)]
    assert [Sieve().nth(n) for n in range(1, len(primes), 37)] == primes[:-1:37]
    sieve = Sieve()
    assert [sieve.count(p) for p in primes] == list(range(1, len(primes) + 1))


@pytest.mark.parametrize("n", [*range(1, 34), 48, 49, 72, 81])
def test_residues_by_trial(n):
    for a in range(n):
        powers = [pow(a, y, n) for y in range(n + 1)]
        for x in range(n):
            assert modular_logarithm(x, a, n) == (powers.index(x) if x in powers else None)
        for r in (2, 3, 6):
            assert modular_roots({r: 1, 0: -a}, n) == [y for y in range(n) if pow(y, r, n) == a]
        assert residues.order(a, n) == (powers.index(1 % n, 1) if math.gcd(a, n) == 1 else FAIL)
    assert divisors.divisors_of(n) == [d for d in range(1, n + 1) if n % d == 0]
    assert list(divisors.totient_preimages(n).items) == [m for m in range(1, 400) if totient_of(m) == n]
    assert rows(divisors.two_squares(n)) == [(a, b) for a in range(n) for b in range(a, n + 1) if a * a + b * b == n]


def test_linear_solutions_are_all_the_solutions(value):
    draw = random.Random(1)
    x, y, z = unknowns = [symbol(name) for name in "xyz"]
    for _ in range(40):
        m = draw.choice((4, 5, 6))
        system = [[draw.randint(1, 9) for _ in range(4)] for _ in range(draw.randint(1, 3))]
        text = ", ".join(f"{a}*x + {b}*y - {c}*z = {d}" for a, b, c, d in system)
        found = set()
        for solution in items_of(value(f"msolve({{{text}}}, {m})")):
            sides = {equation.left: equation.right for equation in solution.items}
            for point in itertools.product(range(m), repeat=3):
                at = {symbol(f"_Z{n + 1}"): t for n, t in enumerate(point)}
                found.add(tuple(substitute(sides[name], at) % m for name in unknowns))
        cube = itertools.product(range(m), repeat=3)
        assert found == {p for p in cube if all((a * p[0] + b * p[1] - c * p[2] - d) % m == 0 for a, b, c, d in system)}
        for solution in items_of(value(f"isolve({{{text}}})")):
            assert all(
                equation.left == equation.right for equation in value(f"subs(isolve({{{text}}}), {{{text}}})").items
            )
            assert [equation.left for equation in solution.items] == [x, y, z]


def test_lists_of_arrangements_match_their_counts():
    draw = random.Random(2)
    for _ in range(40):
        pool = sorted(draw.choices(range(4), k=draw.randint(0, 6)))
        for m in range(len(pool) + 2):
            chosen, arranged = arrangements.choose(List(pool), m), arrangements.permute(List(pool), m)
            assert rows(chosen) == sorted(set(itertools.combinations(pool, m)))
            assert rows(arranged) == sorted(set(itertools.permutations(pool, m)))
            assert len(chosen.items) == counting.combination_count(List(pool), m)
            assert len(arranged.items) == counting.permutation_count(List(pool), m)
    for n, m in itertools.product(range(9), repeat=2):
        found = rows(arrangements.partition(n, m))
        assert len(set(found)) == len(found) == counting.partition_count(n, m)
        assert all(sum(parts) == n and max(parts, default=0) <= m for parts in found)


def test_permutations_step_and_rank_in_order():
    listing = [FAIL, *arrangements.permute(4).items, FAIL]
    for rank in range(1, 25):
        assert arrangements.next_permutation(listing[rank]) == listing[rank + 1]
        assert arrangements.previous_permutation(listing[rank]) == listing[rank - 1]
        assert arrangements.permutation_rank(listing[rank]) == rank
        assert arrangements.ranked_permutation(4, rank) == listing[rank]


def test_digits_of_long_numbers():
    for n, base in itertools.product((10**900, 7**2000 + 1, 2**5000 - 1), (2, 10, 1000)):
        digits = digits_of(n, base)
        assert digits[-1] and from_digits(digits, base) == n


def test_a_priority_queue_sorts(value):
    keys = random.Random(3).choices(range(30), k=60)
    code = f"priqueue:-initialize(pq): for n in {keys} do priqueue:-insert([n], pq) end do: n := 'n':"
    assert list(value(code + "seq(priqueue:-extract(pq)[1], n = 1 .. 60)")) == sorted(keys, reverse=True)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("seq(rand(), n = 1 .. 4)", "395718860534, 193139816415, 22424170465, 800187484459"),
        ("r := rand(1 .. 6): seq(r(), n = 1 .. 10)", "5, 2, 5, 6, 2, 3, 4, 4, 6, 5"),
        ("ifactor(-360/7)", "-(2)^3*(3)^2*(5)/(7)"),
        ("floor(2.7 + 3.5*I), floor(x + 2), round(sqrt(2) + Pi*I)", "3 + 3*I, floor(x) + 2, 1 + 3*I"),
        ("binomial(n, n), binomial(n, 2), binomial(2.5, 2), binomial(4., 2)", "1, binomial(n, 2), 1.875000000, 6."),
        ("eval(numtheory:-phi(n) + combinat:-fibonacci(n) + irem(n, 4), n = 10)", "61"),
        ('convert(1990, roman), convert("MCMXC", arabic)', '"MCMXC", 1990'),
        ('convert(-50, binary), convert(255, hex), convert("ff", decimal, hex)', "-110010, FF, 255"),
        ("convert(17, base, 3), convert([2, 2, 1], base, 3, 10)", "[2, 2, 1], [7, 1]"),
        ("convert(evalf(Pi), confrac), convert(-7/3, confrac)", "[3, 7, 15, 1, 293], [-3, 1, 2]"),
        ("numtheory:-cfrac((1 - sqrt(5))/2, periodic, quotients)", "[[-1, 2], [1]]"),
        ("convert(x^2*y, multiset)", "[[x, 2], [y, 1]]"),
        ("binomial(2, 1/2), binomial(0, 3/2), binomial(1/2, 3/2)", "16/(3*Pi), -2/(3*Pi), 0"),
        ("Statistics:-Mean([a, b])", "a/2 + b/2"),
        ("msolve(2^n = 3, 19)", "{n = 18*_Z1 + 13}"),
        ("[isolve(2*x + 4*y = 1)], [msolve(x^2 + y^2 = 3, 4)]", "[], []"),
        ("combinat:-powerset([a, a, b])", "[[], [a], [b], [a, b], [a, a], [a, a, b]]"),
        ("s := MutableSet(2): evalb(2 in s), member(3, s), [seq(x, x in s)]", "true, false, [2]"),
        ("convert(ArrayTools:-Concatenate(2, <1, 2; 3, 4>, <5, 6>), listlist)", "[[1, 2, 5], [3, 4, 6]]"),
        ("A := Matrix(2, 2): ArrayTools:-Copy(<1, 2, 3>, A): convert(A, listlist)", "[[1, 3], [2, 0]]"),
    ],
)
def test_known_values(code, expected):
    assert shown(code, quaternions=False) == expected


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        *[
            (code, "too large")
            for code in (
                "(10^10)!",
                "binomial(10^12, 10^11)",
                "ithprime(10^400)",
                "combinat:-fibonacci(10^12)",
                "combinat:-permute(30)",
                "combinat:-partition(1000)",
                "bernoulli(10^9)",
                "numtheory:-fermat(100)",
            )
        ],
        ("irem(1, 0)", "division by zero"),
        ("igcd(1/2, 3)", "expected an integer"),
        ("floor(j/2)", "j or k part"),
        ("chrem([1, 1], [2, 4])", "relatively prime"),
        ("isolve(x^2 + y^2 = 25)", "not implemented"),
        ("stack:-pop(stack:-new())", "empty stack"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)
