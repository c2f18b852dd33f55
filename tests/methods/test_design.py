import itertools
import json
import random

import pytest

import xlcalc
from tests import designs
from tests.helpers import case, python_results, run, sheet_results
from xlcalc.inputs.kinds import form_of
from xlcalc.methods.design.search import NoLayoutError
from xlcalc.results.design import designed

NO_LAYOUT = dict.fromkeys(("layer_depth", "layer_material", "layer_length"))


def grades(*pairs):
    count = len(pairs)
    factors = {f"material_{name}": [1] * count for name in ("Fcr", "FD", "FC", "FB")}
    return {
        "material_name": [f"G{k}" for k in range(count)],
        "material_Tmax": [T for T, _ in pairs],
        "material_price": [p for _, p in pairs],
        **factors,
    }


def laid_out(content):
    made = designed(form_of(content["kind"]), content["inputs"])
    return {"kind": content["kind"], "inputs": made.inputs}, made


def least_by_exhaustion(content, lengths, steps):
    """Every layout of a 2 m wall in lifts of 0.5 m, at most 1 m apart, cheapest first, through the ordinary check."""
    prices, layouts = content["inputs"]["in_material_price"], []
    for depths in ([1, 2], [0.5, 1, 2], [0.5, 1.5, 2], [1, 1.5, 2], [0.5, 1, 1.5, 2]):
        for materials, Ls in itertools.product(
            itertools.product((1, 2), repeat=len(depths)), itertools.product(lengths, repeat=len(depths))
        ):
            if len(list(itertools.groupby(Ls))) <= steps:
                layouts.append(
                    (
                        sum(prices[m - 1] * L for m, L in zip(materials, Ls, strict=True)),
                        depths,
                        materials,
                        Ls,
                    )
                )
    for cost, *columns in sorted(layouts):
        inputs = content["inputs"] | {
            f"in_{name}": list(column) for name, column in zip(NO_LAYOUT, columns, strict=True)
        }
        quick_then_whole = (inputs | {"in_check_overall": "しない"}, inputs)
        if all(
            python_results({"kind": "geotextile", "inputs": given})["out_verdict"] == "OK"
            for given in quick_then_whole
        ):
            return cost
    return None


@pytest.mark.parametrize("seed", range(9))
def test_the_cost_equals_that_of_exhaustive_search(seed):
    pick = random.Random(seed)
    steps, founded = pick.choice([1, 2, 3]), seed % 3 == 0
    content = case(
        "geotextile_full" if founded else "geotextile", **NO_LAYOUT, H=2, n=pick.choice([0, 0.3]), H1=pick.choice([0, 1]),
        phi=pick.uniform(26, 36), load_start=[0.5], load_q=[pick.uniform(0, 25)], L_min=1, L_limit=5,
        design_lift=0.5, design_steps=steps, design_unit=1, Fs_overall=pick.choice([1.2, 1.6]),
        **grades((pick.uniform(6, 14), pick.randint(800, 1200)), (pick.uniform(18, 40), pick.randint(1300, 2400))),
    )  # fmt: skip
    least = least_by_exhaustion(content, [1, 2, 3, 4, 5], steps)
    try:
        content, made = laid_out(content)
    except NoLayoutError:
        assert least is None
    else:
        assert (made.least, python_results(content)["out_cost"]) == (True, least)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("kind", ["geotextile", "terre_armee"])
def test_every_designed_layout_is_ok_in_its_workbook(kind, seed):
    content = getattr(designs, kind)(seed)
    firm = {
        f"in_ground_{name}": [value]
        for name, value in (("thickness", 5), ("gamma", 20), ("phi", 38), ("c", 60))
    }
    strong = {f"in_{name}": value for name, value in grades((25, 900), (60, 1700), (300, 5200)).items()}
    own = (
        {"in_design_steps": 1 + seed % 3, "in_L_limit": None, **strong}
        if kind == "geotextile"
        else {"in_strip_t": 12, "in_bolt_count": 4}
    )
    # No layout mends a slope above the wall that is too steep.
    gentle = (
        {"in_n1": 1.8, "in_lambda": 1}
        if kind == "geotextile"
        else {"in_Bb": 1.8 * content["inputs"]["in_H1"]}
    )
    content["inputs"] |= own | gentle | (firm if seed % 2 else {})
    results = sheet_results(laid_out(content)[0])
    assert (results["out_verdict"], results["out_overall"]) == ("OK", "OK" if seed % 2 else "未検討")


def test_levels_follow_the_rules():
    content, _ = laid_out(case("geotextile", H=7.9, design_lift=0.3, design_spacing=0.9, design_steps=2))
    depths, lengths = content["inputs"]["in_layer_depth"], content["inputs"]["in_layer_length"]
    assert depths[-1] == 7.9
    assert all(round((7.9 - depth) / 0.3, 6).is_integer() for depth in depths)
    assert max(lower - upper for upper, lower in itertools.pairwise([0, *depths])) <= 0.9 + 1e-9
    assert len(list(itertools.groupby(lengths))) <= 2


def test_no_more_layers_than_the_sheet_holds():
    content, _ = laid_out(case("geotextile", H=24, design_lift=0.2, **grades((30, 100), (400, 9000))))
    assert len(content["inputs"]["in_layer_depth"]) <= 80


def test_a_layers_own_limit_outlives_it():
    content, _ = laid_out(case("geotextile", design_steps=3, layer_limit=[None] * 10 + [3.0]))
    lengths = content["inputs"]["in_layer_length"]
    assert lengths[-1] == content["inputs"]["in_layer_limit"][-1] == 3.0 < lengths[0]
    assert python_results(content)["out_verdict"] == "OK"


def test_strips_are_as_published_and_lengthen_where_the_ground_needs_it():
    assert laid_out(case("terre_armee"))[1].layout["in_row_length"] == [6.5] * 6 + [6, 5.5, 5, 4]
    assert min(laid_out(case("terre_armee_full"))[1].layout["in_row_length"]) > 6.5


@pytest.mark.parametrize(
    ("name", "changes", "blocker"),
    [
        ("geotextile", {"material_Tmax": [5]}, "tension"), ("geotextile", {"L_limit": 4}, "length"),
        ("geotextile_full", {"qu": 100, "L_limit": 9}, "bearing"), ("geotextile_full", {"Fs_overall": 4, "L_limit": 7}, "overall"),
        ("terre_armee", {"sigma_a": 50}, "spacing"), ("terre_armee", {"design_L_limit": 5}, "length"),
    ],
)  # fmt: skip
def test_what_blocks_a_design_is_named(name, changes, blocker):
    with pytest.raises(NoLayoutError, match=blocker):
        laid_out(case(name, **changes))


def test_the_command_writes_an_ordinary_workbook(tmp_path, capsys):
    (tmp_path / "a.json").write_text(json.dumps(case("geotextile")))
    status, out, _ = run(capsys, "design", tmp_path / "a.json", "-o", tmp_path / "a.xlsx", "--json")
    results = json.loads(out)
    assert (status, results["out_verdict"], results["out_cost_before"]) == (0, "OK", 132_000)
    assert xlcalc.recalc(tmp_path / "a.xlsx")["out_cost"] == results["out_cost"] < 132_000
    assert results["out_governing"] == "壁面に抜ける円弧すべり（地震時）"
