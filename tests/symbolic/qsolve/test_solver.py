"""qsolve against planted solutions, substitution, and Newton's method from many starts."""

import random

import numpy as np
import pytest

from qlang.terms.arithmetic.components import components
from qlang.terms.numbers import to_decimal
from qlang.terms.values import is_call
from tests.harness import interpreter

UNITS = np.eye(4, dtype=int)
NAMES = ("1", "i", "j", "k")


def times(p, q):
    p, q = np.broadcast_arrays(p, q)
    real = p[..., :1] * q[..., :1] - (p[..., 1:] * q[..., 1:]).sum(-1, keepdims=True)
    vector = p[..., :1] * q[..., 1:] + q[..., :1] * p[..., 1:] + np.cross(p[..., 1:], q[..., 1:])
    return np.concatenate([real, vector], -1)


def text(q):
    return "(" + " + ".join(f"({part})*{unit}" for part, unit in zip(q, NAMES, strict=True)) + ")"


def integers(rng, *shape, bound=3):
    return np.array([rng.randint(-bound, bound) for _ in range(np.prod(shape))]).reshape(shape)


def linear_text(matrix, x="x"):
    return " + ".join(f"{text(column)}*Re({x}/{unit})" for column, unit in zip(matrix.T, NAMES, strict=True))


def numbers(value):
    return np.array([float(to_decimal(part)) for part in components(value)])


def distance(point, item):
    if not is_call(item, "Sphere", "Circle"):
        return np.linalg.norm(point - numbers(item))
    offset, radius = point - numbers(item.arguments[0]), numbers(item.arguments[1])[0]
    axes = UNITS[1:] if item.name == "Sphere" else np.array([numbers(u) for u in item.arguments[2].items])
    return np.linalg.norm(offset - offset @ axes.T @ axes) + abs(np.linalg.norm(offset) - radius)


def newton(function, seed):
    points = np.random.default_rng(seed).normal(size=(120, 4)) * np.geomspace(0.5, 30, 120)[:, None]
    for _ in range(70):
        slopes = np.stack([(function(points + 1e-4 * u) - function(points - 1e-4 * u)) / 2e-4 for u in UNITS], -1)
        points = points - (np.linalg.pinv(slopes, 1e-10) @ function(points)[..., None])[..., 0]
    return points[np.linalg.norm(function(points), axis=1) < 1e-11]


def check(expression, function, planted=None):
    """The names of the families, and the number of isolated solutions."""
    qlang = interpreter()
    found = qlang.evaluate(f"assume(x, quaternion): e := {expression}: S := qsolve(e, x): evalf(S, 18)").items
    assert set(qlang.evaluate("map(s -> evala(eval(e, x = s)), Points(S, 3))").items) <= {0}
    families = [item.name for item in found if is_call(item, "Sphere", "Circle")]
    points = [numbers(point) for point in qlang.evaluate("evalf(Points(S, 9), 18)").items]
    assert len({tuple(point.round(8)) for point in points}) == len(found) + 8 * len(families)
    assert all(np.linalg.norm(function(point)) < 1e-8 for point in points)
    if planted is not None:
        assert min(distance(planted, item) for item in found) < 1e-12
    searched = newton(function, 0)
    assert len(searched) or not found
    assert all(min(distance(point, item) for item in found) < 1e-3 for point in searched)
    return families, len(found) - len(families)


def check_quadratic(matrix, constant, planted=None, scale="1", factor=1):
    """With x = scale*y the equation has radicals, and the same kinds of solutions."""
    return check(
        f"x^2 + {scale}*({linear_text(matrix)}) + {scale}^2*{text(constant)}",
        lambda x: times(x, x) + factor * x @ matrix.T + factor**2 * constant,
        None if planted is None else factor * planted,
    )


@pytest.mark.parametrize("seed", range(8))
def test_a_planted_solution_of_a_two_sided_quadratic(seed):
    rng = random.Random(seed)
    a, b, c, d, q = integers(rng, 5, 4)
    left, right = integers(rng, 2, 4) + 4 * UNITS[2]

    def function(x):
        return times(times(left, times(x, x)), right) + times(times(a, x), b) + times(times(c, x), d)

    expression = f"{text(left)}*x^2*{text(right)} + {text(a)}*x*{text(b)} + {text(c)}*x*{text(d)} - {text(function(q))}"
    check(expression, lambda x: function(x) - function(q), q)


@pytest.mark.parametrize("scale, factor", [("1", 1), ("sqrt(2)", 2**0.5)])
@pytest.mark.parametrize("rank, families", [(0, ["Sphere"]), (1, ["Circle"]), (2, [])])
@pytest.mark.parametrize("seed", range(2))
def test_a_solution_planted_in_the_singular_case(seed, rank, families, scale, factor):
    rng = random.Random(f"{seed} {rank}")
    matrix, q = integers(rng, 4, 4), integers(rng, 4)
    matrix[1:, 1:] = integers(rng, 3, rank).astype(int) @ integers(rng, rank, 3).astype(int) - 2 * q[0] * UNITS[1:, 1:]
    assert check_quadratic(matrix, -times(q, q) - matrix @ q, q, scale, factor)[0] == families


@pytest.mark.parametrize(
    "block, real, count", [([[0, 0, 2], [1, 0, 0], [0, 1, 0]], 0, 3), ([[0, 0, 1], [1, 0, 3], [0, 1, 0]], 2, 6)]
)
def test_singular_solutions_with_a_real_part_of_degree_three(block, real, count):
    matrix = np.zeros((4, 4), dtype=int)
    matrix[1:, 1:] = block
    assert check_quadratic(matrix, real * UNITS[0]) == ([], count)


@pytest.mark.parametrize("seed", range(12))
def test_sparse_quadratics_which_are_often_degenerate(seed):
    rng = random.Random(seed)
    matrix = integers(rng, 4, 4, bound=2) * (integers(rng, 4, 4, bound=1) == 0)
    check_quadratic(matrix, integers(rng, 4, bound=2) * (integers(rng, 4, bound=1) == 0))


def test_a_quadratic_with_a_radical_that_no_scaling_removes():
    i, j = UNITS[1:3]
    check("x^2 + sqrt(2)*i*x*j + 1 + k", lambda x: times(x, x) + 2**0.5 * times(times(i, x), j) + [1, 0, 0, 1])


@pytest.mark.parametrize("on_left", [True, False])
@pytest.mark.parametrize("degree", [2, 3, 4])
def test_one_sided_equations(degree, on_left):
    q, *coefficients = integers(random.Random(degree), degree + 1, 4, bound=2)

    def function(x):
        total, power = 0, UNITS[0]
        for c in coefficients:
            power = times(power, x)
            total = total + (times(c, power) if on_left else times(power, c))
        return total

    terms = [f"{text(c)}*x^{n}" if on_left else f"x^{n}*{text(c)}" for n, c in enumerate(coefficients, 1)]
    assert check(f"{' + '.join(terms)} - {text(function(q))}", lambda x: function(x) - function(q), q) == ([], degree)


@pytest.mark.parametrize("rank", range(1, 9))
def test_a_linear_system_has_a_parameter_for_each_dimension_of_its_kernel(rank):
    rng = random.Random(rank)
    matrix, planted = integers(rng, 8, rank) @ integers(rng, rank, 8), integers(rng, 8)
    equations = ", ".join(
        f"{linear_text(rows[:, :4])} + {linear_text(rows[:, 4:], 'y')} = {text(rows @ planted)}"
        for rows in (matrix[:4], matrix[4:])
    )
    qlang = interpreter()
    qlang.evaluate(f"assume(x, quaternion, y, quaternion): e := [{equations}]: S := qsolve(e, [x, y]):")
    assert qlang.evaluate("nops(S), nops(indets(map(rhs, S[1]), name) minus {J, K})") == (
        1,
        8 - np.linalg.matrix_rank(matrix),
    )
    assert qlang.evaluate("op(map(z -> expand(lhs(z) - rhs(z)), eval(e, S[1])))") == (0, 0)
    assert qlang.evaluate("nops({op(Points(S, 3))})") == (1 if rank == 8 else 3)
