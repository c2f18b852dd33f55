"""Forces on the slices of a circle through the toe, for many circles at once.

The origin is the toe and x runs into the fill. The sliding mass is the reinforced body alone.
Arrays have one row per circle and one column per slice.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SLICE_WIDTH = 0.1


@dataclass(frozen=True)
class Body:
    """The reinforced body and what acts on it [kN, m, degrees]. `KG` is KG' and marks the seismic case."""

    H: float
    n: float
    gamma: float
    phi: float
    c: float
    Fs: float
    kh: float = 0.0
    KG: float | None = None


class Slices(NamedTuple):
    x: Array
    b: Array
    l: Array
    h: Array
    z: Array
    y: Array
    sin: Array
    cos: Array
    W: Array
    sliding: Array
    resisting: Array
    A: Array
    B: Array


def exit_x(H: float, Xc: Array, Yc: Array) -> Array:
    """Where the arc reaches the height H."""
    return Xc + np.sqrt(Xc**2 + H * (2 * Yc - H))


def slice_edges(body: Body, Xc: Array, Yc: Array) -> Array:
    """Cuts every 0.1 m from the toe and at the crest. Shorter circles end in slices of no width."""
    end = exit_x(body.H, Xc, Yc)
    steps = np.arange(math.ceil(end.max() / SLICE_WIDTH) + 1) * SLICE_WIDTH
    cuts = np.unique(np.round(np.append(steps, body.n * body.H), 9))
    return np.minimum(cuts, end)


def printed_slices(body: Body, Xc: Array, Yc: Array) -> Slices:
    """Slices as the report prints them: bases are chords, and the normal case rounds each A."""
    R = np.hypot(Xc, Yc)
    edges = slice_edges(body, Xc, Yc)
    arc = Yc - np.sqrt(np.maximum(R**2 - (edges - Xc) ** 2, 0.0))
    x, b = (edges[:, 1:] + edges[:, :-1]) / 2, np.diff(edges)
    sin = (x - Xc) / R
    cos = np.sqrt(np.maximum(1 - sin**2, 1e-24))
    length = np.sqrt(b**2 + np.diff(arc) ** 2)
    slices = _forces(body, R, Yc, x, (arc[:, 1:] + arc[:, :-1]) / 2, b, length, sin, cos)
    if body.KG is None:
        return slices._replace(A=np.floor(slices.A * 1000 + (0.5 + 1e-7)) / 1000)
    return slices


def integrated_slices(body: Body, Xc: Array, Yc: Array, edges: Array, order: int) -> Slices:
    """Gauss points along the arc, `order` between each two edges, whose sums are the exact integrals."""
    R = np.hypot(Xc, Yc)
    angles = np.arcsin(np.minimum((edges - Xc) / R, 1.0))
    start, sweep = angles[:, :-1, None], np.diff(angles)[:, :, None]
    nodes, weights = _gauss(order)
    sin = np.sin(start + sweep * nodes).reshape(len(R), -1)
    cos = np.sqrt(np.maximum(1 - sin**2, 1e-24))
    length = R * (sweep * weights).reshape(len(R), -1)
    return _forces(body, R, Yc, Xc + R * sin, Yc - R * cos, length * cos, length, sin, cos)


def smooth_slices(body: Body, Xc: Array, Yc: Array, order: int) -> Slices:
    """The whole mass integrated in two pieces, either side of the crest."""
    end = exit_x(body.H, Xc, Yc)
    edges = np.hstack([np.zeros_like(end), np.minimum(body.n * body.H, end), end])
    return integrated_slices(body, Xc, Yc, edges, order)


def required_tension(body: Body, slices: Slices) -> Array:
    """ΣTreq = (Fs·MD − MR)/(R·ΣA), or ΣTreqE − ΣTreq' in the seismic case; −inf where ΣA = 0."""
    shortfall = body.Fs * slices.sliding.sum(axis=1) - slices.resisting.sum(axis=1)
    if body.KG is not None:
        shortfall = (shortfall - slices.B.sum(axis=1)) * body.H
    sum_A = slices.A.sum(axis=1)
    return np.divide(shortfall, sum_A, out=np.full_like(sum_A, -np.inf), where=sum_A > 0)


@cache
def _gauss(order: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def _forces(
    body: Body, R: Array, Yc: Array, x: Array, base: Array, b: Array, l: Array, sin: Array, cos: Array
) -> Slices:
    tan_phi = math.tan(math.radians(body.phi))
    top = np.minimum(x / body.n, body.H) if body.n * body.H > 1e-9 else np.full_like(x, body.H)
    h = np.maximum(top - base, 0.0)
    z, y, W = body.H - base, Yc - base - h / 2, body.gamma * b * h
    sliding, normal = W * sin, W * cos
    A = b * sin * (1 + sin / cos * tan_phi)
    if body.KG is None:
        A, B = 2 / body.H**2 * z * A, np.zeros_like(A)
    else:
        normal = normal - body.kh * sliding
        sliding = sliding + body.kh * W * y / R
        B = body.KG * body.gamma * z * A
    return Slices(x, b, l, h, z, y, sin, cos, W, sliding, body.c * l + normal * tan_phi, A, B)
