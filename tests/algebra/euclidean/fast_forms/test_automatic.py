"""The forms by linear algebra, against elimination."""

import random
from itertools import islice

import pytest
from flint import fmpq, fmpz_mat

from qlang.algebra import progress
from qlang.algebra.euclidean.fast_forms import automatic, lifting, relations, row_module, smith_form
from qlang.algebra.euclidean.fast_forms.coordinates import UnluckyError
from qlang.algebra.euclidean.fast_forms.row_module import Probe
from qlang.algebra.euclidean.hermite import row_hermite
from qlang.algebra.euclidean.popov import row_popov
from qlang.algebra.euclidean.smith import is_smith, smith
from qlang.algebra.euclidean.unimodular import is_unimodular
from qlang.algebra.matrices.invariants import left_kernel
from qlang.algebra.rings.matrix import RingMatrix
from qlang.algebra.rings.standard import COMPLEX_POLYNOMIALS, RATIONAL_POLYNOMIALS
from qlang.algebra.rings.standard import QUATERNION_POLYNOMIALS as H
from tests.algebra.generators import J, X, any_matrix, disguised, quaternion_matrix, random_element, random_matrix
from tests.harness import refusal, shown

RINGS = [RATIONAL_POLYNOMIALS, COMPLEX_POLYNOMIALS, H]
PROBE = automatic.PROBES[0]
ROW_FORMS = [(row_module.hermite, row_hermite), (row_module.popov, row_popov)]


def samples(ring, count):
    rng = random.Random(ring.name)
    for n in range(count):
        a = any_matrix(rng, ring) if n % 3 else random_matrix(rng, ring, rng.randint(1, 4), rng.randint(1, 4), 2)
        if any(map(any, a.rows)):
            yield RingMatrix(ring, [[entry * fmpq(1, rng.randint(1, 1 + n % 2)) for entry in row] for row in a.rows])


def invariants(form):
    entries = [entry for row in form.rows for entry in row if entry]
    return [(p.norm(), p.content()) for p in entries] if form.ring is H else entries


def check_row_form(fast, plain, a, probe):
    form, left = fast(a, True, probe)
    assert form == plain(a).form == left @ a and is_unimodular(left)
    assert fast(a, False, probe) == (form, None)


def check_smith(a, probe):
    form, left, right = smith_form.smith(a, True, probe)
    assert is_smith(form) and left @ a @ right == form and is_unimodular(left) and is_unimodular(right)
    assert invariants(form) == invariants(smith(a).form)
    assert smith_form.smith(a, False, probe) == (form, None, None)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
def test_every_kind_of_matrix(ring):
    for a in samples(ring, 30):
        for fast, plain in ROW_FORMS:
            check_row_form(fast, plain, a, PROBE)
        check_smith(a, PROBE)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
def test_tiny_primes_give_the_right_form_or_none(ring):
    outcomes = []
    for a in samples(ring, 15):
        for probe in Probe(2, 1), Probe(3, 0), Probe(5, 2):
            for check, *methods in (check_smith,), *((check_row_form, *pair) for pair in ROW_FORMS):
                try:
                    check(*methods, a, probe)
                    outcomes.append("right")
                except UnluckyError:
                    outcomes.append("noticed")
    assert set(outcomes) == {"right", "noticed"}


@pytest.mark.parametrize(
    "rows",
    [
        pytest.param([[X, 1], [X * (X - PROBE.point), 0]], id="rank"),
        pytest.param([[X - PROBE.point, J]], id="pivot column"),
        pytest.param([[X, 1], [PROBE.prime * J, X + 1]], id="Krylov sequence"),
    ],
)
def test_a_misled_guess_is_noticed_and_made_again(rows, monkeypatch):
    a = quaternion_matrix(*rows)
    with pytest.raises(UnluckyError):
        row_module.hermite(a, False, PROBE)
    monkeypatch.setattr(automatic, "suits_linear_algebra", lambda matrix: True)
    assert automatic.row_hermite(a) == row_hermite(a)
    monkeypatch.setattr(automatic, "PROBES", (PROBE,))
    assert automatic.row_hermite(a) == row_hermite(a)


@pytest.mark.parametrize("bits", [3, 61, 700])
@pytest.mark.parametrize("size", [5, 80], ids=["words", "floats"])
def test_lifting_solves_modulo_each_modulus(size, bits):
    rng = random.Random(bits)
    rows = [[rng.randint(-(2**bits), 2**bits) for _ in range(size)] for _ in range(size + 2)]
    # The first prime that is tried makes the matrix singular.
    unlucky = next(lifting.primes_below(lifting.WORD)) * next(lifting.primes_below(lifting._FLOAT_PRIME_LIMIT))
    matrix, targets = fmpz_mat([[unlucky * n for n in rows[2]], *rows[3:]]), fmpz_mat(rows[:2])
    for entries, modulus in islice(lifting.lifted_solutions(matrix, targets, 500), 2):
        assert modulus > 2**500
        assert not any(n % modulus for n in (fmpz_mat(2, size, entries) * matrix - targets).entries())


@pytest.mark.parametrize("ring", RINGS)
def test_a_matrix_that_is_lifted_in_words(ring, monkeypatch):
    monkeypatch.setattr(relations, "_LEAST_LIFTED", 0)
    a = random_matrix(random.Random(6), ring, 4, 3, 2)
    assert row_module.hermite(a, False, PROBE) == row_hermite(a)
    assert row_module.hermite(b := a.adjoint(), True, PROBE) == row_hermite(b, True)


def test_a_matrix_that_is_lifted_in_floats():
    a = random_matrix(random.Random(6), H, 5, 5, 4)
    assert automatic.row_hermite(a, True) == row_hermite(a, True)


@pytest.mark.parametrize("power", [2, 5, 11])
def test_a_coefficient_that_vanishes_modulo_early_moduli_is_kept(power):
    hidden = next(lifting.primes_below(lifting.WORD)) ** power
    check_row_form(row_module.hermite, row_hermite, quaternion_matrix([X, 1 + hidden * J], [1, X]), PROBE)


def test_repeated_factors_between_dense_matrices():
    rng = random.Random(2)
    a, b = (random_element(rng, H, 1, 2) for _ in range(2))
    central = a * a.conjugate()
    check_smith(disguised(rng, RingMatrix.diagonal(H, [b, central, central * a, central * central])), PROBE)


@pytest.mark.parametrize("ring", RINGS, ids=repr)
@pytest.mark.parametrize("height, width, degree", [(3, 2, 2), (6, 4, 2)])
def test_transforms_have_least_degree(ring, height, width, degree):
    a = random_matrix(random.Random(3), ring, height, width, degree)
    # The kernel's degrees add up to width * degree, and are equal for a random matrix.
    bound = width * degree // (height - width)
    for left in automatic.row_hermite(a, True)[1], automatic.row_popov(a, True)[1], automatic.smith(a, True)[1]:
        assert left.rows[width:] == left_kernel(a).rows
        assert [max(entry.degree() for entry in row) for row in left.rows[:width]] == [bound - 1] * width


def test_the_choice_follows_size_and_shape():
    rng = random.Random(4)
    dense = random_matrix(rng, H, 4, 4, 3)
    assert automatic.suits_linear_algebra(dense)
    triangle = RingMatrix(H, [[H.zero] * n + list(row[n:]) for n, row in enumerate(dense.rows)])
    for a in triangle, random_matrix(rng, H, 2, 2, 1), random_matrix(rng, H, 2, 2, 50), RingMatrix(H, [], 3):
        assert not automatic.suits_linear_algebra(a)


def test_progress_is_reported():
    reports = []
    progress.listen(reports.append)
    try:
        automatic.row_hermite(random_matrix(random.Random(5), H, 4, 4, 3), True)
    finally:
        progress.listen(None)
    assert {"Krylov block 2 of 5", "Transform coefficient 1 of 10"} <= set(reports) and reports[-1] == ""


@pytest.mark.parametrize("command", ["Hermite", "Hermite[column]", "Popov", "Popov[row]", "Smith"])
def test_methods_agree_in_the_language(command):
    a = "Matrix(4, 4, (m, n) -> (m^n + j*n)*x^2 + (k*m - i*n^2)*x + m*n)"
    assert shown(f"A := {a}: Equal({command}(A), {command}(A, method = plain))") == "true"
    assert "method must be one of auto, plain" in refusal(f"{command}(<x, 1; 0, x>, method = quick)")
