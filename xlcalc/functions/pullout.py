"""Fits to pull-out tests."""

from xlcalc.errors import MethodError
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.inputs.mend import BadValueError
from xlcalc.inputs.pullout import fitted
from xlcalc.methods.pullout import MOST_TESTS, STUCK, Hyperbola, fit_friction, fit_hyperbola

_SIGMA_N = Field("sigma_n", "上載圧", "", "kN/m²", 0, 1e6)
_U = Field("u", "平均節点変位", "", "m", -1, 100)
_TAU = Field("tau", "引抜き抵抗応力", "", "kN/m²", 0, 1e9)
_STUCK = Field("", "動き出す前とみなす変位", "", "m", 0, 1, default=STUCK)


def _list_of(field: Field) -> Field:
    return Field("", field.label, "", field.unit, type="range", note="1列または1行")


@function(
    "GEO_HYPERBOLA_FIT", "1つの引抜き試験を双曲線で近似し、1行で返します：τ0, Ksi, τ1,ult, R², RMSE, 使った点の数, 最大の τ, 最大の u。",
    _list_of(_U), _list_of(_TAU), _STUCK, array=True,
)  # fmt: skip
def hyperbola_fit(u: Grid, tau: Grid, stuck: float) -> Grid:
    """One row: τ0, Ksi, τ1,ult, R², RMSE, the readings used, and the greatest τ and u."""
    return [list(fit_hyperbola(*_paired(_U, u, _TAU, tau), stuck))]


@function(
    "GEO_PULLOUT_TESTS", f"上載圧ごとに GEO_HYPERBOLA_FIT を行い、σn とその結果を {MOST_TESTS} 行で返します（余る行は空欄）。",
    Field("", "測定値", type="range", note="行ごとに σn (kN/m²), u (m), τ (kN/m²)"), _STUCK, array=True,
)  # fmt: skip
def pullout_tests(readings: Grid, stuck: float) -> Grid:
    """A row for each σn: σn, then GEO_HYPERBOLA_FIT's results. Padded with blanks to eight rows."""
    rows = table_argument("readings", readings, (_SIGMA_N, _U, _TAU))
    if len({row[0] for row in rows}) > MOST_TESTS:
        raise MethodError(f"takes at most {MOST_TESTS} different σn", f"上載圧は {MOST_TESTS} 種類までです")
    table: Grid = [[level, *fit] for level, fit in fitted(tuple(rows), stuck).items()]
    return table + [[None] * (1 + len(Hyperbola._fields))] * (MOST_TESTS - len(table))


@function(
    "GEO_FRICTION_FIT", "摩擦則 τ = c + σn・tanδ を最小二乗法で求め、1行で返します：c, δ, R²（c と δ は負にしません）。",
    _list_of(_SIGMA_N), _list_of(_TAU), array=True,
)  # fmt: skip
def friction_fit(sigma_n: Grid, tau: Grid) -> Grid:
    """One row: c, δ and R² of τ = c + σn·tanδ, with neither negative."""
    return [list(fit_friction(*_paired(_SIGMA_N, sigma_n, _TAU, tau)))]


def _paired(x: Field, xs: Grid, y: Field, ys: Grid) -> tuple[list[float], list[float]]:
    first, second = ([cell for row in grid for cell in row] for grid in (xs, ys))
    if len(first) != len(second):
        raise BadValueError(
            f"{x.name} and {y.name} differ in size", f"{x.name} と {y.name} のセルの数が違います"
        )
    pairs = table_argument(
        f"{x.name}, {y.name}", [list(pair) for pair in zip(first, second, strict=True)], (x, y)
    )
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]
