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
    """The wedge of greatest thrust. W includes its loads; (x, y) is where its plane meets the ground."""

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

    `loads` are (q, from, to). `ground` follows on from (0, 0), and is level after its last point.
    """
    f, a, d, theta = math.radians(phi), math.radians(alpha), math.radians(delta), math.atan(kh)
    if a + d + theta >= math.pi / 2:
        raise _unbounded()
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

    def wedges(omega: Array) -> Array:
        k = np.clip(
            np.searchsorted(-sight, -omega) - 1, 0, len(steps) - 1
        )  # the first segment that the plane meets
        (px, py), (dx, dy), cos, sin = points[k].T, steps[k].T, np.cos(omega), np.sin(omega)
        l = (py * dx - px * dy) / (sin * dx - cos * dy)
        x, y = l * cos, l * sin
        W = gamma * (swept[k] + (x * py - y * px) / 2)
        for q, start, end in loads:
            W = W + q * np.maximum(np.minimum(x + heel[0], end) - max(start, 0.0), 0.0)
        P = (W * np.sin(omega - f + theta) / math.cos(theta) - c * l * math.cos(f)) / np.cos(
            omega - f - a - d
        )
        return np.array([P, np.degrees(omega), W, l, x + heel[0], y + heel[1]])

    lowest, highest = max(f + a + d - math.pi / 2, 0.0) + _FLATTEST, math.pi / 2 + a - 1e-9
    # A narrow heavy load makes a spike at its far edge, which an even grid could step over.
    edges = np.array([end for _, _, end in loads if end > 0])
    spikes = np.arctan2(np.interp(edges, *given.T) + H, edges - heel[0])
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
        raise _unbounded()
    return wedge


def _unbounded() -> MethodError:
    return MethodError(
        "the thrust has no finite maximum: the ground behind cannot stand at this φ and kh",
        "土圧の最大値が定まりません（この強度と震度では背面の地盤が自立しません）",
    )
