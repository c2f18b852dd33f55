"""Factors of safety of slip circles, many at a time."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.cuts import GRAZE, Cuts, Pulls, pulls_at
from xlcalc.methods.stability.equilibrium import Bishop, Spencer, fellenius
from xlcalc.methods.stability.section import Reinforcement, Section
from xlcalc.methods.stability.slices import (
    Forces,
    Mass,
    forces_on,
    mass_above,
    merged,
    packed,
    sliding_way,
    total,
)
from xlcalc.methods.stability.wedge import Array

Method = Literal["modified_fellenius", "fellenius", "bishop", "spencer"]

SLICES_PER_CHUNK = 80_000  # bounds the memory that numpy's temporaries take


class Arc(NamedTuple):
    """The lower arc of a circle from x1 to x2."""

    Xc: float
    Yc: float
    R: float
    x1: float
    x2: float


class Slices(NamedTuple):
    """A row per surface and a column per slice. Fs = (Σresisting + Σcuts.resisting)/Σdriving.

    W includes the loads. α is positive where the base slopes in the direction of sliding. `arm` is from the centre
    of a circle down to the centre of gravity, or up to it from a polyline. `theta` [rad] and `m_alpha` are Spencer's;
    θ is NaN for a circle on which his equations have no admissible root, and which has Bishop's Fs instead.
    """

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
    theta: Array | None = None
    m_alpha: Array | None = None


class Balance(NamedTuple):
    """What a method made of each surface. `sin` and `held` have an entry for each of the `pulls`.

    `resisting` may be empty, unless a table was asked for.
    """

    Fs: Array
    mass: Mass
    forces: Forces
    driving: Array
    resisting: Array
    pulls: Pulls | None
    sin: Array
    held: Array
    theta: Array | None = None
    m_alpha: Array | None = None

    def slices(self, arm: Array | float, layers: int) -> Slices:
        bases, mass = self.mass.bases, self.mass
        u = 0.0 if mass.u is None else mass.u
        columns = (bases.x, bases.b, bases.l, self.forces.sin, self.forces.V, u, mass.c, mass.tan_phi, arm)
        x, b, l, sin, W, u, c, tan_phi, arm = (np.broadcast_to(a, bases.x.shape).T for a in columns)
        return Slices(
            Fs=self.Fs, x=x, b=b, l=l, sin=sin, W=W, u=u, c=c, tan_phi=tan_phi, arm=arm,
            driving=self.driving.T, resisting=self.resisting.T,
            cuts=self.pulls.table((len(self.Fs), layers), self.sin, self.held) if self.pulls else None,
            theta=self.theta, m_alpha=None if self.m_alpha is None else self.m_alpha.T,
        )  # fmt: skip


@dataclass(frozen=True)
class Analysis:
    """A variable load does harm where it drives more than it resists at `required`, the Fs to be met.

    Even slices are cut again at the section's sharpest `most_corners`, and wherever the base enters another soil.
    A `rough` analysis serves a search: its slices are narrower toward the ends, so that few are needed.
    Layers that are `faced` hold a mass by their left ends, so one that lies below its exit holds nothing.
    """

    section: Section
    method: Method = "modified_fellenius"
    kh: float = 0.0
    layers: tuple[Reinforcement, ...] = ()
    required: float = 1.0
    slice_count: int = 50
    most_corners: int | None = None
    rough: bool = False
    faced: bool = False

    def roughly(self) -> "Analysis":
        return replace(self, slice_count=14, most_corners=8 + 2 * len(self.section.loads), rough=True)

    def mirrored(self) -> "Analysis":
        layers = tuple(layer.mirrored() for layer in self.layers)
        return replace(self, section=self.section.mirrored(), layers=layers)

    def factors(self, arcs: Array) -> Array:
        """Fs for rows of (Xc, Yc, R, x1, x2); infinite where nothing drives."""
        columns = self.slice_count + len(self.corners) + 2 * min(len(self.section.soils) - 1, 4)
        chunks = -(-len(arcs) * columns // SLICES_PER_CHUNK)
        if chunks <= 1:
            return self._balance(arcs).Fs if len(arcs) else np.empty(0)
        return np.concatenate([self._balance(part).Fs for part in np.array_split(arcs, chunks) if len(part)])

    def slices(self, arcs: Array) -> Slices:
        found = self._balance(arcs, tabled=True)
        height = found.forces.height
        arm = 0.0 if height is None else arcs[:, 1] - np.where(found.forces.V > 0, height, found.mass.surface)
        return found.slices(arm, len(self.layers))

    def arcs_of(self, Xc: float, Yc: float, R: float) -> list[Arc]:
        """Each separate mass that a circle cuts from the ground.

        Beyond the toe a circle may dip into the ground again. That mass may run out of the section, and is then left out.
        """
        strips, ground = self.section.strips, self.section.ground
        left, right = max(Xc - R, ground[0, 0]), min(Xc + R, ground[-1, 0])
        slack = 1e-7 * R

        def arc(x: Array | float) -> Array:
            return Yc - np.sqrt(np.maximum(R * R - np.square(x - Xc), 0.0))

        _, met = _meetings(np.hstack([ground[:-1], ground[1:]]), np.array([[Xc], [Yc], [R], [left], [right]]))
        breaks = {left, right, *met, *ground[ground[:, 1] <= arc(ground[:, 0]) + slack, 0]}
        arcs, unfinished = [], []
        for x1, x2 in pairwise(sorted(x for x in breaks if left <= x <= right)):
            x = np.array([x1 + 1e-3 * slack, (x1 + x2) / 2, x2 - 1e-3 * slack])
            surface = strips.surface.at(*strips.place(x))
            cover = surface - arc(x)
            if x2 - x1 > 10 * slack and cover[1] > 0:
                if (x1 == left and cover[0] > 1e-3 * R) or (x2 == right and cover[2] > 1e-3 * R):
                    unfinished += [*surface, *ground[(ground[:, 0] > x[0]) & (ground[:, 0] < x[2]), 1]]
                else:
                    arcs.append(Arc(Xc, Yc, R, x1, x2))
        lowest_end = min((arc(np.array(found[3:])).min() for found in arcs), default=-np.inf)
        if unfinished and max(unfinished) > lowest_end + 1e-3 * R:
            raise MethodError(
                "the circle must come out of the ground on both sides, below its centre and within the section",
                "円弧の両端が、中心より低い位置で断面内の地表面に抜けるようにしてください",
            )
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

    def edges(self, x1: Array, x2: Array, *more: Array) -> Array:
        """The slices' sides, cut also at `more`. Each array has a column per surface."""
        corners = self.corners[(self.corners > x1.min()) & (self.corners < x2.max())]
        even = self._shares * (x2 - x1)
        even += x1
        even[-1] = x2
        return merged(even, np.vstack([np.minimum(np.maximum(corners[:, None], x1), x2), *more]))

    def holds_exit(self, x1: Array, y1: Array) -> np.ndarray:
        """For each layer and exit, whether the layer's left end moves with the mass."""
        y, start = self.layer_fields[:2, :, None]
        return (y > y1) | (start > x1 + 1e-6)

    @cached_property
    def corners(self) -> Array:
        return self.section.strips.corners[: self.most_corners]

    @cached_property
    def layer_fields(self) -> Array:
        return np.array(self.layers, dtype=float).reshape(-1, len(Reinforcement._fields)).T.copy()

    @cached_property
    def _shares(self) -> Array:
        even = np.linspace(0.0, 1.0, self.slice_count + 1)[:, None]
        return even + 0.7 * (even * even * (3 - 2 * even) - even) if self.rough else even

    def _balance(self, arcs: Array, tabled: bool = False) -> Balance:
        """Fs = (ΣS + ΣTr)/ΣD, from moments about the centre."""
        circles = np.ascontiguousarray(arcs.T)
        Xc, Yc, R, x1, x2 = circles
        strips = self.section.strips
        crossings = [packed(*_meetings(strips.boundaries, circles), x1)] if len(strips.boundaries) else []
        edges = self.edges(x1, x2, *crossings)
        mass = mass_above(strips, edges, _arc_heights(edges, Xc, Yc, R), bool(self.kh), R)
        push = None if mass.push is None else (mass.push.force * Yc - mass.push.moment) / R
        lever = (Yc - mass.surface) / R if self.kh and mass.variable is not None else mass.bases.cos
        forces = forces_on(mass, sliding_way(mass, push), lever, self.kh, self.required)
        driving = _driving(forces, push, Yc, R)
        D = total(driving)
        drives = 1e-9 * total(forces.V) + 1e-12 < D
        D[~drives] = 1.0
        pulls, sin, each = self._pulls(circles, forces.way) if self.layers else (None, D[:0], D[:0])
        held = pulls.per_surface(each, len(D)) if pulls else np.zeros(len(D))
        if self.method in ("bishop", "spencer"):
            bishop = Bishop.of(mass, forces)
            Fs = bishop.solve(held, D)
            resisting = bishop.strength(Fs) if tabled else driving[:0]
        else:
            resisting = fellenius(mass, forces, modified=self.method == "modified_fellenius")
            Fs = (total(resisting) + held) / D
        Fs[~drives] = np.inf
        found = Balance(Fs, mass, forces, driving, resisting, pulls, sin, each)
        return self._by_spencer(found, edges, held) if self.method == "spencer" else found

    def _pulls(self, circles: Array, way: Array) -> tuple[Pulls, Array, Array]:
        """The cuts, their sinθ, and Tr = T·(cosθ + sinθ·tanφ); or T·cosθ, where the method itself finds N'."""
        Xc, Yc, R, x1, x2 = circles
        drop = Yc - self.layer_fields[0][:, None]
        run = np.sqrt(np.maximum(R * R - drop * drop, 0.0))
        x = Xc + way * run
        # A layer at the level of the lower end is not cut; one that the upper end just reaches is.
        inside = (x > x1 + GRAZE * way) & (x < x2 + GRAZE * way)
        if self.faced:
            inside &= self.holds_exit(x1, Yc - np.sqrt(np.abs(R * R - np.square(x1 - Xc))))
        pulls = pulls_at(self.section.strips, self.layer_fields, x, inside & (drop < R - GRAZE), way)
        radius = R.take(pulls.surface)
        sin = run[pulls.layer, pulls.surface] / radius
        cos = np.maximum(drop[pulls.layer, pulls.surface], 0.0) / radius
        return (
            pulls,
            sin,
            pulls.T * (cos if self.method in ("bishop", "spencer") else cos + sin * pulls.tan_phi),
        )

    def _by_spencer(self, found: Balance, edges: Array, held: Array) -> Balance:
        """From Bishop's answer, which is the balance of moments at θ = 0 and stands where there is no root."""
        bases, sin = found.mass.bases, found.forces.sin
        spencer = Spencer.of(found.mass, found.forces, pull_on_slices(found.pulls, edges))
        start = np.clip(found.Fs, 1e-3, 1e3)
        Fs, theta = spencer.solve(
            x=sin,
            y=-bases.cos,
            moment=total(spencer.D) - total(found.driving),
            held=held - total(spencer.T * bases.cos),
            Fs=start,
            tilt=first_tilt(found.mass, found.forces),
            tolerance=1e-3 if self.rough else 1e-8,
        )
        solved = np.isfinite(Fs) & np.isfinite(found.Fs)
        found = found._replace(Fs=np.where(solved, Fs, found.Fs), theta=np.where(solved, theta, np.nan))
        if not found.resisting.size:
            return found
        Fs, theta = np.where(solved, Fs, start), np.where(solved, theta, 0.0)
        with np.errstate(divide="ignore", invalid="ignore"):
            resisting = np.where(solved, spencer.strength(Fs, theta), found.resisting)
        return found._replace(resisting=resisting, m_alpha=spencer.m_alpha(Fs, theta))


def pull_on_slices(pulls: Pulls | None, edges: Array) -> Array:
    T = np.zeros((len(edges) - 1, edges.shape[1]))
    if pulls:
        np.add.at(T, (pulls.slice_of(edges), pulls.surface), pulls.T)
    return T


def first_tilt(mass: Mass, forces: Forces) -> Array:
    """A start for tanθ: the forces between slices lean somewhat less than the line between the two ends."""
    return np.clip(0.7 * total(forces.sin * mass.bases.l) / total(mass.bases.b), 0.05, 1.0)


def _arc_heights(x: Array, Xc: Array, Yc: Array, R: Array) -> Array:
    y = x - Xc
    y *= y
    np.subtract(R * R, y, out=y)
    np.sqrt(np.abs(y, out=y), out=y)  # rounding can take an upright end just outside its circle
    return np.subtract(Yc, y, out=y)


def _driving(forces: Forces, push: Array | None, Yc: Array, R: Array) -> Array:
    """D = W·sinα + kh·W·y/R, with y from the centre down to the centre of gravity; and standing water's push."""
    driving = forces.V * forces.sin
    if forces.inertia is not None and forces.height is not None:
        driving += forces.inertia * (Yc - forces.height) / R
    return driving if push is None else driving + push * forces.way


def _meetings(segments: Array, circles: Array) -> tuple[np.ndarray, Array]:
    """Which arcs meet segments of (x1, y1, x2, y2), in order, and at what x."""
    Xc, Yc, R, x1, x2 = circles
    segments = segments[(segments[:, 2] >= x1.min()) & (segments[:, 0] <= x2.max())]
    (xa, ya), (dx, dy) = segments.T[:2], segments.T[2:] - segments.T[:2]
    length = np.hypot(dx, dy)
    # Only a segment whose middle is within half its length h of the circle can meet it: |d² − R² − h²| ≤ 2·R·h.
    # One with h > R may also pass right through the circle.
    h, mx, my, cx, cy = length / 2, xa + dx / 2 - Xc[0], ya + dy / 2 - Yc[0], Xc - Xc[0], Yc - Yc[0]
    by_circle = np.array([cx * cx + cy * cy - R * R, -2 * cx, -2 * cy, np.ones(len(R))]) / (2 * R)
    away = by_circle.T @ (np.array([np.ones(len(h)), mx, my, mx * mx + my * my - h * h]) / h)
    near = (away <= 1.01) & ((away >= -1.01) | (h > R[:, None]))
    arc, k = np.divmod(np.flatnonzero(near), max(len(h), 1))
    xa, length, ux, uy = xa.take(k), length.take(k), (dx / length).take(k), (dy / length).take(k)
    px, py = xa - Xc.take(arc), ya.take(k) - Yc.take(arc)
    room = np.square(R.take(arc)) - np.square(px * uy - py * ux)
    along = np.sqrt(np.maximum(room, 0.0)) * np.array([[-1.0], [1.0]]) - (px * ux + py * uy)
    x = xa + along * ux
    met = (room > 0) & (along >= -1e-9) & (along <= length + 1e-9) & (py + along * uy <= 0)
    pair, root = np.nonzero((met & (x > x1.take(arc)) & (x < x2.take(arc))).T)
    return arc.take(pair), x[root, pair]
