import random

import pytest
from flint import fmpq_mat

from qlang.algebra.equations.interpolation import InconsistentDataError, Nodes
from qlang.algebra.rings.quaternion import Quaternion
from tests.harness import refusal, shown
from tests.quaternion_values import UNITS, evaluated, small_quaternion, source

METHODS = ["newton", "lagrange"]


def at(polynomial, point):
    return sum((coefficient * point**n for n, coefficient in enumerate(polynomial)), Quaternion())


def crowded_nodes(rng):
    """With real nodes, repeats, conjugates and up to four on a sphere."""
    points = [Quaternion(rng.randint(-1, 1)) for _ in range(rng.randint(0, 3))]
    for _ in range(rng.randint(1, 3)):
        points.append(c := small_quaternion(rng))
        points += [(p := small_quaternion(rng)) * c / p for _ in range(rng.randint(0, 3))]
        points += rng.choice([[], [c], [c.conjugate()]])
    rng.shuffle(points)
    return points


def vandermonde_rank(points):
    rows = [[part for c in points for part in (unit * c**n).parts] for n in range(len(points)) for unit in UNITS]
    return fmpq_mat(rows).rank() // 4


@pytest.mark.parametrize("seed", range(25))
def test_a_planted_polynomial_comes_back(seed):
    rng = random.Random(seed)
    points = crowded_nodes(rng)
    nodes, rank = Nodes(points, UNITS[0]), vandermonde_rank(points)
    vanishing = nodes.vanishing_polynomial
    assert len(vanishing) == rank + 1 and vanishing[-1] == 1 and not any(at(vanishing, c) for c in points)
    planted = [small_quaternion(rng) for _ in range(rank)]
    values = [at(planted, c) for c in points]
    assert nodes.newton(values) == nodes.lagrange(values) == planted
    table = [[at(p, points[n]) for n in nodes.independent] for p in nodes.lagrange_basis]
    assert table == [[int(m == n) for n in range(rank)] for m in range(rank)]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(10))
def test_a_contradiction_is_traced_to_dependent_nodes(seed, method):
    rng = random.Random(seed)
    points = crowded_nodes(rng)
    points.append((p := small_quaternion(rng)) * points[0] / p)
    points.append((p := small_quaternion(rng)) * points[0] / p)
    with pytest.raises(InconsistentDataError) as caught:
        getattr(Nodes(points, UNITS[0]), method)([*points[:-1], points[-1] + 1])
    named = [points[n] for n in caught.value.positions]
    assert vandermonde_rank(named) == len(named) - 1


@pytest.mark.parametrize("seed", range(4))
def test_divided_differences_are_the_coefficients_of_the_basis(seed):
    rng = random.Random(seed)
    data = [[small_quaternion(rng) + 10 * n, small_quaternion(rng)] for n in range(4)]
    values, rest = evaluated(
        f"data := {source(data)}: p, B, d := Interpolate(data, x, output = ['polynomial', 'basis', 'differences']):"
        "[seq(eval(p, x = pair[1]), pair in data)], expand(p - add(d[n]*B[n], n = 1..4))"
    )
    assert values == [d for _, d in data] and rest == 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "data",
    [
        "[[i, 1], [sqrt(2)*j, k], [1 + sqrt(3)*k, sqrt(2)]]",
        "[[i, 1], [t*j, s + k], [2, 0]]",
        "[[sqrt(2)*i, -sqrt(2)*k], [j + k, -1 + i], [i + j, -1 - k]]",
    ],
)
def test_radicals_and_names(data, method):
    code = f"p := Interpolate({data}, x, method = {method}):"
    assert shown(code + f"{{seq(normal(expand(eval(p, x = pair[1]) - pair[2])), pair in {data})}}") == "{0}"


@pytest.mark.parametrize("method", METHODS)
def test_matrix_values(method):
    code = f"A, B := <1, j; k, 0>, <i, 2; 3, k>: P := Interpolate([[i, A], [1 + j, B]], x, method = {method}):"
    assert shown(code + "Equal(eval(P, x = i), A), Equal(eval(P, x = 1 + j), B)") == "true, true"


@pytest.mark.parametrize(
    "code, wanted",
    [
        ("Interpolate([], x), Interpolate([], x, method = lagrange), VanishingPolynomial([], x)", "0, 0, 1"),
        ("VanishingPolynomial([i, (j + k)/sqrt(2), cos(t)*i + sin(t)*j], x)", "x^2 + 1"),
        ("Interpolate([[i, 2], [i, 2], [j, 2], [k, 2], [0, 2]], x, output = ['polynomial', 'nodes'])", "2, [i, j, 0]"),
        ("evalb(Interpolate([[0, 0], [0.5j, k]], x) = 2.0*i*x)", "true"),
        ("assume(q, quaternion): eval(Interpolate([[i, 1], [2j, k]], q), q = 2j)", "k"),
    ],
)
def test_special_data(code, wanted):
    assert shown(code) == wanted


@pytest.mark.parametrize(
    "code, cause",
    [
        ("Interpolate([[i, 0], [2, 5], [j, 0], [k, 1]], x)", "the nodes i, j and k lie on one sphere"),
        ("Interpolate([[i, 0], [j, 0], [j, 1]], x, method = lagrange)", "the node j has the two values 0 and 1"),
        ("Interpolate([[i, <1, 2>], [j, 1]], x)", "one kind and size"),
        ("Interpolate([i, j], x)", "[node, value]"),
        ("Interpolate([[i, x]], x)", "must not depend on the variable"),
        ("Interpolate([[i, 1]], x, method = lagrange, output = 'differences')", "method = newton"),
        ("VanishingPolynomial([infinity], x)", "finite"),
        ("assume(q, quaternion): VanishingPolynomial([q], x)", "components of q"),
    ],
)
def test_refusals(code, cause):
    assert cause in refusal(code)
