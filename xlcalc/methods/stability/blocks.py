"""Polyline surfaces that run along a stratum: a passive wedge, a block, and an active wedge.

The mass slides toward −x. The middle part, from A to B, is kept within the stratum however that bends; from each
of its ends a leg rises to the ground, turning by an angle from the line AB. Middle and legs may all sag.
"""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability import lines
from xlcalc.methods.stability.chords import Barrier
from xlcalc.methods.stability.paths import heights_on
from xlcalc.methods.stability.section import Section
from xlcalc.methods.stability.strips import distinct
from xlcalc.methods.stability.wedge import Array, Points

_INSIDE = 1e-3  # of a stratum's thickness
_STEEPEST = 1.45  # rad
_MOST_BENDS = 24


class Block(NamedTuple):
    """What names a surface. Heights are shares of the stratum's thickness, and sags of the room to sag in."""

    xa: Array | float
    xb: Array | float
    exit_turn: Array | float
    entry_turn: Array | float
    height_a: Array | float
    height_b: Array | float
    sag: Array | float
    exit_sag: Array | float
    entry_sag: Array | float
    entry_knee: Array | float


LOWEST = np.array(Block(-np.inf, -np.inf, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1))
HIGHEST = np.array(Block(np.inf, np.inf, 1.2, 1.3, 1.0, 1.0, 1.0, 0.8, 0.8, 0.9))


class Bounds(NamedTuple):
    """A surface stays above `floor`. It comes out at or before the point `toe`, and enters at or behind `crest`.

    Its middle part is at least `run` long, reaches at least to x = `run`, and lies below `ceiling`.
    """

    floor: Barrier
    toe: tuple[float, float] | None = None
    crest: tuple[float, float] | None = None
    run: float = 0.0
    ceiling: Points = ()


class Stratum:
    """Soil k of a section, down to the next top or to the floor. A block's middle part lies within `span`."""

    def __init__(self, section: Section, k: int, bounds: Bounds) -> None:
        strips = section.strips
        self.number, self.ground, self.bounds = k, section.ground, bounds
        self.span = float(self.ground[0, 0]), float(self.ground[-1, 0])
        top = strips.top(k)
        if bounds.ceiling:
            top = np.array(lines.lower(tuple((x, y) for x, y in top.tolist()), bounds.ceiling))
        self.top = Barrier(top)
        self.under = Barrier(strips.top(k + 1)) if k + 1 < len(section.soils) else bounds.floor
        self.bends = distinct([*self.top.x, *self.under.x, *bounds.floor.x])

    def between(self, x: Array) -> tuple[Array, Array]:
        """Its floor and its top, each a little inside. Where it has thinned out, they are one."""
        floor, top = self.bounds.floor.height(x), self.top.height(x)
        under = np.maximum(self.under.height(x), floor)
        margin = _INSIDE * np.maximum(top - under, 0.0)
        return under + margin, np.maximum(top - margin, under + margin)

    def surfaces(self, blocks: Array) -> tuple[Array, Array, np.ndarray]:
        """X and Y for rows of Block, and which of them stay underground and above the floor."""
        block = Block(*blocks.clip(LOWEST, HIGHEST).T)
        ends = blocks[:, :2].clip(*self.span)
        if self.bounds.run:
            ends[:, 1] = np.maximum(ends[:, 1], self.bounds.run)
            ends[:, 0] = np.minimum(ends[:, 0], ends[:, 1] - self.bounds.run)
        ends[:, 1] = np.maximum(ends[:, 1], ends[:, 0] + 1e-6)
        under, top = self.between(ends)
        heights = under + (top - under) * np.column_stack([block.height_a, block.height_b])
        (xa, xb), (ya, yb) = ends.T, heights.T
        slope = (yb - ya) / (xb - xa)
        dip = np.arctan(slope)
        x1, y1 = self._comes_out(xa, ya, dip - block.exit_turn, -1)
        x2, y2 = self._comes_out(xb, yb, dip + block.entry_turn, 1)
        exit_knee = _knee(xa, ya, x1, y1, slope, 0.5, block.exit_sag)
        entry_knee = _knee(xb, yb, x2, y2, slope, block.entry_knee, block.entry_sag)
        room = np.minimum(block.exit_turn * (1 - block.exit_sag), block.entry_turn * (1 - block.entry_sag))
        x, y = self._middle(ends, ya, slope, block.sag * room)
        X = np.column_stack([x1, exit_knee[0], xa, x, xb, entry_knee[0], x2])
        Y = np.column_stack([y1, exit_knee[1], ya, y, yb, entry_knee[1], y2])
        ordered = (x1 <= xa) & (x2 >= xb) & (xb - xa > 1e-3 * (x2 - x1))
        X = np.maximum.accumulate(X, axis=1)
        upright = (np.abs(np.diff(Y, axis=1)) > 12 * np.diff(X, axis=1) + 1e-9).any(axis=1)
        return X, Y, ordered & ~upright & self._inside(X, Y)

    def _middle(self, ends: Array, ya: Array, slope: Array, turn: Array) -> tuple[Array, Array]:
        xa, xb = ends[:, :1], ends[:, 1:]
        bends = self.bends[(self.bends > xa.min()) & (self.bends < xb.max())]
        # Each surface takes only the bends that lie between its own ends.
        first, last = np.searchsorted(bends, xa), np.searchsorted(bends, xb)
        count = min(int((last - first).max()), _MOST_BENDS)
        own = first + (np.arange(count) * np.maximum((last - first) / max(count, 1), 1.0)).astype(int)
        x = np.hstack([(xa + xb) / 2, np.minimum(np.append(bends, np.inf).take(own, mode="clip"), xb)])
        x.sort(axis=1)
        y = ya[:, None] + slope[:, None] * (x - xa) - turn[:, None] * np.minimum(x - xa, xb - x)
        return x, np.clip(y, *self.between(x))

    def _comes_out(self, x: Array, y: Array, angle: Array, way: int) -> tuple[Array, Array]:
        """Where a leg first reaches the ground; or the section's edge, the toe or the crest, if it must."""
        gx, gy = self.ground[::way].T[:, :, None]
        cover = gy - y - np.tan(angle.clip(-_STEEPEST, _STEEPEST)) * (gx - x)
        out = (cover <= 0) & (way * (gx - x) > 0)
        out[-1] = True
        after, each = np.maximum(out.argmax(axis=0), 1), np.arange(len(x))
        inside, outside = cover[after - 1, each], cover[after, each]
        share = np.where(outside > 0, 1.0, inside / np.maximum(inside - outside, 1e-12)).clip(0.0, 1.0)
        x, y = (g.take(after - 1) + share * (g.take(after) - g.take(after - 1)) for g in (gx, gy))
        limit = self.bounds.crest if way > 0 else self.bounds.toe
        if limit is None:
            return x, y
        short = way * (x - limit[0]) < 1e-9
        return np.where(short, limit[0], x), np.where(short, limit[1], y)

    def _inside(self, X: Array, Y: Array) -> np.ndarray:
        fits = np.ones(len(X), bool)
        for (x, y), side in ((self.ground.T, 1), ((self.bounds.floor.x, self.bounds.floor.y), -1)):
            inner = (X[:, :1] < X) & (X[:, -1:] > X) if side > 0 else True
            fits &= ~((side * (np.interp(X, x, y) - Y) < -1e-6) & inner).any(axis=1)
            near = (x > X.min()) & (x < X.max())
            x, y = x[near], y[near]
            if len(x):
                gap = side * (y - heights_on(X, Y, x.clip(X[:, :1], X[:, -1:])))
                fits &= ~((gap < -1e-6) & (x > X[:, :1]) & (x < X[:, -1:])).any(axis=1)
        return fits


def _knee(
    x: Array, y: Array, x_out: Array, y_out: Array, slope: Array, share: Array | float, sag: Array | float
) -> tuple[Array, Array]:
    """A point on a leg, lowered toward the line AB."""
    run = share * (x_out - x)
    return x + run, y + (1 - sag) * share * (y_out - y) + sag * slope * run
