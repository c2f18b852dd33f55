"""Both programs' own Bishop search of ACADS 1(a) at 50 slices, with the making of the circles included."""

import contextlib
import io

from pyslope import Material, Slope

from tests.benchmarks.measure import seconds
from xlcalc.methods.stability.search import critical_circle
from xlcalc.methods.stability.section import Section, Soil
from xlcalc.methods.stability.slip import Analysis


def figures():
    slope = Slope(height=10, angle=None, length=20)
    slope.set_materials(Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    slope.update_analysis_options(slices=50, iterations=5000, tolerance=1e-5, max_iterations=50)
    with contextlib.redirect_stderr(io.StringIO()):
        theirs = seconds(slope.analyse_slope, 3)
    their_rate = len(slope._search) / theirs

    def search():
        section = Section((((20, 25), (30, 25), (50, 35), (70, 35)),), (Soil(20, 19.6, 3),))
        return critical_circle(Analysis(section, "bishop", slice_count=50), 20)

    found = search()
    rate = found.circles / seconds(search, 21)
    yield "pyslope", f"{their_rate:,.0f} circles/s, least Fs {slope.get_min_FOS():.4f}"
    yield "xlcalc", f"{rate:,.0f} circles/s ({rate / their_rate:.0f} times), least Fs {found.Fs:.4f}"
