import pytest

from tests.harness import interpreter


@pytest.mark.parametrize(
    ("code", "warns"),
    [
        ("Sin(x)", True),
        ("indets(x + Pi, And(name, Not(constant)))", False),
        ("CurveFitting:-LeastSquares([[0, 1], [1, 2], [2, 4]], v)", False),
    ],
)
def test_only_a_misspelling_is_warned_of_its_letter_case(code, warns):
    qlang = interpreter()
    qlang.evaluate(code)
    assert ("letter case" in qlang.stderr.getvalue()) == warns
