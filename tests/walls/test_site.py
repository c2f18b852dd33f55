"""Ground, strata, finished surface and water as lines."""

import math
from itertools import pairwise

import pytest

from tests.adversary.walls import wall
from tests.helpers import assert_routes_agree, case, python_results, values_of
from tests.walls.cases import FIRM, line, lines, sheets, strata, strips
from xlcalc.inputs.check import InputError
from xlcalc.inputs.kinds import form_of
from xlcalc.methods.design.search import NoLayoutError
from xlcalc.results.design import designed

LEVEL = lines([(-9, 0), (30, 0)], [(40, -3), (1, -3), (-5, -3)], [(0, -10)])
SHORT_FORMS = dict.fromkeys(("H1", "n1", "berm", "Bt", "Bb", "water_depth"))
SOIL = strata((1, 19, 33, 25))


def hillside(bench=3, fall=0.5, heel=7, **more):
    ground = [(-bench - 30, -30 * fall), (-bench, 0), (heel, 0), (heel + 2, 5), (40, 5)]
    return SOIL | lines(ground, [(-bench - 30, -30 * fall - 6), (0, -8), (40, -4)]) | more


@pytest.mark.parametrize(
    ("name", "top"),
    [
        ("geotextile_full", [(2.4, 8), (3.4, 8), (3.9, 8.5), (4.4, 9)]),
        ("terre_armee_full", [(4.46, 10), (0.86, 8)]),
    ],
)
def test_a_level_site_gives_the_same_digits_either_way(name, top):
    surveyed = case(name, **SHORT_FORMS | LEVEL | line("top", *top) | line("water", (-3, -2), (8, -2)))
    found = python_results(surveyed)
    assert found == python_results(case(name))
    assert_routes_agree(surveyed)


def test_a_wall_that_stands_on_level_ground_fails_on_a_hillside():
    level, sloping = (
        python_results(sheets(**site)) for site in (SOIL | {"ground_thickness": [8]}, hillside(1, 1))
    )
    assert (level["out_verdict"], sloping["out_overall"], sloping["out_external"]) == ("OK", "NG", "NG")
    assert "自然斜面" in sloping["out_unchecked"]
    assert "自然斜面" not in level["out_unchecked"]


def bearing(bench, fall):
    results = python_results(sheets(check_overall="off", **hillside(bench, fall)))
    return results["out_Fs_bearing"], results["out_Fs_bearing_eq"]


@pytest.mark.parametrize(
    "sites",
    [[(2, k / 20) for k in range(21)], [(30 - 1.5 * k, 0.5) for k in range(21)]],
    ids=["steeper", "nearer"],
)
def test_bearing_falls_smoothly_from_its_level_value(sites):
    found = [bearing(*site) for site in sites]
    assert found[0] == bearing(2, 0)
    for factors in zip(*found, strict=True):
        steps = [a - b for a, b in pairwise(factors)]
        assert 0 <= min(steps) <= max(steps) < 0.2 * factors[0]
        assert factors[-1] < 0.5 * factors[0]


def test_a_cut_face_close_behind_lessens_the_thrust_unless_it_is_slippery():
    rock = hillside(heel=5.2) | {"ground_c": [200], "check_overall": "off", "n": 0}
    open_ground, rough, slippery = (
        python_results(sheets(**site))["out_PA"] for site in (FIRM | {"n": 0}, rock, rock | {"cut_phi": 12})
    )
    assert rough < open_ground < slippery


def test_areas_by_hand():
    site = hillside(**line("original", (-3, 0), (9, 5)))
    results = assert_routes_agree(sheets(H=5, n=0, **site))
    assert results["out_fill_area"] == pytest.approx((7 + 9) / 2 * 5, abs=0.01)
    assert results["out_excavation_area"] == pytest.approx(10 * 5 / 2)
    assert results["out_facing_area"] == 5


@pytest.mark.parametrize("kind", ["geotextile", "terre_armee"])
def test_the_hillside_examples_pass_every_check(kind):
    results = assert_routes_agree(case(f"{kind}_hillside"))
    assert [results[f"out_{part}"] for part in ("internal", "external", "overall")] == ["OK"] * 3


@pytest.mark.parametrize(
    "seed", [seed for seed in range(100, 140) if "in_stratum_x" in wall(seed)["inputs"]][:12]
)
def test_formulas_and_python_agree_on_random_sites(seed):
    content = wall(seed)
    inputs = content["inputs"] | {"in_qu": None, "in_qu_eq": None}
    if content["kind"] == "geotextile":
        H = inputs["in_H"]
        depths = [H - 0.75 * k for k in range(math.ceil(H / 0.75))][::-1]
        lengths = [round(2 + H - 0.2 * depth, 1) for depth in depths]
        inputs |= {
            "in_layer_depth": depths,
            "in_layer_material": [2] * len(depths),
            "in_layer_length": lengths,
        }
    assert_routes_agree(content | {"inputs": inputs})


GROUND, BASE = [(-20, -8), (-3, 0), (7, 0), (9, 5)], [(0, -15)]


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        (lines([(-20, -8), (-3, 0), (-6, -1), (7, 0), (9, 5)], BASE), "in_stratum_x", ["(-6, -1)", "doubles back"]),
        (lines([(-3, 0), (4, 0), (6, 5)], BASE), "in_stratum_x", ["(6, 5)", "through the reinforced block"]),
        (lines([(-3, 0), (3, 0), (6, -2)], BASE), "in_stratum_x", ["(6, -2)", "gap under the wall"]),
        (lines([(-3, -1), (9, -1)], BASE), "in_stratum_x", ["(-3, -1)", "gap"]),
        (lines(GROUND, [(0, 20)]), "in_stratum_x", ["(0, 20)", "crosses above"]),
        (lines(GROUND), "in_stratum_no", ["firm base"]),
        (lines(GROUND, BASE, [(0, -20)]), "in_stratum_no", ["beyond the 1 strata"]),
        (lines(GROUND, BASE) | {"ground_thickness": [4]}, "in_ground_thickness", ["clear one"]),
        (line("top", (1.8, 6), (5, 8)), "in_H1", ["clear one"]),
        (line("top", (3, 7), (9, 8)) | {"H1": None}, "in_top_x", ["(3, 7)", "gap at the crest"]),
        (line("top", (1.8, 6), (5, 4)) | {"H1": None}, "in_top_x", ["through the reinforced block"]),
        (line("water", (0, -2), (9, 1)) | {"water_depth": 2}, "in_water_depth", ["clear one"]),
        (line("water", (0, -2), (9, 1), (5, 2), (12, 3)), "in_water_x", ["(5, 2)", "doubles back"]),
    ],
)  # fmt: skip
def test_a_bad_line_is_refused_by_its_point(changes, field, words):
    with pytest.raises(InputError) as refused:
        values_of(sheets(**SOIL | changes))
    assert any(p.name == field and all(word in p.english for word in words) for p in refused.value.problems)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (sheets(**hillside(heel=2.5)), "bench is too narrow"),
        (strips(**hillside(heel=2.5)), "bench is too narrow"),
        (sheets(**hillside(0.5, 1.2, heel=12)), "ground in front is too steep"),
        (strips(**hillside(0.5, 1.2, heel=12)), "ground in front is too steep"),
        (sheets(H1=4, n1=0.5, berm=1, **FIRM), "slope above the wall"),
    ],
)
def test_design_says_when_the_site_blocks_it(content, cause):
    with pytest.raises(NoLayoutError, match=cause):
        designed(form_of(content["kind"]), content["inputs"])
