"""How each thing is drawn, in a workbook's charts and in the DXF. Later pens are drawn over earlier ones."""

from typing import Literal, NamedTuple

from xlcalc.inputs.survey import MOST_STRATA

Role = Literal["shade", "line", "comb", "across", "standing", "dots", "text", "note", "numbers"]


class Pen(NamedTuple):
    """`layer` is the DXF's; a pen with none is for charts alone. Widths are in points.

    A formula cannot leave a gap in a chart's line, so strokes that share a series are joined where that is hidden:
    a `comb` along the face, lines `across` outside the window, and those `standing` on the ground along it.
    """

    role: Role
    color: str
    width: float = 0.0
    layer: str = ""
    dash: str = "solid"
    marker: str = "none"
    backing: str = ""  # the colour behind text


RED, PURPLE, GREEN, BLUE, ORANGE = "C00000", "7030A0", "1E6B34", "1F5FBF", "D9730D"
# Light and dark by turns, so that neighbours differ on a monochrome printer too.
_TINTS = ("D9C3A0", "E3EBD0", "C9B3AB", "DCE6EE", "BFC79A", "EFDDE4", "AFC4C0", "E6DFC4")
STRATA = tuple(f"stratum{k}" for k in range(1, MOST_STRATA + 1))

SOILS = {
    "upper": Pen("shade", "FBF3DC", 8, "着色-上載盛土"),
    "over": Pen("shade", "F0E6D2", 8, "着色-背面土"),
    "block": Pen("shade", "FCE3A6", 8, "着色-補強領域"),
    "back": Pen("shade", "F0E6D2", 8, "着色-背面土"),
    "ground": Pen("shade", "DDD3C2", 14, "着色-地盤"),
    **{f"stratum{k}": Pen("shade", _TINTS[k - 1], 14, f"着色-第{k}層") for k in range(1, MOST_STRATA + 1)},
    "firm": Pen("shade", "BDBDBD", 14, "着色-基盤"),
}
PENS = {
    **SOILS,
    "boundary": Pen("across", "7A6344", 0.5, "地盤"),
    "original": Pen("line", "555555", 0.75, "現地盤", "dashDot"),
    "water": Pen("line", "0B8FD0", 1.0, "地下水位", "dash"),
    "layer": Pen("comb", BLUE, 0.9, "補強材"),
    "load": Pen("standing", ORANGE, 0.75, "荷重"),
    "guide": Pen("line", "666666", 0.5, "補助線", "dash"),
    "outline": Pen("line", "333333", 1.0, "補助線"),
    "surface": Pen("line", "000000", 1.1, "地盤"),
    "facing": Pen("line", "6E7680", 3.0),
    "structure": Pen("line", "000000", 0.5, "構造物"),
    "governing": Pen("line", ORANGE, 2.25),
    "failing": Pen("line", RED, 2.25),
    "inner": Pen("line", GREEN, 1.0, "すべり面"),
    "inner_eq": Pen("line", GREEN, 1.0, "すべり面", "dash"),
    "circle": Pen("line", RED, 1.25, "すべり面-円弧"),
    "circle_eq": Pen("line", RED, 1.25, "すべり面-円弧", "dash"),
    "path": Pen("line", PURPLE, 1.25, "すべり面-折れ線"),
    "path_eq": Pen("line", PURPLE, 1.25, "すべり面-折れ線", "dash"),
    "force": Pen("line", RED, 1.25, "荷重"),
    "dimension": Pen("line", "444444", 0.5),
    "mask": Pen("line", "FFFFFF", 16),
    "demand": Pen("line", BLUE, 1.0, marker="circle"),
    "capacity": Pen("line", "333333", 1.5),
    "connection": Pen("line", PURPLE, 1.25, dash="dash"),
    "worst": Pen("dots", ORANGE, marker="diamond"),
    "failed": Pen("dots", RED, marker="diamond"),
    "text": Pen("text", "000000"),
    "red": Pen("text", RED, backing="FFFFFF"),
    "green": Pen("text", GREEN),
    "note": Pen("note", "000000"),
    "note_red": Pen("note", RED),
    "note_purple": Pen("note", PURPLE),
    "note_green": Pen("note", GREEN),
    **{f"key_{name}": Pen("note", pen.color, marker="square") for name, pen in SOILS.items()},
    "numbers": Pen("numbers", ""),
}
