import datetime

import pytest

from xlcalc.inputs.geotextile import GAMMA, MODE, PHI, C, H, N
from xlcalc.inputs.mend import BadValueError, mend


@pytest.mark.parametrize(
    ("field", "typed", "clean"),
    [
        (H, "８．０", 8), (H, " 8.0\u3000", 8), (H, "8.0m", 8), (H, "８ｍ", 8), (H, "8 M", 8), (H, "'8", 8), (H, "+8", 8),
        (H, "8。5", 8.5), (H, "8e0", 8), (H, 0.1 * 3 * 10, 3), (PHI, "30°", 30), (PHI, "３０度", 30), (PHI, "30 deg", 30),
        (GAMMA, "19kN/m3", 19), (GAMMA, "19 kN/㎥", 19), (C, "5kPa", 5), (C, "5 kN/㎡", 5),
        (N, "1:0.3", 0.3), (N, "１：０．３", 0.3), (N, "1 : 2", 2), (N, 0.05, 0.05), (N, 0.025, 0.025),
        (C.but(low=-9), "−3", -3), (C.but(high=1e4), "2,000", 2000), (MODE, " EXACT", "exact"), (MODE, "厳密", "exact"),
    ],
)  # fmt: skip
def test_what_has_one_meaning_is_mended(field, typed, clean):
    assert mend(field, typed) == clean


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        (H, "800cm", "unit"), (H, "8mm", "unit"), (PHI, "0.5rad", "unit"), (GAMMA, "1.9t/m3", "unit"), (N, "30%", "unit"),
        (H, "8,5", "not a number"), (H, "0,800", "not a number"), (H, "8.0.1", "not a number"), (H, "八", "not a number"),
        (H, "2²", "not a number"), (H, "8 5", "not a number"), (H, True, "not a number"), (H, float("nan"), "not a number"),
        (H, 10**400, "not a number"), (H, datetime.date(2026, 1, 8), "not a number"), (N, "2:1", "not a number"),
        (H, "#DIV/0!", "error value"), (H, 41, "out of range"), (H, [8, 9], "one value"), (MODE, "rough", "not one of"),
        (N, 60.3 / 86400, "time"), (N, 62 / 1440, "time"), (N, 3600.3 / 86400, "time"), (N, datetime.time(1, 2), "time"),
        (N, "01:00.3", "time"), (N, "1:02", "time"), (N, "1:00.3", "time"),
    ],
)  # fmt: skip
def test_what_is_ambiguous_or_wrong_is_refused(field, typed, cause):
    with pytest.raises(BadValueError, match=cause):
        mend(field, typed)
