"""A station's ground is typed from one toe and one crest. These move it for a section with another."""

from collections.abc import Iterable
from itertools import pairwise

from xlcalc.inputs.fields import Values
from xlcalc.inputs.survey import line_of, tops_of
from xlcalc.methods.road.profile import NOISE, exact, floor_to
from xlcalc.methods.stability import lines
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.site import SURVEYED

_SOIL = ("in_ground_gamma", "in_ground_phi", "in_ground_c")
_THINNEST, _THICKEST = 0.01, 100.0  # m, that a stratum may be
_WIDENING_UNIT = 0.1  # m


def under_crest(site: Values, height: float, batter: float) -> Values:
    """The finished surface moves with the crest, and ends where it then meets the hillside."""
    if not site["in_top_x"]:
        return site
    typed = line_of(site, "top")
    typed = typed[::-1] if typed[0][0] > typed[-1][0] else typed
    rise, crest = height - _crest_height(typed, batter), batter * height
    moved = tuple((x + batter * rise, y + rise) for x, y in typed)
    if site["in_stratum_x"]:
        meeting = lines.first_above(lines.excess(lines.tidy(tops_of(site)[0]), moved), SURVEYED / 2, crest)
        if meeting is not None and meeting < moved[-1][0]:
            moved = (
                *(point for point in moved if point[0] < meeting),
                (meeting, lines.height(moved, meeting)),
            )
    return site | _columns("top", moved)


def sunk(site: Values, depth: float) -> Values:
    """For a deeper base: strata, water and the hillside rise. The firm base does not, nor the ground in front."""
    if not depth:
        return site
    moved = site | _columns("water", ((x, y + depth) for x, y in line_of(site, "water")))
    if (below := site["in_water_depth"]) is not None and below >= depth:
        moved["in_water_depth"] = exact(below - depth)
    elif below is not None:
        moved |= {"in_water_depth": None} | _columns("water", lines.level(depth - below))
    if site["in_stratum_x"]:
        return moved | _raised_lines(site, depth)
    return moved | _thinned(site, depth) if len(site["in_ground_thickness"]) > 1 else moved


def cut_foot(site: Values) -> float | None:
    """Where the bench ends and the cut rises, if the ground is surveyed and has one."""
    if not site["in_stratum_x"]:
        return None
    surface = lines.tidy(tops_of(site)[0])
    rises = lines.first_above(surface, SURVEYED, 0.0)
    return max((x for x, y in surface if rises and 0 < x <= rises and abs(y) <= SURVEYED), default=None)


def widened(site: Values, bench: float) -> Values:
    """With the cut and the hillside above it moved back, where the site's own bench is narrower."""
    foot = cut_foot(site)
    if foot is None or (extra := floor_to(bench - foot, _WIDENING_UNIT)) <= 0:
        return site
    surface, *lower = tops_of(site)
    return site | _strata([tuple((x + extra * (x >= foot - NOISE), y) for x, y in surface), *lower])


def _crest_height(line: Points, batter: float) -> float:
    """Where the line leaves the face. One that starts behind the face runs level to it."""
    behind = [(x - batter * y, y) for x, y in line]
    on_face = (y for distance, y in behind if abs(distance) <= SURVEYED and y > 0)
    crossing = (y1 - (y2 - y1) * d1 / (d2 - d1) for (d1, y1), (d2, y2) in pairwise(behind) if d1 < 0 < d2)
    return next(on_face, None) or next(crossing, line[0][1])


def _raised_lines(site: Values, depth: float) -> Values:
    surface, *lower, firm = tops_of(site)
    surface = tuple((x, y + depth * (x > 0 and y > SURVEYED)) for x, y in surface)
    lower, gone = [tuple((x, y + depth) for x, y in line) for line in lower], 0
    while lower and max(y for _, y in lines.excess(lines.tidy(surface), lines.tidy(lower[0]))) <= SURVEYED:
        lower, gone = lower[1:], gone + 1
    tops = [surface, *lower, firm]
    return _without_strata(site, gone) | _strata(tops) | {"in_ground_thickness": [None] * (len(tops) - 1)}


def _strata(tops: list[Points]) -> Values:
    numbers = [number for number, line in enumerate(tops, start=1) for _ in line]
    return _columns("stratum", (point for line in tops for point in line)) | {"in_stratum_no": numbers}


def _thinned(site: Values, depth: float) -> Values:
    thickness, gone, left = list(site["in_ground_thickness"]), 0, depth
    thickness[-1] += depth
    while gone < len(thickness) - 1 and thickness[gone] - left < _THINNEST - NOISE:
        left, gone = left - thickness[gone], gone + 1
    thickness[gone] -= left
    return _without_strata(site, gone) | {
        "in_ground_thickness": [min(exact(t), _THICKEST) for t in thickness[gone:]]
    }


def _without_strata(site: Values, gone: int) -> Values:
    return {name: site[name][gone:] for name in _SOIL}


def _columns(line: str, points: Iterable[tuple[float, float]]) -> Values:
    listed = list(points)
    return {f"in_{line}_{axis}": [exact(point[k]) for point in listed] for k, axis in enumerate("xy")}
