"""Overall stability of a wall: its least safe circle of each family."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.rounding import printed, ratio
from xlcalc.methods.stability.families import SKIN, Family, cover_of, under_loads, window_of
from xlcalc.methods.stability.families import Layers as Layers
from xlcalc.methods.stability.families import wall_analysis as wall_analysis
from xlcalc.methods.stability.memory import remembered
from xlcalc.methods.stability.search import Critical, least_circle
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Analysis, Slices
from xlcalc.methods.stability.tables import printable, printed_sums

_WIDENINGS = 3


@dataclass(frozen=True)
class OverallCheck:
    """Fs is from the three printed sums, rounded down. A ratio above 1 fails. `layers` are as they were counted."""

    critical: Critical
    slices: Slices
    resisting: float
    held: float
    driving: float
    Fs: float
    ratio: float
    family: Family = "deep"
    case: Criteria | None = None
    layers: Layers = ()


def block_width(layers: Layers) -> float:
    return printed(min(layer.end - layer.start for layer in layers))


def check_overall(site: Site, case: Criteria, layers: Layers) -> OverallCheck:
    """The less safe of the face and the deep circle; the deep one where they are the same."""
    found = [check for family in ("deep", "face") if (check := check_circle(site, case, layers, family))]
    if not found:
        raise MethodError(
            "no circle fits between the wall and the firm base", "壁と基盤の間に円弧がとれません"
        )
    return min(found, key=lambda check: check.Fs)


@remembered
def check_circle(site: Site, case: Criteria, layers: Layers, family: Family) -> OverallCheck | None:
    """None if the family has no circle. The section is widened until the least safe circle lies inside it."""
    if (family == "deep" and not site.founded) or (family == "upper" and cover_of(site) <= SKIN + 1e-9):
        return None
    for widening in range(_WIDENINGS):
        analysis = (
            wall_analysis(site, case, layers, 3.0**widening)
            if widening
            else wall_analysis(site, case, layers)
        )
        window = window_of(site, analysis, family)
        critical = least_circle(analysis, window, quick=True)
        if critical is None or not critical.at_edge:
            break
    if critical is None:
        return None
    if family == "face" and (top_lifts := under_loads(site, case, analysis, window)):
        small = least_circle(analysis, top_lifts, quick=True)
        # The same hollow, found twice, stays the first search's.
        critical = small if small and small.Fs < 0.999 * critical.Fs else critical
    slices = printable(analysis, partial(Analysis.slices, arcs=np.array([critical.arc])))
    resisting, held, driving, Fs = printed_sums(slices)
    if critical.at_edge and Fs >= case.Fs_overall:
        raise MethodError(
            "the least safe circle lies on the edge of the search however far that is widened",
            "探索範囲を広げても、安全率が最小の円弧が範囲の端にあります",
        )
    on_firm_base = critical.at_base and family == "deep"
    return OverallCheck(
        critical=replace(critical, at_base=on_firm_base), slices=slices, resisting=resisting, held=held,
        driving=driving, Fs=Fs, ratio=ratio(case.Fs_overall, Fs), family=family, case=case, layers=analysis.layers,
    )  # fmt: skip
