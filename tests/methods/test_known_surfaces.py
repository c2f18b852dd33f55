"""The map of Fs over the centres, and the screen of surfaces that automatic design has met."""

import pytest

from tests.adversary.campaign import block_of
from tests.helpers import case
from xlcalc.methods.stability.overall import check_overall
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
