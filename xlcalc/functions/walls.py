"""Overall stability of a whole wall, from the same list of inputs that GEO_INPUTS checks."""

from functools import lru_cache
from typing import Any

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.functions.general import CELLS, typed_inputs
from xlcalc.functions.registry import PAGE, Grid, function, paged
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.check import clean
from xlcalc.inputs.fields import Field
from xlcalc.inputs.foundation import Block
from xlcalc.methods.stability.overall import OverallCheck, check_overall

CIRCLE = (
    "Fs",
    "Xc",
    "Yc",
    "R",
    "x1",
    "x2",
    "resisting",
    "held",
    "driving",
    "at_edge",
    "at_base",
    "circles",
    "slice_count",
)
CUTS = ("x", "anchorage", "sigma_v", "pullout", "strength", "T", "theta", "resisting")

_WALLS = {"geotextile": geotextile, "terre_armee": terre_armee}
_ARGUMENTS = (
    Field("", "壁の種類", type="choice", choices={kind: kind for kind in _WALLS}),
    CELLS,
    Field("", "荷重ケース", type="choice", choices={"normal": "常時", "seismic": "地震時"}),
)


@function(
    "GEO_WALL_CIRCLE",
    "壁の全体安定で安全率が最小の円弧を1行で返します：Fs, Xc, Yc, R, 両端の x, 抵抗力, 補強材の抵抗力, 滑動力, 端, 基盤, 円の数, 分割数。",
    *_ARGUMENTS, array=True,
)  # fmt: skip
def wall_circle(kind: str, cells: Grid, case: str) -> Grid:
    """One row: Fs, Xc, Yc, R, both ends' x, Σresisting, Σreinforcement, Σdriving, on the edge, on the base, circles, slices."""
    found = _checked(kind, cells, case)
    search = found.critical
    sums = (found.resisting, found.held, found.driving)
    return [
        [found.Fs, *search.arc, *sums, search.at_edge, search.at_base, search.circles, _real(found).sum()]
    ]


@function(
    "GEO_WALL_SLICES",
    "その円弧の分割片の表：No, x, b, l, α, W, u, c, φ, y, 滑動力, 抵抗力。",
    *_ARGUMENTS,
    PAGE,
    array=True,
)
def wall_slices(kind: str, cells: Grid, case: str, page: int | None) -> Grid:
    """A row per slice of that circle: No, x, b, l, α, W, u, c, φ, y, driving force, resistance."""
    found = _checked(kind, cells, case)
    s = found.slices
    alpha, phi = np.degrees(np.arcsin(s.sin)), np.degrees(np.arctan(s.tan_phi))
    columns = np.broadcast_arrays(s.x, s.b, s.l, alpha, s.W, s.u, s.c, phi, s.arm, s.driving, s.resisting)
    return paged([column[_real(found)] for column in columns], page)


@function(
    "GEO_WALL_CUTS", "その円弧が切る補強材の表（段ごとに1行）：x, 定着長, σv, 引抜き抵抗力, 設計引張強さ, T, θ, 抵抗力。",
    *_ARGUMENTS, Field("", "返す行数", "", "", 1, 200, optional=True, type="integer", note="段数より多い分は空欄"), array=True,
)  # fmt: skip
def wall_cuts(kind: str, cells: Grid, case: str, rows: int | None) -> Grid:
    """A row per layer, blank if it is not cut: x, anchorage, σv, pull-out resistance, strength, T, θ, resistance."""
    cuts = _checked(kind, cells, case).slices.cuts
    assert cuts is not None
    strength = [layer.strength for layer in _block(kind, _frozen(cells)).layers[case == "seismic"]]
    columns = (
        cuts.x,
        cuts.anchorage,
        cuts.sigma_v,
        cuts.pullout,
        [strength],
        cuts.T,
        np.degrees(np.arcsin(cuts.sin)),
        cuts.resisting,
    )
    blank = [None] * len(CUTS)
    table = [row if row[1] > 0 else blank for row in np.round(np.vstack(columns).T, 9).tolist()]
    return (table + [blank] * (rows or 0))[: rows or len(table)]


def _real(found: OverallCheck) -> np.ndarray:
    return found.slices.b > 1e-9


def _checked(kind: str, cells: Grid, case: str) -> OverallCheck:
    block, seismic = _block(kind, _frozen(cells)), case == "seismic"
    if block.site is None:
        raise MethodError("the foundation's inputs are blank", "基礎地盤が入力されていません")
    return check_overall(block.site, block.site.cases[seismic], block.layers[seismic])


def _frozen(cells: Grid) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, cells))


@lru_cache(maxsize=8)
def _block(kind: str, cells: tuple[tuple[Any, ...], ...]) -> Block:
    wall = _WALLS[kind]
    return wall.block_of(clean(wall.FORM, typed_inputs(wall.FORM, list(map(list, cells)))))
