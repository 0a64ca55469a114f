"""Every record of a function is held to what it claims."""

from itertools import product
from typing import get_args

import pytest
import sympy
from flint import acb, arb, ctx

from qlang.runtime.registry import GLOBAL_COMMANDS
from qlang.support.errors import QlangError
from qlang.terms.arithmetic.substitution import substitute
from qlang.terms.numeric import balls
from qlang.terms.numeric.intervals import Interval
from qlang.terms.numeric.math_functions import FUNCTIONS, Trait, form_of
from qlang.terms.traversal import subterms
from qlang.terms.values import INFINITY, UNDEFINED, is_call, names_of, symbol
from tests.harness import interpreter

X = symbol("x")
FORMS = [(name, count) for name, record in FUNCTIONS.items() for count in record.forms]
ENCLOSED = [key for key in FORMS if form_of(*key).enclosure]
# Binary fractions, so that they are the same numbers in FLINT and in SymPy.
REALS = [-2.75, -1.25, -0.375, 0.25, 0.625, 1.5, 3.25]
COMPLEX = [0.75 + 0.5j, -1.25 + 0.25j, -0.5 - 1.5j, 1.75 - 0.75j]
CUTS = [*REALS, 0.5j, -0.5j, 1.75j, -1.75j]


@pytest.fixture(scope="module", autouse=True)
def value():
    with ctx.workprec(300):
        yield interpreter(quaternions=False).evaluate


def having(field):
    return [name for name, record in FUNCTIONS.items() if getattr(record, field)]


def claiming(*traits):
    return [name for name, record in FUNCTIONS.items() if set(traits) & set(record.traits)]


def at(name, *arguments):
    """None where the function has no value, or the ball does not settle."""
    try:
        ball = form_of(name, len(arguments)).enclosure(*map(acb, arguments))
    except balls.NotNumeric:
        return None
    return ball if ball.is_finite() and ball.rad() < 1e-50 else None


def close(a, b, tolerance=1e-20):
    return abs(a - b) < tolerance * (1 + abs(b))


def assert_all_close(pairs, tolerance=1e-20):
    """`pairs` holds a label and two values, which are None where they do not exist."""
    pairs = [pair for pair in pairs if pair[1] is not None and pair[2] is not None]
    assert pairs and [label for label, a, b in pairs if not close(a, b, tolerance)] == []


def test_every_record_has_a_command_and_every_trait_is_claimed():
    assert len(FUNCTIONS) > 60 and set(FUNCTIONS) <= set(GLOBAL_COMMANDS)
    assert {trait for record in FUNCTIONS.values() for trait in record.traits} == set(get_args(Trait))


@pytest.mark.parametrize(("name", "count"), [key for key in ENCLOSED if form_of(*key).sympy])
def test_the_enclosure_agrees_with_sympy(name, count):
    theirs = getattr(sympy, form_of(name, count).sympy)
    # The bridge does not use atan2 for complex arguments.
    points = REALS if (name, count) == ("arctan", 2) else CUTS + COMPLEX
    calls = [(*first, z) for first in product([2], repeat=count - 1) for z in points]
    assert_all_close(
        [(c, at(name, *c), acb(complex(theirs(*map(sympy.nsimplify, c)).evalf(20)))) for c in calls if at(name, *c)],
        1e-13,
    )


@pytest.mark.parametrize(("name", "count", "position"), [(*k, n) for k in ENCLOSED for n in form_of(*k).derivatives])
def test_a_derivative_agrees_with_a_difference_quotient(name, count, position, value):
    # These are not analytic. Their derivatives are named, and have no enclosures.
    if name in ("abs", "signum", "Heaviside"):
        assert is_call(form_of(name, 1).derivatives[0](X), name, "Dirac")
        return
    other = 3 if name == "surd" else 0 if name.startswith("Airy") else 2
    slope = form_of(name, count).derivatives[position](*[X if n == position else other for n in range(count)])
    step, pairs = acb(2) ** -70, []
    for z in map(acb, COMPLEX):
        up, down = (at(name, *[z + h if n == position else other for n in range(count)]) for h in (step, -step))
        pairs.append((z, balls.enclose(slope, {X: z}), (up - down) / (2 * step)))
    assert_all_close(pairs)


@pytest.mark.parametrize(("name", "count"), [key for key in ENCLOSED if FUNCTIONS[key[0]].help])
def test_exact_values_agree_with_the_enclosure(name, count, value):
    texts = ["0", "1", "-1", "2", "-3", "1/2", "-1/2", "5/2"] + ["Pi/3", "sqrt(3)", "I", "-2*I", "exp(1)"] * (count < 3)
    pairs, poles = [], 0
    for arguments in product(map(value, texts), repeat=count):
        # The angle of the origin is a convention, and a root cannot have the index 0.
        if name in ("arctan", "surd") and count == 2 and arguments[1] == 0 and (name == "surd" or arguments[0] == 0):
            continue
        expected = at(name, *map(balls.enclose, arguments))
        try:
            exact = FUNCTIONS[name].exact(*arguments)
        except QlangError:
            # harmonic refuses a negative n even where its continuation has no pole.
            assert expected is None or (name == "harmonic" and count == 2 and arguments[0] < 0), arguments
            poles += 1
            continue
        if expected is not None and exact is not None and not names_of(exact) & {INFINITY, UNDEFINED}:
            pairs.append((arguments, balls.enclose(exact), expected))
    assert (pairs or poles) and [arguments for arguments, a, b in pairs if not close(a, b)] == []


@pytest.mark.parametrize("name", claiming("meromorphic", "certified_quadrature", "conjugate_symmetric"))
def test_a_function_without_branch_cuts_has_no_jump_across_the_axes(name):
    nudge = acb(1, 1) * 2**-100
    assert_all_close([(z, at(name, z + nudge), at(name, z - nudge)) for z in CUTS])


@pytest.mark.parametrize("name", claiming("conjugate_symmetric"))
def test_conjugate_symmetry(name):
    assert_all_close([(z, at(name, z.conjugate()), at(name, z).conjugate()) for z in CUTS + COMPLEX])


@pytest.mark.parametrize("name", claiming("real", "smooth"))
def test_real_values(name):
    assert [x for x in REALS if not close(at(name, x).imag, 0)] == []


@pytest.mark.parametrize("name", [n for n in claiming("continuous", "smooth") + having("breaks") if (n, 1) in ENCLOSED])
def test_the_function_jumps_only_at_its_breaks(name):
    breaks, step = (FUNCTIONS[name].breaks or (lambda x: []))(X), acb(2) ** -200
    places = [acb(n) / 2 * unit for n in range(-4, 5) for unit in (1, arb.pi())]
    jumps = [x for x in places if not close(*[form_of(name, 1).enclosure(x.mid() + h) for h in (step, -step)])]
    assert [x for x in jumps if not any(close(balls.enclose(zero, {X: x}), 0) for zero in breaks)] == []


@pytest.mark.parametrize("name", claiming("periodic"))
def test_a_period(name):
    z = acb(COMPLEX[0])
    assert any(close(at(name, z + 2 * acb.pi() * unit), at(name, z)) for unit in (1, 1j))


@pytest.mark.parametrize("name", claiming("logarithmic_at_zero"))
def test_a_logarithm_at_zero(name):
    x = acb(2) ** -100
    assert close(at(name, x), arb.const_euler() + x.log())


@pytest.mark.parametrize("name", claiming("series_from_derivative", "integrated_by_parts"))
def test_the_derivative_is_free_of_the_function(name):
    assert symbol(name) not in names_of(form_of(name, 1).derivatives[0](X))


@pytest.mark.parametrize("name", having("image"))
def test_the_image_holds_the_values(name):
    images = {x: FUNCTIONS[name].image(Interval.closed(x, x)) for x in REALS}
    assert any(images.values())
    for x, image in images.items():
        y = complex(at(name, x))
        assert image is None or (y.imag == 0 and image.low.at <= y.real <= image.high.at), x


@pytest.mark.parametrize("name", having("asymptotic"))
def test_the_asymptotic_expansion(name):
    expansion = FUNCTIONS[name].asymptotic(X, 8)
    expansion = substitute(expansion, {part: 0 for part in subterms(expansion) if is_call(part, "O")})
    change = at(name, 8) - at(name, 9)
    assert abs((balls.enclose(expansion, {X: acb(8)}) - at(name, 8)) / change) < 1e-8


@pytest.mark.parametrize("name", having("saturation"))
def test_the_rate_of_saturation(name):
    lost = [abs(at(name, x) - at(name, 1000)).log() for x in (4, 8)]
    assert round(float((lost[1] / lost[0]).log_base(2))) == FUNCTIONS[name].saturation


@pytest.mark.parametrize("name", having("addition_rule"))
def test_the_addition_rule(name):
    even, sign, partner, odd = FUNCTIONS[name].addition_rule
    for z in COMPLEX:
        a, b = z.real, z.imag
        assert close(at(name, a) * at(even, b) + sign * at(partner, a) * at(odd, b) * acb(0, 1), at(name, z))
