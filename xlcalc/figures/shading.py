"""A soil as one stroke of a broad pen, since a scatter chart has no filled shapes [points].

The pen never goes above the soil's top. It may run over below, where the next soil is painted on it.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xlcalc.figures.polylines import thinned
from xlcalc.figures.scene import Box, Point
from xlcalc.methods.stability.wedge import Array, Points

_STEP = 0.5
_OVERLAP = 1.0
_TOLERANCES = (0.3, 0.8, 2.0, 5.0, 12.0)


@lru_cache(maxsize=64)  # most edits leave the ground where it is
def shading(top: Points, bottom: Points, frame: Box, width: float, most: int) -> list[Point]:
    """Along the top, then to and fro. The top is followed more loosely until `most` points are enough."""
    radius, x = width / 2, np.arange(frame.left, frame.right + _STEP / 2, _STEP)
    upper, lower = (np.interp(x, *np.transpose(line)).clip(frame.bottom, frame.top) for line in (top, bottom))
    there = np.flatnonzero(upper - lower > 0.05)
    if not len(there):
        return []
    inset = _inset(upper, radius)
    span = slice(max(there[0] - int(radius / _STEP), 0), there[-1] + int(radius / _STEP) + 1)
    x, inset, lower = x[span], inset[span], lower[span]
    passes = []
    uncovered = lower < inset - radius + _OVERLAP / 2
    for y in np.arange(inset.max() - width + _OVERLAP, lower.min() - radius, _OVERLAP - width).tolist():
        needed = x[uncovered & (inset > y) & (lower < y + radius)]
        if len(needed):
            passes.append((float(needed[0]), float(needed[-1]), y))
    for tolerance in _TOLERANCES:
        stroke = _to_and_fro(thinned(np.column_stack([x, inset]), most, tolerance), passes)
        if len(stroke) <= most:
            break
    return stroke[:most]


def _inset(top: Array, radius: float) -> Array:
    """The highest that the middle of the pen can go."""
    reach = int(radius / _STEP) - 1
    rise = np.sqrt(radius**2 - (_STEP * np.arange(-reach, reach + 1)) ** 2)
    return (sliding_window_view(np.pad(top, reach, "edge"), len(rise)) - rise).min(axis=1)


def _to_and_fro(edge: list[Point], passes: list[tuple[float, float, float]]) -> list[Point]:
    stroke = list(edge)
    for left, right, y in passes:
        level = _level_under(edge, left, right, y)
        if abs(stroke[-1][0] - right) < abs(stroke[-1][0] - left):
            level.reverse()
        stroke += [*_corners_under(edge, stroke[-1], level[0]), *level]
    return stroke


def _level_under(edge: list[Point], left: float, right: float, y: float) -> list[Point]:
    """At the height y, but along the edge where that dips below it."""
    line = [(left, y)]
    for (x1, y1), (x2, y2) in pairwise(edge):
        if (y1 - y) * (y2 - y) < 0:
            line.append((x1 + (x2 - x1) * (y - y1) / (y2 - y1), y))
        if y2 < y:
            line.append((x2, y2))
    return [line[0], *(point for point in line[1:] if left + 2 < point[0] < right - 2), (right, y)]


def _corners_under(edge: list[Point], a: Point, b: Point) -> list[Point]:
    """Those that a straight way from a to b would pass over."""
    low, high = sorted((a[0], b[0]))
    under = [
        (x, y)
        for x, y in edge
        if low < x < high and y < a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]) - 0.3
    ]
    return under if a[0] < b[0] else under[::-1]
