"""A profile cut into stretches, with no design: so many more profiles than whole walls could afford."""

import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from xlcalc.methods.road.partition import Steps, best_datum, stretches
from xlcalc.methods.road.profile import Profile, Station
from xlcalc.methods.road.standard_sections import FEW, standardised

SHEETS = Steps(step=0.5, period=1.0, unit=0.25, slack=0.75, least_height=0.5, least_length=5.0)
STRIPS = Steps(step=0.75, period=0.75, unit=0.25, slack=0.75, least_height=1.25, least_length=8.0)


def profile(seed, count):
    pick, stations, distance, top, height = random.Random(seed).uniform, [], 0.0, 50.0, 5.0
    for k in range(count):
        stations.append(
            Station(f"No.{k}", round(distance, 2), round(top, 3), round(top - height, 3), 0.5 + k % 2 * 0.3)
        )
        run = pick(2, 20)
        distance, top, height = (
            distance + run,
            top + run * pick(-0.04, 0.04),
            min(max(height + pick(-3, 3), 0), 12),
        )
    return Profile(stations)


def weight(phase, low, height):
    return height**2


def sections(outlines, steps):
    return {(steps.phase(o.base), o.low, o.height) for o in outlines}


@pytest.mark.parametrize("steps", [SHEETS, STRIPS])
@pytest.mark.parametrize(("seed", "count"), [(1, 2), (2, 3), (3, 5), (4, 9), (5, 40), (6, 60)])
def test_stretches_cover_the_wall_and_keep_their_embedment(seed, count, steps):
    wall = profile(seed, count)
    steps = replace(steps, datum=best_datum(wall, steps))
    outlines = standardised(stretches(wall, steps), steps, weight, 0.05)
    _, distances, tops, grounds, embedments, _ = zip(*wall.stations, strict=True)
    assert [wall.start, *(o.end for o in outlines)] == [*(o.start for o in outlines), wall.end]
    for a, b in pairwise(outlines):
        assert (a.base - b.base) / steps.step == pytest.approx(round((a.base - b.base) / steps.step))
    for o in outlines:
        along = np.linspace(o.start, o.end, 100)
        top, ground, depth = (
            np.interp(along, distances, line) - shift
            for line, shift in ((tops, o.base), (grounds, o.base), (embedments, 0))
        )
        assert o.run >= min(steps.least_length, wall.end) - 1e-6
        assert o.low - 1e-6 <= top.min() and top.max() <= o.height + 1e-6
        assert (ground - depth).min() >= -1e-6 and (ground - depth).max() <= o.sunk + 1e-6


def test_a_long_wall_shares_sections_within_the_allowance():
    outlines = stretches(profile(5, 60), SHEETS)
    merged = standardised(outlines, SHEETS, weight, 0.02)
    before, after = (sum(o.run * o.height**2 for o in each) for each in (outlines, merged))
    assert FEW <= len(sections(merged, SHEETS)) < 0.7 * len(sections(outlines, SHEETS))
    assert before < after <= 1.02 * before
    assert sections(standardised(outlines, SHEETS, weight, 0.0), SHEETS) == sections(outlines, SHEETS)


def test_a_level_wall_stands_no_deeper_than_it_must():
    wall = Profile([Station("A", 0, 106.2, 100.2), Station("B", 30, 106.2, 100.2)])
    for steps in (SHEETS, STRIPS):
        (outline,) = stretches(wall, replace(steps, datum=best_datum(wall, steps)))
        assert (outline.base, outline.height) == (99.7, 6.5)
