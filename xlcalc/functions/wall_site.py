"""What a wall's report reads off its cross-section, and the searches on its block."""

from itertools import pairwise
from typing import Any

from xlcalc.errors import MethodError
from xlcalc.functions.registry import Grid, function
from xlcalc.functions.wall_inputs import CASE, ROWS, WALL, WALLS, case_in, padded, wall_in
from xlcalc.inputs.survey import MOST_STRATA
from xlcalc.methods.rounding import printed
from xlcalc.methods.stability.block import shape_of
from xlcalc.methods.stability.earthworks import Earthworks, earthworks
from xlcalc.methods.stability.external import check_sheets, external_of, lies_on_sheet
from xlcalc.methods.stability.forces import Measures, loading, measures
from xlcalc.methods.stability.foundation import base_soil, beds_under
from xlcalc.methods.stability.layered_wedge import BASES
from xlcalc.methods.stability.site import Site

# In the order of the columns returned.
SITE = (
    "H1", "Ha", "surveyed_top", "natural_slopes", "steep_fill", "sloping", "free_water", "block_water", "base", "top",
    *Measures._fields, "on_sheet", "phi_base", "gamma_cover", "cohesion", "cohesion_eq", *Earthworks._fields,
)  # fmt: skip
THRUST = ("plain", "omega", "W", "l", "t", "x", "y")
BEDS = ("first", "z", "p0", "water", "beta1", "b1", "beta2", "b2")
SHEETS = ("y", "L", "V", "H", "V_eq", "H_eq")
COVER_ROWS = 120


@function(
    "GEO_WALL_SITE",
    "壁の断面から読み取る寸法・面積・水位を1行で返します（計算書が用いる）。",
    *WALL,
    array=True,
)
def wall_site(kind: str, cells: Grid) -> Grid:
    """One row of what the report reads off the section: the block's widths, the fill on it, water, and areas."""
    values, block = wall_in(kind, cells)
    site, layers, wall = block.site, block.layers[0], WALLS[kind].wall_of(values)
    shape = shape_of(layers, site.H)
    beds = beds_under(site, shape.base) if site.founded else ()
    found: dict[str, Any] = {
        "H1": printed(max(y for _, y in site.fill_top) - site.H, 9),
        "Ha": getattr(wall, "Ha", None),
        "surveyed_top": bool(site.top) or site.behind != site.fill_top,
        "natural_slopes": site.natural_slopes,
        "steep_fill": site.steep_fill,
        "sloping": site.falls_away,
        "free_water": site.free_water,
        "block_water": wall.water,
        "on_sheet": lies_on_sheet(site, layers),
        "phi_base": base_soil(beds).phi if beds else None,
        "gamma_cover": beds[0].soil.gamma if beds else None,
        "cohesion": site.cohesion_of(layers),
        "cohesion_eq": site.cohesion_of(block.layers[1]),
    }
    found |= shape._asdict() | measures(site, shape)._asdict() | earthworks(site, layers)._asdict()
    return [[found[name] for name in SITE]]


@function(
    "GEO_WALL_COVER",
    "法肩から後ろの地表面を、区間ごとの直線で返します：始点 x, 始点の高さ, 勾配。",
    *WALL,
    array=True,
)
def wall_cover(kind: str, cells: Grid) -> Grid:
    """A row per straight piece of the surface behind the crest: where it starts, its height above the wall there, its slope."""
    cover = wall_in(kind, cells)[1].site.cover
    ends = ((min(cover[0][0], 0.0) - 1, cover[0][1]), *cover, (cover[-1][0] + 1, cover[-1][1]))
    pieces: Grid = [[x1, y1, (y2 - y1) / (x2 - x1)] for (x1, y1), (x2, y2) in pairwise(ends) if x2 > x1]
    if len(pieces) > COVER_ROWS:
        raise MethodError(
            f"the surface behind the wall has more than {COVER_ROWS} corners: simplify its lines",
            f"壁の後ろの地表面の折れ点が {COVER_ROWS} 個を超えます。線を簡略にしてください",
        )
    return pieces + [[1e6 + k, cover[-1][1], 0.0] for k in range(COVER_ROWS - len(pieces))]


@function(
    "GEO_WALL_THRUST", "補強領域の背面で土圧が最大のくさびを返します。1行目は単一土層か, ω, W, l, t, 終点の x, y。以降は区間ごとの l, W, U, E。",
    *WALL, CASE, array=True,
)  # fmt: skip
def wall_thrust(kind: str, cells: Grid, case: str) -> Grid:
    """The wedge behind the block: a row of (plain, ω, W, l, t, its end's x and y), then (l, W, U, E) by what it slides in."""
    site, criteria, layers = case_in(kind, cells, case)
    thrust = loading(site, criteria, shape_of(layers, site.H)).thrust
    head = [
        bool(thrust.plane),
        *(thrust.plane or [None] * 3),
        thrust.t,
        *(round(at, 9) for at in thrust.path[-1]),
    ]
    return padded([head, *([*part, None, None, None] for part in thrust.parts)], 1 + len(BASES), len(THRUST))


@function(
    "GEO_WALL_BEDS", "底面の下の各層を返します：最上層か, 深さ, 有効土被り圧, 地下水位までの深さ, 組合せごとの斜面の角度と距離。",
    *WALL, CASE, array=True,
)  # fmt: skip
def wall_beds(kind: str, cells: Grid, case: str) -> Grid:
    """A row per stratum, blank if it is not under the base: first, z, p0, depth of water, and β and b by load combination."""
    site, criteria, layers = case_in(kind, cells, case)
    _founded(site)
    table = padded([], MOST_STRATA, len(BEDS))
    both = external_of(site, criteria, layers).totals
    for k, bed in enumerate(beds_under(site, shape_of(layers, site.H).base)):
        table[bed.number - 1] = [
            k == 0,
            bed.z,
            bed.p0,
            bed.water,
            *(x for t in both for x in t.beds[k].slope),
        ]
    return table


@function(
    "GEO_WALL_SHEETS",
    "各段の補強材より上の部分に働く力の表：高さ, 幅, ΣV, ΣH, 地震時の ΣV, ΣH。",
    *WALL,
    ROWS,
    array=True,
)
def wall_sheets(kind: str, cells: Grid, rows: int | None) -> Grid:
    """A row per sheet: its height, the block's width there, and ΣV and ΣH above it in each load case."""
    block = wall_in(kind, cells)[1]
    if block.site.sheet is None:
        raise MethodError("strips make no plane to slide on", "ストリップには、この照査がありません")
    both = (check_sheets(block.site, *pair) for pair in zip(block.site.cases, block.layers, strict=True))
    return padded([[a.y, a.L, a.V, a.H, b.V, b.H] for a, b in zip(*both, strict=True)], rows, len(SHEETS))


def _founded(site: Site) -> None:
    if not site.founded:
        raise MethodError("the foundation's inputs are blank", "基礎地盤が入力されていません")
