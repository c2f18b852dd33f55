"""Layered ground, with its water, loads and reinforcement, as slip surfaces meet it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.strips import GAMMA_WATER as GAMMA_WATER
from xlcalc.methods.stability.strips import Strips, left_to_right
from xlcalc.methods.stability.wedge import Array, Points


class Soil(NamedTuple):
    gamma: float
    phi: float
    c: float

    def settled(self) -> "Soil":
        """Without binary noise, so that soils which were meant to be the same are."""
        return Soil(*(round(value, 9) for value in self))


class Surcharge(NamedTuple):
    """A load that is not `permanent` counts only where it does harm."""

    q: float
    start: float
    end: float
    permanent: bool = True


class Reinforcement(NamedTuple):
    """A level layer, anchored behind the sliding mass. Each metre of anchorage holds adhesion + friction·σv'.

    `connection` is its hold on the facing, where that is known. All four capacities are design values: their own
    safety factors are already in them.
    """

    y: float
    start: float
    end: float
    strength: float
    adhesion: float
    friction: float
    connection: float = math.inf

    def mirrored(self) -> "Reinforcement":
        return self._replace(start=-self.end, end=-self.start)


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
        points = left_to_right(self.tops[0])
        return points[np.append(True, np.abs(np.diff(points, axis=0)).sum(axis=1) > 0)]

    @cached_property
    def along(self) -> Array:
        """The distance along the ground to each of its points."""
        return np.append(0.0, np.cumsum(np.hypot(*np.diff(self.ground, axis=0).T)))

    def distance_to(self, x: float, y: float) -> float:
        """Along the ground, to its nearest point."""
        start, run, lengths = self.ground[:-1], np.diff(self.ground, axis=0), np.diff(self.along)
        share = ((((x, y) - start) * run).sum(axis=1) / lengths**2).clip(0.0, 1.0)
        nearest = np.hypot(*(start + share[:, None] * run - (x, y)).T).argmin()
        return float(np.interp(nearest + share[nearest].round(12), np.arange(len(self.along)), self.along))

    @cached_property
    def strips(self) -> Strips:
        return Strips(self.tops, self.soils, self.water, self.loads, self.ru)

    def settled(self) -> "Section":
        """Without the tops that part a soil from itself."""
        soils = [soil.settled() for soil in self.soils]
        kept = [k for k, soil in enumerate(soils) if k == 0 or soil != soils[k - 1]]
        return replace(self, tops=tuple(self.tops[k] for k in kept), soils=tuple(soils[k] for k in kept))

    def mirrored(self) -> "Section":
        def flip(line: Points) -> Points:
            return tuple((-x, y) for x, y in line)

        loads = tuple(load._replace(start=-load.end, end=-load.start) for load in self.loads)
        return replace(self, tops=tuple(map(flip, self.tops)), water=flip(self.water), loads=loads)
