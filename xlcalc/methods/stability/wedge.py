"""Active thrust by trial wedges [kN, m, degrees]. The origin is the top of the back face."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from xlcalc.errors import MethodError

Array = NDArray[np.float64]
Points = tuple[tuple[float, float], ...]

_FLATTEST = 1e-4  # radians
_FAR = 10.0  # wall heights


@dataclass(frozen=True)
class Wedge:
    """The wedge of greatest thrust. W includes its loads; (x, y) is where its plane ends."""

    P: float
    omega: float
    W: float
    l: float
    x: float
    y: float


@lru_cache(maxsize=1024)
def trial_wedge(
    H: float, gamma: float, phi: float, delta: float, c: float = 0.0, alpha: float = 0.0, kh: float = 0.0,
    loads: tuple[tuple[float, float, float], ...] = (), ground: Points = (),
) -> Wedge:  # fmt: skip
    """P = [W·sin(ω − φ + θ)/cosθ − c·l·cosφ]/cos(ω − φ − α − δ), greatest over ω, and not below 0.

    With cohesion the plane ends at a tension crack, of the worst depth up to `crack_depth`.
    `loads` are (q, from, to). `ground` follows on from (0, 0), and is level after its last point.
    """
    f, a, d, theta = math.radians(phi), math.radians(alpha), math.radians(delta), math.atan(kh)
    if a + d + theta >= math.pi / 2:
        raise unbounded()
    heel = np.array([H * math.tan(a), -H])
    given = np.array([(0.0, 0.0), *ground])
    if given[:, 1].min() <= -H:
        raise MethodError(
            "the ground falls to the level of the heel", "地表面が背面の下端より低くなっています"
        )
    far = given[-1, 0] + abs(heel[0]) + 2 * (given[-1, 1] + H) / _FLATTEST
    points = np.vstack([given, [far, given[-1, 1]]]) - heel
    steps = np.diff(points, axis=0)
    swept = np.concatenate(
        [[0.0], np.cumsum(points[1:, 0] * points[:-1, 1] - points[1:, 1] * points[:-1, 0]) / 2]
    )
    sight = np.minimum.accumulate(np.arctan2(points[:, 1], points[:, 0]))
    edges = np.array([end for _, _, end in loads if end > 0])
    edge_x, edge_y = edges - heel[0], np.interp(edges, *given.T) + H

    def cracked(omega: Array, z: Array) -> Array:
        """The wedges whose planes end at the foot of a vertical crack of depth z."""
        cos, sin = np.cos(omega), np.sin(omega)
        reached = (points[1:, 1] - z[:, None]) * cos[:, None] <= points[1:, 0] * sin[:, None]
        k = np.where(reached.any(axis=1), reached.argmax(axis=1), len(steps) - 1)
        (px, py), (dx, dy) = points[k].T, steps[k].T
        across = sin * dx - cos * dy
        l = np.divide((py - z) * dx - px * dy, across, out=np.hypot(px, py - z), where=across != 0)
        x, y = l * cos, l * sin
        W = gamma * (swept[k] + (x * py - (y + z) * px + x * z) / 2)
        for q, start, end in loads:
            W = W + q * np.maximum(np.minimum(x + heel[0], end) - max(start, 0.0), 0.0)
        P = (W * np.sin(omega - f + theta) / math.cos(theta) - c * l * math.cos(f)) / np.cos(
            omega - f - a - d
        )
        return np.array([P, np.degrees(omega), W, l, x + heel[0], y + heel[1]])

    def wedges(omega: Array) -> Array:
        if not c:
            return cracked(omega, np.zeros_like(omega))
        tan = np.tan(np.minimum(omega, math.pi / 2))
        room = H + heel[0] * tan if a <= 0 else min(H, H + float(np.interp(heel[0], *given.T)))
        deepest = np.where(omega < math.pi / 2, np.clip(room - 1e-9, 0.0, crack_depth(gamma, phi, c)), 0.0)
        # Soil shallower than this holds the wedge back; a load or an earthquake closes part of the crack.
        pushing = gamma * np.cos(omega) * np.sin(omega - f + theta) / math.cos(theta)
        neutral = c * math.cos(f) / np.maximum(pushing, 1e-12)
        pressures = {0.0, *(sum(q for q, x1, x2 in loads if x1 < x <= x2) for x in _load_edges(loads))}
        depths = [neutral - q / gamma for q in pressures]
        depths += [y - x * tan for x, y in zip(edge_x, edge_y, strict=True)]
        each = np.array([cracked(omega, np.clip(z, 0.0, deepest)) for z in depths])
        return each[each[:, 0].argmax(axis=0), :, np.arange(len(omega))].T

    lowest, highest = max(f + a + d - math.pi / 2, 0.0) + _FLATTEST, math.pi / 2 + a - 1e-9
    # A narrow heavy load makes a spike at its far edge, which an even grid could step over.
    spikes = np.arctan2(edge_y, edge_x)
    tried = np.unique(
        np.clip(np.concatenate([np.linspace(lowest, highest, 721), spikes, sight]), lowest, highest)
    )
    for _ in range(4):
        found = wedges(tried)
        # With φ = 0 and c = 0 every plane gives the same thrust, so of equals the steepest is taken.
        best = int(np.flatnonzero(found[0] >= found[0].max() - 1e-11 * abs(found[0].max()))[-1])
        around = np.linspace(tried[max(best - 1, 0)], tried[min(best + 1, len(tried) - 1)], 41)
        tried = np.unique(np.append(around, tried[best]))
    P, omega, *rest = map(float, found[:, best])
    wedge = Wedge(max(P, 0.0), omega, *rest)
    last = given[-1] - given[max(len(given) - 2, 0)]
    # Only the end of the data, not the ground, stops a wedge that runs up a long slope which cannot stand.
    ran_off = wedge.x >= given[-1, 0] * (1 - 1e-9) > _FAR * H and math.atan2(last[1], last[0]) > max(
        f - theta, 0.0
    )
    if P > 0 and (math.radians(omega) < lowest + _FLATTEST or ran_off):
        raise unbounded()
    return wedge


def crack_depth(gamma: float, phi: float, c: float) -> float:
    """z0 = 2c/γ·tan(45° + φ/2) [m]."""
    return 2 * c / gamma * math.tan(math.radians(45 + phi / 2))


def _load_edges(loads: tuple[tuple[float, float, float], ...]) -> list[float]:
    return [x for _, *ends in loads for x in ends]


def unbounded() -> MethodError:
    return MethodError(
        "the thrust has no finite maximum: the ground behind cannot stand at this φ and kh",
        "土圧の最大値が定まりません（この強度と震度では背面の地盤が自立しません）",
    )
