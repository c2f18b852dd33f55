"""Bishop's method on ACADS 1(a) at 50 slices. Every time includes making the circles and their slices."""

import contextlib
import io

import numpy as np
from pyslope import Material, Slope

from tests.benchmarks.measure import seconds
from xlcalc.methods.stability.search import Chords, critical_circle
from xlcalc.methods.stability.section import Section, Soil
from xlcalc.methods.stability.slip import Analysis

GROUND, BASE = ((20, 25), (30, 25), (50, 35), (70, 35)), 20


def analysis():
    return Analysis(Section((GROUND,), (Soil(20, 19.6, 3),)), "bishop", slice_count=50)


def search():
    """xlcalc's own search, which closes in on the minimum in many small rounds."""
    found = critical_circle(analysis(), BASE)
    return found.circles, found.Fs


def grid():
    """A fixed set of ends and depths, as pyslope's search is."""
    ground = np.array(GROUND, float)
    along = np.append(0, np.cumsum(np.hypot(*np.diff(ground, axis=0).T)))
    ends = np.meshgrid(np.linspace(0, 20, 21), np.linspace(along[2], along[3], 21))
    chords = Chords(ground, along, BASE, *(end.ravel() for end in ends))
    factors = analysis().factors(chords.arcs(np.linspace(0, 1, 12)[:, None])[:, chords.usable].reshape(-1, 5))
    return len(factors), factors.min()


def figures():
    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=5000, tolerance=1e-5, max_iterations=50)
    with contextlib.redirect_stderr(io.StringIO()):
        rounds = [(seconds(slope.analyse_slope, 1), seconds(search, 10), seconds(grid, 10)) for _ in range(5)]
    theirs, *ours = map(min, zip(*rounds, strict=True))
    their_rate = len(slope._search) / theirs
    yield (
        f"pyslope, {len(slope._search):,} circles",
        f"{their_rate:,.0f} a second, least Fs {slope.get_min_FOS():.4f}",
    )
    for work, taken in zip((search, grid), ours, strict=True):
        count, Fs = work()
        yield (
            f"xlcalc's {work.__name__}, {count:,} circles",
            f"{count / taken:,.0f} a second ({count / taken / their_rate:.0f} times), least Fs {Fs:.4f}",
        )
