"""Slip surfaces."""

from collections import defaultdict

import numpy as np

from xlcalc.errors import MethodError
from xlcalc.functions.ground import GAMMA, KH, LOADS, PHI, C, X, Y, surcharges
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.inputs.foundation import METHOD
from xlcalc.methods.stability.path_search import critical_path
from xlcalc.methods.stability.paths import factor_of_path
from xlcalc.methods.stability.search import critical_circle
from xlcalc.methods.stability.section import Reinforcement, Section, Soil
from xlcalc.methods.stability.slip import Analysis, Method
from xlcalc.moved import forward

MOST_POINTS = 400

_GROUND = (
    Field("", "各層の上面", type="range", note="行ごとに 層番号, x, y。第1層が地表面"),
    Field("", "土質定数", type="range", note="層ごとに γ, φ, c"),
)
_OPTIONS = (
    METHOD.but(label="計算法", choices={**METHOD.choices, "spencer": "スペンサー法"}),
    KH,
    Field("", "地下水位", type="range", optional=True, note="行ごとに x, y"),
    LOADS,
    Field(
        "",
        "補強材",
        type="range",
        optional=True,
        note="行ごとに y, 始点 x, 終点 x, T, 奥の端から T に達するまでの長さ",
    ),
)
_LAYER_COLUMNS = (
    Y,
    X.but(name="from", label="始点"),
    X.but(name="to", label="終点"),
    Field("T", "引張強さ", "", "kN/m", 0, 1e6),
    Field("length", "T に達するまでの長さ", "", "m", 0, 1e6),
)
_BASE = Field("", "すべりが及ばない基盤の高さ", "", "m", -1e6, 1e6)


@function(
    "GEO_SLIP_FS", "1つの円弧の安全率。",
    *_GROUND, X.but(label="円の中心 X"), Y.but(label="円の中心 Y"), Field("", "半径", "", "m", 0, 1e7, above=True), *_OPTIONS,
)  # fmt: skip
def slip_factor(
    tops: Grid,
    soils: Grid,
    Xc: float,
    Yc: float,
    R: float,
    method: Method,
    kh: float,
    water: Grid | None,
    loads: Grid | None,
    layers: Grid | None,
) -> float:
    """The factor of safety of one circle."""
    return Analysis(_section(tops, soils, water, loads), method, kh, _layers(layers)).factor_of(Xc, Yc, R)


@function(
    "GEO_SLIP_MIN", "安全率が最小の円弧を1行で返します：Fs, Xc, Yc, R。探索範囲の端かどうかは GEO_SLIP_NOTE で確認します。",
    *_GROUND, _BASE, *_OPTIONS, array=True,
)  # fmt: skip
def slip_minimum(
    tops: Grid,
    soils: Grid,
    base_y: float,
    method: Method,
    kh: float,
    water: Grid | None,
    loads: Grid | None,
    layers: Grid | None,
) -> Grid:
    """One row: Fs, Xc, Yc, R of the least safe circle within the ground as given, above base_y."""
    found = critical_circle(
        Analysis(_section(tops, soils, water, loads), method, kh, _layers(layers)), base_y
    )
    return [[found.Fs, *found.arc[:3]]]


@function(
    "GEO_SLIP_NOTE",
    "GEO_SLIP_MIN の円弧が探索範囲の端にあるかを文で返します。引数は同じです。",
    *_GROUND,
    _BASE,
    *_OPTIONS,
)
def slip_note(
    tops: Grid,
    soils: Grid,
    base_y: float,
    method: Method,
    kh: float,
    water: Grid | None,
    loads: Grid | None,
    layers: Grid | None,
) -> str:
    """Says whether GEO_SLIP_MIN's circle lies on the boundary of the search: the ends of the ground, or base_y."""
    analysis = Analysis(_section(tops, soils, water, loads), method, kh, _layers(layers))
    found = critical_circle(analysis, base_y)
    theta = analysis.slices(np.array([found.arc])).theta
    notes = (
        "円弧が断面の端に達しています。地表面を延ばしてください。" * found.at_edge
        + "円弧が基盤に接しています。" * found.at_base
    )
    rootless = theta is not None and bool(np.isnan(theta[0]))
    by_bishop = "この円弧にはスペンサー法の解がないため、簡易ビショップ法の値です。" * rootless
    return (notes or "円弧は探索範囲の内側にあります。") + by_bishop


@function(
    "GEO_SLIP_PATH_FS", "折れ線のすべり面の安全率（スペンサー法）。",
    *_GROUND, Field("", "すべり面", type="range", note="行ごとに x, y。両端は地表面かその上"), *_OPTIONS[1:],
)  # fmt: skip
def path_factor(
    tops: Grid,
    soils: Grid,
    path: Grid,
    kh: float,
    water: Grid | None,
    loads: Grid | None,
    layers: Grid | None,
) -> float:
    """Spencer's factor of safety of one polyline. Its ends are on or above the ground."""
    points = tuple(table_argument("path", path, (X, Y)))
    if not 2 <= len(points) <= MOST_POINTS:
        raise MethodError(
            f"path needs 2 to {MOST_POINTS} points", f"path の点は 2～{MOST_POINTS} 個にしてください"
        )
    return factor_of_path(
        Analysis(_section(tops, soils, water, loads), "spencer", kh, _layers(layers)), points
    )


@function(
    "GEO_SLIP_PATH_MIN", "安全率が最小の折れ線すべり面（スペンサー法）を1行で返します：Fs, x1, y1, x2, y2, …。",
    *_GROUND, _BASE, *_OPTIONS[1:], array=True,
)  # fmt: skip
def path_minimum(
    tops: Grid,
    soils: Grid,
    base_y: float,
    kh: float,
    water: Grid | None,
    loads: Grid | None,
    layers: Grid | None,
) -> Grid:
    """One row: Spencer's Fs of the least safe polyline above base_y, then x and y of each of its points."""
    found = critical_path(
        Analysis(_section(tops, soils, water, loads), "spencer", kh, _layers(layers)), base_y
    )
    return [[found.Fs, *(value for point in found.points for value in point)]]


def _layers(layers: Grid | None) -> tuple[Reinforcement, ...]:
    """The anchored end is the one behind the sliding mass, so the two x may come in either order."""
    rows = table_argument("layers", layers, _LAYER_COLUMNS)
    if len(rows) > MOST_POINTS:
        raise MethodError(f"layers has more than {MOST_POINTS} rows", f"layers は {MOST_POINTS} 行までです")
    return tuple(
        Reinforcement(y, min(a, b), max(a, b), strength=T, adhesion=T / max(length, 1e-9), friction=0.0)
        for y, a, b, T, length in rows
    )


def _section(tops: Grid, soils: Grid, water: Grid | None, loads: Grid | None) -> Section:
    lines: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for layer, x, y in table_argument(
        "tops", tops, (Field("layer", "層番号", "", "", 1, 30, type="integer"), X, Y)
    ):
        lines[layer].append((x, y))
    if sum(map(len, lines.values())) > MOST_POINTS:
        raise MethodError(f"tops has more than {MOST_POINTS} points", f"tops の点は {MOST_POINTS} 個までです")
    materials = tuple(Soil(*row) for row in table_argument("soils", soils, (GAMMA, PHI, C)))
    if sorted(lines) != list(range(1, len(materials) + 1)):
        raise MethodError(
            f"soils has {len(materials)} row(s), so tops must have the layers 1 to {len(materials)}",
            f"tops の層番号は、soils の行に合わせて 1～{len(materials)} にしてください",
        )
    surface = tuple(table_argument("water", water, (X, Y)))
    return Section(tuple(tuple(lines[k]) for k in sorted(lines)), materials, surface, surcharges(loads))


forward(__name__, "xlcalc.functions.wedge", "WEDGE", "wedge", "wedge_thrust")
