"""Where a wall's slip surfaces may lie: the extent of its section, and the window of each family of circles."""

import math
from functools import lru_cache
from typing import Literal

import numpy as np

from xlcalc.methods.stability import lines
from xlcalc.methods.stability.chords import Barrier
from xlcalc.methods.stability.search import Window
from xlcalc.methods.stability.section import Reinforcement, Section, Soil
from xlcalc.methods.stability.site import Criteria, Site
from xlcalc.methods.stability.slip import Analysis
from xlcalc.methods.stability.stations import fanning_out, landmarks
from xlcalc.methods.stability.strips import distinct
from xlcalc.methods.stability.wedge import Array, Points

Family = Literal["face", "deep", "upper"]
Layers = tuple[Reinforcement, ...]

JUST_ABOVE = 1e-4  # m, from a layer to the exit above it
SKIN = 1.0  # m: shallower slips of the slope above the wall are a matter of surface protection
BEDDING = 0.1  # m of fill beneath a layer, for it to count in full
MOST_CORNERS = 100
_DIP = 0.0313  # of the face: an exit from which a circle dips to graze a firm base
_TOP_EXITS, _INSIDE_LOAD = 4, 4.0  # a count, and metres
_LOW_EXITS = 3  # on the face, for circles that go on down through the foundation


@lru_cache(maxsize=16)
def wall_analysis(site: Site, case: Criteria, layers: Layers, reach: float = 1.0) -> Analysis:
    """The section runs far enough each way for a circle that touches the firm base, times `reach`."""
    heights = math.ceil(max(layer.end - layer.start for layer in layers) / site.H - 1e-6)
    section = _wall_section(site, case, *site.reinforced_zone(layers), heights, reach)
    return Analysis(
        section=section, method=site.method, kh=case.kh, layers=tuple(map(bedded, site.holding(layers))),
        required=case.Fs_overall, most_corners=MOST_CORNERS, faced=True,
    )  # fmt: skip


def bedded(layer: Reinforcement) -> Reinforcement:
    """A layer's grip is that of fill on both faces, so one laid on the foundation is not counted.

    Its share grows with the fill beneath it, so that Fs has no jump as it is raised.
    """
    if layer.y >= BEDDING:
        return layer
    share = max(round(layer.y, 9), 0.0) / BEDDING
    return layer._replace(
        strength=share * layer.strength, adhesion=share * layer.adhesion, friction=share * layer.friction
    )


def window_of(site: Site, analysis: Analysis, family: Family) -> Window:
    if family == "upper":
        return _upper_window(site, analysis)
    section, marks = analysis.section, landmarks(analysis, 8)
    toe, crest = section.distance_to(0.0, 0.0), section.distance_to(site.crest, site.H)
    levels = distinct([layer.y for layer in analysis.layers])[:-1] + JUST_ABOVE
    on_face = toe + levels[levels > 2 * JUST_ABOVE] * (crest - toe) / site.H
    base = lines.level(0.0)
    if family == "face":
        floor = Barrier(lines.upper(base, site.floor))
        entries = fanning_out(crest, section.along[-1], 0.07 * site.H, 0.2, marks)
        dipping = [toe + _DIP * (crest - toe)] * (max(analysis.layers).y > _DIP * site.H)
        lifts = distinct([*on_face, *dipping])
        return Window(np.append(toe, lifts), entries, (floor,), lifts=len(lifts))
    low = on_face[:_LOW_EXITS]
    exits = np.append(front_stations(site, analysis), low)
    entries = fanning_out(crest, section.along[-1], 0.22 * site.H, 0.17, marks)
    return Window(exits, entries, (Barrier(site.floor),), reach=Barrier(base), lifts=len(low))


def under_loads(site: Site, case: Criteria, analysis: Analysis, face: Window) -> Window | None:
    """The small circles that a load heavier than a metre of fill drives out of the top lifts.

    They enter just inside its edge, where the stations of a tall wall are too far apart to notice them.
    """
    edges = [load.start for load in site.loads_in(case) if load.q > site.soil.gamma]
    if not edges:
        return None
    crest, exits = face.entries[0], face.exits[-_TOP_EXITS:]
    end = min(crest + cover_of(site) + np.clip(max(edges), 0.0, site.H) + _INSIDE_LOAD, face.entries[-1])
    entries = fanning_out(crest, end, 0.3, 0.05, landmarks(analysis, 8))
    return Window(exits, entries, face.floors, lifts=min(face.lifts, len(exits)))


def front_stations(site: Site, analysis: Analysis) -> Array:
    toe = analysis.section.distance_to(0.0, 0.0)
    return fanning_out(toe, 0.0, 0.15 * site.H, 0.4, landmarks(analysis, 8))


def cover_of(site: Site) -> float:
    """The height of the fill above the wall."""
    return max(y for _, y in site.fill_top) - site.H


def _upper_window(site: Site, analysis: Analysis) -> Window:
    section = analysis.section
    crest = section.distance_to(site.crest, site.H)
    corners = np.array([section.distance_to(*point) for point in site.fill_top if point[0] >= site.crest])
    height = cover_of(site)
    first, last = max(corners.min() - 2 * height, crest), min(corners.max() + 3 * height, section.along[-1])
    marks = np.append(corners, landmarks(analysis, 0))
    stations = fanning_out(first, last, max(0.5 * SKIN, (last - first) / 48), 0.0, marks)
    floor = Barrier(lines.upper(lines.level(site.H), site.natural))
    return Window(stations, stations, (floor,), reach=Barrier(tuple((x, y - SKIN) for x, y in site.behind)))


@lru_cache(maxsize=64)
def _wall_section(
    site: Site, case: Criteria, soil: Soil, back: Points, heights: int, reach: float
) -> Section:
    """The longest layer is at most so many `heights` of the wall."""
    relief = max(y for _, y in site.behind) - site.firm_level
    room = 4 * reach * relief
    loaded = [site.crest + load.end for load in site.loads_in(case) if load.end < 5 * room]
    risen = [x for x, _ in site.behind if x < site.crest + 5 * room]
    right = max([site.crest + heights * site.H, *risen, *loaded]) + room
    left = min([0.0, *(x for x, _ in site.surface if x > -5 * room)]) - room
    return _shared(site.section(case, soil, back, round(left, 6), round(float(right), 6)).settled())


@lru_cache(maxsize=64)
def _shared(section: Section) -> Section:
    """The first of equal sections, with its strips already laid out: most layouts of a wall have the same one."""
    return section
