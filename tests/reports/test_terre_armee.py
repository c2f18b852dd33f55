import pytest

import xlcalc
from tests import designs
from tests.helpers import assert_published, assert_routes_agree, case, sheet_results, values_of


def test_the_published_example_is_read_back_from_the_built_file(tmp_path):
    assert_published("terre_armee", xlcalc.build(case("terre_armee"), tmp_path / "wall.xlsx").path)


@pytest.mark.parametrize("seed", range(30))
def test_formulas_and_python_agree_to_the_printed_digit(seed):
    assert_routes_agree(designs.terre_armee(seed))


def test_a_short_adopted_length_is_named():
    results = sheet_results(case("terre_armee", row_length=[None] * 6 + [5.5]))
    assert results["out_failures"] == "ストリップの長さ（常時）：第 7 段 が NG。"
    assert results["out_L"][5:8] == [6.5, 5.5, 5.5]


@pytest.mark.parametrize(("spacings", "row"), [([None] * 9 + [0.75], 10), ([1.0], 1)])
def test_a_wide_adopted_spacing_is_named(spacings, row):
    assert (
        f"水平間隔（常時）：第 {row} 段"
        in sheet_results(case("terre_armee", row_spacing=spacings))["out_failures"]
    )


def test_a_calculated_spacing_below_a_quarter_metre_is_ng_whatever_is_adopted():
    results = sheet_results(case("terre_armee", sigma_a=60, row_spacing=[None] * 9 + [0.2]))
    assert results["out_spacing_verdict"] == ["OK"] * 9 + ["NG"]


def test_a_direct_value_overrides_the_table_and_the_table_stays_live(tmp_path):
    assert sheet_results(case("terre_armee", strip_t=5))["out_Ra"] == 44.4  # 60 × 4 mm² at 185 N/mm²
    values = values_of(
        case(
            "terre_armee",
            strip="厚板",
            strips_name=["厚板"],
            strips_b=[80],
            strips_t=[6],
            strips_sigma_a=[140],
            strips_sigma_a_eq=[210],
        )
    )
    assert (values["in_strip_b"], values["in_bolt_Ae"]) == (80, 84.3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"Hw": 7.0}, "in_Hw .*no strip"), ({"Hw": 33}, "limit is 40"), ({"strip": "なし"}, "not in the table"),
        ({"bolt": None}, "in_bolt_d"), ({"Bb": None}, "in_Bb"), ({"corrosion": 4}, "no thickness"),
        ({"load_XR": 4}, "in_load_XR"), ({"row_length": [None] * 10 + [5]}, "row 11"),
    ],
)  # fmt: skip
def test_bad_input_is_named_with_its_cell(tmp_path, changes, cause):
    with pytest.raises(xlcalc.InputError, match=cause) as refused:
        xlcalc.build(case("terre_armee", **changes), tmp_path / "a.xlsx")
    assert " at 入力!" in str(refused.value)
    assert not list(tmp_path.iterdir())
