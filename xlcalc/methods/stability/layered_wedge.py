"""Trial wedges through several soils, under water, and along a cut face [kN, m, degrees].

A slice with the base angle ω pushes level with E = W·(tan(ω − φ) + kh) + (U·sinφ − c·l·cosφ)/cos(ω − φ).
On one plane in one soil the sum is Coulomb's wedge. A wedge may end at a vertical crack anywhere.
"""

import math
from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability import lines
from xlcalc.methods.stability.lines import Points
from xlcalc.methods.stability.section import GAMMA_WATER, Soil
from xlcalc.methods.stability.site import TOUCHING, Criteria, Site
from xlcalc.methods.stability.wedge import Array, unbounded

BASES = ("上載盛土の中", "背面土の中", "地山の中", "切土面に沿う")
_FILL, _BACK, _NATURAL, _CUT = range(4)
_TINY = 1e-12


class Back(NamedTuple):
    """The block's back from its heel to the ground. `Pw` is the water's level push on it."""

    heel: tuple[float, float]
    top: tuple[float, float]
    alpha: float
    delta: float
    Pw: float


class Found(NamedTuple):
    """`parts` has (l, W, U, E) for each of BASES, and `t` is the mean of tan(ω − φ) by weight."""

    P: float
    t: float
    parts: tuple[tuple[float, ...], ...]
    path: Points


def layered_wedge(site: Site, case: Criteria, back: Back) -> Found:
    """The greatest P = [ΣE − Pw·(1 + t·tanα)]/[cos(α + δ) + t·sin(α + δ)].

    Cohesive ground below cannot hold back the fill above it, so that fill's own wedge is tried too.
    """
    found = _from_heel(site, case, back)
    (x0, y0), (x1, y1) = back.heel, back.top
    if y1 > site.H + TOUCHING and site.back.c > site.fill.c:
        heel = x0 + (x1 - x0) * (site.H - y0) / (y1 - y0), site.H
        above = _from_heel(site, case, back._replace(heel=heel))
        return max(found, above._replace(path=(back.heel, *above.path)))
    return found


def _from_heel(site: Site, case: Criteria, back: Back) -> Found:
    ground = _Ground(site, case, back)
    steepest = min(90 + back.alpha, 90) - 0.5
    (x0, y0), ends = back.heel, [site.crest + load.end for load in site.loads_in(case)]
    spikes = [math.degrees(math.atan2(lines.height(site.behind, x) - y0, x - x0)) for x in ends]
    tried = np.unique(np.clip([*np.linspace(0.5, steepest, 25), *spikes], 0.5, steepest))
    for _ in range(3):
        best, found = ground.worst(ground.planes(tried), along_cut=False)
        around = np.linspace(tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)], 10)
        tried = np.unique(np.append(around, tried[best]))
    if ground.rise > TOUCHING:
        found = max(found, ground.worst(ground.cut_paths(steepest), along_cut=True)[1])
    if found.P > 0 and found.path[-1][0] >= ground.x[-1]:
        raise unbounded()
    return found


class _Ground:
    """What lies behind the back, in vertical strips within which every line is straight."""

    def __init__(self, site: Site, case: Criteria, back: Back) -> None:
        self.site, self.kh, self.back = site, case.kh, back
        (x0, y0), far = back.heel, max(site.behind[-1][0], back.top[0], back.heel[0])
        tall = lines.highest(site.behind, site.crest, far + 1) - y0
        self.loads = [(x.q, site.crest + x.start, site.crest + x.end) for x in site.loads_in(case)]
        zones = [
            (site.behind, site.fill, _FILL),
            (lines.upper(lines.level(site.H), site.natural), site.back, _BACK),
        ]
        for top, (_, soil) in zip(site.ground_tops, site.strata, strict=False):
            if lines.highest(top, x0, max(top[-1][0], x0) + 1) > y0:
                zones.append((top, soil, _NATURAL))
        self.zones = zones
        self.x = self._edges([top for top, _, _ in zones] + [site.water_line], back.top[1] - y0, tall)
        self.b = np.diff(self.x)
        roof = self._sampled(site.behind)
        if back.top[0] > x0:
            roof = np.where(self.x[1:] <= back.top[0] + 1e-9, self._sampled((back.heel, back.top)), roof)
        self.tops = np.minimum.accumulate([roof, *(self._sampled(top) for top, _, _ in zones[1:])])
        self.water = np.minimum(self._sampled(site.water_line), roof) if site.water_line else None
        self.loaded = self._loaded(np.maximum(self.x[:-1], back.top[0]), self.x[1:])
        self.rise = float(self.tops[2].max()) - y0 if len(zones) > 2 else 0.0
        self.resting = self._resting()

    def planes(self, omega: Array) -> Array:
        return self.back.heel[1] + np.tan(np.radians(omega))[:, None] * (self.x - self.x[0])

    def cut_paths(self, steepest: float) -> Array:
        """Planes that follow the cut where they meet it, and may leave it again steeply at four heights."""
        first = self.planes(np.linspace(0.5, steepest, 14))
        leaving = math.tan(math.radians(45 + self.site.back.phi / 2) - 0.75 * math.atan(self.kh))
        paths, limit = [first], self.planes(np.array([steepest]))
        for share in (0.2, 0.4, 0.6, 0.8):
            y = self.back.heel[1] + share * min(self.rise, self.back.top[1] - self.back.heel[1])
            x = lines.first_above(self.site.natural, y, self.back.heel[0]) or self.x[0]
            paths.append(np.maximum(first[:8:2], np.minimum(y + leaving * (self.x - x), limit)))
        return np.vstack(paths)

    def worst(self, paths: Array, along_cut: bool) -> tuple[int, Found]:
        """`paths` has a row of heights at the strips' edges for each surface."""
        y = np.array([paths[:, :-1], paths[:, 1:]])
        count = 3 if along_cut else len(self.zones)
        under, depths = zip(*(_covered(top[:, None] - y) for top in self.tops[:count]), strict=True)
        shares = -np.diff([*under, np.zeros_like(under[0])], axis=0)
        thicknesses = -np.diff([*depths, np.zeros_like(depths[0])], axis=0)
        weighing = self.zones[: 2 if along_cut else count]
        W = self.b * sum(soil.gamma * h for (_, soil, _), h in zip(weighing, thicknesses, strict=False))
        W = (W + self.loaded * under[0]) / np.maximum(under[0], _TINY)
        floor = np.maximum(y, self.tops[2][:, None]) if along_cut else y
        head = 0.0 if self.water is None else _covered(self.water[:, None] - floor)[1]
        u = GAMMA_WATER * head / np.maximum(under[0], _TINY)
        omega = np.arctan((y[1] - y[0]) / self.b)
        bases: list[tuple[Array, Array | float, Array | float, int]]
        bases = [(omega, math.radians(soil.phi), soil.c, kind) for _, soil, kind in weighing]
        bases += [(*self._cut_face(), _CUT)] if along_cut else []
        sums = np.zeros((5, len(BASES), *omega.shape))
        for share, (angle, phi, c, kind) in zip(shares, bases, strict=True):
            l, lean = share * self.b / np.cos(angle), np.maximum(angle - phi, -1.4)
            pull = share * W * np.tan(lean)
            E = pull + share * W * self.kh + l * (u * np.sin(phi) - c * np.cos(phi)) / np.cos(lean)
            sums[:, kind] += (l, share * W, u * l, E, pull)
        open_air = self.tops[0][1] - floor[1] <= 1e-9
        inside = np.cumsum(open_air, axis=1) - open_air == 0
        return self._greatest(sums, inside, floor)

    def _greatest(self, sums: Array, inside: np.ndarray, floor: Array) -> tuple[int, Found]:
        alpha, lean = math.radians(self.back.alpha), math.radians(self.back.alpha + self.back.delta)
        _, W, _, E, pull = np.cumsum(sums.sum(axis=1), axis=2)
        t = pull / np.maximum(W, _TINY)
        pushing = E + self.resting * (t + self.kh) - self.back.Pw * (1 + t * math.tan(alpha))
        divisor = math.cos(lean) + t * math.sin(lean)
        possible = inside & (divisor > 0.05) & (self.x[1:] >= self.back.top[0] - 1e-9)
        P = np.where(possible, pushing / np.maximum(divisor, 0.05), -np.inf)
        best, end = map(int, np.unravel_index(P.argmax(), P.shape))
        parts = sums[:4, :, best, : end + 1].sum(axis=2).T
        parts[_BACK] += (0.0, self.resting, 0.0, self.resting * (t[best, end] + self.kh))
        heights = np.minimum(floor[1, best], self.tops[0][1])[: end + 1]
        path = (self.back.heel, *zip(self.x[1 : end + 2].tolist(), heights.tolist(), strict=True))
        return best, Found(float(P[best, end]), float(t[best, end]), tuple(map(tuple, parts.tolist())), path)

    def _cut_face(self) -> tuple[Array, Array, Array]:
        """Its angle, φ and c in each strip: the weaker of the soils on either side, unless its friction is given."""
        middle = self.tops.mean(axis=1)
        angle = np.arctan((self.tops[2][1] - self.tops[2][0]) / self.b)
        if self.site.phi_cut is not None:
            return angle, np.full_like(angle, math.radians(self.site.phi_cut)), np.zeros_like(angle)
        soils = np.array([soil for _, soil, _ in self.zones])
        exposed = 1 + (middle[2:] > middle[2] - TOUCHING).sum(axis=0)
        _, phi, c = np.minimum(soils[exposed], soils[np.where(middle[2] < self.site.H, _BACK, _FILL)]).T
        return angle, np.radians(phi), c

    def _resting(self) -> float:
        """The soil and loads that stand on a back which leans toward the face."""
        (x0, _), (x1, _) = self.back.heel, self.back.top
        if x1 >= x0:
            return 0.0
        line, site = (self.back.top, self.back.heel), self.site
        whole = lines.area(lines.excess(site.behind, line), x1, x0)
        below = lines.area(lines.excess(lines.lower(site.behind, lines.level(site.H)), line), x1, x0)
        loads = float(self._loaded(np.array(x1), np.array(x0)))
        return site.back.gamma * below + site.fill.gamma * (whole - below) + loads

    def _loaded(self, left: Array, right: Array) -> Array:
        parts = (
            q * np.maximum(np.minimum(right, end) - np.maximum(left, start), 0)
            for q, start, end in self.loads
        )
        return sum(parts, np.zeros_like(left))

    def _edges(self, tops: list[Points], height: float, tall: float) -> Array:
        """Every corner, with narrow strips near the back, where a crack would end the wedge."""
        x0, near = self.back.heel[0], max(self.back.top[0] - self.back.heel[0], 0.0) + 1.2 * height
        even = x0 + np.append(np.linspace(0, near, 21), np.geomspace(near, near + 40 * tall, 22)[1:])
        corners = [
            self.back.top[0],
            *(x for top in tops for x, _ in top),
            *(x for _, *at in self.loads for x in at),
        ]
        x = np.unique(np.clip([*even, *corners], x0, even[-1]))
        return x[np.append(True, np.diff(x) > 1e-7)]

    def _sampled(self, line: Points) -> Array:
        """Heights at each strip's left and right edge."""
        xs, ys = np.array(line).T
        return np.array([np.interp(self.x[:-1] + 2e-8, xs, ys), np.interp(self.x[1:] - 2e-8, xs, ys)])


def _covered(depths: Array) -> tuple[Array, Array]:
    """The share of a strip over which a depth that is linear in x is positive, and its mean there times that share."""
    positive = np.maximum(depths, 0.0).sum(axis=0)
    share = positive / np.maximum(np.abs(depths).sum(axis=0), _TINY)
    return share, positive * share / 2


def one_dry_soil(site: Site, heel: tuple[float, float]) -> Soil | None:
    """The soil behind a heel, if a plain wedge serves: all alike, dry, clear of the cut and above the heel."""
    x, y = heel
    for line in filter(None, (site.natural, site.water_line)):
        if lines.highest(line, x, max(line[-1][0], x) + 1) > y + TOUCHING:
            return None
    heights = [height for _, height in site.behind]
    alike = site.fill == site.back or max(heights) <= site.H
    return site.back if alike and min(heights) > y else None
