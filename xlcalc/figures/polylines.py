"""Lines cut to a box, and thinned to a number of points."""

import heapq
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from xlcalc.figures.scene import Box, Point
from xlcalc.methods.stability.wedge import Array


def confined(points: Sequence[Point], box: Box) -> list[Point]:
    """What lies outside the box runs along its edge."""
    line = list(points)
    for axis, bound, way in ((0, box.left, 1), (0, box.right, -1), (1, box.bottom, 1), (1, box.top, -1)):
        inside = [way * (point[axis] - bound) for point in line]
        if min(inside) >= 0:
            continue
        kept = [_onto(line[0], axis, bound) if inside[0] < 0 else line[0]]
        for (a, b), (da, db) in zip(pairwise(line), pairwise(inside), strict=True):
            if da * db < 0:
                share = da / (da - db)
                kept.append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
            kept.append(_onto(b, axis, bound) if db < 0 else b)
        line = kept
    return line


def thinned(points: Sequence[Point] | Array, most: int, tolerance: float = 0.0) -> list[Point]:
    """Douglas and Peucker's: the points that stray most are kept first."""
    xy = np.asarray(points) @ (1, 1j)
    kept = {0, len(xy) - 1}
    pending: list[tuple[float, int, int, int]] = []

    def consider(first: int, last: int) -> None:
        if last - first > 1:
            run, inner = xy[last] - xy[first], xy[first + 1 : last] - xy[first]
            strays = np.abs(inner - run * (inner / run).real.clip(0, 1) if run else inner)
            worst = int(strays.argmax())
            if strays[worst] > tolerance:
                heapq.heappush(pending, (-strays[worst], first, first + 1 + worst, last))

    consider(0, len(xy) - 1)
    while pending and len(kept) < most:
        _, first, middle, last = heapq.heappop(pending)
        kept.add(middle)
        consider(first, middle)
        consider(middle, last)
    return [(point.real, point.imag) for point in xy[sorted(kept)].tolist()]


def _onto(point: Point, axis: int, bound: float) -> Point:
    return (point[0], bound) if axis else (bound, point[1])
