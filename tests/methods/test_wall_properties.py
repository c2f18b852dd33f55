"""Properties of every check of a wall, on layouts from automatic design, which lie close to their limits."""

import math
import random
from functools import cache

import pytest

from tests.adversary.campaign import block_of, designed_wall
from tests.helpers import case, python_results
from xlcalc.methods.stability.surfaces import slip_checks

# Both kinds, level and surveyed, with water, weak strata and all four methods.
SEEDS = [0, 2, 4, 5, 10, 38, 39, 49]
WEAKER = {
    "fill": {"phi": 0.97, "c": 0.8, "c_fill": 0.9},
    "retained soil": {"back_phi": 0.97, "back_c": 0.8},
    "foundation": {"ground_phi": 0.97, "ground_c": 0.9},
    "grid": {"material_Tmax": 0.95},
    "earthquake": {"kh": 1.1},
}
COUNTS = {"stratum_no", "layer_material"}
TIED = {"stratum_x", "stratum_y", "Hw", "layer_depth"}  # alone, a change may break a rule of the geometry

wall = cache(designed_wall)


def changed(content, change):
    """With change(short name, number) in place of every number."""

    def one(name, value):
        if isinstance(value, list):
            return [one(name, item) for item in value]
        return change(name, value) if isinstance(value, int | float) and name not in COUNTS else value

    return content | {"inputs": {key: one(key[3:], value) for key, value in content["inputs"].items()}}


def scaled(content, factors):
    return changed(content, lambda name, value: value * factors.get(name, 1))


def factors_of(content):
    return {name: value for name, value in python_results(content).items() if name.startswith("out_Fs_")}


def surfaces_of(content):
    block = block_of(content)
    return [
        [check.Fs, *(sum(check.points, ()) if name == "path" else check.critical.arc)]
        for criteria, layers in zip(block.site.cases, block.layers, strict=True)
        for name, check in slip_checks(block.site, criteria, layers)
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_last_bit_changes_no_surface_and_no_result(seed):
    pick = random.Random(seed)
    disturbed = changed(
        wall(seed), lambda _, value: value and math.nextafter(value, pick.choice([-1e9, 1e9]))
    )
    assert disturbed != wall(seed)
    assert surfaces_of(disturbed) == [pytest.approx(row, abs=1e-4) for row in surfaces_of(wall(seed))]
    assert python_results(disturbed) == python_results(wall(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_safety_factor_jumps_under_a_small_change(seed):
    pick = random.Random(seed)
    for _ in range(2):
        nudged = changed(
            wall(seed), lambda name, value: value * (1 + pick.uniform(0, 3e-4) * (name not in TIED))
        )
        assert factors_of(nudged) == pytest.approx(factors_of(wall(seed)), rel=0.01)


@pytest.mark.parametrize(
    ("name", "about"),
    [
        ("water_depth", 3.0),
        ("ground_phi", 30.0),
        ("back_phi", 30.0),
        ("back_c", 0.001),
        ("c", 0.001),
        ("H1", 0.001),
    ],
)
def test_no_safety_factor_jumps_where_two_soils_or_lines_become_one(name, about):
    def factors(value):
        ground = {
            "ground_thickness": [3, 4],
            "ground_gamma": [19, 19],
            "ground_phi": [30, 36],
            "ground_c": [20, 20],
        }
        change = {name: [value, 36] if name == "ground_phi" else value}
        return factors_of(case("geotextile_full", **ground | {"n1": 1.5} | change))

    below, at, above = (factors(about + step) for step in (-0.001, 0, 0.001))
    for other in (below, above):
        shared = at.keys() & other.keys()
        assert {key: other[key] for key in shared} == pytest.approx(
            {key: at[key] for key in shared}, rel=0.01
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_weaker_never_turns_ng_into_ok(seed):
    """From a wall that only just fails, every check that fails goes on failing, and none near its limit gains."""
    failing = wall(seed)
    while python_results(failing)["out_verdict"] == "OK":
        failing = scaled(failing, {"kh": 1.05, "phi": 0.99, "ground_c": 0.97})
    before = python_results(failing)
    near = [name for name, ratio in before.items() if name.endswith("_ratio") and ratio > 0.9]
    for what, factors in WEAKER.items():
        after = python_results(scaled(failing, factors))
        assert after["out_verdict"] == "NG", what
        assert [name for name in near if after[name] < before[name] - 0.005] == [], what


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_a_fill_that_becomes_weaker_than_its_ground_keeps_its_polyline(method):
    def found(phi):
        ground = {"ground_thickness": [8], "ground_gamma": [19], "ground_phi": [30], "ground_c": [0]}
        soils = {
            "gamma": 19,
            "gamma_fill": None,
            "back_gamma": None,
            "back_phi": None,
            "back_c": None,
            "c": 0,
        }
        return factors_of(case("geotextile_full", **ground, **soils, phi=phi, slip_method=method))

    assert "out_Fs_path" in found(30.01)
    assert [found(30), found(29.99)] == [pytest.approx(found(30.01), rel=0.01)] * 2
