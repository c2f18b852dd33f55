"""The circles through two points of the ground. Each is named by half the angle of its arc."""

from functools import cached_property

import numpy as np

from xlcalc.methods.stability.strips import left_to_right
from xlcalc.methods.stability.wedge import Array, Points

_FLATTEST = 0.01  # rad
_NEAR = 1e-8  # m


class Barrier:
    """A line that arcs are held against, level beyond its ends."""

    def __init__(self, line: Points | Array) -> None:
        points = line if isinstance(line, np.ndarray) else left_to_right(line)
        self.x, self.y = points.T.copy()
        self.level = float(self.y[0]) if np.ptp(self.y) == 0 else None

    def height(self, x: Array) -> Array:
        return np.interp(x, self.x, self.y)

    @cached_property
    def segments(self) -> Array:
        """Columns of (x1, y1, x2, y2), none of them upright."""
        x, y = np.r_[self.x[0] - 1e7, self.x, self.x[-1] + 1e7], np.r_[self.y[0], self.y, self.y[-1]]
        return np.array([x[:-1], y[:-1], x[1:], y[1:]])[:, np.diff(x) > _NEAR]


class Chords:
    """Pairs of ends, at distances s1 and s2 along the ground, with the range of arcs that each pair allows.

    An arc stays underground, does not overhang, stays above the `floors`, and reaches down to `reach` somewhere.
    """

    def __init__(
        self,
        ground: Array,
        along: Array,
        floors: float | tuple[Barrier, ...],
        s1: Array,
        s2: Array,
        reach: Barrier | None = None,
    ) -> None:
        self.x1, self.y1, self.x2, self.y2 = (np.interp(s, along, xy) for s in (s1, s2) for xy in ground.T)
        run, rise = (self.x2 - self.x1) / 2, (self.y2 - self.y1) / 2
        self.x, self.y = self.x1 + run, self.y1 + rise
        self.half = np.maximum(np.hypot(run, rise), 1e-100)
        self.nx, self.ny = -rise / self.half, run / self.half
        between = (along[1:-1, None] > s1) & (along[1:-1, None] < s2)
        through = self.through(ground[1:-1, :1], ground[1:-1, 1:])
        self.least = np.where(between, through, 0.0).max(axis=0, initial=_FLATTEST)
        if reach is not None:
            self.least = np.maximum(self.least, self.resting_on(reach))
        self.most = np.arctan2(self.ny, np.abs(self.nx))
        for floor in floors if isinstance(floors, tuple) else (Barrier(((0.0, floors),)),):
            self.most = np.minimum(self.most, self.resting_on(floor))
        self.usable = (self.most >= self.least - 1e-9) & (s2 - s1 > 1e-5 * along[-1]) & (run > _NEAR)

    def arcs(self, depth: Array) -> Array:
        """Rows of (Xc, Yc, R, x1, x2), at a depth from 0 (the shallowest allowed) to 1 (the deepest)."""
        angle = np.maximum(self.least + (self.most - self.least) * depth, _FLATTEST)
        offset = self.half / np.tan(angle)
        arcs = np.empty((*angle.shape, 5))
        arcs[..., 0], arcs[..., 1] = self.x + self.nx * offset, self.y + self.ny * offset
        arcs[..., 2], arcs[..., 3], arcs[..., 4] = np.hypot(offset, self.half), self.x1, self.x2
        return arcs

    def depth_of(self, angle: Array) -> Array:
        return (angle - self.least) / np.maximum(self.most - self.least, 1e-12)

    def through(self, x: Array, y: Array) -> Array:
        """The arc through a point, or 0 if that is not below the chord."""
        dx, dy = x - self.x, y - self.y
        below = -(dx * self.nx + dy * self.ny)
        angle = np.arctan2(2 * below * self.half, self.half**2 - dx * dx - dy * dy)
        return angle * (below > 1e-9 * self.half)

    def touching_level(self, level: Array | float) -> Array:
        """The arc whose lowest point is at a level, or 0 if an end is lower."""
        height = self.y - level
        root = np.sqrt(np.maximum(height**2 - (self.nx * self.half) ** 2, 0.0))
        angle = np.arctan2(self.half * (height * self.ny + root), self.half**2 - height**2)
        return angle * (np.minimum(self.y1, self.y2) >= level - _NEAR)

    def touching(self, xa: Array, ya: Array, xb: Array, yb: Array) -> tuple[Array, Array]:
        """The arc that touches the line through two points, and the x where it does; π if an end is below it."""
        length = np.hypot(xb - xa, yb - ya)
        mx, my = (ya - yb) / length, (xb - xa) / length
        height, facing = (self.x - xa) * mx + (self.y - ya) * my, self.nx * mx + self.ny * my
        tilt = self.half * np.abs(self.nx * my - self.ny * mx)
        opening = np.maximum(height * facing + np.sqrt(np.maximum(height**2 - tilt**2, 0.0)), 1e-100)
        offset = (self.half**2 - height**2) / opening
        x = self.x + self.nx * offset - mx * (height + offset * facing)
        return np.where(height >= tilt - _NEAR, np.arctan2(self.half, offset), np.pi), x

    def resting_on(self, line: Barrier, or_touching: bool = False) -> Array:
        """The deepest arc that does not pass below a line.

        Where the chord itself does, that is 0; `or_touching`, the shallowest arc that touches one of its segments.
        """
        if line.level is not None:
            return self.touching_level(line.level)
        segments = line.segments
        xa, ya, xb, yb = segments[:, (segments[2] >= self.x1.min()) & (segments[0] <= self.x2.max()), None]
        angle, x = self.touching(xa, ya, xb, yb)
        slack = 1e-6 * self.half
        touches = (x >= np.maximum(xa, self.x1) - slack) & (x <= np.minimum(xb, self.x2) + slack)
        tangent = np.where(touches, angle, np.pi).min(axis=0, initial=np.pi)
        near = (line.x > self.x1.min()) & (line.x < self.x2.max())
        px, py = line.x[near, None], line.y[near, None]
        between = (px > self.x1 + _NEAR) & (px < self.x2 - _NEAR)
        deepest = np.minimum(
            tangent, np.where(between, self.through(px, py), np.pi).min(axis=0, initial=np.pi)
        )
        for x, y in ((self.x1 + _NEAR, self.y1), (self.x2 - _NEAR, self.y2)):
            deepest *= line.height(x) <= y + 100 * _NEAR
        return np.where(deepest > 0, deepest, tangent) if or_touching else deepest
