"""Layouts from automatic design, against a search and a summation that are not xlcalc's."""

from dataclasses import replace
from functools import cache

import pytest

from tests.adversary.attack import attack_by_circles
from tests.adversary.campaign import TOLERANCE, block_of, designed_wall, findings
from tests.adversary.thin_slices import by_thin_slices
from tests.helpers import case, python_results
from xlcalc.methods.design.search import NoLayoutError
from xlcalc.methods.stability.overall import check_circle

SEEDS = range(24)


@cache
def designed(seed):
    try:
        return designed_wall(seed)
    except NoLayoutError:
        return None


def test_the_seeds_hold_every_sort_of_wall():
    walls = [content for content in map(designed, SEEDS) if content]
    sorts = {(content["kind"], "in_stratum_x" in content["inputs"]) for content in walls}
    assert len(sorts) == 4 and len(walls) > 0.7 * len(SEEDS)
    assert any("in_water_x" in content["inputs"] for content in walls)


SMALL_CIRCLE_UNDER_A_LOAD = 832
POLYLINES_DOWN_A_HILLSIDE = 690, 989


@pytest.mark.parametrize("seed", [*SEEDS, SMALL_CIRCLE_UNDER_A_LOAD, *POLYLINES_DOWN_A_HILLSIDE])
def test_the_adversary_finds_nothing_below_the_limit(seed):
    content = designed(seed) or pytest.skip("no layout passes on this site")
    assert python_results(content)["out_verdict"] == "OK"
    found = list(findings(content))
    assert [x for x in found if x.Fs < (1 - TOLERANCE) * max(x.limit, x.reported)] == []


@pytest.mark.parametrize("seed", SEEDS)
def test_each_critical_circle_has_the_same_Fs_by_thin_slices(seed):
    block = block_of(designed(seed) or pytest.skip("no layout passes on this site"))
    site = replace(block.site, method=block.site.method.replace("spencer", "bishop"))
    for criteria, layers in zip(site.cases, block.layers, strict=True):
        for check in filter(None, (check_circle(site, criteria, layers, f) for f in ("face", "deep"))):
            assert check.Fs == pytest.approx(
                by_thin_slices(site, criteria, layers, check.critical.arc), rel=0.01
            )


def test_the_adversary_finds_the_weak_lift_of_a_wall():
    block = block_of(case("geotextile_full"))
    site, criteria, layers = block.site, block.site.cases[0], block.layers[0]
    assert attack_by_circles(site, criteria, layers)[0] > criteria.Fs_overall
    thinned = tuple(layer for layer in layers if not 3 < layer.y < 6)
    Fs, (Xc, Yc, R, x1, _) = attack_by_circles(site, criteria, thinned)
    assert Fs < (1 - TOLERANCE) * criteria.Fs_overall
    assert 2 < Yc - (R**2 - (x1 - Xc) ** 2) ** 0.5 < 4
