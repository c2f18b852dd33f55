"""The points of all a wall's figures, in one call."""

from functools import cache, lru_cache
from typing import Any

from xlcalc.figures import WALLS, parts_of
from xlcalc.figures.series import filled, slots_of
from xlcalc.functions.packing import LISTED_OR_PACKED, frozen, values_in
from xlcalc.functions.registry import Grid, function, table_argument
from xlcalc.inputs.fields import Field
from xlcalc.inputs.mend import BadValueError

MOST_ROWS = 20_000

_PART = (Field("part", "図の部品", type="text"), Field("series", "系列", type="text"))
Frozen = tuple[tuple[Any, ...], ...]


@function(
    "GEO_WALL_FIGURES",
    "計算書の図の座標と文字を2列で返します（グラフの系列が読みます）。",
    Field("", "壁の種類", type="choice", choices={kind: kind for kind in WALLS}),
    LISTED_OR_PACKED,
    Field("", "図の部品と系列の2列", type="range", note="系列は「線種:行数」を空白で区切る"),
    array=True,
)
def wall_figures(kind: str, cells: Grid, parts: Grid) -> Grid:
    """The rows of (x, y) that the report's charts read. `parts` has rows of (part, its series as `pen:rows …`)."""
    return _rows(kind, frozen(cells), tuple(table_argument("parts", parts, _PART)))


@lru_cache(maxsize=4)
def _rows(kind: str, cells: Frozen, wanted: Frozen) -> Grid:
    try:
        slots = [(name, slots_of(text, MOST_ROWS)) for name, text in wanted]
    except ValueError as error:
        raise BadValueError(
            f"parts: series are written as pen:rows or pen:rows*count, up to {MOST_ROWS} rows",
            f"parts の系列は「線種:行数」または「線種:行数*個数」で、{MOST_ROWS} 行までです",
        ) from error
    parts = parts_of(kind, values_in(kind, cells))
    scene = cache(lambda name: parts[name]() if name in parts else None)
    return [row for name, series in slots for row in filled(scene(name), series)]
