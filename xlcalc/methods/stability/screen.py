"""Surfaces that sank earlier layouts of a wall, with which a design turns down most later ones without a search."""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.chords import Chords
from xlcalc.methods.stability.families import Family, Layers, wall_analysis, window_of
from xlcalc.methods.stability.known_arcs import KnownArcs
from xlcalc.methods.stability.overall import OverallCheck
from xlcalc.methods.stability.path_search import stacked
from xlcalc.methods.stability.paths import path_factors
from xlcalc.methods.stability.seams import PathCheck
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Arc
from xlcalc.methods.stability.wedge import Array, Points

_STRETCHES = 1.01 ** np.array([1, 2, 3, 5, 7, 10, 13, 16, 20, 25, 30, 36, 42, 50, 60, 70])
_MOST_ARCS, _MOST_PATHS = 200, 16  # the newest are kept


class Worst(NamedTuple):
    """Required over found Fs, on the least safe of the known surfaces. Above 1, a search would fail the layout too."""

    ratio: float = 0.0
    seismic: bool = False
    family: str = ""


class Screen:
    def __init__(self, site: Site) -> None:
        self.site = site
        self._arcs: dict[Criteria, list[tuple[Arc, Family]]] = {case: [] for case in site.cases}
        self._known: dict[Criteria, tuple[KnownArcs, Array]] = {}
        self._paths: dict[Criteria, list[Points]] = {case: [] for case in site.cases}

    def learn(self, result: OverallCheck | PathCheck | None) -> None:
        if result is None or result.case is None:
            return
        if isinstance(result, PathCheck):
            paths = self._paths[result.case]
            paths[:] = [*paths, *result.critical.rivals[:1], result.points][-_MOST_PATHS:]
            return
        found = [*self._stretched(result, result.case), *result.critical.rivals[:3], result.critical.arc]
        arcs = self._arcs[result.case]
        arcs[:] = list(dict.fromkeys([*arcs, *((arc, result.family) for arc in found)]))[-_MOST_ARCS:]
        self._known[result.case] = KnownArcs(np.array([arc for arc, _ in arcs])), _exit_heights(arcs)

    def worst(self, layers: tuple[Layers, Layers]) -> Worst:
        """`layers` are a layout's in the normal and the seismic case. It stops at the first surface that fails."""
        found = Worst()
        for case, own in zip(self.site.cases, layers, strict=True):
            if not (self._arcs[case] or self._paths[case]):
                continue
            analysis = wall_analysis(self.site, case, own)
            if self._arcs[case]:
                known, exit_heights = self._known[case]
                # The facing holds the top lift, which in this layout may be where another's circle came out.
                Fs = np.where(exit_heights > max(max(own).y, 1e-6), np.inf, known.factors(analysis))
                least = Fs.argmin()
                found = max(found, _worst(case, Fs[least], self._arcs[case][least][1]))
            if self._paths[case] and found.ratio <= 1:
                found = max(
                    found, _worst(case, path_factors(analysis, *stacked(self._paths[case])).min(), "path")
                )
            if found.ratio > 1:
                break
        return found

    def _stretched(self, result: OverallCheck, case: Criteria) -> list[Arc]:
        """Circles from the same exit, as low, that enter farther back: those of longer layouts."""
        if result.family == "upper":
            return []
        analysis = wall_analysis(self.site, case, result.layers)
        section, window = analysis.section, window_of(self.site, analysis, result.family)
        Xc, Yc, R, x1, x2 = result.critical.arc
        y1, y2 = (Yc - abs(R * R - (x - Xc) ** 2) ** 0.5 for x in (x1, x2))
        s1, s2 = section.distance_to(x1, y1), section.distance_to(x2, y2)
        entries = np.minimum(s2 + (x2 - x1) * (_STRETCHES - 1), section.along[-1])
        chords = Chords(section.ground, section.along, window.floors, np.full(len(entries), s1), entries)
        same_angle = np.arcsin(min(np.hypot(x2 - x1, y2 - y1) / (2 * R), 1.0))
        angle = chords.touching_level(Yc - R) if Xc > x1 - 0.01 * R else np.full(len(entries), same_angle)
        return [Arc(*row) for row in chords.arcs(chords.depth_of(angle).clip(0, 1))[chords.usable].tolist()]


def _exit_heights(arcs: list[tuple[Arc, Family]]) -> Array:
    """How high on the face each circle comes out; 0 for those that come out elsewhere."""
    Xc, Yc, R, x1, _ = np.array([arc for arc, _ in arcs]).T
    on_face = (x1 > -1e-6) & np.array([family != "upper" for _, family in arcs])
    return on_face * (Yc - np.sqrt(np.abs(R * R - (x1 - Xc) ** 2)))


def _worst(case: Criteria, Fs: float, family: str) -> Worst:
    return Worst(case.Fs_overall / max(float(Fs), 1e-9), case.seismic, family)
