"""Standard values by choice, against the tables of 道路土工 擁壁工指針."""

import pytest

from tests.helpers import assert_routes_agree, python_results, values_of
from tests.walls.cases import FIRM, sheets, strips
from xlcalc.inputs.check import InputError

BLANK_FILL = dict.fromkeys(("gamma", "phi", "c"))


@pytest.mark.parametrize("wall", [sheets, strips])
@pytest.mark.parametrize(
    ("level", "ground", "cz", "kh"),
    [(1, "Ⅰ種", None, 0.12), ("レベル1", "III", 1, 0.18), (2, "Ⅱ種", 0.85, 0.17), (2, "Ⅲ種", 1, 0.24)],
)
def test_kh_is_cz_times_the_table(wall, level, ground, cz, kh):
    assert values_of(wall(kh=None, kh_level=level, kh_ground=ground, cz=cz))["in_kh"] == kh


@pytest.mark.parametrize(
    ("name", "gamma", "phi"), [("礫質土", 20, 35), ("砂質土", 19, 30), ("粘性土", 18, 25)]
)
def test_a_chosen_fill_is_its_constants(name, gamma, phi):
    assert python_results(sheets(**BLANK_FILL, fill_type=name)) == python_results(
        sheets(gamma=gamma, phi=phi)
    )


def test_a_typed_value_governs():
    values = values_of(
        sheets(phi=28, fill_type="礫質土", kh_level=2, kh_ground="III", qu=450, bearing_ground="密な礫層")
    )
    assert [values[f"in_{name}"] for name in ("phi", "kh", "qu")] == [28, 0.15, 450]


def test_an_allowable_bearing_is_not_divided_again():
    chosen = assert_routes_agree(sheets(bearing_ground="砂質地盤 N20～30", **FIRM))
    typed = python_results(sheets(qu=200, qu_eq=300, Fs_bearing=1, Fs_bearing_eq=1, **FIRM))
    for name in ("out_bearing_ratio", "out_bearing_eq_ratio"):
        assert chosen[name] == pytest.approx(typed[name], abs=1.1e-3)


def test_half_a_choice_is_refused():
    for half in ({"kh_level": 1}, {"kh_ground": "II"}):
        with pytest.raises(InputError, match="in_kh"):
            values_of(sheets(kh=None, **half))
