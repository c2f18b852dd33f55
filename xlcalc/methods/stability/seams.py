"""A wall that slides along a weak stratum, which no circle can follow."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.rounding import ratio
from xlcalc.methods.stability.blocks import Bounds, Stratum
from xlcalc.methods.stability.chords import Barrier
from xlcalc.methods.stability.families import Layers, wall_analysis
from xlcalc.methods.stability.memory import remembered
from xlcalc.methods.stability.path_search import QUICK, CriticalPath, Effort, least_path
from xlcalc.methods.stability.paths import path_slices
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Analysis, Slices
from xlcalc.methods.stability.stations import fanning_out
from xlcalc.methods.stability.tables import printable, printed_sums
from xlcalc.methods.stability.wedge import Array, Points

REACH = 2.0  # of the height from a stratum's floor to the top of the ground


@dataclass(frozen=True)
class PathCheck:
    """Fs is from the three printed sums, rounded down. `theta` [°] is the lean of the forces between slices."""

    critical: CriticalPath
    slices: Slices
    resisting: float
    held: float
    driving: float
    Fs: float
    ratio: float
    theta: float
    case: Criteria
    layers: Layers

    @property
    def points(self) -> Points:
        return self.critical.points


@remembered
def check_path(site: Site, case: Criteria, layers: Layers, effort: Effort = QUICK) -> PathCheck | None:
    """Along each stratum that is weaker than a soil above it, the wall's fill included. None if there is none.

    Even in one soil, a polyline can be less safe than Bishop's and Spencer's circles, and than any circle down a
    long slope. There every stratum is searched, or a weaker fill would end this check and could turn NG into OK.
    """
    if not site.founded:
        return None
    analysis = wall_analysis(site, case, layers)
    weak = dict(_strata_there(site, analysis))
    everywhere = site.falls_away or site.method in ("bishop", "spencer")
    searched = [k for k in weak if weak[k] or everywhere]
    if not searched:
        return None
    run = 0.5 * min(min(layers).end, site.H)  # a surface that only dips into the stratum is a circle's job
    bounds = Bounds(Barrier(site.floor), (0.0, 0.0), (site.crest, site.H), run, ceiling=site.natural)
    strata = [Stratum(analysis.section, k, bounds) for k in searched]
    for stratum in strata:
        stratum.span = _span(site, layers, stratum)
    critical = least_path(analysis, [(one, *_stations(site, layers, one)) for one in strata], effort)
    slices = printable(analysis, lambda fewer: path_slices(fewer, critical.points)) if critical else None
    if critical is None or slices is None or not np.isfinite(slices.Fs[0]):
        if not any(weak.values()):
            return None
        raise MethodError(
            "a stratum is weaker than the soil above it, but Spencer's method has no admissible answer along it",
            "上の土より弱い層がありますが、それに沿うすべり面でスペンサー法の解が得られません",
        )
    resisting, held, driving, Fs = printed_sums(slices)
    assert slices.theta is not None
    return PathCheck(
        critical=critical, slices=slices, resisting=resisting, held=held, driving=driving, Fs=Fs,
        ratio=ratio(case.Fs_overall, Fs), theta=float(np.degrees(slices.theta[0])), case=case,
        layers=analysis.layers,
    )  # fmt: skip


def _strata_there(site: Site, analysis: Analysis) -> Iterator[tuple[int, bool]]:
    """Each soil below the natural ground, and whether its c + σv'·tanφ is less than in a soil above at any stress."""
    strips = analysis.section.strips
    x = strips.x[:-1] + strips.widths / 2
    floor, natural = (Barrier(line).height(x) for line in (site.floor, site.natural))
    tops = np.clip(strips.lefts + strips.slopes * strips.widths / 2, floor, natural)
    for k, (top, under) in enumerate(zip(tops, [*tops[1:], floor], strict=True)):
        there = top > under + 1e-6
        if there.any():
            stress = strips.effective(np.tile(x[there], 2), np.append(top[there], under[there])).stress
            strength = strips.c[: k + 1, None] + strips.tan_phi[: k + 1, None] * (stress.min(), stress.max())
            yield k, bool((strength[k] < strength[:k] - 1e-6).any())


def _span(site: Site, layers: Layers, stratum: Stratum) -> tuple[float, float]:
    """How far a block may run before the toe and behind the layers.

    Under a steady kh, level ground on a soft seam grows less safe without end as the block lengthens. Beyond this
    reach that says nothing more about the wall.
    """
    lowest = stratum.between(stratum.bends.clip(*stratum.span))[0].min()
    reach = REACH * (stratum.ground[:, 1].max() - lowest)
    back = max(site.crest, *(layer.end for layer in layers))
    return max(-reach, stratum.span[0]), min(back + reach, stratum.span[1])


def _stations(site: Site, layers: Layers, stratum: Stratum) -> tuple[Array, Array]:
    """Where a block first begins and ends: about the toe, and from under the wall backward."""
    (left, right), heel = stratum.span, min(layers).end
    run = stratum.bounds.run
    xa = np.append(fanning_out(0.0, left, 0.4 * site.H, 1.2, np.empty(0)), 0.6 * run)
    return xa, fanning_out(run, right, 0.4 * site.H, 0.3, np.array([heel]))
