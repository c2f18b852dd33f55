"""Slip surfaces."""

from collections import defaultdict

from xlcalc.errors import MethodError
from xlcalc.functions.ground import GAMMA, KH, LOADS, PHI, C, X, Y, surcharges
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.inputs.foundation import METHOD
from xlcalc.methods.stability.search import critical_circle
from xlcalc.methods.stability.section import Section, Soil
from xlcalc.methods.stability.slip import Analysis, Method

MOST_POINTS = 400

_GROUND = (
    Field("", "各層の上面", type="range", note="行ごとに 層番号, x, y。第1層が地表面"),
    Field("", "土質定数", type="range", note="層ごとに γ, φ, c"),
)
_OPTIONS = (
    METHOD.but(label="計算法"),
    KH,
    Field("", "地下水位", type="range", optional=True, note="行ごとに x, y"),
    LOADS,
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
) -> float:
    """The factor of safety of one circle."""
    return Analysis(_section(tops, soils, water, loads), method, kh).factor_of(Xc, Yc, R)


@function(
    "GEO_SLIP_MIN", "安全率が最小の円弧を1行で返します：Fs, Xc, Yc, R。探索範囲の端かどうかは GEO_SLIP_NOTE で確認します。",
    *_GROUND, _BASE, *_OPTIONS, array=True,
)  # fmt: skip
def slip_minimum(
    tops: Grid, soils: Grid, base_y: float, method: Method, kh: float, water: Grid | None, loads: Grid | None
) -> Grid:
    """One row: Fs, Xc, Yc, R of the least safe circle within the ground as given, above base_y."""
    found = critical_circle(Analysis(_section(tops, soils, water, loads), method, kh), base_y)
    return [[found.Fs, *found.arc[:3]]]


@function(
    "GEO_SLIP_NOTE",
    "GEO_SLIP_MIN の円弧が探索範囲の端にあるかを文で返します。引数は同じです。",
    *_GROUND,
    _BASE,
    *_OPTIONS,
)
def slip_note(
    tops: Grid, soils: Grid, base_y: float, method: Method, kh: float, water: Grid | None, loads: Grid | None
) -> str:
    """Says whether GEO_SLIP_MIN's circle lies on the boundary of the search: the ends of the ground, or base_y."""
    found = critical_circle(Analysis(_section(tops, soils, water, loads), method, kh), base_y)
    notes = (
        "円弧が断面の端に達しています。地表面を延ばしてください。" * found.at_edge
        + "円弧が基盤に接しています。" * found.at_base
    )
    return notes or "円弧は探索範囲の内側にあります。"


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
