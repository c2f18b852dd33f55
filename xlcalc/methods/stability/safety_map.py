"""The least Fs at each of a grid of centres about a wall's critical circle: a checker's proof that it is the least."""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.rounding import cut
from xlcalc.methods.stability.chords import Chords
from xlcalc.methods.stability.families import Family, Layers, wall_analysis, window_of
from xlcalc.methods.stability.memory import remembered
from xlcalc.methods.stability.overall import check_overall
from xlcalc.methods.stability.section import Section
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Analysis
from xlcalc.methods.stability.wedge import Array

MAP_SIZE = 7
_PITCHES = np.array([0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50])


class SafetyMap(NamedTuple):
    """`Fs[row][column]` is at (x[column], y[row]), the top row first; None where no circle fits.

    The critical centre is in the middle.
    """

    x: tuple[float, ...]
    y: tuple[float, ...]
    Fs: tuple[tuple[float | None, ...], ...]


@remembered
def safety_map(site: Site, case: Criteria, layers: Layers) -> SafetyMap:
    found = check_overall(site, case, layers)
    Xc, Yc, R, x1, x2 = found.critical.arc
    pitch = _PITCHES[np.abs(np.log(_PITCHES / (0.07 * (x2 - x1)))).argmin()]
    steps = pitch * (np.arange(MAP_SIZE) - MAP_SIZE // 2)
    x, y = Xc + steps, Yc - steps
    analysis = wall_analysis(site, case, layers)
    exit_ = analysis.section.distance_to(x1, Yc - abs(R * R - (x1 - Xc) ** 2) ** 0.5)
    centres = np.array([(a, b) for b in y for a in x])
    families: tuple[Family, ...] = ("face", "deep") if site.founded else ("face",)
    least = np.min([_least(site, analysis, family, centres, exit_, Yc - R) for family in families], axis=0)
    least[len(least) // 2] = found.Fs
    Fs = [cut(value, 3) if np.isfinite(value) else None for value in least.tolist()]
    rows = (tuple(Fs[k : k + MAP_SIZE]) for k in range(0, len(Fs), MAP_SIZE))
    return SafetyMap(tuple(x.tolist()), tuple(y.tolist()), tuple(rows))


def _least(
    site: Site, analysis: Analysis, family: Family, centres: Array, exit_: float, lowest: float
) -> Array:
    """Of the circles through each exit, and of those that go as low as the critical one."""
    section, window = analysis.section, window_of(site, analysis, family)
    toe = section.distance_to(0.0, 0.0)
    Xc, Yc = centres.T[:, :, None]
    s1 = window.exits[:: 1 + len(window.exits) // 24] if family == "face" else window.exits
    s1 = np.tile(np.append(s1, exit_ if (exit_ >= toe - 1e-6) == (family == "face") else toe), (len(Xc), 1))
    if family == "deep":
        s1 = np.hstack([s1, _leaves(section, Xc, Yc, Yc - lowest, np.full(Xc.shape, toe), -1)])
    x1, y1 = (np.interp(s1, section.along, xy) for xy in section.ground.T)
    R = np.hypot(x1 - Xc, y1 - Yc)
    s2 = _leaves(section, Xc, Yc, R, np.full(R.shape, window.entries[0]), 1)
    chords = Chords(section.ground, section.along, window.floors, s1.ravel(), s2.ravel(), window.reach)
    arcs = np.column_stack(
        [*(np.broadcast_to(a, R.shape).ravel() for a in (Xc, Yc, R)), chords.x1, chords.x2]
    )
    on_both = np.abs(np.hypot(chords.x2 - arcs[:, 0], chords.y2 - arcs[:, 1]) - arcs[:, 2]) < 1e-6
    angle = np.arctan2(chords.half, (arcs[:, 0] - chords.x) * chords.nx + (arcs[:, 1] - chords.y) * chords.ny)
    fits = chords.usable & on_both & (angle > chords.least - 1e-7) & (angle < chords.most + 1e-7)
    Fs = np.full(len(arcs), np.inf)
    Fs[fits] = analysis.roughly().factors(arcs[fits])
    best = Fs.reshape(R.shape).argmin(axis=1) + np.arange(len(R)) * R.shape[1]
    Fs, found = Fs[best], np.isfinite(Fs[best])
    Fs[found] = analysis.factors(arcs[best[found]])
    return Fs


def _leaves(section: Section, Xc: Array, Yc: Array, R: Array, start: Array, way: int) -> Array:
    """The first distance along the ground from `start`, in one direction, at which it leaves each circle."""
    ground, along = section.ground[::way], section.along[::way]
    lengths = np.abs(np.diff(along))
    ux, uy = np.diff(ground, axis=0).T / lengths
    px, py = ground[:-1, 0] - Xc[..., None], ground[:-1, 1] - Yc[..., None]
    room = R[..., None] ** 2 - (px * uy - py * ux) ** 2
    run = np.sqrt(np.maximum(room, 0.0)) - (px * ux + py * uy)
    beyond = way * (along[:-1] - start[..., None]) + run
    beyond = np.where((room > 0) & (run >= 0) & (run <= lengths) & (beyond >= 0), beyond, np.inf).min(axis=-1)
    return start + way * np.where(np.isfinite(beyond), beyond, 0.0)
