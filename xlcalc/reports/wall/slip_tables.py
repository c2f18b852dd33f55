"""What every slip surface prints: its sums, the layers that it cuts, and its slices."""

import math

from xlcalc.functions.registry import ROWS_PER_PAGE
from xlcalc.functions.walls import CUTS
from xlcalc.methods.stability.tables import MOST_SLICES
from xlcalc.reports.kit.expr import Expr, Term, Value, call, greatest
from xlcalc.reports.kit.page import Page
from xlcalc.reports.kit.styles import NOTE
from xlcalc.reports.kit.tables import Quantities, Rows, array_table
from xlcalc.reports.wall.ground import Ground
from xlcalc.reports.wall.outline import wall_call

SPENCER = (
    "{c・l ＋ (W・cosα － kh・W・sinα － u・l)・tanφ}／mα",
    "(W・sinα ＋ kh・W・cosα)／mα　　　mα ＝ cos(α － ψ) ＋ sin(α － ψ)・tanφ／Fs",
    "T・(cosθ ＋ sinθ・tanφ／Fs)／mα",
)
_SLICES = (
    "No", "位置\nx\n(m)", "幅\nb\n(m)", "底面長\nl\n(m)", "角度\nα\n(°)", "重量\nW\n(kN/m)", "水圧\nu\n(kN/m²)",
    "粘着力\nc\n(kN/m²)", "抵抗角\nφ\n(°)", "腕の長さ\ny\n(m)", "滑動力\nD\n(kN/m)", "抵抗力\nS\n(kN/m)",
)  # fmt: skip
_CUTS = (
    ("交点", "x", "m"), ("定着長", "Le", "m"), ("有効応力", "σv'", "kN/m²"), ("引抜き", "Tp", "kN/m"),
    ("引張強さ", "Td", "kN/m"), ("採用値", "T", "kN/m"), ("角度", "θ", "°"), ("抵抗力", "Tr", "kN/m"),
)  # fmt: skip


def write_sums(page: Page, table: Quantities, found: dict[str, Value]) -> Value:
    """Ends the table with the three sums, and returns Fs."""
    S = table.add(found["resisting"].about("ΣS", "土の抵抗力の合計", "kN/m"))
    held = table.add(found["held"].about("ΣTr", "補強材の抵抗力の合計", "kN/m"))
    D = table.add(found["driving"].about("ΣD", "滑動力の合計", "kN/m"))
    page.gap()
    page.hold(firmly=False)
    return page.equation("Fs", ((S + held) / greatest(D, 0.001)).shown_as((S + held) / D), how="ROUNDDOWN")


def write_cuts(
    page: Page, ground: Ground, found: dict[str, Value], suffix: str, surface: str, title: str
) -> None:
    layers = ground.outline.layers
    with page.only_if(found["held"] > 0):
        search = wall_call(page.book, "GEO_WALL_CUTS", suffix, len(layers), surface)
        cuts = page.book.array(search, len(layers), len(CUTS), page.guard)
        rows = Rows(page, len(layers), ground.body.count, title, shown=lambda i: cuts[i][0].is_given)
        rows.numbers(span=2)
        rows.column("高さ", "y", "m", lambda i: layers[i][0], span=2)
        rows.copy(_CUTS, cuts)


def write_slices(
    annex: Page, when: Expr, found: dict[str, Value], case: Term, surface: str, title: str
) -> None:
    with annex.only_if(when):
        annex.heading(f"別紙　{title}", 2)
        label = call("IF", Expr('"seismic"').equals(case), "地震時", "常時")
        sums = ("　ΣD = ", found["driving"], " kN/m　ΣS = ", found["resisting"], " kN/m")
        annex.line(label, *sums, column=1, style=NOTE)
        for part in range(1, math.ceil(MOST_SLICES / ROWS_PER_PAGE) + 1):
            if part == 1:
                annex.hold()
            with annex.only_if(found["slice_count"] > (part - 1) * ROWS_PER_PAGE):
                slices = call("GEO_WALL_SLICES", annex.book.form.kind, annex.book.packed, case, part, surface)
                array_table(annex, _SLICES, slices, ROWS_PER_PAGE, ["0"] + ["0.000"] * 11, continued=part > 1)
