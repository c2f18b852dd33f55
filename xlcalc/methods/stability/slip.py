"""Factors of safety of slip circles, many at a time. Arrays have a row per circle and a column per slice."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.section import GAMMA_WATER, Reinforcement, Section
from xlcalc.methods.stability.wedge import Array

Method = Literal["modified_fellenius", "fellenius", "bishop"]

_SLICES_PER_CHUNK = 24_000  # keeps numpy's temporaries in the processor's cache
_LEAST_M = 0.2  # of cosα: Bishop's mα would otherwise give a steep exit any strength at all


class Arc(NamedTuple):
    """The lower arc of a circle from x1 to x2."""

    Xc: float
    Yc: float
    R: float
    x1: float
    x2: float


class Cuts(NamedTuple):
    """A column per reinforcement layer. T is 0 where the circle does not cut it."""

    x: Array
    anchorage: Array
    sigma_v: Array
    pullout: Array
    T: Array
    sin: Array
    resisting: Array


class Slices(NamedTuple):
    """W includes the loads. α is positive where the base slopes in the direction of sliding."""

    Fs: Array
    x: Array
    b: Array
    l: Array
    sin: Array
    W: Array
    u: Array | float
    c: Array | float
    tan_phi: Array | float
    arm: Array | float
    driving: Array
    resisting: Array
    cuts: Cuts | None


@dataclass(frozen=True)
class Analysis:
    """A variable load does harm where it drives more than it resists at `required`, the Fs to be met."""

    section: Section
    method: Method = "modified_fellenius"
    kh: float = 0.0
    layers: tuple[Reinforcement, ...] = ()
    required: float = 1.0
    slice_count: int = 50

    def factors(self, arcs: Array) -> Array:
        """Fs for rows of (Xc, Yc, R, x1, x2); infinite where nothing drives."""
        strips = self.section.strips
        size = max(_SLICES_PER_CHUNK // (self.slice_count + len(strips.x) + 2 * len(strips.boundaries)), 1)
        return np.concatenate(
            [np.empty(0), *(self.slices(arcs[i : i + size]).Fs for i in range(0, len(arcs), size))]
        )

    def slices(self, arcs: Array) -> Slices:
        strips, kh = self.section.strips, self.kh
        Xc, Yc, R, x1, x2 = np.ascontiguousarray(arcs.T)[:, :, None]
        edges = self._edges(Xc, Yc, R, x1, x2)
        drop = np.sqrt(np.maximum(R * R - np.square(edges - Xc), 0.0))
        b, rise = edges[:, 1:] - edges[:, :-1], drop[:, :-1] - drop[:, 1:]
        x, base = edges[:, :-1] + 0.5 * b, (Yc - drop[:, 1:]) - 0.5 * rise
        b += 1e-30  # a slice of no width then has a level base, not NaN
        l = np.sqrt(b * b + rise * rise)
        sin, cos = rise / l, b / l
        strip = strips.index(x)
        surface = strips.top(0, strip, x)
        stress, moment, c, tan_phi = self._column(strip, x, base, surface)
        W = stress * b
        if self.section.loads:
            W += strips.permanent.take(strip) * b
        variable = strips.variable.take(strip) * b if strips.variable.any() else None
        u, pond, thrust = self._water(strip, x, b, base, surface, stress, edges, drop, Yc, R)
        turning = W if variable is None else W + variable
        way = np.where(_dot(turning if pond is None else turning + pond, sin) + thrust < 0, -1.0, 1.0)[
            :, None
        ]
        sin *= way
        if variable is not None:
            W += variable * (self.required * (sin + kh * (Yc - surface) / R) > (cos - kh * sin) * tan_phi)
        arm: Array | float = 0.0
        inertia: Array | float = 0.0
        if kh:
            arm = Yc - surface + (stress * (surface - base) - moment) * b / np.maximum(W, 1e-300)
            inertia = kh * W
        if pond is not None:
            W = W + pond
        driving = W * sin + inertia * arm / R if kh else W * sin
        driving[:, 0] += way[:, 0] * thrust
        total = _sum(driving)
        drives = total > 1e-9 * _sum(W) + 1e-12
        total[~drives] = 1.0
        cuts = self._cuts(Xc, Yc, R, x1, x2) if self.layers else None
        held = cuts.resisting.sum(axis=1) if cuts else np.zeros_like(total)
        if self.method == "bishop":
            effective = W if isinstance(u, float) else np.maximum(W - u * b, 0.0)
            resisting = _bishop(c * b + effective * tan_phi, cos, sin * tan_phi, held, total, drives)
        else:
            normal = (W - u * b) * cos if self.method == "modified_fellenius" else W * cos - u * l
            resisting = c * l + np.maximum(normal - inertia * sin if kh else normal, 0.0) * tan_phi
        Fs = np.where(drives, (_sum(resisting) + held) / total, np.inf)
        return Slices(Fs, x, b, l, sin, W, u, c, tan_phi, arm, driving, resisting, cuts)

    def arcs_of(self, Xc: float, Yc: float, R: float) -> list[Arc]:
        """Each separate mass that a circle cuts from the ground."""
        strips, ground = self.section.strips, self.section.ground
        left, right = max(Xc - R, ground[0, 0]), min(Xc + R, ground[-1, 0])
        slack = 1e-7 * R

        def arc(x: Array | float) -> Array:
            return Yc - np.sqrt(np.maximum(R * R - np.square(x - Xc), 0.0))

        lines = np.column_stack([strips.offsets[0], strips.slopes[0], strips.x[:-1], strips.x[1:]])
        met = _meetings(lines, np.array([[Xc]]), np.array([[Yc]]), np.array([[R]]), left)[0]
        breaks = {left, right, *met, *ground[ground[:, 1] <= arc(ground[:, 0]) + slack, 0]}
        arcs = []
        for x1, x2 in pairwise(sorted(x for x in breaks if left <= x <= right)):
            x = np.array([x1 + 1e-3 * slack, (x1 + x2) / 2, x2 - 1e-3 * slack])
            cover = strips.top(0, strips.index(x), x) - arc(x)
            if x2 - x1 > 10 * slack and cover[1] > 0:
                if (x1 == left and cover[0] > 1e-3 * R) or (x2 == right and cover[2] > 1e-3 * R):
                    raise MethodError(
                        "the circle must come out of the ground on both sides, below its centre and within the section",
                        "円弧の両端が、中心より低い位置で断面内の地表面に抜けるようにしてください",
                    )
                arcs.append(Arc(Xc, Yc, R, x1, x2))
        return arcs

    def factor_of(self, Xc: float, Yc: float, R: float) -> float:
        """Fs of one circle: that of its least safe mass."""
        arcs = self.arcs_of(Xc, Yc, R)
        if not arcs:
            raise MethodError("the circle does not cut the ground", "円弧が地盤を切っていません")
        Fs = float(self.factors(np.array(arcs)).min())
        if not np.isfinite(Fs):
            raise MethodError("nothing drives this circle", "この円弧には滑動力が働きません")
        return Fs

    @cached_property
    def _even(self) -> Array:
        return np.linspace(0.0, 1.0, self.slice_count + 1)

    def _edges(self, Xc: Array, Yc: Array, R: Array, x1: Array, x2: Array) -> Array:
        """Even slices, cut again at every corner and wherever the arc enters another soil."""
        strips = self.section.strips
        extra = [np.broadcast_to(strips.x[1:-1], (len(R), len(strips.x) - 2))]
        if len(strips.boundaries):
            extra.append(_meetings(strips.boundaries, Xc, Yc, R, strips.x[0]))
        edges = np.hstack([x1 + (x2 - x1) * self._even, np.minimum(np.maximum(np.hstack(extra), x1), x2)])
        edges.sort(axis=1)
        return edges

    def _column(
        self, strip: np.ndarray, x: Array, base: Array, surface: Array
    ) -> tuple[Array, Array | float, Array | float, Array | float]:
        """Above each base: σv, its moment about the base, and the strength there."""
        strips = self.section.strips
        height = np.maximum(surface - base, 0.0)
        stress = strips.gamma_steps[0] * height
        moment: Array | float = stress * height / 2 if self.kh else 0.0
        if len(strips.c) == 1:
            return stress, moment, float(strips.c[0]), float(strips.tan_phi[0])
        soil = np.zeros(x.shape, np.int8)
        for k, step in enumerate(strips.gamma_steps[1:], start=1):
            height = strips.top(k, strip, x) - base
            soil += height > 0
            if step:
                np.maximum(height, 0.0, out=height)
                stress += step * height
                moment = moment + step / 2 * height * height if self.kh else 0.0
        return stress, moment, strips.c.take(soil), strips.tan_phi.take(soil)

    def _water(
        self, strip: np.ndarray, x: Array, b: Array, base: Array, surface: Array, stress: Array,
        edges: Array, drop: Array, Yc: Array, R: Array,
    ) -> tuple[Array | float, Array | None, Array | float]:  # fmt: skip
        """Pore pressure; and for water above the ground its weight, and its push on the two ends as moment/R."""
        strips = self.section.strips
        if strips.water is None:
            return (self.section.ru * stress if self.section.ru else 0.0), None, 0.0
        offsets, slopes = strips.water
        level = offsets.take(strip) + slopes.take(strip) * x
        u, above = GAMMA_WATER * np.maximum(level - base, 0.0), np.maximum(level - surface, 0.0)
        ends, below_centre = edges[:, [0, -1]], drop[:, [0, -1]]
        at = strips.index(ends)
        depth = np.maximum(offsets[at] + slopes[at] * ends - (Yc - below_centre), 0.0)
        push = GAMMA_WATER / 2 * depth**2 * (below_centre - depth / 3) / R
        return u, (GAMMA_WATER * above * b if above.any() else None), push[:, 1] - push[:, 0]

    def _cuts(self, Xc: Array, Yc: Array, R: Array, x1: Array, x2: Array) -> Cuts:
        """T is the lesser of strength and pull-out behind the arc. The mass slides toward −x."""
        y, start, end, strength, adhesion, friction = np.array(self.layers).T
        cos = np.clip((Yc - y) / R, 0.0, 1.0)
        sin = np.sqrt(1 - cos * cos)
        x = Xc + R * sin
        slack = self.section.strips.tolerance
        anchorage = np.maximum(end - x, 0.0) * ((sin > 0) & (x > np.maximum(start, x1) + slack) & (x <= x2))
        sigma_v = self.section.strips.overburden(x + anchorage / 2, y)
        pullout = anchorage * (adhesion + friction * sigma_v)
        T = np.minimum(strength, pullout)
        # Bishop takes the normal force from vertical balance, which a level pull does not enter.
        tan_phi = 0.0 if self.method == "bishop" else self._friction_at(x, y + 10 * slack)
        return Cuts(x, anchorage, sigma_v, pullout, T, sin, T * (cos + sin * tan_phi))

    def _friction_at(self, x: Array, y: Array) -> Array:
        strips = self.section.strips
        strip = strips.index(x)
        above = (strips.top(k, strip, x) > y for k in range(1, len(strips.c)))
        return strips.tan_phi.take(sum(above, np.zeros(x.shape, np.intp)))


def _dot(a: Array, b: Array) -> Array:
    return np.einsum("ij,ij->i", a, b)


def _sum(rows: Array) -> Array:
    """Several times quicker than sum(axis=1) on rows this short."""
    return np.einsum("ij->i", rows)


def _meetings(lines: Array, Xc: Array, Yc: Array, R: Array, missed: float) -> Array:
    """The x where lower arcs meet segments of (offset, slope, from, to), two columns each."""
    offset, slope, start, end = np.tile(lines, (2, 1)).T
    above, steep = offset + slope * Xc - Yc, 1 + slope**2
    room = steep * R * R - above**2
    along = (np.repeat([-1.0, 1.0], len(lines)) * np.sqrt(np.maximum(room, 0.0)) - slope * above) / steep
    x = Xc + along
    return np.where((room > 0) & (above + slope * along <= 0) & (x >= start) & (x <= end), x, missed)


def _bishop(
    strength: Array, cos: Array, lean: Array, held: Array, driving: Array, drives: np.ndarray
) -> Array:
    """Each slice's strength/mα. Newton's method on 1/Σ(strength/(Fs·mα)), which is all but linear in Fs."""
    tilt = lean / cos
    along, lowest = strength / cos, tilt.min()
    Fs = np.where(drives, np.maximum((_sum(along) + held) / driving, 1e-6), 1.0)
    for _ in range(60):
        F = Fs[:, None]
        m = F + tilt
        if lowest < (_LEAST_M - 1) * Fs.min():
            np.maximum(m, _LEAST_M * F, out=m)
        np.reciprocal(m, out=m)
        share = along * m
        total = _sum(share) + held / Fs
        change = total * (total / driving - 1) / (_dot(share, m) + held / Fs**2 + 1e-300)
        moving = drives & (np.abs(change) > 1e-6 * Fs + 1e-7)
        if not moving.any():
            break
        Fs = np.where(moving, np.maximum(Fs + change, 0.2 * Fs), Fs)
    return share * F
