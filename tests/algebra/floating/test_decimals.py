import random
from decimal import Decimal

import pytest

from qlang.algebra.floating.decimals import hardware_floats

UNUSUAL = ["0", "-0", "0.00", "12", "1E+3", "-1.5E-300", "1E+999", "-Infinity", "NaN", "9007199254740993.1"]


@pytest.mark.parametrize("extra", [[], UNUSUAL, ["0." + "123456789" * 3]], ids=["points", "unusual", "long"])
def test_decimals_are_rounded_as_float_rounds_them(extra):
    rng = random.Random(0)
    numbers = [Decimal(rng.randint(-(10**10), 10**10)).scaleb(-rng.randint(1, 12)) for _ in range(2000)]
    numbers = [*map(Decimal, extra), *numbers, *map(Decimal, extra)]
    assert [x.hex() for x in hardware_floats(numbers).tolist()] == [float(n).hex() for n in numbers]
