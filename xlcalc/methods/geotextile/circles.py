"""The three critical circles (ΣTreq, ΣTreq', ΣTreqE) with the values that the report prints."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.methods.geotextile.search import exact_centre, printed_centre
from xlcalc.methods.geotextile.slices import (
    Array,
    Body,
    Slices,
    integrated_slices,
    printed_slices,
    slice_edges,
    smooth_slices,
)
from xlcalc.methods.rounding import printed

Mode = Literal["printed", "exact"]

GREATEST_COHESION = 10.0


@dataclass(frozen=True)
class Circle:
    """A critical circle [kN, m]. Printed mode rounds every value to three decimals; exact mode none."""

    Treq: float
    Xc: float
    Yc: float
    R: float
    MD: float
    MR: float
    sumA: float
    sumB: float
    Lsmax: float
    slice_count: int


def design_cohesion(c: float) -> float:
    """Cohesion above 10 kN/m² is outside the method, and counts as 10."""
    return min(c, GREATEST_COHESION)


def pressure_coefficient(Treq: float, gamma: float, H: float) -> float:
    """KG = 2·ΣTreq/(γ·H²), unrounded; 0 for a slope that stands by itself."""
    return 2 * max(Treq, 0.0) / (gamma * H**2)


def slides_when_level(H: float, gamma: float, phi: float, c: float, kh: float, Fda: float) -> bool:
    """Whether ever longer circles need ever more tension. Their mean depth tends to 2H/3."""
    drive = (Fda * kh - math.tan(math.radians(phi))) * gamma * 2 * H / 3
    return drive >= design_cohesion(c)


def normal_circle(
    H: float, n: float, gamma: float, phi: float, c: float = 0.0, Fs: float = 1.2, mode: Mode = "printed"
) -> Circle:
    """The circle of greatest ΣTreq = (Fs·MD − MR)/(R·ΣA). ΣTreq ≤ 0 means that the slope stands alone."""
    return _critical(Body(H, n, gamma, phi, design_cohesion(c), Fs), mode, 0.0)


def seismic_circle(
    H: float,
    n: float,
    gamma: float,
    phi: float,
    c: float,
    kh: float,
    Fda: float = 1.0,
    mode: Mode = "printed",
) -> Circle:
    """The circle of greatest ΣTreqE = ((Fda·MD − MR)/(R·ΣA) − ΣB/ΣA)·H + ΣTreq'."""
    Treq_dash = max(normal_circle(H, n, gamma, phi, c, Fda, mode).Treq, 0.0)
    KG = pressure_coefficient(Treq_dash, gamma, H)
    body = Body(H, n, gamma, phi, design_cohesion(c), Fda, kh, printed(KG) if mode == "printed" else KG)
    return _critical(body, mode, Treq_dash)


def face_to_arc(Xc: float, Yc: float, n: float, y: float) -> float:
    """Ls = Xc + √(Xc² + y·(2Yc − y)) − n·y [m]: from the face to the arc, at y above the toe."""
    return Xc + math.sqrt(Xc**2 + y * (2 * Yc - y)) - n * y


def slice_table(body: Body, Xc: float, Yc: float, mode: Mode, most_rows: int | None = None) -> Slices:
    """One entry per slice, or per run of neighbouring slices if that is needed to fit `most_rows`.

    Widths, lengths and forces are summed over a run; positions and angles are its mean by width.
    """
    X, Y = np.array([[Xc]]), np.array([[Yc]])
    edges = slice_edges(body, X, Y)
    count = _slice_count(edges)
    points = 1 if mode == "printed" else 4
    fine = printed_slices(body, X, Y) if mode == "printed" else integrated_slices(body, X, Y, edges, points)
    starts = np.arange(0, count, math.ceil(count / (most_rows or count))) * points

    def total(values: Array) -> Array:
        return np.add.reduceat(values[0], starts)

    means = ("x", "h", "z", "y", "sin", "cos")
    return Slices(
        *(total(v * fine.b) / total(fine.b) if k in means else total(v) for k, v in fine._asdict().items())
    )


def _slice_count(edges: Array) -> int:
    return max(1, int((np.diff(edges) > 1e-9).sum()))


@lru_cache(maxsize=512)
def _critical(body: Body, mode: Mode, Treq_dash: float) -> Circle:
    if mode not in ("printed", "exact"):
        raise MethodError(
            f"mode must be 'printed' or 'exact', not {mode!r}", "mode は printed か exact で指定してください"
        )
    if slides_when_level(body.H, body.gamma, body.phi, body.c, body.kh, body.Fs):
        raise MethodError(
            "the required tension has no finite maximum: even level fill of this strength slides",
            "必要引張力の最大値が定まりません（この強度では水平な盛土でもすべります）",
        )
    Xc, Yc = printed_centre(body) if mode == "printed" else exact_centre(body)
    X, Y = np.array([[Xc]]), np.array([[Yc]])
    slices = printed_slices(body, X, Y) if mode == "printed" else smooth_slices(body, X, Y, 8)
    shown = printed if mode == "printed" else float
    radius = math.hypot(Xc, Yc)
    R, MD, MR = shown(radius), shown(radius * slices.sliding.sum()), shown(radius * slices.resisting.sum())
    sumA, sumB = shown(slices.A.sum()), shown(slices.B.sum())
    Treq = (body.Fs * MD - MR) / (R * sumA)
    if body.KG is not None:
        Treq = (Treq - sumB / sumA) * body.H + Treq_dash
    # The arc is farthest from the face where the two are parallel, which may be below the top.
    widest = min(max(Yc - radius * body.n / math.hypot(1, body.n), 0.0), body.H)
    Lsmax = shown(face_to_arc(Xc, Yc, body.n, widest))
    return Circle(shown(Treq), Xc, Yc, R, MD, MR, sumA, sumB, Lsmax, _slice_count(slice_edges(body, X, Y)))
