from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlcalc.methods.rounding import cut, printed, rounded_up

thousandths = st.integers(-300_000, 300_000).map(lambda k: Decimal(k) / 1000)


def test_the_cases_that_binary_rounding_gets_wrong():
    assert printed(1.5 * (0.222 * 38 + 6.781)) == 22.826
    assert rounded_up(3.5 + 1.0, 1) == 4.5
    assert rounded_up(0.1 + 0.2, 1) == 0.3
    assert cut(4.35, 2) == 4.35
    assert str(printed(-0.0001)) == "0.0"


@pytest.mark.parametrize(
    ("ours", "mode"), [(printed, ROUND_HALF_UP), (rounded_up, ROUND_UP), (cut, ROUND_DOWN)]
)
@settings(derandomize=True, database=None)
@given(thousandths, thousandths, st.integers(0, 4))
def test_agrees_with_decimal_arithmetic(ours, mode, a, b, digits):
    assert ours(float(a) * float(b), digits) == float((a * b).quantize(Decimal(10) ** -digits, mode))
