"""Trial wedges."""

from typing import Any

from xlcalc.errors import MethodError
from xlcalc.functions.ground import GAMMA, KH, LOADS, PHI, C, X, Y, surcharges
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.methods.stability.wedge import Points, Wedge, trial_wedge

WEDGE = ("P", "omega", "W", "l", "x", "y")

_WEDGE = (
    Field("", "背面の高さ", "", "m", 0, 200, above=True), GAMMA, PHI, Field("", "壁面摩擦角", "", "°", -60, 60), C.but(default=0.0),
    Field("", "背面が鉛直となす角", "", "°", -80, 80, default=0.0, note="土が背面に載る側が正"), KH,
    LOADS.but(note="行ごとに q, 始点 x, 終点 x（x は背面の上端から）"),
    Field("", "地表面", type="range", optional=True, note="行ごとに x, y（背面の上端が原点）。最後の点から先は水平"),
)  # fmt: skip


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
    strips = tuple((q, start, end) for q, start, end, _ in surcharges(loads))
    return trial_wedge(
        H, gamma, phi, delta, c, alpha, kh, strips, _behind(H, table_argument("ground", ground, (X, Y)))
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
