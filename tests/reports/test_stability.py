"""The external and overall chapters of both walls."""

import math

import pytest

import xlcalc
from tests import designs
from tests.helpers import assert_routes_agree, case, computed, sheet_results

KINDS = ["geotextile", "terre_armee"]


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("kind", KINDS)
def test_formulas_and_python_agree_to_the_printed_digit(kind, seed):
    assert_routes_agree(getattr(designs, kind)(seed, founded=True))


@pytest.mark.parametrize("kind", KINDS)
def test_a_blank_foundation_is_not_checked_and_the_summary_says_so(kind):
    bare, full = sheet_results(case(kind)), sheet_results(case(f"{kind}_full"))
    assert [bare[f"out_{name}"] for name in ("external", "overall", "verdict")] == ["未検討", "未検討", "OK"]
    assert "内的安定のみの判定" in bare["out_note"]
    for name in ("基礎地盤が未入力", "連結", "沈下", "液状化", "衝突"):
        assert name in bare["out_unchecked"]
    assert "基礎地盤" not in full["out_unchecked"]
    assert [full[f"out_{name}"] for name in ("external", "overall", "verdict", "note")] == [
        "OK",
        "OK",
        "OK",
        None,
    ]
    assert full["out_T"][:6] == bare["out_T"][:6]


def test_a_check_that_is_switched_off_is_not_ok():
    results = sheet_results(case("geotextile_full", check_overall="しない"))
    assert (results["out_external"], results["out_overall"]) == ("OK", "未検討")


def test_a_plain_block_by_hand():
    """8 m by 6 m, level, φ = δ = 30°, where Coulomb's KA is 0.29717."""
    results = sheet_results(case("geotextile_full", n=0, H1=0, load_q=[], load_start=[], load_end=[], qu=900))
    P, W = 0.5 * 19 * 64 * 0.297173, 19 * 8 * 6
    V, H = W + P / 2, P * math.cos(math.radians(30))
    e = 3 - (W * 3 + P / 2 * 6 - H * 8 / 3) / V
    expected = {"PA": P, "Fs_sliding": 0.577 * V / H, "e": e, "Fs_bearing": 900 * (6 - 2 * e) / V}
    assert {name: results[f"out_{name}"] for name in expected} == pytest.approx(expected, abs=2e-3)


def test_a_live_load_on_the_block_never_helps():
    on_block = {"load_start": [0.0], "load_end": [5.0], "H1": 0}
    light, heavy = (sheet_results(case("geotextile_full", load_q=[q], **on_block)) for q in (0, 80))
    assert heavy["out_Fs_sliding"] == light["out_Fs_sliding"]
    assert heavy["out_Fs_bearing"] < light["out_Fs_bearing"]
    assert (
        sheet_results(case("geotextile_full", load_q=[80], load_kind=["dead"], **on_block))["out_Fs_sliding"]
        > light["out_Fs_sliding"]
    )


@pytest.mark.parametrize(
    ("changes", "check"),
    [({"qu": 0}, "bearing"), ({"mu": 0}, "sliding"), ({"layer_length": [0.5] * 11, "n": 0}, "bearing")],
)
def test_zero_capacity_is_ng(changes, check):
    results = sheet_results(case("geotextile_full", **changes))
    assert (results[f"out_{check}"], results["out_external"], results["out_verdict"]) == ("NG", "NG", "NG")


def test_a_thrust_with_no_maximum_is_reported_and_nothing_is_ok(tmp_path):
    with pytest.raises(xlcalc.XlcalcError, match="no finite maximum"):
        xlcalc.build(case("geotextile_full", back_phi=5), tmp_path / "a.xlsx")
    results = computed(case("geotextile_full", back_phi=5, check_overall="off"), faulty=True).result
    assert results["out_external"] != "OK" != results.verdict


def test_a_circle_on_the_firm_base_is_pointed_out():
    results = sheet_results(
        case("geotextile_full", ground_thickness=[1, 1], ground_phi=[0, 0], ground_c=[15, 10])
    )
    assert "最下層の下面に接する" in results["out_failures"]
