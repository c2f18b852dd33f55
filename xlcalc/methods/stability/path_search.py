"""The least safe polyline: a grid of blocks along each stratum, then an evolution strategy from the best of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.blocks import HIGHEST, LOWEST, Block, Bounds, Stratum
from xlcalc.methods.stability.chords import Barrier
from xlcalc.methods.stability.paths import block_factors, path_factors
from xlcalc.methods.stability.search import critical_circle, levelled, refuse_high_base
from xlcalc.methods.stability.slip import Analysis, Arc
from xlcalc.methods.stability.stations import around_landmarks
from xlcalc.methods.stability.strips import distinct
from xlcalc.methods.stability.wedge import Array, Points

_TURNS = np.radians([(12, 20), (20, 38), (35, 48), (35, 60)])  # at the exit and at the entry
_SPREADS = (0.14, 0.12, 0.2, 0.2, 0.2, 0.15, 0.15, 0.15)  # of a Block's fields after its two x
_SIZE = len(Block._fields)


@dataclass(frozen=True)
class CriticalPath:
    """`rivals` are the least safe surfaces along other strata, or elsewhere along the same."""

    Fs: float
    points: Points
    at_edge: bool
    paths: int
    rivals: tuple[Points, ...] = ()


@dataclass(frozen=True)
class Effort:
    """A start is dropped once it trails the best by more than `patience`, a share that shrinks each generation.

    After `at_least` generations the search ends early if Fs has stalled well above what is required.
    """

    starts: int
    brood: int
    generations: int
    patience: float = 0.5
    at_least: float = np.inf


QUICK = Effort(starts=8, brood=48, generations=32, at_least=10)
THOROUGH = Effort(starts=8, brood=64, generations=40)


@lru_cache(maxsize=32)
def critical_path(analysis: Analysis, base_y: float) -> CriticalPath:
    """Along every soil of a slope that may face either way; never above the critical circle drawn as a polyline."""
    ground = analysis.section.ground
    refuse_high_base(ground, base_y)
    if ground[0, 1] > ground[-1, 1]:  # so that a mirrored slope gives the very same answer
        return _mirrored(critical_path(analysis.mirrored(), base_y))
    found = [_along_every_soil(analysis, base_y), _drawn_circle(analysis, base_y)]
    if (np.diff(ground[:, 1]) < 0).any() or analysis.section.loads:
        other = _along_every_soil(analysis.mirrored(), base_y)
        found.append(other and _mirrored(other))
    solved = [path for path in found if path and np.isfinite(path.Fs)]
    if not solved:
        raise MethodError(
            "Spencer's method has no admissible answer on any path in this section",
            "スペンサー法の解が得られるすべり面がありません",
        )
    return min(solved, key=lambda path: round(path.Fs, 6))


def least_path(
    analysis: Analysis, grids: Sequence[tuple[Stratum, Array, Array]], effort: Effort
) -> CriticalPath | None:
    """Each stratum comes with the x at which blocks first begin, and end. None if no surface has an admissible answer."""
    search = _Search(analysis.roughly())
    hollows = (brood for grid in grids for brood in search.hollows(*grid))
    live = broods = sorted(hollows, key=lambda brood: brood.Fs)[: effort.starts]
    leads = []
    for generation in range(effort.generations if broods else 0):
        search.breed(live, effort.brood, generation)
        leader = min(broods, key=lambda brood: brood.Fs)
        hopeful = leader.Fs * (1 + effort.patience * 0.7**generation)
        live = [brood for brood in live if brood.Fs <= hopeful and not brood.settled]
        late = generation + 1 - effort.at_least
        leads.append(leader.Fs)
        stalled = late >= 0 and leads[-4] < 1.003 * leader.Fs
        if not live or (stalled and leader.Fs > analysis.required * (1.08 + 0.4 * 0.85**late)):
            break
    paths = [_points(brood.best.X, brood.best.Y) for brood in broods]
    factors = path_factors(analysis, *stacked(paths)) if paths else np.empty(0)
    for k, brood in enumerate(broods):
        if factors.min() > 1.01 * brood.Fs:
            paths[k], factors[k] = _least_on_the_way(analysis, brood)
    order = [k for k in np.argsort(levelled(factors), kind="stable") if np.isfinite(factors[k])]
    if not order:
        return None
    best, *rivals = (paths[k] for k in order)
    winner = broods[order[0]]
    at_limit = (
        winner.best.block[0] < winner.stratum.span[0] + 0.01
        or winner.best.block[1] > winner.stratum.span[1] - 0.01
    )
    at_edge = bool(at_limit) or _at_edge(analysis, best)
    return CriticalPath(float(factors[order[0]]), best, at_edge, search.paths, tuple(rivals))


def stacked(paths: Sequence[Points]) -> tuple[Array, Array]:
    """X and Y of paths of any number of points."""
    most = max(map(len, paths))
    X, Y = np.array([(*path, *path[-1:] * (most - len(path))) for path in paths]).transpose(2, 0, 1)
    return X.copy(), Y.copy()


class _Tried(NamedTuple):
    """Blocks, or one of them, with Fs, tanθ and the points."""

    block: Array
    Fs: Array
    tilt: Array
    X: Array
    Y: Array

    def pick(self, which: int | slice) -> "_Tried":
        return _Tried(*(field[which] for field in self))


class _Brood:
    """A normal distribution over blocks, which moves to its best samples and takes their shape."""

    def __init__(self, stratum: Stratum, best: _Tried, spread: Array) -> None:
        self.stratum, self.best, self.spread = stratum, best, spread
        self.mean, self.shape, self.settled = best.block, np.eye(_SIZE), False
        self.trail = [best]

    @property
    def Fs(self) -> float:
        return float(levelled(self.best.Fs))

    def samples(self, normal: Array) -> Array:
        return self.mean + (normal @ np.linalg.cholesky(self.shape).T) * self.spread

    def learn(self, tried: _Tried) -> None:
        Fs = levelled(tried.Fs)
        order = np.argsort(Fs, kind="stable")[: len(Fs) // 6]
        self.settled = bool(Fs[order[-1]] < 1.002 * min(self.Fs, Fs[order[0]]))
        elite = tried.block[order[np.isfinite(tried.Fs[order])]]
        self.trail += [tried.pick(k) for k in order[:2] if np.isfinite(tried.Fs[k])]
        if Fs[order[0]] < self.Fs:
            self.best = tried.pick(order[0])
        else:
            elite = np.vstack([self.best.block, elite])
        weights = np.log(len(elite) + 0.5) - np.log(np.arange(1, len(elite) + 1))
        weights /= weights.sum()
        moves = (elite - self.mean) / self.spread
        self.shape = 0.6 * self.shape + 0.55 * (moves.T * weights) @ moves
        # A little beyond a limit, so that a least that lies on it is often sampled there.
        self.mean = (weights @ elite).clip(LOWEST - 0.05, HIGHEST + 0.05)


class _Search:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.paths = analysis, 0

    def hollows(self, stratum: Stratum, xa: Array, xb: Array) -> list[_Brood]:
        """The local minima of a grid of three-plane blocks on a stratum's floor; and within it, if it is thick."""
        under, top = stratum.between(np.append(xa, xb))
        heights = np.array(
            [0.0, 0.65][: 1 + int(np.mean(top - under) > 0.3137 * np.ptp(stratum.ground[:, 1]))]
        )
        level, i, j, turn = np.indices((len(heights), len(xa), len(xb), len(_TURNS))).reshape(4, -1)
        level, i, j, turn = (index[xa[i] < xb[j]] for index in (level, i, j, turn))
        plain = Block(
            xa=xa[i], xb=xb[j], exit_turn=_TURNS[turn, 0], entry_turn=_TURNS[turn, 1], height_a=heights[level],
            height_b=heights[level], sag=0.0, exit_sag=0.0, entry_sag=0.05, entry_knee=0.4,
        )  # fmt: skip
        blocks = np.column_stack(np.broadcast_arrays(*plain))
        tried = self._tried([(stratum, blocks)])
        Fs = tried.Fs
        grid = np.full((len(heights), len(xa) + 2, len(xb) + 2), np.inf, np.float32)
        np.minimum.at(grid, (level, i + 1, j + 1), levelled(Fs))
        around = np.min([grid[level, i + di, j + dj] for di, dj in product(range(3), repeat=2)], axis=0)
        gaps = np.column_stack([np.gradient(xa)[i], np.gradient(xb)[j]])
        return [
            _Brood(stratum, tried.pick(int(k)), np.append(gaps[k] / 2, _SPREADS))
            for k in np.flatnonzero((levelled(Fs) <= around) & np.isfinite(Fs))
        ]

    def breed(self, broods: list[_Brood], size: int, generation: int) -> None:
        kin = [list(same) for _, same in groupby(sorted(broods, key=_soil), _soil)]
        normal, broods = _normal(size, generation), [brood for same in kin for brood in same]
        samples = [(same[0].stratum, np.vstack([brood.samples(normal) for brood in same])) for same in kin]
        near = np.repeat([(brood.best.Fs, brood.best.tilt) for brood in broods], size, axis=0).T
        tried = self._tried(samples, near)
        for k, brood in enumerate(broods):
            brood.learn(tried.pick(slice(k * size, (k + 1) * size)))

    def _tried(self, samples: list[tuple[Stratum, Array]], near: Array | None = None) -> _Tried:
        """Blocks along several strata, in one analysis."""
        made = [stratum.surfaces(blocks) for stratum, blocks in samples]
        most = max(X.shape[1] for X, _, _ in made)
        # Shorter paths repeat their point B.
        padded = [np.r_[np.minimum(np.arange(most - 2), X.shape[1] - 3), -2, -1] for X, _, _ in made]
        X, Y = (
            np.vstack([one[k][:, points] for one, points in zip(made, padded, strict=True)]) for k in (0, 1)
        )
        fits = np.flatnonzero(np.concatenate([fits for _, _, fits in made]))
        found = np.full((2, len(X)), np.inf)
        for part in (fits[k : k + 2000] for k in range(0, len(fits), 2000)):
            found[:, part] = block_factors(
                self.analysis, X[part], Y[part], None if near is None else near[:, part]
            )
        self.paths += len(fits)
        return _Tried(np.vstack([blocks for _, blocks in samples]), found[0], found[1], X, Y)


def _least_on_the_way(analysis: Analysis, brood: _Brood) -> tuple[Points, float]:
    """A search may end on the very edge of what is admissible, and finer slices put it beyond."""
    paths = [_points(tried.X, tried.Y) for tried in brood.trail]
    factors = path_factors(analysis, *stacked(paths))
    least = int(levelled(factors).argmin())
    return paths[least], float(factors[least])


def _soil(brood: _Brood) -> int:
    return brood.stratum.number


@cache
def _normal(size: int, generation: int) -> Array:
    """Evenly spread samples of unit variance, in opposite pairs. They are the same on every run and machine."""
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29])
    even = ((generation * size + np.arange(1, size // 2 + 1))[:, None] * steps) % 1
    half = 4.91 * (even**0.14 - (1 - even) ** 0.14)  # close to the normal distribution's quantiles
    return np.vstack([half, -half]).round(6)


def _points(X: Array, Y: Array) -> Points:
    """Without the points that repeat, or that lie on a straight line."""
    points = np.column_stack([X, Y])[np.append(True, np.diff(X) > 1e-9)]
    bends = np.abs(np.diff(np.diff(points[:, 1]) / np.diff(points[:, 0]))) > 1e-7
    return tuple((x, y) for x, y in points[np.r_[True, bends, True]].tolist())


def _at_edge(analysis: Analysis, points: Points) -> bool:
    section = analysis.section
    near = 1e-4 * section.along[-1]
    return bool(points[0][0] < section.ground[0, 0] + near or points[-1][0] > section.ground[-1, 0] - near)


def _along_every_soil(analysis: Analysis, base_y: float) -> CriticalPath | None:
    section = analysis.section
    stations = around_landmarks(analysis, 0.0, section.along[-1])
    x = distinct(np.interp(stations, section.along, section.ground[:, 0]))
    x = x[:: 1 + len(x) // 32]
    bounds = Bounds(Barrier(((0.0, base_y),)))
    return least_path(
        analysis, [(Stratum(section, k, bounds), x, x) for k in range(len(section.soils))], THOROUGH
    )


def _drawn_circle(analysis: Analysis, base_y: float) -> CriticalPath:
    points = _polygon(
        critical_circle(replace(analysis, method="spencer"), base_y).arc, analysis.section.ground
    )
    Fs = float(path_factors(analysis, *stacked([points]))[0])
    return CriticalPath(Fs, points, _at_edge(analysis, points), 1)


def _polygon(arc: Arc, ground: Array, sides: int = 16) -> Points:
    """Even sides, with a point under any corner of the ground that a side would cut across."""
    Xc, Yc, R, x1, x2 = arc

    def height(x: Array) -> Array:
        return Yc - np.sqrt(np.abs(R * R - (x - Xc) ** 2))

    first, last = np.arcsin(np.clip(np.subtract((x1, x2), Xc) / R, -1, 1))
    x = Xc + R * np.sin(np.linspace(first, last, sides + 1))
    x[[0, -1]] = x1, x2
    corners = ground[(ground[:, 0] > x1) & (ground[:, 0] < x2)]
    x = distinct([*x, *corners[np.interp(corners[:, 0], x, height(x)) > corners[:, 1], 0]])
    return _points(x, height(x))


def _mirrored(path: CriticalPath) -> CriticalPath:
    return replace(path, points=tuple((-x, y) for x, y in path.points[::-1]), rivals=())
