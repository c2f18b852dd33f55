import random

import pytest

import xlcalc
from tests.helpers import assert_published, assert_routes_agree, case, sheet_results


def random_wall(seed):
    pick = random.Random(seed)
    H, count, loads, grades = round(pick.uniform(2, 22), 2), pick.choice([1, 7, 23, 45, 80]), pick.choice([0, 1, 3, 10]), pick.choice([1, 10])
    starts = [round(pick.uniform(0, 9), 2) for _ in range(loads)]
    tested = pick.random() < 0.3
    return case(
        "geotextile",
        H=H, n=pick.choice([0, 0.1, 0.3, 0.5, 1.0, 2.5]), H1=pick.choice([0, 1.5, 6]), n1=pick.choice([0, 1.5, 1.8]),
        berm=pick.choice([0, 1, 12]), gamma=round(pick.uniform(16, 21), 1), phi=round(pick.uniform(22, 40), 1),
        c=pick.choice([0, 0, 4.5, 25]), kh=pick.choice([0, 0.12, 0.25]), alpha1=pick.choice([0, 0.5]), alpha2=pick.choice([0.8, 1]),
        c_star=1.5 if tested else None, phi_star=21.5 if tested else None, mode=pick.choice(["printed", "printed", "exact"]),
        L_limit=pick.choice([None, None, 1.1 * H]), **{"lambda": pick.choice([1, 1.5])},
        load_q=[round(pick.uniform(1, 40), 1) for _ in starts], load_start=starts,
        load_end=[round(x + pick.uniform(0.5, 9), 2) for x in starts], load_kind=[pick.choice(["live", "dead"]) for _ in starts],
        material_name=[f"G{k}" for k in range(grades)], material_Tmax=[pick.choice([37, 120, 900]) for _ in range(grades)],
        material_Fcr=[1.54] * grades, material_FD=[1.05] * grades, material_FC=[1.1] * grades, material_FB=[1] * grades,
        material_price=[1500] * grades,
        layer_depth=[k / 100 for k in sorted(pick.sample(range(1, round(H * 100) + 1), count))],
        layer_material=[pick.randint(1, grades) for _ in range(count)],
        layer_length=[round(pick.uniform(1, 1.2) * H + 2, 1) for _ in range(count)],
    )  # fmt: skip


def test_the_published_example_is_read_back_from_the_built_file(tmp_path):
    assert_published("geotextile", xlcalc.build(case("geotextile"), tmp_path / "wall.xlsx").path)


@pytest.mark.parametrize("seed", range(30))
def test_formulas_and_python_agree_to_the_printed_digit(seed):
    assert_routes_agree(random_wall(seed))


def test_the_largest_wall():
    depths = [k / 2 for k in range(1, 81)]
    assert_routes_agree(case("geotextile", H=40, n=1.0, layer_depth=depths, layer_material=[1] * 80, layer_length=[40] * 80))


def test_a_weak_layer_is_named_with_its_case():
    results = sheet_results(case("geotextile", material_Tmax=[50]))
    assert (results["out_verdict"], results["out_internal"], results["out_tension_eq"]) == ("NG", "NG", "OK")
    assert results["out_failures"] == "補強材の引張強さ（常時）：第 4 段 が NG。"


def test_a_short_layer_is_named_with_its_case():
    results = sheet_results(case("geotextile", layer_length=[5.4, 5.2] + [6] * 9))
    assert results["out_failures"] == "補強材の敷設長（地震時）：第 1 段 が NG。"


def test_a_layer_beyond_its_limit_is_ng():
    results = sheet_results(case("geotextile", L_limit=6, layer_limit=[None, 5.9]))
    assert results["out_length_verdict"] == ["OK", "NG"] + ["OK"] * 9


def test_many_failures_are_cut_short():
    assert "第 1、2、3、4、5、6、7、8、9、10 段 ほか計 11 段" in sheet_results(case("geotextile", material_Tmax=[5]))["out_failures"]
