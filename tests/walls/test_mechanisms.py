"""Each way in which a wall fails, on a wall that passes the sources' own checks."""

import math

import pytest

from tests.helpers import assert_routes_agree, case, python_results, values_of
from tests.walls.cases import FIRM, line, sheets, strata, strips
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.check import InputError
from xlcalc.inputs.kinds import form_of
from xlcalc.methods.stability.overall import check_circle
from xlcalc.results.design import designed

KA = 0.297173  # Coulomb's, for φ = δ = 30°


def failing(results):
    ratios = {
        name: value for name, value in results.items() if name.endswith("_ratio") and name != "out_ratio"
    }
    found = {name[4:-6].removesuffix("_eq") for name, value in ratios.items() if value and value > 1}
    assert (results["out_verdict"] == "NG") == bool(found)
    return found


def test_the_plain_walls_pass():
    assert not failing(assert_routes_agree(sheets(**FIRM)))
    assert not failing(assert_routes_agree(strips(slip_model="cohesion", **FIRM)))


@pytest.mark.parametrize("missing", [(0.5, 1), (3, 3.5), (5, 5.5, 6)], ids=["top", "middle", "bottom"])
def test_soil_falls_out_of_a_wide_gap(missing):
    depths = [k / 2 for k in range(1, 13) if k / 2 not in missing]
    assert "gap" in failing(assert_routes_agree(sheets(depths=depths, Tmax=300, L=7)))
    assert "gap" not in failing(python_results(sheets(depths=depths, Tmax=300, L=7, spacing_max=1.5)))


def test_a_gap_at_its_limit_does_not_govern():
    results = assert_routes_agree(sheets(every=1, Tmax=200, L=7))
    assert results["out_gap_ratio"] == 1 > results["out_ratio"]


def test_the_layers_together_carry_the_required_tension():
    results = python_results(sheets(Tmax=12))
    assert results["out_total_ratio"] == pytest.approx(results["out_Treq"] / sum(results["out_TA"]), abs=1e-3)
    assert "total" in failing(results)


FOOTING = {"load_q": [120], "load_start": [0.2], "load_end": [2.0], "load_kind": ["dead"]}


def test_fill_that_stands_alone_fails_under_a_footing_with_no_foundation_entered():
    wall = {"H": 2.5, "n": 0.6, "c": 10, "L": 3, "Tmax": 4}
    assert not failing(python_results(sheets(**wall)))
    results = assert_routes_agree(sheets(**wall, **FOOTING))
    assert max(results["out_T"]) == 0
    assert (failing(results), results["out_overall"]) == ({"face"}, "未検討")


def test_design_finds_layers_for_fill_that_needs_none_without_its_load():
    content = sheets(H=4, n=0.6, c=10, Tmax=120, **FOOTING, **FIRM)
    content["inputs"] = designed(form_of("geotextile"), content["inputs"]).inputs
    assert not failing(python_results(content))


def test_a_circle_comes_out_of_the_face():
    weak_top = {"material_name": ["A", "B"], "material_Tmax": [20, 400], "layer_material": [1] * 5 + [2] * 7}
    factors = {f"material_{name}": [1, 1] for name in ("Fcr", "FD", "FC", "FB", "price")}
    content = sheets(n=1, L=8, **weak_top, **factors, **FIRM, **FOOTING | {"load_q": [200], "load_end": [3]})
    block = geotextile.block_of(values_of(content))
    circle = check_circle(block.site, block.site.cases[0], block.layers[0], "face")
    assert circle.critical.arc.x1 > 1
    assert python_results(content)["out_Fs_overall"] == circle.Fs < 1.2


def test_a_low_wall_is_checked_down_to_the_firm_base():
    crust = (18, 19, 34, 10)
    results = assert_routes_agree(sheets(H=3, kh=0.22, **strata(crust, (14, 16, 0, 35))))
    assert results["out_slip_R_eq"] - results["out_slip_Yc_eq"] > 25
    assert "slip" in failing(results)
    assert not failing(python_results(sheets(H=3, kh=0.22, **strata(crust))))


def test_a_thin_seam_slides_where_no_circle_does():
    ground = strata((2.5, 19, 36, 10), (0.2, 16, 0, 12), (6, 20, 38, 30))
    results = assert_routes_agree(sheets(L=6, qu=2000, qu_eq=2000, **ground))
    assert results["out_Fs_path_eq"] < 1 < results["out_Fs_overall_eq"]
    assert "path" in failing(results)


def test_sliding_along_the_lowest_sheet_by_hand():
    results = assert_routes_agree(sheets(n=0, kh=0, L=4, c_star=0, phi_star=13, **FIRM))
    P = 0.5 * 19 * 6**2 * KA
    expected = math.tan(math.radians(13)) * (19 * 6 * 4 + P / 2) / (P * math.cos(math.radians(30)))
    assert results["out_Fs_sheet"] == results["out_Fs_sliding"] == pytest.approx(expected, abs=2e-3)
    assert "sheet" in failing(results)


def test_a_sheet_above_the_base_slides_too():
    depths = [k / 2 - 0.25 for k in range(1, 13)]
    results = python_results(sheets(n=0, depths=depths, L=4, c_star=0, phi_star=13, **FIRM))
    assert "sheet" in failing(results)
    assert "sliding" not in failing(results)


@pytest.mark.parametrize(
    "wall",
    [
        lambda H1, n1, **more: sheets(H1=H1, n1=n1, berm=1, L=12, Tmax=300, **more),
        lambda H1, n1, **more: strips(H1=H1, Bb=H1 * n1, Bt=1, strip_t=8, bolt_count=2, **more),
    ],
    ids=["sheets", "strips"],
)
def test_the_slope_above_is_checked_when_steeper_than_the_standard(wall):
    assert failing(assert_routes_agree(wall(4, 0.5))) == {"upper"}
    assert not failing(python_results(wall(4, 0.5, c_fill=25)))
    for accepted in (wall(4, 1.5), wall(1, 1)):
        assert "out_Fs_upper" not in python_results(accepted)


def test_the_fill_above_does_not_borrow_the_retained_grounds_strength():
    wall = {"H1": 6, "n1": 1.8, "berm": 1, "L": 6, "back_phi": 36, "back_c": 25, **FIRM}
    blank, own, borrowed = (
        python_results(sheets(**wall, **fill))["out_Fs_overall_eq"]
        for fill in ({}, {"phi_fill": 30, "c_fill": 0}, {"phi_fill": 36, "c_fill": 25})
    )
    assert blank == own < borrowed - 0.1


def test_cohesion_behind_the_block_leaves_a_thrust():
    """Without a crack, cohesion over the whole height would cancel it."""
    assert 4 * 20 / 19 * math.tan(math.radians(60)) > 6
    assert python_results(sheets(n=0, back_c=20, **FIRM))["out_PA"] > 10


def test_bearing_on_a_weak_stratum_below_by_hand_and_without_a_jump():
    ground = strata((5, 20, 38, 60), (3, 16, 0, 30))
    factors = [
        python_results(sheets(n=0, kh=0, L=L, **ground))["out_Fs_bearing"] for L in (4.8, 5, 5.2, 5.4, 5.6)
    ]
    assert max(factors) < 1.06 * min(factors)
    P, W = 0.5 * 19 * 6**2 * KA, 19 * 6 * 5
    V, H = W + P / 2, P * math.cos(math.radians(30))
    width = 2 * (W * 2.5 + P / 2 * 5 - H * 2) / V + 2 * 5 * math.tan(math.radians(30))
    leaning = (1 - math.degrees(math.atan2(H, V)) / 90) ** 2
    assert factors[1] == pytest.approx(leaning * 30 * (math.pi + 2) * width / V, rel=3e-3)


@pytest.mark.parametrize(("wall", "weak", "strong"), [(sheets, 5, 60), (strips, 10, 40)])
def test_the_connection_is_checked_where_it_is_entered(wall, weak, strong):
    blank, broken, sound = (assert_routes_agree(wall(connection=Tc)) for Tc in (None, weak, strong))
    assert "連結" in blank["out_unchecked"]
    assert "連結" not in sound["out_unchecked"]
    assert ("connection" in failing(broken), failing(sound)) == (True, set())


def test_a_slip_gets_no_more_from_a_layer_than_its_connection_and_its_grip_in_front():
    wall = {"n": 0, "L": 8, "Tmax": 45, "kh": 0}
    content = sheets(connection=5, **wall)
    block = geotextile.block_of(values_of(content))
    cuts = check_circle(block.site, block.site.cases[0], block.layers[0], "face").slices.cuts
    for layer, x, T in zip(block.layers[0], cuts.x[0], cuts.T[0], strict=True):
        gripping = 19 * (6 - layer.y) * math.tan(math.radians(30))  # both faces, over Fs = 2
        assert 5 + x * gripping + 1e-6 >= T
    assert python_results(content)["out_Fs_face"] < python_results(sheets(**wall))["out_Fs_face"]


def test_a_tall_coping_loads_the_top_strips():
    low, tall = (assert_routes_agree(strips(Ht=Ht, H3=2.4)) for Ht in (0.5, 2.4))
    assert low["out_P"][0] == pytest.approx(low["out_K"][0] * 0.75 * 19 * (2.4 + 0.375), abs=2e-3)
    assert tall["out_P"][0] == pytest.approx(tall["out_K"][0] * 19 * (2.4 + 0.75) ** 2 / 2, abs=5e-3)


def test_water_in_the_fill_lessens_anchorage_and_pushes_on_the_block():
    water = line("water", (0, 0), (1, 3))
    dry, wet = (assert_routes_agree(sheets(n=0, Le_min=0, **FIRM, **more)) for more in ({}, water))
    assert wet["out_Le"][-1] == pytest.approx(dry["out_Le"][-1] * 19 * 6 / (19 * 6 - 9.81 * 3), abs=2e-3)
    assert wet["out_Le"][0] == dry["out_Le"][0]
    for name in ("Fs_sliding", "Fs_bearing", "Fs_overall", "Fs_sheet"):
        assert wet[f"out_{name}"] < 0.9 * dry[f"out_{name}"]


def test_the_sources_strip_wall_stands_on_rock_by_apparent_cohesion():
    by_strips, by_cohesion = (
        assert_routes_agree(case("terre_armee", slip_model=model, **FIRM)) for model in ("strips", "cohesion")
    )
    assert (failing(by_strips), failing(by_cohesion)) == ({"slip"}, set())
    block = terre_armee.block_of(values_of(case("terre_armee", slip_model="cohesion", **FIRM)))
    assert block.site.cohesion_of(block.layers[0]) == pytest.approx(33.3 / 0.75**2 * math.sqrt(3) / 2)
    ends = {(layer.end, layer.y) for layer in block.layers[0]}
    assert set(block.site.zone_back(block.layers[0])[1:-1]) <= ends


@pytest.mark.parametrize(
    ("content", "field", "cause"),
    [
        (sheets(**{"lambda": 1.7}), "in_lambda", "exceed Tmax"),
        (sheets(H=2, Df=2.5, **FIRM), "in_Df", "more than the wall's height"),
        (strips(Hw=3, Df=4, **FIRM), "in_Df", "more than the wall's height"),
        (strips(phi=22), "in_phi1", "granular"),
        (case("mattress", phi_s=2), "in_Nq", "times the estimate"),
        (case("mattress", Td=300, theta=80, Hmin=0), "in_Hmin", "no thickness"),
        (case("mattress", Td=300, theta=80, H=0.02), "in_H", "no thickness"),
    ],
)
def test_what_no_method_covers_is_refused(content, field, cause):
    with pytest.raises(InputError) as refused:
        values_of(content)
    assert any(p.name == field and cause in p.english for p in refused.value.problems)
