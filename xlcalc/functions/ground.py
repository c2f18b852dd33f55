"""The arguments that the wedge and slip functions share."""

from xlcalc.functions.registry import Grid, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.methods.stability.section import Surcharge

X, Y = Field("x", "x", "", "m", -1e6, 1e6), Field("y", "y", "", "m", -1e6, 1e6)
GAMMA = Field("gamma", "単位体積重量", "", "kN/m³", 0, 1000, above=True)
PHI = Field("phi", "せん断抵抗角", "", "°", 0, 60)
C = Field("c", "粘着力", "", "kN/m²", 0, 1e6)
KH = Field("", "設計水平震度", "", "", 0, 1, default=0.0)
_LOAD_COLUMNS = (
    Field("q", "荷重強度", "", "kN/m²", 0, 1e6),
    X.but(name="from", label="始点"),
    X.but(name="to", label="終点"),
)
LOADS = Field("", "上載荷重", type="range", optional=True, note="行ごとに q, 始点 x, 終点 x")


def surcharges(grid: Grid | None) -> tuple[Surcharge, ...]:
    return tuple(
        Surcharge(q, min(ends), max(ends)) for q, *ends in table_argument("loads", grid, _LOAD_COLUMNS)
    )
