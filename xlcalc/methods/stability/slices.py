"""The forces on the slices of a sliding mass, whatever the shape of its base [kN, m].

Arrays have a row per slice and a column per surface, so that numpy's inner loops are long.
"""

from typing import NamedTuple

import numpy as np

from xlcalc.methods.stability.strips import GAMMA_WATER, Column, Place, Strips
from xlcalc.methods.stability.wedge import Array


class Bases(NamedTuple):
    """The middle of each base, its width and its length. α is positive where the base rises toward +x."""

    x: Array
    y: Array
    b: Array
    l: Array
    sin: Array
    cos: Array


class Sideways(NamedTuple):
    """A level force toward −x, and its moment about y = 0 (force times height)."""

    force: Array
    moment: Array


class Mass(NamedTuple):
    """W is soil and permanent loads, and `moment` is ΣW·y. What a section lacks is None."""

    bases: Bases
    surface: Array
    W: Array
    moment: Array | None
    variable: Array | None
    u: Array | None
    pond: Array | None
    push: Sideways | None
    c: Array | float
    tan_phi: Array | float


class Forces(NamedTuple):
    """As seen with the mass sliding toward −x: `way` is −1 for a surface that was mirrored to make it so.

    V is all that acts downward. The inertia kh·W acts at `height`.
    """

    way: Array
    sin: Array
    V: Array
    inertia: Array | None
    height: Array | None
    push: Sideways | None


def bases_between(x: Array, y: Array) -> Bases:
    """Each base is the chord between two neighbouring points of the surface."""
    b, rise = x[1:] - x[:-1], y[1:] - y[:-1]
    middle = x[:-1] + 0.5 * b, y[:-1] + 0.5 * rise
    b += 1e-30  # a slice of no width then has a level base, not NaN
    l = b * b
    l += rise * rise
    np.sqrt(l, out=l)
    rise /= l
    return Bases(*middle, b, l, rise, b / l)


def mass_above(strips: Strips, x: Array, y: Array, seismic: bool, R: Array | None = None) -> Mass:
    """The slices between the points (x, y) of each surface. W = (σv + q)·b.

    An arc of radius R sags below its chords, and so lies in a soil that a chord along a boundary would miss.
    """
    bases = bases_between(x, y)
    at = strips.place(bases.x)
    surface = strips.surface.at(*at)
    sag = None if R is None or len(strips.c) == 1 else bases.l * bases.b / (16 * R)
    column = strips.column(at, bases.y, surface, seismic, sag)
    W = column.stress * bases.b
    moment = None if column.moment is None else column.moment * bases.b
    if strips.permanent is not None:
        load = strips.permanent.take(at.strip) * bases.b
        W += load
        moment = None if moment is None else moment + load * surface
    variable = None if strips.variable is None else strips.variable.take(at.strip) * bases.b
    u = pore_pressure(strips, at, bases.y, column)
    pond, push = None, None
    if strips.ponded:
        pond, push = pond_weight(strips, at, surface, bases.b), pond_push(strips, x, y)
    return Mass(bases, surface, W, moment, variable, u, pond, push, column.c, column.tan_phi)


def pore_pressure(strips: Strips, at: Place, y: Array, column: Column) -> Array | None:
    """u = γw·(water level − y), or ru·σv."""
    if strips.water is None:
        return strips.ru * column.stress if strips.ru else None
    return GAMMA_WATER * np.maximum(strips.water.at(*at) - y, 0.0)


def pond_weight(strips: Strips, at: Place, surface: Array, b: Array) -> Array:
    """γw·d·b, of water that stands d deep on the ground."""
    assert strips.water is not None
    return GAMMA_WATER * np.maximum(strips.water.at(*at) - surface, 0.0) * b


def pond_push(strips: Strips, x: Array, y: Array) -> Sideways:
    """The difference of γw·d²/2, acting at d/3, between a slice's two sides."""
    assert strips.water is not None
    at = strips.place(x)
    bed = np.where((x == x[0]) | (x == x[-1]), y, strips.surface.at(*at))
    depth = np.maximum(strips.water.at(*at) - bed, 0.0)
    side = GAMMA_WATER / 2 * depth**2
    return Sideways(np.diff(side, axis=0), np.diff(side * (bed + depth / 3), axis=0))


def sliding_way(mass: Mass, push: Array | None, level: bool = False) -> Array:
    """The sign of ΣV·sinα about a centre, or of ΣV·tanα for `level` forces; with standing water's push."""
    V = mass.W
    for more in (mass.variable, mass.pond):
        V = V if more is None else V + more
    drive = dot(V, mass.bases.sin / mass.bases.cos if level else mass.bases.sin)
    return np.where((drive if push is None else drive + total(push)) < 0, -1.0, 1.0)


def harmful(sin: Array, cos: Array, lever: Array, tan_phi: Array | float, kh: float, Fs: float) -> np.ndarray:
    """Where a load drives more than it resists: Fs·(sinα + kh·lever) > (cosα − kh·sinα)·tanφ."""
    return Fs * (sin + kh * lever) > (cos - kh * sin) * tan_phi if kh else Fs * sin > cos * tan_phi


def forces_on(mass: Mass, way: Array, lever: Array, kh: float, required: float) -> Forces:
    """`lever` is the share of a level force at the ground surface that drives."""
    sin = mass.bases.sin * way if way.min() < 0 else mass.bases.sin
    W, moment = mass.W, mass.moment
    if mass.variable is not None:
        load = mass.variable * harmful(sin, mass.bases.cos, lever, mass.tan_phi, kh, required)
        W, moment = W + load, None if moment is None else moment + load * mass.surface
    inertia, height = None, None
    if moment is not None:
        inertia, height = kh * W, moment / (W + 1e-300)
    push = None if mass.push is None else Sideways(mass.push.force * way, mass.push.moment * way)
    return Forces(way, sin, W if mass.pond is None else W + mass.pond, inertia, height, push)


def sideways(forces: Forces) -> Sideways:
    """H = kh·W + the push of standing water."""
    force, moment = forces.push or (np.zeros(forces.V.shape),) * 2
    if forces.inertia is None or forces.height is None:
        return Sideways(force, moment)
    return Sideways(force + forces.inertia, moment + forces.inertia * forces.height)


def packed(surface: np.ndarray, x: Array, fill: Array) -> Array:
    """A column per surface of the x that belong to it, padded with its `fill`. `surface` is sorted."""
    slot = np.arange(len(surface)) - np.searchsorted(surface, surface)
    columns = np.repeat(fill[None], slot.max(initial=-1) + 1, axis=0)
    columns[slot, surface] = x
    return columns


def merged(rising: Array, more: Array) -> Array:
    """Both in rising order, column by column. Nothing in `more` is below the first of `rising`."""
    if len(more) > 5:
        rows = np.vstack([rising, more]).T.copy()
        rows.sort(axis=1)
        return np.ascontiguousarray(rows.T)
    for x in more:  # for so few, slipping each one in beats a sort
        longer = np.empty((len(rising) + 1, len(x)))
        longer[0] = rising[0]
        np.maximum(rising, x, out=longer[1:])
        np.minimum(longer[1:-1], rising[1:], out=longer[1:-1])
        rising = longer
    return rising


def dot(a: Array, b: Array) -> Array:
    return np.einsum("ij,ij->j", a, b)


def total(a: Array) -> Array:
    return np.add.reduce(a, axis=0)
