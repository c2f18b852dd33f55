"""The map of Fs over the centres, and the screen of surfaces that automatic design has met."""

from dataclasses import replace

import numpy as np
import pytest

from tests.adversary.campaign import block_of
from tests.helpers import case
from xlcalc.methods.stability.known_arcs import KnownArcs
from xlcalc.methods.stability.overall import check_circle, check_overall, wall_analysis
from xlcalc.methods.stability.safety_map import safety_map
from xlcalc.methods.stability.screen import Screen


@pytest.mark.parametrize("name", ["geotextile_full", "terre_armee_full"])
@pytest.mark.parametrize("k", [0, 1])
def test_the_map_has_its_least_in_the_middle(name, k):
    block = block_of(case(name))
    arguments = block.site, block.site.cases[k], block.layers[k]
    found, mapped = check_overall(*arguments), safety_map(*arguments)
    assert (mapped.x[3], mapped.y[3], mapped.Fs[3][3]) == (*found.critical.arc[:2], found.Fs)
    others = [Fs for row in mapped.Fs for Fs in row if Fs is not None]
    assert len(others) > 24 and min(others) >= found.Fs - 0.002 and max(others) > found.Fs + 0.01


def test_the_screen_is_never_harsher_than_a_search():
    def with_length(L):
        count = len(case("geotextile_full")["inputs"]["in_layer_depth"])
        return block_of(case("geotextile_full", layer_length=[L] * count))

    short = with_length(4)
    site, screen = short.site, Screen(short.site)
    for criteria, layers in zip(site.cases, short.layers, strict=True):
        screen.learn(check_overall(site, criteria, layers))
    assert screen.worst(with_length(4.5).layers).ratio > 1
    for L in (4.5, 6, 9):
        both = with_length(L).layers
        searched = max(check_overall(site, *pair).ratio for pair in zip(site.cases, both, strict=True))
        assert 0.5 < screen.worst(both).ratio <= searched * 1.003


@pytest.mark.parametrize("name", ["geotextile_hillside", "terre_armee_full"])
@pytest.mark.parametrize("method", ["modified_fellenius", "fellenius", "bishop"])
def test_layers_added_one_by_one_give_the_Fs_of_the_whole_analysis(name, method):
    block = block_of(case(name))
    site, random = replace(block.site, method=method), np.random.default_rng(1)
    criteria, layers = site.cases[1], block.layers[1]
    found = [check_circle(site, criteria, layers, family).critical for family in ("face", "deep")]
    known = KnownArcs(np.array([arc for one in found for arc in (one.arc, *one.rivals)]))
    for _ in range(12):
        shorter = random.choice([0.0, 0.5])
        varied = tuple(
            layer._replace(
                end=layer.end - shorter,
                strength=layer.strength * random.choice([0.5, 1]),
                connection=random.choice([np.inf, 3.0]),
            )
            for layer in layers
            if random.random() < 0.8
        )
        analysis = wall_analysis(site, criteria, varied)
        assert known.factors(analysis) == pytest.approx(analysis.factors(known.arcs), rel=1e-12)


def test_an_edit_of_kh_searches_only_the_seismic_case_again():
    def searched(**changes):
        block = block_of(case("geotextile_full", **changes))
        return [check_overall(block.site, *pair) for pair in zip(block.site.cases, block.layers, strict=True)]

    (normal, seismic), (same, shaken) = searched(kh=0.15), searched(kh=0.2)
    assert same is normal and shaken.Fs < seismic.Fs
    assert searched(kh=0.15, Fs_overall=1.5)[0].ratio > normal.ratio
