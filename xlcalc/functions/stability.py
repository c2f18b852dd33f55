"""Trial wedges and slip circles."""

from collections import defaultdict
from typing import Any

from xlcalc.errors import MethodError
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.inputs.foundation import METHOD
from xlcalc.methods.stability.search import critical_circle
from xlcalc.methods.stability.section import Section, Soil, Surcharge
from xlcalc.methods.stability.slip import Analysis, Method
from xlcalc.methods.stability.wedge import Points, Wedge, trial_wedge

WEDGE = ("P", "omega", "W", "l", "x", "y")
MOST_POINTS = 400

_X, _Y = Field("x", "x", "", "m", -1e6, 1e6), Field("y", "y", "", "m", -1e6, 1e6)
_GAMMA = Field("gamma", "単位体積重量", "", "kN/m³", 0, 1000, above=True)
_PHI = Field("phi", "せん断抵抗角", "", "°", 0, 60)
_C = Field("c", "粘着力", "", "kN/m²", 0, 1e6)
_KH = Field("", "設計水平震度", "", "", 0, 1, default=0.0)
_LOAD_COLUMNS = (
    Field("q", "荷重強度", "", "kN/m²", 0, 1e6),
    _X.but(name="from", label="始点"),
    _X.but(name="to", label="終点"),
)
_LOADS = Field("", "上載荷重", type="range", optional=True, note="行ごとに q, 始点 x, 終点 x")

_WEDGE = (
    Field("", "背面の高さ", "", "m", 0, 200, above=True), _GAMMA, _PHI, Field("", "壁面摩擦角", "", "°", -60, 60), _C.but(default=0.0),
    Field("", "背面が鉛直となす角", "", "°", -80, 80, default=0.0, note="土が背面に載る側が正"), _KH,
    _LOADS.but(note="行ごとに q, 始点 x, 終点 x（x は背面の上端から）"),
    Field("", "地表面", type="range", optional=True, note="行ごとに x, y（背面の上端が原点）。最後の点から先は水平"),
)  # fmt: skip
_GROUND = (
    Field("", "各層の上面", type="range", note="行ごとに 層番号, x, y。第1層が地表面"),
    Field("", "土質定数", type="range", note="層ごとに γ, φ, c"),
)
_OPTIONS = (
    METHOD.but(label="計算法"),
    _KH,
    Field("", "地下水位", type="range", optional=True, note="行ごとに x, y"),
    _LOADS,
)
_BASE = Field("", "すべりが及ばない基盤の高さ", "", "m", -1e6, 1e6)


@function("GEO_WEDGE_PA", "試行くさび法による主働土圧の合力 PA (kN/m)。", *_WEDGE)
def wedge_thrust(
    H: float,
    gamma: float,
    phi: float,
    delta: float,
    c: float,
    alpha: float,
    kh: float,
    loads: Grid | None,
    ground: Grid | None,
) -> float:
    """The trial-wedge thrust [kN/m], not below 0; an error where it has no finite maximum."""
    return _wedge(H, gamma, phi, delta, c, alpha, kh, loads, ground).P


@function(
    "GEO_WEDGE",
    "土圧が最大のくさびを1行で返します：PA, ω, W, l, 地表面との交点の x, y。",
    *_WEDGE,
    array=True,
)
def wedge(
    H: float,
    gamma: float,
    phi: float,
    delta: float,
    c: float,
    alpha: float,
    kh: float,
    loads: Grid | None,
    ground: Grid | None,
) -> Grid:
    """One row: PA, ω, W with its loads, l, and the x and y where the plane meets the ground."""
    found = _wedge(H, gamma, phi, delta, c, alpha, kh, loads, ground)
    return [[getattr(found, name) for name in WEDGE]]


@function(
    "GEO_SLIP_FS", "1つの円弧の安全率。",
    *_GROUND, _X.but(label="円の中心 X"), _Y.but(label="円の中心 Y"), Field("", "半径", "", "m", 0, 1e7, above=True), *_OPTIONS,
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


def _wedge(
    H: float,
    gamma: float,
    phi: float,
    delta: float,
    c: float,
    alpha: float,
    kh: float,
    loads: Grid | None,
    ground: Grid | None,
) -> Wedge:
    strips = tuple((q, start, end) for q, start, end, _ in _loads(loads))
    return trial_wedge(
        H, gamma, phi, delta, c, alpha, kh, strips, _behind(H, table_argument("ground", ground, (_X, _Y)))
    )


def _behind(H: float, points: list[tuple[Any, ...]]) -> Points:
    """y may be measured from the top of the back face, or from its heel if the first point says so."""
    datum = H if points and abs(points[0][0]) < 1e-9 and abs(points[0][1] - H) < 1e-6 else 0.0
    xs = [0.0, *(x for x, _ in points)]
    if xs != sorted(xs):
        raise MethodError(
            "ground: x must start at 0 or beyond, and not decrease",
            "ground の x は 0 以上で、小さい順に並べてください",
        )
    return tuple((x, y - datum) for x, y in points)


def _loads(grid: Grid | None) -> tuple[Surcharge, ...]:
    return tuple(
        Surcharge(q, min(ends), max(ends)) for q, *ends in table_argument("loads", grid, _LOAD_COLUMNS)
    )


def _section(tops: Grid, soils: Grid, water: Grid | None, loads: Grid | None) -> Section:
    lines: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for layer, x, y in table_argument(
        "tops", tops, (Field("layer", "層番号", "", "", 1, 30, type="integer"), _X, _Y)
    ):
        lines[layer].append((x, y))
    if sum(map(len, lines.values())) > MOST_POINTS:
        raise MethodError(f"tops has more than {MOST_POINTS} points", f"tops の点は {MOST_POINTS} 個までです")
    materials = tuple(Soil(*row) for row in table_argument("soils", soils, (_GAMMA, _PHI, _C)))
    if sorted(lines) != list(range(1, len(materials) + 1)):
        raise MethodError(
            f"soils has {len(materials)} row(s), so tops must have the layers 1 to {len(materials)}",
            f"tops の層番号は、soils の行に合わせて 1～{len(materials)} にしてください",
        )
    surface = tuple(table_argument("water", water, (_X, _Y)))
    return Section(tuple(tuple(lines[k]) for k in sorted(lines)), materials, surface, _loads(loads))
