"""A section cut into vertical strips within which every line is straight, and each strip into cells of one soil.

What lies above a point is then read from its cell, at much the same cost however many lines and points there are.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.wedge import Array, Points

GAMMA_WATER = 9.81
_SAME = 1e-7  # of the section's width: lines closer than this are one line
_BUCKETS = 4096
_FAR_BELOW = -1e30


class Place(NamedTuple):
    """Points by their strip, and their distance from its left edge."""

    strip: np.ndarray
    dx: Array


class Line(NamedTuple):
    """y = left + slope·dx, with an entry per strip or per cell."""

    left: Array
    slope: Array | None

    def at(self, index: np.ndarray, dx: Array) -> Array:
        y = self.left.take(index)
        if self.slope is not None:
            y += self.slope.take(index) * dx
        return y


class Column(NamedTuple):
    """The soil above points: σv, its moment ∫γ·y·dy about y = 0, and the strength at the points."""

    stress: Array
    moment: Array | None
    c: Array | float
    tan_phi: Array | float


class Strips:
    """Vertical steps fall between strips. `lefts` and `slopes` have a row per top, as cut off by those above."""

    def __init__(
        self,
        tops: Sequence[Points],
        soils: Sequence[tuple[float, float, float]],
        water: Points,
        loads: Sequence[tuple[float, float, float, bool]],
        ru: float,
    ) -> None:
        lines = [left_to_right(line) for line in (*tops, *([water] if water else []))]
        left, right = lines[0][0, 0], lines[0][-1, 0]
        if not right > left:
            raise MethodError("the ground surface has no width", "地表面に幅がありません")
        self.tolerance, self.ru = _SAME * (right - left), ru
        edges = [x for _, start, end, _ in loads for x in (start, end)]
        corners = self._distinct(np.concatenate([edges, *(line[:, 0] for line in lines)]), left, right)
        self.x = self._distinct(np.append(corners, _crossings(lines, corners)), left, right)
        self.widths = np.diff(self.x)
        lefts, slopes = _straight(lines, self.x)
        count, half = len(tops), self.widths / 2
        for k in range(1, count):
            hidden = lefts[k] + slopes[k] * half > lefts[k - 1] + slopes[k - 1] * half - self.tolerance
            lefts[k, hidden], slopes[k, hidden] = lefts[k - 1, hidden], slopes[k - 1, hidden]
        self.lefts, self.slopes = lefts[:count], slopes[:count]
        self.surface = _line(lefts[0], slopes[0])
        self.water = _line(lefts[count], slopes[count]) if water else None
        self.ponded = bool(water) and bool(
            (lefts[-1] - lefts[0] + (slopes[-1] - slopes[0]) * half > self.tolerance).any()
        )
        self.permanent, self.variable = (_pressure(loads, kind, self.x[:-1] + half) for kind in (True, False))
        self.gamma, phi, self.c = np.array(soils, dtype=float).T
        self.tan_phi = np.tan(np.radians(phi))
        self._cells = _Cells(self)

    def place(self, x: Array) -> Place:
        inner = self.x[1:-1]
        if x.size < 400:
            strip = np.searchsorted(inner, x)
        elif len(inner) <= 8:  # for a few strips, counting beats a search
            count = np.zeros(x.shape, np.int8)
            for edge in inner:
                count += (x > edge).view(np.int8)
            strip = count.astype(np.intp)
        else:
            bucket = ((x - self.x[0]) * (_BUCKETS / (self.x[-1] - self.x[0]))).astype(np.intp)
            strip = self._buckets.take(bucket, mode="clip")
            shared = np.flatnonzero(strip < 0)
            strip.put(shared, np.searchsorted(inner, x.take(shared)))
        return Place(strip, x - self.x.take(strip))

    def column(
        self, at: Place, y: Array, surface: Array, moment: bool = False, sag: Array | None = None
    ) -> Column:
        """The soil is that which lies `sag` below y."""
        if len(self.c) > 1:
            y = np.minimum(y, surface)
            return self._cells.column(at, y, y if sag is None else y - sag, moment)
        stress = self.gamma[0] * np.maximum(surface - y, 0.0)
        turning = stress * (surface + y) / 2 if moment else None
        return Column(stress, turning, float(self.c[0]), float(self.tan_phi[0]))

    def effective(self, x: Array, y: Array) -> Column:
        """The column with σv' = σv − u, of the soil alone."""
        at = self.place(x)
        surface = self.surface.at(*at)
        column = self.column(at, y, surface)
        if self.water is None:
            return column._replace(stress=column.stress * (1 - self.ru))
        drowned = np.maximum(np.minimum(self.water.at(*at), surface) - y, 0.0)
        return column._replace(stress=np.maximum(column.stress - GAMMA_WATER * drowned, 0.0))

    def top(self, k: int) -> Array:
        """The points of one top, as cut off by those above it."""
        ends = self.lefts[k], self.lefts[k] + self.slopes[k] * self.widths
        points = np.column_stack([np.repeat(self.x, 2)[1:-1], np.column_stack(ends).ravel()])
        step = np.abs(ends[0][1:] - ends[1][:-1]) > self.tolerance
        bend = step | (np.abs(np.diff(self.slopes[k])) > 1e-9)
        return points[np.concatenate([[True], np.column_stack([bend, step]).ravel(), [True]])]

    @cached_property
    def corners(self) -> Array:
        """The x of the strips' edges, by how sharply the weight above changes there; the sharpest first."""
        steps = np.diff(self.gamma, prepend=0.0)[:, None]
        jump = self.lefts[:, 1:] - (self.lefts + self.slopes * self.widths)[:, :-1]
        bend = np.diff(np.arctan(self.slopes), axis=1)
        sharpness = np.abs((steps * jump).sum(axis=0)) + np.abs((steps * bend).sum(axis=0))
        for q in (self.permanent, self.variable):
            sharpness += 0.0 if q is None else np.abs(np.diff(q))
        return self.x[1:-1][np.argsort(-sharpness.round(6), kind="stable")]

    @cached_property
    def boundaries(self) -> Array:
        """Rows of (x1, y1, x2, y2): the buried segments across which the strength changes."""
        lefts, rights, slopes = self.lefts, self.lefts + self.slopes * self.widths, self.slopes
        on = self._cells.strength_changes
        unbroken = np.abs(lefts[:, 1:] - rights[:, :-1]) <= self.tolerance
        joined = np.zeros((len(on), len(self.x)), bool)
        joined[:, 1:-1] = on[:, 1:] & on[:, :-1] & unbroken & (np.abs(np.diff(slopes, axis=1)) < 1e-9)
        (k, first), (_, last) = np.nonzero(on & ~joined[:, :-1]), np.nonzero(on & ~joined[:, 1:])
        sloping = np.column_stack([self.x[first], lefts[k, first], self.x[last + 1], rights[k, last]])
        low = np.minimum(lefts[:, 1:], rights[:, :-1])
        high = np.minimum(np.maximum(lefts[:, 1:], rights[:, :-1]), low[0])
        k, edge = np.nonzero(high - low > self.tolerance)
        upright = np.column_stack([self.x[edge + 1], low[k, edge], self.x[edge + 1], high[k, edge]])
        return np.vstack([sloping, upright])

    @cached_property
    def _buckets(self) -> np.ndarray:
        """The strip of each of many even parts of the width, or −1 where a part holds an edge."""
        ends = np.linspace(self.x[0], self.x[-1], _BUCKETS + 1)
        first = np.searchsorted(self.x[1:-1], ends[:-1] - self.tolerance)
        return np.where(first == np.searchsorted(self.x[1:-1], ends[1:] + self.tolerance), first, -1)

    def _distinct(self, x: Array, left: float, right: float) -> Array:
        inner = np.sort(x[(x > left + self.tolerance) & (x < right - self.tolerance)])
        return np.concatenate([[left], inner[np.diff(inner, prepend=-np.inf) > self.tolerance], [right]])


class _Cells:
    """Each strip's soils from the top down, padded to a power of two for a binary search.

    In a cell, σv = Σ Δγ·top − γ·y and its moment is (Σ Δγ·top² − γ·y²)/2, summed over the tops down to its own.
    """

    def __init__(self, strips: Strips) -> None:
        middles = strips.lefts + strips.slopes * strips.widths / 2
        present = np.vstack([middles[:-1] > middles[1:], np.ones(len(strips.widths), bool)])
        numbers = np.where(present, np.arange(len(present))[:, None], -1)
        above = np.vstack([np.full(len(strips.widths), -1), np.maximum.accumulate(numbers)[:-1]])
        stronger = (strips.c[above] != strips.c[:, None]) | (strips.tan_phi[above] != strips.tan_phi[:, None])
        self.strength_changes = present & (above >= 0) & stronger
        begins = present & ((above < 0) | stronger | (strips.gamma[above] != strips.gamma[:, None]))
        self.size = 1 << (int(begins.sum(axis=0).max()) - 1).bit_length()
        strip, k = np.nonzero(begins.T)
        slot = (begins.cumsum(axis=0) - 1)[k, strip]

        def table(values: Array, unused: float = 0.0) -> Array:
            cells = np.full((len(strips.widths), self.size), unused)
            cells[strip, slot] = values
            return cells

        left, slope, gamma = (
            table(strips.lefts[k, strip]),
            table(strips.slopes[k, strip]),
            table(strips.gamma[k]),
        )
        step = np.diff(gamma, axis=1, prepend=0.0)
        # A point on a top belongs to the soil above it, whatever the rounding.
        self.top = _line(table(strips.lefts[k, strip] - 1e-3 * strips.tolerance, _FAR_BELOW), slope)
        self.weight = _line((step * left).cumsum(axis=1), (step * slope).cumsum(axis=1))
        self.turning = [(step * term).cumsum(axis=1) for term in (left**2 / 2, left * slope, slope**2 / 2)]
        self.gamma, self.c, self.tan_phi = gamma, table(strips.c[k]), table(strips.tan_phi[k])

    def column(self, at: Place, y: Array, probe: Array, moment: bool) -> Column:
        cell, step = at.strip * self.size, self.size // 2
        while step:
            below = self.top.at(cell + step, at.dx) > probe
            cell += below * step if step > 1 else below
            step //= 2
        own = self.gamma.take(cell) * y
        stress = np.maximum(self.weight.at(cell, at.dx) - own, 0.0)
        turning = None
        if moment:
            constant, linear, square = (term.take(cell) for term in self.turning)
            turning = constant + (linear + square * at.dx) * at.dx - 0.5 * own * y
        return Column(stress, turning, self.c.take(cell), self.tan_phi.take(cell))


def left_to_right(line: Points) -> Array:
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


def distinct(values: Array | Sequence[float]) -> Array:
    """As np.unique, whose first call imports all of numpy.ma."""
    return np.array(sorted(set(np.ravel(values).tolist())))


def _line(left: Array, slope: Array) -> Line:
    return Line(left.ravel(), slope.ravel() if slope.any() else None)


def _pressure(loads: Sequence[tuple[float, float, float, bool]], permanent: bool, x: Array) -> Array | None:
    each = [q * ((start < x) & (x < end)) for q, start, end, kind in loads if kind == permanent]
    return np.sum(each, axis=0, dtype=float) if each else None


def _straight(lines: list[Array], edges: Array) -> tuple[Array, Array]:
    """Each line's height at the left edge of each strip, and its slope there."""
    middle, ends = (edges[1:] + edges[:-1]) / 2, []
    for line in lines:
        after = np.searchsorted(line[:, 0], middle)
        ends.append(line.take([after - 1, after], axis=0, mode="clip"))
    (x1, y1), (x2, y2) = np.transpose(ends, (1, 3, 0, 2))
    slope = np.divide(y2 - y1, x2 - x1, out=np.zeros(x1.shape), where=x2 > x1)
    return y1 + slope * (edges[:-1] - x1), slope


def _crossings(lines: list[Array], corners: Array) -> Array:
    lefts, slopes = _straight(lines, corners)
    gap, closing = lefts[:, None] - lefts, slopes - slopes[:, None]
    dx = np.divide(gap, closing, out=np.zeros(gap.shape), where=closing > 0)
    return (corners[:-1] + dx)[(dx > 0) & (dx < np.diff(corners))]
