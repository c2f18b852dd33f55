"""The least safe circle.

A circle is named by its two ends, as distances along the ground, and by a depth from 0 (the shallowest arc
that stays underground) to 1 (the deepest above the firm base). Shallow, toe and deep circles all lie in that box.
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.slip import Analysis, Arc
from xlcalc.methods.stability.wedge import Array

_FLATTEST = 0.01  # half the arc's angle, in radians
_DEPTHS = np.array([0.0, 0.15, 0.35, 0.6, 1.0])
_MOVES = np.array(list(product((0, -1, 1), repeat=2)), dtype=float)
_STARTS = 8


@dataclass(frozen=True)
class Critical:
    """`at_edge`: an end is at the end of the ground, so a wider section may be less safe. `rivals` are other minima."""

    Fs: float
    arc: Arc
    at_edge: bool
    at_base: bool
    circles: int
    rivals: tuple[Arc, ...] = ()


class Chords:
    """Pairs of ends, with the range of arcs that each pair allows."""

    def __init__(self, ground: Array, along: Array, base_y: float, s1: Array, s2: Array) -> None:
        self.x1, y1, self.x2, y2 = (np.interp(s, along, ground[:, axis]) for s in (s1, s2) for axis in (0, 1))
        self.x, self.y, self._lower = (self.x1 + self.x2) / 2, (y1 + y2) / 2, np.minimum(y1, y2)
        self.half = np.maximum(np.hypot(self.x2 - self.x1, y2 - y1) / 2, 1e-300)
        self.nx, self.ny = (y1 - y2) / 2 / self.half, (self.x2 - self.x1) / 2 / self.half
        dx, dy = ground[:, :1] - self.x, ground[:, 1:] - self.y
        below = -(dx * self.nx + dy * self.ny)
        between = (along[:, None] > s1) & (along[:, None] < s2) & (below > 1e-9 * self.half)
        through = np.arctan2(2 * below * self.half, self.half**2 - dx**2 - dy**2)
        self.least = np.where(between, through, _FLATTEST).max(axis=0).clip(_FLATTEST)
        self.most = np.minimum(np.arctan2(self.ny, np.abs(self.nx)), self._touching(base_y))
        self.usable = (self.most >= self.least) & (s2 - s1 > 1e-4 * along[-1]) & (self._lower >= base_y)

    def depth_touching(self, level: Array | float) -> Array:
        return ((self._touching(level) - self.least) / np.maximum(self.most - self.least, 1e-12)).clip(
            0.0, 1.0
        )

    def arcs(self, depth: Array) -> Array:
        angle = np.maximum(self.least + (self.most - self.least) * depth, _FLATTEST)
        R = self.half / np.sin(angle)
        offset = R * np.cos(angle)
        return np.stack(
            np.broadcast_arrays(self.x + self.nx * offset, self.y + self.ny * offset, R, self.x1, self.x2), -1
        )

    def _touching(self, level: Array | float) -> Array:
        height = self.y - level
        root = np.sqrt(np.maximum(height**2 - (self.nx * self.half) ** 2, 0.0))
        return np.arctan2(self.half * np.maximum(height * self.ny + root, 0.0), self.half**2 - height**2)


@lru_cache(maxsize=64)
def critical_circle(analysis: Analysis, base_y: float, spanning: tuple[int, int] | None = None) -> Critical:
    """`spanning` keeps the left end at or before one corner of the ground, and the right end beyond another."""
    ground = analysis.section.ground
    if base_y > ground[:, 1].min():
        raise MethodError(
            "base_y is above the lowest point of the ground", "base_y が地表面の最も低い点より上にあります"
        )
    if (
        spanning is None and ground[0, 1] > ground[-1, 1]
    ):  # so that a mirrored slope gives the very same answer
        found = critical_circle(replace(analysis, section=analysis.section.mirrored()), base_y)
        Xc, Yc, R, x1, x2 = found.arc
        return replace(found, arc=Arc(-Xc, Yc, R, -x2, -x1), rivals=())
    return _Search(analysis, base_y, spanning).run()


class _Search:
    def __init__(self, analysis: Analysis, base_y: float, spanning: tuple[int, int] | None) -> None:
        self.analysis, self.base_y, self.ground = analysis, base_y, analysis.section.ground
        self.along = np.append(0.0, np.cumsum(np.hypot(*np.diff(self.ground, axis=0).T)))
        whole = self.along[-1]
        self.ranges = (
            [(0.0, self.along[spanning[0]]), (self.along[spanning[1]], whole)]
            if spanning
            else [(0.0, whole)] * 2
        )
        self.circles = 0

    def run(self) -> Critical:
        s1, s2 = self._stations(*self.ranges[0]), self._stations(*self.ranges[1])
        Fs, depth, arcs = (a.reshape(len(s1), len(s2), *a.shape[1:]) for a in self._coarse(s1, s2))
        padded = np.pad(Fs, 1, constant_values=np.inf)
        around = np.min(
            [padded[1 + i : 1 + i + len(s1), 1 + j : 1 + j + len(s2)] for i, j in _MOVES.astype(int)], axis=0
        )
        # Local minima first, since the best few overall tend to lie in one hollow.
        order = np.lexsort((Fs.ravel(), (Fs > around).ravel() | np.isinf(Fs).ravel()))[:_STARTS]
        i, j = np.unravel_index(order[np.isfinite(Fs.ravel()[order])], Fs.shape)
        if not len(i):
            raise MethodError(
                "no circle in this section has anything to drive it", "滑動力の働く円弧がありません"
            )
        steps = np.column_stack([np.gradient(s1)[i] / 2, np.gradient(s2)[j] / 2, np.full(len(i), 0.1)])
        best, found = self._refined(np.column_stack([s1[i], s2[j], depth[i, j]]), steps, Fs[i, j], arcs[i, j])
        arc, *rivals = (Arc(*map(float, row)) for row in found[np.argsort(best, kind="stable")])
        near = 1e-4 * self.along[-1]
        at_edge = arc.x1 < self.ground[0, 0] + near or arc.x2 > self.ground[-1, 0] - near
        at_base = arc.x1 <= arc.Xc <= arc.x2 and arc.Yc - arc.R < self.base_y + near
        return Critical(float(best.min()), arc, bool(at_edge), bool(at_base), self.circles, tuple(rivals))

    def _stations(self, low: float, high: float) -> Array:
        """Even steps; and, however wide the section, points close to each corner, load edge and layer end."""
        ground, along, section = self.ground, self.along, self.analysis.section
        edges = [x for load in section.loads for x in (load.start, load.end)]
        edges += sorted({layer.end for layer in self.analysis.layers})[-1:]
        marks = np.append(along[1:-1], np.interp(edges, ground[:, 0], along))
        size = np.ptp(ground[:, 1]) or min(
            (load.end - load.start for load in section.loads), default=along[-1] / 10
        )
        near = marks[:, None] + size * np.array([-2, -1, -0.5, -0.2, 0.2, 0.5, 1, 2])
        middles = (np.sort(marks)[1:] + np.sort(marks)[:-1]) / 2
        kept = [low, high]
        for candidates, gap in (
            (marks, 0.01),
            (middles, 0.02),
            (near.ravel(), 0.15),
            (np.linspace(low, high, 13), 0.2),
        ):
            inside = candidates[(candidates > low) & (candidates < high)]
            for s in inside[:: 1 + len(inside) // 48]:
                if np.abs(np.array(kept) - s).min() > gap * min(size, high - low):
                    kept.append(s)
        return np.sort(kept)

    def _coarse(self, s1: Array, s2: Array) -> tuple[Array, Array, Array]:
        """A thin weak layer fails along its floor, so circles that touch each layer's top are tried too."""
        chords = self._chords(np.repeat(s1, len(s2)), np.tile(s2, len(s1)))
        levels = np.unique([y for top in self.analysis.section.tops[1:] for _, y in top if y > self.base_y])
        touching = [chords.depth_touching(level + 1e-6) for level in levels[:: 1 + len(levels) // 16]]
        depths = np.vstack([np.repeat(_DEPTHS[:, None], len(chords.x), axis=1), *touching])
        repeated = (depths == 0) | (depths == 1)
        repeated[: len(_DEPTHS)] = False
        Fs, arcs = self._tried(chords, depths, ~repeated)
        best, each = Fs.argmin(axis=0), np.arange(len(chords.x))
        return Fs[best, each], depths[best, each], arcs[best, each]

    def _refined(self, at: Array, steps: Array, best: Array, arcs: Array) -> tuple[Array, Array]:
        """A pattern search from each start. One move keeps the arc's lowest level, to follow a layer's floor."""
        for round_ in range(80):
            hopeful = best <= best.min() * (1 + max(0.6**round_, 0.02))
            live = np.flatnonzero((steps[:, 2] > 4e-4) & hopeful)
            if not len(live):
                break
            s1, s2 = (
                np.clip(at[live, k, None] + steps[live, k, None] * _MOVES[:, k], *self.ranges[k]).ravel()
                for k in (0, 1)
            )
            chords, start = self._chords(s1, s2), np.repeat(live, len(_MOVES))
            depths = (at[start, 2] + steps[start, 2] * np.array([[0.0], [-1.0], [1.0]])).clip(0.0, 1.0)
            depths = np.vstack([depths, chords.depth_touching(arcs[start, 1] - arcs[start, 2])])
            Fs, tried = self._tried(chords, depths, np.True_)
            for number, k in enumerate(live):
                own = Fs[:, number * len(_MOVES) : (number + 1) * len(_MOVES)]
                row, move = np.unravel_index(own.argmin(), own.shape)
                column, gain = number * len(_MOVES) + move, best[k] - own[row, move]
                if gain > 0:
                    at[k], best[k], arcs[k] = (
                        (s1[column], s2[column], depths[row, column]),
                        own[row, move],
                        tried[row, column],
                    )
                if gain <= 1e-5 * best[k]:
                    steps[k] /= 2
        return best, arcs

    def _chords(self, s1: Array, s2: Array) -> Chords:
        return Chords(self.ground, self.along, self.base_y, s1, s2)

    def _tried(self, chords: Chords, depths: Array, wanted: np.ndarray | np.bool_) -> tuple[Array, Array]:
        arcs, Fs = chords.arcs(depths), np.full(depths.shape, np.inf)
        usable = np.broadcast_to(chords.usable & wanted, depths.shape)
        Fs[usable] = self.analysis.factors(arcs[usable])
        self.circles += int(usable.sum())
        return Fs, arcs
