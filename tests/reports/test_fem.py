import json
import math

import numpy as np
import pytest

import xlcalc
from tests.helpers import (
    assert_routes_agree,
    case,
    computed,
    edited,
    run,
    sheet_results,
    stored_values,
    values_of,
)
from xlcalc.book.evaluation import Evaluation
from xlcalc.book.templates import template_path
from xlcalc.inputs.fem_footing import footing_of
from xlcalc.methods.fem import study
from xlcalc.reports.fem.maps import PITCH, View, shading
from xlcalc.xlsx.package import Package

QUICK = {"fineness": 0.5, "steps": 8}


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("fem_footing", {}),
        (
            "fem_footing",
            {"interface": "bonded", "layers": 3, "spacing": 0.03, "shown_layer": 3, "plate": "smooth"},
        ),
        ("fem_footing", {"interface": "none", "settlement": None, "pressure": 60, "volume": "constant_bulk"}),
        ("fem_footing", {"E": 5000, "K": None, "compare": "off"}),
        ("fem_embankment", {"fill": "weathered_rock", "lifts": 4}),
        ("fem_embankment", {"H": 9, "slope": 0, "layer_height": [0, 3, 6, 8], "layer_length": [5, 6, 7, 8]}),
    ],
)
def test_the_workbook_shows_what_python_computes(kind, changes):
    assert assert_routes_agree(case(kind, **QUICK, **changes))["out_verdict"] == "計算完了"


def test_the_footing_gives_tension_along_the_half_grid():
    out = sheet_results(case("fem_footing"))
    assert 0 < out["out_grid_x"][0] < out["out_grid_x"][-1] < 0.25
    assert len(out["out_grid_x"]) == len(out["out_grid_strain"])
    assert out["out_grid_strain"][0] == max(out["out_grid_strain"]) == out["out_grid_strain_max"] > 0


def test_an_edit_marks_results_as_stale_and_recalc_renews_them(tmp_path):
    path = edited("fem_footing", tmp_path / "a.xlsx", settlement=0.004, **QUICK)
    formulas_alone = Evaluation(Package.open(path))
    assert formulas_alone.named("out_verdict") == [["要再解析"]]
    assert formulas_alone.named("out_q") == [[""]]
    shares = []
    result = xlcalc.recalc(path, progress=lambda task, done: shares.append(done))
    assert result["out_settlement_max"] == 0.004
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert not any("入力変更前" in str(value) for value in stored_values(path))


def test_the_cover_can_change_without_a_new_analysis(tmp_path):
    path = edited("fem_footing", tmp_path / "a.xlsx", site="別の現場")
    assert Evaluation(Package.open(path)).named("out_verdict") == [["計算完了"]]


def test_an_analysis_that_stops_says_how_far_it_got(tmp_path, capsys):
    (tmp_path / "a.json").write_text(json.dumps(case("fem_footing", settlement=None, pressure=5000, **QUICK)))
    status, out, _ = run(
        capsys, "build", tmp_path / "a.json", "-o", tmp_path / "a.xlsx", "--json", "--strict"
    )
    results = json.loads(out)
    assert (status, results["out_verdict"]) == (1, "未収束")
    assert f"{100 * results['out_done']:.1f} %" in results["out_failures"]
    assert results["out_q"] == pytest.approx(5000 * results["out_done"], abs=0.01)


@pytest.mark.parametrize(
    ("kind", "changes", "message"),
    [
        ("fem_footing", {"fineness": 10}, r"in_fineness.*limits are 30,000"),
        ("fem_footing", {"fineness": 5, "steps": 1000}, "in_steps.*limit"),
        ("fem_footing", {"settlement": 8}, "in_settlement.*m, not mm"),
        ("fem_footing", {"pressure": 50}, "in_pressure.*give one"),
        ("fem_footing", {"L": 1.5}, "in_L.*less than"),
        ("fem_footing", {"D": 0.4}, "in_D.*base"),
        ("fem_footing", {"layers": 2}, "in_spacing"),
        ("fem_footing", {"c": 0, "phi": 0}, "no strength"),
        ("fem_footing", {"K": None}, "in_K.*blank"),
        ("fem_embankment", {"fill": "direct"}, "in_gamma.*blank"),
        ("fem_embankment", {"layer_height": [1, 0.5, 2, 3]}, "in_layer_height.*row 2"),
        ("fem_embankment", {"back": 3}, "in_back"),
        ("fem_embankment", {"stratum_E": None}, "in_stratum_K.*row 4"),
        ("pullout", {"sigma_n": [20] * 56}, "in_sigma_n.*1 different"),
        ("pullout", {"F": [5] * 56, "A": [0.18] * 56}, "in_F.*σn = 20"),
    ],
)
def test_bad_input_is_refused_before_any_analysis(kind, changes, message, tmp_path):
    with pytest.raises(xlcalc.InputError, match=message):
        xlcalc.build(case(kind, **changes), tmp_path / "a.xlsx")


def test_bad_input_hides_the_old_results(tmp_path):
    path = edited("fem_embankment", tmp_path / "a.xlsx", H="高い")
    with pytest.raises(xlcalc.InputError, match="in_H"):
        xlcalc.recalc(path)
    assert "計算完了" not in stored_values(path)


def test_the_shading_covers_the_plastic_area():
    made = study.run(footing_of(values_of(case("fem_footing"))), "joint")
    view = View((0, 0.3, -0.2, 0), (0, 900, 0, 600))
    for capacity, spare in ((30_000, 1.03), (780, 3)):
        strokes = np.array(shading(made, view, 1.0, capacity), float).reshape(-1, 3, 2)
        area = (strokes[:, 1, 0] - strokes[:, 0, 0]).sum() * PITCH / view.scale**2
        assert 3 * len(strokes) <= capacity
        assert 0.97 < area / made.plastic_area < spare


def test_the_synthetic_readings_give_back_table_5():
    out = assert_routes_agree(case("pullout"))
    assert out["out_Ksi"] == pytest.approx(6791, rel=0.02)
    assert [out[f"out_{name}"] for name in ("c0", "delta0", "c1", "delta1")] == pytest.approx(
        [0, 22, 1, 24.8], abs=0.2
    )
    total = math.degrees(math.atan(math.tan(math.radians(22)) + math.tan(math.radians(24.8))))
    assert (out["out_c_star"], out["out_phi_star"]) == pytest.approx((1, total), abs=0.2)
    assert out["out_phi_peak"] < out["out_phi_star"]
    assert any("合成データ" in str(value) for value in stored_values(template_path("pullout")))


@pytest.mark.parametrize("seed", range(4))
def test_sheet_and_python_agree_on_other_tests(seed):
    random = np.random.default_rng(seed)
    levels = np.repeat(random.choice(np.arange(10, 200, 9.8).round(1), 2 + 2 * seed, replace=False), 30)
    u = np.tile(np.linspace(0, 5, 30) ** 2, 2 + 2 * seed).round(2)
    tau = (2 + 0.1 * levels + u / (1 / 8 + u / (4 + 0.3 * levels))) * random.normal(1, 0.01, len(u))
    readings = {"sigma_n": levels, "F": (0.3 * tau).round(3), "A": 0.15 + 0 * u, "u1": 1.1 * u, "u2": 0.9 * u}
    assert_routes_agree(
        case("pullout", **{name: x.tolist() for name, x in readings.items()}, u3=None, u4=None)
    )


def test_a_test_stopped_early_warns_of_extrapolation():
    columns = {k[3:]: v for k, v in case("pullout")["inputs"].items() if isinstance(v, list)}
    early = {name: [x for i, x in enumerate(column) if i % 14 < 7] for name, column in columns.items()}
    assert "外挿" in computed(case("pullout", **early)).result["out_warning"]
