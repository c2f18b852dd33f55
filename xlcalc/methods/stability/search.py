"""The least safe circle.

A circle is named by its two ends, as distances along the ground, and by a depth from 0 (the shallowest arc
that stays underground) to 1 (the deepest above the firm base). Shallow, toe and deep circles all lie in that box.
A grid over the box is tried first, and a pattern search then closes in from its best hollows.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.chords import Barrier, Chords
from xlcalc.methods.stability.slip import Analysis, Arc
from xlcalc.methods.stability.stations import around_landmarks
from xlcalc.methods.stability.wedge import Array

_STARTS = 8
_LAYERS_TOUCHED = 4
_CLEAR = 1e-8  # m
_QUICK_DEPTHS = np.array([0.0, 0.15, 0.35, 0.6, 1.0])
_FULL_DEPTHS = np.array([0.0, 0.05, 0.1, 0.17, 0.25, 0.33, 0.42, 0.51, 0.6, 0.7, 0.8, 0.9, 1.0])


class _Pattern(NamedTuple):
    """Moves of the two ends and of the depth, for a step of one station. A step shrinks by `closing`."""

    ends: Array
    rim: np.ndarray
    depths: Array
    closing: float

    @classmethod
    def of(cls, ends: tuple[float, ...], depths: tuple[float, ...], closing: float) -> "_Pattern":
        moves = np.array(list(product(ends, repeat=2)), dtype=float).T
        return cls(moves, np.abs(moves).max(axis=0) == 1, np.array(depths), closing)


_NARROW = _Pattern.of((0, -1, 1), (0, -0.1, 0.1, -0.3, 0.3), closing=2)
_WIDE = _Pattern.of((0, -0.5, 0.5, -1, 1), (0, -0.04, 0.04, -0.1, 0.1, -0.18, 0.18, -0.3, 0.3), closing=4)


@dataclass(frozen=True)
class Critical:
    """`at_edge`: an end is at the end of the ground, so a wider section may be less safe. `rivals` are other minima."""

    Fs: float
    arc: Arc
    at_edge: bool
    at_base: bool
    circles: int
    rivals: tuple[Arc, ...] = ()


@dataclass(frozen=True)
class Window:
    """The stations of a circle's left and right ends, and the lines that it stays above and must reach down to.

    An end may lie anywhere between stations. The last `lifts` exits are each just above a layer, where Fs drops.
    """

    exits: Array
    entries: Array
    floors: tuple[Barrier, ...]
    reach: Barrier | None = None
    lifts: int = 0


@lru_cache(maxsize=64)
def critical_circle(analysis: Analysis, base_y: float, spanning: tuple[int, int] | None = None) -> Critical:
    """`spanning` keeps the left end at or before one corner of the ground, and the right end beyond another."""
    ground, along = analysis.section.ground, analysis.section.along
    refuse_high_base(ground, base_y)
    if (
        spanning is None and ground[0, 1] > ground[-1, 1]
    ):  # so that a mirrored slope gives the very same answer
        mirror = critical_circle(analysis.mirrored(), base_y)
        Xc, Yc, R, x1, x2 = mirror.arc
        return replace(mirror, arc=Arc(-Xc, Yc, R, -x2, -x1), rivals=())
    exits = around_landmarks(analysis, 0.0, along[spanning[0] if spanning else -1])
    entries = around_landmarks(analysis, along[spanning[1]], along[-1]) if spanning else exits
    found = least_circle(analysis, Window(exits, entries, (Barrier(((0.0, base_y),)),)))
    if found is None:
        raise MethodError(
            "no circle in this section has anything to drive it", "滑動力の働く円弧がありません"
        )
    return found


def refuse_high_base(ground: Array, base_y: float) -> None:
    if base_y > ground[:, 1].min():
        raise MethodError(
            "base_y is above the lowest point of the ground", "base_y が地表面の最も低い点より上にあります"
        )


def least_circle(analysis: Analysis, window: Window, quick: bool = False) -> Critical | None:
    """None if the window holds no circle that is driven. A `quick` search slices roughly until the very end."""
    search = _Search(analysis.roughly() if quick else analysis, window)
    at, best, arcs = search.hollows()
    if not len(best):
        return None
    best, arcs = search.refined(at, best, arcs, finest=1 / 200 if quick else 1 / 500)
    if quick:
        best = analysis.factors(arcs)
    order = np.argsort(levelled(best), kind="stable")
    arc, *rivals = (Arc(*row) for row in arcs[order].tolist())
    ground, near = analysis.section.ground, 1e-4 * analysis.section.along[-1]
    at_edge = arc.x1 < ground[0, 0] + near or arc.x2 > ground[-1, 0] - near
    x = np.append(
        np.linspace(arc.x1, arc.x2, 201)[1:-1], np.clip([arc.Xc, *window.floors[0].x], arc.x1, arc.x2)
    )
    x = x[(x > arc.x1) & (x < arc.x2)]
    clearance = arc.Yc - np.sqrt(np.abs(arc.R**2 - (x - arc.Xc) ** 2)) - window.floors[0].height(x)
    at_base = clearance.min() < min(near, 0.01)
    return Critical(float(best[order[0]]), arc, bool(at_edge), bool(at_base), search.circles, tuple(rivals))


def levelled(Fs: Array) -> Array:
    """Without its last digits, so that rounding noise never chooses between two surfaces."""
    return np.minimum(Fs, 1e30).astype(np.float32)


class _Search:
    """An end is held as its place among the stations, so that steps suit their spacing and land on them exactly."""

    def __init__(self, analysis: Analysis, window: Window) -> None:
        self.analysis, self.window, self.circles = analysis, window, 0
        self.depths, self.wide_from = (_QUICK_DEPTHS, 2) if analysis.rough else (_FULL_DEPTHS, _STARTS)
        self.stations = window.exits, window.entries
        self.last_plain = len(window.exits) - 1 - window.lifts

    def hollows(self) -> tuple[Array, Array, Array]:
        """The starts: rows of (exit, entry, depth), with their Fs and arcs."""
        shape = tuple(map(len, self.stations))
        ends = np.indices(shape).reshape(2, -1)
        ends = ends[:, self.window.exits[ends[0]] < self.window.entries[ends[1]]]
        chords = self._chords(*ends)
        touching = np.reshape(
            [chords.depth_of(angle) for angle in self._touching(chords)], (-1, ends.shape[1])
        )
        depths = np.vstack([np.repeat(self.depths[:, None], ends.shape[1], axis=1), touching])
        wanted = (depths > 1e-6) & (depths < 1 - 1e-6)
        wanted[: len(self.depths)] = True
        grid = replace(self.analysis, method="bishop") if self.analysis.method == "spencer" else self.analysis
        tried, arcs = self._tried(grid, chords, depths.clip(0.0, 1.0), wanted)
        # Circles that touch a line have hollows of their own, which those beside them would hide; so has each lift.
        free = len(self.depths) - 1
        plain = levelled(tried[:free]).argmin(axis=0)
        rows = np.vstack([plain, np.indices((len(tried) - free, len(plain)))[0] + free])
        Fs = np.full((len(rows), 2 * shape[0] + 2, shape[1] + 2), np.inf, np.float32)
        i, j = 1 + ends[0] + np.maximum(ends[0] - self.last_plain, 0), 1 + ends[1]
        Fs[:, i, j] = own = levelled(np.take_along_axis(tried, rows, axis=0))
        around = np.min([Fs[:, i + di, j + dj] for di, dj in product((-1, 0, 1), repeat=2)], axis=0)
        # Local minima first, since the best few overall tend to lie in one hollow.
        rank = np.where(own > around, 1.15 * own, own).ravel()
        kind, pair = np.unravel_index(np.argsort(rank, kind="stable")[:_STARTS], own.shape)
        row = rows[kind, pair]
        row, pair = (index[np.isfinite(tried[row, pair])] for index in (row, pair))
        best = tried[row, pair] if grid is self.analysis else self.analysis.factors(arcs[row, pair])
        return np.column_stack([*ends[:, pair], depths[row, pair]]), best, arcs[row, pair]

    def refined(self, at: Array, best: Array, arcs: Array, finest: float) -> tuple[Array, Array]:
        """A pattern search from each start, with two more moves that follow the creases of Fs."""
        steps, exact, best = np.full(len(at), 0.5), best.copy(), levelled(best)
        for round_ in range(80):
            steps[best > best.min() * (1 + max(0.5 * 0.6**round_, 0.015))] = 0.0
            live = np.flatnonzero(steps > finest)
            if not len(live):
                break
            # A round costs as much as hundreds of circles, so a wider pattern is cheaper once few starts are left.
            pattern = _WIDE if len(live) <= self.wide_from else _NARROW
            step = steps[live]
            place, Fs, tried, outer = self._best_move(pattern, at[live], step[:, None], arcs[live])
            least = levelled(Fs)
            onward = outer & (least < best[live] * (1 - 1e-3 * step - 1e-6))
            steps[live[~onward]] /= pattern.closing
            gained = least <= best[live]
            live = live[gained]
            at[live], best[live], exact[live], arcs[live] = (a[gained] for a in (place, least, Fs, tried))
            if len(live) > 1:
                self._drop_followers(at, best, steps)
        return exact, arcs

    def _best_move(self, pattern: _Pattern, at: Array, step: Array, arcs: Array) -> tuple[Array, ...]:
        """For each start: the best place about it, with its Fs and arc, and whether it is on the pattern's rim."""
        count, moves = len(at), pattern.ends.shape[1]
        exits, entries = (at[:, k, None] + step * pattern.ends[k] for k in (0, 1))
        within = (exits >= 0) & (exits <= len(self.window.exits) - 1)
        within &= (entries >= 0) & (entries <= len(self.window.entries) - 1)
        chords = self._chords(exits.ravel(), entries.ravel())
        deeper = (at[:, 2] + pattern.depths[:, None] * step.T).repeat(moves, axis=1)
        creases = [chords.depth_of(angle) for angle in self._creases(chords, arcs, moves)]
        depths = np.vstack([deeper, *creases])
        clipped = np.minimum(np.maximum(depths, 0.0), 1.0)
        # The last two depths are the farthest: they alone stand for those that lie beyond a limit.
        wanted, last = depths == clipped, slice(len(deeper) - 2, len(deeper))
        wanted[last] |= clipped[last] != clipped[0]
        Fs, tried = self._tried(self.analysis, chords, clipped, wanted & within.ravel())
        each = levelled(Fs).reshape(-1, count, moves).transpose(1, 0, 2).reshape(count, -1)
        row, move = np.divmod(each.argmin(axis=1), moves)
        column = np.arange(count) * moves + move
        place = np.array([exits.take(column), entries.take(column), clipped[row, column]]).T
        outer = pattern.rim[move] | ((row >= last.start) & (row < last.stop))
        return place, Fs[row, column], tried[row, column], outer

    @staticmethod
    def _drop_followers(at: Array, best: Array, steps: Array) -> None:
        """A start that has come within a step of a better one would only repeat its work."""
        order = np.argsort(best, kind="stable")
        apart = (np.abs(at[order, None] - at[order]) * (1.0, 1.0, 7.3)).max(axis=2)
        steps[order[np.tril(apart < 0.99 * steps[order, None], -1).any(axis=1)]] = 0.0

    def _touching(self, chords: Chords) -> list[Array]:
        """Fs is least just short of a stronger soil or a layer, so circles that touch them are tried too."""
        tops = [Barrier(top) for top in self.analysis.section.tops[1:]]
        floor = self.window.floors[0].y.min()
        angles = [chords.resting_on(top, or_touching=True) - _CLEAR for top in tops if top.y.max() > floor]
        levels, _, ends = self.analysis.layer_fields[:3, self.analysis.layer_fields[3] > 0]
        order = np.argsort(levels, kind="stable")
        levels, ends = levels[order], ends[order]
        below = np.searchsorted(levels, np.minimum(chords.y1, chords.y2) + _CLEAR)
        if len(levels):  # just behind the lowest layer above the exit
            angles.append(chords.through(ends.take(below, mode="clip"), levels.take(below, mode="clip")))
        if self.analysis.faced:
            return angles
        for k in range(1, min(int(below.max()), _LAYERS_TOUCHED) + 1):
            angles.append(chords.touching_level(levels.take(below - k, mode="clip")) * (below >= k))
        return angles

    def _creases(self, chords: Chords, arcs: Array, moves: int) -> list[Array]:
        """The arcs that touch the line, and that pass through the point, which each start's arc is nearest to."""
        if not self._segments.size:
            return []
        Xc, Yc, R, x1, x2 = arcs.T[:, :, None]
        xa, ya, xb, _, mx, my = self._segments
        foot = Xc - R * mx
        gap = np.abs((Xc - xa) * mx + (Yc - ya) * my - R)
        gap += 1e3 * ((foot < np.maximum(xa, x1) - 0.1 * R) | (foot > np.minimum(xb, x2) + 0.1 * R))
        px, py = self._points
        miss = np.abs(np.hypot(px - Xc, py - Yc) - R) + 1e3 * ((px <= x1 + 1e-6) | (px >= x2 - 1e-6))
        line, point = (np.repeat(a.round(6).argmin(axis=1), moves) for a in (gap, miss))
        return [
            chords.touching(*self._segments[:4, line])[0] - _CLEAR,
            chords.through(px.take(point), py.take(point)),
        ]

    @cached_property
    def _segments(self) -> Array:
        """Columns of (x1, y1, x2, y2) and the upward normal, for the soils' boundaries and the layers."""
        y, start, end = self.analysis.layer_fields[:3]
        xa, ya, xb, yb = np.hstack([self.analysis.section.strips.boundaries.T, [start, y, end, y]])
        length = np.maximum(np.hypot(xb - xa, yb - ya), 1e-100)
        return np.array([xa, ya, xb, yb, (ya - yb) / length, (xb - xa) / length])[:, length > 1e-9]

    @cached_property
    def _points(self) -> Array:
        return np.hstack([self._segments[:2], self._segments[2:4]])

    def _chords(self, exits: Array, entries: Array) -> Chords:
        section, window = self.analysis.section, self.window
        s1, s2 = (
            np.interp(at, np.arange(len(s)), s) for at, s in zip((exits, entries), self.stations, strict=True)
        )
        return Chords(section.ground, section.along, window.floors, s1, s2, window.reach)

    def _tried(
        self, analysis: Analysis, chords: Chords, depths: Array, wanted: np.ndarray
    ) -> tuple[Array, Array]:
        arcs, Fs = chords.arcs(depths), np.full(depths.shape, np.inf)
        usable = np.flatnonzero(chords.usable & wanted)
        Fs.put(usable, analysis.factors(arcs.reshape(-1, 5).take(usable, axis=0)))
        self.circles += len(usable)
        return Fs, arcs
