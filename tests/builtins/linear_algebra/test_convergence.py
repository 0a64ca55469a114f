"""mpmath gives up an iteration with a RuntimeError."""

import pytest
from mpmath import mp

from tests.harness import refusal

CALLS = [
    ("eig", "Eigenvalues(Matrix([[1., 2], [3, 4]]))"),
    ("eigh", "Eigenvalues(Matrix([[1., 2], [2, 4.5]]))"),
    ("eigh", "Eigenvalues(Matrix([[1., j], [-j, 4]]))"),
    ("svd_r", "SingularValues(Matrix([[1., j], [3, 4]]))"),
    ("svd_r", "pinv(Matrix([[1., j, 2], [3, 4, k]]))"),
]


@pytest.mark.parametrize(("routine", "call"), CALLS)
def test_iteration_that_gives_up_is_an_error(monkeypatch, routine, call):
    def give_up(*arguments, **options):
        raise RuntimeError("qr: failed to converge after 30 steps")

    monkeypatch.setattr(mp, routine, give_up)
    assert "does not converge" in refusal(f"Digits := 30: {call}")
