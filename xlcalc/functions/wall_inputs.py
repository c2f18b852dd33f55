"""How a whole wall's functions are given their wall: by the same list of inputs that GEO_INPUTS checks."""

from functools import lru_cache
from typing import Any

from xlcalc.functions.packing import LISTED_OR_PACKED, frozen, values_in
from xlcalc.functions.registry import Grid
from xlcalc.inputs import geotextile, terre_armee
from xlcalc.inputs.fields import Field, Values
from xlcalc.inputs.foundation import Block
from xlcalc.methods.stability.overall import Layers
from xlcalc.methods.stability.site import Criteria, Site

WALLS = {"geotextile": geotextile, "terre_armee": terre_armee}
WALL = (Field("", "壁の種類", type="choice", choices={kind: kind for kind in WALLS}), LISTED_OR_PACKED)
CASE = Field("", "荷重ケース", type="choice", choices={"normal": "常時", "seismic": "地震時"})
ROWS = Field("", "返す行数", "", "", 1, 200, optional=True, type="integer", note="段数より多い分は空欄")


def wall_in(kind: str, cells: Grid) -> tuple[Values, Block]:
    return _wall(kind, frozen(cells))


def case_in(kind: str, cells: Grid, case: str) -> tuple[Site, Criteria, Layers]:
    block, seismic = wall_in(kind, cells)[1], case == "seismic"
    return block.site, block.site.cases[seismic], block.layers[seismic]


def padded(table: Grid, rows: int | None, columns: int) -> Grid:
    return (table + [[None] * columns] * (rows or 0))[: rows or len(table)]


@lru_cache(maxsize=8)
def _wall(kind: str, cells: tuple[tuple[Any, ...], ...]) -> tuple[Values, Block]:
    values = values_in(kind, cells)
    return values, WALLS[kind].block_of(values)
