"""Overall stability of a wall: circles that come out at or before the toe, and enter behind the crest."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.rounding import cut, printed, ratio
from xlcalc.methods.stability.search import Critical, critical_circle
from xlcalc.methods.stability.section import Reinforcement, Section, Surcharge
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Analysis, Slices

_TOE_AND_CREST = (1, 2)
_WIDENINGS = 4

Layers = tuple[Reinforcement, ...]


@dataclass(frozen=True)
class OverallCheck:
    """Fs is from the three printed sums, rounded down. A ratio above 1 fails."""

    critical: Critical
    slices: Slices
    resisting: float
    held: float
    driving: float
    Fs: float
    ratio: float


def block_width(layers: Layers) -> float:
    return printed(min(layer.end - layer.start for layer in layers))


@lru_cache(maxsize=32)
def check_overall(site: Site, case: Criteria, layers: Layers) -> OverallCheck:
    """The section is widened until the least safe circle lies inside it."""
    for widening in range(_WIDENINGS):
        analysis = wall_analysis(site, case, layers, 2.5**widening)
        critical = critical_circle(analysis, site.firm_level, _TOE_AND_CREST)
        if not critical.at_edge:
            break
    slices = analysis.slices(np.array([critical.arc]))
    assert slices.cuts is not None
    resisting, held, driving = (
        printed(float(forces.sum())) for forces in (slices.resisting, slices.cuts.resisting, slices.driving)
    )
    Fs = cut((resisting + held) / max(driving, 0.001), 3)
    if critical.at_edge and Fs >= case.Fs_overall:
        raise MethodError(
            "the least safe circle lies on the edge of the search however far that is widened",
            "探索範囲を広げても、安全率が最小の円弧が範囲の端にあります",
        )
    return OverallCheck(critical, slices, resisting, held, driving, Fs, ratio(case.Fs_overall, Fs))


def wall_analysis(site: Site, case: Criteria, layers: Layers, reach: float = 1.0) -> Analysis:
    """The ground in front is level with the base: embedment is not counted on."""
    H, crest, L = site.H, site.n * site.H, block_width(layers)
    levels = [0.0, *accumulate(-thickness for thickness, _ in site.strata)]
    room = reach * 2 * (H + site.H1 + min(-levels[-1], 3 * (H + site.H1)))
    foot, shoulder = crest + site.berm, crest + site.berm + site.n1 * site.H1
    fill = ((foot, H), (shoulder, H + site.H1)) if site.H1 else ()
    loads = tuple(
        Surcharge(x.q, crest + x.start, crest + x.end, x.permanent) for x in site.loads_in(case) if x.q
    )
    loaded = [load.end for load in loads if load.end < crest + 5 * room]
    far = max(shoulder if site.H1 else 0.0, *(layer.end for layer in layers), *loaded) + room
    ground = ((-room, 0.0), (0.0, 0.0), (crest, H), *fill, (far, H + site.H1))
    tops = (ground, ((0.0, H),), ((L, 0.0), (L + crest, H)), *(((0.0, level),) for level in levels[:-1]))
    soils = (
        site.back._replace(gamma=site.gamma_fill),
        site.soil,
        site.back,
        *(soil for _, soil in site.strata),
    )
    water = () if site.water_depth is None else ((0.0, -site.water_depth),)
    return Analysis(Section(tops, soils, water, loads), site.method, case.kh, layers, case.Fs_overall)
