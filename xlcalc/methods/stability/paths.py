"""Spencer's factor of safety of polyline slip surfaces, many at a time. X and Y have a row per surface."""

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.stability.cuts import GRAZE, Pulls, pulls_at
from xlcalc.methods.stability.equilibrium import Spencer
from xlcalc.methods.stability.section import Section
from xlcalc.methods.stability.slices import Mass, forces_on, mass_above, packed, sideways, sliding_way, total
from xlcalc.methods.stability.slip import (
    SLICES_PER_CHUNK,
    Analysis,
    Balance,
    Slices,
    first_tilt,
    pull_on_slices,
)
from xlcalc.methods.stability.strips import Strips, distinct, left_to_right
from xlcalc.methods.stability.wedge import Array, Points

_OTHER_TILTS = (0.0, 0.3, 0.7, 1.5, -0.3)
_ON_THE_GROUND = 2e-3  # of a path's width: an end that was typed to a few digits


def path_factors(analysis: Analysis, X: Array, Y: Array) -> Array:
    """Infinite where nothing drives, or where Spencer's equations have no admissible root."""
    columns = analysis.slice_count + len(analysis.corners) + X.shape[1]
    size = max(SLICES_PER_CHUNK // columns, 1)
    parts = (_balance(analysis, X[i : i + size], Y[i : i + size]).Fs for i in range(0, len(X), size))
    return np.concatenate([np.empty(0), *parts])


def block_factors(analysis: Analysis, X: Array, Y: Array, near: Array | None = None) -> Array:
    """Rows of Fs and tanθ, for paths that change soil only on their first two and last two legs.

    `near` has those of paths like them, to start from.
    """
    found = _balance(analysis, X, Y, legs=np.array([0, 1, X.shape[1] - 3, X.shape[1] - 2]), near=near)
    assert found.theta is not None
    return np.array([found.Fs, np.tan(found.theta)])


def path_slices(analysis: Analysis, points: Points) -> Slices:
    """Each slice's forces divided by its mα, so that ΣQ = 0 reads Fs = (ΣS + ΣTr)/ΣD."""
    X, Y = np.array(points).T[:, None]
    found = _balance(analysis, X, Y, tabled=True)
    height = found.forces.height
    return found.slices(0.0 if height is None else height - found.mass.bases.y, len(analysis.layers))


def factor_of_path(analysis: Analysis, points: Points) -> float:
    Fs = float(path_slices(analysis, underground(analysis.section, points)).Fs[0])
    if not np.isfinite(Fs):
        raise MethodError(
            "Spencer's method has no admissible answer on this path: nothing drives it, or a leg is too steep (mα ≤ 0.2)",
            "このすべり面ではスペンサー法の解が得られません。滑動力が働かないか、急すぎる区間（mα ≦ 0.2）があります",
        )
    return Fs


def underground(section: Section, points: Points) -> Points:
    """The part of a typed path that lies below the ground."""
    x, y = left_to_right(points).T
    ground = section.ground
    if len(x) < 2 or ((np.diff(x) == 0) & (np.diff(y) != 0)).any() or x[0] == x[-1]:
        raise MethodError(
            "path needs two or more points, and no upright leg",
            "path には2点以上が必要で、鉛直な区間は使えません",
        )
    left, right, slack = max(x[0], ground[0, 0]), min(x[-1], ground[-1, 0]), _ON_THE_GROUND * (x[-1] - x[0])
    breaks = distinct(np.clip([*x, *ground[:, 0]], left, max(left, right)))
    # The cover just inside both ends of each piece, since the ground may step between two of them.
    sides = np.column_stack([breaks[:-1], breaks[1:]])
    probes = sides + np.diff(sides) * (1e-9, -1e-9)
    cover, sides = (np.interp(probes, *ground.T) - np.interp(probes, x, y)).ravel(), sides.ravel()
    deep = np.flatnonzero(cover > min(slack, cover.max(initial=0.0) / 2))
    if not len(deep) or cover.max() < 1e-6 * slack:
        raise MethodError("the path does not cut the ground", "すべり面が地盤を切っていません")

    def comes_out(inside: int, way: int) -> float:
        while 0 <= inside + way < len(cover) and cover[inside + way] > 0:
            inside += way
        if 0 <= inside + way < len(cover):
            share = cover[inside] / (cover[inside] - cover[inside + way])
            return float(sides[inside] + share * (sides[inside + way] - sides[inside]))
        end = float(sides[inside]), float(np.interp(sides[inside], x, y))
        nearest = [np.interp(section.distance_to(*end), section.along, xy) for xy in ground.T]
        if np.hypot(*np.subtract(nearest, end)) > slack:
            raise MethodError(
                f"the path ends underground at x = {end[0]:g}: both ends must reach the surface within the section",
                f"すべり面の端（x = {end[0]:g}）が地中にあります。両端が断面内の地表面に抜けるようにしてください",
            )
        return end[0]

    if cover[deep[0] : deep[-1]].min(initial=0.0) < -slack:
        raise MethodError(
            "the path comes out of the ground between its ends", "すべり面が途中で地表面の上に出ています"
        )
    x1, x2 = comes_out(deep[0], -1), comes_out(deep[-1], 1)
    kept = [x1, *x[(x > x1 + 1e-6 * slack) & (x < x2 - 1e-6 * slack)].tolist(), x2]
    return tuple(zip(kept, np.interp(kept, x, y).tolist(), strict=True))


def heights_on(X: Array, Y: Array, x: Array) -> Array:
    """Each path's height at its own row of x, which lies between its ends."""
    shift = (np.arange(len(X)) * (np.ceil(X.max() - X.min()) + 1))[:, None]
    return np.interp(x + shift, (X + shift).ravel(), Y.ravel())


def _balance(
    analysis: Analysis,
    X: Array,
    Y: Array,
    tabled: bool = False,
    legs: np.ndarray | None = None,
    near: Array | None = None,
) -> Balance:
    strips = analysis.section.strips
    legs = np.arange(X.shape[1] - 1) if legs is None else legs
    edges = analysis.edges(X[:, 0], X[:, -1], X.T[1:-1], _crossings(strips.boundaries, X, Y, legs))
    heights = np.ascontiguousarray(heights_on(X, Y, edges.T).T)
    mass = mass_above(strips, edges, heights, bool(analysis.kh))
    if not analysis.rough:
        mass = _on_weaker_side(strips, mass)
    bases = mass.bases
    way = sliding_way(mass, None if mass.push is None else mass.push.force, level=True)
    forces = forces_on(mass, way, bases.cos, analysis.kh, analysis.required)
    pulls = _pulls(analysis, X, Y, way) if analysis.layers else None
    spencer = Spencer.of(mass, forces, pull_on_slices(pulls, edges))
    H, held = sideways(forces), -total(spencer.T * bases.y)
    if pulls:
        held += pulls.per_surface(pulls.T * pulls.y, len(X))
    # Moments are taken about each base's middle, where its Q acts.
    levers = (bases.x - X[:, 0]) * way, bases.y - Y[:, 0], total(H.moment - H.force * bases.y), -held
    drive = total(spencer.D / bases.cos)
    drives = drive > 1e-9 * total(forces.V)
    start = np.clip(total(spencer.S / bases.cos + spencer.T) / np.where(drives, drive, 1.0), 1e-3, 1e3)
    start, tilt = (start, first_tilt(mass, forces)) if near is None else np.maximum(near, [[1e-3], [-1.0]])
    Fs, theta = spencer.solve(*levers, start, tilt, 1e-2 if analysis.rough else 1e-9)
    if not analysis.rough:
        Fs, theta = _tried_again(spencer, levers, start, Fs, theta)
    Fs[~drives] = np.inf
    found = Balance(Fs, mass, forces, spencer.D, spencer.S, pulls, Fs[:0], Fs[:0], theta)
    return _tabled(found, spencer, edges) if tabled and np.isfinite(Fs).all() else found._replace(pulls=None)


def _tried_again(
    spencer: Spencer, levers: tuple[Array, Array, Array, Array], start: Array, Fs: Array, theta: Array
) -> tuple[Array, Array]:
    """Where there is no root yet. On a plane in one soil, the balance of forces gives Fs whatever θ is."""
    sin = total(spencer.sin * spencer.real) / total(spencer.real)
    friction = np.where(spencer.real, spencer.tan_phi, np.nan)
    plane = (np.abs(spencer.sin - sin) * spencer.real).max(axis=0) < 1e-6
    plane &= (np.nanmax(friction, axis=0) == np.nanmin(friction, axis=0)) & (total(spencer.D) > 0)
    D, S = np.where(plane, total(spencer.D), 1.0), total(spencer.S + spencer.T * spencer.cos)
    pressed = total(spencer.T * spencer.sin * spencer.tan_phi)
    by_forces = (S + np.sqrt(np.maximum(S * S + 4 * D * pressed, 0.0))) / (2 * D)
    Fs, theta = np.where(plane, by_forces, Fs), np.where(plane, np.arcsin(sin), theta)
    for tilt in _OTHER_TILTS:
        lost = np.isinf(Fs)
        if not lost.any():
            break
        again = spencer.solve(*levers, start, np.full(len(Fs), tilt), 1e-9)
        Fs, theta = np.where(lost, again[0], Fs), np.where(lost, again[1], theta)
    return Fs, theta


def _tabled(found: Balance, spencer: Spencer, edges: Array) -> Balance:
    """D/mα, S/mα, and Tr = T·(cosα + sinα·tanφ/Fs)/mα."""
    assert found.theta is not None
    Fs, pulls = np.maximum(found.Fs, 1e-9), found.pulls
    m = spencer.m_alpha(Fs, found.theta)
    found = found._replace(driving=spencer.D / m, resisting=spencer.S / m, m_alpha=m)
    if pulls is None:
        return found
    at = pulls.slice_of(edges), pulls.surface
    share = (spencer.cos + spencer.sin * spencer.tan_phi / Fs) / m
    return found._replace(sin=spencer.sin[at], held=pulls.T * share[at])


def _on_weaker_side(strips: Strips, mass: Mass) -> Mass:
    """A base that lies along a boundary shears in the weaker of the two soils."""
    bases = mass.bases
    below = strips.effective(bases.x, bases.y - 10 * strips.tolerance)
    weaker = below.c + below.stress * below.tan_phi < mass.c + below.stress * mass.tan_phi
    return mass._replace(
        c=np.where(weaker, below.c, mass.c), tan_phi=np.where(weaker, below.tan_phi, mass.tan_phi)
    )


def _pulls(analysis: Analysis, X: Array, Y: Array, way: Array) -> Pulls:
    """Where each path last rises through each layer's level."""
    level, rows = analysis.layer_fields[0][:, None], np.arange(len(X))
    if way.min() < 0:
        X, Y = (np.where(way[:, None] < 0, a[:, ::-1], a) for a in (X, Y))
    lowest_ahead = np.minimum.accumulate(Y[:, ::-1], axis=1).T
    after = (lowest_ahead[:, None] < level - GRAZE).sum(axis=0)
    crossed = (after > 0) & (after < X.shape[1])
    if analysis.faced:
        crossed &= analysis.holds_exit(X[:, 0], Y[:, 0])
    after = after.clip(1, X.shape[1] - 1) + rows * X.shape[1]
    xa, ya, xb, yb = (a.take(index) for index in (after - 1, after) for a in (X, Y))
    x = xa + (xb - xa) * np.clip((level - ya) / np.maximum(yb - ya, 1e-12), 0.0, 1.0)
    return pulls_at(analysis.section.strips, analysis.layer_fields, x, crossed, way)


def _crossings(segments: Array, X: Array, Y: Array, legs: np.ndarray) -> Array:
    """A column per path of the x where these legs of it cross segments of (x1, y1, x2, y2)."""
    px, py, qx, qy = X[:, legs], Y[:, legs], X[:, legs + 1], Y[:, legs + 1]
    xa, ya, xb, yb = segments.T[:, :, None]
    near = (
        (xb >= px.min(axis=0))
        & (xa <= qx.max(axis=0))
        & (np.maximum(ya, yb) >= np.minimum(py, qy).min(axis=0))
    )
    k, leg = np.nonzero(near)
    overlap = (px[:, leg] <= segments[k, 2]) & (qx[:, leg] >= segments[k, 0])
    path, pair = np.divmod(np.flatnonzero(overlap), max(len(k), 1))
    xa, ya, xb, yb = segments.T.take(k.take(pair), axis=1)
    own = path * len(legs) + leg.take(pair)
    px, py, qx, qy = (a.take(own) for a in (px, py, qx, qy))
    before, after = ((xb - xa) * (y - ya) - (yb - ya) * (x - xa) for x, y in ((px, py), (qx, qy)))
    crosses = before * after < 0
    x = px + (qx - px) * before / np.where(crosses, before - after, 1.0)
    crosses &= (x >= xa - 1e-9) & (x <= xb + 1e-9)
    return packed(path[crosses], x[crosses], X[:, 0])
