"""The geotextile wall's circle searches and slice tables."""

import math

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.functions.registry import PAGE, PAGES, ROWS_PER_PAGE, Grid, function, paged
from xlcalc.inputs import geotextile as fields
from xlcalc.inputs.fields import Field
from xlcalc.methods.geotextile import normal_circle, seismic_circle
from xlcalc.methods.geotextile.circles import Mode, design_cohesion, slice_table
from xlcalc.methods.geotextile.search import FARTHEST_EXIT
from xlcalc.methods.geotextile.slices import Array, Body, Slices, exit_x

# In the order of the columns returned.
CIRCLE = ("Treq", "Xc", "Yc", "R", "MD", "MR", "sumA", "Lsmax", "slice_count")
SEISMIC_CIRCLE = (*CIRCLE, "sumB")

_BODY = (fields.H, fields.N, fields.GAMMA, fields.PHI)
_MODE = fields.MODE.but(note="printed は中心 0.5 m 格子・分割幅 0.1 m、exact は格子・丸めなし")
_NORMAL = (*_BODY, fields.C.but(default=0.0), fields.FS_SLIP, _MODE)
_SEISMIC = (*_BODY, fields.C, fields.KH, fields.FS_SLIP_EQ, _MODE)
_CENTRE = (
    Field("", "円の中心 X（法尻から）", "", "m", -1e8, 0),
    Field("", "円の中心 Y（法尻から）", "", "m", 0, 1e8),
)
_PAGE = PAGE.but(note=f"{PAGE.note}（{ROWS_PER_PAGE * PAGES} 行を超える分は隣どうしを合算）")


@function("GEO_TREQ", "常時の必要引張力の合計 ΣTreq (kN/m)。0 以下なら補強なしで自立します。", *_NORMAL)
def treq(H: float, n: float, gamma: float, phi: float, c: float, Fs: float, mode: Mode) -> float:
    """ΣTreq [kN/m], the greatest over circles through the toe. At or below 0 the slope stands alone."""
    return normal_circle(H, n, gamma, phi, c, Fs, mode).Treq


@function("GEO_TREQ_EQ", "地震時の必要引張力の合計 ΣTreqE (kN/m)。", *_SEISMIC)
def treq_eq(
    H: float, n: float, gamma: float, phi: float, c: float, kh: float, Fda: float, mode: Mode
) -> float:
    """ΣTreqE [kN/m], the seismic total, which includes ΣTreq'."""
    return seismic_circle(H, n, gamma, phi, c, kh, Fda, mode).Treq


@function(
    "GEO_TREQ_CIRCLE",
    "ΣTreq が最大の円弧を1行で返します：ΣTreq, Xc, Yc, R, MD, MR, ΣA, Lsmax, 分割数。",
    *_NORMAL,
    array=True,
)
def treq_circle(H: float, n: float, gamma: float, phi: float, c: float, Fs: float, mode: Mode) -> Grid:
    """One row: ΣTreq, Xc, Yc, R, MD, MR, ΣA, Lsmax, number of slices."""
    circle = normal_circle(H, n, gamma, phi, c, Fs, mode)
    return [[getattr(circle, name) for name in CIRCLE]]


@function(
    "GEO_TREQ_EQ_CIRCLE",
    "ΣTreqE が最大の円弧を1行で返します：ΣTreqE, Xc, Yc, R, MD, MR, ΣA, Lsmax, 分割数, ΣB。",
    *_SEISMIC,
    array=True,
)
def treq_eq_circle(
    H: float, n: float, gamma: float, phi: float, c: float, kh: float, Fda: float, mode: Mode
) -> Grid:
    """One row: ΣTreqE, Xc, Yc, R, MD, MR, ΣA, Lsmax, number of slices, ΣB."""
    circle = seismic_circle(H, n, gamma, phi, c, kh, Fda, mode)
    return [[getattr(circle, name) for name in SEISMIC_CIRCLE]]


@function(
    "GEO_TREQ_SLICES",
    "常時の分割片の表：No, x, b, h, z, α, l, W, W sinα, W cosα, 抵抗力, A。",
    *(*_BODY, fields.C, *_CENTRE, _MODE, _PAGE),
    array=True,
)
def treq_slices(
    H: float, n: float, gamma: float, phi: float, c: float, Xc: float, Yc: float, mode: Mode, page: int | None
) -> Grid:
    """A row per slice of one circle: No, x, b, h, z, α, l, W, W·sinα, W·cosα, resistance, A."""
    s = _slices(Body(H, n, gamma, phi, design_cohesion(c), 1.0), Xc, Yc, mode, page)
    return paged([s.x, s.b, s.h, s.z, _alpha(s), s.l, s.W, s.sliding, s.W * s.cos, s.resisting, s.A], page)


@function(
    "GEO_TREQ_EQ_SLICES",
    "地震時の分割片の表：No, x, b, z, α, l, W, y, 滑動力, 抵抗力, A, B。",
    *(*_BODY, fields.C, fields.KH, Field("", "増加係数 KG'", "", "", 0, 100), *_CENTRE, _MODE, _PAGE),
    array=True,
)
def treq_eq_slices(
    H: float, n: float, gamma: float, phi: float, c: float, kh: float, KG: float, Xc: float, Yc: float,
    mode: Mode, page: int | None,
) -> Grid:  # fmt: skip
    """A row per slice of one seismic circle: No, x, b, z, α, l, W, y, sliding force, resistance, A, B."""
    s = _slices(Body(H, n, gamma, phi, design_cohesion(c), 1.0, kh, KG), Xc, Yc, mode, page)
    return paged([s.x, s.b, s.z, _alpha(s), s.l, s.W, s.y, s.sliding, s.resisting, s.A, s.B], page)


def _slices(body: Body, Xc: float, Yc: float, mode: Mode, page: int | None) -> Slices:
    behind = (
        float(exit_x(body.H, np.array(Xc), np.array(Yc))) / body.H - body.n if Yc >= body.H else -math.inf
    )
    if not -1e-6 <= behind <= FARTHEST_EXIT:
        raise MethodError(
            f"the circle needs Yc ≥ H, and must leave the top within {FARTHEST_EXIT:g}·H behind the crest",
            f"円の中心は Yc ≧ H とし、円弧が法肩から {FARTHEST_EXIT:g}H 以内の天端に抜けるようにしてください",
        )
    return slice_table(body, Xc, Yc, mode, ROWS_PER_PAGE * PAGES if page else None)


def _alpha(slices: Slices) -> Array:
    return np.degrees(np.arctan2(slices.sin, slices.cos))
