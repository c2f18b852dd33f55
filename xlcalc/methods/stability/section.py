"""Layered ground for slip circles, cut into vertical strips within which everything is a straight line."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.wedge import Array, Points

GAMMA_WATER = 9.81
_SAME = 1e-7  # of the section's width: lines closer than this are one line


class Soil(NamedTuple):
    gamma: float
    phi: float
    c: float


class Surcharge(NamedTuple):
    """A load that is not `permanent` counts only where it does harm."""

    q: float
    start: float
    end: float
    permanent: bool = True


class Reinforcement(NamedTuple):
    """A level layer that is anchored toward `end`. Each metre of anchorage holds adhesion + friction·σv.

    All three capacities are design values: their own safety factors are already in them.
    """

    y: float
    start: float
    end: float
    strength: float
    adhesion: float
    friction: float


@dataclass(frozen=True)
class Section:
    """`tops[0]` is the ground. A lower top is cut off by those above it, and is level beyond its ends."""

    tops: tuple[Points, ...]
    soils: tuple[Soil, ...]
    water: Points = ()
    loads: tuple[Surcharge, ...] = ()
    ru: float = 0.0

    @cached_property
    def ground(self) -> Array:
        points = _left_to_right(self.tops[0])
        return points[np.append(True, np.abs(np.diff(points, axis=0)).sum(axis=1) > 0)]

    @cached_property
    def strips(self) -> "Strips":
        return Strips(self)

    def mirrored(self) -> "Section":
        def flip(line: Points) -> Points:
            return tuple((-x, y) for x, y in line)

        loads = tuple(load._replace(start=-load.end, end=-load.start) for load in self.loads)
        return replace(self, tops=tuple(map(flip, self.tops)), water=flip(self.water), loads=loads)


class Strips:
    """Each line is y = offset + slope·x within a strip. Vertical steps fall between strips."""

    def __init__(self, section: Section) -> None:
        left, right = section.ground[0, 0], section.ground[-1, 0]
        if not right > left:
            raise MethodError("the ground surface has no width", "地表面に幅がありません")
        self.tolerance = _SAME * (right - left)
        lines = [
            _left_to_right(line) for line in (*section.tops, *([section.water] if section.water else []))
        ]
        edges = [x for load in section.loads for x in (load.start, load.end)]
        corners = self._distinct(np.concatenate([edges, *(line[:, 0] for line in lines)]), left, right)
        self.x = self._distinct(np.append(corners, _crossings(lines, corners)), left, right)
        middle = (self.x[1:] + self.x[:-1]) / 2
        offsets, slopes = np.moveaxis(np.array([_straight(line, middle) for line in lines]), 1, 0)
        count = len(section.tops)
        for k in range(1, count):
            hidden = (
                offsets[k] + slopes[k] * middle > offsets[k - 1] + slopes[k - 1] * middle - self.tolerance
            )
            offsets[k, hidden], slopes[k, hidden] = offsets[k - 1, hidden], slopes[k - 1, hidden]
        self.offsets, self.slopes = offsets[:count], slopes[:count]
        self.water = (offsets[count], slopes[count]) if section.water else None
        self.permanent, self.variable = (
            sum(
                (s.q * ((s.start < middle) & (middle < s.end)) for s in section.loads if s.permanent == kind),
                0 * middle,
            )
            for kind in (True, False)
        )
        gamma, phi, self.c = np.array(section.soils, dtype=float).T
        self.gamma_steps, self.tan_phi = np.diff(gamma, prepend=0.0), np.tan(np.radians(phi))
        self.boundaries = self._boundaries()

    def index(self, x: Array) -> np.ndarray:
        inner = self.x[1:-1]
        if len(inner) > 12:
            return np.searchsorted(inner, x)
        count = np.zeros(x.shape, np.int8)  # for a few strips, counting beats a binary search
        for edge in inner:
            count += x > edge
        return count.astype(np.intp)

    def top(self, layer: int, strip: np.ndarray, x: Array) -> Array:
        offsets = self.offsets[layer].take(strip)
        return offsets + self.slopes[layer].take(strip) * x if self.slopes[layer].any() else offsets

    def overburden(self, x: Array, y: Array) -> Array:
        """σv of the soil alone."""
        strip = self.index(x)
        layers = (
            step * np.maximum(self.top(k, strip, x) - y, 0.0)
            for k, step in enumerate(self.gamma_steps)
            if step
        )
        return sum(layers, np.zeros_like(x))

    def _distinct(self, x: Array, left: float, right: float) -> Array:
        inner = np.sort(x[(x > left + self.tolerance) & (x < right - self.tolerance)])
        return np.concatenate([[left], inner[np.diff(inner, prepend=-np.inf) > self.tolerance], [right]])

    def _boundaries(self) -> Array:
        """Rows of (offset, slope, from, to): the buried lines across which the strength changes."""
        found: dict[tuple[float, float], list[float]] = {}
        for k in range(1, len(self.offsets)):
            if (self.c[k], self.tan_phi[k]) != (self.c[k - 1], self.tan_phi[k - 1]):
                for i in np.flatnonzero(
                    (self.offsets[k] != self.offsets[0]) | (self.slopes[k] != self.slopes[0])
                ):
                    span = found.setdefault((self.offsets[k, i], self.slopes[k, i]), [np.inf, -np.inf])
                    span[:] = min(span[0], self.x[i]), max(span[1], self.x[i + 1])
        return np.array([[*line, *span] for line, span in found.items()]).reshape(-1, 4)


def _left_to_right(line: Points) -> Array:
    """Reversed if need be but never sorted, which would swap the ends of a vertical segment."""
    points = np.array(line, dtype=float).reshape(-1, 2)
    points = points[::-1].copy() if points[0, 0] > points[-1, 0] else points
    if (np.diff(points[:, 0]) < -1e-6).any():
        raise MethodError(
            "a line doubles back: list its points from one side to the other",
            "線の点は、片側から順に並べてください",
        )
    points[:, 0] = np.maximum.accumulate(points[:, 0])
    return points


def _straight(line: Array, x: Array) -> tuple[Array, Array]:
    after = np.searchsorted(line[:, 0], x)
    (x1, y1), (x2, y2) = line[np.maximum(after - 1, 0)].T, line[np.minimum(after, len(line) - 1)].T
    slope = np.divide(y2 - y1, x2 - x1, out=np.zeros_like(x), where=x2 > x1)
    return y1 - slope * x1, slope


def _crossings(lines: list[Array], corners: Array) -> list[float]:
    straight = [_straight(line, (corners[1:] + corners[:-1]) / 2) for line in lines]
    found: list[float] = []
    for (offset1, slope1), (offset2, slope2) in combinations(straight, 2):
        x = np.divide(
            offset2 - offset1, slope1 - slope2, out=np.full_like(slope1, np.inf), where=slope1 != slope2
        )
        found.extend(x[(x > corners[:-1]) & (x < corners[1:])])
    return found
