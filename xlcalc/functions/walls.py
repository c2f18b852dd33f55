"""The least safe slip surfaces of a whole wall."""

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.functions.registry import PAGE, Grid, function, paged
from xlcalc.functions.wall_inputs import CASE, ROWS, WALL, case_in, padded
from xlcalc.inputs.fields import Field
from xlcalc.methods.stability.overall import OverallCheck
from xlcalc.methods.stability.seams import PathCheck
from xlcalc.methods.stability.surfaces import main_circle, upper_circle, weak_path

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
PATH = ("Fs", "theta", "resisting", "held", "driving", "at_edge", "paths", "slice_count")
PATH_POINTS = 40
CUTS = ("x", "anchorage", "sigma_v", "pullout", "strength", "T", "theta", "resisting")

_SURFACES = {"circle": "全体安定の円弧", "upper": "上載盛土の法面の円弧", "path": "弱層に沿うすべり面"}
_SURFACE = Field("", "すべり面", type="choice", choices=_SURFACES, default="circle")
_CIRCLE = _SURFACE.but(choices={key: label for key, label in _SURFACES.items() if key != "path"})


@function(
    "GEO_WALL_CIRCLE",
    "壁の全体安定で安全率が最小の円弧を1行で返します：Fs, Xc, Yc, R, 両端の x, 抵抗力, 補強材の抵抗力, 滑動力, 端, 基盤, 円の数, 分割数。",
    *WALL, CASE, _CIRCLE, array=True,
)  # fmt: skip
def wall_circle(kind: str, cells: Grid, case: str, surface: str) -> Grid:
    """One row: Fs, Xc, Yc, R, both ends' x, Σresisting, Σreinforcement, Σdriving, on the edge, on the base, circles, slices.

    With no foundation, of the circles that stay above the base. Blank where the slope above has no circle to check.
    """
    found = _found(kind, cells, case, surface)
    if not isinstance(found, OverallCheck):
        return [[None] * len(CIRCLE)]
    search, sums = found.critical, (found.resisting, found.held, found.driving)
    return [
        [found.Fs, *search.arc, *sums, search.at_edge, search.at_base, search.circles, _real(found).sum()]
    ]


@function(
    "GEO_WALL_PATH",
    "弱層に沿うすべり面（スペンサー法）を1行で返します：Fs, θ, 抵抗力, 補強材の抵抗力, 滑動力, 端, 面の数, 分割数, 各点の x, y。",
    *WALL, CASE, array=True,
)  # fmt: skip
def wall_path(kind: str, cells: Grid, case: str) -> Grid:
    """One row: Spencer's Fs, θ, Σresisting, Σreinforcement, Σdriving, on the edge, paths, slices, then each point's x and y.

    Blank where no stratum is weaker than a soil above it, unless the ground falls away in front or circles are by
    Bishop's or Spencer's method.
    """
    found, row = _found(kind, cells, case, "path"), []
    if isinstance(found, PathCheck):
        row = [found.Fs, round(found.theta, 9), found.resisting, found.held, found.driving]
        row += [found.critical.at_edge, found.critical.paths, _real(found).sum()]
        row += [round(at, 9) for point in found.points[:PATH_POINTS] for at in point]
    return [[*row, *[None] * (len(PATH) + 2 * PATH_POINTS - len(row))]]


@function(
    "GEO_WALL_SLICES", "そのすべり面の分割片の表：No, x, b, l, α, W, u, c, φ, y, 滑動力, 抵抗力。",
    *WALL, CASE, PAGE, _SURFACE, array=True,
)  # fmt: skip
def wall_slices(kind: str, cells: Grid, case: str, page: int | None, surface: str) -> Grid:
    """A row per slice of that surface: No, x, b, l, α, W, u, c, φ, y, driving force, resistance."""
    found = _needed(kind, cells, case, surface)
    s = found.slices
    alpha, phi = np.degrees(np.arcsin(s.sin)), np.degrees(np.arctan(s.tan_phi))
    columns = np.broadcast_arrays(s.x, s.b, s.l, alpha, s.W, s.u, s.c, phi, s.arm, s.driving, s.resisting)
    return paged([column[_real(found)] for column in columns], page)


@function(
    "GEO_WALL_CUTS", "そのすべり面が切る補強材の表（段ごとに1行）：x, 定着長, σv, 引抜き抵抗力, 設計引張強さ, T, θ, 抵抗力。",
    *WALL, CASE, ROWS, _SURFACE, array=True,
)  # fmt: skip
def wall_cuts(kind: str, cells: Grid, case: str, rows: int | None, surface: str) -> Grid:
    """A row per layer, blank if it is not cut: x, anchorage, σv, pull-out resistance, strength, T, θ, resistance."""
    found = _needed(kind, cells, case, surface)
    cuts, blank = found.slices.cuts, [None] * len(CUTS)
    if cuts is None:
        return padded([blank], rows, len(CUTS))
    strength, theta = [[layer.strength for layer in found.layers]], np.degrees(np.arcsin(cuts.sin))
    columns = (cuts.x, cuts.anchorage, cuts.sigma_v, cuts.pullout, strength, cuts.T, theta, cuts.resisting)
    table = [row if row[1] > 0 else blank for row in np.round(np.vstack(columns).T, 9).tolist()]
    return padded(table, rows, len(CUTS))


def _real(found: OverallCheck | PathCheck) -> np.ndarray:
    """The slices that would not print as a row of zeros."""
    s = found.slices
    return (s.b > 1e-9) & (np.max(np.abs([s.b, s.driving, s.resisting]), axis=0) >= 5e-4)


def _found(kind: str, cells: Grid, case: str, surface: str) -> OverallCheck | PathCheck | None:
    wall = case_in(kind, cells, case)
    if surface == "path":
        return weak_path(*wall)
    return upper_circle(*wall) if surface == "upper" else main_circle(*wall)


def _needed(kind: str, cells: Grid, case: str, surface: str) -> OverallCheck | PathCheck:
    found = _found(kind, cells, case, surface)
    if found is None:
        raise MethodError(
            "this wall has no such surface to check", "この壁には、そのすべり面の照査がありません"
        )
    return found
