import pytest

import xlcalc
from tests import designs
from tests.helpers import assert_published, assert_routes_agree, case, sheet_results


def test_the_published_example_is_read_back_from_the_built_file(tmp_path):
    assert_published("geotextile", xlcalc.build(case("geotextile"), tmp_path / "wall.xlsx").path)


@pytest.mark.parametrize("seed", range(20))
def test_formulas_and_python_agree_to_the_printed_digit(seed):
    assert_routes_agree(designs.geotextile(seed))


def test_the_largest_wall():
    depths = [k / 2 for k in range(1, 81)]
    assert_routes_agree(
        case("geotextile", H=40, n=1.0, layer_depth=depths, layer_material=[1] * 80, layer_length=[40] * 80)
    )


def test_a_weak_layer_is_named_with_its_case():
    results = sheet_results(case("geotextile", material_Tmax=[50]))
    assert (results["out_verdict"], results["out_internal"], results["out_tension_eq"]) == ("NG", "NG", "OK")
    assert results["out_failures"].startswith(
        "補強材の引張強さ（常時）：第 4 段 が NG。壁面に抜ける円弧すべり"
    )


def test_a_short_layer_is_named_with_its_case():
    results = sheet_results(case("geotextile", layer_length=[5.4, 5.2] + [6] * 9))
    assert results["out_failures"] == "補強材の敷設長（地震時）：第 1 段 が NG。"


def test_a_layer_beyond_its_limit_is_ng():
    results = sheet_results(case("geotextile", L_limit=6, layer_limit=[None, 5.9]))
    assert results["out_length_verdict"] == ["OK", "NG"] + ["OK"] * 9


def test_many_failures_are_cut_short():
    assert (
        "第 1、2、3、4、5、6、7、8、9、10 段 ほか計 11 段"
        in sheet_results(case("geotextile", material_Tmax=[5]))["out_failures"]
    )


def test_quantities_and_cost():
    results = sheet_results(case("geotextile"))
    assert (results["out_area"], results["out_cost"]) == ([66], 132_000)
    assert sheet_results(case("geotextile", material_price=None))["out_cost"] is None
