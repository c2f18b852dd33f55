"""The top of a wall and the ground at its face, straight between stations [m]."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

Span = tuple[float, float]

NOISE = 1e-6


def exact(length: float) -> float:
    """Without the binary noise of a sum, so that equal levels compare equal."""
    return round(length, 6) + 0.0


def floor_to(length: float, unit: float) -> float:
    return exact(math.floor(length / unit + NOISE) * unit)


def ceil_to(length: float, unit: float) -> float:
    return exact(math.ceil(length / unit - NOISE) * unit)


class Station(NamedTuple):
    """`site` numbers the station's other inputs: stations with equal soils and loads have the same."""

    name: str
    distance: float
    top: float
    ground: float
    embedment: float = 0.5
    site: int = 0


class Point(NamedTuple):
    distance: float
    top: float
    ground: float


@dataclass(frozen=True)
class Profile:
    """At least two stations, by rising distance."""

    stations: Sequence[Station]

    @cached_property
    def distances(self) -> list[float]:
        return [station.distance for station in self.stations]

    @property
    def start(self) -> float:
        return self.distances[0]

    @property
    def end(self) -> float:
        return self.distances[-1]

    def at(self, distance: float) -> Point:
        k = min(max(bisect_right(self.distances, distance), 1), len(self.stations) - 1)
        a, b = self.stations[k - 1], self.stations[k]
        share = (distance - a.distance) / (b.distance - a.distance)
        return Point(distance, a.top + share * (b.top - a.top), a.ground + share * (b.ground - a.ground))

    def corners(self, start: float, end: float) -> list[Point]:
        """The two ends and the stations between, among which every extreme lies."""
        inner = self.distances[bisect_right(self.distances, start) : bisect_left(self.distances, end)]
        return [self.at(distance) for distance in (start, *inner, end)]

    def around(self, start: float, end: float) -> Sequence[Station]:
        """Nothing says where between two stations the soil changes, so both speak for the whole interval."""
        return self.stations[bisect_right(self.distances, start) - 1 : bisect_left(self.distances, end) + 1]

    def least(self, figures: Sequence[float | None], start: float, end: float) -> float | None:
        """Of a figure that goes by site and is straight between stations. None if a station around has none."""
        known = [
            (s.distance, figure) for s in self.around(start, end) if (figure := figures[s.site]) is not None
        ]
        if len(known) < len(self.around(start, end)):
            return None
        return min(
            first + (second - first) * (min(max(at, a), b) - a) / (b - a)
            for (a, first), (b, second) in pairwise(known)
            for at in (start, end)
        )

    def means(self, start: float, end: float) -> tuple[float, float]:
        """Of the top and of the ground."""
        parts = [
            (a, b, (b.distance - a.distance) / (end - start) / 2)
            for a, b in pairwise(self.corners(start, end))
        ]
        return sum(w * (a.top + b.top) for a, b, w in parts), sum(
            w * (a.ground + b.ground) for a, b, w in parts
        )

    def spans_above(self, level: float, start: float, end: float) -> list[Span]:
        """Where the top is at `level` or higher, to the millimetre."""
        spans: list[Span] = []
        for a, b in pairwise(self.corners(start, end)):
            above = a.top >= level - NOISE, b.top >= level - NOISE
            if not any(above):
                continue
            share = 0.0 if all(above) else (level - a.top) / (b.top - a.top)
            crossing = round(a.distance + share * (b.distance - a.distance), 3)
            left, right = a.distance if above[0] else crossing, b.distance if above[1] else crossing
            if spans and spans[-1][1] == left:
                left = spans.pop()[0]
            spans += [(left, right)] * (right > left)
        return spans
