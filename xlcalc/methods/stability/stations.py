"""The points of the ground at which a search first tries a surface's ends, as distances along the ground."""

from bisect import bisect, insort
from collections.abc import Iterable

import numpy as np

from xlcalc.methods.stability.slip import Analysis
from xlcalc.methods.stability.wedge import Array

_UNROUND = 1.0137  # so that round dimensions never lie just at a limit, where the last bit would decide


def landmarks(analysis: Analysis, most: int) -> Array:
    """Where an end is likely: the edges of loads, the ground's sharpest corners, and above the longest layer's end."""
    section = analysis.section
    ground, along = section.ground, section.along
    edges = [x for load in sorted(section.loads, reverse=True) for x in (load.start, load.end)]
    edges += sorted({layer.end for layer in analysis.layers})[-1:]
    run = np.diff(ground, axis=0)
    bends = np.abs(np.diff(np.arctan2(run[:, 1], run[:, 0]))).round(6)
    corners = along[1:-1][np.argsort(-bends, kind="stable")[:most]]
    return np.append(corners, np.interp(edges, ground[:, 0], along))


def around_landmarks(analysis: Analysis, low: float, high: float) -> Array:
    """Even steps; and, however wide the section, points close to each landmark."""
    section, marks = analysis.section, landmarks(analysis, 40)
    widths = (load.end - load.start for load in section.loads)
    size = np.ptp(section.ground[:, 1]) or min(widths, default=section.along[-1] / 10)
    near = (np.sort(marks)[:, None] + size * np.array([-2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2])).ravel()
    middles = (np.sort(marks)[1:] + np.sort(marks)[:-1]) / 2
    kept = [low, high]
    for points, gap in ((marks, 0.01), (middles, 0.02), (near, 0.15), (np.linspace(low, high, 13), 0.2)):
        inside = points[(points > low) & (points < high)]
        _add(kept, ((s, gap * min(size, high - low)) for s in inside[:: 1 + len(inside) // 48].tolist()))
    return np.array(kept)


def fanning_out(start: float, end: float, first: float, growth: float, marks: Array) -> Array:
    """Steps that begin at `first` and grow with the distance from `start`, with the marks that lie on the way."""
    kept, way = sorted([start, end]), np.sign(end - start)

    def step(s: float) -> float:
        return first + growth * abs(s - start)

    _add(kept, ((s, 0.15 * step(s)) for s in marks.tolist()))
    points = [start]
    while way * (end - points[-1]) > 0:
        points.append(points[-1] + way * step(points[-1]))
    _add(kept, ((s, 0.4 * step(s)) for s in points))
    return np.array(kept)


def _add(kept: list[float], candidates: Iterable[tuple[float, float]]) -> None:
    """Each point that lies between the ends, and farther than its gap from those already there."""
    for s, gap in candidates:
        after = bisect(kept, s)
        if 0 < after < len(kept) and min(s - kept[after - 1], kept[after] - s) > _UNROUND * gap:
            insort(kept, s)
