import math

import pytest
from scipy.optimize import brentq

import xlcalc
from tests import designs
from tests.helpers import assert_published, assert_routes_agree, case, computed, sheet_results, values_of

CLAY = {"phi_s": 0, "Nc": None, "Nq": None, "Ngamma": None}


def margin(v, results, H):
    """qa − p − γm·H straight from equations 2, 6 and 7, with nothing rounded."""
    tan = math.tan(math.radians(v["in_phi_m"]))
    Kp, width = (
        math.tan(math.radians(45 + v["in_phi_m"] / 2)) ** 2,
        v["in_B"] + 2 * H * math.tan(math.radians(v["in_alpha"])),
    )
    cover = v["in_gamma_1"] * v["in_Df"]
    ME = (cover * H + v["in_gamma_m"] * H**2 / 3) * Kp * tan + 2 * v["in_Td"] * math.sin(
        math.radians(v["in_theta"])
    )
    qd = (
        v["in_c_s"] * results["out_Nc"]
        + (cover + v["in_gamma_m"] * H) * results["out_Nq"]
        + v["in_gamma_s"] * width * results["out_Ngamma"] / 2
    )
    return qd / v["in_Fs"] - (v["in_q"] * v["in_B"] - ME) / width - v["in_gamma_m"] * H


def printed_text(content):
    evaluation = computed(content).evaluation
    rows = evaluation.package.area("xlcalc_rows_1")
    page = evaluation.values(type(rows)(rows.sheet, rows.top, 1, rows.bottom, rows.left))
    return "".join(str(cell) for row in page if row[-1] for cell in row if cell)


def test_the_published_example_is_read_back_from_the_built_file(tmp_path):
    assert_published("mattress", xlcalc.build(case("mattress"), tmp_path / "a.xlsx").path)


@pytest.mark.parametrize("seed", range(60))
def test_routes_agree_and_the_thickness_is_the_first_root(seed):
    content = designs.mattress(seed)
    results, values = assert_routes_agree(content), values_of(content)
    Hc = results["out_Hc"]
    if Hc is None:
        assert results["out_verdict"] == "NG"
        assert all(margin(values, results, k / 20) < 0.01 for k in range(400))
    elif Hc == 0:
        assert margin(values, results, 0) > -0.01
    else:
        root = brentq(lambda H: margin(values, results, H), 0, 1.02 * Hc + 0.01)
        assert Hc == pytest.approx(root, rel=1e-3, abs=2e-3)


def test_blank_factors_are_estimated_and_labelled():
    content = case("mattress", Nc=None, Nq=None, Ngamma=None)
    results = sheet_results(content)
    assert [results[f"out_{name}"] for name in ("Nc", "Nq", "Ngamma")] == [
        18.05,
        8.66,
        4.88,
    ]  # Vesić's and Hansen's tables
    assert "推定値" in results["out_note"]


def test_readings_left_over_from_another_soil_draw_a_warning():
    assert sheet_results(case("mattress"))["out_warning"] is None
    assert "読取値" in sheet_results(case("mattress", phi_s=20))["out_note"]


def test_a_light_load_takes_the_least_thickness():
    content = case("mattress", q=2, Df=0)
    results = sheet_results(content)
    assert [results[f"out_{name}"] for name in ("Hc", "H", "p", "verdict")] == [0, 0.4, 0, "OK"]
    assert "厚さ 0 でも" in printed_text(content)


def test_on_clay_a_thicker_mattress_can_fail_again():
    content = case("mattress", **CLAY, c_s=30, q=80)
    results = sheet_results(content)
    assert (results["out_Nc"], results["out_Nq"], results["out_Ngamma"], results["out_verdict"]) == (
        5.14,
        1,
        0,
        "OK",
    )
    assert margin(values_of(content), results, results["out_H_upper"]) == pytest.approx(0, abs=0.02)
    assert "再び" in printed_text(content)
    assert (
        sheet_results(case("mattress", **CLAY, c_s=30, q=80, H=results["out_H_upper"] + 0.1))["out_verdict"]
        == "NG"
    )


def test_where_no_thickness_serves_it_says_so():
    content = case("mattress", **CLAY, c_s=5)
    assert "満足する厚さがない" in sheet_results(content)["out_failures"]
    assert "正の根がなく" in printed_text(content)


@pytest.mark.parametrize(("H", "verdict"), [(0.535, "NG"), (0.536, "OK"), (0.8, "OK")])
def test_an_adopted_thickness_is_checked(H, verdict):
    assert sheet_results(case("mattress", H=H))["out_verdict"] == verdict
